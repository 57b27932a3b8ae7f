//! The one stack of open subroutines and `FOR` loops, for programs whose jumps need not nest.
//!
//! A subroutine hides the loops that were open when it was called, and returning closes those that
//! it opened. Opening a loop closes any visible loop of the same counter, so the stack only grows
//! with the depth of subroutines. It also closes the loops opened since, unless it lies in their text.

use crate::{Builtin, Error, ErrorKind, Limit, Result, Value, memory};
use std::mem::offset_of;

/// The position of an instruction in its function.
pub type Pc = u32;

/// An open subroutine or loop.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Opening {
    /// Where a subroutine returns to, or where a loop's body starts.
    pub target: u64,
    /// The instruction after a loop's text.
    pub end: u64,
    /// The [`crate::code::Slot::word`] of a loop's counter; 0 for a subroutine.
    pub counter: usize,
    /// The [`Opening::mark`] of this loop and of each visible one below it; 0 for a subroutine.
    pub marks: u64,
    /// The limit.
    pub limit: f64,
    /// The last integer within the limit.
    pub whole_limit: i64,
    /// The step.
    pub step: f64,
    /// The step if it is whole.
    pub whole_step: i64,
    /// What kind of number the step is.
    pub step_kind: StepKind,
}

/// What kind of number a loop's step is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u64)]
pub enum StepKind {
    /// An `Int`.
    Int,
    /// A double that is [`crate::scalar::whole`] and not zero.
    Whole,
    /// Any double.
    #[default]
    Number,
}

impl Opening {
    /// One bit for a counter, so that most loops can be opened without a search.
    pub fn mark(counter: usize) -> u64 {
        1 << ((counter as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 58)
    }
}

/// The stack. Its bottom is an opening that matches nothing, so there is always a top.
#[repr(C)]
pub struct ControlStack {
    /// The address of the top opening.
    top: usize,
    /// The address of the last opening that there is room for.
    last: usize,
    /// How many more subroutines may be open.
    room: usize,
    openings: Vec<Opening>,
    /// Whether a loop whose step is 0 ends when its counter equals its limit. Otherwise it is endless.
    pub zero_step_ends: bool,
}

impl ControlStack {
    /// Where native code finds the address of the top [`Opening`].
    pub const TOP: usize = offset_of!(ControlStack, top);
    /// Where it finds the address that the top must not pass.
    pub const LAST: usize = offset_of!(ControlStack, last);
    /// Where it finds how many more subroutines may be open.
    pub const ROOM: usize = offset_of!(ControlStack, room);

    pub(crate) fn new(depth: usize) -> ControlStack {
        let bottom = Opening { target: u64::MAX, ..Opening::default() };
        let mut stack = ControlStack {
            top: 0,
            last: 0,
            room: depth,
            openings: vec![bottom],
            zero_step_ends: false,
        };
        stack.point_at(0);
        stack
    }

    fn point_at(&mut self, top: usize) {
        let first = self.openings.as_mut_ptr() as usize;
        self.top = first + top * size_of::<Opening>();
        self.last = first + (self.openings.len() - 1) * size_of::<Opening>();
    }

    #[inline]
    fn height(&self) -> usize {
        (self.top - self.openings.as_ptr() as usize) / size_of::<Opening>()
    }

    #[inline]
    pub(crate) fn top(&self) -> &Opening {
        &self.openings[self.height()]
    }

    #[inline]
    pub(crate) fn pop(&mut self) {
        self.top -= size_of::<Opening>();
    }

    #[inline]
    fn push(&mut self, opening: Opening) -> Result<()> {
        self.make_room()?;
        self.top += size_of::<Opening>();
        let height = self.height();
        self.openings[height] = opening;
        Ok(())
    }

    /// Makes sure that one more opening fits.
    #[inline]
    pub(crate) fn make_room(&mut self) -> Result<()> {
        if self.top == self.last {
            let (height, more) = (self.height(), self.openings.len().max(16));
            memory::ensure((height + more) * size_of::<Opening>())?;
            memory::reserve(&mut self.openings, more)?;
            self.openings.resize(height + 1 + more, Opening::default());
            self.point_at(height);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn call(&mut self, back: Pc) -> Result<()> {
        self.room = self.room.checked_sub(1).ok_or_else(|| Error::limit(Limit::Depth))?;
        self.push(Opening { target: back.into(), ..Opening::default() })
    }

    /// Closes the loops of the current subroutine.
    #[inline]
    pub(crate) fn close_loops(&mut self) {
        while self.top().counter != 0 {
            self.pop();
        }
    }

    /// Ends the current subroutine, and says where it was called.
    #[inline]
    pub(crate) fn back(&mut self, statement: &str) -> Result<Pc> {
        self.close_loops();
        let Ok(target) = Pc::try_from(self.top().target) else {
            return Err(Error::new(ErrorKind::Control, format!("{statement} without GOSUB")));
        };
        self.pop();
        self.room += 1;
        Ok(target)
    }

    /// Closes the loops inside the visible loop of `counter`, if there is one.
    #[inline]
    pub(crate) fn uncover(&mut self, counter: usize) -> bool {
        let open = self.openings[..=self.height()].iter().rev();
        let inside = open.take_while(|it| it.counter != 0).position(|it| it.counter == counter);
        inside.inspect(|inside| self.top -= inside * size_of::<Opening>()).is_some()
    }

    /// Closes the visible loop of `counter`, if there is one, for a new one that opens at `pc`.
    #[inline]
    pub(crate) fn close(&mut self, counter: usize, pc: Pc) {
        let height = self.height();
        if self.top().marks & Opening::mark(counter) == 0 || !self.uncover(counter) {
            return;
        }
        let inside = self.height() + 1..=height;
        self.pop();
        for at in inside {
            let opening = self.openings[at];
            if (opening.target..opening.end).contains(&pc.into()) {
                // There is room, since it only moves down.
                _ = self.open(opening);
            }
        }
    }

    #[inline]
    pub(crate) fn open(&mut self, opening: Opening) -> Result<()> {
        self.push(Opening { marks: self.top().marks | Opening::mark(opening.counter), ..opening })
    }

    /// The instructions that have called the open subroutines, the latest first.
    pub(crate) fn callers(&self) -> impl Iterator<Item = Pc> {
        let open = self.openings[1..=self.height()].iter().rev();
        open.filter(|it| it.counter == 0).map(|it| it.target as Pc - 1)
    }

    /// Forgets where the current subroutine returns to. Its loops stay open.
    fn forget_return(&mut self) -> Result<()> {
        let open = &self.openings[..=self.height()];
        let loops = open.rsplit(|it| it.counter == 0).next().unwrap_or_default().to_vec();
        self.back("POP")?;
        loops.into_iter().try_for_each(|opening| {
            self.close(opening.counter, opening.target as Pc - 1);
            self.open(opening)
        })
    }
}

pub(crate) static SERVICES: &[Builtin] =
    &[Builtin::service("control.pop", |vm, _| vm.control.forget_return().map(|()| Value::Unset))];
