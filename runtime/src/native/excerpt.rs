//! Instructions that native code has the interpreter run, on just the registers that they touch.

use super::{Frame, Raw};
use crate::code::{Pc, Prototype, Register};
use crate::{Result, Value, Vm};
use smallvec::SmallVec;
use std::cell::Cell;
use std::ops::RangeInclusive;
use std::rc::Rc;

/// One instruction that does not end its call, or a run of them that may be one vector expression.
pub struct Excerpt {
    /// The function that they are in.
    pub prototype: Rc<Prototype>,
    /// Where they are.
    pub range: RangeInclusive<Pc>,
    /// The registers that are passed.
    pub inputs: Vec<Register>,
    /// The others that they write, and the first, which stands for a missing operand.
    pub scratch: Vec<Register>,
    /// The registers that are passed back, even after a failure.
    pub outputs: Vec<Register>,
    /// Whether the running closure is passed after the inputs.
    pub uses_closure: bool,
    /// The instruction at which the latest run of it has ended.
    pub reached: Cell<Pc>,
}

impl Excerpt {
    /// What [`step`] gives if the machine holds an error.
    pub const FAILED: i64 = -1;

    fn run(&self, vm: &mut Vm, frame: &mut Frame) -> Result<Pc> {
        let (mut pc, last) = self.range.clone().into_inner();
        let outcome = loop {
            let fused = if pc < last { frame.fuse_run(vm, pc, last) } else { None };
            match fused.map_or_else(|| frame.step_alone(vm, pc), |it| it.map(|()| last + 1)) {
                Ok(next) if pc < last && next <= last => pc = next,
                outcome => break outcome,
            }
        };
        self.reached.set(if outcome.is_ok() { last } else { pc });
        outcome
    }
}

/// Runs an excerpt, and gives the next instruction or [`Excerpt::FAILED`].
///
/// # Safety
/// `row` must hold the inputs, which this takes, and have room for the outputs.
pub unsafe extern "C" fn step(vm: *mut Vm, excerpt: &Excerpt, row: *mut Raw, depth: isize) -> i64 {
    let mut room = SmallVec::<[Value; 64]>::new();
    if excerpt.prototype.registers as usize > room.capacity() {
        room.reserve_exact(excerpt.prototype.registers as usize);
    }
    let registers = room.as_mut_ptr();
    // SAFETY: the caller vouches for the row. The instructions touch only the registers that are
    // listed, which are written here.
    unsafe {
        let register = |&number: &Register| registers.add(number as usize);
        excerpt.scratch.iter().for_each(|it| register(it).write(Value::Unset));
        (excerpt.inputs.iter().zip(0..))
            .for_each(|(it, at)| register(it).write(row.add(at).read().into_value()));
        let running =
            excerpt.uses_closure.then(|| row.add(excerpt.inputs.len()).read().into_value());
        let closure =
            if let Some(Value::Closure(closure)) = &running { Some(closure) } else { None };
        let outcome = excerpt
            .run(&mut *vm, &mut Frame::partial(&excerpt.prototype, closure, registers, depth));
        (excerpt.outputs.iter().zip(0..))
            .for_each(|(it, at)| row.add(at).write((*register(it)).take().into()));
        for all in [&excerpt.inputs, &excerpt.scratch] {
            all.iter().for_each(|it| (*register(it)).set(Value::Unset));
        }
        outcome.map_or_else(
            |error| {
                (*vm).exchange.fail(error);
                Excerpt::FAILED
            },
            i64::from,
        )
    }
}
