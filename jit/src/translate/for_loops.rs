//! `FOR` loops, on the machine's own control stack.

use super::control::field;
use super::numbers::{Integer, Number};
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::Word;
use crate::memory::{Address, Area};
use crate::range::Range;
use cranelift::prelude::types::{F64, I64};
use cranelift::prelude::*;
use poliz_ir::{Arith, Domain};
use poliz_runtime::Tag;
use poliz_runtime::code::{Inst, Operand, Pc, Seen, Slot, SlowCase, Targets};
use poliz_runtime::native::{Opening, StepKind, routines};
use std::mem::offset_of;

/// A loop's limit, in both its forms.
#[derive(Clone, Copy)]
struct Limit {
    whole: Word,
    double: Word,
}

impl Translator<'_> {
    /// Closes the loops above that of `counter`, if that has ever been needed here. Gives the top.
    fn uncover(&mut self, counter: usize) -> Word {
        if self.doubts(SlowCase::GENERAL) {
            let top = self.top();
            let innermost = self.emit.load(I64, field!(top, counter));
            let is_covered = self.emit.differs(innermost, counter as i64);
            self.rarely(is_covered, |this| {
                let words = [this.vm(), this.emit.size(counter)];
                this.call_routine(routines::uncover as _, &words);
            });
        }
        self.top()
    }

    /// Whether a step is above zero, going on only if it is above or below.
    fn ascends(&mut self, step: Number) -> Word {
        if let Some(Integer { range, .. }) = step.integer().filter(|it| !it.range.has(0)) {
            return self.emit.byte((range.low > 0).into());
        }
        let (step, zero) = (self.double(step), self.emit.double(0.0));
        if let Some(known) = self.emit.known_double(step).filter(|&it| it != 0.0) {
            return self.emit.byte((known > 0.0).into());
        }
        let ascends = self.emit.ins().fcmp(FloatCC::GreaterThan, step, zero);
        if !self.doubts(SlowCase::DIRECTION) {
            self.assume(ascends, SlowCase::DIRECTION);
            return self.emit.byte(1);
        }
        let moves = self.emit.surely_differ(step, zero);
        self.assume(moves, SlowCase::GENERAL);
        ascends
    }

    fn by_direction(
        &mut self,
        ascends: Word,
        mut give: impl FnMut(&mut Self, bool) -> Word,
    ) -> Word {
        if let Some(known) = self.emit.known_int(ascends) {
            return give(self, known != 0);
        }
        let (up, down) = (give(self, true), give(self, false));
        self.emit.ins().select(ascends, up, down)
    }

    /// Whether the body runs for this value of the counter.
    fn admits(&mut self, counter: Number, limit: Limit, ascends: Word) -> Word {
        self.by_direction(ascends, |this, up| {
            let on_integers = |this: &mut Self, word| {
                let condition =
                    if up { IntCC::SignedLessThanOrEqual } else { IntCC::SignedGreaterThanOrEqual };
                this.emit.ins().icmp(condition, word, limit.whole)
            };
            let on_doubles = |this: &mut Self| {
                let (condition, double) = (
                    if up { FloatCC::LessThanOrEqual } else { FloatCC::GreaterThanOrEqual },
                    this.double(counter),
                );
                this.emit.ins().fcmp(condition, double, limit.double)
            };
            match counter {
                Number::Int(it) | Number::Whole(it) => on_integers(this, it.word),
                Number::Double(_) => on_doubles(this),
                Number::Mixed { is_int, bits } => {
                    let (integers, doubles) = (on_integers(this, bits), on_doubles(this));
                    this.emit.ins().select(is_int, integers, doubles)
                }
            }
        })
    }

    fn limit(&mut self, limit: Number, ascends: Word) -> Limit {
        let double = self.double(limit);
        if let Some(integer) = limit.integer() {
            return Limit { whole: integer.word, double };
        }
        let is_known = self.emit.ins().fcmp(FloatCC::Ordered, double, double);
        self.assume(is_known, SlowCase::GENERAL);
        let rounded = self.by_direction(ascends, |this, up| {
            if up { this.emit.ins().floor(double) } else { this.emit.ins().ceil(double) }
        });
        let whole = self.emit.ins().fcvt_to_sint_sat(I64, rounded);
        let whole = if let Number::Mixed { is_int, bits } = limit {
            self.emit.ins().select(is_int, bits, whole)
        } else {
            whole
        };
        Limit { whole, double }
    }

    pub(super) fn open_for(&mut self, inst: &Inst) -> Outcome {
        let &[start, limit, step] = inst.operands() else { return Err(Stop::Unsupported) };
        let [start, limit, step] = [
            self.number(start, Domain::Checked)?,
            self.number(limit, Domain::Checked)?,
            self.number(step, Domain::Checked)?,
        ];
        let (whole_step, kind) = match step {
            Number::Int(it) => (it.word, StepKind::Int),
            Number::Whole(it) => (it.word, StepKind::Whole),
            Number::Double(_) if step_kind(inst.feedback.seen.get()) == Some(StepKind::Whole) => {
                (self.exact(step, Range::EXACT, SlowCase::empty()).word, StepKind::Whole)
            }
            Number::Double(_) => (self.emit.int(0), StepKind::Number),
            Number::Mixed { .. } => return Err(Stop::Unsupported),
        };
        let kinds = match kind {
            StepKind::Int => Seen::tag(Tag::Int),
            StepKind::Whole => Seen::tag(Tag::Number),
            StepKind::Number => Seen::tag(Tag::Number) | Seen::INEXACT,
        };
        inst.feedback.seen.update(|seen| seen | kinds);
        let (ascends, counter, pc) = (self.ascends(step), inst.result.word(), self.pc());
        let limit = self.limit(limit, ascends);
        let (runs, top) = (self.admits(start, limit, ascends), self.prepare_opening(counter));
        let first = self.number_value(start);
        self.finish(inst, first);
        self.each_way(runs, |this, runs| {
            if !runs {
                return this.goto(inst.target);
            }
            let (marks, mark) = (
                this.emit.load(I64, field!(top, marks)),
                this.emit.int(Opening::mark(counter) as i64),
            );
            let new = this.move_top(top, 1);
            let fields = [
                (field!(new, target), this.emit.int(i64::from(pc) + 1)),
                (field!(new, end), this.emit.int(inst.target.into())),
                (field!(new, counter), this.emit.size(counter)),
                (field!(new, marks), this.emit.ins().bor(marks, mark)),
                (field!(new, limit), limit.double),
                (field!(new, whole_limit), limit.whole),
                (field!(new, step), this.double(step)),
                (field!(new, whole_step), whole_step),
                (field!(new, step_kind), this.emit.int(kind as i64)),
            ];
            fields.into_iter().for_each(|(field, word)| this.emit.store(word, field));
            this.goto(pc + 1);
        })
    }

    pub(super) fn next_for(&mut self, counter: Option<Slot>, bodies: &Targets) -> Outcome {
        let top = match counter {
            Some(counter) => self.uncover(counter.word()),
            None => self.top(),
        };
        let body = self.emit.load(I64, field!(top, target));
        self.each_case(body, bodies.get().into_iter().map(|it| (it.into(), it)), |this, body| {
            this.step_for(top, body)
        });
        Err(self.give_up(self.doubt(SlowCase::empty())))
    }

    /// Steps the loop on top of the stack, whose body starts at `body`.
    fn step_for(&mut self, top: Word, body: Pc) -> Outcome {
        let (prototype, pc) = (self.prototype(), self.pc());
        let opened = &prototype.code[body as usize - 1];
        let step = match prototype.operand(opened.operands()[2]) {
            Operand::Constant(step) => {
                let step = self.constant(step);
                self.as_number(&step)?
            }
            _ => self.stored_step(top, opened)?,
        };
        let (ascends, counter) = (self.ascends(step), self.number(opened.result, Domain::Checked)?);
        let next: Val = self.number_arith(Arith::Add, Domain::Checked, counter, step)?;
        let number = self.as_number(&next)?;
        // Only the form of the limit that is needed is loaded.
        let unused = self.emit.int(0);
        let whole = if let Number::Double(_) = number {
            unused
        } else {
            self.emit.load(I64, field!(top, whole_limit))
        };
        let double = if number.integer().is_some() {
            unused
        } else {
            self.emit.load(F64, field!(top, limit))
        };
        let runs = self.admits(number, Limit { whole, double }, ascends);
        self.state.push(next);
        self.assign(opened.result);
        self.each_way(runs, |this, runs| {
            if !runs {
                this.move_top(top, -1);
            }
            this.goto(if runs { body } else { pc + 1 });
        })
    }

    fn stored_step(&mut self, top: Word, opened: &Inst) -> Outcome<Number> {
        let (actual, whole) = (
            self.emit.load(I64, field!(top, step_kind)),
            self.emit.load(I64, field!(top, whole_step)),
        );
        let double = self.emit.load(F64, field!(top, step));
        let kind = step_kind(opened.feedback.seen.get()).filter(|_| !self.doubts(SlowCase::VARIES));
        let Some(kind @ (StepKind::Int | StepKind::Whole)) = kind else {
            let (is_int, bits) =
                (self.emit.equals(actual, StepKind::Int as i64), self.emit.cast(I64, double));
            if kind.is_some() {
                self.refuse(is_int, SlowCase::VARIES);
                return Ok(Number::Double(double));
            }
            return Ok(Number::Mixed { is_int, bits: self.emit.ins().select(is_int, whole, bits) });
        };
        let is_as_seen = self.emit.equals(actual, kind as i64);
        self.assume(is_as_seen, SlowCase::VARIES);
        let all = if kind == StepKind::Int { Range::WORD } else { Range::EXACT };
        let positive = Range { low: 1, ..all };
        let range = if self.doubts(SlowCase::DIRECTION) {
            all
        } else {
            self.guard_range(whole, all, positive, self.doubt(SlowCase::DIRECTION))
        };
        let step = Integer { word: whole, range };
        Ok(if kind == StepKind::Int { Number::Int(step) } else { Number::Whole(step) })
    }
}

/// The one kind that the steps of a loop have been, if they have.
fn step_kind(seen: Seen) -> Option<StepKind> {
    match seen.only()? {
        Tag::Int => Some(StepKind::Int),
        _ if seen.contains(Seen::INEXACT) => Some(StepKind::Number),
        _ => Some(StepKind::Whole),
    }
}
