//! Direct calls of the runtime's built-ins and services.

use super::narrowing::STORED;
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::exit::Progress;
use crate::memory::Address;
use crate::types::{Hold, RAW_FAILED, Type};
use cranelift::prelude::types::I64;
use poliz_runtime::code::{Action, CallSite, Inst, Seen, Slot, SlowCase};
use poliz_runtime::native::{self, routines};
use poliz_runtime::{Builtin, Tag, Value};

impl Translator<'_> {
    pub(super) fn service(&mut self, inst: &Inst, service: &'static Builtin) -> Outcome {
        match self.form(service.form, inst.operands()) {
            Err(Stop::Unsupported) => {
                let operands: Vec<_> = inst.operands().iter().copied().map(Some).collect();
                self.run(inst, routines::service as _, service, &operands)
            }
            inlined => inlined.map(|result| self.finish(inst, result)),
        }
    }

    pub(super) fn call_builtin(
        &mut self,
        inst: &Inst,
        site: &CallSite,
        builtin: &'static Builtin,
    ) -> Outcome {
        let arguments = site.arguments(inst);
        if matches!(inst.action, Action::TailCall(_)) {
            return Err(Stop::Unsupported);
        }
        if site.names.is_empty() {
            self.count_for_loop(inst, site, builtin.form)?;
            match self.form(builtin.form, arguments) {
                Err(Stop::Unsupported) => {}
                inlined => {
                    let result = inlined?;
                    if self.keeps_visibility(site) {
                        self.store_visibility(builtin.visible);
                    }
                    self.finish(inst, result);
                    return Ok(());
                }
            }
        }
        if builtin.form.prefers_interpreter() || builtin.params.contains(&Builtin::REST_NAMES) {
            return Err(Stop::Unsupported);
        }
        let binding = native::bind_builtin(builtin, &site.names, arguments.len());
        let binding = binding.map_err(|_| Stop::Unsupported)?;
        let bound: Vec<_> = binding.into_iter().map(|at| Some(arguments[at?])).collect();
        self.forget_shared();
        self.run(inst, routines::builtin as _, builtin, &bound)
    }

    /// Ends the instruction with a call of a routine that runs `builtin` on some of its operands.
    fn run(
        &mut self,
        inst: &Inst,
        routine: *const (),
        builtin: &'static Builtin,
        operands: &[Option<Slot>],
    ) -> Outcome {
        let (seen, has_run) =
            (inst.feedback.seen.get(), !inst.feedback.slow_cases.get().is_empty());
        if seen.is_empty() && !has_run {
            self.skip_unseen(self.doubt(SlowCase::empty()))?;
        }
        operands.iter().flatten().try_for_each(|&slot| self.read(slot).map(drop))?;
        let base = self.state.registers.len();
        for slot in operands {
            let operand = slot.map_or(Ok(Val::unset()), |slot| self.copy(slot))?;
            self.state.push(operand);
        }
        self.consume(inst);
        // The built-in may free a closure, and with it a cell.
        self.recall(Hold::Cell);
        let values = self.scratch(operands.len() * size_of::<Value>());
        for (at, operand) in self.state.registers.split_off(base).into_iter().enumerate() {
            self.store_owned(operand, Address::new(values, at * size_of::<Value>()));
        }
        let words = [
            self.vm(),
            self.emit.size(std::ptr::from_ref(builtin) as usize),
            values,
            self.emit.size(operands.len()),
            self.remaining_depth(),
        ];
        let result = self.emit.call(routine, &words, [I64; 2]);
        self.state.push(Val::new(Type::Any(STORED | RAW_FAILED, Hold::Owned), &result));
        self.effect();
        self.progress = Progress::Returned;
        // A service that has no result records none.
        let seen = if seen.is_empty() && has_run { Seen::tag(Tag::Unset) } else { seen };
        self.narrow_result(seen, &self.doubt(SlowCase::empty()))?;
        self.assign(inst.result);
        Ok(())
    }
}
