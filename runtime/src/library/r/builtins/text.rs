//! Joining, measuring, cutting and converting strings.

use super::toolkit::*;
use crate::Counted;
use crate::library::r::printing::cells::{escaped, width};
use crate::library::rbasic::{
    draft::Draft,
    text::{self, offset},
};
use crate::vector::{paced, recycled};
use rustc_hash::FxHashMap;

pub static BUILTINS: &[Declaration] = &[
    builtin!("paste", ["...", "sep", "collapse", "recycle0"], |vm, call| {
        let [separator, joint, stays_empty] = call.named();
        paste(
            vm,
            pasted(call, stays_empty)?,
            separator.text_or(" ")?,
            joint.option(Argument::text)?,
        )
    }),
    builtin!("paste0", ["...", "collapse", "recycle0"], |vm, call| {
        paste(vm, pasted(call, call.named::<2>()[1])?, "", call.first().option(Argument::text)?)
    }),
    builtin!("nchar", ["x", "type", "allowNA", "keepNA"], size)
        .form(Form::Characters(Counted::Int)),
    builtin!("nzchar", ["x"], |vm, call| {
        let is_filled = |it: &Str| Truth::from(it.as_deref() != Some(""));
        Value::vector(call.first().texts(vm)?.iter().map(is_filled).collect())
            .laid_out_as(call.x()?)
    }),
    builtin!("substr", ["x", "start", "stop"], |vm, call| substring(vm, call, false))
        .form(Form::Span),
    builtin!("substring", ["text", "first", "last"], |vm, call| substring(vm, call, true))
        .form(Form::Span),
    builtin!("substr<-", ["x", "start", "stop", "value"], overwrite),
    builtin!("substring<-", ["text", "first", "last", "value"], overwrite),
    builtin!("toupper", ["x"], |vm, call| recase(
        vm,
        call,
        str::to_ascii_uppercase,
        char::to_uppercase
    )),
    builtin!("tolower", ["x"], |vm, call| recase(
        vm,
        call,
        str::to_ascii_lowercase,
        char::to_lowercase
    )),
    builtin!("chartr", ["old", "new", "x"], translate),
    builtin!("strrep", ["x", "times"], repeat),
    builtin!("strtrim", ["x", "width"], |vm, call| {
        let widths = call.named::<2>()[1].numbers(vm)?;
        map(vm, call.first(), |at, text| {
            let fits = |&end: &usize| width(&text[..end]) as f64 <= recycled(&widths, at);
            let ends = text.char_indices().map(|(start, it)| start + it.len_utf8());
            Ok(Some(text[..ends.take_while(fits).last().unwrap_or(0)].into()))
        })
    }),
    builtin!("startsWith", ["x", "prefix"], |vm, call| pairs(vm, call, |x, it| x.starts_with(it))),
    builtin!("endsWith", ["x", "suffix"], |vm, call| pairs(vm, call, |x, it| x.ends_with(it))),
    builtin!("utf8ToInt", ["x"], |vm, call| match Str::borrowed(call.x()?) {
        Some([Some(text), _, ..]) => {
            warn(
                vm,
                "argument should be a character vector of length 1\nall but the first element will be ignored",
            )?;
            Ok(integers(text.chars().map(|it| it as usize)))
        }
        Some([Some(text)]) => Ok(integers(text.chars().map(|it| it as usize))),
        Some([None]) => Ok(Value::integer(NA)),
        _ => Err(fail("argument should be a character vector of length 1")),
    }),
    builtin!("intToUtf8", ["x", "multiple"], from_codes),
    builtin!("strtoi", ["x", "base"], |vm, call| {
        let base = call.named::<2>()[1].option(Argument::count)?.unwrap_or(0);
        if base == 1 || base > 36 {
            return Err(call.named::<2>()[1].invalid());
        }
        let read =
            |it: &Str| it.as_deref().and_then(|it| in_base(it, base as u32)).map_or(NA, f64::from);
        Ok(Value::vector(call.first().texts(vm)?.iter().map(read).collect()).typed(Type::Integer))
    }),
    builtin!(".escape", ["x", "quote"], |vm, call| {
        let quote = call.named::<2>()[1].text()?.chars().next();
        map(vm, call.first(), |_, text| Ok(Some(escaped(text, quote).into())))
    }),
];

/// The arguments to paste: with `stays_empty`, none if one has no elements.
fn pasted<'a>(call: Call<'a>, stays_empty: Argument) -> Result<&'a [Value]> {
    let values = call.rest()?.0;
    Ok(if stays_empty.flag()? && values.iter().any(|it| it.size() == 0) { &[] } else { values })
}

