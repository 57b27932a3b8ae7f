//! Which arguments are passed as promises.
//!
//! In R all are. But a promise costs a closure, and puts the caller's variables in cells, so here an
//! argument is evaluated before the call unless a program could tell. In
//!
//! ```r
//! unless <- function(test, action) if (!test) action
//! unless(n > 0, cat("none\n"))
//! ```
//!
//! `test` is forced first and so is evaluated at once. `action` may never be forced and its argument
//! prints, so that is a promise, and `unless` forces it where it reads it.

use super::effects::{Effects, GUARDING, Id, id};
use super::survey::{Site, Survey, any, calls_of, jumps, match_arguments};
use crate::rbasic::ast::*;
use poliz_ir::{Indexing, Span};
use std::collections::{HashMap, HashSet};

/// The decisions for one program.
#[derive(Default)]
pub struct Laziness<'s> {
    /// The arguments and the defaults that are promises, and the arms of `ifelse` that must wait.
    delayed: HashSet<(u32, u32)>,
    /// The parameters that may hold a promise.
    lazy: HashSet<(Id, &'s str)>,
    /// The parameters that a call may leave empty, and that may then be passed on.
    omitted: HashSet<(Id, &'s str)>,
}

/// How a function uses its parameters.
struct Uses<'s> {
    /// Forced before any effect, in this order.
    first: Vec<&'s str>,
    /// Forced sooner or later.
    always: Vec<&'s str>,
}

impl<'s> Laziness<'s> {
    pub fn of<'a>(survey: &'a Survey<'a, 's>, is_predefined: &'a dyn Fn(&str) -> bool) -> Self {
        let effects = Effects::of(survey, is_predefined);
        let uses_of = |it: &&'a Function<'s>| {
            (id(it), Uses { first: effects.forced(it, false), always: effects.forced(it, true) })
        };
        let uses: HashMap<Id, Uses> = survey.functions.iter().map(uses_of).collect();
        let is_only_called =
            |(name, _): &(&&str, _)| survey.bindings[**name] == 1 && !survey.read.contains(**name);
        let named: HashSet<Id> =
            survey.definitions.iter().filter(is_only_called).map(|it| id(it.1)).collect();
        let escaping = survey.functions.iter().filter(|it| !named.contains(&id(it)));
        let params =
            escaping.flat_map(|it| it.params.iter().map(|param| (id(it), param.name.text)));
        let open: Vec<_> =
            params.filter(|(of, name)| *name != "..." && !uses[of].first.contains(name)).collect();

