//! Narrowing: computes in integers the doubles that are whole and are needed as integers.
//!
//! RBasic and classic BASIC have only doubles, so `x[i]; i <- i + 1` would convert `i` for every
//! subscript, and no range could be inferred for it. Making every whole double an integer would be
//! wrong too: each sum then needs a check for overflow, and each use as a double a conversion. So
//! this pass works back from the places that want an integer, as far as arithmetic and loops lead.
//!
//! ```text
//! b1(i: double):                    b1(i: int):
//!     v1 = truncate i         =>        v2 = add i, 1
//!     v2 = fadd i, 1.0                  guard (fits.54 v2)
//!     jump b1(v2)                       jump b1(v2)
//! ```
//!
//! The doubles at which it stops, the *leaves*, are guarded to be whole. Guards also keep results
//! exact and never minus zero. One that fails marks its instruction as inexact, and then neither
//! that nor anything computed from it is narrowed again.

use crate::mir::{Block, Cfg, EXACT_BITS, Exit, Function, Graph, IntOp, Loops, Op, Repr, Value};
use cranelift_entity::{EntitySet, SecondaryMap};
use poliz_ir::{Arith, Compare};
use poliz_runtime::Math;
use poliz_runtime::code::SlowCase;
use rustc_hash::FxHashMap;

struct Narrowing<'g> {
    graph: &'g mut Graph,
    cfg: Cfg,
    /// Every parameter and instruction, definitions first.
    values: Vec<Value>,
    /// The doubles that are not expected to be whole.
    inexact: EntitySet<Value>,
    /// Those that come from an integer or go round a loop. Narrowing any other would only trade one
    /// conversion for several.
    rooted: EntitySet<Value>,
    narrowed: EntitySet<Value>,
    /// The header of the innermost loop of each block.
    loops: SecondaryMap<Block, Option<Block>>,
}

pub fn run(graph: &mut Graph) {
    let (cfg, mut loops) = (Cfg::of(graph), SecondaryMap::new());
    for it in Loops::of(graph, &cfg).iter().rev() {
        it.blocks.iter().for_each(|&block| loops[block] = Some(it.header));
    }
    let data = cfg.order.iter().map(|&block| &graph.blocks[block]);
    let values = data.flat_map(|it| it.params.iter().chain(&it.insts)).copied().collect();
    let (inexact, rooted, narrowed) = Default::default();
    let mut pass = Narrowing { graph, cfg, values, inexact, rooted, narrowed, loops };
    pass.classify();
    pass.demand();
    pass.rewrite();
}

fn inexact_exit(graph: &Graph, inst: Value) -> Option<Exit> {
    graph[inst].exit?.speculating(SlowCase::INEXACT)
}

