//! Variables by name: the globals, and those of environments.

use super::calling::{force_in_place, store};
use crate::library::r::model::{Str, collate};
use crate::library::r::{Session, fail, predefined};
use crate::{Cell, Environment, Error, ErrorKind, Layout, Result, Shared, Text, Value, Vm};
use compact_str::format_compact;

/// What ends the key of a global that holds the library's own meaning of a name.
pub const BASE: &str = "#base";

pub fn global_environment(vm: &mut Vm) -> Value {
    let known = &mut vm.state::<Session>().globals;
    known
        .get_or_insert_with(|| Value::Environment(Environment::new(Value::Nil, Layout::Globals)))
        .clone()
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
fn global_function(vm: &Vm, name: &str) -> Option<Value> {
    let is_written = |it: &Value| matches!(it.data(), Value::Closure(_));
    global(vm, name)
        .filter(Value::is_function)
        .or_else(|| vm.globals.assigned(&format_compact!("{name}{BASE}")).filter(is_written))
}

/// The error for a function that is looked for by a string. R may have one, so no program can catch it.
pub fn undefined_function(name: &str) -> Error {
    Error::new(ErrorKind::Unsupported, format!("function '{name}' is not defined"))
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
    if environment.is_global() {
        return Ok(global(vm, name));
    }
    let Some(mut value) = environment.cell(name).map(|cell| cell.get()).filter(|it| !it.is_unset())
    else {
        return Ok(None);
    };
    force_in_place(vm, &mut value)?;
    value.detached().map(Some)
}

/// An environment whose variables `$` reaches without a call, and without a look at the globals.
fn plain<'a>(vm: &mut Vm, value: &'a Value) -> Option<&'a Environment> {
    let Value::Environment(environment) = value else { return None };
    (!environment.is_global() && super::dispatch::indexes_plainly(vm, value)).then_some(environment)
}

pub fn plain_variable(vm: &mut Vm, environment: &Value, name: &crate::Text) -> Option<Value> {
    match plain(vm, environment)?.cell(name).map(|cell| cell.get()) {
        None | Some(Value::Unset) => Some(Value::Nil),
        Some(Value::Promise(_) | Value::View(_)) => None,
        value => value,
    }
}

pub fn set_plain_variable(
    vm: &mut Vm,
    environment: &Value,
    name: &crate::Text,
    value: &Value,
) -> bool {
    let is_settled = !name.is_empty() && !matches!(value, Value::View(_) | Value::Deferred(_));
    plain(vm, environment)
        .filter(|it| is_settled && !it.is_locked.get())
        .is_some_and(|it| assign(vm, it, name, value.clone()).is_ok())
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
        if environment.is_global() {
            return Ok(base(vm, name).filter(&suits).map(|value| (value, place)));
        }
        place = environment.parent.clone();
    }
    Ok(None)
}

/// Whether a search from an environment would go on to a name of R's that we lack.
pub fn reaches_absent(vm: &mut Vm, start: &Value, name: &str) -> bool {
    let mut place = start;
    while let Value::Environment(environment) = place {
        if environment.is_global() {
            return (vm.state::<Session>().syntax.is_attached)(name) && base(vm, name).is_none();
        }
        place = &environment.parent;
    }
    false
}

/// Fails if a lock keeps a variable from being assigned.
fn check_locks(vm: &mut Vm, environment: &Environment, name: &str) -> Result<()> {
    if environment.is_constant(name) {
        return Err(fail(format!("cannot change value of locked binding for '{name}'")));
    }
    if environment.is_locked.get() && own_variable(vm, environment, name)?.is_none() {
        return Err(fail("cannot add bindings to a locked environment"));
    }
    Ok(())
}

