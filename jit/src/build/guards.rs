//! Checkpoints, guards and exits.
//!
//! A *checkpoint* is the frame state at the start of an instruction. It serves every guard until
//! the next side effect, since the interpreter can simply repeat what lies between. So an
//! instruction makes all its guards first, and only then changes anything.

use super::value::Val;
use super::{Builder, Stance, Stop};
use crate::deopt::{CallLayout, FrameLayout, Progress, SiteData};
use crate::mir::{Exit, FrameState, Op, Reason, State, Value};
use poliz_runtime::code::SlowCase;
use std::rc::Rc;

impl Builder<'_> {
    /// The speculations that have failed at the current instruction.
    pub(super) fn slow_cases(&self) -> SlowCase {
        match self.request.stance {
            Stance::Cautious => SlowCase::all(),
            _ => self
                .origin
                .as_ref()
                .map_or(&self.call().inst().feedback, SiteData::feedback)
                .slow_cases
                .get(),
        }
    }

    pub(super) fn has_failed(&self, case: SlowCase) -> bool {
        self.slow_cases().intersects(case)
    }

    /// Makes a checkpoint at the start of the current instruction, unless one still serves.
    pub(super) fn checkpoint(&mut self) {
        if self.env.checkpoint.is_none() {
            self.drop_dead(self.pc());
            self.env.checkpoint =
                self.frozen.or_else(|| Some(self.frame_state(Progress::Start, None)));
        }
    }

    /// Replaces the checkpoint, where that is possible, so that what it held can die.
    pub(super) fn renew_checkpoint(&mut self) {
        if !self.env.vals.iter().any(|it| matches!(it, Val::Lazy(_))) {
            self.env.checkpoint = None;
            self.checkpoint();
        }
    }

    /// The frames as they are, with a call's result if `progress` says that there is one.
    pub(super) fn frame_state(&mut self, progress: Progress, result: Option<Value>) -> State {
        let (env, mut values) = (self.env.clone(), Vec::new());
        let mut shapes = |this: &mut Self, vals: &[Val]| -> Vec<_> {
            vals.iter().for_each(|val| this.flatten(val, &mut values));
            vals.iter().map(|val| this.shape_of(val)).collect()
        };
        let mut calls = Vec::new();
        for at in 0..self.calls.len() {
            let call = &self.calls[at];
            if !call.is_replaced {
                let (prototype, region, pc, nesting) =
                    (call.prototype.clone(), call.region.clone(), call.pc, call.nesting);
                let vals = &env.vals[call.base..][..=region.registers.len()];
                calls.push(CallLayout {
                    shapes: shapes(self, vals),
                    prototype,
                    region,
                    pc,
                    nesting,
                });
            }
        }
        let dirty = env.globals.iter().filter(|it| it.is_dirty);
        let globals: Vec<_> = dirty
            .map(|it| (it.id, shapes(self, std::slice::from_ref(&it.val)).remove(0)))
            .collect();
        let bounds = shapes(self, &env.bounds);
        values.extend(result);
        let place = calls.iter().map(|it| it.pc.to_string()).collect::<Vec<_>>().join("/");
        let names = globals.iter().map(|it| format!(" {}", self.carried.globals[it.0].name));
        self.names.layouts.push(format!("pc {place}{}", names.collect::<String>()));
        self.tables.layouts.push(FrameLayout {
            calls,
            globals,
            opened: env.opened,
            bounds,
            progress,
        });
        self.graph.states.push(FrameState { layout: self.tables.layouts.len() as u32 - 1, values })
    }

    pub(super) fn site(&self) -> SiteData {
        self.origin
            .clone()
            .unwrap_or_else(|| SiteData { prototype: self.call().prototype.clone(), pc: self.pc() })
    }

    /// A way out by the checkpoint, on account of the current instruction.
    pub(super) fn exit(&mut self, reason: Reason) -> Exit {
        let data = self.site();
        let site = *self
            .sites
            .entry((Rc::as_ptr(&data.prototype), data.pc))
            .or_insert_with(|| self.tables.sites.push(data));
        let state = self.env.checkpoint.expect("guards come before side effects");
        Exit { state, site, reason, history: self.slow_cases() }
    }

    /// Leaves unless the condition holds, and then has the instruction record `case`.
    pub(super) fn exit_unless(&mut self, condition: Value, case: SlowCase) {
        if self.graph.known(condition) != Some(1) {
            let exit = self.exit(Reason::Failed(case));
            self.graph.guard(condition, exit);
        }
    }

    /// Leaves unless the condition holds, with nothing to learn from it.
    pub(super) fn leave_unless(&mut self, condition: Value) {
        let exit = self.exit(Reason::Planned);
        self.graph.guard(condition, exit);
    }

    /// Goes on only if the condition holds. Otherwise the interpreter takes over: for good at
    /// first, and once that has happened for just this instruction.
    pub(super) fn guard(&mut self, condition: Value) {
        if self.slow_edges.is_none() || self.graph.known(condition) == Some(1) {
            return self.exit_unless(condition, SlowCase::FAILED);
        }
        let [on, slow] = self.graph.branch(condition);
        self.graph.blocks[slow].is_cold = true;
        self.graph.current = slow;
        let edge = self.edge();
        self.slow_edges.iter_mut().for_each(|edges| edges.push(edge.clone()));
        self.graph.current = on;
    }

    /// Builds the rest of the instruction apart for when a condition holds, and goes on where it
    /// does not. `way` must end its block.
    pub(super) fn detour(&mut self, condition: Value, way: impl FnOnce(&mut Self) -> Stop) {
        let (env, [aside, on]) = (self.env.clone(), self.graph.branch(condition));
        self.graph.current = aside;
        way(self);
        (self.graph.current, self.env) = (on, env);
    }

    /// Guards a pure condition, and gives it.
    pub(super) fn require(&mut self, op: Op, args: &[Value]) -> Value {
        let condition = self.graph.emit(op, args);
        self.guard(condition);
        condition
    }

    /// Leaves for the interpreter.
    pub(super) fn leave(&mut self, reason: Reason) -> Stop {
        self.checkpoint();
        let exit = self.exit(reason);
        self.graph.terminate(Op::Exit, &[], Some(exit));
        Stop::Gone
    }

    /// Leaves, if feedback is trusted, at an instruction that has never run.
    pub(super) fn skip_unreached(&mut self) -> super::Outcome {
        match self.request.stance {
            Stance::Trusting if !self.has_failed(SlowCase::REACHED) => {
                self.graph.blocks[self.graph.current].is_cold |=
                    self.graph.current != crate::mir::Graph::ENTRY;
                Err(self.leave(Reason::Failed(SlowCase::REACHED)))
            }
            _ => Ok(()),
        }
    }

    /// Arithmetic on doubles, with the exit that narrowing would need.
    pub(super) fn float(&mut self, op: Op, args: &[Value]) -> Value {
        let before = self.graph.nodes.len();
        let result = self.graph.emit(op, args);
        if result.as_u32() as usize >= before
            && self.env.checkpoint.is_some()
            && self.graph[result].op == op
        {
            self.graph.nodes[result].exit = Some(self.exit(Reason::Planned));
        }
        result
    }
}
