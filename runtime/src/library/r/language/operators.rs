//! R's operators. The loops over elements are RBasic's; this adds methods, integers and attributes.

use super::dispatch;
use crate::library::r::model::{Item, Str, Type, collate, convert, items_as};
use crate::library::r::{fail, warn};
use crate::operators::quick;
use crate::vector::{self, paced, recycled};
use crate::{Object, Result, Truth, Value, Vm, scalar};
use poliz_ir::{Arith, Compare, Domain, Logic, Unary};
use std::cmp::Ordering;

#[inline]
fn by_method(vm: &mut Vm, name: &str, left: &Value, right: &Value) -> Result<Option<Value>> {
    if !left.has_class() && !right.has_class() {
        return Ok(None);
    }
    dispatch::internal(vm, name, &[left.clone(), right.clone()], &[])
}

/// An operand as RBasic's loops take it.
fn plain(operand: &Value) -> Value {
    if operand.is_nil() { Value::vector::<f64>(Vec::new()) } else { operand.data().widened() }
}

/// Checks that two operands go together element by element.
fn conform(vm: &mut Vm, left: &Value, right: &Value) -> Result<()> {
    if let (Some(one), Some(other)) = (left.dim(), right.dim())
        && one != other
    {
        return Err(fail("non-conformable arrays"));
    }
    let (short, long) = (left.size().min(right.size()), left.size().max(right.size()));
    let outruns = |array: &Value| array.dim().is_some() && (2..long).contains(&array.size());
    if outruns(left) || outruns(right) {
        return Err(fail(format!(
            "dims [product {short}] do not match the length of object [{long}]"
        )));
    }
    if short > 1 && long % short != 0 {
        warn(vm, "longer object length is not a multiple of shorter object length")?;
    }
    Ok(())
}

/// Gives a result the attributes of the operands that are as long, with the left's winning.
pub fn inherit(mut result: Value, left: &Value, right: &Value, keeps_all: bool) -> Result<Value> {
    if ![left, right].iter().any(|it| matches!(it, Value::Object(_) | Value::List(_))) {
        return Ok(result);
    }
    let is_array = left.dim().is_some() || right.dim().is_some();
    for operand in [right, left] {
        if operand.size() != result.size() {
            continue;
        }
        for (name, value) in operand.all_attributes() {
            if matches!(&*name, "dim" | "dimnames")
                || if &*name == "names" { !is_array } else { keeps_all }
            {
                result.set_attribute(&name, value)?;
            }
        }
    }
    Ok(result)
}

/// A number, which may have a name.
#[inline]
fn scalar_of(operand: &Value) -> Option<&Value> {
    let is_bare = !matches!(operand, Value::Object(object) if !object.is_only_named());
    Some(operand.data()).filter(|it| is_bare && matches!(it, Value::Number(_) | Value::Int(_)))
}

pub fn arith(vm: &mut Vm, op: Arith, left: &mut Value, right: &mut Value) -> Result<Value> {
    match (&*left, &*right) {
        (Value::Numbers(_), Value::Int(_)) => *right = right.widened(),
        (Value::Int(_), Value::Numbers(_)) => *left = left.widened(),
        (Value::Object(named), _) | (_, Value::Object(named))
            if let Some((one, other)) = scalar_of(left).zip(scalar_of(right))
                && let Some(result) = quick::arith(op, Domain::Vector, one, other) =>
        {
            return Ok(Object::named(result, named.attributes.names.clone()));
        }
        _ => {}
    }
    if let Some(result) = vector::arith_in_place(op, left, right) {
        return Ok(result);
    }
    let name = match op {
        Arith::Rem => "%%",
        Arith::FloorDiv => "%/%",
        _ => op.token(),
    };
    if let Some(result) = by_method(vm, name, left, right)? {
        return Ok(result);
    }
    let of = left.type_of().max(right.type_of());
    if of > Type::Double {
        return Err(fail("non-numeric argument to binary operator"));
    }
    if left.is_factor() || right.is_factor() {
        return meaningless(vm, name, left.size().max(right.size()));
    }
    conform(vm, left, right)?;
    let mut result = vector::arith(vm, op, &plain(left), &plain(right))?;
    if of < Type::Double && !matches!(op, Arith::Div | Arith::Pow) {
        result = narrowed(vm, op, result)?;
    }
    inherit(result, left, right, true)
}

