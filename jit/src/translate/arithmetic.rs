//! Arithmetic. Whole doubles are computed as integers for as long as that is exact.

use super::division::POSITIVE;
use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::range::Range;
use crate::types::Type;
use cranelift::prelude::*;
use poliz_ir::{Arith, Compare, Domain, Unary};
use poliz_runtime::code::{Inst, Slot, SlowCase};

impl Translator<'_> {
    pub(super) fn arith(&mut self, inst: &Inst, op: Arith, domain: Domain) -> Outcome<Val> {
        let operands = inst.operands();
        if op == Arith::Add
            && domain != Domain::Vector
            && let Some(texts) = self.texts(domain, operands)?
        {
            return Ok(self.join_texts(inst, texts));
        }
        let values = [self.read(operands[0])?, self.read(operands[1])?];
        if values.iter().any(|val| matches!(val.ty, Type::Tuple(_))) {
            return self.tuple_arith(op, operands, &values);
        }
        let (left, right) = (self.number(operands[0], domain)?, self.number(operands[1], domain)?);
        self.number_arith(op, domain, left, right)
    }

    pub(super) fn number_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Number,
        right: Number,
    ) -> Outcome<Val> {
        let as_int = |number| match number {
            Number::Int(integer) => Some((None, integer)),
            Number::Mixed { is_int, bits } => {
                Some((Some(is_int), Integer { word: bits, range: Range::WORD }))
            }
            _ => None,
        };
        let on_doubles = |this: &mut Self| this.double_arith(op, domain, left, right);
        let (Some((left_is, left)), Some((right_is, right))) = (as_int(left), as_int(right)) else {
            return on_doubles(self);
        };
        let on_integers = |this: &mut Self| {
            this.int_arith(op, domain, left, right).map(|it| Val::int(it.word, it.range))
        };
        match left_is
            .into_iter()
            .chain(right_is)
            .reduce(|one, other| self.emit.ins().band(one, other))
        {
            Some(both_are) => self.either(both_are, on_integers, on_doubles),
            None => on_integers(self),
        }
    }

    fn double_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Number,
        right: Number,
    ) -> Outcome<Val> {
        let exponent = right.integer().and_then(|it| it.range.only()).filter(|_| op == Arith::Pow);
        if let Some(exponent @ (2 | 3)) = exponent {
            let base =
                if let Number::Whole(_) = left { left } else { Number::Double(self.double(left)) };
            let square = self.double_arith(Arith::Mul, domain, base, base)?;
            let factor = self.as_number(&square)?;
            return if exponent == 2 {
                Ok(square)
            } else {
                self.double_arith(Arith::Mul, domain, factor, base)
            };
        }
        if !self.doubts(SlowCase::INEXACT)
            && let Some(result) = self.whole_arith(op, domain, left, right)
        {
            return Ok(Val::whole(result.word, result.range));
        }
        let [left_word, right_word] = [left, right].map(|number| self.double(number));
        let zero = self.emit.double(0.0);
        let allowed = match op {
            _ if domain == Domain::Vector => None,
            Arith::Div if right.integer().is_some_and(|it| !it.range.has(0)) => None,
            Arith::Div if self.emit.known_double(right_word).is_some_and(|it| it != 0.0) => None,
            Arith::Div => Some(self.emit.ins().fcmp(FloatCC::NotEqual, right_word, zero)),
            Arith::Pow => Some(self.emit.ins().fcmp(FloatCC::GreaterThan, left_word, zero)),
            Arith::Rem | Arith::FloorDiv => return Err(Stop::Unsupported),
            _ => None,
        };
        allowed.into_iter().for_each(|allowed| self.assume(allowed, SlowCase::GENERAL));
        let result = self.emit.arith(op, left_word, right_word);
        if let (Arith::Add | Arith::Sub, Number::Double(from), Number::Whole(_)) = (op, left, right)
        {
            self.note_shift(from, result);
        }
        Ok(Val::number(result))
    }

    /// The result as an integer, where that is likely to be exact and is worth a guard.
    fn whole_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Number,
        right: Number,
    ) -> Option<Integer> {
        match (op, left, right) {
            (Arith::Add | Arith::Sub | Arith::Mul, Number::Whole(left), Number::Whole(right)) => {
                let [left, right] = [left, right].map(|it| self.likely_natural(op, it));
                let result = self.checked(op, left, right, Range::EXACT, SlowCase::INEXACT);
                let zero_by_negative =
                    |zero: Integer, other: Integer| zero.range.has(0) && other.range.low < 0;
                if op == Arith::Mul
                    && left.word != right.word
                    && (zero_by_negative(left, right) || zero_by_negative(right, left))
                {
                    let (signs, is_zero) = (
                        self.emit.ins().bor(left.word, right.word),
                        self.emit.equals(result.word, 0),
                    );
                    let zero = self.emit.int(0);
                    let sign_of_zero = self.emit.ins().select(is_zero, signs, zero);
                    let is_plain = self.emit.test(IntCC::SignedGreaterThanOrEqual, sign_of_zero, 0);
                    self.assume(is_plain, SlowCase::INEXACT);
                }
                Some(result)
            }
            (Arith::Div, Number::Whole(dividend), Number::Whole(divisor))
                if divisor.range.only() > Some(0) =>
            {
                let remainder = self.floor_divide(Arith::Rem, dividend, divisor);
                let divides = self.emit.equals(remainder.word, 0);
                self.assume(divides, SlowCase::INEXACT);
                Some(self.floor_divide(Arith::FloorDiv, dividend, divisor))
            }
            (Arith::Rem | Arith::FloorDiv, ..) if domain == Domain::Vector => {
                // A remainder is exact for any whole double that fits a word, less the one that saturates.
                let dividends = if op == Arith::Rem {
                    Range::new(i64::MIN, i64::MAX - 1)
                } else {
                    Range::EXACT
                };
                let dividend = self.exact(left, dividends, SlowCase::INEXACT);
                let divisor = self.exact(right, POSITIVE.meet(Range::EXACT), SlowCase::INEXACT);
                Some(self.floor_divide(op, dividend, divisor))
            }
            _ => None,
        }
    }

    /// Takes a factor such as `i - 1` to be neither negative nor large, which rules out a product
    /// that is minus zero or inexact.
    fn likely_natural(&mut self, op: Arith, factor: Integer) -> Integer {
        let Integer { word, range } = factor;
        let is_likely = (-16..0).contains(&range.low) && range.high > i16::MAX.into();
        if op != Arith::Mul || !is_likely || self.doubts(SlowCase::DIRECTION) {
            return factor;
        }
        let natural = Range { low: 0, high: range.high.min(1 << 26) };
        Integer {
            word,
            range: self.guard_range(word, range, natural, self.doubt(SlowCase::DIRECTION)),
        }
    }

    /// Takes the factors of a product that could overflow to be short, until one has not been. Then
    /// neither it nor a sum of a few such products needs a check.
    fn likely_short(&mut self, op: Arith, left: Integer, right: Integer) -> [Integer; 2] {
        const SHORT: Range = Range::new(-(1 << 30), (1 << 30) - 1);
        let has_constant = left.range.only().or(right.range.only()).is_some();
        let fits = Range::WORD.covers(left.range.arith(op, right.range));
        if op != Arith::Mul || has_constant || fits || self.doubts(SlowCase::INEXACT) {
            return [left, right];
        }
        [left, right].map(|Integer { word, range }| {
            let range = self.guard_range(word, range, SHORT, self.doubt(SlowCase::INEXACT));
            self.learn_range(word, range);
            Integer { word, range }
        })
    }

    /// `+`, `-` or `*`, going on only if the result is within `allowed`.
    pub(super) fn checked(
        &mut self,
        op: Arith,
        left: Integer,
        right: Integer,
        allowed: Range,
        doubt: SlowCase,
    ) -> Integer {
        let mut range = left.range.arith(op, right.range);
        if left.word == right.word && op == Arith::Mul {
            range.low = range.low.max(0);
        }
        if range.low == range.high && allowed.covers(range) {
            return self.known(range.low as i64);
        }
        let (a, b) = (left.word, right.word);
        let word = if Range::WORD.covers(range) {
            match op {
                Arith::Add => self.emit.ins().iadd(a, b),
                Arith::Sub => self.emit.ins().isub(a, b),
                _ => self.emit.ins().imul(a, b),
            }
        } else if let Some((operand, fitting)) = operand_that_fits(op, left, right) {
            let word = operand.word;
            let narrowed = Integer {
                word,
                range: self.guard_range(word, operand.range, fitting, self.doubt(doubt)),
            };
            let [left, right] = [left, right].map(|it| if it.word == word { narrowed } else { it });
            return self.checked(op, left, right, allowed, doubt);
        } else if op == Arith::Add && left.range.low >= 0 && right.range.low >= 0 {
            let sum = self.emit.ins().iadd(a, b);
            let fits = self.emit.test(IntCC::SignedGreaterThanOrEqual, sum, 0);
            self.assume(fits, doubt);
            sum
        } else {
            let (word, overflows) = match op {
                Arith::Add => self.emit.ins().sadd_overflow(a, b),
                Arith::Sub => self.emit.ins().ssub_overflow(a, b),
                _ => self.emit.ins().smul_overflow(a, b),
            };
            self.refuse(overflows, doubt);
            word
        };
        Integer {
            word,
            range: self.guard_range(word, range.meet(Range::WORD), allowed, self.doubt(doubt)),
        }
    }

    pub(super) fn int_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Integer,
        right: Integer,
    ) -> Outcome<Integer> {
        let allowed = if domain == Domain::Natural { Range::new(0, i64::MAX) } else { Range::WORD };
        // Every natural number is at least zero, whatever has been inferred.
        let [left, right] = [left, right].map(|it| Integer { range: it.range.meet(allowed), ..it });
        match op {
            Arith::Add | Arith::Sub | Arith::Mul => {
                let [left, right] = self.likely_short(op, left, right);
                Ok(self.checked(op, left, right, allowed, SlowCase::GENERAL))
            }
            Arith::Pow if right.range.only() == Some(2) => {
                Ok(self.checked(Arith::Mul, left, left, allowed, SlowCase::GENERAL))
            }
            Arith::Div | Arith::Rem => Ok(self.truncating_divide(op, left, right)),
            _ => Err(Stop::Unsupported),
        }
    }

    fn tuple_arith(
        &mut self,
        op: Arith,
        operands: &[Slot],
        [left, right]: &[Val; 2],
    ) -> Outcome<Val> {
        let (left, right) = match (parts(left), parts(right), op) {
            (Some(left), Some(right), Arith::Add | Arith::Sub) if left.len() == right.len() => {
                (left, right)
            }
            (Some(left), None, Arith::Mul | Arith::Div | Arith::Rem) => {
                let right = vec![self.integer(operands[1])?; left.len()];
                (left, right)
            }
            (None, Some(right), Arith::Mul) => {
                (vec![self.integer(operands[0])?; right.len()], right)
            }
            _ => return Err(Stop::Unsupported),
        };
        let results = left
            .into_iter()
            .zip(right)
            .map(|(left, right)| self.int_arith(op, Domain::Checked, left, right));
        results.collect::<Outcome<Vec<_>>>().map(|parts| tuple(&parts))
    }

    pub(super) fn unary(&mut self, op: Unary, domain: Domain, operand: Slot) -> Outcome<Val> {
        if op == Unary::Not {
            return self.not(domain, operand);
        }
        let zero = self.known(0);
        if let Some(parts) = parts(&self.read(operand)?).filter(|_| op == Unary::Neg) {
            let negated =
                parts.into_iter().map(|part| self.int_arith(Arith::Sub, domain, zero, part));
            return negated.collect::<Outcome<Vec<_>>>().map(|parts| tuple(&parts));
        }
        let number = self.number(operand, domain)?;
        if op == Unary::Plus {
            return Ok(self.number_value(number));
        }
        self.by_kind(number, |this, number| match number {
            Number::Int(it) => {
                this.int_arith(Arith::Sub, domain, zero, it).map(|it| Val::int(it.word, it.range))
            }
            Number::Whole(it)
                if !it.range.has(0)
                    || (it.range.only().is_none() && !this.doubts(SlowCase::INEXACT)) =>
            {
                if it.range.decides(Compare::Ne, zero.range).is_none() {
                    let is_not_zero = this.emit.differs(it.word, 0);
                    this.assume(is_not_zero, SlowCase::INEXACT);
                }
                let negated = this.checked(Arith::Sub, zero, it, Range::EXACT, SlowCase::INEXACT);
                Ok(Val::whole(negated.word, negated.range))
            }
            _ => {
                let double: Word = this.double(number);
                Ok(Val::number(match this.emit.known_double(double) {
                    Some(known) => this.emit.double(-known),
                    None => this.emit.ins().fneg(double),
                }))
            }
        })
    }

    /// Translates something of a number that is not mixed, or else once for each of its kinds.
    pub(super) fn by_kind(
        &mut self,
        number: Number,
        translate: impl Fn(&mut Self, Number) -> Outcome<Val>,
    ) -> Outcome<Val> {
        let Number::Mixed { is_int, bits } = number else { return translate(self, number) };
        let double = Number::Double(self.emit.cast(types::F64, bits));
        let integer = Number::Int(Integer { word: bits, range: Range::WORD });
        self.either(is_int, |this| translate(this, integer), |this| translate(this, double))
    }
}

