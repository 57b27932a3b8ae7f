//! Inlined calls, and tail calls: as loops, inlined, or handed back to the caller.

use super::loops::{RESTART, Restart};
use super::state::{Edge, Val};
use super::walk::Call;
use super::{DEEPEST_INLINING, Outcome, Stop, Translator};
use crate::exit::{Activation, Progress, Record, Site};
use crate::region::Region;
use crate::types::Type;
use cranelift::prelude::InstBuilder;
use poliz_runtime::Vm;
use poliz_runtime::code::{Action, CallSite, Prototype, Seen};
use poliz_runtime::native::{Exchange, Raw};
use std::hash::BuildHasher;
use std::mem::offset_of;
use std::rc::Rc;

/// The most instructions that an inlined function may have.
const LARGEST: usize = 150;
/// The most that all inlined calls may add, apart from tiny ones.
const BUDGET: usize = 900;
/// A function this small takes less code than a call of it.
const TINY: usize = 12;
/// The most that a recursive function may grow to by being inlined in itself.
const RECURSIVE_BUDGET: usize = 64;

impl Translator<'_> {
    /// The function's region, if this call of it should be inlined.
    pub(super) fn region_to_inline(&mut self, callee: &Rc<Prototype>) -> Option<Rc<Region>> {
        if !self.may_inline() || callee.code.len() > 2 * LARGEST {
            return None;
        }
        let region = self.lessons.region(callee)?;
        let size = region.order.len();
        let repeats =
            self.calls.iter().filter(|call| Rc::ptr_eq(&call.at.prototype, callee)).count();
        let calls = region
            .order
            .iter()
            .filter(|&&pc| matches!(callee.code[pc as usize].action, Action::Call(_)))
            .count();
        let grown = size.saturating_mul(calls.max(2).saturating_pow(repeats as u32));
        let fits = size <= LARGEST
            && self.inlined + size <= if size <= TINY { 2 * BUDGET } else { BUDGET };
        (fits && (repeats == 0 || grown <= RECURSIVE_BUDGET)).then_some(region)
    }

    /// The function's [`Region::shortcut`], if this call of it should try that first.
    pub(super) fn shortcut_to_inline(&mut self, callee: &Prototype) -> Option<Rc<Region>> {
        let has_room = self.may_inline() && self.inlined + TINY <= 2 * BUDGET;
        let region = Region::shortcut(callee).filter(|it| has_room && it.order.len() <= TINY);
        region.map(Rc::new)
    }

    fn may_inline(&self) -> bool {
        self.call().at.nesting < DEEPEST_INLINING
            && self.calls.len() <= 2 * DEEPEST_INLINING as usize
            && !self.emit.is_cold()
    }

    /// Translates a call of the closure at `base` on the values above it. Its result takes their
    /// place, and its exported parameters follow.
    pub(super) fn inline(
        &mut self,
        base: usize,
        callee: &Rc<Prototype>,
        region: Rc<Region>,
        deeper: isize,
        keeps_visibility: bool,
    ) -> Outcome {
        self.open_call(base, callee, region, deeper, keeps_visibility);
        let (returns, _) = self.walk_call();
        self.merge(returns)
    }

    /// As `inline`, for a shortcut. Where the function turns off it, `call` makes the whole call.
    pub(super) fn inline_shortcut(
        &mut self,
        base: usize,
        callee: &Rc<Prototype>,
        region: Rc<Region>,
        site: &CallSite,
        call: &mut dyn FnMut(&mut Self) -> Outcome,
    ) -> Outcome {
        let copies = self.state.registers.len();
        for index in base..copies {
            self.state.push(self.view(index));
        }
        self.open_call(copies, callee, region, 1, self.keeps_visibility(site));
        self.call_mut().declined = Some(Vec::new());
        let (returns, declined) = self.walk_call();
        let mut results = Vec::new();
        if self.merge(returns).is_ok() {
            self.remove_registers(base..copies);
            results.push(self.edge());
        }
        if self.merge(declined).and_then(|()| call(self)).is_ok() {
            results.push(self.edge());
        }
        self.merge(results)
    }

    /// Ends the current block, at which the innermost call turns off its shortcut.
    pub(super) fn decline(&mut self) {
        self.remove_registers(self.call().at.base..self.state.registers.len());
        let edge = self.edge();
        self.call_mut().declined.get_or_insert_default().push(edge);
    }

    fn open_call(
        &mut self,
        base: usize,
        callee: &Rc<Prototype>,
        region: Rc<Region>,
        deeper: isize,
        keeps_visibility: bool,
    ) {
        self.inlined += region.order.len();
        self.state.registers.resize(base + 1 + region.registers.len(), Val::unset());
        let caller = self.call();
        let key = rustc_hash::FxBuildHasher.hash_one((
            caller.key,
            caller.at.pc,
            Rc::as_ptr(callee),
            base,
        ));
        let at = Activation {
            prototype: callee.clone(),
            region,
            base,
            pc: 0,
            nesting: caller.at.nesting + deeper,
        };
        self.calls.push(Call::new(at, key, keeps_visibility));
    }

    /// Translates the call that has just been opened, and gives its returns and what it declines.
    fn walk_call(&mut self) -> (Vec<Edge>, Vec<Edge>) {
        let diverted = self.diverted.take();
        self.progress = Progress::Start;
        self.walk();
        self.diverted = diverted;
        let call = self.calls.pop().expect("a call has been opened");
        (call.returns, call.declined.unwrap_or_default())
    }

    /// Ends the innermost call with one of the closure at `base` on the values above it.
    pub(super) fn tail_call(&mut self, base: usize, callee: Option<&Rc<Prototype>>) -> Outcome {
        // This call, and those whose places it has taken.
        let innermost = self.calls.len() - 1;
        let first = self.calls[..innermost]
            .iter()
            .rposition(|call| !call.is_replaced)
            .map_or(0, |at| at + 1);
        let is_callee = |&at: &usize| {
            callee.is_some_and(|callee| Rc::ptr_eq(callee, &self.calls[at].at.prototype))
        };
        if let Some(restarted) = (first..=innermost).find(is_callee) {
            self.restart(restarted, base);
            return Err(Stop::Gone);
        }
        (self.call().at.base..base).rev().for_each(|index| self.clear(index));
        self.call_mut().is_replaced = true;
        let outcome = match callee.and_then(|callee| Some((callee, self.region_to_inline(callee)?)))
        {
            Some((callee, region)) => {
                self.inline(base, callee, region, 0, self.call().keeps_visibility)
            }
            None if first == 0 => self.hand_back(base),
            None => {
                let depth = self.remaining_depth();
                self.call_natively(base, callee, depth);
                let awaiting = self.calls[first - 1].at.clone();
                let seen = awaiting.prototype.code[awaiting.pc as usize].feedback.seen.get();
                self.narrow_result(
                    seen,
                    &Site::Doubt(awaiting.prototype, awaiting.pc, Default::default()),
                )
            }
        };
        self.call_mut().is_replaced = false;
        outcome?;
        let result = self.state.pop();
        self.leave(result)
    }

    /// Returns a tail call for the caller to make.
    fn hand_back(&mut self, base: usize) -> Outcome {
        let arguments = self.in_vm(offset_of!(Vm, exchange) + Exchange::TAIL_ARGUMENTS);
        self.pass_arguments(base, arguments);
        self.own_register(base);
        let words = [self.emit.int(Raw::TAIL_CALL as i64), self.state.pop().address()];
        self.emit.ins().return_(&words);
        Err(Stop::Gone)
    }

    /// Goes back to the start of one of the calls, with the closure and the arguments from `base`.
    fn restart(&mut self, call: usize, base: usize) {
        let is_unbuilt = matches!(self.state.registers[base].ty, Type::Unbuilt(..));
        let is_known = self.lessons.note_restart(
            self.calls[call].key,
            if is_unbuilt { Restart::Unbuilt } else { Restart::Built },
        );
        let Some(header) = self.calls[call].restart.clone().filter(|_| is_known) else { return };
        let inner = self.calls.split_off(call + 1);
        let before = (self.pc(), self.call().is_replaced);
        (self.call_mut().at.pc, self.call_mut().is_replaced) = (0, false);
        let at = self.call().at.clone();
        self.remove_registers(at.base..base);
        self.state.registers.resize(at.base + 1 + at.region.registers.len(), Val::unset());
        self.close_loop(&header, 0);
        (self.call_mut().at.pc, self.call_mut().is_replaced) = before;
        self.calls.extend(inner);
    }

    /// Makes the start of the innermost call a loop header, if tail calls come back to it.
    pub(super) fn open_restart(&mut self) -> Outcome {
        let Some(restart) = self.lessons.restart(self.call().key) else { return Ok(()) };
        let base = self.call().at.base;
        if restart == Restart::Unbuilt && matches!(self.state.registers[base].ty, Type::Object(..))
        {
            self.take_apart(base)?;
        }
        self.drop_dead(0);
        self.call_mut().restart = Some(self.header(RESTART, usize::MAX)?);
        Ok(())
    }

    /// Replaces the running closure with its captures. The languages that have tail calls cannot
    /// tell one closure from a copy.
    fn take_apart(&mut self, base: usize) -> Outcome {
        let (prototype, first) = (self.prototype(), self.state.registers.len());
        for at in 0..prototype.captures.len() {
            let capture = self.captured(at);
            self.state.push(capture);
        }
        self.effect();
        for at in 0..prototype.captures.len() {
            let hint: Seen = self.cautious(prototype.captured[at].get());
            self.narrow_register(
                first + at,
                hint,
                &Site::Register(first + at, Record::Capture(prototype.clone(), at)),
            )?;
        }
        let captures = self.state.registers.split_off(first);
        self.state.push(Val::unbuilt(&prototype, captures));
        self.assign_register(base);
        Ok(())
    }
}
