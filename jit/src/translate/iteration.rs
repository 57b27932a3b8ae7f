//! Loops over ranges, which only count, and over vectors.

use super::elements::element_size;
use super::narrowing::STORED;
use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::exit::Site;
use crate::memory::{Address, Area};
use crate::range::Range;
use crate::types::{Hold, Object, Type};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_ir::{Arith, Compare, Domain};
use poliz_runtime::code::{Action, CallSite, Inst, Register, Seen, SlowCase};
use poliz_runtime::fusion::Count;
use poliz_runtime::native::routines;
use poliz_runtime::{Form, Tag};

const ENDS: Range = Range::new(-Count::FARTHEST, Count::FARTHEST);

impl Translator<'_> {
    pub(super) fn start_iteration(&mut self, inst: &Inst, state: Register) -> Outcome {
        let (source, next, end) = match *inst.operands() {
            [from, to] => {
                let (from, to) =
                    (self.number(from, Domain::Vector)?, self.number(to, Domain::Vector)?);
                self.count(from, to)?
            }
            _ => {
                let vector = self.read(inst.operands()[0])?;
                let Type::Object(Object::Vector { .. }, _) = vector.ty else {
                    return Err(Stop::Unsupported);
                };
                let end = Integer { word: vector.words[2], range: Range::LENGTH };
                (vector, self.known(0), end)
            }
        };
        self.set_iteration(inst, state, source, next, end);
        Ok(())
    }

    fn set_iteration(
        &mut self,
        inst: &Inst,
        state: Register,
        source: Val,
        next: Integer,
        end: Integer,
    ) {
        self.state.registers.extend([
            source,
            Val::int(next.word, next.range),
            Val::int(end.word, end.range),
        ]);
        self.consume(inst);
        (state..state + 3).rev().for_each(|register| self.assign_register(self.index(register)));
    }

    /// The step of `from:to`, its first number and the one after its last.
    fn count(&mut self, from: Number, to: Number) -> Outcome<(Val, Integer, Integer)> {
        let first = self.exact(from, ENDS, SlowCase::GENERAL);
        if let Number::Double(double) = from {
            let (bits, zero) = (self.emit.cast(I64, double), (-0.0_f64).to_bits() as i64);
            let is_plain = self.emit.differs(bits, zero);
            self.assume(is_plain, SlowCase::GENERAL);
        }
        let last = match to {
            Number::Double(to) if self.doubts(SlowCase::INEXACT) => self.last_before(first, to),
            Number::Double(_) => self.exact(to, ENDS, SlowCase::INEXACT),
            _ => self.exact(to, ENDS, SlowCase::GENERAL),
        };
        let ascends = self.compare_integers(Compare::Le, first, last);
        let step = match self.emit.known_int(ascends) {
            Some(known) => self.known(2 * known - 1),
            None if self.doubts(SlowCase::DIRECTION) => {
                let [up, down] = [1, -1].map(|step| self.emit.int(step));
                Integer {
                    word: self.emit.ins().select(ascends, up, down),
                    range: Range::new(-1, 1),
                }
            }
            None => {
                self.assume(ascends, SlowCase::DIRECTION);
                self.known(1)
            }
        };
        let last = if step.range.low > 0 {
            Integer { range: last.range.given(Compare::Ge, first.range).meet(last.range), ..last }
        } else {
            last
        };
        let end = self.checked(Arith::Add, last, step, Range::WORD, SlowCase::GENERAL);
        Ok((Val::int(step.word, step.range), first, end))
    }

    /// The last number of a range from a whole number to any, as `range_length` has it.
    fn last_before(&mut self, first: Integer, to: crate::emit::Word) -> Integer {
        let from = self.emit.double_of(first.word);
        let difference = self.emit.ins().fsub(to, from);
        let mut length = self.emit.ins().fabs(difference);
        for more in [1.0, Count::SLACK] {
            let more = self.emit.double(more);
            length = self.emit.ins().fadd(length, more);
        }
        let (length, minus_one) = (self.emit.ins().trunc(length), self.emit.double(-1.0));
        let steps = self.emit.ins().fadd(length, minus_one);
        let steps = self.emit.ins().fcopysign(steps, difference);
        let last = self.emit.ins().fadd(from, steps);
        self.exact(
            Number::Double(last),
            Range { low: ENDS.low + 1, high: ENDS.high - 1 },
            SlowCase::GENERAL,
        )
    }

    /// Starts the next instruction's loop, if it is over what this call counts.
    pub(super) fn count_for_loop(&mut self, inst: &Inst, site: &CallSite, form: Form) -> Outcome {
        let (prototype, pc) = (self.prototype(), self.pc());
        let next = &prototype.code[pc as usize + 1];
        let (Action::StartIteration(state), &[argument]) = (&next.action, site.arguments(inst))
        else {
            return Ok(());
        };
        let last = match form {
            _ if next.operands() != [inst.result] || !inst.defers => return Ok(()),
            Form::Positions => self.length(argument)?,
            Form::Count => {
                let number = self.plain_number(argument)?;
                self.exact(number, Range { low: 0, ..ENDS }, SlowCase::GENERAL)
            }
            _ => return Ok(()),
        };
        let one = self.known(1);
        let end = self.checked(Arith::Add, last, one, Range::WORD, SlowCase::GENERAL);
        self.set_iteration(inst, *state, Val::int(one.word, one.range), one, end);
        self.jump(pc + 2)
    }

    pub(super) fn iterate(&mut self, inst: &Inst, state: Register) -> Outcome {
        let [source, next, end] = [0, 1, 2].map(|at| self.index(state + at));
        let [position, end] = [next, end].map(|index| match self.folded(self.view(index)) {
            Val { ty: Type::Int(range), words } => Some(Integer { word: words[0], range }),
            Val { ty: Type::Any(..), words } => {
                Some(Integer { word: words[1], range: Range::EXACT })
            }
            _ => None,
        });
        let (Some(position), Some(end)) = (position, end) else {
            return Err(self.give_up(Site::Planned));
        };
        let goes_on = self.emit.ins().icmp(IntCC::NotEqual, position.word, end.word);
        let pc = self.pc();
        self.each_way(goes_on, |this, goes_on| {
            if !goes_on {
                this.clear(source);
                return this.goto(inst.target);
            }
            // The position only ever moves towards the end.
            let mut range = position.range.hull(end.range).meet(Range::EXACT);
            if let Type::Int(step @ Range { low: 0.., .. }) = this.state.registers[source].ty {
                range.low = position.range.low.clamp(range.low, range.high);
                if step.high == 1 {
                    this.note_counter(position.word, end.word);
                }
            }
            let Ok((element, step)) =
                this.next_element(inst, source, Integer { range, ..position })
            else {
                return;
            };
            this.state.registers[next] = Val::int(this.emit.ins().iadd(position.word, step), range);
            this.finish(inst, element);
            this.goto(pc + 1);
        })
    }

    /// The element at a position, and the step to the next.
    fn next_element(
        &mut self,
        inst: &Inst,
        source: usize,
        position: Integer,
    ) -> Outcome<(Val, crate::emit::Word)> {
        let (source, one) = (self.folded(self.view(source)), self.emit.int(1));
        let counted = Val::whole(position.word, position.range);
        match source.ty {
            Type::Int(_) => Ok((counted, source.words[0])),
            Type::Object(ref vector @ Object::Vector { tag, .. }, _) => {
                let at = self.emit.element(source.words[1], position.word, element_size(vector));
                let at = Address::new(at, 0).within(Area::Elements);
                Ok((self.vector_element(tag == Tag::Logicals, at), one))
            }
            Type::Any(kinds, _) if kinds.has(Tag::Int) => {
                let counts = self.emit.equals(source.words[0], Tag::Int as i64);
                let step = self.emit.ins().select(counts, source.words[1], one);
                let element = self.either(
                    counts,
                    |_| Ok(counted),
                    |this| this.any_element(inst, &source, position),
                )?;
                Ok((element, step))
            }
            _ => self.any_element(inst, &source, position).map(|element| (element, one)),
        }
    }

    fn any_element(&mut self, inst: &Inst, source: &Val, position: Integer) -> Outcome<Val> {
        if let Type::Unbuilt(..) | Type::Tuple(_) = source.ty {
            return Err(self.give_up(Site::Planned));
        }
        let [tag, payload] = self.boxed(source).map(|word| self.emit.cast(I64, word));
        let words =
            self.emit.call(routines::element as _, &[tag, payload, position.word], [I64; 2]);
        let index = self
            .state
            .push(Val::new(Type::Any(STORED - Seen::tag(Tag::Unset), Hold::Owned), &words));
        self.effect();
        self.narrow_register(
            index,
            self.cautious(inst.feedback.seen.get()),
            &self.doubt(SlowCase::empty()),
        )?;
        Ok(self.state.pop())
    }
}
