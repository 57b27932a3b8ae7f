//! Type feedback: the kinds of value that have been in some place.

use crate::scalar::MAX_EXACT;
use crate::{Packing, Tag, Truth, Value};
use std::cell::Cell;

bitflags::bitflags! {
    /// A set of kinds of value: a bit for each [`Tag`], and these for what else has occurred.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Seen: u64 {
        /// Every tag.
        const TAGS = (1 << Tag::ALL.len()) - 1;
        /// A number below zero.
        const NEGATIVE = 1 << 32;
        /// A number that does not fit 32 bits.
        const LARGE = 1 << 33;
        /// A double that is not [`crate::scalar::whole`], or is minus zero.
        const INEXACT = 1 << 34;
        /// A logical that is NULL.
        const NULL_TRUTH = 1 << 35;
        /// A tuple of two.
        const PAIR = 1 << 36;
        /// A tuple of three.
        const TRIPLE = 1 << 37;
        /// A vector that is a matrix.
        const MATRIX = 1 << 38;
        /// An array of one dimension.
        const RANK_1 = 1 << 39;
        /// An array of two.
        const RANK_2 = 1 << 40;
        /// An array of three.
        const RANK_3 = 1 << 41;
        /// An array of more.
        const RANK_MORE = 1 << 42;
        /// An array with a first subscript other than 0.
        const BASED = 1 << 43;
        /// An array of [`Packing::Values`].
        const UNPACKED = 1 << 44;
        /// An array of [`Packing::Ints`].
        const PACKED_INTS = 1 << 45;
        /// An array of [`Packing::Numbers`].
        const PACKED_NUMBERS = 1 << 46;
    }
}

impl Seen {
    /// Just the bit of `tag`.
    #[inline]
    pub const fn tag(tag: Tag) -> Seen {
        Seen::from_bits_retain(1 << tag as u32)
    }

    /// The kind of one value.
    #[inline(always)]
    pub fn of(value: &Value) -> Seen {
        match *value {
            Value::Int(integer) => Seen::tag(Tag::Int) | Seen::magnitude(integer),
            Value::Number(number) => Seen::tag(Tag::Number) | Seen::exactness(number),
            _ => Seen::of_other(value),
        }
    }

    #[inline(always)]
    fn exactness(number: f64) -> Seen {
        let integer = number as i64;
        // The bits tell minus zero from zero.
        let is_exact = (integer as f64).to_bits() == number.to_bits()
            && integer.unsigned_abs() <= MAX_EXACT as u64;
        if is_exact { Seen::magnitude(integer) } else { Seen::INEXACT }
    }

    #[inline(never)]
    fn of_other(value: &Value) -> Seen {
        let shaped = |matrix| if matrix { Seen::MATRIX } else { Seen::empty() };
        Seen::tag(value.tag())
            | match value {
                Value::Logical(Truth::Null) => Seen::NULL_TRUTH,
                Value::Tuple(tuple) => {
                    let size = if tuple.parts().len() == 2 { Seen::PAIR } else { Seen::TRIPLE };
                    tuple.parts().iter().fold(size, |seen, &part| seen | Seen::magnitude(part))
                }
                Value::Numbers(vector) | Value::Integers(vector) => {
                    shaped(vector.shape().is_some())
                }
                Value::Logicals(vector) => shaped(vector.shape().is_some()),
                Value::Array(array) => {
                    let based = array.bounds().iter().any(|bounds| bounds.lower != 0);
                    Seen::rank(array.bounds().len())
                        | Seen::packing(array.packing())
                        | if based { Seen::BASED } else { Seen::empty() }
                }
                _ => Seen::empty(),
            }
    }

    /// Whether an integer is negative, and whether it is large.
    #[inline]
    pub fn magnitude(integer: i64) -> Seen {
        let mut seen = Seen::empty();
        seen.set(Seen::NEGATIVE, integer < 0);
        seen.set(Seen::LARGE, i32::try_from(integer).is_err());
        seen
    }

    /// The bit for arrays of this many dimensions.
    pub fn rank(rank: usize) -> Seen {
        [Seen::RANK_1, Seen::RANK_2, Seen::RANK_3]
            .get(rank.wrapping_sub(1))
            .copied()
            .unwrap_or(Seen::RANK_MORE)
    }

    /// The bit for arrays that are packed so.
    pub fn packing(packing: Packing) -> Seen {
        Seen::from_bits_retain(Seen::UNPACKED.bits() << packing as u32)
    }

    /// Its tags.
    pub fn tags(self) -> impl Iterator<Item = Tag> {
        Tag::ALL.iter().copied().filter(move |&tag| self.has(tag))
    }

    /// Whether it has this tag.
    pub fn has(self, tag: Tag) -> bool {
        self.contains(Seen::tag(tag))
    }

    /// Its tag, if it has just one.
    pub fn only(self) -> Option<Tag> {
        self.tags().next().filter(|_| (self & Seen::TAGS).bits().is_power_of_two())
    }

    /// Adds the kind of `value` to a record.
    #[inline(always)]
    pub fn note(record: &Cell<Seen>, value: &Value) {
        record.set(record.get() | Seen::of(value));
    }
}
