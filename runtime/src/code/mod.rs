//! Linked code: the IR with its names bound and its temporaries in registers.
//!
//! Both tiers run this one form, so native code can hand a frame back to the interpreter at any
//! instruction. A frame's registers are the function's locals, then three for each loop over a
//! vector, then the temporaries. Instructions name variables and constants directly as operands.

mod action;
mod feedback;
mod slot;

pub use action::{Action, CallSite, Cases, NextLoop, Operation, Test};
pub use feedback::{Doubt, Feedback, Heat, Seen, Targets};
pub use slot::{Operand, Place, Register, Slot, Variable};

use crate::interpreter::Shortcut;
use crate::native::Entry;
use crate::{Global, Location, Value};
use poliz_ir::{Name, Origin, Param, Source, Span};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// The position of an instruction in its function.
pub type Pc = u32;

/// An instruction.
pub struct Inst {
    pub(crate) shortcut: Shortcut,
    /// What it does.
    pub action: Action,
    /// Where its result goes, if it has one.
    pub result: Slot,
    pub(crate) operands: Operands,
    /// Where it jumps, if it does. See also [`Inst::run_end`].
    pub target: Pc,
    /// Whether what takes its result can take a [`Value::Deferred`].
    pub defers: bool,
    /// What has happened here.
    pub feedback: Feedback,
}

impl Inst {
    /// The last of a run of operations from here that could make one vector expression.
    #[inline]
    pub fn run_end(&self) -> Option<Pc> {
        (self.target != 0 && matches!(self.action, Action::Compute(_))).then_some(self.target)
    }

    /// Its operands, in the order of evaluation.
    #[inline]
    pub fn operands(&self) -> &[Slot] {
        self.operands.first.get(..self.operands.count as usize).unwrap_or(&self.operands.all)
    }
}

/// A list of operands whose first three need no indirection.
pub(crate) struct Operands {
    pub(crate) first: [Slot; 3],
    count: u32,
    /// Empty unless there are more.
    all: Box<[Slot]>,
}

impl From<&[Slot]> for Operands {
    fn from(slots: &[Slot]) -> Operands {
        let first = std::array::from_fn(|at| slots.get(at).copied().unwrap_or(Slot::NONE));
        let all = if slots.len() > first.len() { slots.into() } else { Box::default() };
        Operands { first, count: slots.len() as u32, all }
    }
}

/// A parameter.
pub struct Parameter {
    /// Its name.
    pub name: Name,
    /// How it is bound.
    pub kind: Param,
    /// What calls have passed.
    pub seen: Cell<Seen>,
}

/// Where in the enclosing function a new closure finds something to capture.
#[derive(Clone, Copy, Debug)]
pub enum Capture {
    /// In a register.
    Register(Register),
    /// Among that function's own captures.
    Captured(u32),
}

/// A read of a variable that was left to the instruction that uses the value. If anything fails in
/// between, and the variable is unset, that is the error: it would have come first.
pub(crate) struct LateRead {
    pub(crate) from: Pc,
    pub(crate) to: Pc,
    pub(crate) slot: Slot,
    pub(crate) name: Name,
    pub(crate) span: Span,
}

/// A function's code, which its closures share.
pub struct Prototype {
    /// What a call runs: native code, or the way into the interpreter.
    pub entry: Cell<Entry>,
    /// How near it is to being compiled.
    pub heat: Heat,
    /// Its name.
    pub name: Name,
    /// Its parameters, which are its first registers.
    pub params: Box<[Parameter]>,
    /// What a closure of it holds.
    pub captures: Box<[Capture]>,
    /// What calls have found in each capture.
    pub captured: Box<[Cell<Seen>]>,
    /// How many parameters it has, where native code can read it.
    pub arity: usize,
    /// Whether any of them is exported.
    pub exports: bool,
    /// How many registers a frame has.
    pub registers: u32,
    /// The first register that is a temporary.
    pub first_temporary: Register,
    /// The instructions. The last does not go on.
    pub code: Box<[Inst]>,
    /// Whether it is top-level code.
    pub is_top_level: bool,
    pub(crate) origin: Origin,
    pub(crate) source: Arc<Source>,
    pub(crate) text: Span,
    pub(crate) spans: Box<[Span]>,
    /// In the order of [`LateRead::from`].
    pub(crate) late_reads: Box<[LateRead]>,
    pub(crate) local_names: Box<[Name]>,
    pub(crate) statements: Box<[Pc]>,
    /// What its slots point to.
    pub(crate) _constants: Vec<Rc<Value>>,
    pub(crate) _globals: Vec<Rc<Global>>,
    pub(crate) this: std::rc::Weak<Prototype>,
}

impl Prototype {
    /// Its source text.
    pub fn text(&self) -> &str {
        self.source.slice(self.text)
    }

    /// A counted reference to it.
    pub fn shared(&self) -> Rc<Prototype> {
        self.this.upgrade().expect("a prototype is only ever borrowed from its Rc")
    }

    /// The parameters whose last values go back to the caller.
    pub fn exported(&self) -> impl Iterator<Item = usize> {
        (0..if self.exports { self.arity } else { 0 })
            .filter(|&at| self.params[at].kind == Param::InOut)
    }

    pub(crate) fn location(&self, span: Span) -> Option<Location> {
        let function = (!self.is_top_level).then(|| poliz_ir::written_name(&self.name).into());
        let location = Location { function, source: self.source.clone(), span };
        (self.origin != Origin::Library).then_some(location)
    }
}

impl Drop for Prototype {
    /// Functions nest as deeply as their source does, and the host's stack may be small.
    fn drop(&mut self) {
        let mut codes = vec![std::mem::take(&mut self.code)];
        while let Some(code) = codes.pop() {
            for inst in code {
                if let Action::Closure(inner) = inst.action
                    && let Some(mut inner) = Rc::into_inner(inner)
                {
                    codes.push(std::mem::take(&mut inner.code));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_instruction_stays_small() {
        assert!(size_of::<super::Inst>() <= 112);
    }
}
