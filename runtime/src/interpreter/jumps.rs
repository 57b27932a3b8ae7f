//! Computed jumps, and the instructions that work on the control stack.

use super::{Flow, Frame};
use crate::code::{Inst, Pc, Seen, Slot, SlowCase, Targets};
use crate::context::control::{Opening, StepKind};
use crate::operators::checked::{self, double, mismatch};
use crate::{Error, ErrorKind, Result, Value, Vm, scalar};
use poliz_ir::Arith;
use std::ops::Range;

impl Frame<'_> {
    pub(super) fn switch_target(
        &mut self,
        inst: &Inst,
        cases: &[(i64, Pc)],
        complete: bool,
    ) -> Result<Option<Pc>> {
        let key = self.read(inst.operands.first[0])?;
        let number = double(&key).ok_or_else(|| mismatch("GOTO", &[&key]))?;
        let whole = if let Value::Int(key) = key { Some(key) } else { scalar::whole(number) };
        match whole.and_then(|key| cases.binary_search_by_key(&key, |case| case.0).ok()) {
            None if complete => {
                let line = whole.map_or_else(|| format!("{number:?}"), |key| key.to_string());
                Err(Error::new(ErrorKind::Control, format!("line {line} does not exist")))
            }
            found => Ok(found.map(|at| cases[at].1)),
        }
    }

    #[inline(always)]
    pub(super) fn end_subroutine(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        targets: &Targets,
    ) -> Result<Flow> {
        if vm.control.top().counter != 0 {
            inst.feedback.note_slow(SlowCase::UNCLOSED);
        }
        let target = vm.control.back("RETURN")?;
        if vm.profiles {
            targets.note(target);
        }
        Ok(Flow::Jump(target))
    }

    pub(super) fn open_loop(&mut self, vm: &mut Vm, inst: &Inst, pc: Pc) -> Result<Flow> {
        let [start, limit, step] = inst.operands.first;
        let (start, limit, step) = (self.read(start)?, self.read(limit)?, self.read(step)?);
        let opening = Opening::new(inst.result.word(), pc + 1..inst.target, &limit, &step)?;
        let runs = opening.admits(&start)?;
        Seen::note(&inst.feedback.seen, &step);
        if opening.step < 0.0 {
            inst.feedback.note_slow(SlowCase::DIRECTION);
        }
        self.set(inst.result, start);
        vm.control.close(opening.counter, pc);
        if runs {
            vm.control.open(opening).map(|()| Flow::Next)
        } else {
            Ok(Flow::Jump(inst.target))
        }
    }

    #[inline(always)]
    pub(super) fn next_loop(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        counter: Option<Slot>,
        bodies: &Targets,
    ) -> Result<Flow> {
        let innermost = vm.control.top().counter;
        let counter = counter.map_or(innermost, Slot::word);
        if counter == 0 || counter != innermost {
            inst.feedback.note_slow(SlowCase::UNCLOSED);
            if !vm.control.uncover(counter) {
                return Err(Error::new(ErrorKind::Control, "NEXT without FOR"));
            }
        }
        let (opening, counter) = (vm.control.top(), Slot::from_word(counter));
        let (body, next) = (opening.target as Pc, opening.advance(self.get(counter))?);
        let runs =
            opening.admits(&next)? && !(opening.has_arrived(&next) && vm.control.zero_step_ends);
        self.set(counter, next);
        if vm.profiles {
            bodies.note(body);
        }
        if runs {
            return Ok(Flow::Jump(body));
        }
        vm.control.pop();
        Ok(Flow::Next)
    }
}

impl Opening {
    /// A loop, unless its limit or its step is not a number.
    pub(crate) fn new(
        counter: usize,
        body: Range<Pc>,
        limit: &Value,
        step: &Value,
    ) -> Result<Opening> {
        let (Some(real_limit), Some(real_step)) = (double(limit), double(step)) else {
            return Err(checked::mismatch("FOR", &[limit, step]));
        };
        let rounded = if real_step < 0.0 { real_limit.ceil() } else { real_limit.floor() };
        let (whole_step, step_kind) = match (step, scalar::whole(real_step)) {
            (&Value::Int(step), _) => (step, StepKind::Int),
            (_, Some(step)) if step != 0 => (step, StepKind::Whole),
            _ => (0, StepKind::Number),
        };
        Ok(Opening {
            target: body.start.into(),
            end: body.end.into(),
            counter,
            marks: 0,
            limit: real_limit,
            whole_limit: if let Value::Int(limit) = *limit { limit } else { rounded as i64 },
            step: real_step,
            whole_step,
            step_kind,
        })
    }

    /// Whether the body runs for this value of the counter. With a step of 0 it always does.
    #[inline]
    fn admits(&self, counter: &Value) -> Result<bool> {
        let (below, above) = match *counter {
            Value::Int(it) => (it <= self.whole_limit, it >= self.whole_limit),
            Value::Number(it) => (it <= self.limit, it >= self.limit),
            _ => return Err(checked::mismatch("FOR", &[counter])),
        };
        Ok(if self.step > 0.0 { below } else { above || self.step == 0.0 })
    }

    /// Whether the step is 0, and the counter equals the limit.
    #[inline]
    fn has_arrived(&self, counter: &Value) -> bool {
        self.step == 0.0 && double(counter) == Some(self.limit)
    }

    /// The counter's next value.
    #[inline]
    fn advance(&self, counter: &Value) -> Result<Value> {
        match (counter, double(counter)) {
            (&Value::Int(counter), _) if self.step_kind == StepKind::Int => {
                Ok(Value::Int(checked::on_integers(Arith::Add, counter, self.whole_step)?))
            }
            (_, Some(counter)) => Ok(Value::Number(counter + self.step)),
            _ => Err(checked::mismatch("NEXT", &[counter])),
        }
    }
}
