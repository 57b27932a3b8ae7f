//! Checks the invariants of the MIR. Builds with assertions do so after every pass.
//!
//! - Every definition dominates its uses, those in a frame state too, and none has been replaced.
//! - A jump passes what its target takes. A way of a branch takes nothing, and has no other
//!   predecessor, so no edge is critical.
//! - Guards and exits have a frame state.
//! - Operands are of the machine types that their operations take.

use super::{Cfg, Graph, IntOp, Op, Repr, Value};
use cranelift_entity::SecondaryMap;

pub fn verify(graph: &Graph) -> Result<(), String> {
    let cfg = Cfg::of(graph);
    let mut places = SecondaryMap::<Value, Option<usize>>::new();
    for &block in &cfg.order {
        let values = graph.blocks[block].params.iter().copied().chain(graph.body(block));
        for (at, value) in values.enumerate() {
            if graph[value].block != block || places[value].replace(at).is_some() {
                return Err(format!("{:?} is not where it says", graph[value].op));
            }
        }
    }
    for (block, inst) in cfg.order.iter().flat_map(|&it| graph.body(it).map(move |inst| (it, inst)))
    {
        let node = &graph[inst];
        let is_available = |used: Value| match (graph[used].op, places[used]) {
            (Op::Const(_), _) => true,
            (Op::Alias, _) | (_, None) => false,
            (_, place) if graph[used].block == block => place < places[inst],
            _ => cfg.dominates(graph[used].block, block),
        };
        let problem = match node.op {
            _ if let Some(used) = graph.uses(inst).find(|&it| !is_available(it)) => {
                &format!("uses a {:?} that is not defined there", graph[used].op)
            }
            op if op.may_exit() && node.exit.is_none() => "has no frame state",
            Op::Branch { ways, .. }
                if ways.iter().any(|&it| {
                    cfg.predecessors[it].len() != 1 || !graph.blocks[it].params.is_empty()
                }) =>
            {
                "has a critical edge"
            }
            _ if !is_well_typed(graph, inst) => "has operands of the wrong types",
            _ => continue,
        };
        return Err(format!("{:?} in b{} {problem}", node.op, cfg.position(block)));
    }
    Ok(())
}

fn is_well_typed(graph: &Graph, inst: Value) -> bool {
    use Repr::{Bool, Double, Int, Pair, Ref};
    let node = &graph[inst];
    let reprs: Vec<Repr> = node.args.iter().map(|&it| graph[it].repr).collect();
    match (node.op, &reprs[..]) {
        (Op::Jump(to), _) => {
            let fits = |(&passed, &param): (&Repr, &Value)| {
                passed == graph[param].repr || (passed.is_ref() && graph[param].repr.is_ref())
            };
            let params = &graph.blocks[to].params;
            reprs.len() == params.len() && reprs.iter().zip(params).all(fits)
        }
        (Op::Int(IntOp::And | IntOp::Or | IntOp::Xor), [Bool, Bool]) => node.repr == Bool,
        (Op::Int(_) | Op::NoOverflow(_) | Op::Compare(_) | Op::Below, [Int, Int]) => true,
        (Op::Fits(_) | Op::ToDouble | Op::Whole | Op::Bits | Op::Spill, [Int]) => true,
        (Op::Not | Op::Widen | Op::Guard | Op::Branch { .. }, [Bool]) => true,
        (Op::Select, &[Bool, yes, no]) => yes == no && !yes.is_ref(),
        (Op::Float(_) | Op::Least | Op::Greatest, [Double, Double] | [Pair, Pair]) => true,
        (Op::FloatCompare(_) | Op::Ordered, [Double, Double]) => true,
        (Op::Neg | Op::Math(_), [Double | Pair]) | (Op::Copy, [Int | Double | Pair]) => true,
        (
            Op::Truncate | Op::IsWhole | Op::IsFinite | Op::Fractional | Op::Bits | Op::Splat,
            [Double],
        ) => true,
        (Op::Load(_), [Int, _, conditions @ ..]) => conditions.iter().all(|&it| it == Bool),
        (Op::Store(access), &[Int, _, value]) => value == access.width.repr(),
        (Op::Pack | Op::Increment | Op::Decrement, [Int, Int]) => true,
        (Op::Retain { .. }, [Int, Int, rest @ ..])
        | (Op::Call(_), [Int, Int, Int, Int, rest @ ..]) => rest.iter().all(|it| it.is_ref()),
        (
            Op::TagOf | Op::PayloadOf | Op::KeepAlive | Op::Forget | Op::Give | Op::Return,
            [Ref(_)],
        ) => true,
        (
            Op::Poll | Op::StackCheck | Op::Arguments | Op::Argument(_) | Op::Output(_) | Op::Exit,
            [],
        ) => true,
        (Op::Routine(_), _) => true,
        _ => false,
    }
}
