//! Lowers what the `r` dialect adds to RBasic. Code that uses none of it gets RBasic's instructions.

mod assignment;
mod calls;
mod forms;
mod frames;
mod integers;
mod methods;
mod thunks;

pub use forms::{SPECIAL, is_special};
pub(super) use frames::Hidden;
pub(super) use thunks::Escape;

use super::{Context, Lowering};
use crate::rbasic::r::{laziness::Laziness, prelude, refusals, survey::Survey};
use crate::rbasic::{ast::*, variables::Holds};
use poliz_ir::{
    Access, Assigned, Constant, Domain, Label, Local, Op, Span, Terminator, Var, Visibility,
};

macro_rules! services {
    ($($constant:ident $name:literal $word:literal $yields:literal,)*) => {$(
        pub(super) static $constant: poliz_ir::Service =
            poliz_ir::Service { name: $name, notation: poliz_ir::Notation::Call($word), yields: $yields };
    )*};
}

services! {
    SHOW "r.show" "print" false,
    SHOW_VISIBLE "r.show_visible" "print" false,
    CALL "r.call" "do.call" true,
    CALL_FROM "r.call_from" "do.call" true,
    CALLER "r.caller" "parent.frame" true,
    WRITABLE "r.writable" "bindingIsLocked" false,
    FUNCTION "r.function" "match.fun" true,
    VARIADIC "r.variadic" "variadic" true,
    PROMISE "r.promise" "promise" true,
    FORCE "r.force" "force" true,
    LIST "r.list" "list" true,
    INTEGER "r.integer" "as.integer" true,
    COUNTED "r.counted" "as.integer" true,
    COUNTS "r.counts" "is.integer" true,
    USE_METHOD "r.use_method" "UseMethod" true,
    NEXT_METHOD "r.next_method" "NextMethod" true,
    GENERIC "r.generic" ".Generic" true,
    NARGS "r.nargs" "nargs" true,
    SWITCH "r.switch" "switch" true,
    NEEDS_YES "r.needs_yes" "any" true,
    NEEDS_NO "r.needs_no" "not.all" true,
    CHECK "r.check" "stopifnot" false,
    PROTECT "r.protect" "protect" true,
    ON_EXIT "r.on_exit" "on.exit" true,
    ENVIRONMENT "r.environment" "environment" true,
    GLOBALS "r.globals" "globalenv" true,
    PRODUCT "r.product" "%*%" true,
    MEMBER "r.member" "%in%" true,
}

/// What has been found out about a text in R.
#[derive(Clone, Copy)]
pub struct Facts<'a, 's> {
    pub survey: &'a Survey<'a, 's>,
    pub laziness: &'a Laziness<'s>,
    pub text: &'s str,
    /// Whether it is a part of the prelude.
    pub is_library: bool,
    /// Whether it has a handler for warnings, which an inlined function would not give.
    pub handles_warnings: bool,
    /// Whether it may ask a closure for its environment.
    pub inspects_closures: bool,
    /// Whether it may look past an environment into its parent.
    pub searches_parents: bool,
    /// Whether it may lock a variable or an environment.
    pub locks_variables: bool,
}

impl<'a, 's> Facts<'a, 's> {
    pub fn new(
        survey: &'a Survey<'a, 's>,
        laziness: &'a Laziness<'s>,
        text: &'s str,
        is_library: bool,
    ) -> Self {
        let mut names =
            survey.sites.iter().flat_map(|site| site.arguments).filter_map(|it| it.name);
        let handles_warnings = names.any(|name| matches!(name.text, "warning" | "condition"));
        let inspects = survey
            .sites
            .iter()
            .any(|site| site.callee.name() == Some("environment") && !site.arguments.is_empty());
        let inspects_closures = inspects
            || survey.read.contains("environment") && !survey.bindings.contains_key("environment");
        let searches_parents = survey.sites.iter().any(|site| {
            matches!(site.callee.name(), Some("get" | "get0" | "exists" | "parent.env"))
                && !site.arguments.iter().any(|it| {
                    it.name.is_some_and(|it| it.text == "inherits")
                        && matches!(it.value.kind, Kind::Constant(Constant::Logical(false)))
                })
        });
        let locks = |it: &str| matches!(it, "lockBinding" | "lockEnvironment");
        let locks_variables = survey
            .sites
            .iter()
            .filter_map(|site| site.callee.name())
            .chain(survey.read.iter().copied())
            .any(locks);
        Facts {
            locks_variables,
            survey,
            laziness,
            text,
            is_library,
            handles_warnings,
            inspects_closures,
            searches_parents,
        }
    }
}

