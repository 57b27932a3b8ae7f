//! Keeps in a register what one round of a loop stores and the next one loads (*predictive
//! commoning*).
//!
//! In `x[i] <- max(x[i - 1], y[i])`, each round would wait for the last one's store to come back
//! from memory. The stored value becomes a parameter of the loop instead, and its first value is
//! loaded before the loop.
//!
//! ```text
//! b1(i):                           b1(i, v1):
//!     v1 = load x + 8 * i - 8  =>      store x + 8 * i, v2
//!     store x + 8 * i, v2              jump b1(i + 1, v2)
//! ```

use crate::mir::{
    Access, Area, Block, Cfg, Effects, Exit, Graph, Induction, IntOp, Loop, Loops, Op, Value, Width,
};
use poliz_runtime::code::SlowCase;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// How deep an address is examined.
const DEEPEST: u32 = 8;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    for the_loop in Loops::of(graph, &cfg).iter().filter(|it| it.is_innermost) {
        let entry = graph[graph.end(the_loop.preheader)].exit;
        if let Some((counted, exit)) = the_loop
            .counted(graph, &cfg)
            .zip(entry.and_then(|it| it.speculating(SlowCase::HOISTED)))
        {
            let mut carrier =
                Carrier { graph, cfg: &cfg, the_loop, counter: counted.induction, exit };
            the_loop
                .insts(carrier.graph)
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|it| _ = carrier.carry(it));
        }
    }
}

/// A sum of products of values, each with its factor.
type Polynomial = BTreeMap<Vec<Value>, i64>;

struct Carrier<'a> {
    graph: &'a mut Graph,
    cfg: &'a Cfg,
    the_loop: &'a Loop,
    counter: Induction,
    exit: Exit,
}

