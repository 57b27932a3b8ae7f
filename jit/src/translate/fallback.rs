//! The general case of an instruction: native code lays out just the registers that it touches, has
//! the interpreter run it, and takes the changed ones back.

use super::narrowing::STORED;
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::exit::{Progress, Record, Site};
use crate::memory::Address;
use crate::range::Range;
use crate::types::{Hold, Type};
use crate::usage::Usage;

use poliz_runtime::code::{Action, Inst, Operand, Pc, Register, Seen, SlowCase};
use poliz_runtime::native::{Excerpt, routines};
use poliz_runtime::{Tag, Value};
use smallvec::SmallVec;
use std::mem::offset_of;
use std::rc::Rc;

/// A frame of more registers would take too much of the stack.
const MOST_REGISTERS: u32 = 1 << 16;

/// Whether the interpreter can run this instruction alone.
pub fn can_step(inst: &Inst) -> bool {
    use Action::*;
    !matches!(
        inst.action,
        Return(_) | TailCall(_) | Iterate(_) | Switch { .. } | Gosub | Resume(_) | NextLoop(_)
    )
}

impl Translator<'_> {
    pub(super) fn general_case(&mut self, inst: &Inst) -> Outcome {
        let prototype = self.prototype();
        if !can_step(inst) || prototype.registers > MOST_REGISTERS {
            return Err(self.give_up(Site::Planned));
        }
        if inst.feedback.seen.get().is_empty() && inst.feedback.slow_cases.get().is_empty() {
            self.skip_unseen(self.doubt(SlowCase::GENERAL))?;
        }
        let doubts = inst.feedback.slow_cases.get();
        if let Some(last) = inst.run_end().filter(|_| doubts.contains(SlowCase::FUSED))
            && self.call().at.region.position(last).is_some()
            && !self.doubts(SlowCase::VARIES)
        {
            return self.fused_run(last);
        }
        let usage = Usage::of(&prototype, inst);
        let (next, changed) = self.delegate(routines::step as _, inst, &usage, temporaries(inst));
        self.check_success(next);
        if let Action::Branch(_) | Action::OpenLoop = inst.action {
            self.effect();
            let goes_on = self.emit.equals(next, i64::from(self.pc()) + 1);
            let otherwise = self.split(goes_on);
            self.goto(self.pc() + 1);
            self.follow(otherwise);
            return self.jump(inst.target);
        }
        self.narrow_changed(inst, &changed)
    }

    /// Has the interpreter do the instructions from this one to `last` as one vector expression.
    fn fused_run(&mut self, last: Pc) -> Outcome {
        let prototype = self.prototype();
        let (run, root) =
            (&prototype.code[self.pc() as usize..=last as usize], &prototype.code[last as usize]);
        let reads = run.iter().flat_map(Inst::operands).filter_map(|it| it.register()).collect();
        let usage = Usage { reads, ..Usage::of(&prototype, root) };
        let (next, changed) =
            self.delegate(routines::fuse_run as _, root, &usage, std::iter::empty());
        let is_done = self.emit.differs(next, Excerpt::DECLINED as i64);
        self.assume(is_done, SlowCase::VARIES);
        self.effect();
        for register in run.iter().flat_map(temporaries).filter(|it| !changed.contains(it)) {
            self.clear(self.index(register));
        }
        self.call_mut().at.pc = last;
        self.check_success(next);
        self.narrow_changed(root, &changed)?;
        self.jump(last + 1)
    }

    /// Calls a routine on an excerpt of the frame, from which it takes some registers. Gives what it
    /// has to say, and the registers that it may have changed.
    fn delegate(
        &mut self,
        routine: *const (),
        inst: &Inst,
        usage: &Usage,
        taken: impl Iterator<Item = Register>,
    ) -> (Word, SmallVec<[Register; 4]>) {
        let (prototype, changed) = (self.prototype(), self.hand_over(inst, usage));
        let excerpt =
            self.scratch(size_of::<Excerpt>() + prototype.registers as usize * size_of::<Value>());
        let boxes = self.lay_out(excerpt, usage, &changed);

        let words = [
            self.vm(),
            self.emit.size(Rc::as_ptr(&prototype) as usize),
            self.emit.size(self.pc() as usize),
            excerpt,
        ];
        self.call_routine(routine, &words);
        let next = self.emit.word(excerpt, offset_of!(Excerpt, next));
        for register in taken {
            let index = self.index(register);
            self.state.registers[index] = Val::unset();
        }
        let kinds = if inst.defers { STORED | Seen::tag(Tag::Deferred) } else { STORED };
        for &register in &changed {
            let index = self.index(register);
            self.state.registers[index] =
                self.boxed_at(slot_in(excerpt, register), kinds, Hold::Owned);
        }
        boxes.iter().for_each(|tuple| self.release(tuple));
        (next, changed)
    }

    fn check_success(&mut self, next: Word) {
        self.progress = Progress::Done;
        let has_succeeded = self.emit.differs(next, Excerpt::FAILED as i64);
        self.guard(has_succeeded, Site::Planned);
    }

    /// Gives the interpreter the counts of what it may take or overwrite, and lists the registers
    /// that it may change.
    fn hand_over(&mut self, inst: &Inst, usage: &Usage) -> SmallVec<[Register; 4]> {
        let (prototype, mut changed) = (self.prototype(), SmallVec::from_slice(&usage.writes));
        if let Action::Call(_) = inst.action {
            self.forget_shared();
        }
        self.recall(Hold::Cell);
        for &slot in usage.changes.iter().chain(usage.has_result.then_some(&inst.result)) {
            match prototype.operand(slot) {
                Operand::Global(global) => self.forget_global(global),
                _ => changed.extend(slot.register().filter(|it| !changed.contains(it))),
            }
        }
        for register in temporaries(inst).chain(changed.iter().copied()) {
            self.own_register(self.index(register));
            self.recall(Hold::Register(self.index(register)));
        }
        usage.reads.iter().for_each(|&register| self.build_closure(self.index(register)));
        if usage.uses_closure {
            self.build_closure(self.call().at.base);
        }
        changed
    }

    /// Writes the excerpt, and gives the boxes that it has made for the occasion.
    fn lay_out(&mut self, excerpt: Word, usage: &Usage, changed: &[Register]) -> Vec<Val> {
        let mut registers: SmallVec<[Register; 8]> =
            usage.reads.iter().chain(changed).copied().collect();
        registers.sort_unstable();
        registers.dedup();
        let mut boxes = Vec::new();
        for register in registers {
            let mut val = self.state.registers[self.index(register)].clone();
            if let Type::Tuple(_) = val.ty {
                val = self.build(val);
                boxes.push(val.clone());
            }
            let words = self.boxed(&val);
            self.store_words(words, slot_in(excerpt, register));
        }
        let closure = if usage.uses_closure {
            self.view(self.call().at.base).address()
        } else {
            self.emit.int(0)
        };
        let depth = self.remaining_depth();
        self.emit.store(closure, Address::new(excerpt, offset_of!(Excerpt, closure)));
        self.emit.store(depth, Address::new(excerpt, offset_of!(Excerpt, depth)));
        boxes
    }

    fn narrow_changed(&mut self, inst: &Inst, changed: &[Register]) -> Outcome {
        let (seen, site) = (inst.feedback.seen.get(), self.doubt(SlowCase::empty()));
        for &register in changed {
            let index = self.index(register);
            match &inst.action {
                Action::StartIteration(state) if register != *state => {
                    let position = self.state.registers[index].words[1];
                    self.state.registers[index] = Val::int(position, Range::EXACT);
                }
                Action::Call(call) if inst.result.register() != Some(register) => {
                    let arguments = call.arguments(inst);
                    let at = call
                        .exports
                        .iter()
                        .position(|(at, _)| arguments[*at].register() == Some(register));
                    self.narrow_export(index, at.ok_or(Stop::Unsupported)?)?;
                }
                // The rare result of a built-in should not make a double of its usual one.
                Action::Call(_) if self.emit.is_cold() => {
                    self.narrow_register(index, self.cautious(seen), &site)?;
                    let result = self.state.registers[index].clone();
                    self.state.registers[index] =
                        self.specialise(result, self.cautious(seen), &site);
                }
                Action::Compute(_)
                | Action::Call(_)
                | Action::Load(_)
                | Action::StartIteration(_) => {
                    self.narrow_register(index, self.cautious(seen), &site)?;
                }
                Action::AssignIndex(..) if changed.len() == 1 => {
                    self.narrow_register(index, self.cautious(seen), &site)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Narrows a variable that the current call has exported.
    pub(super) fn narrow_export(&mut self, index: usize, export: usize) -> Outcome {
        let record = Record::Export(self.prototype(), self.pc(), export);
        self.narrow_register(
            index,
            self.cautious(record.cell().get()),
            &Site::Register(index, record),
        )
    }
}

fn temporaries(inst: &Inst) -> impl Iterator<Item = Register> {
    inst.operands().iter().filter(|it| it.is_temporary()).filter_map(|it| it.register())
}

fn slot_in(excerpt: Word, register: Register) -> Address {
    Address::new(excerpt, size_of::<Excerpt>() + register as usize * size_of::<Value>())
}
