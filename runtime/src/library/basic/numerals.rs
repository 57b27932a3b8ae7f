//! Numbers as text, both ways.

use crate::{Error, Result, Value, scalar};
use compact_str::{CompactString, ToCompactString, format_compact};
use std::fmt::Write;

/// A written number. It is short enough to stay off the heap.
pub type Numeral = CompactString;

pub fn integer(value: i64) -> Numeral {
    value.to_compact_string()
}

/// As C's `%.15g`.
pub fn real(value: f64) -> Numeral {
    let mut numeral =
        Numeral::new(if value.is_sign_negative() && !value.is_nan() { "-" } else { "" });
    numeral.push_str(&general(value.abs(), 15));
    numeral
}

/// A sign or a space, and up to nine digits with no zero before the point.
pub fn classic(value: f64) -> Numeral {
    let digits = general(value.abs(), 9);
    let mut numeral = Numeral::new(if value < 0.0 { "-" } else { " " });
    numeral.push_str(digits.strip_prefix('0').filter(|rest| !rest.is_empty()).unwrap_or(&digits));
    numeral.make_ascii_uppercase();
    numeral
}

/// C's `%g` of a number without a sign.
fn general(value: f64, precision: u32) -> Numeral {
    if let Some(whole) = scalar::whole(value).filter(|&whole| whole < 10_i64.pow(precision)) {
        return integer(whole);
    }
    let scientific = format_compact!("{value:.*e}", precision as usize - 1);
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific.to_lowercase();
    };
    let exponent: i32 = exponent.parse().unwrap_or(0);
    let trimmed = |digits: &str| match digits.contains('.') {
        true => Numeral::new(digits.trim_end_matches('0').trim_end_matches('.')),
        false => Numeral::new(digits),
    };
    if (-4..precision as i32).contains(&exponent) {
        return trimmed(&format_compact!("{value:.*}", (precision as i32 - 1 - exponent) as usize));
    }
    let mut numeral = trimmed(mantissa);
    _ = write!(numeral, "e{exponent:+03}");
    numeral
}

/// The longest start of `text` that is a number, with or without a sign.
fn numeric_start(text: &str) -> &str {
    let bytes = text.as_bytes();
    let past = |from: usize, any: &[u8]| {
        from + usize::from(bytes.get(from).is_some_and(|it| any.contains(it)))
    };
    let digits =
        |from: usize| from + bytes[from..].iter().take_while(|it| it.is_ascii_digit()).count();
    let mantissa = digits(past(digits(past(0, b"+-")), b"."));
    if !bytes[..mantissa].iter().any(u8::is_ascii_digit) {
        return "";
    }
    let (mark, power) = (past(mantissa, b"eE"), past(past(mantissa, b"eE"), b"+-"));
    &text[..if mark > mantissa && digits(power) > power { digits(power) } else { mantissa }]
}

/// The double that `text` is, apart from blanks around it.
pub fn parse_real(text: &str) -> Option<f64> {
    let text = Some(text.trim()).filter(|text| numeric_start(text).len() == text.len())?;
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

/// The Int or the Real that `text` is, if it is one. The course's `~` is a sign too.
pub fn parse_exact(text: &str) -> Result<Option<Value>> {
    let text = text.trim();
    let signed = text.strip_prefix('~').map(|rest| format!("-{rest}"));
    let text = signed.as_deref().unwrap_or(text);
    match parse_real(text) {
        Some(_) if !text.contains(['.', 'e', 'E']) => {
            text.parse().map(|it| Some(Value::Int(it))).map_err(|_| Error::overflow())
        }
        number => Ok(number.map(Value::Number)),
    }
}

/// The number that `text` starts with, or 0. Blanks within it do not count, `D` marks an exponent
/// as `E` does, and `&H` and `&O` start other bases.
pub fn parse_start(text: &str) -> f64 {
    let written = text.chars().filter(|c| !c.is_whitespace()).map(|c| c.to_ascii_uppercase());
    let text: Numeral =
        written.take_while(|&c| c.is_ascii_hexdigit() || "+-.&HO".contains(c)).collect();
    let Some(rest) = text.strip_prefix('&') else {
        let parse = |text: &str| numeric_start(text).parse().unwrap_or(0.0);
        return if text.contains('D') { parse(&text.replace('D', "E")) } else { parse(&text) };
    };
    let (radix, digits) = match rest.strip_prefix('H') {
        Some(digits) => (16, digits),
        None => (8, rest.strip_prefix('O').unwrap_or(rest)),
    };
    let digits = digits.chars().map_while(|c| c.to_digit(radix));
    let value = digits.fold(0.0, |value, digit| value * f64::from(radix) + f64::from(digit));
    // The pattern of a 16-bit integer.
    if (32768.0..65536.0).contains(&value) { value - 65536.0 } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_may_change_the_notation() {
        assert_eq!(classic(999_999_999.4), " 999999999");
        assert_eq!(classic(999_999_999.5), " 1E+09");
        assert_eq!(classic(0.000_099_999_999_99), " .0001");
        assert_eq!(real(-1e15), "-1e+15");
        assert_eq!(real(1.5e-300), "1.5e-300");
    }

    #[test]
    fn a_number_ends_where_its_grammar_does() {
        let starts = ["1.e5x", "-.5.5", "1E", "1E+", "+.", "E5", "inf", "2-1"].map(numeric_start);
        assert_eq!(starts, ["1.e5", "-.5", "1", "1", "", "", "", "2"]);
    }
}
