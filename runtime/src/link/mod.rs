//! Binds a module of IR to a machine, and lays it out as [`crate::code`].

mod blocks;
mod function;
mod loans;
mod operations;
mod runs;
mod stack;
mod writers;

use crate::code::{Entry, Prototype};
use crate::{Error, ErrorKind, Global, Long, Result, Value, Vm};
use poliz_ir::{Constant, Module};
use std::rc::Rc;

/// The module's top-level code, which holds its other functions. Each starts at `entry`.
pub(crate) fn link(vm: &mut Vm, module: &Module, entry: Entry) -> Result<Rc<Prototype>> {
    if cfg!(debug_assertions) {
        poliz_ir::verify(module).map_err(|error| internal(error.to_string()))?;
    }
    let mut globals: Vec<Rc<Global>> = Vec::with_capacity(module.globals.len());
    for (declared, writers) in module.globals.values().zip(writers::of(module)) {
        let global = vm.globals.intern(&declared.name);
        if writers > global.writers.get() {
            global.writers.set(writers);
            vm.changed(&global);
        }
        if let Some(initial) = declared.initial.as_ref().filter(|_| global.get().is_unset()) {
            global.set(constant(initial)?);
            vm.changed(&global);
        }
        globals.push(global);
    }
    loans::survey(vm, module);
    // Each function comes after the one that encloses it, and is needed first.
    let mut linked = vec![None; module.functions.len()];
    for (id, function) in module.functions.iter().rev() {
        let linker = function::Linker::new(vm, module, function, &globals, &linked);
        linked[id.as_u32() as usize] = Some(linker.link(id == Module::MAIN, entry)?);
    }
    linked.swap_remove(0).ok_or_else(|| internal("no top-level code"))
}

fn constant(constant: &Constant) -> Result<Value> {
    Ok(match constant {
        Constant::Null => Value::Null,
        Constant::Logical(holds) => Value::from(*holds),
        Constant::Integer(integer) => Value::Int(*integer),
        Constant::Long(digits) => Long::parse(digits).ok_or_else(|| internal("a bad integer"))?,
        Constant::Number(number) | Constant::Real(number) => Value::Number(*number),
        Constant::Text(text) => Value::from(&**text),
        Constant::Labels(names) => Value::Labels(crate::Vector::new(
            names.iter().map(|name| Some((&**name).into())).collect(),
            None,
        )),
    })
}

fn internal(problem: impl Into<String>) -> Error {
    Error::new(ErrorKind::Internal, problem)
}
