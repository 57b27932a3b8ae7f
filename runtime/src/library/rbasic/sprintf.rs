//! C's formats. RBasic and R read them alike, and differ in the [`Operands`].

use super::call::{Call, builtin};
use super::draft::{Alignment, Draft};
use super::text;
use crate::vector::notation::{self, Decimal};
use crate::vector::{Mode, recycled};
use crate::{Builtin, Error, Result, Value, Vm, scalar};
use std::borrow::Cow;

pub(super) static BUILTINS: &[Builtin] = &[builtin!("sprintf", ["fmt", "..."], sprintf)];

/// No double has a digit other than zero further than this after its point.
const MOST_PLACES: usize = 1074;

fn sprintf(vm: &mut Vm, call: Call) -> Result<Value> {
    if Mode::of(call.first().value()?) != Mode::Character {
        return Err(call.types());
    }
    let formats = call.first().texts(vm)?;
    let lengths = call.values.iter().map(Value::length);
    let length = if lengths.clone().any(|it| it == 0) { 0 } else { lengths.max().unwrap_or(0) };
    let mut draft = Draft::default();
    text::strings(vm, length, |position| {
        let format = recycled(&formats, position);
        let rest = format.as_deref().unwrap_or(notation::NULL);
        expand(&mut draft, rest, &mut Arguments { call, position })?;
        Ok(draft.finish())
    })
}

/// What lies between a `%` and the end of its conversion.
pub(crate) struct Conversion<'a> {
    pub(crate) flags: &'a str,
    pub(crate) alignment: Alignment,
    pub(crate) width: usize,
    pub(crate) precision: Option<usize>,
    pub(crate) letter: char,
}

/// The values that one string is made from.
pub(crate) trait Operands {
    /// The one at a position from 0.
    fn get(&mut self, position: usize) -> Result<Value>;
    /// One as a width or a precision.
    fn number(&self, value: &Value) -> Result<f64>;
    fn convert(&mut self, draft: &mut Draft, conversion: &Conversion, value: &Value) -> Result<()>;
    /// The letters that end a conversion.
    fn letters(&self) -> &'static str {
        "sdixXofeEgG"
    }
    /// The error for what follows a `%` and is no conversion.
    fn unknown(&self, rest: &str) -> Error;
}

/// Appends a format, with each conversion replaced by its operand.
pub(crate) fn expand(draft: &mut Draft, format: &str, operands: &mut dyn Operands) -> Result<()> {
    Expansion { operands, rest: format, used: 0 }.write(draft)
}

/// The making of one string of the result.
struct Expansion<'a> {
    operands: &'a mut dyn Operands,
    /// What is left of the format.
    rest: &'a str,
    /// How many arguments have been taken in order.
    used: usize,
}

impl<'a> Expansion<'a> {
    fn write(mut self, draft: &mut Draft) -> Result<()> {
        while let Some((plain, rest)) = self.rest.split_once('%') {
            draft.push(plain)?;
            self.rest = rest;
            if self.eat('%') {
                draft.push("%")?;
                continue;
            }
            let place = self.place();
            let conversion = self.conversion()?;
            let value = self.argument(place)?;
            self.operands.convert(draft, &conversion, &value)?;
        }
        draft.push(self.rest)
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.rest.strip_prefix(wanted).map(|rest| self.rest = rest).is_some()
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let (eaten, rest) =
            self.rest.split_at(self.rest.find(|it| !wanted(it)).unwrap_or(self.rest.len()));
        self.rest = rest;
        eaten
    }

    fn digits(&mut self) -> f64 {
        self.eat_while(|it| it.is_ascii_digit()).parse().unwrap_or(0.0)
    }

    /// The `2` of `%2$s`.
    fn place(&mut self) -> Option<usize> {
        let (start, place) = (self.rest, self.digits());
        if self.eat('$') {
            return Some(place as usize);
        }
        self.rest = start;
        None
    }

    /// The element of the argument at `place` from 1, or else of the next one.
    fn argument(&mut self, place: Option<usize>) -> Result<Value> {
        self.used += usize::from(place.is_none());
        self.operands.get(place.unwrap_or(self.used).wrapping_sub(1))
    }

    /// A width or a precision.
    fn amount(&mut self) -> Result<f64> {
        if !self.eat('*') {
            return Ok(self.digits());
        }
        let place = self.place();
        let value = self.argument(place)?;
        self.operands.number(&value)
    }

    fn conversion(&mut self) -> Result<Conversion<'a>> {
        let (flags, width) = (self.eat_while(|it| "-+ 0#".contains(it)), self.amount()?);
        let precision = self.eat('.').then(|| self.amount()).transpose()?;
        let mut rest = self.rest.chars();
        let Some(letter) = rest.next().filter(|&letter| self.operands.letters().contains(letter))
        else {
            return Err(self.operands.unknown(self.rest));
        };
        self.rest = rest.as_str();
        let alignment =
            if flags.contains('-') || width < 0.0 { Alignment::Left } else { Alignment::Right };
        let precision = precision.filter(|&it| it >= 0.0).map(|it| it as usize);
        Ok(Conversion { flags, alignment, width: width.abs() as usize, precision, letter })
    }
}

/// One element of each of RBasic's arguments.
struct Arguments<'a> {
    call: Call<'a>,
    position: usize,
}

