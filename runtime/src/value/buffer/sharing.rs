//! Buffers that share elements, so that queues and growing vectors take constant time a step.
//!
//! `q[-1]` and `c(q, x)` make new values, and at that moment the old `q` is still held: by its
//! variable, by a caller, by a list. So nothing can be changed in place, and a copy would make the
//! loop quadratic. But neither operation needs to change an element. The elements move, without
//! being touched, into a *store*, and both buffers become windows on it:
//!
//! ```text
//! store     [ 1 2 3 4 5 . . . ]
//! q           1 2 3 4
//! q[-1]         2 3 4
//! c(q, 5)     1 2 3 4 5
//! ```
//!
//! A window that ends where the store does may be extended into the store's unused room, which no
//! other window sees. The same goes for its start. When only one window is left, it can reclaim the
//! store and be written again.

use super::{Buffer, Room, write_clones};
use crate::Result;
use std::cell::RefCell;
use std::ops::Range;
use std::ptr::NonNull;
use std::rc::Rc;

impl<T> Buffer<T> {
    /// Fewer elements than this are copied, which costs less than sharing them.
    pub const FEWEST_SHARED: usize = 64;

    /// Whether a `part` of so many elements is many, and half of the `whole`. A later write to the
    /// whole would otherwise copy far more than sharing saves.
    pub(crate) fn is_worth_sharing(part: usize, whole: usize) -> bool {
        part >= Self::FEWEST_SHARED.max(whole / 2)
    }

