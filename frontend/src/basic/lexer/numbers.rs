//! Numbers as a classic listing writes them: also `1D2`, `5#`, `&HFF`, `&O17` and `.` for 0.

use crate::basic::keywords::after;

/// The base and the text after its mark, if `text` starts with one.
fn based(text: &str) -> Option<(u32, &str)> {
    let rest = text.strip_prefix('&')?;
    Some(after(rest, "H").map_or((8, after(rest, "O").unwrap_or(rest)), |digits| (16, digits)))
}

fn skip_digits(text: &str, radix: u32) -> &str {
    text.trim_start_matches(|c: char| c.is_digit(radix))
}

/// The length of the number that `text` starts with.
pub fn length(text: &str) -> Option<usize> {
    if let Some((radix, digits)) = based(text) {
        let rest = skip_digits(digits, radix);
        return (rest.len() < digits.len()).then_some(text.len() - rest.len());
    }
    let rest = skip_digits(text, 10);
    let rest = rest.strip_prefix('.').map_or(rest, |fraction| skip_digits(fraction, 10));
    if rest.len() == text.len() {
        return None;
    }
    let power = rest.strip_prefix(['e', 'E', 'd', 'D']);
    let power = power.map(|it| it.strip_prefix(['+', '-']).unwrap_or(it));
    let rest = match power.filter(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
        Some(power) => skip_digits(power, 10),
        // `7%2` and `7!=2` are slips, which a suffix would make legal.
        None => (rest.strip_prefix(['%', '!', '#']))
            .filter(|it| !it.starts_with(|c: char| c.is_ascii_digit() || c == '='))
            .unwrap_or(rest),
    };
    Some(text.len() - rest.len())
}

/// The value of `text`, if all of it is a number that a double can hold, with or without a sign.
pub fn classic_value(text: &str) -> Option<f64> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    length(unsigned).filter(|&length| length == unsigned.len())?;
    let value = match based(unsigned) {
        Some((radix, digits)) => match u32::from_str_radix(digits, radix).ok()? {
            // The pattern of a 16-bit integer.
            pattern @ 0x8000..=0xFFFF => f64::from(pattern) - 65536.0,
            natural => f64::from(natural),
        },
        None => {
            let plain = unsigned.trim_end_matches(['%', '!', '#']).replace(['d', 'D'], "e");
            format!("0{plain}").parse().ok().filter(|number: &f64| number.is_finite())?
        }
    };
    Some(if text.starts_with('-') { -value } else { value })
}
