//! Describes the results of element-wise operations without computing them.

use super::{Deferred, Step, evaluate};
use crate::deferred::Yield;
use crate::{Result, Shape, Shared, Value, Vm};
use poliz_ir::Arith;

/// An operand that a fused loop can read.
#[derive(Clone, Copy)]
pub(super) struct Description {
    pub(super) length: usize,
    shape: Option<Shape>,
    pub(super) yields: Yield,
}

#[inline(always)]
pub(super) fn describe(operand: &Value) -> Option<Description> {
    let (length, shape, yields) = match operand {
        Value::Number(_) => (1, None, Yield::Numbers),
        Value::Logical(_) => (1, None, Yield::Logicals),
        Value::Numbers(numbers) => (numbers.len(), numbers.shape(), Yield::Numbers),
        Value::Logicals(truths) => (truths.len(), truths.shape(), Yield::Logicals),
        Value::Deferred(it) if Shared::count(it) == 1 => (it.length, it.shape, it.yields),
        Value::View(view) if !view.is_snapshot() => {
            (view.length(), None, yield_of(&view.source().0)?)
        }
        _ => return None,
    };
    Some(Description { length, shape, yields })
}

fn yield_of(matrix: &Value) -> Option<Yield> {
    describe(matrix).map(|it| it.yields)
}

/// How many elements a vector has, unless only evaluating it would tell.
#[inline(always)]
pub(super) fn known_length(vector: &Value) -> Option<usize> {
    match vector {
        Value::Deferred(it) => (it.yields != Yield::Filtered).then_some(it.length),
        Value::View(view) => Some(view.length()),
        Value::Numbers(numbers) => Some(numbers.len()),
        Value::Number(_) => Some(1),
        _ => Some(vector.length()),
    }
}

/// Evaluates the operands that cannot be part of a loop over the longest, and gives its length.
#[inline(always)]
pub(super) fn prepare<const N: usize>(vm: &mut Vm, operands: &mut [Value; N]) -> Result<usize> {
    let longest = operands.iter().fold(0, |most, it| most.max(known_length(it).unwrap_or(0)));
    if Deferred::can_join(operands) && operands.iter().all(|it| keeps_pace(it, longest)) {
        Ok(longest)
    } else {
        evaluate_misfits(vm, operands)
    }
}

#[inline(always)]
fn keeps_pace(operand: &Value, length: usize) -> bool {
    !matches!(operand, Value::Deferred(it) if it.yields == Yield::Filtered || it.length != length)
}

#[inline(never)]
fn evaluate_misfits(vm: &mut Vm, operands: &mut [Value]) -> Result<usize> {
    for operand in operands.iter_mut().filter(|it| known_length(it).is_none()) {
        evaluate(vm, operand)?;
    }
    let longest = operands.iter().filter_map(known_length).max().unwrap_or(0);
    for at in 0..operands.len() {
        if !keeps_pace(&operands[at], longest) || !Deferred::can_join(operands) {
            evaluate(vm, &mut operands[at])?;
        }
    }
    Ok(longest)
}

/// Leaves `step` on each element of the operands in the place of the first, and says whether it
/// could. `function` is the address that a call needs.
pub(super) fn element_wise<const N: usize>(
    vm: &mut Vm,
    step: Step,
    function: Option<u64>,
    operands: &mut [Value],
) -> Result<bool> {
    let Some(operands) = operands.as_mut_array::<N>() else { return Ok(false) };
    if shift_range(step, operands) {
        return Ok(true);
    }
    let length = prepare(vm, operands)?;
    let mut described = [Description { length, shape: None, yields: Yield::Numbers }; N];
    for (description, operand) in described.iter_mut().zip(&*operands) {
        let Some(found) = describe(operand).filter(|_| length >= vm.thresholds.length) else {
            return Ok(false);
        };
        *description = found;
    }
    let shape = described.iter().find_map(|operand| operand.shape);
    let fits = |it: &Description| match shape {
        Some(_) => it.shape == shape || (it.shape.is_none() && it.length == 1),
        // A dialect warns of a length that is no multiple of the other.
        None if vm.dialect.is_some() => length.is_multiple_of(it.length),
        None => it.length != 0,
    };
    let numbers_from =
        |first: usize| described[first..].iter().all(|it| it.yields == Yield::Numbers);
    let keeps_promise = match step {
        // A dialect warns of a NaN that a function makes, and tells one NaN from another.
        Step::Least | Step::Greatest if vm.dialect.is_some() => false,
        _ if vm.dialect.is_some()
            && (function.is_some() || step.math() == Some(crate::Math::Sqrt)) =>
        {
            false
        }
        Step::Least | Step::Greatest => numbers_from(0) && shape.is_none(),
        Step::Choice => {
            let test = described[0];
            (test.yields, test.length, test.shape) == (Yield::Logicals, length, shape)
                && numbers_from(1)
        }
        // In a dialect, arithmetic on logicals may give integers.
        Step::Arith(_) | Step::Neg if vm.dialect.is_some() => numbers_from(0),
        _ if vm.dialect.is_some() && step.math().is_some() => numbers_from(0),
        _ => true,
    };
    if !keeps_promise || !described.iter().all(fits) {
        return Ok(false);
    }
    let (step, count) = match operands[..] {
        [_, Value::Number(exponent)] if let Some(power) = step.power(exponent) => (power, 1),
        _ => (step, N),
    };
    let deferred = Deferred::join(&mut operands[..count], length);
    let step = function.map_or(step, |address| Step::Call(deferred.add_scalar(address)));
    deferred.steps.push(step);
    deferred.shape = shape;
    deferred.yields = step.yields();
    Ok(true)
}

/// A range plus or minus a whole number is still a range, and so still a slice.
#[inline(always)]
fn shift_range(step: Step, operands: &mut [Value]) -> bool {
    let shifted = match (step, &*operands) {
        (Step::Arith(op), [Value::Deferred(range), Value::Number(by)])
        | (Step::Arith(op @ Arith::Add), [Value::Number(by), Value::Deferred(range)]) => {
            range.as_count().and_then(|count| count.shifted(op, *by))
        }
        _ => None,
    };
    shifted.map(|count| operands[0].set(count.value())).is_some()
}
