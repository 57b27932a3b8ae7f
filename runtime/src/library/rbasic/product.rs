//! The matrix product.

use super::block::{Source, Target};
use crate::vector::{self, Extent};
use crate::{Result, Shape, Value, Vector, Vm, memory};

/// Up to this many multiplications, plain loops are faster than blocks.
const SMALL: usize = 128;

/// `left %*% right`
pub(crate) fn multiply(vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
    let (a, b) = (vector::numbers(vm, left, "%*%")?, vector::numbers(vm, right, "%*%")?);
    let (left, right) = factors(Extent::of(left), Extent::of(right))?;
    let shape = Shape { rows: left.rows, columns: right.columns };
    let length = shape.rows.saturating_mul(shape.columns);
    if (1..=SMALL).contains(&length.saturating_mul(left.columns)) {
        let (a, b, mut row, mut column) = (&*a, &*b, 0, 0);
        let product = Vector::tabulate(length, Some(shape), |_| {
            let term = |at| a[row + at * left.rows] * b[at + column * right.rows];
            let cell = (0..left.columns).fold(0.0, |sum, at| sum + term(at));
            (row, column) = if row + 1 == shape.rows { (0, column + 1) } else { (row + 1, column) };
            cell
        });
        return product.map(Value::Numbers);
    }
    let mut cells = memory::filled(0.0, length)?;
    Target::of(&mut cells, shape).add_product(
        vm,
        1.0,
        Source::of(&a, left),
        Source::of(&b, right),
    )?;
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
    let hint = "the left factor needs as many columns as the right one has rows";
    fitting.ok_or_else(|| left.mismatch(right).with_hint(hint))
}
