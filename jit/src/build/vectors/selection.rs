//! Subscripts that select several elements: slices, rows, windows, index vectors and masks.

use super::stream::{Run, Source};
use super::{Cursor, Shaping, Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Value};
use poliz_ir::{Compare, Logic};
use poliz_runtime::Buffer;
use poliz_runtime::Tag;
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};

/// What one subscript selects.
#[derive(Clone)]
pub struct Axis {
    /// Positions from 0.
    pub positions: Stream,
    /// The conditions that have shown them all to exist.
    pub proof: Vec<Value>,
}

impl Builder<'_> {
    pub(in crate::build) fn selects_many(&mut self, inst: &Inst, subscripts: &[Slot]) -> bool {
        let is_many = |&slot: &Slot| match self.peek(slot) {
            Val::Unset => slot.is_temporary() || slot.register().is_none(),
            val => self.is_vector(&val),
        };
        subscripts.iter().any(is_many)
            || subscripts.iter().any(|&it| self.is_negated(it))
            || self.excludes(inst, subscripts)
    }

    pub(in crate::build) fn selection(
        &mut self,
        inst: &Inst,
        object: Slot,
        subscripts: &[Slot],
    ) -> Outcome<Val> {
        let stream = match *subscripts {
            [only] => {
                let object = self.scalar_or_vector(object)?;
                let whole = self.any_stream(object, Shaping::Ignored)?;
                let whole = Stream { shape: None, ..whole };
                if self.excludes(inst, subscripts) {
                    self.exclusion(inst, whole, only)?
                } else {
                    provided(!super::is_long(inst.feedback.seen.get()))?;
                    let subscript = self.operand(only, Shaping::Exact)?;
                    if subscript.kind == Kind::Logical {
                        let proof =
                            vec![self.require(
                                Op::Compare(Compare::Eq),
                                &[subscript.length, whole.length],
                            )];
                        let whole = Stream { proof: [proof, whole.proof].concat(), ..whole };
                        return Ok(self.filter(&whole, &subscript, inst.feedback.seen.get()));
                    }
                    let axis = self.axis(subscript, whole.length)?;
                    self.pick(&whole, &axis)
                }
            }
            _ => {
                provided(!super::is_long(inst.feedback.seen.get()))?;
                let (whole, extents) = if subscripts.len() == 2 {
                    let matrix = self.scalar_or_vector(object)?;
                    let matrix = self.any_stream(matrix, Shaping::Matrix)?;
                    (matrix.clone(), matrix.shape.into_iter().flatten().collect())
                } else {
                    let array = self.peek(object);
                    let array = self.object(array, Tag::Object)?;
                    let (data, extents) = self.array_of(&array, subscripts.len())?;
                    (self.any_stream(Val::Boxed(data), Shaping::Ignored)?, extents)
                };
                let axis = self.cells(&extents, subscripts)?;
                Stream { shape: axis.positions.shape, ..self.pick(&whole, &axis) }
            }
        };
        self.deliver(inst, stream)
    }

    /// Evenly spaced positions that are known to exist.
    pub(super) fn spaced(
        &self,
        first: Value,
        step: Value,
        length: Value,
        proof: Vec<Value>,
    ) -> Axis {
        Axis {
            positions: self.new_stream(Kind::Part, length, Source::Count { first, step }),
            proof,
        }
    }

    /// The positions that some numbers select, with guards that they are within `extent`.
    pub(super) fn axis(&mut self, subscript: Stream, extent: Value) -> Outcome<Axis> {
        provided(subscript.kind != Kind::Logical && subscript.shape.is_none())?;
        let length = subscript.length;
        let position = |this: &mut Builder, number| {
            let integer = this.graph.emit(Op::Truncate, &[number]);
            this.graph.with(IntOp::Sub, integer, 1)
        };
        if let Source::Count { first, step } = subscript.source {
            let (first, steps, is_empty) = (
                self.graph.with(IntOp::Sub, first, 1),
                self.graph.with(IntOp::Sub, length, 1),
                self.graph.compare(Compare::Eq, length, 0),
            );
            let ends = [first, self.stepped(first, step, steps)]
                .map(|end| self.graph.emit(Op::Below, &[end, extent]));
            let are_within = self.all(Logic::And, ends);
            let proof = vec![self.require(Op::Int(IntOp::Or), &[are_within, is_empty])];
            // An empty slice must still start within its vector.
            let zero = self.graph.int(0);
            let first = if self.graph.known(first) == Some(0) {
                first
            } else {
                self.graph.select(is_empty, zero, first)
            };
            return Ok(self.spaced(first, step, length, proof));
        }
        if let Some(short) = self.short(&subscript) {
            let positions: Vec<Value> =
                short.elements.iter().map(|&it| position(self, it)).collect();
            let (proof, one) = (
                positions.iter().map(|&it| self.require(Op::Below, &[it, extent])).collect(),
                self.graph.int(1),
            );
            let source = if let [first] = positions[..] {
                Source::Count { first, step: one }
            } else {
                Source::Listed(positions)
            };
            return Ok(Axis { positions: self.new_stream(Kind::Part, length, source), proof });
        }
        let strays = self.search(&subscript, |this, number| {
            let position = position(this, number);
            let is_within = this.graph.emit(Op::Below, &[position, extent]);
            this.graph.not(is_within)
        });
        let (proof, numbers) = (vec![self.require(Op::Not, &[strays])], subscript.clone());
        let positions =
            self.computed(Kind::Part, length, &[&subscript], true, move |this, cursor| {
                let number = this.element(&numbers, cursor);
                position(this, number)
            });
        Ok(Axis { positions, proof })
    }

    /// The positions that a subscript for each of some `extents` selects. Sides of one element are
    /// dropped, and no more than two may be left. Two are the shape of the part.
    pub(super) fn cells(&mut self, extents: &[Value], subscripts: &[Slot]) -> Outcome<Axis> {
        let [zero, one] = [0, 1].map(|it| self.graph.int(it));
        let (mut offset, mut stride, mut sides, mut proof) = (zero, one, Vec::new(), Vec::new());
        for (&slot, &extent) in subscripts.iter().zip(extents) {
            let Axis { positions, proof: own } = self.side(slot, extent)?;
            proof.extend(own);
            if self.graph.known(positions.length) == Some(1) {
                let position = self.element(&positions, &Cursor::at(zero, proof.clone()));
                offset = self.stepped(offset, stride, position);
            } else {
                sides.push((positions, stride));
            }
            stride = self.graph.binary(IntOp::Mul, stride, extent);
        }
        let (length, shape) = match &sides[..] {
            [] => return Ok(self.spaced(offset, one, one, proof)),
            &[(Stream { source: Source::Count { first, step }, length, .. }, stride)] => {
                self.limit(length)?;
                let (first, step) = (
                    self.stepped(offset, stride, first),
                    self.graph.binary(IntOp::Mul, step, stride),
                );
                return Ok(self.spaced(first, step, length, proof));
            }
            [(only, _)] => (only.length, None),
            [(down, _), (across, _)] => {
                let shape = [down.length, across.length];
                shape.iter().for_each(|&side| _ = self.require_that(side, Compare::Gt, 1));
                (self.graph.binary(IntOp::Mul, down.length, across.length), Some(shape))
            }
            _ => return Err(Stop::Unsupported),
        };
        self.limit(length)?;
        let operands: Vec<Stream> = sides.iter().map(|it| it.0.clone()).collect();
        let positions = self.computed(
            Kind::Part,
            length,
            &operands.iter().collect::<Vec<_>>(),
            false,
            move |this, cursor| {
                let cell =
                    shape.map_or([cursor.position; 2], |[rows, _]| this.cell_at(cursor, rows));
                sides.iter().zip(cell).fold(offset, |before, ((side, stride), at)| {
                    let position = this.element(side, &Cursor::at(at, cursor.proof.clone()));
                    this.stepped(before, *stride, position)
                })
            },
        );
        Ok(Axis { positions: Stream { shape, prefers_cells: shape.is_some(), ..positions }, proof })
    }

    /// What one of several subscripts selects. It may be blank.
    fn side(&mut self, slot: Slot, extent: Value) -> Outcome<Axis> {
        match self.peek(slot) {
            Val::Unset if slot.is_temporary() || slot.register().is_none() => {
                let [zero, one] = [0, 1].map(|it| self.graph.int(it));
                Ok(self.spaced(zero, one, extent, Vec::new()))
            }
            _ if self.is_negated(slot) => self.all_but(slot, extent),
            _ => self.operand(slot, Shaping::Exact).and_then(|it| self.axis(it, extent)),
        }
    }

    /// The plain vector of the elements at some positions.
    pub(super) fn pick(&mut self, whole: &Stream, axis: &Axis) -> Stream {
        let length = axis.positions.length;
        if let (Source::Memory(run), &Source::Count { first, step }) =
            (&whole.source, &axis.positions.source)
        {
            let (start, step) = (
                self.stepped(run.start, run.step, first),
                self.graph.binary(IntOp::Mul, step, run.step),
            );
            let run = Run {
                start,
                step,
                proof: [&run.proof[..], &axis.proof, &axis.positions.proof].concat(),
                ..run.clone()
            };
            return Stream {
                length,
                shape: None,
                source: Source::Memory(run),
                seen: Seen::empty(),
                ..whole.clone()
            };
        }
        if let (&Source::Count { first: start, step: stride }, &Source::Count { first, step }) =
            (&whole.source, &axis.positions.source)
        {
            let (first, step) =
                (self.stepped(start, stride, first), self.graph.binary(IntOp::Mul, step, stride));
            // Only two elements bound a step. Without them it could grow until it wrapped.
            let (has_two, one) = (self.graph.compare(Compare::Gt, length, 1), self.graph.int(1));
            let step = self.graph.select(has_two, step, one);
            return self.new_stream(whole.kind, length, Source::Count { first, step });
        }
        // A choice among many registers would cost more than a vector.
        let whole = match &whole.source {
            Source::Listed(all) if all.len() > 4 && self.unrolled(length).is_none() => {
                self.fill_new(whole).1
            }
            _ => whole.clone(),
        };
        let (from, Axis { positions, proof }) = (whole.clone(), axis.clone());
        let picked = self.computed(
            whole.kind,
            length,
            &[&whole, &axis.positions],
            false,
            move |this, cursor| {
                let position = this.element(&positions, cursor);
                this.element(
                    &from,
                    &Cursor::at(position, [&cursor.proof[..], &proof, &positions.proof].concat()),
                )
            },
        );
        Stream { prefers_cells: axis.positions.prefers_cells, ..picked }
    }

    /// Guards that a result is too short for the runtime to make it without copying.
    pub(super) fn require_unsharable(&mut self, inst: &Inst, length: Value) {
        if inst.feedback.seen.get().intersects(Seen::LONG) || self.has_failed(SlowCase::FAILED) {
            self.slow_edges.get_or_insert_default();
        }
        self.require_that(length, Compare::Lt, Buffer::<f64>::FEWEST_SHARED as i64);
    }
}
