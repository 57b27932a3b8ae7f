//! Turns MIR into machine code, by way of Cranelift.
//!
//! The passes have done the optimising, so Cranelift only selects instructions and allocates
//! registers. Nothing here touches a machine's values, so it can run on any thread.

mod backend;
mod calls;
mod doubles;
mod emit;
mod exits;
pub mod kernel;
mod layout;
mod lower;
mod placement;
mod pure;
mod sinking;

pub use backend::{Code, assemble, is_available};
pub use exits::{ExitData, Stored};
pub use lower::lower;

/// The addresses that native code needs besides those in its MIR.
#[derive(Clone, Copy)]
pub struct Linkage {
    pub vm: usize,
    /// The alarm's word, which is also the floor of the stack.
    pub floor: usize,
    /// What an exit calls, and the first argument for that after the machine.
    pub leave: usize,
    pub version: usize,
}
