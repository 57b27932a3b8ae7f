//! The top floor: the host's way into a [`Vm`], which puts the floors below to work.

use crate::alarm::Timer;
use crate::context::Thresholds;
use crate::fusion::KernelSource;
use crate::interpreter::{Attached, Compiler};
use crate::{Error, Result, Vm, memory, stack};
use poliz_ir::Module;
use std::rc::Rc;

impl Vm {
    /// Gives it a compiler, before it has run anything.
    pub fn set_compiler(&mut self, compiler: Rc<dyn Compiler>, thresholds: Thresholds) {
        (self.profiles, self.thresholds) = (true, thresholds);
        self.state::<KernelSource>().0 = Some(compiler.clone());
        self.state::<Attached>().0 = Some(compiler.clone());
        self.watcher = Some(Box::new(move |global| compiler.forget(global)));
    }

    /// Runs a module, and flushes its output. If the module goes on after errors, each goes to
    /// `report` when it happens, and only a fatal one is returned.
    pub fn run(&mut self, module: Module, report: &mut dyn FnMut(Error)) -> Result<()> {
        stack::on_large_stack(|| {
            self.alarm.reset(stack::floor());
            self.console.allow(self.limits.output);
            let timer = self.limits.time.map(|time| Timer::start(self.alarm.clone(), time));
            let _timer = timer.transpose().map_err(|_| memory::exhausted())?;
            let outcome = self.metered(|vm| {
                let outcome = crate::interpreter::run_module(vm, module, report);
                crate::native::spares::release();
                outcome
            });
            let flushed = self.console.flush();
            outcome.and(flushed)
        })?
    }

    /// Drops what has been read of the input and not used, since another is about to replace it.
    pub fn forget_input(&mut self) {
        self.console.has_read = false;
        crate::library::forget_input(self);
    }
}
