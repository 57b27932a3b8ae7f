//! Built-ins on scalars, as far as their [`Form`]s promise.

use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::range::Range;
use crate::types::{Object, Type};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_ir::{Arith, Domain};
use poliz_runtime::code::{Seen, Slot, SlowCase};
use poliz_runtime::{Form, Math, Tag, View};

impl Translator<'_> {
    pub(super) fn form(&mut self, form: Form, arguments: &[Slot]) -> Outcome<Val> {
        match (form, arguments) {
            (Form::Map(math), &[x]) => {
                self.exclude_null(x)?;
                self.number(x, Domain::Vector).map(|x| self.math(math, x))
            }
            (Form::Real(math), &[x]) => {
                self.number(x, Domain::Checked).map(|x| self.finite(math, x))
            }
            (Form::Magnitude | Form::FloorToInt | Form::SignToInt, &[x]) => {
                let x = self.number(x, Domain::Checked)?;
                self.by_kind(x, |this, x| Ok(this.of_number(form, x)))
            }
            (Form::Length, &[vector]) => {
                self.length(vector).map(|it| Val::whole(it.word, it.range))
            }
            (Form::Rows | Form::Columns, &[matrix]) => {
                let matrix = self.read_as(matrix, Seen::tag(Tag::Numbers))?;
                let Type::Object(Object::Vector { shaped: true, .. }, _) = matrix.ty else {
                    return Err(Stop::Unsupported);
                };
                let extent = matrix.words[if form == Form::Rows { 3 } else { 4 }];
                let range = self.guard_range(
                    extent,
                    self.range_of(extent, Range::WORD),
                    Range::LENGTH,
                    self.doubt(SlowCase::GENERAL),
                );
                Ok(Val::whole(extent, range))
            }
            (Form::IsNull, &[x]) => {
                let x = self.number(x, Domain::Vector)?;
                let x = self.double(x);
                Ok(Val::logical(self.emit.ins().fcmp(FloatCC::Unordered, x, x)))
            }
            (Form::Least | Form::Greatest, &[_, ..])
            | (Form::EachLeast | Form::EachGreatest, &[_, _]) => {
                let numbers =
                    arguments.iter().map(|&x| self.plain_number(x)).collect::<Outcome<Vec<_>>>()?;
                let is_least = matches!(form, Form::Least | Form::EachLeast);
                let extreme =
                    numbers.into_iter().reduce(|one, other| self.extreme(is_least, one, other));
                extreme.map(|it| self.number_value(it)).ok_or(Stop::Unsupported)
            }
            (Form::Choice, &[test, yes, no]) => {
                let test = self.read_as(test, Seen::tag(Tag::Logical))?;
                let (yes, no) = (self.plain_number(yes)?, self.plain_number(no)?);
                if test.ty != (Type::Logical { nullable: false }) {
                    return Err(Stop::Unsupported);
                }
                self.either(
                    test.words[0],
                    |this| Ok(this.number_value(yes)),
                    |this| Ok(this.number_value(no)),
                )
            }
            (Form::Identity, &[x]) => self.copy(x).and_then(|x| {
                if x.ty.tags().has(Tag::Deferred) { Err(Stop::Unsupported) } else { Ok(x) }
            }),
            _ => self.string_form(form, arguments),
        }
    }

    /// No form makes a promise for the mode NULL.
    fn exclude_null(&mut self, slot: Slot) -> Outcome {
        if self.read(slot)?.ty.tags().has(Tag::Null) {
            self.plain_number(slot).map(|_| ())
        } else {
            Ok(())
        }
    }

    /// An operand that is a number, and not a logical or of mode NULL.
    pub(super) fn plain_number(&mut self, slot: Slot) -> Outcome<Number> {
        let val = self.read_as(slot, Seen::tag(Tag::Number))?;
        if val.ty.tags().only() == Some(Tag::Number) {
            self.as_number(&val)
        } else {
            Err(Stop::Unsupported)
        }
    }

    fn range_of(&self, word: Word, otherwise: Range) -> Range {
        self.emit.known_int(word).map_or(otherwise, Range::of)
    }

    pub(super) fn length(&mut self, slot: Slot) -> Outcome<Integer> {
        let mut val = self.read(slot)?;
        if val.ty.tags().has(Tag::Numbers) {
            val = self.read_as(slot, Seen::tag(Tag::Numbers))?;
        }
        let word = match val.ty {
            Type::Object(Object::Vector { .. }, _) => val.words[2],
            Type::Object(Object::Other(Tag::View), _) => {
                self.emit.word(val.address(), View::LENGTH)
            }
            Type::Null | Type::Logical { .. } | Type::Whole(_) | Type::Number => self.emit.int(1),
            _ => return Err(Stop::Unsupported),
        };
        Ok(Integer { word, range: self.range_of(word, Range::LENGTH) })
    }

    fn math(&mut self, math: Math, x: Number) -> Val {
        match (math, x) {
            (Math::Floor | Math::Ceiling | Math::Trunc | Math::Round, Number::Whole(_)) => {
                self.number_value(x)
            }
            (Math::Abs, Number::Whole(it)) => {
                Val::whole(self.emit.ins().iabs(it.word), magnitudes(it.range))
            }
            _ => {
                let x = self.double(x);
                Val::number(self.emit.math(math, x))
            }
        }
    }

    fn finite(&mut self, math: Math, x: Number) -> Val {
        let result = self.math(math, x);
        if result.ty == Type::Number {
            let (size, infinity) =
                (self.emit.ins().fabs(result.words[0]), self.emit.double(f64::INFINITY));
            let is_finite = self.emit.ins().fcmp(FloatCC::LessThan, size, infinity);
            self.assume(is_finite, SlowCase::GENERAL);
        }
        result
    }

    /// BASIC's functions whose results depend on the kind of number.
    fn of_number(&mut self, form: Form, x: Number) -> Val {
        match (form, x) {
            (Form::Magnitude, Number::Int(it)) => {
                let range = self.guard_range(
                    it.word,
                    it.range,
                    Range::new(-i64::MAX, i64::MAX),
                    self.doubt(SlowCase::GENERAL),
                );
                Val::int(self.emit.ins().iabs(it.word), magnitudes(range))
            }
            (Form::Magnitude, _) => self.math(Math::Abs, x),
            (Form::FloorToInt, Number::Int(it) | Number::Whole(it)) => Val::int(it.word, it.range),
            (Form::FloorToInt, _) => {
                let floor = self.math(Math::Floor, x).words[0];
                let it = self.exact(
                    Number::Double(floor),
                    Range::new(-i64::MAX, i64::MAX - 1),
                    SlowCase::GENERAL,
                );
                Val::int(it.word, it.range)
            }
            _ => {
                let (x, zero) = (self.double(x), self.emit.double(0.0));
                let is_known = self.emit.ins().fcmp(FloatCC::Ordered, x, x);
                self.assume(is_known, SlowCase::GENERAL);
                let [above, below] = [(x, zero), (zero, x)].map(|(a, b)| {
                    let holds = self.emit.ins().fcmp(FloatCC::GreaterThan, a, b);
                    self.emit.ins().uextend(I64, holds)
                });
                Val::int(self.emit.ins().isub(above, below), Range::new(-1, 1))
            }
        }
    }

    fn extreme(&mut self, is_least: bool, one: Number, other: Number) -> Number {
        if let (Number::Whole(a), Number::Whole(b)) = (one, other) {
            let (word, pick): (_, fn(i128, i128) -> i128) = if is_least {
                (self.emit.ins().smin(a.word, b.word), i128::min)
            } else {
                (self.emit.ins().smax(a.word, b.word), i128::max)
            };
            let range = Range {
                low: pick(a.range.low, b.range.low),
                high: pick(a.range.high, b.range.high),
            };
            return Number::Whole(Integer { word, range });
        }
        let [a, b] = [one, other].map(|it| self.double(it));
        Number::Double(if is_least {
            self.emit.least(a, b)
        } else if self.doubts(SlowCase::NULL) {
            self.emit.greatest(a, b)
        } else {
            let is_known = self.emit.ins().fcmp(FloatCC::Ordered, a, b);
            self.assume(is_known, SlowCase::NULL);
            self.emit.greater(a, b)
        })
    }
}

/// The absolute values of a range.
fn magnitudes(range: Range) -> Range {
    let both = range.hull(Range::of(0).arith(Arith::Sub, range));
    Range { low: 0, high: both.high }
}
