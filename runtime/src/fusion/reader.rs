//! Reads the inputs of a fused loop.

use super::scratch::Scratch;
use crate::deferred::Stream;
use crate::summation::{BLOCK, LANES};
use crate::{Truth, Value};
use std::slice::from_raw_parts;

/// How many doubles are copied at a time. For more, the C library uses an instruction that on some
/// processors is ten times as slow between certain addresses.
pub(super) const SHORT_COPY: usize = 192;

impl Stream {
    /// What any thread needs to read it, for as long as it is borrowed.
    #[inline(always)]
    pub(super) fn reader(&self) -> Reader<'_> {
        let elements = match &self.source {
            Value::Numbers(numbers) => Elements::Numbers(numbers.as_ptr(), numbers.len()),
            Value::Logicals(truths) => Elements::Logicals(truths),
            _ => Elements::Positions,
        };
        Reader { elements, first: self.first, step: self.step, run: self.run, period: self.period }
    }
}

#[derive(Clone, Copy)]
enum Elements<'a> {
    /// Not a slice, since the loop may write its results over them.
    Numbers(*const f64, usize),
    Logicals(&'a [Truth]),
    Positions,
}

/// Gives a stream's elements as doubles in a row.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    elements: Elements<'a>,
    first: i64,
    step: i64,
    run: usize,
    period: usize,
}

// SAFETY: it only reads, and threads write only the positions that they alone read.
unsafe impl Sync for Reader<'_> {}

impl Reader<'_> {
    /// Whether it repeats within a kernel's group of elements, in a loop of this length.
    #[inline]
    pub(super) fn is_cyclic(&self, length: usize) -> bool {
        self.period < length && self.period.is_power_of_two() && self.period <= LANES
    }

    /// The address of the elements from `start`, if all `length` of them are doubles in a row.
    #[inline(always)]
    pub(super) fn in_place(&self, start: usize, length: usize) -> Option<*const f64> {
        let Elements::Numbers(numbers, _) = self.elements else { return None };
        (self.step == 1 && self.period == length)
            .then(|| numbers.wrapping_add(self.first as usize + start))
    }

    /// The address of `most` elements, or those that are left, from `start`, out of `length`. They
    /// may lie in `scratch`, which must be empty at first and be passed again as it is left.
    pub(super) fn block(
        &self,
        start: usize,
        most: usize,
        length: usize,
        scratch: &mut Scratch,
    ) -> *const f64 {
        let count = most.min(length - start);
        let phase = if start < self.period { start } else { start % self.period };
        if let (Elements::Numbers(numbers, _), 1) = (self.elements, self.step)
            && phase + count <= self.period
        {
            return numbers.wrapping_add(self.first as usize + phase);
        }
        if self.period < length && self.period <= BLOCK {
            if scratch.is_empty() {
                let needed = (self.period + most).min(length);
                self.append(0, self.period, scratch.prepare(needed));
                while scratch.len() < needed {
                    let from = scratch.len() % self.period;
                    let count = (scratch.len() - from).min(needed - scratch.len()).min(SHORT_COPY);
                    scratch.extend_from_within(from..from + count);
                }
            }
            return scratch[phase..phase + count].as_ptr();
        }
        let before_wrap = count.min(self.period - phase);
        self.append(phase, before_wrap, scratch.prepare(count));
        self.append(0, count - before_wrap, scratch);
        scratch.as_ptr()
    }

    /// Appends `count` elements from `phase`, within one period.
    pub(super) fn append(&self, phase: usize, count: usize, to: &mut Vec<f64>) {
        let first = self.first + self.step * phase as i64;
        let positions = (0..count as i64).map(|at| (first + self.step * at) as usize);
        match self.elements {
            Elements::Numbers(address, length) => {
                // SAFETY: the stream holds the vector, and this thread is not writing it now.
                let element = |at: usize| unsafe { address.add(at.min(length - 1)).read() };
                let mut copy = |first: usize, count: usize| {
                    assert!(first + count <= length);
                    // SAFETY: as above, and they are within it.
                    to.extend_from_slice(unsafe { from_raw_parts(address.add(first), count) });
                };
                if self.step == 1 {
                    copy(first as usize, count);
                } else if self.run == 1 {
                    to.extend(positions.map(element));
                } else {
                    let (mut start, mut skipped) =
                        (phase / self.run * self.step as usize, phase % self.run);
                    let mut left = count;
                    while left != 0 {
                        let taken = left.min(self.run - skipped);
                        copy(self.first as usize + start + skipped, taken);
                        (start, skipped, left) = (start + self.step as usize, 0, left - taken);
                    }
                }
            }
            Elements::Logicals(truths) if self.step == 1 => {
                to.extend(truths[first as usize..][..count].iter().map(|truth| truth.number()));
            }
            Elements::Logicals(truths) => to.extend(positions.map(|at| truths[at].number())),
            // Converting from 32 bits is what vectorises.
            Elements::Positions => {
                let (first, step) = (first as f64, self.step as f64);
                to.extend((0..count as i32).map(|at| first + step * f64::from(at)));
            }
        }
    }
}
