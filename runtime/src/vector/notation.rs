//! How numbers and logicals are written and read.

use crate::Truth;
use compact_str::{CompactString, ToCompactString, format_compact};

/// How many significant digits a number prints with.
pub(crate) const PRINTED: usize = 7;
/// How many it keeps when it becomes a string.
pub(crate) const CONVERTED: usize = 15;
/// The missing element of any mode.
pub(crate) const NULL: &str = "NULL";

/// Whole numbers below this are written in full.
const WHOLE_LIMIT: f64 = 1e15;

pub(crate) fn truth(truth: Truth) -> &'static str {
    match truth {
        Truth::False => "FALSE",
        Truth::True => "TRUE",
        Truth::Null => NULL,
    }
}

/// The word for a number that has no digits.
pub(crate) fn word(number: f64) -> Option<&'static str> {
    match number {
        f64::INFINITY => Some("Inf"),
        f64::NEG_INFINITY => Some("-Inf"),
        _ => number.is_nan().then_some(NULL),
    }
}

/// The whole number that it is, if that is written in full.
#[inline]
pub(crate) fn in_full(number: f64) -> Option<i64> {
    crate::scalar::whole(number).filter(|_| number.abs() < WHOLE_LIMIT)
}

/// As C's `%e`.
pub(crate) fn scientific(number: f64, places: usize) -> String {
    let text = format_compact!("{number:.places$e}");
    let (mantissa, exponent) = split_exponent(&text);
    format!("{mantissa}e{exponent:+03}")
}

fn split_exponent(text: &str) -> (&str, i32) {
    text.split_once('e').map_or((text, 0), |(mantissa, it)| (mantissa, it.parse().unwrap_or(0)))
}

/// A whole number in full, and any other as C's `%g` with so many significant digits.
pub(crate) fn number(number: f64, digits: usize) -> CompactString {
    if let Some(whole) = in_full(number) {
        return whole.to_compact_string();
    }
    word(number).map_or_else(|| Decimal::of(number, digits).general(digits), CompactString::new)
}

/// The number that `text` spells, in decimal or hexadecimal, with any spaces around it.
pub(crate) fn parse(text: &str) -> Option<f64> {
    let text = text.trim();
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let Some(digits) = unsigned.strip_prefix("0x").or_else(|| unsigned.strip_prefix("0X")) else {
        return text.parse().ok();
    };
    let magnitude = u128::from_str_radix(digits, 16).ok()? as f64;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}

/// A finite number, rounded to some significant digits.
pub(crate) struct Decimal {
    negative: bool,
    /// At least one, and no other zero at the end.
    digits: CompactString,
    /// The power of ten of the first digit.
    pub(crate) exponent: i32,
}

impl Decimal {
    pub(crate) fn of(number: f64, significant: usize) -> Decimal {
        let text = format_compact!("{:.*e}", significant.saturating_sub(1), number.abs());
        let (mantissa, exponent) = split_exponent(&text);
        let (first, rest) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let mut digits = CompactString::new(first);
        digits.push_str(rest.trim_end_matches('0'));
        Decimal { negative: number < 0.0, digits, exponent }
    }

    /// How many digits it has, without zeros at the end.
    pub(crate) fn significant(&self) -> usize {
        self.digits.len()
    }

    /// How many places after the point show so many significant digits.
    pub(crate) fn places(&self, significant: usize) -> usize {
        (significant - 1).saturating_add_signed(-self.exponent as isize)
    }

    /// Whether `%g` of this precision writes an exponent.
    pub(crate) fn needs_exponent(&self, precision: usize) -> bool {
        !(-4..precision as i32).contains(&self.exponent)
    }

    /// As C's `%g`.
    pub(crate) fn general(&self, precision: usize) -> CompactString {
        let mut text = CompactString::new(if self.negative { "-" } else { "" });
        let scientific = self.needs_exponent(precision);
        let places = if scientific { 1 } else { self.exponent + 1 };
        let zeros = |count: i32| (0..count).map(|_| '0');
        let (whole, fraction) = self.digits.split_at(self.digits.len().min(places.max(0) as usize));
        text.push_str(whole);
        text.extend(zeros(places.max(1) - whole.len() as i32));
        if !fraction.is_empty() {
            text.push('.');
            text.extend(zeros(-places));
            text.push_str(fraction);
        }
        if scientific {
            text.push_str(&format_compact!("e{:+03}", self.exponent));
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_written_as_c_writes_them() {
        let cases = [
            (0.0001234, "0.0001234"),
            (-0.00001234, "-1.234e-05"),
            (999999.95, "999999.9"),
            (9999999.5, "1e+07"),
            (1200000.01, "1200000"),
            (999999999999999.0, "999999999999999"),
            (1e15, "1e+15"),
            (5e-324, "4.940656e-324"),
            (-0.0, "0"),
        ];
        for (value, text) in cases {
            assert_eq!(number(value, PRINTED), text);
        }
    }
}
