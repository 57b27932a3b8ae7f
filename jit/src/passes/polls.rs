//! Takes the look at the alarm out of loops that are sure to end soon.
//!
//! Every loop polls the alarm, so that a time limit and Ctrl+C can stop it. A counted loop with no
//! call and no loop inside it needs no poll if it has few enough rounds, which one guard before it
//! tells. The loop or the call around it still polls. A longer one fails that guard, and is
//! compiled again with its poll. A loop that walks along a vector, and checks its subscript in each
//! round, has no more rounds than that has elements.

use crate::mir::{Cfg, Exit, Graph, IntOp, Loop, Loops, Op, Value};
use poliz_ir::Compare;
use poliz_runtime::code::SlowCase;

/// The most instructions that may run without a poll: a small part of a second.
const LONGEST_STRETCH: i64 = 1 << 28;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for the_loop in Loops::of(graph, &cfg).iter().filter(|it| it.is_innermost) {
        let polls = |graph: &Graph, inst| {
            graph.operand_of(Op::Guard, inst).is_some_and(|it| graph[it].op == Op::Poll)
        };
        if !the_loop.insts(graph).any(|it| graph[it].op.is_call())
            && let Some(exit) = graph[graph.end(the_loop.preheader)].exit
            && let Some(exit) = exit.speculating(SlowCase::LENGTHY)
            && graph.blocks[the_loop.header].insts.iter().any(|&inst| polls(graph, inst))
            && let Some(span) =
                span(graph, &cfg, the_loop).or_else(|| extent(graph, &cfg, the_loop, exit))
        {
            let most = graph.int(LONGEST_STRETCH / (the_loop.insts(graph).count() as i64 + 16));
            let is_brief = graph.emit(Op::Below, &[span, most]);
            graph.guard(is_brief, exit);
            for inst in graph.reopen(the_loop.header) {
                if !polls(graph, inst) {
                    graph.keep(inst);
                }
            }
        }
    }
}

/// How far a counted loop goes, computed before it.
fn span(graph: &mut Graph, cfg: &Cfg, the_loop: &Loop) -> Option<Value> {
    let counted = the_loop.counted(graph, cfg)?;
    let (first, limit) = (counted.induction.first, counted.limit);
    let (from, to) = if counted.induction.step > 0 { (first, limit) } else { (limit, first) };
    graph.current = the_loop.preheader;
    let to = graph.binary(IntOp::Max, to, from);
    Some(graph.binary(IntOp::Sub, to, from))
}

/// The length of what a loop walks along, with a guard that it does move.
fn extent(graph: &mut Graph, cfg: &Cfg, the_loop: &Loop, exit: Exit) -> Option<Value> {
    let always = the_loop.insts(graph).filter(|&it| the_loop.always_runs(cfg, graph[it].block));
    let (length, step) =
        always.filter_map(|it| graph.operand_of(Op::Guard, it)).find_map(|check| {
            let (Op::Below, &[position, length]) = (graph[check].op, &graph[check].args[..]) else {
                return None;
            };
            let step = step(graph, cfg, the_loop, graph.offset_from(position).0)?;
            the_loop.is_invariant(graph, length).then_some((length, step))
        })?;
    graph.current = the_loop.preheader;
    let moves = graph.compare(Compare::Ne, step, 0);
    graph.guard(moves, exit);
    Some(length)
}

/// What every round adds to a parameter of the loop, or takes from it, if that does not change.
fn step(graph: &Graph, cfg: &Cfg, the_loop: &Loop, variable: Value) -> Option<Value> {
    (graph[variable].op == Op::Param && graph[variable].block == the_loop.header).then_some(())?;
    let mut next = graph
        .inputs(cfg, variable)
        .into_iter()
        .filter(|it| it.0 != the_loop.preheader)
        .map(|it| it.1);
    let only = next.next().filter(|&first| next.all(|it| it == first))?;
    match (graph[only].op, &graph[only].args[..]) {
        (Op::Int(IntOp::Add | IntOp::Sub), &[from, step]) if from == variable => {
            Some(step).filter(|&it| the_loop.is_invariant(graph, it))
        }
        _ => None,
    }
}
