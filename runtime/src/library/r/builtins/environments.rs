//! Environments as objects. Where a call names none, the frontend passes the caller's.

use super::toolkit::*;
use crate::library::r::language::scope;
use crate::library::r::model::pattern::{Pattern, Syntax};
use crate::{Environment, Layout, Shared};

const LISTING: [&str; 6] = ["name", "pos", "envir", "all.names", "pattern", "sorted"];
const REMOVAL: [&str; 5] = ["...", "list", "pos", "envir", "inherits"];

pub static BUILTINS: &[Declaration] = &[
    builtin!("new.env", ["hash", "parent", "size"], |vm, call| {
        let parent =
            call.named::<2>()[1].given().cloned().unwrap_or_else(|| scope::global_environment(vm));
        /// A larger table would only be in the way of listing it.
        const LARGEST: usize = 1 << 22;
        let [is_hashed, _, size] = call.named();
        let size = size.count().ok().filter(|&it| it > 0).unwrap_or(29).min(LARGEST);
        let layout = if is_hashed.flag_or(true)? { Layout::Table(size) } else { Layout::Frame };
        environment(&parent)?;
        Ok(Value::Environment(Environment::new(parent, layout)))
    }),
    builtin!("globalenv", [], |vm, _| Ok(scope::global_environment(vm))),
    builtin!("emptyenv", [], |vm, _| Ok(vm.global(".EmptyEnv#base")?.unwrap_or(Value::Nil))),
    builtin!("environment", ["fun"], |vm, call| Ok(match call.x()?.attribute(".Environment") {
        _ if matches!(call.x()?.data(), Value::Closure(it) if it.prototype().origin == poliz_ir::Origin::Library) =>
            return Err(refuse("environment of the library's own function")),
        Value::Nil if matches!(call.x()?.data(), Value::Closure(_)) =>
            scope::global_environment(vm),
        found => found,
    })),
    builtin!("parent.env", ["env"], |_, call| match call.x()? {
        Value::Environment(it) if !it.parent.is_nil() => Ok(it.parent.clone()),
        _ => Err(call.first().unsupported()),
    }),
    builtin!(invisible "assign", ["x", "value", "pos", "envir", "inherits"], |vm, call| {
        let [name, value, position, given, inherits] = call.named();
        let mut place = place(vm, position, given)?;
        if inherits.flag()? {
            let found = scope::search(vm, &Value::Environment(place), name.text()?, true, |_| true)?;
            place = environment(&found.map_or_else(|| scope::global_environment(vm), |it| it.1))?;
        }
        scope::assign(vm, &place, name.text()?, value.value()?.clone())?;
        value.value().cloned()
    }),
    builtin!("get", ["x", "pos", "envir", "mode", "inherits"], |vm, call| {
        let name = call.first().text()?;
        find(vm, call.named())?.ok_or_else(|| fail(format!("object '{name}' not found")))
    }),
    builtin!("exists", ["x", "where", "envir", "frame", "mode", "inherits"], |vm, call| {
        let [name, position, given, frame, mode, inherits] = call.named();
        if frame.given().is_some() {
            return Err(frame.unsupported());
        }
        let arguments = [name, position, given, mode, inherits];
        // We know the names that we lack, but not their modes; and `.Random.seed` comes only with use.
        let is_sure = mode.given().is_none() && !name.text()?.starts_with('.');
        Ok(find_or(vm, arguments, is_sure.then_some(Value::Nil))?.is_some().into())
    }),
    builtin!("get0", ["x", "envir", "mode", "inherits", "ifnotfound"], |vm, call| {
        let [name, given, mode, inherits, absent] = call.named();
        Ok(find(vm, [name, given, given, mode, inherits])?
            .or_else(|| absent.given().cloned())
            .unwrap_or(Value::Nil))
    }),
    builtin!(".caller", ["frame"], |_, call| match call.x()? {
        Value::Nil => Err(refuse("'parent.frame' in a function that is not called by its name")),
        frame => Ok(frame.clone()),
    }),
    builtin!(invisible "lockBinding", ["sym", "env"], |vm, call| {
    let (name, place) = binding(vm, call)?;
    place.constants.borrow_mut().insert(name);
    Ok(Value::Nil)
    }),
    builtin!(invisible "unlockBinding", ["sym", "env"], |vm, call| {
    let (name, place) = binding(vm, call)?;
    place.constants.borrow_mut().remove(&name);
    Ok(Value::Nil)
    }),
    builtin!("bindingIsLocked", ["sym", "env"], |vm, call| binding(vm, call)
        .map(|(name, place)| place.is_constant(&name).into())),
    builtin!(invisible "lockEnvironment", ["env", "bindings"], |vm, call| {
    let place = environment(call.x()?)?;
    place.is_locked.set(true);
    if call.named::<2>()[1].flag()? {
    let names = scope::listed(vm, &place, true, false);
    place.constants.borrow_mut().extend(names.into_iter().flatten());
    }
    Ok(Value::Nil)
    }),
    builtin!("environmentIsLocked", ["env"], |_, call| Ok(environment(call.x()?)?
        .is_locked
        .get()
        .into())),
    builtin!("ls", LISTING, names),
    builtin!("objects", LISTING, names),
    builtin!(invisible "rm", REMOVAL, remove),
    builtin!(invisible "remove", REMOVAL, remove),
];

