//! Compiles hot functions, loops and vector expressions with Cranelift.
//!
//! This crate is internal to `poliz` and has no stable API. It knows no language, and defines
//! the meaning of nothing: native code does the fast case of an instruction, and has the interpreter
//! do the rest. Start at `tier`, which decides what to compile, and `translate`, which does it.

mod backend;
mod budget;
mod doubles;
mod emit;
mod exit;
mod kernel;
mod memory;
mod placement;
mod pruning;
mod range;
mod region;
mod tier;
mod translate;
mod types;
mod usage;

use poliz_runtime::Vm;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::Duration;

/// How hot code must be to be compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Eagerness {
    /// When compiling is likely to pay.
    Auto,
    /// At the first chance.
    Always,
    /// After this many calls or iterations, so that tests enter and leave native code mid-run.
    After(u32),
}

/// What has been compiled, by every machine that shares these counters.
#[derive(Debug, Default)]
pub struct Stats {
    /// Functions compiled.
    pub functions: Cell<u64>,
    /// Loops compiled, to be entered mid-run.
    pub loops: Cell<u64>,
    /// Vector expressions compiled.
    pub kernels: Cell<u64>,
    /// How often a failed guard sent native code back to the interpreter.
    pub guard_exits: Cell<u64>,
    /// The time spent compiling.
    pub time: Cell<Duration>,
}

/// How to compile.
#[derive(Clone)]
pub struct Settings {
    /// How hot code must be.
    pub eagerness: Eagerness,
    /// Where to count.
    pub stats: Rc<Stats>,
    /// Where to write the Cranelift IR of all that is compiled.
    pub listing: Option<Rc<RefCell<dyn std::io::Write>>>,
}

/// Gives `vm` a compiler. Without one it only interprets.
///
/// The machine must stay in its box from now on, since native code holds its address.
pub fn attach(vm: &mut Vm, settings: Settings) {
    let tier = tier::Tier::new(settings);
    let thresholds = tier.thresholds();
    vm.set_compiler(Rc::new(tier), thresholds);
}
