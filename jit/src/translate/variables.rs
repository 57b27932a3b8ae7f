//! Operands, variables, cells and captures.

use super::narrowing::STORED;
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::memory::{Address, Area};
use crate::types::{COUNTED, Hold, Object, Type};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_ir::Access;
use poliz_runtime::code::{
    Action, Capture, Inst, Operand, Operation, Place, Prototype, Seen, Slot, SlowCase, Variable,
};
use poliz_runtime::native::routines;
use poliz_runtime::{Cell, Closure, Tag, Value};
use std::rc::Rc;

/// What a closure can hold.
const CAPTURED: Seen = STORED.union(Seen::tag(Tag::Cell));

impl Translator<'_> {
    /// An operand's value, borrowed.
    pub(super) fn read(&mut self, slot: Slot) -> Outcome<Val> {
        let val = self.peek(slot)?;
        if slot.is_temporary() || !val.ty.tags().has(Tag::Unset) {
            return Ok(val);
        }
        let val = self.require_set(val)?;
        self.refine(slot, &val);
        Ok(val)
    }

    /// As `read`, but it may be unset.
    fn peek(&mut self, slot: Slot) -> Outcome<Val> {
        let val = match self.prototype().operand(slot) {
            Operand::Local(register) | Operand::Temporary(register) => {
                self.view(self.index(register))
            }
            Operand::Global(global) => self.global(global)?,
            Operand::Constant(value) => self.constant(value),
        };
        Ok(self.folded(val))
    }

    pub(super) fn require_set(&mut self, val: Val) -> Outcome<Val> {
        if val.ty == Type::Unset {
            return Err(self.give_up(self.doubt(SlowCase::GENERAL)));
        }
        self.narrow(&val, Seen::all() - Seen::tag(Tag::Unset), &self.doubt(SlowCase::GENERAL))
    }

    /// An operand that has one of the tags of `hint`, or at least is not boxed.
    pub(super) fn read_as(&mut self, slot: Slot, hint: Seen) -> Outcome<Val> {
        let val = self.read(slot)?;
        if !matches!(val.ty, Type::Any(..)) {
            return Ok(val);
        }
        if !val.ty.tags().intersects(hint) {
            return Err(Stop::Unsupported);
        }
        let val =
            self.narrow(&val, hint | (Seen::all() - Seen::TAGS), &self.doubt(SlowCase::GENERAL))?;
        self.refine(slot, &val);
        Ok(val)
    }

    /// Keeps what a guard has shown of the value in a slot.
    pub(super) fn refine(&mut self, slot: Slot, val: &Val) {
        match self.prototype().operand(slot) {
            _ if matches!(val.ty, Type::Tuple(_)) => {}
            Operand::Local(register) | Operand::Temporary(register) => {
                let index = self.index(register);
                let hold = self.state.registers[index].ty.hold().unwrap_or(Hold::Forever);
                self.state.registers[index] = val.held(hold);
            }
            Operand::Global(global) => self.refine_global(global, val),
            Operand::Constant(_) => {}
        }
    }

    /// As `read`, for a value that is to be kept. Two copies of a closure must be the same object.
    pub(super) fn copy(&mut self, slot: Slot) -> Outcome<Val> {
        if let Some(register) = slot.register().filter(|_| !slot.is_temporary()) {
            self.build_closure(self.index(register));
        }
        self.read(slot)
    }

    pub(super) fn build_closure(&mut self, index: usize) {
        if let Type::Unbuilt(..) = self.state.registers[index].ty {
            self.own_register(index);
        }
    }

    /// Unsets the temporaries among an instruction's operands.
    pub(super) fn consume(&mut self, inst: &Inst) {
        let temporaries = inst.operands().iter().filter(|slot| slot.is_temporary());
        temporaries
            .filter_map(|slot| slot.register())
            .for_each(|register| self.clear(self.index(register)));
    }

    /// Ends an instruction with its result.
    pub(super) fn finish(&mut self, inst: &Inst, result: Val) {
        self.state.push(result);
        self.consume(inst);
        self.assign(inst.result);
    }

    /// Moves the value on top of the state to a slot.
    pub(super) fn assign(&mut self, slot: Slot) {
        match self.prototype().operand(slot) {
            Operand::Temporary(register) => self.assign_register(self.index(register)),
            Operand::Local(register) => {
                // An exit from before here would keep the old value alive beside the new one.
                self.effect();
                self.assign_register(self.index(register));
            }
            Operand::Global(global) => self.assign_global(global),
            Operand::Constant(_) => unreachable!("no instruction assigns a constant"),
        }
    }

    /// Moves the value on top of the state, from which nothing has borrowed, to a register.
    pub(super) fn assign_register(&mut self, index: usize) {
        self.clear(index);
        self.state.registers[index] = self.state.pop();
    }

    /// One of the running closure's captures, borrowed and not narrowed.
    pub(super) fn captured(&mut self, at: usize) -> Val {
        let closure = self.view(self.call().at.base);
        let Type::Object(_, hold) = closure.ty else { return closure.captures().swap_remove(at) };
        match self.known_closures.get(&closure.address()).filter(|_| hold == Hold::Forever).cloned()
        {
            Some(known) => self.constant(&known.captures()[at]),
            None => self.boxed_at(
                Address::new(closure.address(), Closure::CAPTURES + at * size_of::<Value>()),
                CAPTURED,
                hold,
            ),
        }
    }

    /// The cell that a place is in, if any.
    fn cell(&mut self, place: Place) -> Option<Word> {
        match place {
            Place::Cell(register) => Some(self.view(self.index(register)).address()),
            Place::CapturedCell(at) => Some(self.captured(at as usize).address()),
            _ => None,
        }
    }

    /// The value at a place, borrowed. It may be unset.
    pub(super) fn at_place(&mut self, place: Place) -> Outcome<Val> {
        match (place, self.cell(place)) {
            (_, Some(cell)) => Ok(self.boxed_at(value_in(cell), STORED, Hold::Cell)),
            (Place::Slot(slot), _) => self.peek(slot),
            (Place::Captured(at) | Place::CapturedCell(at) | Place::Cell(at), _) => {
                Ok(self.captured(at as usize))
            }
        }
    }

    /// The first of some places that is set, and its value. Unless one is known to be unset, it is
    /// taken to be set.
    pub(super) fn first_set(&mut self, places: &[Place]) -> Outcome<(Place, Val)> {
        for &place in places {
            let val = self.at_place(place)?;
            if val.ty != Type::Unset {
                return Ok((place, val));
            }
        }
        Err(Stop::Unsupported)
    }

    pub(super) fn load(&mut self, inst: &Inst, variable: &Variable) -> Outcome<Val> {
        let (place, val) = self.first_set(&variable.places)?;
        if let Place::Slot(slot) = place {
            return self.copy(slot);
        }
        if variable.places.len() > 1 && self.doubts(SlowCase::GENERAL) {
            let val = self.require_set(val)?;
            return self.as_seen(inst, &val);
        }
        let val = self.as_seen(inst, &val)?;
        self.require_set(val)
    }

    /// Narrows what an instruction has found in memory to what it has found there before.
    pub(super) fn as_seen(&mut self, inst: &Inst, val: &Val) -> Outcome<Val> {
        let (seen, site) = (inst.feedback.seen.get(), self.doubt(SlowCase::empty()));
        if seen.is_empty() && matches!(val.ty, Type::Any(..)) {
            self.skip_unseen(site.clone())?;
        }
        let narrowed = self.narrow(val, self.cautious(seen), &site)?;
        Ok(match narrowed.ty {
            // One check of its size costs less than checks for overflow.
            Type::Int(_) if self.feeds_arithmetic(inst) => {
                self.specialise(narrowed, self.cautious(seen), &site)
            }
            _ => narrowed,
        })
    }

    fn feeds_arithmetic(&self, inst: &Inst) -> bool {
        const NEAR: usize = 16;
        let prototype = self.prototype();
        let mut later = prototype.code.iter().skip(self.pc() as usize + 1).take(NEAR);
        let reader = later.find(|it| it.operands().contains(&inst.result));
        reader.is_some_and(|it| matches!(it.action, Action::Compute(Operation::Arith(..))))
    }

    pub(super) fn is_unset(&mut self, variable: &Variable) -> Outcome<Val> {
        let val = self.at_place(variable.places[0])?;
        Ok(Val::logical(match val.ty {
            Type::Any(..) => self.emit.equals(val.words[0], Tag::Unset as i64),
            _ => self.emit.byte((val.ty == Type::Unset).into()),
        }))
    }

    /// The place that an assignment writes.
    pub(super) fn assigned_place(&mut self, variable: &Variable, access: Access) -> Outcome<Place> {
        let (&last, before) = variable.places.split_last().expect("a variable has a place");
        if access != Access::Nearest {
            return Ok(variable.places[0]);
        }
        match self.first_set(before) {
            Ok((place, val)) => self.require_set(val).map(|_| place),
            Err(Stop::Unsupported) => Ok(last),
            Err(gone) => Err(gone),
        }
    }

    pub(super) fn store(&mut self, inst: &Inst, variable: &Variable, access: Access) -> Outcome {
        let place = self.assigned_place(variable, access)?;
        let value = self.copy(inst.operands()[0])?;
        let Some(cell) = self.cell(place) else {
            let Place::Slot(slot) = place else { return Err(Stop::Unsupported) };
            self.state.push(value);
            self.consume(inst);
            self.assign(slot);
            return Ok(());
        };
        let may_hold_others = value.ty.may_hold_others();
        self.overwrite(inst, value_in(cell), value, Some(Hold::Cell));
        if may_hold_others {
            let tag = self.emit.load(I64, value_in(cell));
            let is_container =
                self.emit.test(IntCC::UnsignedGreaterThanOrEqual, tag, Tag::FIRST_CONTAINER as i64);
            self.rarely(is_container, |this| {
                let words = [this.vm(), cell];
                this.call_routine(routines::track as _, &words);
            });
        }
        Ok(())
    }

    /// Ends an instruction by replacing a value in memory, which `lender` may have lent.
    pub(super) fn overwrite(&mut self, inst: &Inst, at: Address, value: Val, lender: Option<Hold>) {
        let old = if value.ty.tags().intersects(COUNTED) || self.doubts(SlowCase::GENERAL) {
            Some(self.boxed_at(at, STORED, Hold::Owned))
        } else {
            let tag = self.emit.load(I64, at);
            let is_scalar = self.emit.test(IntCC::UnsignedLessThan, tag, Tag::FIRST_COUNTED as i64);
            self.assume(is_scalar, SlowCase::GENERAL);
            None
        };
        self.state.push(value);
        self.consume(inst);
        lender.into_iter().filter(|_| old.is_some()).for_each(|lender| self.recall(lender));
        let value = self.state.pop();
        self.store_owned(value, at);
        old.iter().for_each(|old| self.release(old));
    }

    pub(super) fn share(&mut self, inst: &Inst) -> Outcome {
        let value = self.read(inst.operands()[0])?;
        self.state.push(value);
        self.consume(inst);
        let value = self.state.pop();
        let owned = self.own(value);
        let words = self.boxed(&owned).map(|word| self.emit.cast(I64, word));
        let cell = self.emit.call(routines::new_cell as _, &words, [I64]);
        self.state.push(Val::new(Type::Object(Object::Other(Tag::Cell), Hold::Owned), &cell));
        self.assign(inst.result);
        Ok(())
    }

    /// A new closure, which is only allocated if it escapes.
    pub(super) fn closure(&mut self, inner: &Rc<Prototype>) -> Outcome<Val> {
        let capture = |capture: &Capture| match *capture {
            Capture::Register(register) => {
                self.build_closure(self.index(register));
                self.view(self.index(register))
            }
            Capture::Captured(at) => self.captured(at as usize),
        };
        let captures = inner.captures.iter().map(capture).collect();
        Ok(Val::unbuilt(inner, captures))
    }
}

fn value_in(cell: Word) -> Address {
    Address::new(cell, Cell::VALUE).within(Area::Cells)
}
