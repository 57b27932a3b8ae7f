//! Loop-invariant code motion, guards included.
//!
//! In `for (i in 1:n) s <- s + x[i]`, the tag of `x`, its length and the address of its elements
//! are the same in every round, but each depends on a guard, and the usual hoisting stops at the
//! first. Peeling a round would get past that at twice the code. Here a guard simply moves: it
//! leaves with the frame state from before the loop, and the interpreter then runs the loop.
//!
//! A guard that the loop would not have reached may fail there for nothing. That is recorded, and
//! the next compilation leaves it where it is. What is loaded through a value must then stay behind
//! any test of that value's tag, even if the load has reached the value by a way that names no proof.

use crate::mir::{Access, Area, Cfg, Effects, Exit, Graph, IntOp, Loop, Loops, Op, Reason, Value};
use poliz_ir::Compare;
use poliz_runtime::code::SlowCase;
use rustc_hash::FxHashSet;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    Loops::of(graph, &cfg).iter().for_each(|it| hoist(graph, &cfg, it));
}

/// The exit of a guard that is moved to before a loop, if it may be.
///
/// One that every round passes would have failed in the loop too, unless that has no rounds. Any
/// other is blamed on the loop, which then keeps all such guards where they are.
pub(super) fn exit_before(graph: &Graph, cfg: &Cfg, the_loop: &Loop, guard: Value) -> Option<Exit> {
    let (entry, own) = (graph[graph.end(the_loop.preheader)].exit?, graph[guard].exit?);
    let Reason::Failed(case) = own.reason else { return None };
    if !the_loop.always_runs(cfg, graph[guard].block) {
        return entry.speculating(SlowCase::HOISTED);
    }
    let reason = Reason::Failed(SlowCase::HOISTED | (case - SlowCase::FAILED));
    own.speculating(SlowCase::HOISTED).map(|exit| Exit { state: entry.state, reason, ..exit })
}

fn hoist(graph: &mut Graph, cfg: &Cfg, the_loop: &Loop) {
    let writes = |&inst: &Value| graph.effects(inst).intersects(Effects::WRITES);
    let writers: Vec<Value> = the_loop.insts(graph).filter(writes).collect();
    let (mut proven, mut doubted) = (proven_before(graph, cfg, the_loop), Doubts::default());
    for &block in &the_loop.blocks {
        let is_rare = graph.blocks[block].is_cold && !graph.blocks[the_loop.header].is_cold;
        for inst in graph.reopen(block) {
            let node = &graph[inst];
            let is_invariant = node.args.iter().all(|&it| the_loop.is_invariant(graph, it));
            let moves = match node.op {
                _ if is_rare || !is_invariant => false,
                Op::Guard if graph.known(node.args[0]).is_some() => false,
                Op::Guard => exit_before(graph, cfg, the_loop, inst).is_some_and(|exit| {
                    proven.insert(graph[inst].args[0]);
                    graph.nodes[inst].exit = Some(exit);
                    true
                }),
                Op::Load(_) => {
                    node.args[2..]
                        .iter()
                        .all(|&it| proven.contains(&it) || graph.known(it) == Some(1))
                        && !doubted.concern(graph, node.args[0])
                        && !writers.iter().any(|&writer| graph.clobbers(writer, inst))
                }
                Op::Int(op) if op.divides() => graph.known(node.args[1]).is_some_and(|it| it > 0),
                _ => graph.effects(inst).is_empty(),
            };
            graph.current = if moves { the_loop.preheader } else { block };
            if moves && !graph[inst].op.may_exit() && graph[inst].exit.is_some() {
                let state = graph[graph.end(the_loop.preheader)].exit.map(|it| it.state);
                graph.nodes[inst].exit =
                    graph[inst].exit.zip(state).map(|(it, state)| Exit { state, ..it });
            }
            graph.keep(inst);
            if !moves && graph[inst].op == Op::Guard {
                doubted.note(graph, graph[inst].args[0]);
            }
        }
        if let Op::Branch { .. } = graph[graph.end(block)].op {
            doubted.note(graph, graph[graph.end(block)].args[0]);
        }
    }
}

/// Where a tag or a payload comes from: a reference or a word, or an offset from an address.
type Origin = (Value, Option<i32>);

/// What the tests that stay in a loop leave open before it.
#[derive(Default)]
struct Doubts {
    /// The values whose tags they test, and the words that they test for zero.
    tested: FxHashSet<Origin>,
    /// Whether one is a constant. What follows it may never run, and so load from anything.
    is_decided: bool,
}

impl Doubts {
    fn note(&mut self, graph: &Graph, condition: Value) {
        let node = &graph[graph.resolve(condition)];
        match node.op {
            Op::Const(_) => self.is_decided = true,
            Op::Not | Op::Int(IntOp::And | IntOp::Or) => {
                node.args.iter().for_each(|&it| self.note(graph, it))
            }
            Op::Compare(Compare::Eq | Compare::Ne) if graph.known(node.args[1]).is_some() => {
                let word = graph.resolve(node.args[0]);
                self.tested.insert((word, None));
                self.tested.extend(origin(graph, word, Op::TagOf, 0));
                // What never changes in an object, such as its prototype, says what else it has.
                if let Op::Load(Access { area: Area::Fixed, .. }) = graph[word].op {
                    self.tested.insert((graph.resolve(graph[word].args[0]), None));
                }
            }
            _ => {}
        }
    }

    /// Whether an address may be none until those tests have passed.
    fn concern(&self, graph: &Graph, address: Value) -> bool {
        let address = graph.resolve(address);
        let value = origin(graph, address, Op::PayloadOf, poliz_runtime::Value::PAYLOAD as i32);
        self.is_decided
            || value.into_iter().chain([(address, None)]).any(|it| self.tested.contains(&it))
    }
}

/// The value of the program of which a word is a `part`, that lies at an `offset` within it.
fn origin(graph: &Graph, word: Value, part: Op, offset: i32) -> Option<Origin> {
    match graph[word].op {
        Op::Load(access) if access.area != Area::Count => {
            Some((graph.resolve(graph[word].args[0]), Some(access.offset - offset)))
        }
        _ => graph.operand_of(part, word).map(|reference| (reference, None)),
    }
}

/// The conditions that have been guarded on every way into a loop.
fn proven_before(graph: &Graph, cfg: &Cfg, the_loop: &Loop) -> FxHashSet<Value> {
    let above = |&block: &_| Some(cfg.dominator(block)).filter(|&it| it != block);
    let blocks = std::iter::successors(Some(the_loop.preheader), above);
    let insts = blocks.flat_map(|block| &graph.blocks[block].insts);
    insts.filter_map(|&inst| graph.operand_of(Op::Guard, inst)).collect()
}
