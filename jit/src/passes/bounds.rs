//! Checks a counted loop's bounds and overflows once, before it (*loop predication*).
//!
//! In `for (i in 2:n) x[i] <- x[i - 1]`, ranges cannot show that `i` is within `x`. But the
//! positions move in a straight line, so if the first and the last are within it, all are.
//!
//! ```text
//!                                     guard (below 0, length)
//! b1(i):                              guard (below n - 2, length)
//!     guard (below i - 2, length)  =>  b1(i):
//! ```
//!
//! That serves any guard that holds on an interval of something linear in the counter. As with
//! hoisting, a loop that would have ended early may fail it for nothing, and then keeps its guard.

use super::hoist::exit_before;
use crate::mir::{Cfg, Counted, Exit, Graph, IntOp, Loop, Loops, Op, Value};
use poliz_ir::Compare;

/// With a counter and factors of this many bits, nothing linear in it can wrap all the way round.
const COUNTER_BITS: u8 = 40;
const FACTOR_BITS: u8 = 16;
/// How deep an expression is examined.
const DEEPEST: u32 = 6;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for the_loop in Loops::of(graph, &cfg) {
        if let Some(counted) = the_loop.counted(graph, &cfg) {
            Predication { graph, the_loop: &the_loop, counted }.run(&cfg);
        }
    }
}

struct Predication<'a> {
    graph: &'a mut Graph,
    the_loop: &'a Loop,
    counted: Counted,
}

impl Predication<'_> {
    fn run(&mut self, cfg: &Cfg) {
        for &block in self.the_loop.blocks.iter().filter(|&&it| self.the_loop.always_runs(cfg, it))
        {
            for inst in self.graph.reopen(block) {
                if let Some(condition) = self.graph.operand_of(Op::Guard, inst)
                    && self.is_convex(condition)
                    && let Some(exit) = exit_before(self.graph, cfg, self.the_loop, inst)
                {
                    self.check_ends(condition, cfg.dominates(self.counted.passed, block), exit);
                } else {
                    self.graph.current = block;
                    self.graph.keep(inst);
                }
            }
        }
    }

    /// Whether a condition holds between any two values of the counter for which it does.
    fn is_convex(&self, condition: Value) -> bool {
        let node = &self.graph[condition];
        let varies =
            node.args.iter().filter(|&&it| !self.the_loop.is_invariant(self.graph, it)).count();
        let is_linear = node.args.iter().all(|&it| self.is_linear(it, DEEPEST, true));
        match node.op {
            Op::Compare(Compare::Ne) => false,
            Op::Below => is_linear && self.the_loop.is_invariant(self.graph, node.args[1]),
            Op::Fits(_) | Op::NoOverflow(IntOp::Add | IntOp::Sub) => is_linear,
            Op::Compare(_) | Op::NoOverflow(_) => is_linear && varies == 1,
            _ => false,
        }
    }

    fn is_linear(&self, value: Value, depth: u32, may_scale: bool) -> bool {
        let (graph, node) = (&*self.graph, &self.graph[value]);
        match node.op {
            _ if value == self.counted.induction.variable
                || self.the_loop.is_invariant(graph, value) =>
            {
                true
            }
            _ if depth == 0 => false,
            Op::Int(IntOp::Add | IntOp::Sub) => {
                node.args.iter().all(|&it| self.is_linear(it, depth - 1, may_scale))
            }
            Op::Int(IntOp::Mul) if may_scale => {
                graph.known(node.args[1]).is_some_and(|it| it.unsigned_abs() >> FACTOR_BITS == 0)
                    && self.is_linear(node.args[0], depth - 1, false)
            }
            _ => false,
        }
    }

    /// `is_tested` says whether a round reaches the guard only after passing the loop's test.
    fn check_ends(&mut self, condition: Value, is_tested: bool, exit: Exit) {
        let (Counted { induction, limit, by, .. }, graph) = (self.counted, &mut *self.graph);
        graph.current = self.the_loop.preheader;
        for end in [induction.first, limit] {
            let is_modest = graph.emit(Op::Fits(COUNTER_BITS), &[end]);
            graph.guard(is_modest, exit);
        }
        let (farther, beyond) =
            if induction.step > 0 { (IntOp::Max, Compare::Gt) } else { (IntOp::Min, Compare::Lt) };
        let mut last =
            graph.with(IntOp::Add, limit, by + if is_tested { 0 } else { induction.step });
        let mut is_skipped = graph.emit(Op::Compare(beyond), &[induction.first, last]);
        if !is_tested {
            (last, is_skipped) = (graph.binary(farther, last, induction.first), graph.truth(false));
        }
        if induction.step.abs() > 1 {
            let span = graph.binary(IntOp::Sub, last, induction.first);
            let excess = graph.with(IntOp::Rem, span, induction.step.abs());
            last = graph.binary(IntOp::Sub, last, excess);
        }
        let (condition, the_loop) = (graph[condition].clone(), self.the_loop);
        for end in [induction.first, last] {
            let (mut operands, mut conditions) = (Vec::new(), Vec::new());
            for &operand in &condition.args {
                let at_end = the_loop.evaluate(graph, operand, induction.variable, end);
                // An order or a sum may seem right again at the far end, once an operand has wrapped.
                if matches!(condition.op, Op::Compare(_) | Op::NoOverflow(_))
                    && !the_loop.is_invariant(graph, operand)
                    && graph.offset_from(operand).0 != induction.variable
                {
                    conditions.push(graph.emit(Op::Fits(63), &[at_end]));
                }
                operands.push(at_end);
            }
            conditions.push(graph.emit(condition.op, &operands));
            for holds in conditions {
                let holds = graph.binary(IntOp::Or, is_skipped, holds);
                graph.guard(holds, exit);
            }
        }
    }
}
