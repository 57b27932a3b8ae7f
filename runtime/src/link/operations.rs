//! Links the operations within a block.

use super::function::Linker;
use super::stack::Source;
use super::{constant, internal};
use crate::Value;
use crate::code::{Action, CallSite, Operation, Place, Slot, Variable};
use crate::{Builtin, Result, Writers, library};
use poliz_ir::{Access, Assigned, Call, Callee, Domain, Indexing, Inst, Op, Span, Var};
use smallvec::SmallVec;
use std::rc::Rc;

impl Linker<'_> {
    pub(super) fn operation(&mut self, inst: &Inst) -> Result<()> {
        let (span, arity) = (inst.span, inst.op.arity());
        match inst.op {
            Op::Const(ref written) => {
                let value = Rc::new(constant(written)?);
                self.push_constant(value);
            }
            Op::Blank => self.produce(Action::Clear, &[], span),
            Op::Load(var) => {
                let variable = self.variable(var);
                self.push_read(&variable, span);
            }
            Op::Address(var, access) => {
                let variable = self.variable(var);
                self.push(Source::Place(variable, access, span));
            }
            Op::IsUnset => {
                let (variable, _) = self.take_place()?;
                self.produce(Action::IsUnset(variable), &[], span);
            }
            Op::Assign(assigned) => self.assign(assigned, span)?,
            Op::AssignIndex(indexing, _, assigned) => {
                self.assign_index(indexing, arity - 1, assigned, span)?;
            }
            Op::Discard => self.discard(span),
            Op::Arith(op, domain) => self.compute(Operation::Arith(op, domain), arity, span),
            Op::Compare(op, domain) => self.compute(Operation::Compare(op, domain), arity, span),
            Op::Logic(op, domain) => self.compute(Operation::Logic(op, domain), arity, span),
            Op::Unary(poliz_ir::Unary::Neg, domain)
                if let Some(negated) = self.negated_constant(domain) =>
            {
                self.stack.pop();
                self.push_constant(Rc::new(negated));
            }
            Op::Unary(op, domain) => self.compute(Operation::Unary(op, domain), arity, span),
            Op::Range => self.compute(Operation::Range, arity, span),
            Op::Index(indexing, _) => self.compute(Operation::Index(indexing), arity, span),
            Op::Tuple(_) => self.compute(Operation::Tuple, arity, span),
            Op::Require => self.compute(Operation::Require, arity, span),
            Op::LeftTruth(logic, local) => {
                let (truth, left) = (Slot::local(local.as_u32()), self.take(1));
                self.emit(Action::Compute(Operation::Truth(logic)), truth, &left, span);
                self.produce(Action::Compute(Operation::Leans(logic)), &[truth], span);
            }
            Op::RightTruth(logic, local) => {
                self.compute(Operation::Truth(logic), 1, span);
                let both = [Slot::local(local.as_u32()), self.take(1)[0]];
                self.produce(Action::Compute(Operation::Logic(logic, Domain::Vector)), &both, span);
            }
            Op::Name(ref name) => {
                let argument = self.stack.len() - 1;
                self.stack[argument].name = Some(name.clone());
            }
            Op::Call(call) => {
                self.flush(arity);
                let (site, operands) = (self.call_site(call), self.take_deferred(arity));
                self.produce(Action::Call(site), &operands, span);
            }
            Op::Service(service, _) => {
                let builtin = library::service(service.name)
                    .ok_or_else(|| internal(format!("no service '{}'", service.name)))?;
                self.keep_visibility();
                self.flush(arity);
                self.compute(Operation::Service(builtin), arity, span);
                if !service.yields {
                    self.stack.pop();
                }
            }
            Op::Closure(id) => {
                let inner = self.linked[id.as_u32() as usize].clone();
                let inner = inner.ok_or_else(|| internal("a closure of an outer function"))?;
                self.produce(Action::Closure(inner), &[], span);
            }
            Op::Running => self.produce(Action::Running, &[], span),
            Op::StartIteration(iteration) => {
                let action = Action::StartIteration(self.iteration(iteration));
                match self.producer().map(|pc| &mut self.code[pc].action) {
                    Some(range @ Action::Compute(Operation::Range)) => {
                        *range = action;
                        self.stack.pop();
                    }
                    _ => {
                        let vector = self.take_deferred(1);
                        self.emit(action, Slot::NONE, &vector, span);
                    }
                }
            }
            Op::Raise(diagnostic) => self.end(Action::Raise(diagnostic), 0, span),
        }
        Ok(())
    }

    fn compute(&mut self, operation: Operation, arity: usize, span: Span) {
        use Operation::*;
        let operands = match operation {
            Arith(_, Domain::Vector) | Compare(_, Domain::Vector) => self.take_deferred(arity),
            Logic(_, Domain::Vector) | Unary(_, Domain::Vector) => self.take_deferred(arity),
            Index(Indexing::Vector) => self.take_deferred(arity),
            _ => self.take(arity),
        };
        self.produce(Action::Compute(operation), &operands, span);
    }

    fn push_constant(&mut self, value: Rc<Value>) {
        self.push(Source::Constant(Slot::constant(&value)));
        self.constants.push(value);
    }

    /// Minus the latest temporary, if that is a number that has just been pushed. No language has
    /// negative literals, and `STEP -1` or `x[-1]` should be as quick as if it had.
    fn negated_constant(&self, domain: Domain) -> Option<Value> {
        let (Source::Constant(slot), latest) = (&self.stack.last()?.source, self.constants.last()?)
        else {
            return None;
        };
        match **latest {
            _ if *slot != Slot::constant(latest) => None,
            Value::Number(number) => Some(Value::Number(-number)),
            Value::Int(integer @ 0..) if domain != Domain::Natural => Some(Value::Int(-integer)),
            _ => None,
        }
    }

    fn discard(&mut self, span: Span) {
        let depth = self.stack.len() - 1;
        if !matches!(self.stack[depth].source, Source::Constant(_)) {
            self.load(depth);
            self.emit(Action::Clear, self.temporary(depth), &[], span);
        }
        self.stack.pop();
    }

    pub(super) fn take_place(&mut self) -> Result<(Rc<Variable>, Access)> {
        match self.stack.pop().map(|item| item.source) {
            Some(Source::Place(variable, access, _)) => Ok((variable, access)),
            _ => Err(internal("an operand is not a place")),
        }
    }

    /// The place under the latest `above` temporaries.
    fn place_under(&self, above: usize) -> Result<(Rc<Variable>, Access)> {
        match &self.stack[self.stack.len() - 1 - above].source {
            Source::Place(variable, access, _) => Ok((variable.clone(), *access)),
            _ => Err(internal("an operand is not a place")),
        }
    }

    fn assign(&mut self, assigned: Assigned, span: Span) -> Result<()> {
        let (variable, access) = self.place_under(1)?;
        let slot = match variable.places[..] {
            [Place::Slot(slot)] => Some(slot),
            [Place::Slot(slot), ..] if access != Access::Nearest => Some(slot),
            _ => None,
        };
        if let Some(slot) = slot {
            self.assign_slot(slot, span);
            self.stack.pop();
        } else {
            self.store(Action::Store(variable.clone(), access), Slot::NONE, 1, assigned, span);
        }
        self.announce(&variable, access, span);
        if let (Some(slot), Assigned::Kept) = (slot, assigned) {
            self.push_late_read(slot, &variable, span);
        }
        Ok(())
    }

    /// Moves the latest temporary to `slot`, or has the instruction that gives it write there.
    pub(super) fn assign_slot(&mut self, slot: Slot, span: Span) {
        match self.producer().filter(|_| !self.has_late_reads(1)) {
            Some(pc) => {
                self.code[pc].result = slot;
                self.stack.pop();
            }
            None => {
                self.flush(1);
                let value = self.take(1);
                if value[0] != slot || !slot.is_temporary() {
                    self.emit(Action::Move, slot, &value, span);
                }
            }
        }
    }

    fn assign_index(
        &mut self,
        indexing: Indexing,
        count: usize,
        assigned: Assigned,
        span: Span,
    ) -> Result<()> {
        let (variable, access) = self.place_under(count)?;
        self.announce(&variable, access, span);
        let slot = variable.slot().unwrap_or(Slot::NONE);
        self.store(Action::AssignIndex(indexing, variable, access), slot, count, assigned, span);
        Ok(())
    }

    /// Emits an assignment that takes a place and `count` temporaries, of which the last is the value.
    fn store(
        &mut self,
        action: Action,
        result: Slot,
        count: usize,
        assigned: Assigned,
        span: Span,
    ) {
        let kept = assigned == Assigned::Kept;
        self.flush(count);
        if kept {
            self.load(self.stack.len() - 1);
        }
        let fuses = !kept && matches!(action, Action::AssignIndex(Indexing::Vector, ..));
        let mut operands = if fuses { self.take_deferred(count) } else { self.take(count) };
        self.stack.pop();
        let value = operands[count - 1];
        if kept {
            operands[count - 1] = value.kept();
        }
        self.emit(action, result, &operands, span);
        if kept {
            self.produce(Action::Move, &[value], span);
        }
    }

    /// Tells native code of an assignment to a global that it may take as a constant.
    fn announce(&mut self, variable: &Variable, access: Access, span: Span) {
        let place =
            variable.places[if access == Access::Nearest { variable.places.len() - 1 } else { 0 }];
        if let Place::Slot(slot) = place
            && let Some(global) = self.mentioned.get(&slot).cloned()
            && global.writers.get() == Writers::Statements
        {
            self.emit(Action::Changed(global), Slot::NONE, &[], span);
        }
    }

    pub(super) fn call_site(&mut self, call: Call) -> Box<CallSite> {
        let variable = match call.callee {
            Callee::Named(var) => Some(self.function_variable(var)),
            Callee::Value => None,
        };
        let arguments = &self.stack[self.stack.len() - call.count as usize..];
        let named = arguments.iter().any(|item| item.name.is_some());
        let exported =
            |at: &usize| matches!(arguments[*at].source, Source::Place(_, Access::InOut, _));
        Box::new(CallSite {
            underlying: variable.as_ref().and_then(|it| self.underlying(it)),
            variable,
            names: arguments.iter().filter(|_| named).map(|item| item.name.clone()).collect(),
            exports: (0..arguments.len())
                .filter(exported)
                .map(|at| (at, Default::default()))
                .collect(),
            keeps_visibility: false,
            callees: Default::default(),
            last_callee: Default::default(),
            last_builtin: Default::default(),
        })
    }

    /// The search for a function always ends at the global of its name.
    pub(super) fn function_variable(&mut self, var: Var) -> Rc<Variable> {
        if matches!(var, Var::Global(_)) {
            return self.variable(var);
        }
        let (function, name) = (self.function, self.variable(var).name.clone());
        let chain = std::iter::successors(Some(var), |&var| function.call_fallback(var));
        let inner = chain.filter(|var| !matches!(var, Var::Global(_)));
        let mut places: SmallVec<_> = inner.map(|var| self.place(var)).collect();
        let global = self.vm.globals.intern(&name);
        places.push(self.mention(global));
        Rc::new(Variable { name, places })
    }

    pub(super) fn underlying(&self, variable: &Variable) -> Option<&'static Builtin> {
        let Some(Place::Slot(slot)) = variable.places.last() else { return None };
        self.mentioned.get(slot)?.underlying
    }

    /// Notes that what comes next may ask whether the call just made left its result visible.
    pub(super) fn keep_visibility(&mut self) {
        if let Some(Action::Call(site)) = self.code.last_mut().map(|inst| &mut inst.action) {
            site.keeps_visibility = true;
        }
    }
}
