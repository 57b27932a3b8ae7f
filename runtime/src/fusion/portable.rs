//! Runs a recipe without a kernel: the meaning that kernels must have.
//!
//! Each step is a loop of its own over a chunk of elements, which stays in the nearest cache. That
//! is also the fastest way for a recipe with `exp` or the like, since those have loops of their own.

use super::scratch::Scratch;
use super::{Recipe, Sink, Step};
use crate::{Math, Truth, scalar, specialised};
use poliz_ir::{Arith, Compare};

/// How many elements each step takes at a time.
const CHUNK: usize = 256;

/// As a [`super::Kernel`].
///
/// # Safety
/// The arguments must be as a kernel's.
pub(super) unsafe fn run(
    recipe: &Recipe,
    streams: &[*const f64],
    scalars: &[u64],
    results: *mut u8,
    count: usize,
) -> u64 {
    // What a fold is to take stays at the bottom of the stack.
    let mut scratch = Scratch::default();
    let numbers = scratch.prepare(count);
    for start in (0..count).step_by(CHUNK) {
        let mut stack = Stack { numbers, count: CHUNK.min(count - start) };
        let count = stack.count;
        for &step in recipe.steps.iter() {
            // SAFETY: each stream has the elements.
            stack.step(step, scalars, |at| unsafe {
                std::slice::from_raw_parts(streams[at].add(start), count)
            });
        }
        // SAFETY: there is room for a result for each element, and for a filter's marks.
        unsafe {
            let stored = results.cast::<f64>().wrapping_add(start);
            match recipe.sink {
                Sink::Fold(_) => continue,
                Sink::Numbers => stored.copy_from_nonoverlapping(numbers.as_ptr(), count),
                Sink::Logicals => (start..).zip(&*numbers).for_each(|(at, &number)| {
                    results.cast::<Truth>().add(at).write(Truth::of_number(number));
                }),
                Sink::Filter => {
                    for (at, (&number, &keep)) in numbers.iter().zip(&numbers[count..]).enumerate()
                    {
                        stored.add(at).write(if keep.is_nan() { keep } else { number });
                        let mark = if keep == 0.0 { 0 } else { u8::MAX };
                        results.add(Sink::MARKS + start + at).write(mark);
                    }
                }
            }
        }
        numbers.clear();
    }
    if let Sink::Fold(fold) = recipe.sink { fold.of_block(numbers).to_bits() } else { 0 }
}

/// Chunks of `count` numbers each, one after another.
struct Stack<'a> {
    numbers: &'a mut Vec<f64>,
    count: usize,
}

impl Stack<'_> {
    fn step<'a>(&mut self, step: Step, scalars: &[u64], stream: impl Fn(usize) -> &'a [f64]) {
        let truth = Truth::of_number;
        match step {
            Step::Stream(at) => self.numbers.extend_from_slice(stream(at.into())),
            Step::Scalar(at) => {
                let scalar = f64::from_bits(scalars[usize::from(at)]);
                self.numbers.extend(std::iter::repeat_n(scalar, self.count));
            }
            Step::Swap => {
                let [left, right] = self.top();
                left.swap_with_slice(right);
            }
            Step::Arith(Arith::Pow) => {
                let [bases, exponents] = self.top();
                scalar::power_all(bases, exponents);
                self.pop(1);
            }
            Step::Arith(op) => specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| {
                self.zip(|a, b| scalar::arith(OP, a, b))
            }),
            Step::Compare(op) => specialised!(op, Compare: Eq Ne Lt Le Gt Ge, |OP| {
                self.zip(|a, b| scalar::compare(OP, a, b).number())
            }),
            Step::Logic(op) => self.zip(|a, b| truth(a).join(op, truth(b)).number()),
            Step::Least => self.zip(scalar::least),
            Step::Greatest => self.zip(scalar::greatest),
            Step::Neg => self.map(|a| -a),
            Step::Not => self.map(|a| (!truth(a)).number()),
            Step::Square => self.map(|a| scalar::power(a, 2.0)),
            Step::Cube => self.map(|a| scalar::power(a, 3.0)),
            Step::IsNull => self.map(|a| a.is_nan().into()),
            Step::Call(at) => {
                let address = scalars[usize::from(at)] as usize;
                // SAFETY: that scalar was made from such a function.
                let function =
                    unsafe { std::mem::transmute::<usize, extern "C" fn(f64) -> f64>(address) };
                Math::Call(function).apply_all(self.top::<1>()[0]);
            }
            Step::Sqrt | Step::Abs | Step::Floor | Step::Ceiling | Step::Trunc | Step::Round => {
                step.math().into_iter().for_each(|math| math.apply_all(self.top::<1>()[0]));
            }
            Step::Choice => {
                let [test, yes, no] = self.top();
                for ((test, yes), no) in test.iter_mut().zip(yes).zip(no) {
                    *test = [*no, *yes, scalar::NA][truth(*test) as usize];
                }
                self.pop(2);
            }
        }
    }

    /// The last chunks.
    #[inline]
    fn top<const N: usize>(&mut self) -> [&mut [f64]; N] {
        let first = self.numbers.len() - N * self.count;
        let mut chunks = self.numbers[first..].chunks_exact_mut(self.count);
        std::array::from_fn(|_| chunks.next().expect("there are that many"))
    }

    #[inline]
    fn pop(&mut self, chunks: usize) {
        self.numbers.truncate(self.numbers.len() - chunks * self.count);
    }

    #[inline]
    fn map(&mut self, function: impl Fn(f64) -> f64) {
        let [all] = self.top();
        all.iter_mut().for_each(|it| *it = function(*it));
    }

    #[inline]
    fn zip(&mut self, function: impl Fn(f64, f64) -> f64) {
        let [left, right] = self.top();
        left.iter_mut().zip(right).for_each(|(left, right)| *left = function(*left, *right));
        self.pop(1);
    }
}
