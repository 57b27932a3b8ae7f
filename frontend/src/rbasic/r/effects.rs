//! Which code has effects whose order can be seen, and which parameters a function forces first.

use super::survey::{Survey, any};
use crate::rbasic::ast::*;
use std::collections::HashSet;

/// The library's functions that print, read, draw random numbers, signal or assign.
const EFFECTFUL: &str = "cat print message writeLines write str dput warning signalCondition readLines readline scan \
    runif rnorm sample sample.int rexp rbinom rpois rgeom set.seed assign rm Sys.time Sys.sleep proc.time quit q options do.call \
write.table write.csv prmatrix print.default invokeRestart";

/// The library's functions that evaluate an argument under a handler or a clock.
pub const GUARDING: [&str; 9] = [
    "withRestarts",
    "tryCatch",
    "try",
    "withCallingHandlers",
    "suppressWarnings",
    "suppressMessages",
    "system.time",
    "capture.output",
    "suppressPackageStartupMessages",
];

/// The identity of a function of the program.
pub type Id = *const ();

pub fn id(function: &Function<'_>) -> Id {
    std::ptr::from_ref(function).cast()
}

pub struct Effects<'a, 's> {
    survey: &'a Survey<'a, 's>,
    is_predefined: &'a dyn Fn(&str) -> bool,
    effectful: HashSet<Id>,
}

/// The parameters that are forced on every path, in order, before the point reached.
#[derive(Clone, Default)]
struct Forced<'s> {
    names: Vec<&'s str>,
    /// Whether what comes now may not run, or comes after an effect.
    is_closed: bool,
    /// Whether every path has ended in an error.
    has_failed: bool,
}

impl<'a, 's> Effects<'a, 's> {
    pub fn of(survey: &'a Survey<'a, 's>, is_predefined: &'a dyn Fn(&str) -> bool) -> Self {
        /// A longer chain of calls than this is taken to have no effects.
        const MOST_ROUNDS: usize = 50;
        let mut effects = Effects { survey, is_predefined, effectful: HashSet::new() };
        for _ in 0..MOST_ROUNDS {
            let is_new = |it: &&&Function| {
                !effects.is_effectful(it)
                    && it.parts().any(|part| any(part, false, &mut |it| effects.acts(it)))
            };
            let found: Vec<Id> = survey.functions.iter().filter(is_new).map(|it| id(it)).collect();
            if found.is_empty() {
                break;
            }
            effects.effectful.extend(found);
        }
        effects
    }

    pub fn is_effectful(&self, function: &Function<'_>) -> bool {
        self.effectful.contains(&id(function))
    }

    /// Whether a call may be of any function at all.
    pub fn is_unknown(&self, callee: &'a Expr<'s>) -> bool {
        self.survey.known(callee).is_none()
            && !self.survey.library_name(callee).is_some_and(self.is_predefined)
    }

    /// Whether an expression has an effect outside its function, apart from its parts.
    fn acts(&self, expr: &'a Expr<'s>) -> bool {
        match &expr.kind {
            Kind::Assign(assign) => assign.reach == Reach::Enclosing,
            Kind::Call(callee, arguments) => match self.survey.known(callee) {
                Some(function) => self.is_effectful(function),
                None => {
                    let is_passed = |it: &'a Argument<'s>| {
                        self.survey.known(&it.value).is_some_and(|it| self.is_effectful(it))
                    };
                    self.is_unknown(callee)
                        || EFFECTFUL.split(' ').any(|it| Some(it) == callee.name())
                        || arguments.iter().any(is_passed)
                }
            },
            _ => false,
        }
    }

    /// Whether it matters when, and whether, an argument is evaluated.
    pub fn has_effects(&self, argument: &'a Expr<'s>) -> bool {
        any(argument, false, &mut |it| match &it.kind {
            Kind::Assign(_) => true,
            Kind::Variable(name) => {
                !self.survey.bindings.contains_key(name) && !(self.is_predefined)(name)
            }
            _ => self.acts(it) || fails(it),
        })
    }

