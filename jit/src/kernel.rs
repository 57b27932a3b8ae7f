//! Writes the SIMD loop for a fused vector expression.
//!
//! The main loop does [`LANES`] elements at a time as vectors of two. The rest go one by one
//! through the same code, with the element in both lanes.

use crate::emit::{Address, Emitter, Word, c_convention, double_condition, signature};
use cranelift::codegen::ir::{Function, UserFuncName};
use cranelift::prelude::types::{F64, F64X2, I8, I8X16, I16X8, I32X4, I64, I64X2};
use cranelift::prelude::*;
use poliz_ir::{Arith, Logic};
use poliz_runtime::fusion::{Fold, Recipe, Sink, Step};
use poliz_runtime::scalar::MAX_EXACT;
use poliz_runtime::summation::LANES;

const VECTORS: usize = LANES / 2;

/// Two elements.
#[derive(Clone, Copy)]
enum Pair {
    Numbers(Word),
    /// Masks of those that are TRUE, and of those that are NULL.
    Logicals(Word, Word),
}

struct Writer<'a> {
    emit: Emitter<'a>,
    recipe: &'a Recipe,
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
        for &step in &self.recipe.steps {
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
                    let number = self.emit.load(F64, Address::new(scalars, usize::from(at) * 8));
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
            Sink::Filter => vec![zero],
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
        let mut truths = Vec::new();
        for at in 0..VECTORS {
            let stack = self.evaluate(|emit, stream| {
                let address = emit.element(stream, position, 8);
                emit.ins().load(F64X2, MemFlagsData::new().with_notrap(), address, at as i32 * 16)
            });
            match self.recipe.sink {
                Sink::Numbers => {
                    let (numbers, address) =
                        (self.numbers(stack[0]), self.emit.element(self.results, position, 8));
                    self.emit.ins().store(
                        MemFlagsData::new().with_notrap(),
                        numbers,
                        address,
                        at as i32 * 16,
                    );
                }
                Sink::Logicals => truths.push(self.truths(stack[0])),
                Sink::Fold(fold) => {
                    let numbers = self.numbers(stack[0]);
                    carried[at] = self.fold(fold, carried[at], numbers);
                }
                Sink::Filter => self.keep(&stack, 2, &mut carried[0]),
            }
        }
        if let [a, b, c, d] = truths[..] {
            let halves = [self.narrow(I32X4, a, b), self.narrow(I32X4, c, d)];
            let words = self.narrow(I32X4, halves[0], halves[1]);
            let bytes = self.narrow(I16X8, words, words);
            let bytes = self.emit.cast(I64X2, bytes);
            let (eight, address) = (
                self.emit.ins().extractlane(bytes, 0),
                self.emit.ins().iadd(self.results, position),
            );
            self.emit.ins().store(MemFlagsData::new().with_notrap(), eight, address, 0);
        }
    }

    fn single(&mut self, position: Word, carried: &mut [Word]) {
        let stack = self.evaluate(|emit, stream| {
            let address = emit.element(stream, position, 8);
            let number = emit.load(F64, Address::new(address, 0));
            emit.ins().splat(F64X2, number)
        });
        let (results, size) = match self.recipe.sink {
            Sink::Filter => return self.keep(&stack, 1, &mut carried[0]),
            Sink::Logicals => {
                let truths = self.truths(stack[0]);
                (self.emit.cast(I8X16, truths), I8.bytes())
            }
            _ => (self.numbers(stack[0]), F64.bytes()),
        };
        let result = self.emit.ins().extractlane(results, 0);
        if let Sink::Fold(fold) = self.recipe.sink {
            carried[0] = self.fold(fold, carried[0], result);
        } else {
            let address = self.emit.element(self.results, position, size as usize);
            self.emit.store(result, Address::new(address, 0));
        }
    }

    /// Stores each of the first `lanes` numbers after those that are kept, and counts it if it is.
    fn keep(&mut self, stack: &[Pair], lanes: u8, kept: &mut Word) {
        let (numbers, (is_true, is_null)) = (self.numbers(stack[0]), self.logicals(stack[1]));
        let nulls = self.emit.cast(F64X2, is_null);
        let (numbers, keeps) =
            (self.emit.ins().bor(numbers, nulls), self.emit.ins().bor(is_true, is_null));
        let (bits, one) = (self.emit.ins().vhigh_bits(I64, keeps), self.emit.int(1));
        for lane in 0..lanes {
            let (number, address) = (
                self.emit.ins().extractlane(numbers, lane),
                self.emit.element(self.results, *kept, 8),
            );
            self.emit.store(number, Address::new(address, 0));
            let counts = if lane == 0 {
                self.emit.ins().band(bits, one)
            } else {
                self.emit.ins().ushr(bits, one)
            };
            *kept = self.emit.ins().iadd(*kept, counts);
        }
    }

    fn evaluate(&mut self, load: impl Fn(&mut Emitter, Word) -> Word) -> Vec<Pair> {
        let (mut stack, mut loaded) = (Vec::new(), vec![None; self.streams.len()]);
        let input = |inputs: &[Option<Word>], at: u8| {
            inputs[usize::from(at)].expect("every input is loaded")
        };
        for &step in &self.recipe.steps {
            let mut pop = || stack.pop().expect("a recipe is well formed");
            let result = match step {
                Step::Stream(at) => {
                    let stream = input(&self.streams, at);
                    Pair::Numbers(
                        *loaded[usize::from(at)]
                            .get_or_insert_with(|| load(&mut self.emit, stream)),
                    )
                }
                Step::Scalar(at) => Pair::Numbers(input(&self.scalars, at)),
                Step::Call(at) => {
                    let x = self.numbers(pop());
                    Pair::Numbers(self.emit.call_on_lanes(input(&self.scalars, at), &[x]))
                }
                Step::Choice => {
                    let (no, yes) = (self.numbers(pop()), self.numbers(pop()));
                    let (is_true, is_null) = self.logicals(pop());
                    let (chosen, nulls) =
                        (self.emit.choose(is_true, yes, no), self.emit.cast(F64X2, is_null));
                    Pair::Numbers(self.emit.ins().bor(chosen, nulls))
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
                let (is_true, is_null) = self.logicals(operand);
                let not_false = self.emit.ins().bor(is_true, is_null);
                return Pair::Logicals(self.emit.ins().bnot(not_false), is_null);
            }
            (Step::IsNull, _) => {
                let (is_null, zeros) = (self.logicals(operand).1, self.splat(0.0));
                return Pair::Logicals(is_null, self.emit.cast(I64X2, zeros));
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
            let ((left, left_null), (right, right_null)) =
                (self.logicals(left), self.logicals(right));
            let [left_may, right_may] =
                [(left, left_null), (right, right_null)].map(|(a, b)| self.emit.ins().bor(a, b));
            let [is_true, may_be] = [(left, right), (left_may, right_may)].map(|(a, b)| match op {
                Logic::And => self.emit.ins().band(a, b),
                Logic::Or => self.emit.ins().bor(a, b),
            });
            return Pair::Logicals(is_true, self.emit.ins().bxor(may_be, is_true));
        }
        let (left, right) = (self.numbers(left), self.numbers(right));
        Pair::Numbers(match step {
            Step::Compare(op) => {
                let is_null = self.emit.ins().fcmp(FloatCC::Unordered, left, right);
                let holds = self.emit.ins().fcmp(double_condition(op), left, right);
                let is_true = if op == poliz_ir::Compare::Ne {
                    self.emit.ins().bxor(holds, is_null)
                } else {
                    holds
                };
                return Pair::Logicals(is_true, is_null);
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
        self.emit.replace_when(is_hard, crate::emit::Likelihood::Rare, [unsigned], |emit| {
            [emit.arith(op, dividend, divisor)]
        })[0]
    }

    fn fold(&mut self, fold: Fold, left: Word, right: Word) -> Word {
        match fold {
            Fold::Sum => self.emit.ins().fadd(left, right),
            Fold::Least => self.emit.least(left, right),
            Fold::Greatest => self.emit.greatest(left, right),
        }
    }

    /// A mask of all ones is a NaN.
    fn numbers(&mut self, pair: Pair) -> Word {
        match pair {
            Pair::Numbers(numbers) => numbers,
            Pair::Logicals(is_true, is_null) => {
                let (one, [is_true, is_null]) =
                    (self.splat(1.0), [is_true, is_null].map(|it| self.emit.cast(F64X2, it)));
                let ones = self.emit.ins().band(is_true, one);
                self.emit.ins().bor(ones, is_null)
            }
        }
    }

    fn logicals(&mut self, pair: Pair) -> (Word, Word) {
        match pair {
            Pair::Logicals(is_true, is_null) => (is_true, is_null),
            Pair::Numbers(numbers) => {
                let (size, zero) = (self.emit.ins().fabs(numbers), self.splat(0.0));
                let is_true = self.emit.ins().fcmp(FloatCC::GreaterThan, size, zero);
                (is_true, self.emit.ins().fcmp(FloatCC::Unordered, numbers, numbers))
            }
        }
    }

    /// Each lane as the number of its [`poliz_runtime::Truth`].
    fn truths(&mut self, pair: Pair) -> Word {
        let (is_true, is_null) = self.logicals(pair);
        let twice = self.emit.ins().iadd(is_null, is_null);
        let negative = self.emit.ins().iadd(twice, is_true);
        self.emit.ins().ineg(negative)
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
