//! Makes pure instructions, simplified by identities that hold whatever their operands are.

use super::{
    Access, Area, Function, Graph, IntOp, Op, Range, Repr, Value, Width, mirrored, opposite,
};
use poliz_ir::{Arith, Compare};
use poliz_runtime::{Math, Tag, scalar};

/// The result on constants, and whether it is exact.
fn evaluate(op: IntOp, left: i64, right: i64) -> Option<(i64, bool)> {
    let (result, overflows) = match op {
        IntOp::Add => left.overflowing_add(right),
        IntOp::Sub => left.overflowing_sub(right),
        IntOp::Mul => left.overflowing_mul(right),
        IntOp::And => (left & right, false),
        IntOp::Or => (left | right, false),
        IntOp::Xor => (left ^ right, false),
        IntOp::Min => (left.min(right), false),
        IntOp::Max => (left.max(right), false),
        IntOp::Sar => (left >> right, false),
        IntOp::Shr | IntOp::MulHigh | IntOp::SignedMulHigh => return None,
        IntOp::Div | IntOp::UnsignedDiv => (left.checked_div(right)?, false),
        IntOp::Rem | IntOp::UnsignedRem => (left.checked_rem(right)?, false),
        IntOp::FloorDiv => (left.checked_div_euclid(right)?, false),
        IntOp::Mod => (left.checked_rem_euclid(right)?, false),
    };
    Some((result, !overflows))
}

impl Graph {
    /// The value of a pure operation, which is appended unless something simpler stands for it.
    pub fn emit(&mut self, op: Op, args: &[Value]) -> Value {
        self.simplify(op, args).unwrap_or_else(|| self.append(op, args, self.repr_of(op, args)))
    }

    pub fn binary(&mut self, op: IntOp, left: Value, right: Value) -> Value {
        self.emit(Op::Int(op), &[left, right])
    }

    pub fn with(&mut self, op: IntOp, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.binary(op, left, right)
    }

    pub fn compare(&mut self, op: Compare, left: Value, right: i64) -> Value {
        let right = self.int(right);
        self.emit(Op::Compare(op), &[left, right])
    }

    pub fn not(&mut self, truth: Value) -> Value {
        self.emit(Op::Not, &[truth])
    }

    pub fn select(&mut self, truth: Value, yes: Value, no: Value) -> Value {
        self.emit(Op::Select, &[truth, yes, no])
    }

    pub fn math(&mut self, math: Math, x: Value) -> Value {
        self.emit(Op::Math(Function(math)), &[x])
    }

    /// The conditions on which a sum, a difference or a product does not overflow. If it `is_slim`,
    /// a product of variables asks for factors of half a word, which is cheaper and tells more.
    pub fn overflow_checks(
        &mut self,
        op: IntOp,
        operands: [Value; 2],
        is_slim: bool,
    ) -> super::Values {
        let [left, right] = operands;
        match (op, operands.map(|it| self.known(it))) {
            (IntOp::Mul, [None, None]) if is_slim => {
                operands.iter().map(|&it| self.emit(Op::Fits(32), &[it])).collect()
            }
            (IntOp::Add | IntOp::Mul, [Some(_), None]) => {
                self.overflow_checks(op, [right, left], is_slim)
            }
            (IntOp::Sub, [_, Some(by)]) if by != i64::MIN => {
                let negated = self.int(-by);
                self.overflow_checks(IntOp::Add, [left, negated], is_slim)
            }
            _ => [self.emit(Op::NoOverflow(op), &operands)][..].into(),
        }
    }

    /// Loads a word that needs no holder, once the conditions hold.
    pub fn word(&mut self, area: Area, address: Value, offset: usize, proof: &[Value]) -> Value {
        let none = self.int(0);
        self.load(Access { area, width: Width::Word, offset: offset as i32 }, address, none, proof)
    }

    pub fn load(
        &mut self,
        access: Access,
        address: Value,
        holder: Value,
        proof: &[Value],
    ) -> Value {
        let open = proof.iter().copied().filter(|&it| self.known(it) != Some(1));
        let args: super::Values = [address, holder].into_iter().chain(open).collect();
        self.append(Op::Load(access), &args, access.width.repr())
    }

