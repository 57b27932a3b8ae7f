//! Which code has effects whose order can be seen.

use super::survey::{Survey, any};
use crate::rbasic::ast::*;
use std::collections::HashSet;

/// The library's functions that print, read, draw random numbers, signal or assign.
const EFFECTFUL: &str = "cat print message writeLines write str dput warning signalCondition readLines readline scan \
    runif rnorm sample sample.int rexp rbinom rpois rgeom set.seed assign rm Sys.time Sys.sleep proc.time quit q options do.call \
write.table write.csv prmatrix print.default invokeRestart";

/// The library's functions that evaluate an argument under a handler or a clock.
pub const GUARDING: [&str; 10] = [
    "withVisible",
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
    pub fn acts(&self, expr: &'a Expr<'s>) -> bool {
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
}

/// Whether it is a call of `stop`.
pub fn fails(expr: &Expr<'_>) -> bool {
    expr.as_call().is_some_and(|it| it.0 == "stop")
}
