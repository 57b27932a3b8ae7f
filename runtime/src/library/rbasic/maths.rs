//! Element-wise mathematics.

use super::call::{Argument, Call, builtin};
use super::types::integer;
use crate::vector::{self, Extent, paced};
use crate::{Builtin, Element, Form, Math, Result, Truth, Value, Vm, elementary, math, scalar};

/// Declares the built-in that applies a [`Math`] to each element.
macro_rules! mapping {
    ($name:literal, $math:expr) => {{
        const MATH: Math = $math;
        builtin!($name, ["x"], |vm, call| apply(vm, call.first(), MATH)).form(Form::Map(MATH))
    }};
}

/// The functions that RBasic and R declare alike, each by the dialect's own macro.
macro_rules! common_mappings {
    ($mapping:ident) => {
        [
            $mapping!("sqrt", Math::Sqrt),
            $mapping!("floor", Math::Floor),
            $mapping!("ceiling", Math::Ceiling),
            $mapping!("trunc", Math::Trunc),
            $mapping!("sign", math!(|x| if x == 0.0 || x.is_nan() { x + 0.0 } else { x.signum() })),
            $mapping!("exp", Math::Call(elementary::exp)),
            $mapping!("log2", math!(|x| x.log2())),
            $mapping!("log10", math!(|x| x.log10())),
            $mapping!("sin", Math::Call(elementary::sin)),
            $mapping!("cos", Math::Call(elementary::cos)),
            $mapping!("tan", math!(|x| x.tan())),
            $mapping!("asin", math!(|x| x.asin())),
            $mapping!("acos", math!(|x| x.acos())),
            $mapping!("atan", math!(|x| x.atan())),
        ]
    };
}
pub(crate) use common_mappings;

pub(super) static MAPPINGS: &[Builtin] = &common_mappings!(mapping);

pub(super) static BUILTINS: &[Builtin] = &[
    mapping!("abs", Math::Abs),
    mapping!("sinh", math!(|x| x.sinh())),
    mapping!("cosh", math!(|x| x.cosh())),
    mapping!("tanh", math!(|x| x.tanh())),
    mapping!("gamma", math!(|x| if x == 0.0 { f64::NAN } else { libm::tgamma(x) })),
    mapping!("lgamma", math!(|x| libm::lgamma(x))),
    mapping!("factorial", math!(|x| factorial(x))),
    builtin!("log", ["x", "base"], |vm, call| match call.named() {
        [x, base] if base.given().is_none() => apply(vm, x, Math::Call(elementary::log)),
        _ => zip(vm, call, logarithm),
    })
    .form(Form::Map(Math::Call(elementary::log))),
    builtin!("round", ["x", "digits"], |vm, call| map_or_zip(
        vm,
        call,
        f64::round_ties_even,
        round
    ))
    .form(Form::Map(Math::Round)),
    builtin!("atan2", ["y", "x"], |vm, call| zip(vm, call, f64::atan2)),
    builtin!("choose", ["n", "k"], |vm, call| zip(vm, call, choose)),
    builtin!("xor", ["x", "y"], |vm, call| zip(vm, call, exclusive_or)),
    builtin!("signif", ["x", "digits"], |vm, call| map_or_zip(
        vm,
        call,
        |x| significant(x, 6.0),
        significant
    )),
    builtin!("bitwAnd", ["a", "b"], |vm, call| zip(vm, call, |a, b| bitwise(a, b, |a, b| a & b))),
    builtin!("bitwOr", ["a", "b"], |vm, call| zip(vm, call, |a, b| bitwise(a, b, |a, b| a | b))),
    builtin!("bitwXor", ["a", "b"], |vm, call| zip(vm, call, |a, b| bitwise(a, b, |a, b| a ^ b))),
    builtin!("is.finite", ["x"], |vm, call| map(vm, call.first(), |x| Truth::from(x.is_finite()))),
    builtin!("is.infinite", ["x"], |vm, call| map(vm, call.first(), |x| Truth::from(
        x.is_infinite()
    ))),
];

fn apply(vm: &mut Vm, x: Argument, math: Math) -> Result<Value> {
    if let Value::Number(number) = x.value()? {
        return Ok(Value::Number(math.apply(*number)));
    }
    let numbers = x.numbers(vm)?;
    let results = paced::build(vm, numbers.len(), |results, block| {
        results.extend_from_slice(&numbers[block.clone()]);
        math.apply_all(&mut results[block]);
    });
    Ok(Value::shaped(results?, x.value()?.shape()))
}

#[inline]
fn map<T: Element>(vm: &mut Vm, x: Argument, function: impl Fn(f64) -> T) -> Result<Value> {
    if let Value::Number(number) = x.value()? {
        return Ok(function(*number).into_scalar());
    }
    let numbers = x.numbers(vm)?;
    Ok(Value::shaped(paced::map(vm, &numbers, |&it| function(it))?, x.value()?.shape()))
}