fn names(vm: &mut Vm, call: Call) -> Result<Value> {
    let [name, position, given, all, pattern, is_sorted] = call.named();
    let place = place(vm, if name.given().is_some() { name } else { position }, given)?;
    let pattern = Pattern::new(vm, pattern.text_or("")?, Syntax::Posix, false)?;
    let mut kept = Vec::new();
    for name in
        scope::listed(vm, &place, all.flag()?, is_sorted.flag_or(true)?).into_iter().flatten()
    {
        kept.extend(pattern.find(&name, 0)?.map(|_| Some(name)));
    }
    Ok(Value::vector(kept))
}

fn remove(vm: &mut Vm, call: Call) -> Result<Value> {
    let [names, position, given, inherits] = call.named();
    if inherits.flag()? {
        return Err(inherits.unsupported());
    }
    let place = place(vm, position, given)?;
    for names in call.rest()?.0.iter().chain(names.given()) {
        Str::own(names).iter().flatten().try_for_each(|name| scope::remove(vm, &place, name))?;
    }
    Ok(Value::Nil)
}

fn environment(value: &Value) -> Result<Shared<Environment>> {
    if let Value::Environment(it) = value {
        Ok(it.clone())
    } else {
        Err(fail("invalid 'envir' argument"))
    }
}

/// The environment that either argument gives, or else the global one.
fn place(vm: &mut Vm, position: Argument, given: Argument) -> Result<Shared<Environment>> {
    match given.given().or(position.given()) {
        None | Some(Value::Number(1.0) | Value::Int(1)) => {
            environment(&scope::global_environment(vm))
        }
        Some(Value::Number(_) | Value::Int(_) | Value::Text(_)) => Err(refuse("search path")),
        Some(value) => environment(value),
    }
}

/// The name and the environment of a variable that is there.
fn binding(vm: &mut Vm, call: Call) -> Result<(Text, Shared<Environment>)> {
    let (name, place) = (call.first().text()?, environment(call.named::<2>()[1].value()?)?);
    match scope::own_variable(vm, &place, name)? {
        Some(_) => Ok((name.into(), place)),
        None => Err(fail(format!("no binding for \"{name}\""))),
    }
}

fn find(vm: &mut Vm, arguments: [Argument; 5]) -> Result<Option<Value>> {
    find_or(vm, arguments, None)
}

/// A name of R's that we lack is refused, unless there is a `stand_in` for it.
fn find_or(
    vm: &mut Vm,
    [name, position, given, mode, inherits]: [Argument; 5],
    stand_in: Option<Value>,
) -> Result<Option<Value>> {
    let (start, mode) = (Value::Environment(place(vm, position, given)?), mode.text_or("any")?);
    let suits = |it: &Value| {
        mode == "any"
            || mode == it.type_of().class()
            || mode == "numeric" && it.type_of() == Type::Integer
    };
    let (name, inherits) = (name.text()?, inherits.flag_or(true)?);
    match scope::search(vm, &start, name, inherits, suits)? {
        None if inherits && scope::reaches_absent(vm, &start, name) => {
            stand_in.map(Some).ok_or_else(|| refuse(format!("'{name}'")))
        }
        found => Ok(found.map(|it| it.0)),
    }
}
