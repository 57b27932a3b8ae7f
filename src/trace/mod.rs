//! Traces: a run, recorded token by token.
//!
//! The engine runs the program with probes in it (see `poliz_ir::poliz::instrument`). The
//! [`recorder`] turns what they report into steps, which [`table`] prints as they happen and
//! [`page`] makes into a page afterwards.

mod page;
mod recorder;
mod table;

pub(crate) use recorder::{Recorder, Tap};

use crate::Language;
use poliz_ir::Source;
use poliz_ir::poliz::Listing;
use std::sync::Arc;

/// How [`Engine::trace`](crate::Engine::trace) records a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tracing {
    pub(crate) steps: usize,
    pub(crate) table: bool,
    pub(crate) first_address: Option<usize>,
}

impl Default for Tracing {
    fn default() -> Tracing {
        Tracing { steps: Tracing::STEPS, table: false, first_address: None }
    }
}

impl Tracing {
    /// How many steps are recorded, unless [`Tracing::steps`] says otherwise.
    pub const STEPS: usize = 10_000;

    /// Stops recording after this many tokens. The program runs on.
    #[must_use]
    pub fn steps(self, steps: usize) -> Tracing {
        Tracing { steps, ..self }
    }

    /// Sets whether the output gets a row for each step. What the program prints is then in those
    /// rows, for as long as the recording lasts.
    #[must_use]
    pub fn table(self, table: bool) -> Tracing {
        Tracing { table, ..self }
    }

    /// Counts a program's addresses from this one, and not from 1.
    #[must_use]
    pub fn first_address(self, first: usize) -> Tracing {
        Tracing { first_address: Some(first), ..self }
    }
}

/// The record of a run.
#[derive(Debug)]
pub struct Trace {
    language: Language,
    source: Arc<Source>,
    listing: Listing,
    steps: Vec<Step>,
    /// Every entry that the stack has had. The steps share them.
    entries: Vec<Entry>,
    /// Every call, the top-level code first.
    calls: Vec<Call>,
    /// Whether the run went on after the last step.
    is_cut_short: bool,
}

/// A token that was carried out.
#[derive(Debug)]
struct Step {
    /// The call whose token it is.
    call: usize,
    token: usize,
    /// The top of the stack after it.
    top: Option<usize>,
    /// The entries that it popped, the lowest first.
    operands: Vec<usize>,
    assignments: Vec<Assignment>,
    printed: String,
    error: Option<String>,
}

#[derive(Debug)]
struct Entry {
    text: String,
    below: Option<usize>,
    /// How many entries there are up to and with it.
    depth: usize,
}

#[derive(Debug)]
struct Call {
    section: usize,
    caller: Option<usize>,
}

#[derive(Debug)]
struct Assignment {
    /// The call that has the variable. Globals are the top-level code's.
    call: usize,
    name: String,
    value: String,
    /// What to say of it: `x = 3`, or `v[2] = 3`.
    note: String,
}

impl Trace {
    /// Whether the recording stopped before the run did.
    pub fn is_cut_short(&self) -> bool {
        self.is_cut_short
    }

    /// A page of HTML on which to step through the run. It is one file, and loads nothing.
    pub fn page(&self) -> String {
        page::of(self)
    }

    /// The entries of a stack, from its top down.
    fn stack(&self, top: Option<usize>) -> impl Iterator<Item = &Entry> {
        let entry = |at: Option<usize>| at.map(|at| &self.entries[at]);
        std::iter::successors(entry(top), move |it| entry(it.below))
    }
}
