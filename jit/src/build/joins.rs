//! Where control joins. An edge's block is left open until the others are known, so that its
//! values can still be brought into the shapes that all have in common.

use super::value::Val;
use super::{Builder, Env, Outcome, Shape, Stop};
use crate::mir::{Block, Op, Reason, Repr, Value};
use poliz_runtime::code::{Pc, SlowCase};

/// An unfinished block, and what is known at its end.
#[derive(Clone)]
pub struct Edge {
    pub(super) block: Block,
    pub(super) env: Env,
}

/// Something that a join may have to pass.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Var {
    Val(usize),
    Bound(usize),
    /// By its number among the unit's globals.
    Global(usize),
}

impl Env {
    pub(super) fn get(&self, var: Var) -> Option<&Val> {
        match var {
            Var::Val(at) => self.vals.get(at),
            Var::Bound(at) => self.bounds.get(at),
            Var::Global(id) => self.globals.iter().find(|it| it.id == id).map(|it| &it.val),
        }
    }

    pub(super) fn set(&mut self, var: Var, val: Val) {
        match var {
            Var::Val(at) => self.vals[at] = val,
            Var::Bound(at) => self.bounds[at] = val,
            Var::Global(id) => {
                self.globals.iter_mut().filter(|it| it.id == id).for_each(|it| it.val = val.clone())
            }
        }
    }

    pub(super) fn vars(&self) -> Vec<Var> {
        let locals =
            (0..self.vals.len()).map(Var::Val).chain((0..self.bounds.len()).map(Var::Bound));
        locals.chain(self.globals.iter().map(|it| Var::Global(it.id))).collect()
    }
}

