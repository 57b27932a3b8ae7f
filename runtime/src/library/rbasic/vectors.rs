//! Making vectors, and rearranging them.

use super::call::{Argument, Call, builtin};
use crate::vector::{self, Coerce, Mode, paced, slice, with_mode};
use crate::{
    Buffer, Builtin, Element, Error, ErrorKind, Form, Result, Shape, Text, Truth, Value,
    VectorForm, Vm, memory, with_elements,
};
use std::ops::Range;

pub(super) static BUILTINS: &[Builtin] = &[
    Builtin::new("c", &[Builtin::REST], |vm, values| combine_over(vm, values, "c"))
        .form(Form::Extension),
    builtin!("length", ["x"], |_, call| Ok(Value::Number(call.first().value()?.length() as f64)))
        .form(Form::Length),
    builtin!("numeric", ["length"], |vm, call| filled(vm, call.first(), 0.0))
        .form(Form::Vector(VectorForm::Zeros)),
    builtin!("integer", ["length"], |vm, call| filled(vm, call.first(), 0.0))
        .form(Form::Vector(VectorForm::Zeros)),
    builtin!("logical", ["length"], |vm, call| filled(vm, call.first(), Truth::False))
        .form(Form::Vector(VectorForm::Falsehoods)),
    builtin!("character", ["length"], |vm, call| filled(vm, call.first(), Some(Text::from("")))),
    builtin!("vector", ["mode", "length"], of_mode),
    builtin!("rep", ["x", "times", "length.out", "each"], repeat)
        .form(Form::Vector(VectorForm::Repeated)),
    builtin!("rev", ["x"], reverse).form(Form::Vector(VectorForm::Reversed)),
    builtin!("head", ["x", "n"], |vm, call| end_of(vm, call, |kept, _| 0..kept as usize))
        .form(Form::Vector(VectorForm::Head)),
    builtin!("tail", ["x", "n"], |vm, call| end_of(
        vm,
        call,
        |kept, all| all - kept.ceil() as usize..all
    ))
    .form(Form::Vector(VectorForm::Tail)),
    builtin!("append", ["x", "values", "after"], append),
    builtin!("ifelse", ["test", "yes", "no"], if_else).form(Form::Choice),
];

/// The elements of all `values` in one plain vector of their common mode.
pub(super) fn combine(vm: &mut Vm, values: &[Value], operation: &str) -> Result<Value> {
    with_mode!(Mode::common(values, operation)?, |T| combine_as::<T>(vm, values))
}

/// If one of `values` is most of the result, the others are put around it.
fn combine_as<T: Coerce>(vm: &mut Vm, values: &[Value]) -> Result<Value> {
    let length = values.iter().map(Value::length).fold(0, usize::saturating_add);
    let most = Buffer::<T>::FEWEST_SHARED.max(length - length / 4);
    if let Some(at) = values.iter().position(|value| value.length() >= most)
        && let Some(middle) = T::vector_mut(&mut values[at].clone())
    {
        let (head, tail) = (concatenate(vm, &values[..at])?, concatenate(vm, &values[at + 1..])?);
        return middle.surrounded(&head, &tail).map(T::wrap);
    }
    concatenate::<T>(vm, values).map(Value::vector)
}

pub(super) fn concatenate<T: Coerce>(vm: &mut Vm, values: &[Value]) -> Result<Vec<T>> {
    let length = values.iter().map(Value::length).fold(0, usize::saturating_add);
    let mut all = memory::with_capacity(length)?;
    values.iter().try_for_each(|value| vector::extend(vm, &mut all, value))?;
    Ok(all)
}

/// As [`combine`]. Of two, it takes the first and grows it, if nothing else holds that and the second
/// has its mode.
fn combine_over(vm: &mut Vm, values: &mut [Value], operation: &str) -> Result<Value> {
    fn grow<T: Coerce>(head: &mut Value, tail: &Value) -> Option<Result<()>> {
        let plain = T::vector_mut(head).filter(|it| it.shape().is_none() && it.len() > 1)?;
        T::own(tail.elements()).and_then(|tail| Some(plain.growable()?.extend(tail)))
    }
    if let [head, tail] = values
        && let Some(outcome) = with_mode!(Mode::of(head), |T| grow::<T>(head, tail))
    {
        return outcome.map(|()| head.take());
    }
    combine(vm, values, operation)
}

/// The elements of `value` at `position(0)`, `position(1)` and so on, with NULL past its end.
pub(super) fn pick(
    vm: &mut Vm,
    value: &Value,
    length: usize,
    mut position: impl FnMut(usize) -> usize,
) -> Result<Value> {
    with_elements!(value.elements(), |all| {
        let element = |at| all.get(position(at)).cloned().unwrap_or(Element::NULL);
        paced::tabulate(vm, length, element).map(Value::vector)
    })
}

/// The matrix whose cells are the elements of `value` at `position(row, column)`.
pub(super) fn pick_cells(
    vm: &mut Vm,
    value: &Value,
    shape: Shape,
    position: impl Fn(usize, usize) -> usize,
) -> Result<Value> {
    with_elements!(value.elements(), |all| {
        let cell = |row, column| all.get(position(row, column)).cloned().unwrap_or(Element::NULL);
        paced::cells(vm, shape, cell).map(|cells| Value::shaped(cells, Some(shape)))
    })
}

