//! The large stack that parsers and programs run on.
//!
//! A call of the program is a call of the machine in both tiers, so a million nested calls need
//! more stack than any thread has. It is only reserved: pages cost memory once they are touched.
//!
//! Calls stop at a floor, with an error. Below that is a reserve for code that does not look at the
//! floor, and below that a guard page, so that even a fault in such code overwrites nothing.

use crate::{Result, memory};
use corosensei::stack::Stack;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use system::Guarded;

const LARGEST: usize = if usize::BITS > 32 { 1 << 32 } else { 1 << 29 };
const SMALLEST: usize = 16 << 20;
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
    let stack = reserve().ok_or_else(memory::exhausted)?;
    FLOOR.set(stack.limit().get() + RESERVE);
    let outcome = corosensei::on_stack(stack, || catch_unwind(AssertUnwindSafe(work)));
    FLOOR.set(0);
    Ok(outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// Where address space is short, takes about a third of the largest piece, and leaves the heap room.
fn reserve() -> Option<Guarded> {
    const STEP: usize = 1 << 20;
    let smaller = |&size: &usize| Some(size / 8 * 7 / STEP * STEP).filter(|&it| it > SMALLEST);
    let mut sizes = std::iter::successors(Some(LARGEST), smaller);
    Guarded::new(sizes.find(|size| Guarded::new(3 * size).is_ok()).unwrap_or(SMALLEST)).ok()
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

#[cfg(windows)]
mod system {
    pub(super) use corosensei::stack::DefaultStack as Guarded;
}

#[cfg(unix)]
mod system {
    use corosensei::stack::{Stack, StackPointer};
    use memmap2::{MmapMut, MmapOptions};
    use std::io;

    /// At least a page, on any system.
    const GUARD: usize = 64 << 10;

    /// A stack for which no swap is set aside, so that it may be larger than the machine's memory.
    pub(super) struct Guarded(MmapMut);

    impl Guarded {
        pub(super) fn new(size: usize) -> io::Result<Guarded> {
            let mut pages = MmapOptions::new().len(size).stack().no_reserve_swap().map_anon()?;
            // SAFETY: the pages are its own, and nothing reads them as a slice.
            match unsafe { libc::mprotect(pages.as_mut_ptr().cast(), GUARD, libc::PROT_NONE) } {
                0 => Ok(Guarded(pages)),
                _ => Err(io::Error::last_os_error()),
            }
        }
    }

    // SAFETY: it is made of whole pages, of which the lowest are a guard.
    unsafe impl Stack for Guarded {
        fn base(&self) -> StackPointer {
            self.limit().saturating_add(self.0.len())
        }

        fn limit(&self) -> StackPointer {
            StackPointer::new(self.0.as_ptr() as usize).expect("no mapping is at address 0")
        }
    }
}
