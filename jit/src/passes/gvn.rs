//! Global value numbering, with load forwarding.
//!
//! Code that is built an instruction at a time repeats itself: `x[i] * x[i]` checks the tag of `x`
//! twice, and loads its length and its element twice. This pass walks down the dominator tree and
//! remembers what has been computed, which conditions have held, and what memory holds.
//!
//! ```text
//! v1 = load a; guard v1        v1 = load a; guard v1
//! store b, v2            =>    store b, v2
//! v3 = load a; guard v3        v5 = add v1, v2
//! v4 = load b; v5 = add v3, v4
//! ```
//!
//! What is known of memory passes into a block unless something on a way there may overwrite it.

use crate::mir::{Block, Cfg, Effects, Graph, IntOp, Op, Value, Values, Visit, Width};
use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;

/// How many loads and stores are remembered at once, which keeps the pass linear.
const MOST_REMEMBERED: usize = 96;

/// What holds in a block, and so in all that it dominates.
#[derive(Default)]
struct Scope {
    /// The loads and stores whose values memory still has.
    memory: Vec<Value>,
    /// What it has added to the tables.
    expressions: Vec<(Op, Values)>,
    conditions: Vec<Value>,
}

#[derive(Default)]
struct Numbering {
    expressions: FxHashMap<(Op, Values), Value>,
    conditions: FxHashMap<Value, bool>,
    scope: Scope,
}

pub fn run(graph: &mut Graph) {
    let (cfg, mut numbering, mut outer) =
        (Cfg::of(graph), Numbering::default(), Vec::<Scope>::new());
    for visit in cfg.walk() {
        match visit {
            Visit::Enter(block) => {
                let inherited = outer.last().map(|it| it.memory.clone()).unwrap_or_default();
                numbering.scope.memory = surviving(graph, &cfg, block, inherited);
                if let Some((condition, holds)) = cfg.condition(graph, block) {
                    numbering.learn(graph, condition, holds);
                }
                numbering.number(graph, block);
                outer.push(std::mem::take(&mut numbering.scope));
            }
            Visit::Leave => {
                let scope = outer.pop().unwrap_or_default();
                scope.expressions.iter().for_each(|it| _ = numbering.expressions.remove(it));
                scope.conditions.iter().for_each(|it| _ = numbering.conditions.remove(it));
            }
        }
    }
}

/// What is left of `memory` on every way from a block's dominator to the block.
fn surviving(graph: &Graph, cfg: &Cfg, block: Block, mut memory: Vec<Value>) -> Vec<Value> {
    let (mut visited, mut waiting) = (EntitySet::new(), cfg.predecessors[block].to_vec());
    visited.insert(cfg.dominator(block));
    while let Some(between) = waiting.pop().filter(|_| !memory.is_empty()) {
        if visited.insert(between) {
            graph.blocks[between].insts.iter().for_each(|&inst| forget(graph, &mut memory, inst));
            waiting.extend(&cfg.predecessors[between]);
        }
    }
    memory
}

fn forget(graph: &Graph, memory: &mut Vec<Value>, writer: Value) {
    if graph.effects(writer).intersects(Effects::WRITES) {
        memory.retain(|&known| !graph.clobbers(writer, known));
    }
}

impl Numbering {
    fn learn(&mut self, graph: &Graph, condition: Value, holds: bool) {
        if self.conditions.contains_key(&condition) {
            return;
        }
        self.conditions.insert(condition, holds);
        self.scope.conditions.push(condition);
        let parts = match graph[condition].op {
            Op::Not => !holds,
            Op::Int(IntOp::And) if holds => true,
            Op::Int(IntOp::Or) if !holds => false,
            _ => return,
        };
        graph[condition]
            .args
            .iter()
            .for_each(|&part| self.learn(graph, graph.resolve(part), parts));
    }

    fn number(&mut self, graph: &mut Graph, block: Block) {
        for inst in graph.reopen(block) {
            graph.canonicalise(inst);
            match self.equivalent(graph, inst) {
                Some(known) => graph.replace(inst, known),
                None => graph.keep(inst),
            }
        }
        let end = graph.end(block);
        if let Op::Branch { .. } = graph[end].op
            && let Some(&holds) = self.conditions.get(&graph.resolve(graph[end].args[0]))
        {
            graph.nodes[end].args[0] = graph.truth(holds);
        }
    }

    /// What can stand for an instruction. If nothing can, remembers it.
    fn equivalent(&mut self, graph: &mut Graph, inst: Value) -> Option<Value> {
        let (op, mut args) = (graph[inst].op, graph[inst].args.clone());
        match op {
            Op::Guard if graph.known(args[0]) == Some(1) => return Some(args[0]),
            Op::Guard if self.conditions.get(&args[0]) == Some(&true) => return Some(args[0]),
            Op::Guard => self.learn(graph, args[0], true),
            Op::Load(_) | Op::Store(_) => return self.access(graph, inst),
            _ if graph.effects(inst).is_empty() => {
                if let Some(simpler) = graph.simplify(op, &args) {
                    return Some(simpler);
                }
                if matches!(op, Op::Int(op) if op.commutes()) || op == Op::Ordered {
                    args.sort_unstable();
                }
                let known = *self.expressions.entry((op, args.clone())).or_insert(inst);
                if known != inst {
                    return Some(known);
                }
                self.scope.expressions.push((op, args));
            }
            _ => forget(graph, &mut self.scope.memory, inst),
        }
        None
    }

    fn access(&mut self, graph: &mut Graph, inst: Value) -> Option<Value> {
        let place = |it: Value| {
            let (Op::Load(access) | Op::Store(access)) = graph[it].op else { return None };
            let width = if access.width == Width::Double { Width::Word } else { access.width };
            Some((access.area, width, access.offset, graph[it].args[0], graph[it].args[1]))
        };
        let content =
            |it: Value| if let Op::Store(_) = graph[it].op { graph[it].args[2] } else { it };
        let memory = &mut self.scope.memory;
        let held = memory.iter().rfind(|&&it| place(it) == place(inst)).map(|&it| content(it));
        match (graph[inst].op, held) {
            (Op::Store(_), Some(held)) if held == content(inst) => return Some(held),
            (Op::Store(_), _) => forget(graph, memory, inst),
            (_, Some(held)) if graph[held].repr == graph[inst].repr => return Some(held),
            // A second load is quicker than a move between the two kinds of register.
            (_, Some(held)) if !matches!(graph[held].op, Op::Load(_)) => {
                return Some(graph.emit(Op::Bits, &[held]));
            }
            _ => {}
        }
        if memory.len() == MOST_REMEMBERED {
            memory.remove(0);
        }
        memory.push(inst);
        None
    }
}
