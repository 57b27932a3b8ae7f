//! Runs golden cases on an interpreter, ours or anybody's, for `poliz test` and our own tests.
//!
//! This crate is internal to `poliz` and has no stable API. It knows nothing of the engine: a case
//! is text, and an interpreter is a process that may hang, crash or flood its output.
//!
//! An [`Exercise`] comes from the files of a [`Case`], or from the suite of a [`Course`]. A
//! [`Runner`] runs it and judges the result, [`mark`] does that for every student and exercise, and
//! [`report`] writes the marks out.

mod about;
mod case;
mod course;
mod exercise;
mod judge;
mod marking;
mod process;
pub mod report;
mod runner;
mod shell;
mod verdict;

pub use case::{Case, find};
pub use course::{Course, Selection};
pub use exercise::Exercise;
pub use judge::Comparison;
pub use marking::{Marks, Student, mark};
pub use process::{Bounds, Finished, Supervisor};
pub use runner::{Interpreter, Runner};
pub use shell::ShellCommand;
pub use verdict::{Attempt, Failure, Verdict};