pub fn paste(vm: &mut Vm, values: &[Value], separator: &str, joint: Option<&str>) -> Result<Value> {
    let parts =
        values.iter().map(|it| texts(vm, it)).collect::<Result<smallvec::SmallVec<[_; 4]>>>()?;
    let length = parts.iter().map(|it| it.len()).max().unwrap_or(0);
    let element = |draft: &mut Draft, place: usize, at: usize| {
        let part = &parts[place];
        match part.get(at).or_else(|| part.get(at.checked_rem(part.len())?)) {
            Some(text) => draft.push(text.as_deref().unwrap_or("NA")),
            None => Ok(()),
        }
    };
    text::join(vm, values, (separator, joint), length, element)
}

/// A function of the position and the text of each element that is not NA. Strings keep their
/// attributes.
pub fn map(
    vm: &mut Vm,
    x: Argument,
    mut function: impl FnMut(usize, &Text) -> Result<Str>,
) -> Result<Value> {
    let all = x.texts(vm)?;
    let element = |at: usize| all[at].as_ref().map_or(Ok(None), |text| function(at, text));
    let results = Value::vector(paced::try_tabulate(vm, all.len(), element)?);
    if x.value()?.type_of() == Type::Character { results.like(x.value()?) } else { Ok(results) }
}

fn size(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, unit, _, keeps_missing] = call.named();
    let (value, unit) = (x.value()?, unit.text_or("chars")?);
    if value.is_factor() {
        return Err(fail("'nchar()' requires a character vector"));
    }
    let measure: fn(&Text) -> usize = match unit.get(..1) {
        Some("c") => Text::characters,
        Some("b") => |it| it.len(),
        Some("w") => |it| width(it),
        _ => return Err(fail("invalid 'type' argument")),
    };
    if let Value::Text(text) = value {
        return Ok(Value::Int(measure(text) as i64));
    }
    let absent = if keeps_missing
        .given()
        .and_then(|_| keeps_missing.flag().ok())
        .unwrap_or(!unit.starts_with('w'))
    {
        MISSING
    } else {
        2
    };
    integers(x.texts(vm)?.iter().map(|it| it.as_ref().map_or(absent, measure))).laid_out_as(value)
}

/// The bytes of the characters from `start` to `stop`, which count from 1.
fn bytes_of(text: &Text, start: f64, stop: f64) -> std::ops::Range<usize> {
    let offset = |count: usize| text.offset(count.min(text.characters()));
    let first = offset((start as usize).saturating_sub(1));
    first..offset(stop as usize).max(first)
}

/// With `recycles`, the strings are repeated for as many positions as there are.
fn substring(vm: &mut Vm, call: Call, recycles: bool) -> Result<Value> {
    let [x, start, stop] = call.named();
    let scalar =
        |it: Argument| crate::operators::checked::double(it.given()?).filter(|it| !it.is_nan());
    if let (Value::Text(text), Some(start), Some(stop)) = (x.value()?, scalar(start), scalar(stop))
    {
        return Ok(vm.letters.value(&text[bytes_of(text, start, stop)]));
    }
    let stop = if recycles { stop.given().unwrap_or(&Value::Number(1e6)) } else { stop.value()? };
    let (all, starts, stops) = (x.texts(vm)?, f64::of(vm, start.value()?)?, f64::of(vm, stop)?);
    if !all.is_empty() && (starts.is_empty() || stops.is_empty()) {
        return Err(fail("invalid substring arguments"));
    }
    let length = if recycles && !all.is_empty() {
        all.len().max(starts.len()).max(stops.len())
    } else {
        all.len()
    };
    let parts = Value::vector(paced::try_tabulate(vm, length, |at| {
        let (start, stop) = (recycled(&starts, at), recycled(&stops, at));
        let text = all[at % all.len()].as_ref().filter(|_| !start.is_nan() && !stop.is_nan());
        Ok(text.map(|text| Text::from(&text[bytes_of(text, start, stop)])))
    })?);
    if length == all.len() && x.value()?.type_of() == Type::Character {
        parts.like(x.value()?)
    } else {
        Ok(parts)
    }
}

fn overwrite(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, start, stop, value] = call.named();
    if x.value()?.type_of() != Type::Character {
        return Err(fail("replacing substrings in a non-character object"));
    }
    let (starts, stops) =
        (start.numbers(vm)?, f64::of(vm, stop.given().unwrap_or(&Value::Number(1e6)))?);
    let values = Str::borrowed(value.value()?)
        .filter(|it| !it.is_empty())
        .ok_or_else(|| fail("invalid value"))?;
    map(vm, x, |at, text| {
        let Some(new) = &values[at % values.len()] else { return Ok(None) };
        let start = recycled(&starts, at).max(1.0);
        let old =
            bytes_of(text, start, recycled(&stops, at).min(start + new.characters() as f64 - 1.0));
        let new = &new[..offset(new, text[old.clone()].chars().count())];
        Ok(Some([&text[..old.start], new, &text[old.end..]].concat().into()))
    })
}

