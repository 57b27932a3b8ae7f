//! Arithmetic on scalars and tuples. Doubles stay doubles here: narrowing comes later.

use super::boxing::MIXED;
use super::value::{Kind, Val};
use super::{Builder, Outcome, Stop};
use crate::mir::{EXACT_BITS, IntOp, Op, Repr, Value};
use poliz_ir::{Arith, Compare, Domain, Unary};
use poliz_runtime::code::{Inst, Operation, Seen, Slot, SlowCase};
use poliz_runtime::{Math, Tag, scalar};

impl Builder<'_> {
    /// Whether [`Domain::Vector`] has integers, as R does.
    pub(super) fn has_integers(&self) -> bool {
        self.request.vm.dialect.is_some()
    }

    /// The kind of counts and positions.
    pub(super) fn counting_kind(&self) -> Kind {
        if self.has_integers() { Kind::Integer } else { Kind::Number }
    }

    pub(super) fn compute(&mut self, inst: &Inst, operation: Operation) -> Outcome<Val> {
        let operands = inst.operands();
        match operation {
            Operation::Range => self.range(inst),
            Operation::Index(indexing) => self.subscripted(inst, indexing),
            Operation::Arith(_, Domain::Vector)
            | Operation::Compare(_, Domain::Vector)
            | Operation::Logic(_, Domain::Vector)
            | Operation::Unary(_, Domain::Vector)
                if self.has_vector(operands) =>
            {
                self.element_wise(inst, operation)
            }
            Operation::Arith(op, domain) => self.arith(inst, op, domain),
            Operation::Compare(op, domain) => self.compare(op, domain, operands),
            Operation::Logic(op, domain) => self.logic(op, domain, operands),
            Operation::Unary(Unary::Not, domain) => self.not(domain, operands[0]),
            Operation::Unary(op, domain) => self.sign(op, domain, operands[0]),
            Operation::Truth(_) | Operation::Leans(_) => {
                self.condition(operands[0], Domain::Vector).map(Val::Bool)
            }
            Operation::Tuple if matches!(operands.len(), 2 | 3) => {
                operands.iter().map(|&it| self.integer(it)).collect::<Outcome<_>>().map(Val::tuple)
            }
            Operation::Require => {
                let val = self.pass(inst, operands[0])?;
                let is_set = self.is_set(&val);
                self.leave_unless(is_set);
                Ok(val)
            }
            Operation::Tuple | Operation::Service(_) => Err(Stop::Unsupported),
        }
    }

    /// An operand as `domain` takes it for a number: an `Int`, a `Number` or either.
    pub(super) fn number(&mut self, slot: Slot, domain: Domain) -> Outcome<Val> {
        let wanted = match domain {
            Domain::Vector if self.has_integers() => MIXED | Seen::tag(Tag::Logical),
            Domain::Vector => Seen::tag(Tag::Number) | Seen::tag(Tag::Logical),
            Domain::Checked => MIXED,
            Domain::Real => Seen::tag(Tag::Number),
            Domain::Natural | Domain::Integer => Seen::tag(Tag::Int),
        };
        match self.read_as(slot, wanted)? {
            Val::Bool(truth) if domain == Domain::Vector => {
                let bit = self.graph.emit(Op::Widen, &[truth]);
                Ok(self.counted(bit, self.counting_kind()))
            }
            val @ (Val::Int(_) | Val::Number(_) | Val::Mixed { .. }) => Ok(val),
            _ => Err(Stop::Unsupported),
        }
    }

    /// An integer that a double holds exactly, as a scalar of a kind.
    pub(super) fn counted(&mut self, integer: Value, kind: Kind) -> Val {
        if kind == Kind::Number {
            Val::Number(self.graph.emit(Op::Whole, &[integer]))
        } else {
            Val::Int(integer)
        }
    }

    pub(super) fn integer(&mut self, slot: Slot) -> Outcome<Value> {
        if let Val::Int(integer) = self.number(slot, Domain::Integer)? {
            Ok(integer)
        } else {
            Err(Stop::Unsupported)
        }
    }

    /// The nearest double to a scalar.
    pub(super) fn double(&mut self, val: &Val) -> Value {
        match *val {
            Val::Int(integer) if self.has_integers() => self.graph.emit(Op::Whole, &[integer]),
            Val::Int(integer) => self.graph.emit(Op::ToDouble, &[integer]),
            Val::Number(number) | Val::Mixed { number, .. } => number,
            Val::Bool(truth) => {
                let bit = self.graph.emit(Op::Widen, &[truth]);
                self.graph.emit(Op::Whole, &[bit])
            }
            _ => unreachable!("only a scalar is a number"),
        }
    }

    /// A double as an integer of so many bits, with the conditions on which it is one.
    pub(super) fn whole(
        &mut self,
        double: Value,
        bits: u8,
        mut check: impl FnMut(&mut Self, Value),
    ) -> Value {
        let integer = self.graph.emit(Op::Truncate, &[double]);
        for (op, operand) in [(Op::IsWhole, double), (Op::Fits(bits), integer)] {
            let holds = self.graph.emit(op, &[operand]);
            check(self, holds);
        }
        integer
    }

    /// A number as an integer of so many bits, if it is one.
    pub(super) fn exact(&mut self, val: &Val, bits: u8) -> Value {
        if let Val::Int(integer) = *val {
            self.require(Op::Fits(bits), &[integer]);
            return integer;
        }
        let double = self.double(val);
        self.whole(double, bits, Self::guard)
    }

    pub(super) fn require_that(&mut self, left: Value, op: Compare, right: i64) -> Value {
        let holds = self.graph.compare(op, left, right);
        self.guard(holds);
        holds
    }

    fn arith(&mut self, inst: &Inst, op: Arith, domain: Domain) -> Outcome<Val> {
        let operands = inst.operands();
        if op == Arith::Add
            && domain != Domain::Vector
            && let Some(texts) = self.texts(domain, operands)?
        {
            return Ok(self.join_texts(inst, texts));
        }
        match [self.parts(operands[0])?, self.parts(operands[1])?] {
            [None, None] => {
                let (left, right) =
                    (self.number(operands[0], domain)?, self.number(operands[1], domain)?);
                self.number_arith(op, domain, left, right)
            }
            parts => self.tuple_arith(op, operands, parts),
        }
    }

    pub(super) fn number_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Val,
        right: Val,
    ) -> Outcome<Val> {
        let is_real = domain == Domain::Vector && matches!(op, Arith::Div | Arith::Pow);
        match (&left, &right) {
            (&Val::Int(left), &Val::Int(right)) if !is_real => {
                self.int_arith(op, domain, left, right).map(Val::Int)
            }
            (Val::Int(_) | Val::Mixed { .. }, Val::Int(_) | Val::Mixed { .. }) if !is_real => {
                self.mixed_arith(op, domain, [left, right])
            }
            _ => {
                let (left, right) = (self.double(&left), self.double(&right));
                self.double_arith(op, domain, left, right).map(Val::Number)
            }
        }
    }

    pub(super) fn double_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Value,
        right: Value,
    ) -> Outcome<Value> {
        let zero = self.graph.double(0.0);
        match (op, domain) {
            (Arith::Pow, _)
                if let Some(exponent @ (2.0 | 3.0)) = self.graph.known_double(right) =>
            {
                let square = self.float(Op::Float(Arith::Mul), &[left, left]);
                return Ok(if exponent == 2.0 {
                    square
                } else {
                    self.float(Op::Float(Arith::Mul), &[square, left])
                });
            }
            (Arith::Pow, Domain::Vector)
                if self.graph.known_double(right) == Some(0.5)
                    && !self.has_failed(SlowCase::NULL) =>
            {
                let lowest = self.graph.double(f64::NEG_INFINITY);
                let is_usual = self.graph.emit(Op::FloatCompare(Compare::Gt), &[left, lowest]);
                self.exit_unless(is_usual, SlowCase::NULL);
                let unsigned = self.graph.emit(Op::Float(Arith::Add), &[left, zero]);
                return Ok(self.graph.math(Math::Sqrt, unsigned));
            }
            (Arith::Rem | Arith::FloorDiv, Domain::Vector | Domain::Real)
                if !self.has_failed(SlowCase::INEXACT) =>
            {
                return Ok(self.whole_division(op, domain, left, right));
            }
            (_, Domain::Vector) | (Arith::Add | Arith::Sub | Arith::Mul, _) => {}
            (Arith::Div, _) => _ = self.require(Op::FloatCompare(Compare::Ne), &[right, zero]),
            (Arith::Pow, _) => _ = self.require(Op::FloatCompare(Compare::Gt), &[left, zero]),
            (Arith::Rem | Arith::FloorDiv, _) => return Err(Stop::Unsupported),
        }
        Ok(self.float(Op::Float(op), &[left, right]))
    }

    /// A remainder or a quotient, on the speculation that the operands are whole.
    fn whole_division(&mut self, op: Arith, domain: Domain, left: Value, right: Value) -> Value {
        let check = |this: &mut Self, holds| this.exit_unless(holds, SlowCase::INEXACT);
        // A remainder is exact for any whole dividend.
        let dividend = self.whole(left, if op == Arith::Rem { 63 } else { EXACT_BITS }, check);
        let divisor = self.whole(right, EXACT_BITS, check);
        let lowest = if domain == Domain::Real { 0 } else { i64::MIN };
        for (integer, lowest) in
            [(divisor, 1), (dividend, lowest)].into_iter().filter(|it| it.1 != i64::MIN)
        {
            let holds = self.graph.compare(Compare::Ge, integer, lowest);
            check(self, holds);
        }
        let result = self.graph.binary(
            if op == Arith::Rem { IntOp::Mod } else { IntOp::FloorDiv },
            dividend,
            divisor,
        );
        self.graph.emit(Op::Whole, &[result])
    }

    /// Arithmetic whose result is an `Int` if both operands turn out to be.
    fn mixed_arith(&mut self, op: Arith, domain: Domain, operands: [Val; 2]) -> Outcome<Val> {
        let [(one, left), (other, right)] = operands.map(|val| match val {
            Val::Mixed { is_int, number } => (is_int, number),
            _ => {
                let integer = self.exact(&val, EXACT_BITS);
                (self.graph.truth(true), self.graph.emit(Op::Whole, &[integer]))
            }
        });
        let is_int = self.graph.binary(IntOp::And, one, other);
        let is_real = self.graph.not(is_int);
        let number = match (op, domain) {
            (Arith::Add | Arith::Sub | Arith::Mul, _) | (Arith::Div, Domain::Checked) => {
                self.double_arith(op, domain, left, right)?
            }
            (Arith::Pow, _) if self.graph.known_double(right) == Some(2.0) => {
                self.double_arith(op, domain, left, right)?
            }
            (Arith::Rem | Arith::FloorDiv, Domain::Vector)
                if !self.has_failed(SlowCase::INEXACT) =>
            {
                self.double_arith(op, domain, left, right)?
            }
            _ => {
                self.guard(is_real);
                return self.double_arith(op, domain, left, right).map(Val::Number);
            }
        };
        if matches!(op, Arith::Add | Arith::Sub)
            && let [Some(left), Some(right)] = [left, right].map(|it| self.bits_if_int(it))
            && left.max(right) < EXACT_BITS
            && domain != Domain::Vector
        {
            self.int_bits.insert(number, left.max(right) + 1);
            return Ok(Val::Mixed { is_int, number });
        }
        let most =
            if domain == Domain::Vector { scalar::MAX_INTEGER + 1 } else { scalar::MAX_EXACT };
        let (size, most) = (self.graph.math(Math::Abs, number), self.graph.double(most as f64));
        let fits = self.graph.emit(Op::FloatCompare(Compare::Lt), &[size, most]);
        self.require(Op::Int(IntOp::Or), &[fits, is_real]);
        if !matches!(op, Arith::Mul | Arith::Div) {
            return Ok(Val::Mixed { is_int, number });
        }
        // An integer has no fraction, and no minus zero. An exact quotient never rounds up to one.
        let number = self.either(is_int, Repr::Double, |this, is_int| {
            let integer =
                if is_int { this.graph.emit(Op::Truncate, &[number]) } else { return number };
            this.graph.emit(Op::ToDouble, &[integer])
        });
        Ok(Val::Mixed { is_int, number })
    }

    /// The most bits that a mixed number has if it is an `Int`, where that is known.
    fn bits_if_int(&self, number: Value) -> Option<u8> {
        let is_small = self.graph.known_double(number).is_some_and(|it| it.abs() < 1e9);
        self.int_bits.get(&number).copied().or(is_small.then_some(32))
    }

    pub(super) fn int_arith(
        &mut self,
        op: Arith,
        domain: Domain,
        left: Value,
        right: Value,
    ) -> Outcome<Value> {
        let (op, right) = match (op, domain) {
            (Arith::Add, _) => (IntOp::Add, right),
            (Arith::Sub, _) => (IntOp::Sub, right),
            (Arith::Mul, _) => (IntOp::Mul, right),
            (Arith::Pow, _) if self.graph.known(right) == Some(2) => (IntOp::Mul, left),
            (Arith::Pow, _) => return Err(Stop::Unsupported),
            (_, Domain::Vector | Domain::Natural) => {
                self.require_that(right, Compare::Gt, 0);
                let ops = if domain == Domain::Vector {
                    [IntOp::FloorDiv, IntOp::Mod]
                } else {
                    [IntOp::UnsignedDiv, IntOp::UnsignedRem]
                };
                return Ok(self.graph.binary(ops[usize::from(op == Arith::Rem)], left, right));
            }
            _ => {
                self.check_divisor(right);
                return Ok(self.graph.binary(
                    if op == Arith::Rem { IntOp::Rem } else { IntOp::Div },
                    left,
                    right,
                ));
            }
        };
        let is_plain = domain == Domain::Vector || (domain == Domain::Natural && op != IntOp::Mul);
        let is_slim = op == IntOp::Mul && !self.has_failed(SlowCase::WIDE);
        if !is_plain {
            for holds in self.graph.overflow_checks(op, [left, right], is_slim) {
                match self.graph[holds].op {
                    Op::Fits(_) => self.exit_unless(holds, SlowCase::WIDE),
                    _ => self.guard(holds),
                }
            }
        }
        let result = self.graph.binary(op, left, right);
        match domain {
            Domain::Vector => self.require_integer(result),
            // Natural numbers leave their range by way of the sign.
            _ if is_plain => _ = self.require_that(result, Compare::Ge, 0),
            _ => {}
        }
        Ok(result)
    }

    /// Guards that R has an integer for this.
    pub(super) fn require_integer(&mut self, integer: Value) {
        self.require_that(integer, Compare::Le, scalar::MAX_INTEGER);
        self.require_that(integer, Compare::Ge, -scalar::MAX_INTEGER);
    }

    fn check_divisor(&mut self, divisor: Value) {
        if self.has_failed(SlowCase::DIRECTION) || self.graph.known(divisor).is_some() {
            let (one, shifted) = (self.graph.int(1), self.graph.with(IntOp::Add, divisor, 1));
            self.require(Op::Below, &[one, shifted]);
        } else {
            let is_positive = self.graph.compare(Compare::Gt, divisor, 0);
            self.exit_unless(is_positive, SlowCase::DIRECTION);
        }
    }

    /// The integers of an operand, if it is a tuple.
    pub(super) fn parts(&mut self, slot: Slot) -> Outcome<Option<Vec<Value>>> {
        let val = self.peek(slot);
        if self.seen_of(&val).only() != Some(Tag::Tuple) {
            return Ok(None);
        }
        match self.read_as(slot, Seen::tag(Tag::Tuple))? {
            Val::Short(tuple) => Ok(Some(tuple.elements.clone())),
            _ => Err(Stop::Unsupported),
        }
    }

    fn tuple_arith(
        &mut self,
        op: Arith,
        operands: &[Slot],
        parts: [Option<Vec<Value>>; 2],
    ) -> Outcome<Val> {
        let (left, right) = match (parts, op) {
            ([Some(left), Some(right)], Arith::Add | Arith::Sub) if left.len() == right.len() => {
                (left, right)
            }
            ([Some(left), None], Arith::Mul | Arith::Div | Arith::Rem) => {
                (left, vec![self.integer(operands[1])?; 3])
            }
            ([None, Some(right)], Arith::Mul) => (vec![self.integer(operands[0])?; 3], right),
            _ => return Err(Stop::Unsupported),
        };
        let results = left
            .into_iter()
            .zip(right)
            .map(|(left, right)| self.int_arith(op, Domain::Checked, left, right));
        results.collect::<Outcome<_>>().map(Val::tuple)
    }

    fn sign(&mut self, op: Unary, domain: Domain, operand: Slot) -> Outcome<Val> {
        let zero = self.graph.int(0);
        if let Some(parts) = self.parts(operand)?.filter(|_| op == Unary::Neg) {
            let negated =
                parts.into_iter().map(|part| self.int_arith(Arith::Sub, domain, zero, part));
            return negated.collect::<Outcome<_>>().map(Val::tuple);
        }
        match self.number(operand, domain)? {
            val if op == Unary::Plus => Ok(val),
            Val::Number(number) => Ok(Val::Number(self.float(Op::Neg, &[number]))),
            val => {
                let minus_one = Val::Int(self.graph.int(-1));
                let (op, other) = if let Val::Int(_) = val {
                    (Arith::Sub, Val::Int(zero))
                } else {
                    (Arith::Mul, minus_one)
                };
                self.number_arith(op, domain, other, val)
            }
        }
    }
}
