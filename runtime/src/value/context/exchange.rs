//! Values as they cross a call.

use crate::{Closure, Error, ErrorKind, Result, Tag, Value};
use std::mem::offset_of;

/// A [`Value`] as two words that own it, or one of two forms that exist only in passing.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Raw {
    /// A [`Tag`], or one of the constants here.
    pub tag: u64,
    /// What goes with it.
    pub payload: u64,
}

impl Raw {
    /// As a result: the closure to call instead, on the [`Exchange`]'s arguments.
    pub const TAIL_CALL: u64 = Tag::ALL.len() as u64;
    /// As a result: there is none, and the machine holds an error.
    pub const FAILED: u64 = Raw::TAIL_CALL + 1;

    /// No value.
    pub const UNSET: Raw = Raw { tag: Tag::Unset as u64, payload: 0 };

    /// The value that an argument, or the result of a finished call, stands for.
    ///
    /// # Safety
    /// It must be a valid one, and not be used again.
    #[inline(always)]
    pub unsafe fn into_value(self) -> Value {
        // SAFETY: the caller vouches for the tag and the payload.
        unsafe { std::mem::transmute::<Raw, Value>(self) }
    }

    #[inline]
    pub(crate) fn tail_call(closure: Closure) -> Raw {
        Raw { tag: Raw::TAIL_CALL, ..Raw::from(Value::Closure(closure)) }
    }
}

impl From<Value> for Raw {
    #[inline(always)]
    fn from(value: Value) -> Raw {
        let payload = match value {
            Value::Unset | Value::Null | Value::Nil => 0,
            Value::Logical(truth) => truth as u64,
            // SAFETY: every other variant's payload fills the second word.
            _ => unsafe { *std::ptr::from_ref(&value).cast::<u64>().add(1) },
        };
        Raw { tag: std::mem::ManuallyDrop::new(value).tag() as u64, payload }
    }
}

/// What a call hands over that does not fit a [`Raw`].
#[repr(C)]
pub struct Exchange {
    pub(crate) tail_arguments: [Raw; Exchange::MOST_TAIL_ARGUMENTS],
    error: Option<Error>,
}

impl Exchange {
    /// A tail call with more arguments than this is made as an ordinary call.
    pub const MOST_TAIL_ARGUMENTS: usize = 4;
    /// Where native code finds the arguments of a tail call.
    pub const TAIL_ARGUMENTS: usize = offset_of!(Exchange, tail_arguments);

    pub(crate) fn new() -> Exchange {
        Exchange { tail_arguments: [Raw::UNSET; _], error: None }
    }

    /// Holds an error, and gives the result that says so.
    #[cold]
    pub(crate) fn fail(&mut self, error: Error) -> Raw {
        self.error = Some(error);
        Raw { tag: Raw::FAILED, payload: 0 }
    }

    #[cold]
    pub(crate) fn take_error(&mut self) -> Error {
        self.error.take().unwrap_or_else(|| Error::new(ErrorKind::Internal, "an error was lost"))
    }

    /// The error that the machine holds, if any.
    pub fn outcome(&mut self) -> Result<()> {
        self.error.take().map_or(Ok(()), Err)
    }
}
