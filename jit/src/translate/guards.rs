//! Checks of what the code assumes, and the exits that they leave by.
//!
//! Guards share an exit for as long as running again from there would make no difference.

use super::state::{Edge, Val};
use super::{Caution, Outcome, Stop, Subject, Translator};
use crate::emit::Word;
use crate::exit::{Exit, Exits, Progress, Site, stored_words};
use crate::range::Range;
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_runtime::code::{Action, SlowCase};
use std::cell::Cell;

/// An exit whose block is still empty. The block's parameter is the site.
pub struct Checkpoint {
    block: Block,
    exit: Exit,
    registers: Vec<Val>,
}

impl Translator<'_> {
    /// Notes that something has been done that must not be done twice.
    pub(super) fn effect(&mut self) {
        self.state.checkpoint = None;
    }

    /// The site that casts a doubt on the current instruction.
    pub(super) fn doubt(&self, doubt: SlowCase) -> Site {
        Site::Doubt(self.prototype(), self.pc(), doubt)
    }

    /// Goes on only if `holds`.
    pub(super) fn guard(&mut self, holds: Word, site: Site) {
        if self.emit.known_int(holds).is_none_or(|known| known == 0) {
            let block = self.way_out(site);
            self.emit.unless(holds, block, &[]);
        }
    }

    /// Goes on only if `holds`, and otherwise doubts the current instruction.
    pub(super) fn assume(&mut self, holds: Word, doubt: SlowCase) {
        self.guard(holds, self.doubt(doubt));
    }

    /// Goes on only unless `holds`, and otherwise doubts the current instruction.
    pub(super) fn refuse(&mut self, holds: Word, doubt: SlowCase) {
        let (block, on) = (self.way_out(self.doubt(doubt)), self.emit.block());
        self.emit.branch(holds, block, on);
        self.emit.switch(on);
    }

    /// Goes on only if an integer that is in `known` is in `needed` too, and gives its range then.
    pub(super) fn guard_range(
        &mut self,
        word: Word,
        known: Range,
        needed: Range,
        site: Site,
    ) -> Range {
        let (low, high) = (needed.low as i64, needed.high as i64);
        let holds = match (known.low < needed.low, known.high > needed.high) {
            (false, false) => return known,
            (true, false) => self.emit.test(IntCC::SignedGreaterThanOrEqual, word, low),
            (false, true) => self.emit.test(IntCC::SignedLessThanOrEqual, word, high),
            (true, true) => {
                let above = self.emit.offset(word, low.wrapping_neg());
                self.emit.test(IntCC::UnsignedLessThanOrEqual, above, high.wrapping_sub(low))
            }
        };
        self.guard(holds, site);
        known.meet(needed)
    }

    /// Fails as a guard would.
    pub(super) fn give_up(&mut self, site: Site) -> Stop {
        let block = self.way_out(site);
        self.emit.jump(block, &[]);
        Stop::Gone
    }

    /// Leaves an instruction that has never run to the interpreter, unless all must be compiled.
    pub(super) fn skip_unseen(&mut self, site: Site) -> Outcome {
        if self.request.caution == Caution::None { Err(self.give_up(site)) } else { Ok(()) }
    }

    /// Leaves for the current instruction, which is outside the region.
    pub(super) fn depart(&mut self) {
        let (block, site) = (self.new_checkpoint(self.pc()), self.site(Site::Planned));
        self.emit.jump(block, &[site]);
    }

    /// Where a guard goes when it fails. The block is its own, so that the code around the guard
    /// need not hold the number of the site.
    pub(super) fn way_out(&mut self, site: Site) -> Block {
        let (here, block) = (self.emit.current(), self.emit.cold_block());
        if let (Some(diverted), Site::Doubt(_, _, SlowCase::GENERAL)) = (&mut self.diverted, &site)
        {
            diverted.push(Edge { block, state: self.state.clone() });
            return block;
        }
        let exit = self.state.checkpoint.unwrap_or_else(|| {
            // At a loop's own instruction, the interpreter would come straight back.
            let at = &self.call().at;
            let starts_loop = matches!(at.prototype.code[at.pc as usize].action, Action::Loop(_));
            self.new_checkpoint(at.pc + u32::from(starts_loop))
        });
        self.state.checkpoint = Some(exit);
        let site = self.site(site);
        self.emit.switch(block);
        self.emit.jump(exit, &[site]);
        self.emit.switch(here);
        block
    }

    fn site(&mut self, site: Site) -> Word {
        self.sites.push(site);
        self.emit.size(self.sites.len() - 1)
    }

    fn new_checkpoint(&mut self, pc: u32) -> Block {
        let mut calls: Vec<_> =
            self.calls.iter().filter(|it| !it.is_replaced).map(|it| it.at.clone()).collect();
        if let Some(innermost) = calls.last_mut().filter(|_| self.progress == Progress::Start) {
            innermost.pc = pc;
        }
        let registers = self.state.registers.clone();
        let exit = Exit {
            calls,
            registers: registers.iter().map(|it| it.ty.clone()).collect(),
            progress: self.progress,
        };
        let block = self.emit.cold_block();
        self.checkpoints.push(Checkpoint { block, exit, registers });
        block
    }

    /// Fills the blocks of all exits.
    pub(super) fn write_exits(&mut self) -> Exits {
        let checkpoints = std::mem::take(&mut self.checkpoints);
        let stored = |checkpoint: &Checkpoint| {
            let mut words = Vec::new();
            checkpoint
                .registers
                .iter()
                .for_each(|val| stored_words(&val.ty, 0, &mut |at| words.push(val.words[at])));
            words
        };
        let stored: Vec<Vec<Word>> = checkpoints.iter().map(stored).collect();
        let buffer: Box<[Cell<u64>]> =
            vec![Cell::new(0); stored.iter().map(Vec::len).max().unwrap_or(0)].into();
        let common = self.emit.cold_block();
        for (number, (checkpoint, words)) in checkpoints.iter().zip(stored).enumerate() {
            self.emit.switch(checkpoint.block);
            let (site, start) = (
                self.emit.param(checkpoint.block, I64),
                self.emit.absolute(buffer.as_ptr() as usize),
            );
            words
                .into_iter()
                .enumerate()
                .for_each(|(at, word)| self.emit.store(word, start.plus(at * 8)));
            let number = self.emit.size(number);
            self.emit.jump(common, &[number, site]);
        }

        self.emit.switch(common);
        let mut results = [(); 2].map(|()| self.emit.param(common, I64));
        if let Subject::Function(_) = self.request.subject {
            let (vm, version) = (self.vm(), self.emit.size(self.request.version));
            let arguments =
                if self.request.prototype.exports { self.arguments } else { self.emit.int(0) };
            let words = [vm, version, results[0], results[1], arguments, self.depth];
            results = self.emit.call(crate::tier::leave as _, &words, [I64; 2]);
        }
        self.emit.ins().return_(&results);
        let exits = checkpoints.into_iter().map(|checkpoint| checkpoint.exit).collect();
        Exits { exits, sites: std::mem::take(&mut self.sites), buffer }
    }
}
