//! Reading by subscripts.

use super::selection::Selection;
use crate::{Element, Result, Shape, Value, Vector, View, Vm, memory, with_elements, with_vector};
use std::ops::Range;

/// `object[subscripts]`, where an empty subscript is unset.
pub(crate) fn index(vm: &mut Vm, object: &Value, subscripts: &[&Value]) -> Result<Value> {
    match subscripts {
        [] | [Value::Unset] => Ok(object.clone()),
        [subscript] => {
            let selection = Selection::of_elements(vm, object, subscript)?;
            match selection.as_run() {
                Some(run) if run.len() == 1 => Ok(object.element(run.start)),
                Some(run) => slice(object, run),
                _ => with_elements!(object.elements(), |all| elements(vm, all, &selection)),
            }
        }
        _ => {
            let (rows, columns, shape) = Selection::of_cells(vm, object, subscripts)?;
            let (Some(down), Some(across)) = (rows.as_run(), columns.as_run()) else {
                return cells_of(vm, object, &rows, &columns, shape);
            };
            let start = down.start + across.start * shape.rows;
            match (down.len(), across.len()) {
                (1, 1) => Ok(object.element(start)),
                (1, length) => View::of(object, start, shape.rows, length),
                (length, 1) => View::of(object, start, 1, length),
                _ => cells_of(vm, object, &rows, &columns, shape),
            }
        }
    }
}

/// The plain vector of `part` of the elements of `object`, which has them.
pub(crate) fn slice(object: &Value, part: Range<usize>) -> Result<Value> {
    match object {
        Value::Int(_) if part.len() == 1 => Ok(object.clone()),
        Value::Integers(_) if part.len() == 1 => Ok(object.element(part.start)),
        Value::Int(_) => Vector::tabulate(0, None, |_| 0.0).map(Value::Integers),
        Value::Integers(all) => all.slice(part).map(Value::Integers),
        _ => with_vector!(
            object,
            |vector| vector.slice(part).map(Vector::into_value),
            with_elements!(object.elements(), |all| Ok(Value::vector(all[part].to_vec())))
        ),
    }
}

fn elements<T: Element>(vm: &mut Vm, all: &[T], selection: &Selection) -> Result<Value> {
    let mut picked = memory::with_capacity(selection.count)?;
    selection.gather(vm, all, &mut picked)?;
    Ok(Value::vector(picked))
}

/// A part of a matrix, which is a plain vector if it has one row or one column.
fn cells_of(
    vm: &mut Vm,
    matrix: &Value,
    rows: &Selection,
    columns: &Selection,
    whole: Shape,
) -> Result<Value> {
    let part = Shape { rows: rows.count, columns: columns.count };
    let part = (part.rows != 1 && part.columns != 1).then_some(part);
    with_elements!(matrix.elements(), |all| {
        cells(vm, all, rows, columns, whole).map(|picked| Value::shaped(picked, part))
    })
}

fn cells<T: Element>(
    vm: &mut Vm,
    all: &[T],
    rows: &Selection,
    columns: &Selection,
    whole: Shape,
) -> Result<Vec<T>> {
    let mut picked = memory::with_capacity(rows.count.saturating_mul(columns.count))?;
    if rows.count == 0 {
        return Ok(picked);
    }
    let mut outcome = Ok(());
    columns.for_each(|column| {
        if column >= whole.columns {
            picked.resize(picked.len() + rows.count, T::NULL);
        } else if outcome.is_ok() {
            let column = &all[column * whole.rows..][..whole.rows];
            outcome = rows.gather(vm, column, &mut picked).and_then(|()| vm.poll());
        }
    });
    outcome.map(|()| picked)
}
