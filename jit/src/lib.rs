//! Compiles hot functions, loops and vector expressions with Cranelift.
//!
//! This crate is internal to `poliz` and has no stable API. It knows no language, and defines
//! the meaning of nothing: native code does the fast case of an instruction, and has the interpreter
//! do the rest. `policy` decides what to compile. `build` turns that into `mir`, `passes` improve it
//! and `codegen` makes machine code of it. `deopt` is the way back.

mod build;
mod codegen;
mod deopt;
mod mir;
mod passes;
mod policy;

pub use passes::{LAST as LAST_PASS, names as pass_names};

use poliz_ir::{Source, Span};
use poliz_runtime::Vm;
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;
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

/// A part of a source.
pub type Passage = (Arc<Source>, Span);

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
    /// For each unit, what its latest version leaves to the interpreter.
    interpreted: RefCell<BTreeMap<usize, Vec<Passage>>>,
}

impl Stats {
    /// The text of each instruction that compiled code usually leaves to the interpreter.
    pub fn interpreted(&self) -> Vec<Passage> {
        self.interpreted.borrow().values().flatten().cloned().collect()
    }

    fn note_interpreted(&self, unit: usize, sites: &[deopt::SiteData]) {
        let texts = sites.iter().map(|it| (it.prototype.source.clone(), it.prototype.span(it.pc)));
        match sites {
            [] => self.interpreted.borrow_mut().remove(&unit),
            _ => self.interpreted.borrow_mut().insert(unit, texts.collect()),
        };
    }
}

/// Where a listing goes.
pub type Listing = Rc<RefCell<dyn std::io::Write>>;

/// How to compile.
#[derive(Clone)]
pub struct Settings {
    /// How hot code must be.
    pub eagerness: Eagerness,
    /// Where to count.
    pub stats: Rc<Stats>,
    /// Where to write the Cranelift IR of all that is compiled.
    pub clif: Option<Listing>,
    /// After which pass to write its MIR, and where.
    pub mir: Option<(String, Listing)>,
    /// The names of the passes that are switched off.
    pub disabled: Vec<String>,
    /// Whether there is address space for a second thread, with a stack and a heap of its own.
    pub has_room_for_thread: bool,
}

/// What another thread needs of the [`Settings`].
struct Inspection {
    disabled: Vec<String>,
    mir_after: Option<String>,
    lists_clif: bool,
}

/// Gives `vm` a compiler. Without one it only interprets.
///
/// The machine must stay in its box from now on, since native code holds its address.
pub fn attach(vm: &mut Vm, settings: Settings) {
    let tier = policy::Tier::new(settings);
    let thresholds = tier.thresholds();
    vm.set_compiler(Rc::new(tier), thresholds);
}
