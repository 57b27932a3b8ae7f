//! Finds which code assigns each global.

use super::blocks::Blocks;
use crate::Writers;
use poliz_ir::{Access, Function, Module, Op, Terminator, Var};

/// The [`Writers`] of each of the module's globals.
pub(super) fn of(module: &Module) -> Vec<Writers> {
    let mut writers = vec![Writers::Statements; module.globals.len()];
    let main = &module.functions[Module::MAIN];
    let blocks = Blocks::of(main);
    for (id, function) in &module.functions {
        let mut loops_end = is_unstructured(function).then_some(usize::MAX);
        for (position, (block, data)) in function.blocks_in_order().enumerate() {
            let here = if id == Module::MAIN {
                loops_end = loops_end.max(blocks.get(block).loop_end);
                if loops_end >= Some(position) { Writers::Loops } else { Writers::Statements }
            } else {
                Writers::Functions
            };
            for inst in &data.insts {
                if let Some(Var::Global(global)) = assigned(function, &inst.op) {
                    let writers = &mut writers[global.as_u32() as usize];
                    *writers = here.max(*writers);
                }
            }
        }
    }
    writers
}

/// The variable that `op` prepares to assign, or of a chain the last.
fn assigned(function: &Function, op: &Op) -> Option<Var> {
    match *op {
        Op::Address(_, Access::In) => None,
        Op::Address(var, Access::Nearest) => {
            std::iter::successors(Some(var), |&var| function.fallback(var)).last()
        }
        Op::Address(var, _) => Some(var),
        _ => None,
    }
}

/// Whether any of its code may be in a loop, whatever the layout suggests.
fn is_unstructured(function: &Function) -> bool {
    use Terminator::{Gosub, OpenLoop, Switch};
    let mut exits = function.blocks.values().filter_map(|block| block.exit.as_ref());
    exits.any(|exit| matches!(exit.terminator, Switch { .. } | Gosub(_) | OpenLoop(_)))
}
