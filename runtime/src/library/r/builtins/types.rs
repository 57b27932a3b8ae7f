//! Making vectors of a type, asking for it, and converting.

use super::toolkit::*;
use crate::library::r::language::{operators::retyped, scope};
use crate::library::r::printing::deparse;

macro_rules! test {
    ($name:literal, |$x:ident| $holds:expr) => {
        builtin!($name, ["x"], |_, call| call.x().map(|$x| Value::from($holds)))
    };
}

/// The functions that are no closures in GNU R, other than operators, as its `typeof` tells.
const PRIMITIVES: &str = "abs acos acosh all any anyNA as.character as.double as.integer as.logical as.numeric asin asinh \
    atan atanh attr attr<- attributes attributes<- c ceiling class class<- cos cosh cummax cummin cumprod cumsum digamma dim \
    dim<- dimnames dimnames<- emptyenv exp expm1 floor gamma globalenv interactive invisible is.array is.atomic is.character \
    is.complex is.double is.environment is.finite is.function is.infinite is.integer is.list is.logical is.matrix is.na \
    is.nan is.null is.numeric is.object is.recursive length length<- lgamma list log10 log1p log2 max min names names<- \
    nzchar oldClass oldClass<- prod range seq_along seq_len seq.int sign sin sinh sqrt storage.mode<- sum tan tanh trunc unclass";
const SPECIALS: &str = "[ [[ [[<- [<- { && || $ $<- if log rep round signif switch";

fn has(names: &str, name: &str) -> bool {
    names.split(' ').any(|it| it == name)
}

pub static BUILTINS: &[Declaration] = &[
    builtin!("logical", ["length"], |_, call| blank(Type::Logical, call.first()))
        .form(Form::Vector(VectorForm::Falsehoods)),
    builtin!("integer", ["length"], |_, call| blank(Type::Integer, call.first()))
        .form(Form::Typed(TypedForm::IntegerZeros)),
    builtin!("numeric", ["length"], |_, call| blank(Type::Double, call.first()))
        .form(Form::Vector(VectorForm::Zeros)),
    builtin!("double", ["length"], |_, call| blank(Type::Double, call.first()))
        .form(Form::Vector(VectorForm::Zeros)),
    builtin!("character", ["length"], |_, call| blank(Type::Character, call.first())),
    builtin!("vector", ["mode", "length"], |_, call| {
        let [mode, length] = call.named();
        blank(type_named(mode.text_or("logical")?)?, length)
    }),
    builtin!("typeof", ["x"], |_, call| Ok(match call.x()? {
        Value::Builtin(it) if has(SPECIALS, it.name) => "special",
        Value::Builtin(it)
            if has(PRIMITIVES, it.name)
                || !it.name.starts_with(char::is_alphabetic) && it.name != "%in%" =>
            "builtin",
        x => x.type_of().name(),
    }
    .into())),
    builtin!("mode", ["x"], |_, call| Ok(match call.x()?.type_of() {
        Type::Integer => "numeric",
        of => of.class(),
    }
    .into())),
    builtin!("storage.mode", ["x"], |_, call| Ok(match call.x()?.type_of() {
        Type::Function => "function",
        of => of.name(),
    }
    .into())),
    builtin!("storage.mode<-", ["x", "value"], set_mode),
    builtin!("mode<-", ["x", "value"], set_mode),
    test!("is.null", |x| x.is_nil()).form(Form::Typed(TypedForm::IsNil)),
    test!("is.logical", |x| x.type_of() == Type::Logical),
    test!("is.integer", |x| x.type_of() == Type::Integer && !x.is_factor()),
    test!("is.double", |x| x.type_of() == Type::Double),
    test!("is.numeric", |x| matches!(x.type_of(), Type::Integer | Type::Double) && !x.is_factor()),
    test!("is.character", |x| x.type_of() == Type::Character),
    test!("is.list", |x| x.type_of() == Type::List),
    test!("is.function", |x| x.is_function()),
    test!("is.environment", |x| x.type_of() == Type::Environment),
    test!("is.atomic", |x| x.type_of() < Type::List),
    test!("is.recursive", |x| x.type_of() >= Type::List),
    test!("is.factor", |x| x.is_factor()),
    test!("is.matrix", |x| x.dim().is_some_and(|dim| dim.len() == 2)),
    test!("is.array", |x| x.dim().is_some()),
    test!("is.object", |x| x.has_class()),
    test!("is.data.frame", |x| x.inherits("data.frame")),
    test!("is.complex", |x| x.inherits("complex")),
    test!("isTRUE", |x| Truth::borrowed(x) == Some(&[Truth::True])),
    test!("isFALSE", |x| Truth::borrowed(x) == Some(&[Truth::False])),
    builtin!("is.vector", ["x", "mode"], |_, call| {
        let (x, mode) = (call.x()?, call.named::<2>()[1].text_or("any")?);
        let of = x.type_of();
        let suits = matches!(mode, "any")
            || mode == of.name()
            || mode == "numeric" && matches!(of, Type::Integer | Type::Double);
        Ok((suits
            && (Type::Logical..=Type::List).contains(&of)
            && x.all_attributes().iter().all(|it| &*it.0 == "names"))
        .into())
    }),
    builtin!("is.na", ["x"], |_, call| Value::vector(missing(call.x()?)?).laid_out_as(call.x()?))
        .form(Form::IsNull),
    builtin!("anyNA", ["x"], |_, call| Ok(missing(call.x()?)?.contains(&Truth::True).into())),
    builtin!("is.nan", ["x"], |vm, call| of_numbers(vm, call, |it| it.is_nan() && !is_na(it))),
    builtin!("is.finite", ["x"], |vm, call| of_numbers(vm, call, f64::is_finite)),
    builtin!("is.infinite", ["x"], |vm, call| of_numbers(vm, call, f64::is_infinite)),
    builtin!("identical", ["x", "y"], |vm, call| identical(
        vm,
        call.x()?,
        call.named::<2>()[1].value()?
    )
    .map(Value::from)),
    builtin!("as.logical", ["x"], |vm, call| convert(vm, &*call.x()?.labelled()?, Type::Logical)),
    builtin!("as.integer", ["x", "..."], |vm, call| match *call.x()? {
        Value::Number(number) if number.abs() <= f64::from(i32::MAX) => Ok(Value::integer(number)),
        ref x => convert(vm, x, Type::Integer),
    })
    .form(Form::Typed(TypedForm::Truncated)),
    builtin!("as.numeric", ["x", "..."], |vm, call| convert(vm, call.x()?, Type::Double))
        .form(Form::Double),
    builtin!("as.double", ["x"], |vm, call| convert(vm, call.x()?, Type::Double))
        .form(Form::Double),
    builtin!("as.character", ["x", "..."], |vm, call| match call.x()? {
        x if x.inherits("condition") => deparse::condition(x, false).map(Value::from),
        x => convert(vm, &*x.labelled()?, Type::Character),
    }),
    builtin!("as.vector", ["x", "mode"], |vm, call| match (
        call.x()?,
        call.named::<2>()[1].text_or("any")?
    ) {
        (x, "list") => as_list(vm, x),
        (x @ Value::List(_), "any") => Ok(x.clone()),
        (x, "any") => x.labelled()?.bare(),
        (x, "character") => convert(vm, &*x.labelled()?, Type::Character),
        (x, mode) => convert(vm, x, type_named(mode)?),
    })
    .form(Form::Vector(VectorForm::Flattened)),
    builtin!("as.list", ["x", "all.names", "sorted"], |vm, call| match call.named() {
        [_, all, is_sorted] if let Value::Environment(it) = call.x()? =>
            variables(vm, it, all.flag()?, is_sorted.flag()?),
        _ if call.x()?.is_function() => Err(call.first().unsupported()),
        _ => as_list(vm, call.x()?),
    }),
];