    /// Stores a word or a double that needs no holder.
    pub fn store(&mut self, area: Area, address: Value, offset: usize, value: Value) {
        let width = if self[value].repr == Repr::Double { Width::Double } else { Width::Word };
        let (access, none) = (Access { area, width, offset: offset as i32 }, self.int(0));
        self.append(Op::Store(access), &[address, none, value], Repr::Nothing);
    }

    pub(super) fn repr_of(&self, op: Op, args: &[Value]) -> Repr {
        match op {
            Op::NoOverflow(_) | Op::Fits(_) | Op::Compare(_) | Op::Below | Op::Not => Repr::Bool,
            Op::FloatCompare(_)
            | Op::Ordered
            | Op::IsWhole
            | Op::IsFinite
            | Op::Poll
            | Op::StackCheck => Repr::Bool,
            Op::Widen | Op::Truncate | Op::Spill | Op::Arguments => Repr::Int,
            Op::TagOf | Op::PayloadOf => Repr::Int,
            Op::ToDouble | Op::Whole => Repr::Double,
            Op::Bits if self[args[0]].repr == Repr::Int => Repr::Double,
            Op::Bits => Repr::Int,
            Op::Splat => Repr::Pair,
            Op::Select => self[args[1]].repr,
            Op::Load(access) => access.width.repr(),
            Op::Pack | Op::Retain { .. } => Repr::Ref(self.known_tag(args[0])),
            Op::KeepAlive | Op::Forget | Op::Give | Op::Increment | Op::Decrement => Repr::Nothing,
            _ => self[args[0]].repr,
        }
    }

    pub fn known_tag(&self, tag: Value) -> Option<Tag> {
        Tag::ALL.get(self.known(tag)? as usize).copied()
    }

    /// Whether a tag is known to be of a value that is not on the heap.
    pub fn is_uncounted(&self, tag: Value) -> bool {
        match self[tag].op {
            Op::Const(_) => self.known_tag(tag).is_none_or(|tag| !tag.is_counted()),
            Op::Select => self[tag].args[1..].iter().all(|&it| self.is_uncounted(it)),
            _ => false,
        }
    }

    /// The operand of an instruction, if that is `op`.
    pub fn operand_of(&self, op: Op, value: Value) -> Option<Value> {
        (self[value].op == op).then(|| self.resolve(self[value].args[0]))
    }

    /// The integer that a double is known to be.
    pub fn as_whole(&mut self, double: Value) -> Option<Value> {
        let known = self.known_double(double).filter(|it| it.to_bits() != (-0.0_f64).to_bits());
        known.and_then(scalar::whole).map(|it| self.int(it)).or(self.operand_of(Op::Whole, double))
    }

    /// Something simpler that gives the same as an instruction would.
    pub fn simplify(&mut self, op: Op, args: &[Value]) -> Option<Value> {
        match (op, args) {
            (Op::Int(op), &[left, right]) => self.simplify_integers(op, left, right),
            (Op::Compare(op), &[left, right]) => self.simplify_comparison(op, left, right),
            (Op::NoOverflow(op), &[left, right]) => {
                let is_exact = evaluate(op, self.known(left)?, self.known(right)?)?.1;
                Some(self.truth(is_exact))
            }
            (Op::Fits(bits), &[x]) => {
                self.known(x).map(|it| self.truth(Range::of_bits(bits).has(it)))
            }
            (Op::Below, &[position, length]) => {
                let holds = (self.known(position)? as u64) < self.known(length)? as u64;
                Some(self.truth(holds))
            }
            (Op::Not, &[truth]) => match self[truth].op {
                Op::Const(bits) => Some(self.truth(bits == 0)),
                Op::Compare(op) => {
                    Some(self.emit(Op::Compare(opposite(op)), &self[truth].args.clone()))
                }
                _ => self.operand_of(Op::Not, truth),
            },
            (Op::Select, &[truth, yes, no]) => self.simplify_select(truth, yes, no),
            (Op::Widen, &[truth]) => self.known(truth).map(|it| self.int(it)),
            (Op::TagOf | Op::PayloadOf, &[reference]) => {
                match (self[reference].op, self[reference].repr) {
                    (_, Repr::Ref(Some(tag))) if op == Op::TagOf => Some(self.int(tag as i64)),
                    (Op::Pack | Op::Retain { .. }, _) => {
                        Some(self.resolve(self[reference].args[usize::from(op == Op::PayloadOf)]))
                    }
                    _ => None,
                }
            }
            (Op::Bits, &[x]) => match self.known(x) {
                Some(bits) => Some(self.constant(self.repr_of(op, args), bits as u64)),
                None => self.operand_of(Op::Bits, x),
            },
            (_, &[x]) if self[x].repr != Repr::Pair => self.simplify_conversion(op, x),
            (_, &[left, right]) if self[left].repr == Repr::Double => {
                self.simplify_doubles(op, left, right)
            }
            _ => None,
        }
    }

