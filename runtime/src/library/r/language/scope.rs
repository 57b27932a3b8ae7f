//! Variables by name: the globals, and those of environments.

use super::calling::{force_in_place, store};
use crate::library::r::model::{Str, collate};
use crate::library::r::{Session, fail, predefined};
use crate::{Cell, Environment, Error, ErrorKind, Result, Shared, Text, Value, Vm};
use compact_str::format_compact;

/// What ends the key of a global that holds the library's own meaning of a name.
pub const BASE: &str = "#base";

pub fn global_environment(vm: &mut Vm) -> Value {
    let known = &mut vm.state::<Session>().globals;
    known.get_or_insert_with(|| Value::Environment(Environment::new(Value::Nil, true))).clone()
}

/// The value of a global, unless it is only the library's.
fn global(vm: &Vm, name: &str) -> Option<Value> {
    let value = vm.globals.assigned(name)?.detached().ok()?;
    (!matches!(value, Value::Builtin(it) if it.name == name)).then_some(value)
}

/// The library's meaning of a name.
fn base(vm: &Vm, name: &str) -> Option<Value> {
    vm.globals.assigned(&format_compact!("{name}{BASE}")).or_else(|| predefined(name))
}

/// A function that the program, or the part of the library that is written in R, has defined.
pub fn global_function(vm: &Vm, name: &str) -> Option<Value> {
    let is_written = |it: &Value| matches!(it.data(), Value::Closure(_));
    global(vm, name)
        .filter(Value::is_function)
        .or_else(|| vm.globals.assigned(&format_compact!("{name}{BASE}")).filter(is_written))
}

pub fn undefined_function(name: &str) -> Error {
    Error::new(
        ErrorKind::UndefinedFunction(name.into()),
        format!("function '{name}' is not defined"),
    )
}

/// A function, or the global one that a string names.
pub fn function_of(vm: &mut Vm, value: &Value) -> Result<Value> {
    match value.as_str() {
        _ if value.is_function() => Ok(value.clone()),
        Some(name) => global_function(vm, name)
            .or_else(|| base(vm, name).filter(Value::is_function))
            .ok_or_else(|| undefined_function(name)),
        None => Err(fail("the argument is not a function, character or symbol")),
    }
}

/// The value of a variable of the environment itself.
pub fn own_variable(vm: &mut Vm, environment: &Environment, name: &str) -> Result<Option<Value>> {
    if environment.is_global {
        return Ok(global(vm, name));
    }
    let Some(mut value) = environment.cell(name).map(|cell| cell.get()).filter(|it| !it.is_unset())
    else {
        return Ok(None);
    };
    force_in_place(vm, &mut value)?;
    value.detached().map(Some)
}

/// The first value of a name that `suits`, from an environment outwards, and where it is.
pub fn search(
    vm: &mut Vm,
    start: &Value,
    name: &str,
    inherits: bool,
    suits: impl Fn(&Value) -> bool,
) -> Result<Option<(Value, Value)>> {
    let mut place = start.clone();
    while let Value::Environment(environment) = &place {
        if let Some(value) = own_variable(vm, environment, name)?.filter(&suits) {
            return Ok(Some((value, place)));
        }
        if !inherits {
            break;
        }
        if environment.is_global {
            return Ok(base(vm, name).filter(&suits).map(|value| (value, place)));
        }
        place = environment.parent.clone();
    }
    Ok(None)
}

pub fn assign(vm: &mut Vm, environment: &Environment, name: &str, value: Value) {
    if environment.is_global {
        return vm.set_global(name, value);
    }
    let cell: Shared<Cell> = environment.cell(name).unwrap_or_else(|| {
        let cell = Cell::holding(Value::Unset);
        environment.insert(name.into(), cell.clone());
        cell
    });
    store(vm, &cell, value);
}

pub fn remove(vm: &mut Vm, environment: &Environment, name: &str) {
    if environment.is_global {
        vm.set_global(name, predefined(name).unwrap_or(Value::Unset))
    } else {
        environment.remove(name)
    }
}

/// The names of an environment's own variables, in order. Only with `all` may one start with a dot.
pub fn listed(vm: &Vm, environment: &Environment, all: bool) -> Vec<Str> {
    let is_own = |name: &str| {
        let is_library = |it: Value| {
            !it.is_function()
                || vm.globals.assigned(name).is_some_and(|own| own.is_same_object(&it))
        };
        !name.contains('#') && global(vm, name).is_some() && !base(vm, name).is_some_and(is_library)
    };
    let mut names = match environment.is_global {
        true => vm
            .global_names()
            .iter()
            .filter(|name| is_own(name))
            .map(|name| Text::from(&**name))
            .collect(),
        false => environment.names(),
    };
    names.retain(|name| all || !name.starts_with('.'));
    names.sort_unstable_by(|one, other| collate(one, other));
    names.into_iter().map(Some).collect()
}
