//! The machine's own control stack.

use super::Opened;
use crate::build::value::Val;
use crate::build::{Builder, Stop, routines};
use crate::mir::{Area, IntOp, Op, Repr, Value};
use poliz_ir::Compare;
use poliz_runtime::Vm;
use poliz_runtime::code::{Pc, SlowCase};
use poliz_runtime::native::{ControlStack, Opening, StepKind};
use std::mem::offset_of;

const OPENING: i64 = size_of::<Opening>() as i64;

impl Builder<'_> {
    fn control(&mut self) -> Value {
        self.in_vm(offset_of!(Vm, control), "control")
    }

    fn control_field(&mut self, field: usize) -> Value {
        let control = self.control();
        self.graph.word(Area::Machine, control, field, &[])
    }

    fn add_to_field(&mut self, field: usize, old: Value, by: i64) {
        let (control, new) = (self.control(), self.graph.with(IntOp::Add, old, by));
        self.graph.store(Area::Machine, control, field, new);
    }

    /// The address of the top opening.
    pub(super) fn top(&mut self) -> Value {
        self.control_field(ControlStack::TOP)
    }

    pub(super) fn opening_field(&mut self, opening: Value, field: usize) -> Value {
        self.graph.word(Area::Machine, opening, field, &[])
    }

    pub(super) fn pop(&mut self, top: Value) {
        self.effect();
        self.add_to_field(ControlStack::TOP, top, -OPENING);
    }

    pub(super) fn pop_subroutine(&mut self, top: Value) {
        self.pop(top);
        let room = self.control_field(ControlStack::ROOM);
        self.add_to_field(ControlStack::ROOM, room, 1);
    }

    fn virtual_subroutines(&self) -> i64 {
        self.env.opened.iter().filter(|it| matches!(it, Opened::Subroutine(_))).count() as i64
    }

    /// Guards that the limit on depth allows the subroutines that are virtual.
    pub(super) fn check_subroutine_depth(&mut self) {
        let (room, count) = (
            self.control_field(ControlStack::ROOM),
            self.graph.int(self.virtual_subroutines() - 1),
        );
        let has_room = self.graph.emit(Op::Below, &[count, room]);
        self.exit_unless(has_room, SlowCase::empty());
    }

    /// Runs a routine that closes loops, unless the top opening shows that there is no need. The
    /// instruction can start again after that, so it gets a new checkpoint.
    pub(super) fn close_loops_unless(
        &mut self,
        is_clear: Value,
        routine: crate::mir::Routine,
        counter: usize,
    ) {
        if !self.has_failed(SlowCase::UNCLOSED) {
            return self.exit_unless(is_clear, SlowCase::UNCLOSED);
        }
        self.effect();
        self.either(is_clear, Repr::Int, |this, is_clear| {
            let args =
                [this.in_vm(0, "vm"), this.graph.size(counter), this.graph.int(this.pc().into())];
            if !is_clear {
                this.routine(routine, &args, Repr::Nothing);
            }
            args[1]
        });
        self.checkpoint();
    }

    /// The opening of the current subroutine, and where that returns to.
    pub(super) fn real_subroutine(&mut self) -> (Value, Value) {
        let top = self.top();
        let counter = self.opening_field(top, offset_of!(Opening, counter));
        let is_clear = self.graph.compare(Compare::Eq, counter, 0);
        self.close_loops_unless(is_clear, routines::close_loops(), 0);
        let top = self.top();
        (top, self.opening_field(top, offset_of!(Opening, target)))
    }

    pub(in crate::build) fn spill(&mut self) -> Stop {
        self.push_openings();
        self.goto(self.pc())
    }

    /// Moves what is virtual to the real stack.
    pub(super) fn push_openings(&mut self) {
        let (bottom, last, count) =
            (self.top(), self.control_field(ControlStack::LAST), self.env.opened.len() as i64);
        let end = self.graph.with(IntOp::Add, bottom, count * OPENING);
        let has_room = self.graph.emit(Op::Compare(Compare::Le), &[end, last]);
        // An exit pushes them too, and makes room as it does.
        self.leave_unless(has_room);
        self.effect();
        let (room, subroutines) =
            (self.control_field(ControlStack::ROOM), self.virtual_subroutines());
        let (mut marks, mut bounds) = (
            self.opening_field(bottom, offset_of!(Opening, marks)),
            std::mem::take(&mut self.env.bounds).into_iter(),
        );
        for (opened, height) in std::mem::take(&mut self.env.opened).into_iter().zip(1..) {
            let mut fields = match (opened, self.graph.int(0)) {
                (Opened::Loop(pc), _)
                    if let (Some(limit), Some(step)) = (bounds.next(), bounds.next()) =>
                {
                    marks = self.graph.with(
                        IntOp::Or,
                        marks,
                        Opening::mark(self.counter_of(pc).word()) as i64,
                    );
                    self.loop_fields(pc, &limit, &step)
                }
                (Opened::Subroutine(back) | Opened::Loop(back), zero) => {
                    marks = zero;
                    vec![
                        (offset_of!(Opening, target), self.graph.int(back.into())),
                        (offset_of!(Opening, counter), zero),
                    ]
                }
            };
            fields.push((offset_of!(Opening, marks), marks));
            let opening = self.graph.with(IntOp::Add, bottom, height * OPENING);
            fields
                .into_iter()
                .for_each(|(field, value)| self.graph.store(Area::Machine, opening, field, value));
        }
        self.add_to_field(ControlStack::TOP, bottom, count * OPENING);
        self.add_to_field(ControlStack::ROOM, room, -subroutines);
    }

    fn loop_fields(&mut self, pc: Pc, limit: &Val, step: &Val) -> Vec<(usize, Value)> {
        let (real_step, zero) = (self.double(step), self.graph.double(0.0));
        let (is_int, whole_step) = match *step {
            Val::Int(step) => (self.graph.truth(true), step),
            Val::Mixed { is_int, number } => (is_int, self.graph.emit(Op::Truncate, &[number])),
            _ => (self.graph.truth(false), self.graph.int(0)),
        };
        let [int, real] = [StepKind::Int, StepKind::Number].map(|it| self.graph.int(it as i64));
        let (ascends, end) = (
            self.graph.emit(Op::FloatCompare(Compare::Gt), &[real_step, zero]),
            self.call().prototype.code[pc as usize].target,
        );
        vec![
            (offset_of!(Opening, target), self.graph.int(i64::from(pc) + 1)),
            (offset_of!(Opening, end), self.graph.int(end.into())),
            (offset_of!(Opening, counter), self.counter_word(self.counter_of(pc))),
            (offset_of!(Opening, limit), self.double(limit)),
            (offset_of!(Opening, whole_limit), self.whole_limit(limit, ascends)),
            (offset_of!(Opening, step), real_step),
            (offset_of!(Opening, whole_step), whole_step),
            (offset_of!(Opening, step_kind), self.graph.select(is_int, int, real)),
        ]
    }
}