    /// The parameters that a function certainly forces, in order: before its first effect, or
    /// with `at_any_time` before it ends.
    pub fn forced(&self, function: &'a Function<'s>, at_any_time: bool) -> Vec<&'s str> {
        let mut forced = Forced::default();
        self.follow(&function.body, at_any_time, &mut forced);
        if any(&function.body, false, &mut |it| {
            it.as_call().is_some_and(|it| matches!(it.0, "UseMethod" | "NextMethod"))
        }) {
            forced.names.extend(function.params.iter().map(|param| param.name.text));
        }
        forced.names.retain(|name| function.params.iter().any(|param| param.name.text == *name));
        forced.names
    }

    fn follow(&self, expr: &'a Expr<'s>, at_any_time: bool, forced: &mut Forced<'s>) {
        /// So many names are followed, which keeps a long function from taking quadratic time.
        const MOST_NAMES: usize = 64;
        if forced.is_closed || forced.names.len() > MOST_NAMES {
            return;
        }
        let follow = |part, forced: &mut Forced<'s>| self.follow(part, at_any_time, forced);
        let perhaps = |part, forced: &mut Forced<'s>| {
            let mut inside = forced.clone();
            follow(part, &mut inside);
            forced.is_closed |= inside.is_closed && !inside.has_failed;
        };
        let force = |name, forced: &mut Forced<'s>| {
            if !forced.names.contains(&name) && !forced.is_closed {
                forced.names.push(name)
            }
        };
        match &expr.kind {
            Kind::Variable(name) => force(name, forced),
            Kind::Call(callee, _) if self.survey.library_name(callee) == Some("substitute") => {
                forced.is_closed = true
            }
            Kind::If(arms, otherwise) => {
                let mut ends = Vec::new();
                for arm in arms {
                    follow(&arm.condition, forced);
                    ends.push(forced.clone());
                    ends.last_mut().into_iter().for_each(|end| follow(&arm.body, end));
                }
                otherwise.iter().for_each(|it| follow(it, forced));
                ends.into_iter().for_each(|end| forced.meet(end));
            }
            Kind::For(each) => {
                follow(&each.sequence, forced);
                perhaps(&each.body, forced);
            }
            Kind::While(arm) => {
                follow(&arm.condition, forced);
                perhaps(&arm.body, forced);
            }
            Kind::Binary(chain) => {
                follow(&chain.first, forced);
                for link in &chain.links {
                    if matches!(link.operator, Operator::ShortCircuit(_)) {
                        perhaps(&link.operand, forced)
                    } else {
                        follow(&link.operand, forced)
                    }
                }
            }
            Kind::Call(..)
                if let Some((name, arguments)) = expr.as_call()
                    && (GUARDING.contains(&name)
                        || matches!(name, "switch" | "ifelse" | "missing" | "on.exit")) =>
            {
                let certain = usize::from(matches!(name, "switch" | "ifelse")).min(arguments.len());
                arguments[..certain].iter().for_each(|it| follow(&it.value, forced));
                arguments[certain..].iter().for_each(|it| perhaps(&it.value, forced));
            }
            _ => {
                expr.for_each_part(&mut |part| follow(part, forced));
                if let Kind::Assign(assign) = &expr.kind
                    && !assign.is_whole()
                {
                    force(assign.target.text, forced);
                }
                forced.has_failed |= fails(expr) && !forced.is_closed;
                forced.is_closed |= forced.has_failed
                    || matches!(expr.kind, Kind::Return(_) | Kind::Break | Kind::Next)
                    || !at_any_time && self.acts(expr);
            }
        }
    }
}

fn fails(expr: &Expr<'_>) -> bool {
    expr.as_call().is_some_and(|it| it.0 == "stop")
}

impl Forced<'_> {
    fn meet(&mut self, other: Self) {
        if self.has_failed {
            *self = other;
        } else if !other.has_failed {
            self.names.retain(|name| other.names.contains(name));
            self.is_closed |= other.is_closed;
        }
    }
}