    fn simplify_integers(&mut self, op: IntOp, left: Value, right: Value) -> Option<Value> {
        use IntOp::*;
        let repr = self[left].repr;
        let ones = if repr == Repr::Bool { 1 } else { -1 };
        Some(match (op, self.known(left), self.known(right)) {
            (_, Some(left), Some(right)) => {
                self.constant(repr, evaluate(op, left, right)?.0 as u64)
            }
            (_, Some(_), None) if op.commutes() => self.binary(op, right, left),
            (Add | Or | Xor | Sar | Shr, _, Some(0)) => left,
            (Mul | Div | FloorDiv | UnsignedDiv, _, Some(1)) => left,
            (Mul | And, _, Some(0)) => right,
            (And, _, Some(all)) if all == ones => left,
            (Or, _, Some(all)) if all == ones => right,
            (And | Or | Min | Max, ..) if left == right => left,
            (Sub, ..) if left == right => self.int(0),
            (Sub, _, Some(by)) if by != i64::MIN => self.with(Add, left, -by),
            (Add, _, Some(by))
                if let (base, first) = self.offset_from(left)
                    && first != 0 =>
            {
                self.with(Add, base, first.wrapping_add(by))
            }
            (Sub, None, None) => {
                let ((one, ahead), (other, behind)) =
                    (self.offset_from(left), self.offset_from(right));
                (one == other).then(|| self.int(ahead - behind))?
            }
            // Logic on truths that a language writes as 1 or as -1.
            (And | Or, None, None) if repr == Repr::Int => {
                let ((one, sign), (other, same)) = (self.as_truth(left)?, self.as_truth(right)?);
                let both = (sign == same).then(|| self.binary(op, one, other))?;
                let both = self.emit(Op::Widen, &[both]);
                self.with(Mul, both, sign)
            }
            _ => return None,
        })
    }

    /// The truth that an integer stands for, and what the integer is when that holds.
    fn as_truth(&self, integer: Value) -> Option<(Value, i64)> {
        match (self[integer].op, &self[integer].args[..]) {
            (Op::Int(IntOp::Mul), &[truth, by]) if self.known(by) == Some(-1) => {
                Some((self.operand_of(Op::Widen, self.resolve(truth))?, -1))
            }
            _ => Some((self.operand_of(Op::Widen, integer)?, 1)),
        }
    }

    fn simplify_comparison(&mut self, op: Compare, left: Value, right: Value) -> Option<Value> {
        Some(match (self.known(left), self.known(right), self.as_truth(left)) {
            (Some(left), Some(right), _) => self.truth(scalar::holds(op, &left, &right)),
            _ if left == right => self.truth(scalar::holds(op, &0, &0)),
            (Some(_), None, _) => self.emit(Op::Compare(mirrored(op)), &[right, left]),
            (_, Some(_), _)
                if self[left].op == Op::Select
                    && self[left].args[1..].iter().all(|&it| self.known(it).is_some()) =>
            {
                let args = self[left].args.clone();
                let [yes, no] = [1, 2].map(|at| self.emit(Op::Compare(op), &[args[at], right]));
                self.select(self.resolve(args[0]), yes, no)
            }
            (_, Some(right), Some((truth, sign))) => {
                let [yes, no] = [sign, 0].map(|it| self.truth(scalar::holds(op, &it, &right)));
                self.select(truth, yes, no)
            }
            _ => return None,
        })
    }

    fn simplify_select(&mut self, truth: Value, yes: Value, no: Value) -> Option<Value> {
        Some(match (self[yes].repr, self.known(yes), self.known(no)) {
            _ if yes == no => yes,
            _ if let Some(holds) = self.known(truth) => [no, yes][holds as usize],
            _ if let Some(opposite) = self.operand_of(Op::Not, truth) => {
                self.select(opposite, no, yes)
            }
            (Repr::Bool, _, Some(0)) => self.binary(IntOp::And, truth, yes),
            (Repr::Bool, Some(1), _) => self.binary(IntOp::Or, truth, no),
            (Repr::Bool, Some(0), Some(1)) => self.not(truth),
            (Repr::Int, Some(1), Some(0)) => self.emit(Op::Widen, &[truth]),
            (Repr::Double, ..) => {
                let (yes, no) = (self.as_whole(yes)?, self.as_whole(no)?);
                let chosen = self.select(truth, yes, no);
                self.emit(Op::Whole, &[chosen])
            }
            _ => return None,
        })
    }

