//! Decides which values are computed where the MIR has them, and which *sink* to their uses.
//!
//! A comparison always sinks, so that its branch can use the flags. So does a cheap value that only
//! exits and cold blocks need: the double of a narrowed counter is in every frame state of its loop,
//! yet is never computed unless a guard fails.

use crate::mir::{Block, Cfg, Effects, Graph, IntOp, Op, Repr, Value};
use cranelift_entity::EntitySet;

/// The values that are computed in place.
pub fn placed(graph: &Graph, cfg: &Cfg) -> EntitySet<Value> {
    let (mut placed, mut waiting) = (EntitySet::new(), Vec::new());
    let all = cfg.order.iter().flat_map(|&block| graph.body(block));
    for inst in all.filter(|&inst| graph.effects(inst).intersects(Effects::FIXED)) {
        placed.insert(inst);
        let is_test = matches!(graph[inst].op, Op::Guard | Op::Branch { is_erratic: false, .. });
        let user = if is_test { Use::Test(graph[inst].block) } else { Use::In(graph[inst].block) };
        waiting.extend(graph[inst].args.iter().map(|&it| (it, user)));
        let in_state = graph.uses(inst).skip(graph[inst].args.len());
        waiting.extend(
            in_state
                .chain(graph.owned.get(&inst).into_iter().flatten().copied())
                .map(|it| (it, Use::Rare)),
        );
    }
    let mut rare = EntitySet::new();
    while let Some((value, user)) = waiting.pop() {
        let node = &graph[value];
        let is_rare = match user {
            Use::Rare => true,
            Use::In(block) | Use::Test(block) => {
                graph.blocks[block].is_cold && !graph.blocks[node.block].is_cold
            }
        };
        let user = match (node.op, user) {
            (Op::Param | Op::Const(_), _) => continue,
            (op, _) if is_rare && is_cheap(op) => {
                if rare.insert(value) {
                    Use::Rare
                } else {
                    continue;
                }
            }
            (Op::Int(IntOp::And | IntOp::Or) | Op::Not, Use::Test(block))
                if node.repr == Repr::Bool && block == node.block =>
            {
                user
            }
            (op, Use::In(block) | Use::Test(block)) if is_free(op) => Use::In(block),
            _ if placed.insert(value) => Use::In(node.block),
            _ => continue,
        };
        waiting.extend(node.args.iter().map(|&it| (it, user)));
    }
    placed
}

#[derive(Clone, Copy)]
enum Use {
    In(Block),
    /// As a condition to branch on, whose parts can be branched on in turn.
    Test(Block),
    Rare,
}

/// Whether it takes no instruction, or none but a part of its user.
fn is_free(op: Op) -> bool {
    matches!(
        op,
        Op::Compare(_)
            | Op::Below
            | Op::FloatCompare(_)
            | Op::Ordered
            | Op::IsFinite
            | Op::Not
            | Op::Pack
            | Op::TagOf
            | Op::PayloadOf
    )
}

fn is_cheap(op: Op) -> bool {
    match op {
        Op::Int(op) => !op.divides(),
        Op::Whole | Op::ToDouble | Op::Widen | Op::Bits | Op::Select | Op::Fits(_) | Op::Copy => {
            true
        }
        op => is_free(op),
    }
}
