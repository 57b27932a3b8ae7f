//! Vectors and matrices.
//!
//! A vector of one element is always a scalar [`Value`], except a NULL string or function, which
//! has no scalar form. A matrix is a vector with a [`Shape`], stored by columns, and never a scalar.

use super::buffer::InlineRoom;
use super::view::Views;
use super::{Buffer, Shared, Text, Truth, Value};
use crate::{Result, memory};
use std::mem::offset_of;
use std::ops::Range;
use std::slice::from_ref;

/// The dimensions of a matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Shape {
    /// How many rows.
    pub rows: usize,
    /// How many columns.
    pub columns: usize,
}

impl Shape {
    /// What a plain vector has for a shape: no subscript is within it, if it is read as signed.
    const NONE: Shape = Shape { rows: usize::MAX, columns: usize::MAX };
}

#[repr(C)]
#[derive(Debug)]
struct Contents<T> {
    elements: Buffer<T>,
    shape: Shape,
    views: Views,
    inline: InlineRoom,
}

impl<T> Contents<T> {
    #[inline(always)]
    fn new(elements: Buffer<T>, shape: Option<Shape>) -> Contents<T> {
        let shape = shape.unwrap_or(Shape::NONE);
        Contents { elements, shape, views: Views::default(), inline: InlineRoom::new() }
    }
}

/// A shared vector or matrix, copied when it is written.
///
/// While its buffer shares elements with another, its count is marked, so it is not written in place.
#[derive(Clone, Debug)]
#[repr(transparent)]
pub struct Vector<T>(Shared<Contents<T>>);

impl<T: Element> Vector<T> {
    const CONTENTS: usize = Shared::<Contents<T>>::CONTENTS;
    /// Where native code finds the [`Buffer`].
    pub const BUFFER: usize = Self::CONTENTS + offset_of!(Contents<T>, elements);
    /// Where native code finds the [`Shape`], whose fields are -1 unless it is a matrix.
    pub const SHAPE: usize = Self::CONTENTS + offset_of!(Contents<T>, shape);

    /// A vector on the heap, whatever its length. [`Vector::into_value`] makes a value of it.
    #[inline]
    pub fn new(elements: Vec<T>, shape: Option<Shape>) -> Vector<T> {
        debug_assert!(shape.is_none_or(|it| it.rows * it.columns == elements.len()));
        Vector(Shared::new_with(|| Contents::new(Buffer::new(elements), shape)))
    }

    /// As `new`, of a function of each position. Only a few elements take no second allocation.
    #[inline(always)]
    pub fn tabulate(
        length: usize,
        shape: Option<Shape>,
        element: impl FnMut(usize) -> T,
    ) -> Result<Vector<T>> {
        if length > InlineRoom::capacity::<T>() {
            return memory::collect((0..length).map(element)).map(|all| Vector::new(all, shape));
        }
        let mut shared = Shared::new_with(|| Contents::new(Buffer::empty(), shape));
        // SAFETY: it is new. The contents never move, and nothing takes the buffer out of them.
        unsafe {
            let contents = Shared::get_mut_unchecked(&mut shared);
            (&raw mut contents.elements).write(contents.inline.buffer(length, element));
        }
        Ok(Vector(shared))
    }

    /// The plain vector of `part` of its elements. If that is most of many, it shares them.
    pub fn slice(&self, part: Range<usize>) -> Result<Vector<T>> {
        match self.0.elements.window(part.clone()) {
            Some(window) => Ok(self.derive(window)),
            None if part.len() <= InlineRoom::capacity::<T>() => {
                Vector::tabulate(part.len(), None, |at| self[part.start + at].clone())
            }
            None => Ok(Vector::new(memory::owned(self[part].into())?, None)),
        }
    }

    /// The plain vector of its elements between `head` and `tail`. If its own are many, the time
    /// depends only on the others, amortised.
    pub fn surrounded(&self, head: &[T], tail: &[T]) -> Result<Vector<T>> {
        self.0.elements.surrounded(head, tail).map(|elements| self.derive(elements))
    }

    /// The plain vector of `elements`, which may share this one's.
    fn derive(&self, elements: Buffer<T>) -> Vector<T> {
        let derived = Vector(Shared::new_with(|| Contents::new(elements, None)));
        [self, &derived].iter().for_each(|it| Shared::mark(&it.0, it.0.elements.is_shared()));
        derived
    }

    /// Stops sharing its elements, if no other vector has them any more.
    #[inline]
    pub(crate) fn reclaim(&self) {
        if self.0.elements.is_shared() && self.0.elements.reclaim() {
            Shared::mark(&self.0, false);
        }
    }

    /// Its shape, if it is a matrix.
    #[inline]
    pub fn shape(&self) -> Option<Shape> {
        (self.0.shape.rows != Shape::NONE.rows).then_some(self.0.shape)
    }

    /// Its elements, if nothing else refers to them.
    #[inline]
    pub fn get_mut(&mut self) -> Option<&mut Buffer<T>> {
        Shared::get_mut(&mut self.0).map(|contents| &mut contents.elements)
    }

