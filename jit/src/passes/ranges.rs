//! Range inference, which removes the checks for overflow and bounds that cannot fail.
//!
//! Each integer gets an interval. A branch or a guard narrows the intervals of what it compares,
//! in all the code that it dominates: after `x[i]` has checked `i`, `i + 1` cannot overflow. The
//! walk is repeated until the parameters of loops settle, with bounds that keep moving taken to
//! the next of a few stops.
//!
//! It drops guards and decides branches, but leaves their conditions as they are: a load that names
//! one must not be hoisted to where the interval does not hold.

use crate::mir::{
    Area, Block, Cfg, Graph, IntOp, Op, Range, Repr, Value, Visit, Width, mirrored, opposite,
};
use cranelift_entity::SecondaryMap;
use poliz_ir::{Arith, Compare};

#[derive(Default)]
struct Ranges {
    /// Of each integer, where the walk is. A parameter that nothing has reached yet has none.
    ranges: SecondaryMap<Value, Option<Range>>,
    params: SecondaryMap<Value, Option<Range>>,
    /// What to restore on leaving a block.
    trail: Vec<(Value, Option<Range>)>,
    /// The operations that the current block has guarded not to overflow.
    checked: Vec<(IntOp, Value, Value)>,
    changed: bool,
}

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let (visits, mut ranges) = (cfg.walk(), Ranges::default());
    for round in 0.. {
        ranges.walk(graph, &cfg, &visits, Some(round));
        if !std::mem::take(&mut ranges.changed) {
            break;
        }
    }
    ranges.walk(graph, &cfg, &visits, None);
}

fn arith(op: IntOp) -> Arith {
    match op {
        IntOp::Add => Arith::Add,
        IntOp::Sub => Arith::Sub,
        _ => Arith::Mul,
    }
}

impl Ranges {
    fn of(&self, graph: &Graph, value: Value) -> Range {
        let value = graph.resolve(value);
        graph.known(value).map(Range::of).or(self.ranges[value]).unwrap_or(Range::WORD)
    }

    /// Infers, or without a round rewrites.
    fn walk(&mut self, graph: &mut Graph, cfg: &Cfg, visits: &[Visit], round: Option<usize>) {
        let mut marks = Vec::new();
        for &visit in visits {
            let Visit::Enter(block) = visit else {
                let undone = self.trail.drain(marks.pop().unwrap_or(0)..).rev();
                undone.for_each(|(value, range)| self.ranges[value] = range);
                continue;
            };
            marks.push(self.trail.len());
            graph.blocks[block].params.iter().for_each(|&it| self.ranges[it] = self.params[it]);
            if let Some((condition, holds)) = cfg.condition(graph, block) {
                self.learn(graph, condition, holds);
            }
            self.checked.clear();
            for inst in graph.reopen(block) {
                if round.is_none() && self.rewrite(graph, inst) {
                    continue;
                }
                match graph[inst].op {
                    Op::Guard => self.learn(graph, graph[inst].args[0], true),
                    _ if graph[inst].repr == Repr::Int => {
                        self.ranges[inst] = Some(self.infer(graph, inst))
                    }
                    _ => {}
                }
                graph.keep(inst);
            }
            let end = graph.end(block);
            match (graph[end].op, round) {
                (Op::Jump(to), Some(round)) => self.pass(
                    graph,
                    end,
                    to,
                    round > 0 && cfg.position(to) <= cfg.position(block) || round > 8,
                ),
                (Op::Branch { .. }, None)
                    if let Some(holds) = self.decide(graph, graph[end].args[0]) =>
                {
                    graph.nodes[end].args[0] = graph.truth(holds);
                }
                _ => {}
            }
        }
    }

    fn pass(&mut self, graph: &Graph, jump: Value, to: Block, widens: bool) {
        for (&param, &passed) in graph.blocks[to].params.iter().zip(&graph[jump].args) {
            let (known, passed) = (self.params[param], self.of(graph, passed));
            if graph[param].repr == Repr::Int && known.is_none_or(|it| !it.covers(passed)) {
                let grown = |it: Range| if widens { it.widened(passed) } else { it.hull(passed) };
                (self.params[param], self.changed) = (Some(known.map_or(passed, grown)), true);
            }
        }
    }

    fn infer(&self, graph: &Graph, inst: Value) -> Range {
        let args = &graph[inst].args;
        let op = match graph[inst].op {
            Op::Int(op) => op,
            Op::Widen => return Range::new(0, 1),
            Op::Select => return self.of(graph, args[1]).hull(self.of(graph, args[2])),
            Op::Load(access) => {
                return match (access.width, access.area) {
                    (Width::Byte, _) => Range::new(0, 255),
                    (Width::Half, _) => Range::of_bits(32),
                    (_, Area::Length | Area::Extent) => Range::LENGTH,
                    _ => Range::WORD,
                };
            }
            _ => return Range::WORD,
        };
        let (left, right) = (self.of(graph, args[0]), self.of(graph, args[1]));
        let size = |it: Range| it.high.max(-it.low);
        let range = match op {
            IntOp::Add | IntOp::Sub | IntOp::Mul => {
                let exact = left.arith(arith(op), right);
                if self.is_checked(op, args[0], args[1]) { exact.meet(Range::WORD) } else { exact }
            }
            IntOp::Min => Range { low: left.low.min(right.low), high: left.high.min(right.high) },
            IntOp::Max => Range { low: left.low.max(right.low), high: left.high.max(right.high) },
            IntOp::And if right.low >= 0 => Range { low: 0, ..right },
            IntOp::And if left.low >= 0 => Range { low: 0, ..left },
            IntOp::And | IntOp::Or | IntOp::Xor => {
                let all = (size(left).max(size(right)) as u128 + 1).next_power_of_two() as i128;
                Range { low: if left.low.min(right.low) >= 0 { 0 } else { -all }, high: all - 1 }
            }
            IntOp::Mod | IntOp::UnsignedRem => Range { low: 0, high: (right.high - 1).max(0) },
            IntOp::Rem => {
                let most = (size(right) - 1).max(0);
                Range { low: left.low.clamp(-most, 0), high: left.high.clamp(0, most) }
            }
            IntOp::Div if right.low <= 0 => Range { low: -size(left), high: size(left) },
            IntOp::Div | IntOp::FloorDiv | IntOp::UnsignedDiv => {
                let least = right.low.max(1);
                Range { low: left.low.min(0).div_euclid(least), high: left.high.max(0) / least }
            }
            IntOp::Sar | IntOp::Shr | IntOp::MulHigh | IntOp::SignedMulHigh => Range::WORD,
        };
        if Range::WORD.covers(range) { range } else { Range::WORD }
    }

