//! The one order in which doubles are summed, whatever the tier, the CPU and the thread count.
//!
//! The elements are cut into blocks. In a block, whole groups of [`LANES`] go to that many partial
//! sums, which are added as a tree; the rest of the block follows one by one. The blocks' sums are
//! added in order. A short vector, whose sum people check by hand, is summed with more precision.

/// How many partial sums a block has.
pub const LANES: usize = 8;
/// How many elements a block has.
pub const BLOCK: usize = 2048;
/// Fewer elements than this are summed with more precision.
pub const SHORT: usize = 128;

/// A running sum that keeps what rounding loses, as R's extended precision does.
#[derive(Clone, Copy, Default)]
pub(crate) struct Precise {
    pub(crate) rounded: f64,
    pub(crate) lost: f64,
}

impl Precise {
    pub(crate) fn of(numbers: &[f64]) -> Precise {
        numbers.iter().fold(Precise::default(), |sum, &number| sum.plus(number))
    }

    #[inline]
    pub(crate) fn plus(self, number: f64) -> Precise {
        let rounded = self.rounded + number;
        let taken = rounded - self.rounded;
        Precise {
            rounded,
            lost: self.lost + ((self.rounded - (rounded - taken)) + (number - taken)),
        }
    }

    /// A `mean` of the `count` numbers that this is the sum of, with its last digit put right.
    pub(crate) fn corrected(self, mean: f64, count: usize) -> f64 {
        let corrected =
            mean + ((-mean).mul_add(count as f64, self.rounded) + self.lost) / count as f64;
        if corrected.is_finite() { corrected } else { mean }
    }

    /// The mean of the `count` numbers that this is the sum of.
    pub(crate) fn mean(self, count: usize) -> f64 {
        let (rough, count) = (self.rounded / count as f64, count as f64);
        if rough.is_finite() {
            rough + (rough.mul_add(-count, self.rounded) + self.lost) / count
        } else {
            rough
        }
    }

    #[inline]
    pub(crate) fn total(self) -> f64 {
        if self.lost.is_finite() { self.rounded + self.lost } else { self.rounded }
    }
}

/// The sum of `numbers`.
pub fn sum(numbers: &[f64]) -> f64 {
    if numbers.len() < SHORT {
        return Precise::of(numbers).total();
    }
    numbers.chunks(BLOCK).map(block_sum).fold(0.0, |total, sum| total + sum)
}

/// The mean of `numbers`. Less than a block of them get a second pass that corrects the last digit.
pub fn mean(numbers: &[f64]) -> f64 {
    let mean = sum(numbers) / numbers.len() as f64;
    if numbers.len() < BLOCK { Precise::of(numbers).corrected(mean, numbers.len()) } else { mean }
}

/// The mean of `numbers`, with the precision of a short sum however many they are.
pub fn precise_mean(numbers: &[f64]) -> f64 {
    Precise::of(numbers).mean(numbers.len())
}

pub(crate) fn block_sum(block: &[f64]) -> f64 {
    let (groups, rest) = block.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for group in groups {
        lanes.iter_mut().zip(group).for_each(|(lane, number)| *lane += number);
    }
    let [a, b, c, d, e, f, g, h] = lanes;
    let tree = ((a + c) + (e + g)) + ((b + d) + (f + h));
    rest.iter().fold(tree, |sum, number| sum + number)
}
