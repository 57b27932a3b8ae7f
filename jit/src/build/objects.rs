//! R's values beyond plain vectors and lists: elements of arrays and of named vectors, and the
//! variables of environments.

use super::boxing::PAYLOAD;
use super::elements::{ADDRESS, BUFFER, LENGTH};
use super::value::{Boxed, Holder, Val};
use super::vectors::{Cursor, Shaping, provided};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Access, Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Compare, Indexing};
use poliz_runtime::code::{Inst, Place, Slot, SlowCase};
use poliz_runtime::{Object, Seen, Tag};

impl Builder<'_> {
    /// An element that gets no name.
    pub(super) fn object_element(
        &mut self,
        val: Val,
        indexing: Indexing,
        subscripts: &[Slot],
    ) -> Outcome<Val> {
        provided(indexing == Indexing::Element || subscripts.len() > 2)?;
        let object = self.object(val, Tag::Object)?;
        let (data, cursor) = self.place_in(&object, subscripts)?;
        let data = self.any_stream(Val::Boxed(data), Shaping::Ignored)?;
        let element = self.element(&data, &cursor);
        Ok(self.scalar(data.kind, element))
    }

    pub(super) fn set_object_element(
        &mut self,
        inst: &Inst,
        target: Val,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome {
        let object = self.object(target, Tag::Object)?;
        let (data, Cursor { position, .. }) = self.place_in(&object, subscripts)?;
        let (kind, data) = self.writable(Val::Boxed(data))?;
        let element = self.as_element(kind, value)?;
        self.require_unshared(&object)?;
        self.require_unshared(&data)?;
        let first = self.field(&data, Area::Header, BUFFER + ADDRESS);
        let address = self.element_address(first, position, kind.width().bytes());
        self.consume(inst);
        self.effect();
        self.write_element(&data, kind, address, element);
        Ok(())
    }

    /// The vector that an object wraps.
    fn data_of(&mut self, object: &Boxed) -> Outcome<Boxed> {
        let words = [0, PAYLOAD].map(|at| self.field(object, Area::Header, Object::DATA + at));
        self.guess_part(object, words)
    }

    /// A value within another, as a vector or a list. Feedback does not reach it, so each kind is
    /// tried in turn.
    pub(super) fn guess_part(&mut self, of: &Boxed, [tag, payload]: [Value; 2]) -> Outcome<Boxed> {
        let guesses = [
            (Tag::Numbers, SlowCase::NOT_DOUBLES),
            (Tag::Integers, SlowCase::NOT_INTEGERS),
            (Tag::List, SlowCase::NOT_LIST),
            (Tag::Logicals, SlowCase::NOT_LOGICALS),
            (Tag::Texts, SlowCase::NOT_TEXTS),
        ];
        let is_open = |&(guess, case): &(Tag, SlowCase)| {
            !self.has_failed(case) && (guess != Tag::List || of.seen.has(Tag::List))
        };
        let (guess, case) = guesses.into_iter().find(is_open).ok_or(Stop::Unsupported)?;
        let proof = self.graph.compare(Compare::Eq, tag, guess as i64);
        self.exit_unless(proof, case);
        let tag = self.graph.int(guess as i64);
        Ok(Boxed { proof, ..self.words(tag, payload, Holder::within(of), Seen::tag(guess)) })
    }

    /// The elements and the extents of an array of this rank, which has no other attribute.
    pub(super) fn array_of(&mut self, object: &Boxed, rank: usize) -> Outcome<(Boxed, Vec<Value>)> {
        provided(rank > 2)?;
        let others = self.field(object, Area::Header, Object::OTHERS);
        let has_others = self.require_that(others, Compare::Ne, 0);
        let dim = self.graph.word(Area::Header, others, Object::EXTENTS, &[has_others]);
        let has_dim = self.require_that(dim, Compare::Ne, 0);
        let [first, count] = [(Area::Header, ADDRESS), (Area::Length, LENGTH)]
            .map(|(area, at)| self.graph.word(area, dim, BUFFER + at, &[has_dim]));
        let (has_rank, none) =
            (self.require_that(count, Compare::Eq, rank as i64), self.graph.int(0));
        let (mut extents, mut size) = (Vec::new(), self.graph.int(1));
        for at in 0..rank {
            let access = Access {
                area: Area::Header,
                width: Width::Double,
                offset: (at * size_of::<f64>()) as i32,
            };
            let extent = self.graph.load(access, first, none, &[has_rank]);
            extents.push(self.graph.emit(Op::Truncate, &[extent]));
            self.require_that(extents[at], Compare::Gt, 0);
            size = self.graph.binary(IntOp::Mul, size, extents[at]);
        }
        let data = self.data_of(object)?;
        let length = self.field(&data, Area::Length, BUFFER + LENGTH);
        self.require(Op::Compare(Compare::Eq), &[size, length]);
        Ok((data, extents))
    }

    /// The elements of an object and a position among them, with the guards that it exists: by a
    /// number or a name in a vector that has only names, or by several numbers in an array.
    fn place_in(&mut self, object: &Boxed, subscripts: &[Slot]) -> Outcome<(Boxed, Cursor)> {
        if let &[only] = subscripts {
            let others = self.field(object, Area::Header, Object::OTHERS);
            self.require_that(others, Compare::Eq, 0);
            let (position, data) =
                (self.position_or_name(object, Object::NAMES, only)?, self.data_of(object)?);
            let length = self.field(&data, Area::Length, BUFFER + LENGTH);
            return Ok((
                data,
                Cursor::at(position, vec![self.require(Op::Below, &[position, length])]),
            ));
        }
        let (data, extents) = self.array_of(object, subscripts.len())?;
        self.cell_position(&extents, subscripts).map(|cursor| (data, cursor))
    }

    /// `e$name` or `e[[name]]`
    pub(super) fn variable_in(
        &mut self,
        inst: &Inst,
        val: Val,
        subscripts: &[Slot],
    ) -> Outcome<Val> {
        let (environment, name) = self.environment_and_name(val, subscripts)?;
        let args = [self.in_vm(0, "vm"), environment.payload, name.payload];
        let value = self.routine(routines::variable(), &args, Repr::Ref(None));
        self.keep_alive(environment.holder);
        self.keep_alive(name.holder);
        let value = self.owned(value, inst.feedback.seen.get());
        self.require_that(value.tag, Compare::Ne, Tag::Unset as i64);
        Ok(self.speculate(Val::Boxed(value)))
    }

    pub(super) fn set_variable_in(
        &mut self,
        inst: &Inst,
        target: Val,
        subscripts: &[Slot],
        value: Slot,
    ) -> Outcome {
        let (environment, name) = self.environment_and_name(target, subscripts)?;
        self.build_lazy();
        let val = self.read(value)?;
        let new = self.boxed(val);
        let args = [self.in_vm(0, "vm"), environment.payload, name.payload, new.tag, new.payload];
        let is_done = self.routine(routines::set_variable(), &args, Repr::Int);
        [environment.holder, name.holder, new.holder]
            .into_iter()
            .for_each(|it| self.keep_alive(it));
        self.require_that(is_done, Compare::Ne, 0);
        self.consume(inst);
        self.effect();
        Ok(())
    }

    /// `e$name <- value` in a function that has no `e` of its own, and gets one by that.
    pub(super) fn set_inherited_variable(
        &mut self,
        inst: &Inst,
        local: Slot,
        outer: &[Place],
    ) -> Outcome {
        let (seen, (&value, subscripts)) =
            (inst.feedback.seen.get(), inst.operands().split_last().ok_or(Stop::Unsupported)?);
        provided(seen.only() == Some(Tag::Environment))?;
        let environment = self.lookup(outer, seen)?.1;
        let environment = self.copy(environment);
        self.set_variable_in(inst, environment.clone(), subscripts, value)?;
        self.assign(local, environment);
        Ok(())
    }

    fn environment_and_name(&mut self, val: Val, subscripts: &[Slot]) -> Outcome<(Boxed, Boxed)> {
        let &[name] = subscripts else { return Err(Stop::Unsupported) };
        // A copy keeps it alive even if it is assigned over the variable that has held it.
        let environment = self.object(val, Tag::Environment)?;
        let environment = self.copy(Val::Boxed(environment));
        Ok((self.boxed(environment), self.text(name)?))
    }
}
