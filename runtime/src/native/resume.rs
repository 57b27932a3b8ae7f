//! The way back: frames that native code has left to the interpreter.

use super::{Arrival, Frame, Opening, Raw, Resumption};
use crate::code::{Pc, Prototype};
use crate::{Closure, Result, Value, Vm};

/// A call in progress.
pub struct Suspended {
    /// What was called.
    pub closure: Closure,
    /// Its frame.
    pub registers: Vec<Value>,
    /// How many more calls may nest in it.
    pub depth: isize,
    /// The instruction that it is at.
    pub pc: Pc,
}

impl Suspended {
    fn finish(&mut self, vm: &mut Vm, arrival: Arrival) -> Raw {
        let mut frame = Frame::new(&self.closure, &mut self.registers, self.depth);
        frame
            .resume(vm, Resumption { pc: self.pc, arrival })
            .unwrap_or_else(|it| vm.exchange.fail(it))
    }
}

/// Finishes nested calls, innermost first, and says how that leaves the one that made the last.
pub fn resume_calls(
    vm: &mut Vm,
    calls: impl Iterator<Item = Suspended>,
    arrival: Arrival,
) -> Arrival {
    calls.fold(arrival, |arrival, mut call| {
        // SAFETY: a frame finishes with what an entry returns.
        let result = unsafe { call.finish(vm, arrival).into_result(vm, call.depth) };
        let exports = call.closure.prototype().exports;
        Arrival::Returned(result, if exports { call.registers } else { Vec::new() })
    })
}

/// Finishes the call that native code was entered for, as its [`super::Entry`] would have.
///
/// # Safety
/// `arguments` must be those that the entry was given.
pub unsafe fn resume_call(
    vm: &mut Vm,
    mut call: Suspended,
    arrival: Arrival,
    arguments: *mut Raw,
) -> Raw {
    let result = call.finish(vm, arrival);
    if result.tag != Raw::FAILED {
        // SAFETY: the caller vouches for them.
        unsafe { Frame::new(&call.closure, &mut call.registers, call.depth).export(arguments) };
    }
    result
}

/// Opens a subroutine that native code has entered, and that returns to `back`.
pub fn reopen_subroutine(vm: &mut Vm, back: Pc) -> Result<()> {
    vm.control.call(back)
}

/// Opens a `FOR` loop that native code has started at `pc`.
pub fn reopen_loop(
    vm: &mut Vm,
    prototype: &Prototype,
    pc: Pc,
    limit: &Value,
    step: &Value,
) -> Result<()> {
    let opener = &prototype.code[pc as usize];
    vm.control.open(Opening::new(opener.result.word(), pc + 1..opener.target, limit, step)?)
}
