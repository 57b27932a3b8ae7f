//! Elements in a row, charged to the memory limit, where native code can find them.
//!
//! A buffer is like a `Vec` whose address and length lie at fixed offsets. It may also have unused
//! room before its first element, and its elements may lie in three places: see [`Room`].

mod sharing;

use crate::{Result, memory};
use std::cell::{RefCell, UnsafeCell};
use std::mem::{ManuallyDrop, MaybeUninit, offset_of};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::rc::Rc;

/// Elements in a row.
#[repr(C)]
pub struct Buffer<T> {
    address: NonNull<T>,
    length: usize,
    /// Sharing changes it through a shared reference, but leaves the elements where they are.
    room: UnsafeCell<Room<T>>,
}

/// Where a buffer's elements lie.
enum Room<T> {
    /// In an allocation of its own, which has `capacity` places from the first element on, and
    /// more `before` it.
    Heap { before: usize, capacity: usize },
    /// In an [`InlineRoom`].
    Inline { capacity: usize },
    /// Among those of another buffer, the store. They must not be written.
    Shared(Rc<RefCell<Buffer<T>>>),
}

/// Room for a few elements in the object that holds their buffer, which saves an allocation.
#[derive(Debug)]
pub(super) struct InlineRoom(UnsafeCell<MaybeUninit<[u64; 8]>>, std::marker::PhantomPinned);

impl InlineRoom {
    #[inline(always)]
    pub(super) fn new() -> InlineRoom {
        InlineRoom(UnsafeCell::new(MaybeUninit::uninit()), std::marker::PhantomPinned)
    }

    /// How many elements fit.
    pub(super) const fn capacity<T>() -> usize {
        assert!(align_of::<T>() <= align_of::<InlineRoom>());
        match size_of::<InlineRoom>().checked_div(size_of::<T>()) {
            Some(capacity) => capacity,
            None => 0,
        }
    }

    /// A buffer here of `length` elements, which must fit.
    ///
    /// # Safety
    /// The room must stay where it is, and serve no other buffer, for as long as this one lives.
    #[inline(always)]
    pub(super) unsafe fn buffer<T>(
        &self,
        length: usize,
        mut element: impl FnMut(usize) -> T,
    ) -> Buffer<T> {
        let (address, capacity) = (NonNull::from(&self.0).cast::<T>(), Self::capacity::<T>());
        assert!(length <= capacity);
        // SAFETY: they fit.
        (0..length).for_each(|at| unsafe { address.add(at).write(element(at)) });
        Buffer { address, length, room: Room::Inline { capacity }.into() }
    }
}

impl<T> Buffer<T> {
    /// Where the address of the first element lies.
    pub const ADDRESS: usize = offset_of!(Self, address);
    /// Where the number of elements lies.
    pub const LENGTH: usize = offset_of!(Self, length);

    #[inline]
    pub(crate) fn new(elements: Vec<T>) -> Buffer<T> {
        let mut elements = ManuallyDrop::new(elements);
        let (length, capacity) = (elements.len(), elements.capacity());
        memory::charge(capacity * size_of::<T>());
        // SAFETY: a `Vec`'s address is never null.
        let address = unsafe { NonNull::new_unchecked(elements.as_mut_ptr()) };
        Buffer { address, length, room: Room::Heap { before: 0, capacity }.into() }
    }

    #[inline(always)]
    pub(crate) fn empty() -> Buffer<T> {
        let room = Room::Heap { before: 0, capacity: 0 }.into();
        Buffer { address: NonNull::dangling(), length: 0, room }
    }

    /// An empty buffer with `capacity` places, and more `before` them.
    fn with_room(before: usize, capacity: usize) -> Result<Buffer<T>> {
        let mut buffer = Buffer::new(memory::with_capacity(before.saturating_add(capacity))?);
        if let Room::Heap { before: own, capacity } = buffer.room.get_mut() {
            // SAFETY: the allocation has that many places, and no elements.
            buffer.address = unsafe { buffer.address.add(before) };
            (*own, *capacity) = (before, *capacity - before);
        }
        Ok(buffer)
    }

    #[inline(always)]
    fn room(&self) -> &Room<T> {
        // SAFETY: only `sharing` writes it through a shared reference, and it holds no other then.
        unsafe { &*self.room.get() }
    }

    pub(crate) fn address(&self) -> *mut T {
        self.address.as_ptr()
    }

    /// How many elements it can hold where it is.
    #[inline]
    pub(crate) fn capacity(&self) -> usize {
        match *self.room() {
            Room::Heap { capacity, .. } | Room::Inline { capacity } => capacity,
            Room::Shared(_) => self.length,
        }
    }

    /// How many unused places lie before its elements.
    fn before(&self) -> usize {
        if let Room::Heap { before, .. } = *self.room() { before } else { 0 }
    }

