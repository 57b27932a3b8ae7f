//! Intervals of integers, which show when a check is not needed.

use poliz_ir::{Arith, Compare};

/// The integers from `low` to `high`. It is wide enough for any sum or product of two `i64`s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub low: i128,
    pub high: i128,
}

impl Range {
    /// Every `i64`.
    pub const WORD: Range = Range::new(i64::MIN, i64::MAX);
    /// The length of anything in memory.
    pub const LENGTH: Range = Range::new(0, 1 << 47);
    /// A stop on the way to no bound at all, beyond any length.
    const MODEST: i128 = 1 << 49;

    pub const fn new(low: i64, high: i64) -> Range {
        Range { low: low as i128, high: high as i128 }
    }

    pub const fn of(only: i64) -> Range {
        Range::new(only, only)
    }

    pub fn has(self, integer: i64) -> bool {
        self.covers(Range::of(integer))
    }

    pub fn covers(self, other: Range) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    pub fn hull(self, other: Range) -> Range {
        Range { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// What both have. If that is nothing, the code is dead, and any part of `other` will do.
    pub fn meet(self, other: Range) -> Range {
        let low = self.low.clamp(other.low, other.high);
        Range { low, high: self.high.clamp(low, other.high) }
    }

    /// Covers `other` too, with each bound that has to move taken to the next of a few stops, so
    /// that the ranges of a loop settle.
    pub fn widened(self, other: Range) -> Range {
        let (hull, Range { low: least, high: most }) = (self.hull(other), Range::WORD);
        let stops = [1 << 31, Range::MODEST, 1 << 53];
        let mut lows = [self.low, 1, 0].into_iter().chain(stops.map(|it| -it));
        let low = lows.find(|&stop| stop <= hull.low).unwrap_or(least);
        let mut highs = [self.high].into_iter().chain(stops.map(|it| it - 1));
        Range { low, high: highs.find(|&stop| stop >= hull.high).unwrap_or(most) }
    }

    /// The integers of this many bits, the sign among them.
    pub fn of_bits(bits: u8) -> Range {
        Range { low: -(1 << (bits - 1)), high: (1 << (bits - 1)) - 1 }
    }

    /// The results of `+`, `-` or `*`.
    pub fn arith(self, op: Arith, other: Range) -> Range {
        match op {
            Arith::Add => Range { low: self.low + other.low, high: self.high + other.high },
            Arith::Sub => Range { low: self.low - other.high, high: self.high - other.low },
            _ => {
                let ends = [self.low, self.high].map(|end| [end * other.low, end * other.high]);
                let products = ends.into_iter().flatten().map(|it| Range { low: it, high: it });
                products.reduce(Range::hull).unwrap_or(Range::WORD)
            }
        }
    }

    /// The part of it that can stand in this relation to something in `other`.
    pub fn given(self, op: Compare, other: Range) -> Range {
        let Range { mut low, mut high } = self;
        match op {
            Compare::Lt => high = high.min(other.high - 1),
            Compare::Le => high = high.min(other.high),
            Compare::Gt => low = low.max(other.low + 1),
            Compare::Ge => low = low.max(other.low),
            Compare::Eq => (low, high) = (low.max(other.low), high.min(other.high)),
            Compare::Ne if other.low == other.high => {
                (low, high) =
                    (low + i128::from(low == other.low), high - i128::from(high == other.low));
            }
            Compare::Ne => {}
        }
        Range { low, high }
    }

    /// The outcome of a comparison, if the ranges decide it.
    pub fn decides(self, op: Compare, other: Range) -> Option<bool> {
        let is_possible = |op| matches!(self.given(op, other), Range { low, high } if low <= high);
        (is_possible(op) != is_possible(opposite(op))).then(|| is_possible(op))
    }
}

/// The comparison that holds of integers when `op` does not.
pub fn opposite(op: Compare) -> Compare {
    match op {
        Compare::Eq => Compare::Ne,
        Compare::Ne => Compare::Eq,
        Compare::Lt => Compare::Ge,
        Compare::Le => Compare::Gt,
        Compare::Gt => Compare::Le,
        Compare::Ge => Compare::Lt,
    }
}

/// The comparison with its operands exchanged.
pub fn mirrored(op: Compare) -> Compare {
    match op {
        Compare::Lt => Compare::Gt,
        Compare::Le => Compare::Ge,
        Compare::Gt => Compare::Lt,
        Compare::Ge => Compare::Le,
        symmetric => symmetric,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_span_all_signs() {
        assert_eq!(Range::new(-2, 3).arith(Arith::Mul, Range::new(-5, 4)), Range::new(-15, 12));
    }

    #[test]
    fn comparisons_are_decided_only_by_disjoint_ranges() {
        assert_eq!(Range::new(0, 4).decides(Compare::Lt, Range::of(5)), Some(true));
        assert_eq!(Range::new(0, 5).decides(Compare::Lt, Range::of(5)), None);
        assert_eq!(Range::of(5).decides(Compare::Ne, Range::of(5)), Some(false));
    }

    #[test]
    fn widening_keeps_the_bound_that_holds() {
        let widened = Range::new(1, 2).widened(Range::new(2, 3));
        assert_eq!((widened.low, widened.high), (1, i32::MAX.into()));
    }
}
