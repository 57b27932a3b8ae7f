//! PRINT USING: a format is text with fields in it, and each value fills the next field. The format
//! starts again while values are left, and ends at the first field that has none.
//!
//! `!` shows a string's first character, `\  \` as many as it is wide, and `&` all. In a number's
//! field, such as `+**$#,###.##^^^^`, each `#` is a digit. `_` makes the next character plain text.

use super::{number, print, text};
use crate::{Error, Result, Value, Vm};

/// The most digits that a field may have.
const MAX_DIGITS: usize = 24;

/// \[format, values\]
pub fn print(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (format, mut values) = (text(&operands[0])?, operands[1..].iter().peekable());
    while values.peek().is_some() {
        let (mut rest, waiting) = (&**format, values.len());
        while let Some((piece, length)) = Piece::starting(rest) {
            vm.poll()?;
            rest = &rest[length..];
            match piece {
                Piece::Plain(plain) => print::text(vm, plain)?,
                Piece::Field(field) => match values.next() {
                    Some(value) => field.print(vm, value)?,
                    None => break,
                },
            };
        }
        if values.len() == waiting {
            let error = Error::argument("the format of PRINT USING has no field");
            return Err(error.with_hint("'##.##' stands for a number, and '&' for a string"));
        }
    }
    Ok(Value::Unset)
}

enum Piece<'f> {
    Plain(&'f str),
    Field(Field),
}

enum Field {
    /// A string, cut or padded to this width if there is one.
    Text(Option<usize>),
    Number(NumberField),
}

impl Piece<'_> {
    /// The first piece of a format, and its length.
    fn starting(format: &str) -> Option<(Piece<'_>, usize)> {
        let first = format.chars().next()?;
        let rest = &format[first.len_utf8()..];
        let field = |field, length| Some((Piece::Field(field), length));
        match first {
            '!' => field(Field::Text(Some(1)), 1),
            '&' => field(Field::Text(None), 1),
            '\\' if let Some(after) = rest.trim_start_matches(' ').strip_prefix('\\') => {
                let width = format.len() - after.len();
                field(Field::Text(Some(width)), width)
            }
            '_' if let Some(next) = rest.chars().next() => {
                Some((Piece::Plain(&rest[..next.len_utf8()]), 1 + next.len_utf8()))
            }
            _ => match NumberField::starting(format) {
                Some(number) => field(Field::Number(number), number.width),
                None => Some((Piece::Plain(&format[..first.len_utf8()]), first.len_utf8())),
            },
        }
    }
}

impl Field {
    fn print(&self, vm: &mut Vm, value: &Value) -> Result<Value> {
        match *self {
            Field::Text(None) => print::text(vm, text(value)?),
            Field::Text(Some(width)) => {
                let padded = text(value)?.chars().chain(std::iter::repeat(' '));
                print::text(vm, &padded.take(width).collect::<String>())
            }
            Field::Number(field) => print::text(vm, &field.format(number(value)?)?),
        }
    }
}

/// Where a number's sign goes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    /// A minus takes the place of a digit.
    Unmarked,
    Leading,
    /// With what stands for plus.
    Trailing(&'static str),
}

#[derive(Clone, Copy)]
struct NumberField {
    width: usize,
    sign: Sign,
    /// What fills the field on the left.
    fill: &'static str,
    has_dollar: bool,
    has_commas: bool,
    has_point: bool,
    has_exponent: bool,
    /// The places before the point, and after it.
    places: usize,
    decimals: usize,
}

/// Passes `prefix` if `rest` starts with it.
fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

impl NumberField {
    fn starting(format: &str) -> Option<NumberField> {
        let rest = &mut { format };
        let is_signed = eat(rest, "+");
        let has_stars = eat(rest, "**");
        let has_dollar = eat(rest, if has_stars { "$" } else { "$$" });
        let mut places = if has_stars { 2 } else { usize::from(has_dollar) };
        let (mut has_commas, mut decimals) = (false, 0);
        while rest.starts_with('#') || places > 0 && rest.starts_with(',') {
            has_commas |= rest.starts_with(',');
            (places, *rest) = (places + 1, &rest[1..]);
        }
        let has_point = eat(rest, ".");
        while eat(rest, "#") {
            decimals += 1;
        }
        let has_exponent = eat(rest, "^^^^");
        let sign = match is_signed {
            true => Sign::Leading,
            false if eat(rest, "+") => Sign::Trailing("+"),
            false if eat(rest, "-") => Sign::Trailing(" "),
            false => Sign::Unmarked,
        };
        (places + decimals > 0).then_some(NumberField {
            width: format.len() - rest.len(),
            sign,
            fill: if has_stars { "*" } else { " " },
            has_dollar,
            has_commas,
            has_point,
            has_exponent,
            places,
            decimals,
        })
    }

