//! Loops over whole vectors that heed the limits of time and memory.

use crate::{Result, Shape, Vm, memory};
use std::ops::Range;

/// How many cheap steps are taken between two polls.
const BLOCK: usize = 1 << 14;

/// Does `work` on each block of the positions below `length`, in order.
#[inline]
pub(crate) fn blocks(vm: &mut Vm, length: usize, mut work: impl FnMut(Range<usize>)) -> Result<()> {
    let mut start = 0;
    loop {
        let end = length.min(start + BLOCK);
        work(start..end);
        if end == length {
            return Ok(());
        }
        vm.poll()?;
        start = end;
    }
}

/// The `length` elements that `fill` appends, a block at a time.
#[inline]
pub(crate) fn build<T>(
    vm: &mut Vm,
    length: usize,
    mut fill: impl FnMut(&mut Vec<T>, Range<usize>),
) -> Result<Vec<T>> {
    let mut elements = memory::with_capacity(length)?;
    blocks(vm, length, |block| fill(&mut elements, block))?;
    Ok(elements)
}

/// A cheap function of each position below `length`, in order.
#[inline]
pub(crate) fn tabulate<T>(
    vm: &mut Vm,
    length: usize,
    mut element: impl FnMut(usize) -> T,
) -> Result<Vec<T>> {
    build(vm, length, |elements, block| elements.extend(block.map(&mut element)))
}

/// A cheap function of each item, in order.
#[inline]
pub(crate) fn map<'a, S, T>(
    vm: &mut Vm,
    items: &'a [S],
    mut element: impl FnMut(&'a S) -> T,
) -> Result<Vec<T>> {
    build(vm, items.len(), |elements, block| elements.extend(items[block].iter().map(&mut element)))
}

/// A cheap function of each row and column of a matrix, by columns.
pub(crate) fn cells<T>(
    vm: &mut Vm,
    shape: Shape,
    cell: impl Fn(usize, usize) -> T,
) -> Result<Vec<T>> {
    let mut cells = memory::with_capacity(shape.rows.saturating_mul(shape.columns))?;
    for column in 0..shape.columns {
        vm.poll()?;
        blocks(vm, shape.rows, |rows| cells.extend(rows.map(|row| cell(row, column))))?;
    }
    Ok(cells)
}

/// As [`tabulate`], for a function that may fail or take long.
pub(crate) fn try_tabulate<T>(
    vm: &mut Vm,
    length: usize,
    mut element: impl FnMut(usize) -> Result<T>,
) -> Result<Vec<T>> {
    let mut elements = memory::with_capacity(length)?;
    for position in 0..length {
        vm.poll()?;
        elements.push(element(position)?);
    }
    Ok(elements)
}
