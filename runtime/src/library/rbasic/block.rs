//! Rectangular parts of matrices, and the product that all large linear algebra comes down to.

use crate::{Result, Shape, Vm, simd, threads};
use std::marker::PhantomData;
use std::ops::Range;

/// From this many multiplications on, threads pay.
const LARGE: usize = 1 << 22;
/// The most columns that a thread takes at a time.
const STRIP: usize = 512;
/// The most rows and terms between two polls. With [`WAVE`] columns they take a fraction of a second.
const DEPTH: usize = 1024;
const WAVE: usize = 8 * STRIP;

/// Some rows and columns of a matrix, borrowed as `Cells`: a shared or an exclusive slice.
#[derive(Clone, Copy)]
pub(super) struct Block<Cells> {
    first: *mut f64,
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// How far apart its columns lie.
    stride: usize,
    cells: PhantomData<Cells>,
}

pub(super) type Source<'a> = Block<&'a [f64]>;
pub(super) type Target<'a> = Block<&'a mut [f64]>;

// SAFETY: a block stands for the borrow that it was made from, and no two targets overlap.
unsafe impl<Cells: Send> Send for Block<Cells> {}
// SAFETY: likewise.
unsafe impl<Cells: Sync> Sync for Block<Cells> {}

impl<Cells> Block<Cells> {
    fn whole(first: *mut f64, length: usize, Shape { rows, columns }: Shape) -> Self {
        assert_eq!(length, rows * columns);
        Block { first, rows, columns, stride: rows, cells: PhantomData }
    }

    /// Some of its cells, with a borrow for which the caller answers.
    fn within<Other>(&self, rows: Range<usize>, columns: Range<usize>) -> Block<Other> {
        assert!(rows.start <= rows.end && rows.end <= self.rows);
        assert!(columns.start <= columns.end && columns.end <= self.columns);
        let first = self.first.wrapping_add(rows.start + columns.start * self.stride);
        let (rows, columns) = (rows.len(), columns.len());
        Block { first, rows, columns, stride: self.stride, cells: PhantomData }
    }

    /// Its first `count` rows, and the others.
    pub(super) fn split_rows(self, count: usize) -> (Self, Self) {
        (self.within(0..count, 0..self.columns), self.within(count..self.rows, 0..self.columns))
    }

    /// Its first `count` columns, and the others.
    pub(super) fn split_columns(self, count: usize) -> (Self, Self) {
        (self.within(0..self.rows, 0..count), self.within(0..self.rows, count..self.columns))
    }

    pub(super) fn read(&self) -> Source<'_> {
        self.within(0..self.rows, 0..self.columns)
    }

    #[inline]
    pub(super) fn column(&self, column: usize) -> &[f64] {
        assert!(column < self.columns);
        // SAFETY: those cells are borrowed.
        unsafe {
            std::slice::from_raw_parts(self.first.wrapping_add(column * self.stride), self.rows)
        }
    }
}

impl<'a> Source<'a> {
    pub(super) fn of(cells: &'a [f64], shape: Shape) -> Self {
        Block::whole(cells.as_ptr().cast_mut(), cells.len(), shape)
    }
}

impl<'a> Target<'a> {
    pub(super) fn of(cells: &'a mut [f64], shape: Shape) -> Self {
        Block::whole(cells.as_mut_ptr(), cells.len(), shape)
    }

