//! Elements in a row, charged to the memory limit, where native code can find them.

use crate::{Result, memory};
use std::mem::offset_of;
use std::ops::{Deref, DerefMut};

/// A `Vec` with copies of its address and length at fixed offsets.
#[repr(C)]
#[derive(Debug)]
pub struct Buffer<T> {
    address: usize,
    length: usize,
    elements: Vec<T>,
}

impl<T> Buffer<T> {
    /// Where the address of the first element lies.
    pub const ADDRESS: usize = offset_of!(Self, address);
    /// Where the number of elements lies.
    pub const LENGTH: usize = offset_of!(Self, length);

    #[inline]
    pub(crate) fn new(mut elements: Vec<T>) -> Buffer<T> {
        memory::charge(elements.capacity() * size_of::<T>());
        Buffer { address: elements.as_mut_ptr() as usize, length: elements.len(), elements }
    }

    pub(crate) fn address(&self) -> *mut T {
        self.address as *mut T
    }

    pub(crate) fn capacity(&self) -> usize {
        self.elements.capacity()
    }

    /// Takes the elements, and leaves none.
    pub(crate) fn take(&mut self) -> Vec<T> {
        memory::refund(self.elements.capacity() * size_of::<T>());
        self.length = 0;
        std::mem::take(&mut self.elements)
    }

    /// Pads it to `length` with `filler`, in amortised constant time an element.
    pub fn grow(&mut self, length: usize, filler: T) -> Result<()>
    where
        T: Clone,
    {
        let (capacity, more) = (self.elements.capacity(), length.saturating_sub(self.length));
        memory::reserve(&mut self.elements, more)?;
        memory::charge((self.elements.capacity() - capacity) * size_of::<T>());
        self.length += more;
        self.elements.resize(self.length, filler);
        self.address = self.elements.as_mut_ptr() as usize;
        Ok(())
    }

    #[inline]
    pub(crate) fn push(&mut self, element: T) -> Result<()>
    where
        T: Clone,
    {
        if self.length == self.elements.capacity() {
            return self.grow(self.length + 1, element);
        }
        self.elements.push(element);
        self.length += 1;
        Ok(())
    }

    pub(crate) fn copy(&self) -> Result<Buffer<T>>
    where
        T: Clone,
    {
        let mut elements = memory::with_capacity(self.length)?;
        elements.extend_from_slice(self);
        Ok(Buffer::new(elements))
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.elements
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.elements
    }
}

impl<T> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        memory::refund(self.elements.capacity() * size_of::<T>());
    }
}
