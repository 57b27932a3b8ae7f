//! The matrix product.

use crate::vector::{self, Extent};
use crate::{Result, Shape, Value, Vm, memory};

/// `left %*% right`
pub(super) fn multiply(vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
    let (a, b) = (vector::numbers(vm, left, "%*%")?, vector::numbers(vm, right, "%*%")?);
    let (left, right) = factors(Extent::of(left), Extent::of(right))?;
    let shape = Shape { rows: left.rows, columns: right.columns };
    let mut cells = memory::filled(0.0, shape.rows.saturating_mul(shape.columns))?;
    if !a.is_empty() {
        for (column, weights) in cells.chunks_mut(left.rows).zip(b.chunks(right.rows)) {
            vm.poll()?;
            for (term, weight) in a.chunks(left.rows).zip(weights) {
                column.iter_mut().zip(term).for_each(|(cell, term)| *cell += term * weight);
            }
        }
    }
    Ok(Value::shaped(cells, Some(shape)))
}

/// The shapes of the factors. A plain vector is a row on the left and a column on the right, or
/// else the other, if only that fits.
fn factors(left: Extent, right: Extent) -> Result<(Shape, Shape)> {
    let candidates = [
        (left.as_row(), right.as_column()),
        (left.as_row(), right.as_row()),
        (left.as_column(), right.as_column()),
    ];
    let fitting = candidates.into_iter().find(|(left, right)| left.columns == right.rows);
    fitting.ok_or_else(|| left.mismatch(right))
}