impl<'a, 's> Lowering<'a, 's> {
    fn facts(&self) -> Facts<'a, 's> {
        self.r.expect("only R is lowered here")
    }

    /// The global that holds the library's own meaning of a name.
    pub(super) fn base(&mut self, name: &str) -> Var {
        Var::Global(self.builder.global(&format!("{name}#base")))
    }

    /// The library's variable for a free name, if that is not just the global of the name.
    pub(super) fn library_variable(&mut self, name: &str) -> Option<Var> {
        let facts = self.r?;
        let qualified = name.rsplit_once("::").map(|it| it.1.trim_matches('`'));
        let is_base = facts.is_library || prelude::defines(name) && self.defined(name).is_none();
        qualified.or(is_base.then_some(name)).map(|name| self.base(name))
    }

    /// The name of a callee that is certainly a function of the library.
    fn library_callee(&self, callee: &Expr<'s>) -> Option<&'s str> {
        let name = callee.name()?;
        let qualified = name.rsplit_once("::").map(|it| it.1.trim_matches('`'));
        qualified.or((self.defined(name) != Some(Holds::Anything)).then_some(name))
    }

    pub(super) fn load_base(&mut self, name: &str, span: Span) {
        let var = self.base(name);
        self.builder.op(Op::Load(var), span);
    }

    fn service(&mut self, service: &'static poliz_ir::Service, count: usize, span: Span) {
        self.builder.op(Op::Service(service, count as u32), span);
    }

    fn constant(&mut self, constant: Constant, span: Span) {
        self.builder.op(Op::Const(constant), span);
    }

    /// Assigns what `emit` leaves as the latest result.
    fn set(&mut self, var: Var, span: Span, emit: impl FnOnce(&mut Self)) {
        self.builder.op(Op::Address(var, Access::Own), span);
        emit(self);
        self.builder.op(Op::Assign(Assigned::Dropped), span);
    }

    /// A new local that holds what `emit` leaves.
    fn stash(&mut self, span: Span, emit: impl FnOnce(&mut Self)) -> Local {
        let local = self.builder.local("<value>", None);
        self.set(Var::Local(local), span, emit);
        local
    }

    fn fetch(&mut self, local: Local, span: Span) {
        self.builder.op(Op::Load(Var::Local(local)), span);
    }

    fn unless(&mut self, target: Label, span: Span) {
        self.builder.terminate(Terminator::BranchUnless(Domain::Vector, target), span);
    }

    /// Leaves what `yes` does if the latest result holds, and else what `no` does.
    fn choose(&mut self, span: Span, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let (otherwise, end) = (self.builder.label(), self.builder.value_label());
        self.unless(otherwise, span);
        yes(self);
        self.builder.terminate(Terminator::Jump(end), span);
        self.builder.bind(otherwise);
        no(self);
        self.builder.bind(end);
    }

    fn is_unset(&mut self, var: Var, span: Span) {
        self.builder.op(Op::Address(var, Access::In), span);
        self.builder.op(Op::IsUnset, span);
    }

    /// The value of a variable, or if it is unset an empty argument.
    fn load_or_blank(&mut self, var: Var, span: Span, load: impl FnOnce(&mut Self)) {
        self.is_unset(var, span);
        self.choose(span, |it| it.builder.op(Op::Blank, span), load);
    }

    /// Reads a variable of R, forcing it if it may hold a promise.
    pub(super) fn load_r(&mut self, Name { text, span }: Name<'s>) -> Visibility {
        if let Some(number) = text.strip_prefix("..").and_then(|it| it.parse::<u32>().ok()) {
            return self
                .load_from_dots(span, |it| it.constant(Constant::Number(number.into()), span));
        }
        self.refuse_absent(text, span);
        let var = self
            .hidden(Hidden::Generic)
            .filter(|_| text == ".Generic")
            .unwrap_or_else(|| self.variable(text));
        match text {
            ".GlobalEnv" => self.service(&GLOBALS, 0, span),
            _ => self.builder.op(Op::Load(var), span),
        }
        self.force(text, span)
    }

    /// Reads the argument in `...` whose number `emit` leaves.
    fn load_from_dots(&mut self, span: Span, emit: impl FnOnce(&mut Self)) -> Visibility {
        self.load_r(Name { text: "...", span });
        emit(self);
        self.builder.op(Op::Index(poliz_ir::Indexing::Element, 1), span);
        self.force("...", span)
    }

    /// Forces the latest result, if the variable that it came from may hold a promise.
    fn force(&mut self, name: &str, span: Span) -> Visibility {
        if !self.may_hold_promise(name) {
            return Visibility::Visible;
        }
        self.service(&FORCE, 1, span);
        Visibility::Unchanged
    }

    fn may_hold_promise(&self, name: &str) -> bool {
        self.scopes.all(name).any(|binding| binding.is_lazy)
    }

    fn refuse_absent(&mut self, name: &str, span: Span) {
        if self.is_absent(name)
            && let Some(refusal) = refusals::of(name, span)
        {
            self.raise(refusal);
        }
    }

    /// Whether neither the program nor the library gives a name a meaning.
    fn is_absent(&self, name: &str) -> bool {
        let own = name.split_once("::").filter(|it| refusals::PACKAGES.contains(&it.0));
        let own = own.map_or(name, |it| it.1.trim_matches([':', '`']));
        self.defined(name).is_none()
            && !self.facts().survey.bindings.contains_key(name)
            && !(self.options.is_r_builtin)(own)
            && !prelude::defines(own)
            && !matches!(own, ".Generic" | ".GlobalEnv")
    }

    /// In R, `NA^0` and `1^NA` are 1, and in the instruction for `^` they are NA. Whether a power may be
    /// one of those: it has the 0 or the 1 written out, or the program has an NA and no number rules it out.
    pub(super) fn may_absorb_missing(&self, base: Option<&Expr<'s>>, exponent: &Expr<'s>) -> bool {
        let is = |expr: &Expr<'s>, wanted: f64| match expr.kind {
            Kind::Constant(Constant::Number(it)) => Some(it == wanted),
            Kind::Constant(Constant::Integer(it)) => Some(it as f64 == wanted),
            Kind::Unary(..) if expr.is_constant() => Some(false),
            _ => None,
        };
        self.r.is_some_and(|facts| match (base.and_then(|it| is(it, 1.0)), is(exponent, 0.0)) {
            (None, None) => facts.survey.mentions_missing && !facts.is_library,
            (base, exponent) => base == Some(true) || exponent == Some(true),
        })
    }

    /// A subscript or an argument, which is empty if it names a parameter that is.
    pub(super) fn passed_on(&mut self, value: &Expr<'s>) {
        if self.facts().laziness.is_stranded(value.span) {
            let what = "'return', 'break' or 'next' in an argument that may not be evaluated";
            self.raise(crate::rbasic::missing::feature(what, value.span));
        }
        match value.name().filter(|name| self.scopes.get(name).is_some_and(|it| it.may_be_omitted))
        {
            Some(name) => {
                let var = self.variable(name);
                self.load_or_blank(var, value.span, |it| it.expr(value, Context::Value));
            }
            None => self.value(value),
        }
    }
}
