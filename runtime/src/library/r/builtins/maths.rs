//! Element-wise mathematics. The functions of doubles are RBasic's.

use super::toolkit::*;
use crate::library::r::language::operators::inherit;
use crate::library::rbasic::maths::{
    choose, common_mappings, factorial, logarithm, round, significant,
};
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

pub static MAPPINGS: &[Declaration] = &common_mappings!(mapping);

pub static BUILTINS: &[Declaration] = &[
    builtin!("abs", ["x"], magnitude).form(Form::Map(Math::Abs)),
    function!("sinh", f64::sinh),
    function!("cosh", f64::cosh),
    function!("tanh", f64::tanh),
    function!("asinh", libm::asinh),
    function!("acosh", libm::acosh),
    function!("atanh", libm::atanh),
    function!("log1p", f64::ln_1p),
    function!("expm1", f64::exp_m1),
    function!("gamma", gamma),
    function!("lgamma", libm::lgamma),
    function!("factorial", |x: f64| gamma(x + 1.0)),
    builtin!("log", ["x", "base"], |vm, call| match call.named() {
        [x, base] if base.given().is_none() => map(vm, x, |x| elementary::log(x)),
        _ => zip(vm, call, logarithm),
    })
    .form(Form::Map(Math::Call(elementary::log))),
    builtin!("round", ["x", "digits"], |vm, call| match call.named() {
        [_, digits] if digits.given().is_none() => map(vm, call.first(), f64::round_ties_even),
        _ => with_digits(vm, call, round),
    })
    .form(Form::Map(Math::Round)),
    builtin!("signif", ["x", "digits"], |vm, call| match call.named() {
        [_, digits] if digits.given().is_none() => map(vm, call.first(), |x| significant(x, 6.0)),
        _ => with_digits(vm, call, significant),
    }),
    builtin!("atan2", ["y", "x"], |vm, call| zip(vm, call, f64::atan2)),
    builtin!("choose", ["n", "k"], |vm, call| zip(vm, call, combinations)),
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
    match *x.value()? {
        Value::Nil => return Err(fail("non-numeric argument to mathematical function")),
        Value::Int(integer)
            if let result = function(integer as f64)
                && !result.is_nan() =>
        {
            return Ok(Value::Number(result));
        }
        _ => {}
    }
    let numbers = x.numbers(vm)?;
    let results = paced::map(vm, &numbers, |&it| function(it))?;
    if results.iter().zip(numbers.iter()).any(|(result, given)| result.is_nan() && !given.is_nan())
    {
        warn(vm, "NaNs produced")?;
    }
    Value::vector(results).like(x.value()?)
}

fn magnitude(vm: &mut Vm, call: Call) -> Result<Value> {
    if let Value::Int(integer) = *call.x()? {
        return Ok(Value::Int(integer.abs()));
    }
    let result = map(vm, call.first(), f64::abs)?;
    crate::library::r::language::operators::retyped(
        vm,
        &result,
        call.x()?.type_of().max(Type::Integer),
    )
}

/// The logarithm of the square root of 2π.
const LOG_ROOT_TAU: f64 = 0.918_938_533_204_672_8;

/// What Stirling's series adds to his formula for the logarithm of Γ(x), from 10 on.
fn stirling(x: f64) -> f64 {
    const TERMS: [f64; 7] = [
        1.0 / 12.0,
        1.0 / 360.0,
        1.0 / 1260.0,
        1.0 / 1680.0,
        1.0 / 1188.0,
        691.0 / 360_360.0,
        1.0 / 156.0,
    ];
    TERMS.iter().rev().fold(0.0, |rest, term| term - rest / (x * x)) / x
}

/// Programs print every digit of a large factorial, so it is rounded as R's is: by Stirling's series.
fn gamma(x: f64) -> f64 {
    match x {
        ..=50.0 if x == x.trunc() => factorial(x - 1.0),
        10.0..172.0 => ((x - 0.5) * x.ln() - x + LOG_ROOT_TAU + stirling(x)).exp(),
        _ => libm::tgamma(x),
    }
}

/// A binomial coefficient, also rounded as R's is.
fn combinations(n: f64, k: f64) -> f64 {
    /// From so many factors on, it goes by the logarithm of the beta function.
    const MANY: f64 = 30.0;
    let k = k.round_ties_even();
    if n.fract() != 0.0 || k < 1.0 || n <= k {
        return choose(n, k);
    }
    let k = k.min(n - k);
    if k < MANY {
        return (2..=k as u32)
            .map(f64::from)
            .fold(n, |product, step| product * ((n - step + 1.0) / step))
            .round_ties_even();
    }
    let (small, large) = (k + 1.0, n - k + 1.0);
    let share = small / (small + large);
    let correction = stirling(small) + stirling(large) - stirling(small + large);
    let beta = large.ln() * -0.5
        + LOG_ROOT_TAU
        + correction
        + (small - 0.5) * share.ln()
        + large * (-share).ln_1p();
    (-(n + 1.0).ln() - beta).exp().round_ties_even()
}

fn with_digits(vm: &mut Vm, call: Call, function: fn(f64, f64) -> f64) -> Result<Value> {
    zip(vm, call, |x, digits| if x.is_finite() { function(x, digits) } else { x })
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

fn bitwise(vm: &mut Vm, call: Call, operation: impl Fn(i32, i32) -> Option<i32>) -> Result<Value> {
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
