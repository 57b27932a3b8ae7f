//! `exp`, `log`, `sin`, `cos` and powers, with the same bits on every processor.
//!
//! The system's library picks its code by the processor, and has none for vectors. The crates that
//! have SIMD code are off by one unit in the last place (ulp) or more, which turns `10^3` into
//! 999.9999999999999. So these functions are our own. They are within 0.6 ulp, and use only
//! addition, multiplication and `fused` multiply-add, which give the same bits everywhere.
//!
//! Each has the same shape, a `Tabulated`. The argument picks a row of a table, which holds the
//! function at a point nearby, to more than a double's precision. A short Taylor series then covers
//! the rest of the way, without a branch. The few arguments for which that is wrong, such as
//! infinities, are done again by slower code. A scalar and a vector run the very same code: for a
//! vector, each stage is a loop that the compiler turns into SIMD instructions.

mod circular;
mod exponential;
mod fused;
mod logarithm;
mod power;
#[cfg(test)]
mod tests;
mod wide;

use circular::{Cosine, Sine};
use exponential::Exponential;
use fused::{Fused, with_fused};
use logarithm::Logarithm;
pub use power::{pow, pow_all};

/// Adding this to a double below 2^51 rounds it to a whole number, which then lies in the low bits.
const ROUNDER: f64 = (3_u64 << 51) as f64;

/// How many elements each stage takes at a time.
const CHUNK: usize = 64;

/// A function that is computed from the nearest row of a table.
trait Tabulated {
    type Row: Copy + 'static;

    const TABLE: &[Self::Row; 256];

    /// Which row any `x` needs.
    fn row<F: Fused>(x: f64) -> u8;

    /// The function at `x`, if `x` is ordinary.
    fn estimate<F: Fused>(x: f64, row: Self::Row) -> f64;

    /// Whether the estimate for `x` stands.
    fn is_ordinary(x: f64, estimate: f64) -> bool;

    /// The function at any other `x`.
    fn exceptional<F: Fused>(x: f64) -> f64;

    #[inline(always)]
    fn nearest<F: Fused>(x: f64) -> Self::Row {
        Self::TABLE[usize::from(Self::row::<F>(x))]
    }

    #[inline(always)]
    fn at<F: Fused>(x: f64) -> f64 {
        let estimate = Self::estimate::<F>(x, Self::nearest::<F>(x));
        if Self::is_ordinary(x, estimate) {
            estimate
        } else {
            std::hint::cold_path();
            Self::exceptional::<F>(x)
        }
    }

    /// Replaces each number by the function at it.
    #[inline(always)]
    fn at_all<F: Fused>(all: &mut [f64]) {
        let (mut rows, mut arguments) = ([Self::TABLE[0]; CHUNK], [0.0; CHUNK]);
        for chunk in all.chunks_mut(CHUNK) {
            look_up(
                Self::TABLE,
                chunk,
                #[inline(always)]
                |x| Self::row::<F>(x),
                &mut rows,
            );
            let mut all_ordinary = true;
            for ((x, argument), &row) in chunk.iter_mut().zip(&mut arguments).zip(&rows) {
                (*argument, *x) = (*x, Self::estimate::<F>(*x, row));
                all_ordinary &= Self::is_ordinary(*argument, *x);
            }
            if !all_ordinary {
                let pairs = chunk.iter_mut().zip(&arguments);
                for (result, &x) in pairs.filter(|(y, x)| !Self::is_ordinary(**x, **y)) {
                    *result = Self::exceptional::<F>(x);
                }
            }
        }
    }
}

/// Copies the row that each number needs.
#[inline(always)]
fn look_up<Row: Copy>(
    table: &[Row; 256],
    numbers: &[f64],
    row: impl Fn(f64) -> u8,
    rows: &mut [Row; CHUNK],
) {
    /// Apart, since the SIMD instructions that gather are slower than plain loads.
    #[inline(never)]
    fn copy<Row: Copy>(table: &[Row; 256], positions: &[u8], rows: &mut [Row; CHUNK]) {
        rows.iter_mut().zip(positions).for_each(|(row, &at)| *row = table[usize::from(at)]);
    }
    let mut positions = [0; CHUNK];
    positions.iter_mut().zip(numbers).for_each(|(at, &x)| *at = row(x));
    copy(table, &positions[..numbers.len()], rows);
}

macro_rules! functions {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {
        $(
            $(#[$doc])*
            #[inline(never)]
            pub extern "C" fn $name(x: f64) -> f64 {
                with_fused!(|F, x: f64| -> f64 { <$type>::at::<F>(x) })
            }
        )*

        /// Replaces each number by `function` of it, with SIMD if that is one of this module's.
        pub fn apply_all(function: extern "C" fn(f64) -> f64, all: &mut [f64]) {
            $(if std::ptr::fn_addr_eq(function, $name as extern "C" fn(f64) -> f64) {
                return with_fused!(simd |F, all: &mut [f64]| { <$type>::at_all::<F>(all) });
            })*
            all.iter_mut().for_each(|x| *x = function(*x));
        }
    };
}

functions! {
    /// e to the power `x`.
    exp: Exponential,
    /// The natural logarithm.
    log: Logarithm,
    /// The sine.
    sin: Sine,
    /// The cosine.
    cos: Cosine,
}
