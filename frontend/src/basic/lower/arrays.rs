//! Arrays: DIM, those that have none, and elements.

use super::Lowering;
use crate::basic::dialect::{IMPLICIT_BOUND, Moment, TRY_CLASSIC, Undeclared};
use crate::basic::{ast::*, keywords, lexer::Token, services};
use crate::{Diagnostic, Entry};
use poliz_ir::{Access, Assigned, Indexing, Op, Terminator, Var};
use std::collections::HashSet;

/// An array that waits for a computed DIM has the implicit bounds meanwhile, if that costs little.
const MAX_PROVISIONAL_RANK: usize = 4;

/// Microsoft's functions that ask about the machine. As arrays, they would silently be zero.
const MACHINE_FUNCTIONS: [&str; 4] = ["FRE", "INP", "PEEK", "USR"];

impl Lowering<'_> {
    fn array(&mut self, name: &Name<'_>) -> Var {
        Var::Global(self.builder.global(&format!("{}#array", name.text)))
    }

    /// As [`Self::array`], after an error if nothing can have made it.
    #[inline(never)]
    pub(super) fn used_array(&mut self, name: &Name<'_>) -> Var {
        let arrays = &self.declarations.arrays;
        let is_declared = arrays.contains_key(&*name.text) || self.options.entry == Entry::Fragment;
        if !is_declared && MACHINE_FUNCTIONS.contains(&&*name.text) {
            self.raise(Diagnostic::unsupported(&format!("the function {}", name.text), name.span));
        } else if !is_declared && self.dialect.undeclared == Undeclared::Error {
            let message = format!("'{}' is no function, and no DIM makes it an array", name.text);
            let mut known: Vec<&str> =
                keywords::spellings(|it| matches!(it, Token::Function(_))).collect();
            known.extend(self.options.host_functions.iter().map(|it| &*it.name));
            let known = known.into_iter().chain(arrays.keys().map(String::as_str));
            let hint = match crate::closest(&name.text, known) {
                Some(meant) => format!("did you mean '{meant}'? Or, {TRY_CLASSIC}"),
                None => format!("add DIM {}(10); or, {TRY_CLASSIC}", name.text),
            };
            self.raise(Diagnostic::invalid(message, name.span).with_hint(hint));
        }
        self.array(name)
    }

    /// Whether this is Microsoft's `POS`, which is no keyword here since many names hold it.
    pub(super) fn is_position(&self, name: &Name<'_>) -> bool {
        self.dialect.undeclared == Undeclared::Implicit
            && name.text == "POS"
            && !self.declarations.arrays.contains_key("POS")
    }

    pub(super) fn element(&mut self, name: &Name<'_>, subscripts: &[Expr<'_>]) {
        if subscripts.is_empty() {
            self.raise(Diagnostic::syntax("an element needs a subscript", name.span));
        }
        let array = self.used_array(name);
        self.builder.op(Op::Load(array), name.span);
        subscripts.iter().for_each(|subscript| self.ordinal(subscript));
        self.builder.op(Op::Index(Indexing::Array, subscripts.len() as u32), name.span);
    }

    /// Whether the array is made before the program runs, so that its DIMs do nothing.
    fn is_fixed_array(&self, name: &Name<'_>) -> bool {
        self.dialect.declarations == Moment::BeforeRunning
            && self.declarations.arrays.get(&*name.text).is_some_and(|it| it.is_fixed)
    }

    pub(super) fn dim(&mut self, array: &Reference<'_>) {
        if !self.is_fixed_array(&array.name) {
            self.hidden(|this| this.refuse_second_dim(&array.name));
            self.allocate(array);
        }
    }

    fn refuse_second_dim(&mut self, name: &Name<'_>) {
        let (mark, first) = (self.dim_mark(name), self.builder.label());
        self.builder.op(Op::Load(mark), name.span);
        self.builder.terminate(Terminator::BranchUnless(self.dialect.domain, first), name.span);
        let message = format!("the array '{}' has had a DIM already", name.text);
        let is_constant = self.declarations.arrays[&*name.text].is_fixed;
        self.fail(&message, is_constant.then_some(TRY_CLASSIC), name.span);
        self.builder.bind(first);
        self.set_dim_mark(name, 1);
    }

    /// The variable that is true once the array's DIM has run.
    fn dim_mark(&mut self, name: &Name<'_>) -> Var {
        let mark = self.builder.global(&format!("{}#dim", name.text));
        self.builder.set_initial(mark, self.whole(0));
        Var::Global(mark)
    }

    fn set_dim_mark(&mut self, name: &Name<'_>, value: i64) {
        let mark = self.dim_mark(name);
        self.builder.op(Op::Address(mark, Access::Own), name.span);
        self.push_whole(value, name.span);
        self.builder.op(Op::Assign(Assigned::Dropped), name.span);
    }

    /// What an array's first DIM does before the program runs.
    pub(super) fn declare_array(&mut self, array: &Reference<'_>) {
        if self.is_fixed_array(&array.name) {
            self.builder.statement();
            self.allocate(array);
        } else if self.options.entry == Entry::Script {
            self.hidden(|this| this.set_dim_mark(&array.name, 0));
        }
    }

    fn allocate(&mut self, Reference { name, arguments }: &Reference<'_>) {
        let bounds = arguments.as_deref().unwrap_or_default();
        self.make_array(name, bounds.len(), |this, axis| this.ordinal(&bounds[axis]));
    }

    fn make_array(&mut self, name: &Name<'_>, rank: usize, bound: impl Fn(&mut Self, usize)) {
        let (array, span) = (self.array(name), name.span);
        self.builder.op(Op::Address(array, Access::Own), span);
        self.hidden(|this| {
            this.builder.op(Op::Const(this.blank(name)), span);
            this.push_whole(this.declarations.base, span);
        });
        (0..rank).for_each(|axis| bound(self, axis));
        self.service(&services::DIM, rank + 2, span);
        self.builder.op(Op::Assign(Assigned::Dropped), span);
    }

    /// Makes each array that may be used before any DIM, so that no access has to check.
    pub(super) fn implicit_arrays(&mut self, lines: &[Line<'_>]) {
        if self.dialect.undeclared == Undeclared::Error {
            return;
        }
        let mut seen = HashSet::new();
        for &(ref name, rank) in lines.iter().flat_map(|line| &line.bracketed) {
            let has_dim = self.declarations.arrays.contains_key(&*name.text);
            let is_large = has_dim && rank > MAX_PROVISIONAL_RANK;
            if rank == 0 || is_large || self.is_function(name) || !seen.insert(&name.text) {
                continue;
            }
            self.hidden(|this| {
                let (array, made) = (this.array(name), this.builder.label());
                this.builder.op(Op::Address(array, Access::In), name.span);
                this.builder.op(Op::IsUnset, name.span);
                let skip = Terminator::BranchUnless(this.dialect.domain, made);
                this.builder.terminate(skip, name.span);
                this.make_array(name, rank, |this, _| this.push_whole(IMPLICIT_BOUND, name.span));
                this.builder.bind(made);
            });
        }
    }
}
