//! What the linker needs to know of a function's blocks before it reaches them.

use poliz_ir::{Block, Function, Terminator};

/// Facts about each block.
pub(super) struct Blocks {
    facts: Vec<Facts>,
    /// The most temporaries that exist at once.
    pub(super) deepest: usize,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Facts {
    /// Its place in the layout.
    pub(super) position: usize,
    /// How many temporaries exist as it starts, without its parameter.
    pub(super) depth: usize,
    /// If a loop starts with it, the position of the last block that goes back to it.
    pub(super) loop_end: Option<usize>,
}

impl Blocks {
    pub(super) fn of(function: &Function) -> Blocks {
        let mut blocks =
            Blocks { facts: vec![Facts::default(); function.blocks.len()], deepest: 0 };
        let mut depth = 0;
        for (position, (block, data)) in function.blocks_in_order().enumerate() {
            blocks.facts[block.as_u32() as usize] = Facts { position, depth, loop_end: None };
            depth += usize::from(data.param.is_some());
            for inst in &data.insts {
                blocks.deepest = blocks.deepest.max(depth);
                depth = depth + usize::from(inst.result.is_some()) - inst.op.arity();
            }
            blocks.deepest = blocks.deepest.max(depth);
            depth -= data.exit.as_ref().map_or(0, |exit| function.args(&exit.args).len());
        }
        blocks.find_loops(function);
        blocks
    }

    fn find_loops(&mut self, function: &Function) {
        let mut open_loops = Vec::new();
        let ends = ends_straight(function);
        for (position, (_, data)) in function.blocks_in_order().enumerate() {
            let Some(exit) = &data.exit else { continue };
            match exit.terminator {
                // Subroutines can take exponential time with no jump backwards.
                Terminator::Gosub(target) => self.loop_at(target, self.get(target).position),
                Terminator::OpenLoop(_) => {
                    open_loops.push(function.layout[position + 1]);
                    self.loop_at(function.layout[position + 1], position + 1);
                }
                Terminator::NextLoop(_) => {
                    open_loops.pop().into_iter().for_each(|body| self.loop_at(body, position));
                }
                terminator => {
                    let back = terminator.target().filter(|&to| self.get(to).position <= position);
                    let back = back.filter(|&to| !ends[self.get(to).position]);
                    back.into_iter().for_each(|target| self.loop_at(target, position));
                }
            }
        }
    }

    fn loop_at(&mut self, start: Block, end: usize) {
        let facts = &mut self.facts[start.as_u32() as usize];
        facts.loop_end = facts.loop_end.max(Some(end));
    }

    pub(super) fn get(&self, block: Block) -> Facts {
        self.facts[block.as_u32() as usize]
    }
}

/// For each position, whether the code runs straight from there to its end: a jump back to such a
/// block is no loop.
fn ends_straight(function: &Function) -> Vec<bool> {
    let mut ends = vec![false; function.layout.len()];
    for (position, &block) in function.layout.iter().enumerate().rev() {
        ends[position] = match function.blocks[block].exit.as_ref().map(|exit| exit.terminator) {
            Some(Terminator::Leave) => true,
            Some(Terminator::Jump(to)) => {
                function.layout.get(position + 1) == Some(&to) && ends[position + 1]
            }
            _ => false,
        };
    }
    ends
}
