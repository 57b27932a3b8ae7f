//! The built-ins of a dialect that has integers, an empty value and promises, as far as their
//! [`TypedForm`]s promise.

use super::boxing::PAYLOAD;
use super::logic::bitwise;
use super::value::{Holder, Kind, Val};
use super::vectors::{Shaping, provided};
use super::{Builder, Outcome, Stop};
use crate::mir::{Access, Area, IntOp, Op, Value, Width};
use poliz_ir::{Compare, Domain, Logic};
use poliz_runtime::code::{Inst, Slot};
use poliz_runtime::{Cell, Form, Math, Promise, Tag, TypedForm, VectorForm, scalar};

impl Builder<'_> {
    pub(super) fn typed_form(
        &mut self,
        inst: &Inst,
        form: TypedForm,
        arguments: &[Slot],
    ) -> Outcome<Val> {
        use TypedForm::*;
        match (form, arguments) {
            (IsNil, &[x]) => self.read(x).and_then(|val| self.is_nil(val)).map(Val::Bool),
            (Forced, &[x]) => self.forced(inst, x),
            (Truncated, &[x]) => self.truncated(x).map(Val::Int),
            (Integers, &[x]) => self.read(x).and_then(|range| self.as_integers(range)),
            (AreIntegers, &[from, to]) => {
                let from = self.number(from, Domain::Vector)?;
                self.exact(&from, 31);
                self.truncated(to)?;
                Ok(Val::Bool(self.graph.truth(true)))
            }
            (IntegerRange, &[from, to]) => {
                self.between(inst, from, to).and_then(|it| self.as_integers(it))
            }
            (IntegerCount, [_]) => {
                self.vector_form(inst, Form::Count, arguments).and_then(|it| self.as_integers(it))
            }
            (IntegerZeros, &[length]) => self.zeros(inst, Kind::Integer, length),
            (Bitwise(op), &[left, right]) => {
                let (left, right) = (self.truncated(left)?, self.truncated(right)?);
                let bits = self.graph.binary(op.map_or(IntOp::Xor, bitwise), left, right);
                self.require_integer(bits);
                Ok(Val::Int(bits))
            }
            (Sum, [_, ..]) | (Mean, [_]) => self.precisely(inst, arguments, form == Mean),
            (Listed | Checked | Zipped { .. }, _) => self.apply_typed(inst, form, arguments),
            (HasFalse, &[x]) => {
                let x = self.operand(x, Shaping::Ignored)?;
                let all = self.reduce(Form::Vector(VectorForm::Quantifier(Logic::And)), &x)?;
                let Val::Bool(all) = all else { return Err(Stop::Unsupported) };
                Ok(Val::Bool(self.graph.not(all)))
            }
            (Choice, &[test, yes, no]) if let Val::Bool(test) = self.peek(test) => {
                self.chosen(inst, test, [yes, no])
            }
            (Choice, [_, _, _]) => self.vector_form(inst, Form::Choice, arguments),
            _ => Err(Stop::Unsupported),
        }
    }

    fn is_nil(&mut self, val: Val) -> Outcome<Value> {
        match val {
            Val::Unset => Err(Stop::Unsupported),
            Val::Boxed(boxed) => Ok(self.graph.compare(Compare::Eq, boxed.tag, Tag::Nil as i64)),
            _ => Ok(self.graph.truth(false)),
        }
    }

    fn forced(&mut self, inst: &Inst, slot: Slot) -> Outcome<Val> {
        let mut val = self.read(slot)?;
        if self.seen_of(&val).has(Tag::Promise) {
            let (promise, none) = (self.object(val, Tag::Promise)?, self.graph.int(0));
            let flag =
                Access { area: Area::Cell, width: Width::Byte, offset: Promise::IS_FORCED as i32 };
            let is_forced = self.graph.load(flag, promise.payload, none, &[promise.proof]);
            self.require_that(is_forced, Compare::Ne, 0);
            let cell = self.field(&promise, Area::Fixed, Promise::STATE);
            let [tag, payload] =
                [0, PAYLOAD].map(|at| self.graph.word(Area::Cell, cell, Cell::VALUE + at, &[]));
            let value =
                self.words(tag, payload, Holder::within(&promise), inst.feedback.seen.get());
            self.keep_alive(promise.holder);
            val = self.speculate(Val::Boxed(value));
            val = self.copy(val);
        } else {
            if let Val::Boxed(boxed) = &val {
                self.require_that(boxed.tag, Compare::Ne, Tag::Promise as i64);
            }
            val = self.pass(inst, slot)?;
        }
        self.store_visibility(true);
        Ok(val)
    }

    /// A scalar as an integer, rounded towards zero.
    fn truncated(&mut self, slot: Slot) -> Outcome<Value> {
        let val = self.number(slot, Domain::Vector)?;
        if let Val::Int(integer) = val {
            return Ok(integer);
        }
        let number = self.double(&val);
        if let Some(integer) = self.graph.as_whole(number) {
            self.require_integer(integer);
            return Ok(integer);
        }
        let (size, most) =
            (self.graph.math(Math::Abs, number), self.graph.double(scalar::MAX_INTEGER as f64));
        self.require(Op::FloatCompare(Compare::Le), &[size, most]);
        Ok(self.graph.emit(Op::Truncate, &[number]))
    }

    fn as_integers(&mut self, range: Val) -> Outcome<Val> {
        match range {
            Val::Number(only) => Ok(Val::Int(self.whole(only, 31, Self::guard))),
            Val::Range { first, step, length, .. } => {
                let span = self.graph.binary(IntOp::Mul, length, step);
                for end in [first, self.graph.binary(IntOp::Add, first, span)] {
                    self.require(Op::Fits(31), &[end]);
                }
                Ok(Val::Range { kind: Kind::Integer, first, step, length })
            }
            _ => Err(Stop::Unsupported),
        }
    }

    /// Ends the instruction with the first scalar if the test holds, and else with the second.
    fn chosen(&mut self, inst: &Inst, test: Value, arms: [Slot; 2]) -> Outcome<Val> {
        provided(!self.has_vector(&arms))?;
        let vals = [self.pass(inst, arms[0])?, self.pass(inst, arms[1])?];
        for val in &vals {
            match val {
                Val::Boxed(boxed) => {
                    let tags = [Tag::Logical, Tag::Number, Tag::Int, Tag::Text];
                    let matches =
                        tags.map(|tag| self.graph.compare(Compare::Eq, boxed.tag, tag as i64));
                    let is_scalar = self.all(Logic::Or, matches);
                    self.guard(is_scalar);
                }
                val => provided(val.is_scalar())?,
            }
        }
        self.store_visibility(true);
        let next = self.pc() + 1;
        Err(self.each_way(test, |this, holds| {
            let mut val = vals[usize::from(!holds)].clone();
            if inst.feedback.seen.get().only().is_some()
                && let Val::Boxed(boxed) = &mut val
            {
                boxed.seen = inst.feedback.seen.get();
                val = this.speculate(val);
            }
            this.finish(inst, val);
            this.goto(next)
        }))
    }
}
