//! The ways out. Each stores its frame state on the stack, and calls the deoptimiser with its number.
//! Guards that have the same state and own the same references share all but that number.

use super::emit::Word;
use super::lower::Lowering;
use crate::mir::{Exit, Reason, Site, State, Value, Values};
use cranelift::codegen::ir::Block;
use cranelift::prelude::InstBuilder;
use cranelift::prelude::types::{I8, I64};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// Where the deoptimiser finds a word.
#[derive(Clone, Copy)]
pub enum Stored {
    Constant(u64),
    At(u32),
}

/// What the deoptimiser needs to know of an exit.
pub struct ExitData {
    pub layout: u32,
    pub site: Site,
    pub reason: Reason,
    /// The words of the frame state, and then those of the references that native code owns.
    pub words: Arc<[Stored]>,
}

#[derive(Default)]
pub struct Exits {
    /// The block that each guard goes to.
    taken: Vec<(Block, Exit, Values)>,
}

impl Lowering<'_> {
    /// The block that takes an instruction's exit.
    pub fn exit(&mut self, inst: Value) -> Block {
        let (block, mut owned) =
            (self.emit.cold_block(), self.graph.owned.get(&inst).cloned().unwrap_or_default());
        owned.sort_unstable();
        self.exits.taken.push((
            block,
            self.graph[inst].exit.expect("the verifier has seen it"),
            owned,
        ));
        block
    }

    pub fn finish_exits(mut self) -> Vec<ExitData> {
        let mut shared = FxHashMap::<(State, Values), (Block, Arc<[Stored]>)>::default();
        let (mut all, mut leave) = (Vec::new(), None);
        for (block, Exit { state, site, reason, .. }, owned) in
            std::mem::take(&mut self.exits.taken)
        {
            let leave = *leave.get_or_insert_with(|| self.leave());
            let (to, words) = shared
                .entry((state, owned))
                .or_insert_with_key(|(state, owned)| self.store_state(*state, owned, leave));
            self.emit.switch(block);
            let number = self.emit.size(all.len());
            self.emit.jump(*to, &[number]);
            all.push(ExitData {
                layout: self.graph.states[state].layout,
                site,
                reason,
                words: words.clone(),
            });
        }
        all
    }

    fn store_state(
        &mut self,
        state: State,
        owned: &[Value],
        leave: Block,
    ) -> (Block, Arc<[Stored]>) {
        let block = self.emit.cold_block();
        let number = self.emit.param(block, I64);
        self.emit.switch(block);
        self.sunk.clear();
        let (mut positions, mut stored) = (FxHashMap::<Word, u32>::default(), Vec::new());
        for &value in self.graph.states[state].values.iter().chain(owned) {
            for word in self.words(value) {
                let (next, constant) = (positions.len() as u32, self.emit.known_bits(word));
                stored.push(constant.map_or_else(
                    || Stored::At(*positions.entry(word).or_insert(next)),
                    Stored::Constant,
                ));
                if positions.len() as u32 > next {
                    let wide = if self.emit.type_of(word) == I8 {
                        self.emit.ins().uextend(I64, word)
                    } else {
                        word
                    };
                    let row = self.emit.scratch(positions.len() * size_of::<u64>());
                    self.emit.store(wide, row, next as usize * size_of::<u64>());
                }
            }
        }
        self.emit.jump(leave, &[number]);
        (block, stored.into())
    }

    fn leave(&mut self) -> Block {
        let (block, linkage) = (self.emit.cold_block(), self.linkage);
        let number = self.emit.param(block, I64);
        self.emit.switch(block);
        let [leave, vm, version] =
            [linkage.leave, linkage.vm, linkage.version].map(|it| self.emit.size(it));
        let row = self.emit.scratch(0);
        let result =
            self.emit.call_for_pair(leave, &[vm, version, number, row, self.arguments, self.depth]);
        self.return_pair(&result);
        block
    }
}
