//! Folding: simplifies each instruction, and the control flow that constants leave behind.
//!
//! The builder already simplifies what it emits, but other passes uncover more: once narrowing has
//! made `i` an integer, `truncate (whole i)` is `i`. A branch on a constant becomes a jump, a
//! guard that must fail becomes an exit, a parameter that always gets one value becomes that value,
//! and a block that only one jump reaches joins the block before it.

use crate::mir::{Block, Cfg, Effects, Graph, Op, Value};

pub fn run(graph: &mut Graph) {
    /// Each round can uncover more for the next, though seldom after this many.
    const ROUNDS: usize = 4;
    for _ in 0..ROUNDS {
        let mut changed = remove_constant_params(graph);
        for block in Cfg::of(graph).order {
            changed |= simplify(graph, block);
        }
        if !changed {
            break;
        }
    }
    join_blocks(graph);
}

fn remove_constant_params(graph: &mut Graph) -> bool {
    let (cfg, mut changed) = (Cfg::of(graph), true);
    let mut any = false;
    while std::mem::take(&mut changed) {
        for &block in &cfg.order[1..] {
            for (at, param) in graph.blocks[block].params.clone().into_iter().enumerate() {
                let passed = |&from: &Block| graph.resolve(graph[graph.end(from)].args[at]);
                let mut inputs =
                    cfg.predecessors[block].iter().map(passed).filter(|&it| it != param);
                if let Some(only) = inputs.next().filter(|&first| inputs.all(|it| it == first)) {
                    graph.current = cfg.dominator(block);
                    replace_param(graph, param, only);
                    (changed, any) = (true, true);
                }
            }
            graph.retain_params(&cfg, block, |graph, param| graph[param].op != Op::Alias);
        }
    }
    any
}

/// A parameter owns a count, and code may ask for that count, so a constant object must take one.
fn replace_param(graph: &mut Graph, param: Value, passed: Value) {
    let node = graph[graph.resolve(passed)].clone();
    let is_object = node.op == Op::Pack && !graph.is_uncounted(node.args[0]);
    let owner = if is_object {
        graph.append(Op::Retain { stable: true }, &node.args, node.repr)
    } else {
        passed
    };
    graph.replace(param, owner);
}

/// Says whether the block's successors have changed.
fn simplify(graph: &mut Graph, block: Block) -> bool {
    for inst in graph.reopen(block) {
        graph.canonicalise(inst);
        let (op, args) = (graph[inst].op, graph[inst].args.clone());
        let is_idle = match op {
            Op::Alias => true,
            Op::Guard => graph.known(args[0]) == Some(1),
            Op::Decrement => graph.is_uncounted(args[0]),
            Op::KeepAlive | Op::Forget => graph[args[0]].op == Op::Pack,
            _ => false,
        };
        match op {
            _ if is_idle => {}
            Op::Guard if graph.known(args[0]) == Some(0) => {
                graph.terminate(Op::Exit, &[], graph[inst].exit);
                return true;
            }
            Op::Retain { .. } if graph.is_uncounted(args[0]) => {
                let packed = graph.emit(Op::Pack, &args[..2]);
                graph.replace(inst, packed);
            }
            _ if graph.effects(inst) == Effects::empty()
                && let Some(simpler) = graph.simplify(op, &args) =>
            {
                graph.replace(inst, simpler);
            }
            _ => graph.keep(inst),
        }
    }
    let end = graph.end(block);
    graph.canonicalise(end);
    let Op::Branch { ways, is_erratic } = graph[end].op else { return false };
    let condition = graph[end].args[0];
    if let Some(opposite) = graph.operand_of(Op::Not, condition) {
        graph.terminate(Op::Branch { ways: [ways[1], ways[0]], is_erratic }, &[opposite], None);
    }
    let decided = graph.known(condition).map(|holds| ways[usize::from(holds == 0)]);
    decided.inspect(|&way| graph.terminate(Op::Jump(way), &[], None)).is_some()
}

fn join_blocks(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for &block in &cfg.order {
        while let Some(jump) = graph.blocks[block].end
            && let Op::Jump(next) = graph[jump].op
            && cfg.predecessors[next].len() == 1
        {
            let data = std::mem::take(&mut graph.blocks[next]);
            graph.current = block;
            for (&param, passed) in data.params.iter().zip(graph[jump].args.clone()) {
                replace_param(graph, param, passed);
            }
            data.insts.into_iter().for_each(|inst| graph.keep(inst));
            data.end.inspect(|&end| graph.nodes[end].block = block);
            graph.blocks[block].end = data.end;
        }
    }
}