impl Narrowing<'_> {
    /// The doubles that a double is computed from, if that can be done in integers.
    fn sources(&self, value: Value) -> Option<Vec<Value>> {
        let (graph, node) = (&*self.graph, &self.graph[value]);
        match node.op {
            _ if node.repr != Repr::Double => None,
            Op::Param => Some(graph.inputs(&self.cfg, value).iter().map(|it| it.1).collect()),
            Op::Float(Arith::Add | Arith::Sub | Arith::Mul | Arith::Div) => {
                Some(node.args.to_vec())
            }
            Op::Neg | Op::Least | Op::Greatest | Op::Math(Function(Math::Abs)) => {
                Some(node.args.to_vec())
            }
            Op::Math(Function(Math::Floor)) => {
                self.floor_quotient(value).map(|(dividend, _)| vec![dividend])
            }
            _ => None,
        }
    }

    /// The dividend and the constant divisor of `floor(a / b)`, if the dividend may be whole.
    fn floor_quotient(&self, floor: Value) -> Option<(Value, i64)> {
        let (graph, quotient) = (&*self.graph, self.graph[floor].args[0]);
        let dividend = graph.operand_of(Op::Float(Arith::Div), quotient)?;
        let divisor = poliz_runtime::scalar::whole(graph.known_double(graph[quotient].args[1])?)?;
        (divisor > 0 && !self.inexact.contains(dividend)).then_some((dividend, divisor))
    }

    fn is_whole(&self, value: Value) -> bool {
        let is_exact = |it: f64| (it as i64 as f64).to_bits() == it.to_bits() && it.abs() < 9e15;
        self.graph[value].op == Op::Whole || self.graph.known_double(value).is_some_and(is_exact)
    }

    fn is_inexact(&self, value: Value) -> bool {
        self.inexact.contains(value) || (self.graph.known(value).is_some() && !self.is_whole(value))
    }

    fn classify(&mut self) {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for at in 0..self.values.len() {
                let value = self.values[at];
                let (graph, sources) = (&*self.graph, self.sources(value));
                let is_inexact = match (graph[value].op, &sources) {
                    (Op::Fractional | Op::Math(Function(Math::Sqrt | Math::Call(..))), _) => true,
                    (_, None) => false,
                    (Op::Math(Function(Math::Floor)), _) => false,
                    (_, Some(sources)) if sources.iter().any(|&it| self.is_inexact(it)) => true,
                    (Op::Param, _) => {
                        graph.inputs(&self.cfg, value).iter().any(|&(from, input)| {
                            !self.is_whole(input) && inexact_exit(graph, graph.end(from)).is_none()
                        })
                    }
                    _ => inexact_exit(graph, value).is_none(),
                };
                let is_rooted = match (graph[value].op, &sources) {
                    (Op::Whole, _) | (Op::Param, Some(_)) => true,
                    (Op::Math(_), Some(_)) if inexact_exit(graph, value).is_none() => false,
                    (_, sources) => sources.iter().flatten().any(|&it| self.rooted.contains(it)),
                };
                changed |= is_inexact && self.inexact.insert(value);
                changed |= is_rooted && self.rooted.insert(value);
            }
        }
    }

    fn is_integer(&self, value: Value) -> bool {
        self.graph[value].op == Op::Whole || self.narrowed.contains(value)
    }

    fn demand(&mut self) {
        loop {
            let mut waiting = Vec::new();
            for &value in &self.values {
                let node = &self.graph[value];
                match node.op {
                    Op::Truncate => waiting.push(node.args[0]),
                    Op::FloatCompare(_) if node.args.iter().any(|&it| self.is_integer(it)) => {
                        waiting.extend(&node.args);
                    }
                    Op::Param
                        if self.sources(value).iter().flatten().any(|&it| self.is_integer(it)) =>
                    {
                        waiting.push(value);
                    }
                    _ => {}
                }
            }
            let mut changed = false;
            while let Some(value) = waiting.pop() {
                if let Some(sources) = self.sources(value)
                    && self.rooted.contains(value)
                    && !self.inexact.contains(value)
                    && self.narrowed.insert(value)
                {
                    changed = true;
                    waiting.extend(sources);
                }
            }
            if !changed {
                return;
            }
        }
    }

    fn rewrite(&mut self) {
        let is_floor = |it: &&Value| self.graph[**it].op == Op::Math(Function(Math::Floor));
        // A quotient may itself be replaced before its floor is reached.
        let quotients: FxHashMap<Value, _> = self
            .values
            .iter()
            .filter(is_floor)
            .filter_map(|&it| Some((it, self.floor_quotient(it)?)))
            .collect();
        let mut params = Vec::new();
        for block in self.cfg.order.clone() {
            let insts = self.graph.reopen(block);
            for at in 0..self.graph.blocks[block].params.len() {
                let old = self.graph.blocks[block].params[at];
                if self.narrowed.contains(old) {
                    let new = self.graph.param(block, Repr::Int);
                    self.graph.blocks[block].params.swap_remove(at);
                    self.stand_for(old, new);
                    params.push((block, at));
                }
            }
            for inst in insts {
                self.graph.canonicalise(inst);
                match (self.graph[inst].op, inexact_exit(self.graph, inst)) {
                    (_, Some(exit)) if self.narrowed.contains(inst) => {
                        let integer = self.in_integers(inst, quotients.get(&inst).copied(), exit);
                        self.stand_for(inst, integer);
                    }
                    (Op::FloatCompare(op), _)
                        if let Some(new) = self.compare_with_invariant(inst, op) =>
                    {
                        self.graph.replace(inst, new);
                    }
                    _ => self.graph.keep(inst),
                }
            }
        }
        for (block, at) in params {
            for from in self.cfg.predecessors[block].clone() {
                let jump = self.graph.end(from);
                self.graph.current = from;
                let integer =
                    self.integer(self.graph[jump].args[at], inexact_exit(self.graph, jump));
                // Ranges cannot know that a whole double is exact, and this costs a loop nothing.
                if let Some(exit) = inexact_exit(self.graph, jump).filter(|_| {
                    self.loops[block] == Some(block) && !self.cfg.dominates(block, from)
                }) {
                    let fits = self.graph.emit(Op::Fits(EXACT_BITS), &[integer]);
                    self.graph.guard(fits, exit);
                }
                self.graph.nodes[jump].args[at] = integer;
            }
        }
    }

    fn stand_for(&mut self, double: Value, integer: Value) {
        let whole = self.graph.emit(Op::Whole, &[integer]);
        self.graph.replace(double, whole);
    }

    /// A double as an integer, guarded if it is a leaf.
    fn integer(&mut self, double: Value, exit: Option<Exit>) -> Value {
        let (double, graph) = (self.graph.resolve(double), &mut *self.graph);
        let integer = graph.emit(Op::Truncate, &[double]);
        if graph.as_whole(double).is_none() {
            let exit = exit.expect("what has a leaf and no exit is inexact");
            for (op, operand) in [(Op::IsWhole, double), (Op::Fits(EXACT_BITS), integer)] {
                let holds = graph.emit(op, &[operand]);
                graph.guard(holds, exit);
            }
        }
        integer
    }

    fn in_integers(&mut self, inst: Value, quotient: Option<(Value, i64)>, exit: Exit) -> Value {
        let (op, args) = (self.graph[inst].op, self.graph[inst].args.clone());
        if let Some((dividend, divisor)) = quotient {
            let dividend = self.integer(dividend, Some(exit));
            return self.graph.with(IntOp::FloorDiv, dividend, divisor);
        }
        let left = self.integer(args[0], Some(exit));
        let right = args.get(1).map_or(left, |&it| self.integer(it, Some(exit)));
        let (zero, graph) = (self.graph.int(0), &mut *self.graph);
        let require = |graph: &mut Graph, op: Op, operands: &[Value]| {
            let holds = graph.emit(op, operands);
            graph.guard(holds, exit);
        };
        let result = match op {
            Op::Float(Arith::Add) => graph.binary(IntOp::Add, left, right),
            Op::Float(Arith::Sub) => graph.binary(IntOp::Sub, left, right),
            Op::Float(Arith::Mul) => {
                let slim = exit.speculating(SlowCase::WIDE);
                for holds in graph.overflow_checks(IntOp::Mul, [left, right], slim.is_some()) {
                    graph.guard(
                        holds,
                        slim.filter(|_| graph[holds].op == Op::Fits(32)).unwrap_or(exit),
                    );
                }
                let product = graph.binary(IntOp::Mul, left, right);
                // Zero times a negative number is minus zero.
                if left != right
                    && [left, right].iter().all(|&it| graph.known(it).is_none_or(|it| it <= 0))
                {
                    let signs = graph.binary(IntOp::Or, left, right);
                    let either = [
                        graph.compare(Compare::Ge, signs, 0),
                        graph.compare(Compare::Ne, product, 0),
                    ];
                    require(graph, Op::Int(IntOp::Or), &either);
                }
                product
            }
            Op::Float(Arith::Div) => {
                require(graph, Op::Compare(Compare::Gt), &[right, zero]);
                let remainder = graph.binary(IntOp::Mod, left, right);
                require(graph, Op::Compare(Compare::Eq), &[remainder, zero]);
                return graph.binary(IntOp::FloorDiv, left, right);
            }
            Op::Least => return graph.binary(IntOp::Min, left, right),
            Op::Greatest => return graph.binary(IntOp::Max, left, right),
            Op::Neg => {
                require(graph, Op::Compare(Compare::Ne), &[left, zero]);
                return graph.binary(IntOp::Sub, zero, left);
            }
            Op::Math(Function(Math::Abs)) => {
                let negative = graph.binary(IntOp::Sub, zero, left);
                return graph.binary(IntOp::Max, left, negative);
            }
            _ => unreachable!("{op:?} has no sources"),
        };
        require(graph, Op::Fits(EXACT_BITS), &[result]);
        result
    }

    /// Orders an integer and a double from outside its loop by rounding the double, which hoisting
    /// then does once. That needs no guard.
    fn compare_with_invariant(&mut self, inst: Value, op: Compare) -> Option<Value> {
        let (args, graph) = (self.graph[inst].args.clone(), &mut *self.graph);
        let at = args.iter().position(|&it| graph[it].op == Op::Whole)?;
        let (integer, bound) = (graph[args[at]].args[0], args[1 - at]);
        let header = self.loops[graph.current]?;
        if graph.as_whole(bound).is_some() || self.cfg.dominates(header, graph[bound].block) {
            return None;
        }
        let op = if at == 0 { op } else { crate::mir::mirrored(op) };
        let (rounding, unreachable) = match op {
            Compare::Le => (Math::Floor, i64::MIN),
            Compare::Lt => (Math::Ceiling, i64::MIN),
            Compare::Gt => (Math::Floor, i64::MAX),
            Compare::Ge => (Math::Ceiling, i64::MAX),
            Compare::Eq | Compare::Ne => return None,
        };
        let rounded = graph.math(rounding, bound);
        let (rounded, unreachable) = (graph.emit(Op::Truncate, &[rounded]), graph.int(unreachable));
        let is_number = graph.emit(Op::Ordered, &[bound, bound]);
        let bound = graph.select(is_number, rounded, unreachable);
        Some(graph.emit(Op::Compare(op), &[integer, bound]))
    }
}
