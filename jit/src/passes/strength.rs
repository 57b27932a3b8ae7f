//! Strength reduction: cheaper arithmetic for addresses and for division.
//!
//! The address of `A(I - 1, J + 1)` is built as `base + 8 * ((I - 1) * width + J + 1)`. In a loop
//! over `J`, all of that but `8 * J` is the same in each round. So an address is taken apart into
//! a sum of terms, and put together again as what does not change, which hoisting then moves out;
//! what does, in a form that the processor's addressing does for nothing; and a constant offset. A
//! counter times a stride becomes a variable of its own that steps by the stride.
//!
//! Division by a constant becomes a shift, or a multiplication (Granlund and Montgomery).

use crate::mir::{Access, Area, Block, Cfg, Graph, IntOp, Loop, Loops, Op, Repr, Value};
use cranelift_entity::SecondaryMap;
use poliz_ir::Arith;
use rustc_hash::FxHashMap;

/// How deep an address is taken apart.
const DEEPEST: u32 = 8;

pub fn run(graph: &mut Graph) {
    let cfg = Cfg::of(graph);
    let (loops, mut innermost) =
        (Loops::of(graph, &cfg), SecondaryMap::<Block, Option<&Loop>>::new());
    loops
        .iter()
        .rev()
        .for_each(|it| it.blocks.iter().for_each(|&block| innermost[block] = Some(it)));
    let mut stepping = FxHashMap::default();
    for &block in &cfg.order {
        for inst in graph.reopen(block) {
            graph.canonicalise(inst);
            let op = graph[inst].op;
            match op {
                Op::Load(access) | Op::Store(access) if access.area == Area::Elements => {
                    let mut address = Address {
                        graph,
                        cfg: &cfg,
                        the_loop: innermost[block],
                        terms: Vec::new(),
                        offset: access.offset.into(),
                    };
                    address.add(address.graph[inst].args[0], None, 1, DEEPEST);
                    if let Ok(offset) = i32::try_from(address.offset) {
                        let rebuilt = address.rebuild(&mut stepping);
                        graph.nodes[inst].args[0] = rebuilt;
                        let access = Access { offset, ..access };
                        graph.nodes[inst].op = if let Op::Load(_) = graph[inst].op {
                            Op::Load(access)
                        } else {
                            Op::Store(access)
                        };
                    }
                }
                _ if let Some(cheaper) = divide(graph, inst) => {
                    graph.replace(inst, cheaper);
                    continue;
                }
                _ => {}
            }
            graph.keep(inst);
        }
    }
}

/// `value * stride * factor`. The stride, if any, does not change in the loop.
#[derive(Clone, Copy)]
struct Term {
    value: Value,
    stride: Option<Value>,
    factor: i64,
}

struct Address<'a> {
    graph: &'a mut Graph,
    cfg: &'a Cfg,
    the_loop: Option<&'a Loop>,
    terms: Vec<Term>,
    offset: i64,
}

impl Address<'_> {
    fn is_invariant(&self, value: Value) -> bool {
        self.the_loop.is_some_and(|it| it.is_invariant(self.graph, value))
    }

    fn add(&mut self, value: Value, stride: Option<Value>, factor: i64, depth: u32) {
        let value = self.graph.resolve(value);
        let (op, args) = (self.graph[value].op, self.graph[value].args.clone());
        let constant = args.get(1).and_then(|&it| self.graph.known(it));
        match (op, stride) {
            (Op::Const(bits), None) => {
                self.offset = self.offset.wrapping_add(factor.wrapping_mul(bits as i64))
            }
            (Op::Const(bits), Some(stride)) => {
                self.add(stride, None, factor.wrapping_mul(bits as i64), 0)
            }
            _ if depth == 0 || (self.is_invariant(value) && constant.is_none()) => {
                self.term(value, stride, factor)
            }
            (Op::Int(op @ (IntOp::Add | IntOp::Sub)), _) => {
                self.add(args[0], stride, factor, depth - 1);
                self.add(
                    args[1],
                    stride,
                    if op == IntOp::Add { factor } else { factor.wrapping_neg() },
                    depth - 1,
                );
            }
            (Op::Int(IntOp::Mul), _) if let Some(by) = constant => {
                self.add(args[0], stride, factor.wrapping_mul(by), depth - 1)
            }
            (Op::Int(IntOp::Mul), None)
                if let Some(at) = args.iter().position(|&it| self.is_invariant(it)) =>
            {
                self.add(args[1 - at], Some(args[at]), factor, depth - 1);
            }
            _ => self.term(value, stride, factor),
        }
    }

    fn term(&mut self, value: Value, stride: Option<Value>, factor: i64) {
        match self.terms.iter_mut().find(|it| (it.value, it.stride) == (value, stride)) {
            Some(like) => like.factor = like.factor.wrapping_add(factor),
            None => self.terms.push(Term { value, stride, factor }),
        }
    }

    fn rebuild(&mut self, stepping: &mut FxHashMap<(Value, Value, i64), Value>) -> Value {
        let mut terms = std::mem::take(&mut self.terms);
        terms.sort_by_key(|it| (!self.is_invariant(it.value), it.factor != 1, it.value));
        let mut sum = self.graph.int(0);
        for Term { value, stride, factor } in terms {
            let counter =
                self.the_loop.and_then(|it| Some((it, it.induction(self.graph, self.cfg, value)?)));
            let term = match (stride, counter) {
                (Some(stride), Some((the_loop, counter))) => *stepping
                    .entry((value, stride, factor))
                    .or_insert_with(|| step(self.graph, the_loop, counter, stride, factor)),
                _ => {
                    let product =
                        stride.map_or(value, |stride| self.graph.binary(IntOp::Mul, value, stride));
                    self.graph.with(IntOp::Mul, product, factor)
                }
            };
            sum = self.graph.binary(IntOp::Add, sum, term);
        }
        sum
    }
}

