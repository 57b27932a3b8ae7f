//! Inserts reference counting, last of all, from the liveness of references.
//!
//! A reference owns one count. It gives that up where an instruction consumes it, or else where it
//! dies; if it is consumed and still needed, it takes another first. A guard lists the references
//! that are owned there, for the deoptimiser to release.
//!
//! Most references are brief: an inlined function reads a vector that its caller holds anyway. If
//! nothing in the life of a `retain` could free the object or ask for its count, it *borrows*: it
//! counts nothing, and keeps its lender alive instead. Switching this pass off only stops that.

use crate::mir::{Area, Block, Cfg, Effects, Graph, Op, Repr, Value, Values};
use cranelift_entity::{EntitySet, SecondaryMap};
use fixedbitset::FixedBitSet;

pub const NAME: &str = "refcount";

struct Counting<'g> {
    graph: &'g mut Graph,
    cfg: Cfg,
    /// The references that may own a count, and where each comes among them.
    references: Vec<Value>,
    index: SecondaryMap<Value, Option<usize>>,
    borrowed: EntitySet<Value>,
    live_in: SecondaryMap<Block, FixedBitSet>,
}

pub fn run(graph: &mut Graph, borrows: bool) {
    let (cfg, mut index) = (Cfg::of(graph), SecondaryMap::new());
    let data = cfg.order.iter().map(|&block| &graph.blocks[block]);
    let all = data.flat_map(|it| it.params.iter().chain(&it.insts)).copied();
    let references: Vec<Value> =
        all.filter(|&it| graph[it].repr.is_ref() && graph[it].op != Op::Pack).collect();
    references.iter().enumerate().for_each(|(at, &it)| index[it] = Some(at));
    let (borrowed, live_in) = Default::default();
    let mut counting = Counting { graph, cfg, references, index, borrowed, live_in };
    counting.find_live();
    if borrows {
        counting.find_borrowed();
        counting.find_live();
    }
    counting.cfg.order.clone().into_iter().for_each(|block| counting.insert(block));
}