        let (mut laziness, mut feeds_any) = (Laziness::default(), false);
        for site in &survey.sites {
            let waits = |it: &'a Expr<'s>| {
                effects.has_effects(it) || calls_program(survey, it) || may_be_out_of_bounds(it)
            };
            let values = site.arguments.iter().map(|it| &it.value);
            if let Some(function) = survey.known(site.callee) {
                laziness.call(survey, &effects, site, function, &uses[&id(function)]);
            } else if survey.library_name(site.callee) == Some("ifelse") {
                values
                    .skip(1)
                    .filter(|it| waits(it) || jumps(it))
                    .for_each(|it| laziness.delay(it));
            } else if effects.is_unknown(site.callee) && !open.is_empty() {
                for value in
                    values.filter(|it| it.name().is_none() && effects.has_effects(it) && !jumps(it))
                {
                    laziness.delay(value);
                    feeds_any = true;
                }
            }
        }
        laziness.lazy.extend(open.into_iter().filter(|_| feeds_any));
        for function in &survey.functions {
            let asked: Vec<_> = calls_of(function, "missing")
                .iter()
                .filter_map(|it| it.first()?.value.name())
                .collect();
            laziness.omitted.extend(asked.iter().map(|&name| (id(function), name)));
            for Parameter { name, default } in &function.params {
                let may_fail = |it: &&'a Expr<'s>| {
                    effects.has_effects(it)
                        || calls_program(survey, it)
                        || !asked.is_empty() && !it.is_constant()
                        || is_overtaken(function, name.text, it)
                };
                if let Some(default) = default.as_ref().filter(may_fail)
                    && !uses[&id(function)].first.contains(&name.text)
                {
                    laziness.delay(default);
                    laziness.lazy.insert((id(function), name.text));
                }
            }
        }
        laziness
    }

    fn call<'a>(
        &mut self,
        survey: &Survey<'a, 's>,
        effects: &Effects<'a, 's>,
        site: &Site<'a, 's>,
        function: &'a Function<'s>,
        uses: &Uses<'s>,
    ) {
        let names: Vec<&'s str> = function.params.iter().map(|param| param.name.text).collect();
        let matched = match_arguments(&names, site.arguments);
        let left_out = (0..names.len()).filter(|&at| !matched.contains(&Some(at)));
        self.omitted.extend(left_out.map(|at| (id(function), names[at])));
        let given: Vec<_> = site
            .arguments
            .iter()
            .zip(matched)
            .filter_map(|(it, at)| Some((&it.value, names[at?])))
            .collect();
        let turn = |name| uses.first.iter().position(|&it| it == name);
        let keeps_order = given
            .iter()
            .filter(|it| effects.has_effects(it.0))
            .filter_map(|it| turn(it.1))
            .is_sorted();
        for (value, name) in given.into_iter().filter(|it| !it.0.is_constant() && !jumps(it.0)) {
            let mentions = |names: &HashSet<&str>| {
                any(value, false, &mut |it| it.name().is_some_and(|it| names.contains(it)))
            };
            let recurses = |it: &'a Expr<'s>| matches!(&it.kind, Kind::Call(callee, _) if survey.known(callee).map(id) == site.within.map(id) && site.within.is_some());
            let is_promise = match value.kind {
                Kind::Function(_) | Kind::Blank => false,
                _ if turn(name).is_some() => !keeps_order && effects.has_effects(value),
                _ if effects.has_effects(value) => true,
                _ if effects.is_effectful(function) && mentions(&survey.changed_from_afar) => true,
                _ if !function.parts().any(|part| self::mentions(part, name)) => true,
                _ if value.name().is_none() && is_guarded(function, name) => true,
                _ if uses.always.contains(&name) => false,
                _ => {
                    any(value, false, &mut { recurses })
                        || may_be_out_of_bounds(value)
                        || site.is_kept
                            && mentions(&survey.changing)
                            && outlives_call(function, name)
                }
            };
            if is_promise {
                self.delay(value);
                self.lazy.insert((id(function), name));
            }
        }
    }

    fn delay(&mut self, expr: &Expr<'_>) {
        self.delayed.insert((expr.span.start, expr.span.end));
    }

    pub fn is_delayed(&self, span: Span) -> bool {
        self.delayed.contains(&(span.start, span.end))
    }

    pub fn is_lazy(&self, function: &Function<'_>, param: &'s str) -> bool {
        self.lazy.contains(&(id(function), param))
    }

    pub fn may_be_omitted(&self, function: &Function<'_>, param: &'s str) -> bool {
        self.omitted.contains(&(id(function), param))
    }
}

fn calls_program<'a, 's>(survey: &Survey<'a, 's>, expr: &'a Expr<'s>) -> bool {
    any(
        expr,
        false,
        &mut |it| matches!(&it.kind, Kind::Call(callee, _) if survey.known(callee).is_some() || callee.name() == Some("Recall")),
    )
}

fn mentions(expr: &Expr<'_>, name: &str) -> bool {
    any(expr, true, &mut |it| it.name() == Some(name))
}

/// Whether it takes one item of a list or one cell of an array. Unlike `x[i]`, those can fail, and a
/// program may rely on their not being evaluated.
fn may_be_out_of_bounds(expr: &Expr<'_>) -> bool {
    any(expr, false, &mut |it| match &it.kind {
        Kind::Index(_, subscripts) => {
            subscripts.indexing == Indexing::Element
                || subscripts.items.len() > 1 && subscripts.items.iter().all(Option::is_some)
        }
        _ => false,
    })
}

/// Whether the statement that first uses a parameter may, before that, assign what its default reads.
fn is_overtaken(function: &Function<'_>, param: &str, default: &Expr<'_>) -> bool {
    let statements = match &function.body.kind {
        Kind::Block(statements) => statements,
        _ => std::slice::from_ref(&function.body),
    };
    let Some(first) = statements.iter().find(|it| mentions(it, param)) else { return false };
    any(
        first,
        false,
        &mut |it| matches!(&it.kind, Kind::Assign(assign) if it.span != first.span && mentions(default, assign.target.text)),
    )
}

/// Whether an error in a parameter's argument might be caught.
fn is_guarded(function: &Function<'_>, name: &str) -> bool {
    let guards = |it: &Expr<'_>| {
        it.as_call().is_some_and(|it| GUARDING.contains(&it.0)) && mentions(it, name)
    };
    any(&function.body, false, &mut { guards })
}

/// Whether a function gives back a closure that uses a parameter.
fn outlives_call(function: &Function<'_>, name: &str) -> bool {
    let last = match &function.body.kind {
        Kind::Block(statements) => statements.last().unwrap_or(&function.body),
        _ => &function.body,
    };
    let result = if let Kind::Return(Some(result)) = &last.kind { result } else { last };
    matches!(result.kind, Kind::Function(_)) && mentions(result, name)
}
