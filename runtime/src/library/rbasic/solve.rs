//! Systems of linear equations.
//!
//! Elimination and substitution both halve their matrix until it is narrow, and join the halves with
//! a product. So nearly all the work is in products, which use the caches and the cores well.

use super::block::{Source, Target};
use super::call::{Argument, Call, builtin};
use crate::vector::{Extent, paced};
use crate::{Builtin, Result, Shape, Value, Vm, memory};

pub(super) static BUILTINS: &[Builtin] = &[SOLVE, builtin!("det", ["x"], determinant)];

pub(crate) const SOLVE: Builtin = builtin!("solve", ["a", "b", "tol"], solve);

/// Up to this many columns are done by plain loops.
const NARROW: usize = 16;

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
        let cells = memory::owned(a.numbers(vm)?)?;
        let Shape { rows: order, columns } = Extent::of(a.value()?).as_column();
        if order != columns {
            return Err(a.invalid("must be a square matrix"));
        }
        Factors::of_square(vm, cells, order)
    }

    fn of_square(vm: &mut Vm, mut cells: Vec<f64>, order: usize) -> Result<Factors> {
        let mut exchanges = vec![0; order];
        eliminate(
            vm,
            Target::of(&mut cells, Shape { rows: order, columns: order }),
            &mut exchanges,
        )?;
        Ok(Factors { order, cells, exchanges })
    }

    fn pivots(&self) -> impl Iterator<Item = f64> {
        self.cells.iter().copied().step_by(self.order + 1)
    }

    /// The factors of the determinant: the pivots, each negated if its step exchanged rows.
    fn signed_pivots(&self) -> impl Iterator<Item = f64> {
        let steps = self.pivots().zip(&self.exchanges).enumerate();
        steps.map(|(step, (pivot, &row))| if row == step { pivot } else { -pivot })
    }

    /// Turns right-hand sides into their solutions.
    fn substitute(&self, vm: &mut Vm, sides: &mut [f64]) -> Result<()> {
        let order = self.order;
        let triangles = Source::of(&self.cells, Shape { rows: order, columns: order });
        let shape = Shape { rows: order, columns: sides.len() / order };
        let mut sides = Target::of(sides, shape);
        exchange(vm, sides.reborrow(), &self.exchanges)?;
        substitute_forwards(vm, triangles, sides.reborrow())?;
        substitute_backwards(vm, triangles, sides)
    }
}

/// Factors a panel that is at least as tall as it is wide, and notes an exchange for each column.
fn eliminate(vm: &mut Vm, panel: Target, exchanges: &mut [usize]) -> Result<()> {
    if panel.columns <= NARROW {
        eliminate_narrow(panel, exchanges);
        return vm.poll();
    }
    let half = panel.columns / 2;
    let ((mut left, mut right), (first, second)) =
        (panel.split_columns(half), exchanges.split_at_mut(half));
    eliminate(vm, left.reborrow(), first)?;
    exchange(vm, right.reborrow(), first)?;
    let ((triangle, below), (mut beside, mut rest)) =
        (left.split_rows(half), right.split_rows(half));
    substitute_forwards(vm, triangle.read(), beside.reborrow())?;
    rest.add_product(vm, -1.0, below.read(), beside.read())?;
    eliminate(vm, rest, second)?;
    exchange(vm, below, second)?;
    second.iter_mut().for_each(|row| *row += half);
    Ok(())
}

fn eliminate_narrow(mut panel: Target, exchanges: &mut [usize]) {
    for (step, exchange) in exchanges.iter_mut().enumerate() {
        let sizes = panel.column(step).iter().map(|cell| cell.abs()).enumerate().skip(step);
        *exchange =
            sizes.reduce(|best, it| if it.1 > best.1 { it } else { best }).map_or(step, |it| it.0);
        (0..panel.columns).for_each(|column| panel.column_mut(column).swap(step, *exchange));
        let (mut done, mut later) = panel.reborrow().split_columns(step + 1);
        let own = done.column_mut(step);
        let (pivot, below) = (own[step], &mut own[step + 1..]);
        if pivot != 0.0 {
            below.iter_mut().for_each(|cell| *cell /= pivot);
        }
        for column in 0..later.columns {
            let column = later.column_mut(column);
            let factor = column[step];
            subtract(&mut column[step + 1..], below, factor);
        }
    }
}

/// Does `work` on each column, and polls the alarm.
fn each_column(vm: &mut Vm, mut block: Target, work: impl Fn(&mut [f64])) -> Result<()> {
    (0..block.columns).try_for_each(|column| vm.poll().map(|()| work(block.column_mut(column))))
}

fn exchange(vm: &mut Vm, block: Target, exchanges: &[usize]) -> Result<()> {
    each_column(vm, block, |x| exchanges.iter().enumerate().for_each(|(at, &row)| x.swap(at, row)))
}

/// The four quarters of a square, by columns.
fn quarters(square: Source) -> [Source; 4] {
    let half = square.rows / 2;
    let (left, right) = square.split_columns(half);
    let ((a, b), (c, d)) = (left.split_rows(half), right.split_rows(half));
    [a, b, c, d]
}

/// Solves by the lower triangle of a square, with ones on the diagonal.
fn substitute_forwards(vm: &mut Vm, square: Source, sides: Target) -> Result<()> {
    if square.rows <= NARROW {
        return each_column(vm, sides, |x| {
            for step in 0..square.rows {
                let factor = x[step];
                subtract(&mut x[step + 1..], &square.column(step)[step + 1..], factor);
            }
        });
    }
    let [first, below, _, last] = quarters(square);
    let (mut top, mut bottom) = sides.split_rows(first.rows);
    substitute_forwards(vm, first, top.reborrow())?;
    bottom.add_product(vm, -1.0, below, top.read())?;
    substitute_forwards(vm, last, bottom)
}

/// Solves by the upper triangle of a square.
fn substitute_backwards(vm: &mut Vm, square: Source, sides: Target) -> Result<()> {
    if square.rows <= NARROW {
        return each_column(vm, sides, |x| {
            for step in (0..square.rows).rev() {
                x[step] /= square.column(step)[step];
                let factor = x[step];
                subtract(&mut x[..step], &square.column(step)[..step], factor);
            }
        });
    }
    let [first, _, above, last] = quarters(square);
    let (mut top, mut bottom) = sides.split_rows(first.rows);
    substitute_backwards(vm, last, bottom.reborrow())?;
    top.add_product(vm, -1.0, above, bottom.read())?;
    substitute_backwards(vm, first, top)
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
    let norms = memory::collect(solutions.chunks(order).map(norm))?;
    factors.substitute(vm, &mut solutions)?;
    for (column, before) in solutions.chunks(order).zip(norms) {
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
    Ok(Value::Number(Factors::of(vm, call.first())?.signed_pivots().product()))
}

/// The factors of the determinant of a square matrix with these cells.
pub(crate) fn signed_pivots(vm: &mut Vm, cells: Vec<f64>) -> Result<Vec<f64>> {
    let order = cells.len().isqrt();
    Ok(Factors::of_square(vm, cells, order)?.signed_pivots().collect())
}
