//! Arrays of any values with fixed bounds, and tuples of integers.

use super::{Buffer, Shared, Value, release};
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

/// Elements of any kind, by rows.
#[repr(C)]
#[derive(Debug)]
pub struct Array {
    elements: Buffer<Value>,
    bounds: Buffer<Bounds>,
}

impl Array {
    /// Where native code finds the [`Buffer`] of elements.
    pub const ELEMENTS: usize = Shared::<Array>::CONTENTS + offset_of!(Array, elements);
    /// Where native code finds the [`Buffer`] of [`Bounds`].
    pub const BOUNDS: usize = Shared::<Array>::CONTENTS + offset_of!(Array, bounds);

    /// An array of one dimension, counted from 0.
    pub fn list(elements: Vec<Value>) -> Value {
        let bounds = vec![Bounds { lower: 0, extent: elements.len() }];
        Array::value(elements, bounds)
    }

    /// An array that holds `element` everywhere.
    pub fn filled(element: Value, bounds: Vec<Bounds>) -> Result<Value> {
        let count = bounds.iter().fold(1, |count, it| it.extent.saturating_mul(count));
        Ok(Array::value(crate::memory::filled(element, count)?, bounds))
    }

    fn value(elements: Vec<Value>, bounds: Vec<Bounds>) -> Value {
        let (elements, bounds) = (Buffer::new(elements), Buffer::new(bounds));
        Value::Array(Shared::new(Array { elements, bounds }))
    }

    /// Its elements.
    #[inline]
    pub fn elements(&self) -> &[Value] {
        &self.elements
    }

    /// The bounds of each dimension.
    #[inline]
    pub fn bounds(&self) -> &[Bounds] {
        &self.bounds
    }

    #[inline]
    pub(crate) fn elements_mut(this: &mut Shared<Array>) -> Result<&mut [Value]> {
        let copy =
            |it: &Array| Ok(Array { elements: it.elements.copy()?, bounds: it.bounds.copy()? });
        Shared::make_mut(this, copy).map(|array| &mut *array.elements)
    }
}

impl Drop for Array {
    fn drop(&mut self) {
        release::all(self.elements.take());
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
