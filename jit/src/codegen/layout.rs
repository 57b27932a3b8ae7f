//! Chooses which way of each branch comes next in the code.
//!
//! Cranelift orders blocks depth first, and its register allocator sees them as one line. If the
//! body of a loop lies apart from its header, or an exit lies within it, values are split there and
//! moved about in every round. So cold blocks go last, and what stays in a loop goes before what
//! leaves it.

use crate::mir::{Block, Cfg, Graph, Loop};
use cranelift_entity::EntitySet;

/// The ways that come straight after their branches. `loops` has the inner ones first.
pub fn fallthroughs(graph: &Graph, cfg: &Cfg, loops: &[Loop]) -> EntitySet<Block> {
    let (mut chosen, mut decided) = (EntitySet::new(), EntitySet::new());
    let mut decide = |block: Block, lateness: &dyn Fn(Block) -> u8| {
        if decided.insert(block) {
            let ways = graph.successors(block).iter().copied();
            let first = ways.min_by_key(|&way| (graph.blocks[way].is_cold, lateness(way)));
            chosen.extend(first.filter(|_| graph.successors(block).len() == 2));
        }
    };
    for the_loop in loops {
        let mut may_leave = EntitySet::new();
        for &block in the_loop.blocks.iter().rev() {
            let leaves = |&to: &Block| match the_loop.contains(to) {
                true => may_leave.contains(to),
                false => !graph.blocks[to].is_cold,
            };
            if graph.successors(block).iter().any(leaves) {
                may_leave.insert(block);
            }
        }
        let lateness =
            |way| if the_loop.contains(way) { may_leave.contains(way).into() } else { 2 };
        the_loop.blocks.iter().for_each(|&block| decide(block, &lateness));
    }
    cfg.order.iter().for_each(|&block| decide(block, &|_| 0));
    chosen
}
