//! The matrix product.
//!
//! A large product is cut into strips of columns, which threads share, and those into blocks. The
//! cuts depend on the shapes alone, so the result does not depend on the number of threads.

use crate::vector::{self, Extent};
use crate::{Result, Shape, Value, Vm, memory, threads};
use std::iter::repeat;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

/// Up to this many multiplications, plain loops are faster than the kernel.
const SMALL: usize = 128;
/// From this many on, threads pay.
const LARGE: usize = 1 << 22;
/// The most columns of a strip.
const STRIP: usize = 512;
/// The most rows and terms of a block, which takes a fraction of a second.
const BLOCK: usize = 1024;

/// `left %*% right`
pub(super) fn multiply(vm: &mut Vm, left: &Value, right: &Value) -> Result<Value> {
    let (a, b) = (vector::numbers(vm, left, "%*%")?, vector::numbers(vm, right, "%*%")?);
    let (left, right) = factors(Extent::of(left), Extent::of(right))?;
    let shape = Shape { rows: left.rows, columns: right.columns };
    let mut cells = memory::filled(0.0, shape.rows.saturating_mul(shape.columns))?;
    let factor = Factor { cells: &a, shape: left };
    match cells.len().saturating_mul(left.columns) {
        0 => {}
        1..=SMALL => factor.add_small(&b, &mut cells),
        work if work < LARGE => factor.write_block(0..left.rows, 0..left.columns, &b, &mut cells),
        _ => {
            while !factor.write_large(vm, &b, &mut cells) {
                vm.poll()?;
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
    let hint = "the left factor needs as many columns as the right one has rows";
    fitting.ok_or_else(|| left.mismatch(right).with_hint(hint))
}

/// The left factor, which is not empty. Its methods take columns of the right factor, and as many
/// of the product.
struct Factor<'a> {
    cells: &'a [f64],
    shape: Shape,
}

impl Factor<'_> {
    fn add_small(&self, right: &[f64], product: &mut [f64]) {
        let Shape { rows, columns: terms } = self.shape;
        for (column, weights) in product.chunks_mut(rows).zip(right.chunks(terms)) {
            for (term, weight) in self.cells.chunks(rows).zip(weights) {
                column.iter_mut().zip(term).for_each(|(cell, term)| *cell += term * weight);
            }
        }
    }

    /// Writes the whole product, or gives up when the alarm is raised. Tells which.
    fn write_large(&self, vm: &Vm, right: &[f64], product: &mut [f64]) -> bool {
        let Shape { rows, columns: terms } = self.shape;
        let columns = right.len() / terms;
        let width = columns.div_ceil(columns.div_ceil(STRIP).next_multiple_of(2));
        let strips = Mutex::new(right.chunks(width * terms).zip(product.chunks_mut(width * rows)));
        let next = |_| strips.lock().unwrap_or_else(PoisonError::into_inner).next();
        let cut = |all: usize| (0..all).step_by(BLOCK).map(move |at| at..all.min(at + BLOCK));
        let (alarm, finished) = (vm.alarm(), AtomicBool::new(true));
        threads::share(columns.div_ceil(width), |turns| {
            for (right, product) in turns.filter_map(next) {
                for (rows, terms) in cut(rows).flat_map(|it| repeat(it).zip(cut(terms))) {
                    if alarm.is_raised() {
                        return finished.store(false, Relaxed);
                    }
                    self.write_block(rows, terms, right, product);
                }
            }
        });
        finished.into_inner()
    }

    /// Adds some `terms` of their sums to some `rows` of the product. The first terms start a sum.
    fn write_block(
        &self,
        rows: Range<usize>,
        terms: Range<usize>,
        right: &[f64],
        product: &mut [f64],
    ) {
        let (height, depth) = (self.shape.rows, self.shape.columns);
        let columns = right.len() / depth;
        assert!(rows.end <= height && terms.end <= depth);
        assert!(self.cells.len() == height * depth && product.len() == height * columns);
        let kernel = gemm_f64::gemm::f64::get_gemm_fn();
        // SAFETY: each matrix is given by its first cell and the steps between its columns and its
        // rows, and by the assertions lies within its slice. Only `product` is written.
        #[rustfmt::skip]
        unsafe {
            kernel(
                rows.len(), columns, terms.len(),
                product[rows.start..].as_mut_ptr(), height as isize, 1, terms.start > 0,
                self.cells[rows.start + terms.start * height..].as_ptr(), height as isize, 1,
                right[terms.start..].as_ptr(), depth as isize, 1,
                1.0, 1.0, false, false, false, gemm_common::Parallelism::None,
            );
        };
    }
}