/// As [`check_locks`], for `<-` in an environment, or with `is_enclosing` for `<<-`.
pub fn check_assignment(vm: &mut Vm, own: &Value, name: &str, is_enclosing: bool) -> Result<()> {
    let place = match own {
        Value::Environment(it) if is_enclosing => search(vm, &it.parent, name, true, |_| true)?
            .map_or_else(|| global_environment(vm), |it| it.1),
        _ => own.clone(),
    };
    if let Value::Environment(it) = &place { check_locks(vm, it, name) } else { Ok(()) }
}

pub fn assign(vm: &mut Vm, environment: &Environment, name: &str, value: Value) -> Result<()> {
    check_locks(vm, environment, name)?;
    if environment.is_global() {
        vm.assign_by_name(name, value);
        return Ok(());
    }
    let cell: Shared<Cell> = environment.cell(name).unwrap_or_else(|| {
        let cell = Cell::holding(Value::Unset);
        environment.insert(name.into(), cell.clone());
        cell
    });
    store(vm, &cell, value);
    Ok(())
}

pub fn remove(vm: &mut Vm, environment: &Environment, name: &str) -> Result<()> {
    if environment.is_locked.get() {
        return Err(fail("cannot remove bindings from a locked environment"));
    }
    if environment.is_constant(name) {
        environment.constants.borrow_mut().remove(name);
    }
    if environment.is_global() {
        vm.assign_by_name(name, predefined(name).unwrap_or(Value::Unset))
    } else {
        environment.remove(name)
    }
    Ok(())
}

/// The names of an environment's own variables, sorted or as R has them. Only with `all` may one
/// start with a dot.
pub fn listed(vm: &Vm, environment: &Environment, all: bool, is_sorted: bool) -> Vec<Str> {
    let is_own = |name: &str| {
        let is_library = |it: Value| {
            !it.is_function()
                || vm.globals.assigned(name).is_some_and(|own| own.is_same_object(&it))
        };
        !name.contains('#') && global(vm, name).is_some() && !base(vm, name).is_some_and(is_library)
    };
    let mut names = match environment.layout {
        Layout::Globals => vm
            .global_names()
            .iter()
            .filter(|name| is_own(name))
            .map(|name| Text::from(&**name))
            .collect(),
        Layout::Table(size) if !is_sorted => hashed(environment.names(), size),
        _ => environment.names().into_iter().rev().collect(),
    };
    names.retain(|name| all || !name.starts_with('.'));
    if is_sorted || environment.is_global() {
        names.sort_unstable_by(|one, other| collate(one, other));
    }
    names.into_iter().map(Some).collect()
}

/// Names, given from the oldest, in the order of R's hash table, which programs can see. It has
/// chains with the newest first, and grows by a fifth when its load passes 85%: the
/// chains in use when it last grew, and the names added since.
fn hashed(names: Vec<Text>, size: usize) -> Vec<Text> {
    /// Names that all collide must not make it grow without end.
    const MOST_CHAINS: usize = 1 << 23;
    /// Weinberger's hash, as in the ELF format.
    fn hash(name: &str) -> usize {
        let step = |hash: u32, byte: u8| {
            let hash = (hash << 4).wrapping_add(byte as i8 as u32);
            let high = hash & 0xf000_0000;
            hash ^ high >> 24 ^ high
        };
        name.bytes().fold(0, step) as usize
    }
    fn add(chains: &mut [Vec<Text>], name: Text) {
        chains[hash(&name) % chains.len()].push(name);
    }
    let newest_first =
        |chains: Vec<Vec<Text>>| chains.into_iter().flat_map(|it| it.into_iter().rev());
    let (mut chains, mut load) = (vec![Vec::new(); size], 0);
    for name in names {
        add(&mut chains, name);
        load += 1;
        let size = chains.len();
        if load as f64 > size as f64 * 0.85 && size < MOST_CHAINS {
            let larger = vec![Vec::new(); ((size as f64 * 1.2) as usize).max(size + 1)];
            newest_first(std::mem::replace(&mut chains, larger))
                .for_each(|name| add(&mut chains, name));
            load = chains.iter().filter(|it| !it.is_empty()).count();
        }
    }
    newest_first(chains).collect()
}
