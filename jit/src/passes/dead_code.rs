//! Removes the instructions and parameters on which nothing depends.
//!
//! It marks from the instructions that have an effect, so a cycle of parameters that only feed one
//! another goes too. A frame state that a later pass might give a guard keeps its values alive,
//! until [`finish`] says that none will.

use crate::mir::{Cfg, Effects, Graph, Op, State, Value};
use cranelift_entity::EntitySet;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let (mut live, mut states) = (EntitySet::<Value>::new(), EntitySet::<State>::new());
    let all = cfg.order.iter().flat_map(|&block| graph.body(block));
    let mut waiting: Vec<Value> =
        all.filter(|&inst| graph.effects(inst).contains(Effects::REQUIRED)).collect();
    while let Some(value) = waiting.pop() {
        if !live.insert(value) {
            continue;
        }
        match graph[value].op {
            Op::Param => waiting.extend(graph.inputs(&cfg, value).iter().map(|input| input.1)),
            Op::Jump(_) => {}
            _ => waiting.extend(&graph[value].args),
        }
        if let Some(exit) = graph[value].exit.filter(|exit| states.insert(exit.state)) {
            waiting.extend(&graph.states[exit.state].values);
        }
    }
    for &block in &cfg.order {
        graph.blocks[block].insts.retain(|&inst| live.contains(inst));
        if block != Graph::ENTRY {
            graph.retain_params(&cfg, block, |_, param| live.contains(param));
        }
    }
}

/// As [`run`], after dropping what only passes needed: spare exits, and the conditions of loads.
pub fn finish(graph: &mut Graph) {
    for value in graph.nodes.keys() {
        let node = &mut graph.nodes[value];
        node.exit = node.exit.filter(|_| node.op.may_exit());
        match node.op {
            Op::Load(_) => node.args.truncate(2),
            Op::Fractional => node.op = Op::Alias,
            _ => {}
        }
    }
    graph.sweep();
    run(graph);
}
