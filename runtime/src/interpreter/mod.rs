//! The interpreter, which starts every program and finishes whatever native code will not.
//!
//! [`general`] gives each instruction its whole meaning. [`dispatch`] is the loop, with shortcuts
//! for the common cases.

mod calling;
mod compiler;
mod dialect;
mod dispatch;
mod entry;
mod failure;
mod frame;
mod general;
mod iteration;
mod jumps;
mod short;

pub(crate) use compiler::Attached;
pub use compiler::{Arrival, Compiler, Resumption};
pub use entry::{decline, interpret};
pub use frame::Frame;

use crate::code::Pc;
use crate::context::Raw;
use crate::context::control::ControlStack;
use crate::library::basic;
use crate::{Closure, Error, Result, Value, Vm, link};
use poliz_ir::{Module, OnError};

/// Where control goes after an instruction.
enum Flow {
    Next,
    Jump(Pc),
    /// The call ends with this result of an entry.
    Finish(Raw),
}

pub(crate) fn run_module(vm: &mut Vm, module: Module, report: &mut dyn FnMut(Error)) -> Result<()> {
    vm.compiler().inspect(|compiler| compiler.begin_run());
    let (prototype, on_error) = (link::link(vm, &module, interpret)?, module.on_error);
    drop(module);
    vm.control = ControlStack::new(vm.limits.depth);
    let mut registers = vec![Value::Unset; prototype.registers as usize];
    let main = Closure::new(prototype, |_| Value::Unset);
    let depth = isize::try_from(vm.limits.depth).unwrap_or(isize::MAX);
    let mut frame = Frame::new(&main, &mut registers, depth);
    let (statements, mut pc) = (&main.prototype().statements, 0);
    loop {
        match frame.run(vm, pc) {
            // SAFETY: a frame finishes with what an entry returns.
            Ok(result) => return unsafe { result.into_result(vm, depth) }.and_then(|_| vm.poll()),
            Err(error) if on_error == OnError::Stop || error.is_fatal() => return Err(error),
            Err(error) if on_error == OnError::Trap => {
                basic::catch(vm, error)?;
                pc = statements[statements.len() - 1];
                continue;
            }
            Err(error) => {
                vm.console.flush()?;
                report(error);
            }
        }
        match statements.get(statements.partition_point(|&start| start <= frame.failed_at)) {
            Some(&next) => pc = next,
            None => return Ok(()),
        }
    }
}
