//! Walks a region, and builds each instruction.

use super::joins::Edge;
use super::loops::OpenLoop;
use super::value::Val;
use super::{Builder, Outcome, Region, Stop};
use crate::mir::{Reason, Value};
use poliz_ir::Unary;
use poliz_runtime::code::{Action, Inst, Operation, Pc, Prototype, SlowCase, Test};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The function or the loop that is compiled, or a call that is inlined in it.
pub struct Activation {
    pub prototype: Rc<Prototype>,
    pub region: Rc<Region>,
    /// Where its closure is among the values. Its registers follow.
    pub base: usize,
    pub pc: Pc,
    pub position: usize,
    /// How many calls deeper than the outermost it is.
    pub nesting: isize,
    /// Whether anything asks if its result is visible.
    pub keeps_visibility: bool,
    /// Whether a tail call has taken its place.
    pub is_replaced: bool,
    /// By position, the edges that wait for it.
    pub waiting: FxHashMap<usize, Vec<Edge>>,
    pub loops: FxHashMap<usize, OpenLoop>,
    /// The edges that return from it, each with the result and the exported parameters on top.
    pub returns: Vec<Edge>,
    /// If it is only tried for its early returns, the blocks in which there has been none.
    pub declined: Option<Vec<crate::mir::Block>>,
}

impl Activation {
    pub fn root(prototype: Rc<Prototype>, region: Rc<Region>) -> Activation {
        let (base, position, nesting, is_replaced, waiting, loops, returns, declined) =
            Default::default();
        let (pc, keeps_visibility) = (region.points[0].pc, true);
        Activation {
            prototype,
            region,
            base,
            pc,
            position,
            nesting,
            keeps_visibility,
            is_replaced,
            waiting,
            loops,
            returns,
            declined,
        }
    }

    pub fn is_in_loop(&self) -> bool {
        self.loops.keys().any(|&start| self.region.loop_end(start) >= Some(self.position))
    }

    pub fn inst(&self) -> &Inst {
        &self.prototype.code[self.pc as usize]
    }
}

