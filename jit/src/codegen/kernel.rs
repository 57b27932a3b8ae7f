//! Writes the SIMD loop for a fused vector expression.
//!
//! The main loop does [`LANES`] elements at a time as vectors of two. The rest go one by one
//! through the same code, with the element in both lanes.

use super::emit::{Emitter, Word, c_convention, double_condition, signature};
use crate::mir::opposite;
use cranelift::codegen::ir::{Function, UserFuncName};
use cranelift::prelude::types::{F64, F64X2, I8X16, I16X8, I32X4, I64, I64X2};
use cranelift::prelude::*;
use poliz_ir::{Arith, Compare, Logic};
use poliz_runtime::fusion::{Fold, Recipe, Sink, Step};
use poliz_runtime::scalar::MAX_EXACT;
use poliz_runtime::summation::LANES;

const VECTORS: usize = LANES / 2;

/// Two elements.
#[derive(Clone, Copy)]
enum Pair {
    Numbers(Word),
    /// Masks of those that are TRUE, and of those that are not FALSE.
    Logicals(Word, Word),
}

struct Writer<'a> {
    emit: Emitter<'a>,
    recipe: &'a Recipe<'a>,
    /// By their numbers: the address of each stream, and each scalar in both lanes or a function.
    streams: Vec<Option<Word>>,
    scalars: Vec<Option<Word>>,
    results: Word,
}

/// The [`poliz_runtime::fusion::Kernel`] for `recipe`.
pub fn write(recipe: &Recipe) -> Function {
    let signature = signature(c_convention(), &[I64; 4], &[I64]);
    let mut function = Function::with_name_signature(UserFuncName::testcase("kernel"), signature);
    let (emit, params) = Emitter::new(&mut function);
    let (streams, scalars) = (vec![None; 256], vec![None; 256]);
    let mut writer = Writer { emit, recipe, streams, scalars, results: params[2] };
    writer.load_inputs(params[0], params[1]);
    writer.loops(params[3]);
    function
}

