//! Gives errors their names and their locations.

use super::Frame;
use crate::code::Pc;
use crate::{Error, ErrorKind, Vm};
use poliz_ir::Name;

impl Frame<'_> {
    /// Adds this call to an error that the instruction at `pc` raised or passed on.
    #[cold]
    pub(super) fn locate(&mut self, vm: &Vm, pc: Pc, mut error: Error) -> Error {
        self.failed_at = pc;
        let prototype = self.prototype;
        let mut span = prototype.spans[pc as usize];
        if error.0.trace.locations.is_empty() {
            let statements =
                &prototype.statements[..prototype.statements.partition_point(|&it| it <= pc)];
            let reads = &prototype.late_reads;
            let first = reads.partition_point(|read| Some(&read.from) < statements.last());
            let pending = reads[first..].iter().take_while(|read| read.from <= pc);
            let is_unset = |slot| self.get(slot).is_unset();
            if let Some(read) = pending.filter(|it| it.to >= pc).find(|it| is_unset(it.slot)) {
                (error, span) = (undefined(&read.name), read.span);
            }
            if let ErrorKind::UndefinedVariable(_) | ErrorKind::UndefinedFunction(_) = error.kind()
            {
                error.0.known_names = self.known_names(vm);
            }
        }
        prototype.location(span).into_iter().for_each(|location| error.0.trace.push(location));
        if prototype.is_top_level {
            let callers = vm.control.callers().map(|pc| prototype.spans[pc as usize]);
            let locations = [span].into_iter().chain(callers).flat_map(|it| prototype.location(it));
            locations.for_each(|location| error.0.subroutines.push(location));
        }
        error
    }

    fn known_names(&self, vm: &Vm) -> Vec<Name> {
        /// A program that goes on after errors must not spend long on each.
        const MOST: usize = 500;
        let mut names = if vm.globals.count() <= MOST { vm.global_names() } else { Vec::new() };
        names.extend(self.prototype.local_names.iter().take(MOST).cloned());
        names
    }
}

pub(super) fn undefined(name: &Name) -> Error {
    Error::new(
        ErrorKind::UndefinedVariable(name.clone()),
        format!("variable '{name}' is not defined"),
    )
}
