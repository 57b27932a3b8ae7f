//! `FOR` and `NEXT`.

use super::Opened;
use super::points::{stepped, visible_loops};
use crate::build::value::Val;
use crate::build::{Builder, Outcome, Stop, routines};
use crate::mir::{Access, Area, IntOp, Op, Reason, Value, Width};
use poliz_ir::{Arith, Compare, Domain};
use poliz_runtime::code::{Inst, NextLoop, Operand, Pc, Slot, SlowCase};
use poliz_runtime::native::{Opening, StepKind};
use poliz_runtime::{Math, Tag};
use std::mem::offset_of;

impl Builder<'_> {
    pub(super) fn counter_of(&self, opener: Pc) -> Slot {
        self.call().prototype.code[opener as usize].result
    }

    /// What stands for a counter on the control stack.
    pub(super) fn counter_word(&mut self, counter: Slot) -> Value {
        match self.call().prototype.clone().operand(counter) {
            Operand::Global(global) => self.address(
                counter.word() as *const (),
                &format!("{}.counter", poliz_ir::written_name(&global.name)),
            ),
            _ => self.graph.size(counter.word()),
        }
    }

    /// Whether a step is above zero, with a guard that it is above or below.
    fn ascends(&mut self, step: &Val, opener: Pc) -> Value {
        let [ascends, descends] = [Compare::Gt, Compare::Lt].map(|op| match *step {
            Val::Int(step) => self.graph.compare(op, step, 0),
            _ => {
                let sides = [self.double(step), self.graph.double(0.0)];
                self.graph.emit(Op::FloatCompare(op), &sides)
            }
        });
        let has_descended = self.call().prototype.code[opener as usize]
            .feedback
            .slow_cases
            .get()
            .contains(SlowCase::DIRECTION);
        if self.graph.known(ascends).is_none()
            && !has_descended
            && !self.has_failed(SlowCase::DIRECTION)
        {
            self.exit_unless(ascends, SlowCase::DIRECTION);
            return self.graph.truth(true);
        }
        let moves = self.graph.binary(IntOp::Or, ascends, descends);
        self.leave_unless(moves);
        ascends
    }

    /// The last integer within a limit.
    pub(super) fn whole_limit(&mut self, limit: &Val, ascends: Value) -> Value {
        if let Val::Int(limit) = *limit {
            return limit;
        }
        let limit = self.double(limit);
        let [floor, ceiling] = [Math::Floor, Math::Ceiling].map(|math| {
            let rounded = self.graph.math(math, limit);
            self.graph.emit(Op::Truncate, &[rounded])
        });
        self.graph.select(ascends, floor, ceiling)
    }

    /// Whether the body runs for this value of the counter.
    fn admits(&mut self, counter: &Val, limit: &Val, ascends: Value) -> Value {
        let (compare, sides): (fn(Compare) -> Op, _) = match *counter {
            Val::Int(counter) => (Op::Compare, [counter, self.whole_limit(limit, ascends)]),
            _ => (Op::FloatCompare, [self.double(counter), self.double(limit)]),
        };
        let [up, down] = [Compare::Le, Compare::Ge].map(|op| self.graph.emit(compare(op), &sides));
        self.graph.select(ascends, up, down)
    }

    pub(in crate::build) fn open_for(&mut self, inst: &Inst) -> Outcome {
        let (&[start, limit, step], pc) = (inst.operands(), self.pc()) else {
            return Err(Stop::Unsupported);
        };
        if visible_loops(&self.env.opened).len() == self.env.opened.len() {
            let (top, counter) = (self.top(), inst.result.word());
            let marks = self.opening_field(top, offset_of!(Opening, marks));
            let marked = self.graph.with(IntOp::And, marks, Opening::mark(counter) as i64);
            let is_clear = self.graph.compare(Compare::Eq, marked, 0);
            self.close_loops_unless(is_clear, routines::close_loop(), counter);
        }
        let [start, limit, step] = [
            self.number(start, Domain::Checked)?,
            self.number(limit, Domain::Checked)?,
            self.number(step, Domain::Checked)?,
        ];
        let ascends = self.ascends(&step, pc);
        let runs = self.admits(&start, &limit, ascends);
        self.finish(inst, start);
        Err(self.each_way(runs, |this, runs| {
            if !runs {
                return this.goto(inst.target);
            }
            this.env.opened.push(Opened::Loop(pc));
            this.env.bounds.extend([limit.clone(), step.clone()]);
            this.goto(pc + 1)
        }))
    }

    pub(in crate::build) fn next_for(&mut self, next: &NextLoop) -> Stop {
        if let Some((position, opener)) = stepped(&self.call().prototype, &self.env.opened, next) {
            let at = 2 * self.env.opened[..position]
                .iter()
                .filter(|it| matches!(it, Opened::Loop(_)))
                .count();
            let (limit, step) = (self.env.bounds[at].clone(), self.env.bounds[at + 1].clone());
            return self.step_for(
                opener,
                step,
                |_, _| limit,
                |this, runs| this.close_virtual(position + usize::from(runs)),
            );
        }
        if visible_loops(&self.env.opened).len() < self.env.opened.len() {
            return self.leave(Reason::Planned);
        }
        if let Some(counter) = next.counter {
            let top = self.top();
            let innermost = self.opening_field(top, offset_of!(Opening, counter));
            let expected = self.counter_word(counter);
            let is_clear = self.graph.emit(Op::Compare(Compare::Eq), &[innermost, expected]);
            self.close_loops_unless(is_clear, routines::uncover(), counter.word());
        }
        let top = self.top();
        let body = self.opening_field(top, offset_of!(Opening, target));
        // A subroutine may return to where a body starts, but only a loop's body follows a `FOR`.
        let is_its_own = |&body: &Pc| next.counter.is_none_or(|it| it == self.counter_of(body - 1));
        let cases = next
            .bodies
            .get()
            .into_iter()
            .filter(is_its_own)
            .map(|it| (it.into(), it))
            .collect::<Vec<_>>();
        let mut step = |this: &mut Self, body: Pc| {
            let step = this.stored_step(top, body - 1);
            let limit = |this: &mut Self, counter: &Val| match counter {
                Val::Int(_) => Val::Int(this.opening_field(top, offset_of!(Opening, whole_limit))),
                _ => Val::Number(this.stored_double(top, offset_of!(Opening, limit))),
            };
            this.step_for(body - 1, step, limit, |this, runs| {
                this.close_virtual(0);
                if !runs {
                    this.pop(top);
                }
            })
        };
        if let [(key, only)] = cases[..]
            && !self.has_failed(SlowCase::VARIES)
        {
            let is_it = self.graph.compare(Compare::Eq, body, key);
            self.exit_unless(is_it, SlowCase::VARIES);
            return step(self, only);
        }
        self.each_case(body, cases, &mut step, &mut Self::leave_for_more)
    }

    /// Steps a loop. `close` is told whether it goes on.
    fn step_for(
        &mut self,
        opener: Pc,
        step: Val,
        limit: impl FnOnce(&mut Self, &Val) -> Val,
        close: impl Fn(&mut Self, bool),
    ) -> Stop {
        let (slot, ascends, pc) = (self.counter_of(opener), self.ascends(&step, opener), self.pc());
        let next = self
            .number(slot, Domain::Checked)
            .and_then(|counter| self.number_arith(Arith::Add, Domain::Checked, counter, step));
        let Ok(next) = next else { return self.leave(Reason::Planned) };
        let limit = limit(self, &next);
        let runs = self.admits(&next, &limit, ascends);
        self.assign(slot, next);
        self.each_way(runs, |this, runs| {
            close(this, runs);
            this.goto(if runs { opener + 1 } else { pc + 1 })
        })
    }

    fn stored_double(&mut self, opening: Value, field: usize) -> Value {
        let (access, none) = (
            Access { area: Area::Machine, width: Width::Double, offset: field as i32 },
            self.graph.int(0),
        );
        self.graph.load(access, opening, none, &[])
    }

    fn stored_step(&mut self, top: Value, opener: Pc) -> Val {
        let prototype = self.call().prototype.clone();
        let opener = &prototype.code[opener as usize];
        if let Operand::Constant(step) = prototype.operand(opener.operands()[2]) {
            return self.constant(step);
        }
        let [kind, whole] = [offset_of!(Opening, step_kind), offset_of!(Opening, whole_step)]
            .map(|it| self.opening_field(top, it));
        let (is_int, number) = (
            self.graph.compare(Compare::Eq, kind, StepKind::Int as i64),
            self.stored_double(top, offset_of!(Opening, step)),
        );
        let (holds, step) =
            match opener.feedback.seen.get().only().filter(|_| !self.has_failed(SlowCase::RESIZED))
            {
                Some(Tag::Int) => (is_int, Val::Int(whole)),
                Some(_) => (self.graph.not(is_int), Val::Number(number)),
                None => (
                    self.graph.emit(Op::Fits(crate::mir::EXACT_BITS), &[whole]),
                    Val::Mixed { is_int, number },
                ),
            };
        self.exit_unless(holds, SlowCase::RESIZED);
        step
    }
}