impl Builder<'_> {
    pub(super) fn edge(&self) -> Edge {
        Edge { block: self.graph.current, env: self.env.clone() }
    }

    pub(super) fn follow(&mut self, edge: Edge) {
        (self.graph.current, self.env) = (edge.block, edge.env);
    }

    /// Unsets the registers of the innermost call that are not needed at `pc`.
    pub(super) fn drop_dead(&mut self, pc: Pc) {
        let call = self.calls.last().expect("there is always the outermost");
        for (at, val) in self.env.vals[call.base + 1..].iter_mut().enumerate() {
            if !call.region.is_live(pc, at) {
                *val = Val::Unset;
            }
        }
    }

    /// Does more at the end of an edge.
    fn extend(&mut self, edge: &mut Edge, more: impl FnOnce(&mut Self)) {
        (self.graph.current, self.env) = (edge.block, std::mem::take(&mut edge.env));
        more(self);
        (edge.block, edge.env) = (self.graph.current, std::mem::take(&mut self.env));
    }

    /// Goes on, at the start of the current instruction, where some edges meet.
    pub(super) fn merge(&mut self, mut edges: Vec<Edge>) {
        if edges.len() == 1 {
            return self.follow(edges.remove(0));
        }
        for edge in &mut edges {
            self.extend(edge, |this| {
                this.drop_dead(this.pc());
                this.checkpoint();
            });
        }
        self.join(edges, true);
    }

    /// Goes on where the ways out of an inlined call meet, and gives the values from `base` on.
    pub(super) fn merge_results(&mut self, base: usize, mut edges: Vec<Edge>) -> Outcome<Vec<Val>> {
        match edges.len() {
            0 => return Err(Stop::Gone),
            1 => self.follow(edges.remove(0)),
            _ => self.join(edges, false),
        }
        Ok(self.env.vals.split_off(base))
    }

    /// Only at the start of an instruction can an edge be given a checkpoint.
    fn join(&mut self, mut edges: Vec<Edge>, is_at_start: bool) {
        let mixes = !self.has_failed(SlowCase::VARIES)
            && edges.iter().all(|it| it.env.checkpoint.is_some());
        let joined = |this: &Self, edges: &[Edge], var| {
            let shapes = edges.iter().map(|edge| edge.env.get(var).map(|it| this.shape_of(it)));
            shapes.reduce(|one, other| Some(one?.join(&other?, mixes))).flatten()
        };
        let all: Vec<usize> = edges[0].env.globals.iter().map(|it| it.id).collect();
        let stays = |&id: &usize| {
            !matches!(joined(self, &edges, Var::Global(id)), None | Some(Shape::Boxed { .. }))
        };
        let cached: Vec<usize> = all.into_iter().filter(stays).collect();
        let is_cached = |var| matches!(var, Var::Global(id) if cached.contains(&id));
        let vars = edges[0]
            .env
            .vars()
            .into_iter()
            .filter(|&var| is_cached(var) || !matches!(var, Var::Global(_)));
        let shapes: Vec<(Var, Shape)> =
            vars.filter_map(|var| Some((var, joined(self, &edges, var)?))).collect();
        for edge in &mut edges {
            self.extend(edge, |this| {
                this.build_lazy();
                this.widen_all(&shapes);
                this.evict(|id| !cached.contains(&id));
                if is_at_start {
                    this.checkpoint();
                }
            });
        }
        let mut env = edges[0].env.clone();
        let differs = |&var: &Var| {
            edges
                .iter()
                .any(|edge| edge.env.get(var).zip(env.get(var)).is_some_and(|(a, b)| !a.is_same(b)))
        };
        let passed: Vec<(Var, Shape)> = env
            .vars()
            .into_iter()
            .filter(differs)
            .filter_map(|var| Some((var, joined(self, &edges, var)?)))
            .collect();
        let mut rows = Vec::new();
        for edge in &mut edges {
            self.extend(edge, |this| rows.push(this.arguments(&passed)));
        }

        let block =
            self.graph.block(edges.iter().all(|edge| self.graph.blocks[edge.block].is_cold));
        let reprs = passed.iter().flat_map(|(_, shape)| shape.reprs());
        let varies: Vec<(Repr, bool)> = reprs
            .enumerate()
            .map(|(at, repr)| {
                (repr, repr.is_ref() || rows.iter().any(|row| row[at] != rows[0][at]))
            })
            .collect();
        let value = |(&(repr, varies), &same): (&(Repr, bool), &Value)| {
            if varies { self.graph.param(block, repr) } else { same }
        };
        let values: Vec<Value> = varies.iter().zip(&rows[0]).map(value).collect();
        for (edge, row) in edges.iter_mut().zip(&rows) {
            let row: Vec<Value> =
                row.iter().zip(&varies).filter(|(_, it)| it.1).map(|(&value, _)| value).collect();
            self.extend(edge, |this| this.jump(block, &row));
        }
        env.checkpoint = edges[0]
            .env
            .checkpoint
            .filter(|&it| edges.iter().all(|edge| edge.env.checkpoint == Some(it)));
        for global in &mut env.globals {
            global.is_dirty = edges
                .iter()
                .flat_map(|edge| &edge.env.globals)
                .any(|it| it.id == global.id && it.is_dirty);
        }
        self.follow(Edge { block, env });
        self.receive(&passed, values);
    }

    /// Makes the guards that it takes to give some variables these shapes.
    fn widen_all(&mut self, shapes: &[(Var, Shape)]) {
        for (var, shape) in shapes {
            if let Some(val) = self
                .env
                .get(*var)
                .filter(|it| self.shape_of(it) != *shape && !matches!(it, Val::Boxed(_)))
                .cloned()
            {
                let val = self.widen(val, shape);
                self.env.set(*var, val);
            }
        }
    }

    /// The values of some variables in shapes that cover their own.
    pub(super) fn arguments(&mut self, passed: &[(Var, Shape)]) -> Vec<Value> {
        let mut values = Vec::new();
        for (var, shape) in passed {
            let val = self.env.get(*var).cloned().unwrap_or(Val::Unset);
            let val = self.widen(val, shape);
            self.flatten(&val, &mut values);
        }
        values
    }

    pub(super) fn receive(&mut self, passed: &[(Var, Shape)], values: Vec<Value>) {
        let mut values = values.into_iter();
        for (var, shape) in passed {
            let val = self.unflatten(shape, &mut values);
            self.env.set(*var, val);
        }
    }

    pub(super) fn jump(&mut self, to: Block, values: &[Value]) {
        let exit = self.env.checkpoint.map(|_| self.exit(Reason::Planned));
        self.graph.terminate(Op::Jump(to), values, exit);
    }

    /// One of two values, each computed only if it is needed. Neither may change the environment.
    pub(super) fn either(
        &mut self,
        condition: Value,
        repr: Repr,
        mut way: impl FnMut(&mut Self, bool) -> Value,
    ) -> Value {
        if let Some(known) = self.graph.known(condition) {
            return way(self, known != 0);
        }
        let after = self.graph.sibling();
        for (block, holds) in self.graph.branch(condition).into_iter().zip([true, false]) {
            self.graph.current = block;
            let value = way(self, holds);
            self.jump(after, &[value]);
        }
        self.graph.current = after;
        self.graph.param(after, repr)
    }
}
