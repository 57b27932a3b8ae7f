//! The string functions. Positions count characters, and are found in constant time.

use super::{Dialect, TRY_CLASSIC, count, numerals, quoted, text};
use crate::{Error, Result, Text, Value, Vm, memory};

/// Up to `length` characters, after the first `skipped`.
#[inline]
fn part(vm: &mut Vm, whole: &Text, skipped: usize, length: usize) -> Result<Value> {
    whole.part(skipped, length, &mut vm.letters).map(Value::Text)
}

#[inline]
fn length(function: &str, operand: &Value) -> Result<usize> {
    usize::try_from(count(operand)?)
        .map_err(|_| Error::argument(format!("{function} of a negative length")))
}

/// How many characters come before a position.
#[inline]
fn skipped(function: &str, position: &Value) -> Result<usize> {
    match count(position)? {
        start @ ..1 => {
            Err(Error::argument(format!("{function} from position {start}; the first is 1")))
        }
        start => Ok(start as usize - 1),
    }
}

pub fn left(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    part(vm, text(&operands[0])?, 0, length("LEFT$", &operands[1])?)
}

pub fn right(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (whole, length) = (text(&operands[0])?, length("RIGHT$", &operands[1])?);
    part(vm, whole, whole.characters().saturating_sub(length), length)
}

pub fn mid(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let skipped = skipped("MID$", &operands[1])?;
    let length = operands.get(2).map_or(Ok(usize::MAX), |it| length("MID$", it))?;
    part(vm, text(&operands[0])?, skipped, length)
}

/// `MID$(S$, P, N) = T$`, where N is optional: S$ with its characters from P on replaced by at most
/// N of T$'s. It keeps its length.
pub fn overwrite(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let last = operands.len() - 1;
    let (whole, new) = (text(&operands[0])?, text(&operands[last])?);
    let (skipped, characters) = (skipped("MID$", &operands[1])?, whole.characters());
    if skipped >= characters {
        let message = format!("MID$ at position {} of {characters} characters", skipped + 1);
        return Err(Error::argument(message));
    }
    let most = operands[..last].get(2).map_or(Ok(usize::MAX), |it| length("MID$", it))?;
    let replaced = most.min(new.characters()).min(characters - skipped);
    let (start, end) = (whole.offset(skipped), whole.offset(skipped + replaced));
    let parts = [&whole[..start], &new[..new.offset(replaced)], &whole[end..]];
    memory::ensure(2 * (whole.len() + parts[1].len()))?;
    Ok(Value::from(&*parts.concat()))
}

/// The position of a string in another, from an optional position on, or 0.
pub fn instr(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (start, strings) = operands.split_at(operands.len() - 2);
    let skipped = start.first().map_or(Ok(0), |it| skipped("INSTR", it))?;
    let (whole, wanted) = (text(&strings[0])?, text(&strings[1])?);
    let rest = &whole[whole.offset(skipped)..];
    // Preparing the search for a string would cost more than finding one letter.
    let found = match *wanted.as_bytes() {
        [letter] => rest.bytes().position(|it| it == letter),
        _ => rest.find(&**wanted).filter(|_| !rest.is_empty()),
    };
    let characters = |at: usize| if whole.is_ascii() { at } else { rest[..at].chars().count() };
    Ok(Value::Number(found.map_or(0, |at| skipped + characters(at) + 1) as f64))
}

/// STRING$: the character of a code, or a string's first, some number of times.
pub fn string(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let character = match &operands[1] {
        Value::Text(text) => text.chars().next(),
        code => Some(character(code)?),
    };
    let character = character.ok_or_else(|| Error::argument("STRING$ of an empty string"))?;
    repeated(vm, character, length("STRING$", &operands[0])?)
}

pub fn space(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    repeated(vm, ' ', length("SPACE$", &operands[0])?)
}

fn repeated(vm: &mut Vm, character: char, times: usize) -> Result<Value> {
    // The string is made, and then copied into its value.
    let bytes = times.saturating_mul(character.len_utf8());
    drop(memory::with_capacity::<u16>(bytes)?);
    Ok(vm.letters.value(&character.to_string().repeat(times)))
}

pub fn hex(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(vm.letters.value(&format!("{:X}", bit_pattern(&operands[0])?)))
}

pub fn oct(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(vm.letters.value(&format!("{:o}", bit_pattern(&operands[0])?)))
}

/// A whole number without a sign. A negative one stands for its 16 bits.
fn bit_pattern(operand: &Value) -> Result<i64> {
    match count(operand)? {
        ..-32768 | i64::MAX => Err(Error::overflow()),
        negative @ ..0 => Ok(negative + 65536),
        natural => Ok(natural),
    }
}

pub fn len<D: Dialect>(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(D::whole(text(&operands[0])?.characters() as i64))
}

pub fn asc<D: Dialect>(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let first = text(&operands[0])?.chars().next();
    first.map(|it| D::whole(it as i64)).ok_or_else(|| Error::argument("ASC of an empty string"))
}

pub fn chr(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(vm.letters.value(character(&operands[0])?.encode_utf8(&mut [0; 4])))
}

fn character(code: &Value) -> Result<char> {
    let code = count(code)?;
    let found = u32::try_from(code).ok().and_then(char::from_u32);
    found.ok_or_else(|| Error::argument(format!("no character has the code {code}")))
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
