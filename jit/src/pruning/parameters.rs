//! Removes the block parameters that only ever get one word.
//!
//! A loop's header has a parameter for every word, changed or not. Cranelift's own pass keeps those
//! that come from an outer loop's parameters, and then nothing in an inner loop looks invariant.

use crate::emit::Word;
use cranelift::codegen::Context;
use cranelift::codegen::ir::{Block, BlockArg, Inst};

pub fn remove_needless(context: &mut Context) {
    let blocks: Vec<Block> = context.domtree.cfg_postorder().to_vec();
    // Inner loops come first, so a further round seldom finds more.
    while blocks.iter().fold(false, |found, &block| remove_from(context, block) | found) {}
}

fn remove_from(context: &mut Context, block: Block) -> bool {
    let count = context.func.dfg.num_block_params(block);
    if count == 0 {
        return false;
    }
    let branches: Vec<Inst> = context.cfg.pred_iter(block).map(|from| from.inst).collect();
    for at in (0..count).rev() {
        let parameter = context.func.dfg.block_params(block)[at];
        let Some(only) = only_argument(context, &branches, (block, at), parameter) else {
            continue;
        };
        let dfg = &mut context.func.dfg;
        for &branch in &branches {
            let calls = dfg.insts[branch]
                .branch_destination_mut(&mut dfg.jump_tables, &mut dfg.exception_tables);
            for call in calls {
                if call.block(&dfg.value_lists) == block {
                    call.remove(at, &mut dfg.value_lists);
                }
            }
        }
        dfg.remove_block_param(parameter);
        dfg.change_to_alias(parameter, only);
    }
    context.func.dfg.num_block_params(block) != count
}

/// The one word other than itself that a parameter gets, if there is just one.
fn only_argument(
    context: &Context,
    branches: &[Inst],
    (block, at): (Block, usize),
    parameter: Word,
) -> Option<Word> {
    let dfg = &context.func.dfg;
    let mut others = branches
        .iter()
        .flat_map(|&it| dfg.insts[it].branch_destination(&dfg.jump_tables, &dfg.exception_tables))
        .filter(|call| call.block(&dfg.value_lists) == block)
        .filter_map(|call| {
            call.args(&dfg.value_lists).nth(at).as_ref().and_then(BlockArg::as_value)
        })
        .map(|word| dfg.resolve_aliases(word))
        .filter(|&word| word != parameter);
    let first = others.next()?;
    others.all(|word| word == first).then_some(first)
}
