//! Subscripts that a fused loop can follow: slices, blocks of a matrix, and filters.

use super::build::{self, describe, known_length};
use super::{Count, Deferred};
use crate::deferred::Stream;
use crate::deferred::Yield;
use crate::{Result, Shape, Value, Vm};

/// Leaves `object[subscript]` in the place of the object if it is a slice or a filter of numbers,
/// and says whether it is.
pub(super) fn select(vm: &mut Vm, operands: &mut [Value; 2]) -> Result<bool> {
    let [object, subscript] = &mut *operands;
    if let Some(count) = Count::of_subscript(subscript, vm.thresholds.length) {
        super::settle(vm, object)?;
        if let (Some(first), 1) = (count.within(object.length()), count.step)
            && (!vm.profiles || !matches!(object, Value::Numbers(_)))
        {
            *object = crate::vector::slice(object, first..first + count.length)?;
            return Ok(true);
        }
        return Ok(slice(object, subscript, count));
    }
    // Without its first or its last element, a vector is a slice.
    if let (Value::Numbers(all), &mut Value::Number(excluded)) = (&*object, &mut *subscript)
        && (excluded == -1.0 || excluded == -(all.len() as f64))
        && all.len() > vm.thresholds.length
        && !vm.strict
    {
        let first = if excluded == -1.0 { 2 } else { 1 };
        let count = Count { first, step: 1, length: all.len() - 1 };
        return Ok(slice(object, subscript, count));
    }
    let is = |operand: &Value, yields| describe(operand).is_some_and(|it| it.yields == yields);
    if !is(object, Yield::Numbers) || !is(subscript, Yield::Logicals) {
        return Ok(false);
    }
    let length = build::prepare(vm, operands)?;
    if length < vm.thresholds.length || operands.iter().any(|it| known_length(it) != Some(length)) {
        return Ok(false);
    }
    let filter = Deferred::join(operands, length);
    (filter.shape, filter.yields) = (None, Yield::Filtered);
    Ok(true)
}

/// Replaces `object` by the elements that `subscript` counts, if they are numbers within it.
#[inline(always)]
fn slice(object: &mut Value, subscript: &mut Value, count: Count) -> bool {
    let Value::Numbers(all) = object else { return false };
    let Some(first) = count.within(all.len()) else { return false };
    if !matches!(subscript, Value::Deferred(it) if it.as_count().is_some()) {
        subscript.set(count.value());
    }
    if let Value::Deferred(range) = subscript {
        let stream = &mut Deferred::sole(range).streams[0];
        stream.source.set(object.take());
        stream.first = first as i64;
    }
    object.set(subscript.take());
    true
}

/// Leaves `matrix[rows, columns]` in the place of the matrix if it is a large block of numbers, and
/// says whether it is.
pub(super) fn select_block(vm: &Vm, [matrix, rows, columns]: &mut [Value; 3]) -> bool {
    let side = |subscript: &Value, extent| {
        if subscript.is_unset() {
            return Some((0, extent));
        }
        let count = Count::of_subscript(subscript, 0).filter(|it| it.step == 1)?;
        Some((count.within(extent)?, count.length))
    };
    if let Value::Numbers(all) = &*matrix
        && let Some(whole) = all.shape()
        && let Some((top, rows @ 2..)) = side(rows, whole.rows)
        && let Some((left, columns @ 2..)) = side(columns, whole.columns)
        && rows * columns >= vm.thresholds.length
    {
        let (step, run) = if rows == whole.rows { (1, 1) } else { (whole.rows as i64, rows) };
        let (first, period) = ((top + left * whole.rows) as i64, rows * columns);
        let stream = Stream { source: matrix.take(), first, step, run, period };
        matrix.set(Deferred::of(stream, Some(Shape { rows, columns })));
        return true;
    }
    false
}
