//! From source text to the IR: a lexer, a parser and a lowering for each language.
//!
//! This crate is internal to `poliz` and has no stable API. It knows nothing of values or of how
//! code runs. Start at [`Session::compile`].
//!
//! Parsers and lowerings recurse on nesting, up to [`MAX_NESTING`], so call them on a large stack.

#![forbid(unsafe_code)]

mod basic;
mod decode;
pub mod detect;
mod diagnostic;
mod dl;
mod expr;
mod language;
mod options;
pub mod poliz;
mod rbasic;
mod report;
mod session;
mod syntax;
mod unassigned;
mod vec;

pub use decode::{DecodeError, decode, normalise};
pub use diagnostic::{Diagnostic, DiagnosticKind, Note};
pub use language::Language;
pub use options::{Entry, HostFunction, Options};
pub use rbasic::{
    extends_null, needs_r, null_warning, r_attaches, r_call_at, r_deparse, r_functions,
    r_is_parameter,
};
pub use report::{Call, Colour, Place, Report, Severity};
pub use session::{Compiled, Session};
pub use syntax::{MAX_NESTING, closest};
pub use unassigned::unassigned;
