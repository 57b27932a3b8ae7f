//! Calls. One with `...` or a promise among its arguments is made by the runtime; any other is an
//! ordinary call, and a built-in gets its arguments' names as a last constant.

use super::{CALL, CALL_FROM, Context, FUNCTION, LIST, Lowering, PROMISE};
use crate::rbasic::r::environments::sees_caller;
use crate::rbasic::{ast::*, r::prelude};
use crate::syntax::{Escapes, unescape};
use poliz_ir::{Call, Callee, Constant, Op, Span, Visibility};

/// The functions that are inlined, and warn where their result is NaN.
const PARTIAL: [&str; 8] = ["sqrt", "log", "log2", "log10", "asin", "acos", "gamma", "factorial"];

/// The library's functions that take a function, with its position.
const FUNCTIONALS: [(&str, usize); 16] = [
    ("lapply", 1),
    ("sapply", 1),
    ("vapply", 1),
    ("mapply", 0),
    ("Map", 0),
    ("Reduce", 0),
    ("Filter", 0),
    ("Find", 0),
    ("Position", 0),
    ("Negate", 0),
    ("match.fun", 0),
    ("apply", 2),
    ("tapply", 2),
    ("outer", 2),
    ("sweep", 3),
    ("combn", 2),
];

/// The name of an argument, empty if it has none.
pub(super) fn label(argument: &Argument<'_>) -> poliz_ir::Name {
    match argument.name {
        _ if argument.value.name() == Some("...") => "...".into(),
        Some(name) if name.text.contains('\\') => {
            unescape(&format!("'{}'", name.text), name.span, Escapes::C)
                .map_or(name.text.into(), Into::into)
        }
        name => name.map_or("", |name| name.text).into(),
    }
}