impl Writer<'_> {
    fn load_inputs(&mut self, streams: Word, scalars: Word) {
        for &step in self.recipe.steps.iter() {
            match step {
                Step::Stream(at) => {
                    self.streams[usize::from(at)] =
                        Some(self.emit.word(streams, usize::from(at) * 8))
                }
                Step::Call(at) => {
                    self.scalars[usize::from(at)] =
                        Some(self.emit.word(scalars, usize::from(at) * 8))
                }
                Step::Scalar(at) => {
                    let number = self.emit.load(F64, scalars, usize::from(at) * 8);
                    self.scalars[usize::from(at)] = Some(self.emit.ins().splat(F64X2, number));
                }
                _ => {}
            }
        }
    }

    fn loops(&mut self, count: Word) {
        let (zero, mask) = (self.emit.int(0), self.emit.int(-(LANES as i64)));
        let grouped = self.emit.ins().band(count, mask);
        let initial = match self.recipe.sink {
            Sink::Fold(fold) => vec![self.splat(fold.identity()); VECTORS],
            _ => Vec::new(),
        };
        let mut carried = self.repeat(zero, grouped, LANES, initial, Self::group);
        if let Sink::Fold(fold) = self.recipe.sink {
            let halves =
                [self.fold(fold, carried[0], carried[1]), self.fold(fold, carried[2], carried[3])];
            let both = self.fold(fold, halves[0], halves[1]);
            let [low, high] = [0, 1].map(|lane| self.emit.ins().extractlane(both, lane));
            carried = vec![self.fold(fold, low, high)];
        }
        let carried = self.repeat(grouped, count, 1, carried, Self::single);
        let result = carried.first().map_or(zero, |&result| self.emit.cast(I64, result));
        self.emit.ins().return_(&[result]);
    }

    /// A loop from `start` to `end`, tested at its bottom, whose body updates some words.
    fn repeat(
        &mut self,
        start: Word,
        end: Word,
        stride: usize,
        initial: Vec<Word>,
        body: fn(&mut Self, Word, &mut [Word]),
    ) -> Vec<Word> {
        let (again, done) = (self.emit.block(), self.emit.block());
        let position = self.emit.param(again, I64);
        let [mut carried, last]: [Vec<Word>; 2] = [again, done].map(|block| {
            initial.iter().map(|&it| self.emit.param(block, self.emit.type_of(it))).collect()
        });
        let go_on = |this: &mut Self, position, carried: &[Word]| {
            let more = this.emit.ins().icmp(IntCC::NotEqual, position, end);
            this.emit.unless(more, done, carried);
            this.emit.jump(again, &[&[position], carried].concat());
        };
        go_on(self, start, &initial);
        self.emit.switch(again);
        body(self, position, &mut carried);
        let next = self.emit.offset(position, stride as i64);
        go_on(self, next, &carried);
        self.emit.switch(done);
        last
    }

    fn group(&mut self, position: Word, carried: &mut [Word]) {
        let (mut bytes, flags) = (Vec::new(), MemFlagsData::new().with_notrap());
        let mut partial = carried.iter_mut();
        for at in 0..VECTORS {
            let stack = self.evaluate(|emit, stream, is_cyclic| {
                let address = if is_cyclic { stream } else { emit.element(stream, position, 8) };
                emit.ins().load(F64X2, flags, address, at as i32 * 16)
            });
            let (numbers, marks) = self.outputs(&stack);
            bytes.extend(marks);
            match (self.recipe.sink, numbers, partial.next()) {
                (Sink::Fold(fold), Some(numbers), Some(partial)) => {
                    *partial = self.fold(fold, *partial, numbers)
                }
                (_, Some(numbers), _) => {
                    let address = self.emit.element(self.results, position, 8);
                    self.emit.ins().store(flags, numbers, address, at as i32 * 16);
                }
                (_, None, _) => {}
            }
        }
        if let [a, b, c, d] = bytes[..] {
            let halves = [self.narrow(I32X4, a, b), self.narrow(I32X4, c, d)];
            let words = self.narrow(I32X4, halves[0], halves[1]);
            let bytes = self.narrow(I16X8, words, words);
            self.store_bytes(I64X2, bytes, position);
        }
    }

    fn single(&mut self, position: Word, carried: &mut [Word]) {
        let lanes = self.emit.size(LANES - 1);
        let phase = self.emit.ins().band(position, lanes);
        let stack = self.evaluate(|emit, stream, is_cyclic| {
            let address = emit.element(stream, if is_cyclic { phase } else { position }, 8);
            let number = emit.load(F64, address, 0);
            emit.ins().splat(F64X2, number)
        });
        let (numbers, bytes) = self.outputs(&stack);
        bytes.into_iter().for_each(|bytes| self.store_bytes(I8X16, bytes, position));
        let Some(numbers) = numbers else { return };
        let number = self.emit.ins().extractlane(numbers, 0);
        if let Sink::Fold(fold) = self.recipe.sink {
            carried[0] = self.fold(fold, carried[0], number);
        } else {
            let address = self.emit.element(self.results, position, 8);
            self.emit.store(number, address, 0);
        }
    }

    /// What the sink takes from the stack: numbers, and lanes that are stored as bytes.
    fn outputs(&mut self, stack: &[Pair]) -> (Option<Word>, Option<Word>) {
        match self.recipe.sink {
            Sink::Numbers | Sink::Fold(_) => (Some(self.numbers(stack[0])), None),
            Sink::Logicals => (None, Some(self.truths(stack[0]))),
            Sink::Filter => {
                let (numbers, (is_true, may_be)) =
                    (self.numbers(stack[0]), self.logicals(stack[1]));
                let is_null = self.emit.ins().bxor(is_true, may_be);
                (Some(self.unless_null(is_null, numbers)), Some(may_be))
            }
        }
    }

    /// Stores the first lane of a vector, read as `lanes`, among the logicals or the marks.
    fn store_bytes(&mut self, lanes: Type, bytes: Word, position: Word) {
        let bytes = self.emit.cast(lanes, bytes);
        let (first, address) =
            (self.emit.ins().extractlane(bytes, 0), self.emit.ins().iadd(self.results, position));
        let offset = if self.recipe.sink == Sink::Filter { Sink::MARKS as i32 } else { 0 };
        self.emit.ins().store(MemFlagsData::new().with_notrap(), first, address, offset);
    }

    fn evaluate(&mut self, load: impl Fn(&mut Emitter, Word, bool) -> Word) -> Vec<Pair> {
        let (mut stack, mut loaded) = (Vec::new(), vec![None; self.streams.len()]);
        let input = |inputs: &[Option<Word>], at: u8| {
            inputs[usize::from(at)].expect("every input is loaded")
        };
        for &step in self.recipe.steps.iter() {
            let mut pop = || stack.pop().expect("a recipe is well formed");
            let result = match step {
                Step::Stream(at) => {
                    let (stream, is_cyclic) =
                        (input(&self.streams, at), self.recipe.cyclic >> at & 1 != 0);
                    Pair::Numbers(
                        *loaded[usize::from(at)]
                            .get_or_insert_with(|| load(&mut self.emit, stream, is_cyclic)),
                    )
                }
                Step::Swap => {
                    let (last, before) = (pop(), pop());
                    stack.push(last);
                    before
                }
                Step::Scalar(at) => Pair::Numbers(input(&self.scalars, at)),
                Step::Call(at) => {
                    let x = self.numbers(pop());
                    Pair::Numbers(self.emit.call_on_lanes(input(&self.scalars, at), &[x]))
                }
                Step::Choice => {
                    let (no, yes) = (self.numbers(pop()), self.numbers(pop()));
                    let (is_true, is_null) = self.true_and_null(pop());
                    let chosen = self.emit.choose(is_true, yes, no);
                    Pair::Numbers(self.unless_null(is_null, chosen))
                }
                Step::Arith(_)
                | Step::Compare(_)
                | Step::Logic(_)
                | Step::Least
                | Step::Greatest => {
                    let right = pop();
                    self.binary(step, pop(), right)
                }
                _ => self.unary(step, pop()),
            };
            stack.push(result);
        }
        stack
    }

    fn unary(&mut self, step: Step, operand: Pair) -> Pair {
        let x = self.numbers(operand);
        Pair::Numbers(match (step, step.math()) {
            (_, Some(math)) => self.emit.math(math, x),
            (Step::Not, _) => {
                let (is_true, may_be) = self.logicals(operand);
                return Pair::Logicals(self.emit.ins().bnot(may_be), self.emit.ins().bnot(is_true));
            }
            (Step::IsNull, _) => {
                let is_null = self.emit.ins().fcmp(FloatCC::Unordered, x, x);
                return Pair::Logicals(is_null, is_null);
            }
            (Step::Square, _) => self.emit.ins().fmul(x, x),
            (Step::Cube, _) => {
                let square = self.emit.ins().fmul(x, x);
                self.emit.ins().fmul(square, x)
            }
            _ => self.emit.ins().fneg(x),
        })
    }

    fn binary(&mut self, step: Step, left: Pair, right: Pair) -> Pair {
        if let Step::Logic(op) = step {
            let ((left, left_may), (right, right_may)) =
                (self.logicals(left), self.logicals(right));
            let [is_true, may_be] = [(left, right), (left_may, right_may)].map(|(a, b)| match op {
                Logic::And => self.emit.ins().band(a, b),
                Logic::Or => self.emit.ins().bor(a, b),
            });
            return Pair::Logicals(is_true, may_be);
        }
        let (left, right) = (self.numbers(left), self.numbers(right));
        Pair::Numbers(match step {
            Step::Compare(op) => {
                let is_true = self.surely(op, left, right);
                let may_be = self.possibly(op, left, right);
                return Pair::Logicals(is_true, may_be);
            }
            Step::Arith(op @ (Arith::Rem | Arith::FloorDiv)) => self.divide(op, left, right),
            Step::Arith(op) => self.emit.arith(op, left, right),
            Step::Least => self.emit.least(left, right),
            _ => self.emit.greatest(left, right),
        })
    }

    /// `%%` or `%/%`. For whole numbers of up to 52 bits and a positive divisor, a quotient that is
    /// not whole is too far from one to be rounded to it, and every step here is exact.
    fn divide(&mut self, op: Arith, dividend: Word, divisor: Word) -> Word {
        let (zero, bound) = (self.splat(0.0), self.splat((MAX_EXACT / 2) as f64));
        let mut is_simple = self.emit.ins().fcmp(FloatCC::GreaterThan, divisor, zero);
        for operand in [dividend, divisor] {
            let (whole, size) = (self.emit.ins().floor(operand), self.emit.ins().fabs(operand));
            for (condition, left, right) in
                [(FloatCC::Equal, whole, operand), (FloatCC::LessThan, size, bound)]
            {
                let holds = self.emit.ins().fcmp(condition, left, right);
                is_simple = self.emit.ins().band(is_simple, holds);
            }
        }
        let quotient = self.emit.ins().fdiv(dividend, divisor);
        let mut result = self.emit.ins().floor(quotient);
        if op == Arith::Rem {
            let multiple = self.emit.ins().fmul(result, divisor);
            result = self.emit.ins().fsub(dividend, multiple);
        }
        let (unsigned, simple) =
            (self.emit.ins().fadd(result, zero), self.emit.ins().vhigh_bits(I64, is_simple));
        let is_hard = self.emit.differs(simple, 0b11);
        self.emit.replace_when(is_hard, [unsigned], |emit| [emit.arith(op, dividend, divisor)])[0]
    }

    fn fold(&mut self, fold: Fold, left: Word, right: Word) -> Word {
        match fold {
            Fold::Sum => self.emit.ins().fadd(left, right),
            Fold::Least => self.emit.least(left, right),
            Fold::Greatest => self.emit.greatest(left, right),
        }
    }

    fn unless_null(&mut self, is_null: Word, numbers: Word) -> Word {
        let missing = self.splat(poliz_runtime::scalar::NA);
        self.emit.choose(is_null, missing, numbers)
    }

    fn numbers(&mut self, pair: Pair) -> Word {
        match pair {
            Pair::Numbers(numbers) => numbers,
            Pair::Logicals(..) => {
                let (is_true, is_null) = self.true_and_null(pair);
                let (one, is_true) = (self.splat(1.0), self.emit.cast(F64X2, is_true));
                let ones = self.emit.ins().band(is_true, one);
                self.unless_null(is_null, ones)
            }
        }
    }

    fn logicals(&mut self, pair: Pair) -> (Word, Word) {
        match pair {
            Pair::Logicals(is_true, may_be) => (is_true, may_be),
            Pair::Numbers(numbers) => {
                let zero = self.splat(0.0);
                (self.surely(Compare::Ne, numbers, zero), self.possibly(Compare::Ne, numbers, zero))
            }
        }
    }

    fn true_and_null(&mut self, pair: Pair) -> (Word, Word) {
        let (is_true, may_be) = self.logicals(pair);
        (is_true, self.emit.ins().bxor(is_true, may_be))
    }

    /// The mask of where a comparison holds and neither number is NaN.
    fn surely(&mut self, op: Compare, left: Word, right: Word) -> Word {
        match op {
            Compare::Ne => self.emit.surely_differ(left, right),
            _ => self.emit.ins().fcmp(double_condition(op), left, right),
        }
    }

    /// The mask of where it holds or either is NaN.
    fn possibly(&mut self, op: Compare, left: Word, right: Word) -> Word {
        use cranelift::codegen::ir::condcodes::CondCode;
        // Only this back end has the unordered comparisons of vectors.
        if op == Compare::Ne || (cfg!(target_arch = "x86_64") && op != Compare::Eq) {
            return self.emit.ins().fcmp(double_condition(opposite(op)).complement(), left, right);
        }
        let fails = self.surely(opposite(op), left, right);
        self.emit.ins().bnot(fails)
    }

    /// Each lane as the number of its [`poliz_runtime::Truth`].
    fn truths(&mut self, pair: Pair) -> Word {
        let (is_true, may_be) = self.logicals(pair);
        let twice = self.emit.ins().iadd(may_be, may_be);
        self.emit.ins().isub(is_true, twice)
    }

    /// Packs the small numbers in two vectors, read as lanes of `from`, into lanes of half the width.
    fn narrow(&mut self, from: Type, low: Word, high: Word) -> Word {
        let [low, high] = [low, high].map(|it| self.emit.cast(from, it));
        self.emit.ins().snarrow(low, high)
    }

    fn splat(&mut self, number: f64) -> Word {
        let number = self.emit.double(number);
        self.emit.ins().splat(F64X2, number)
    }
}