    /// Whether its elements lie in a store.
    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        matches!(self.room(), Room::Shared(_))
    }

    /// Makes the elements its own, unless another buffer shares them. Tells whether they are.
    pub(crate) fn reclaim(&self) -> bool {
        let Room::Shared(store) = self.room() else { return true };
        if !self.trim_store() {
            return false;
        }
        let owner = std::mem::ManuallyDrop::new(store.replace(Buffer::empty()));
        // SAFETY: the store had just this buffer's elements, and is forgotten. `store` is not used again.
        unsafe { *self.room.get() = owner.room.get().read() };
        true
    }

    /// If it is the only window on a store, drops the store's other elements, and says so.
    fn trim_store(&self) -> bool {
        let Room::Shared(store) = self.room() else { return false };
        if Rc::strong_count(store) != 1 {
            return false;
        }
        let store = &mut *store.borrow_mut();
        // SAFETY: a window lies within its store.
        let skipped = unsafe { self.address.offset_from_unsigned(store.address) };
        let ends = [(store.address, skipped), (self.end(), store.length - skipped - self.length)];
        (store.address, store.length) = (self.address, self.length);
        if let Room::Heap { before, capacity } = store.room.get_mut() {
            (*before, *capacity) = (*before + skipped, *capacity - skipped);
        }
        for (first, count) in ends {
            // SAFETY: no window sees them, and the store has just forgotten them.
            unsafe { NonNull::slice_from_raw_parts(first, count).drop_in_place() };
        }
        true
    }

    fn end(&self) -> NonNull<T> {
        // SAFETY: it has that many elements.
        unsafe { self.address.add(self.length) }
    }

    /// Whether its elements are many, and can lie in a store.
    fn can_share(&self) -> bool {
        size_of::<T>() != 0
            && self.length >= Self::FEWEST_SHARED
            && !matches!(self.room(), Room::Inline { .. })
    }

    /// Asks something of the buffer that owns its elements.
    fn with_owner<A>(&self, ask: impl FnOnce(&Buffer<T>) -> A) -> A {
        if let Room::Shared(store) = self.room() { ask(&store.borrow()) } else { ask(self) }
    }

    /// Its store, which is made if it has none.
    fn store(&self) -> Rc<RefCell<Buffer<T>>> {
        if let Room::Shared(store) = self.room() {
            return store.clone();
        }
        // SAFETY: the room moves to the store, and no reference to it is held.
        unsafe {
            let room = self.room.get().read().into();
            let store = Rc::new(RefCell::new(Buffer { room, ..*self }));
            self.room.get().write(Room::Shared(store.clone()));
            store
        }
    }

    /// A window on `part` of its elements, unless they are better copied.
    ///
    /// They must be a quarter of the allocation, which the window keeps alive.
    pub(crate) fn window(&self, part: Range<usize>) -> Option<Buffer<T>> {
        let length = self[part.clone()].len();
        if !self.can_share() || !Self::is_worth_sharing(length, self.length) {
            return None;
        }
        self.trim_store();
        (length >= self.with_owner(|owner| owner.before() + owner.capacity()) / 4).then(|| Buffer {
            // SAFETY: the part is within it.
            address: unsafe { self.address.add(part.start) },
            length,
            room: Room::Shared(self.store()).into(),
        })
    }

    /// Its elements between `head` and `tail`, in amortised constant time for each of those.
    pub(crate) fn surrounded(&self, head: &[T], tail: &[T]) -> Result<Buffer<T>>
    where
        T: Clone,
    {
        self.trim_store();
        let has_room = |owner: &Buffer<T>| {
            (head.is_empty() || owner.address == self.address && head.len() <= owner.before())
                && (tail.is_empty()
                    || owner.end() == self.end() && tail.len() <= owner.capacity() - owner.length)
        };
        if !self.can_share() || !self.with_owner(has_room) {
            let mut copy = self.room_around(head.len(), tail.len())?;
            copy.extend(self)?;
            copy.surround(head, tail);
            return Ok(copy);
        }
        let store = self.store();
        store.borrow_mut().surround(head, tail);
        Ok(Buffer {
            // SAFETY: the store now has the head there.
            address: unsafe { self.address.sub(head.len()) },
            length: head.len() + self.length + tail.len(),
            room: Room::Shared(store).into(),
        })
    }

    /// Adds elements at both ends of an allocation of its own, which has room for them.
    fn surround(&mut self, head: &[T], tail: &[T])
    where
        T: Clone,
    {
        let end = self.end();
        let Room::Heap { before, capacity } = self.room.get_mut() else {
            unreachable!("a store, or a new buffer, has an allocation")
        };
        assert!(head.len() <= *before && tail.len() <= *capacity - self.length);
        // SAFETY: there is room, which nothing else sees.
        unsafe {
            self.address = self.address.sub(head.len());
            write_clones(head, self.address);
            write_clones(tail, end);
        }
        (*before, *capacity) = (*before - head.len(), *capacity + head.len());
        self.length += head.len() + tail.len();
    }

    /// An empty buffer with room for its elements, and for so many `before` and `after` them.
    ///
    /// An end that grows gets room to go on, if the limit allows. The other keeps what it has, up to
    /// as much, so that growing at each end in turn is no slower.
    pub(super) fn room_around(&self, before: usize, after: usize) -> Result<Buffer<T>> {
        let ample = self.length / 4;
        let unused = self.with_owner(|owner| [owner.before(), owner.capacity() - owner.length]);
        let spare = |more: usize, unused: usize| if more == 0 { unused.min(ample) } else { ample };
        let needed = self.length.saturating_add(after);
        let roomy = needed.saturating_add(spare(after, unused[1]));
        Buffer::with_room(before + spare(before, unused[0]), roomy)
            .or_else(|_| Buffer::with_room(before, needed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::VecDeque;

    /// Old versions are kept and dropped at random. The elements count their own copies.
    #[test]
    fn every_version_keeps_its_elements_and_each_element_is_dropped_once() {
        let (mut random, counter) = (fastrand::Rng::with_seed(1), Rc::new(()));
        let first: VecDeque<_> = (0..200).map(|number| (number, counter.clone())).collect();
        let mut versions = vec![(Buffer::new(first.clone().into()), first)];
        for number in 200..20_000 {
            let (buffer, model) = &versions[random.usize(..versions.len())];
            let (new, mut model) = ([(number, counter.clone())], model.clone());
            let part = |part: Range<usize>| {
                buffer.window(part.clone()).unwrap_or_else(|| Buffer::new(buffer[part].to_vec()))
            };
            let mut next = match random.u8(..4) {
                0 if model.pop_front().is_some() => part(1..buffer.len()),
                1 if model.pop_back().is_some() => part(0..model.len()),
                2 => {
                    model.push_front(new[0].clone());
                    buffer.surrounded(&new, &[]).unwrap()
                }
                _ => {
                    model.push_back(new[0].clone());
                    buffer.surrounded(&[], &new).unwrap()
                }
            };
            versions.retain(|_| random.u8(..3) == 0);
            if random.u8(..8) == 0 && next.reclaim() {
                next.extend(&new).unwrap();
                model.extend(new);
                next.reverse();
                model.make_contiguous().reverse();
            }
            versions.push((next, model));
            assert!(versions.iter().all(|(buffer, model)| buffer.iter().eq(model)));
        }
        drop(versions);
        assert_eq!(Rc::strong_count(&counter), 1);
    }
}
