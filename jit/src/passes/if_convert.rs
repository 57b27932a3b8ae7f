//! If-conversion: turns a short conditional that goes both ways into a choice between values.
//!
//! `if (a > b) m <- a else m <- b` on data in no order is mispredicted half the time, and each miss
//! costs more than both arms together. Where the arms only compute, both are run, and a `select`
//! picks the result. A guard in an arm then only has to hold if that arm is the one chosen. Arms
//! that store to one place become one store.

use crate::mir::{Block, Cfg, Graph, IntOp, Op, Repr, Value};
use poliz_ir::Arith;

/// The most instructions of the two arms together.
const LONGEST: usize = 10;

pub fn run(graph: &mut Graph) {
    /// A conditional within an arm must be converted first, and then its blocks joined.
    const ROUNDS: usize = 3;
    for _ in 0..ROUNDS {
        let (cfg, mut changed) = (Cfg::of(graph), false);
        cfg.order.iter().for_each(|&block| changed |= convert(graph, block).is_some());
        if !changed {
            return;
        }
        super::fold::run(graph);
        graph.sweep();
    }
}

fn is_cheap(graph: &Graph, inst: Value) -> bool {
    match graph[inst].op {
        Op::Guard | Op::KeepAlive => true,
        Op::Int(op) if op.divides() => graph.known(graph[inst].args[1]).is_some_and(|it| it > 0),
        Op::Float(op) => matches!(op, Arith::Add | Arith::Sub | Arith::Mul),
        Op::Load(_) | Op::Math(_) => false,
        _ => graph.effects(inst).is_empty(),
    }
}

fn convert(graph: &mut Graph, block: Block) -> Option<()> {
    let branch = graph.end(block);
    let Op::Branch { ways, is_erratic: true } = graph[branch].op else { return None };
    let (jumps, condition) = (ways.map(|way| graph.end(way)), graph[branch].args[0]);
    let Op::Jump(join) = graph[jumps[0]].op else { return None };
    let mut arms = ways.map(|way| graph.blocks[way].insts.clone());
    let stores = arms.each_mut().map(|arm| {
        let last = arm.iter().rposition(|&it| graph[it].op != Op::KeepAlive)?;
        matches!(graph[arm[last]].op, Op::Store(_)).then(|| arm.remove(last))
    });
    let place =
        |store: Option<Value>| store.map(|it| (graph[it].op, graph[it].args[0], graph[it].args[1]));
    let passed: Vec<(Value, Value)> =
        graph[jumps[0]].args.iter().copied().zip(graph[jumps[1]].args.clone()).collect();
    let choices = passed.iter().filter(|(yes, no)| yes != no);
    let suits = graph[jumps[1]].op == Op::Jump(join)
        && place(stores[0]) == place(stores[1])
        && arms.iter().flatten().filter(|&&it| graph[it].op != Op::KeepAlive).count()
            + choices.clone().count()
            <= LONGEST
        && arms.iter().flatten().all(|&inst| is_cheap(graph, inst))
        && choices.clone().all(|&(yes, _)| !graph[yes].repr.is_ref());
    suits.then_some(())?;

    // A guard that fails in one arm leaves with its own state, so it is right wherever it is.
    graph.current = block;
    let (mut kept, opposite) = (Vec::new(), graph.not(condition));
    for (arm, is_other) in arms.into_iter().zip([opposite, condition]) {
        for inst in arm {
            match graph[inst].op {
                Op::KeepAlive => kept.push(inst),
                Op::Guard => {
                    graph.nodes[inst].args[0] =
                        graph.binary(IntOp::Or, graph[inst].args[0], is_other);
                    graph.keep(inst);
                }
                _ => {
                    // Its frame state is of its arm, so it can take no guard from here on.
                    graph.nodes[inst].exit = None;
                    graph.keep(inst);
                }
            }
        }
    }
    if let [Some(yes), Some(no)] = stores {
        graph.nodes[yes].args[2] = graph.select(condition, graph[yes].args[2], graph[no].args[2]);
        graph.keep(yes);
    }
    kept.into_iter().for_each(|inst| graph.keep(inst));
    let chosen: Vec<Value> =
        passed.into_iter().map(|(yes, no)| choose(graph, condition, yes, no)).collect();
    let exit = graph[jumps[0]].exit.filter(|_| {
        stores[0].is_none()
            && graph[jumps[1]].exit.map(|it| it.state) == graph[jumps[0]].exit.map(|it| it.state)
    });
    graph.terminate(Op::Jump(join), &chosen, exit);
    Some(())
}

/// `if (c) n <- n + 1` adds a choice, so that the sum does not wait for one.
fn choose(graph: &mut Graph, condition: Value, yes: Value, no: Value) -> Value {
    match graph.offset_from(yes) {
        (base, by @ 1..) if base == no && graph[no].repr == Repr::Int => {
            let (by, zero) = (graph.int(by), graph.int(0));
            let step = graph.select(condition, by, zero);
            graph.binary(IntOp::Add, no, step)
        }
        _ => graph.select(condition, yes, no),
    }
}
