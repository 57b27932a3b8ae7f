//! Systems of linear equations.

use super::call::{Argument, Call, builtin};
use crate::vector::{Extent, paced};
use crate::{Builtin, Result, Shape, Value, Vm, memory};

pub(super) static BUILTINS: &[Builtin] =
    &[builtin!("solve", ["a", "b", "tol"], solve), builtin!("det", ["x"], determinant)];

/// A square matrix as a lower triangle with ones on its diagonal times an upper triangle, found by
/// elimination with partial pivoting.
struct Factors {
    order: usize,
    /// Both triangles, by columns.
    cells: Vec<f64>,
    /// The row that each step exchanged with its own.
    exchanges: Vec<usize>,
}

impl Factors {
    fn of(vm: &mut Vm, a: Argument) -> Result<Factors> {
        let mut cells = memory::owned(a.numbers(vm)?)?;
        let Shape { rows: order, columns } = Extent::of(a.value()?).as_column();
        if order != columns {
            return Err(a.invalid("must be a square matrix"));
        }
        let mut exchanges = Vec::new();
        for step in 0..order {
            let size = |row: usize| cells[row + step * order].abs();
            let best = (step..order)
                .fold(step, |best, row| if size(row) > size(best) { row } else { best });
            exchanges.push(best);
            cells.chunks_mut(order).for_each(|column| column.swap(step, best));
            let (own, later) = cells[step * order..].split_at_mut(order);
            let (pivot, below) = (own[step], &mut own[step + 1..]);
            if pivot != 0.0 {
                below.iter_mut().for_each(|cell| *cell /= pivot);
            }
            for column in later.chunks_mut(order) {
                vm.poll()?;
                let factor = column[step];
                subtract(&mut column[step + 1..], below, factor);
            }
        }
        Ok(Factors { order, cells, exchanges })
    }

    fn pivots(&self) -> impl Iterator<Item = f64> {
        self.cells.iter().copied().step_by(self.order + 1)
    }

    /// Turns a right-hand side into its solution.
    fn substitute(&self, x: &mut [f64]) {
        self.exchanges.iter().enumerate().for_each(|(step, &row)| x.swap(step, row));
        for (step, column) in self.cells.chunks(self.order).enumerate() {
            let factor = x[step];
            subtract(&mut x[step + 1..], &column[step + 1..], factor);
        }
        for (step, column) in self.cells.chunks(self.order).enumerate().rev() {
            x[step] /= column[step];
            let factor = x[step];
            subtract(&mut x[..step], &column[..step], factor);
        }
    }
}

fn subtract(cells: &mut [f64], terms: &[f64], factor: f64) {
    cells.iter_mut().zip(terms).for_each(|(cell, term)| *cell -= term * factor);
}

fn norm(column: &[f64]) -> f64 {
    column.iter().map(|cell| cell.abs()).sum()
}

fn solve(vm: &mut Vm, call: Call) -> Result<Value> {
    let [a, b, tolerance] = call.named();
    let factors = Factors::of(vm, a)?;
    let (order, square) = (factors.order, Shape { rows: factors.order, columns: factors.order });
    if order == 0 {
        return Err(a.invalid("is empty"));
    }
    let (mut solutions, shape) = match b.given().map(Extent::of) {
        None => (paced::cells(vm, square, |row, column| f64::from(row == column))?, Some(square)),
        Some(extent) if extent.as_column().rows == order => {
            (memory::owned(b.numbers(vm)?)?, extent.shape)
        }
        Some(extent) => return Err(Extent::of(a.value()?).mismatch(extent)),
    };
    // The pivots and the solutions each bound the norm of the inverse from below.
    let mut inverse_norm = factors.pivots().map(|pivot| pivot.abs().recip()).fold(0.0, f64::max);
    for column in solutions.chunks_mut(order) {
        vm.poll()?;
        let before = norm(column);
        factors.substitute(column);
        inverse_norm = inverse_norm.max(norm(column) / before);
    }
    let own_norm = a.numbers(vm)?.chunks(order).map(norm).fold(0.0, f64::max);
    let tolerance = tolerance.option(Argument::number)?.unwrap_or(f64::EPSILON);
    if inverse_norm.is_infinite() || own_norm * inverse_norm * tolerance > 1.0 {
        return Err(a.invalid("is a singular matrix"));
    }
    Ok(Value::shaped(solutions, shape))
}

fn determinant(vm: &mut Vm, call: Call) -> Result<Value> {
    let factors = Factors::of(vm, call.first())?;
    let steps = factors.pivots().zip(&factors.exchanges).enumerate();
    Ok(Value::Number(
        steps.map(|(step, (pivot, &row))| if row == step { pivot } else { -pivot }).product(),
    ))
}
