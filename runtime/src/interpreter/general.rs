//! The whole meaning of each instruction.

use super::failure::undefined;
use super::{Flow, Frame};
use crate::calls::Values;
use crate::code::{Action, Inst, Operation, Pc, Place, Seen, SlowCase, Test, Variable};
use crate::context::Raw;
use crate::operators::{self, quick, short};
use crate::{Cell, Closure, Error, ErrorKind, Result, Value, Vm, fusion};
use poliz_ir::{Access, Arith, Domain, Indexing, Visibility};

impl Frame<'_> {
    #[inline(never)]
    pub(super) fn step(&mut self, vm: &mut Vm, inst: &Inst, pc: Pc) -> Result<Flow> {
        let first = inst.operands.first[0];
        let result = match &inst.action {
            Action::Move => self.read(first)?,
            Action::Clear => Value::Unset,
            Action::Compute(operation) => return self.compute_from(vm, inst, pc, *operation),
            Action::Load(variable) => {
                let value = self.lookup(variable).ok_or_else(|| undefined(&variable.name))?;
                Seen::note(&inst.feedback.seen, value);
                if self.at(variable.places[0]).is_unset() {
                    inst.feedback.note_slow(SlowCase::GENERAL);
                }
                value.clone()
            }
            Action::Store(variable, access) => {
                let (value, place) = (self.read(first)?, self.assigned(variable, *access));
                if place != variable.places[0] {
                    inst.feedback.note_slow(SlowCase::GENERAL);
                }
                self.at_mut(place).set(value);
                self.track(vm, place);
                return Ok(Flow::Next);
            }
            Action::IsUnset(variable) => self.at(variable.places[0]).is_unset().into(),
            Action::AssignIndex(indexing, variable, access) => {
                return self
                    .assign_index(vm, inst, *indexing, variable, *access)
                    .map(|()| Flow::Next);
            }
            Action::Changed(global) => {
                vm.assigned(global);
                return Ok(Flow::Next);
            }
            Action::Share => Value::Cell(Cell::holding(self.read(first)?)),
            Action::Closure(inner) => Value::Closure(Closure::new(inner.clone(), |at| {
                self.captured(inner.captures[at]).clone()
            })),
            Action::Running => Value::Closure(self.closure().clone()),
            Action::Call(site) => return self.call(vm, inst, site).map(|()| Flow::Next),
            Action::TailCall(site) => return self.tail_call(vm, inst, site).map(Flow::Finish),
            Action::Return(visibility) => {
                return self.return_value(vm, inst, *visibility).map(Flow::Finish);
            }
            Action::Leave => return Ok(Flow::Finish(Raw::UNSET)),
            Action::Raise(number) => {
                return Err(Error::new(
                    ErrorKind::Raised(*number),
                    "the program has an error here",
                ));
            }
            Action::Jump => return Ok(Flow::Jump(inst.target)),
            Action::Branch(test) => {
                let holds = self.test(vm, inst, *test)?;
                inst.feedback.note_way(holds);
                return Ok(if holds { Flow::Next } else { Flow::Jump(inst.target) });
            }
            Action::Loop(heat) => return self.enter_loop(vm, pc, heat),
            Action::StartIteration(state) => {
                return self.start_iteration(vm, inst, *state).map(|()| Flow::Next);
            }
            Action::Iterate(state) => return Ok(self.iterate(vm, inst, *state)),
            Action::Switch { cases, complete, subroutine } => {
                return match self.switch_target(inst, &cases.table, *complete)? {
                    Some(target) => {
                        cases.taken.note(target);
                        if *subroutine {
                            vm.control.call(pc + 1)?
                        }
                        Ok(Flow::Jump(target))
                    }
                    None => Ok(Flow::Next),
                };
            }
            Action::Gosub => return vm.control.call(pc + 1).map(|()| Flow::Jump(inst.target)),
            Action::Resume(targets) => return self.end_subroutine(vm, inst, targets),
            Action::OpenLoop => return self.open_loop(vm, inst, pc),
            Action::NextLoop(next) => return self.next_loop(vm, inst, next.counter, &next.bodies),
        };
        self.set(inst.result, result);
        Ok(Flow::Next)
    }

    #[inline(always)]
    pub(super) fn return_value(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        visibility: Visibility,
    ) -> Result<Raw> {
        if visibility != Visibility::Unchanged {
            vm.visible = visibility == Visibility::Visible;
        }
        self.read(inst.operands.first[0]).map(Raw::from)
    }

    /// Stores a result whose kind the compiler could not tell from the operands.
    #[inline(always)]
    pub(super) fn deliver(&mut self, vm: &Vm, inst: &Inst, result: Value) {
        // Noted first, it would pass through the stack, and copying it from there stalls.
        self.set(inst.result, result);
        if vm.profiles {
            Seen::note(&inst.feedback.seen, self.get(inst.result));
        }
    }

    /// Does an operation, and with it the rest of its run if they make one vector expression.
    #[inline(always)]
    pub(super) fn compute_from(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        pc: Pc,
        operation: Operation,
    ) -> Result<Flow> {
        if let Some(last) = inst.run_end().filter(|_| vm.profiles)
            && let Some(outcome) = self.fuse_run(vm, pc, last)
        {
            return outcome.map(|()| Flow::Jump(last + 1));
        }
        self.compute(vm, inst, operation).map(|()| Flow::Next)
    }

    /// Does a run of operations as one, or declines having changed nothing.
    #[inline(never)]
    pub(crate) fn fuse_run(&mut self, vm: &mut Vm, first: Pc, last: Pc) -> Option<Result<()>> {
        let code = &self.prototype.code;
        let result =
            fusion::describe_run(vm, &code[first as usize..=last as usize], |it| self.get(it))?;
        if !code[first as usize].feedback.slow_cases.get().contains(SlowCase::FUSED) {
            code[first as usize].feedback.note_slow(SlowCase::FUSED);
            code[first as usize..=last as usize]
                .iter()
                .for_each(|it| it.feedback.note_slow(SlowCase::GENERAL));
        }
        Some(self.deliver_fused(vm, &code[last as usize], result))
    }

    #[inline(never)]
    pub(super) fn compute(&mut self, vm: &mut Vm, inst: &Inst, operation: Operation) -> Result<()> {
        let slots = inst.operands();
        if let Some(first) = slots.first()
            && let three = std::array::from_fn(|at| self.get(*slots.get(at).unwrap_or(first)))
            && let Some(result) = quick::compute(operation, slots.len(), three)
        {
            self.clear(slots);
            self.deliver(vm, inst, result);
            return Ok(());
        }
        inst.feedback.note_slow(SlowCase::GENERAL);
        vm.depth = self.depth;
        if let &[left, right] = slots {
            let mut operands = [self.read(left)?, self.read(right)?];
            let outcome = self.compute_on(vm, inst, operation, &mut operands);
            // Moving them out to drop them would cost more than the operation.
            operands[0].set(Value::Unset);
            operands[1].set(Value::Unset);
            std::mem::forget(operands);
            return outcome;
        }
        let mut operands = Values::new();
        self.read_all(slots, &mut operands)?;
        self.compute_on(vm, inst, operation, &mut operands)
    }

    #[inline(always)]
    fn compute_on(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        operation: Operation,
        operands: &mut [Value],
    ) -> Result<()> {
        let result = match (operation, operands) {
            (Operation::Service(service), operands) => {
                fusion::settle_all(vm, operands)?;
                (service.run)(vm, operands)?
            }
            (
                Operation::Arith(Arith::Add, Domain::Checked | Domain::Real),
                [head @ Value::Text(_), Value::Text(tail)],
            ) => {
                // The variable that gets the result may be the only other holder of the head.
                let destination = self.get_mut(inst.result);
                let doomed = if destination.is_same_object(head) {
                    *head = Value::Unset;
                    destination
                } else {
                    head
                };
                let new = if let Value::Text(text) = doomed { text.append(tail)? } else { None };
                new.map_or_else(|| doomed.take(), Value::Text)
            }
            (_, operands) if fusion::concerns(vm, operation, operands) => {
                if fusion::defer(vm, operation, operands)? {
                    return self.deliver_fused(vm, inst, operands[0].take());
                }
                fusion::settle_all(vm, operands)?;
                operators::compute(vm, operation, operands)?
            }
            (_, operands) => operators::compute(vm, operation, operands)?,
        };
        if !result.is_unset() {
            self.deliver(vm, inst, result);
        }
        Ok(())
    }

    /// Stores a result that may be deferred, evaluated unless its reader can take that.
    #[inline(always)]
    pub(super) fn deliver_fused(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        mut result: Value,
    ) -> Result<()> {
        if !inst.defers {
            result = fusion::evaluate_over(vm, result, self.get_mut(inst.result))?;
        }
        self.deliver(vm, inst, result);
        Ok(())
    }

    fn test(&mut self, vm: &mut Vm, inst: &Inst, test: Test) -> Result<bool> {
        let slots = inst.operands();
        if let Some(holds) = quick::test(test, self.get(slots[0]), self.get(slots[slots.len() - 1]))
        {
            return Ok(holds);
        }
        inst.feedback.note_slow(SlowCase::GENERAL);
        let mut operands = Values::new();
        self.read_all(slots, &mut operands)?;
        fusion::settle_all(vm, &mut operands)?;
        vm.depth = self.depth;
        operators::test(vm, test, &operands)
    }

    fn assign_index(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        indexing: Indexing,
        variable: &Variable,
        access: Access,
    ) -> Result<()> {
        let mut operands = Values::new();
        self.read_all(inst.operands(), &mut operands)?;
        let place = self.assigned(variable, access);
        if let [first, second @ .., value] = &operands[..]
            && second.len() < 2
            && place == variable.places[0]
            && quick::assign(self.at_mut(place), first, second.first(), value).is_some()
        {
            return Ok(());
        }
        inst.feedback.note_slow(SlowCase::GENERAL);
        if self.at(place).count().is_some_and(|count| count.get() != 1) {
            inst.feedback.note_slow(SlowCase::SHARED);
        }
        if let ([subscripts, values], Indexing::Vector) = (&operands[..], indexing)
            && short::assign(self.at_mut(place), subscripts, values).is_some()
        {
            Seen::note(&inst.feedback.seen, self.at(place));
            return Ok(());
        }
        let mut inherited = match self.at(place) {
            Value::Unset => {
                Some(self.lookup(variable).ok_or_else(|| undefined(&variable.name))?.clone())
            }
            _ => None,
        };
        let target = inherited.as_mut().unwrap_or_else(|| self.at_mut(place));
        fusion::settle(vm, target)?;
        if fusion::assign_slice(vm, target, &mut operands)? {
        } else if let Some(dialect) = vm.dialect {
            self.assign_in_dialect(vm, dialect, indexing, (place, &mut inherited), &mut operands)?;
        } else {
            fusion::settle_all(vm, &mut operands)?;
            let (subscripts, value) = operands.split_at(operands.len() - 1);
            operators::assign_index(vm, indexing, target, subscripts, &value[0])?;
        }
        inherited.into_iter().for_each(|value| self.at_mut(place).set(value));
        Seen::note(&inst.feedback.seen, self.at(place));
        self.track(vm, place);
        Ok(())
    }

    /// Tells the collector if a store has given a cell a container.
    fn track(&self, vm: &mut Vm, place: Place) {
        if let Some(cell) = self.cell(place).filter(|_| self.at(place).is_container()) {
            vm.collector.track(cell);
        }
    }
}
