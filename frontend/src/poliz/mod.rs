//! The POLIZ as a language: what `--check-poliz` and `--run-poliz` read.
//!
//! Students write one POLIZ in many ways: `&x 1 :=`, `x, 1, <-` and `x 1 = ;` are the same. Reading
//! has three steps that both commands share:
//!
//! 1. `passage` cuts the text into functions, words and labels.
//! 2. `spelling` gives our token for a word that is written in another way.
//! 3. `jumps` finds where each jump goes, given how addresses are counted.
//!
//! What is left open then, such as whether `x` is a value or a place, the two settle differently.
//! The [`judge`] has the program, and reads each word as the token that it expects there. The
//! `lower` module has only the POLIZ, and looks at what each word's neighbours do with the stack.

mod judge;
mod jumps;
mod lower;
mod passage;
mod spelling;
pub(crate) mod vocabulary;

pub use judge::{Verdict, judge};
pub use lower::{Arities, read};
