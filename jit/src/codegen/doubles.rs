//! The functions of [`poliz_runtime::scalar`] as instructions, on one double or a vector of two.

use super::emit::{Emitter, Word};
use cranelift::prelude::types::{F64, F64X2};
use cranelift::prelude::*;
use poliz_ir::Arith;
use poliz_runtime::{Math, scalar};

impl Emitter<'_> {
    /// As [`scalar::arith`].
    pub fn arith(&mut self, op: Arith, left: Word, right: Word) -> Word {
        // Only on the right can a constant stay in memory.
        if matches!(op, Arith::Add | Arith::Mul)
            && self.known_double(left).is_some()
            && self.known_double(right).is_none()
        {
            return self.arith(op, right, left);
        }
        let routine = match op {
            Arith::Add => return self.ins().fadd(left, right),
            Arith::Sub => return self.ins().fsub(left, right),
            Arith::Mul => return self.ins().fmul(left, right),
            Arith::Div => return self.ins().fdiv(left, right),
            Arith::Rem => scalar::modulo as *const (),
            Arith::FloorDiv => scalar::floor_divide as *const (),
            Arith::Pow => scalar::power as *const (),
        };
        let routine = self.size(routine as usize);
        self.call_on_lanes(routine, &[left, right])
    }

    /// As [`Math::apply`].
    pub fn math(&mut self, math: Math, x: Word) -> Word {
        match math {
            Math::Sqrt => self.ins().sqrt(x),
            Math::Abs => self.ins().fabs(x),
            Math::Floor => self.ins().floor(x),
            Math::Ceiling => self.ins().ceil(x),
            Math::Trunc => self.ins().trunc(x),
            Math::Round => self.ins().nearest(x),
            Math::Call(function) => {
                let routine = self.size(function as usize);
                self.call_on_lanes(routine, &[x])
            }
        }
    }

    /// Calls a C function of doubles, once for each lane.
    pub fn call_on_lanes(&mut self, routine: Word, operands: &[Word]) -> Word {
        let call = |this: &mut Self, operands: &[Word]| {
            this.call_word(super::emit::c_convention(), routine, operands, &[F64])[0]
        };
        if self.type_of(operands[0]) == F64 {
            return call(self, operands);
        }
        let [low, high] = [0, 1].map(|lane| {
            let operands: Vec<Word> =
                operands.iter().map(|&it| self.ins().extractlane(it, lane)).collect();
            call(self, &operands)
        });
        let both = self.ins().splat(F64X2, low);
        self.ins().insertlane(both, high, 1)
    }

    /// As [`scalar::least`], without a branch. Each half gives its second operand for a tie or a
    /// NaN, and the union of their bits is then minus zero or NaN as it should be.
    pub fn least(&mut self, left: Word, right: Word) -> Word {
        let [one, other] = [(left, right), (right, left)].map(|(first, second)| {
            let below = self.ins().fcmp(FloatCC::LessThan, first, second);
            self.choose(below, first, second)
        });
        self.ins().bor(one, other)
    }

    /// As [`scalar::greatest`]. The halves differ only for a NaN, or in the sign of a zero, and
    /// taking their difference in bits away puts that sign right.
    pub fn greatest(&mut self, left: Word, right: Word) -> Word {
        let [one, other] = [(left, right), (right, left)].map(|(first, second)| {
            let above = self.ins().fcmp(FloatCC::LessThan, second, first);
            self.choose(above, first, second)
        });
        let (union, difference) = (self.ins().bor(one, other), self.ins().bxor(one, other));
        self.ins().fsub(union, difference)
    }

    /// Whether two doubles differ, and neither is NaN.
    pub fn surely_differ(&mut self, left: Word, right: Word) -> Word {
        if self.type_of(left) == F64 {
            return self.ins().fcmp(FloatCC::OrderedNotEqual, left, right);
        }
        let [below, above] =
            [FloatCC::LessThan, FloatCC::GreaterThan].map(|how| self.ins().fcmp(how, left, right));
        self.ins().bor(below, above)
    }

    /// `yes` where the result of a comparison holds, and else `no`.
    pub fn choose(&mut self, holds: Word, yes: Word, no: Word) -> Word {
        if !self.type_of(yes).is_vector() {
            return self.ins().select(holds, yes, no);
        }
        let mask = self.cast(self.type_of(yes), holds);
        self.ins().bitselect(mask, yes, no)
    }
}
