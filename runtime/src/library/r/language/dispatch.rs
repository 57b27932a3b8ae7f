//! S3: a generic function calls the global named after it and after a class of its first argument.
//!
//! There is no stack of dispatches. A method knows from its own name where it stands among the
//! classes, which is all that `NextMethod` needs.

use super::calling::{Actuals, apply};
use super::scope::BASE;
use crate::library::r::model::{Item, Str, Type};
use crate::library::r::{Session, fail};
use crate::{Global, Result, Text, Value, Vm};
use compact_str::CompactString;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The group of generics that a built-in belongs to, empty if it is on its own, or `None` if it is
/// not generic.
fn group(name: &str) -> Option<&'static str> {
    Some(match name {
        "+" | "-" | "*" | "/" | "^" | "%%" | "%/%" | "==" | "!=" | "<" | "<=" | ">" | ">="
        | "&" | "|" | "!" => "Ops",
        "abs" | "sign" | "sqrt" | "floor" | "ceiling" | "trunc" | "round" | "signif" | "exp"
        | "log" | "log2" | "log10" | "cos" | "sin" | "tan" | "gamma" | "lgamma" | "cumsum"
        | "cumprod" | "cummax" | "cummin" => "Math",
        "all" | "any" | "sum" | "prod" | "min" | "max" | "range" => "Summary",
        "[" | "[[" | "$" | "[<-" | "[[<-" | "$<-" | "print" | "format" | "toString" | "length"
        | "length<-" | "names" | "names<-" | "dim" | "dim<-" | "dimnames" | "c" | "unlist"
        | "rep" | "rev" | "sort" | "unique" | "duplicated" | "mean" | "median" | "seq" | "t"
        | "str" | "as.character" | "as.numeric" | "as.double" | "as.integer" | "as.logical"
        | "as.list" | "as.vector" | "is.na" | "is.numeric" | "cbind" | "rbind" | "split"
        | "solve" | "aperm" | "conditionMessage" | "close" | "open" | "flush" | "levels"
        | "dimnames<-" => "",
        _ => return None,
    })
}

/// The classes that methods are looked for under, in order.
pub fn classes(object: &Value) -> Vec<Text> {
    if object.has_class() {
        return Str::own(&object.attribute("class")).iter().flatten().cloned().collect();
    }
    let (of, rank) = (object.type_of(), object.dim().map_or(0, |dim| dim.len()));
    let implicit = [
        (rank == 2).then_some("matrix"),
        (rank > 0).then_some("array"),
        matches!(of, Type::Integer | Type::Double).then(|| of.name()),
        Some(if of == Type::Integer { "numeric" } else { of.class() }),
    ];
    implicit.into_iter().flatten().map(Text::from).collect()
}

/// For the name of a method, the globals that may hold it. It is good until there is a new global.
#[derive(Default)]
struct Candidates {
    by_name: FxHashMap<CompactString, Vec<Rc<Global>>>,
    globals: usize,
}

/// The globals that may hold the method for one class: the program's, the last that a function made,
/// and the library's, for the generic and then for its group.
fn candidates<'a>(vm: &'a mut Vm, generic: &str, class: &str) -> &'a [Rc<Global>] {
    const MOST_CACHED: usize = 1024;
    let (mut name, globals) = (CompactString::new(generic), vm.globals.count());
    name.extend([".", class]);
    let cache = vm.state::<Candidates>();
    if std::mem::replace(&mut cache.globals, globals) != globals
        || cache.by_name.len() > MOST_CACHED
    {
        cache.by_name.clear();
    }
    if !cache.by_name.contains_key(&name) {
        let generics =
            [Some(generic), group(generic).filter(|it| !it.is_empty())].into_iter().flatten();
        let keys =
            generics.flat_map(|it| ["", "#local", BASE].map(|tag| format!("{it}.{class}{tag}")));
        let all = keys.filter_map(|key| vm.globals.mentioned(&key)).collect();
        vm.state::<Candidates>().by_name.insert(name.clone(), all);
    }
    &vm.state::<Candidates>().by_name[&name]
}

fn for_class(vm: &mut Vm, generic: &str, class: &str) -> Option<Value> {
    candidates(vm, generic, class).iter().map(|it| it.get()).find(Value::is_function)
}

