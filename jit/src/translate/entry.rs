//! The way in, and the machine that the code belongs to.

use super::state::Val;
use super::walk::Call;
use super::{DEEPEST_INLINING, Outcome, Subject, Translator};
use crate::backend::Backend;
use crate::emit::Word;
use crate::exit::{Activation, Record, Site};
use crate::memory::Address;
use crate::types::{Hold, Object, Same, Type};
use cranelift::codegen::isa::CallConv;
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_runtime::code::Seen;
use poliz_runtime::native::{Raw, routines};

impl Translator<'_> {
    /// Takes the arguments, and checks that they are what the code is made for.
    pub(super) fn enter(&mut self, closure: Word) -> Outcome {
        let (prototype, region) = (self.request.prototype, self.request.region);
        let at = Activation {
            prototype: prototype.clone(),
            region: region.clone(),
            base: 0,
            pc: region.order[0],
            nesting: 0,
        };
        self.calls.push(Call::new(at, 0, true));
        let mut running = closure;
        let (records, kinds): (Vec<Record>, _) = match &self.request.subject {
            Subject::Loop(entries) => {
                (entries.iter().cloned().map(Record::Entry).collect(), Seen::all())
            }
            Subject::Function(sample) => {
                self.check_room(closure);
                // One closure without captures is as good as another, and needs no register.
                if prototype.captures.is_empty() {
                    running = self.emit.size(sample.address());
                    self.kept.closure = Some(sample.clone());
                }
                (
                    (0..prototype.arity).map(|at| Record::Param(prototype.clone(), at)).collect(),
                    super::calls::PASSED,
                )
            }
        };
        let ty = Type::Object(Object::Closure(Same(prototype.clone())), Hold::Forever);
        self.state.push(Val::new(ty, &[running]));
        let is_loop = matches!(self.request.subject, Subject::Loop(_));
        for at in 0..records.len() {
            if is_loop && !region.is_live(region.order[0], at) {
                self.state.push(Val::unset());
                continue;
            }
            let argument = self.boxed_at(
                Address::new(self.arguments, at * size_of::<Raw>()),
                kinds,
                Hold::Owned,
            );
            self.state.push(argument);
        }
        self.state.registers.resize(1 + region.registers.len(), Val::unset());

        let pc = self.pc();
        for (at, record) in
            records.into_iter().enumerate().filter(|(at, _)| region.is_live(pc, *at))
        {
            let hint = self.cautious(record.cell().get() | self.assumed_register(pc, 1 + at));
            let site = Site::Register(1 + at, record);
            self.narrow_register(1 + at, hint, &site)?;
            self.state.registers[1 + at] =
                self.specialise(self.state.registers[1 + at].clone(), hint, &site);
        }
        self.drop_dead(pc);
        Ok(())
    }

    /// Has the interpreter make the call if depth or stack is short, or the alarm is up.
    fn check_room(&mut self, closure: Word) {
        let (decline, floor) = (self.emit.cold_block(), self.emit.absolute(self.request.floor));
        let has_depth =
            self.emit.test(IntCC::SignedGreaterThanOrEqual, self.depth, DEEPEST_INLINING as i64);
        self.emit.unless(has_depth, decline, &[]);
        let (floor, top) = (self.emit.load(I64, floor), self.emit.ins().get_stack_pointer(I64));
        let has_stack = self.emit.ins().icmp(IntCC::UnsignedGreaterThan, top, floor);
        self.emit.unless(has_stack, decline, &[]);

        let body = self.emit.current();
        self.emit.switch(decline);
        let words = [self.vm(), closure, self.arguments, self.depth];
        let result = self.emit.call(routines::decline as _, &words, [I64; 2]);
        self.emit.ins().return_(&result);
        self.emit.switch(body);
    }

    /// Leaves for the interpreter if the alarm is up.
    pub(super) fn poll(&mut self) {
        let floor = self.emit.alarm();
        let is_calm = self.emit.differs(floor, -1);
        self.guard(is_calm, Site::Planned);
    }

    pub(super) fn vm(&mut self) -> Word {
        self.emit.size(self.request.vm)
    }

    /// A field of the machine.
    pub(super) fn in_vm(&mut self, offset: usize) -> Address {
        self.emit.absolute(self.request.vm + offset)
    }

    /// How many more calls may nest in the innermost.
    pub(super) fn remaining_depth(&mut self) -> Word {
        self.emit.offset(self.depth, -(self.call().at.nesting as i64))
    }

    /// The address of at least this many bytes on the stack, which every use shares.
    pub(super) fn scratch(&mut self, bytes: usize) -> Word {
        let function = self.emit.function();
        let slot = *self.scratch.get_or_insert_with(|| {
            function.create_sized_stack_slot(StackSlotData::new(StackSlotKind::ExplicitSlot, 0, 3))
        });
        let size = &mut function.sized_stack_slots[slot].size;
        *size = (bytes as u32).max(*size);
        self.emit.ins().stack_addr(I64, slot, 0)
    }

    /// Calls a routine that has no result. On a rare path of a loop, it keeps every register.
    pub(super) fn call_routine(&mut self, routine: *const (), words: &[Word]) {
        self.effect();
        if !self.emit.is_cold() || self.open_loops.is_empty() {
            self.emit.call(routine, words, []);
            return;
        }
        let mut all = vec![self.emit.size(routine as usize)];
        all.extend(words);
        all.resize(1 + Backend::PRESERVING_ARGUMENTS, all[0]);
        let preserving = self.emit.size(self.request.preserving_call);
        self.emit.call_word(CallConv::PreserveAll, preserving, &all, &[]);
    }

    /// Emits a rare detour that leaves the state as it is.
    pub(super) fn rarely(&mut self, condition: Word, detour: impl FnOnce(&mut Self)) {
        let (then, after) = (self.emit.cold_block(), self.emit.block());
        self.emit.branch(condition, then, after);
        self.emit.switch(then);
        detour(self);
        self.emit.jump(after, &[]);
        self.emit.switch(after);
    }
}