    pub(super) fn reborrow(&mut self) -> Target<'_> {
        self.within(0..self.rows, 0..self.columns)
    }

    #[inline]
    pub(super) fn column_mut(&mut self, column: usize) -> &mut [f64] {
        assert!(column < self.columns);
        let first = self.first.wrapping_add(column * self.stride);
        // SAFETY: those cells are borrowed exclusively.
        unsafe { std::slice::from_raw_parts_mut(first, self.rows) }
    }

    /// Adds `factor` times the product of two blocks.
    ///
    /// The work is cut into waves, between which the alarm is polled, and those into strips of
    /// columns, which threads share. The cuts depend on the shapes alone, so the result does not
    /// depend on the number of threads.
    pub(super) fn add_product(
        &mut self,
        vm: &mut Vm,
        factor: f64,
        left: Source,
        right: Source,
    ) -> Result<()> {
        assert_eq!((self.rows, left.columns, self.columns), (left.rows, right.rows, right.columns));
        let cut = |all: usize, most| (0..all).step_by(most).map(move |at| at..all.min(at + most));
        for columns in cut(self.columns, WAVE) {
            for rows in cut(self.rows, DEPTH) {
                for terms in cut(left.columns, DEPTH) {
                    vm.poll()?;
                    let wave: Target = self.within(rows.clone(), columns.clone());
                    let right = right.within(terms.clone(), columns.clone());
                    wave.add_by_strips(factor, left.within(rows.clone(), terms), right);
                }
            }
        }
        Ok(())
    }

    fn add_by_strips(self, factor: f64, left: Source, right: Source) {
        if self.rows * left.columns * self.columns < LARGE {
            return self.add_at_once(factor, left, right);
        }
        let width = self.columns.div_ceil(self.columns.div_ceil(STRIP).next_multiple_of(2));
        threads::share(self.columns.div_ceil(width), |turns| {
            // Each turn is taken once, so no two threads have the same strip.
            for columns in turns.map(|turn| turn * width..self.columns.min((turn + 1) * width)) {
                let strip: Target = self.within(0..self.rows, columns.clone());
                strip.add_at_once(factor, left, right.within(0..right.rows, columns));
            }
        });
    }

    fn add_at_once(mut self, factor: f64, left: Source, right: Source) {
        // The crate copies its factors into panels, which does not pay if each cell is used once.
        if self.rows == 1 && left.stride == 1 {
            // SAFETY: the cells of that row are next to each other.
            let row = unsafe { std::slice::from_raw_parts(left.first, left.columns) };
            let sums = self;
            return simd::widest!(|sums: Target, factor: f64, row: &[f64], right: Source| {
                add_row_product(sums, factor, row, right)
            });
        }
        if self.columns <= 2 {
            return (0..self.columns).for_each(|column| {
                let (sums, weights) = (self.column_mut(column), right.column(column));
                simd::widest!(|sums: &mut [f64], factor: f64, left: Source, weights: &[f64]| {
                    add_column_product(sums, factor, left, weights)
                })
            });
        }
        // SAFETY: each block is given by its first cell and its steps, and their shapes fit. Only
        // this one is written, and no source overlaps a target.
        #[rustfmt::skip]
        unsafe {
            matrixmultiply::dgemm(
                self.rows, left.columns, self.columns,
                factor, left.first, 1, left.stride as isize,
                right.first, 1, right.stride as isize,
                1.0, self.first, 1, self.stride as isize,
            );
        };
    }
}

#[inline(always)]
fn add_row_product(mut sums: Target, factor: f64, row: &[f64], right: Source) {
    const LANES: usize = 32;
    let (groups, rest) = row.as_chunks::<LANES>();
    for column in 0..right.columns {
        let (others, other_rest) = right.column(column).as_chunks::<LANES>();
        let mut lanes = [0.0; LANES];
        for (group, other) in groups.iter().zip(others) {
            (0..LANES).for_each(|at| lanes[at] += group[at] * other[at]);
        }
        let grouped = if groups.is_empty() { 0.0 } else { crate::summation::block_sum(&lanes) };
        let sum = rest.iter().zip(other_rest).fold(grouped, |sum, (a, b)| sum + a * b);
        sums.column_mut(column)[0] += factor * sum;
    }
}

#[inline(always)]
fn add_column_product(sums: &mut [f64], factor: f64, left: Source, weights: &[f64]) {
    let (groups, rest) = weights.as_chunks::<4>();
    for (first, group) in (0..).step_by(4).zip(groups) {
        let [a, b, c, d] = [0, 1, 2, 3].map(|at| &left.column(first + at)[..sums.len()]);
        let [p, q, r, s] = group.map(|weight| factor * weight);
        (0..sums.len())
            .for_each(|at| sums[at] = sums[at] + a[at] * p + b[at] * q + c[at] * r + d[at] * s);
    }
    for (column, weight) in (4 * groups.len()..).zip(rest) {
        sums.iter_mut().zip(left.column(column)).for_each(|(sum, a)| *sum += a * (factor * weight));
    }
}
