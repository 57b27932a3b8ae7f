//! When two spellings are the same number.
//!
//! A fraction need agree only to six digits, which is what C's `%g` and `%f` and C++'s streams print.
//! A whole number must be exact, however long: `1.23457e+06` is not `1234567`.

/// The length of the number with which `text` starts: `-12`, `2.50`, `.5`, `1e+06`.
pub(super) fn length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let is = |at: usize, among: &[u8]| bytes.get(at).is_some_and(|byte| among.contains(byte));
    // The end of the digits from `at`, if there are any.
    let digits = |at: usize| {
        let count = bytes.iter().skip(at).take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(at + count)
    };
    let start = usize::from(is(0, b"-"));
    let point = digits(start).unwrap_or(start);
    let end = is(point, b".").then(|| digits(point + 1)).flatten().unwrap_or(point);
    let exponent = is(end, b"eE").then(|| digits(end + 1 + usize::from(is(end + 1, b"+-"))));
    (end > start).then(|| exponent.flatten().unwrap_or(end))
}

/// Whether `actual` is a fair way to print `expected`. Both are whole texts that [`length`] accepts.
pub(super) fn agree(expected: &str, actual: &str) -> bool {
    let (Some(want), Some(got)) = (Decimal::parse(expected), Decimal::parse(actual)) else {
        return false;
    };
    if want == got {
        return true;
    }
    let (Ok(x), Ok(y)) = (expected.parse::<f64>(), actual.parse::<f64>()) else { return false };
    let error = (x - y).abs();
    let was_rounded = expected.contains(['e', 'E']) && expected.contains('.');
    if want.is_whole() && !was_rounded {
        // All of a double's digits may show its last bit to be off, as in 2.9999999999999996.
        return !got.is_whole() && error <= (x.abs() * 1e-14).min(1e-9);
    }
    let is_within = |unit: f64| error.is_finite() && error <= unit * 0.500_000_1;
    let has_six_decimals = actual
        .split_once('.')
        .is_some_and(|(_, tail)| tail.len() == 6 && tail.bytes().all(|byte| byte.is_ascii_digit()));
    is_within(10f64.powf(x.abs().log10().floor() - 5.0))
        || x.is_finite() && x != 0.0 && format!("{x:.5e}") == format!("{y:.5e}")
        || has_six_decimals && y != 0.0 && is_within(1e-6)
}

/// `digits` times ten to the `exponent`, in the one form that has no zero at either end.
#[derive(Debug, Default, PartialEq, Eq)]
struct Decimal {
    is_negative: bool,
    digits: String,
    exponent: i64,
}

impl Decimal {
    /// Nothing for the likes of `007`, which is a label and no way to print seven.
    fn parse(text: &str) -> Option<Decimal> {
        let unsigned = text.trim_start_matches('-');
        let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        if whole.len() > 1 && whole.starts_with('0') {
            return None;
        }
        let all = [whole, fraction].concat();
        let significant = all.trim_end_matches('0');
        if significant.is_empty() {
            return Some(Decimal::default());
        }
        let shift = whole.len() as i64 - significant.len() as i64;
        Some(Decimal {
            is_negative: text.starts_with('-'),
            digits: significant.trim_start_matches('0').to_owned(),
            exponent: i64::from(exponent.parse::<i32>().ok()?) + shift,
        })
    }

    fn is_whole(&self) -> bool {
        self.exponent >= 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_number_agree() {
        for (expected, actual) in [
            ("2.5", "2.500000"),
            ("3", "3.0"),
            ("0.5", ".5"),
            ("0", "-0.000000"),
            ("1000000", "1e+06"),
            ("0.3333333", "0.333333"),
            ("0.6666667", "0.6666666666666666"),
            ("0.01234567", "0.012346"),
            ("1234567.5", "1.23457e+06"),
            ("1.234568e+15", "1234567890123456"),
            ("3", "2.9999999999999996"),
        ] {
            assert!(agree(expected, actual), "{expected} {actual}");
        }
    }

    #[test]
    fn other_numbers_do_not() {
        for (expected, actual) in [
            ("1234567", "1.23457e+06"),
            ("1000000", "1000000.4"),
            ("18446744073709551616", "18446744073709551617"),
            ("3.14159", "3.1416"),
            ("0.3333333", "0.33"),
            ("2.5", "-2.5"),
            ("0.0000001", "0.000000"),
            ("0", "1e-300"),
            ("7", "007"),
            ("1.5e999", "2.5e999"),
            ("1.5e-999", "2.5e99999999999999999999"),
        ] {
            assert!(!agree(expected, actual), "{expected} {actual}");
        }
    }

    #[test]
    fn a_number_ends_where_its_syntax_does() {
        let lengths = ["-1.5e+3x", "2.", "1e", ".5.", "-x", ".", ""].map(length);
        assert_eq!(lengths, [Some(7), Some(1), Some(1), Some(2), None, None, None]);
    }
}
