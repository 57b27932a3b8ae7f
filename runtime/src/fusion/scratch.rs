//! Buffers for a block or two of numbers. They are too large for the allocator's fast path, so each
//! thread keeps those that it has used.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

thread_local! {
    static IDLE: RefCell<Vec<Vec<f64>>> = const { RefCell::new(Vec::new()) };
}

/// A buffer that is only fetched when it is first needed.
#[derive(Default)]
pub(super) struct Scratch(Vec<f64>);

impl Scratch {
    /// Empties it, and makes room for `count` numbers.
    #[inline]
    pub(super) fn prepare(&mut self, count: usize) -> &mut Vec<f64> {
        if self.0.capacity() == 0 {
            self.0 =
                IDLE.try_with(|idle| idle.borrow_mut().pop()).ok().flatten().unwrap_or_default();
        }
        self.0.clear();
        self.0.reserve(count);
        &mut self.0
    }
}

impl Deref for Scratch {
    type Target = Vec<f64>;

    fn deref(&self) -> &Vec<f64> {
        &self.0
    }
}

impl DerefMut for Scratch {
    fn deref_mut(&mut self) -> &mut Vec<f64> {
        &mut self.0
    }
}

impl Drop for Scratch {
    #[inline]
    fn drop(&mut self) {
        if self.0.capacity() != 0 {
            // While the thread ends there is nowhere to keep it.
            _ = IDLE.try_with(|idle| idle.borrow_mut().push(std::mem::take(&mut self.0)));
        }
    }
}
