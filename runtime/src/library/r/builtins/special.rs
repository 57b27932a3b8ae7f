//! The special functions that the prelude's distributions are made of.

use super::maths::zip;
use super::toolkit::*;
use crate::library::r::random::normal_quantile;
use crate::vector::recycled;
use statrs::function::gamma;
use std::f64::consts::TAU;

pub static BUILTINS: &[Declaration] = &[
    builtin!(".pnorm", ["q", "lower.tail"], |vm, call| zip(vm, call, |x, is_lower| {
        libm::erfc(if is_lower == 0.0 { x } else { -x } * std::f64::consts::FRAC_1_SQRT_2) / 2.0
    })),
    builtin!(".qnorm", ["p", "lower.tail"], |vm, call| zip(vm, call, |p, is_lower| match p {
        0.0..=1.0 => normal_quantile(p) * if is_lower == 0.0 { -1.0 } else { 1.0 } + 0.0,
        _ => f64::NAN,
    })),
    builtin!(".pgamma", ["q", "shape", "lower.tail"], |vm, call| {
        let is_lower = call.named::<3>()[2].flag()?;
        zip(vm, call, |x, shape| match x {
            _ if shape < 0.0 => f64::NAN,
            ..=0.0 => f64::from(!is_lower),
            _ if shape == 0.0 || x.is_infinite() => f64::from(is_lower),
            _ if shape.is_infinite() => f64::from(!is_lower),
            _ if shape > 1e12 => f64::NAN,
            _ if is_lower => gamma::checked_gamma_lr(shape, x).unwrap_or(f64::NAN),
            _ => gamma::checked_gamma_ur(shape, x).unwrap_or(f64::NAN),
        })
    }),
    builtin!(".pbeta", ["q", "rest", "shape1", "shape2"], |vm, call| {
        zip_all(vm, call, |[x, rest, a, b]| regularised_beta(x, rest, a, b))
    }),
    builtin!(".binomial.log", ["x", "size", "prob"], |vm, call| {
        zip_all(vm, call, |[x, size, p]| binomial_log(x, size - x, p, 1.0 - p))
    }),
    builtin!(".poisson.log", ["x", "lambda"], |vm, call| zip_all(vm, call, |[x, mean]| match x {
        0.0 => -mean,
        _ if mean.is_infinite() => -mean,
        _ => -stirling_error(x) - deviance(x, mean) - 0.5 * (TAU * x).ln(),
    })),
    builtin!("digamma", ["x"], |vm, call| super::maths::map(vm, call.first(), |x| {
        if x <= 0.0 && x.fract() == 0.0 || x.is_nan() { x + f64::NAN } else { gamma::digamma(x) }
    })),
];

/// Applies a function to the elements of its arguments, which are recycled.
fn zip_all<const N: usize>(
    vm: &mut Vm,
    call: Call,
    function: impl Fn([f64; N]) -> f64,
) -> Result<Value> {
    let arguments = call.named::<N>();
    let all = arguments.iter().map(|it| it.numbers(vm)).collect::<Result<Vec<_>>>()?;
    let lengths = || all.iter().map(|it| it.len());
    let length = if lengths().any(|it| it == 0) { 0 } else { lengths().fold(0, usize::max) };
    let mut results = memory::with_capacity(length)?;
    for at in 0..length {
        // One element may take a million steps.
        vm.poll()?;
        let numbers: [f64; N] = std::array::from_fn(|it| recycled(&all[it], at));
        results
            .push(numbers.into_iter().find(|it| it.is_nan()).unwrap_or_else(|| function(numbers)));
    }
    match lengths().position(|it| it == length) {
        Some(longest) => Value::vector(results).like(arguments[longest].value()?),
        None => Ok(Value::vector(results)),
    }
}

/// The logarithm of the chance of so many successes and failures, by Loader's "Fast and Accurate
/// Computation of Binomial Probabilities" (2000). Logarithms of factorials would cancel.
fn binomial_log(wins: f64, losses: f64, p: f64, q: f64) -> f64 {
    let trials = wins + losses;
    let log = |it: f64, rest: f64| if rest < 0.5 { (-rest).ln_1p() } else { it.ln() };
    match (wins, losses) {
        (_, ..0.0) => f64::NEG_INFINITY,
        (0.0, 0.0) => 0.0,
        (0.0, _) => losses * log(q, p),
        (_, 0.0) => wins * log(p, q),
        _ => {
            stirling_error(trials)
                - stirling_error(wins)
                - stirling_error(losses)
                - deviance(wins, trials * p)
                - deviance(losses, trials * q)
                - 0.5 * (TAU * wins * (losses / trials)).ln()
        }
    }
}

/// By how much the logarithm of `n!` exceeds that of Stirling's formula.
fn stirling_error(n: f64) -> f64 {
    if n < 15.0 {
        return (libm::tgamma(n + 1.0) * n.exp() / n.powf(n) / (TAU * n).sqrt()).ln();
    }
    [1188.0, 1680.0, 1260.0, 360.0, 12.0].iter().fold(0.0, |sum, it| 1.0 / it - sum / (n * n)) / n
}

/// `x ln(x / mean) + mean - x`, by a series where those terms would cancel.
fn deviance(x: f64, mean: f64) -> f64 {
    let ratio = (x - mean) / (x + mean);
    if ratio.abs() >= 0.1 {
        return x * (x / mean).ln() + mean - x;
    }
    let series =
        (1..10).rev().fold(0.0, |sum, it| (sum + 1.0 / f64::from(2 * it + 1)) * ratio * ratio);
    (x - mean) * ratio + 2.0 * x * ratio * series
}

/// The beta distribution at `x`, which is `1 - rest`, by its continued fraction. That of `statrs`
/// stops after 140 terms, too few for the binomial distribution of a million trials.
fn regularised_beta(x: f64, rest: f64, a: f64, b: f64) -> f64 {
    const MOST_TERMS: u32 = 4_000_000;
    let fraction = |x: f64, rest: f64, a: f64, b: f64| {
        let nonzero = |it: f64| if it == 0.0 { 1e-300 } else { it };
        let (mut value, mut ahead, mut behind) = (1.0, 1.0, 0.0);
        for term in 1..MOST_TERMS {
            let (m, n) = (f64::from(term / 2), f64::from(term));
            let factor = if term % 2 == 0 { m * (b - m) } else { -(a + m) * (a + b + m) };
            let numerator = factor * x / ((a + n - 1.0) * (a + n));
            ahead = nonzero(1.0 + numerator / ahead);
            behind = nonzero(1.0 + numerator * behind).recip();
            value *= ahead * behind;
            if term % 2 == 1 && (ahead * behind - 1.0).abs() <= 2.0 * f64::EPSILON {
                break;
            }
        }
        binomial_log(a, b, x, rest).exp() * b / (a + b) / value
    };
    match () {
        _ if a <= 0.0 || b <= 0.0 || (a + b).is_infinite() => f64::NAN,
        _ if x <= 0.0 => 0.0,
        _ if rest <= 0.0 => 1.0,
        _ if x * (b + 1.0) < rest * (a + 1.0) => fraction(x, rest, a, b),
        _ => 1.0 - fraction(rest, x, b, a),
    }
}
