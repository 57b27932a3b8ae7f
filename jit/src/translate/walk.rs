//! Goes through a region's instructions in order, and sends each to its translation.

use super::loops::Header;
use super::state::{Edge, Val};
use super::{Caution, Outcome, Stop, Translator};
use crate::exit::{Activation, Progress, Site};
use poliz_runtime::code::{Action, Inst, Operation, Pc, Prototype, Register, SlowCase};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A call that is being translated.
pub struct Call {
    pub at: Activation,
    /// Tells it from every other call in this walk, and is the same in the next.
    pub key: u64,
    /// Whether a tail call has taken its place.
    pub is_replaced: bool,
    /// Whether its caller asks if the result is visible.
    pub keeps_visibility: bool,
    /// The edges to instructions that are still to come.
    pub waiting: FxHashMap<Pc, Vec<Edge>>,
    pub headers: FxHashMap<Pc, Header>,
    /// The loop whose first round is being translated, before its header.
    pub peeled: Option<Pc>,
    /// Where a tail call of the same function goes.
    pub restart: Option<Header>,
    /// The edges that leave it, if it is inlined.
    pub returns: Vec<Edge>,
    /// If only its shortcut is inlined, the edges that turn off it.
    pub declined: Option<Vec<Edge>>,
}

impl Call {
    pub fn new(at: Activation, key: u64, keeps_visibility: bool) -> Call {
        let (is_replaced, waiting, headers, peeled, restart, returns, declined) =
            Default::default();
        Call {
            at,
            key,
            is_replaced,
            keeps_visibility,
            waiting,
            headers,
            peeled,
            restart,
            returns,
            declined,
        }
    }
}

