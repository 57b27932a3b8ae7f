//! mimalloc, and how it shares a bounded address space, as under a judge's `ulimit -v`.

use mimalloc::MiMalloc;
use std::alloc::{GlobalAlloc, Layout};
use std::ffi::{c_int, c_long};

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

/// mimalloc, by its short way for blocks that need no more alignment than all of them have.
struct Allocator;

// SAFETY: every block is mimalloc's, and aligned at least to a word.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise is passed on.
        unsafe {
            if layout.align() <= align_of::<usize>() {
                mi_malloc(layout.size())
            } else {
                MiMalloc.alloc(layout)
            }
        }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: likewise.
        unsafe { MiMalloc.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: likewise.
        unsafe {
            // So that a test fails if native code reads a block that it has let go.
            if cfg!(debug_assertions) {
                block.write_bytes(0xDD, layout.size().min(256));
                std::hint::black_box(block);
            }
            MiMalloc.dealloc(block, layout);
        }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: likewise.
        unsafe { MiMalloc.realloc(block, layout, size) }
    }
}

// The crate does not name these options.
/// `mi_option_destroy_on_exit`
const DESTROY_ON_EXIT: c_int = 22;
/// `mi_option_arena_reserve`: how many kilobytes to reserve at a time.
#[cfg(target_os = "linux")]
const ARENA_RESERVE: c_int = 23;

unsafe extern "C" {
    fn mi_malloc(size: usize) -> *mut u8;
    fn mi_option_set(option: c_int, value: c_long);
}

/// At exit, mimalloc would hand its pages back one by one, which the system does all at once.
pub fn skip_clean_up() {
    const LEAVE_ALL: c_long = 2;
    // SAFETY: it only notes an option.
    unsafe { mi_option_set(DESTROY_ON_EXIT, LEAVE_ALL) };
}

/// Left alone, mimalloc reserves 1 GB at its first use, or failing that 128 MB, and the C library
/// 64 MB for each thread. If that only just fits, nothing is left for the stack and the code.
#[cfg(target_os = "linux")]
mod bounded {
    use super::{ARENA_RESERVE, c_long, mi_option_set};

    /// The first allocation comes before `main`, so the loader calls this.
    #[used]
    #[unsafe(link_section = ".init_array")]
    static AT_LOAD: extern "C" fn() = reserve_in_proportion;

    /// It has no smaller arenas than the first. Without any, it asks the system for each page.
    const ARENA_KILOBYTES: (libc::rlim_t, libc::rlim_t) = (32 << 10, 1 << 20);

    extern "C" fn reserve_in_proportion() {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a live `rlimit`, which a failure leaves as it is.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &raw mut limit) };
        if limit.rlim_cur == libc::RLIM_INFINITY {
            return;
        }
        let ((least, most), share) = (ARENA_KILOBYTES, (limit.rlim_cur >> 10) / 16);
        let kilobytes = if share < least { 0 } else { share.min(most) };
        // SAFETY: both only note an option, and there is no other thread yet.
        unsafe {
            mi_option_set(ARENA_RESERVE, kilobytes as c_long);
            #[cfg(target_env = "gnu")]
            libc::mallopt(libc::M_ARENA_MAX, 1);
        }
    }
}
