//! Takes the [`short`] cuts, before anything more general looks at the operands.

use super::Frame;
use crate::code::{Action, Inst, Operation, SlowCase};
use crate::operators::short;
use crate::{Value, Vm, vector};
use poliz_ir::Domain;

impl Frame<'_> {
    /// Does an instruction if it is a usual operation on short vectors, and says whether it is.
    #[inline(never)]
    pub(super) fn compute_short(&mut self, vm: &Vm, inst: &Inst) -> bool {
        let Some(result) = self.short_result(vm, inst) else { return false };
        inst.feedback.note_slow(SlowCase::GENERAL);
        self.clear(inst.operands());
        self.deliver(vm, inst, result);
        true
    }

    /// The result, in the place of a temporary if that can be.
    #[inline(always)]
    fn short_result(&mut self, vm: &Vm, inst: &Inst) -> Option<Value> {
        let (operation, left, right) = match (&inst.action, inst.operands()) {
            (&Action::Compute(operation), &[left, right]) => (operation, left, right),
            (&Action::Compute(operation @ Operation::Unary(..)), &[only]) => {
                (operation, only, only)
            }
            _ => return None,
        };
        short::concerns([self.get(left), self.get(right)], vm.thresholds.length).then_some(())?;
        if let Operation::Arith(op, Domain::Vector) = operation {
            for (own, other, exchanged) in [(left, right, false), (right, left, true)] {
                if own.is_temporary()
                    && let (own, [other]) = self.split(own, [other])
                    && vector::update(op, own, other, exchanged).is_some()
                {
                    return Some(own.take());
                }
            }
        }
        short::compute(operation, self.get(left), self.get(right))
    }
}
