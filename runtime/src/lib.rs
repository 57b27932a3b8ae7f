//! Values, operators, built-ins, limits and the interpreter.
//!
//! This crate is internal to `poliz` and has no stable API. It holds the one definition of what
//! each operation means. It knows no syntax and no compiler, and does no I/O of its own. Start at
//! [`Vm::run`].
//!
//! The folders are floors. Each imports only from those declared after it here, which
//! `tests/floors.rs` checks.

// The machine, and its door for native code.
mod machine;

pub mod native;

// The interpreter.
mod interpreter;

// The linker, and the library of built-ins.
mod link;

pub mod library;

// What operations mean, and the register code that names them.
mod calls;

pub mod fusion;

pub mod code;

mod operators;

mod vector;

// Values.
mod value;

// Memory, the alarm, the stack, the console and errors.
mod resources;

pub use resources::*;
pub use value::*;
