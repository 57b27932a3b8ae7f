//! Assignments to several elements, in place.
//!
//! The value is computed as it is stored, unless an element of it could fail halfway, or could read
//! what has been overwritten. Then it goes through a copy.

use super::selection::Axis;
use super::stream::{Run, Source};
use super::{Cursor, Shaping, Stream, provided};
use crate::build::value::{Holder, Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Compare, Logic};
use poliz_runtime::code::{Inst, Slot, SlowCase};

impl Builder<'_> {
    pub(in crate::build) fn assign_selection(
        &mut self,
        inst: &Inst,
        target: Val,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome {
        let (target, extents) = if subscripts.len() > 2 {
            let array = self.object(target, poliz_runtime::Tag::Object)?;
            self.require_unshared(&array)?;
            let (data, extents) = self.array_of(&array, subscripts.len())?;
            (Val::Boxed(data), extents)
        } else {
            (target, Vec::new())
        };
        let (kind, mut vector) = self.writable(target)?;
        vector.seen -= poliz_runtime::Seen::tag(kind.tags().1);
        let whole = self.any_stream(
            Val::Boxed(vector.clone()),
            if subscripts.len() == 2 { Shaping::Matrix } else { Shaping::Ignored },
        )?;
        let (Source::Memory(run), mut values) =
            (&whole.source, self.any_operand(value, Shaping::Ignored)?)
        else {
            return Err(Stop::Unsupported);
        };
        provided(
            values.kind == kind
                || (kind == Kind::Number && matches!(values.kind, Kind::Integer | Kind::Logical)),
        )?;
        let mut axis = match *subscripts {
            [only] if self.is_negated(only) => self.all_but(only, whole.length)?,
            [only] => match self.operand(only, Shaping::Exact)? {
                mask if mask.kind == Kind::Logical && kind != Kind::Text => {
                    return self.assign_masked(inst, &whole, mask, &values);
                }
                subscript => self.axis(subscript, whole.length)?,
            },
            [] => return Err(Stop::Unsupported),
            _ => self.cells(whole.shape.as_ref().map_or(&extents, |it| it), subscripts)?,
        };
        if !self.is_single(&values) {
            self.equate(&mut values, &mut axis.positions);
        }
        let (positions, values) = (
            self.safely(axis.positions.clone(), run, None)?,
            self.safely(values, run, Some(&axis))?,
        );
        let is_single = self.is_single(&values);
        self.begin_writing(inst, run)?;
        self.fold(&positions, [], |this, [], position, cursor| {
            let position_in_value = if is_single { this.graph.int(0) } else { cursor.position };
            let is_alike = values.shape == positions.shape;
            let element = this.element(
                &values,
                &Cursor {
                    position: position_in_value,
                    cell: cursor.cell.filter(|_| is_alike),
                    ..cursor.clone()
                },
            );
            let element = this.coerce(element, values.kind, kind);
            this.write(run, kind, position, element);
            []
        });
        Ok(())
    }

    fn begin_writing(&mut self, inst: &Inst, target: &Run) -> Outcome {
        self.require_unshared(&target.of)?;
        self.consume(inst);
        self.drop_dead(self.pc() + 1);
        self.effect();
        Ok(())
    }

    /// The same elements, in a form that can be read while `target` is written at `axis`.
    fn safely(&mut self, stream: Stream, target: &Run, axis: Option<&Axis>) -> Outcome<Stream> {
        if !matches!(stream.source, Source::Count { .. })
            && let Some(short) = self.short(&stream)
        {
            return Ok(Stream {
                source: Source::Listed(short.elements),
                has_guards: false,
                ..stream
            });
        }
        let is_unknown = |run: &Run| matches!(run.of.holder, Holder::Memory { .. });
        let mut meetings = stream.reads();
        meetings.retain(|(run, _)| {
            run.of.holder == target.of.holder || (is_unknown(run) && is_unknown(target))
        });
        match axis.map(|it| &it.positions.source) {
            _ if stream.has_guards => {}
            _ if meetings.is_empty() => return Ok(stream),
            Some(&Source::Count { first, step })
                if meetings.iter().all(|it| it.1) && !self.has_failed(SlowCase::OVERLAP) =>
            {
                for (run, _) in meetings {
                    let is_safe = self.reads_ahead(&run, first, step, stream.length);
                    self.exit_unless(is_safe, SlowCase::OVERLAP);
                }
                return Ok(stream);
            }
            _ => {}
        }
        if stream.kind != Kind::Part {
            return Ok(self.fill_new(&stream).1);
        }
        let positions = stream.clone();
        let numbers =
            self.computed(Kind::Number, stream.length, &[&stream], true, move |this, cursor| {
                let position = this.element(&positions, cursor);
                this.graph.emit(Op::Whole, &[position])
            });
        let copy = self.fill_new(&Stream { shape: stream.shape, ..numbers }).1;
        Ok(self.computed(Kind::Part, stream.length, &[], false, move |this, cursor| {
            let number = this.element(&copy, cursor);
            this.graph.emit(Op::Truncate, &[number])
        }))
    }

    /// Whether a run never comes to an element that has been written, where the writing goes along
    /// the same vector from `first`.
    fn reads_ahead(&mut self, run: &Run, first: Value, step: Value, length: Value) -> Value {
        let (before, beyond) =
            (self.graph.binary(IntOp::Sub, first, step), self.stepped(run.start, step, length));
        let apart = [
            self.graph.emit(Op::Compare(Compare::Gt), &[run.start, before]),
            self.graph.emit(Op::Compare(Compare::Le), &[beyond, first]),
        ];
        let conditions = [
            self.graph.emit(Op::Compare(Compare::Eq), &[run.step, step]),
            self.graph.compare(Compare::Gt, step, 0),
            self.all(Logic::Or, apart),
        ];
        self.all(Logic::And, conditions)
    }

    /// Assigns a scalar wherever a mask is TRUE, without a branch.
    fn assign_masked(
        &mut self,
        inst: &Inst,
        whole: &Stream,
        mask: Stream,
        value: &Stream,
    ) -> Outcome {
        let (Source::Memory(target), &Source::Constant(new), true) =
            (&whole.source, &value.source, self.is_single(value))
        else {
            return Err(Stop::Unsupported);
        };
        let mut mask = mask;
        mask.proof.push(self.require(Op::Compare(Compare::Eq), &[mask.length, whole.length]));
        let proof = mask.proof.clone();
        let (mask, new) =
            (self.safely(mask, target, None)?, self.coerce(new, value.kind, whole.kind));
        self.begin_writing(inst, target)?;
        let new =
            if whole.kind == Kind::Logical { self.graph.emit(Op::Widen, &[new]) } else { new };
        self.fold(&mask, [], |this, [], holds, cursor| {
            let (old, address) = (
                this.stored(
                    target,
                    whole.kind,
                    &Cursor::at(cursor.position, [&cursor.proof[..], &proof].concat()),
                ),
                this.address_in(target, whole.kind, cursor.position),
            );
            let element = this.graph.select(holds, new, old);
            this.set_element_at(&target.of, whole.kind.width(), address, 0, element);
            []
        });
        Ok(())
    }
}
