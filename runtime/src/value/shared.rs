//! A counted reference whose layout native code may rely on.
//!
//! It differs from `Rc` in having its count at offset 0, no weak count, and its size charged to the
//! memory limit. The sign bit of the count is a mark, which makes the object seem shared to all who
//! ask whether the count is 1. Whoever drops a reference must then compare the count as signed.

use crate::memory;
use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

const MARK: usize = 1 << (usize::BITS - 1);

#[repr(C)]
struct Counted<T> {
    count: Cell<usize>,
    contents: T,
}

/// A reference-counted `T`.
#[repr(transparent)]
pub struct Shared<T>(NonNull<Counted<T>>);

impl<T> Shared<T> {
    /// Where the contents lie, from the address that a value holds.
    pub const CONTENTS: usize = std::mem::offset_of!(Counted<T>, contents);

    /// The only reference to `contents`.
    #[inline]
    pub fn new(contents: T) -> Shared<T> {
        Shared::new_with(|| contents)
    }

    /// As `new`. Contents that are made after their room need not be copied into it.
    #[inline(always)]
    pub(crate) fn new_with(make: impl FnOnce() -> T) -> Shared<T> {
        memory::charge(size_of::<Counted<T>>());
        let room = Box::leak(Box::new_uninit());
        Shared(NonNull::from(room.write(Counted { count: Cell::new(1), contents: make() })))
    }

    #[inline]
    fn counted(&self) -> &Counted<T> {
        // SAFETY: the allocation lives as long as any reference to it.
        unsafe { self.0.as_ref() }
    }

    /// Sets or clears the mark.
    #[inline]
    pub(crate) fn mark(this: &Self, marked: bool) {
        this.counted().count.update(|count| if marked { count | MARK } else { count & !MARK });
    }

    /// How many references there are, or more than there can be if it is marked.
    #[inline]
    pub fn count(this: &Self) -> usize {
        this.counted().count.get()
    }

    /// The contents, if this is the only reference.
    #[inline]
    pub fn get_mut(this: &mut Self) -> Option<&mut T> {
        if Self::count(this) != 1 {
            return None;
        }
        // SAFETY: there is no other reference, and this one is borrowed exclusively.
        Some(unsafe { &mut this.0.as_mut().contents })
    }

    /// The contents, whatever the count.
    ///
    /// # Safety
    /// No other reference may be used while the result lives.
    #[inline]
    pub(crate) unsafe fn get_mut_unchecked(this: &mut Self) -> &mut T {
        // SAFETY: the caller vouches for it.
        unsafe { &mut this.0.as_mut().contents }
    }

    /// The contents, after replacing them with a copy if they are shared.
    #[inline]
    pub fn make_mut<E>(
        this: &mut Self,
        copy: impl FnOnce(&T) -> Result<T, E>,
    ) -> Result<&mut T, E> {
        if Self::count(this) != 1 {
            *this = Shared::new(copy(this)?);
        }
        // SAFETY: as in `get_mut`.
        Ok(unsafe { &mut this.0.as_mut().contents })
    }

    /// What tells this object from others.
    pub fn address(this: &Self) -> usize {
        this.0.as_ptr() as usize
    }

    #[inline(never)]
    fn free(&mut self) {
        memory::refund(size_of::<Counted<T>>());
        // SAFETY: it came from a box, and the last reference is being dropped.
        drop(unsafe { Box::from_raw(self.0.as_ptr()) });
    }
}

impl<T> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.counted().contents
    }
}

impl<T> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        self.counted().count.update(|count| count + 1);
        Shared(self.0)
    }
}

impl<T> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        match Self::count(self) {
            count if count & !MARK == 1 => self.free(),
            count => self.counted().count.set(count - 1),
        }
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        T::fmt(self, f)
    }
}
