//! Evenly spaced numbers, and the steps between numbers.

use super::call::{Argument, Call, builtin};
use crate::vector::{self, Extent, paced};
use crate::{Builtin, Form, Result, Shape, Value, VectorForm, Vm};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("seq", ["from", "to", "by", "length.out", "along.with"], sequence).form(Form::Steps),
    builtin!("seq.int", ["from", "to", "by", "length.out", "along.with"], sequence)
        .form(Form::Steps),
    builtin!("seq_len", ["length.out"], |vm, call| count_to(vm, call.first().count()?))
        .form(Form::Count),
    builtin!("seq_along", ["along.with"], |vm, call| count_to(vm, call.first().value()?.length()))
        .form(Form::Positions),
    builtin!("diff", ["x", "lag", "differences"], differences)
        .form(Form::Vector(VectorForm::Differences)),
];

fn numbers(vm: &mut Vm, length: usize, number: impl Fn(f64) -> f64) -> Result<Value> {
    paced::tabulate(vm, length, |at| number(at as i64 as f64)).map(Value::vector)
}

fn count_to(vm: &mut Vm, length: usize) -> Result<Value> {
    numbers(vm, length, |at| at + 1.0)
}

fn finite(argument: Argument) -> Result<Option<f64>> {
    match argument.given().map(|_| argument.number()).transpose()? {
        Some(number) if number.is_infinite() => Err(argument.invalid("must be finite")),
        number => Ok(number),
    }
}

fn sequence(vm: &mut Vm, call: Call) -> Result<Value> {
    let [from, to, by, length, along] = call.named();
    if let [only, Value::Unset, Value::Unset, Value::Unset, Value::Unset] = call.values {
        match only {
            Value::Unset => {}
            Value::Number(_) => return vector::range(vm, &Value::Number(1.0), only),
            _ => return count_to(vm, only.length()),
        }
    }
    let length = match along.given() {
        Some(along) => Some(along.length()),
        None => length.option(|it| it.to_count(it.number()?.ceil()))?,
    };
    let (from, to, by) = (finite(from)?, finite(to)?, finite(by)?);
    let Some(length) = length else {
        let (from, to) = (from.unwrap_or(1.0), to.unwrap_or(1.0));
        return match by {
            None => vector::range(vm, &Value::Number(from), &Value::Number(to)),
            Some(by) => stepped(vm, call, from, to, by),
        };
    };
    let last = length as f64 - 1.0;
    match (from, to, by) {
        (Some(_), Some(_), Some(_)) => {
            Err(call.refuse("takes only three of from, to, by and length.out"))
        }
        (Some(from), Some(to), None) => {
            let by = (to - from) / last.max(1.0);
            numbers(vm, length, |at| if at == last && at > 0.0 { to } else { from + at * by })
        }
        (None, Some(to), _) => numbers(vm, length, |at| to - (last - at) * by.unwrap_or(1.0)),
        (_, None, _) => numbers(vm, length, |at| from.unwrap_or(1.0) + at * by.unwrap_or(1.0)),
    }
}

fn stepped(vm: &mut Vm, call: Call, from: f64, to: f64, by: f64) -> Result<Value> {
    /// How much of a step rounding may leave the end short by.
    const SLACK: f64 = 1e-10;
    let steps = if from == to { 0.0 } else { (to - from) / by };
    if steps < 0.0 || by == 0.0 && from != to {
        return Err(call.refuse("cannot reach 'to' in steps of 'by'"));
    }
    let length = ((steps + SLACK) as usize).saturating_add(1);
    let (low, high) = (from.min(to), from.max(to));
    numbers(vm, length, |at| (from + at * by).clamp(low, high))
}

/// The differences of elements, or in a matrix of rows, that lie `lag` apart.
fn differences(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, lag, order] = call.named();
    let positive = |argument: Argument| match argument.option(Argument::count)? {
        Some(0) => Err(argument.invalid("must be at least 1")),
        count => Ok(count.unwrap_or(1)),
    };
    let (lag, order, extent) = (positive(lag)?, positive(order)?, Extent::of(x.value()?));
    let (mut all, mut shape) = (x.numbers(vm)?, extent.as_column());
    if lag.saturating_mul(order) >= shape.rows {
        return Ok(Value::vector::<f64>(Vec::new()));
    }
    for _ in 0..order {
        vm.poll()?;
        let rows = shape.rows;
        shape = Shape { rows: rows - lag, ..shape };
        let step = |row, column| all[row + lag + column * rows] - all[row + column * rows];
        all = paced::cells(vm, shape, step)?.into();
    }
    Ok(Value::shaped(all.into_owned(), extent.shape.map(|_| shape)))
}
