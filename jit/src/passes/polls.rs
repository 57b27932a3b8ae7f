//! Takes the look at the alarm out of loops that are sure to end soon.
//!
//! Every loop polls the alarm, so that a time limit and Ctrl+C can stop it. A counted loop with no
//! call and no loop inside it needs no poll if it has few enough rounds, which one guard before it
//! tells. The loop or the call around it still polls. A longer one fails that guard, and is
//! compiled again with its poll.

use crate::mir::{Cfg, Effects, Graph, IntOp, Loops, Op};
use poliz_runtime::code::SlowCase;

/// The most instructions that may run without a poll: a small part of a second.
const LONGEST_STRETCH: i64 = 1 << 28;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for the_loop in Loops::of(graph, &cfg).iter().filter(|it| it.is_innermost) {
        let polls = |graph: &Graph, inst| {
            graph.operand_of(Op::Guard, inst).is_some_and(|it| graph[it].op == Op::Poll)
        };
        if let Some(counted) = the_loop.counted(graph, &cfg)
            && !the_loop.effects(graph).contains(Effects::SLOW)
            && let Some(exit) = graph[graph.end(the_loop.preheader)].exit
            && let Some(exit) = exit.speculating(SlowCase::LENGTHY)
            && graph.blocks[the_loop.header].insts.iter().any(|&inst| polls(graph, inst))
        {
            let most = LONGEST_STRETCH / (the_loop.insts(graph).count() as i64 + 16);
            let (first, limit) = (counted.induction.first, counted.limit);
            let (from, to) =
                if counted.induction.step > 0 { (first, limit) } else { (limit, first) };
            graph.current = the_loop.preheader;
            let to = graph.binary(IntOp::Max, to, from);
            let (span, most) = (graph.binary(IntOp::Sub, to, from), graph.int(most));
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
