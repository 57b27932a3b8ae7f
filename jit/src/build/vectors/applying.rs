//! `sapply`, `apply` and `outer`, with their function inlined.
//!
//! The interpreter has no frame for the middle of a built-in, so no guard can leave from there. The
//! checkpoint is therefore *frozen*: every guard leaves by the one from before the call, and the
//! interpreter does all of it again. That is right only if the function has no side effect. One that
//! turns out to have is noted, and the next build calls the built-in.

use super::stream::Source;
use super::{Cursor, Shaping, Stream, provided};
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Repr, Value};
use poliz_ir::{Arith, Compare};
use poliz_runtime::VectorForm;
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use std::rc::Rc;

impl Builder<'_> {
    pub(super) fn apply(
        &mut self,
        inst: &Inst,
        form: VectorForm,
        arguments: &[Slot],
    ) -> Outcome<Val> {
        provided(
            !self.carried.impure.contains(&(Rc::as_ptr(&self.call().prototype), self.pc()))
                && !self.has_failed(SlowCase::FAILED),
        )?;
        if let (VectorForm::Outer, &[x, y]) = (form, arguments) {
            let pairs = self.pairs(x, y)?;
            let products = self.arith_stream(inst, Arith::Mul, pairs.into())?;
            return provided(products.kind == Kind::Number)
                .and_then(|()| self.deliver(inst, products));
        }
        // A loop in the function would store the globals, which counts as a side effect.
        self.evict(|_| true);
        self.checkpoint();
        let [zero, one] = [0, 1].map(|it| self.graph.int(it));
        match (form, arguments) {
            (VectorForm::Mapped, &[x, function]) => {
                let x = self.operand(x, Shaping::Ignored)?;
                self.collect(inst, function, x.length, &|this, cursor| {
                    let element = this.element(&x, cursor);
                    this.scalar(x.kind, element)
                })
            }
            (VectorForm::MappedLines, &[x, margin, function]) => {
                let (matrix, margin) = (self.scalar_or_vector(x)?, self.modest(margin)?);
                let matrix = self.stream(matrix, Shaping::Matrix)?;
                let [rows, columns] = matrix.shape.ok_or(Stop::Unsupported)?;
                let (count, length, apart, step) = match self.graph.known(margin) {
                    Some(1) => (rows, columns, one, rows),
                    Some(2) => (columns, rows, rows, one),
                    _ => return Err(Stop::Unsupported),
                };
                self.limit(length)?;
                self.collect(inst, function, count, &|this, cursor| {
                    let first = this.stepped(zero, apart, cursor.position);
                    let line =
                        this.pick(&matrix, &this.spaced(first, step, length, cursor.proof.clone()));
                    this.value_of(line)
                })
            }
            (VectorForm::Outer, &[x, y, function]) => self.outer(inst, [x, y], function),
            _ => Err(Stop::Unsupported),
        }
    }

    /// The first and the second of each pair of elements, as two matrices.
    fn pairs(&mut self, x: Slot, y: Slot) -> Outcome<[Stream; 2]> {
        let sides = [self.plain(x)?, self.plain(y)?];
        let (shape, length) = (
            sides.each_ref().map(|it| it.length),
            self.graph.binary(IntOp::Mul, sides[0].length, sides[1].length),
        );
        self.require_that(length, Compare::Gt, 1);
        self.limit(length)?;
        Ok([0, 1].map(|at| {
            let side = sides[at].clone();
            let cells =
                self.computed(side.kind, length, &[&sides[at]], false, move |this, cursor| {
                    let position = this.cell_at(cursor, shape[0])[at];
                    this.element(&side, &Cursor::at(position, cursor.proof.clone()))
                });
            Stream { shape: Some(shape), prefers_cells: true, ..cells }
        }))
    }

    fn outer(&mut self, inst: &Inst, [x, y]: [Slot; 2], function: Slot) -> Outcome<Val> {
        let (function, pairs) = (self.inlinable(function, 2)?, self.pairs(x, y)?);
        provided(function.prototype().is_some())?;
        let (length, shape) = (pairs[0].length, pairs[0].shape);
        self.frozen(inst, |this| {
            let arguments =
                pairs.map(|it| this.value_of(Stream { shape: None, prefers_cells: false, ..it }));
            let cells = this.call_inlined(&function, arguments.into())?;
            let cells = this.stream(cells, Shaping::Ignored)?;
            this.require(Op::Compare(Compare::Eq), &[cells.length, length]);
            let matrix = this.value_of(Stream { length, shape, prefers_cells: false, ..cells });
            Ok(if let Val::Lazy(_) = matrix { Val::Boxed(this.boxed(matrix)) } else { matrix })
        })
    }

    /// The vector of what a function gives for each of `count` arguments.
    fn collect(
        &mut self,
        inst: &Inst,
        function: Slot,
        count: Value,
        argument: &dyn Fn(&mut Self, &Cursor) -> Val,
    ) -> Outcome<Val> {
        let (function, seen) = (self.inlinable(function, 1)?, inst.feedback.seen.get());
        let kinds = [Kind::Number, Kind::Integer, Kind::Logical];
        let kind = kinds.into_iter().find(|it| seen.has(it.tags().0)).unwrap_or(Kind::Number);
        provided(!seen.contains(Seen::MATRIX))?;
        self.require_that(count, Compare::Gt, 0);
        self.frozen(inst, |this| {
            let results = Stream { seen, ..this.new_stream(kind, count, Source::Constant(count)) };
            let (run, mut outcome) = (this.allocate_like(&results), Ok(()));
            this.rolled(count, &[], &mut |this, cursor, _| {
                let (env, is_calm) =
                    (this.env.clone(), this.graph.append(Op::Poll, &[], Repr::Bool));
                this.leave_unless(is_calm);
                let argument = argument(this, cursor);
                let result = this
                    .call_inlined(&function, vec![argument])
                    .and_then(|it| this.element_of_kind(it, kind));
                outcome = result.map(|element| this.write(&run, kind, cursor.position, element));
                this.env = env;
                Vec::new()
            });
            outcome.map(|()| Val::Boxed(this.as_value(run.of, &results)))
        })
    }

    fn element_of_kind(&mut self, val: Val, kind: Kind) -> Outcome<Value> {
        match (self.expect(val, Seen::tag(kind.tags().1))?, kind) {
            (Val::Number(element), Kind::Number) | (Val::Bool(element), Kind::Logical) => {
                Ok(element)
            }
            (val @ Val::Int(_), Kind::Integer) => Ok(self.double(&val)),
            _ => Err(Stop::Unsupported),
        }
    }

    fn inlinable(&mut self, slot: Slot, arity: usize) -> Outcome<Val> {
        let function = self.read(slot)?;
        let is_plain = function.prototype().is_some_and(|it| it.arity == arity && !it.exports);
        provided(
            matches!(function, Val::Builtin(_))
                || (is_plain && self.region_to_inline(&function).is_some()),
        )
        .map(|()| function)
    }

    fn call_inlined(&mut self, function: &Val, mut arguments: Vec<Val>) -> Outcome<Val> {
        if let Val::Builtin(builtin) = function {
            let stream = self.stream(arguments.remove(0), Shaping::Ignored)?;
            return self.reduce(builtin.form, &stream);
        }
        let region = self.region_to_inline(function).ok_or(Stop::Unsupported)?;
        arguments.insert(0, self.copy(function.clone()));
        self.inline(arguments, region, 1, false).map(|mut results| results.remove(0))
    }

    /// Builds the rest of a call with the checkpoint frozen.
    fn frozen(
        &mut self,
        inst: &Inst,
        rest: impl FnOnce(&mut Self) -> Outcome<Val>,
    ) -> Outcome<Val> {
        self.consume(inst);
        self.build_lazy();
        let (outer, effects, env) = (
            std::mem::replace(&mut self.frozen, self.env.checkpoint),
            self.history.effects,
            self.env.clone(),
        );
        let slow_edges = self.slow_edges.take();
        let result = rest(self);
        let has_slow_edges =
            std::mem::replace(&mut self.slow_edges, slow_edges).is_some_and(|it| !it.is_empty());
        (self.frozen, self.env) = (outer, env);
        match result {
            Ok(result) if self.history.effects == effects && !has_slow_edges => Ok(result),
            _ => {
                self.carried.impure.push((Rc::as_ptr(&self.call().prototype), self.pc()));
                self.carried.is_unsettled = true;
                Err(Stop::Gone)
            }
        }
    }
}
