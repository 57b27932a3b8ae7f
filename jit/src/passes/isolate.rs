//! Splits live ranges at the edges of inner loops.
//!
//! A value that a loop reads often also lives across a call outside it. Cranelift's register
//! allocator then gives up on it altogether, and loads and stores it at each use. So an inner loop
//! that makes no calls gets copies of its own, which can stay in registers while the originals wait
//! on the stack.
//!
//! ```text
//!                              v2 = copy v1
//! b1(i):                 =>  b1(i):
//!     v3 = fmul v1, ...          v3 = fmul v2, ...
//! ```

use crate::mir::{Block, Cfg, Exit, Graph, Loop, Loops, Op, Repr, Value};
use rustc_hash::FxHashMap;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let mut loops = Loops::of(graph, &cfg);
    let is_alone = loops.len() == 1
        && !cfg.order.iter().flat_map(|&it| graph.body(it)).any(|it| calls(graph, it));
    loops.retain(|it| it.is_innermost && !it.insts(graph).any(|inst| calls(graph, inst)));
    if is_alone {
        return;
    }
    for the_loop in &loops {
        copy_outputs(graph, &cfg, the_loop);
        copy_inputs(graph, the_loop);
    }
}

fn calls(graph: &Graph, inst: Value) -> bool {
    !graph.blocks[graph[inst].block].is_cold && graph[inst].op.is_call()
}

fn takes_register(graph: &Graph, value: Value) -> bool {
    matches!(graph[value].repr, Repr::Int | Repr::Double | Repr::Pair)
        && graph.known(value).is_none()
}

fn copy_inputs(graph: &mut Graph, the_loop: &Loop) {
    let mut copies = FxHashMap::default();
    let insts: Vec<Value> =
        the_loop.insts(graph).filter(|&it| !graph.blocks[graph[it].block].is_cold).collect();
    graph.current = the_loop.preheader;
    let entry = graph.end(the_loop.preheader);
    for at in 0..graph[entry].args.len() {
        if takes_register(graph, graph[entry].args[at]) {
            graph.nodes[entry].args[at] = graph.emit(Op::Copy, &[graph[entry].args[at]]);
        }
    }
    for inst in insts {
        // The holder of an access is only a name, and a reference may be for an exit.
        let operands: &[usize] = match graph[inst].op {
            Op::Load(_) => &[0],
            Op::Store(_) => &[0, 2],
            _ if graph[inst].repr.is_ref() => &[],
            _ => &[0, 1, 2][..graph[inst].args.len().min(3)],
        };
        for &at in operands {
            let operand = graph[inst].args[at];
            // Other instructions can read a constant from memory.
            let is_compared = matches!(graph[inst].op, Op::FloatCompare(_));
            if (is_compared || takes_register(graph, operand))
                && the_loop.is_invariant(graph, operand)
            {
                let copy = *copies
                    .entry(operand)
                    .or_insert_with(|| graph.append(Op::Copy, &[operand], graph[operand].repr));
                graph.nodes[inst].args[at] = copy;
            }
        }
    }
}

/// Has what follows each way out of a loop use copies of the loop's values.
fn copy_outputs(graph: &mut Graph, cfg: &Cfg, the_loop: &Loop) {
    let mut ways: Vec<Block> =
        the_loop.blocks.iter().flat_map(|&it| graph.successors(it)).copied().collect();
    ways.retain(|&it| !the_loop.contains(it) && graph[graph.end(it)].op != Op::Exit);
    for way in ways {
        let after = cfg.order[cfg.position(way)..].iter().filter(|&&it| cfg.dominates(way, it));
        let users: Vec<Value> = after.flat_map(|&it| graph.body(it)).collect();
        let (rest, mut copies, mut states) =
            (graph.reopen(way), FxHashMap::default(), FxHashMap::default());
        let mut copy = |graph: &mut Graph, value: Value| {
            let is_output = !the_loop.is_invariant(graph, value)
                && takes_register(graph, value)
                && graph[value].op == Op::Param;
            if is_output {
                *copies.entry(value).or_insert_with(|| graph.emit(Op::Copy, &[value]))
            } else {
                value
            }
        };
        for user in users {
            for at in 0..graph[user].args.len() {
                graph.nodes[user].args[at] = copy(graph, graph[user].args[at]);
            }
            if let Some(exit) = graph[user].exit {
                let state = *states.entry(exit.state).or_insert_with(|| {
                    let mut state = graph.states[exit.state].clone();
                    state.values.iter_mut().for_each(|it| *it = copy(graph, *it));
                    graph.states.push(state)
                });
                graph.nodes[user].exit = Some(Exit { state, ..exit });
            }
        }
        rest.into_iter().for_each(|inst| graph.keep(inst));
    }
}