impl Counting<'_> {
    /// The references that an instruction needs, with the lenders of those that borrow.
    fn needed(&self, inst: Value) -> Values {
        // Reading its words needs no object.
        if matches!(self.graph[inst].op, Op::TagOf | Op::PayloadOf) {
            return Values::new();
        }
        let (mut needed, mut at) =
            (self.graph.uses(inst).filter(|&it| self.index[it].is_some()).collect::<Values>(), 0);
        while let Some(&reference) = needed.get(at) {
            if self.borrowed.contains(reference) {
                needed.extend(
                    self.graph[reference]
                        .args
                        .iter()
                        .copied()
                        .filter(|&it| self.index[it].is_some()),
                );
            }
            at += 1;
        }
        needed
    }

    fn live_out(&self, block: Block) -> FixedBitSet {
        let mut live = FixedBitSet::with_capacity(self.references.len());
        self.graph.successors(block).iter().for_each(|&to| live.union_with(&self.live_in[to]));
        live
    }

    /// Takes what is live from after an instruction to before it.
    fn step_back(&self, live: &mut FixedBitSet, inst: Value) {
        self.index[inst].inspect(|&at| live.remove(at));
        live.extend(self.needed(inst).iter().filter_map(|&it| self.index[it]));
    }

    fn find_live(&mut self) {
        let mut changed = !self.references.is_empty();
        while std::mem::take(&mut changed) {
            for &block in self.cfg.order.iter().rev() {
                let mut live = self.live_out(block);
                self.graph.body(block).rev().for_each(|inst| self.step_back(&mut live, inst));
                self.graph.blocks[block]
                    .params
                    .iter()
                    .filter_map(|&it| self.index[it])
                    .for_each(|at| live.remove(at));
                changed |= live != self.live_in[block];
                self.live_in[block] = live;
            }
        }
    }

    fn find_borrowed(&mut self) {
        let (graph, count) = (&*self.graph, self.references.len());
        let [mut counted, mut freeable] = [(); 2].map(|()| FixedBitSet::with_capacity(count));
        for &block in &self.cfg.order {
            let mut live = self.live_out(block);
            for inst in graph.body(block).rev() {
                let (node, effects) = (&graph[inst], graph.effects(inst));
                let asks = match node.op {
                    Op::Load(access) => access.area == Area::Count,
                    Op::Store(access) => access.area == Area::Elements,
                    Op::Routine(_) => effects.writes(Area::Length),
                    _ => false,
                };
                self.step_back(&mut live, inst);
                if asks {
                    counted.union_with(&live);
                }
                if effects.contains(Effects::FREES) {
                    freeable.union_with(&live);
                }
                if node.op.consumes() {
                    counted.extend(node.args.iter().filter_map(|&it| self.index[it]));
                }
            }
        }
        for (at, &reference) in self.references.iter().enumerate().rev() {
            if let Op::Retain { stable } = graph[reference].op
                && !counted[at]
                && (stable || !freeable[at])
            {
                self.borrowed.insert(reference);
                // Its lenders, which come before it, now live as long as it does.
                if freeable[at] {
                    freeable.extend(graph[reference].args.iter().filter_map(|&it| self.index[it]));
                }
            }
        }
    }

    fn owns(&self, reference: Value) -> bool {
        self.index[reference].is_some() && !self.borrowed.contains(reference)
    }

    fn is_in(&self, live: &FixedBitSet, reference: Value) -> bool {
        self.index[reference].is_some_and(|at| live.contains(at))
    }

    fn count(&mut self, op: Op, reference: Value) {
        let words = [Op::TagOf, Op::PayloadOf].map(|op| self.graph.emit(op, &[reference]));
        if !self.graph.is_uncounted(words[0]) {
            self.graph.append(op, &words, Repr::Nothing);
        }
    }

    fn insert(&mut self, block: Block) {
        let mut live = self.live_out(block);
        let mut steps: Vec<(Value, FixedBitSet)> = Vec::new();
        for inst in self.graph.body(block).rev() {
            steps.push((inst, live.clone()));
            self.step_back(&mut live, inst);
        }
        self.graph.reopen(block);
        let mut arriving = self.graph.blocks[block].params.clone();
        if let Some(&from) = self.cfg.predecessors[block]
            .first()
            .filter(|_| self.cfg.condition(self.graph, block).is_some())
        {
            arriving.extend(self.live_out(from).ones().map(|at| self.references[at]));
        }
        arriving.retain(|&it| self.owns(it) && !self.is_in(&live, it));
        arriving.into_iter().for_each(|dead| self.count(Op::Decrement, dead));
        steps.into_iter().rev().for_each(|(inst, after)| self.around(inst, &after));
    }

    fn around(&mut self, inst: Value, after: &FixedBitSet) {
        let (op, args) = (self.graph[inst].op, self.graph[inst].args.clone());
        let mut dying = self.needed(inst);
        dying.sort_unstable();
        dying.dedup();
        dying.retain(|it| self.owns(*it) && !self.is_in(after, *it));
        if op.may_exit() {
            let live = after.ones().map(|at| self.references[at]).filter(|&it| self.owns(it));
            self.graph.owned.insert(inst, live.chain(dying.iter().copied()).collect());
        }
        let lent = if let Op::Call(crate::mir::Callee::StackClosure { captures }) = op {
            captures.into()
        } else {
            0
        };
        for &reference in args[..args.len() - lent].iter().filter(|_| op.consumes()) {
            match dying
                .iter()
                .position(|&it| it == reference)
                .filter(|_| !args[args.len() - lent..].contains(&reference))
            {
                Some(at) => _ = dying.remove(at),
                None if self.graph[reference].repr.is_ref() => self.count(Op::Increment, reference),
                None => {}
            }
        }
        match op {
            Op::Exit | Op::Jump(_) | Op::Branch { .. } | Op::Return => return,
            Op::Forget => dying.retain(|it| *it != args[0]),
            Op::KeepAlive | Op::Give => {}
            Op::Retain { .. } => {
                self.graph.keep(inst);
                if self.owns(inst) {
                    self.count(Op::Increment, inst);
                }
            }
            _ => self.graph.keep(inst),
        }
        dying.extend(Some(inst).filter(|&it| self.owns(it) && !self.is_in(after, it)));
        dying.into_iter().for_each(|dead| self.count(Op::Decrement, dead));
    }
}
