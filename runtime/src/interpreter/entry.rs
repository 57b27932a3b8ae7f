//! The way into the interpreter for a call.
//!
//! # Safety
//! Each function takes the arguments of an [`crate::code::Entry`].

#![expect(clippy::missing_safety_doc, reason = "the module states it for all")]

use super::Frame;
use crate::calls::closure_at;
use crate::context::Raw;
use crate::{Closure, Error, Limit, Seen, Value, Vm};
use std::mem::MaybeUninit;

/// Frames of up to this many registers are on the machine's stack.
const SMALL_FRAME: usize = 12;

/// The [`crate::code::Entry`] of a function that has no native code.
pub unsafe extern "C" fn interpret(
    vm: *mut Vm,
    closure: usize,
    arguments: *mut Raw,
    depth: isize,
) -> Raw {
    // SAFETY: see the module.
    unsafe {
        let called = closure_at(closure);
        if called.prototype().heat.is_hot() {
            return heat_up(&mut *vm, &called, arguments, depth);
        }
        run(&mut *vm, &called, arguments, depth)
    }
}

#[cold]
unsafe fn heat_up(vm: &mut Vm, closure: &Closure, arguments: *mut Raw, depth: isize) -> Raw {
    let prototype = closure.prototype();
    prototype.heat.countdown.set(u32::MAX);
    // SAFETY: see the module.
    unsafe {
        if let Some(compiler) = vm.compiler() {
            for (at, param) in prototype.params.iter().enumerate() {
                let argument = arguments.add(at).read().into_value();
                Seen::note(&param.seen, &argument);
                arguments.add(at).write(argument.into());
            }
            compiler.hot_function(vm, closure);
        }
        prototype.entry.get()(vm, closure.address(), arguments, depth)
    }
}

/// Makes a call that native code will not, because of the depth or the alarm.
pub unsafe extern "C" fn decline(
    vm: *mut Vm,
    closure: usize,
    arguments: *mut Raw,
    depth: isize,
) -> Raw {
    // SAFETY: see the module.
    unsafe { run(&mut *vm, &closure_at(closure), arguments, depth) }
}

#[inline(always)]
unsafe fn run(vm: &mut Vm, closure: &Closure, arguments: *mut Raw, depth: isize) -> Raw {
    let prototype = closure.prototype();
    let (count, profiles) = (prototype.registers as usize, vm.profiles);
    let mut small = [const { MaybeUninit::<Value>::uninit() }; SMALL_FRAME];
    let mut large = Vec::new();
    let storage = small.get_mut(..count).unwrap_or_else(|| {
        crate::memory::charge(count * size_of::<Value>());
        large.reserve_exact(count);
        &mut large.spare_capacity_mut()[..count]
    });
    let (params, others) = storage.split_at_mut(prototype.params.len());
    for (at, (register, param)) in params.iter_mut().zip(&prototype.params).enumerate() {
        // SAFETY: there is an argument for each parameter.
        let argument = register.write(unsafe { arguments.add(at).read().into_value() });
        if profiles {
            Seen::note(&param.seen, argument);
        }
    }
    if profiles {
        prototype
            .captured
            .iter()
            .zip(closure.captures())
            .for_each(|(seen, it)| Seen::note(seen, it));
    }
    others.iter_mut().for_each(|register| _ = register.write(Value::Unset));

    // SAFETY: every register has just been written.
    let registers = unsafe { storage.assume_init_mut() };
    let mut frame = Frame::new(closure, registers, depth);
    let allowed = if depth < 0 { Err(Error::limit(Limit::Depth)) } else { vm.poll() };
    let result = match allowed.and_then(|()| frame.run(vm, 0)) {
        Ok(result) => {
            // SAFETY: they are this call's arguments.
            unsafe { frame.export(arguments) };
            result
        }
        Err(error) => vm.exchange.fail(error),
    };
    for register in registers.iter_mut().filter(|register| register.tag().is_counted()) {
        register.set(Value::Unset);
    }
    if count > SMALL_FRAME {
        crate::memory::refund(count * size_of::<Value>());
    }
    result
}
