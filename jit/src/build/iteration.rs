//! Loops over ranges, which only count, and over vectors.

use super::value::{Kind, Val};
use super::vectors::{Cursor, Shaping};
use super::{Builder, Outcome, Stop, routines};
use crate::mir::{IntOp, Op, Reason, Repr, Value};
use poliz_ir::Compare;
use poliz_runtime::Tag;
use poliz_runtime::code::{Inst, Register, SlowCase};

impl Builder<'_> {
    pub(super) fn start_iteration(&mut self, inst: &Inst, state: Register) -> Outcome {
        let operand = inst.operands()[0];
        let source =
            if inst.operands().len() == 2 { self.range(inst)? } else { self.pass(inst, operand)? };
        let (source, next, end) = match source {
            Val::Range { kind: Kind::Number, first, step, length } => {
                let span = self.graph.binary(IntOp::Mul, length, step);
                (Val::Int(step), first, self.graph.binary(IntOp::Add, first, span))
            }
            source if self.is_vector(&source) && !self.seen_of(&source).has(Tag::View) => {
                let source = self.lasting(source);
                let vector = self.boxed(source);
                let (_, vector) = self.writable(Val::Boxed(vector))?;
                let length = self.any_stream(Val::Boxed(vector.clone()), Shaping::Ignored)?.length;
                (Val::Boxed(vector), self.graph.int(0), length)
            }
            _ => return Err(Stop::Unsupported),
        };
        self.consume(inst);
        for (register, val) in (state..).zip([source, Val::Int(next), Val::Int(end)]) {
            let index = self.index(register);
            self.env.vals[index] = val;
        }
        Ok(())
    }

    pub(super) fn iterate(&mut self, inst: &Inst, state: Register) -> Stop {
        self.slow_edges = None;
        let [source, next, end] = [0, 1, 2].map(|at| self.env.vals[self.index(state + at)].clone());
        let [Some(next), Some(end)] = [next, end].map(|val| match val {
            Val::Int(integer) => Some(integer),
            Val::Boxed(boxed) => Some(boxed.payload),
            _ => None,
        }) else {
            return self.leave(Reason::Planned);
        };
        let step = match &source {
            Val::Int(step) => self.likely_step(*step),
            Val::Boxed(boxed) => {
                let (counts, one) = (
                    self.graph.compare(Compare::Eq, boxed.tag, Tag::Int as i64),
                    self.graph.int(1),
                );
                self.graph.select(counts, boxed.payload, one)
            }
            _ => self.graph.int(1),
        };
        let relation = self
            .graph
            .known(step)
            .map_or(Compare::Ne, |step| if step > 0 { Compare::Lt } else { Compare::Gt });
        let (goes_on, pc) = (self.graph.emit(Op::Compare(relation), &[next, end]), self.pc());
        self.each_way(goes_on, |this, goes_on| {
            let index = this.index(state);
            if !goes_on {
                this.env.vals[index] = Val::Unset;
                return this.goto(inst.target);
            }
            let proceed = |this: &mut Self, element| {
                let index = this.index(state + 1);
                this.env.vals[index] = Val::Int(this.graph.binary(IntOp::Add, next, step));
                this.assign(inst.result, element);
                this.goto(pc + 1)
            };
            let counts = match &source {
                Val::Boxed(boxed) => this.graph.compare(Compare::Eq, boxed.tag, Tag::Int as i64),
                _ => this.graph.truth(matches!(source, Val::Int(_))),
            };
            this.each_way(counts, |this, counts| {
                let element = if counts {
                    this.counted(next, Kind::Number)
                } else {
                    this.next_element(inst, &source, next)
                };
                proceed(this, element)
            })
        })
    }

    /// A step that native code has not seen computed is taken to be 1, and failing that -1.
    fn likely_step(&mut self, step: Value) -> Value {
        let guesses = [(1, SlowCase::DIRECTION), (-1, SlowCase::VARIES)];
        match guesses.into_iter().find(|it| !self.has_failed(it.1)) {
            Some((guess, case)) if self.graph[step].op == Op::PayloadOf => {
                let holds = self.graph.compare(Compare::Eq, step, guess);
                self.exit_unless(holds, case);
                self.graph.int(guess)
            }
            _ => step,
        }
    }

    fn next_element(&mut self, inst: &Inst, source: &Val, position: Value) -> Val {
        let is_plain = self.is_vector(source)
            && self.seen_of(source).only().is_some()
            && !self.has_failed(SlowCase::FAILED);
        if is_plain && let Ok(vector) = self.any_stream(source.clone(), Shaping::Ignored) {
            let proof = self.require(Op::Below, &[position, vector.length]);
            let element = self.element(&vector, &Cursor::at(position, vec![proof]));
            return self.scalar(vector.kind, element);
        }
        let source = self.copy(source.clone());
        let source = self.boxed(source);
        let element = self.routine(
            routines::element(),
            &[source.tag, source.payload, position],
            Repr::Ref(None),
        );
        self.keep_alive(source.holder);
        let element = self.owned(element, inst.feedback.seen.get());
        self.speculate(Val::Boxed(element))
    }
}
