//! Powers, as e^(y log x). The exponential magnifies an error in that product up to 700 times, so
//! the logarithm and the product are carried in two doubles.

use super::exponential::Exponential;
use super::fused::{Fused, with_fused};
use super::logarithm::Logarithm;
use super::{CHUNK, ROUNDER, Tabulated, look_up};

/// y log x as a double and a small rest, from the bits of x.
#[inline(always)]
fn exponent<F: Fused>(bits: u64, y: f64, row: [f64; 3]) -> (f64, f64) {
    let (high, low) = Logarithm::precisely::<F>(bits, row);
    let product = F::fma(y, high, y * low);
    (product, F::fma(y, low, F::fma(y, high, -product)))
}

/// `x` to the power `y`, with C's results for zeros and infinities. A NaN is passed on.
#[inline]
pub fn pow(x: f64, y: f64) -> f64 {
    with_fused!(|F, x: f64, y: f64| -> f64 { of_one::<F>(x, y) })
}

#[inline(always)]
pub(super) fn of_one<F: Fused>(x: f64, y: f64) -> f64 {
    let (high, low) = exponent::<F>(x.to_bits(), y, Logarithm::nearest::<F>(x));
    if Logarithm::takes(x) && Exponential::is_moderate(high) {
        Exponential::of_sum::<F>(high, low, Exponential::nearest::<F>(high))
    } else {
        exceptional(x, y)
    }
}

#[inline(never)]
fn exceptional(x: f64, y: f64) -> f64 {
    with_fused!(|F, x: f64, y: f64| -> f64 { of_any::<F>(x, y) })
}

#[inline(always)]
fn of_any<F: Fused>(x: f64, y: f64) -> f64 {
    let (size, is_whole) = (x.abs(), y.trunc() == y);
    if x.is_nan() || y.is_nan() {
        return x + y;
    } else if x < 0.0 && x.is_finite() && !is_whole {
        return f64::NAN;
    }
    let magnitude = if size == 1.0 || y == 0.0 {
        1.0
    } else if size == 0.0 || size.is_infinite() || y.abs() > 1e100 {
        if (size > 1.0) == (y > 0.0) { f64::INFINITY } else { 0.0 }
    } else {
        let (bits, row) = Logarithm::normalise::<F>(size);
        let (high, low) = exponent::<F>(bits, y, row);
        match Exponential::is_moderate(high) {
            true => Exponential::of_sum::<F>(high, low, Exponential::nearest::<F>(high)),
            false => Exponential::of_extreme_sum::<F>(high, low),
        }
    };
    let is_odd = is_whole && (y * 0.5).trunc() != y * 0.5;
    if is_odd { magnitude.copysign(x) } else { magnitude }
}

/// Replaces each of `bases` by its [`pow`] to the exponent in the same place.
pub fn pow_all(bases: &mut [f64], exponents: &[f64]) {
    with_fused!(simd |F, bases: &mut [f64], exponents: &[f64]| { by_stages::<F>(bases, exponents) })
}

#[inline(always)]
fn by_stages<F: Fused>(bases: &mut [f64], exponents: &[f64]) {
    let (mut inverses, mut powers) = ([[0.0; 3]; CHUNK], [[0.0; 2]; CHUNK]);
    let [mut highs, mut lows, mut results] = [[0.0; CHUNK]; 3];
    for (xs, ys) in bases.chunks_mut(CHUNK).zip(exponents.chunks(CHUNK)) {
        let count = xs.len();
        let (ys, highs, lows) = (&ys[..count], &mut highs[..count], &mut lows[..count]);
        let results = &mut results[..count];
        look_up(
            Logarithm::TABLE,
            xs,
            #[inline(always)]
            |x| Logarithm::row::<F>(x),
            &mut inverses,
        );
        for at in 0..count {
            (highs[at], lows[at]) = exponent::<F>(xs[at].abs().to_bits(), ys[at], inverses[at]);
        }
        look_up(
            Exponential::TABLE,
            highs,
            #[inline(always)]
            |x| Exponential::row::<F>(x),
            &mut powers,
        );
        // Whole powers of negative numbers are common enough to be done here too.
        let is_ordinary = |x: f64, y: f64, high: f64| {
            let is_whole = (y.abs() < ROUNDER / 4.0) & ((y + ROUNDER) - ROUNDER == y);
            Logarithm::takes(x.abs()) & Exponential::is_moderate(high) & ((x > 0.0) | is_whole)
        };
        let mut all_ordinary = true;
        for at in 0..count {
            let sign = xs[at].to_bits() & (ys[at] + ROUNDER).to_bits() << 63;
            let magnitude = Exponential::of_sum::<F>(highs[at], lows[at], powers[at]);
            results[at] = f64::from_bits(magnitude.to_bits() | sign);
            all_ordinary &= is_ordinary(xs[at], ys[at], highs[at]);
        }
        if !all_ordinary {
            for at in (0..count).filter(|&at| !is_ordinary(xs[at], ys[at], highs[at])) {
                results[at] = exceptional(xs[at], ys[at]);
            }
        }
        xs.copy_from_slice(results);
    }
}