/// The exact results of an operation on integers as integers, or NA where they do not fit.
fn narrowed(vm: &mut Vm, op: Arith, mut result: Value) -> Result<Value> {
    let mut overflows = false;
    let mut narrow = |number: &mut f64| {
        let fits = number.abs() <= scalar::MAX_INTEGER as f64;
        overflows |= !fits && !number.is_nan();
        *number = if fits { *number + 0.0 } else { scalar::NA };
    };
    match &mut result {
        Value::Number(number) => narrow(number),
        Value::Numbers(all) => all.make_mut()?.iter_mut().for_each(narrow),
        _ => {}
    }
    if overflows && op != Arith::FloorDiv {
        warn(vm, "NAs produced by integer overflow")?;
    }
    Ok(result.typed(Type::Integer))
}

fn meaningless(vm: &mut Vm, name: &str, length: usize) -> Result<Value> {
    warn(vm, &format!("‘{name}’ not meaningful for factors"))?;
    Ok(Value::vector(vec![Truth::Null; length]))
}

pub fn compare(vm: &mut Vm, op: Compare, left: &Value, right: &Value) -> Result<Value> {
    let is_equality = matches!(op, Compare::Eq | Compare::Ne);
    if let (Value::Text(one), Value::Text(other), true) = (left, right, is_equality) {
        return Ok(scalar::holds(op, one, other).into());
    }
    if let Some(result) = by_method(vm, op.token(), left, right)? {
        return Ok(result);
    }
    conform(vm, left, right)?;
    let ordered =
        [left, right].into_iter().find(|it| it.inherits("ordered")).filter(|_| !is_equality);
    if !is_equality && ordered.is_none() && (left.is_factor() || right.is_factor()) {
        return meaningless(vm, op.token(), left.size().max(right.size()));
    }
    let (one, other) =
        (comparand(vm, op, [left, right], ordered)?, comparand(vm, op, [right, left], ordered)?);
    let result = if one.type_of().max(other.type_of()) == Type::Character {
        let extent = vector::Extent::of(&plain(&one)).join(vector::Extent::of(&plain(&other)))?;
        let (one, other) = (Str::of(vm, &one)?, Str::of(vm, &other)?);
        let truths = paced::tabulate(vm, extent.length, |at| {
            match (recycled(&one, at), recycled(&other, at)) {
                (Some(one), Some(other)) if is_equality => scalar::holds(op, &one, &other).into(),
                (Some(one), Some(other)) => {
                    scalar::holds(op, &collate(&one, &other), &Ordering::Equal).into()
                }
                _ => Truth::Null,
            }
        })?;
        Value::shaped(truths, extent.shape)
    } else {
        vector::compare(vm, op, &plain(&one), &plain(&other))?
    };
    inherit(result, left, right, false)
}

/// What is compared of an operand: a factor's labels, or their places among `ordered`'s levels.
fn comparand(
    vm: &mut Vm,
    op: Compare,
    [operand, other]: [&Value; 2],
    ordered: Option<&Value>,
) -> Result<Value> {
    let labelled = operand.labelled()?;
    if let Some(levels) = ordered.map(|it| it.attribute("levels")) {
        let place = |label: &Str| {
            Str::own(&levels).iter().position(|it| it == label).map_or(scalar::NA, |at| at as f64)
        };
        return Ok(Value::vector(Str::of(vm, &labelled)?.iter().map(place).collect()));
    }
    let items = Value::own(operand);
    match operand.type_of() {
        Type::List
            if items.iter().any(|it| it.type_of() == Type::Character)
                && other.type_of().is_numeric() =>
        {
            Err(crate::library::r::refuse("comparison of numbers with a list that has strings"))
        }
        Type::List if items.iter().all(|it| it.size() == 1 && it.type_of().is_atomic()) => {
            items_as(vm, &items, items.iter().map(Value::type_of).fold(Type::Logical, Type::join))
        }
        Type::List => Err(crate::library::r::refuse("comparison of a list of longer vectors")),
        Type::Function | Type::Environment => Err(fail(format!(
            "comparison ({}) is possible only for atomic and list types",
            op.token()
        ))),
        _ => Ok(labelled.into_owned()),
    }
}

