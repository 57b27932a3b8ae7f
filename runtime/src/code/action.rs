//! What instructions do. Operands are given in brackets.

use super::{Heat, Inst, Operation, Pc, Prototype, Register, Seen, Slot, Targets, Test, Variable};
use crate::{Builtin, Global};
use poliz_ir::{Access, Indexing, Name, Visibility};
use smallvec::SmallVec;
use std::cell::{Cell, RefCell};
use std::rc::{Rc, Weak};

/// A call, and what it has called.
pub struct CallSite {
    /// Where to look for the function. Without it, the function is the first operand.
    pub variable: Option<Rc<Variable>>,
    /// What is called if the variable holds no function.
    pub underlying: Option<&'static Builtin>,
    /// The name of each argument; empty if none has one.
    pub names: Box<[Option<Name>]>,
    /// The arguments whose variables get their parameters' last values, and what those have been.
    pub exports: Box<[(usize, Cell<Seen>)]>,
    /// Whether anything asks if the result is visible.
    pub keeps_visibility: bool,
    /// The first few functions of the program that it has called.
    pub callees: RefCell<SmallVec<[Weak<Prototype>; CallSite::MOST_CALLEES]>>,
    /// The one that it called last, which need not be listed again. It is only ever compared.
    pub last_callee: Cell<*const Prototype>,
    /// The built-in that it called last.
    pub last_builtin: Cell<Option<&'static Builtin>>,
}

impl CallSite {
    /// Whether it lists a function among those that it has called.
    pub fn has_called(&self, function: &Prototype) -> bool {
        self.callees.borrow().iter().any(|it| std::ptr::eq(it.as_ptr(), function))
    }
    /// How many functions a site lists.
    pub const MOST_CALLEES: usize = 3;

    /// The operands of its instruction that are arguments.
    #[inline]
    pub fn arguments<'a>(&self, inst: &'a Inst) -> &'a [Slot] {
        &inst.operands()[usize::from(self.variable.is_none())..]
    }
}

/// The cases of an [`Action::Switch`].
pub struct Cases {
    /// In order of their keys.
    pub table: Box<[(i64, Pc)]>,
    /// Those that have been taken.
    pub taken: Targets,
}

/// The loop that an [`Action::NextLoop`] steps.
pub struct NextLoop {
    /// Its counter, if the instruction names one.
    pub counter: Option<Slot>,
    /// The bodies that it has gone back to.
    pub bodies: Targets,
}

/// What an instruction does. It goes on to the next unless it says otherwise.
pub enum Action {
    /// \[value\]
    Move,
    /// Unsets the result.
    Clear,
    /// The operation on the operands.
    Compute(Operation),
    /// The value of a variable that no slot can name.
    Load(Rc<Variable>),
    /// \[value\] Assigns a variable that no slot can name.
    Store(Rc<Variable>, Access),
    /// Whether the variable's own place is unset.
    IsUnset(Rc<Variable>),
    /// \[subscripts, value\] If the variable has a slot, that is the result slot.
    AssignIndex(Indexing, Rc<Variable>, Access),
    /// Tells native code that a global that it may take as a constant changes here.
    Changed(Rc<Global>),
    /// \[register\] A new cell that holds its value, even if that is unset.
    Share,
    /// A new closure.
    Closure(Rc<Prototype>),
    /// The running closure.
    Running,
    /// \[callee unless it is named, arguments\]
    Call(Box<CallSite>),
    /// As `Call`, in place of the running call.
    TailCall(Box<CallSite>),
    /// \[value\]
    Return(Visibility),
    /// Returns no value.
    Leave,
    /// Fails with the frontend's diagnostic of this number.
    Raise(u32),
    /// Goes to the target.
    Jump,
    /// Goes to the target if the test fails.
    Branch(Test),
    /// Starts a loop, which ends with the instruction at the target. Every cycle passes through
    /// one: here the alarm is polled, and native code is entered.
    Loop(Box<Heat>),
    /// \[vector, or the two ends of a range\] Sets three registers from this one: the vector, or
    /// as an `Int` the range's step; the next position or number; and the one after the last.
    StartIteration(Register),
    /// The next element of that iteration, or without one goes to the target.
    Iterate(Register),
    /// \[number\] As [`poliz_ir::Terminator::Switch`].
    Switch {
        /// Where it can go.
        cases: Box<Cases>,
        /// Whether a missing case is an error.
        complete: bool,
        /// Whether a jump is a `Gosub`.
        subroutine: bool,
    },
    /// As [`poliz_ir::Terminator::Gosub`].
    Gosub,
    /// As [`poliz_ir::Terminator::Resume`].
    Resume(Box<Targets>),
    /// \[start, limit, step\] As [`poliz_ir::Terminator::OpenLoop`]. The result is the counter.
    OpenLoop,
    /// As [`poliz_ir::Terminator::NextLoop`].
    NextLoop(Box<NextLoop>),
}
