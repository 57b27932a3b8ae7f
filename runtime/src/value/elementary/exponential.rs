//! The exponential. With x = k ln 2 / 256 + r, it is 2^(k / 256) times e^r, and r is below 0.0014.

use super::fused::Fused;
use super::wide::LN_2;
use super::{ROUNDER, Tabulated};

pub(super) struct Exponential;

/// For each j, 2^(j / 256) as a double, and its relative error. From the double's bits j has been
/// taken where adding k will put it back.
static POWERS: [[f64; 2]; 256] = {
    let (mut table, mut j) = ([[0.0; 2]; 256], 0);
    while j < 256 {
        let power = LN_2.times(j as f64 / 256.0).exp();
        table[j] = [f64::from_bits(power.0.to_bits() - ((j as u64) << 44)), power.1 / power.0];
        j += 1;
    }
    table
};

/// k, in the low bits of a double.
#[inline(always)]
fn steps<F: Fused>(x: f64) -> f64 {
    F::fma(x, 256.0 / LN_2.0, ROUNDER)
}

/// e^(x + tail) as the bits of a scale, whose exponent may have wrapped, and the fraction of that to
/// add to it. The tail must be small.
#[inline(always)]
fn factors<F: Fused>(x: f64, tail: f64, [power, error]: [f64; 2]) -> (u64, f64) {
    let (bits, k) = (steps::<F>(x).to_bits(), steps::<F>(x) - ROUNDER);
    let r = F::fma(k, LN_2.1 / -256.0, F::fma(k, LN_2.0 / -256.0, x)) + tail;
    let square = r * r;
    let series = F::fma(square, F::fma(r, 1.0 / 120.0, 1.0 / 24.0), F::fma(r, 1.0 / 6.0, 0.5));
    let fraction = F::fma(square, series, error + r);
    (power.to_bits().wrapping_add(bits << 44), fraction)
}

impl Exponential {
    /// e^(x + tail), if `x` is moderate.
    #[inline(always)]
    pub(super) fn of_sum<F: Fused>(x: f64, tail: f64, row: [f64; 2]) -> f64 {
        let (scale, fraction) = factors::<F>(x, tail, row);
        F::fma(f64::from_bits(scale), fraction, f64::from_bits(scale))
    }

    /// Whether e^x is far from both overflow and underflow.
    #[inline(always)]
    pub(super) fn is_moderate(x: f64) -> bool {
        x.abs() < 512.0
    }

    /// e^(x + tail), for any other `x`.
    #[inline(always)]
    pub(super) fn of_extreme_sum<F: Fused>(x: f64, tail: f64) -> f64 {
        const SHIFT: u64 = 1022 << 52;
        if x.is_nan() || x.abs() > 750.0 {
            return if x < 0.0 { 0.0 } else { x * f64::INFINITY };
        }
        let (scale, fraction) = factors::<F>(x, tail, Self::nearest::<F>(x));
        if x > 0.0 {
            let scale = f64::from_bits(scale.wrapping_sub(SHIFT));
            return (scale + scale * fraction) / f64::MIN_POSITIVE;
        }
        let scale = f64::from_bits(scale.wrapping_add(SHIFT));
        if scale + scale * fraction >= 1.0 {
            return (scale + scale * fraction) * f64::MIN_POSITIVE;
        }
        // A subnormal result has fewer bits. Adding 1 rounds to just those, and only once.
        let high = 1.0 + scale;
        let low = (1.0 - high) + scale + scale * fraction;
        ((high + low) - 1.0) * f64::MIN_POSITIVE
    }
}

impl Tabulated for Exponential {
    type Row = [f64; 2];

    const TABLE: &[[f64; 2]; 256] = &POWERS;

    #[inline(always)]
    fn row<F: Fused>(x: f64) -> u8 {
        steps::<F>(x).to_bits() as u8
    }

    #[inline(always)]
    fn estimate<F: Fused>(x: f64, row: [f64; 2]) -> f64 {
        // Adding minus zero changes no number, so it costs nothing.
        Self::of_sum::<F>(x, -0.0, row)
    }

    #[inline(always)]
    fn is_ordinary(x: f64, _: f64) -> bool {
        Self::is_moderate(x)
    }

    #[inline(always)]
    fn exceptional<F: Fused>(x: f64) -> f64 {
        Self::of_extreme_sum::<F>(x, 0.0)
    }
}
