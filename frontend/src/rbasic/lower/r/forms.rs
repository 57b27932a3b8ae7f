//! The functions of R that do not evaluate all their arguments, or that look at their caller.

use super::calls::label;
use super::{
    CALL, CHECK, Context, Hidden, Lowering, NEEDS_NO, NEEDS_YES, NEXT_METHOD, ON_EXIT, SWITCH,
    USE_METHOD,
};
use crate::Diagnostic;
use crate::rbasic::ast::*;
use crate::rbasic::r::environments::{lacks_parent, uses_environment};
use crate::rbasic::r::{deparse::deparse, effects::GUARDING, survey::match_arguments};
use poliz_ir::{Call, Callee, Compare, Constant, Domain, Op, Span, Terminator, Visibility};

/// Those that are only this, and no value, with their parameters.
pub const SPECIAL: [(&str, &[&str]); 14] = [
    ("parent.frame", &[]),
    ("with", &["data", "expr"]),
    ("sys.nframe", &[]),
    ("...elt", &["n"]),
    ("...names", &[]),
    ("missing", &["x"]),
    ("nargs", &[]),
    ("on.exit", &["expr", "add", "after"]),
    ("UseMethod", &["generic", "object"]),
    ("NextMethod", &["generic", "object", "..."]),
    ("Recall", &["..."]),
    ("stopifnot", &["..."]),
    ("local", &["expr"]),
    ("...length", &[]),
];

/// Whether a name is one of a special form, or a variable that the lowering supplies.
pub fn is_special(name: &str) -> bool {
    SPECIAL.iter().any(|it| it.0 == name) || matches!(name, ".Generic" | ".GlobalEnv")
}