/// If one operand is a constant: the other, and its values for which the result fits a word. Such a
/// comparison is cheaper than reading the overflow flag.
fn operand_that_fits(op: Arith, left: Integer, right: Integer) -> Option<(Integer, Range)> {
    let (operand, constant) = match (left.range.only(), right.range.only()) {
        (None, Some(constant)) => (left, constant),
        (Some(constant), None) if op != Arith::Sub => (right, constant),
        _ => return None,
    };
    let fitting = match op {
        Arith::Add => Range::WORD.arith(Arith::Sub, Range::of(constant)),
        Arith::Sub => Range::WORD.arith(Arith::Add, Range::of(constant)),
        _ if constant > 0 => Range::new(i64::MIN / constant, i64::MAX / constant),
        _ => return None,
    };
    Some((operand, fitting.meet(Range::WORD)))
}

/// The integers of a tuple.
pub fn parts(val: &Val) -> Option<Vec<Integer>> {
    let Type::Tuple(ranges) = &val.ty else { return None };
    Some(val.words.iter().zip(&**ranges).map(|(&word, &range)| Integer { word, range }).collect())
}

pub fn tuple(parts: &[Integer]) -> Val {
    let ty = Type::Tuple(parts.iter().map(|part| part.range).collect());
    Val { ty, words: parts.iter().map(|part| part.word).collect() }
}
