//! The sine and the cosine.
//!
//! With x = a + r, where a is k 256ths of a turn and r is below 0.013, a table has the sine and the
//! cosine of a, and sin x = sin a cos r + cos a sin r. The cosine is the sine 64 rows further on.

use super::fused::Fused;
use super::wide::{PI, Wide};
use super::{ROUNDER, Tabulated};

/// The sine of its argument plus so many 256ths of a turn.
pub(super) struct Shifted<const ROWS: u8>;
pub(super) type Sine = Shifted<0>;
pub(super) type Cosine = Shifted<64>;

/// Below this, [`STEP`] is precise enough.
const LARGE: f64 = (1 << 20) as f64;
/// Below this, the error that [`STEP`] leaves would show in a result, and sin x is x.
const TINY: f64 = 1.0 / (1 << 26) as f64;

/// A 256th of a turn.
const STEP: Wide = PI.times(1.0 / 128.0);

/// For each k: sin a, as a double and the rest; and cos a likewise.
static ANGLES: [[f64; 4]; 256] = {
    let (mut sines, mut k) = ([Wide::of(0.0); 256], 1);
    while k <= 64 {
        let sine = if k == 64 { Wide::of(1.0) } else { PI.times(k as f64 / 128.0).sin() };
        (sines[k], sines[128 - k]) = (sine, sine);
        (sines[128 + k], sines[256 - k]) = (sine.times(-1.0), sine.times(-1.0));
        k += 1;
    }
    let (mut table, mut k) = ([[0.0; 4]; 256], 0);
    while k < 256 {
        let (sine, cosine) = (sines[k], sines[(k + 64) % 256]);
        table[k] = [sine.0, sine.1, cosine.0, cosine.1];
        k += 1;
    }
    table
};

/// The bits of 1 / 2π, from 64 places before the point to as far as the largest double needs.
static TURNS_A_RADIAN: [u64; 20] = [
    0,
    0x28be60db9391054a,
    0x7f09d5f47d4d3770,
    0x36d8a5664f10e410,
    0x7f9458eaf7aef158,
    0x6dc91b8e909374b8,
    0x01924bba82746487,
    0x3f877ac72c4a69cf,
    0xba208d7d4baed121,
    0x3a671c09ad17df90,
    0x4e64758e60d4ce7d,
    0x272117e2ef7e4a0e,
    0xc7fe25fff7816603,
    0xfbcbc462d6829b47,
    0xdb4d9fb3c9f2c26d,
    0xd3d18fd9a797fa8b,
    0x5d49eeb1faf97c5e,
    0xcf41ce7de294a4ba,
    0x9afed7ec47e35742,
    0x1580cc11bf1edaea,
];

/// k, in the low bits of a double.
#[inline(always)]
fn steps<F: Fused>(x: f64) -> f64 {
    F::fma(x, 1.0 / STEP.0, ROUNDER)
}

/// sin(a + r)
#[inline(always)]
fn sine_near<F: Fused>(row: [f64; 4], Wide(r, r_rest): Wide) -> f64 {
    let [sine, sine_rest, cosine, cosine_rest] = row;
    let (sum, square) = (F::fma(cosine, r, sine), r * r);
    let even = F::fma(square, F::fma(square, -1.0 / 720.0, 1.0 / 24.0), -0.5);
    let odd = F::fma(square, F::fma(square, -1.0 / 5040.0, 1.0 / 120.0), -1.0 / 6.0);
    let rests =
        F::fma(cosine, r, sine - sum) + F::fma(cosine, r_rest, F::fma(cosine_rest, r, sine_rest));
    sum + F::fma(square, F::fma(cosine * r, odd, sine * even), rests)
}

/// k and r, for any finite `x` from 1 on, however near it is to a multiple of π / 2.
///
/// x is an integer times 2^e. Its product with the first e bits of 1 / 2π is whole turns, so only
/// the next 192 bits count. This is the method of Payne and Hanek.
fn reduce_exactly(x: f64) -> (u8, Wide) {
    let integer = u128::from(x.to_bits() & ((1 << 52) - 1) | 1 << 52);
    let first = (x.to_bits() >> 52) as usize + 64 - 1075;
    let [high, middle, low] = [0, 1, 2].map(|word| {
        let [one, next] = [0, 1].map(|at| u128::from(TURNS_A_RADIAN[first / 64 + word + at]));
        integer * ((one << 64 | next) << (first % 64) >> 64)
    });
    let turn = (high << 64).wrapping_add(middle + (low >> 64));
    let (k, rest) = ((turn.wrapping_add(1 << 119) >> 120) as u8, (turn << 8) as i128);

    /// π times 2^62.
    const PI_BITS: u128 =
        (PI.0 * (1_u64 << 62) as f64) as u128 + (PI.1 * (1_u64 << 62) as f64) as u128;
    let zeros = rest.unsigned_abs().leading_zeros().min(127);
    let radians = (((rest.unsigned_abs() << zeros >> 64) * PI_BITS) >> 65) as i64;
    let scale = f64::from_bits(u64::from(1023 - 68 - zeros) << 52 | u64::from(rest < 0) << 63);
    let upper = radians as f64;
    (k, Wide(upper * scale, (radians - upper as i64) as f64 * scale))
}

impl<const ROWS: u8> Tabulated for Shifted<ROWS> {
    type Row = [f64; 4];

    const TABLE: &[[f64; 4]; 256] = &ANGLES;

    #[inline(always)]
    fn row<F: Fused>(x: f64) -> u8 {
        (steps::<F>(x).to_bits() as u8).wrapping_add(ROWS)
    }

    #[inline(always)]
    fn estimate<F: Fused>(x: f64, row: [f64; 4]) -> f64 {
        let k = steps::<F>(x) - ROUNDER;
        let exact = F::fma(k, -STEP.0, x);
        let r = F::fma(k, -STEP.1, exact);
        sine_near::<F>(row, Wide(r, F::fma(k, -STEP.1, exact - r)))
    }

    #[inline(always)]
    fn is_ordinary(x: f64, estimate: f64) -> bool {
        (x.abs() < LARGE) & (estimate.abs() >= TINY)
    }

    #[inline(always)]
    fn exceptional<F: Fused>(x: f64) -> f64 {
        if !x.is_finite() {
            return if x.is_nan() { x } else { f64::NAN };
        } else if x.abs() < 1.0 {
            return x;
        }
        let (k, r) = reduce_exactly(x.abs());
        let result = sine_near::<F>(ANGLES[usize::from(k.wrapping_add(ROWS))], r);
        if ROWS == 0 && x < 0.0 { -result } else { result }
    }
}
