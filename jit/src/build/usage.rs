//! Which variables an instruction touches, and where control goes after it.

use poliz_runtime::code::{Action, Capture, Inst, Pc, Place, Prototype, Register, Slot, Variable};
use smallvec::{SmallVec, smallvec};

/// What an instruction touches besides its operands and its result.
#[derive(Default)]
pub struct Usage {
    /// Registers that it reads, operands included.
    pub reads: SmallVec<[Register; 4]>,
    /// Variables that it may change, but for its result.
    pub changes: SmallVec<[Slot; 2]>,
    /// Registers that it always overwrites when it goes on to the next instruction.
    pub writes: SmallVec<[Register; 3]>,
    /// Whether it has a result.
    pub has_result: bool,
    /// Whether it needs the running closure.
    pub uses_closure: bool,
}

impl Usage {
    pub fn of(prototype: &Prototype, inst: &Inst) -> Usage {
        let reads = inst.operands().iter().filter_map(|slot| slot.register()).collect();
        let mut usage = Usage { reads, ..Usage::default() };
        match &inst.action {
            Action::Move
            | Action::Clear
            | Action::Compute(_)
            | Action::Share
            | Action::OpenLoop => {
                usage.has_result = true;
            }
            Action::Load(variable) | Action::IsUnset(variable) => {
                usage.read(variable);
                usage.has_result = true;
            }
            Action::Store(variable, _) | Action::AssignIndex(_, variable, _) => {
                usage.read(variable);
                usage.changes.extend(variable.places.iter().filter_map(|place| match place {
                    Place::Slot(slot) => Some(*slot),
                    _ => None,
                }));
            }
            Action::Closure(inner) => {
                usage.has_result = true;
                for capture in &inner.captures {
                    match *capture {
                        Capture::Register(register) => usage.reads.push(register),
                        Capture::Captured(_) => usage.uses_closure = true,
                    }
                }
            }
            Action::Running => (usage.has_result, usage.uses_closure) = (true, true),
            Action::Call(site) | Action::TailCall(site) => {
                site.variable.iter().for_each(|variable| usage.read(variable));
                usage.changes.extend(site.exports.iter().map(|(at, _)| site.arguments(inst)[*at]));
                usage.has_result = matches!(inst.action, Action::Call(_));
            }
            Action::Return(_) | Action::Leave => {
                usage.reads.extend(prototype.exported().map(|at| at as Register))
            }
            Action::StartIteration(state) => usage.writes.extend(*state..state + 3),
            Action::Iterate(state) => {
                usage.reads.extend(*state..state + 3);
                usage.has_result = true;
            }
            _ => {}
        }
        if usage.has_result {
            usage.writes.extend(inst.result.register());
        }
        usage
    }

    fn read(&mut self, variable: &Variable) {
        for place in &variable.places {
            match *place {
                Place::Slot(slot) => self.reads.extend(slot.register()),
                Place::Cell(register) => self.reads.push(register),
                Place::Captured(_) | Place::CapturedCell(_) => self.uses_closure = true,
            }
        }
    }
}

/// Whether the instruction may go anywhere besides its [`successors`].
pub fn is_computed(inst: &Inst) -> bool {
    matches!(inst.action, Action::Switch { .. } | Action::Resume(_) | Action::NextLoop(_))
}

/// Where the instruction at `pc` can go; for a computed jump, where it has gone.
pub fn successors(inst: &Inst, pc: Pc) -> SmallVec<[Pc; 4]> {
    match &inst.action {
        Action::Return(_) | Action::Leave | Action::TailCall(_) | Action::Raise(_) => {
            SmallVec::new()
        }
        Action::Jump | Action::Gosub => smallvec![inst.target],
        Action::Branch(_) | Action::Iterate(_) | Action::OpenLoop => smallvec![pc + 1, inst.target],
        Action::Switch { cases, complete: true, .. } => cases.taken.get(),
        Action::Switch { cases, .. } => {
            cases.table.iter().map(|case| case.1).chain([pc + 1]).collect()
        }
        Action::Resume(targets) => targets.get(),
        Action::NextLoop(next) => next.bodies.get().into_iter().chain([pc + 1]).collect(),
        _ => smallvec![pc + 1],
    }
}
