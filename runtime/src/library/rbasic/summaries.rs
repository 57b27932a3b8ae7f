//! Sums, averages and the like.

use super::call::{Argument, Call, builtin};
use crate::summation::{self, BLOCK, Precise};
use crate::vector::{self, Extent, paced};
use crate::{
    Builtin, Element, Elements, Form, Result, Shape, Truth, Value, VectorForm, Vm, memory, scalar,
    sum,
};
use poliz_ir::Logic;
use std::borrow::Cow;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("sum", ["...", "na.rm"], total).form(Form::Sum),
    builtin!("prod", ["...", "na.rm"], product).form(Form::Vector(VectorForm::Product)),
    builtin!("mean", ["x", "trim", "na.rm"], mean).form(Form::Mean),
    builtin!("median", ["x", "na.rm"], median),
    builtin!("var", ["x", "y", "na.rm"], variance),
    builtin!("sd", ["x", "na.rm"], deviation),
    builtin!("any", ["...", "na.rm"], |vm, call| quantify(vm, call, Logic::Or))
        .form(Form::Vector(VectorForm::Quantifier(Logic::Or))),
    builtin!("all", ["...", "na.rm"], |vm, call| quantify(vm, call, Logic::And))
        .form(Form::Vector(VectorForm::Quantifier(Logic::And))),
    builtin!("cumsum", ["x"], running_sums).form(Form::Vector(VectorForm::RunningSums)),
    builtin!("cumprod", ["x"], |vm, call| accumulate(vm, call, 1.0, |a, b| a * b)),
    builtin!("cummin", ["x"], |vm, call| accumulate(vm, call, f64::INFINITY, scalar::least)),
    builtin!("cummax", ["x"], |vm, call| accumulate(vm, call, -f64::INFINITY, scalar::greatest)),
    builtin!("which", ["x", "arr.ind"], which).form(Form::Vector(VectorForm::Which)),
];

/// The elements, without the NULLs if `na.rm` is set.
#[inline]
pub(super) fn present<'a, T: Element>(all: Cow<'a, [T]>, na_rm: Argument) -> Result<Cow<'a, [T]>> {
    if na_rm.flag()? && all.iter().any(T::is_null) {
        without_nulls(&all).map(Cow::Owned)
    } else {
        Ok(all)
    }
}

pub(super) fn without_nulls<T: Element>(all: &[T]) -> Result<Vec<T>> {
    let mut kept = memory::with_capacity(all.len())?;
    kept.extend(all.iter().filter(|it| !it.is_null()).cloned());
    Ok(kept)
}

fn total(vm: &mut Vm, call: Call) -> Result<Value> {
    let mut total = 0.0;
    for value in call.rest() {
        total += match value.elements() {
            Elements::Logicals(all) if Truth::Null.count_in(all) == 0 => {
                Truth::True.count_in(all) as f64
            }
            _ => sum(&present(vector::numbers(vm, value, call.name)?, call.first())?),
        };
    }
    Ok(Value::Number(total))
}

fn product(vm: &mut Vm, call: Call) -> Result<Value> {
    let mut product = 1.0;
    for value in call.rest() {
        let all = present(vector::numbers(vm, value, call.name)?, call.first())?;
        paced::blocks(vm, all.len(), |block| all[block].iter().for_each(|it| product *= it))?;
    }
    Ok(Value::Number(product))
}

fn mean(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, trim, na_rm] = call.named();
    let all = present(x.numbers(vm)?, na_rm)?;
    match trim.option(Argument::number)? {
        Some(share) if share > 0.0 => trimmed_mean(vm, &all, share).map(Value::Number),
        _ => Ok(Value::Number(summation::mean(&all))),
    }
}

fn median(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, na_rm] = call.named();
    let all = present(x.numbers(vm)?, na_rm)?;
    trimmed_mean(vm, &all, 0.5).map(Value::Number)
}

/// The mean without a `share` of the numbers at each end. The middle ones always stay.
fn trimmed_mean(vm: &mut Vm, all: &[f64], share: f64) -> Result<f64> {
    let mut sorted = without_nulls(all)?;
    if sorted.is_empty() || sorted.len() < all.len() {
        return Ok(f64::NAN);
    }
    let cut = ((all.len() as f64 * share) as usize).min((all.len() - 1) / 2);
    let middle = cut..all.len() - cut;
    vector::sorting::sort_part(vm, &mut sorted, middle.clone())?;
    Ok(summation::mean(&sorted[middle]))
}

