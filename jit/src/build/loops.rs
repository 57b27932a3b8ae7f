//! The headers of loops, and what their back edges bring.
//!
//! A loop is first built as if it changed nothing. Each back edge that says otherwise widens the
//! [`Header`], and asks for another build. The back edges decide a variable's shape, and the entry
//! is made to fit if a guard can do that: a vector that the loop keeps short is taken apart there.

use super::joins::Var;
use super::value::{Holder, Val};
use super::walk::Activation;
use super::{Builder, Env, Shape};
use crate::mir::{Block, Op, Reason, Repr};
use poliz_runtime::code::{Action, Prototype, SlowCase};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The position of each call that a loop is inlined in, and its own.
pub type HeaderKey = Vec<(*const Prototype, usize)>;

#[derive(Default)]
pub struct Header {
    /// The variables that change. A global among them is kept in a register, unless it is boxed.
    shapes: BTreeMap<Var, Shape>,
    /// Whether it usually makes calls, before each of which its globals would be stored.
    has_calls: bool,
}

/// What has been built so far that loops need to know.
#[derive(Default)]
pub struct History {
    pub assigned: Vec<(usize, Shape)>,
    pub calls: usize,
    /// How many side effects.
    pub effects: usize,
}

#[derive(Clone)]
pub struct OpenLoop {
    key: HeaderKey,
    block: Block,
    passed: Vec<(Var, Shape)>,
    env: Env,
    /// How long the history was at its start.
    since: (usize, usize),
}

impl Builder<'_> {
    /// Whether the current instruction is in a loop, of its own call or of one around it.
    pub(super) fn is_in_loop(&self) -> bool {
        self.calls.iter().any(Activation::is_in_loop)
    }

    pub(super) fn open_loop(&mut self) {
        let key: HeaderKey =
            self.calls.iter().map(|it| (Rc::as_ptr(&it.prototype), it.position)).collect();
        let mut header = self.carried.headers.remove(&key).unwrap_or_default();
        self.checkpoint();
        self.build_lazy();
        self.renew_checkpoint();
        let promotes = !header.has_calls && self.is_enabled("promote");
        let mut passed = Vec::new();
        for (&var, shape) in &mut header.shapes {
            let val = match var {
                Var::Global(_) if !promotes || matches!(shape, Shape::Boxed { .. }) => continue,
                Var::Global(id) => self.promoted(id),
                _ => self.env.get(var).cloned().unwrap_or(Val::Unset),
            };
            let val =
                if self.has_failed(SlowCase::FAILED) { val } else { self.narrow_to(val, shape) };
            *shape = shape.join(&self.shape_of(&val), !self.has_failed(SlowCase::VARIES));
            match var {
                Var::Global(_) if matches!(shape, Shape::Boxed { .. }) => continue,
                Var::Global(id) => self.cache(id, val, true),
                _ => self.env.set(var, val),
            }
            passed.push((var, shape.clone()));
        }
        self.unshare_before_loop();
        // A global that the loop leaves alone stays in its register, or virtual, all through.
        let is_untouched = |id| promotes && !header.shapes.contains_key(&Var::Global(id));
        let ids = self.env.globals.iter().map(|it| it.id);
        let stays: Vec<usize> = ids
            .filter(|&id| passed.iter().any(|it| it.0 == Var::Global(id)) || is_untouched(id))
            .collect();
        self.carried.headers.insert(key.clone(), header);
        self.evict(|id| !stays.contains(&id));
        self.renew_checkpoint();

        let (values, block) = (self.arguments(&passed), self.graph.sibling());
        self.jump(block, &values);
        (self.graph.current, self.env.checkpoint) = (block, None);
        let params = passed
            .iter()
            .flat_map(|it| it.1.reprs())
            .map(|repr| self.graph.param(block, repr))
            .collect();
        self.receive(&passed, params);
        let since = (self.history.assigned.len(), self.history.calls);
        let (position, open) =
            (self.call().position, OpenLoop { key, block, passed, env: self.env.clone(), since });
        self.call_mut().loops.insert(position, open);
        self.checkpoint();
        let is_calm = self.graph.append(Op::Poll, &[], Repr::Bool);
        self.leave_unless(is_calm);
    }

    /// Ends the block with a jump back to the loop at a position.
    pub(super) fn close_loop(&mut self, position: usize) {
        self.drop_dead(self.pc());
        self.checkpoint();
        self.build_lazy();
        let Some(open) = self.call().loops.get(&position).cloned() else {
            // Only a jump into its middle has reached the loop so far.
            self.env.checkpoint = None;
            self.leave(Reason::Planned);
            return;
        };
        let mut header = self.carried.headers.remove(&open.key).unwrap_or_default();
        let before = (header.shapes.clone(), header.has_calls);
        header.has_calls |= self.history.calls > open.since.1;
        let mixes = !self.has_failed(SlowCase::VARIES);
        let mut widen = |var, shape: Shape| {
            let known = header.shapes.entry(var).or_insert_with(|| shape.clone());
            *known = known.join(&shape, mixes);
        };
        self.history.assigned[open.since.0..]
            .iter()
            .for_each(|(id, shape)| widen(Var::Global(*id), shape.clone()));
        for var in open.env.vars() {
            let passed = open.passed.iter().find(|it| it.0 == var);
            let val = match (var, passed) {
                (Var::Global(id), Some((_, shape))) => {
                    let val = self.promoted(id);
                    let val = if self.has_failed(SlowCase::FAILED) {
                        val
                    } else {
                        self.narrow_to(val, shape)
                    };
                    if !matches!(val, Val::Boxed(_)) {
                        self.cache(id, val.clone(), true);
                    }
                    val
                }
                _ => self.env.get(var).cloned().unwrap_or(Val::Unset),
            };
            if passed.is_some()
                || !open
                    .env
                    .get(var)
                    .is_some_and(|it| it.is_same(&val) || self.is_same_object(it, &val))
            {
                widen(var, self.shape_of(&val));
            }
        }
        self.carried.is_unsettled |= before != (header.shapes.clone(), header.has_calls);
        self.carried.headers.insert(open.key, header);
        if self.carried.is_unsettled {
            return self.graph.terminate(Op::Jump(open.block), &[], None);
        }
        self.evict(|id| open.env.get(Var::Global(id)).is_none());
        self.checkpoint();
        let values = self.arguments(&open.passed);
        self.jump(open.block, &values);
    }

    /// Whether a boxed value has only come to be known better.
    fn is_same_object(&self, before: &Val, after: &Val) -> bool {
        matches!((before, after), (Val::Boxed(a), Val::Boxed(b)) if a.holder == b.holder && a.payload == b.payload && (a.holder != Holder::Static || a.tag == b.tag))
    }

    /// Gives the variables whose elements the loop assigns objects of their own, if they have been
    /// shared before. One guard that they are can then be hoisted.
    fn unshare_before_loop(&mut self) {
        let (prototype, region, start) =
            (self.call().prototype.clone(), self.call().region.clone(), self.call().position);
        let body = region.points[start..=region.loop_end(start).unwrap_or(start)]
            .iter()
            .map(|it| &prototype.code[it.pc as usize]);
        let mut slots = Vec::new();
        for inst in body {
            if let Action::AssignIndex(_, variable, _) = &inst.action
                && inst.feedback.slow_cases.get() & (SlowCase::SHARED | SlowCase::ALIASED)
                    == SlowCase::SHARED
                && let poliz_runtime::code::Place::Slot(slot) = variable.places[0]
                && !slots.contains(&slot)
            {
                slots.push(slot);
            }
        }
        for slot in slots {
            self.unshare(slot);
        }
    }
}