    /// Takes the elements, and leaves none.
    pub(crate) fn take(&mut self) -> Vec<T> {
        let mut elements = match *self.room.get_mut() {
            Room::Heap { before, capacity } => {
                memory::refund((before + capacity) * size_of::<T>());
                // SAFETY: that is the allocation, which the buffer forgets below.
                unsafe { Vec::from_raw_parts(self.address().sub(before), 0, before + capacity) }
            }
            Room::Inline { .. } => Vec::with_capacity(self.length),
            Room::Shared(_) => unreachable!("shared elements are never written"),
        };
        // SAFETY: the elements move to the start of room for them, and the buffer forgets them.
        unsafe {
            if elements.as_mut_ptr() != self.address() {
                elements.as_mut_ptr().copy_from(self.address(), self.length);
            }
            elements.set_len(self.length);
        }
        std::mem::forget(std::mem::replace(self, Buffer::empty()));
        elements
    }

    /// Makes room for `more` elements, in amortised constant time each.
    #[inline]
    fn reserve(&mut self, more: usize) -> Result<()> {
        if more <= self.capacity() - self.length { Ok(()) } else { self.enlarge(more) }
    }

    #[inline(never)]
    fn enlarge(&mut self, more: usize) -> Result<()> {
        if self.before() != 0 {
            let mut larger = self.room_around(0, more)?;
            // SAFETY: the elements move to room for them, and this buffer forgets them.
            unsafe { larger.address.copy_from_nonoverlapping(self.address, self.length) };
            larger.length = std::mem::take(&mut self.length);
            *self = larger;
            return Ok(());
        }
        // The allocator may be able to enlarge it where it is.
        let mut elements = self.take();
        let held = elements.capacity() * size_of::<T>();
        memory::charge(held);
        let outcome = memory::reserve(&mut elements, more);
        memory::refund(held);
        *self = Buffer::new(elements);
        outcome
    }

    /// Pads it to `length` with `filler`, in amortised constant time an element.
    pub fn grow(&mut self, length: usize, filler: T) -> Result<()>
    where
        T: Clone,
    {
        self.reserve(length.saturating_sub(self.length))?;
        // SAFETY: there is room.
        (self.length..length).for_each(|at| unsafe { self.address.add(at).write(filler.clone()) });
        self.length = self.length.max(length);
        Ok(())
    }

    /// Appends copies of `elements`, in amortised constant time each.
    #[inline]
    pub(crate) fn extend(&mut self, elements: &[T]) -> Result<()>
    where
        T: Clone,
    {
        self.reserve(elements.len())?;
        // SAFETY: there is room.
        unsafe { write_clones(elements, self.address.add(self.length)) };
        self.length += elements.len();
        Ok(())
    }

    #[inline]
    pub(crate) fn push(&mut self, element: T) -> Result<()> {
        self.reserve(1)?;
        // SAFETY: there is room.
        unsafe { self.address.add(self.length).write(element) };
        self.length += 1;
        Ok(())
    }

    /// Drops the elements from `length` on.
    pub(crate) fn truncate(&mut self, length: usize) {
        let dropped = std::ptr::from_mut(&mut self[length..]);
        self.length = length;
        // SAFETY: it has just forgotten them.
        unsafe { dropped.drop_in_place() };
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

/// # Safety
/// `to` must be unused room for the elements.
#[inline]
unsafe fn write_clones<T: Clone>(elements: &[T], to: NonNull<T>) {
    // SAFETY: the caller vouches for the room.
    let room = unsafe { NonNull::slice_from_raw_parts(to.cast(), elements.len()).as_mut() };
    <[MaybeUninit<T>]>::write_clone_of_slice(room, elements);
}

impl Buffer<f64> {
    /// # Safety
    /// There must be room for so many, and the new ones must be written before they are read.
    #[inline]
    pub(super) unsafe fn set_length(&mut self, length: usize) {
        self.length = length;
    }
}

impl<T> Deref for Buffer<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        // SAFETY: it holds the elements, or a store that does.
        unsafe { std::slice::from_raw_parts(self.address.as_ptr(), self.length) }
    }
}

impl<T> DerefMut for Buffer<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut [T] {
        debug_assert!(!self.is_shared());
        // SAFETY: whoever lets a buffer share its elements reclaims them before it lends it out.
        unsafe { std::slice::from_raw_parts_mut(self.address.as_ptr(), self.length) }
    }
}

impl<T> Drop for Buffer<T> {
    #[inline]
    fn drop(&mut self) {
        if !self.is_shared() {
            self.truncate(0);
        }
        if let Room::Heap { before, capacity } = *self.room() {
            memory::refund((before + capacity) * size_of::<T>());
            // SAFETY: that is its allocation, and it has no elements any more.
            drop(unsafe { Vec::from_raw_parts(self.address().sub(before), 0, before + capacity) });
        }
    }
}

impl<T: std::fmt::Debug> std::fmt::Debug for Buffer<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        <[T]>::fmt(self, f)
    }
}
