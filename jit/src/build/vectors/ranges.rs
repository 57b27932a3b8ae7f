//! Ranges of whole numbers, which are only counted.

use super::stream::Source;
use super::{Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Arith, Compare, Domain};
use poliz_runtime::code::{Action, Inst, Slot, SlowCase};

impl Builder<'_> {
    /// How many bits the ends of a range may have.
    fn counted_bits(&self) -> u8 {
        if self.has_integers() { 31 } else { 40 }
    }

    /// An operand that is a whole number, and no further from zero than the end of a range may be.
    pub(super) fn modest(&mut self, slot: Slot) -> Outcome<Value> {
        let val = self.number(slot, Domain::Vector)?;
        Ok(self.exact(&val, self.counted_bits()))
    }

    /// As `modest`, of one that is not negative.
    pub(super) fn count(&mut self, slot: Slot) -> Outcome<Value> {
        let count = self.modest(slot)?;
        self.require_that(count, Compare::Ge, 0);
        Ok(count)
    }

    pub(in crate::build) fn range(&mut self, inst: &Inst) -> Outcome<Val> {
        self.between(inst, inst.operands()[0], inst.operands()[1])
    }

    pub(super) fn between(&mut self, inst: &Inst, from: Slot, to: Slot) -> Outcome<Val> {
        provided(!self.has_vector(&[from, to]))?;
        let (first, last) = (self.modest(from)?, self.modest(to)?);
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
    pub(super) fn counting(
        &mut self,
        inst: &Inst,
        first: Value,
        step: Value,
        mut length: Value,
    ) -> Outcome<Val> {
        let next = &self.call().prototype.code[self.pc() as usize + 1];
        if [inst, next].iter().any(|it| matches!(it.action, Action::StartIteration(_))) {
            return Ok(Val::Range { first, step, length });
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
            self.counted(first, self.counting_kind())
        } else {
            Val::Range { first, step, length }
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
            self.counted_bits(),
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
        Some(match kind == self.counting_kind() {
            true => Val::Range { first, step, length: range.length },
            false => {
                self.value_of(self.new_stream(kind, range.length, Source::Count { first, step }))
            }
        })
    }
}
