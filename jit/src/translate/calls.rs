//! Calls: finding the function, calling it natively, and returning.

use super::narrowing::STORED;
use super::state::Val;
use super::{Outcome, Stop, Translator};
use crate::emit::{Likelihood, Word, c_convention};
use crate::exit::{Progress, Site};
use crate::memory::Address;
use crate::types::{Hold, Object, RAW_FAILED, RAW_PARCEL, RAW_WHOLE, Same, Type};
use cranelift::prelude::types::I64;
use cranelift::prelude::*;
use poliz_ir::Visibility;
use poliz_runtime::code::{Action, CallSite, Inst, Prototype, Register, Seen, SlowCase};
use poliz_runtime::native::{self, Exchange, Raw, routines};
use poliz_runtime::{Closure, Tag, Value, Vm};
use std::mem::offset_of;
use std::rc::Rc;

/// What an argument can be.
pub const PASSED: Seen = STORED.union(RAW_WHOLE).union(RAW_PARCEL);
const FUNCTIONS: Seen =
    Seen::tag(Tag::Closure).union(Seen::tag(Tag::Builtin)).union(Seen::tag(Tag::Host));

impl Translator<'_> {
    pub(super) fn call_site(&mut self, inst: &Inst, site: &CallSite) -> Outcome {
        let function = self.callee(inst, site)?;
        let callees: Vec<_> = site.callees.borrow().iter().filter_map(|it| it.upgrade()).collect();
        let last_builtin = site
            .last_builtin
            .get()
            .filter(|_| callees.is_empty() && !self.doubts(SlowCase::VARIES));
        match (&function.ty, last_builtin) {
            (Type::Builtin(builtin), _) => return self.call_builtin(inst, site, builtin.0),
            (Type::Any(kinds, _), Some(builtin)) if kinds.has(Tag::Builtin) => {
                for (word, expected) in function
                    .words
                    .iter()
                    .zip([Tag::Builtin as usize, std::ptr::from_ref(builtin) as usize])
                {
                    let holds = self.emit.equals(*word, expected as i64);
                    self.assume(holds, SlowCase::GENERAL);
                }
                return self.call_builtin(inst, site, builtin);
            }
            (ty, _) if !ty.tags().has(Tag::Closure) => return Err(Stop::Unsupported),
            _ => {}
        }
        if callees.is_empty() && inst.feedback.slow_cases.get().is_empty() {
            self.skip_unseen(self.doubt(SlowCase::empty()))?;
        }
        let function =
            self.narrow(&function, Seen::tag(Tag::Closure), &self.doubt(SlowCase::GENERAL))?;
        self.check_arguments(inst, site)?;
        if let Some(prototype) = function.ty.prototype().cloned() {
            return self.call_closure(inst, site, function, Some(&prototype));
        }

        let (pc, is_open) = (self.pc(), callees.is_empty() || self.doubts(SlowCase::VARIES));
        let (actual, hold) = (
            self.emit.word(function.address(), Closure::PROTOTYPE),
            function.ty.hold().unwrap_or(Hold::Forever),
        );
        for callee in callees.iter().filter(|_| !is_open) {
            self.kept.prototypes.push(callee.clone());
            let matches = self.emit.equals(actual, Rc::as_ptr(callee) as i64);
            let otherwise = self.split(matches);
            let known = Val::new(
                Type::Object(Object::Closure(Same(callee.clone())), hold),
                &function.words,
            );
            match self.call_closure(inst, site, known, Some(callee)) {
                Ok(()) => self.goto(pc + 1),
                Err(Stop::Unsupported) => _ = self.give_up(self.doubt(SlowCase::GENERAL)),
                Err(Stop::Gone) => {}
            }
            self.follow(otherwise);
            (self.call_mut().at.pc, self.progress) = (pc, Progress::Start);
        }
        if !is_open {
            return Err(self.give_up(self.doubt(SlowCase::empty())));
        }
        if !site.names.is_empty() {
            return Err(Stop::Unsupported);
        }
        let arity = self.emit.word(actual, offset_of!(Prototype, arity));
        let exports =
            self.emit.load(types::I8, Address::new(actual, offset_of!(Prototype, exports)));
        for holds in [
            self.emit.equals(arity, site.arguments(inst).len() as i64),
            self.emit.equals(exports, 0),
        ] {
            self.assume(holds, SlowCase::GENERAL);
        }
        self.call_closure(inst, site, function, None)
    }

    /// What is called, borrowed. If it is boxed, it is only the first candidate.
    fn callee(&mut self, inst: &Inst, site: &CallSite) -> Outcome<Val> {
        let Some(variable) = &site.variable else { return self.read(inst.operands()[0]) };
        for &place in &variable.places {
            let candidate = self.at_place(place)?;
            if candidate.ty.tags().intersects(FUNCTIONS) {
                return Ok(candidate);
            }
        }
        site.underlying
            .map(|builtin| Val::new(Type::Builtin(Same(builtin)), &[]))
            .ok_or(Stop::Unsupported)
    }

    /// Leaves deferred arguments, and references to globals, to the general case.
    fn check_arguments(&mut self, inst: &Inst, site: &CallSite) -> Outcome {
        let arguments = site.arguments(inst);
        if site.exports.iter().any(|(at, _)| arguments[*at].register().is_none()) {
            return Err(Stop::Unsupported);
        }
        for &slot in arguments {
            if self.read(slot)?.ty.tags().has(Tag::Deferred)
                && self.read_as(slot, STORED)?.ty.tags().has(Tag::Deferred)
            {
                return Err(Stop::Unsupported);
            }
        }
        Ok(())
    }

    /// Pushes the closure and its arguments in the order of its parameters, and calls it.
    fn call_closure(
        &mut self,
        inst: &Inst,
        site: &CallSite,
        closure: Val,
        callee: Option<&Rc<Prototype>>,
    ) -> Outcome {
        let slots = site.arguments(inst);
        let binding = match callee {
            Some(callee) => {
                native::bind(callee, &site.names, slots.len()).map_err(|_| Stop::Unsupported)?
            }
            None => (0..slots.len()).map(Some).collect(),
        };
        let is_exported =
            |at: &usize| callee.is_some_and(|callee| callee.exported().any(|it| it == *at));
        let is_tail = matches!(inst.action, Action::TailCall(_));
        if !site.exports.iter().all(|(at, _)| is_exported(at))
            || (is_tail && binding.len() > Exchange::MOST_TAIL_ARGUMENTS)
        {
            return Err(Stop::Unsupported);
        }
        let base = self.state.push(closure);
        for at in binding {
            let argument = at.map_or(Ok(Val::unset()), |at| self.copy(slots[at]))?;
            self.state.push(argument);
        }
        self.consume(inst);
        if is_tail {
            return self.tail_call(base, callee);
        }
        self.let_go_of_arguments(inst, site);

        let mut call_natively = |this: &mut Self| {
            let depth = this.remaining_depth();
            let depth = this.emit.offset(depth, -1);
            let arguments = this.call_natively(base, callee, depth);
            if let Some(callee) = callee.filter(|callee| callee.exports) {
                this.import_passed(inst, site, callee, arguments)?;
            }
            this.narrow_result(inst.feedback.seen.get(), &this.doubt(SlowCase::empty()))
        };
        match callee {
            Some(callee) if let Some(region) = self.region_to_inline(callee) => {
                self.inline(base, callee, region, 1, self.keeps_visibility(site))?;
                for at in callee.exported().collect::<Vec<_>>().into_iter().rev() {
                    self.import(inst, site, at);
                }
            }
            Some(callee) if let Some(region) = self.shortcut_to_inline(callee) => {
                self.inline_shortcut(base, callee, region, site, &mut call_natively)?;
            }
            _ => call_natively(self)?,
        }
        self.assign(inst.result);
        Ok(())
    }

    /// Empties the variables that have just been passed and will not be read again, so that the
    /// function can write their objects in place. Unset, they would be blamed for its errors.
    fn let_go_of_arguments(&mut self, inst: &Inst, site: &CallSite) {
        let (region, next) = (self.call().at.region.clone(), self.pc() + 1);
        for &slot in site.arguments(inst).iter().filter(|_| site.exports.is_empty()) {
            if let Some(register) = slot.register().filter(|_| !slot.is_temporary())
                && (slot == inst.result || !region.is_live(next, region.index(register)))
                && let index = self.index(register)
                && self.state.registers[index].ty.has_hold(Hold::Owned)
            {
                self.state.push(Val::new(Type::Null, &[]));
                self.assign_register(index);
            }
        }
    }

    /// Gives the value on top of the state to the variable that was passed at `at`, if one was.
    fn import(&mut self, inst: &Inst, site: &CallSite, at: usize) {
        if site.exports.iter().any(|(exported, _)| *exported == at) {
            self.assign(site.arguments(inst)[at]);
        } else {
            self.clear(self.state.registers.len() - 1);
            self.state.pop();
        }
    }

    fn import_passed(
        &mut self,
        inst: &Inst,
        site: &CallSite,
        callee: &Prototype,
        arguments: Word,
    ) -> Outcome {
        let result = self.state.registers[self.state.registers.len() - 1].words[0];
        let has_succeeded = self.emit.differs(result, Raw::FAILED as i64);
        self.guard(has_succeeded, Site::Planned);
        for at in callee.exported() {
            let exported =
                self.boxed_at(Address::new(arguments, at * size_of::<Raw>()), PASSED, Hold::Owned);
            self.state.push(exported);
            self.import(inst, site, at);
        }
        self.effect();
        for (export, (at, _)) in site.exports.iter().enumerate() {
            let register = site.arguments(inst)[*at].register().ok_or(Stop::Gone)?;
            self.narrow_export(self.index(register), export)?;
        }
        Ok(())
    }

    /// Calls the closure at `base` on the values above it, and leaves its result in their place.
    /// Gives the address of the arguments.
    pub(super) fn call_natively(
        &mut self,
        base: usize,
        callee: Option<&Rc<Prototype>>,
        depth: Word,
    ) -> Word {
        let bytes = (self.state.registers.len() - base - 1) * size_of::<Raw>();
        let arguments = self.scratch(bytes);
        self.pass_arguments(base, Address::new(arguments, 0));
        self.forget_shared();
        let closure = self.lend_closure(base, bytes).unwrap_or_else(|| {
            self.build_closure(base);
            self.state.registers[base].address()
        });
        let vm = self.vm();
        let code = match callee {
            Some(callee) => self.emit.absolute(Rc::as_ptr(callee) as usize),
            None => Address::new(self.emit.word(closure, Closure::PROTOTYPE), 0),
        };
        self.kept.prototypes.extend(callee.cloned());
        let entry = self.emit.load(I64, code.plus(offset_of!(Prototype, entry)));
        let result =
            self.emit.call_word(c_convention(), entry, &[vm, closure, arguments, depth], &[I64; 2]);
        let mut result = [result[0], result[1]];
        if callee.is_none_or(|callee| {
            callee.code.iter().any(|it| matches!(it.action, Action::TailCall(_)))
        }) {
            let is_tail_call = self.emit.equals(result[0], Raw::TAIL_CALL as i64);
            result = self.emit.replace_when(is_tail_call, Likelihood::Rare, result, |emit| {
                emit.call(routines::finish_tail_calls as _, &[vm, result[1], depth], [I64; 2])
            });
        }
        self.state.push(Val::new(Type::Any(PASSED | RAW_FAILED, Hold::Owned), &result));
        self.assign_register(base);
        self.effect();
        self.progress = Progress::Returned;
        arguments
    }

    /// Lays an unbuilt closure out in the scratch space after `offset`, if a call cannot keep it.
    fn lend_closure(&mut self, index: usize, offset: usize) -> Option<Word> {
        let closure = self.state.registers[index].clone();
        let (prototype, captures) = (closure.ty.prototype()?, closure.captures());
        // The compiler keeps a closure that has no captures, as a sample.
        if captures.is_empty()
            || captures.iter().any(|it| matches!(it.ty, Type::Unbuilt(..) | Type::Tuple(_)))
            || prototype.code.iter().any(|it| matches!(it.action, Action::Running))
        {
            return None;
        }
        let start = self.scratch(offset + Closure::CAPTURES + captures.len() * size_of::<Value>());
        let address = self.emit.offset(start, offset as i64);
        let (one, code) = (self.emit.int(1), self.emit.size(Rc::as_ptr(prototype) as usize));
        self.emit.set_count(address, one);
        self.emit.store(code, Address::new(address, Closure::PROTOTYPE));
        for (at, capture) in captures.iter().enumerate() {
            let words = self.boxed(capture);
            self.store_words(
                words,
                Address::new(address, Closure::CAPTURES + at * size_of::<Value>()),
            );
        }
        Some(address)
    }

    /// Moves the values above `base` out of the state, as arguments.
    pub(super) fn pass_arguments(&mut self, base: usize, to: Address) {
        for (at, argument) in self.state.registers.split_off(base + 1).into_iter().enumerate() {
            let words = self.passed(argument, at + 1);
            self.store_words(words, to.plus(at * size_of::<Raw>()));
        }
    }

    /// Whether anything asks if the current call's result is visible.
    pub(super) fn keeps_visibility(&self, site: &CallSite) -> bool {
        let at = &self.call().at;
        let is_returned = matches!(at.prototype.code[at.pc as usize + 1].action, Action::Return(_));
        site.keeps_visibility && (!is_returned || self.call().keeps_visibility)
    }

    pub(super) fn set_visibility(&mut self, visibility: Visibility) {
        if visibility != Visibility::Unchanged && self.call().keeps_visibility {
            self.store_visibility(visibility == Visibility::Visible);
        }
    }

    pub(super) fn store_visibility(&mut self, visible: bool) {
        let (visible, at) = (self.emit.byte(visible.into()), self.in_vm(offset_of!(Vm, visible)));
        self.emit.store(visible, at);
    }

    /// Ends the innermost call with a result.
    pub(super) fn leave(&mut self, result: Val) -> Outcome {
        let (prototype, base) = (self.prototype(), self.call().at.base);
        let first = self.state.push(result);
        for at in prototype.exported() {
            let exported = self.view(self.index(at as Register));
            self.state.push(exported);
        }
        self.remove_registers(base..first);
        if self.calls.len() > 1 {
            let edge = self.edge();
            self.call_mut().returns.push(edge);
            return Err(Stop::Gone);
        }
        for (at, exported) in prototype.exported().zip(self.state.registers.split_off(1)) {
            let words = self.passed(exported, at + 1);
            self.store_words(words, Address::new(self.arguments, at * size_of::<Raw>()));
        }
        let result = self.state.pop();
        let words = self.passed(result, 0).map(|word| self.emit.cast(I64, word));
        self.emit.ins().return_(&words);
        Err(Stop::Gone)
    }

    /// Lets go of some registers, and moves those above them down. Nothing may have borrowed from
    /// those above.
    pub(super) fn remove_registers(&mut self, registers: std::ops::Range<usize>) {
        registers.clone().rev().for_each(|index| self.clear(index));
        self.state.registers.drain(registers);
    }
}
