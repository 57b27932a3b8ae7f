//! Subroutines, `FOR` loops and computed jumps.
//!
//! BASIC's `GOSUB` and `FOR` need not nest, so the interpreter keeps them on a control stack. Most
//! do nest, though. What native code opens is therefore *virtual*: it is part of the point in the
//! region, so the matching `RETURN` or `NEXT` is a plain jump, and the stack hears of it only at an
//! exit. Where a program recurses or has jumped out of a loop, all that is virtual is *spilled* to
//! the real stack.

mod for_loops;
mod points;
mod stack;

pub use points::{Opened, next_points};

use super::value::Val;
use super::{Builder, Outcome, Stop};
use crate::mir::{EXACT_BITS, Reason, Value};
use points::{inlines_call, visible_loops};
use poliz_ir::{Compare, Domain};
use poliz_runtime::code::{Cases, Inst, Pc, SlowCase, Targets};

/// Up to this many cases are tried in turn.
const FEW_CASES: usize = 4;

impl Builder<'_> {
    pub(super) fn must_spill(&self) -> bool {
        let call = self.call();
        points::must_spill(
            &call.prototype,
            &call.region.points[call.position],
            call.region.inlines_subroutines,
        )
    }

    /// Forgets all but the first few virtual openings.
    fn close_virtual(&mut self, kept: usize) {
        self.env.opened.truncate(kept);
        let loops = self.env.opened.iter().filter(|it| matches!(it, Opened::Loop(_))).count();
        self.env.bounds.truncate(2 * loops);
    }

    pub(super) fn gosub(&mut self, target: Pc) -> Stop {
        let back = self.pc() + 1;
        let is_virtual =
            inlines_call(&self.env.opened, back, self.call().region.inlines_subroutines);
        self.env.opened.push(Opened::Subroutine(back));
        self.check_subroutine_depth();
        if !is_virtual {
            self.push_openings();
        }
        self.goto(target)
    }

    pub(super) fn resume(&mut self, targets: &Targets) -> Stop {
        let outer = self.env.opened.len() - visible_loops(&self.env.opened).len();
        if let Some(&Opened::Subroutine(back)) = self.env.opened[..outer].last() {
            self.close_virtual(outer - 1);
            return self.goto(back);
        }
        let (top, back) = self.real_subroutine();
        let cases = targets.get().into_iter().map(|it| (it.into(), it)).collect();
        self.each_case(
            back,
            cases,
            &mut |this, target| {
                this.close_virtual(0);
                this.pop_subroutine(top);
                this.goto(target)
            },
            &mut Self::leave_for_more,
        )
    }

    /// Leaves where a computed jump goes somewhere new, which the interpreter then records.
    fn leave_for_more(&mut self) -> Stop {
        self.graph.blocks[self.graph.current].is_cold |=
            self.graph.current != crate::mir::Graph::ENTRY;
        self.leave(Reason::Failed(SlowCase::empty()))
    }

    pub(super) fn switch(
        &mut self,
        inst: &Inst,
        cases: &Cases,
        complete: bool,
        subroutine: bool,
    ) -> Outcome {
        let key = self.number(inst.operands()[0], Domain::Checked)?;
        let key = if let Val::Int(key) = key { key } else { self.exact(&key, EXACT_BITS) };
        let (taken, pc) = (cases.taken.get(), self.pc());
        let likely = cases
            .table
            .iter()
            .copied()
            .filter(|(_, target)| !complete || taken.contains(target))
            .collect();
        Err(self.each_case(
            key,
            likely,
            &mut |this, target| {
                this.consume(inst);
                if subroutine { this.gosub(target) } else { this.goto(target) }
            },
            &mut |this| {
                if complete {
                    return this.leave_for_more();
                }
                this.consume(inst);
                this.goto(pc + 1)
            },
        ))
    }

    /// Builds the case for each key that an integer may be, and for its being none of them.
    pub(super) fn each_case(
        &mut self,
        key: Value,
        mut cases: Vec<(i64, Pc)>,
        case: &mut dyn FnMut(&mut Self, Pc) -> Stop,
        otherwise: &mut dyn FnMut(&mut Self) -> Stop,
    ) -> Stop {
        if cases.len() > FEW_CASES {
            cases.sort_unstable();
            let (lower, upper) = cases.split_at(cases.len() / 2);
            let is_lower = self.graph.compare(Compare::Lt, key, upper[0].0);
            return self.each_way(is_lower, |this, is_lower| {
                this.each_case(key, if is_lower { lower } else { upper }.to_vec(), case, otherwise)
            });
        }
        let Some((&(first, target), rest)) = cases.split_first() else { return otherwise(self) };
        let matches = self.graph.compare(Compare::Eq, key, first);
        self.each_way(matches, |this, matches| {
            if matches {
                case(this, target)
            } else {
                this.each_case(key, rest.to_vec(), case, otherwise)
            }
        })
    }
}