pub fn logic(vm: &mut Vm, op: Logic, left: &Value, right: &Value) -> Result<Value> {
    if let Some(result) = by_method(vm, if op == Logic::And { "&" } else { "|" }, left, right)? {
        return Ok(result);
    }
    if left.type_of().max(right.type_of()) > Type::Double {
        return Err(fail("operations are possible only for numeric, logical or complex types"));
    }
    if left.is_factor() || right.is_factor() {
        return meaningless(
            vm,
            if op == Logic::And { "&" } else { "|" },
            left.size().max(right.size()),
        );
    }
    conform(vm, left, right)?;
    inherit(vector::logic(vm, op, &plain(left), &plain(right))?, left, right, false)
}

pub fn unary(vm: &mut Vm, op: Unary, operand: &Value) -> Result<Value> {
    let name = match op {
        Unary::Neg => "-",
        Unary::Plus => "+",
        Unary::Not => "!",
    };
    if operand.has_class()
        && let Some(result) = dispatch::internal(vm, name, std::slice::from_ref(operand), &[])?
    {
        return Ok(result);
    }
    let of = operand.type_of();
    match op {
        Unary::Not if of.is_numeric() || of != Type::Null && operand.size() == 0 => inherit(
            vector::unary(vm, op, &plain(operand))?,
            operand,
            &Value::Nil,
            of == Type::Logical,
        ),
        Unary::Not => Err(fail("invalid argument type")),
        _ if !of.is_numeric() => Err(fail("invalid argument to unary operator")),
        _ => {
            let result = vector::unary(vm, op, &plain(operand))?;
            if of == Type::Double { result } else { narrowed(vm, Arith::Sub, result)? }
                .like(operand)
        }
    }
}

pub fn truth(vm: &mut Vm, op: Logic, operand: &Value) -> Result<Truth> {
    if !operand.type_of().is_numeric() {
        return Err(fail(format!(
            "invalid 'x' type in 'x {} y'",
            if op == Logic::And { "&&" } else { "||" }
        )));
    }
    if operand.size() > 1 {
        warn(vm, &format!("'length(x) = {} > 1' in coercion to 'logical(1)'", operand.size()))?;
    }
    Ok(Truth::of(vm, &operand.item(0))?[0])
}

pub fn condition(value: &Value) -> Result<bool> {
    let fail = |message| crate::Error::new(crate::ErrorKind::Condition, message);
    let truth = match value.item(0) {
        _ if value.size() > 1 => return Err(fail("the condition has length > 1")),
        _ if value.size() == 0 => return Err(fail("argument is of length zero")),
        Value::Logical(Truth::Null) => return Err(fail("missing value where TRUE/FALSE needed")),
        _ if !value.type_of().is_atomic() => None,
        Value::Text(text) => match &*text {
            "TRUE" | "true" | "T" | "True" => Some(true),
            "FALSE" | "false" | "F" | "False" => Some(false),
            _ => None,
        },
        other => quick::condition(&other),
    };
    truth.ok_or_else(|| fail("argument is not interpretable as logical"))
}

/// `from:to` as doubles. [`counted`] makes integers of them where that could be seen.
pub fn range(vm: &mut Vm, from: &Value, to: &Value) -> Result<Value> {
    if from.is_factor() && to.is_factor() {
        return Err(crate::library::r::refuse("':' of factors"));
    }
    let mut end = |value: &Value| match *f64::of(vm, value)? {
        [] => Err(fail("argument of length 0")),
        [first, ..] if first.is_nan() => Err(fail("NA/NaN argument")),
        [first, ..] => Ok(Value::Number(first)),
    };
    let (from, to) = (end(from)?, end(to)?);
    vector::range(vm, &from, &to)
}

/// Doubles a whole step apart as integers, if they are that.
pub fn counted(range: Value) -> Value {
    let all = f64::borrowed(&range).unwrap_or(&[]);
    let fits = |end: &f64| end.fract() == 0.0 && end.abs() <= scalar::MAX_INTEGER as f64;
    if all.first().into_iter().chain(all.last()).all(fits) {
        range.typed(Type::Integer)
    } else {
        range
    }
}

pub fn sequence(value: &Value) -> Result<(Value, usize)> {
    let source = match value.labelled()?.data() {
        _ if value.type_of() > Type::List => return Err(fail("invalid for() loop sequence")),
        Value::Int(only) => Value::Integers(crate::Vector::new(vec![*only as f64], None)),
        data => data.clone(),
    };
    Ok((source, value.size()))
}

/// `value` with its attributes, in another type.
pub fn retyped(vm: &mut Vm, value: &Value, to: Type) -> Result<Value> {
    if value.type_of() == to { Ok(value.clone()) } else { convert(vm, value, to)?.like(value) }
}
