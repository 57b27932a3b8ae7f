//! Loops over vectors and ranges. A range of whole numbers is counted, and never built.

use super::{Flow, Frame};
use crate::calls::Values;
use crate::code::{Inst, Operation, Register, Seen, Slot, SlowCase};
use crate::operators::checked::double;
use crate::{Result, Value, Vector, Vm, fusion, operators};

impl Frame<'_> {
    #[inline(never)]
    pub(super) fn start_iteration(
        &mut self,
        vm: &mut Vm,
        inst: &Inst,
        state: Register,
    ) -> Result<()> {
        let mut operands = Values::new();
        self.read_all(inst.operands(), &mut operands)?;
        let counted = match &operands[..] {
            [from, to] => {
                double(from).zip(double(to)).and_then(|(from, to)| fusion::Count::between(from, to))
            }
            [Value::Deferred(deferred)] => deferred.as_count(),
            _ => None,
        };
        let (source, next, end) = match counted {
            Some(count) => {
                if count.step < 0 {
                    inst.feedback.note_slow(SlowCase::DIRECTION);
                }
                (
                    Value::Int(count.step),
                    count.first,
                    count.first + count.step * count.length as i64,
                )
            }
            None => {
                inst.feedback.note_slow(SlowCase::GENERAL);
                fusion::settle_all(vm, &mut operands)?;
                let vector = match &mut operands[..] {
                    // Native code then meets one kind of source, whatever the length.
                    [Value::Number(only)] => Value::Numbers(Vector::new(vec![*only], None)),
                    [vector] => vector.take(),
                    ends => operators::compute(vm, Operation::Range, ends)?,
                };
                let (vector, length) = match (vm.dialect, vector.length()) {
                    (Some(dialect), _) => (dialect.sequence)(&vector)?,
                    (None, length) => (vector, length),
                };
                (vector, 0, length as i64)
            }
        };
        Seen::note(&inst.feedback.seen, &source);
        for (register, value) in (state..).zip([source, Value::Int(next), Value::Int(end)]) {
            self.set(Slot::local(register), value);
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn iterate(&mut self, vm: &Vm, inst: &Inst, state: Register) -> Flow {
        let [source, position, end] = [0, 1, 2].map(|at| Slot::local(state + at));
        match (self.get(source), self.get(position), self.get(end)) {
            (&Value::Int(step), &Value::Int(next), &Value::Int(end)) if next != end => {
                self.set(position, Value::Int(next + step));
                self.set(inst.result, Value::Number(next as f64));
            }
            (vector, &Value::Int(next), &Value::Int(end)) if next != end => {
                let element = vector.element(next as usize);
                self.set(position, Value::Int(next + 1));
                self.deliver(vm, inst, element);
            }
            _ => {
                self.set(source, Value::Unset);
                return Flow::Jump(inst.target);
            }
        }
        Flow::Next
    }
}
