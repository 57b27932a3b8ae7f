//! Passes over Cranelift IR that do what its own optimiser does not, above all remove checks.

mod constants;
mod decided;
mod invariant;
mod parameters;
mod polls;

pub use constants::{add_constants, hoist_doubles};
pub use decided::remove_decided;
pub use invariant::{Preheader, hoist};
pub use polls::load_alarm;

use crate::emit::Word;
use cranelift::codegen::ir::InstructionData::{Brif, Jump};
use cranelift::codegen::ir::{Block, Function, Inst, Opcode};

/// How many operations deep a condition is examined.
const DEEPEST: u32 = 6;

/// The two-way branch that ends a block, its condition, and where it goes if that holds and if not.
fn conditional(function: &Function, block: Block) -> Option<(Inst, Word, [Block; 2])> {
    let branch = function.layout.last_inst(block)?;
    let Brif { arg, blocks, .. } = function.dfg.insts[branch] else {
        return None;
    };
    Some((branch, arg, blocks.map(|it| it.block(&function.dfg.value_lists))))
}

/// Makes a two-way branch a jump.
fn decide(function: &mut Function, branch: Inst, holds: bool) {
    if let Brif { blocks, .. } = function.dfg.insts[branch] {
        let destination = blocks[usize::from(!holds)];
        function.dfg.insts[branch] = Jump { opcode: Opcode::Jump, destination };
    }
}

fn is_pure(opcode: Opcode) -> bool {
    !(opcode.can_load()
        || opcode.can_store()
        || opcode.can_trap()
        || opcode.is_call()
        || opcode.is_branch()
        || opcode.other_side_effects())
}
