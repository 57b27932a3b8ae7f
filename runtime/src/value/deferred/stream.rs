//! The inputs of a vector expression.

use super::Count;
use crate::Value;

/// Evenly spaced elements of a vector, or numbers, which start again after a period.
#[derive(Debug)]
pub(crate) struct Stream {
    /// Numbers or logicals. If it is unset, the positions themselves are the elements.
    pub(crate) source: Value,
    pub(crate) first: i64,
    pub(crate) step: i64,
    /// How many elements in a row follow each step. Only numbers have more than one, and then fewer
    /// than the step.
    pub(crate) run: usize,
    pub(crate) period: usize,
}

impl Stream {
    /// All the elements of a vector of this length.
    #[inline(always)]
    pub(crate) fn whole(source: Value, length: usize) -> Stream {
        Stream { source, first: 0, step: 1, run: 1, period: length }
    }

    /// The elements at these positions.
    #[inline(always)]
    pub(crate) fn at(source: Value, Count { first, step, length }: Count) -> Stream {
        Stream { source, first, step, run: 1, period: length }
    }

    #[inline(always)]
    pub(crate) fn is_same(&self, other: &Stream) -> bool {
        self.source.address() == other.source.address()
            && (self.first, self.step, self.run, self.period)
                == (other.first, other.step, other.run, other.period)
    }
}
