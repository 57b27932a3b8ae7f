//! The logarithm.
//!
//! With x = 2^k z, where z lies between about 0.71 and 1.41, a table has a number v of nine bits
//! near 1 / z. Then r = z v - 1 is exact and below 0.0034, and log x = k ln 2 - log v + log(1 + r).
//! Around 1, v is 1, so that nothing cancels.

use super::Tabulated;
use super::fused::Fused;
use super::wide::{LN_2, Wide};

pub(super) struct Logarithm;

/// The bits of the least z. Rows are 2^44 apart from here, and 1 lies in the middle of one.
const LEAST: u64 = 1.0_f64.to_bits() - (150 << 44) - (1 << 43);

/// Multiples of 2^-42 can be multiplied by k, and added, exactly.
const EXACT_BITS: u32 = 42;
const LN_2_PARTS: (f64, f64) = (LN_2.split(EXACT_BITS).0, LN_2.split(EXACT_BITS).1.0);

/// For each stretch of z: v, and -log v in an exact part and the rest.
static INVERSES: [[f64; 3]; 256] = {
    let (mut table, mut row) = ([[0.0; 3]; 256], 0);
    while row < 256 {
        let middle = f64::from_bits(LEAST + ((row as u64) << 44) + (1 << 43));
        let inverse = Wide::of(1.0 / middle).split(if middle < 1.0 { 8 } else { 9 }).0;
        let (high, rest) = Wide::log(inverse).times(-1.0).split(EXACT_BITS);
        table[row] = [inverse, high, rest.0];
        row += 1;
    }
    table
};

/// r, and log x - log(1 + r) + r as a double and a small rest. `bits` are those of x, whose exponent
/// may have wrapped below that of the normal numbers.
#[inline(always)]
fn reduce<F: Fused>(bits: u64, [inverse, high, low]: [f64; 3]) -> (f64, f64, f64) {
    let offset = bits.wrapping_sub(LEAST);
    let k = f64::from((offset >> 32) as i32 >> 20);
    let z = f64::from_bits(bits.wrapping_sub(offset & u64::MAX << 52));
    let r = F::fma(z, inverse, -1.0);
    let whole = F::fma(k, LN_2_PARTS.0, high);
    let sum = whole + r;
    (r, sum, ((whole - sum) + r) + F::fma(k, LN_2_PARTS.1, low))
}

#[inline(always)]
fn of_bits<F: Fused>(bits: u64, row: [f64; 3]) -> f64 {
    let (r, sum, rest) = reduce::<F>(bits, row);
    let square = r * r;
    let higher = F::fma(square, F::fma(r, 1.0 / 7.0, -1.0 / 6.0), F::fma(r, 1.0 / 5.0, -1.0 / 4.0));
    sum + F::fma(square * square, higher, F::fma(square, F::fma(r, 1.0 / 3.0, -0.5), rest))
}

impl Logarithm {
    /// Whether `x` is positive, finite and not subnormal.
    #[inline(always)]
    pub(super) fn takes(x: f64) -> bool {
        let (least, infinite) = (f64::MIN_POSITIVE.to_bits(), f64::INFINITY.to_bits());
        x.to_bits().wrapping_sub(least) < infinite - least
    }

    /// The bits and the row of any finite `x` above zero. A subnormal one's exponent wraps.
    pub(super) fn normalise<F: Fused>(x: f64) -> (u64, [f64; 3]) {
        let shift: u64 = if Self::takes(x) { 0 } else { 52 };
        let normal = x * (1_u64 << shift) as f64;
        (normal.to_bits().wrapping_sub(shift << 52), Self::nearest::<F>(normal))
    }

    /// The logarithm to about 68 bits, as a double and a small rest.
    #[inline(always)]
    pub(super) fn precisely<F: Fused>(bits: u64, row: [f64; 3]) -> (f64, f64) {
        let (r, sum, rest) = reduce::<F>(bits, row);
        let (square, half) = (r * r, r * -0.5);
        let total = F::fma(half, r, sum);
        let rest = F::fma(half, r, sum - total) + rest;
        let higher =
            F::fma(square, F::fma(r, -1.0 / 8.0, 1.0 / 7.0), F::fma(r, -1.0 / 6.0, 1.0 / 5.0));
        (total, F::fma(r * square, F::fma(square, higher, F::fma(r, -0.25, 1.0 / 3.0)), rest))
    }
}

impl Tabulated for Logarithm {
    type Row = [f64; 3];

    const TABLE: &[[f64; 3]; 256] = &INVERSES;

    #[inline(always)]
    fn row<F: Fused>(x: f64) -> u8 {
        (x.to_bits().wrapping_sub(LEAST) >> 44) as u8
    }

    #[inline(always)]
    fn estimate<F: Fused>(x: f64, row: [f64; 3]) -> f64 {
        of_bits::<F>(x.to_bits(), row)
    }

    #[inline(always)]
    fn is_ordinary(x: f64, _: f64) -> bool {
        Self::takes(x)
    }

    #[inline(always)]
    fn exceptional<F: Fused>(x: f64) -> f64 {
        match x {
            0.0 => f64::NEG_INFINITY,
            _ if x == f64::INFINITY || x.is_nan() => x,
            0.0.. => {
                let (bits, row) = Self::normalise::<F>(x);
                of_bits::<F>(bits, row)
            }
            _ => f64::NAN,
        }
    }
}
