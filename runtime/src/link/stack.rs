//! The IR's stack of temporaries, as the linker tracks it.
//!
//! Constants and reads of variables emit nothing: the instruction that uses the value names them as
//! operands. A read is only put off until something could change the variable.

use super::function::Linker;
use crate::code::{Action, LateRead, Pc, Register, Slot, Variable};
use poliz_ir::{Access, Name, Span};
use smallvec::SmallVec;
use std::rc::Rc;

pub(super) type Slots = SmallVec<[Slot; 4]>;

/// A temporary of the IR.
pub(super) struct Item {
    pub(super) source: Source,
    /// Its name as an argument.
    pub(super) name: Option<Name>,
}

pub(super) enum Source {
    Constant(Slot),
    /// A read that is put off: its position among the late reads.
    Late(usize),
    /// In the register for its depth, from this instruction if just one gives it.
    Register(Option<Pc>),
    Place(Rc<Variable>, Access, Span),
}

impl Linker<'_> {
    pub(super) fn temporary(&self, depth: usize) -> Slot {
        Slot::temporary(self.first_temporary + depth as Register)
    }

    pub(super) fn push(&mut self, source: Source) {
        self.flushed = self.flushed.min(self.stack.len());
        self.stack.push(Item { source, name: None });
    }

    /// Emits an instruction whose result is the next temporary.
    pub(super) fn produce(&mut self, action: Action, operands: &[Slot], span: Span) {
        let pc = self.emit(action, self.temporary(self.stack.len()), operands, span);
        self.push(Source::Register(Some(pc)));
    }

    pub(super) fn push_read(&mut self, variable: &Rc<Variable>, span: Span) {
        match variable.slot() {
            Some(slot) => self.push_late_read(slot, variable, span),
            None => self.produce(Action::Load(variable.clone()), &[], span),
        }
    }

    pub(super) fn push_late_read(&mut self, slot: Slot, variable: &Variable, span: Span) {
        let read = self.late_read(slot, variable, span);
        self.push(Source::Late(read));
    }

    fn late_read(&mut self, slot: Slot, variable: &Variable, span: Span) -> usize {
        let (here, name) = (self.here(), variable.name.clone());
        self.late_reads.push(LateRead { from: here, to: here, slot, name, span });
        self.late_reads.len() - 1
    }

    /// Takes the latest `count` temporaries as operands of the next instruction.
    pub(super) fn take(&mut self, count: usize) -> Slots {
        let first = self.stack.len() - count;
        let items: SmallVec<[Item; 4]> = self.stack.drain(first..).collect();
        let slot = |(item, depth): (Item, usize)| match item.source {
            Source::Constant(slot) => slot,
            Source::Register(_) => self.temporary(depth),
            Source::Late(read) => self.end_read(read),
            Source::Place(variable, _, span) => {
                let read = self.late_read(variable.slot().unwrap_or(Slot::NONE), &variable, span);
                self.end_read(read)
            }
        };
        items.into_iter().zip(first..).map(slot).collect()
    }

    /// As `take`, for an instruction that can take deferred vectors.
    pub(super) fn take_deferred(&mut self, count: usize) -> Slots {
        for item in &self.stack[self.stack.len() - count..] {
            if let Source::Register(Some(pc)) = item.source {
                self.code[pc as usize].defers = true;
            }
        }
        self.take(count)
    }

    fn end_read(&mut self, read: usize) -> Slot {
        self.late_reads[read].to = self.here();
        self.late_reads[read].slot
    }

    /// Does the reads that were put off, but for those of the latest `kept` temporaries.
    pub(super) fn flush(&mut self, kept: usize) {
        let end = self.stack.len() - kept;
        for depth in self.flushed..end {
            if let Source::Late(_) = self.stack[depth].source {
                self.load(depth);
            }
        }
        self.flushed = self.flushed.max(end);
    }

    /// Whether `flush` would emit anything.
    pub(super) fn has_late_reads(&self, kept: usize) -> bool {
        let below = self.stack.get(self.flushed..self.stack.len() - kept).unwrap_or_default();
        below.iter().any(|item| matches!(item.source, Source::Late(_)))
    }

    /// Puts a temporary in its register.
    pub(super) fn load(&mut self, depth: usize) {
        let (slot, span) = match self.stack[depth].source {
            Source::Constant(slot) => (slot, Span::default()),
            Source::Late(read) => (self.end_read(read), self.late_reads[read].span),
            _ => return,
        };
        self.emit(Action::Move, self.temporary(depth), &[slot], span);
        self.stack[depth].source = Source::Register(None);
    }

    /// The instruction that has just given the latest temporary, if no jump leads past it.
    pub(super) fn producer(&self) -> Option<usize> {
        match self.stack.last()?.source {
            Source::Register(Some(pc)) if pc + 1 == self.here() && pc >= self.block_start => {
                Some(pc as usize)
            }
            _ => None,
        }
    }
}
