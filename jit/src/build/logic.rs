//! Comparisons, logic and branches on scalars. A logical that is NULL is left to the interpreter.

use super::value::Val;
use super::{Builder, Outcome};
use crate::mir::{EXACT_BITS, IntOp, Op, Value, opposite};
use poliz_ir::{Compare, Domain, Logic};
use poliz_runtime::code::{Inst, Slot, SlowCase, Test};
use poliz_runtime::{Seen, Tag};

pub fn bitwise(op: Logic) -> IntOp {
    if op == Logic::And { IntOp::And } else { IntOp::Or }
}

/// What is compared.
enum Sides {
    /// Nothing more: this is the outcome.
    Decided(Value),
    Doubles([Value; 2]),
}

impl Builder<'_> {
    fn sides(&mut self, op: Compare, domain: Domain, operands: &[Slot]) -> Outcome<Sides> {
        if let Some(texts) = self.texts(domain, operands)? {
            return self.compare_texts(op, texts).map(Sides::Decided);
        }
        if let ([Some(left), Some(right)], Compare::Eq | Compare::Ne) =
            ([self.parts(operands[0])?, self.parts(operands[1])?], op)
            && left.len() == right.len()
        {
            let each: Vec<Value> = left
                .into_iter()
                .zip(right)
                .map(|(a, b)| self.graph.emit(Op::Compare(op), &[a, b]))
                .collect();
            return Ok(Sides::Decided(
                self.all(if op == Compare::Eq { Logic::And } else { Logic::Or }, each),
            ));
        }
        let sides = [self.number(operands[0], domain)?, self.number(operands[1], domain)?];
        match sides {
            [Val::Int(left), Val::Int(right)] => {
                return Ok(Sides::Decided(self.graph.emit(Op::Compare(op), &[left, right])));
            }
            [Val::Int(integer), Val::Mixed { .. }] | [Val::Mixed { .. }, Val::Int(integer)] => {
                self.require(Op::Fits(EXACT_BITS), &[integer]);
            }
            _ => {}
        }
        Ok(Sides::Doubles(sides.map(|it| self.double(&it))))
    }

    pub(super) fn all(&mut self, op: Logic, truths: impl IntoIterator<Item = Value>) -> Value {
        let neutral = self.graph.truth(op == Logic::And);
        truths
            .into_iter()
            .fold(neutral, |joined, truth| self.graph.binary(bitwise(op), truth, joined))
    }

    /// True or false, as `domain` has them.
    fn boolean(&mut self, domain: Domain, truth: Value) -> Val {
        if domain == Domain::Vector {
            return Val::Bool(truth);
        }
        let bit = self.graph.emit(Op::Widen, &[truth]);
        if domain != Domain::Real {
            return Val::Int(bit);
        }
        let mask = self.graph.with(IntOp::Mul, bit, -1);
        Val::Number(self.graph.emit(Op::Whole, &[mask]))
    }

    fn outcome(&mut self, op: Compare, domain: Domain, sides: Sides) -> Value {
        let doubles = match sides {
            Sides::Decided(truth) => return truth,
            Sides::Doubles(doubles) => doubles,
        };
        if domain == Domain::Vector {
            self.require(Op::Ordered, &doubles);
            // Only this way round can x86 compare with a constant in memory.
            if matches!(op, Compare::Lt | Compare::Le) && self.graph.known(doubles[1]).is_some() {
                let fails = self.graph.emit(Op::FloatCompare(opposite(op)), &doubles);
                return self.graph.not(fails);
            }
        }
        self.graph.emit(Op::FloatCompare(op), &doubles)
    }

    pub(super) fn compare(
        &mut self,
        op: Compare,
        domain: Domain,
        operands: &[Slot],
    ) -> Outcome<Val> {
        let sides = self.sides(op, domain, operands)?;
        let truth = self.outcome(op, domain, sides);
        Ok(self.boolean(domain, truth))
    }

    /// Whether an operand is true.
    pub(super) fn condition(&mut self, slot: Slot, domain: Domain) -> Outcome<Value> {
        if let Some(parts) = self.parts(slot)? {
            let each: Vec<Value> =
                parts.into_iter().map(|part| self.graph.compare(Compare::Ne, part, 0)).collect();
            return Ok(self.all(Logic::Or, each));
        }
        if let Val::Bool(truth) = self.peek(slot) {
            return Ok(truth);
        }
        let val = self.peek(slot);
        let is_logical = domain == Domain::Vector
            && (self.seen_of(&val).has(Tag::Logical) || self.seen_of(&val).is_empty());
        if is_logical && let Val::Bool(truth) = self.read_as(slot, Seen::tag(Tag::Logical))? {
            return Ok(truth);
        }
        Ok(match self.number(slot, domain)? {
            Val::Int(integer) => self.graph.compare(Compare::Ne, integer, 0),
            val => {
                let doubles = [self.double(&val), self.graph.double(0.0)];
                self.outcome(Compare::Ne, domain, Sides::Doubles(doubles))
            }
        })
    }

    /// An operand of a bitwise operator.
    pub(super) fn bits(&mut self, slot: Slot) -> Outcome<Value> {
        self.number(slot, Domain::Real).map(|val| self.exact(&val, EXACT_BITS))
    }

    pub(super) fn logic(&mut self, op: Logic, domain: Domain, operands: &[Slot]) -> Outcome<Val> {
        if domain == Domain::Real {
            let (left, right) = (self.bits(operands[0])?, self.bits(operands[1])?);
            let bits = self.graph.binary(bitwise(op), left, right);
            return Ok(Val::Number(self.graph.emit(Op::Whole, &[bits])));
        }
        let truths = [self.condition(operands[0], domain)?, self.condition(operands[1], domain)?];
        let truth = self.all(op, truths);
        Ok(self.boolean(domain, truth))
    }

    pub(super) fn not(&mut self, domain: Domain, slot: Slot) -> Outcome<Val> {
        if domain == Domain::Real {
            let bits = self.bits(slot)?;
            let flipped = self.graph.with(IntOp::Xor, bits, -1);
            return Ok(Val::Number(self.graph.emit(Op::Whole, &[flipped])));
        }
        let truth = self.condition(slot, domain)?;
        let opposite = self.graph.not(truth);
        Ok(self.boolean(domain, opposite))
    }

    /// What a flag in a variable nearly always is, with a guard that it still is. The other way then
    /// brings no other kinds of value to where the two join.
    fn as_usual(&mut self, inst: &Inst, flag: Value) -> Value {
        let usual = inst.feedback.usually_holds();
        if self.graph.known(flag).is_some()
            || !inst.feedback.is_seldom(!usual)
            || self.has_failed(SlowCase::REACHED)
        {
            return flag;
        }
        let holds = if usual { flag } else { self.graph.not(flag) };
        self.exit_unless(holds, SlowCase::REACHED);
        self.graph.truth(usual)
    }

    pub(super) fn branch(&mut self, inst: &Inst, test: Test) -> Outcome {
        let (feedback, operands) = (&inst.feedback, inst.operands());
        // An order that holds also shows that there is no NaN, so only the rarer way need ask.
        let (mut unordered, mut is_inverted) = (None, false);
        let condition = match test {
            Test::Condition(domain) => {
                let condition = self.condition(operands[0], domain)?;
                if operands[0].is_temporary() { condition } else { self.as_usual(inst, condition) }
            }
            Test::Compare(op, domain) => match self.sides(op, domain, operands)? {
                Sides::Doubles(doubles)
                    if domain == Domain::Vector
                        && !feedback.is_erratic()
                        && !matches!(op, Compare::Eq | Compare::Ne) =>
                {
                    (unordered, is_inverted) = (Some(doubles), !feedback.usually_holds());
                    self.graph.emit(
                        Op::FloatCompare(if is_inverted { opposite(op) } else { op }),
                        &doubles,
                    )
                }
                sides => self.outcome(op, domain, sides),
            },
        };
        let (pc, block, is_open) =
            (self.pc(), self.graph.current, self.graph.known(condition).is_none());
        let stop = self.each_way(condition, |this, way| {
            let holds = way != is_inverted;
            let target = if holds { pc + 1 } else { inst.target };
            // What follows a loop runs seldom beside it, but need not be rare.
            this.graph.blocks[this.graph.current].is_cold |=
                is_open && feedback.is_seldom(holds) && !this.leaves_loop(target);
            if let Some(doubles) = unordered.filter(|_| !way) {
                this.require(Op::Ordered, &doubles);
            }
            this.consume(inst);
            this.goto(target)
        });
        if let Some(end) = self.graph.blocks[block].end.filter(|_| is_open)
            && let Op::Branch { is_erratic, .. } = &mut self.graph.nodes[end].op
        {
            *is_erratic = feedback.is_erratic();
        }
        Err(stop)
    }
}
