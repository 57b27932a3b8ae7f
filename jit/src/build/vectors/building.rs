//! Puts a virtual vector on the heap.

use super::stream::{Run, Source};
use super::{Shaping, Stream};
use crate::build::elements::{ADDRESS, BUFFER};
use crate::build::value::{Boxed, Kind, Val};
use crate::build::{Builder, routines};
use crate::mir::{Area, IntOp, Op, Repr, Value};
use poliz_ir::Compare;
use poliz_runtime::code::{Seen, Slot, SlowCase};
use poliz_runtime::native::routines::Building;
use poliz_runtime::{Tag, Vector};

impl Builder<'_> {
    /// A value as a variable may hold it. A run of memory costs nothing to read again, so it can wait.
    pub(in crate::build) fn settle(&mut self, val: Val) -> Val {
        match &val {
            Val::Short(_) | Val::Range { .. } | Val::Lazy(_)
                if !self.is_enabled("dissolve") && self.is_vector(&val) =>
            {
                Val::Boxed(self.boxed(val))
            }
            // Each copy of a virtual closure that escapes would become an object of its own.
            Val::Closure(..) if self.request.vm.compares_functions => Val::Boxed(self.boxed(val)),
            Val::Lazy(stream) if !matches!(stream.source, Source::Memory(_)) => {
                Val::Boxed(self.boxed(val))
            }
            _ => val,
        }
    }

    /// A short vector of constants as one that is built just once, for something that only reads it.
    pub(in crate::build) fn lasting(&mut self, val: Val) -> Val {
        let val = match val {
            Val::Range { first, step, length, .. }
                if [first, step].iter().all(|&it| self.graph.known(it).is_some())
                    && self.unrolled(length).is_some() =>
            {
                self.take_apart(val.clone()).unwrap_or(val)
            }
            val => val,
        };
        let Val::Short(short) = &val else { return val };
        let numbers: Option<Vec<f64>> =
            short.elements.iter().map(|&it| self.graph.known_double(it)).collect();
        let value = match (numbers.map(|it| Vector::new(it, short.shape)), short.kind) {
            (Some(vector), Kind::Number) => poliz_runtime::Value::Numbers(vector),
            (Some(vector), Kind::Integer) => poliz_runtime::Value::Integers(vector),
            _ => return val,
        };
        self.lasting_constant(value)
    }

    /// A value that lives as long as the code.
    pub(super) fn lasting_constant(&mut self, value: poliz_runtime::Value) -> Val {
        let constant = self.constant(&value);
        self.tables.constants.push(value);
        constant
    }

    /// Builds every lazy vector, since memory is about to change or control to join.
    pub(in crate::build) fn build_lazy(&mut self) {
        self.build_lazy_except(&[]);
    }

    /// Builds the lazy vectors that are needed after the current instruction.
    pub(in crate::build) fn build_lazy_survivors(&mut self) {
        let (call, next) = (self.call(), self.pc() + 1);
        let dying = call.inst().operands().iter().filter_map(|slot| {
            let register = slot.register()?;
            let is_needed =
                !slot.is_temporary() && call.region.is_live(next, call.region.index(register));
            (!is_needed).then(|| self.index(register))
        });
        let dying: Vec<usize> = dying.collect();
        self.build_lazy_except(&dying);
    }

    fn build_lazy_except(&mut self, spared: &[usize]) {
        for at in (0..self.env.vals.len()).filter(|at| !spared.contains(at)) {
            if let val @ Val::Lazy(_) = &self.env.vals[at] {
                self.env.vals[at] = Val::Boxed(self.build_vector(val.clone()));
            }
        }
    }

    /// Builds the virtual vector that a variable holds.
    pub(in crate::build) fn build_in_place(&mut self, slot: Slot) {
        if let Some(register) = slot.register() {
            let index = self.index(register);
            self.env.vals[index] = Val::Boxed(self.boxed(self.env.vals[index].clone()));
            self.renew_checkpoint();
        } else if let poliz_runtime::code::Operand::Global(global) =
            self.call().prototype.clone().operand(slot)
        {
            let (id, val) = (self.global_id(global), self.peek(slot));
            self.history.assigned.push((id, self.shape_of(&val).boxed()));
            global.seen.update(|seen| seen | self.seen_of(&val));
            self.evict(|it| it == id);
            self.checkpoint();
        }
    }

    pub(in crate::build) fn build_vector(&mut self, val: Val) -> Boxed {
        if let Val::Range { kind, first, step, length } = val {
            return self.build_range(kind, [first, step, length], false);
        }
        let seen = self.seen_of(&val);
        let Ok(stream) = self.whole_stream(val, Shaping::Exact) else {
            unreachable!("a virtual vector is a stream")
        };
        let outer = self.origin.replace(stream.origin.clone());
        let vector = match &stream.source {
            Source::Memory(run) if self.may_share(&stream, run) => {
                let seen = self.unless_single(stream.length, stream.seen, stream.kind);
                let part = self.routine(
                    routines::slice(),
                    &[run.of.tag, run.of.payload, run.start, stream.length],
                    Repr::Ref(None),
                );
                self.keep_alive(run.of.holder);
                self.made(part, seen, stream.kind)
            }
            source => {
                // The interpreter leaves a long row in its matrix.
                if matches!(source, Source::Memory(_))
                    && stream.shape.is_none()
                    && self.env.checkpoint.is_some()
                    && !self.has_failed(SlowCase::LENGTHY)
                {
                    let is_brief = self.graph.compare(
                        Compare::Lt,
                        stream.length,
                        poliz_runtime::summation::BLOCK as i64,
                    );
                    self.exit_unless(is_brief, SlowCase::LENGTHY);
                }
                let (vector, _) = self.fill_new(&stream);
                self.as_value(vector, &stream)
            }
        };
        self.origin = outer;
        Boxed {
            seen: vector.seen
                | if self.unrolled(stream.length).is_some() {
                    seen & Seen::LENGTHS & Seen::FEW
                } else {
                    Seen::empty()
                },
            ..vector
        }
    }

    /// Whether it is a plain part of a vector, which the runtime may give without a copy.
    fn may_share(&self, stream: &Stream, run: &Run) -> bool {
        self.graph.known(run.step) == Some(1)
            && stream.shape.is_none()
            && self.graph.known_tag(run.of.tag) != Some(Tag::View)
    }

    /// What to expect of a vector that is a scalar if it has one element. If it never has been, a
    /// guard sees to that here, and not each of its uses.
    fn unless_single(&mut self, length: Value, seen: Seen, kind: Kind) -> Seen {
        let is_several = self.graph.compare(Compare::Ne, length, 1);
        if self.graph.known(is_several) == Some(1) || self.env.checkpoint.is_none() {
            return seen;
        }
        if seen.has(kind.tags().1) || self.has_failed(SlowCase::SINGLE) {
            return seen | Seen::tag(kind.tags().1);
        }
        self.exit_unless(is_several, SlowCase::SINGLE);
        seen
    }

    /// What a routine has given for a vector or a scalar, if it has had room.
    fn made(&mut self, reference: Value, seen: Seen, kind: Kind) -> Boxed {
        let vector = self.owned(reference, seen_as(seen, kind));
        if self.env.checkpoint.is_some() {
            let has_room = self.is_set(&Val::Boxed(vector.clone()));
            self.leave_unless(has_room);
            self.keep_alive(vector.holder);
        }
        vector
    }

    pub(in crate::build) fn build_range(
        &mut self,
        kind: Kind,
        [first, step, length]: [Value; 3],
        defers: bool,
    ) -> Boxed {
        let building = match self.env.checkpoint {
            _ if defers => Building::Deferred,
            Some(_) => Building::IfRoom,
            None => Building::Anyway,
        };

        let args = [
            self.graph.int(kind.tags().0 as i64),
            first,
            step,
            length,
            self.graph.int(building as i64),
        ];
        let range = self.routine(routines::new_range(), &args, Repr::Ref(None));
        self.made(range, Seen::PLAIN, kind)
    }

    /// A new vector like a stream, to be filled, and its elements.
    pub(super) fn allocate_like(&mut self, stream: &Stream) -> Run {
        self.allocate_vector(stream, stream.kind.repr() != Repr::Double)
    }

    fn allocate_vector(&mut self, stream: &Stream, is_cleared: bool) -> Run {
        let (tag, [none, zero, one]) =
            (stream.kind.tags().0, [-1, 0, 1].map(|it| self.graph.int(it)));
        let [rows, columns] = stream.shape.unwrap_or([none; 2]);
        let args = [self.graph.int(tag as i64), stream.length, rows, columns];
        let (routine, args) = if is_cleared {
            (routines::new_vector(), &args[..])
        } else {
            (routines::new_numbers(), &args[1..])
        };
        let vector = if self.unrolled(stream.length).is_some() {
            let reference = self.routine(routine, args, Repr::Ref(Some(tag)));
            self.owned(reference, Seen::empty())
        } else {
            self.allocate(routine, args, tag)
        };
        let shaped = match stream.shape.map(|sides| sides.map(|it| self.unrolled(it))) {
            Some([Some(rows), Some(columns)]) => {
                Seen::extent(rows * columns, Some(poliz_runtime::Shape { rows, columns }))
            }
            Some(_) => Seen::MATRIX,
            None => Seen::PLAIN,
        };
        let of = Boxed { seen: Seen::tag(tag) | shaped, ..vector };
        Run {
            base: self.field(&of, Area::Header, BUFFER + ADDRESS),
            of,
            start: zero,
            step: one,
            proof: Vec::new(),
        }
    }

    pub(super) fn write(&mut self, run: &Run, kind: Kind, position: Value, element: Value) {
        let address = self.address_in(run, kind, position);
        self.write_element(&run.of, kind, address, element);
    }

    /// A copy on the heap, even of one element, and the stream of that.
    pub(super) fn fill_new(&mut self, stream: &Stream) -> (Boxed, Stream) {
        let is_zero =
            matches!(stream.source, Source::Constant(it) if self.graph.known(it) == Some(0));
        let run =
            if is_zero { self.allocate_vector(stream, true) } else { self.allocate_like(stream) };
        if !is_zero {
            self.fold(stream, [], |this, [], element, cursor| {
                this.write(&run, stream.kind, cursor.position, element);
                []
            });
        }
        (
            run.of.clone(),
            Stream {
                source: Source::Memory(run),
                has_guards: false,
                may_warn: false,
                prefers_cells: false,
                ..stream.clone()
            },
        )
    }

    /// A new vector like a stream as a value, which for one element is a scalar.
    pub(super) fn as_value(&mut self, vector: Boxed, stream: &Stream) -> Boxed {
        let is_several = self.graph.compare(Compare::Ne, stream.length, 1);
        if stream.shape.is_none() && self.graph.known(is_several) != Some(1) {
            if stream.seen.has(stream.kind.tags().1) || self.has_failed(SlowCase::SINGLE) {
                return self.shortened(
                    vector,
                    stream.length,
                    stream.seen | Seen::tag(stream.kind.tags().1),
                    stream.kind,
                );
            }
            self.exit_unless(is_several, SlowCase::SINGLE);
        }
        let lengths =
            self.unrolled(stream.length).map_or(stream.seen - Seen::TAGS, |_| Seen::empty());
        Boxed { seen: vector.seen | lengths, ..vector }
    }

    fn shortened(&mut self, vector: Boxed, length: Value, seen: Seen, kind: Kind) -> Boxed {
        let reference = self.reference(Val::Boxed(vector));
        let value = self.routine(routines::shorten(), &[reference, length], Repr::Ref(None));
        self.owned(value, seen_as(seen, kind))
    }

    /// The elements for which a mask holds. Each is written, and kept only then, since a branch on
    /// the mask would often be mispredicted.
    pub(super) fn filter(&mut self, stream: &Stream, mask: &Stream, seen: Seen) -> Val {
        let (run, zero) =
            (self.allocate_like(&Stream { shape: None, ..stream.clone() }), self.graph.int(0));
        let [kept] = self.fold(mask, [zero], |this, [kept], holds, cursor| {
            let element = this.element(stream, &super::Cursor { cell: None, ..cursor.clone() });
            this.write(&run, stream.kind, kept, element);
            let more = this.graph.emit(Op::Widen, &[holds]);
            [this.graph.binary(IntOp::Add, kept, more)]
        });
        let seen = self.unless_single(kept, seen, stream.kind);
        Val::Boxed(self.shortened(run.of, kept, seen, stream.kind))
    }
}

/// Feedback from the interpreter, for a plain vector of a kind that has been built.
fn seen_as(seen: Seen, kind: Kind) -> Seen {
    (seen & (Seen::LENGTHS | Seen::tag(kind.tags().1))) | Seen::tag(kind.tags().0) | Seen::PLAIN
}
