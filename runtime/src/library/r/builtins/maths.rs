//! Element-wise mathematics. The functions of doubles are RBasic's.

use super::toolkit::*;
use crate::library::r::language::operators::inherit;
use crate::library::rbasic::maths::{choose, factorial, logarithm, round, significant};
use crate::vector::{self, paced};
use crate::{Math, elementary, math};

/// Declares the built-in that applies a [`Math`] to each element.
macro_rules! mapping {
    ($name:literal, $math:expr) => {{
        const MATH: Math = $math;
        builtin!($name, ["x"], |vm, call| map(vm, call.first(), |x| MATH.apply(x)))
            .form(Form::Map(MATH))
    }};
}

/// Declares one that is not worth inlining.
macro_rules! function {
    ($name:literal, $function:expr) => {
        builtin!($name, ["x"], |vm, call| map(vm, call.first(), |x| if x.is_nan() {
            x
        } else {
            $function(x)
        }))
    };
}

pub static BUILTINS: &[Declaration] = &[
    builtin!("abs", ["x"], |vm, call| keeping_integers(vm, call, f64::abs))
        .form(Form::Map(Math::Abs)),
    mapping!("sqrt", Math::Sqrt),
    mapping!("floor", Math::Floor),
    mapping!("ceiling", Math::Ceiling),
    mapping!("trunc", Math::Trunc),
    mapping!("sign", math!(|x| if x == 0.0 || x.is_nan() { x + 0.0 } else { x.signum() })),
    mapping!("exp", Math::Call(elementary::exp)),
    mapping!("log2", math!(|x| x.log2())),
    mapping!("log10", math!(|x| x.log10())),
    mapping!("sin", Math::Call(elementary::sin)),
    mapping!("cos", Math::Call(elementary::cos)),
    mapping!("tan", math!(|x| x.tan())),
    mapping!("asin", math!(|x| x.asin())),
    mapping!("acos", math!(|x| x.acos())),
    mapping!("atan", math!(|x| x.atan())),
    function!("sinh", f64::sinh),
    function!("cosh", f64::cosh),
    function!("tanh", f64::tanh),
    function!("asinh", libm::asinh),
    function!("acosh", libm::acosh),
    function!("atanh", libm::atanh),
    function!("log1p", f64::ln_1p),
    function!("expm1", f64::exp_m1),
    function!("gamma", |x: f64| if x == x.trunc() { factorial(x - 1.0) } else { libm::tgamma(x) }),
    function!("lgamma", libm::lgamma),
    function!("factorial", factorial),
    builtin!("log", ["x", "base"], |vm, call| match call.named() {
        [x, base] if base.given().is_none() => map(vm, x, |x| elementary::log(x)),
        _ => zip(vm, call, logarithm),
    })
    .form(Form::Map(Math::Call(elementary::log))),
    builtin!("round", ["x", "digits"], |vm, call| match call.named() {
        [_, digits] if digits.given().is_none() => keeping_integers(vm, call, f64::round_ties_even),
        _ => with_digits(vm, call, round),
    })
    .form(Form::Map(Math::Round)),
    builtin!("signif", ["x", "digits"], |vm, call| match call.named() {
        [_, digits] if digits.given().is_none() =>
            keeping_integers(vm, call, |x| significant(x, 6.0)),
        _ => with_digits(vm, call, significant),
    }),
    builtin!("atan2", ["y", "x"], |vm, call| zip(vm, call, f64::atan2)),
    builtin!("choose", ["n", "k"], |vm, call| zip(vm, call, choose)),
    builtin!("bitwAnd", ["a", "b"], |vm, call| bitwise(vm, call, |a, b| Some(a & b)))
        .form(Form::Typed(TypedForm::Bitwise(Some(poliz_ir::Logic::And)))),
    builtin!("bitwOr", ["a", "b"], |vm, call| bitwise(vm, call, |a, b| Some(a | b)))
        .form(Form::Typed(TypedForm::Bitwise(Some(poliz_ir::Logic::Or)))),
    builtin!("bitwXor", ["a", "b"], |vm, call| bitwise(vm, call, |a, b| Some(a ^ b)))
        .form(Form::Typed(TypedForm::Bitwise(None))),
    builtin!("bitwShiftL", ["a", "n"], |vm, call| bitwise(vm, call, |a, n| a
        .checked_shl(n as u32))),
    builtin!("bitwShiftR", ["a", "n"], |vm, call| bitwise(vm, call, |a, n| (a as u32)
        .checked_shr(n as u32)
        .map(|it| it as i32))),
];

pub fn map(vm: &mut Vm, x: Argument, function: impl Fn(f64) -> f64) -> Result<Value> {
    if x.value()?.is_nil() {
        return Err(fail("non-numeric argument to mathematical function"));
    }
    let numbers = x.numbers(vm)?;
    let results = paced::map(vm, &numbers, |&it| function(it))?;
    if results.iter().zip(numbers.iter()).any(|(result, given)| result.is_nan() && !given.is_nan())
    {
        warn(vm, "NaNs produced")?;
    }
    Value::vector(results).like(x.value()?)
}

/// `result`, as integers if `x` is those.
fn retagged(vm: &mut Vm, result: Value, x: &Value) -> Result<Value> {
    if x.type_of() == Type::Integer {
        crate::library::r::language::operators::retyped(vm, &result, Type::Integer)
    } else {
        Ok(result)
    }
}

fn keeping_integers(vm: &mut Vm, call: Call, function: fn(f64) -> f64) -> Result<Value> {
    if let Value::Int(integer) = *call.x()? {
        return Ok(Value::integer(function(integer as f64)));
    }
    let result = map(vm, call.first(), function)?;
    retagged(vm, result, call.x()?)
}

fn with_digits(vm: &mut Vm, call: Call, function: fn(f64, f64) -> f64) -> Result<Value> {
    let result = zip(vm, call, |x, digits| if x.is_finite() { function(x, digits) } else { x })?;
    retagged(vm, result, call.x()?)
}

/// A function of each pair of elements of the first two arguments, with their attributes.
pub fn zip(vm: &mut Vm, call: Call, function: impl Fn(f64, f64) -> f64) -> Result<Value> {
    let [left, right] = call.named();
    let (one, other) = (left.numbers(vm)?, right.numbers(vm)?);
    let results = vector::zip(vm, &one, &other, |a, b| {
        if a.is_nan() || b.is_nan() { a + b } else { function(a, b) }
    })?;
    let shaped = [left.value()?, right.value()?].into_iter().find(|it| it.size() == results.len());
    inherit(
        Value::shaped(results, shaped.and_then(|it| it.data().shape())),
        left.value()?,
        right.value()?,
        true,
    )
}

fn bitwise(vm: &mut Vm, call: Call, operation: fn(i32, i32) -> Option<i32>) -> Result<Value> {
    let integer = |it: f64| (it.abs() <= f64::from(i32::MAX)).then_some(it as i32);
    let apply = |a, b| {
        integer(a)
            .zip(integer(b))
            .and_then(|(a, b)| operation(a, b))
            .filter(|&it| it != i32::MIN)
            .map_or(NA, f64::from)
    };
    let [left, right] = call.named();
    let scalar = crate::operators::checked::double;
    if let Some((a, b)) = scalar(left.value()?).zip(scalar(right.value()?)) {
        return Ok(Value::integer(apply(a, b)));
    }
    let (one, other) = (left.numbers(vm)?, right.numbers(vm)?);
    Ok(Value::vector(vector::zip(vm, &one, &other, apply)?).typed(Type::Integer))
}
