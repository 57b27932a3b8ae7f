//! Values, operators, built-ins, limits and the interpreter.
//!
//! This crate is internal to `poliz` and has no stable API. It holds the one definition of what
//! each operation means. It knows no syntax and no compiler, and does no I/O of its own. Start at
//! [`Vm::run`].

mod alarm;
mod builtin;
mod calls;
pub mod code;
mod collector;
mod console;
mod control;
mod error;
pub mod fusion;
mod globals;
mod interpreter;
pub mod library;
mod link;
pub mod memory;
pub mod native;
mod operators;
pub mod scalar;
mod stack;
pub mod summation;
mod threads;
mod value;
mod vector;
mod vm;

pub use alarm::Alarm;
pub use builtin::{Builtin, Counted, Form, HostFunction, HostRun, Run};
pub use console::{Console, Flushing};
pub use error::{Error, ErrorData, ErrorKind, Limit, Location, Result, Trace};
pub use globals::{Global, Predefined, Writers};
pub use scalar::Math;
pub use stack::on_large_stack;
pub use summation::sum;
pub use value::*;
pub use vm::{Limits, Vm};