/// `all` over and over up to `length`, or NULLs if it is empty.
pub(super) fn recycle<T: Element>(vm: &mut Vm, all: &[T], length: usize) -> Result<Vec<T>> {
    paced::build(vm, length, |elements, block| match all {
        [] => elements.resize(block.end, T::NULL),
        [only] => elements.resize(block.end, only.clone()),
        _ => {
            while elements.len() < block.end {
                let rest = &all[elements.len() % all.len()..];
                elements.extend_from_slice(&rest[..rest.len().min(block.end - elements.len())]);
            }
        }
    })
}

fn filled<T: Element>(vm: &mut Vm, length: Argument, element: T) -> Result<Value> {
    let length = length.given().map_or(Ok(0), |_| length.count())?;
    recycle(vm, &[element], length).map(Value::vector)
}

fn of_mode(vm: &mut Vm, call: Call) -> Result<Value> {
    let [mode, length] = call.named();
    match mode.option(Argument::text)? {
        // R's logicals would turn into numbers when one is assigned. Ours would not, but NULLs do.
        None => filled(vm, length, ()),
        Some("logical") => filled(vm, length, Truth::False),
        Some("numeric" | "double" | "integer") => filled(vm, length, 0.0),
        Some("character") => filled(vm, length, Some(Text::from(""))),
        Some("list") => Err(Error::new(ErrorKind::Unsupported, "RBasic does not support lists")),
        Some(_) => Err(mode.invalid("must be \"logical\", \"numeric\" or \"character\"")),
    }
}

fn repeat(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, times, length, each] = call.named();
    let mut x = x.value()?.clone();
    if let Some(each) = each.option(Argument::count)? {
        x = pick(vm, &x, x.length().saturating_mul(each), |at| at / each)?;
    }
    let length = match (length.option(Argument::count)?, times.given()) {
        (Some(length), _) => length,
        (None, None) => x.length(),
        (None, Some(one)) if one.length() == 1 => x.length().saturating_mul(times.count()?),
        (None, Some(all)) if all.length() == x.length() => return repeat_each(vm, &x, times),
        _ => return Err(times.invalid("must be one count, or one for each element")),
    };
    with_elements!(x.elements(), |all| recycle(vm, all, length).map(Value::vector))
}

fn repeat_each(vm: &mut Vm, x: &Value, times: Argument) -> Result<Value> {
    let counts = times.numbers(vm)?;
    let add = |sum: usize, &count| times.to_count(count).map(|count| sum.saturating_add(count));
    let length = counts.iter().try_fold(0, add)?;
    let mut positions =
        counts.iter().enumerate().flat_map(|(at, &count)| std::iter::repeat_n(at, count as usize));
    pick(vm, x, length, |_| positions.next().unwrap_or(usize::MAX))
}

fn reverse(vm: &mut Vm, call: Call) -> Result<Value> {
    let x = call.first().value()?;
    let length = x.length();
    pick(vm, x, length, |at| length - 1 - at)
}

/// The elements or rows that `part` places, given how many are kept and how many there are.
fn end_of(vm: &mut Vm, call: Call, part: fn(f64, usize) -> Range<usize>) -> Result<Value> {
    const USUAL: f64 = 6.0;
    let [x, n] = call.named();
    let (x, n) = (x.value()?, n.option(Argument::number)?.unwrap_or(USUAL));
    let all = x.shape().map_or(x.length(), |shape| shape.rows);
    let part = part(if n < 0.0 { all as f64 + n } else { n }.clamp(0.0, all as f64), all);
    let Some(whole) = x.shape() else { return slice(x, part) };
    let shape = Shape { rows: part.len(), ..whole };
    pick_cells(vm, x, shape, |row, column| part.start + row + column * whole.rows)
}

fn append(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, values, after] = call.named();
    let (x, values) = (x.value()?, values.value()?.clone());
    match after.option(Argument::count)? {
        Some(after) if after < x.length() => {
            let parts = [slice(x, 0..after)?, values, slice(x, after..x.length())?];
            combine(vm, &parts, call.name)
        }
        _ => combine(vm, &[x.clone(), values], call.name),
    }
}

fn if_else(vm: &mut Vm, call: Call) -> Result<Value> {
    fn choose<T: Coerce>(vm: &mut Vm, test: &[Truth], yes: &Value, no: &Value) -> Result<Vec<T>> {
        let (yes, no) = (vector::coerce::<T>(vm, yes)?, vector::coerce::<T>(vm, no)?);
        paced::tabulate(vm, test.len(), |at| match test[at] {
            Truth::True => vector::recycled(&yes, at),
            Truth::False => vector::recycled(&no, at),
            Truth::Null => T::NULL,
        })
    }
    let [test, yes, no] = call.named();
    let (test, yes, no) = (test.atomic()?, yes.value()?, no.value()?);
    let truths = vector::coerce::<Truth>(vm, test)?;
    // Of two modes, one that is never chosen does not count.
    let mode = if Mode::of(yes) == Mode::of(no) {
        Mode::of(yes)
    } else {
        let branches = [(Truth::True, yes), (Truth::False, no)];
        let chosen = branches.into_iter().filter(|(truth, _)| truths.contains(truth));
        Mode::common(chosen.map(|(_, value)| value), call.name)?.max(Mode::Logical)
    };
    with_mode!(mode, |T| choose::<T>(vm, &truths, yes, no)
        .map(|it| Value::shaped(it, test.shape())))
}
