//! What the interpreter asks of a compiler, and how it gets a frame back.

use super::Frame;
use crate::code::{Heat, Pc};
use crate::fusion::KernelCompiler;
use crate::{Closure, Global, Result, Value, Vm};
use std::rc::Rc;

/// A compiler. It may always decline, and then sets the countdown to when it should be asked again.
pub trait Compiler: KernelCompiler {
    /// A function is hot: it may set the prototype's entry.
    fn hot_function(&self, vm: &mut Vm, closure: &Closure);

    /// The loop that starts at `pc` is hot: it may run it, and says how the frame goes on.
    fn hot_loop(&self, vm: &mut Vm, frame: &mut Frame, pc: Pc, heat: &Heat) -> Resumption;

    /// A run begins, so no native code is running.
    fn begin_run(&self);

    /// What native code assumed of a watched global no longer holds.
    fn forget(&self, global: &Global);
}

/// A machine's compiler, if it has one.
#[derive(Default)]
pub(crate) struct Attached(pub(crate) Option<Rc<dyn Compiler>>);

impl Vm {
    pub(super) fn compiler(&self) -> Option<Rc<dyn Compiler>> {
        self.existing_state::<Attached>()?.0.clone()
    }
}

/// How far the instruction at which a frame goes on has come.
pub enum Arrival {
    /// It has not started.
    Start,
    /// It is done, or has failed.
    Done(Result<()>),
    /// It is a call that has returned or failed. The callee's parameters follow, or none if the
    /// exported ones have been written back already.
    Returned(Result<Value>, Vec<Value>),
}

/// Where a frame goes on.
pub struct Resumption {
    /// The instruction.
    pub pc: Pc,
    /// How far it has come.
    pub arrival: Arrival,
}
