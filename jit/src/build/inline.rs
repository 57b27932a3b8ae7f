//! Inlining, and tail calls: as loops, inlined, or handed back to the caller.
//!
//! An inlined call is a further activation, whose registers follow its caller's. A frame state
//! describes them all, so a guard can fail at any depth.

use super::boxing::VALUE;
use super::value::Val;
use super::walk::Activation;
use super::{Builder, DEEPEST_INLINING, Outcome, Region, Stop};
use crate::mir::{Area, Op};
use poliz_runtime::Vm;
use poliz_runtime::code::{Action, Inst, Prototype};
use poliz_runtime::native::{Exchange, Raw};
use std::mem::offset_of;
use std::rc::Rc;

/// The most instructions that an inlined function may have.
const LARGEST: usize = 150;
/// The most that all inlined calls may add, apart from tiny ones.
const BUDGET: usize = 900;
/// A function this small takes less code than a call of it, so it is inlined even in rare code.
const TINY: usize = 12;
/// The most that a recursive function may grow to by being inlined in itself.
const RECURSIVE_BUDGET: usize = 200;

impl Builder<'_> {
    fn region_of(&mut self, callee: &Rc<Prototype>, is_early: bool) -> Option<Rc<Region>> {
        let may_inline = self.call().nesting < DEEPEST_INLINING
            && self.calls.len() <= 2 * DEEPEST_INLINING as usize
            && (!self.graph.is_cold() || callee.code.len() <= TINY);
        (may_inline && self.is_enabled("inline") && callee.code.len() <= 2 * LARGEST)
            .then_some(())?;
        let find = || {
            if is_early { Region::early_returns(callee) } else { Region::function(callee) }
                .map(Rc::new)
        };
        self.carried.regions.entry((Rc::as_ptr(callee), is_early)).or_insert_with(find).clone()
    }

    /// The region of a closure's function, if this call of it should be inlined.
    pub(super) fn region_to_inline(&mut self, closure: &Val) -> Option<Rc<Region>> {
        let callee = closure.prototype()?;
        let region = self.region_of(callee, false)?;
        let (size, repeats) = (
            region.points.len(),
            self.calls.iter().filter(|call| Rc::ptr_eq(&call.prototype, callee)).count(),
        );
        let calls = region
            .points
            .iter()
            .filter(|it| matches!(callee.code[it.pc as usize].action, Action::Call(_)))
            .count();
        let grown = size.saturating_mul(calls.max(2).saturating_pow(repeats as u32));
        let fits = size <= LARGEST
            && self.inlined + size <= if size <= TINY { 2 * BUDGET } else { BUDGET };
        // One that loops by tail calls would have to put on the heap the closures that it calls.
        (fits && (repeats == 0 || (grown <= RECURSIVE_BUDGET && !region.restarts)))
            .then_some(region)
    }

    /// Builds a call of the first of some values on the others, and gives its activation.
    fn walk_call(
        &mut self,
        frame: Vec<Val>,
        activation: impl FnOnce(Activation) -> Activation,
        region: Rc<Region>,
    ) -> Activation {
        let (base, callee) = (
            self.env.vals.len(),
            frame[0].prototype().expect("only a known function is inlined").clone(),
        );
        self.inlined += region.points.len();
        self.env.vals.extend(frame);
        self.env.vals.resize(base + 1 + region.registers.len(), Val::Unset);
        self.calls.push(activation(Activation { base, ..Activation::root(callee, region) }));
        let slow_edges = self.slow_edges.take();
        self.walk();
        self.slow_edges = slow_edges;
        self.calls.pop().expect("it has just been pushed")
    }

    /// Gives the result of an inlined call, and then its exported parameters.
    pub(super) fn inline(
        &mut self,
        frame: Vec<Val>,
        region: Rc<Region>,
        deeper: isize,
        keeps_visibility: bool,
    ) -> Outcome<Vec<Val>> {
        let nesting = self.call().nesting + deeper;
        let call =
            self.walk_call(frame, |it| Activation { nesting, keeps_visibility, ..it }, region);
        self.merge_results(call.base, call.returns)
    }

    /// Makes a call that [`Builder::ready_to_pass`] has prepared, unless it returns early.
    pub(super) fn with_early_returns(
        &mut self,
        frame: Vec<Val>,
        keeps_visibility: bool,
        call: impl FnOnce(&mut Self, Vec<Val>) -> Val,
    ) -> Outcome<Val> {
        let region = frame[0].prototype().cloned().and_then(|it| self.region_of(&it, true));
        let Some(region) =
            region.filter(|it| it.points.len() <= TINY && self.inlined + TINY <= 2 * BUDGET)
        else {
            return Ok(call(self, frame));
        };
        let (env, nesting, copies) = (
            self.env.clone(),
            self.call().nesting + 1,
            frame.iter().map(|it| self.copy(it.clone())).collect(),
        );
        let mut tried = self.walk_call(
            copies,
            |it| Activation { nesting, keeps_visibility, declined: Some(Vec::new()), ..it },
            region,
        );
        let declined: Vec<_> = tried.declined.into_iter().flatten().collect();
        if !declined.is_empty() {
            let block = self.graph.block(declined.iter().all(|&it| self.graph.blocks[it].is_cold));
            for from in declined {
                self.graph.current = from;
                self.graph.terminate(Op::Jump(block), &[], None);
            }
            (self.graph.current, self.env) = (block, env);
            let result = call(self, frame);
            self.env.vals.push(result);
            tried.returns.push(self.edge());
        }
        self.merge_results(tried.base, tried.returns).map(|mut results| results.remove(0))
    }

    /// Ends the innermost call with one of the first of some values on the others.
    pub(super) fn tail_call(&mut self, inst: &Inst, frame: Vec<Val>) -> Stop {
        let (base, count) = (self.call().base, self.env.vals.len());
        if frame[0].prototype().is_some_and(|it| Rc::ptr_eq(it, &self.call().prototype))
            && self.call().region.restarts
            && self.call().region.loop_end(0) >= Some(self.call().position)
        {
            self.env.vals.splice(base.., frame);
            self.env.vals.resize(count, Val::Unset);
            return self.goto(0);
        }
        let awaiting = self.calls[..self.calls.len() - 1]
            .iter()
            .rfind(|it| !it.is_replaced)
            .map(|it| it.inst().feedback.seen.get());
        let region = self.region_to_inline(&frame[0]);
        let frame = match (&region, awaiting) {
            (Some(_), _) => frame,
            (None, Some(_)) => self.ready_to_pass(frame),
            (None, None) => return self.hand_back(frame),
        };
        self.consume(inst);
        self.env.vals[base..].fill(Val::Unset);
        self.call_mut().is_replaced = true;
        let result = match region {
            Some(region) => self
                .inline(frame, region, 0, self.call().keeps_visibility)
                .map(|mut results| results.remove(0)),
            None => {
                let depth = self.remaining_depth();
                let result = self.call_natively(frame, depth);
                Ok(self.returned(result, awaiting.unwrap_or_default()))
            }
        };
        let stop = result.map_or(Stop::Gone, |result| self.return_value(result));
        self.call_mut().is_replaced = false;
        stop
    }

    /// Returns a tail call for the caller to make.
    fn hand_back(&mut self, frame: Vec<Val>) -> Stop {
        let mut frame: Vec<_> = frame.into_iter().map(|it| self.boxed(it)).collect();
        self.flush(|_| true);
        let arguments =
            self.in_vm(offset_of!(Vm, exchange) + Exchange::TAIL_ARGUMENTS, "tail_arguments");
        for (at, argument) in frame.split_off(1).into_iter().enumerate() {
            self.store_value(Area::Machine, arguments, at * VALUE, argument);
        }
        self.give(&frame[0]);
        let tag = self.graph.int(Raw::TAIL_CALL as i64);
        let result = self.graph.emit(Op::Pack, &[tag, frame[0].payload]);
        self.graph.terminate(Op::Return, &[result], None);
        Stop::Gone
    }
}
