//! The general case of an instruction: the interpreter runs it on just the registers that it touches.

use super::usage::{Usage, successors};
use super::value::Val;
use super::{Builder, Outcome, Stop};
use crate::deopt::Progress;
use crate::mir::{Callee, Op, Reason, Repr, Value};
use poliz_ir::Compare;
use poliz_runtime::Tag;
use poliz_runtime::code::{Action, Inst, Operation, Pc, Register, Seen, SlowCase};
use poliz_runtime::native::Excerpt;
use std::rc::Rc;

impl Builder<'_> {
    pub(super) fn general_case(&mut self, inst: &Inst) -> Outcome {
        if let Some(declined) = &mut self.calls.last_mut().and_then(|it| it.declined.as_mut()) {
            declined.push(self.graph.current);
            return Err(Stop::Gone);
        }
        if !matches!(
            inst.action,
            Action::Move
                | Action::Compute(_)
                | Action::Load(_)
                | Action::Store(..)
                | Action::AssignIndex(..)
                | Action::Call(_)
                | Action::Branch(_)
                | Action::StartIteration(_)
                | Action::Changed(_)
        ) {
            return Err(self.leave(Reason::Planned));
        }
        if inst.feedback.seen.get().is_empty() && inst.feedback.slow_cases.get().is_empty() {
            self.skip_unreached()?;
        }
        let (prototype, first) = (self.call().prototype.clone(), self.pc());
        let is_here = |&last: &Pc| {
            inst.feedback.slow_cases.get().contains(SlowCase::FUSED)
                && self.call().region.position(&self.env.opened, last).is_some()
        };
        let last = inst.run_end().filter(is_here).unwrap_or(first);
        if !self.graph.is_cold() {
            self.tables.interpreted.push(self.site());
        }
        let (excerpt, inputs) = self.excerpt(first, last)?;
        self.before_call();
        let root = &prototype.code[last as usize];
        self.forget_changed(root);
        for pc in first..=last {
            self.call_mut().pc = pc;
            self.consume(&prototype.code[pc as usize]);
        }
        let head = [
            self.address(poliz_runtime::native::routines::step as *const (), "step"),
            self.address(Rc::as_ptr(&excerpt), &format!("pc{first}")),
            self.remaining_depth(),
            self.graph.size(excerpt.outputs.len()),
        ];
        let is_operation = matches!(inst.action, Action::Compute(_) | Action::Branch(_))
            && !matches!(inst.action, Action::Compute(Operation::Service(_)))
            && !self.has_integers()
            && root.result.register().is_some();
        let next = self.graph.append(
            Op::Call(if is_operation { Callee::Operation } else { Callee::Interpreter }),
            &[&head, &inputs[..]].concat(),
            Repr::Int,
        );
        self.take_outputs(root, &excerpt.outputs);
        self.env.checkpoint = Some(self.frame_state(Progress::Done(excerpt.clone()), None));
        let has_succeeded = self.graph.compare(Compare::Ne, next, Excerpt::FAILED);
        self.leave_unless(has_succeeded);
        // The interpreter would go on after a branch as if its test had held.
        if !matches!(root.action, Action::Branch(_)) {
            self.check_assumptions();
        }
        for &register in &excerpt.outputs {
            let index = self.index(register);
            self.env.vals[index] = self.speculate(self.env.vals[index].clone());
        }
        self.env.checkpoint = None;
        self.tables.excerpts.push(excerpt);
        let stop = match successors(root, last)[..] {
            [on, target] => {
                let goes_on = self.graph.compare(Compare::Eq, next, on.into());
                self.each_way(goes_on, |this, goes_on| this.goto(if goes_on { on } else { target }))
            }
            _ => self.goto(last + 1),
        };
        self.call_mut().pc = first;
        Err(stop)
    }

    /// Whether a register is a subscript of a vector that has no class. Nothing can then tell a
    /// range of integers from a deferred one, which is of doubles.
    fn is_subscript(&mut self, inst: &Inst, register: Register) -> bool {
        let (Action::Compute(Operation::Index(_)), &[object, _]) = (&inst.action, inst.operands())
        else {
            return false;
        };
        let Val::Boxed(vector) = self.peek(object) else { return false };
        let tag = self.graph.known_tag(vector.tag);
        object.register() != Some(register)
            && matches!(tag, Some(Tag::Numbers | Tag::Integers | Tag::Logicals | Tag::Texts))
    }

    /// Describes some instructions, and gives a reference to each value that they read.
    fn excerpt(&mut self, first: Pc, last: Pc) -> Outcome<(Rc<Excerpt>, Vec<Value>)> {
        let prototype = self.call().prototype.clone();
        let (mut inputs, mut scratch, mut outputs) = (Vec::new(), Vec::new(), Vec::new());
        let (mut references, mut uses_closure) = (Vec::new(), false);
        self.build_lazy();
        for inst in &prototype.code[first as usize..=last as usize] {
            let usage = Usage::of(&prototype, inst);
            for &slot in inst.operands().iter().filter(|it| !it.is_temporary()) {
                self.read(slot)?;
            }
            outputs = usage
                .writes
                .iter()
                .copied()
                .chain(usage.changes.iter().filter_map(|it| it.register()))
                .collect();
            for &register in &usage.reads {
                if !inputs.contains(&register) && !scratch.contains(&register) {
                    let val = match self.env.vals[self.index(register)].clone() {
                        Val::Range { kind, first, step, length }
                            if inst
                                .operands()
                                .iter()
                                .any(|it| it.is_temporary() && it.register() == Some(register))
                                && takes_deferred(inst)
                                && (!self.has_integers() || self.is_subscript(inst, register)) =>
                        {
                            Val::Boxed(self.build_range(kind, [first, step, length], true))
                        }
                        val => val,
                    };
                    inputs.push(register);
                    references.push(self.reference(val));
                }
            }
            scratch.extend(&outputs);
            uses_closure |= usage.uses_closure;
        }
        if uses_closure {
            references.push(self.reference(self.env.vals[self.call().base].clone()));
        }
        scratch.push(0);
        outputs.sort_unstable();
        outputs.dedup();
        Ok((
            Rc::new(Excerpt {
                prototype,
                range: first..=last,
                inputs,
                scratch,
                outputs,
                uses_closure,
                reached: first.into(),
            }),
            references,
        ))
    }

    /// Forgets what is known of the globals that an instruction assigns.
    fn forget_changed(&mut self, inst: &Inst) {
        let prototype = self.call().prototype.clone();
        let usage = Usage::of(&prototype, inst);
        for &slot in usage.changes.iter().chain(usage.has_result.then_some(&inst.result)) {
            if let poliz_runtime::code::Operand::Global(global) = prototype.operand(slot) {
                let id = self.global_id(global);
                self.env.globals.retain(|it| it.id != id);
                if !self.graph.is_cold() {
                    self.history.assigned.push((
                        id,
                        super::Shape::Boxed { tag: None, seen: Seen::empty(), prototype: None },
                    ));
                }
            }
        }
    }

    fn take_outputs(&mut self, inst: &Inst, outputs: &[Register]) {
        for (&register, at) in outputs.iter().zip(0..) {
            let (index, recorded) = (self.index(register), inst.feedback.seen.get());
            let seen = match &inst.action {
                Action::StartIteration(state) if register != *state => Seen::tag(Tag::Int),
                Action::Call(site) if inst.result.register() != Some(register) => {
                    let export = site
                        .exports
                        .iter()
                        .find(|it| site.arguments(inst)[it.0].register() == Some(register));
                    export.map_or(Seen::empty(), |it| it.1.get())
                }
                Action::AssignIndex(..) if outputs.len() == 1 => {
                    recorded | (self.seen_of(&self.env.vals[index]) - Seen::tag(Tag::Unset))
                }
                Action::Compute(_)
                | Action::Call(_)
                | Action::Load(_)
                | Action::StartIteration(_) => recorded,
                _ => Seen::empty(),
            };
            let output = self.graph.append(Op::Output(at), &[], Repr::Ref(None));
            self.env.vals[index] = Val::Boxed(self.owned(output, seen));
        }
    }
}

/// Whether an instruction can take operands that are deferred.
fn takes_deferred(inst: &Inst) -> bool {
    use poliz_ir::Indexing::Vector;
    match inst.action {
        Action::Compute(operation) => matches!(
            operation,
            Operation::Arith(..) | Operation::Compare(..) | Operation::Index(Vector)
        ),
        Action::AssignIndex(Vector, ..) | Action::Call(_) => true,
        _ => false,
    }
}
