//! How R writes numbers.
//!
//! The doubles of a vector share one [`Layout`]: the fewest decimals that show each to the digits
//! asked for, in fixed notation unless that is wider than scientific.

use super::is_na;
use crate::Truth;
use compact_str::{CompactString, ToCompactString, format_compact};

pub fn truth(truth: Truth) -> &'static str {
    ["FALSE", "TRUE", "NA"][truth as usize]
}

pub fn integer(number: f64) -> CompactString {
    if number.is_nan() { "NA".into() } else { (number as i64).to_compact_string() }
}

/// One double, to at most so many significant digits.
pub fn double(number: f64, digits: usize, scipen: i32) -> CompactString {
    if number.abs() < 1e5 && number == number.trunc() && scipen >= 0 && digits >= 5 {
        return integer(number);
    }
    Layout::of(&[number], digits, scipen).write(number)
}

/// What stands for a double that is not finite.
pub fn word(number: f64) -> Option<&'static str> {
    match number {
        f64::INFINITY => Some("Inf"),
        f64::NEG_INFINITY => Some("-Inf"),
        _ if is_na(number) => Some("NA"),
        _ => number.is_nan().then_some("NaN"),
    }
}

/// C's `%.*e`.
pub fn scientific(number: f64, decimals: usize) -> CompactString {
    let written = format_compact!("{number:.decimals$e}");
    let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    format_compact!("{mantissa}e{:+03}", exponent.parse::<i32>().unwrap_or(0))
}

/// The power of ten of a finite number rounded to `digits`, and how many of those it needs.
pub fn significance(number: f64, digits: usize) -> (i32, i32) {
    let written = format_compact!("{:.*e}", digits.max(1) - 1, number.abs());
    let (mantissa, exponent) = written.split_once('e').unwrap_or((&written, "0"));
    let needed = mantissa.trim_end_matches(['0', '.']).bytes().filter(u8::is_ascii_digit).count();
    (exponent.parse().unwrap_or(0), needed.max(1) as i32)
}

/// A notation for some doubles.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The width of the widest.
    pub width: usize,
    pub decimals: usize,
    pub is_scientific: bool,
}

impl Layout {
    pub fn of(numbers: &[f64], digits: usize, scipen: i32) -> Layout {
        let (mut left, mut right, mut significant, mut exponent, mut sign, mut words) =
            (0, 0, 0, 0, 0, 0);
        for &number in numbers {
            if let Some(word) = word(number) {
                words = words.max(word.len());
                continue;
            }
            let (power, needed) = significance(number, digits);
            // 99999.7 to three digits is 1e+05, but rounding in fixed notation need not carry.
            let carries = (1..23).contains(&power)
                && number.abs()
                    < 10_f64.powi(power) - 0.5 / 10_f64.powi((digits as i32 - power).max(0));
            let negative = i32::from(number < 0.0);
            left = left.max(negative + (power + 1 - i32::from(carries)).max(1));
            right = right.max(needed - power - 1);
            (significant, exponent, sign) =
                (significant.max(needed), exponent.max(power.abs()), sign.max(negative));
        }
        let fixed = left + right + i32::from(right > 0);
        let scientific =
            sign + significant + i32::from(significant > 1) + 4 + i32::from(exponent >= 100);
        let is_scientific = significant > 0 && fixed > scientific.saturating_add(scipen);
        let (width, decimals) =
            if is_scientific { (scientific, significant - 1) } else { (fixed, right) };
        Layout { width: words.max(width as usize), decimals: decimals as usize, is_scientific }
    }

    /// A number in this notation, not padded.
    pub fn write(self, number: f64) -> CompactString {
        match word(number) {
            Some(word) => word.into(),
            None if self.is_scientific => scientific(number + 0.0, self.decimals),
            None => format_compact!("{:.*}", self.decimals, number + 0.0),
        }
    }
}