    /// A number that does not fit is written in full, after a `%`.
    fn format(&self, value: f64) -> Result<String> {
        if self.places + self.decimals > MAX_DIGITS {
            let message = format!("a field of PRINT USING has more than {MAX_DIGITS} digits");
            return Err(Error::argument(message));
        }
        if !value.is_finite() {
            return Err(Error::argument("overflow in PRINT USING"));
        }
        let sign = |plus| if value < 0.0 { "-" } else { plus };
        let (before, after) = match self.sign {
            Sign::Unmarked => (sign(""), ""),
            Sign::Leading => (sign("+"), ""),
            Sign::Trailing(plus) => ("", sign(plus)),
        };
        let decimal = Decimal::of(value.abs());
        let digits = if self.has_exponent { self.scientific(decimal) } else { self.fixed(decimal) };
        let has_room = before.len() + digits.len() + after.len() < self.width;
        let lead = match self.has_dollar {
            true => "$",
            false if has_room && digits.starts_with('.') => "0",
            false => "",
        };
        let written = [before, lead, &digits, after].concat();
        Ok(match self.width.checked_sub(written.len()) {
            Some(spare) => self.fill.repeat(spare) + &written,
            None => format!("%{written}"),
        })
    }

    fn fixed(&self, decimal: Decimal) -> String {
        let decimal = decimal.rounded(decimal.point + self.decimals as i32);
        let mut written = String::new();
        for place in 0..decimal.point {
            if self.has_commas && place > 0 && (decimal.point - place) % 3 == 0 {
                written.push(',');
            }
            written.push(decimal.digit(place));
        }
        if written.is_empty() && self.decimals == 0 {
            written.push('0');
        }
        written + &self.fraction(decimal, decimal.point)
    }

    fn scientific(&self, decimal: Decimal) -> String {
        let sign_place = usize::from(self.sign == Sign::Unmarked && !self.has_dollar);
        let least = usize::from(self.decimals == 0);
        let places = self.places.saturating_sub(sign_place).max(least) as i32;
        let decimal = decimal.rounded(places + self.decimals as i32);
        let (shown, exponent) =
            if decimal.digits == 0 { (places.min(1), 0) } else { (places, decimal.point - places) };
        let whole: String = (0..shown).map(|place| decimal.digit(place)).collect();
        format!("{whole}{}E{exponent:+03}", self.fraction(decimal, places))
    }

    /// The point and the decimals, the first of which is the digit at `from`.
    fn fraction(&self, decimal: Decimal, from: i32) -> String {
        let digits = (from..from + self.decimals as i32).map(|place| decimal.digit(place));
        self.has_point.then_some('.').into_iter().chain(digits).collect()
    }
}

/// A double as the decimal that it stands for, so that 2.675 rounds up as it does on paper.
#[derive(Clone, Copy)]
struct Decimal {
    /// Zero, or a number of [`Decimal::DIGITS`] digits.
    digits: u64,
    /// How many of them come before the point.
    point: i32,
}

impl Decimal {
    const DIGITS: i32 = 16;

    fn of(magnitude: f64) -> Decimal {
        // A whole number is exact to its sixteenth digit. In a fraction that one is noise.
        let exact = Self::DIGITS - i32::from(magnitude.fract() != 0.0);
        let written = format!("{magnitude:.*e}", exact as usize - 1).replace('.', "");
        let parsed = written.split_once('e').and_then(|(digits, exponent)| {
            Some((digits.parse::<u64>().ok()?, exponent.parse::<i32>().ok()?))
        });
        match parsed {
            Some((digits @ 1.., exponent)) => {
                Decimal { digits: digits * Self::unit(exact), point: exponent + 1 }
            }
            _ => Decimal { digits: 0, point: 0 },
        }
    }

    /// What 1 is worth in the last of the first `count` digits.
    fn unit(count: i32) -> u64 {
        10_u64.pow((Self::DIGITS - count) as u32)
    }

    /// With only its first `count` digits. Halves go up.
    fn rounded(self, count: i32) -> Decimal {
        let unit = Self::unit(count.clamp(-1, Self::DIGITS));
        match (self.digits + unit / 2) / unit * unit {
            0 => Decimal { digits: 0, point: 0 },
            digits if digits == Self::unit(0) => {
                Decimal { digits: digits / 10, point: self.point + 1 }
            }
            digits => Decimal { digits, ..self },
        }
    }

    /// The digit at a place, counted from its first. There are zeros on both sides.
    fn digit(self, place: i32) -> char {
        match (0..Self::DIGITS).contains(&place) {
            true => char::from(b'0' + (self.digits / Self::unit(place + 1) % 10) as u8),
            false => '0',
        }
    }
}