fn type_named(name: &str) -> Result<Type> {
    let all = [Type::Logical, Type::Integer, Type::Double, Type::Character, Type::List];
    all.into_iter()
        .find(|it| it.name() == name || it.class() == name)
        .ok_or_else(|| refuse(format!("mode '{name}'")))
}

fn set_mode(vm: &mut Vm, call: Call) -> Result<Value> {
    retyped(vm, call.x()?, type_named(call.named::<2>()[1].text()?)?)
}

fn blank(of: Type, length: Argument) -> Result<Value> {
    if length.given().is_some_and(|it| it.size() != 1) {
        return Err(length.invalid());
    }
    let length = length.option(Argument::count)?.unwrap_or(0);
    Ok(match of {
        Type::Logical => Value::vector(memory::filled(Truth::False, length)?),
        Type::Character => Value::vector(memory::filled(Some(Text::from("")), length)?),
        Type::List => list(memory::filled(Value::Nil, length)?),
        _ => Value::vector(memory::filled(0.0, length)?).typed(of),
    })
}

/// Whether each element is NA or NaN.
pub fn missing(x: &Value) -> Result<Vec<Truth>> {
    match x.type_of() {
        Type::Logical => {
            memory::collect(Truth::own(x).iter().map(|&it| (it == Truth::Null).into()))
        }
        Type::Character => memory::collect(Str::own(x).iter().map(|it| it.is_none().into())),
        Type::List => Value::own(x)
            .iter()
            .map(|it| {
                Ok((it.type_of().is_atomic() && it.size() == 1 && missing(it)? == [Truth::True])
                    .into())
            })
            .collect(),
        Type::Function | Type::Environment => Ok(vec![Truth::False]),
        _ => memory::collect(f64::own(x).iter().map(|it| it.is_nan().into())),
    }
}

fn of_numbers(vm: &mut Vm, call: Call, holds: fn(f64) -> bool) -> Result<Value> {
    let truths = match call.x()?.type_of() {
        Type::Character => memory::filled(Truth::False, call.x()?.size())?,
        _ => memory::collect(call.first().numbers(vm)?.iter().map(|&it| holds(it).into()))?,
    };
    Value::vector(truths).laid_out_as(call.x()?)
}

/// The elements of a vector or the variables of an environment, as a list with their names.
pub fn as_list(vm: &mut Vm, x: &Value) -> Result<Value> {
    match x {
        Value::List(_) => Ok(x.clone()),
        Value::Environment(environment) => variables(vm, environment, false, false),
        _ if x.is_factor() => {
            let items = (0..x.size()).map(|at| x.select(&[at])?.with("names", Value::Nil));
            Ok(named_list(items.collect::<Result<_>>()?, x.names().unwrap_or(&[])))
        }
        _ => Ok(named_list(Value::of(vm, x)?.into_owned(), x.names().unwrap_or(&[]))),
    }
}

fn variables(
    vm: &mut Vm,
    environment: &crate::Environment,
    all: bool,
    is_sorted: bool,
) -> Result<Value> {
    let names = scope::listed(vm, environment, all, is_sorted);
    let values = names
        .iter()
        .flatten()
        .map(|name| Ok(scope::own_variable(vm, environment, name)?.unwrap_or(Value::Nil)));
    Ok(named_list(values.collect::<Result<_>>()?, &names))
}
