//! The string functions. Positions count characters, which in ASCII text takes constant time.

use super::{Dialect, TRY_CLASSIC, count, numerals, quoted, text};
use crate::{Error, Result, Text, Value, Vm};

/// Up to `length` characters, after the first `skipped`.
#[inline]
fn part(vm: &mut Vm, whole: &Text, skipped: usize, length: usize) -> Result<Value> {
    let offset = |text: &str, characters: usize| match whole.is_ascii() {
        true => characters.min(text.len()),
        false => text.char_indices().nth(characters).map_or(text.len(), |(at, _)| at),
    };
    let rest = &whole[offset(whole, skipped)..];
    let part = &rest[..offset(rest, length)];
    if part.len() == whole.len() {
        return Ok(Value::Text(whole.clone()));
    }
    crate::memory::ensure(part.len())?;
    Ok(vm.letters.value(part))
}

#[inline]
fn length(function: &str, operand: &Value) -> Result<usize> {
    usize::try_from(count(operand)?)
        .map_err(|_| Error::argument(format!("{function} of a negative length")))
}

pub fn left(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    part(vm, text(&operands[0])?, 0, length("LEFT$", &operands[1])?)
}

pub fn right(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (whole, length) = (text(&operands[0])?, length("RIGHT$", &operands[1])?);
    part(vm, whole, whole.characters().saturating_sub(length), length)
}

pub fn mid(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let start = count(&operands[1])?;
    if start < 1 {
        return Err(Error::argument(format!("MID$ from position {start}; the first is 1")));
    }
    let length = operands.get(2).map_or(Ok(usize::MAX), |it| length("MID$", it))?;
    part(vm, text(&operands[0])?, start as usize - 1, length)
}

pub fn len<D: Dialect>(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(D::whole(text(&operands[0])?.characters() as i64))
}

pub fn asc<D: Dialect>(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let first = text(&operands[0])?.chars().next();
    first.map(|it| D::whole(it as i64)).ok_or_else(|| Error::argument("ASC of an empty string"))
}

pub fn chr(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let code = count(&operands[0])?;
    match u32::try_from(code).ok().and_then(char::from_u32) {
        Some(character) => Ok(vm.letters.value(character.encode_utf8(&mut [0; 4]))),
        None => Err(Error::argument(format!("no character has the code {code}"))),
    }
}

pub fn str<D: Dialect>(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(vm.letters.value(&D::numeral(&operands[0])?))
}

pub fn exact_val(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let text = text(&operands[0])?;
    numerals::parse_exact(text)?.ok_or_else(|| {
        Error::argument(format!("VAL of {}, which is no number", quoted(text)))
            .with_hint(TRY_CLASSIC)
    })
}

pub fn lenient_val(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    match numerals::parse_start(text(&operands[0])?) {
        number if number.is_finite() => Ok(Value::Number(number)),
        _ => Err(Error::argument("overflow in VAL")),
    }
}
