//! The intermediate representation that every language is lowered to.
//!
//! This crate is internal to `poliz` and has no stable API.
//!
//! A [`Module`] holds [`Function`]s made of basic blocks. Temporaries are SSA values, and
//! variables are numbered slots. Temporaries also obey a stack discipline (each is used once, last
//! in, first out), which is why the same code can be printed as POLIZ and needs no register
//! allocator. Nothing here knows a language: their differences are operations, or parameters such
//! as [`Domain`].

#![forbid(unsafe_code)]

mod builder;
mod module;
mod op;
pub mod poliz;
mod source;
mod terminator;
mod text;
mod verify;

pub use builder::{Builder, Label};
pub use module::*;
pub use op::*;
pub use source::{Position, Source, Span};
pub use terminator::{Exit, Terminator};
pub use verify::{VerifyError, verify};
