//! What running code has shown, for the compiler to speculate on.

use super::Pc;
use crate::Seen;
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};

bitflags::bitflags! {
    /// What an instruction has needed beyond its fast case, in either tier.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct SlowCase: u8 {
        /// It has needed more than its fast case: other types, a subscript outside, a copy.
        const GENERAL = 1;
        /// Its integers have overflowed, or its doubles have not been whole.
        const INEXACT = 2;
        /// It has met a NULL.
        const NULL = 4;
        /// Its range has run downwards, or its divisor has been negative.
        const DIRECTION = 8;
        /// It has called more functions than its site lists, met more than one kind of step, or
        /// failed to be fused with its run.
        const VARIES = 16;
        /// It has called something other than a function of the program.
        const FOREIGN = 32;
        /// It starts a loop, and a check has failed that was moved from the loop to before it.
        const HOISTED = 64;
        /// It has been done at once with the rest of its run.
        const FUSED = 128;
    }
}

/// What has happened at an instruction.
#[derive(Debug, Default)]
pub struct Feedback {
    /// Its results, where its operands do not determine their kind.
    pub seen: Cell<Seen>,
    /// What not to assume.
    pub slow_cases: Cell<SlowCase>,
    /// For a branch, how often its test has failed and held.
    ways: [Cell<u16>; 2],
}

impl Feedback {
    /// Records a slow case.
    #[inline]
    pub fn note_slow(&self, case: SlowCase) {
        self.slow_cases.set(self.slow_cases.get() | case);
    }

    #[inline(always)]
    pub(crate) fn note_way(&self, holds: bool) {
        self.ways[usize::from(holds)].update(|count| count.saturating_add(1));
    }

    /// Whether a branch's test has come out this way far less often than the other.
    pub fn is_seldom(&self, holds: bool) -> bool {
        let [this, other] = [holds, !holds].map(|way| self.ways[usize::from(way)].get());
        32 * u32::from(this) + 4 < other.into()
    }
}

/// Where a computed jump has gone.
#[derive(Debug, Default)]
pub struct Targets(RefCell<SmallVec<[Pc; 4]>>);

impl Targets {
    /// Native code leaves any further targets to the interpreter.
    const MOST: usize = 256;

    #[inline]
    pub(crate) fn note(&self, target: Pc) {
        let mut targets = self.0.borrow_mut();
        if !targets.contains(&target) && targets.len() < Targets::MOST {
            targets.push(target);
        }
    }

    /// Those so far.
    pub fn get(&self) -> SmallVec<[Pc; 4]> {
        self.0.borrow().clone()
    }
}

/// How near a function or a loop is to being compiled.
#[derive(Debug)]
pub struct Heat {
    /// How many more times it runs before the compiler is asked.
    pub countdown: Cell<u32>,
    /// The compiler's own number for it, once it has one.
    pub unit: Cell<Option<u32>>,
}

impl Heat {
    pub(crate) fn new(countdown: u32) -> Heat {
        Heat { countdown: Cell::new(countdown), unit: Cell::new(None) }
    }

    /// Counts one run, and says whether to ask the compiler.
    #[inline]
    pub(crate) fn is_hot(&self) -> bool {
        self.countdown.get().checked_sub(1).map(|left| self.countdown.set(left)).is_none()
    }
}
