//! Lets the function in `x <- f(x)` write its argument in place.
//!
//! A register is simply cleared before the call, since nothing else can see it. A global or a
//! captured variable can be seen by the function, and outlives its failure. It is given a snapshot
//! of its value instead, which does not stand in the way of a few writes:
//!
//! ```text
//! x = call f(x)      becomes      t = x;  x = lend(x);  x = call f(t)
//! ```

use super::function::Linker;
use super::stack::{Item, Source};
use crate::code::{Action, Operation, Place, Slot, Variable};
use crate::{Builtin, Form, View, Vm, Writers};
use poliz_ir::{Access, Call, Callee, Indexing, Module, Op, Span};
use std::rc::Rc;

static LEND: Builtin =
    Builtin::service("lend", |_, operands| Ok(View::snapshot(operands[0].take()))).form(Form::Loan);

/// Whether any function of a machine writes a vector. Until one does, loans would gain nothing.
#[derive(Default)]
struct FunctionsWrite(bool);

/// Notes whether the functions of a module that is about to be linked write vectors.
pub(super) fn survey(vm: &mut Vm, module: &Module) {
    let functions = module.functions.iter().filter(|&(id, _)| id != Module::MAIN);
    let mut insts = functions.flat_map(|(_, it)| it.blocks.values()).flat_map(|it| &it.insts);
    vm.state::<FunctionsWrite>().0 |=
        insts.any(|inst| matches!(inst.op, Op::AssignIndex(Indexing::Vector, ..)));
}

impl Linker<'_> {
    /// Comes before a call whose result is assigned at once.
    pub(super) fn lend(&mut self, call: Call, span: Span) {
        let first = self.stack.len() - call.arity();
        let Source::Place(variable, access, _) = &self.stack[first - 1].source else { return };
        let (variable, access) = (variable.clone(), *access);
        let is_passed = self.stack[first..].iter().any(|item| self.reads(item, &variable));
        let is_exported = |item: &Item| matches!(item.source, Source::Place(..));
        if !is_passed
            || !self.vm.state::<FunctionsWrite>().0
            || self.stack[first..].iter().any(is_exported)
            || !self.needs_loan(&variable, access)
            || self.calls_builtin(call)
        {
            return;
        }
        self.flush(0);
        let lend = Action::Compute(Operation::Service(&LEND));
        if let Some(slot) = variable.slot() {
            self.emit(lend, slot, &[slot], span);
        } else {
            let temporary = self.temporary(self.stack.len());
            self.blocks.deepest = self.blocks.deepest.max(self.stack.len() + 1);
            self.emit(Action::Load(variable.clone()), temporary, &[], span);
            self.emit(lend, temporary, &[temporary], span);
            self.emit(Action::Store(variable, access), Slot::NONE, &[temporary], span);
        }
    }

    fn reads(&self, item: &Item, variable: &Rc<Variable>) -> bool {
        match item.source {
            Source::Late(read) => Some(self.late_reads[read].slot) == variable.slot(),
            Source::Register(Some(pc)) => match &self.code[pc as usize].action {
                Action::Load(loaded) => loaded.places == variable.places,
                _ => false,
            },
            _ => false,
        }
    }

    /// Whether the assignment writes the place that a read finds, others can see that place, and it
    /// may happen often.
    fn needs_loan(&self, variable: &Variable, access: Access) -> bool {
        match variable.places[..] {
            [Place::Slot(slot)] => {
                self.mentioned.get(&slot).is_some_and(|it| it.writers.get() != Writers::Statements)
            }
            [_] => true,
            _ => access == Access::Nearest,
        }
    }

    /// Whether the function has the name of a built-in, which would not write its argument.
    fn calls_builtin(&mut self, call: Call) -> bool {
        let Callee::Named(var) = call.callee else { return false };
        let variable = self.function_variable(var);
        self.underlying(&variable).is_some()
    }
}
