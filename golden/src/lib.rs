//! Runs golden cases on an interpreter, ours or anybody's, for `poliz test` and our own tests.
//!
//! This crate is internal to `poliz` and has no stable API. It knows nothing of the engine: a case
//! is files, and an interpreter is a process that may hang, crash or flood its output. Start at
//! [`Runner::check`].

mod case;
mod compare;
mod junit;
mod process;
mod runner;

pub use case::{Case, find};
pub use junit::{Record, junit};
pub use process::{Bounds, Finished, Supervisor};
pub use runner::{Failure, Interpreter, Runner, Verdict};
