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

use super::effects::{Effects, Id, id};
use super::forcing::{self, Uses};
use super::survey::{Site, Survey, any, calls_of, jumps, mentions, takers};
use crate::rbasic::ast::*;
use poliz_ir::{Constant, Indexing, Span};
use std::collections::{HashMap, HashSet};

/// The decisions for one program.
#[derive(Default)]
pub struct Laziness<'s> {
    /// The arguments and the defaults that are promises, and the arms of `ifelse` that must wait.
    delayed: HashSet<(u32, u32)>,
    /// The arguments that jump and might not be evaluated. A promise cannot jump.
    stranded: HashSet<(u32, u32)>,
    /// The parameters that may hold a promise.
    lazy: HashSet<(Id, &'s str)>,
    /// The parameters that a call may leave empty, and that may then be passed on.
    omitted: HashSet<(Id, &'s str)>,
}

struct Analysis<'a, 's> {
    survey: &'a Survey<'a, 's>,
    effects: Effects<'a, 's>,
    uses: HashMap<Id, Uses<'s>>,
    /// The lazy parameters whose promise has effects or may fail, and so is not forced to hand it on.
    acting: HashSet<(Id, &'s str)>,
    /// The functions that a call of unknown callee may reach, until one of those gets a promise.
    escaping: Vec<&'a Function<'s>>,
    /// Whether any of those has a parameter that it does not force first.
    may_unknown_wait: bool,
    found: Laziness<'s>,
}

impl<'a, 's> Analysis<'a, 's> {
    /// The parameters that a function does not force first.
    fn open(&self, function: &'a Function<'s>) -> Vec<(Id, &'s str)> {
        let (of, params) = (id(function), function.params.iter().map(|param| param.name.text));
        params.filter(|name| !self.uses[&of].first.contains(name)).map(|name| (of, name)).collect()
    }

    /// Lets a function take a promise with effects wherever that could matter.
    fn feed(&mut self, function: &'a Function<'s>) {
        self.acting.extend(self.open(function));
    }

    /// Whether evaluating an argument of a call may have effects.
    fn acts(&self, site: &Site<'a, 's>, value: &'a Expr<'s>) -> bool {
        let is_acting = |it: &Expr<'s>| {
            site.within.map(id).zip(it.name()).is_some_and(|param| self.acting.contains(&param))
        };
        self.effects.has_effects(value) || any(value, false, &mut { is_acting })
    }

    fn site(&mut self, site: &Site<'a, 's>) {
        let (survey, values) = (self.survey, site.arguments.iter().map(|it| &it.value));
        let hands_on = values.clone().any(|it| it.name() == Some("...") && self.acts(site, it));
        match (survey.known(site.callee), survey.library_name(site.callee)) {
            (Some(function), _) => {
                self.call(site, function);
                if hands_on {
                    self.feed(function);
                }
            }
            (_, Some("ifelse")) => {
                let is_guard = values.clone().next().is_some_and(asks_kind);
                for arm in values.skip(1) {
                    if self.acts(site, arm)
                        || is_guard && !arm.is_constant()
                        || calls_program(survey, arm)
                        || may_be_out_of_bounds(arm)
                        || jumps(arm)
                    {
                        self.found.delay(arm);
                    }
                }
            }
            (_, Some("UseMethod")) => self.methods(site),
            _ if self.effects.is_unknown(site.callee) && self.may_unknown_wait => {
                let waits =
                    |it: &&'a Expr<'s>| it.name().is_none() && self.acts(site, it) && !jumps(it);
                let waiting: Vec<_> = values.filter(waits).collect();
                waiting.iter().for_each(|it| self.found.delay(it));
                if hands_on || !waiting.is_empty() {
                    std::mem::take(&mut self.escaping).into_iter().for_each(|it| self.feed(it));
                }
            }
            _ => {}
        }
    }

    /// A generic hands its promises on to its methods.
    fn methods(&mut self, site: &Site<'a, 's>) {
        let holds_any = |it| self.open(it).iter().any(|param| self.acting.contains(param));
        if let Some(Kind::Constant(Constant::Text(generic))) =
            site.arguments.first().map(|it| &it.value.kind)
            && site.within.is_some_and(holds_any)
        {
            for (name, method) in &self.survey.definitions {
                if name.strip_prefix(&**generic).is_some_and(|it| it.starts_with('.')) {
                    self.feed(method);
                }
            }
        }
    }

    fn call(&mut self, site: &Site<'a, 's>, function: &'a Function<'s>) {
        let (survey, of, takers) = (self.survey, id(function), takers(function, site.arguments));
        let names = function.params.iter().map(|param| param.name.text);
        let left_out = names.filter(|&name| !takers.contains(&Some(name)));
        self.found.omitted.extend(left_out.map(|name| (of, name)));
        let values = site.arguments.iter().map(|it| &it.value);
        let mut given: Vec<_> = values.zip(takers).filter_map(|it| Some((it.0, it.1?))).collect();
        given.retain(|it| it.0.name() != Some("...") && !it.0.is_constant());
        let uses = &self.uses[&of];
        let turn = |name| uses.first.iter().position(|&it| it == name);
        let keeps_order =
            given.iter().filter(|it| self.acts(site, it.0)).filter_map(|it| turn(it.1)).is_sorted();
        for (value, name) in given {
            let reads = |names: &HashSet<&str>| {
                any(value, false, &mut |it| it.name().is_some_and(|it| names.contains(it)))
            };
            let mut recurses = |it: &'a Expr<'s>| {
                let Kind::Call(callee, _) = &it.kind else { return false };
                site.within.is_some() && survey.known(callee).map(id) == site.within.map(id)
            };
            let acts = self.acts(site, value);
            let may_be_caught = value.name().is_none() && uses.guarded.contains(&name);
            let is_promise = match value.kind {
                Kind::Function(_) | Kind::Blank => false,
                _ if jumps(value) => {
                    if !uses.always.contains(&name) {
                        self.found.stranded.insert((value.span.start, value.span.end));
                    }
                    false
                }
                Kind::Assign(_) | Kind::Call(..)
                    if site.within.is_none() && site.is_kept && only_returns(function, name) =>
                {
                    true
                }
                _ if turn(name).is_some() => !keeps_order && acts,
                _ if acts || may_be_caught => true,
                _ if self.effects.is_effectful(function) && reads(&survey.changed_from_afar) => {
                    true
                }
                _ if !function.parts().any(|part| mentions(part, name)) => true,
                _ if uses.always.contains(&name) => false,
                _ => {
                    any(value, false, &mut recurses)
                        || may_be_out_of_bounds(value)
                        || site.is_kept && reads(&survey.changing) && outlives_call(function, name)
                }
            };
            if is_promise {
                self.found.delay(value);
                self.found.lazy.insert((of, name));
                self.acting.extend((acts || may_be_caught).then_some((of, name)));
            }
        }
    }

    fn defaults(&mut self, function: &'a Function<'s>) {
        let asked: Vec<_> = calls_of(function, "missing")
            .iter()
            .filter_map(|it| it.first()?.value.name())
            .collect();
        self.found.omitted.extend(asked.iter().map(|&name| (id(function), name)));
        for Parameter { name, default } in &function.params {
            let may_fail = |it: &&'a Expr<'s>| {
                self.effects.has_effects(it)
                    || calls_program(self.survey, it)
                    || !asked.is_empty() && !it.is_constant()
                    || is_overtaken(function, name.text, it)
            };
            if let Some(default) = default.as_ref().filter(may_fail)
                && !self.uses[&id(function)].first.contains(&name.text)
            {
                self.found.delay(default);
                self.found.lazy.insert((id(function), name.text));
            }
        }
    }
}

impl<'s> Laziness<'s> {
    pub fn of<'a>(survey: &'a Survey<'a, 's>, is_predefined: &'a dyn Fn(&str) -> bool) -> Self {
        /// A promise that is handed on more often than this is forced on its way.
        const MOST_ROUNDS: usize = 6;
        let effects = Effects::of(survey, is_predefined);
        let is_only_called =
            |(name, _): &(&&str, _)| survey.bindings[**name] == 1 && !survey.read.contains(**name);
        let named: HashSet<Id> =
            survey.definitions.iter().filter(is_only_called).map(|it| id(it.1)).collect();
        let escaping = survey.functions.iter().copied().filter(|it| !named.contains(&id(it)));
        let mut analysis = Analysis {
            survey,
            uses: forcing::uses(survey, &effects),
            effects,
            acting: HashSet::new(),
            escaping: escaping.collect(),
            may_unknown_wait: false,
            found: Laziness::default(),
        };
        analysis.may_unknown_wait =
            analysis.escaping.iter().any(|it| !analysis.open(it).is_empty());
        for _ in 0..MOST_ROUNDS {
            let before = analysis.acting.len();
            survey.sites.iter().for_each(|site| analysis.site(site));
            if analysis.acting.len() == before {
                break;
            }
        }
        survey.functions.iter().for_each(|function| analysis.defaults(function));
        analysis.found.lazy.extend(analysis.acting);
        analysis.found
    }

    pub fn is_stranded(&self, span: Span) -> bool {
        self.stranded.contains(&(span.start, span.end))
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

/// Whether it calls a function of the program, or hands one on to be called.
fn calls_program<'a, 's>(survey: &Survey<'a, 's>, expr: &'a Expr<'s>) -> bool {
    any(expr, false, &mut |it| survey.known(it).is_some() || it.name() == Some("Recall"))
}

/// Whether a test asks what kind of thing a value is, so that an arm may fail on the other kind.
fn asks_kind(test: &Expr<'_>) -> bool {
    let asks = |name: &str| match name {
        "is.na" | "is.nan" | "is.finite" | "is.infinite" => false,
        _ => {
            name.starts_with("is.")
                || matches!(
                    name,
                    "inherits" | "class" | "typeof" | "mode" | "exists" | "missing" | "length"
                )
        }
    };
    any(test, false, &mut |it| it.as_call().is_some_and(|it| asks(it.0)))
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

/// What a function gives back when it runs to its end.
fn result<'a, 's>(function: &'a Function<'s>) -> &'a Expr<'s> {
    let last = match &function.body.kind {
        Kind::Block(statements) => statements.last().unwrap_or(&function.body),
        _ => &function.body,
    };
    if let Kind::Return(Some(result)) = &last.kind { result } else { last }
}

/// Whether a function uses a parameter just as its result, which is then as visible as the argument.
fn only_returns(function: &Function<'_>, name: &str) -> bool {
    let result = result(function);
    let mut is_other = |it: &Expr<'_>| it.name() == Some(name) && it.span != result.span;
    result.name() == Some(name) && !function.parts().any(|part| any(part, true, &mut is_other))
}

/// Whether a function gives back a closure that uses a parameter.
fn outlives_call(function: &Function<'_>, name: &str) -> bool {
    let result = result(function);
    matches!(result.kind, Kind::Function(_)) && mentions(result, name)
}
