//! The special functions that the prelude's distributions are made of.

use super::maths::zip;
use super::toolkit::*;
use crate::library::r::random::normal_quantile;
use crate::vector::{paced, recycled};
use statrs::function::{beta, gamma};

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
    builtin!(".pbeta", ["q", "shape1", "shape2"], |vm, call| {
        let [x, a, b] = call.named();
        let all = [x.numbers(vm)?, a.numbers(vm)?, b.numbers(vm)?];
        let length = if all.iter().any(|it| it.is_empty()) {
            0
        } else {
            all.iter().map(|it| it.len()).fold(0, usize::max)
        };
        let results = Value::vector(paced::tabulate(vm, length, |at| {
            match all.each_ref().map(|it| recycled(it, at)) {
                [x, a, b] if (x + a + b).is_nan() => x + a + b,
                [x, a, b] => beta::checked_beta_reg(a, b, x.clamp(0.0, 1.0)).unwrap_or(f64::NAN),
            }
        })?);
        if length == all[0].len() { results.like(x.value()?) } else { Ok(results) }
    }),
    builtin!("digamma", ["x"], |vm, call| super::maths::map(vm, call.first(), |x| {
        if x <= 0.0 && x.fract() == 0.0 || x.is_nan() { x + f64::NAN } else { gamma::digamma(x) }
    })),
];
