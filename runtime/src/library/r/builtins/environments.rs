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
        scope::assign(vm, &place, name.text()?, value.value()?.clone());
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
        Ok(find(vm, [name, position, given, mode, inherits])?.is_some().into())
    }),
    builtin!("get0", ["x", "envir", "mode", "inherits", "ifnotfound"], |vm, call| {
        let [name, given, mode, inherits, absent] = call.named();
        Ok(find(vm, [name, given, given, mode, inherits])?
            .or_else(|| absent.given().cloned())
            .unwrap_or(Value::Nil))
    }),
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
        Str::own(names).iter().flatten().for_each(|name| scope::remove(vm, &place, name));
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

fn find(
    vm: &mut Vm,
    [name, position, given, mode, inherits]: [Argument; 5],
) -> Result<Option<Value>> {
    let (start, mode) = (Value::Environment(place(vm, position, given)?), mode.text_or("any")?);
    let suits = |it: &Value| {
        mode == "any"
            || mode == it.type_of().class()
            || mode == "numeric" && it.type_of() == Type::Integer
    };
    Ok(scope::search(vm, &start, name.text()?, inherits.flag_or(true)?, suits)?.map(|it| it.0))
}
