//! Values as they cross a call.

use crate::{Closure, Error, ErrorKind, Result, Tag, Tuple, Value};
use std::mem::offset_of;

/// A [`Value`] as two words that own it, or one of a few forms that exist only in passing.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Raw {
    /// A [`Tag`], or one of the constants here.
    pub tag: u64,
    /// What goes with it.
    pub payload: u64,
}

impl Raw {
    /// A double that is whole and not minus zero, as an integer.
    pub const WHOLE: u64 = Tag::ALL.len() as u64;
    /// The address of a [`Tuple`] in the [`Exchange`], valid until the next call.
    pub const LENT_TUPLE: u64 = Raw::WHOLE + 1;
    /// As a result: the closure to call instead, on the [`Exchange`]'s arguments.
    pub const TAIL_CALL: u64 = Raw::WHOLE + 2;
    /// As a result: there is none, and the machine holds an error.
    pub const FAILED: u64 = Raw::WHOLE + 3;

    /// No value.
    pub const UNSET: Raw = Raw { tag: Tag::Unset as u64, payload: 0 };

    /// The value that an argument, or the result of a finished call, stands for.
    ///
    /// # Safety
    /// It must be a valid one, and not be used again.
    #[inline(always)]
    pub unsafe fn into_value(self) -> Value {
        // SAFETY: the caller vouches for the tag and the payload.
        unsafe {
            match self.tag {
                ..Raw::WHOLE => std::mem::transmute::<Raw, Value>(self),
                Raw::WHOLE => Value::Number(self.payload as i64 as f64),
                _ => Value::from(*(self.payload as *const Tuple)),
            }
        }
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
    tuples: [[u64; size_of::<Tuple>() / 8]; Exchange::MOST_TUPLES],
    error: Option<Error>,
}

impl Exchange {
    /// A tail call with more arguments than this is made as an ordinary call.
    pub const MOST_TAIL_ARGUMENTS: usize = 4;
    /// How many tuples can be in passing at once.
    pub const MOST_TUPLES: usize = 16;
    /// Where native code finds the arguments of a tail call.
    pub const TAIL_ARGUMENTS: usize = offset_of!(Exchange, tail_arguments);
    /// Where it finds the tuples.
    pub const TUPLES: usize = offset_of!(Exchange, tuples);

    pub(crate) fn new() -> Exchange {
        Exchange { tail_arguments: [Raw::UNSET; _], tuples: [[0; _]; _], error: None }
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