impl Carrier<'_> {
    fn carry(&mut self, load: Value) -> Option<()> {
        let Op::Load(
            access @ Access { area: Area::Elements, width: Width::Double | Width::Half, .. },
        ) = self.graph[load].op
        else {
            return None;
        };
        let (graph, args) = (&*self.graph, self.graph[load].args.clone());
        let clobbers =
            |&it: &Value| graph.effects(it).intersects(Effects::WRITES) && graph.clobbers(it, load);
        let stores: Vec<Value> = self.the_loop.insts(graph).filter(clobbers).collect();
        let next = self.polynomial(args[0], self.counter.step, DEEPEST)?;
        let feeds = |&store: &Value| {
            graph[store].op == Op::Store(access)
                && self.polynomial(graph[store].args[0], 0, DEEPEST).as_ref() == Some(&next)
        };
        let is_known_early = args.iter().all(|&it| self.is_early(it, DEEPEST));
        (is_known_early && stores.iter().all(feeds) && self.stores_last(load, &stores))
            .then_some(())?;

        self.graph.current = self.the_loop.preheader;
        let Induction { variable, first, .. } = self.counter;
        let first: Vec<Value> = args
            .iter()
            .map(|&it| self.the_loop.evaluate(self.graph, it, variable, first))
            .collect();
        first[2..].iter().for_each(|&proof| self.graph.guard(proof, self.exit));
        let first = self.graph.load(access, first[0], first[1], &first[2..]);
        let carried = self.graph.param(self.the_loop.header, access.width.repr());
        self.pass(self.the_loop.preheader, first);
        self.pass_stored(&stores);
        self.graph.replace(load, carried);
        Some(())
    }

    /// An integer as it will be when the counter has grown by so much.
    fn polynomial(&self, value: Value, ahead: i64, depth: u32) -> Option<Polynomial> {
        let value = self.graph.resolve(value);
        let node = &self.graph[value];
        let part = |at: usize| self.polynomial(node.args[at], ahead, depth - 1);
        let terms: Vec<(Vec<Value>, i64)> = match node.op {
            Op::Const(bits) => vec![(vec![], bits as i64)],
            _ if value == self.counter.variable => vec![(vec![value], 1), (vec![], ahead)],
            Op::Int(op @ (IntOp::Add | IntOp::Sub)) if depth > 0 => {
                let sign = if op == IntOp::Add { 1 } else { -1 };
                part(0)?
                    .into_iter()
                    .chain(part(1)?.into_iter().map(|(it, by)| (it, by.wrapping_mul(sign))))
                    .collect()
            }
            Op::Int(IntOp::Mul) if depth > 0 => {
                let (left, right) = (part(0)?, part(1)?);
                (left.len() * right.len() <= 16).then_some(())?;
                let pairs = left.iter().flat_map(|one| right.iter().map(move |other| (one, other)));
                pairs
                    .map(|(one, other)| {
                        ([&one.0[..], other.0].concat(), one.1.wrapping_mul(*other.1))
                    })
                    .collect()
            }
            _ => self.the_loop.is_invariant(self.graph, value).then(|| vec![(vec![value], 1)])?,
        };
        let mut sum = Polynomial::new();
        for (mut values, factor) in terms {
            values.sort_unstable();
            let total = sum.entry(values).or_default();
            *total = total.wrapping_add(factor);
        }
        sum.retain(|_, factor| *factor != 0);
        Some(sum)
    }

    /// Whether its value in the first round can be computed before the loop.
    fn is_early(&self, value: Value, depth: u32) -> bool {
        let value = self.graph.resolve(value);
        let is_plain = matches!(
            self.graph[value].op,
            Op::Below | Op::Compare(_) | Op::Int(IntOp::Add | IntOp::Sub | IntOp::Mul)
        );
        value == self.counter.variable
            || self.the_loop.is_invariant(self.graph, value)
            || (is_plain
                && depth > 0
                && self.graph[value].args.iter().all(|&it| self.is_early(it, depth - 1)))
    }

    /// Whether every round does one of the stores, and none before the load.
    fn stores_last(&self, load: Value, stores: &[Value]) -> bool {
        let mut has_stored = FxHashMap::<Block, bool>::default();
        for &block in &self.the_loop.blocks {
            let from =
                self.cfg.predecessors[block].iter().filter(|_| block != self.the_loop.header);
            let before: Vec<bool> = from.map(|it| has_stored[it]).collect();
            let mut is_done = before.contains(&true);
            if is_done && before.contains(&false) {
                return false;
            }
            for inst in &self.graph.blocks[block].insts {
                if is_done && *inst == load {
                    return false;
                }
                is_done |= stores.contains(inst);
            }
            has_stored.insert(block, is_done);
        }
        self.the_loop.latches.iter().all(|it| has_stored[it])
    }

    /// Takes what has been stored to the latches, and passes it from there.
    fn pass_stored(&mut self, stores: &[Value]) {
        let mut stored = FxHashMap::<Block, Value>::default();
        for &block in &self.the_loop.blocks {
            let from =
                self.cfg.predecessors[block].iter().filter(|_| block != self.the_loop.header);
            let before: Vec<(Block, Value)> =
                from.filter_map(|it| Some((*it, *stored.get(it)?))).collect();
            let own = self.graph.blocks[block].insts.iter().rfind(|it| stores.contains(it));
            let value = match (own, &before[..]) {
                (Some(&store), _) => self.graph[store].args[2],
                (None, []) => continue,
                (None, &[(_, only)]) => only,
                (None, &[(_, any), ..]) => {
                    before.iter().for_each(|&(from, value)| self.pass(from, value));
                    self.graph.param(block, self.graph[any].repr)
                }
            };
            stored.insert(block, value);
        }
        self.the_loop.latches.iter().for_each(|&latch| self.pass(latch, stored[&latch]));
    }

    fn pass(&mut self, from: Block, value: Value) {
        let jump = self.graph.end(from);
        self.graph.nodes[jump].args.push(value);
    }
}
