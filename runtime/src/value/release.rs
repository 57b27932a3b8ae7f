//! Frees nested values on a bounded stack.

use super::Value;
use std::cell::{Cell, RefCell};

/// How deep freeing recurses before it queues.
const MAX_DEPTH: u32 = 64;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static QUEUED: Cell<bool> = const { Cell::new(false) };
    static QUEUE: RefCell<Vec<Value>> = const { RefCell::new(Vec::new()) };
}

/// Drops the values that a container held.
#[inline]
pub(super) fn all(values: impl IntoIterator<Item = Value>) {
    for value in values {
        match value.count() {
            Some(count) if count.get().cast_signed() > 1 => {
                count.update(|count| count - 1);
                std::mem::forget(value);
            }
            _ if value.is_container() => nested(value),
            _ => value.discard(),
        }
    }
}

#[inline(never)]
fn nested(value: Value) {
    let depth = DEPTH.get();
    // While the thread ends the queue may be gone, and then only recursion is left.
    if depth == MAX_DEPTH && QUEUE.try_with(|_| ()).is_ok() {
        QUEUED.set(true);
        return QUEUE.with_borrow_mut(|queue| queue.push(value));
    }
    DEPTH.set(depth + 1);
    drop(value);
    if depth == 0 && QUEUED.get() {
        while let Some(value) = QUEUE.with_borrow_mut(Vec::pop) {
            drop(value);
        }
        QUEUED.set(false);
    }
    DEPTH.set(depth);
}
