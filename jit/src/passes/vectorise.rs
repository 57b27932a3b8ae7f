//! Runs a counted loop over doubles several rounds at a time, in SIMD registers.
//!
//! It takes a loop whose body is one block with no guards left, whose loads and stores move along
//! their vectors a double a round, and whose rounds hand nothing on but the counter. Each lane does
//! just what its round would have, so the bits are the same; a sum is not touched, since its order
//! would change. The wide loop goes in front of the original, which does what is left, and always
//! the last round: its variables then hold what they should.

use crate::mir::{
    Access, Block, Cfg, Counted, Function, Graph, IntOp, Loop, Loops, Op, Repr, Value, Width,
};
use poliz_ir::{Arith, Compare};
use poliz_runtime::Math;
use rustc_hash::FxHashMap;

/// How many pairs a wide round does.
const PAIRS: i64 = 2;
const LONGEST: usize = 80;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for the_loop in Loops::of(graph, &cfg) {
        if let Some(counted) = the_loop.counted(graph, &cfg).filter(|it| it.induction.step == 1)
            && the_loop.blocks.len() == 2
            && let Some(stores) = stores(graph, &the_loop, counted.induction.variable)
        {
            widen(graph, &the_loop, counted, &stores);
        }
    }
}

/// What does not change of an address, if the rest of it is the counter times the size of an element.
fn base(graph: &Graph, the_loop: &Loop, counter: Value, access: Value) -> Option<Value> {
    let address = &graph[graph[access].args[0]];
    let (Op::Int(IntOp::Add), &[base, scaled]) = (address.op, &address.args[..]) else {
        return None;
    };
    let is_scaled = match graph[access].op {
        Op::Store(Access { width: Width::Byte, .. }) => scaled == counter,
        _ => {
            graph.operand_of(Op::Int(IntOp::Mul), scaled)? == counter
                && graph.known(graph[scaled].args[1])? == 8
        }
    };
    (is_scaled && the_loop.is_invariant(graph, base)).then_some(base)
}

/// The loop's stores, if it can be widened.
fn stores(graph: &Graph, the_loop: &Loop, counter: Value) -> Option<Vec<Value>> {
    let insts: Vec<Value> = the_loop.insts(graph).collect();
    let mut wide: Vec<Value> = Vec::new();
    let mut carried = graph.blocks[the_loop.header].params.clone();
    carried.retain(|&it| it != counter);
    let (mut accesses, mut stores) = (Vec::new(), Vec::new());
    for &inst in insts.iter().filter(|_| insts.len() <= LONGEST) {
        let node = &graph[inst];
        let are_wide = |args: &[Value]| {
            args.iter().all(|it| wide.contains(it) || the_loop.is_invariant(graph, *it))
        };
        match node.op {
            Op::Load(access) | Op::Store(access) if access.width == Width::Double => {
                accesses.push((inst, access, base(graph, the_loop, counter, inst)?));
                are_wide(&node.args[2..]).then_some(())?;
                if node.repr == Repr::Nothing { stores.push(inst) } else { wide.push(inst) }
            }
            // The flags of a mixed array, which the loop does not read.
            Op::Store(access @ Access { width: Width::Byte, .. }) => {
                accesses.push((inst, access, base(graph, the_loop, counter, inst)?));
                graph.known(node.args[2]).filter(|&it| it == 0)?;
                stores.push(inst);
            }
            Op::Math(Function(Math::Call(..))) | Op::Load(_) => return None,
            Op::Float(Arith::Add | Arith::Sub | Arith::Mul | Arith::Div)
            | Op::Neg
            | Op::Least
            | Op::Greatest
            | Op::Math(_)
                if are_wide(&node.args) =>
            {
                wide.push(inst)
            }
            Op::KeepAlive => {}
            _ if graph.effects(inst).is_empty() => {}
            _ => return None,
        }
        let is_carried = |it: &Value| carried.contains(it);
        carried.extend(node.args.iter().any(is_carried).then_some(inst));
    }
    // A load may meet a store only in the same round, or before it if the load comes first.
    let meets = |store: &(Value, Access, Value), other: &(Value, Access, Value)| {
        let comes_first =
            insts.iter().position(|&it| it == other.0) < insts.iter().position(|&it| it == store.0);
        let is_ahead = comes_first && !stores.contains(&other.0) && other.1.offset > store.1.offset;
        match store.2 == other.2 {
            true => store.1.offset != other.1.offset && !is_ahead,
            false => graph.clobbers(store.0, other.0),
        }
    };
    let mut written = accesses.iter().filter(|it| stores.contains(&it.0));
    let passes_on =
        graph[graph.end(the_loop.latches[0])].args.iter().any(|it| carried.contains(it));
    (!stores.is_empty()
        && !passes_on
        && !written.any(|store| accesses.iter().any(|other| meets(store, other))))
    .then(|| stores.clone())
}