    fn simplify_conversion(&mut self, op: Op, x: Value) -> Option<Value> {
        let double = self.known_double(x);
        Some(match op {
            Op::ToDouble | Op::Whole if let Some(integer) = self.known(x) => {
                self.double(integer as f64)
            }
            Op::ToDouble if self.as_truth(x).is_some() => self.emit(Op::Whole, &[x]),
            Op::Truncate if let Some(number) = double => self.int(number as i64),
            Op::Truncate => self.as_whole(x)?,
            Op::IsWhole if let Some(it) = double => {
                self.truth((it as i64 as f64).to_bits() == it.to_bits())
            }
            Op::IsWhole => self.as_whole(x).map(|_| self.truth(true))?,
            Op::IsFinite => match self[x].op {
                Op::Whole | Op::ToDouble => self.truth(true),
                _ => self.truth(double?.is_finite()),
            },
            Op::Fractional => (self[x].op == Op::Fractional || double.is_some()).then_some(x)?,
            Op::Neg => self.double(-double?),
            Op::Math(Function(math)) if let Some(number) = double => {
                self.double(math.apply(number))
            }
            Op::Math(Function(Math::Floor | Math::Ceiling | Math::Trunc | Math::Round)) => {
                self.as_whole(x).map(|_| x)?
            }
            _ => return None,
        })
    }

    /// The double that a finite constant has been added to or taken from, or else the same.
    fn before_finite_step(&self, double: Value) -> Value {
        match (self[double].op, &self[double].args[..]) {
            (Op::Float(Arith::Add | Arith::Sub), &[from, by])
                if self.known_double(by).is_some_and(f64::is_finite) =>
            {
                self.resolve(from)
            }
            _ => double,
        }
    }

    fn simplify_doubles(&mut self, op: Op, left: Value, right: Value) -> Option<Value> {
        let known = (self.known_double(left), self.known_double(right));
        let wholes = (self.as_whole(left), self.as_whole(right));
        let [is_left_a_number, is_right_a_number] = [left, right].map(|it| {
            matches!(self[it].op, Op::Whole | Op::ToDouble)
                || self.known_double(it).is_some_and(|it| !it.is_nan())
        });
        Some(match (op, known, wholes) {
            (Op::Float(op), (Some(left), Some(right)), _) => {
                self.double(scalar::arith(op, left, right))
            }
            (Op::Float(Arith::Mul | Arith::Div), (_, Some(1.0)), _) => left,
            (Op::Float(Arith::Pow), (_, Some(2.0)), _) => {
                self.emit(Op::Float(Arith::Mul), &[left, left])
            }
            (Op::Float(Arith::Pow), (_, Some(3.0)), _) => {
                let square = self.emit(Op::Float(Arith::Mul), &[left, left]);
                self.emit(Op::Float(Arith::Mul), &[square, left])
            }
            (Op::FloatCompare(op), (Some(left), Some(right)), _) => {
                self.truth(scalar::holds(op, &left, &right))
            }
            (Op::FloatCompare(op), _, (Some(left), Some(right))) => {
                self.emit(Op::Compare(op), &[left, right])
            }
            (Op::Least | Op::Greatest, _, (Some(left), Some(right))) => {
                let extreme =
                    self.binary(if op == Op::Least { IntOp::Min } else { IntOp::Max }, left, right);
                self.emit(Op::Whole, &[extreme])
            }
            (Op::Ordered, ..) => match (is_left_a_number, is_right_a_number) {
                (true, true) => self.truth(true),
                (true, false) => self.emit(op, &[right, right]),
                (false, true) => self.emit(op, &[left, left]),
                // A finite step makes no NaN, and keeps one.
                (false, false) => {
                    let before = [left, right].map(|it| self.before_finite_step(it));
                    (before != [left, right]).then(|| self.emit(op, &before))?
                }
            },
            _ => return None,
        })
    }
}
