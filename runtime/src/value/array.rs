//! Arrays of any values with fixed bounds, and tuples of integers.

use super::{Buffer, Shared, Value, release};
use crate::memory::{collect, filled};
use crate::{Error, ErrorKind, Result};
use std::mem::offset_of;

/// The subscripts that one dimension allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Bounds {
    /// The lowest.
    pub lower: i64,
    /// How many.
    pub extent: usize,
}

/// How an array holds its elements. It takes a wider packing when it is given one that does not fit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub enum Packing {
    /// Any values.
    Values,
    /// `Int`s of 32 bits.
    Ints,
    /// `Number`s.
    Numbers,
    /// Both as doubles, with a flag for each that says whether it is an `Int` of [`Packing::MIXED_BITS`].
    Mixed,
}

/// Elements by rows, in the one buffer that the packing names.
#[repr(C)]
#[derive(Debug)]
pub struct Array {
    packing: Packing,
    values: Buffer<Value>,
    ints: Buffer<i32>,
    numbers: Buffer<f64>,
    are_ints: Buffer<bool>,
    bounds: Buffer<Bounds>,
}

impl Packing {
    /// How many bits an `Int` in a mixed array may have. A double holds the sum of 32 such exactly.
    pub const MIXED_BITS: u8 = 49;
    /// Where native code finds the [`Buffer`] of an array that is packed so.
    pub const fn buffer(self) -> usize {
        Shared::<Array>::CONTENTS
            + match self {
                Packing::Values => offset_of!(Array, values),
                Packing::Ints => offset_of!(Array, ints),
                Packing::Numbers | Packing::Mixed => offset_of!(Array, numbers),
            }
    }
}

impl Array {
    /// Where native code finds the [`Packing`].
    pub const PACKING: usize = Shared::<Array>::CONTENTS + offset_of!(Array, packing);
    /// Where native code finds the [`Buffer`] of the flags of [`Packing::Mixed`].
    pub const KINDS: usize = Shared::<Array>::CONTENTS + offset_of!(Array, are_ints);
    /// Where native code finds the [`Buffer`] of [`Bounds`].
    pub const BOUNDS: usize = Shared::<Array>::CONTENTS + offset_of!(Array, bounds);

    fn new(values: Vec<Value>, bounds: Vec<Bounds>) -> Array {
        let (values, bounds) = (Buffer::new(values), Buffer::new(bounds));
        let (ints, numbers, are_ints) = (Buffer::empty(), Buffer::empty(), Buffer::empty());
        Array { packing: Packing::Values, values, ints, numbers, are_ints, bounds }
    }

    /// An array of one dimension, counted from 0. It is never packed.
    pub fn list(elements: Vec<Value>) -> Value {
        let bounds = vec![Bounds { lower: 0, extent: elements.len() }];
        Value::Array(Shared::new(Array::new(elements, bounds)))
    }

    /// An array that holds `element` everywhere, packed if that is a number.
    pub fn filled(element: Value, bounds: Vec<Bounds>) -> Result<Value> {
        let count = bounds.iter().fold(1, |count, it| it.extent.saturating_mul(count));
        let mut array = Array::new(Vec::new(), bounds);
        match element {
            Value::Int(int) if let Ok(int) = i32::try_from(int) => {
                (array.packing, array.ints) = (Packing::Ints, Buffer::new(filled(int, count)?));
            }
            Value::Number(number) => {
                (array.packing, array.numbers) =
                    (Packing::Numbers, Buffer::new(filled(number, count)?));
            }
            _ => array.values = Buffer::new(filled(element, count)?),
        }
        Ok(Value::Array(Shared::new(array)))
    }

    /// How it holds its elements.
    #[inline]
    pub fn packing(&self) -> Packing {
        self.packing
    }

    /// Its elements if it is not packed, and otherwise none.
    #[inline]
    pub(crate) fn unpacked(&self) -> &[Value] {
        &self.values
    }

    /// Its elements.
    pub fn elements(&self) -> impl ExactSizeIterator<Item = Value> {
        (0..self.values.len() + self.ints.len() + self.numbers.len()).map(|at| self.get(at))
    }

