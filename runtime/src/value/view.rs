//! Rows and columns that still lie in their matrix.
//!
//! A view holds its matrix, and the matrix knows its views. When the matrix is written and only
//! views share it, each view takes a copy of its own elements and lets go, so the write is in place.
//!
//! A *snapshot* is a view of a whole vector, which stands in the place of `x` during `x <- f(x)`.
//! `f` should write its argument in place, yet the variable must keep its value, since `f` may read
//! it or fail. So a snapshot keeps a journal of the elements that are overwritten, and makes its copy
//! only if it is read, or if the journal grows long.

use super::{Element, Shared, Value, Vector};
use crate::{Result, memory, with_elements, with_vector};
use std::any::Any;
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
    /// For a snapshot, the position and the old value of each element that has been overwritten.
    journal: Option<RefCell<Journal>>,
}

/// Positions and elements. Those are of the vector's type, and wrapped so that all types are one.
type Journal = Vec<(usize, Box<dyn Any>)>;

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
        Ok(views.add(View {
            numbers: Cell::new(address_of_number(matrix, start)),
            stride: Cell::new(stride),
            length,
            start: Cell::new(start),
            base: RefCell::new(matrix.clone()),
            position: Cell::new(None),
            journal: None,
        }))
    }

    /// Writing an element under a snapshot takes about as long as copying this many.
    const COPIES_A_WRITE: usize = 256;

    /// A snapshot of `value` if that is a long vector, and else itself.
    pub(crate) fn snapshot(value: Value) -> Value {
        let length = value.length();
        let Some(views) = views_of(&value).filter(|_| length >= 2 * Self::COPIES_A_WRITE) else {
            return value;
        };
        views.add(View {
            numbers: Cell::new(0),
            stride: Cell::new(1),
            length,
            start: Cell::new(0),
            base: RefCell::new(value.clone()),
            position: Cell::new(None),
            journal: Some(RefCell::default()),
        })
    }

    /// Whether it is a snapshot, whose elements only [`View::detach`] gives.
    pub(crate) fn is_snapshot(&self) -> bool {
        self.journal.is_some()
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
            let own = match &self.journal {
                Some(journal) if let Value::Integers(all) = &*base => {
                    Value::Integers(restore(all, self.length, &journal.borrow())?)
                }
                Some(journal) => with_vector!(
                    &*base,
                    |vector| restore(vector, self.length, &journal.borrow())?.into_value(),
                    base.clone()
                ),
                None => gather(&base, start, stride, self.length)?,
            };
            drop(base);
            self.leave();
            self.numbers.set(if self.is_snapshot() { 0 } else { address_of_number(&own, 0) });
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

    fn add(&self, view: View) -> Value {
        view.position.set(Some(self.count()));
        let view = Shared::new(view);
        self.0.borrow_mut().push(NonNull::from(&*view));
        Value::View(view)
    }

    /// The only view, if there is just one.
    fn only(&self) -> Option<&View> {
        // SAFETY: a view leaves the list before it is freed.
        if let [only] = self.0.borrow()[..] { Some(unsafe { only.as_ref() }) } else { None }
    }

    pub(super) fn is_one_snapshot(&self) -> bool {
        self.only().is_some_and(View::is_snapshot)
    }

    /// Notes the `count` elements of `all` at which `positions` calls back, if the only view is a
    /// snapshot and that costs less than a copy. Tells whether it has.
    pub(super) fn journal<T: Element>(
        &self,
        all: &[T],
        count: usize,
        positions: impl FnOnce(&mut dyn FnMut(usize)),
    ) -> bool {
        let Some(View { journal: Some(journal), length, .. }) = self.only() else { return false };
        let mut journal = journal.borrow_mut();
        let fits = count <= length / View::COPIES_A_WRITE - journal.len();
        if fits {
            let old = |at: usize| Some((at, Box::new(all[..*length].get(at)?.clone()) as _));
            positions(&mut |at| journal.extend(old(at)));
        }
        fits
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

/// The vector as it was with `length` elements, before the writes in `journal`.
fn restore<T: Element>(vector: &Vector<T>, length: usize, journal: &Journal) -> Result<Vector<T>> {
    if journal.is_empty() && vector.len() == length {
        return Ok(vector.clone());
    }
    let mut restored = vector.duplicate()?;
    let all = restored.make_mut()?;
    all.truncate(length);
    for (position, old) in journal.iter().rev() {
        all[*position] = old.downcast_ref::<T>().expect("a vector keeps its type").clone();
    }
    Ok(restored)
}

fn gather(matrix: &Value, start: usize, stride: usize, length: usize) -> Result<Value> {
    fn pick<T: Clone>(all: &[T], start: usize, stride: usize, length: usize) -> Result<Vec<T>> {
        memory::collect((0..length).map(|at| all[start + at * stride].clone()))
    }
    with_elements!(matrix.elements(), |all| pick(all, start, stride, length).map(Value::vector))
}