    fn is_checked(&self, op: IntOp, left: Value, right: Value) -> bool {
        [(left, right), (right, left)][..1 + usize::from(op.commutes())]
            .iter()
            .any(|&(left, right)| self.checked.contains(&(op, left, right)))
    }

    /// Notes that an integer is within a range, and so is the one that it is a constant away from.
    fn restrict(&mut self, graph: &Graph, value: Value, to: Range) {
        let (value, known) = (graph.resolve(value), self.of(graph, value));
        let range = to.meet(known);
        if range != known {
            self.trail.push((value, self.ranges[value].replace(range)));
        }
        let (base, by) = graph.offset_from(value);
        let before = range.arith(Arith::Sub, Range::of(by));
        if by != 0 && Range::WORD.covers(before) {
            self.restrict(graph, base, before);
        }
    }

    fn learn(&mut self, graph: &Graph, condition: Value, holds: bool) {
        let node = &graph[graph.resolve(condition)];
        match (node.op, &node.args[..]) {
            (Op::Not, &[truth]) => self.learn(graph, truth, !holds),
            (Op::Int(op @ (IntOp::And | IntOp::Or)), parts) if holds == (op == IntOp::And) => {
                parts.iter().for_each(|&part| self.learn(graph, part, holds));
            }
            (Op::Compare(op), &[left, right]) => {
                let op = if holds { op } else { opposite(op) };
                let (a, b) = (self.of(graph, left), self.of(graph, right));
                self.restrict(graph, left, a.given(op, b));
                self.restrict(graph, right, b.given(mirrored(op), a));
            }
            (Op::Below, &[position, length]) if holds && self.of(graph, length).low >= 0 => {
                self.restrict(
                    graph,
                    position,
                    Range { low: 0, high: self.of(graph, length).high - 1 },
                );
            }
            (Op::Fits(bits), &[integer]) if holds => {
                self.restrict(graph, integer, Range::of_bits(bits))
            }
            (Op::NoOverflow(op), &[left, right]) if holds => {
                self.checked.push((op, left, right));
            }
            _ => {}
        }
    }

    fn decide(&self, graph: &Graph, condition: Value) -> Option<bool> {
        let node = &graph[graph.resolve(condition)];
        let range = |at: usize| self.of(graph, node.args[at]);
        match node.op {
            Op::Not => self.decide(graph, node.args[0]).map(|it| !it),
            Op::Int(op @ (IntOp::And | IntOp::Or)) => {
                let (parts, decisive) =
                    ([0, 1].map(|at| self.decide(graph, node.args[at])), op == IntOp::Or);
                if parts.contains(&Some(decisive)) {
                    Some(decisive)
                } else {
                    parts[0].and(parts[1])
                }
            }
            Op::Compare(op) => range(0).decides(op, range(1)),
            Op::Below if range(0).low >= 0 && range(1).low >= 0 => {
                range(0).decides(Compare::Lt, range(1))
            }
            Op::Fits(bits) => Range::of_bits(bits).covers(range(0)).then_some(true),
            Op::NoOverflow(op) => {
                Range::WORD.covers(range(0).arith(arith(op), range(1))).then_some(true)
            }
            _ => None,
        }
    }

    /// A comparison for a check that an integer fits, if it can only pass one of the bounds.
    fn one_sided(&self, graph: &mut Graph, condition: Value) -> Option<Value> {
        let (Op::Fits(bits), &[integer]) = (graph[condition].op, &graph[condition].args[..]) else {
            return None;
        };
        let (range, bounds) = (self.of(graph, integer), Range::of_bits(bits));
        match (range.low >= bounds.low, range.high <= bounds.high) {
            (true, _) => Some(graph.compare(Compare::Le, integer, bounds.high as i64)),
            (_, true) => Some(graph.compare(Compare::Ge, integer, bounds.low as i64)),
            _ => None,
        }
    }

    /// Picks a cheaper form of an instruction, and says whether it can go altogether.
    fn rewrite(&self, graph: &mut Graph, inst: Value) -> bool {
        let args = graph[inst].args.clone();
        let is_natural =
            |graph: &Graph| self.of(graph, args[0]).low >= 0 && self.of(graph, args[1]).low > 0;
        graph.nodes[inst].op = match graph[inst].op {
            Op::Guard if self.decide(graph, args[0]) == Some(true) => return true,
            Op::Guard => {
                graph.nodes[inst].args[0] = self.one_sided(graph, args[0]).unwrap_or(args[0]);
                Op::Guard
            }
            Op::Int(IntOp::Div | IntOp::FloorDiv) if is_natural(graph) => {
                Op::Int(IntOp::UnsignedDiv)
            }
            Op::Int(IntOp::Rem | IntOp::Mod) if is_natural(graph) => Op::Int(IntOp::UnsignedRem),
            op => op,
        };
        false
    }
}
