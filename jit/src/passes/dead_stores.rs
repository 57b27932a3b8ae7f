//! Removes a store that another overwrites before anything can see it.
//!
//! `B(I) = 0 : B(I) = X` needs only its second store. A load that may overlap, a call or a guard
//! between the two would see the first, so each of those keeps it.

use crate::mir::{Cfg, Effects, Graph, Op, Value};

pub fn run(graph: &mut Graph) {
    for block in Cfg::of(graph).order {
        let mut overwriting: Vec<Value> = Vec::new();
        let mut insts = graph.reopen(block);
        insts.reverse();
        insts.retain(|&inst| {
            let place = |it: Value| (graph[it].op, graph[it].args[0]);
            match graph[inst].op {
                Op::Store(_) if overwriting.iter().any(|&it| place(it) == place(inst)) => {
                    return false;
                }
                Op::Store(_) => overwriting.push(inst),
                Op::Load(_) => overwriting.retain(|&store| !graph.clobbers(store, inst)),
                Op::KeepAlive | Op::Forget => {}
                _ if graph.effects(inst).contains(Effects::REQUIRED) => overwriting.clear(),
                _ => {}
            }
            true
        });
        insts.into_iter().rev().for_each(|inst| graph.keep(inst));
    }
}