fn find(vm: &mut Vm, generic: &str, classes: &[Text]) -> Option<Value> {
    classes.iter().find_map(|class| for_class(vm, generic, class))
}

/// The program's method for an object that has a class.
#[inline]
pub fn method(vm: &mut Vm, generic: &str, object: &Value) -> Option<Value> {
    let class = object.has_class().then(|| object.attribute("class"))?;
    Str::borrowed(&class)?.iter().flatten().find_map(|class| for_class(vm, generic, class))
}

/// A few classes for which no global is named as a method of `[[`, `$` or their assignments. It is
/// good until there is a new global.
#[derive(Default)]
struct PlainClasses {
    classes: Vec<Text>,
    globals: usize,
}

/// Whether no method can stand in for `[[`, `$` or their assignments. Records and objects ask at
/// every use of a field, so the answer for a class is remembered.
pub fn indexes_plainly(vm: &mut Vm, object: &Value) -> bool {
    const MOST_REMEMBERED: usize = 16;
    if !object.has_class() {
        return true;
    }
    let (class, globals) = (object.attribute("class"), vm.globals.count());
    Str::borrowed(&class).unwrap_or(&[]).iter().flatten().all(|class| {
        let known = vm.state::<PlainClasses>();
        if std::mem::replace(&mut known.globals, globals) != globals
            || known.classes.len() > MOST_REMEMBERED
        {
            known.classes.clear();
        }
        if known.classes.iter().any(|it| std::ptr::eq::<str>(&**it, &**class) || it == class) {
            return true;
        }
        let is_plain = &**class != "factor"
            && ["[[", "$", "[[<-", "$<-"]
                .iter()
                .all(|generic| candidates(vm, generic, class).is_empty());
        vm.state::<PlainClasses>().classes.extend(is_plain.then(|| class.clone()));
        is_plain
    })
}

/// Whether `NextMethod` has just called the built-in that asks, which must then do its own work.
fn is_suppressed(vm: &mut Vm) -> bool {
    std::mem::take(&mut vm.state::<Session>().skips_dispatch)
}

fn invoke(vm: &mut Vm, generic: &str, method: &Value, actuals: Actuals) -> Result<Value> {
    vm.state::<Session>().generic = Some(generic.into());
    actuals.call(vm, method)
}

/// The result of the method that stands in for a built-in or an operator, if there is one.
pub fn internal(
    vm: &mut Vm,
    generic: &str,
    values: &[Value],
    labels: &[Str],
) -> Result<Option<Value>> {
    let Some(group) = group(generic) else { return Ok(None) };
    if is_suppressed(vm) {
        return Ok(None);
    }
    let deciding = values.iter().take(if group == "Ops" { 2 } else { 1 });
    let Some(method) = deciding.into_iter().find_map(|object| method(vm, generic, object)) else {
        return Ok(None);
    };
    invoke(vm, generic, &method, Actuals::of(values, labels)).map(Some)
}

/// The arguments that a function was given, from its parameters' names and values. The first is forced.
fn forwarded(vm: &mut Vm, values: &[Value], params: &[Str]) -> Result<Actuals> {
    let (mut actuals, mut is_in_order) = (Actuals::default(), true);
    for (at, (value, name)) in values.iter().zip(params).enumerate() {
        match name.as_deref() {
            Some("...") => actuals.extend(&values[at..=at], &params[at..=at]),
            _ if value.is_unset() => {}
            name => actuals.push(name.filter(|_| !is_in_order), value.clone()),
        }
        is_in_order &= !value.is_unset() && name.as_deref() != Some("...");
    }
    actuals
        .values
        .iter_mut()
        .take(1)
        .try_for_each(|first| super::calling::force_in_place(vm, first))?;
    Ok(actuals)
}

/// `UseMethod`, in a function with these parameters. Unless `object` is given, it is the first.
pub fn use_method(
    vm: &mut Vm,
    generic: &str,
    object: &Value,
    values: &[Value],
    params: &[Str],
) -> Result<Value> {
    let actuals = forwarded(vm, values, params)?;
    let object = deciding(object, &actuals).clone();
    self::generic(vm, generic, &object, actuals)?.ok_or_else(|| {
        let shown = match &classes(&object)[..] {
            [only] => only.to_string(),
            all => format!("c('{}')", all.join("', '")),
        };
        fail(format!(
            "no applicable method for '{generic}' applied to an object of class \"{shown}\""
        ))
    })
}