impl Builder<'_> {
    pub(super) fn call(&self) -> &Activation {
        self.calls.last().expect("there is always the outermost")
    }

    pub(super) fn call_mut(&mut self) -> &mut Activation {
        self.calls.last_mut().expect("there is always the outermost")
    }

    pub(super) fn pc(&self) -> Pc {
        self.call().pc
    }

    /// Builds the innermost call, from its start.
    pub(super) fn walk(&mut self) {
        let (prototype, region, edge) =
            (self.call().prototype.clone(), self.call().region.clone(), self.edge());
        self.call_mut().waiting.insert(0, vec![edge]);
        for (position, point) in region.points.iter().enumerate() {
            let call = self.call_mut();
            (call.pc, call.position) = (point.pc, position);
            let Some(edges) = call.waiting.remove(&position) else { continue };
            let edges = self.thread(&prototype.code[point.pc as usize], edges);
            if edges.is_empty() {
                continue;
            }
            self.merge(edges);
            if region.loop_end(position).is_some() {
                self.open_loop();
            }
            self.drop_dead(point.pc);
            self.checkpoint();
            self.instruction(&prototype.code[point.pc as usize]);
        }
    }

    /// *Jump threading*: an edge that brings a constant to a test does that by itself, so `a && b`
    /// becomes two branches and no value. Gives the other edges.
    fn thread(&mut self, inst: &Inst, edges: Vec<Edge>) -> Vec<Edge> {
        let tested = match inst.action {
            Action::Move
            | Action::Branch(Test::Condition(_))
            | Action::Compute(
                Operation::Truth(_) | Operation::Leans(_) | Operation::Unary(Unary::Not, _),
            ) => inst.operands()[0].register().filter(|_| inst.operands()[0].is_temporary()),
            _ => None,
        };
        let truth = |this: &Self, edge: &Edge| match edge.env.vals[this.index(tested?)] {
            Val::Bool(it) | Val::Int(it) => Some(this.graph.known(it).is_some()),
            _ => None,
        };
        let is_jump = matches!(inst.action, Action::Jump) && inst.target > self.pc();
        let is_plain = !self.has_failed(SlowCase::FAILED)
            && self.call().region.loop_end(self.call().position).is_none();
        let is_test = edges.iter().all(|it| truth(self, it).is_some())
            && edges.iter().any(|it| truth(self, it) == Some(true));
        if edges.len() == 1 || !is_plain || !(is_jump || is_test) {
            return edges;
        }
        for edge in edges {
            self.follow(edge);
            self.checkpoint();
            self.instruction(inst);
        }
        Vec::new()
    }

    fn instruction(&mut self, inst: &Inst) {
        let pc = self.pc();
        if self.must_spill() {
            self.spill();
            return;
        }
        self.slow_edges = self.has_failed(SlowCase::FAILED).then(Vec::new);
        let outcome =
            if self.is_for_runtime(inst) { Err(Stop::Unsupported) } else { self.fast_case(inst) };
        let mut slow = self.slow_edges.take().unwrap_or_default();
        match outcome {
            Ok(()) => _ = self.goto(pc + 1),
            Err(Stop::Unsupported) => slow.push(self.edge()),
            Err(Stop::Gone) => {}
        }
        if !slow.is_empty() {
            self.call_mut().pc = pc;
            self.merge(slow);
            self.checkpoint();
            _ = self.general_case(inst);
        }
    }

    fn fast_case(&mut self, inst: &Inst) -> Outcome {
        let result = match &inst.action {
            Action::Move => self.pass(inst, inst.operands()[0])?,
            Action::Clear => Val::Unset,
            Action::Compute(Operation::Service(service)) => return self.service(inst, service),
            Action::Compute(operation) => self.compute(inst, *operation)?,
            Action::Load(variable) => self.load(inst, variable)?,
            Action::Store(variable, access) => return self.store(inst, variable, *access),
            Action::IsUnset(variable) => self.is_unset(variable),
            Action::AssignIndex(indexing, variable, access) => {
                return self.assign_index(inst, *indexing, variable, *access);
            }
            Action::Share => self.share(inst)?,
            Action::Closure(inner) => self.closure(inner),
            Action::Running => self.copy(self.env.vals[self.call().base].clone()),
            Action::Call(site) | Action::TailCall(site) => return self.call_site(inst, site),
            Action::Return(visibility) => {
                let result = self.pass(inst, inst.operands()[0])?;
                let result = self.settle(result);
                self.set_visibility(*visibility);
                return Err(self.return_value(result));
            }
            Action::Leave => return Err(self.return_value(Val::Unset)),
            Action::Raise(_) => return Err(self.leave(Reason::Planned)),
            Action::Jump => return Err(self.goto(inst.target)),
            Action::Branch(test) => return self.branch(inst, *test),
            Action::Loop(_) => return Ok(()),
            Action::StartIteration(state) => return self.start_iteration(inst, *state),
            Action::Iterate(state) => return Err(self.iterate(inst, *state)),
            Action::Switch { cases, complete, subroutine } => {
                return self.switch(inst, cases, *complete, *subroutine);
            }
            Action::Gosub => return Err(self.gosub(inst.target)),
            Action::Resume(targets) => return Err(self.resume(targets)),
            Action::OpenLoop => return self.open_for(inst),
            Action::NextLoop(next) => return Err(self.next_for(next)),
            _ => return Err(Stop::Unsupported),
        };
        self.finish(inst, result);
        Ok(())
    }

    /// Ends the block with a jump to an instruction of the innermost call.
    pub(super) fn goto(&mut self, pc: Pc) -> Stop {
        let (from, position) = (self.pc(), self.call().region.position(&self.env.opened, pc));
        let (env, block) = (self.env.clone(), self.graph.current);
        self.call_mut().pc = pc;
        match position {
            Some(to) if to > self.call().position => {
                self.call_mut().waiting.entry(to).or_default().push(Edge { block, env })
            }
            Some(to) => self.close_loop(to),
            None if let Some(declined) = &mut self.call_mut().declined => declined.push(block),
            None => {
                self.build_lazy();
                self.env.checkpoint = None;
                self.leave(Reason::Planned);
            }
        }
        self.call_mut().pc = from;
        Stop::Gone
    }

    /// Whether going to an instruction leaves a loop that the current one is in.
    pub(super) fn leaves_loop(&self, pc: Pc) -> bool {
        let Activation { region, position, loops, .. } = self.call();
        let to = region.position(&self.env.opened, pc);
        loops
            .keys()
            .filter_map(|&start| region.loop_end(start))
            .any(|end| end >= *position && to.is_none_or(|to| to > end))
    }

    /// Builds each way that a condition can go. `way` must end its block.
    pub(super) fn each_way(
        &mut self,
        condition: Value,
        mut way: impl FnMut(&mut Self, bool) -> Stop,
    ) -> Stop {
        if let Some(known) = self.graph.known(condition) {
            return way(self, known != 0);
        }
        let env = self.env.clone();
        for (block, holds) in self.graph.branch(condition).into_iter().zip([true, false]) {
            (self.graph.current, self.env) = (block, env.clone());
            for val in &mut self.env.vals {
                if matches!(val, Val::Bool(it) if *it == condition) {
                    *val = Val::Bool(self.graph.truth(holds));
                }
            }
            way(self, holds);
        }
        Stop::Gone
    }
}
