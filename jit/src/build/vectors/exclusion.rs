//! Subscripts below zero, which select all but some elements.

use super::selection::Axis;
use super::stream::Source;
use super::{Shaping, Stream, provided};
use crate::build::usage::Usage;
use crate::build::value::Kind;
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Compare, Unary};
use poliz_runtime::code::{Action, Inst, Operation, Seen, Slot};
use poliz_runtime::{Form, TypedForm};

/// The most elements that may be left out one by one.
const MOST_HOLES: usize = 4;
/// How far from an instruction the one that gives it a temporary, or takes its own, is looked for.
const NEARBY: usize = 64;

impl Builder<'_> {
    /// Whether a subscript is written with a minus sign.
    pub(super) fn is_negated(&mut self, slot: Slot) -> bool {
        let (val, prototype) = (self.peek(slot), self.call().prototype.clone());
        let known =
            val.is_scalar().then(|| self.double(&val)).and_then(|it| self.graph.known_double(it));
        let writes = |inst: &&Inst| inst.result == slot && Usage::of(&prototype, inst).has_result;
        let writer = || prototype.code[..self.pc() as usize].iter().rev().take(NEARBY).find(writes);
        known.map_or_else(
            || {
                slot.is_temporary()
                    && writer().is_some_and(|it| {
                        matches!(it.action, Action::Compute(Operation::Unary(Unary::Neg, _)))
                    })
            },
            |it| it < 0.0,
        )
    }

    /// Whether the one subscript of a selection is below zero, or seems to have been.
    pub(super) fn excludes(&mut self, inst: &Inst, subscripts: &[Slot]) -> bool {
        let (&[subscript], Action::Compute(_)) = (subscripts, &inst.action) else { return false };
        self.is_negated(subscript)
            || (!self.has_vector(subscripts) && inst.feedback.seen.get().intersects(Seen::LENGTHS))
    }

    pub(super) fn exclusion(
        &mut self,
        inst: &Inst,
        whole: Stream,
        subscript: Slot,
    ) -> Outcome<Stream> {
        let axis = self.all_but(subscript, whole.length)?;
        // A slice is shared when it is built.
        if !matches!(axis.positions.source, Source::Count { .. }) && !self.is_read_whole(inst) {
            self.require_unsharable(inst, axis.positions.length);
        }
        Ok(self.pick(&whole, &axis))
    }

    /// Whether what takes an instruction's result reads all of it, so that sharing would save nothing.
    fn is_read_whole(&self, inst: &Inst) -> bool {
        let rest = &self.call().prototype.code[self.pc() as usize + 1..];
        let user = rest.iter().take(NEARBY).find(|it| it.operands().contains(&inst.result));
        inst.result.is_temporary()
            && user.is_some_and(|it| match &it.action {
                Action::Compute(Operation::Arith(..) | Operation::Compare(..)) => true,
                Action::Call(site) => site.last_builtin.get().is_some_and(|it| {
                    matches!(
                        it.form,
                        Form::Sum
                            | Form::Mean
                            | Form::Least
                            | Form::Greatest
                            | Form::Typed(TypedForm::Sum | TypedForm::Mean)
                    )
                }),
                _ => false,
            })
    }

    /// The positions within `extent` that a subscript does not name.
    pub(super) fn all_but(&mut self, subscript: Slot, extent: Value) -> Outcome<Axis> {
        provided(!self.request.vm.strict)?;
        let (starts, size) =
            self.operand(subscript, Shaping::Exact).and_then(|it| self.holes(&it))?;
        let (mut proof, mut length, mut end) = (Vec::new(), extent, self.graph.int(0));
        for &start in &starts {
            proof.push(self.require(Op::Compare(Compare::Le), &[end, start]));
            end = self.graph.binary(IntOp::Add, start, size);
            length = self.graph.binary(IntOp::Sub, length, size);
        }
        proof.push(self.require(Op::Compare(Compare::Le), &[end, extent]));
        self.limit(length)?;
        if let [only] = starts[..]
            && self.graph.known(only) == Some(0)
        {
            let one = self.graph.int(1);
            return Ok(self.spaced(size, one, length, proof));
        }
        let positions = self.computed(Kind::Part, length, &[], false, move |this, cursor| {
            starts.iter().fold(cursor.position, |position, &start| {
                let is_past = this.graph.emit(Op::Compare(Compare::Ge), &[position, start]);
                let is_past = this.graph.emit(Op::Widen, &[is_past]);
                this.stepped(position, size, is_past)
            })
        });
        Ok(Axis { positions, proof })
    }

    /// Where each run of positions that is left out starts, in order, and how long they all are.
    fn holes(&mut self, subscript: &Stream) -> Outcome<(Vec<Value>, Value)> {
        provided(subscript.kind != Kind::Logical && subscript.shape.is_none())?;
        let [minus_one, one] = [-1, 1].map(|it| self.graph.int(it));
        if let Source::Count { first, step } = subscript.source
            && step == minus_one
        {
            self.require_that(subscript.length, Compare::Gt, 0);
            return Ok((vec![self.graph.binary(IntOp::Sub, minus_one, first)], subscript.length));
        }
        let short = self.short(subscript).filter(|it| it.elements.len() <= MOST_HOLES);
        let mut starts = Vec::new();
        for number in short.ok_or(Stop::Unsupported)?.elements {
            let negative = self.whole(number, 48, Self::guard);
            let mut start = self.graph.binary(IntOp::Sub, minus_one, negative);
            for earlier in &mut starts {
                [*earlier, start] =
                    [IntOp::Min, IntOp::Max].map(|op| self.graph.binary(op, *earlier, start));
            }
            starts.push(start);
        }
        Ok((starts, one))
    }
}
