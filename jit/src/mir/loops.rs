//! Natural loops, their induction variables, and how far those count.

use super::{Block, Cfg, Graph, IntOp, Op, Value, opposite};
use cranelift_entity::EntitySet;
use poliz_ir::Compare;

/// The blocks that can come back to a header that dominates them.
pub struct Loop {
    pub header: Block,
    /// The one block outside it that jumps to the header.
    pub preheader: Block,
    /// The blocks within it that do.
    pub latches: Vec<Block>,
    /// In reverse postorder.
    pub blocks: Vec<Block>,
    members: EntitySet<Block>,
    /// Whether it has no cycle but its own.
    pub is_innermost: bool,
}

/// A parameter of a loop's header that grows by a constant each round.
#[derive(Clone, Copy)]
pub struct Induction {
    pub variable: Value,
    pub first: Value,
    pub step: i64,
}

/// A loop that ends at the latest when an induction variable passes a limit.
#[derive(Clone, Copy)]
pub struct Counted {
    pub induction: Induction,
    /// The loop goes on only while the variable is at most (counting down: at least) `limit + by`.
    pub limit: Value,
    pub by: i64,
    /// Where it goes on after that test.
    pub passed: Block,
}

pub struct Loops;

impl Loops {
    /// The loops that have a preheader, inner ones first.
    pub fn of(graph: &Graph, cfg: &Cfg) -> Vec<Loop> {
        cfg.order.iter().rev().filter_map(|&header| Loop::at(graph, cfg, header)).collect()
    }
}

impl Loop {
    fn at(graph: &Graph, cfg: &Cfg, header: Block) -> Option<Loop> {
        let goes_back = |from: Block, to: Block| cfg.position(from) >= cfg.position(to);
        let (latches, entries): (Vec<Block>, Vec<Block>) =
            cfg.predecessors[header].iter().partition(|&&from| goes_back(from, header));
        let &[preheader] = &entries[..] else { return None };
        if latches.is_empty() || !latches.iter().all(|&latch| cfg.dominates(header, latch)) {
            return None;
        }
        let (mut members, mut blocks, mut waiting) =
            (EntitySet::new(), vec![header], latches.clone());
        members.insert(header);
        while let Some(block) = waiting.pop() {
            if members.insert(block) {
                blocks.push(block);
                waiting.extend(&cfg.predecessors[block]);
            }
        }
        blocks.sort_unstable_by_key(|&block| cfg.position(block));
        let is_header = |&to: &Block| cfg.predecessors[to].iter().any(|&from| goes_back(from, to));
        let is_innermost = !blocks[1..].iter().any(is_header);
        matches!(graph[graph.end(preheader)].op, Op::Jump(_)).then_some(Loop {
            header,
            preheader,
            latches,
            blocks,
            members,
            is_innermost,
        })
    }

    pub fn contains(&self, block: Block) -> bool {
        self.members.contains(block)
    }

    pub fn is_invariant(&self, graph: &Graph, value: Value) -> bool {
        !self.contains(graph[graph.resolve(value)].block)
    }

    pub fn insts<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = Value> + 'a {
        self.blocks.iter().flat_map(|&block| graph.blocks[block].insts.iter().copied())
    }

    /// Whether every round that goes on to another passes the block.
    pub fn always_runs(&self, cfg: &Cfg, block: Block) -> bool {
        self.latches.iter().all(|&latch| cfg.dominates(block, latch))
    }

    pub fn induction(&self, graph: &Graph, cfg: &Cfg, variable: Value) -> Option<Induction> {
        if graph[variable].op != Op::Param || graph[variable].block != self.header {
            return None;
        }
        let inputs = graph.inputs(cfg, variable);
        let first = inputs.iter().find(|(from, _)| *from == self.preheader)?.1;
        let next = inputs.iter().filter(|(from, _)| *from != self.preheader);
        let mut steps = next.map(|&(_, next)| graph.offset_from(next));
        let (from, step) = steps.next()?;
        (from == variable && step != 0 && steps.all(|it| it == (from, step))).then_some(Induction {
            variable,
            first,
            step,
        })
    }

    /// Emits what an expression of a `counter` and of invariants gives when that `is` some value.
    pub fn evaluate(&self, graph: &mut Graph, value: Value, counter: Value, is: Value) -> Value {
        let value = graph.resolve(value);
        if value == counter {
            return is;
        }
        if self.is_invariant(graph, value) {
            return value;
        }
        let args: Vec<Value> = graph[value]
            .args
            .clone()
            .iter()
            .map(|&it| self.evaluate(graph, it, counter, is))
            .collect();
        graph.emit(graph[value].op, &args)
    }

    pub fn counted(&self, graph: &Graph, cfg: &Cfg) -> Option<Counted> {
        self.blocks.iter().find_map(|&passed| {
            let (condition, holds) =
                cfg.condition(graph, passed).filter(|_| passed != self.header)?;
            let leaves =
                graph.successors(cfg.dominator(passed)).iter().any(|&it| !self.contains(it));
            let Op::Compare(op) = graph[condition].op else { return None };
            let (op, sides) = (if holds { op } else { opposite(op) }, &graph[condition].args);
            let (op, counter, limit) = match self.is_invariant(graph, sides[1]) {
                true => (op, sides[0], sides[1]),
                false => (super::mirrored(op), sides[1], sides[0]),
            };
            let (variable, ahead) = graph.offset_from(counter);
            let induction = self.induction(graph, cfg, variable)?;
            let strictness = match (op, induction.step > 0) {
                (Compare::Lt, true) => -1,
                (Compare::Gt, false) => 1,
                (Compare::Le, true) | (Compare::Ge, false) => 0,
                _ => return None,
            };
            (leaves && self.is_invariant(graph, limit) && self.always_runs(cfg, passed))
                .then_some(Counted { induction, limit, by: strictness - ahead, passed })
        })
    }
}

impl Graph {
    /// An integer as another plus a small constant.
    pub fn offset_from(&self, value: Value) -> (Value, i64) {
        match (self[value].op, &self[value].args[..]) {
            (Op::Int(IntOp::Add), &[base, by])
                if let Some(by) = self.known(by).filter(|it| it.unsigned_abs() < 1 << 24) =>
            {
                (self.resolve(base), by)
            }
            _ => (value, 0),
        }
    }
}