impl Operands for Arguments<'_> {
    fn get(&mut self, position: usize) -> Result<Value> {
        match self.call.rest().get(position) {
            Some(value) => Ok(value.element(self.position % value.length())),
            None => Err(self.call.refuse("has too few arguments for its format")),
        }
    }

    fn unknown(&self, _: &str) -> Error {
        let error = self.call.first().invalid("has an unknown conversion after '%'");
        error.with_hint("the conversions are %d %i %f %e %g %s %x %o, and %% for a percent sign")
    }

    fn number(&self, value: &Value) -> Result<f64> {
        match value {
            Value::Null => Ok(f64::NAN),
            Value::Logical(truth) => Ok(truth.number()),
            Value::Number(number) => Ok(*number),
            _ => Err(self.call.types()),
        }
    }

    fn convert(&mut self, draft: &mut Draft, conversion: &Conversion, value: &Value) -> Result<()> {
        let letter = conversion.letter;
        if letter == 's' {
            let mut whole = Draft::default();
            whole.element(value.elements(), 0, notation::CONVERTED)?;
            return conversion.text(draft, &whole);
        }
        let number = self.number(value)?;
        if let Some(word) = notation::word(number) {
            return conversion.word(draft, word, number > 0.0);
        }
        if !conversion.is_real() && number.fract() != 0.0 {
            let error = self.call.refuse(&format!("needs a whole number for '%{letter}'"));
            return Err(error.with_hint("use %f, %e, %g or %s"));
        }
        conversion.number(draft, number)
    }
}

impl Conversion<'_> {
    /// Whether it shows fractions.
    pub(crate) fn is_real(&self) -> bool {
        matches!(self.letter, 'f' | 'e' | 'E' | 'g' | 'G' | 'a' | 'A')
    }

    /// Appends a string, cut to the precision.
    pub(crate) fn text(&self, draft: &mut Draft, whole: &str) -> Result<()> {
        let end = self.precision.map_or(whole.len(), |count| text::offset(whole, count));
        draft.padded(&whole[..end], self.width, self.alignment)
    }

    /// Appends what stands for a number that has no digits.
    pub(crate) fn word(&self, draft: &mut Draft, word: &str, is_positive: bool) -> Result<()> {
        let sign = if is_positive { self.plus() } else { "" };
        draft.padded(&format!("{sign}{word}"), self.width, self.alignment)
    }

    /// Appends a finite number.
    pub(crate) fn number(&self, draft: &mut Draft, number: f64) -> Result<()> {
        let mut digits = Draft::default();
        let negative = if self.is_real() {
            self.real(&mut digits, number.abs()).map(|()| number.is_sign_negative())?
        } else {
            self.whole(&mut digits, number)?
        };
        self.signed(draft, negative, &digits)
    }

    /// What stands before a number that is not negative.
    fn plus(&self) -> &'static str {
        ["+", " "].into_iter().find(|sign| self.flags.contains(sign)).unwrap_or("")
    }

    fn signed(&self, draft: &mut Draft, negative: bool, digits: &str) -> Result<()> {
        let sign = match (self.letter, self.flags.contains('#')) {
            _ if negative => "-",
            ('x', true) => "0x",
            ('X', true) => "0X",
            ('o', true) => "0",
            _ => self.plus(),
        };
        let padding = self.width.saturating_sub(sign.len() + digits.len());
        let (before, zeros, after) = match self.alignment {
            Alignment::Right if self.flags.contains('0') => (0, padding, 0),
            Alignment::Right => (padding, 0, 0),
            _ => (0, 0, padding),
        };
        draft.repeat(' ', before)?;
        draft.push(sign)?;
        draft.repeat('0', zeros)?;
        draft.push(digits)?;
        draft.repeat(' ', after)
    }

    /// Writes the digits of a whole number, and tells whether a minus goes before them.
    fn whole(&self, draft: &mut Draft, number: f64) -> Result<bool> {
        let decimal = matches!(self.letter, 'd' | 'i');
        // In other bases, R shows a negative number as its 32 bits.
        let wraps = !decimal && (f64::from(i32::MIN)..0.0).contains(&number);
        let magnitude = if wraps { u128::from(number as i32 as u32) } else { number.abs() as u128 };
        let digits = match self.letter {
            'x' => format!("{magnitude:x}"),
            'X' => format!("{magnitude:X}"),
            'o' => format!("{magnitude:o}"),
            _ if scalar::whole(number).is_some() => (magnitude as u64).to_string(),
            _ => format!("{:.0}", number.abs()),
        };
        draft.repeat('0', self.precision.unwrap_or(0).saturating_sub(digits.len()))?;
        draft.push(&digits).map(|()| number < 0.0 && !wraps)
    }

    fn real(&self, draft: &mut Draft, magnitude: f64) -> Result<()> {
        let precision = self.precision.unwrap_or(6);
        let general = matches!(self.letter, 'g' | 'G');
        let (scientific, places) = if general {
            let significant = precision.clamp(1, MOST_PLACES);
            let decimal = Decimal::of(magnitude, significant);
            let scientific = decimal.needs_exponent(significant);
            let shown = if self.flags.contains('#') { significant } else { decimal.significant() };
            (scientific, if scientific { shown - 1 } else { decimal.places(shown) })
        } else {
            (self.letter != 'f', precision)
        };
        let exact = places.min(MOST_PLACES);
        let text = if scientific {
            notation::scientific(magnitude, exact)
        } else {
            format!("{magnitude:.exact$}")
        };
        let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
        draft.push(mantissa)?;
        draft.push(if places == 0 && self.flags.contains('#') { "." } else { "" })?;
        draft.repeat('0', places - exact)?;
        draft.push(&if self.letter.is_uppercase() {
            exponent.to_uppercase().into()
        } else {
            Cow::from(exponent)
        })
    }
}
