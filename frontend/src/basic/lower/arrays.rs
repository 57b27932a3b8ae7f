//! Arrays: DIM, those that have none, and elements.

use super::Lowering;
use crate::basic::dialect::{IMPLICIT_BOUND, Moment, TRY_CLASSIC, Undeclared};
use crate::basic::{ast::*, declarations::Shape, keywords, later, lexer::Token, parser, services};
use crate::{Diagnostic, Entry};
use poliz_ir::{Access, Assigned, Indexing, Op, Terminator, Var};
use std::collections::HashSet;

/// An array that waits for a computed DIM has the implicit bounds meanwhile, if that costs little.
const MAX_PROVISIONAL_RANK: usize = 4;

impl Lowering<'_> {
    fn array(&mut self, name: &Name<'_>) -> Var {
        Var::Global(self.builder.global(&format!("{}#array", name.text)))
    }

    /// As [`Self::array`], after an error if nothing can have made it.
    #[inline(never)]
    pub(super) fn used_array(&mut self, name: &Name<'_>) -> Var {
        let is_unknown = match self.dialect.undeclared {
            Undeclared::Error => !self.declarations.arrays.contains_key(&*name.text),
            // As an array, a function of another BASIC would silently be zero.
            Undeclared::Implicit => {
                parser::for_function(&name.text).is_some() && self.rank(name).is_none()
            }
        };
        if is_unknown && self.options.entry != Entry::Fragment {
            let message = format!("'{}' is no function, and no DIM makes it an array", name.text);
            let error = Diagnostic::invalid(message, name.span);
            self.raise(error.with_hint(self.array_advice(name)));
        }
        self.array(name)
    }

    /// The rank of an array that the program assigns or dimensions.
    fn rank(&self, name: &Name<'_>) -> Option<usize> {
        self.declarations.variables.get(&(name.text.to_string(), Shape::Array)).copied()
    }

    fn array_advice(&self, name: &Name<'_>) -> String {
        let dim = format!("add DIM {}(10)", name.text);
        if self.rank(name).is_some() {
            return format!("{dim}; or, {TRY_CLASSIC}");
        }
        let scalar = (name.text.to_string(), Shape::Scalar);
        if name.text.ends_with('$') && self.declarations.variables.contains_key(&scalar) {
            return format!("a string's Nth character is MID$({}, N, 1)", name.text);
        }
        match later::exactly(&name.text).map(|word| word.token) {
            Some(Token::Function(_)) => return TRY_CLASSIC.to_owned(),
            Some(Token::Lacking(device)) => return device.advice().to_owned(),
            _ => {}
        }
        let functions = keywords::spellings(|it| matches!(it, Token::Function(_)));
        let mut known: Vec<&str> = functions.collect();
        known.extend(self.options.host_functions.iter().map(|it| &*it.name));
        let known = known.into_iter().chain(self.declarations.arrays.keys().map(String::as_str));
        let meant = crate::closest(&name.text, known).map(|it| format!("did you mean '{it}'?"));
        meant.or_else(|| parser::for_function(&name.text)).unwrap_or(dim)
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
    pub(super) fn is_fixed_array(&self, name: &Name<'_>) -> bool {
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
        self.announce(super::trapping::DUPLICATE_DEFINITION, name.span);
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

    pub(super) fn erase(&mut self, name: &Name<'_>) {
        match self.rank(name) {
            Some(rank) => self.forget_array(name, rank),
            None => {
                let message = format!("ERASE of '{}', which is no array", name.text);
                self.raise(Diagnostic::invalid(message, name.span));
            }
        }
    }

    /// Makes an array as it is before its DIM.
    pub(super) fn forget_array(&mut self, name: &Name<'_>, rank: usize) {
        let rank = rank.min(MAX_PROVISIONAL_RANK);
        self.hidden(|this| this.set_dim_mark(name, 0));
        self.make_array(name, rank, |this, _| this.push_whole(IMPLICIT_BOUND, name.span));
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

    pub(super) fn allocate(&mut self, Reference { name, arguments }: &Reference<'_>) {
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
        for Mention { name, rank, .. } in lines.iter().flat_map(|line| &line.mentions) {
            let rank = rank.unwrap_or(0);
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
