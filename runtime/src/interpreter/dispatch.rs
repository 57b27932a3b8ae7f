//! The loop, and its shortcuts. A shortcut that does not apply changes nothing.

use super::{Arrival, Resumption};
use super::{Flow, Frame};
use crate::code::{Action, Heat, Pc, Shortcut, Slot, SlowCase};
use crate::context::Raw;
use crate::operators::{checked::boolean, quick};
use crate::{Error, ErrorKind, Result, Value, Vm};
use poliz_ir::Arith;

impl Frame<'_> {
    /// Runs the call from `pc` to its end.
    pub(crate) fn run(&mut self, vm: &mut Vm, pc: Pc) -> Result<Raw> {
        let code = self.prototype.code.as_ptr();
        // The compiler keeps a copy in registers that no call can see.
        let mut frame = self.alias();
        let (mut next, profiles) = (code.wrapping_add(pc as usize), vm.profiles);
        loop {
            // SAFETY: jumps stay within the code, and its last instruction does not go on.
            let inst = unsafe { &*next };
            next = next.wrapping_add(1);
            // SAFETY: `inst` is in `code`.
            let pc = || unsafe { std::ptr::from_ref(inst).offset_from_unsigned(code) as Pc };
            let [first, second, third] = &inst.operands.first;

            macro_rules! result {
                ($value:expr) => {
                    if let Some(value) = $value {
                        frame.set(inst.result, value);
                        continue;
                    }
                };
            }
            macro_rules! arith {
                ($op:expr, $domain:expr) => {{
                    let (left, right) = (frame.get(*first), frame.get(*second));
                    // The two usual cases come first, so that each stores a kind that is known.
                    if let (&Value::Number(left), &Value::Number(right)) = (left, right) {
                        result!(quick::on_numbers($op, $domain, left, right).map(Value::Number));
                    } else if let (&Value::Int(left), &Value::Int(right)) = (left, right) {
                        result!(quick::on_integers($op, $domain, left, right).map(Value::Int));
                    } else {
                        result!(quick::arith($op, $domain, left, right));
                    }
                }};
            }
            macro_rules! branch {
                ($holds:expr) => {
                    if let Some(holds) = $holds {
                        if profiles {
                            inst.feedback.note_way(holds);
                        }
                        if !holds {
                            // A predicted branch is faster than a conditional move of `next`.
                            std::hint::black_box(());
                            next = code.wrapping_add(inst.target as usize);
                        }
                        continue;
                    }
                };
            }
            macro_rules! follow {
                ($flow:expr) => {{
                    match $flow {
                        Ok(Flow::Next) => {}
                        Ok(Flow::Jump(target)) => next = code.wrapping_add(target as usize),
                        Ok(Flow::Finish(result)) => return Ok(result),
                        Err(error) => return Err(self.locate(vm, pc(), error)),
                    }
                    continue;
                }};
            }

            match inst.shortcut {
                Shortcut::None => {}
                Shortcut::Copy => {
                    result!(Some(frame.get(*first)).filter(|it| !it.is_unset()).cloned())
                }
                Shortcut::Take => result!(Some(frame.get_mut(*first).take())),
                Shortcut::Clear => result!(Some(Value::Unset)),
                Shortcut::Add(domain) => arith!(Arith::Add, domain),
                Shortcut::Sub(domain) => arith!(Arith::Sub, domain),
                Shortcut::Mul(domain) => arith!(Arith::Mul, domain),
                Shortcut::Div(domain) => {
                    let quotient =
                        quick::arith(Arith::Div, domain, frame.get(*first), frame.get(*second));
                    if let Some(Value::Number(quotient)) = quotient
                        && profiles
                        && quotient != quotient as i64 as f64
                    {
                        inst.feedback.note_slow(SlowCase::INEXACT);
                    }
                    result!(quotient);
                }
                Shortcut::Rem(domain) => arith!(Arith::Rem, domain),
                Shortcut::Load => {
                    if let Action::Load(variable) = &inst.action
                        && let value = frame.at(variable.places[0])
                        && !value.is_unset()
                    {
                        let value = value.clone();
                        frame.deliver(vm, inst, value);
                        continue;
                    }
                }
                Shortcut::Store => {
                    let is_scalar = |it: &Value| matches!(it, Value::Number(_) | Value::Int(_));
                    if let Action::Store(variable, _) = &inst.action
                        && let (place, value) = (variable.places[0], frame.get(*first))
                        && is_scalar(value)
                        && is_scalar(frame.at(place))
                    {
                        let value = value.clone();
                        frame.at_mut(place).set(value);
                        continue;
                    }
                }
                Shortcut::Comparison(orders, domain) => {
                    let order = quick::order(frame.get(*first), frame.get(*second));
                    result!(order.map(|it| boolean(domain, it & orders != 0)));
                }
                Shortcut::Require if frame.get(*first).is_unset() => {}
                Shortcut::Require => continue,
                Shortcut::Truth => result!(quick::truth(frame.get(*first)).map(Value::Logical)),
                Shortcut::Leans(op) => result!(quick::leans(op, frame.get(*first))),
                Shortcut::Logic(op, domain) => {
                    result!(quick::logic(op, domain, frame.get(*first), frame.get(*second)))
                }
                Shortcut::Scalar => {
                    if let Action::Compute(operation) = inst.action {
                        let second = if inst.operands().len() > 1 { second } else { first };
                        let operands = [*first, *second, *second].map(|slot| frame.get(slot));
                        result!(quick::compute(operation, 0, operands));
                    }
                }
                Shortcut::Compute => {
                    if let Action::Compute(operation) = inst.action {
                        follow!(self.compute_from(vm, inst, pc(), operation));
                    }
                }
                Shortcut::Index => result!(quick::index(frame.get(*first), frame.get(*second))),
                Shortcut::Index2d => {
                    result!(quick::index_2d(
                        frame.get(*first),
                        frame.get(*second),
                        frame.get(*third)
                    ));
                }
                Shortcut::Element => {
                    let (array, row) = (frame.get(*first), frame.get(*second));
                    let element = match inst.operands().len() {
                        2 => quick::index(array, row),
                        _ => quick::index_2d(array, row, frame.get(*third)),
                    };
                    if let Some(element) = element {
                        frame.deliver(vm, inst, element);
                        continue;
                    }
                }
                Shortcut::Assign => {
                    let (target, [at, value]) = frame.split(inst.result, [*first, *second]);
                    if quick::assign(target, at, None, value).is_some() {
                        frame.release(*second);
                        continue;
                    }
                }
                Shortcut::Assign2d => {
                    let (target, [row, column, value]) =
                        frame.split(inst.result, [*first, *second, *third]);
                    if quick::assign(target, row, Some(column), value).is_some() {
                        frame.release(*third);
                        continue;
                    }
                }
                Shortcut::BranchOnOrder(orders) => {
                    branch!(
                        quick::order(frame.get(*first), frame.get(*second))
                            .map(|it| it & orders != 0)
                    );
                }
                Shortcut::BranchOnValue => branch!(quick::condition(frame.get(*first))),
                Shortcut::Jump => {
                    next = code.wrapping_add(inst.target as usize);
                    continue;
                }
                Shortcut::Loop => {
                    if let Action::Loop(heat) = &inst.action
                        && !heat.is_hot()
                        && !vm.alarm.is_raised()
                    {
                        continue;
                    }
                }
                Shortcut::Iterate(state) => follow!(Ok(frame.iterate(vm, inst, state))),
                Shortcut::NextLoop => {
                    if let Action::NextLoop(it) = &inst.action {
                        follow!(frame.next_loop(vm, inst, it.counter, &it.bodies));
                    }
                }
                Shortcut::Call => {
                    if let Action::Call(site) = &inst.action {
                        follow!(self.call(vm, inst, site).map(|()| Flow::Next));
                    }
                }
                Shortcut::Return(visibility) => {
                    follow!(frame.return_value(vm, inst, visibility).map(Flow::Finish))
                }
            }
            if matches!(inst.action, Action::Compute(_)) && self.compute_short(vm, inst) {
                continue;
            }
            match self.step(vm, inst, pc()) {
                Ok(Flow::Next) => {}
                Ok(Flow::Jump(target)) => next = code.wrapping_add(target as usize),
                Ok(Flow::Finish(result)) => return Ok(result),
                Err(error) if matches!(inst.action, Action::Loop(_)) => return Err(error),
                Err(error) => return Err(self.locate(vm, pc(), error)),
            }
        }
    }

    /// Drops a temporary's value if that is on the heap.
    #[inline(always)]
    fn release(&mut self, slot: Slot) {
        if self.get(slot).tag().is_counted() {
            self.clear(&[slot]);
        }
    }

    /// Polls the alarm, and asks the compiler about a hot loop. Its errors have been located.
    pub(super) fn enter_loop(&mut self, vm: &mut Vm, pc: Pc, heat: &Heat) -> Result<Flow> {
        vm.poll().map_err(|error| self.locate(vm, pc, error))?;
        if heat.countdown.get() != 0 {
            return Ok(Flow::Next);
        }
        let Some(compiler) = vm.compiler() else {
            heat.countdown.set(u32::MAX);
            return Ok(Flow::Next);
        };
        let resumption = compiler.hot_loop(vm, self, pc, heat);
        self.arrive(vm, resumption).map(Flow::Jump)
    }

    /// Runs the rest of a call that native code has left.
    pub(crate) fn resume(&mut self, vm: &mut Vm, resumption: Resumption) -> Result<Raw> {
        let pc = self.arrive(vm, resumption)?;
        self.run(vm, pc)
    }

    /// Completes the instruction that native code was at, and gives the next to run.
    fn arrive(&mut self, vm: &mut Vm, Resumption { pc, arrival }: Resumption) -> Result<Pc> {
        let inst = &self.prototype.code[pc as usize];
        let outcome = match arrival {
            Arrival::Start => {
                return vm.poll().map(|()| pc).map_err(|error| self.locate(vm, pc, error));
            }
            Arrival::Done(outcome) => outcome,
            Arrival::Returned(result, mut params) => result.map(|result| {
                if let (Action::Call(site), false) = (&inst.action, params.is_empty()) {
                    self.import(
                        vm,
                        inst,
                        site,
                        site.exports.iter().map(|(at, _)| (*at, params[*at].take())),
                    );
                }
                self.deliver(vm, inst, result);
            }),
        };
        outcome.map(|()| pc + 1).map_err(|error| self.locate(vm, pc, error))
    }

    /// Runs one instruction for native code, and gives the next.
    #[inline(always)]
    pub(crate) fn step_alone(&mut self, vm: &mut Vm, pc: Pc) -> Result<Pc> {
        let inst = &self.prototype.code[pc as usize];
        let flow = match &inst.action {
            Action::Compute(_) if self.compute_short(vm, inst) => Ok(Flow::Next),
            Action::Compute(operation) => self.compute(vm, inst, *operation).map(|()| Flow::Next),
            Action::Call(site) => self.call(vm, inst, site).map(|()| Flow::Next),
            _ => self.step(vm, inst, pc),
        };
        match flow {
            Ok(Flow::Next) => Ok(pc + 1),
            Ok(Flow::Jump(target)) => Ok(target),
            Ok(Flow::Finish(_)) => Err(Error::new(ErrorKind::Internal, "a step ended its call")),
            Err(error) => {
                self.clear(inst.operands());
                Err(error)
            }
        }
    }
}