fn covariance(vm: &mut Vm, x: &[f64], y: &[f64]) -> Result<f64> {
    if x.len() < 2 {
        return Ok(f64::NAN);
    }
    // A second pass takes the rounding error out of a mean, so that equal numbers do not vary.
    let centre = |all: &[f64]| {
        let rough = summation::mean(all);
        rough + all.iter().map(|it| it - rough).sum::<f64>() / all.len() as f64
    };
    let (x_centre, y_centre, mut total) = (centre(x), centre(y), 0.0);
    paced::blocks(vm, x.len(), |block| {
        total += block.map(|at| (x[at] - x_centre) * (y[at] - y_centre)).sum::<f64>();
    })?;
    Ok(total / (x.len() - 1) as f64)
}

fn deviation(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, na_rm] = call.named();
    let all = present(x.numbers(vm)?, na_rm)?;
    Ok(Value::Number(covariance(vm, &all, &all)?.sqrt()))
}

/// The covariance of each column of `x` with each of `y`, where a plain vector is one column.
fn variance(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, y, na_rm] = call.named();
    let y = y.option(Ok)?.unwrap_or(x);
    let (left, right) = (Extent::of(x.value()?), Extent::of(y.value()?));
    let shape = Shape { rows: left.as_column().columns, columns: right.as_column().columns };
    let (mut x, mut y, mut rows) = (x.numbers(vm)?, y.numbers(vm)?, left.as_column().rows);
    if rows != right.as_column().rows {
        return Err(left.mismatch(right));
    }
    if na_rm.flag()? && rows > 0 {
        let mut complete = memory::filled(true, rows)?;
        for column in x.chunks(rows).chain(y.chunks(rows)) {
            complete.iter_mut().zip(column).for_each(|(row, it)| *row &= !it.is_null());
        }
        for all in [&mut x, &mut y] {
            let mut kept = complete.iter().cycle();
            let mut numbers = memory::owned(std::mem::take(all))?;
            numbers.retain(|_| kept.next() == Some(&true));
            *all = numbers.into();
        }
        rows = complete.iter().filter(|&&row| row).count();
    }
    let mut all = memory::with_capacity(shape.rows.saturating_mul(shape.columns))?;
    for (across, down) in (0..shape.columns).flat_map(|j| (0..shape.rows).map(move |i| (j, i))) {
        vm.poll()?;
        all.push(covariance(vm, &x[down * rows..][..rows], &y[across * rows..][..rows])?);
    }
    Ok(Value::shaped(all, left.shape.or(right.shape).map(|_| shape)))
}

fn quantify(vm: &mut Vm, call: Call, logic: Logic) -> Result<Value> {
    let (decisive, skips_nulls) = (Truth::decisive(logic), call.first().flag()?);
    let mut outcome = !decisive;
    for value in call.rest() {
        let all = vector::truths(vm, value, call.name)?;
        if all.chunks(BLOCK).any(|block| decisive.count_in(block) > 0) {
            outcome = decisive;
        } else if !skips_nulls && Truth::Null.count_in(&all) > 0 {
            outcome = outcome.join(logic, Truth::Null);
        }
    }
    Ok(Value::Logical(outcome))
}

fn running_sums(vm: &mut Vm, call: Call) -> Result<Value> {
    let (all, mut sum) = (call.first().numbers(vm)?, Precise::default());
    let sums = paced::map(vm, &all, move |&number| {
        sum = sum.plus(number);
        sum.total()
    });
    sums.map(Value::vector)
}

/// The results so far of a `step` from `start` through the elements.
fn accumulate(
    vm: &mut Vm,
    call: Call,
    mut start: f64,
    step: impl Fn(f64, f64) -> f64,
) -> Result<Value> {
    let all = call.first().numbers(vm)?;
    let results = paced::map(vm, &all, move |&number| {
        start = step(start, number);
        start
    });
    results.map(Value::vector)
}

fn which(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, as_cells] = call.named();
    let all = match x.value()?.elements() {
        Elements::Logicals(all) => all,
        Elements::Nulls(_) => &[],
        _ => return Err(call.types()),
    };
    let mut positions = memory::filled(0.0, Truth::True.count_in(all))?;
    let mut found = 0;
    paced::blocks(vm, all.len(), |block| {
        // Writing every position, and keeping some, avoids a branch that is hard to predict.
        for at in block {
            let Some(slot) = positions.get_mut(found) else { break };
            *slot = (at as i64 + 1) as f64;
            found += usize::from(all[at] == Truth::True);
        }
    })?;
    let (true, Some(Shape { rows, .. })) = (as_cells.flag()?, x.value()?.shape()) else {
        return Ok(Value::vector(positions));
    };
    let shape = Shape { rows: positions.len(), columns: 2 };
    let subscript = |at: usize, side| {
        let position = positions[at] as usize - 1;
        (1 + if side == 0 { position % rows } else { position / rows }) as f64
    };
    Ok(Value::shaped(paced::cells(vm, shape, subscript)?, Some(shape)))
}
