//! Computed jumps, and the instructions that work on the control stack.

use super::{Flow, Frame};
use crate::code::{Doubt, Inst, Pc, Seen, Slot, Targets};
use crate::control::Opening;
use crate::operators::checked::{double, mismatch};
use crate::{Error, ErrorKind, Result, Value, Vm, scalar};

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
            inst.feedback.doubt(Doubt::GENERAL);
        }
        let target = vm.control.back("RETURN")?;
        if vm.compiler.is_some() {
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
            inst.feedback.doubt(Doubt::GENERAL);
            if !vm.control.uncover(counter) {
                return Err(Error::new(ErrorKind::Control, "NEXT without FOR"));
            }
        }
        let (opening, counter) = (vm.control.top(), Slot::from_word(counter));
        let (body, next) = (opening.target as Pc, opening.advance(self.get(counter))?);
        let runs = opening.admits(&next)?;
        self.set(counter, next);
        if vm.compiler.is_some() {
            bodies.note(body);
        }
        if runs {
            return Ok(Flow::Jump(body));
        }
        vm.control.pop();
        Ok(Flow::Next)
    }
}
