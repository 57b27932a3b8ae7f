//! The instructions that only compute.

use super::emit::{Word, double_condition, integer_condition};
use super::lower::{Lowering, Words, type_of};
use crate::mir::{IntOp, Op, Repr, Value};
use cranelift::prelude::types::{F64, F64X2, I32, I64};
use cranelift::prelude::{FloatCC, InstBuilder, IntCC};
use poliz_ir::Compare;
use smallvec::{SmallVec, smallvec};

impl Lowering<'_> {
    pub fn pure(&mut self, value: Value) -> Words {
        let node = &self.graph[value];
        match (node.op, &node.args[..]) {
            (Op::Pack | Op::Retain { .. }, &[tag, payload, ..]) => {
                return smallvec![self.word(tag), self.word(payload)];
            }
            (Op::TagOf | Op::PayloadOf, &[reference]) => {
                return smallvec![self.words(reference)[usize::from(node.op == Op::PayloadOf)]];
            }
            (Op::Select, &[truth, yes, no]) => return smallvec![self.select(truth, yes, no)],
            (Op::NoOverflow(op), &[left, right]) => {
                return smallvec![self.no_overflow(op, left, right)];
            }
            (Op::Int(op), &[left, right])
                if let Some(&result) = self.checked.get(&(op, left, right)) =>
            {
                return smallvec![result];
            }
            _ => {}
        }
        let words: SmallVec<[Word; 2]> = node.args.iter().map(|&it| self.word(it)).collect();
        let emit = &mut self.emit;
        smallvec![match (node.op, &words[..]) {
            (Op::Const(bits), _) => emit.constant(type_of(node.repr), bits),
            (Op::Arguments, _) => self.arguments,
            (Op::Int(op), &[left, right]) => self.integer(op, left, right),
            (Op::Fits(32), &[x]) => {
                let half = emit.ins().ireduce(I32, x);
                let extended = emit.ins().sextend(I64, half);
                emit.ins().icmp(IntCC::Equal, extended, x)
            }
            (Op::Fits(bits), &[x]) => {
                let shift = emit.int(i64::from(bits) - 1);
                let signs = emit.ins().sshr(x, shift);
                let shifted = emit.offset(signs, 1);
                emit.test(IntCC::UnsignedLessThan, shifted, 2)
            }
            (Op::Compare(op), &[left, right]) =>
                emit.ins().icmp(integer_condition(op), left, right),
            (Op::Below, &[position, length]) =>
                emit.ins().icmp(IntCC::UnsignedLessThan, position, length),
            (Op::Not, &[truth]) => emit.opposite(truth),
            (Op::Widen, &[truth]) => emit.ins().uextend(I64, truth),
            (Op::Float(op), &[left, right]) => emit.arith(op, left, right),
            (Op::Least, &[left, right]) => emit.least(left, right),
            (Op::Greatest, &[left, right]) => emit.greatest(left, right),
            (Op::Neg, &[x]) => emit.ins().fneg(x),
            (Op::Math(function), &[x]) => emit.math(function.0, x),
            (Op::FloatCompare(op), &[left, right]) =>
                emit.ins().fcmp(double_condition(op), left, right),
            (Op::Ordered, &[left, right]) => emit.ins().fcmp(FloatCC::Ordered, left, right),
            (Op::ToDouble | Op::Whole, &[integer]) => emit.ins().fcvt_from_sint(F64, integer),
            (Op::Truncate, &[x]) =>
                *self.truncated.entry(x).insert_entry(emit.ins().fcvt_to_sint_sat(I64, x)).get(),
            (Op::IsWhole, &[x]) => {
                let known = self.truncated.get(&x).copied();
                let integer = known.unwrap_or_else(|| emit.ins().fcvt_to_sint_sat(I64, x));
                let back = emit.ins().fcvt_from_sint(F64, integer);
                let [back, x] = [back, x].map(|it| emit.cast(I64, it));
                emit.ins().icmp(IntCC::Equal, back, x)
            }
            (Op::IsFinite, &[x]) => {
                let nothing = emit.ins().fsub(x, x);
                emit.ins().fcmp(FloatCC::Ordered, nothing, nothing)
            }
            (Op::Fractional, &[x]) => x,
            // Cranelift has no move, and does not simplify these.
            (Op::Copy, &[x]) if node.repr == Repr::Int => emit.offset(x, 0),
            (Op::Copy, &[x]) => emit.ins().bor(x, x),
            (Op::Bits, &[x]) => emit.cast(type_of(node.repr), x),
            (Op::Splat, &[x]) => emit.ins().splat(F64X2, x),
            (op, _) => unreachable!("{op:?} is computed in place"),
        }]
    }

    fn no_overflow(&mut self, op: IntOp, left: Value, right: Value) -> Word {
        let [one, other] = [left, right].map(|it| self.word(it));
        let (result, fits) = match (op, self.graph.known(right)) {
            // Cranelift cannot branch on the flag, so a comparison is shorter.
            (IntOp::Add, Some(by)) => {
                let how =
                    if by < 0 { IntCC::SignedLessThan } else { IntCC::SignedGreaterThanOrEqual };
                let sum = self.emit.ins().iadd(one, other);
                (sum, self.emit.ins().icmp(how, sum, one))
            }
            _ => {
                let (result, overflows) = match op {
                    IntOp::Add => self.emit.ins().sadd_overflow(one, other),
                    IntOp::Sub => self.emit.ins().ssub_overflow(one, other),
                    _ => self.emit.ins().smul_overflow(one, other),
                };
                (result, self.emit.opposite(overflows))
            }
        };
        self.checked.insert((op, left, right), result);
        fits
    }

    fn integer(&mut self, op: IntOp, left: Word, right: Word) -> Word {
        let emit = &mut self.emit;
        match op {
            IntOp::Add => emit.ins().iadd(left, right),
            IntOp::Sub => emit.ins().isub(left, right),
            IntOp::Mul => match emit.known_int(right) {
                Some(-1) => emit.ins().ineg(left),
                Some(by @ 1..) if by.count_ones() == 1 => {
                    let shift = emit.int(by.ilog2().into());
                    emit.ins().ishl(left, shift)
                }
                _ => emit.ins().imul(left, right),
            },
            IntOp::And => emit.ins().band(left, right),
            IntOp::Or => emit.ins().bor(left, right),
            IntOp::Xor => emit.ins().bxor(left, right),
            IntOp::Min => emit.ins().smin(left, right),
            IntOp::Max => emit.ins().smax(left, right),
            IntOp::Sar => emit.ins().sshr(left, right),
            IntOp::Shr => emit.ins().ushr(left, right),
            IntOp::MulHigh => emit.ins().umulhi(left, right),
            IntOp::SignedMulHigh => emit.ins().smulhi(left, right),
            IntOp::Div => emit.ins().sdiv(left, right),
            IntOp::Rem => emit.ins().srem(left, right),
            IntOp::UnsignedDiv => emit.ins().udiv(left, right),
            IntOp::UnsignedRem => emit.ins().urem(left, right),
            // Below zero, the complement of the complement's quotient rounds down.
            IntOp::FloorDiv | IntOp::Mod => {
                let shift = emit.int(63);
                let sign = emit.ins().sshr(left, shift);
                let size = emit.ins().bxor(left, sign);
                let natural = if op == IntOp::Mod {
                    emit.ins().urem(size, right)
                } else {
                    emit.ins().udiv(size, right)
                };
                let signed = emit.ins().bxor(natural, sign);
                if op == IntOp::FloorDiv {
                    return signed;
                }
                let wrapped = emit.ins().band(right, sign);
                emit.ins().iadd(signed, wrapped)
            }
        }
    }

    /// Without a branch, which Cranelift would use for doubles unless they are a minimum or a maximum.
    fn select(&mut self, truth: Value, yes: Value, no: Value) -> Word {
        let (test, [chosen, other]) = (&self.graph[truth], [yes, no].map(|it| self.word(it)));
        if let Op::FloatCompare(op @ (Compare::Lt | Compare::Gt)) = test.op
            && (test.args[..] == [yes, no] || test.args[..] == [no, yes])
        {
            let [low, high] = if (op == Compare::Lt) == (test.args[0] == yes) {
                [chosen, other]
            } else {
                [other, chosen]
            };
            let holds = self.emit.ins().fcmp(FloatCC::LessThan, low, high);
            return self.emit.ins().select(holds, chosen, other);
        }
        let holds = self.word(truth);
        if self.graph[yes].repr != Repr::Double || !cfg!(target_arch = "x86_64") {
            return self.emit.ins().select(holds, chosen, other);
        }
        let [chosen, other] = [chosen, other].map(|it| self.emit.cast(I64, it));
        let bits = self.emit.ins().select(holds, chosen, other);
        self.emit.cast(F64, bits)
    }
}
