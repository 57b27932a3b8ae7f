//! The machine's own control stack, subroutines and computed jumps.

use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::exit::Site;
use crate::memory::{Address, Area};
use crate::range::Range;
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_ir::{Domain, Logic};
use poliz_runtime::Vm;
use poliz_runtime::code::{Cases, Inst, Pc, SlowCase, Targets};
use poliz_runtime::native::{ControlStack, Opening, routines};
use std::mem::offset_of;

const OPENING: usize = size_of::<Opening>();
/// Up to this many cases are tried in turn.
const FEW_CASES: usize = 5;

/// Where a field of an [`Opening`] is.
macro_rules! field {
    ($opening:expr, $name:ident) => {
        Address::new($opening, offset_of!(Opening, $name)).within(Area::Openings)
    };
}
pub(super) use field;

impl Translator<'_> {
    fn control(&mut self, field: usize) -> Address {
        self.in_vm(offset_of!(Vm, control) + field).within(Area::Control(field))
    }

    pub(super) fn top(&mut self) -> Word {
        let top = self.control(ControlStack::TOP);
        self.emit.load(I64, top)
    }

    /// Pushes or pops an opening, and gives the new top.
    pub(super) fn move_top(&mut self, top: Word, by: i64) -> Word {
        let (moved, at) =
            (self.emit.offset(top, by * OPENING as i64), self.control(ControlStack::TOP));
        self.emit.store(moved, at);
        self.effect();
        moved
    }

    /// Closes the loop of `counter` unless that is 0, makes room for an opening, and gives the top.
    pub(super) fn prepare_opening(&mut self, counter: usize) -> Word {
        let is_full = |this: &mut Self| {
            let (top, last) = (this.top(), this.control(ControlStack::LAST));
            let last = this.emit.load(I64, last);
            (top, this.emit.ins().icmp(IntCC::Equal, top, last))
        };
        let (top, mut needs_work) = is_full(self);
        if counter != 0 {
            let (marks, mark) = (
                self.emit.load(I64, field!(top, marks)),
                self.emit.int(Opening::mark(counter) as i64),
            );
            let marked = self.emit.ins().band(marks, mark);
            let may_be_open = self.emit.differs(marked, 0);
            needs_work = self.all(Logic::Or, [needs_work, may_be_open]);
        }
        self.effect();
        self.rarely(needs_work, |this| {
            let words = [this.vm(), this.emit.size(counter), this.emit.int(this.pc().into())];
            this.call_routine(routines::prepare_opening as _, &words);
            let (_, is_full) = is_full(this);
            this.refuse(is_full, SlowCase::empty());
        });
        self.top()
    }

    pub(super) fn push_return(&mut self) -> Outcome {
        let (top, at) = (self.prepare_opening(0), self.control(ControlStack::ROOM));
        let room = self.emit.load(I64, at);
        let has_room = self.emit.differs(room, 0);
        self.guard(has_room, Site::Planned);
        let (less, back, zero) =
            (self.emit.offset(room, -1), self.emit.int(i64::from(self.pc()) + 1), self.emit.int(0));
        self.emit.store(less, at);
        let new = self.move_top(top, 1);
        for (field, word) in
            [(field!(new, target), back), (field!(new, counter), zero), (field!(new, marks), zero)]
        {
            self.emit.store(word, field);
        }
        Ok(())
    }

    /// The opening of the current subroutine, below any loops if it has ever had some here.
    fn subroutine(&mut self) -> Word {
        let top = self.top();
        if !self.doubts(SlowCase::GENERAL) {
            return top;
        }
        let (again, found) = (self.emit.block(), self.emit.block());
        let opening = self.emit.param(again, I64);
        self.emit.jump(again, &[top]);
        self.emit.switch(again);
        let counter = self.emit.load(I64, field!(opening, counter));
        let is_loop = self.emit.differs(counter, 0);
        self.emit.unless(is_loop, found, &[]);
        let below = self.emit.offset(opening, -(OPENING as i64));
        self.emit.jump(again, &[below]);
        self.emit.switch(found);
        opening
    }

    /// Translates the case for each key that a word may be. Each must end its block. Goes on if the
    /// word is none of them.
    pub(super) fn each_case(
        &mut self,
        word: Word,
        cases: impl IntoIterator<Item = (i64, Pc)>,
        mut translate: impl FnMut(&mut Self, Pc) -> Outcome,
    ) {
        let mut cases: Vec<_> = cases.into_iter().collect();
        if cases.len() > FEW_CASES {
            cases.sort_unstable();
        }
        self.search(word, &cases, &mut translate);
    }

    fn search(
        &mut self,
        word: Word,
        cases: &[(i64, Pc)],
        translate: &mut impl FnMut(&mut Self, Pc) -> Outcome,
    ) {
        if cases.len() > FEW_CASES {
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let is_lower = self.emit.test(IntCC::SignedLessThan, word, upper[0].0);
            let otherwise = self.split(is_lower);
            self.search(word, lower, translate);
            let not_lower = self.edge();
            self.follow(otherwise);
            self.search(word, upper, translate);
            let neither = vec![not_lower, self.edge()];
            _ = self.merge(neither);
            return;
        }
        let pc = self.pc();
        for &(key, target) in cases {
            let matches = self.emit.equals(word, key);
            let otherwise = self.split(matches);
            if let Err(Stop::Unsupported) = translate(self, target) {
                self.give_up(Site::Planned);
            }
            self.follow(otherwise);
            self.call_mut().at.pc = pc;
        }
    }

    pub(super) fn resume(&mut self, targets: &Targets) -> Outcome {
        let top = self.subroutine();
        let back = self.emit.load(I64, field!(top, target));
        self.each_case(
            back,
            targets.get().into_iter().map(|it| (it.into(), it)),
            |this, target| {
                let at = this.control(ControlStack::ROOM);
                let room = this.emit.load(I64, at);
                let more = this.emit.offset(room, 1);
                this.emit.store(more, at);
                this.move_top(top, -1);
                this.jump(target)
            },
        );
        Err(self.give_up(self.doubt(SlowCase::empty())))
    }

    pub(super) fn switch(
        &mut self,
        inst: &Inst,
        cases: &Cases,
        complete: bool,
        subroutine: bool,
    ) -> Outcome {
        let key = self.number(inst.operands()[0], Domain::Checked)?;
        let (key, seen) = (self.exact(key, Range::EXACT, SlowCase::empty()), cases.taken.get());
        let likely =
            cases.table.iter().copied().filter(|(_, target)| !complete || seen.contains(target));
        self.each_case(key.word, likely, |this, target| {
            if subroutine {
                this.push_return()?;
            }
            this.consume(inst);
            this.jump(target)
        });
        if complete {
            return Err(self.give_up(self.doubt(SlowCase::empty())));
        }
        self.consume(inst);
        Ok(())
    }
}
