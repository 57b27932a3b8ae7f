//! The inputs of a fused loop.

use super::scratch::Scratch;
use crate::summation::{BLOCK, LANES};
use crate::{Truth, Value, scalar, vector};

/// How many doubles are copied at a time. For more, the C library uses an instruction that on some
/// processors is ten times as slow between certain addresses.
pub(super) const SHORT_COPY: usize = 192;

/// Whole numbers a step of one apart.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub(crate) first: i64,
    /// 1 or -1.
    pub(crate) step: i64,
    pub(crate) length: usize,
}

impl Count {
    /// How far from zero the ends of a range may be, for it to be counted.
    pub const FARTHEST: i64 = scalar::MAX_EXACT / 4;
    /// How far short of a step the end of a range may fall, and still reach it.
    pub const SLACK: f64 = f32::EPSILON as f64;

    /// `from:to`, if all its numbers and the one after them are exact.
    #[inline]
    pub(crate) fn between(from: f64, to: f64) -> Option<Count> {
        let is_modest = |number: f64| number.abs() <= Count::FARTHEST as f64;
        let first = scalar::whole(from)
            .filter(|&it| (it != 0 || from.is_sign_positive()) && is_modest(from))?;
        let length = vector::range_length(from, to).filter(|_| is_modest(to))?;
        Some(Count { first, step: if to < from { -1 } else { 1 }, length })
    }
}

/// Evenly spaced elements of a vector, or numbers, which start again after a period.
#[derive(Debug)]
pub(super) struct Stream {
    /// Numbers or logicals. If it is unset, the positions themselves are the elements.
    pub(super) source: Value,
    pub(super) first: i64,
    pub(super) step: i64,
    pub(super) period: usize,
}

impl Stream {
    pub(super) fn is_same(&self, other: &Stream) -> bool {
        (self.first, self.step, self.period) == (other.first, other.step, other.period)
            && (self.source.is_same_object(&other.source)
                || self.source.is_unset() && other.source.is_unset())
    }

    /// What any thread needs to read it, for as long as it is borrowed.
    pub(super) fn reader(&self) -> Reader<'_> {
        let elements = match &self.source {
            Value::Numbers(numbers) => Elements::Numbers(numbers.as_ptr(), numbers.len()),
            Value::Logicals(truths) => Elements::Logicals(truths),
            _ => Elements::Positions,
        };
        Reader { elements, first: self.first, step: self.step, period: self.period }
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
    period: usize,
}

// SAFETY: it only reads, and threads write only the positions that they alone read.
unsafe impl Sync for Reader<'_> {}

impl Reader<'_> {
    /// Whether it repeats within a kernel's group of elements, in a loop of this length.
    pub(super) fn is_cyclic(&self, length: usize) -> bool {
        self.period < length && self.period.is_power_of_two() && self.period <= LANES
    }

    /// The address of `most` elements, or those that are left, from `start`, out of `length`. They may lie in `scratch`,
    /// which must be empty at first and be passed again as it is left.
    #[inline]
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
                if self.step == 1 {
                    assert!(first as usize + count <= length);
                    // SAFETY: as above, and they are within it.
                    to.extend_from_slice(unsafe {
                        std::slice::from_raw_parts(address.add(first as usize), count)
                    });
                } else {
                    to.extend(positions.map(element));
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