impl Translator<'_> {
    pub(super) fn call(&self) -> &Call {
        self.calls.last().expect("the function itself is a call")
    }

    pub(super) fn call_mut(&mut self) -> &mut Call {
        self.calls.last_mut().expect("the function itself is a call")
    }

    pub(super) fn prototype(&self) -> Rc<Prototype> {
        self.call().at.prototype.clone()
    }

    pub(super) fn pc(&self) -> Pc {
        self.call().at.pc
    }

    /// Where a register of the innermost call is in the state.
    pub(super) fn index(&self, register: Register) -> usize {
        let at = &self.call().at;
        at.base + 1 + at.region.index(register)
    }

    /// Whether the current instruction should not be assumed to keep to this.
    pub(super) fn doubts(&self, doubt: SlowCase) -> bool {
        let at = &self.call().at;
        self.request.caution == Caution::DoubtAll
            || at.prototype.code[at.pc as usize].feedback.slow_cases.get().intersects(doubt)
    }

    /// Translates the innermost call, from the current state.
    pub(super) fn walk(&mut self) {
        let (prototype, region) = (self.prototype(), self.call().at.region.clone());
        let outer_loops = self.open_loops.len();
        self.kept.prototypes.push(prototype.clone());
        if self.open_restart().is_ok() {
            let entry = self.edge();
            self.call_mut().waiting.insert(region.order[0], vec![entry]);
        }
        for (position, &pc) in region.order.iter().enumerate() {
            while self.open_loops.len() > outer_loops
                && self.open_loops.last().is_some_and(|it| it.end < position)
            {
                self.open_loops.pop();
            }
            let end = region.loop_end(pc);
            if let Some(end) = end.filter(|_| self.lessons.is_peeled((self.call().key, pc))) {
                self.call_mut().peeled = Some(pc);
                for &pc in &region.order[position..=end] {
                    if self.arrive_at(pc).is_ok() {
                        self.instruction(&prototype.code[pc as usize], pc);
                    }
                }
                self.call_mut().peeled = None;
            }
            if self.arrive_at(pc).is_ok()
                && end.is_none_or(|end| self.enter_header(pc, end).is_ok())
            {
                self.instruction(&prototype.code[pc as usize], pc);
            }
        }
        self.open_loops.truncate(outer_loops);
    }

    /// Goes on from the edges that wait for an instruction, if there are any.
    fn arrive_at(&mut self, pc: Pc) -> Outcome {
        let edges = self.call_mut().waiting.remove(&pc).ok_or(Stop::Gone)?;
        (self.call_mut().at.pc, self.progress) = (pc, Progress::Start);
        self.merge_at(edges, pc);
        Ok(())
    }

    fn instruction(&mut self, inst: &Inst, pc: Pc) {
        let diverts =
            self.doubts(SlowCase::GENERAL | SlowCase::FOREIGN) && super::fallback::can_step(inst);
        let outer = std::mem::replace(&mut self.diverted, diverts.then(Vec::new));
        let outcome = self.fast_case(inst);
        let mut general = self.diverted.take().unwrap_or_default();
        match outcome {
            Ok(()) => self.goto(pc + 1),
            Err(Stop::Unsupported) => general.push(self.edge()),
            Err(Stop::Gone) => {}
        }
        (self.call_mut().at.pc, self.progress) = (pc, Progress::Start);
        if self.merge(general).is_ok() && self.general_case(inst).is_ok() {
            self.goto(pc + 1);
        }
        self.diverted = outer;
    }

    fn fast_case(&mut self, inst: &Inst) -> Outcome {
        let result = match &inst.action {
            Action::Move => self.copy(inst.operands()[0])?,
            Action::Clear => Val::unset(),
            Action::Compute(Operation::Service(service)) => return self.service(inst, service),
            Action::Compute(operation) => self.compute(inst, *operation)?,
            Action::Load(variable) => self.load(inst, variable)?,
            Action::Store(variable, access) => return self.store(inst, variable, *access),
            Action::IsUnset(variable) => self.is_unset(variable)?,
            Action::AssignIndex(indexing, variable, access) => {
                return self.assign_index(inst, *indexing, variable, *access);
            }
            Action::Share => return self.share(inst),
            Action::Closure(inner) => self.closure(inner)?,
            Action::Running => self.view(self.call().at.base),
            Action::Call(site) | Action::TailCall(site) => return self.call_site(inst, site),
            Action::Return(visibility) => {
                let result = self.copy(inst.operands()[0])?;
                self.set_visibility(*visibility);
                return self.leave(result);
            }
            Action::Leave => return self.leave(Val::unset()),
            Action::Raise(_) | Action::Changed(_) => return Err(self.give_up(Site::Planned)),
            Action::Jump => return self.jump(inst.target),
            Action::Branch(test) => return self.branch(inst, *test),
            Action::Loop(_) => return Ok(()),
            Action::StartIteration(state) => return self.start_iteration(inst, *state),
            Action::Iterate(state) => return self.iterate(inst, *state),
            Action::Switch { cases, complete, subroutine } => {
                return self.switch(inst, cases, *complete, *subroutine);
            }
            Action::Gosub => return self.push_return().and_then(|()| self.jump(inst.target)),
            Action::Resume(targets) => return self.resume(targets),
            Action::OpenLoop => return self.open_for(inst),
            Action::NextLoop(next) => return self.next_for(next.counter, &next.bodies),
        };
        self.finish(inst, result);
        Ok(())
    }

    fn compute(&mut self, inst: &Inst, operation: Operation) -> Outcome<Val> {
        let operands = inst.operands();
        match operation {
            Operation::Arith(op, domain) => self.arith(inst, op, domain),
            Operation::Compare(op, domain) => self.compare(op, domain, operands),
            Operation::Logic(op, domain) => self.logic(op, domain, operands),
            Operation::Unary(op, domain) => self.unary(op, domain, operands[0]),
            Operation::Truth(_) => self.truth(operands[0]),
            Operation::Leans(op) => self.leans(op, operands[0]),
            Operation::Range | Operation::Service(_) => Err(Stop::Unsupported),
            Operation::Index(indexing) => self.index_into(inst, indexing),
            Operation::Tuple => {
                let parts: Vec<_> =
                    operands.iter().map(|&part| self.integer(part)).collect::<Outcome<_>>()?;
                Ok(super::arithmetic::tuple(&parts))
            }
            Operation::Require => {
                self.read(operands[0]).and_then(|result| self.require_set(result))
            }
        }
    }

    /// Ends the current block, with its state.
    pub(super) fn edge(&mut self) -> Edge {
        Edge { block: self.emit.current(), state: std::mem::take(&mut self.state) }
    }

    pub(super) fn follow(&mut self, edge: Edge) {
        self.emit.switch(edge.block);
        self.state = edge.state;
    }

    /// Goes on where the condition holds, and gives the edge for where it does not.
    pub(super) fn split(&mut self, condition: crate::emit::Word) -> Edge {
        let otherwise = self.emit.block();
        self.emit.unless(condition, otherwise, &[]);
        Edge { block: otherwise, state: self.state.clone() }
    }

    pub(super) fn jump(&mut self, target: Pc) -> Outcome {
        self.goto(target);
        Err(Stop::Gone)
    }

    /// Ends the current block with a jump to an instruction of the innermost call.
    pub(super) fn goto(&mut self, target: Pc) {
        let (here, region) = (self.pc(), self.call().at.region.clone());
        if region.position(target) > region.position(here) || self.call().peeled == Some(target) {
            let edge = self.edge();
            return self.call_mut().waiting.entry(target).or_default().push(edge);
        }
        (self.call_mut().at.pc, self.progress) = (target, Progress::Start);
        match self.call().headers.get(&target).cloned() {
            Some(header) => self.close_loop(&header, target),
            None if self.call().declined.is_some() => self.decline(),
            None => self.depart(),
        }
        self.call_mut().at.pc = here;
    }
}