    /// Its elements, copied first if they are shared. Only a plain vector may be grown.
    #[inline]
    pub fn make_mut(&mut self) -> Result<&mut Buffer<T>> {
        self.contents_mut().map(|contents| &mut contents.elements)
    }

    /// Whether rows, columns or snapshots refer to it.
    pub(crate) fn has_views(&self) -> bool {
        self.0.views.count() != 0
    }

    /// Whether a snapshot is all that shares it.
    pub(crate) fn is_lent(&self) -> bool {
        self.references() == 2 && self.0.views.is_one_snapshot()
    }

    /// As `make_mut`, for a writer that may add elements, but overwrites only the `count` at which
    /// `positions` calls back. A snapshot of the vector then needs no copy.
    #[inline]
    pub(crate) fn make_mut_at(
        &mut self,
        count: usize,
        positions: impl FnOnce(&mut dyn FnMut(usize)),
    ) -> Result<&mut Buffer<T>> {
        self.reclaim();
        if self.references() == 2 && self.0.views.journal(self, count, positions) {
            // SAFETY: the other reference is the snapshot's, which is not being read.
            return Ok(unsafe { &mut Shared::get_mut_unchecked(&mut self.0).elements });
        }
        self.make_mut()
    }

    /// Its elements, if more can be added to them where they are.
    #[inline]
    pub(crate) fn growable(&mut self) -> Option<&mut Buffer<T>> {
        self.reclaim();
        let is_free = self.references() == 1 + usize::from(self.0.views.is_one_snapshot());
        is_free.then(|| self.make_mut_at(0, |_| {}).ok())?
    }

    /// Makes it a copy of its own, unless only a snapshot shares it or there is no room.
    pub(crate) fn unshare(&mut self) {
        if !self.0.views.is_one_snapshot() {
            _ = self.make_mut();
        }
    }

    /// A copy that nothing else holds.
    pub(super) fn duplicate(&self) -> Result<Vector<T>> {
        if self.len() <= InlineRoom::capacity::<T>() {
            return Vector::tabulate(self.len(), self.shape(), |at| self[at].clone());
        }
        let elements = self.0.elements.copy()?;
        Ok(Vector(Shared::new_with(|| Contents::new(elements, self.shape()))))
    }

    /// Makes it a matrix of as many elements, or a plain vector.
    pub fn reshape(&mut self, shape: Option<Shape>) -> Result<()> {
        if shape != self.shape() {
            self.contents_mut()?.shape = shape.unwrap_or(Shape::NONE);
        }
        Ok(())
    }

    #[inline]
    fn contents_mut(&mut self) -> Result<&mut Contents<T>> {
        self.reclaim();
        let others = self.references() - 1;
        if others != 0 && others == self.0.views.count() {
            self.0.views.detach()?;
        }
        if self.references() != 1 {
            *self = self.duplicate()?;
        }
        // SAFETY: there is no other reference.
        Ok(unsafe { Shared::get_mut_unchecked(&mut self.0) })
    }

    /// The value: a scalar if it should be one.
    #[inline]
    pub fn into_value(self) -> Value {
        match &*self {
            [only] if self.shape().is_none() => only.clone().into_scalar(),
            _ => T::wrap(self),
        }
    }

    #[inline]
    pub(crate) fn references(&self) -> usize {
        Shared::count(&self.0)
    }

    /// Where its elements are, for a writer that knows who else refers to it.
    pub(crate) fn address(&self) -> *mut T {
        self.0.elements.address()
    }

    pub(super) fn views(&self) -> &Views {
        &self.0.views
    }
}

impl Vector<f64> {
    /// No elements yet, and room for so many.
    #[inline]
    pub(crate) fn with_room(capacity: usize) -> Result<Vector<f64>> {
        match capacity > InlineRoom::capacity::<f64>() {
            true => Ok(Vector::new(memory::with_capacity(capacity)?, None)),
            false => Vector::tabulate(0, None, |_| 0.0),
        }
    }

    /// # Safety
    /// It must not be shared, and must have the room. New elements must be written before they are read.
    #[inline]
    pub(crate) unsafe fn set_extent(&mut self, length: usize, shape: Option<Shape>) {
        // SAFETY: the caller vouches for it.
        unsafe {
            let contents = Shared::get_mut_unchecked(&mut self.0);
            contents.elements.set_length(length);
            contents.shape = shape.unwrap_or(Shape::NONE);
        }
    }
}

impl<T> std::ops::Deref for Vector<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0.elements
    }
}

/// What a vector is made of.
pub trait Element: Clone + 'static {
    /// The missing element.
    const NULL: Self;

    /// Whether it is missing.
    fn is_null(&self) -> bool;

    /// The vector of this one element.
    fn into_scalar(self) -> Value;

    /// The value that holds `vector`, even if it has one element.
    fn wrap(vector: Vector<Self>) -> Value;
}

