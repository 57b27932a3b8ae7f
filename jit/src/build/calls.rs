//! Calls: finding the function, calling it, and returning.

use super::boxing::VALUE;
use super::value::{Boxed, Val};
use super::{Builder, DEEPEST_INLINING, Outcome, Stop, routines};
use crate::deopt::Progress;
use crate::mir::{Access, Area, Callee, IntOp, Op, Reason, Repr, Value, Width};
use poliz_ir::{Compare, Logic, Visibility};
use poliz_runtime::code::{Action, CallSite, Inst, Prototype, Seen, Slot, SlowCase};
use poliz_runtime::native::{self, Exchange, Raw};
use poliz_runtime::{Builtin, Closure, Form, Tag, VectorForm, Vm};
use std::mem::offset_of;
use std::rc::Rc;

const FUNCTIONS: [Tag; 4] = [Tag::Closure, Tag::Builtin, Tag::Host, Tag::Wrapped];

impl Builder<'_> {
    /// Has the interpreter make the call if depth or stack is short, or the alarm is up.
    pub(super) fn check_room(&mut self, closure: Value) {
        let has_depth = self.graph.compare(Compare::Ge, self.depth, DEEPEST_INLINING as i64);
        let (has_stack, decline) =
            (self.graph.append(Op::StackCheck, &[], Repr::Bool), self.graph.block(true));
        for condition in [has_depth, has_stack] {
            let [on, short] = self.graph.branch(condition);
            (self.graph.current, self.graph.blocks[short].is_cold) = (short, true);
            self.graph.terminate(Op::Jump(decline), &[], None);
            self.graph.current = on;
        }
        let body = std::mem::replace(&mut self.graph.current, decline);
        let args = [
            self.in_vm(0, "vm"),
            closure,
            self.graph.append(Op::Arguments, &[], Repr::Int),
            self.depth,
        ];
        let result = self.routine(routines::decline(), &args, Repr::Ref(None));
        self.graph.terminate(Op::Return, &[result], None);
        self.graph.current = body;
    }

    /// How many more calls may nest in the innermost.
    pub(super) fn remaining_depth(&mut self) -> Value {
        self.graph.with(IntOp::Sub, self.depth, self.call().nesting as i64)
    }

    pub(super) fn prototype_address(&mut self, prototype: &Rc<Prototype>) -> Value {
        self.tables.prototypes.push(prototype.clone());
        self.address(
            Rc::as_ptr(prototype),
            &format!("{}.code", poliz_ir::written_name(&prototype.name)),
        )
    }

    /// What is called, borrowed. If it is boxed, it is only the first candidate.
    fn callee(&mut self, inst: &Inst, site: &CallSite) -> Outcome<Val> {
        let Some(variable) = &site.variable else { return self.read(inst.operands()[0]) };
        for &place in &variable.places {
            match self.at_place(place, Seen::empty()) {
                Val::Boxed(boxed) => {
                    let seen = self.seen_of(&Val::Boxed(boxed.clone()));
                    if seen.is_empty() || FUNCTIONS.iter().any(|&tag| seen.has(tag)) {
                        return Ok(Val::Boxed(boxed));
                    }
                    let differs =
                        FUNCTIONS.map(|tag| self.graph.compare(Compare::Ne, boxed.tag, tag as i64));
                    let is_other = self.all(Logic::And, differs);
                    self.guard(is_other);
                }
                val @ (Val::Builtin(_) | Val::Closure(..)) => return Ok(val),
                _ => {}
            }
        }
        site.underlying.map(Val::Builtin).ok_or(Stop::Unsupported)
    }

    pub(super) fn call_site(&mut self, inst: &Inst, site: &CallSite) -> Outcome {
        let callees: Vec<_> = site.callees.borrow().iter().filter_map(|it| it.upgrade()).collect();
        let is_closed = !self.has_failed(SlowCase::VARIES);
        let closure = match (self.callee(inst, site)?, site.last_builtin.get()) {
            (Val::Builtin(builtin), _) => return self.call_builtin(inst, site, builtin),
            (function, _) if function.prototype().is_some() => {
                return self.call_closure(inst, site, function);
            }
            (Val::Boxed(boxed), Some(builtin)) if callees.is_empty() && is_closed => {
                self.require_that(boxed.tag, Compare::Eq, Tag::Builtin as i64);
                let expected = self.address(builtin, builtin.name);
                self.require(Op::Compare(Compare::Eq), &[boxed.payload, expected]);
                return self.call_builtin(inst, site, builtin);
            }
            (Val::Boxed(boxed), _)
                if !callees.is_empty() || !self.has_failed(SlowCase::FOREIGN) =>
            {
                if callees.is_empty() {
                    self.skip_unreached()?;
                }
                self.object(
                    Val::Boxed(Boxed { seen: Seen::tag(Tag::Closure), ..boxed }),
                    Tag::Closure,
                )?
            }
            _ => return Err(Stop::Unsupported),
        };
        let actual = self.field(&closure, Area::Fixed, Closure::PROTOTYPE);
        for (at, callee) in callees.iter().enumerate().filter(|_| is_closed) {
            let expected = self.prototype_address(callee);
            let proof = self.graph.emit(Op::Compare(Compare::Eq), &[actual, expected]);
            let known =
                Val::Boxed(Boxed { prototype: Some(callee.clone()), proof, ..closure.clone() });
            if at + 1 == callees.len() {
                self.exit_unless(proof, SlowCase::empty());
                return self.call_closure(inst, site, known);
            }
            self.detour(proof, |this| match this.call_closure(inst, site, known.clone()) {
                Ok(()) => this.goto(this.pc() + 1),
                Err(Stop::Unsupported) => this.leave(Reason::Failed(SlowCase::VARIES)),
                Err(Stop::Gone) => Stop::Gone,
            });
        }
        if !site.names.is_empty() {
            return Err(Stop::Unsupported);
        }
        let exports = Access {
            area: Area::Fixed,
            width: Width::Byte,
            offset: offset_of!(Prototype, exports) as i32,
        };
        let (arity, none) = (
            self.graph.word(Area::Fixed, actual, offset_of!(Prototype, arity), &[]),
            self.graph.int(0),
        );
        let exports = self.graph.load(exports, actual, none, &[]);
        self.require_that(arity, Compare::Eq, site.arguments(inst).len() as i64);
        self.require_that(exports, Compare::Eq, 0);
        self.call_closure(inst, site, Val::Boxed(closure))
    }

    /// An operand for a function to keep. One that may be deferred is the interpreter's to evaluate.
    pub(super) fn argument(&mut self, inst: &Inst, slot: Slot) -> Outcome<Val> {
        let val = self.pass(inst, slot)?;
        match &val {
            Val::Boxed(_) if self.seen_of(&val).only() == Some(Tag::Deferred) => {
                return Err(Stop::Unsupported);
            }
            Val::Boxed(boxed) if slot.is_temporary() => {
                _ = self.require_that(boxed.tag, Compare::Ne, Tag::Deferred as i64)
            }
            _ => {}
        }
        Ok(self.settle(val))
    }

    fn call_closure(&mut self, inst: &Inst, site: &CallSite, closure: Val) -> Outcome {
        let (slots, callee, is_tail) = (
            site.arguments(inst),
            closure.prototype().cloned(),
            matches!(inst.action, Action::TailCall(_)),
        );
        let binding = match &callee {
            Some(callee) => {
                native::bind(callee, &site.names, slots.len()).map_err(|_| Stop::Unsupported)?
            }
            None => (0..slots.len()).map(Some).collect(),
        };
        let exported: Vec<usize> = callee.iter().flat_map(|it| it.exported()).collect();
        let can_import =
            |(at, _): &(usize, _)| exported.contains(at) && slots[*at].register().is_some();
        if !site.exports.iter().all(can_import)
            || (is_tail && (binding.len() > Exchange::MOST_TAIL_ARGUMENTS || !exported.is_empty()))
        {
            return Err(Stop::Unsupported);
        }
        let mut frame = vec![self.copy(closure)];
        for at in binding {
            frame.push(at.map_or(Ok(Val::Unset), |at| self.argument(inst, slots[at]))?);
        }
        // From here on the operands are gone, so no guard can go to the general case.
        let slow_edges = self.slow_edges.take();
        let results = match is_tail {
            true => Err(self.tail_call(inst, frame)),
            false => self.plain_call(inst, site, frame, &exported),
        };
        self.slow_edges = slow_edges;
        self.assign(inst.result, results?);
        Ok(())
    }

    fn plain_call(
        &mut self,
        inst: &Inst,
        site: &CallSite,
        frame: Vec<Val>,
        exported: &[usize],
    ) -> Outcome<Val> {
        let keeps_visibility = self.keeps_visibility(site);
        let import = |this: &mut Self, at: usize, val: Val| {
            if site.exports.iter().any(|it| it.0 == at) {
                this.assign(site.arguments(inst)[at], val);
            }
        };
        if let Some(region) = self.region_to_inline(&frame[0]) {
            self.consume(inst);
            let mut results = self.inline(frame, region, 1, keeps_visibility)?.into_iter();
            let result = results.next().unwrap_or(Val::Unset);
            exported.iter().zip(results).for_each(|(&at, val)| import(self, at, val));
            return Ok(result);
        }
        let mut frame = self.ready_to_pass(frame);
        self.consume(inst);
        let depth = self.remaining_depth();
        let depth = self.graph.with(IntOp::Sub, depth, 1);
        if exported.is_empty() {
            return self.with_early_returns(frame, keeps_visibility, |this, frame| {
                let result = this.call_natively(frame, depth);
                this.returned(result, inst.feedback.seen.get())
            });
        }
        let result = self.call_natively(std::mem::take(&mut frame), depth);
        self.returned(result, Seen::empty());
        for &at in exported {
            let seen =
                site.exports.iter().find(|it| it.0 == at).map_or(Seen::empty(), |it| it.1.get());
            let output = self.graph.append(Op::Output(at as u32), &[], Repr::Ref(None));
            let output = self.owned(output, seen);
            import(self, at, Val::Boxed(output));
        }
        let result = self.returned(result, inst.feedback.seen.get());
        Ok(result)
    }

    /// Puts on the heap what a call cannot take from registers, and stores the globals.
    pub(super) fn ready_to_pass(&mut self, frame: Vec<Val>) -> Vec<Val> {
        let mut frame = frame.into_iter();
        let closure = match frame.next() {
            Some(Val::Closure(prototype, captures)) if !prototype.names_itself() => Val::Closure(
                prototype,
                captures.iter().map(|it| self.on_heap(it.clone())).collect(),
            ),
            closure => self.on_heap(closure.unwrap_or(Val::Unset)),
        };
        let frame = [closure].into_iter().chain(frame.map(|it| self.on_heap(it))).collect();
        self.before_call();
        frame
    }

    fn on_heap(&mut self, val: Val) -> Val {
        if val.is_scalar() { val } else { Val::Boxed(self.boxed(val)) }
    }

    /// Calls the first of some values on the others, and makes any calls that take its place.
    pub(super) fn call_natively(&mut self, mut frame: Vec<Val>, depth: Value) -> Value {
        let (closure, none) = (frame.remove(0), self.graph.int(0));
        let callee = closure.prototype().cloned();
        let known = callee.as_ref().map(|it| self.prototype_address(it));
        let (kind, subject, prototype) = match (&closure, known) {
            (Val::Closure(_, captures), Some(known)) => {
                frame.extend(captures.iter().cloned());
                (Callee::StackClosure { captures: captures.len() as u8 }, known, known)
            }
            _ => {
                let boxed = self.boxed(closure.clone());
                (
                    Callee::Function,
                    boxed.payload,
                    known.unwrap_or_else(|| self.field(&boxed, Area::Fixed, Closure::PROTOTYPE)),
                )
            }
        };
        let entry = self.graph.word(Area::Machine, prototype, offset_of!(Prototype, entry), &[]);
        let args: Vec<Value> = [entry, subject, depth, none]
            .into_iter()
            .chain(frame.into_iter().map(|it| self.reference(it)))
            .collect();
        let result = self.graph.append(Op::Call(kind), &args, Repr::Ref(None));
        self.env.checkpoint = None;
        if let Val::Boxed(boxed) = closure {
            self.keep_alive(boxed.holder);
        }
        if callee
            .is_some_and(|it| !it.code.iter().any(|it| matches!(it.action, Action::TailCall(_))))
        {
            return result;
        }
        let raw = self.owned(result, Seen::empty());
        let is_final = self.graph.compare(Compare::Ne, raw.tag, Raw::TAIL_CALL as i64);
        self.either(is_final, Repr::Ref(None), |this, is_final| {
            if is_final {
                return result;
            }
            this.graph.append(Op::Forget, &[result], Repr::Nothing);
            let args = [this.in_vm(0, "vm"), raw.payload, depth];
            this.routine(routines::finish_tail_calls(), &args, Repr::Ref(None))
        })
    }

    /// What a call has given, once it is known not to have failed.
    pub(super) fn returned(&mut self, result: Value, seen: Seen) -> Val {
        self.env.checkpoint = Some(self.frame_state(Progress::Returned, Some(result)));
        let boxed = self.owned(result, seen);
        let val = self.speculate(Val::Boxed(boxed));
        if let Val::Boxed(boxed) = &val {
            let has_succeeded = self.graph.compare(Compare::Ne, boxed.tag, Raw::FAILED as i64);
            self.leave_unless(has_succeeded);
        }
        self.check_assumptions();
        self.env.checkpoint = None;
        val
    }

    fn call_builtin(&mut self, inst: &Inst, site: &CallSite, builtin: &'static Builtin) -> Outcome {
        let arguments = site.arguments(inst);
        if matches!(inst.action, Action::TailCall(_)) {
            return Err(Stop::Unsupported);
        }
        let bound = || -> Outcome<Vec<_>> {
            let binding = native::bind_builtin(builtin, &site.names, arguments.len())
                .map_err(|_| Stop::Unsupported)?;
            Ok(binding.into_iter().map(|at| Some(arguments[at?])).collect())
        };
        let inlined = if builtin.takes_in_order(&site.names) {
            self.form(inst, builtin.form, arguments)
        } else if builtin.form == Form::Vector(VectorForm::Shaped)
            && site.names.iter().flatten().all(|name| builtin.params.contains(&&**name))
        {
            bound().and_then(|bound| self.shaped(inst, &bound))
        } else {
            Err(Stop::Unsupported)
        };
        match inlined {
            Ok(result) => {
                if self.keeps_visibility(site) {
                    self.store_visibility(builtin.visible);
                }
                self.finish(inst, result);
                Ok(())
            }
            Err(Stop::Gone) => Err(Stop::Gone),
            Err(_) if builtin.params.contains(&Builtin::REST_NAMES) => Err(Stop::Unsupported),
            // The interpreter lets go of a variable that is to grow.
            Err(_)
                if builtin.form == Form::Extension && arguments.first() == Some(&inst.result) =>
            {
                Err(Stop::Unsupported)
            }
            Err(_) if builtin.form.may_fuse() && self.may_be_fused(inst, arguments) => {
                Err(Stop::Unsupported)
            }
            Err(_) if self.has_integers() && !site.names.is_empty() => Err(Stop::Unsupported),
            Err(_) => self.run(inst, routines::BUILTIN, builtin, &bound()?),
        }
    }

    pub(super) fn service(&mut self, inst: &Inst, service: &'static Builtin) -> Outcome {
        match self.form(inst, service.form, inst.operands()) {
            Err(Stop::Unsupported) => self.run(
                inst,
                routines::SERVICE,
                service,
                &inst.operands().iter().copied().map(Some).collect::<Vec<_>>(),
            ),
            inlined => inlined.map(|result| self.finish(inst, result)),
        }
    }

    /// Ends the instruction with a call of a routine that runs `builtin` on some of its operands.
    fn run(
        &mut self,
        inst: &Inst,
        routine: routines::Runner,
        builtin: &'static Builtin,
        operands: &[Option<Slot>],
    ) -> Outcome {
        let (seen, has_run) =
            (inst.feedback.seen.get(), !inst.feedback.slow_cases.get().is_empty());
        if seen.is_empty() && !has_run {
            self.skip_unreached()?;
        }
        self.build_lazy();
        let mut references = Vec::new();
        for slot in operands {
            let val = slot.map_or(Ok(Val::Unset), |slot| self.pass(inst, slot))?;
            let val = self.lasting(val);
            references.push(self.reference(val));
        }
        self.before_call();
        self.consume(inst);
        let head = [
            self.address(routine as *const (), "run"),
            self.address(builtin, builtin.name),
            self.remaining_depth(),
            self.graph.size(operands.len()),
        ];
        let result = self.graph.append(
            Op::Call(Callee::Builtin),
            &[&head, &references[..]].concat(),
            Repr::Ref(None),
        );
        let result = self.returned(result, seen);
        self.assign(inst.result, result);
        Ok(())
    }

    /// Whether anything asks if the current call's result is visible.
    fn keeps_visibility(&self, site: &CallSite) -> bool {
        let is_returned =
            matches!(self.call().prototype.code[self.pc() as usize + 1].action, Action::Return(_));
        site.keeps_visibility && (!is_returned || self.call().keeps_visibility)
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        if visibility != Visibility::Unchanged && self.call().keeps_visibility {
            self.store_visibility(visibility == Visibility::Visible);
        }
    }

    /// This is no side effect, since repeating what comes before it sets it again.
    pub(super) fn store_visibility(&mut self, visible: bool) {
        let args = [
            self.in_vm(offset_of!(Vm, visible), "visible"),
            self.graph.int(0),
            self.graph.int(visible.into()),
        ];
        self.graph.append(
            Op::Store(Access { area: Area::Machine, width: Width::Byte, offset: 0 }),
            &args,
            Repr::Nothing,
        );
    }

    /// Ends the innermost call.
    pub(super) fn return_value(&mut self, result: Val) -> Stop {
        let (prototype, base) = (self.call().prototype.clone(), self.call().base);
        let exported = prototype.exported().map(|at| self.env.vals[self.index(at as u32)].clone());
        let results: Vec<Val> = [result].into_iter().chain(exported).collect();
        if self.calls.len() > 1 {
            self.env.vals.splice(base.., results);
            let edge = self.edge();
            self.call_mut().returns.push(edge);
            return Stop::Gone;
        }
        let mut results: Vec<Boxed> = results.into_iter().map(|it| self.boxed(it)).collect();
        self.flush(|_| true);
        let arguments = self.graph.append(Op::Arguments, &[], Repr::Int);
        for (at, exported) in prototype.exported().zip(results.split_off(1)) {
            self.store_value(Area::Machine, arguments, at * VALUE, exported);
        }
        let result = self.reference(Val::Boxed(results.remove(0)));
        self.graph.terminate(Op::Return, &[result], None);
        Stop::Gone
    }
}
