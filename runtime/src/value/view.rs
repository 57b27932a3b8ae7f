//! Rows and columns that still lie in their matrix.
//!
//! A view holds its matrix, and the matrix knows its views. When the matrix is written and only
//! views share it, each view takes a copy of its own elements and lets go, so the write is in place.

use super::{Shared, Value};
use crate::{Result, memory, with_elements, with_vector};
use std::cell::{Cell, Ref, RefCell};
use std::mem::offset_of;
use std::ptr::NonNull;

/// Evenly spaced elements of a matrix, which behave as a plain vector.
#[repr(C)]
#[derive(Debug)]
pub struct View {
    /// The address of the first element if they are numbers, and otherwise 0.
    numbers: Cell<usize>,
    stride: Cell<usize>,
    length: usize,
    start: Cell<usize>,
    /// The matrix, or once the view is detached a vector of just its elements.
    base: RefCell<Value>,
    /// Its position among the matrix's views, until it is detached.
    position: Cell<Option<usize>>,
}

impl View {
    /// Where native code finds the address of the first element, or 0 unless they are numbers.
    pub const NUMBERS: usize = Shared::<View>::CONTENTS + offset_of!(View, numbers);
    /// Where native code finds how many elements apart they lie.
    pub const STRIDE: usize = Shared::<View>::CONTENTS + offset_of!(View, stride);
    /// Where native code finds how many there are.
    pub const LENGTH: usize = Shared::<View>::CONTENTS + offset_of!(View, length);

    /// A copy this short costs less than a view.
    const SHORTEST: usize = 32;

    /// The `length` elements of `matrix` from `start`, `stride` apart, in constant time.
    pub(crate) fn of(matrix: &Value, start: usize, stride: usize, length: usize) -> Result<Value> {
        let Some(views) = views_of(matrix).filter(|_| length >= Self::SHORTEST) else {
            return gather(matrix, start, stride, length);
        };
        let view = Shared::new(View {
            numbers: Cell::new(address_of_number(matrix, start)),
            stride: Cell::new(stride),
            length,
            start: Cell::new(start),
            base: RefCell::new(matrix.clone()),
            position: Cell::new(Some(views.count())),
        });
        views.0.borrow_mut().push(NonNull::from(&*view));
        Ok(Value::View(view))
    }

    /// How many elements it has.
    pub fn length(&self) -> usize {
        self.length
    }

    /// The vector that holds the elements now, where they start in it, and how far apart they lie.
    pub(crate) fn source(&self) -> (Ref<'_, Value>, usize, usize) {
        (self.base.borrow(), self.start.get(), self.stride.get())
    }

    /// As [`Value::element`].
    pub(crate) fn element(&self, position: usize) -> Value {
        let (base, start, stride) = self.source();
        base.element(if position < self.length { start + position * stride } else { usize::MAX })
    }

    /// The elements as an ordinary vector. They are copied only once.
    pub(crate) fn detach(&self) -> Result<Value> {
        if self.position.get().is_some() {
            let (base, start, stride) = self.source();
            let own = gather(&base, start, stride, self.length)?;
            drop(base);
            self.leave();
            self.numbers.set(address_of_number(&own, 0));
            self.start.set(0);
            self.stride.set(1);
            self.base.replace(own);
        }
        Ok(self.base.borrow().clone())
    }

    fn leave(&self) {
        let base = self.base.borrow();
        if let (Some(position), Some(views)) = (self.position.take(), views_of(&base)) {
            let mut views = views.0.borrow_mut();
            views.swap_remove(position);
            if let Some(moved) = views.get(position) {
                // SAFETY: a view leaves the list before it is freed.
                unsafe { moved.as_ref() }.position.set(Some(position));
            }
        }
    }
}

impl Value {
    /// The ordinary value that it stands for, if it is a view, and else itself.
    #[inline]
    pub(crate) fn detached(self) -> Result<Value> {
        if let Value::View(view) = &self { view.detach() } else { Ok(self) }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        self.leave();
    }
}

/// The views that hold a matrix.
#[derive(Debug, Default)]
pub(super) struct Views(RefCell<Vec<NonNull<View>>>);

impl Views {
    pub(super) fn count(&self) -> usize {
        self.0.borrow().len()
    }

    /// Makes every view let go. The caller must hold the matrix itself.
    #[cold]
    pub(super) fn detach(&self) -> Result<()> {
        let last = || self.0.borrow().last().copied();
        while let Some(view) = last() {
            // SAFETY: a view leaves the list before it is freed, and detaching frees none.
            unsafe { view.as_ref() }.detach()?;
        }
        Ok(())
    }
}

fn views_of(matrix: &Value) -> Option<&Views> {
    with_vector!(matrix, |vector| Some(vector.views()), None)
}

fn address_of_number(vector: &Value, position: usize) -> usize {
    match vector {
        Value::Numbers(numbers) => numbers[position..].as_ptr() as usize,
        _ => 0,
    }
}

fn gather(matrix: &Value, start: usize, stride: usize, length: usize) -> Result<Value> {
    fn pick<T: Clone>(all: &[T], start: usize, stride: usize, length: usize) -> Result<Vec<T>> {
        memory::collect((0..length).map(|at| all[start + at * stride].clone()))
    }
    with_elements!(matrix.elements(), |all| pick(all, start, stride, length).map(Value::vector))
}
