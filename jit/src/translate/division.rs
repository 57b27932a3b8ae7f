//! Quotients and remainders of integers.

use super::Translator;
use super::numbers::Integer;
use crate::emit::Word;
use crate::range::Range;
use cranelift::prelude::*;
use poliz_ir::Arith;
use poliz_runtime::code::SlowCase;

pub const POSITIVE: Range = Range::new(1, i64::MAX);

impl Translator<'_> {
    /// `%%` or `%/%` by a positive divisor.
    pub(super) fn floor_divide(
        &mut self,
        op: Arith,
        dividend: Integer,
        divisor: Integer,
    ) -> Integer {
        let (a, b) = (dividend.word, divisor.word);
        let shift = divisor
            .range
            .only()
            .filter(|&it| (it as u64).is_power_of_two())
            .map(i64::trailing_zeros);
        let word = match (op, shift) {
            (Arith::Rem, Some(_)) => {
                let mask = self.emit.offset(b, -1);
                self.emit.ins().band(a, mask)
            }
            (_, Some(shift)) => {
                let shift = self.emit.int(shift.into());
                self.emit.ins().sshr(a, shift)
            }
            (_, None) if dividend.range.low >= 0 => self.natural_divide(op, dividend, divisor),
            // Below zero, the complement of the complement's quotient rounds down.
            _ => {
                let sign_bit = self.emit.int(63);
                let sign = self.emit.ins().sshr(a, sign_bit);
                let range =
                    Range { low: 0, high: dividend.range.high.max(-1 - dividend.range.low) };
                let size = Integer { word: self.emit.ins().bxor(a, sign), range };
                let result = self.natural_divide(op, size, divisor);
                let result = self.emit.ins().bxor(result, sign);
                let carry = self.emit.ins().band(b, sign);
                if op == Arith::Rem { self.emit.ins().iadd(result, carry) } else { result }
            }
        };
        let range = match op {
            Arith::Rem => Range { low: 0, high: divisor.range.high - 1 },
            _ => Range {
                low: dividend.range.low.min(0).div_euclid(divisor.range.low),
                high: dividend.range.high.max(0) / divisor.range.low,
            },
        };
        Integer { word, range }
    }

    /// The remainder or the quotient of a dividend that is not negative. By a constant that is no
    /// power of two, the dividend's spare bits let one multiplication do (Granlund and Montgomery).
    fn natural_divide(&mut self, op: Arith, dividend: Integer, divisor: Integer) -> Word {
        let (a, b) = (dividend.word, divisor.word);
        let Some(constant) = divisor.range.only() else {
            return if op == Arith::Rem {
                self.emit.ins().urem(a, b)
            } else {
                self.emit.ins().udiv(a, b)
            };
        };
        let is_small = dividend.range.high <= i32::MAX.into() && constant <= i32::MAX.into();
        let shift = constant.ilog2() + if is_small { 32 } else { 64 };
        let inverse = self.emit.int((1_u128 << shift).div_ceil(constant as u128) as i64);
        let product = if is_small {
            self.emit.ins().imul(a, inverse)
        } else {
            self.emit.ins().umulhi(a, inverse)
        };
        let shift = self.emit.int((shift % 64).into());
        let quotient = self.emit.ins().ushr(product, shift);
        if op != Arith::Rem {
            return quotient;
        }
        let multiple = self.emit.ins().imul(quotient, b);
        self.emit.ins().isub(a, multiple)
    }

    pub(super) fn truncating_divide(
        &mut self,
        op: Arith,
        dividend: Integer,
        mut divisor: Integer,
    ) -> Integer {
        if divisor.range.low < 0 && (divisor.range.high < 0 || self.doubts(SlowCase::DIRECTION)) {
            let shifted = self.emit.offset(divisor.word, 1);
            let is_safe = self.emit.test(IntCC::UnsignedGreaterThan, shifted, 1);
            self.assume(is_safe, SlowCase::GENERAL);
        } else {
            let doubt = if divisor.range.low < 0 { SlowCase::DIRECTION } else { SlowCase::GENERAL };
            divisor.range =
                self.guard_range(divisor.word, divisor.range, POSITIVE, self.doubt(doubt));
            if dividend.range.low >= 0 {
                return self.floor_divide(
                    if op == Arith::Rem { op } else { Arith::FloorDiv },
                    dividend,
                    divisor,
                );
            }
        }
        let size = |range: Range| range.high.max(-range.low);
        let (word, bound) = match op {
            Arith::Rem => {
                (self.emit.ins().srem(dividend.word, divisor.word), size(divisor.range) - 1)
            }
            _ => (
                self.emit.ins().sdiv(dividend.word, divisor.word),
                size(dividend.range) / divisor.range.low.max(1),
            ),
        };
        Integer { word, range: Range { low: -bound.max(0), high: bound.max(0) }.meet(Range::WORD) }
    }
}