macro_rules! elements {
    ($($type:ty: $variant:ident, $null:expr, |$it:pat_param| $is_null:expr, $scalar:expr;)*) => {$(
        impl Element for $type {
            const NULL: Self = $null;

            #[inline]
            fn is_null(&self) -> bool {
                let $it = self;
                $is_null
            }

            #[inline]
            fn into_scalar(self) -> Value {
                let scalar: fn(Self) -> Option<Value> = $scalar;
                scalar(self).unwrap_or_else(|| Self::wrap(Vector::new(vec![Self::NULL], None)))
            }

            #[inline]
            fn wrap(vector: Vector<Self>) -> Value {
                Value::$variant(vector)
            }
        }
    )*};
}

elements! {
    (): Nulls, (), |()| true, |()| Some(Value::Null);
    Truth: Logicals, Truth::Null, |it| *it == Truth::Null, |it| Some(Value::Logical(it));
    f64: Numbers, super::scalar::NA, |it| it.is_nan(), |it| Some(Value::Number(it));
    Option<Text>: Texts, None, |it| it.is_none(), |it| it.map(Value::Text);
    Value: Functions, Value::Null, |it| !it.is_function(), |it| it.is_function().then_some(it);
}

/// The elements of a scalar, a vector or a matrix.
#[derive(Clone, Copy, Debug)]
pub enum Elements<'a> {
    /// Of mode NULL.
    Nulls(&'a [()]),
    /// Logicals.
    Logicals(&'a [Truth]),
    /// Numbers.
    Numbers(&'a [f64]),
    /// Strings.
    Texts(&'a [Option<Text>]),
    /// Functions, each of which may be [`Value::Null`].
    Functions(&'a [Value]),
}

/// Evaluates `$body` on the slice that some [`Elements`] hold, whatever its type.
#[macro_export]
macro_rules! with_elements {
    ($elements:expr, |$slice:ident| $body:expr) => {
        match $elements {
            $crate::Elements::Nulls($slice) => $body,
            $crate::Elements::Logicals($slice) => $body,
            $crate::Elements::Numbers($slice) => $body,
            $crate::Elements::Texts($slice) => $body,
            $crate::Elements::Functions($slice) => $body,
        }
    };
}

/// Evaluates `$body` on the [`Vector`] that a value holds, or else `$otherwise`.
#[macro_export]
macro_rules! with_vector {
    ($value:expr, |$vector:ident| $body:expr, $otherwise:expr) => {
        match $value {
            $crate::Value::Nulls($vector) => $body,
            $crate::Value::Logicals($vector) => $body,
            $crate::Value::Numbers($vector) | $crate::Value::Integers($vector) => $body,
            $crate::Value::Texts($vector) => $body,
            $crate::Value::Functions($vector) => $body,
            _ => $otherwise,
        }
    };
}

impl Value {
    /// A plain vector. Build large `elements` with [`crate::memory`], which checks the limit.
    #[inline]
    pub fn vector<T: Element>(elements: Vec<T>) -> Value {
        Value::shaped(elements, None)
    }

    /// A matrix of `elements` by columns, or without a shape a plain vector.
    #[inline]
    pub fn shaped<T: Element>(elements: Vec<T>, shape: Option<Shape>) -> Value {
        match elements.as_slice() {
            [only] if shape.is_none() => only.clone().into_scalar(),
            _ => T::wrap(Vector::new(elements, shape)),
        }
    }

    /// Its elements as a vector. What is no vector at all has none.
    #[inline]
    pub fn elements(&self) -> Elements<'_> {
        match self {
            Value::Null => Elements::Nulls(&[()]),
            Value::Logical(truth) => Elements::Logicals(from_ref(truth)),
            Value::Number(number) => Elements::Numbers(from_ref(number)),
            Value::Text(text) => {
                // SAFETY: `Text` is transparently a `NonNull`, so `Some` of it has its layout.
                Elements::Texts(from_ref(unsafe { &*std::ptr::from_ref(text).cast() }))
            }
            Value::Nulls(vector) => Elements::Nulls(vector),
            Value::Logicals(vector) => Elements::Logicals(vector),
            Value::Numbers(vector) | Value::Integers(vector) => Elements::Numbers(vector),
            Value::Texts(vector) => Elements::Texts(vector),
            Value::Functions(vector) => Elements::Functions(vector),
            _ if self.is_function() => Elements::Functions(from_ref(self)),
            _ => Elements::Nulls(&[]),
        }
    }

    /// How many elements it has as a vector.
    #[inline]
    pub fn length(&self) -> usize {
        with_elements!(self.elements(), |elements| elements.len())
    }

    /// Its shape, if it is a matrix.
    #[inline]
    pub fn shape(&self) -> Option<Shape> {
        with_vector!(self, |vector| vector.shape(), None)
    }

    /// The element at `position`, from 0, or past the end a NULL of its mode.
    #[inline]
    pub fn element(&self, position: usize) -> Value {
        fn at<T: Element>(elements: &[T], position: usize) -> Value {
            elements.get(position).cloned().unwrap_or(T::NULL).into_scalar()
        }
        match self {
            Value::List(list) => list.items().get(position).cloned().unwrap_or(Value::Nil),
            Value::Integers(all) => Value::integer(all.get(position).copied().unwrap_or(f64::NULL)),
            _ => with_elements!(self.elements(), |elements| at(elements, position)),
        }
    }
}
