//! R's values beyond plain vectors and lists: elements of arrays and of named vectors, and the
//! variables of environments.

use super::boxing::PAYLOAD;
use super::elements::{ADDRESS, BUFFER, LENGTH};
use super::value::{Boxed, Holder, Kind, Val};
use super::vectors::{Cursor, Shaping, provided};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{Access, Area, IntOp, Op, Repr, Value, Width};
use poliz_ir::{Compare, Indexing};
use poliz_runtime::code::{Inst, Slot, SlowCase};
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
        let (position, data) = (self.position_in(&object, subscripts)?, self.data_of(&object)?);
        let data = self.any_stream(Val::Boxed(data), Shaping::Ignored)?;
        let proof = self.require(Op::Below, &[position, data.length]);
        let element = self.element(&data, &Cursor::at(position, vec![proof]));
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
        let (position, data) = (self.position_in(&object, subscripts)?, self.data_of(&object)?);
        let (kind, data) = self.writable(Val::Boxed(data))?;
        let element = self.as_element(kind, value)?;
        self.require_unshared(&object)?;
        self.require_unshared(&data)?;
        let length = self.field(&data, Area::Length, BUFFER + LENGTH);
        self.require(Op::Below, &[position, length]);
        let first = self.field(&data, Area::Header, BUFFER + ADDRESS);
        let address = self.element_address(first, position, kind.width().bytes());
        self.consume(inst);
        self.effect();
        self.write_element(&data, kind, address, element);
        Ok(())
    }

    /// The vector that an object wraps. Feedback does not reach it, so each kind is tried in turn.
    fn data_of(&mut self, object: &Boxed) -> Outcome<Boxed> {
        let guesses = [
            (Kind::Number, SlowCase::NOT_DOUBLES),
            (Kind::Integer, SlowCase::NOT_INTEGERS),
            (Kind::Logical, SlowCase::NOT_LOGICALS),
            (Kind::Text, SlowCase::NOT_TEXTS),
        ];
        let (kind, case) =
            guesses.into_iter().find(|it| !self.has_failed(it.1)).ok_or(Stop::Unsupported)?;
        let [tag, payload] =
            [0, PAYLOAD].map(|at| self.field(object, Area::Header, Object::DATA + at));
        let is_right = self.graph.compare(Compare::Eq, tag, kind.tags().0 as i64);
        self.exit_unless(is_right, case);
        Ok(self.words(tag, payload, Holder::within(object), Seen::tag(kind.tags().0)))
    }

    /// The position that a number or a name selects in a vector that has only names, or that
    /// several numbers do in an array that has only extents.
    fn position_in(&mut self, object: &Boxed, subscripts: &[Slot]) -> Outcome<Value> {
        provided(!matches!(subscripts.len(), 0 | 2) && !self.has_vector(subscripts))?;
        let others = self.field(object, Area::Header, Object::OTHERS);
        if let &[only] = subscripts {
            self.require_that(others, Compare::Eq, 0);
            return self.position_or_name(object, Object::NAMES, only);
        }
        let has_others = self.require_that(others, Compare::Ne, 0);
        let extents = self.graph.word(Area::Header, others, Object::EXTENTS, &[has_others]);
        let has_extents = self.require_that(extents, Compare::Ne, 0);
        let [first, rank] = [(Area::Header, ADDRESS), (Area::Length, LENGTH)]
            .map(|(area, at)| self.graph.word(area, extents, BUFFER + at, &[has_extents]));
        let (has_rank, none) =
            (self.require_that(rank, Compare::Eq, subscripts.len() as i64), self.graph.int(0));
        let mut position = none;
        for (at, &subscript) in subscripts.iter().enumerate().rev() {
            let access = Access {
                area: Area::Header,
                width: Width::Double,
                offset: (at * size_of::<f64>()) as i32,
            };
            let extent = self.graph.load(access, first, none, &[has_rank]);
            let (extent, along) =
                (self.graph.emit(Op::Truncate, &[extent]), self.position(subscript)?);
            self.require(Op::Below, &[along, extent]);
            let before = self.graph.binary(IntOp::Mul, position, extent);
            position = self.graph.binary(IntOp::Add, before, along);
        }
        self.keep_alive(object.holder);
        Ok(position)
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

    fn environment_and_name(&mut self, val: Val, subscripts: &[Slot]) -> Outcome<(Boxed, Boxed)> {
        let &[name] = subscripts else { return Err(Stop::Unsupported) };
        // A copy keeps it alive even if it is assigned over the variable that has held it.
        let environment = self.object(val, Tag::Environment)?;
        let environment = self.copy(Val::Boxed(environment));
        Ok((self.boxed(environment), self.text(name)?))
    }
}
