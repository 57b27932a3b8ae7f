//! The instructions that call.

use super::Frame;
use crate::calls::{self, Arguments, Values};
use crate::code::{CallSite, Inst, Prototype, Seen, Slot, SlowCase};
use crate::context::{Exchange, Raw};
use crate::operators::{quick, short};
use crate::{Closure, Error, ErrorKind, Form, Result, Tag, Value, Vm, fusion};

/// The most arguments of a plain call.
const FEW: usize = Exchange::MOST_TAIL_ARGUMENTS;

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
        if vm.profiles {
            note_callee(inst, site, &function);
        }
        Ok((function, arguments))
    }

    /// The closure that a call is of, if its arguments can be passed just as they are.
    #[inline(always)]
    fn plain_callee(&self, inst: &Inst, site: &CallSite) -> Option<&Closure> {
        let function = match &site.variable {
            Some(variable) => self.at(*variable.places.first()?),
            None => self.get(inst.operands.first[0]),
        };
        let (Value::Closure(closure), slots) = (function, site.arguments(inst)) else {
            return None;
        };
        let prototype = closure.prototype();
        if slots.len() != prototype.arity || slots.len() > FEW || !site.names.is_empty() {
            return None;
        }
        for &slot in slots {
            if matches!(self.get(slot).tag(), Tag::Unset | Tag::Deferred) {
                return None;
            }
        }
        Some(closure)
    }

    /// Takes the closure and the arguments of a call that has a `plain_callee`.
    #[inline(always)]
    fn plain_call(
        &mut self,
        vm: &Vm,
        inst: &Inst,
        site: &CallSite,
        arguments: &mut [Raw; FEW],
    ) -> Option<Closure> {
        let closure = self.plain_callee(inst, site)?.clone();
        if vm.profiles {
            note_closure(inst, site, &closure);
        }
        if site.variable.is_none() && inst.operands.first[0].is_temporary() {
            self.set(inst.operands.first[0], Value::Unset);
        }
        for (argument, &slot) in arguments.iter_mut().zip(site.arguments(inst)) {
            let value = self.get_mut(slot);
            *argument = if slot.is_temporary() { value.take() } else { value.clone() }.into();
        }
        Some(closure)
    }

    #[inline(always)]
    pub(super) fn call(&mut self, vm: &mut Vm, inst: &Inst, site: &CallSite) -> Result<()> {
        let mut arguments = [Raw::UNSET; FEW];
        match self.plain_call(vm, inst, site, &mut arguments) {
            Some(closure) => {
                let arguments = &mut arguments[..closure.prototype().arity];
                self.invoke(vm, inst, site, &closure, arguments)
            }
            None => self.call_any(vm, inst, site),
        }
    }

    #[inline(always)]
    fn invoke(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        site: &CallSite,
        closure: &Closure,
        arguments: &mut [Raw],
    ) -> Result<()> {
        // In `x <- f(x)`, a local `x` would only keep the function from writing it in place. Unset,
        // it would be blamed for the function's errors.
        if inst.result.register().is_some()
            && self.get(inst.result).tag().is_counted()
            && site.exports.is_empty()
        {
            self.set(inst.result, Value::Null);
        }
        let result = calls::invoke(vm, closure, arguments, self.depth - 1)?;
        if closure.prototype().exports {
            // SAFETY: a call that succeeds writes its exported parameters back.
            let exported = |at: usize| (at, unsafe { arguments[at].into_value() });
            self.import(vm, inst, site, closure.prototype().exported().map(exported));
        }
        self.deliver(vm, inst, result);
        Ok(())
    }

    #[inline(never)]
    fn call_any(&mut self, vm: &mut Vm, inst: &Inst, site: &CallSite) -> Result<()> {
        let (function, slots) = self.callee(vm, inst, site)?;
        if let Value::Closure(closure) = &function {
            let mut arguments = self.bind(vm, closure, site, slots)?;
            return self.invoke(vm, inst, site, closure, &mut arguments);
        }
        if let Value::Builtin(builtin) = function
            && site.names.is_empty()
            && builtin.form != Form::Opaque
            && let arguments = slots.iter().map(|&it| self.get(it))
            && let Some(result) = quick::form(builtin.form, arguments.clone())
                .map(Value::Number)
                .or_else(|| short::form(builtin.form, arguments, vm.thresholds.length))
        {
            self.clear(slots);
            vm.visible = builtin.visible;
            self.deliver(vm, inst, result);
            return Ok(());
        }
        self.call_foreign(vm, inst, site, &function, slots)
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
        vm: &Vm,
        inst: &Inst,
        site: &CallSite,
        exported: impl Iterator<Item = (usize, Value)>,
    ) {
        for (at, value) in exported {
            if let Some((_, seen)) = site.exports.iter().find(|(passed, _)| *passed == at) {
                let slot = site.arguments(inst)[at];
                self.set(slot, value);
                if vm.profiles {
                    Seen::note(seen, self.get(slot));
                }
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
    ) -> Result<()> {
        let mut arguments = Values::new();
        self.read_all(slots, &mut arguments)?;
        if let Value::Builtin(builtin) = function
            && builtin.takes_in_order(&site.names)
            && fusion::apply(vm, builtin.form, &mut arguments)?
        {
            vm.visible = builtin.visible;
            return self.deliver_fused(vm, inst, arguments[0].take());
        }
        // In `x <- c(x, y)`, the variable would only be in the way of growing its vector.
        let lets_go = matches!(function, Value::Builtin(it) if it.form == Form::Extension)
            && site.names.is_empty()
            && arguments.first().is_some_and(|it| {
                it.tag() != Tag::View && it.is_same_object(self.get(inst.result))
            });
        if lets_go {
            self.set(inst.result, Value::Unset);
        }
        let result = calls::call(vm, function, &site.names, &mut arguments, self.depth);
        if lets_go && result.is_err() {
            self.set(inst.result, arguments[0].take());
        }
        result.map(|result| self.deliver(vm, inst, result))
    }

    #[inline(never)]
    pub(super) fn tail_call(&mut self, vm: &mut Vm, inst: &Inst, site: &CallSite) -> Result<Raw> {
        let mut arguments = [Raw::UNSET; FEW];
        if let Some(closure) = self.plain_call(vm, inst, site, &mut arguments) {
            vm.exchange.tail_arguments = arguments;
            return Ok(Raw::tail_call(closure));
        }
        match self.callee(vm, inst, site)? {
            (Value::Closure(closure), slots)
                if closure.prototype().params.len() <= Exchange::MOST_TAIL_ARGUMENTS =>
            {
                let arguments = self.bind(vm, &closure, site, slots)?;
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
            inst.feedback.note_slow(SlowCase::VARIES);
        }
        return inst.feedback.note_slow(SlowCase::FOREIGN);
    };
    note_closure(inst, site, closure);
}

#[inline(always)]
fn note_closure(inst: &Inst, site: &CallSite, closure: &Closure) {
    let prototype = closure.prototype();
    if !std::ptr::eq(site.last_callee.replace(prototype), prototype) {
        list_callee(inst, site, prototype);
    }
}

#[inline(never)]
fn list_callee(inst: &Inst, site: &CallSite, prototype: &Prototype) {
    if !site.has_called(prototype) {
        let mut callees = site.callees.borrow_mut();
        callees.retain(|callee| callee.strong_count() != 0);
        match callees.len() {
            CallSite::MOST_CALLEES => inst.feedback.note_slow(SlowCase::VARIES),
            _ => callees.push(prototype.this.clone()),
        }
    }
}