fn widen(graph: &mut Graph, the_loop: &Loop, counted: Counted, stores: &[Value]) {
    let (entry, variable) = (graph.end(the_loop.preheader), counted.induction.variable);
    let Some(at) = graph.blocks[the_loop.header].params.iter().position(|&it| it == variable)
    else {
        return;
    };
    let mut passed = graph[entry].args.clone();
    graph.current = the_loop.preheader;
    let floor = graph.with(IntOp::Max, counted.limit, i64::MIN / 2);
    let last = graph.with(IntOp::Add, floor, counted.by - 2 * PAIRS - 1);
    let header = graph.sibling();
    graph.terminate(Op::Jump(header), &[passed[at]], None);
    let counter = graph.param(header, Repr::Int);
    graph.current = header;
    let fits = graph.emit(Op::Compare(Compare::Le), &[counter, last]);
    let [body, rest] = graph.branch(fits);

    graph.current = body;
    let mut splats = FxHashMap::default();
    for pair in 0..PAIRS {
        let mut wide = splats.clone();
        for inst in the_loop.insts(graph).collect::<Vec<_>>() {
            let (op, mut args) = (graph[inst].op, graph[inst].args.clone());
            if let Op::Store(access @ Access { width: Width::Byte, .. }) = op {
                // Half a word has a byte for each lane.
                if let Some(base) = base(graph, the_loop, variable, inst).filter(|_| pair == 0) {
                    args[0] = graph.binary(IntOp::Add, base, counter);
                    graph.append(
                        Op::Store(Access { width: Width::Half, ..access }),
                        &args,
                        Repr::Nothing,
                    );
                }
                continue;
            }
            let is_access = matches!(op, Op::Load(_) | Op::Store(_));
            let operands = &mut args[if is_access { 2 } else { 0 }..];
            let has = |it: &Value| wide.contains_key(it) || the_loop.is_invariant(graph, *it);
            let is_lane = matches!(
                op,
                Op::Float(Arith::Add | Arith::Sub | Arith::Mul | Arith::Div)
                    | Op::Neg
                    | Op::Least
                    | Op::Greatest
                    | Op::Math(_)
            );
            if !(is_access || is_lane) || !operands.iter().all(has) {
                continue;
            }
            for operand in operands {
                *operand = *wide.entry(*operand).or_insert_with(|| {
                    *splats.entry(*operand).or_insert(splat(graph, the_loop.preheader, *operand))
                });
            }
            let widened = |access: Access| Access {
                width: Width::Pair,
                offset: access.offset + 16 * pair as i32,
                ..access
            };
            if is_access && let Some(base) = base(graph, the_loop, variable, inst) {
                let bytes = graph.with(IntOp::Mul, counter, 8);
                args[0] = graph.binary(IntOp::Add, base, bytes);
            }
            let op = match op {
                Op::Load(access) => Op::Load(widened(access)),
                Op::Store(access) => Op::Store(widened(access)),
                op => op,
            };
            wide.insert(
                inst,
                graph.append(
                    op,
                    &args,
                    if stores.contains(&inst) { Repr::Nothing } else { Repr::Pair },
                ),
            );
        }
    }
    let next = graph.with(IntOp::Add, counter, 2 * PAIRS);
    graph.terminate(Op::Jump(header), &[next], None);
    (graph.current, passed[at]) = (rest, counter);
    graph.terminate(Op::Jump(the_loop.header), &passed, None);
}

fn splat(graph: &mut Graph, preheader: Block, double: Value) -> Value {
    let block = std::mem::replace(&mut graph.current, preheader);
    let pair = graph.emit(Op::Splat, &[double]);
    graph.current = block;
    pair
}