/// A new variable of the loop that is always `counter * stride * factor`.
fn step(
    graph: &mut Graph,
    the_loop: &Loop,
    counter: crate::mir::Induction,
    stride: Value,
    factor: i64,
) -> Value {
    let (variable, block) = (graph.param(the_loop.header, Repr::Int), graph.current);
    graph.current = the_loop.preheader;
    let stride = graph.with(IntOp::Mul, stride, factor);
    let (first, step) = (
        graph.binary(IntOp::Mul, counter.first, stride),
        graph.with(IntOp::Mul, stride, counter.step),
    );
    let entry = graph.end(the_loop.preheader);
    graph.nodes[entry].args.push(first);
    for &latch in &the_loop.latches {
        graph.current = latch;
        let (next, jump) = (graph.binary(IntOp::Add, variable, step), graph.end(latch));
        graph.nodes[jump].args.push(next);
    }
    graph.current = block;
    variable
}

fn divide(graph: &mut Graph, inst: Value) -> Option<Value> {
    let &[dividend, by] = &graph[inst].args[..] else { return None };
    let op = match graph[inst].op {
        Op::Int(op) if op.divides() => op,
        // Only the inverse of a power of two is exact.
        Op::Float(Arith::Div) => {
            let divisor = graph.known_double(by)?;
            let inverse = graph.double(divisor.recip());
            let is_exact =
                divisor.is_normal() && divisor.recip().is_normal() && divisor.to_bits() << 12 == 0;
            return is_exact.then(|| graph.emit(Op::Float(Arith::Mul), &[dividend, inverse]));
        }
        _ => return None,
    };
    let divisor = graph.known(by).filter(|&it| it > 1)?;
    let is_power = (divisor as u64).is_power_of_two();
    let natural = |graph: &mut Graph, dividend| {
        let shift = divisor.ilog2();
        let inverse = (1_u128 << (64 + shift)).div_ceil(divisor as u128) as i64;
        let high = if is_power { dividend } else { graph.with(IntOp::MulHigh, dividend, inverse) };
        graph.with(IntOp::Shr, high, shift.into())
    };
    let quotient = match op {
        IntOp::Mod | IntOp::UnsignedRem if is_power => {
            return Some(graph.with(IntOp::And, dividend, divisor - 1));
        }
        IntOp::FloorDiv if is_power => graph.with(IntOp::Sar, dividend, divisor.ilog2().into()),
        IntOp::UnsignedDiv | IntOp::UnsignedRem => natural(graph, dividend),
        // Below zero, the complement of the complement's quotient rounds down.
        IntOp::FloorDiv | IntOp::Mod => {
            let sign = graph.with(IntOp::Sar, dividend, 63);
            let size = graph.binary(IntOp::Xor, dividend, sign);
            let quotient = natural(graph, size);
            graph.binary(IntOp::Xor, quotient, sign)
        }
        _ => truncating(graph, dividend, divisor),
    };
    if matches!(op, IntOp::Div | IntOp::FloorDiv | IntOp::UnsignedDiv) {
        return Some(quotient);
    }
    let multiple = graph.binary(IntOp::Mul, quotient, by);
    Some(graph.binary(IntOp::Sub, dividend, multiple))
}

/// The signed quotient by a constant above 1: the signed product rounds down, and a negative
/// dividend needs one more.
fn truncating(graph: &mut Graph, dividend: Value, divisor: i64) -> Value {
    let bits = (divisor - 1).ilog2() + 1;
    let inverse = ((1_u128 << (63 + bits)) / divisor as u128 + 1) as i64;
    let high = graph.with(IntOp::SignedMulHigh, dividend, inverse);
    let high = graph.binary(IntOp::Add, high, dividend);
    let (floor, sign) =
        (graph.with(IntOp::Sar, high, (bits - 1).into()), graph.with(IntOp::Sar, dividend, 63));
    graph.binary(IntOp::Sub, floor, sign)
}
