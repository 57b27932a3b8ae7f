//! `sprintf`. The formats are read as RBasic's are.

use super::toolkit::*;
use crate::Error;
use crate::library::r::language::dispatch;
use crate::library::rbasic::draft::Draft;
use crate::library::rbasic::sprintf::{Conversion, Operands, expand};

pub static BUILTINS: &[Declaration] =
    &[builtin!("sprintf", ["fmt", "..."], sprintf), builtin!("gettextf", ["fmt", "..."], sprintf)];

fn sprintf(vm: &mut Vm, call: Call) -> Result<Value> {
    let formats =
        Str::borrowed(call.x()?).ok_or_else(|| fail("'fmt' is not a character vector"))?;
    let mut values = std::borrow::Cow::Borrowed(call.rest()?.0);
    for at in 0..values.len() {
        if values[at].type_of() == Type::List
            && (values[at].inherits("condition")
                || dispatch::method(vm, "as.character", &values[at]).is_some())
        {
            values.to_mut()[at] = Value::vector(texts(vm, &values[at])?.into_owned());
        }
    }
    let values = &*values;
    if values.iter().any(|it| it.type_of() > Type::List) {
        return Err(fail("unsupported type"));
    }
    let lengths = values.iter().map(Value::size).chain([formats.len()]);
    let length =
        if lengths.clone().any(|it| it == 0) { 0 } else { lengths.clone().max().unwrap_or(0) };
    if length > 1 && lengths.into_iter().any(|it| length % it != 0) {
        return Err(fail("arguments cannot be recycled to the same length"));
    }
    let (mut draft, mut results) = (Draft::default(), memory::with_capacity(length)?);
    for position in 0..length {
        vm.poll()?;
        let format = formats[position % formats.len()].as_deref();
        expand(&mut draft, format.unwrap_or(""), &mut Elements { vm, values, position })?;
        results.push(Some(draft.finish()).filter(|_| format.is_some()));
    }
    if formats.len() == length {
        Value::vector(results).like(call.x()?)
    } else {
        Ok(Value::vector(results))
    }
}

/// One element of each argument of `sprintf`.
struct Elements<'a> {
    vm: &'a mut Vm,
    values: &'a [Value],
    position: usize,
}

impl Operands for Elements<'_> {
    fn get(&mut self, position: usize) -> Result<Value> {
        let value = self.values.get(position).ok_or_else(|| fail("too few arguments"))?;
        let at = self.position % value.size();
        match value {
            _ if value.is_factor() => value.select(&[at]),
            _ if value.has_class() && value.size() == 1 => Ok(value.clone()),
            Value::List(_) => value.pick(&[at]),
            _ => Ok(value.item(at)),
        }
    }

    fn number(&self, value: &Value) -> Result<f64> {
        let number = f64::own(value).first().copied().filter(|it| it.is_finite());
        number.ok_or_else(|| {
            fail("argument for '*' conversion specification must be a number of length 1")
        })
    }

    fn unknown(&self, rest: &str) -> Error {
        fail(format!("unrecognised format specification '%{rest}'"))
    }

    fn letters(&self) -> &'static str {
        "sdixXofeEgGaA"
    }

    fn convert(&mut self, draft: &mut Draft, conversion: &Conversion, value: &Value) -> Result<()> {
        if conversion.letter == 's' {
            let all = texts(self.vm, value)?;
            let text = all.first().and_then(Option::as_deref).unwrap_or("NA");
            // The width and the precision count bytes, as in C.
            let text =
                &text[..text.floor_char_boundary(conversion.precision.unwrap_or(usize::MAX))];
            let width = conversion.width.saturating_sub(text.len() - text.chars().count());
            return Conversion { width, precision: None, ..*conversion }.text(draft, text);
        }
        let unsuited = |others: &str| {
            let precision = conversion.precision.map_or_else(String::new, |it| format!(".{it}"));
            let width =
                if conversion.width == 0 { String::new() } else { conversion.width.to_string() };
            fail(format!(
                "invalid format '%{}{width}{precision}{}'; use format {others} objects",
                conversion.flags, conversion.letter
            ))
        };
        let value = Value::borrowed(value)
            .and_then(<[_]>::first)
            .filter(|it| it.size() == 1)
            .unwrap_or(value);
        let number = match value.type_of() {
            Type::Character => return Err(unsuited("%s for character")),
            of if !of.is_numeric() => return Err(fail("unsupported type")),
            _ => f64::of(self.vm, value)?[0],
        };
        if !conversion.is_real() && number != f64::from(number as i32) && !number.is_nan() {
            return Err(unsuited("%f, %e, %g or %a for numeric"));
        }
        match numerals::word(if number.is_nan() && !conversion.is_real() { NA } else { number }) {
            Some(word) => conversion.word(draft, word, number > 0.0),
            None if matches!(conversion.letter, 'a' | 'A') => {
                hexadecimal(draft, conversion, number)
            }
            None if conversion.is_real() || conversion.flags.is_empty() => {
                conversion.number(draft, number)
            }
            None => {
                // As in C, a precision overrides the flag for zeros, and only base 10 has a sign.
                let is_void = |flag| match flag {
                    '0' => conversion.precision.is_some(),
                    '+' | ' ' => !matches!(conversion.letter, 'd' | 'i'),
                    _ => false,
                };
                Conversion { flags: &conversion.flags.replace(is_void, ""), ..*conversion }
                    .number(draft, number)
            }
        }
    }
}

/// Appends a finite number's bits, as in `0x1.8p+1` for 3.
fn hexadecimal(draft: &mut Draft, conversion: &Conversion, number: f64) -> Result<()> {
    const PLACES: usize = 13;
    if conversion.flags.contains(['0', '#']) || conversion.precision > Some(PLACES) {
        return Err(refuse("format '%a' with such flags or so many places"));
    }
    let (bits, is_normal) = (number.abs().to_bits(), number.is_normal());
    let exponent = if number == 0.0 { 0 } else { (bits >> 52).max(1) as i32 - 1023 };
    let significand = bits & ((1 << 52) - 1) | u64::from(is_normal) << 52;
    let places =
        conversion.precision.unwrap_or(PLACES - significand.trailing_zeros().min(52) as usize / 4);
    let rounded =
        (significand as f64 / 16_f64.powi((PLACES - places) as i32)).round_ties_even() as u64;
    let digits = format!("{rounded:0count$x}", count = places + 1);
    let sign = if number.is_sign_negative() { "-" } else { "" };
    let point = if places > 0 { "." } else { "" };
    let text = format!("{sign}0x{}{point}{}p{exponent:+}", &digits[..1], &digits[1..]);
    let text = if conversion.letter == 'A' { text.to_uppercase() } else { text };
    conversion.word(draft, &text, sign.is_empty())
}
