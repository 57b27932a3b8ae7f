//! The large stack that parsers and programs run on.
//!
//! A call of the program is a call of the machine in both tiers, so a million nested calls need
//! more stack than any thread has. It is only reserved: pages cost memory once they are touched.

use crate::{Result, memory};
use memmap2::{MmapMut, MmapOptions};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const LARGEST: usize = if usize::BITS > 32 { 1 << 32 } else { 1 << 29 };
const SMALLEST: usize = 32 << 20;
/// What stays free below the floor, for the compiler, built-ins and host functions.
const RESERVE: usize = 8 << 20;

thread_local! {
    /// The lowest address that calls may reach, or 0 on the thread's own stack.
    static FLOOR: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work` on the large stack, switching to one unless it is there already.
pub fn on_large_stack<T>(work: impl FnOnce() -> T) -> Result<T> {
    if floor() != 0 {
        return Ok(work());
    }
    let mut stack = reserve().ok_or_else(memory::exhausted)?;
    FLOOR.set(stack.as_ptr() as usize + RESERVE);
    // SAFETY: the mapping is page-aligned and outlives the call, and no panic leaves the closure.
    let outcome = unsafe {
        psm::on_stack(stack.as_mut_ptr(), stack.len(), || catch_unwind(AssertUnwindSafe(work)))
    };
    FLOOR.set(0);
    Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// Where address space is short, takes at most half of the largest piece, and leaves the heap room.
fn reserve() -> Option<MmapMut> {
    let map = |size| MmapOptions::new().len(size).stack().no_reserve_swap().map_anon().ok();
    map(LARGEST).or_else(|| {
        let sizes = std::iter::successors(Some(LARGEST / 2), |size| Some(size / 2));
        let fits = sizes.take_while(|&size| size > SMALLEST).find(|&size| map(size).is_some());
        map(fits.map_or(SMALLEST, |size| size / 2))
    })
}

pub(crate) fn floor() -> usize {
    FLOOR.get()
}

/// About where the stack pointer is.
#[inline(always)]
pub(crate) fn pointer() -> usize {
    let marker = std::mem::MaybeUninit::<u8>::uninit();
    marker.as_ptr() as usize
}
