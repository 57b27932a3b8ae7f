//! The instructions that call.

use super::Frame;
use crate::calls::{self, Values};
use crate::code::{CallSite, Doubt, Inst, Seen, Slot};
use crate::native::{Arguments, Exchange, Raw};
use crate::{Closure, Error, ErrorKind, Result, Tag, Value, Vm, fusion};

impl Frame<'_> {
    /// The function to call, and the operands that are its arguments.
    #[inline(always)]
    fn callee<'i>(
        &mut self,
        vm: &Vm,
        inst: &'i Inst,
        site: &CallSite,
    ) -> Result<(Value, &'i [Slot])> {
        let slots = inst.operands();
        let (function, arguments) = match &site.variable {
            None => (self.read(slots[0])?, &slots[1..]),
            Some(variable) => {
                let mut candidates = variable.places.iter().map(|&place| self.at(place));
                let found = candidates.find(|value| value.is_function()).cloned();
                let found = found.or_else(|| site.underlying.map(Value::Builtin));
                let name = &variable.name;
                let missing = || {
                    let message = format!("function '{name}' is not defined");
                    Error::new(ErrorKind::UndefinedFunction(name.clone()), message)
                };
                (found.ok_or_else(missing)?, slots)
            }
        };
        if vm.compiler.is_some() {
            note_callee(inst, site, &function);
        }
        Ok((function, arguments))
    }

    #[inline(never)]
    pub(super) fn call(&mut self, vm: &mut Vm, inst: &Inst, site: &CallSite) -> Result<()> {
        let (function, slots) = self.callee(vm, inst, site)?;
        let result = match &function {
            Value::Closure(closure) => {
                let mut arguments = Arguments::new();
                self.arguments(vm, closure, site, slots, &mut arguments)?;
                let result = calls::invoke(vm, closure, &mut arguments, self.depth - 1)?;
                if closure.prototype().exports {
                    // SAFETY: a call that succeeds writes its exported parameters back.
                    let exported = |at: usize| (at, unsafe { arguments[at].into_value() });
                    self.import(inst, site, closure.prototype().exported().map(exported));
                }
                result
            }
            _ => self.call_foreign(vm, inst, site, &function, slots)?,
        };
        self.deliver(vm, inst, result);
        Ok(())
    }

    #[inline(always)]
    fn arguments(
        &mut self,
        vm: &mut Vm,
        closure: &Closure,
        site: &CallSite,
        slots: &[Slot],
        arguments: &mut Arguments,
    ) -> Result<()> {
        let is_plain = |&slot: &Slot| !matches!(self.get(slot).tag(), Tag::Unset | Tag::Deferred);
        if site.names.is_empty()
            && slots.len() == closure.prototype().params.len()
            && slots.iter().all(is_plain)
        {
            slots.iter().try_for_each(|&slot| self.read(slot).map(|it| arguments.push(it.into())))
        } else {
            self.bind(vm, closure, site, slots).map(|bound| *arguments = bound)
        }
    }

    #[inline(never)]
    fn bind(
        &mut self,
        vm: &mut Vm,
        closure: &Closure,
        site: &CallSite,
        slots: &[Slot],
    ) -> Result<Arguments> {
        let mut values = Values::new();
        self.read_all(slots, &mut values)?;
        calls::bound(vm, closure, &site.names, &mut values)
    }

    /// Gives the variables that were passed by reference their parameters' last values.
    #[inline(never)]
    pub(super) fn import(
        &mut self,
        inst: &Inst,
        site: &CallSite,
        exported: impl Iterator<Item = (usize, Value)>,
    ) {
        for (at, value) in exported {
            if let Some((_, seen)) = site.exports.iter().find(|(passed, _)| *passed == at) {
                Seen::note(seen, &value);
                self.set(site.arguments(inst)[at], value);
            }
        }
    }

    #[inline(never)]
    fn call_foreign(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        site: &CallSite,
        function: &Value,
        slots: &[Slot],
    ) -> Result<Value> {
        let mut arguments = Values::new();
        self.read_all(slots, &mut arguments)?;
        if let Value::Builtin(builtin) = function
            && site.names.is_empty()
            && let Some(result) = fusion::apply(vm, builtin.form, &mut arguments)?
        {
            vm.visible = builtin.visible;
            return self.defer_or_evaluate(vm, inst, result);
        }
        calls::call(vm, function, &site.names, &mut arguments, self.depth)
    }

    #[inline(never)]
    pub(super) fn tail_call(&mut self, vm: &mut Vm, inst: &Inst, site: &CallSite) -> Result<Raw> {
        match self.callee(vm, inst, site)? {
            (Value::Closure(closure), slots)
                if closure.prototype().params.len() <= Exchange::MOST_TAIL_ARGUMENTS =>
            {
                let mut arguments = Arguments::new();
                self.arguments(vm, &closure, site, slots, &mut arguments)?;
                for (to, argument) in vm.exchange.tail_arguments.iter_mut().zip(arguments) {
                    *to = argument;
                }
                Ok(Raw::tail_call(closure))
            }
            (function, slots) => {
                let mut arguments = Values::new();
                self.read_all(slots, &mut arguments)?;
                calls::call(vm, &function, &site.names, &mut arguments, self.depth).map(Raw::from)
            }
        }
    }
}

#[inline(always)]
fn note_callee(inst: &Inst, site: &CallSite, function: &Value) {
    let Value::Closure(closure) = function else {
        if let Value::Builtin(builtin) = function
            && site
                .last_builtin
                .replace(Some(builtin))
                .is_some_and(|it| !std::ptr::eq(it, *builtin))
        {
            inst.feedback.doubt(Doubt::VARIES);
        }
        return inst.feedback.doubt(Doubt::FOREIGN);
    };
    let (mut callees, prototype) = (site.callees.borrow_mut(), closure.prototype());
    if !callees.iter().any(|callee| std::ptr::eq(callee.as_ptr(), prototype)) {
        callees.retain(|callee| callee.strong_count() != 0);
        match callees.len() {
            CallSite::MOST_CALLEES => inst.feedback.doubt(Doubt::VARIES),
            _ => callees.push(prototype.this.clone()),
        }
    }
}