impl<'s> Lowering<'_, 's> {
    pub(in super::super) fn call_r(
        &mut self,
        callee: &Expr<'s>,
        arguments: &[Argument<'s>],
        span: Span,
        context: Context,
        is_loose: bool,
    ) {
        if self.special_form(callee, arguments, span, context) {
            return;
        }
        let visibility = if self.count(callee, arguments, span, is_loose) {
            Visibility::Visible
        } else {
            self.plain_call(callee, arguments, span)
        };
        self.deliver(context, visibility, span);
    }

    fn plain_call(
        &mut self,
        callee: &Expr<'s>,
        arguments: &[Argument<'s>],
        span: Span,
    ) -> Visibility {
        let facts = self.facts();
        let builtin = self.library_callee(callee).filter(|name| (self.options.is_r_builtin)(name));
        let is_irregular = |it: &Argument<'s>| {
            it.value.name() == Some("...") || facts.laziness.is_delayed(it.value.span)
        };
        if sees_caller(facts.survey, callee) {
            self.environment(span);
            self.callee_value(callee);
            let count = self.labelled(arguments, &[], span);
            self.service(&CALL_FROM, 2 + count, span);
            return Visibility::Unchanged;
        }
        if let Some((at, name)) = self.hidden_function(callee, arguments) {
            self.callee_value(callee);
            arguments[..at].iter().for_each(|it| self.argument(&it.value));
            self.function_named(name, arguments[at].value.span);
            arguments[at + 1..].iter().for_each(|it| self.argument(&it.value));
            let count = 1 + arguments.len() + self.labels(arguments.iter().map(label), span);
            self.service(&CALL, count, span);
            return Visibility::Unchanged;
        }
        if arguments.iter().any(is_irregular)
            || facts.handles_warnings && builtin.is_some_and(|it| PARTIAL.contains(&it))
        {
            self.callee_value(callee);
            let count = self.labelled(arguments, &[], span);
            self.service(&CALL, 1 + count, span);
            return Visibility::Unchanged;
        }
        if builtin == Some("list")
            && arguments.iter().all(|it| !matches!(it.value.kind, Kind::Blank))
        {
            arguments.iter().for_each(|it| self.value(&it.value));
            let count = arguments.len() + self.labels(arguments.iter().map(label), span);
            self.service(&LIST, count, span);
            return Visibility::Visible;
        }
        let named =
            callee.name().filter(|name| !self.may_hold_promise(name) && !self.hides_prelude(name));
        let callee = match named {
            Some(name) => {
                self.refuse_absent(name, callee.span);
                Callee::Named(self.variable(name))
            }
            None => {
                self.callee_value(callee);
                Callee::Value
            }
        };
        let count = match builtin {
            Some(_) => self.labelled(arguments, &[], span),
            None => {
                for argument in arguments {
                    self.passed_on(&argument.value);
                    argument
                        .name
                        .iter()
                        .for_each(|name| self.builder.op(Op::Name(label(argument)), name.span));
                }
                arguments.len()
            }
        };
        self.builder.op(Op::Call(Call { callee, count: count as u32 }), span);
        Visibility::Unchanged
    }

    /// After `max <- 9`, `sapply(x, max)` still finds the function. If a call has such an argument,
    /// its position and its name.
    fn hidden_function(
        &self,
        callee: &Expr<'s>,
        arguments: &[Argument<'s>],
    ) -> Option<(usize, &'s str)> {
        let (facts, functional) = (self.facts(), self.library_callee(callee)?);
        let &(_, usual) = FUNCTIONALS.iter().find(|it| it.0 == functional && !facts.is_library)?;
        let is_named = |it: &Argument<'s>| it.name.is_some_and(|it| matches!(it.text, "FUN" | "f"));
        let at = arguments.iter().position(is_named).unwrap_or(usual);
        let name =
            arguments.get(at).filter(|it| it.name.is_none() || is_named(it))?.value.name()?;
        let is_library = (self.options.is_r_builtin)(name) || prelude::defines(name);
        let is_hidden =
            self.defined(name).is_some() && !facts.survey.definitions.contains_key(name);
        (is_library && is_hidden).then_some((at, name))
    }

    /// Whether a variable of the program stands before a function of the prelude.
    fn hides_prelude(&self, name: &str) -> bool {
        let is_hidden = if self.facts().is_library {
            self.scopes.get(name).is_some()
        } else {
            self.defined(name).is_some() && prelude::defines(name)
        };
        is_hidden && !self.facts().survey.definitions.contains_key(name)
    }

    pub(super) fn callee_value(&mut self, callee: &Expr<'s>) {
        match callee.name() {
            Some(name) => self.function_named(name, callee.span),
            None => self.value(callee),
        }
    }

    /// Leaves the first function of a name, from the innermost variable to the library's.
    pub(super) fn function_named(&mut self, name: &str, span: Span) {
        self.refuse_absent(name, span);
        self.constant(Constant::Text(name.into()), span);
        let mut vars: Vec<_> = self
            .scopes
            .all(name)
            .map(Some)
            .chain([None])
            .collect::<Vec<_>>()
            .into_iter()
            .map(|it| self.resolve(name, it))
            .collect();
        if self.defined(name).is_some() {
            vars.push(self.base(name));
        }
        for &var in &vars {
            self.load_or_blank(var, span, |it| it.builder.op(Op::Load(var), span));
        }
        self.service(&FUNCTION, 1 + vars.len(), span);
    }

    /// Leaves the arguments and then their labels, and says how many results that makes. Some
    /// arguments that are there already may have `earlier` labels.
    pub(super) fn labelled(
        &mut self,
        arguments: &[Argument<'s>],
        earlier: &[&str],
        span: Span,
    ) -> usize {
        arguments.iter().for_each(|argument| self.argument(&argument.value));
        let labels = earlier.iter().map(|&it| it.into()).chain(arguments.iter().map(label));
        earlier.len() + arguments.len() + self.labels(labels, span)
    }

    pub(super) fn argument(&mut self, value: &Expr<'s>) {
        if self.facts().laziness.is_delayed(value.span) {
            self.promise(value)
        } else {
            self.passed_on(value)
        }
    }

    pub(in super::super) fn promise(&mut self, value: &Expr<'s>) {
        self.thunk(value.span, None, |it| it.expr(value, Context::Tail));
        self.service(&PROMISE, 1, value.span);
    }

    /// Leaves labels unless each is empty, and says how many results that makes.
    pub(super) fn labels(
        &mut self,
        labels: impl Iterator<Item = poliz_ir::Name>,
        span: Span,
    ) -> usize {
        let labels: std::rc::Rc<[_]> = labels.collect();
        let is_needed = labels.iter().any(|it| !it.is_empty());
        if is_needed {
            self.constant(Constant::Labels(labels), span);
        }
        usize::from(is_needed)
    }
}
