//! Linked code: the IR with its names bound and its temporaries in registers.
//!
//! Both tiers run this one form, so native code can hand a frame back to the interpreter at any
//! instruction. A frame's registers are the function's locals, then three for each loop over a
//! vector, then the temporaries. Instructions name variables and constants directly as operands.

mod action;
mod feedback;
mod shortcut;
mod slot;

pub use crate::Seen;
pub use crate::context::control::Pc;
pub use crate::operators::{Operation, Test};
pub use action::{Action, CallSite, Cases, NextLoop};
pub use feedback::{Feedback, Heat, SlowCase, Targets};
pub(crate) use shortcut::Shortcut;
pub use slot::{Operand, Place, Register, Slot, Variable};

use crate::context::Raw;
use crate::{Closure, Definition, Global, Location, Value, Vm};
use poliz_ir::{Name, Origin, Param, Span};
use std::cell::Cell;
use std::rc::Rc;

/// How every function of the program is called, in either tier.
///
/// It gets the address of the closure, which the caller keeps alive; an argument for each
/// parameter, which it takes at once; and how many more calls may nest, which is negative if this
/// one is too many. Unless it fails, it writes the exported parameters back over their arguments.
pub type Entry = unsafe extern "C" fn(*mut Vm, usize, *mut Raw, isize) -> Raw;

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
#[repr(C)]
pub struct Prototype {
    /// What its closures know of it. It comes first, so that it has the address of the whole.
    pub(crate) definition: Definition,
    /// What a call runs: native code, or the way into the interpreter.
    pub entry: Cell<Entry>,
    /// How near it is to being compiled.
    pub heat: Heat,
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
    /// A counted reference to it.
    pub fn shared(&self) -> Rc<Prototype> {
        self.this.upgrade().expect("a prototype is only ever borrowed from its Rc")
    }

    /// Whether it takes the closure that it runs in as a value.
    pub fn names_itself(&self) -> bool {
        self.code.iter().any(|it| matches!(it.action, Action::Running))
    }

    /// The parameters whose last values go back to the caller.
    pub fn exported(&self) -> impl Iterator<Item = usize> {
        (0..if self.exports { self.arity } else { 0 })
            .filter(|&at| self.params[at].kind == Param::InOut)
    }

    /// The text that the instruction at `pc` comes from.
    pub fn span(&self, pc: Pc) -> Span {
        self.spans[pc as usize]
    }

    /// The line on which that starts.
    pub fn line(&self, pc: Pc) -> u32 {
        self.source.position(self.span(pc).start).line
    }

    pub(crate) fn location(&self, span: Span) -> Option<Location> {
        let function = (!self.is_top_level).then(|| poliz_ir::written_name(&self.name).into());
        let location = Location { function, source: self.source.clone(), span };
        (self.origin != Origin::Library).then_some(location)
    }
}

impl std::ops::Deref for Prototype {
    type Target = Definition;

    fn deref(&self) -> &Definition {
        &self.definition
    }
}

impl Closure {
    /// A closure that holds `capture(n)` for each of the prototype's captures.
    #[inline]
    pub fn new(prototype: Rc<Prototype>, capture: impl FnMut(usize) -> Value) -> Closure {
        // SAFETY: a prototype starts with its definition, whose `release` gives this count back.
        unsafe { Closure::of(Rc::into_raw(prototype).cast(), capture) }
    }

    /// Its code.
    #[inline]
    pub fn prototype(&self) -> &Prototype {
        // SAFETY: every closure is made by `new`.
        unsafe { &*self.definition_address().cast() }
    }
}

/// The [`Definition::release`] of every prototype.
pub(crate) unsafe fn release_prototype(definition: *const Definition) {
    // SAFETY: it comes from `Closure::new`.
    drop(unsafe { Rc::<Prototype>::from_raw(definition.cast()) });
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
