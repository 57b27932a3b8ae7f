//! What names mean, and the functions that bind them.

use super::{Context, Frame, Lowering, r::Hidden};
use crate::Diagnostic;
use crate::rbasic::{ast::*, missing, variables::Holds};
use poliz_ir::{Local, Op, Origin, Param, Var};

/// A local of the open function at `level`.
#[derive(Clone, Copy)]
pub struct Binding {
    level: usize,
    local: Local,
    /// What it and the variables that it hides may hold.
    holds: Holds,
    /// Whether it is a parameter that may hold a promise.
    pub is_lazy: bool,
    /// Whether it is a parameter that may be empty, and be passed on so.
    pub may_be_omitted: bool,
}

impl<'s> Lowering<'_, 's> {
    pub(super) fn resolve(&mut self, name: &str, binding: Option<Binding>) -> Var {
        match binding {
            Some(Binding { level, local, .. }) => self.builder.reach(level, local),
            None => self
                .library_variable(name)
                .unwrap_or_else(|| Var::Global(self.builder.global(name))),
        }
    }

    pub(super) fn variable(&mut self, name: &str) -> Var {
        self.resolve(name, self.scopes.get(name))
    }

    /// What `name` means just outside the current function.
    pub(super) fn enclosing(&mut self, name: &str) -> Var {
        let level = self.frame.level;
        let outer = self.scopes.all(name).find(|binding| binding.level < level);
        self.resolve(name, outer)
    }

    /// What the program or the host puts under `name`, if anything.
    pub(super) fn defined(&self, name: &str) -> Option<Holds> {
        let local = self.scopes.get(name).map(|binding| binding.holds);
        let global = self.variables.globals.get(name).max(self.earlier.get(name)).copied();
        local.max(global).max(self.options.host_defines(name).then_some(Holds::Anything))
    }

    /// Whether a parameter or a local of this name may hold a function.
    pub(super) fn is_local_function(&self, name: &str) -> bool {
        self.scopes.get(name).is_some_and(|binding| binding.holds == Holds::Anything)
    }

    fn refuses_predefined(&self, name: &str) -> bool {
        self.options.strict && (self.options.is_extension)(name)
    }

    /// The course knows nothing of R's names.
    fn may_be_missing(&self, name: &str) -> bool {
        !self.options.strict && !(self.options.is_extension)(name)
    }

    pub(super) fn load(&mut self, Name { text, span }: Name<'s>) {
        if self.refuses_predefined(text) && self.defined(text).is_none() {
            self.raise(Diagnostic::extension(&format!("the predefined name '{text}'"), span));
        } else if let Some(refusal) = missing::variable(text, span)
            && self.may_be_missing(text)
            && self.defined(text).is_none()
        {
            self.raise(refusal);
        }
        let var = self.variable(text);
        self.builder.op(Op::Load(var), span);
    }

    /// The variable at which a call starts to look for its function.
    pub(super) fn called(&mut self, Name { text, span }: Name<'s>) -> Var {
        let refusal = if self.refuses_predefined(text) {
            Some(Diagnostic::extension(&format!("the function '{text}'"), span))
        } else if self.may_be_missing(text) {
            missing::function(text, span)
        } else {
            None
        };
        if let Some(refusal) = refusal.filter(|_| self.defined(text) != Some(Holds::Anything)) {
            self.raise(refusal);
        }
        self.variable(text)
    }

    #[inline(never)]
    pub(super) fn function(&mut self, name: Option<&str>, expr: &Expr<'s>, it: &Function<'s>) {
        self.inspectable(expr.span, |lowering| lowering.closure(name, expr, it));
    }

    fn closure(&mut self, name: Option<&str>, expr: &Expr<'s>, it: &Function<'s>) {
        self.anonymous += usize::from(name.is_none());
        let name = name.map_or_else(|| format!("function#{}", self.anonymous), str::to_owned);
        let is_library = self.r.is_some_and(|it| it.is_library);
        self.builder.begin_function(
            &name,
            if is_library { Origin::Library } else { Origin::Program },
            expr.span,
        );
        self.scopes.enter();
        let outer = std::mem::replace(
            &mut self.frame,
            Frame { level: self.builder.level(), ..Frame::default() },
        );
        self.declare(expr, it);
        if self.r.is_some() {
            let environment = outer.hidden.iter().find(|it| it.0 == Hidden::Environment);
            self.prologue(&name, expr, it, environment.map(|it| (outer.level, it.1)));
        }
        self.protected(expr.span, |lowering| lowering.body(it));
        self.frame = outer;
        self.scopes.leave();
        let id = self.builder.end_function();
        self.builder.op(Op::Closure(id), expr.span);
        if self.r.is_some() {
            self.finish_closure(it, expr.span);
        }
    }

    fn body(&mut self, it: &Function<'s>) {
        let mut defaults = self.constant_defaults(&it.params);
        let statements = match &it.body.kind {
            Kind::Block(statements) if !statements.is_empty() => statements,
            _ => std::slice::from_ref(&it.body),
        };
        for (at, statement) in statements.iter().enumerate() {
            self.defaults_for(statement, &mut defaults);
            self.builder.statement();
            self.expr(
                statement,
                if at + 1 == statements.len() { Context::Tail } else { Context::Effect },
            );
        }
    }

    fn declare(&mut self, function: &Expr<'s>, it: &Function<'s>) {
        let (level, params) = (self.builder.level(), &it.params);
        for (position, variable) in self.variables.of(function).iter().enumerate() {
            let name = variable.name;
            let default = params.get(position).map(|param| &param.default);
            let is_lazy = self.r.is_some_and(|r| r.laziness.is_lazy(it, name));
            let may_be_omitted = matches!(default, Some(None))
                && name != "..."
                && self.r.is_some_and(|r| r.is_library || r.laziness.may_be_omitted(it, name));
            let local = match default {
                Some(_) if is_lazy => self.builder.param(name, Param::Lazy),
                // R does not pass over a default to fill a later parameter.
                Some(_) if self.r.is_some() => self.builder.param(name, Param::Optional),
                Some(Some(_)) => self.builder.param(name, Param::Defaulted),
                Some(None) => self.builder.param(name, Param::Optional),
                None => self.builder.local(name, None),
            };
            // Every call ends at the global anyway.
            let is_implied = position < params.len() && self.scopes.get(name).is_none();
            if variable.needs_fallback() && !is_implied {
                let fallback = self.variable(name);
                self.builder.set_fallback(local, fallback);
            }
            let hidden = self.scopes.get(name).map_or(Holds::Data, |binding| binding.holds);
            self.scopes.declare(
                name,
                Binding {
                    level,
                    local,
                    holds: variable.holds.max(hidden),
                    is_lazy,
                    may_be_omitted,
                },
            );
        }
    }
}
