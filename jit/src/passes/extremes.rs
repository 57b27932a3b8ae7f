//! Shortens the chains of minima and maxima that go round a loop.
//!
//! Our minimum is a NaN if either operand is, and takes minus zero to be less than zero. That is
//! three instructions or more, for which the next round would wait. The processor's own is one, and
//! gives its second operand in just those cases. So it serves, with a guard that is not on the way
//! to the next round.
//!
//! ```text
//!                                guard (ordered v1, v2)
//! v3 = least v1, v2      =>      v3 = select (flt v1, v2), v1, v2
//! ```
//!
//! That is for a `v1` that is never minus zero, such as `d + 1`. Otherwise the guard is that the
//! order of the operands makes no difference.

use crate::mir::{Cfg, Exit, Graph, Loop, Loops, Op, Repr, Value};
use poliz_ir::{Arith, Compare};
use poliz_runtime::code::SlowCase;

/// How deep an operand is examined.
const DEEPEST: u32 = 4;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    Loops::of(graph, &cfg).iter().filter(|it| it.is_innermost).for_each(|it| shorten(graph, it));
}

fn shorten(graph: &mut Graph, the_loop: &Loop) {
    let mut carried = graph.blocks[the_loop.header].params.clone();
    carried.retain(|&it| graph[it].repr == Repr::Double);
    for &block in &the_loop.blocks {
        for inst in graph.reopen(block) {
            graph.canonicalise(inst);
            let is_carried = graph[inst].args.iter().any(|it| carried.contains(it));
            let exit = graph[inst].exit.and_then(|it| it.speculating(SlowCase::NULL));
            let (Op::Least | Op::Greatest, true, Some(exit)) = (graph[inst].op, is_carried, exit)
            else {
                carried.extend(is_carried.then_some(inst));
                graph.keep(inst);
                continue;
            };
            let native = natively(graph, inst, exit);
            graph.replace(inst, native);
            carried.push(native);
        }
    }
}

fn natively(graph: &mut Graph, inst: Value, exit: Exit) -> Value {
    let (is_least, args) = (graph[inst].op == Op::Least, [0, 1].map(|at| graph[inst].args[at]));
    let choose = |graph: &mut Graph, first: usize| {
        let (beats, sides) =
            (if is_least { Compare::Lt } else { Compare::Gt }, [args[first], args[1 - first]]);
        let wins = graph.emit(Op::FloatCompare(beats), &sides);
        graph.select(wins, sides[0], sides[1])
    };
    let (holds, extreme) = match args.iter().position(|&it| is_never_minus_zero(graph, it, DEEPEST))
    {
        // Of two zeros it must lose to a minimum, and win to a maximum.
        Some(at) => {
            (graph.emit(Op::Ordered, &args), choose(graph, if is_least { at } else { 1 - at }))
        }
        None => {
            let both = [0, 1].map(|first| choose(graph, first));
            let bits = both.map(|it| graph.emit(Op::Bits, &[it]));
            (graph.emit(Op::Compare(Compare::Eq), &bits), both[0])
        }
    };
    graph.guard(holds, exit);
    extreme
}

fn is_never_minus_zero(graph: &Graph, value: Value, depth: u32) -> bool {
    let node = &graph[graph.resolve(value)];
    let holds = |&it: &Value| depth > 0 && is_never_minus_zero(graph, it, depth - 1);
    match node.op {
        Op::Const(bits) => bits != (-0.0_f64).to_bits(),
        Op::Whole | Op::ToDouble => true,
        Op::Math(function) => function.0 == poliz_runtime::Math::Abs,
        Op::Float(Arith::Add) => node.args.iter().any(holds),
        Op::Float(Arith::Sub) => holds(&node.args[0]),
        Op::Select => node.args[1..].iter().all(holds),
        _ => false,
    }
}
