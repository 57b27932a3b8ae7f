//! Strings.

use super::call::{Argument, Call, builtin};
use super::draft::Draft;
use crate::vector::{notation, paced, recycled};
use crate::{Builtin, Counted, Element, Form, Result, Text, Value, Vm, memory};
use std::ops::Range;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("paste", ["...", "sep", "collapse"], |vm, call| {
        let [sep, collapse] = call.named();
        paste(vm, call.rest(), sep.option(Argument::text)?.unwrap_or(" "), collapse)
    }),
    builtin!("paste0", ["...", "collapse"], |vm, call| paste(vm, call.rest(), "", call.first())),
    builtin!("nchar", ["x", "type"], size).form(Form::Characters(Counted::Number)),
    builtin!("substr", ["x", "start", "stop"], substring).form(Form::Span),
    builtin!("toupper", ["x"], |vm, call| change_case(vm, call, char::to_uppercase)),
    builtin!("tolower", ["x"], |vm, call| change_case(vm, call, char::to_lowercase)),
];

fn paste(vm: &mut Vm, values: &[Value], separator: &str, collapse: Argument) -> Result<Value> {
    let length = values.iter().map(Value::length).max().unwrap_or(0);
    let element = |draft: &mut Draft, place: usize, at: usize| match values[place].length() {
        0 => Ok(()),
        own => draft.element(
            values[place].elements(),
            if at < own { at } else { at % own },
            notation::CONVERTED,
        ),
    };
    join(vm, values, (separator, collapse.option(Argument::text)?), length, element)
}

/// `paste`, for `length` strings. `element` appends what the value at a place gives one of those.
pub(crate) fn join(
    vm: &mut Vm,
    values: &[Value],
    (separator, joint): (&str, Option<&str>),
    length: usize,
    element: impl Fn(&mut Draft, usize, usize) -> Result<()>,
) -> Result<Value> {
    let write = |draft: &mut Draft, mut places: Range<usize>, at: usize| {
        places.try_for_each(|place| {
            draft.push(if place == 0 { "" } else { separator })?;
            element(draft, place, at)
        })
    };
    let mut draft = Draft::default();
    if let Some((place, long)) = longest_text(values).filter(|_| length == 1) {
        let mut tail = Draft::default();
        write(&mut draft, 0..place, 0)?;
        draft.push(if place == 0 { "" } else { separator })?;
        write(&mut tail, place + 1..values.len(), 0)?;
        return long.surrounded(&draft, &tail).map(Value::Text);
    }
    let write = |draft: &mut Draft, at: usize| write(draft, 0..values.len(), at);
    let Some(joint) = joint else {
        return strings(vm, length, |at| write(&mut draft, at).map(|()| draft.finish()));
    };
    for at in 0..length {
        vm.poll()?;
        draft.push(if at == 0 { "" } else { joint })?;
        write(&mut draft, at)?;
    }
    Ok(Value::Text(draft.finish()))
}

/// The longest of the single strings among `values`, and its place, if it is too long to copy.
fn longest_text(values: &[Value]) -> Option<(usize, &Text)> {
    let texts = values.iter().enumerate().filter_map(|(place, value)| match value {
        Value::Text(text) if text.len() >= Text::LONG => Some((place, text)),
        _ => None,
    });
    texts.max_by_key(|(_, text)| text.len())
}

/// A plain vector of `length` strings.
pub(crate) fn strings(
    vm: &mut Vm,
    length: usize,
    mut text: impl FnMut(usize) -> Result<Text>,
) -> Result<Value> {
    match length {
        1 => text(0).map(Value::Text),
        _ => paced::try_tabulate(vm, length, |at| text(at).map(Some)).map(Value::vector),
    }
}

/// A function of the position and the text of each element that is not NULL, in the same shape.
fn map<T: Element>(
    vm: &mut Vm,
    x: Argument,
    mut function: impl FnMut(usize, &Text) -> Result<T>,
) -> Result<Value> {
    if let Value::Text(text) = x.value()? {
        return function(0, text).map(T::into_scalar);
    }
    let all = x.texts(vm)?;
    let element = |at: usize| all[at].as_ref().map_or(Ok(T::NULL), |text| function(at, text));
    Ok(Value::shaped(paced::try_tabulate(vm, all.len(), element)?, x.value()?.shape()))
}

fn size(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, unit] = call.named();
    match unit.option(Argument::text)? {
        None | Some("chars") => map(vm, x, |_, text| Ok(text.characters() as f64)),
        Some("bytes") => map(vm, x, |_, text| Ok(text.len() as f64)),
        Some(_) => Err(unit.invalid("must be \"chars\" or \"bytes\"")),
    }
}

/// Where the character after the first `count` starts, or else the end.
pub(crate) fn offset(text: &str, count: usize) -> usize {
    text.char_indices().nth(count).map_or(text.len(), |(offset, _)| offset)
}

fn substring(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, start, stop] = call.named();
    let part = |vm: &mut Vm, text: &Text, start: f64, stop: f64| {
        let skipped = (start as usize).saturating_sub(1);
        let count = (stop as usize).saturating_sub(skipped);
        let is_known = !start.is_null() && !stop.is_null();
        is_known.then(|| text.part(skipped, count, &mut vm.letters)).transpose()
    };
    if let (Value::Text(text), Some(&Value::Number(start)), Some(&Value::Number(stop))) =
        (x.value()?, start.given(), stop.given())
    {
        return part(vm, text, start, stop).map(Element::into_scalar);
    }
    let (starts, stops, all) = (start.numbers(vm)?, stop.numbers(vm)?, x.texts(vm)?);
    let mut parts = memory::with_capacity(all.len())?;
    for (at, text) in all.iter().enumerate() {
        vm.poll()?;
        let (start, stop) = (recycled(&starts, at), recycled(&stops, at));
        parts.push(text.as_ref().map_or(Ok(None), |text| part(vm, text, start, stop))?);
    }
    Ok(Value::shaped(parts, x.value()?.shape()))
}

/// Changes each letter that has one counterpart, so that a string keeps its length.
fn change_case<I>(vm: &mut Vm, call: Call, change: fn(char) -> I) -> Result<Value>
where
    I: ExactSizeIterator<Item = char>,
{
    let letter =
        |old| Some(change(old)).filter(|new| new.len() == 1).and_then(|mut new| new.next());
    map(vm, call.first(), |_, text| {
        memory::ensure(text.len())?;
        Ok(Some(Text::from(text.chars().map(|old| letter(old).unwrap_or(old)).collect::<String>())))
    })
}
