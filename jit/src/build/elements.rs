//! Single elements of vectors, matrices, arrays, lists and tuples, read and written in place.

use super::boxing::PAYLOAD;
use super::value::{Boxed, Holder, Kind, Short, Val};
use super::vectors::{Cursor, Shaping};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Access, Compare, Domain, Indexing};
use poliz_runtime::code::{Inst, Place, Seen, Slot, SlowCase, Variable};
use poliz_runtime::{Buffer, Tag, Vector};
use std::rc::Rc;

/// Up to this many elements, one that is chosen at run time is chosen among registers.
const MOST_CHOICES: usize = 4;
pub const ADDRESS: usize = Buffer::<f64>::ADDRESS;
pub const LENGTH: usize = Buffer::<f64>::LENGTH;
pub const BUFFER: usize = Vector::<f64>::BUFFER;

/// An element that has been shown to exist.
pub struct Located {
    pub address: Value,
    pub proof: Vec<Value>,
}

impl Builder<'_> {
    pub(super) fn subscripted(&mut self, inst: &Inst, indexing: Indexing) -> Outcome<Val> {
        let (&object, subscripts) = inst.operands().split_first().ok_or(Stop::Unsupported)?;
        if indexing == Indexing::Tuple {
            let parts = self.parts(object)?.ok_or(Stop::Unsupported)?;
            let position = self.part_position(subscripts[0], parts.len())?;
            return Ok(Val::Int(self.choose(&parts, position)));
        }
        let val = self.peek(object);
        let seen = self.seen_of(&val);
        match indexing {
            Indexing::Array => self.array_element(inst, object, subscripts),
            Indexing::Element | Indexing::Field if seen.has(Tag::List) => {
                let list = self.object(val, Tag::List)?;
                let item = self.item(&list, subscripts)?;
                Ok(self.value_at(&list, &item, inst.feedback.seen.get()))
            }
            Indexing::Element | Indexing::Field if seen.has(Tag::Environment) => {
                self.variable_in(inst, val, subscripts)
            }

            Indexing::Vector if self.selects_many(inst, subscripts) => {
                self.selection(inst, object, subscripts)
            }
            Indexing::Vector | Indexing::Element if seen.only() == Some(Tag::Object) => {
                self.object_element(val, indexing, subscripts)
            }
            Indexing::Vector | Indexing::Element => self.vector_element(object, subscripts),
            _ => Err(Stop::Unsupported),
        }
    }

    /// A boxed value with this tag.
    pub(super) fn object(&mut self, val: Val, tag: Tag) -> Outcome<Boxed> {
        match self.expect(val, Seen::tag(tag))? {
            Val::Boxed(object) => Ok(object),
            _ => Err(Stop::Unsupported),
        }
    }

    /// The position from 0 that a subscript from 1 selects.
    pub(super) fn position(&mut self, slot: Slot) -> Outcome<Value> {
        let subscript = match self.read_as(
            slot,
            if self.has_integers() { super::boxing::MIXED } else { Seen::tag(Tag::Number) },
        )? {
            Val::Int(integer) => integer,
            Val::Number(number) | Val::Mixed { number, .. } => {
                self.graph.emit(Op::Truncate, &[number])
            }
            _ => return Err(Stop::Unsupported),
        };
        Ok(self.graph.with(IntOp::Sub, subscript, 1))
    }

    fn part_position(&mut self, subscript: Slot, count: usize) -> Outcome<Value> {
        let (position, count) = (self.integer(subscript)?, self.graph.size(count));
        self.require(Op::Below, &[position, count]);
        Ok(position)
    }

    /// The one of some values at a position that is among them.
    pub(super) fn choose(&mut self, values: &[Value], position: Value) -> Value {
        values.iter().zip(0..).skip(1).fold(values[0], |other, (&value, at)| {
            let is_it = self.graph.compare(Compare::Eq, position, at);
            self.graph.select(is_it, value, other)
        })
    }

    /// The position that one subscript or two select, with the guards that it exists.
    fn checked_position(
        &mut self,
        subscripts: &[Slot],
        length: Value,
        shape: impl FnOnce(&mut Self) -> Outcome<[Value; 2]>,
    ) -> Outcome<Cursor> {
        match subscripts {
            [_] => self.cell_position(&[length], subscripts),
            [_, _] => shape(self).and_then(|sides| self.cell_position(&sides, subscripts)),
            _ => Err(Stop::Unsupported),
        }
    }

    /// As `checked_position`, of a subscript for each of some extents.
    pub(super) fn cell_position(
        &mut self,
        extents: &[Value],
        subscripts: &[Slot],
    ) -> Outcome<Cursor> {
        let (mut position, mut proof) = (self.graph.int(0), Vec::new());
        for (&slot, &extent) in subscripts.iter().zip(extents).rev() {
            let along = self.position(slot)?;
            proof.push(self.require(Op::Below, &[along, extent]));
            position = self.stepped(along, extent, position);
        }
        Ok(Cursor::at(position, proof))
    }

    /// The rows and columns of a vector, with a guard that it is a matrix.
    pub(super) fn dimensions(&mut self, vector: &Boxed) -> [Value; 2] {
        let rows = self.field(vector, Area::Header, Vector::<f64>::SHAPE);
        let matrix = Boxed { proof: self.require_that(rows, Compare::Ge, 0), ..vector.clone() };
        [0, 8].map(|at| self.field(&matrix, Area::Length, Vector::<f64>::SHAPE + at))
    }

    fn locate(&mut self, vector: &Boxed, subscripts: &[Slot], size: i64) -> Outcome<Located> {
        let length = self.field(vector, Area::Length, BUFFER + LENGTH);
        let Cursor { position, proof, .. } =
            self.checked_position(subscripts, length, |this| Ok(this.dimensions(vector)))?;
        let first = self.field(vector, Area::Header, BUFFER + ADDRESS);
        Ok(Located { address: self.element_address(first, position, size), proof })
    }

    /// Whether it takes a choice among too many registers to subscript a vector.
    fn is_unwieldy(&mut self, val: &Val, subscripts: &[Slot]) -> bool {
        let varies = |this: &mut Self, slot| match this.peek(slot) {
            Val::Int(it) | Val::Number(it) => this.graph.known(it).is_none(),
            _ => true,
        };
        matches!(val, Val::Short(it) if it.elements.len() > MOST_CHOICES)
            && subscripts.iter().any(|&it| varies(self, it))
    }

    fn vector_element(&mut self, object: Slot, subscripts: &[Slot]) -> Outcome<Val> {
        let val = self.peek(object);
        if self.is_unwieldy(&val, subscripts) {
            self.build_in_place(object);
        }
        let val = self.scalar_or_vector(object)?;
        let vector = self.any_stream(
            val,
            if subscripts.len() == 2 { Shaping::Matrix } else { Shaping::Ignored },
        )?;
        let cursor = self.checked_position(subscripts, vector.length, |_| {
            vector.shape.ok_or(Stop::Unsupported)
        })?;
        let element = self.element(&vector, &cursor);
        Ok(self.scalar(vector.kind, element))
    }

    /// An element of a vector as a value by itself.
    pub(super) fn scalar(&mut self, kind: Kind, element: Value) -> Val {
        match kind {
            Kind::Number => Val::Number(element),
            Kind::Logical => Val::Bool(element),
            Kind::Text => {
                let text = self.owned(element, Seen::tag(Tag::Text));
                self.copy(Val::Boxed(text))
            }
            Kind::Part => Val::Int(element),
            Kind::Integer => {
                self.require(Op::Ordered, &[element, element]);
                let integer = self.graph.emit(Op::Truncate, &[element]);
                self.require(Op::Fits(32), &[integer]);
                Val::Int(integer)
            }
        }
    }

    /// A copy of an element that may be any value.
    pub(super) fn value_at(&mut self, of: &Boxed, element: &Located, seen: Seen) -> Val {
        let [tag, payload] = [0, PAYLOAD]
            .map(|at| self.element_at(of, Width::Word, element.address, at, &element.proof));
        let boxed = self.words(tag, payload, Holder::within(of), seen);
        let val = self.speculate(Val::Boxed(boxed));
        self.copy(val)
    }

    /// Ends an assignment to an element that may be any value.
    pub(super) fn set_value_at(
        &mut self,
        inst: &Inst,
        of: &Boxed,
        element: &Located,
        value: Slot,
    ) -> Outcome {
        let val = self.read(value)?;
        let is_set = self.is_set(&val);
        self.guard(is_set);
        // The copy comes first, so that an object which is stored in itself is seen to be shared.
        let val = self.pass(inst, value)?;
        let new = self.boxed(val);
        self.require_unshared(of)?;
        let old = [0, PAYLOAD]
            .map(|at| self.element_at(of, Width::Word, element.address, at, &element.proof));
        self.consume(inst);
        self.effect();
        self.store_item(of, element.address, &new);
        self.graph.append(Op::Decrement, &old, Repr::Nothing);
        Ok(())
    }

    /// Stores a value that is the caller's to give as an element.
    pub(super) fn store_item(&mut self, of: &Boxed, address: Value, new: &Boxed) {
        self.give(new);
        self.set_element_at(of, Width::Word, address, 0, new.tag);
        self.set_element_at(of, Width::Word, address, PAYLOAD, new.payload);
    }

    /// Guards that nothing else holds an object.
    pub(super) fn require_unshared(&mut self, object: &Boxed) -> Outcome {
        if object.holder == Holder::Static {
            self.call().inst().feedback.note_slow(SlowCase::SHARED);
            return Err(Stop::Unsupported);
        }
        // A slice may come to share its elements by being built.
        self.build_lazy_survivors();
        let count = self.field(object, Area::Count, 0);
        let is_unshared = self.graph.compare(Compare::Eq, count, 1);
        // Only a variable can be given an object of its own before the loop.
        let tries = if let Holder::Memory { .. } = object.holder { 1 } else { 2 };
        let next = [SlowCase::SHARED, SlowCase::ALIASED]
            .into_iter()
            .take(tries)
            .find(|&it| !self.has_failed(it));
        match next.filter(|_| self.is_in_loop() && self.slow_edges.is_none()) {
            Some(case) => self.exit_unless(is_unshared, case),
            None => {
                if self.has_failed(SlowCase::SHARED) {
                    self.slow_edges.get_or_insert_default();
                }
                self.guard(is_unshared);
            }
        }
        Ok(())
    }

    pub(super) fn assign_index(
        &mut self,
        inst: &Inst,
        indexing: Indexing,
        variable: &Variable,
        access: Access,
    ) -> Outcome {
        let (&value, subscripts) = inst.operands().split_last().ok_or(Stop::Unsupported)?;
        // An older checkpoint may hold a reference that the program has let go of.
        self.renew_checkpoint();
        let place = match (access, &variable.places[..]) {
            (Access::Nearest, places @ [_, _, ..]) => {
                self.lookup(places, inst.feedback.seen.get())?.0
            }
            (_, places) => places[0],
        };
        let is_many = indexing == Indexing::Vector
            && (self.has_vector(inst.operands()) || self.selects_many(inst, subscripts));
        if let Place::Slot(slot) = place
            && self.has_failed(SlowCase::SHARED)
            && (self.has_failed(SlowCase::ALIASED) || !self.call().is_in_loop())
            && self.frozen.is_none()
        {
            self.unshare(slot);
        }
        let mut target = self.at_place(place, inst.feedback.seen.get());
        if let (Val::Unset, Place::Slot(local), Indexing::Element | Indexing::Field) =
            (&target, place, indexing)
        {
            return self.set_inherited_variable(inst, local, &variable.places[1..]);
        }
        if let Place::Slot(slot) = place {
            if matches!(target, Val::Range { .. } | Val::Lazy(_))
                || self.is_unwieldy(&target, subscripts)
                || (is_many && matches!(target, Val::Short(_)))
            {
                self.build_in_place(slot);
                target = self.peek(slot);
            }
            if indexing == Indexing::Tuple {
                target = Val::tuple(self.parts(slot)?.ok_or(Stop::Unsupported)?);
            }
            if let Val::Short(short) = &target {
                let changed = self.with_element(short, indexing, subscripts, value)?;
                self.consume(inst);
                self.assign(slot, changed);
                return Ok(());
            }
        }
        let (target, indexing, subscripts) = match indexing {
            // A list that is stored within itself has to be copied first.
            Indexing::Path if matches!(place, Place::Slot(slot) if slot == value) => {
                return Err(Stop::Unsupported);
            }
            Indexing::Path => self.follow_path(target, subscripts)?,
            _ => (target, indexing, subscripts),
        };
        let is_many = is_many
            || (indexing == Indexing::Vector
                && (self.has_vector(&[value]) || self.selects_many(inst, subscripts)));
        let seen = self.seen_of(&target);
        match indexing {
            Indexing::Array => self.set_array_element(inst, target, subscripts, value),
            // Only the runtime tells the collector of a container that goes into a cell.
            Indexing::Element | Indexing::Field if seen.has(Tag::List) => {
                let (list, new) = (self.object(target, Tag::List)?, self.read(value)?);
                if let Val::Boxed(new) = &new {
                    self.require_that(new.tag, Compare::Ne, Tag::Nil as i64);
                }
                let item = self.item(&list, subscripts)?;
                self.set_value_at(inst, &list, &item, value)?;
                self.track(place);
                Ok(())
            }
            Indexing::Element | Indexing::Field if seen.has(Tag::Environment) => {
                self.set_variable_in(inst, target, subscripts, value)
            }

            Indexing::Vector if is_many => self.assign_selection(inst, target, subscripts, value),
            Indexing::Vector | Indexing::Element if seen.only() == Some(Tag::Object) => {
                self.set_object_element(inst, target, subscripts, value)
            }
            Indexing::Vector | Indexing::Element => {
                self.set_vector_element(inst, target, subscripts, value)
            }
            _ => Err(Stop::Unsupported),
        }
    }

    /// A scalar operand as an element of a vector that keeps its mode.
    pub(super) fn as_element(&mut self, kind: Kind, value: Slot) -> Outcome<Value> {
        let val = self.peek(value);
        match kind {
            Kind::Part => self.integer(value),
            Kind::Text => self.text(value).map(|it| self.text_element(it)),
            Kind::Logical if self.has_integers() && !self.seen_of(&val).has(Tag::Logical) => {
                Err(Stop::Unsupported)
            }
            Kind::Logical if self.has_integers() => {
                match self.read_as(value, Seen::tag(Tag::Logical))? {
                    Val::Bool(truth) => Ok(truth),
                    _ => Err(Stop::Unsupported),
                }
            }
            Kind::Logical => self.condition(value, Domain::Vector),
            Kind::Number => self.number(value, Domain::Vector).map(|it| self.double(&it)),
            Kind::Integer => self.integer(value).map(|it| self.graph.emit(Op::Whole, &[it])),
        }
    }

    fn with_element(
        &mut self,
        short: &Short,
        indexing: Indexing,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome<Val> {
        let position = match (indexing, short.kind) {
            (Indexing::Tuple, Kind::Part) => {
                self.part_position(subscripts[0], short.elements.len())?
            }
            (
                Indexing::Vector | Indexing::Element,
                Kind::Number | Kind::Integer | Kind::Logical,
            ) => {
                let length = self.graph.size(short.elements.len());
                let shape =
                    short.shape.map(|it| [it.rows, it.columns].map(|it| self.graph.size(it)));
                self.checked_position(subscripts, length, |_| shape.ok_or(Stop::Unsupported))?
                    .position
            }
            _ => return Err(Stop::Unsupported),
        };
        let new = self.as_element(short.kind, value)?;
        let element = |(&old, at)| {
            let is_it = self.graph.compare(Compare::Eq, position, at);
            self.graph.select(is_it, new, old)
        };
        Ok(Val::Short(Rc::new(Short {
            elements: short.elements.iter().zip(0..).map(element).collect(),
            ..*short
        })))
    }

    fn set_vector_element(
        &mut self,
        inst: &Inst,
        target: Val,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome {
        let (kind, vector) = self.writable(target)?;
        let element = self.as_element(kind, value)?;
        self.require_unshared(&vector)?;
        if let (&[subscript], true) = (
            subscripts,
            kind.repr() == Repr::Double && self.has_failed(SlowCase::FAILED | SlowCase::RESIZED),
        ) {
            let (position, length) =
                (self.position(subscript)?, self.field(&vector, Area::Length, BUFFER + LENGTH));
            let is_next = self.graph.emit(Op::Compare(Compare::Eq), &[position, length]);
            self.detour(is_next, |this| {
                this.push(&vector, element);
                this.consume(inst);
                this.goto(this.pc() + 1)
            });
        }
        let Located { address, .. } = self.locate(&vector, subscripts, kind.width().bytes())?;
        self.consume(inst);
        self.effect();
        self.write_element(&vector, kind, address, element);
        Ok(())
    }

    /// Adds a number to a vector, if that is plain and not shared.
    pub(super) fn push(&mut self, vector: &Boxed, number: Value) {
        self.build_lazy();
        let bits = self.graph.emit(Op::Bits, &[number]);
        let has_grown = self.routine(routines::push_number(), &[vector.payload, bits], Repr::Int);
        self.keep_alive(vector.holder);
        self.require_that(has_grown, Compare::Ne, 0);
        self.effect();
    }

    pub(super) fn write_element(
        &mut self,
        vector: &Boxed,
        kind: Kind,
        address: Value,
        element: Value,
    ) {
        let element = match kind {
            Kind::Logical => self.graph.emit(Op::Widen, &[element]),
            Kind::Text => return self.write_text(vector, address, element),
            _ => element,
        };
        self.set_element_at(vector, kind.width(), address, 0, element);
    }
}