fn deciding<'a>(object: &'a Value, actuals: &'a Actuals) -> &'a Value {
    Some(object).filter(|it| !it.is_unset()).or(actuals.values.first()).unwrap_or(&Value::Nil)
}

/// As [`generic`], where a built-in will not do for the default method.
pub fn written(
    vm: &mut Vm,
    generic: &str,
    object: &Value,
    actuals: &Actuals,
) -> Result<Option<Value>> {
    let method = find(vm, generic, &classes(deciding(object, actuals)));
    let method = method.or_else(|| for_class(vm, generic, "default"));
    method.map(|method| invoke(vm, generic, &method, actuals.clone())).transpose()
}

/// The result of the method for `object`, or if that is unset for the first argument, if there is one.
pub fn generic(
    vm: &mut Vm,
    generic: &str,
    object: &Value,
    mut actuals: Actuals,
) -> Result<Option<Value>> {
    if let Some(result) = written(vm, generic, object, &actuals)? {
        return Ok(Some(result));
    }
    let builtin = crate::library::r::predefined(generic).filter(Value::is_function);
    builtin.map(|it| without_dispatch(vm, &it, &mut actuals.values, &actuals.labels)).transpose()
}

/// `NextMethod`, in the function called `name`. `called` is the generic that last dispatched when
/// that began; `extra` are arguments to add. `values` are what the parameters were given, which picks
/// the method, and then what they hold now, which it gets.
pub fn next_method(
    vm: &mut Vm,
    (name, called): (&str, &str),
    values: &[Value],
    params: &[Str],
    extra: &Actuals,
) -> Result<Value> {
    let (given, current) = values.split_at(params.len());
    let (given, mut actuals) = (forwarded(vm, given, params)?, forwarded(vm, current, params)?);
    for (at, value) in extra.values.iter().enumerate() {
        let label = super::matching::label(&extra.labels, at);
        match label.and_then(|_| actuals.labels.iter().position(|it| it.as_deref() == label)) {
            Some(given) => actuals.values[given] = value.clone(),
            None => actuals.push(label, value.clone()),
        }
    }
    let object = given.values.iter().take(2).find(|it| it.has_class()).or(given.values.first());
    let classes = classes(object.unwrap_or(&Value::Nil));
    let own = classes
        .iter()
        .enumerate()
        .find_map(|(at, class)| Some((name.strip_suffix(&**class)?.strip_suffix('.')?, at + 1)));
    let (generic, next) = own
        .or(name.split_once('.').map(|it| (it.0, 0)))
        .ok_or_else(|| fail("NextMethod called from outside a method"))?;
    let generic = if group(called) == Some(generic) { called } else { generic };
    if let Some(method) =
        find(vm, generic, &classes[next..]).or_else(|| for_class(vm, generic, "default"))
    {
        return invoke(vm, generic, &method, actuals);
    }
    let builtin = crate::library::r::predefined(generic)
        .ok_or_else(|| fail("no more methods for NextMethod"))?;
    without_dispatch(vm, &builtin, &mut actuals.values, &actuals.labels)
}

/// Calls a generic built-in so that it does its own work.
pub fn without_dispatch(
    vm: &mut Vm,
    builtin: &Value,
    values: &mut [Value],
    labels: &[Str],
) -> Result<Value> {
    let is_operator = matches!(builtin, Value::Builtin(it) if group(it.name) == Some("Ops"));
    if is_operator {
        let class = values.iter().map(|it| it.attribute("class")).find(|it| !it.is_nil());
        values.iter_mut().try_for_each(|it| it.set_attribute("class", Value::Nil))?;
        let result = apply(vm, builtin, values, labels)?;
        return if result.type_of() == Type::Logical {
            Ok(result)
        } else {
            result.with("class", class.unwrap_or(Value::Nil))
        };
    }
    vm.state::<Session>().skips_dispatch = values.first().is_some_and(Value::has_class);
    let result = apply(vm, builtin, values, labels);
    vm.state::<Session>().skips_dispatch = false;
    result
}
