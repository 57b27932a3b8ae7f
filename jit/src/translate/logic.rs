//! Comparisons, logic and branches. A branch narrows the ranges of what it has compared.

use super::arithmetic::parts;
use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::{Word, double_condition, integer_condition};
use crate::range::{Range, mirrored, opposite};
use crate::types::Type;
use cranelift::prelude::*;
use poliz_ir::{Compare, Domain, Logic};
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase, Test};
use poliz_runtime::scalar::MAX_EXACT;
use poliz_runtime::{Tag, Truth};

/// What a word that stands for true or false comes from.
#[derive(Clone, Copy)]
pub enum Flag {
    /// It is this comparison.
    Comparison(Compare, Integer, Integer),
    /// It is a number that is zero unless this flag is set.
    Widened(Word),
}

/// The outcome of a comparison.
struct Compared {
    holds: Word,
    /// Doubles that make it NULL if either is NaN.
    doubles: Option<[Word; 2]>,
}

impl Translator<'_> {
    fn compared(&mut self, op: Compare, domain: Domain, operands: &[Slot]) -> Outcome<Compared> {
        if let Some(texts) = self.texts(domain, operands)? {
            return Ok(Compared { holds: self.compare_texts(op, texts), doubles: None });
        }
        let values = [self.read(operands[0])?, self.read(operands[1])?];
        if let (Some(left), Some(right), Compare::Eq | Compare::Ne) =
            (parts(&values[0]), parts(&values[1]), op)
            && left.len() == right.len()
        {
            let each: Vec<Word> =
                left.into_iter().zip(right).map(|(a, b)| self.compare_integers(op, a, b)).collect();
            let holds = self.all(if op == Compare::Eq { Logic::And } else { Logic::Or }, each);
            return Ok(Compared { holds, doubles: None });
        }
        let (left, right) = (self.number(operands[0], domain)?, self.number(operands[1], domain)?);
        let is_exact = |it: &Integer| Range::EXACT.covers(it.range);
        let integers = match (left, right) {
            (Number::Int(left), Number::Int(right)) => Some((left, right)),
            _ => left.integer().filter(is_exact).zip(right.integer().filter(is_exact)),
        };
        if let Some((left, right)) = integers {
            return Ok(Compared { holds: self.compare_integers(op, left, right), doubles: None });
        }
        let [a, b] = [left, right].map(|number| self.double(number));
        let mut holds = match op {
            // A NaN is looked for anyway, and without it one flag of the processor decides.
            Compare::Ne if domain == Domain::Vector => self.emit.surely_differ(a, b),
            Compare::Eq if domain == Domain::Vector => {
                let differ = self.emit.surely_differ(a, b);
                self.emit.opposite(differ)
            }
            _ => self.emit.ins().fcmp(double_condition(op), a, b),
        };
        let as_int = |number| match number {
            Number::Int(integer) => Some((None, integer.word)),
            Number::Mixed { is_int, bits } => Some((Some(is_int), bits)),
            _ => None,
        };
        if let (Some((left_is, left)), Some((right_is, right))) = (as_int(left), as_int(right)) {
            let both_are = self.all(Logic::And, left_is.into_iter().chain(right_is));
            let on_integers = self.emit.ins().icmp(integer_condition(op), left, right);
            holds = self.emit.ins().select(both_are, on_integers, holds);
        }
        Ok(Compared { holds, doubles: (domain == Domain::Vector).then_some([a, b]) })
    }

    pub(super) fn compare_integers(&mut self, op: Compare, left: Integer, right: Integer) -> Word {
        if let Some(decided) = left.range.decides(op, right.range) {
            return self.emit.byte(decided.into());
        }
        let flag = self.emit.ins().icmp(integer_condition(op), left.word, right.word);
        self.flags.insert(flag, Flag::Comparison(op, left, right));
        flag
    }

    /// Joins flags, as far as they are not known.
    pub(super) fn all(&mut self, op: Logic, flags: impl IntoIterator<Item = Word>) -> Word {
        let (decisive, neutral) =
            (self.emit.byte((op == Logic::Or).into()), self.emit.byte((op == Logic::And).into()));
        flags.into_iter().fold(neutral, |joined, flag| match op {
            _ if joined == decisive || flag == neutral => joined,
            _ if joined == neutral || flag == decisive => flag,
            Logic::And => self.emit.ins().band(joined, flag),
            Logic::Or => self.emit.ins().bor(joined, flag),
        })
    }

    fn negated(&mut self, flag: Word) -> Word {
        match (self.emit.known_int(flag), self.flags.get(&flag).copied()) {
            (Some(known), _) => self.emit.byte((known == 0).into()),
            (_, Some(Flag::Comparison(op, left, right))) => {
                self.compare_integers(opposite(op), left, right)
            }
            _ => self.emit.equals(flag, 0),
        }
    }

    /// True or false, as `domain` has them.
    fn boolean(&mut self, domain: Domain, flag: Word) -> Val {
        if domain == Domain::Vector {
            return Val::logical(flag);
        }
        let Integer { word, range } = self.flag_as_integer(flag);
        let val = match domain {
            Domain::Real => {
                Val::whole(self.emit.ins().ineg(word), Range { low: -range.high, high: -range.low })
            }
            _ => Val::int(word, range),
        };
        if range.only().is_none() {
            self.flags.insert(val.words[0], Flag::Widened(flag));
        }
        val
    }

    /// A logical that is NULL if either double is NaN, and otherwise as the flag says.
    fn unless_null(&mut self, flag: Word, [left, right]: [Word; 2]) -> Val {
        let is_known = self.emit.ins().fcmp(FloatCC::Ordered, left, right);
        if !self.doubts(SlowCase::NULL) {
            self.assume(is_known, SlowCase::NULL);
            return Val::logical(flag);
        }
        let null = self.emit.byte(Truth::Null as u8);
        Val::new(Type::Logical { nullable: true }, &[self.emit.ins().select(is_known, flag, null)])
    }

    pub(super) fn compare(
        &mut self,
        op: Compare,
        domain: Domain,
        operands: &[Slot],
    ) -> Outcome<Val> {
        Ok(match self.compared(op, domain, operands)? {
            Compared { holds, doubles: Some(doubles) } => self.unless_null(holds, doubles),
            Compared { holds, doubles: None } => self.boolean(domain, holds),
        })
    }

    /// A scalar operand as a logical, in [`Domain::Vector`].
    pub(super) fn truth(&mut self, slot: Slot) -> Outcome<Val> {
        let scalars = Seen::tag(Tag::Logical) | Seen::tag(Tag::Number) | Seen::tag(Tag::Null);
        let mut val = self.read(slot)?;
        if !scalars.contains(val.ty.tags()) {
            val = self.read_as(
                slot,
                if val.ty.tags().has(Tag::Logical) { Seen::tag(Tag::Logical) } else { scalars },
            )?;
        }
        if let Type::Logical { .. } = val.ty {
            return Ok(val);
        }
        let number = self.number(slot, Domain::Vector)?;
        let flag = self.is_not_zero(number);
        Ok(if let Number::Double(double) = number {
            self.unless_null(flag, [double; 2])
        } else {
            Val::logical(flag)
        })
    }

    fn is_not_zero(&mut self, number: Number) -> Word {
        let Some(integer) = number.integer() else {
            let (double, zero) = (self.double(number), self.emit.double(0.0));
            return self.emit.ins().fcmp(FloatCC::NotEqual, double, zero);
        };
        if let Some(&Flag::Widened(flag)) = self.flags.get(&integer.word) {
            return flag;
        }
        let zero = self.known(0);
        self.compare_integers(Compare::Ne, integer, zero)
    }

    /// Whether an operand is true, in any other domain.
    fn condition(&mut self, slot: Slot, domain: Domain) -> Outcome<Word> {
        let val = self.read(slot)?;
        if val.ty == (Type::Logical { nullable: false }) {
            return Ok(val.words[0]);
        }
        if let Some(parts) = parts(&val) {
            let each: Vec<Word> =
                parts.into_iter().map(|part| self.is_not_zero(Number::Int(part))).collect();
            return Ok(self.all(Logic::Or, each));
        }
        self.number(slot, domain).map(|number| self.is_not_zero(number))
    }

    pub(super) fn leans(&mut self, op: Logic, slot: Slot) -> Outcome<Val> {
        let truth = self.truth(slot)?;
        Ok(match (&truth.ty, op) {
            (Type::Logical { nullable: false }, _) => truth,
            (_, Logic::And) => Val::logical(self.emit.differs(truth.words[0], Truth::False as i64)),
            (_, Logic::Or) => Val::logical(self.emit.equals(truth.words[0], Truth::True as i64)),
        })
    }

    pub(super) fn logic(&mut self, op: Logic, domain: Domain, operands: &[Slot]) -> Outcome<Val> {
        let flags = match domain {
            Domain::Vector => {
                let truths = [self.truth(operands[0])?, self.truth(operands[1])?];
                if truths.iter().any(|truth| truth.ty == Type::Logical { nullable: true }) {
                    return Ok(self.join_truths(op, truths.map(|truth| truth.words[0])));
                }
                truths.map(|truth| truth.words[0])
            }
            Domain::Real => match [self.bits(operands[0])?, self.bits(operands[1])?] {
                [left, right]
                    if let (Some(left), Some(right)) =
                        (self.mask_flag(left), self.mask_flag(right)) =>
                {
                    [left, right]
                }
                [left, right] => {
                    let (a, b) = (left.word, right.word);
                    let word = if op == Logic::And {
                        self.emit.ins().band(a, b)
                    } else {
                        self.emit.ins().bor(a, b)
                    };
                    return Ok(Val::whole(word, BITS));
                }
            },
            _ => [self.condition(operands[0], domain)?, self.condition(operands[1], domain)?],
        };
        let flag = self.all(op, flags);
        Ok(self.boolean(domain, flag))
    }

    /// As [`Truth::join`].
    fn join_truths(&mut self, op: Logic, truths: [Word; 2]) -> Val {
        let decisive = Truth::decisive(op);
        let decides = truths.map(|truth| self.emit.equals(truth, decisive as i64));
        let (is_decided, decisive) = (self.all(Logic::Or, decides), self.emit.byte(decisive as u8));
        let greater = self.emit.ins().umax(truths[0], truths[1]);
        Val::new(
            Type::Logical { nullable: true },
            &[self.emit.ins().select(is_decided, decisive, greater)],
        )
    }

    /// An operand of a bitwise operator.
    fn bits(&mut self, slot: Slot) -> Outcome<Integer> {
        self.number(slot, Domain::Real).map(|number| self.exact(number, BITS, SlowCase::GENERAL))
    }

    /// The flag that an integer is all ones for, and otherwise zero.
    fn mask_flag(&self, integer: Integer) -> Option<Word> {
        let Some(&Flag::Widened(flag)) = self.flags.get(&integer.word) else { return None };
        (integer.range.high <= 0).then_some(flag)
    }

    pub(super) fn not(&mut self, domain: Domain, slot: Slot) -> Outcome<Val> {
        let flag = match domain {
            Domain::Vector => match self.truth(slot)? {
                Val { ty: Type::Logical { nullable: false }, words } => words[0],
                Val { ty, words } => {
                    let (is_null, flipped) = (
                        self.emit.equals(words[0], Truth::Null as i64),
                        self.emit.equals(words[0], 0),
                    );
                    return Ok(Val::new(ty, &[self.emit.ins().select(is_null, words[0], flipped)]));
                }
            },
            Domain::Real => match self.bits(slot)? {
                bits if let Some(flag) = self.mask_flag(bits) => flag,
                bits => return Ok(Val::whole(self.emit.ins().bnot(bits.word), BITS)),
            },
            _ => self.condition(slot, domain)?,
        };
        let flag = self.negated(flag);
        Ok(self.boolean(domain, flag))
    }

    pub(super) fn branch(&mut self, inst: &Inst, test: Test) -> Outcome {
        let operands = inst.operands();
        // With a NaN, only `==` has come out as true, so only one way needs to check for it.
        let (flag, unordered) = match test {
            Test::Compare(op, domain) => {
                let Compared { holds, doubles } = self.compared(op, domain, operands)?;
                (holds, doubles.map(|doubles| (op == Compare::Eq, doubles)))
            }
            Test::Condition(Domain::Vector) => {
                let truth = self.truth(operands[0])?;
                if truth.ty == (Type::Logical { nullable: true }) {
                    let is_known = self.emit.differs(truth.words[0], Truth::Null as i64);
                    self.assume(is_known, SlowCase::GENERAL);
                }
                (truth.words[0], None)
            }
            Test::Condition(domain) => (self.condition(operands[0], domain)?, None),
        };
        let (pc, is_decided) = (self.pc(), self.emit.known_int(flag).is_some());
        self.each_way(flag, |this, holds| {
            let target = if holds { pc + 1 } else { inst.target };
            // What follows a loop runs seldom beside it, but need not be rare.
            if !is_decided && inst.feedback.is_seldom(holds) && !this.leaves_loop(target) {
                this.emit.make_cold();
            }
            if let Some((_, [left, right])) = unordered.filter(|(way, _)| *way == holds) {
                let is_known = this.emit.ins().fcmp(FloatCC::Ordered, left, right);
                this.assume(is_known, SlowCase::GENERAL);
            }
            this.consume(inst);
            this.goto(target);
        })
    }

    /// Translates each way that a flag can be, knowing which. Each must end its block.
    pub(super) fn each_way(
        &mut self,
        flag: Word,
        mut translate: impl FnMut(&mut Self, bool),
    ) -> Outcome {
        let progress = self.progress;
        if let Some(known) = self.emit.known_int(flag) {
            translate(self, known != 0);
            return Err(Stop::Gone);
        }
        let otherwise = self.split(flag);
        self.learn_flag(flag, true);
        translate(self, true);
        self.follow(otherwise);
        self.progress = progress;
        self.learn_flag(flag, false);
        translate(self, false);
        Err(Stop::Gone)
    }

    fn learn_flag(&mut self, flag: Word, holds: bool) {
        if let Some(&Flag::Comparison(op, left, right)) = self.flags.get(&flag) {
            let op = if holds { op } else { opposite(op) };
            self.learn_range(left.word, left.range.given(op, right.range));
            self.learn_range(right.word, right.range.given(mirrored(op), left.range));
        }
        let known = Val::logical(self.emit.byte(holds.into()));
        let is_flag =
            |val: &&mut Val| matches!(val.ty, Type::Logical { .. }) && val.words[0] == flag;
        self.state.registers.iter_mut().filter(is_flag).for_each(|val| *val = known.clone());
    }
}

/// The operands and results of bitwise operators.
const BITS: Range = Range::new(-MAX_EXACT, MAX_EXACT - 1);