fn zip<T: Element>(vm: &mut Vm, call: Call, function: fn(f64, f64) -> T) -> Result<Value> {
    let [left, right] = call.named();
    if let (Value::Number(a), Value::Number(b)) = (left.value()?, right.value()?) {
        return Ok(function(*a, *b).into_scalar());
    }
    let (a, b) = (left.numbers(vm)?, right.numbers(vm)?);
    let shape = Extent::of(left.value()?).join(Extent::of(right.value()?))?.shape;
    Ok(Value::shaped(vector::zip(vm, &a, &b, function)?, shape))
}

/// A function whose second argument may be left out.
fn map_or_zip(
    vm: &mut Vm,
    call: Call,
    one: fn(f64) -> f64,
    two: fn(f64, f64) -> f64,
) -> Result<Value> {
    let [x, second] = call.named();
    if second.given().is_some() { zip(vm, call, two) } else { map(vm, x, one) }
}

fn exclusive_or(x: f64, y: f64) -> Truth {
    scalar::compare(
        poliz_ir::Compare::Ne,
        Truth::of_number(x).number(),
        Truth::of_number(y).number(),
    )
}

pub(crate) fn logarithm(x: f64, base: f64) -> f64 {
    match base {
        2.0 => x.log2(),
        10.0 => x.log10(),
        _ => elementary::log(x) / elementary::log(base),
    }
}

/// Of the two decimals with so many places that enclose `x`, the one whose double is nearer, or
/// else the even one. This is the rule of R 4.
pub(crate) fn round(x: f64, places: f64) -> f64 {
    let places = (places + 0.5).floor();
    if places == 0.0 {
        return x.round_ties_even();
    }
    let magnitude = x.abs();
    let scale = scalar::power(10.0, places);
    let whole_digits = || (magnitude.log2().floor() + 0.5) * std::f64::consts::LOG10_2;
    let is_short = magnitude * scale < 1e14;
    if !is_short && places + whole_digits() > f64::from(f64::DIGITS) || scale.is_infinite() {
        return x;
    }
    if scale == 0.0 {
        return x * 0.0;
    }
    let (floor, ceiling) = ((magnitude * scale).floor(), (magnitude * scale).ceil());
    let unscale = |whole: f64| {
        if places < 0.0 { whole * elementary::pow(10.0, -places) } else { whole / scale }
    };
    let (down, up) = (unscale(floor), unscale(ceiling));
    let (below, above) = (magnitude - down, up - magnitude);
    let goes_down =
        floor == 0.0 && up.is_nan() || below < above || below == above && floor % 2.0 == 0.0;
    if goes_down { down } else { up }.copysign(x)
}

pub(crate) fn significant(x: f64, digits: f64) -> f64 {
    let places = scalar::greatest(digits.round(), 1.0) - 1.0 - x.abs().log10().floor();
    if x == 0.0 || x.is_infinite() { x } else { round(x, places) }
}

/// An operation on the bits of R's 32-bit integers.
fn bitwise(a: f64, b: f64, operation: impl Fn(i32, i32) -> i32) -> f64 {
    let (a, b) = (integer(a), integer(b));
    if a.is_nan() || b.is_nan() { f64::NAN } else { operation(a as i32, b as i32).into() }
}

pub(crate) fn factorial(x: f64) -> f64 {
    /// The factorial of any larger whole number overflows.
    const LARGEST: i64 = 170;
    match scalar::whole(x) {
        Some(..0) => f64::NAN,
        Some(n @ 0..=LARGEST) => (1..=n).map(|factor| factor as f64).product(),
        _ => libm::tgamma(x + 1.0),
    }
}

pub(crate) fn choose(n: f64, k: f64) -> f64 {
    /// With more factors than this, a binomial coefficient of whole numbers overflows.
    const MOST_FACTORS: f64 = 1030.0;
    let (k, whole) = (k.round_ties_even(), n.fract() == 0.0);
    if n.is_nan() || k.is_nan() {
        return f64::NAN;
    } else if k < 0.0 || whole && 0.0 <= n && n < k {
        return 0.0;
    } else if whole && n < 0.0 {
        return choose(k - n - 1.0, k) * if k % 2.0 == 0.0 { 1.0 } else { -1.0 };
    }
    let k = if whole { k.min(n - k) } else { k };
    if k > MOST_FACTORS {
        let [(all, a), (taken, b), (left, c)] = [n, k, n - k].map(|it| libm::lgamma_r(it + 1.0));
        return f64::from(a * b * c) * elementary::exp(all - taken - left);
    }
    let product = (1..=k as u32).map(f64::from).fold(1.0, |product, step| {
        // Multiplying first keeps whole numbers exact.
        let grown = product * (n - step + 1.0);
        if grown.is_finite() { grown / step } else { product / step * (n - step + 1.0) }
    });
    if whole { product.round() } else { product }
}
