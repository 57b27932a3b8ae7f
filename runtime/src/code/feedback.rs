//! What running code has shown, for the compiler to speculate on.

use super::Pc;
use crate::Seen;
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};

bitflags::bitflags! {
    /// What an instruction has needed beyond its fast case, in either tier.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct SlowCase: u32 {
        /// The interpreter has gone past its shortcut: other types, a subscript outside, a copy.
        const GENERAL = 1;
        /// Its doubles have not been whole.
        const INEXACT = 1 << 1;
        /// It has met a NULL.
        const NULL = 1 << 2;
        /// Its range has run downwards, or its divisor has been negative.
        const DIRECTION = 1 << 3;
        /// It has called more functions than its site lists, or met more than one kind of number.
        const VARIES = 1 << 4;
        /// It has called something other than a function of the program.
        const FOREIGN = 1 << 5;
        /// A guard of it has failed that was moved to before a loop.
        const HOISTED = 1 << 6;
        /// It has been done at once with the rest of its run.
        const FUSED = 1 << 7;
        /// A guard of its fast case has failed.
        const FAILED = 1 << 8;
        /// Native code has come to it, though the interpreter never had.
        const REACHED = 1 << 9;
        /// What it writes has been shared.
        const SHARED = 1 << 10;
        /// That has been shared again within its loop.
        const ALIASED = 1 << 11;
        /// Its loop or its vector has been too long to go without a look at the alarm.
        const LENGTHY = 1 << 12;
        /// An element has needed more than the fast case.
        const VECTOR = 1 << 13;
        /// Its vector has had another length than before.
        const RESIZED = 1 << 14;
        /// It has overwritten elements that it had yet to read.
        const OVERLAP = 1 << 15;
        /// Its vector has had one element, and so been a scalar.
        const SINGLE = 1 << 16;
        /// Its factors have not fitted half a word.
        const WIDE = 1 << 17;
        /// What was a range as its loop was compiled has been other numbers.
        const SCATTERED = 1 << 18;
        /// It has had to close `FOR` loops that a jump had left open.
        const UNCLOSED = 1 << 19;
        /// It has summed too many numbers for the precise way.
        const NUMEROUS = 1 << 20;
        /// An operand of which nothing was known, such as a part of a list, has not been doubles.
        const NOT_DOUBLES = 1 << 21;
        /// Nor a list.
        const NOT_LIST = 1 << 22;
        /// Nor integers.
        const NOT_INTEGERS = 1 << 23;
        /// Nor logicals.
        const NOT_LOGICALS = 1 << 24;
        /// Nor strings.
        const NOT_TEXTS = 1 << 25;
        /// Its list has had a class, or another attribute besides names.
        const CLASSED = 1 << 26;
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

    /// Whether a branch has often gone each way.
    pub fn is_erratic(&self) -> bool {
        let [fails, holds] = self.ways.each_ref().map(|way| u32::from(way.get()));
        8 * fails.min(holds) > fails + holds
    }

    /// Whether a branch's test has held at least as often as not.
    pub fn usually_holds(&self) -> bool {
        self.ways[1].get() >= self.ways[0].get()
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
