//! Tail calls. A function that ends in one returns its callee, and whoever called it makes the call.

use crate::context::Raw;
use crate::{Closure, Result, Value, Vm};
use std::mem::ManuallyDrop;

/// The closure at `address`, borrowed.
///
/// # Safety
/// A closure must be there for as long as the result is used.
#[inline(always)]
pub unsafe fn closure_at(address: usize) -> ManuallyDrop<Closure> {
    // SAFETY: a closure is its address.
    unsafe { std::mem::transmute(address) }
}

/// Makes the tail call of `closure`, which it takes, and any that follow.
///
/// # Safety
/// An entry must just have returned that closure as a [`Raw::TAIL_CALL`].
pub unsafe extern "C" fn finish_tail_calls(vm: *mut Vm, mut closure: usize, depth: isize) -> Raw {
    loop {
        // SAFETY: the caller vouches for it. An entry takes its arguments before it makes any call.
        unsafe {
            let called = ManuallyDrop::into_inner(closure_at(closure));
            let arguments = (&raw mut (*vm).exchange.tail_arguments).cast();
            let result = called.prototype().entry.get()(vm, closure, arguments, depth);
            if result.tag != Raw::TAIL_CALL {
                return result;
            }
            closure = result.payload as usize;
        }
    }
}

impl Raw {
    /// The outcome of a call at `depth`, after any calls that take its place.
    ///
    /// # Safety
    /// It must be what an [`crate::code::Entry`] has just returned.
    #[inline(always)]
    pub unsafe fn into_result(self, vm: &mut Vm, depth: isize) -> Result<Value> {
        // SAFETY: the caller vouches for it.
        unsafe {
            let finished = match self.tag {
                Raw::TAIL_CALL => finish_tail_calls(vm, self.payload as usize, depth),
                _ => self,
            };
            if finished.tag == Raw::FAILED {
                Err(vm.exchange.take_error())
            } else {
                Ok(finished.into_value())
            }
        }
    }
}