/// A letter is changed only if it has just one counterpart.
fn recase<I: ExactSizeIterator<Item = char>>(
    vm: &mut Vm,
    call: Call,
    of_ascii: fn(&str) -> String,
    change: fn(char) -> I,
) -> Result<Value> {
    let sole = |letter| {
        Some(change(letter))
            .filter(|it| it.len() == 1)
            .and_then(|mut it| it.next())
            .unwrap_or(letter)
    };
    map(vm, call.first(), |_, text| {
        Ok(Some(
            if text.is_ascii() { of_ascii(text) } else { text.chars().map(sole).collect() }.into(),
        ))
    })
}

/// The characters of a specification such as `a-cx`.
fn spelt_out(specification: &str) -> Result<Vec<char>> {
    let (written, mut all) = (specification.chars().collect::<Vec<_>>(), Vec::new());
    let mut rest = &written[..];
    while let [first, after @ ..] = rest {
        rest = match after {
            ['-', last, ..] if last < first => {
                return Err(fail(format!("decreasing range specification ('{first}-{last}')")));
            }
            ['-', last, after @ ..] => {
                all.extend(*first..=*last);
                after
            }
            _ => {
                all.push(*first);
                after
            }
        };
    }
    Ok(all)
}

fn translate(vm: &mut Vm, call: Call) -> Result<Value> {
    let [old, new, x] = call.named();
    let (old, new) = (spelt_out(old.text()?)?, spelt_out(new.text()?)?);
    if old.len() > new.len() {
        return Err(fail("'old' is longer than 'new'"));
    }
    let table: FxHashMap<char, char> = old.into_iter().zip(new).collect();
    let change = |it| table.get(&it).copied().unwrap_or(it);
    map(vm, x, |_, text| Ok(Some(text.chars().map(change).collect::<String>().into())))
}

fn repeat(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, times] = call.named();
    let (all, counts) = (x.texts(vm)?, f64::of(vm, times.value()?)?);
    let length = if all.is_empty() || counts.is_empty() { 0 } else { all.len().max(counts.len()) };
    let results = Value::vector(paced::try_tabulate(vm, length, |at| {
        match (recycled(&all, at), recycled(&counts, at)) {
            (_, ..=-1.0) => Err(fail("invalid 'times' value")),
            (Some(text), count) if !count.is_nan() => {
                memory::with_capacity::<u8>(text.len().saturating_mul(count as usize))?;
                Ok(Some(Text::from(text.repeat(count as usize))))
            }
            _ => Ok(None),
        }
    })?);
    if length == all.len() {
        results.with("names", x.value()?.attribute("names"))
    } else {
        Ok(results)
    }
}

fn pairs(vm: &mut Vm, call: Call, holds: fn(&str, &str) -> bool) -> Result<Value> {
    let both = Str::borrowed(call.x()?).zip(Str::borrowed(call.named::<2>()[1].value()?));
    let (all, parts) = both.ok_or_else(|| fail("non-character object(s)"))?;
    let length = if all.is_empty() || parts.is_empty() { 0 } else { all.len().max(parts.len()) };
    let test = |at| {
        recycled(all, at)
            .zip(recycled(parts, at))
            .map_or(Truth::Null, |(x, part)| holds(&x, &part).into())
    };
    paced::tabulate(vm, length, test).map(Value::vector)
}

fn from_codes(vm: &mut Vm, call: Call) -> Result<Value> {
    let codes = f64::of(vm, call.x()?)?;
    if codes.iter().any(|&it| it <= -1.0) {
        return Err(call.first().invalid());
    }
    let letter = |&code: &f64| char::from_u32(code as u32).filter(|_| !code.is_nan());
    let text = |codes: &[f64]| {
        codes
            .iter()
            .filter(|&&it| it != 0.0)
            .map(letter)
            .collect::<Option<String>>()
            .map(Text::from)
    };
    Ok(Value::vector(if call.named::<2>()[1].flag()? {
        codes.chunks(1).map(text).collect()
    } else {
        vec![text(&codes)]
    }))
}

/// An integer as C's `strtol` reads it. In base 0, a prefix says which.
fn in_base(text: &str, base: u32) -> Option<i32> {
    let text = text.trim_start();
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (digits, base) = match (digits.strip_prefix("0x").or(digits.strip_prefix("0X")), base) {
        (Some(digits), 0 | 16) => (digits, 16),
        (_, 0) => (digits, if digits.starts_with('0') { 8 } else { 10 }),
        _ => (digits, base),
    };
    let magnitude =
        i32::from_str_radix(digits, base).ok().filter(|_| !digits.starts_with(['+', '-']))?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}
