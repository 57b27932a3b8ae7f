//! Type feedback: the kinds of value that have been in some place.

use crate::scalar::MAX_EXACT;
use crate::summation::{BLOCK, SHORT};
use crate::{Packing, Shape, Tag, Truth, Value};
use std::cell::Cell;

bitflags::bitflags! {
    /// A set of kinds of value: a bit for each [`Tag`], and these for what else has occurred.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Seen: u64 {
        /// Every tag.
        const TAGS = (1 << Tag::ALL.len()) - 1;
        /// A double that is not [`crate::scalar::whole`], or is minus zero.
        const INEXACT = 1 << 28;
        /// A logical that is NULL.
        const NULL_TRUTH = 1 << 29;
        /// A tuple of two.
        const PAIR = 1 << 30;
        /// A tuple of three.
        const TRIPLE = 1 << 31;
        /// A vector that is a matrix.
        const MATRIX = 1 << 32;
        /// A matrix of one row.
        const ONE_ROW = 1 << 33;
        /// A bit for each number of rows from 1 to 4.
        const FEW_ROWS = 0xF << 33;
        /// Of any other number.
        const OTHER_ROWS = 1 << 37;
        /// An array with a first subscript other than 0.
        const BASED = 1 << 38;
        /// An array of [`Packing::Values`].
        const UNPACKED = 1 << 39;
        /// An array of [`Packing::Ints`].
        const PACKED_INTS = 1 << 40;
        /// An array of [`Packing::Numbers`].
        const PACKED_NUMBERS = 1 << 41;
        /// An array of [`Packing::Mixed`].
        const PACKED_MIXED = 1 << 42;
        /// A bit for each length of a vector from 0 to 16.
        const FEW = 0x1_FFFF << 44;
        /// A longer vector, of less than [`SHORT`] elements.
        const SOME = 1 << 61;
        /// A longer one, of less than a [`BLOCK`].
        const MEDIUM = 1 << 62;
        /// A longer one still.
        const LONG = 1 << 63;
        /// Every length.
        const LENGTHS = 0xF_FFFF << 44;
        /// A vector that is no matrix.
        const PLAIN = 1 << 43;
    }
}

const _: () = assert!(Seen::TAGS.bits() < Seen::INEXACT.bits(), "a new tag needs a free bit");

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
            Value::Int(_) => Seen::tag(Tag::Int),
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
        if is_exact { Seen::empty() } else { Seen::INEXACT }
    }

    #[inline(never)]
    fn of_other(value: &Value) -> Seen {
        Seen::tag(value.tag())
            | match value {
                Value::Logical(Truth::Null) => Seen::NULL_TRUTH,
                Value::Tuple(tuple) if tuple.parts().len() == 2 => Seen::PAIR,
                Value::Tuple(_) => Seen::TRIPLE,
                Value::Numbers(all) | Value::Integers(all) => Seen::extent(all.len(), all.shape()),
                Value::Logicals(all) => Seen::extent(all.len(), all.shape()),
                Value::Texts(all) => Seen::extent(all.len(), all.shape()),
                Value::Deferred(it) => Seen::extent(it.length, it.shape),
                Value::View(view) => Seen::extent(view.length(), None),
                Value::Array(array) => {
                    let based = array.bounds().iter().any(|bounds| bounds.lower != 0);
                    Seen::packing(array.packing()) | if based { Seen::BASED } else { Seen::empty() }
                }
                _ => Seen::empty(),
            }
    }

    /// The bits for a vector of this length and shape.
    #[inline]
    pub fn extent(length: usize, shape: Option<Shape>) -> Seen {
        let length = match length {
            0..=16 => {
                Seen::from_bits_retain(1 << (Seen::FEW.bits().trailing_zeros() as usize + length))
            }
            _ if length < SHORT => Seen::SOME,
            _ if length < BLOCK => Seen::MEDIUM,
            _ => Seen::LONG,
        };
        length
            | match shape.map(|it| it.rows) {
                None => Seen::PLAIN,
                Some(rows @ 1..=4) => {
                    Seen::MATRIX | Seen::from_bits_retain(Seen::ONE_ROW.bits() << (rows - 1))
                }
                Some(_) => Seen::MATRIX | Seen::OTHER_ROWS,
            }
    }

    /// The length and the shape of its vectors, if they are few elements and all alike.
    pub fn only_extent(self) -> Option<(usize, Option<Shape>)> {
        let shapes = Seen::PLAIN | Seen::MATRIX | Seen::FEW_ROWS | Seen::OTHER_ROWS;
        let length = ((self & Seen::FEW).bits() >> Seen::FEW.bits().trailing_zeros())
            .checked_ilog2()? as usize;
        let matrices = (1..=4).filter(|&rows| length != 0 && length.is_multiple_of(rows));
        let mut candidates = matrices
            .map(|rows| Some(Shape { rows, columns: length / rows }))
            .chain((length > 1).then_some(None));
        candidates
            .find(|&shape| self & (Seen::LENGTHS | shapes) == Seen::extent(length, shape))
            .map(|shape| (length, shape))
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
