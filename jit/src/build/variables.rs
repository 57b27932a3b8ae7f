//! Reads and writes operands and variables: registers, captures and cells.

use super::boxing::{PAYLOAD, VALUE};
use super::routines;
use super::value::{Boxed, Holder, Val};
use super::vectors::Stream;
use super::{Builder, Outcome, Stop};
use crate::mir::{Area, Reason, Repr};
use poliz_ir::{Access, Compare};
use poliz_runtime::code::{
    Capture, Inst, Operand, Place, Prototype, Register, Seen, Slot, SlowCase, Variable,
};
use poliz_runtime::{Cell, Closure, Tag};
use std::rc::Rc;

impl Builder<'_> {
    /// Where a register of the innermost call is among the values.
    pub(super) fn index(&self, register: Register) -> usize {
        self.call().base + 1 + self.call().region.index(register)
    }

    /// What a slot holds, borrowed. It may be unset.
    pub(super) fn peek(&mut self, slot: Slot) -> Val {
        match self.call().prototype.clone().operand(slot) {
            Operand::Local(register) | Operand::Temporary(register) => {
                self.env.vals[self.index(register)].clone()
            }
            Operand::Constant(value) => self.constant(value),
            Operand::Global(global) => {
                let id = self.global_id(global);
                self.global(id)
            }
        }
    }

    /// An operand, borrowed. To read a variable that is unset is the interpreter's error.
    pub(super) fn read(&mut self, slot: Slot) -> Outcome<Val> {
        let val = self.peek(slot);
        match &val {
            _ if slot.is_temporary() => {}
            Val::Unset => return Err(self.leave(Reason::Failed(SlowCase::empty()))),
            Val::Boxed(boxed) => {
                let is_set = self.graph.compare(Compare::Ne, boxed.tag, Tag::Unset as i64);
                self.exit_unless(is_set, SlowCase::empty());
            }
            _ => {}
        }
        Ok(val)
    }

    /// An operand as one of the `wanted` tags, if it is boxed. Its register learns that too.
    pub(super) fn read_as(&mut self, slot: Slot, wanted: Seen) -> Outcome<Val> {
        let before = match self.peek(slot) {
            Val::Unset => self.read(slot)?,
            val => val,
        };
        let val = self.expect(before.clone(), wanted)?;
        if let Some(register) = slot.register().filter(|_| !val.is_same(&before)) {
            let index = self.index(register);
            self.env.vals[index] = val.clone();
            if val.is_scalar() && self.slow_edges.is_none() {
                self.renew_checkpoint();
            }
        }
        Ok(val)
    }

    /// Whether the current instruction is the last to need what a slot holds.
    pub(super) fn is_last_use(&self, inst: &Inst, slot: Slot) -> bool {
        let (region, usage) =
            (&self.call().region, super::usage::Usage::of(&self.call().prototype, inst));
        slot.register().is_some_and(|register| {
            let is_needed = |&next: &_| region.is_live(next, region.index(register));
            let is_dead = usage.writes.contains(&register)
                || !super::usage::successors(inst, self.pc()).iter().any(is_needed);
            slot.is_temporary()
                || (is_dead
                    && usage.changes.is_empty()
                    && usage.reads.iter().filter(|&&it| it == register).count() == 1)
        })
    }

    /// An operand for the instruction to give away: moved if this is its last use, and else copied.
    pub(super) fn pass(&mut self, inst: &Inst, slot: Slot) -> Outcome<Val> {
        let val = self.read(slot)?;
        Ok(if self.is_last_use(inst, slot) { val } else { self.copy(val) })
    }

    /// Lets go of the operands that are not needed again. A variable among them still counts as
    /// set, or it would be blamed for an error.
    pub(super) fn consume(&mut self, inst: &Inst) {
        for &slot in inst.operands() {
            if let Some(register) = slot.register().filter(|_| self.is_last_use(inst, slot)) {
                let index = self.index(register);
                self.env.vals[index] = if slot.is_temporary() {
                    Val::Unset
                } else {
                    Val::Bool(self.graph.truth(false))
                };
            }
        }
    }

    /// Ends an instruction with a result that is its own to give.
    pub(super) fn finish(&mut self, inst: &Inst, result: Val) {
        self.consume(inst);
        self.assign(inst.result, result);
    }

    pub(super) fn assign(&mut self, slot: Slot, val: Val) {
        let val =
            if slot.is_temporary() && self.is_enabled("dissolve") { val } else { self.settle(val) };
        match self.call().prototype.clone().operand(slot) {
            Operand::Global(global) => {
                let id = self.global_id(global);
                self.set_global(id, val);
            }
            Operand::Local(register) | Operand::Temporary(register) => {
                let index = self.index(register);
                let region = &self.call().region;
                if let Val::Lazy(stream) = &val
                    && !region.is_live(self.pc() + 1, region.index(register))
                {
                    self.vetted(Stream::clone(stream));
                }
                self.env.vals[index] = val;
            }
            Operand::Constant(_) => unreachable!("no instruction writes a constant"),
        }
    }

    /// A capture of a closure whose prototype is known, borrowed.
    pub(super) fn capture(&mut self, closure: &Val, at: u32) -> Val {
        match closure {
            Val::Closure(_, captures) => captures[at as usize].clone(),
            Val::Boxed(it)
                if it.holder == Holder::Static
                    && let Some(address) = self.graph.known(it.payload) =>
            {
                // SAFETY: a constant closure lives as long as the assumption that it is one.
                let closure = unsafe { poliz_runtime::native::closure_at(address as usize) };
                self.constant(&closure.captures()[at as usize])
            }
            Val::Boxed(it) => {
                let offset = Closure::CAPTURES + at as usize * VALUE;
                let [tag, payload] =
                    [0, PAYLOAD].map(|at| self.field(it, Area::Fixed, offset + at));
                let seen = it
                    .prototype
                    .as_ref()
                    .map_or(Seen::empty(), |it| it.captured[at as usize].get());
                let holder = if it.holder == Holder::Static {
                    Holder::Static
                } else {
                    Holder::Memory {
                        within: it.holder.reference(),
                        stable: it.holder.reference().is_some(),
                    }
                };
                let boxed = self.words(tag, payload, holder, seen);
                match seen.only() {
                    // What is captured in a cell always is.
                    Some(Tag::Cell) => {
                        Val::Boxed(Boxed { tag: self.graph.int(Tag::Cell as i64), ..boxed })
                    }
                    _ if self.env.checkpoint.is_none() => Val::Boxed(boxed),
                    _ => self.speculate(Val::Boxed(boxed)),
                }
            }
            _ => unreachable!("a call's first value is its closure"),
        }
    }

    fn captured(&mut self, capture: Capture) -> Val {
        match capture {
            Capture::Register(register) => self.env.vals[self.index(register)].clone(),
            Capture::Captured(at) => self.capture(&self.env.vals[self.call().base].clone(), at),
        }
    }

    /// The cell that a place is in, if any.
    fn cell(&mut self, place: Place) -> Option<Boxed> {
        let cell = match place {
            Place::Cell(register) => self.captured(Capture::Register(register)),
            Place::CapturedCell(at) => self.captured(Capture::Captured(at)),
            _ => return None,
        };
        Some(self.boxed(cell))
    }

    /// What a place holds, borrowed. `seen` is the guide for a cell.
    pub(super) fn at_place(&mut self, place: Place, seen: Seen) -> Val {
        match (place, self.cell(place)) {
            (_, Some(cell)) => {
                let [tag, payload] =
                    [0, PAYLOAD].map(|at| self.field(&cell, Area::Cell, Cell::VALUE + at));
                Val::Boxed(self.words(
                    tag,
                    payload,
                    Holder::Memory { within: cell.holder.reference(), stable: false },
                    seen,
                ))
            }
            (Place::Slot(slot), _) => self.peek(slot),
            (Place::Captured(at) | Place::CapturedCell(at) | Place::Cell(at), _) => {
                self.captured(Capture::Captured(at))
            }
        }
    }

    /// The first of some places that is set, and what it holds. A guard sees to it that one which
    /// may be is.
    pub(super) fn lookup(&mut self, places: &[Place], seen: Seen) -> Outcome<(Place, Val)> {
        for &place in places {
            match self.at_place(place, seen) {
                Val::Unset => {}
                Val::Boxed(boxed) => {
                    let is_set = self.graph.compare(Compare::Ne, boxed.tag, Tag::Unset as i64);
                    if self.graph.known(is_set).is_none() && boxed.seen.has(Tag::Unset) {
                        self.slow_edges.get_or_insert_default();
                    }
                    let trusts = self.slow_edges.is_none()
                        && boxed.seen.only().is_some()
                        && self.request.stance != super::Stance::Cautious;
                    if trusts && let Ok(val) = self.expect(Val::Boxed(boxed.clone()), boxed.seen) {
                        return Ok((place, val));
                    }
                    self.guard(is_set);
                    return Ok((place, Val::Boxed(boxed)));
                }
                val => return Ok((place, val)),
            }
        }
        Err(Stop::Unsupported)
    }

    pub(super) fn load(&mut self, inst: &Inst, variable: &Variable) -> Outcome<Val> {
        let seen = inst.feedback.seen.get();
        let val = match self.lookup(&variable.places, seen - Seen::tag(Tag::Unset))?.1 {
            val @ Val::Boxed(_)
                if self.slow_edges.is_none() && seen & Seen::TAGS == super::boxing::MIXED =>
            {
                self.speculate(val)
            }
            val => val,
        };
        Ok(self.copy(val))
    }

    pub(super) fn store(&mut self, inst: &Inst, variable: &Variable, access: Access) -> Outcome {
        let place = match (access, &variable.places[..]) {
            (Access::Nearest, places @ [_, _, ..]) => self.lookup(places, Seen::empty())?.0,
            (_, places) => places[0],
        };
        let val = self.pass(inst, inst.operands()[0])?;
        let Some(cell) = self.cell(place) else {
            let Place::Slot(slot) = place else { return Err(Stop::Unsupported) };
            self.consume(inst);
            self.assign(slot, val);
            return Ok(());
        };
        let boxed = self.boxed(val);
        self.consume(inst);
        self.effect();
        self.replace_value(Area::Cell, cell.payload, Cell::VALUE, boxed.clone());
        if self
            .graph
            .known_tag(boxed.tag)
            .map_or(!self.graph.is_uncounted(boxed.tag), |it| it >= Tag::FIRST_CONTAINER)
        {
            self.track(place);
        }
        self.keep_alive(cell.holder);
        Ok(())
    }

    /// Tells the collector that a place may hold a container, if it is in a cell.
    pub(super) fn track(&mut self, place: Place) {
        if let Some(cell) = self.cell(place) {
            let vm = self.in_vm(0, "vm");
            self.routine(routines::track(), &[vm, cell.payload], Repr::Nothing);
            self.keep_alive(cell.holder);
        }
    }

    /// Says that a side effect comes next. The instruction makes no guard after it.
    pub(super) fn effect(&mut self) {
        self.build_lazy();
        self.env.checkpoint = None;
        self.history.effects += 1;
    }

    pub(super) fn is_unset(&mut self, variable: &Variable) -> Val {
        let val = self.at_place(variable.places[0], Seen::empty());
        Val::Bool(match val {
            Val::Boxed(boxed) => self.graph.compare(Compare::Eq, boxed.tag, Tag::Unset as i64),
            val => self.graph.truth(matches!(val, Val::Unset)),
        })
    }

    pub(super) fn share(&mut self, inst: &Inst) -> Outcome<Val> {
        let val = self.read(inst.operands()[0])?;
        let reference = self.reference(val);
        let cell = self.routine(routines::new_cell(), &[reference], Repr::Ref(Some(Tag::Cell)));
        Ok(Val::Boxed(self.owned(cell, Seen::tag(Tag::Cell))))
    }

    pub(super) fn closure(&mut self, inner: &Rc<Prototype>) -> Val {
        /// Closures that hold closures could otherwise grow without end in a loop.
        const MOST_VALUES: usize = 12;
        fn size(val: &Val) -> usize {
            if let Val::Closure(_, captures) = val {
                1 + captures.iter().map(size).sum::<usize>()
            } else {
                1
            }
        }
        self.build_lazy();
        let capture = |&capture: &Capture| {
            let val = self.captured(capture);
            self.copy(val)
        };
        let closure = Val::Closure(inner.clone(), inner.captures.iter().map(capture).collect());
        let may_be_compared = self.request.vm.compares_functions && inner.names_itself();
        if size(&closure) <= MOST_VALUES && self.is_enabled("dissolve") && !may_be_compared {
            closure
        } else {
            Val::Boxed(self.boxed(closure))
        }
    }

    /// Gives a variable an object of its own if it shares one, as a function's argument does.
    pub(super) fn unshare(&mut self, slot: Slot) {
        self.checkpoint();
        let Val::Boxed(boxed) = self.peek(slot) else { return };
        self.build_lazy();
        let tag = self.graph.known_tag(boxed.tag);
        let is_own = if tag.is_some_and(Tag::is_counted) && boxed.holder != Holder::Static {
            let count = self.field(&boxed, Area::Count, 0);
            self.graph.compare(Compare::Eq, count, 1)
        } else {
            self.graph.truth(false)
        };
        self.env.checkpoint = None;
        if let Holder::Global(address) = boxed.holder {
            self.either(is_own, Repr::Int, |this, is_own| {
                if !is_own {
                    this.routine(routines::unshare_variable(), &[address], Repr::Nothing);
                }
                address
            });
        } else if let Some(register) = slot.register() {
            let (reference, index) =
                (self.reference(Val::Boxed(boxed.clone())), self.index(register));
            let own = self.either(is_own, Repr::Ref(tag), |this, is_own| match is_own {
                true => reference,
                false => this.routine(routines::unshare(), &[reference], Repr::Ref(None)),
            });
            let own = self.owned(own, boxed.seen);
            self.env.vals[index] =
                Val::Boxed(Boxed { tag: tag.map_or(own.tag, |_| boxed.tag), ..own });
        }
        self.checkpoint();
    }
}