    /// The element at a position that it has.
    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> Value {
        match self.packing {
            Packing::Values => self.values[position].clone(),
            Packing::Ints => Value::Int(self.ints[position].into()),
            Packing::Mixed if self.are_ints[position] => Value::Int(self.numbers[position] as i64),
            Packing::Numbers | Packing::Mixed => Value::Number(self.numbers[position]),
        }
    }

    /// Assigns the element at a position that it has, if the packing takes the value.
    #[inline(always)]
    pub(crate) fn try_set(&mut self, position: usize, value: &Value) -> Option<()> {
        match (self.packing, value) {
            (Packing::Values, _) => self.values[position].set(value.clone()),
            (Packing::Ints, &Value::Int(int)) => self.ints[position] = int.try_into().ok()?,
            (Packing::Numbers, &Value::Number(number)) => self.numbers[position] = number,
            (Packing::Mixed, _) => {
                (self.numbers[position], self.are_ints[position]) = mixed(value)?
            }
            _ => return None,
        }
        Some(())
    }

    /// Assigns the element at a position that it has, in a copy if it is shared.
    pub(crate) fn set(this: &mut Shared<Array>, position: usize, value: &Value) -> Result<()> {
        let array = Shared::make_mut(this, Array::copy)?;
        if array.try_set(position, value).is_none() {
            let mut wider = array.widened_for(value)?;
            wider.try_set(position, value);
            *this = Shared::new(wider);
        }
        Ok(())
    }

    fn copy(&self) -> Result<Array> {
        let (values, ints, numbers) =
            (self.values.copy()?, self.ints.copy()?, self.numbers.copy()?);
        let (are_ints, bounds) = (self.are_ints.copy()?, self.bounds.copy()?);
        Ok(Array { packing: self.packing, values, ints, numbers, are_ints, bounds })
    }

    /// A copy whose packing also takes `value`.
    fn widened_for(&self, value: &Value) -> Result<Array> {
        if mixed(value).is_none() {
            return Ok(Array::new(collect(self.elements())?, self.bounds.to_vec()));
        }
        let mut wider = Array::new(Vec::new(), self.bounds.to_vec());
        wider.packing = Packing::Mixed;
        wider.numbers = match self.packing {
            Packing::Ints => Buffer::new(collect(self.ints.iter().map(|&int| int.into()))?),
            _ => self.numbers.copy()?,
        };
        wider.are_ints = Buffer::new(filled(self.packing == Packing::Ints, wider.numbers.len())?);
        Ok(wider)
    }

    /// The bounds of each dimension.
    #[inline]
    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }
}

/// A value as [`Packing::Mixed`] holds it, if that can.
#[inline(always)]
fn mixed(value: &Value) -> Option<(f64, bool)> {
    match *value {
        Value::Int(int) if matches!(int >> (Packing::MIXED_BITS - 1), -1 | 0) => {
            Some((int as f64, true))
        }
        Value::Number(number) => Some((number, false)),
        _ => None,
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        release::all(self.values.take());
    }
}

/// Two or three integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Tuple {
    /// The unused one is 0.
    parts: [i64; 3],
    size: usize,
}

impl Tuple {
    /// Where native code finds the first integer in a `Tuple`.
    pub const PARTS: usize = offset_of!(Tuple, parts);
    /// Where native code finds how many there are.
    pub const SIZE: usize = offset_of!(Tuple, size);

    /// The tuple of `parts`, if they are two or three.
    #[inline]
    pub fn new(parts: &[i64]) -> Result<Tuple> {
        match *parts {
            [x, y] => Ok(Tuple { parts: [x, y, 0], size: 2 }),
            [x, y, z] => Ok(Tuple { parts: [x, y, z], size: 3 }),
            _ => Err(Error::new(ErrorKind::Shape, "a vector has 2 or 3 elements")),
        }
    }

    /// Its integers.
    #[inline]
    pub fn parts(&self) -> &[i64] {
        &self.parts[..self.size]
    }

    #[inline]
    pub(crate) fn parts_mut(&mut self) -> &mut [i64] {
        &mut self.parts[..self.size]
    }
}

impl From<Tuple> for Value {
    #[inline]
    fn from(tuple: Tuple) -> Value {
        Value::Tuple(Shared::new(tuple))
    }
}