impl<'s> Lowering<'_, 's> {
    /// Lowers a call if it is of a special form, and says whether it is.
    pub(super) fn special_form(
        &mut self,
        callee: &Expr<'s>,
        arguments: &[Argument<'s>],
        span: Span,
        context: Context,
    ) -> bool {
        let Some(name) = self.facts().survey.library_name(callee) else { return false };
        let name = name.rsplit("::").next().unwrap_or(name);
        let first = arguments.first().map(|it| &it.value);
        match name {
            "switch" if !arguments.is_empty() => self.switch(arguments, span, context),
            "stopifnot" => self.assertions(arguments, span, context),
            // Their result is as visible as their argument.
            "identity" | "force"
                if let [Argument { name: None, value }] = arguments
                    && matches!(context, Context::Print | Context::Tail)
                    && matches!(value.kind, Kind::Call(..) | Kind::Assign(_))
                    && self.library_callee(callee).is_some() =>
            {
                self.expr(value, context)
            }
            "on.exit" => self.on_exit(arguments, span, context),
            "UseMethod"
                if let Some(generic) = first
                    && self.frame.level > 0 =>
            {
                self.value(generic);
                match arguments.get(1) {
                    Some(object) => self.value(&object.value),
                    None => self.builder.op(Op::Blank, span),
                }
                let count = 2 + self.given(span);
                self.service(&USE_METHOD, count, span);
                self.deliver(Context::Tail, Visibility::Unchanged, span);
                self.unreachable(context, span);
            }
            _ if GUARDING.contains(&name) => {
                let is_thunk = |(argument, at): (&Argument<'s>, Option<usize>)| {
                    at.is_some() || name == "capture.output" && argument.name.is_none()
                };
                let is_thunk: Vec<bool> = arguments
                    .iter()
                    .zip(match_arguments(&["expr", "...", "finally"], arguments))
                    .map(is_thunk)
                    .collect();
                self.guarded_call(name, arguments, &is_thunk, span, context);
            }
            _ => {
                let Some(visibility) = self.special_value(name, arguments, span) else {
                    return false;
                };
                self.deliver(context, visibility, span);
            }
        }
        true
    }

    /// Leaves the value of a call, if it is of a special form that has one.
    fn special_value(
        &mut self,
        name: &str,
        arguments: &[Argument<'s>],
        span: Span,
    ) -> Option<Visibility> {
        let param = arguments.first().and_then(|it| it.value.name());
        match name {
            "missing" if param == Some("...") => {
                self.value(&arguments[0].value);
                self.call_base("length", 1, span);
                self.builder.op(Op::Unary(poliz_ir::Unary::Not, Domain::Vector), span);
            }
            "missing" => self.load_hidden(
                Hidden::Missing(param.unwrap_or("")),
                "'missing' can only be used for arguments",
                span,
            ),
            "nargs" if self.frame.level == 0 => self.constant(Constant::Integer(0), span),
            "parent.frame" if arguments.is_empty() => match self.hidden(Hidden::Caller) {
                Some(caller) => {
                    self.builder.op(Op::Load(caller), span);
                    self.call_base(".caller", 1, span);
                }
                None => self.environment(span),
            },
            "nargs" => {
                self.load_hidden(Hidden::ArgumentCount, "'nargs' is outside a function", span)
            }
            "...length" => {
                self.load_r(Name { text: "...", span });
                self.call_base("length", 1, span);
            }
            "...names" => {
                self.load_r(Name { text: "...", span });
                self.call_base("names", 1, span);
            }
            "...elt" if let [number] = arguments => {
                return Some(self.load_from_dots(span, |it| it.value(&number.value)));
            }
            "sys.nframe" if self.builder.level() == 0 => self.constant(Constant::Integer(0), span),
            _ if self.has_unusual_methods(name) => {
                self.load_base(".dispatch", span);
                self.constant(Constant::Text(name.into()), span);
                let count = 1 + self.labelled(arguments, &[".generic"], span);
                self.service(&CALL, count, span);
                return Some(Visibility::Unchanged);
            }
            "Recall" => {
                self.load_hidden(Hidden::Running, "'Recall' is outside a function", span);
                let count = 1 + self.labelled(arguments, &[], span);
                self.service(&CALL, count, span);
                return Some(Visibility::Unchanged);
            }
            "NextMethod" => {
                [Hidden::Method, Hidden::Generic]
                    .into_iter()
                    .for_each(|it| self.load_hidden(it, "'NextMethod' is outside a method", span));
                let own = match_arguments(&["generic", "object", "..."], arguments)
                    .iter()
                    .take_while(|it| it.is_some())
                    .count();
                let extra = &arguments[own..];
                let extra = if extra.last().is_some_and(|it| it.value.name() == Some("...")) {
                    &extra[..extra.len() - 1]
                } else {
                    extra
                };
                self.load_base("list", span);
                let count = 1 + self.labelled(extra, &[], span);
                self.service(&CALL, count, span);
                let count = 3 + self.given_and_current(span);
                self.service(&NEXT_METHOD, count, span);
                return Some(Visibility::Unchanged);
            }
            "match.arg"
                if !match_arguments(&["arg", "choices", "several.ok"], arguments)
                    .contains(&Some(1)) =>
            {
                self.load_base(name, span);
                self.load_hidden(
                    Hidden::Choices(param.unwrap_or("")),
                    "'match.arg' needs a parameter with a default",
                    span,
                );
                let count = 1 + self.labelled(arguments, &["choices"], span);
                self.service(&CALL, count, span);
            }
            "ifelse"
                if arguments.iter().any(|it| self.facts().laziness.is_delayed(it.value.span)) =>
            {
                self.lazy_choice(arguments, span)?
            }
            "new.env" if self.facts().searches_parents && lacks_parent(arguments) => {
                self.load_base(name, span);
                self.environment(span);
                let count = 1 + self.labelled(arguments, &["parent"], span);
                self.service(&CALL, count, span);
            }
            _ if uses_environment(name, arguments) && !self.is_local_function(name) => {
                if name == "environment" {
                    self.environment(span);
                    return Some(Visibility::Visible);
                }
                self.load_base(name, span);
                self.environment(span);
                let count = 1 + self.labelled(arguments, &["envir"], span);
                self.service(&CALL, count, span);
                return Some(Visibility::Unchanged);
            }
            _ => return None,
        }
        Some(Visibility::Visible)
    }

    pub(in super::super) fn call_base(&mut self, name: &str, count: u32, span: Span) {
        let callee = Callee::Named(self.base(name));
        self.builder.op(Op::Call(Call { callee, count }), span);
    }

    fn load_hidden(&mut self, what: Hidden<'s>, fault: &str, span: Span) {
        match self.hidden(what) {
            Some(var) => self.builder.op(Op::Load(var), span),
            None => {
                self.raise(Diagnostic::invalid(fault, span));
                self.unreachable(Context::Value, span);
            }
        }
    }

    /// `ifelse`, which evaluates an arm only if the test takes an element from it.
    fn lazy_choice(&mut self, arguments: &[Argument<'s>], span: Span) -> Option<()> {
        let matched = match_arguments(&["test", "yes", "no"], arguments);
        let value = |at| Some(&arguments[matched.iter().position(|&it| it == Some(at))?].value);
        let (test, yes, no) = (value(0)?, value(1)?, value(2)?);
        let test = self.stash(span, |it| it.value(test));
        self.fetch(test, span);
        for (arm, is_needed) in [(yes, &NEEDS_YES), (no, &NEEDS_NO)] {
            self.fetch(test, span);
            self.service(is_needed, 1, span);
            self.choose(span, |it| it.value(arm), |it| it.load_base("NA", span));
        }
        self.call_base("ifelse", 3, span);
        Some(())
    }

    fn switch(&mut self, arguments: &[Argument<'s>], span: Span, context: Context) {
        let (selector, arms) = (&arguments[0].value, &arguments[1..]);
        if arms.iter().any(|it| it.value.name() == Some("...")) {
            self.raise(crate::rbasic::missing::feature("'...' in 'switch'", span));
        }
        let chosen = self.stash(span, |it| {
            it.value(selector);
            it.constant(Constant::Labels(arms.iter().map(label).collect()), span);
            it.service(&SWITCH, 2, span);
        });
        let (end, none) = (
            if context == Context::Value {
                self.builder.value_label()
            } else {
                self.builder.label()
            },
            self.builder.label(),
        );
        let test = |it: &mut Self, compare, number: usize, otherwise| {
            it.fetch(chosen, span);
            it.constant(Constant::Number(number as f64), span);
            it.builder.op(Op::Compare(compare, Domain::Vector), span);
            it.unless(otherwise, span);
        };
        test(self, Compare::Gt, 0, none);
        // An empty arm falls through, so each arm takes all the numbers up to its own.
        for (at, arm) in
            arms.iter().enumerate().filter(|it| !matches!(it.1.value.kind, Kind::Blank))
        {
            let next = self.builder.label();
            test(self, Compare::Le, at + 1, next);
            self.expr(&arm.value, context);
            if context != Context::Tail {
                self.builder.terminate(Terminator::Jump(end), span);
            }
            self.builder.bind(next);
        }
        self.builder.bind(none);
        self.null(context, Visibility::Invisible, span);
        self.builder.bind(end);
    }

    fn assertions(&mut self, arguments: &[Argument<'s>], span: Span, context: Context) {
        for Argument { name, value } in arguments {
            let block =
                if let (Some("exprs"), Kind::Block(all)) = (name.map(|it| it.text), &value.kind) {
                    Some(all)
                } else {
                    None
                };
            for value in block.map_or(std::slice::from_ref(value), |it| it) {
                let message = name.filter(|_| block.is_none()).map(|it| it.text.to_owned());
                let text = |expr| deparse(expr, self.facts().text);
                let (text, wording) = match (message, value.as_call()) {
                    (Some(message), _) => (message, "message"),
                    (_, Some(("all.equal", [one, other, ..]))) => {
                        (format!("{} and {}", text(&one.value), text(&other.value)), "unequal")
                    }
                    _ => (text(value), "untrue"),
                };
                self.value(value);
                self.constant(Constant::Text(text.into()), span);
                self.constant(Constant::Text(wording.into()), span);
                self.service(&CHECK, 3, value.span);
            }
        }
        self.null(context, Visibility::Invisible, span);
    }

    fn on_exit(&mut self, arguments: &[Argument<'s>], span: Span, context: Context) {
        let matched = match_arguments(&["expr", "add", "after"], arguments);
        let value =
            |at| matched.iter().position(|&it| it == Some(at)).map(|at| &arguments[at].value);
        if let Some(exits) = self.hidden(Hidden::Exits) {
            self.set(exits, span, |it| {
                it.builder.op(Op::Load(exits), span);
                it.thunk(span, None, |it| match value(0) {
                    Some(action) => it.expr(action, Context::Tail),
                    None => it.null(Context::Tail, Visibility::Invisible, span),
                });
                for (at, default) in [(1, false), (2, true)] {
                    match value(at) {
                        Some(flag) => it.value(flag),
                        None => it.constant(Constant::Logical(default), span),
                    }
                }
                it.service(&ON_EXIT, 4, span);
            });
        }
        self.null(context, Visibility::Invisible, span);
    }
}
