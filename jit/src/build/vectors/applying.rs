//! `sapply` and its kin, `apply` and `outer`, with their function inlined.
//!
//! The interpreter has no frame for the middle of a built-in, so no guard can leave from there. The
//! checkpoint is therefore *frozen*: every guard leaves by the one from before the call, and the
//! interpreter does all of it again. That is right only if the function has no side effect. One that
//! turns out to have is noted, and the next build calls the built-in.

use super::stream::{Source, likeliest};
use super::{Cursor, Shaping, Stream, provided};
use crate::build::routines;
use crate::build::value::{Kind, Val};
use crate::build::{Builder, Outcome, Stop};
use crate::mir::{IntOp, Op, Repr, Value};
use poliz_ir::{Arith, Compare};
use poliz_runtime::code::{Inst, Seen, Slot, SlowCase};
use poliz_runtime::{Lines, Tag, TypedForm, VectorForm};
use std::rc::Rc;

/// What gives an argument of the function, for each position.
type Feed = Box<dyn Fn(&mut Builder, &Cursor) -> Val>;

/// What the results of the function make.
#[derive(Clone, Copy)]
enum Collection {
    Vector(Kind),
    List,
}

impl Builder<'_> {
    pub(super) fn apply(
        &mut self,
        inst: &Inst,
        form: VectorForm,
        arguments: &[Slot],
    ) -> Outcome<Val> {
        if let (VectorForm::Outer, &[x, y]) = (form, arguments) {
            let pairs = self.pairs(x, y)?;
            let products = self.arith_stream(inst, Arith::Mul, pairs.into())?;
            return provided(products.kind == Kind::Number)
                .and_then(|()| self.deliver(inst, products));
        }
        self.prepare_to_freeze()?;
        match (form, arguments) {
            (VectorForm::Mapped, &[x, function]) => {
                self.map_over(inst, function, &[x], usual_collection(inst)?)
            }
            (VectorForm::MappedLines, &[x, margin, function]) => {
                let (matrix, margin) = (self.scalar_or_vector(x)?, self.modest(margin)?);
                let matrix = self.stream(matrix, Shaping::Matrix)?;
                let sides = matrix.shape.ok_or(Stop::Unsupported)?;
                let (lines, length) = match self.graph.known(margin) {
                    Some(1) => (Lines::Rows, sides[1]),
                    Some(2) => (Lines::Columns, sides[0]),
                    _ => return Err(Stop::Unsupported),
                };
                self.limit(length)?;
                let (function, (count, line)) =
                    (self.inlinable(function, 1)?, self.lines(sides, lines));
                let feed: Feed = Box::new(move |this, cursor| {
                    let line = line(this, cursor);
                    let line = this.pick(&matrix, &line);
                    this.value_of(line)
                });
                self.collect(inst, &function, count, &[feed], usual_collection(inst)?)
            }
            (VectorForm::Outer, &[x, y, function]) => self.outer(inst, [x, y], function),
            _ => Err(Stop::Unsupported),
        }
    }

    /// `lapply`, `vapply`, `Map` and `mapply`.
    pub(in crate::build) fn apply_typed(
        &mut self,
        inst: &Inst,
        form: TypedForm,
        arguments: &[Slot],
    ) -> Outcome<Val> {
        self.prepare_to_freeze()?;
        match (form, arguments) {
            (TypedForm::Listed, &[x, function]) => {
                self.map_over(inst, function, &[x], Collection::List)
            }
            (TypedForm::Checked, &[x, function, model]) => {
                let model = self.any_operand(model, Shaping::Exact)?;
                provided(self.is_single(&model))?;
                self.map_over(inst, function, &[x], Collection::Vector(model.kind))
            }
            (TypedForm::Zipped { simplifies }, &[function, ref vectors @ ..]) => {
                let collection =
                    if simplifies { usual_collection(inst)? } else { Collection::List };
                self.map_over(inst, function, vectors, collection)
            }
            _ => Err(Stop::Unsupported),
        }
    }

    fn prepare_to_freeze(&mut self) -> Outcome {
        provided(
            !self.carried.impure.contains(&(Rc::as_ptr(&self.call().prototype), self.pc()))
                && !self.has_failed(SlowCase::FAILED),
        )?;
        // A loop in the function would store the globals, which counts as a side effect.
        self.evict(|_| true);
        self.checkpoint();
        Ok(())
    }

    /// Calls a function on the elements at each position of some vectors and lists.
    fn map_over(
        &mut self,
        inst: &Inst,
        function: Slot,
        vectors: &[Slot],
        collection: Collection,
    ) -> Outcome<Val> {
        let function = self.inlinable(function, vectors.len())?;
        let (mut count, mut feeds) = (None, Vec::new());
        for (at, &slot) in vectors.iter().enumerate() {
            let expected =
                function.prototype().map_or(Seen::empty(), |it| it.params[at].seen.get());
            let (length, feed) = self.feed(slot, expected)?;
            self.require(Op::Compare(Compare::Eq), &[length, *count.get_or_insert(length)]);
            feeds.push(feed);
        }
        self.collect(inst, &function, count.ok_or(Stop::Unsupported)?, &feeds, collection)
    }

    /// The length of a vector or a list, and its elements. R would name results after strings.
    fn feed(&mut self, slot: Slot, expected: Seen) -> Outcome<(Value, Feed)> {
        let val = self.peek(slot);
        if self.seen_of(&val).has(Tag::List) {
            let list = self.bare_list(val)?;
            let length = self.count_items(&list);
            return Ok((
                length,
                Box::new(move |this, cursor| {
                    let item = this.item_at(&list, cursor.position);
                    this.value_at(&list, &item, expected)
                }),
            ));
        }
        let x = self.any_operand(slot, Shaping::Ignored)?;
        provided(x.kind != Kind::Text || !self.has_integers())?;
        Ok((
            x.length,
            Box::new(move |this, cursor| {
                let element = this.element(&x, cursor);
                this.scalar(x.kind, element)
            }),
        ))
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

    /// What a function gives at each of `count` positions.
    fn collect(
        &mut self,
        inst: &Inst,
        function: &Val,
        count: Value,
        feeds: &[Feed],
        collection: Collection,
    ) -> Outcome<Val> {
        self.require_that(count, Compare::Gt, 0);
        self.frozen(inst, |this| match collection {
            Collection::Vector(kind) => {
                let results = Stream {
                    seen: inst.feedback.seen.get(),
                    ..this.new_stream(kind, count, Source::Constant(count))
                };
                let run = this.allocate_like(&results);
                this.call_for_each(function, count, feeds, &|this, position, result| {
                    this.element_of_kind(result, kind)
                        .map(|it| this.write(&run, kind, position, it))
                })?;
                Ok(Val::Boxed(this.as_value(run.of, &results)))
            }
            Collection::List => {
                let list = this.allocate(routines::new_list(), &[count], Tag::List);
                this.call_for_each(function, count, feeds, &|this, position, result| {
                    this.fill_item(&list, position, result)
                })?;
                Ok(Val::Boxed(list))
            }
        })
    }

    fn call_for_each(
        &mut self,
        function: &Val,
        count: Value,
        feeds: &[Feed],
        keep: &dyn Fn(&mut Self, Value, Val) -> Outcome,
    ) -> Outcome {
        let mut outcome = Ok(());
        self.rolled(count, &[], &mut |this, cursor, _| {
            let (env, is_calm) = (this.env.clone(), this.graph.append(Op::Poll, &[], Repr::Bool));
            this.leave_unless(is_calm);
            let arguments = feeds.iter().map(|feed| feed(this, cursor)).collect();
            outcome = this
                .call_inlined(function, arguments)
                .and_then(|result| keep(this, cursor.position, result));
            this.env = env;
            Vec::new()
        });
        outcome
    }

    fn element_of_kind(&mut self, val: Val, kind: Kind) -> Outcome<Value> {
        match (self.expect(val, Seen::tag(kind.tags().1))?, kind) {
            (Val::Number(element), Kind::Number) | (Val::Bool(element), Kind::Logical) => {
                Ok(element)
            }
            (val @ Val::Int(_), Kind::Integer) => Ok(self.double(&val)),
            (Val::Boxed(text), Kind::Text) => Ok(self.text_element(text)),
            _ => Err(Stop::Unsupported),
        }
    }

    fn inlinable(&mut self, slot: Slot, arity: usize) -> Outcome<Val> {
        let function = self.read(slot)?;
        let is_plain = function.prototype().is_some_and(|it| it.arity == arity && !it.exports);
        provided(
            (matches!(function, Val::Builtin(_)) && arity == 1)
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

/// A vector like those that an instruction has given.
fn usual_collection(inst: &Inst) -> Outcome<Collection> {
    let seen = inst.feedback.seen.get();
    let kind = likeliest(seen).unwrap_or(Kind::Number);
    provided(!seen.contains(Seen::MATRIX) && !seen.has(Tag::List))
        .map(|()| Collection::Vector(kind))
}
