//! What a call keeps about itself for `missing`, `on.exit`, `NextMethod`, `environment` and their
//! like. Each is a hidden local, and only a function that uses it has it.

use super::{
    CALL, CALLER, Context, ENVIRONMENT, GENERIC, GLOBALS, Lowering, NARGS, PROTECT, VARIADIC,
    WRITABLE,
};
use crate::rbasic::ast::*;
use crate::rbasic::r::environments::{lacks_parent, sees_caller, uses_environment};
use crate::rbasic::r::survey::{any, calls_of};
use poliz_ir::{Constant, Op, Span, Var, Visibility};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Hidden<'s> {
    /// Whether the call left this parameter empty.
    Missing(&'s str),
    /// What the call gave this parameter. They come in order.
    Given(&'s str),
    /// This parameter's default.
    Choices(&'s str),
    ArgumentCount,
    /// The function's own name, as a method.
    Method,
    Generic,
    Running,
    /// The list of closures to run at the end.
    Exits,
    Environment,
    /// The environment that the call was made in, or `NULL` if that is not known.
    Caller,
}

impl<'s> Lowering<'_, 's> {
    pub(super) fn hidden(&mut self, wanted: Hidden<'s>) -> Option<Var> {
        let &(_, local) = self.frame.hidden.iter().find(|it| it.0 == wanted)?;
        Some(self.builder.reach(self.frame.level, local))
    }

    fn keep(&mut self, what: Hidden<'s>, span: Span, emit: impl FnOnce(&mut Self)) {
        let local = self.stash(span, emit);
        self.frame.hidden.push((what, local));
    }

    /// Leaves the environment of the running call.
    pub(super) fn environment(&mut self, span: Span) {
        match self.hidden(Hidden::Environment) {
            Some(var) => self.builder.op(Op::Load(var), span),
            None => self.service(&GLOBALS, 0, span),
        }
    }

    /// Leaves what the call was given and then the parameters' names, and says how many results that is.
    pub(super) fn given(&mut self, span: Span) -> usize {
        self.parameters(&[false], span)
    }

    /// As `given`, and before the names what each parameter that was given holds now.
    pub(super) fn given_and_current(&mut self, span: Span) -> usize {
        self.parameters(&[false, true], span)
    }

    fn parameters(&mut self, are_current: &[bool], span: Span) -> usize {
        let name =
            |it: &(Hidden<'s>, _)| if let Hidden::Given(name) = it.0 { Some(name) } else { None };
        let names: Vec<&'s str> = self.frame.hidden.iter().filter_map(name).collect();
        for (&is_current, &name) in
            are_current.iter().flat_map(|it| std::iter::repeat(it).zip(&names))
        {
            let given = self.hidden(Hidden::Given(name)).expect("it is listed");
            let var = if is_current { self.variable(name) } else { given };
            self.load_or_blank(given, span, |it| {
                it.load_or_blank(var, span, |it| it.builder.op(Op::Load(var), span))
            });
        }
        are_current.len() * names.len() + self.labels(names.iter().map(|&it| it.into()), span)
    }

    /// Sets the hidden locals of a function, before any default. `outer` is the enclosing call's
    /// environment, if that is not the global one.
    pub(in super::super) fn prologue(
        &mut self,
        name: &str,
        expr: &Expr<'s>,
        function: &Function<'s>,
        outer: Option<(usize, poliz_ir::Local)>,
    ) {
        let span = expr.span;
        let calls = |name| calls_of(function, name);
        if !calls("parent.frame").is_empty() {
            self.keep(Hidden::Caller, span, |it| it.service(&CALLER, 0, span));
        }
        let asked =
            |name| calls(name).iter().filter_map(|it| it.first()?.value.name()).collect::<Vec<_>>();
        let (missing, matched, forwards) = (
            asked("missing"),
            asked("match.arg"),
            ["UseMethod", "NextMethod", "nargs"].iter().any(|it| !calls(it).is_empty()),
        );
        for Parameter { name, default } in &function.params {
            let var = self.variable(name.text);
            if missing.contains(&name.text) {
                self.keep(Hidden::Missing(name.text), span, |it| it.is_unset(var, span));
            }
            if forwards {
                let (local, done) = (self.builder.local("<given>", None), self.builder.label());
                self.is_unset(var, span);
                self.builder.op(Op::Unary(poliz_ir::Unary::Not, poliz_ir::Domain::Vector), span);
                self.unless(done, span);
                self.set(Var::Local(local), span, |it| it.builder.op(Op::Load(var), span));
                self.builder.bind(done);
                self.frame.hidden.push((Hidden::Given(name.text), local));
            }
            if let Some(default) = default.as_ref().filter(|_| matched.contains(&name.text)) {
                self.keep(Hidden::Choices(name.text), span, |it| it.value(default));
            }
        }
        if !calls("nargs").is_empty() {
            self.keep(Hidden::ArgumentCount, span, |it| {
                let count = it.given(span);
                it.service(&NARGS, count, span);
            });
        }
        if !calls("NextMethod").is_empty()
            || any(&function.body, false, &mut |it| it.name() == Some(".Generic"))
        {
            self.keep(Hidden::Method, span, |it| it.constant(Constant::Text(name.into()), span));
            self.keep(Hidden::Generic, span, |it| it.service(&GENERIC, 0, span));
        }
        if !calls("Recall").is_empty() {
            self.keep(Hidden::Running, span, |it| it.builder.op(Op::Running, span));
        }
        if !calls("on.exit").is_empty() {
            self.keep(Hidden::Exits, span, |it| it.load_base("NULL", span));
        }
        let facts = self.facts();
        let mut asks = |it: &Expr<'s>| match &it.kind {
            Kind::Assign(assign) => facts.locks_variables && assign.reach == Reach::Enclosing,
            Kind::Call(callee, _) if sees_caller(facts.survey, callee) => true,
            Kind::Call(callee, arguments) => {
                facts.survey.library_name(callee).is_some_and(|name| {
                    uses_environment(name, arguments)
                        || name == "new.env" && facts.searches_parents && lacks_parent(arguments)
                })
            }
            kind => facts.inspects_closures && matches!(kind, Kind::Function(_)),
        };
        if function.parts().any(|part| any(part, true, &mut asks)) {
            let mut names: Vec<&'s str> =
                self.variables.of(expr).iter().map(|it| it.name).collect();
            // R lists the newest variable first, but the parameters in their order.
            names[..function.params.len()].reverse();
            self.keep(Hidden::Environment, span, |it| it.make_environment(&names, outer, span));
        }
    }

    /// Fails if the variable that an assignment would change is locked.
    pub(in super::super) fn check_lock(&mut self, assign: &Assign<'s>) {
        if self.frame.level == 0 || self.hidden(Hidden::Environment).is_some() {
            let span = assign.operator;
            self.environment(span);
            self.constant(Constant::Text(assign.target.text.into()), span);
            self.constant(Constant::Logical(assign.reach == Reach::Enclosing), span);
            self.service(&WRITABLE, 3, span);
        }
    }

    /// Makes an environment of the variables, by way of a closure that shares them all.
    fn make_environment(
        &mut self,
        names: &[&'s str],
        outer: Option<(usize, poliz_ir::Local)>,
        span: Span,
    ) {
        match outer.map(|(level, local)| self.builder.reach(level, local)) {
            Some(var) => self.builder.op(Op::Load(var), span),
            None => self.service(&GLOBALS, 0, span),
        }
        let labels = self.share(names, span);
        self.constant(Constant::Labels(labels.into()), span);
        self.service(&ENVIRONMENT, 3, span);
    }

    /// Leaves a closure that would assign each variable, and gives the names of its captures.
    fn share(&mut self, names: &[&'s str], span: Span) -> Vec<poliz_ir::Name> {
        let mut labels = Vec::new();
        self.thunk(span, None, |it| {
            for &name in names {
                let var = it.variable(name);
                it.set(var, span, |it| it.constant(Constant::Logical(false), span));
                if let Var::Captured(capture) = var {
                    let at = capture.as_u32() as usize;
                    labels.resize(labels.len().max(at + 1), "".into());
                    labels[at] = name.into();
                }
            }
        });
        labels
    }

    /// If a built-in may assign globals by name, tells the optimiser that any call may change them.
    pub(in super::super) fn open_globals(&mut self) {
        let survey = self.facts().survey;
        let opens = |site: &crate::rbasic::r::survey::Site<'_, 's>| match survey
            .library_name(site.callee)
        {
            Some("globalenv" | "parent.frame" | "parent.env" | "topenv" | "as.environment") => true,
            Some(name @ ("assign" | "environment")) => {
                site.within.is_none() && uses_environment(name, site.arguments)
                    || site
                        .arguments
                        .iter()
                        .any(|it| it.name.is_some_and(|it| matches!(it.text, "pos" | "inherits")))
            }
            Some(name @ ("rm" | "remove")) => {
                site.within.is_none()
                    && uses_environment(name, site.arguments)
                    && site.arguments.iter().all(|it| it.name.is_none())
            }
            _ => false,
        };
        if survey.sites.iter().any(opens)
            || survey.read.contains(".GlobalEnv")
            || self.facts().inspects_closures
        {
            let is_data =
                |name: &&'s str| !survey.definitions.contains_key(name) && !name.contains("::");
            let mut names: Vec<&'s str> = survey.read.iter().copied().filter(is_data).collect();
            names.sort_unstable();
            let shown = self.builder.replace_shown(false);
            self.share(&names, Span::default());
            self.builder.op(Op::Discard, Span::default());
            self.builder.replace_shown(shown);
        }
    }

    /// Lowers a function's body by `emit`, as a thunk if `on.exit` has to outlast it.
    pub(in super::super) fn protected(&mut self, span: Span, emit: impl FnOnce(&mut Self)) {
        if self.hidden(Hidden::Exits).is_none() {
            return emit(self);
        }
        self.thunk(span, None, emit);
        self.thunk(span, None, |it| {
            it.hidden(Hidden::Exits)
                .into_iter()
                .for_each(|exits| it.builder.op(Op::Load(exits), span));
            it.deliver(Context::Tail, Visibility::Visible, span);
        });
        self.service(&PROTECT, 2, span);
        self.deliver(Context::Tail, Visibility::Unchanged, span);
    }

    /// Completes the closure that is the latest result.
    pub(in super::super) fn finish_closure(&mut self, function: &Function<'s>, span: Span) {
        if function.params.iter().any(|param| param.name.text == "...") {
            self.service(&VARIADIC, 1, span);
        }
    }

    /// Leaves the closure that `emit` makes, with its environment if the program may ask for that.
    pub(in super::super) fn inspectable(&mut self, span: Span, emit: impl FnOnce(&mut Self)) {
        if self.r.is_none_or(|it| !it.inspects_closures)
            || self.hidden(Hidden::Environment).is_none()
        {
            return emit(self);
        }
        self.load_base("attr<-", span);
        emit(self);
        self.constant(Constant::Text(".Environment".into()), span);
        self.environment(span);
        self.service(&CALL, 4, span);
    }
}
