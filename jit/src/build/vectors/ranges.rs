//! Ranges of whole numbers, which are only counted.

use super::stream::Source;
use super::{Stream, provided};
use crate::build::elements::{ADDRESS, BUFFER};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, routines};
use crate::mir::{Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Arith, Compare, Domain};
use poliz_runtime::Tag;
use poliz_runtime::code::{Action, Inst, Slot, SlowCase};
use poliz_runtime::native::routines::RANGE_SLACK;

/// How many bits the ends of a range may have.
const MODEST_BITS: u8 = 40;

impl Builder<'_> {
    /// An operand that is a whole number, and no further from zero than the end of a range may be.
    pub(super) fn modest(&mut self, slot: Slot) -> Outcome<Value> {
        let val = self.number(slot, Domain::Vector)?;
        Ok(self.exact(&val, MODEST_BITS))
    }

    /// As `modest`, of one that is not negative.
    pub(in crate::build) fn count(&mut self, slot: Slot) -> Outcome<Value> {
        let count = self.modest(slot)?;
        self.require_that(count, Compare::Ge, 0);
        Ok(count)
    }

    pub(in crate::build) fn range(&mut self, inst: &Inst) -> Outcome<Val> {
        self.between(inst, inst.operands()[0], inst.operands()[1])
    }

    pub(in crate::build) fn between(&mut self, inst: &Inst, from: Slot, to: Slot) -> Outcome<Val> {
        provided(!self.has_vector(&[from, to]))?;
        let (first, last) = (self.modest(from)?, self.number(to, Domain::Vector)?);
        let last = self.end_of_range(first, &last);
        let ascends = self.graph.emit(Op::Compare(Compare::Le), &[first, last]);
        let [down, up] = [-1, 1].map(|it| self.graph.int(it));
        let step = if self.graph.known(ascends).is_some() || self.has_failed(SlowCase::DIRECTION) {
            self.graph.select(ascends, up, down)
        } else {
            self.exit_unless(ascends, SlowCase::DIRECTION);
            up
        };
        let span = self.graph.binary(IntOp::Sub, last, first);
        let steps = self.graph.binary(IntOp::Mul, span, step);
        let length = self.graph.with(IntOp::Add, steps, 1);
        self.counting(inst, first, step, length)
    }

    /// The last whole number of a range, whose end may be a fraction, as in `2:sqrt(n)`.
    fn end_of_range(&mut self, first: Value, end: &Val) -> Value {
        let number = self.double(end);
        if matches!(end, Val::Int(_)) || self.graph.as_whole(number).is_some() {
            return self.exact(end, MODEST_BITS);
        }
        if !self.has_failed(SlowCase::INEXACT) {
            return self.whole(number, MODEST_BITS, |this, holds| {
                this.exit_unless(holds, SlowCase::INEXACT)
            });
        }
        let from = self.graph.emit(Op::Whole, &[first]);
        self.require(Op::FloatCompare(Compare::Le), &[from, number]);
        let [one, slack] = [1.0, RANGE_SLACK].map(|it| self.graph.double(it));
        let span = self.graph.emit(Op::Float(Arith::Sub), &[number, from]);
        let length = [one, slack]
            .into_iter()
            .fold(span, |sum, more| self.graph.emit(Op::Float(Arith::Add), &[sum, more]));
        let length = self.graph.emit(Op::Truncate, &[length]);
        self.require(Op::Fits(MODEST_BITS), &[length]);
        let beyond = self.graph.binary(IntOp::Add, first, length);
        self.graph.with(IntOp::Sub, beyond, 1)
    }

    /// Has a vector that a loop is entered with be read as a range.
    pub(in crate::build) fn take_as_range(&mut self, val: &Val) {
        if let (Val::Boxed(vector), Some(first)) = (val, self.first_of_range(val)) {
            self.ranges.insert(vector.payload, first);
        }
    }

    /// The first element of a vector on the heap, with a guard that it counts up by ones.
    pub(in crate::build) fn first_of_range(&mut self, val: &Val) -> Option<Value> {
        let Val::Boxed(vector) = val else { return None };
        let is_numeric =
            matches!(self.graph.known_tag(vector.tag), Some(Tag::Numbers | Tag::Integers));
        (is_numeric && !self.has_failed(SlowCase::SCATTERED)).then_some(())?;
        let answer = self.routine(routines::counts_up(), &[vector.payload], Repr::Int);
        let proof = self.graph.compare(Compare::Ne, answer, 0);
        self.exit_unless(proof, SlowCase::SCATTERED);
        let address = self.field(vector, Area::Header, BUFFER + ADDRESS);
        let first = self.element_at(vector, Width::Double, address, 0, &[proof]);
        Some(self.graph.emit(Op::Truncate, &[first]))
    }

    /// `seq(from, to, by)`
    pub(super) fn stepping(&mut self, inst: &Inst, ends: [Slot; 3]) -> Outcome<Val> {
        provided(!self.has_vector(&ends) && !self.has_integers())?;
        let (first, last, step) =
            (self.modest(ends[0])?, self.modest(ends[1])?, self.modest(ends[2])?);
        self.require(Op::Fits(30), &[step]);
        let (descends, zero) = (self.graph.compare(Compare::Lt, step, 0), self.graph.int(0));
        let [span, size] = [self.graph.binary(IntOp::Sub, last, first), step].map(|it| {
            let negated = self.graph.binary(IntOp::Sub, zero, it);
            self.graph.select(descends, negated, it)
        });
        self.require_that(size, Compare::Gt, 0);
        self.require_that(span, Compare::Ge, 0);
        let steps = self.graph.binary(IntOp::UnsignedDiv, span, size);
        let length = self.graph.with(IntOp::Add, steps, 1);
        self.counting(inst, first, step, length)
    }

    /// A range as the result of an instruction. A loop of the program may be as long as it likes.
    pub(in crate::build) fn counting(
        &mut self,
        inst: &Inst,
        first: Value,
        step: Value,
        mut length: Value,
    ) -> Outcome<Val> {
        let next = &self.call().prototype.code[self.pc() as usize + 1];
        let iterates = |it: &Inst| matches!(it.action, Action::StartIteration(_));
        if iterates(inst)
            || (iterates(next) && inst.result.is_temporary() && next.operands() == [inst.result])
        {
            return Ok(Val::Range { kind: Kind::Number, first, step, length });
        }
        self.limit(length)?;
        if let Some((before, None)) = self
            .results(inst)
            .only_extent()
            .filter(|_| self.graph.known(length).is_none() && !self.has_failed(SlowCase::RESIZED))
        {
            length = self.as_before(length, before, &mut Vec::new());
        }
        Ok(if self.graph.known(length) == Some(1) {
            self.counted(first, Kind::Number)
        } else {
            Val::Range { kind: Kind::Number, first, step, length }
        })
    }

    /// A range plus or minus a whole number is still a range, and so still a slice.
    pub(super) fn shifted(&mut self, op: Arith, kind: Kind, operands: &[Stream]) -> Option<Val> {
        let (range, by, is_reversed) = match (op, operands) {
            (Arith::Add | Arith::Sub, [range, by]) if self.is_single(by) => (range, by, false),
            (Arith::Add | Arith::Sub, [by, range]) if self.is_single(by) => {
                (range, by, op == Arith::Sub)
            }
            _ => return None,
        };
        let (&Source::Count { first, step }, &Source::Constant(number), None) =
            (&range.source, &by.source, range.shape)
        else {
            return None;
        };
        let is_fraction = self.graph.known_double(number).is_some_and(|it| it.fract() != 0.0);
        (by.kind != Kind::Logical && !is_fraction && !self.has_failed(SlowCase::INEXACT))
            .then_some(())?;
        let (check, bits, zero) = (
            |this: &mut Self, holds| this.exit_unless(holds, SlowCase::INEXACT),
            if kind == Kind::Integer { 31 } else { MODEST_BITS },
            self.graph.int(0),
        );
        let by = self.whole(number, bits, check);
        let (first, step) = match is_reversed {
            true => (
                self.graph.binary(IntOp::Sub, by, first),
                self.graph.binary(IntOp::Sub, zero, step),
            ),
            false => (
                self.graph.binary(
                    if op == Arith::Add { IntOp::Add } else { IntOp::Sub },
                    first,
                    by,
                ),
                step,
            ),
        };
        // Its length and its step are modest too, so its other end is not much further.
        let is_modest = self.graph.emit(Op::Fits(bits), &[first]);
        check(self, is_modest);
        if kind == Kind::Integer {
            let last = self.stepped(first, step, range.length);
            let is_modest = self.graph.emit(Op::Fits(bits), &[last]);
            check(self, is_modest);
        }
        Some(Val::Range { kind, first, step, length: range.length })
    }

    /// Minus a range that rises from above zero, which no minus zero spoils.
    pub(super) fn negated(&mut self, range: &Stream) -> Option<Val> {
        let (&Source::Count { first, step }, None) = (&range.source, range.shape) else {
            return None;
        };
        (self.graph.known(step) == Some(1) && !self.has_failed(SlowCase::INEXACT)).then_some(())?;
        let is_positive = self.graph.compare(Compare::Gt, first, 0);
        self.exit_unless(is_positive, SlowCase::INEXACT);
        let [first, step] = [first, step].map(|it| self.graph.with(IntOp::Mul, it, -1));
        Some(Val::Range { kind: range.kind, first, step, length: range.length })
    }
}
