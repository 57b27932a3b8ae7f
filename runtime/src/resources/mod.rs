//! The ground floor: what a run uses up, and the errors that end it. Nothing here knows a value.

pub(crate) mod alarm;
mod console;
mod error;
pub mod memory;
pub(crate) mod simd;
pub(crate) mod stack;
pub(crate) mod threads;

pub use alarm::Alarm;
pub use console::{Console, Flushing};
pub use error::{Error, ErrorData, ErrorKind, Limit, Location, Result, Trace};
pub use stack::on_large_stack;
