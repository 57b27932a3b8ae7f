//! Runs a recipe without a kernel: the meaning that kernels must have.

use super::{Recipe, Sink, Step};
use crate::{Truth, scalar};
use poliz_ir::Arith;
use smallvec::SmallVec;

/// How many elements each step takes at a time.
const CHUNK: usize = 64;

type Chunk = [f64; CHUNK];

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
    let (mut stack, mut folded) = (Stack(SmallVec::new()), Vec::new());
    let mut stored = 0;
    for start in (0..count).step_by(CHUNK) {
        let count = CHUNK.min(count - start);
        stack.0.clear();
        for &step in recipe.steps.iter() {
            // SAFETY: each stream has the elements.
            stack.step(step, scalars, |at| unsafe {
                std::slice::from_raw_parts(streams[at].add(start), count)
            });
        }
        let numbers = &stack.0[0][..count];
        let mut store = |number: f64| {
            // SAFETY: there is room for a result for each element.
            unsafe {
                match recipe.sink {
                    Sink::Logicals => {
                        results.cast::<Truth>().add(stored).write(Truth::of_number(number))
                    }
                    _ => results.cast::<f64>().add(stored).write(number),
                }
            }
            stored += 1;
        };
        match recipe.sink {
            Sink::Numbers | Sink::Logicals => numbers.iter().copied().for_each(store),
            Sink::Fold(_) => folded.extend_from_slice(numbers),
            Sink::Filter => {
                for (at, (&number, keep)) in (start..).zip(numbers.iter().zip(stack.0[1])) {
                    store(if keep.is_nan() { keep } else { number });
                    let mark = if keep == 0.0 { 0 } else { u8::MAX };
                    // SAFETY: and for a mark.
                    unsafe { results.add(Sink::MARKS + at).write(mark) };
                }
            }
        }
    }
    if let Sink::Fold(fold) = recipe.sink { fold.of_block(&folded).to_bits() } else { 0 }
}

struct Stack(SmallVec<[Chunk; 4]>);

impl Stack {
    fn step<'a>(&mut self, step: Step, scalars: &[u64], stream: impl Fn(usize) -> &'a [f64]) {
        let truth = Truth::of_number;
        match step {
            Step::Stream(at) => {
                let (mut chunk, elements) = ([1.0; CHUNK], stream(at.into()));
                chunk[..elements.len()].copy_from_slice(elements);
                self.0.push(chunk);
            }
            Step::Scalar(at) => self.0.push([f64::from_bits(scalars[usize::from(at)]); CHUNK]),
            Step::Swap => self.0.last_chunk_mut::<2>().into_iter().for_each(|pair| pair.reverse()),
            Step::Arith(Arith::Add) => self.zip(|a, b| scalar::arith(Arith::Add, a, b)),
            Step::Arith(Arith::Sub) => self.zip(|a, b| scalar::arith(Arith::Sub, a, b)),
            Step::Arith(Arith::Mul) => self.zip(|a, b| scalar::arith(Arith::Mul, a, b)),
            Step::Arith(op) => self.zip(|a, b| scalar::arith(op, a, b)),
            Step::Compare(op) => self.zip(|a, b| scalar::compare(op, a, b).number()),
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
                self.map(|a| function(a));
            }
            Step::Sqrt | Step::Abs | Step::Floor | Step::Ceiling | Step::Trunc | Step::Round => {
                step.math().into_iter().for_each(|math| self.map(|a| math.apply(a)));
            }
            Step::Choice => {
                if let [.., test, yes, no] = &mut self.0[..] {
                    for ((test, yes), no) in test.iter_mut().zip(yes).zip(no) {
                        *test = [*no, *yes, crate::scalar::NA][truth(*test) as usize];
                    }
                }
                self.0.truncate(self.0.len() - 2);
            }
        }
    }

    #[inline]
    fn map(&mut self, function: impl Fn(f64) -> f64) {
        self.0.last_mut().into_iter().flatten().for_each(|it| *it = function(*it));
    }

    #[inline]
    fn zip(&mut self, function: impl Fn(f64, f64) -> f64) {
        if let [.., left, right] = &mut self.0[..] {
            left.iter_mut().zip(right).for_each(|(left, right)| *left = function(*left, *right));
        }
        self.0.truncate(self.0.len() - 1);
    }
}
