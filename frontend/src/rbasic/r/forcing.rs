//! Which of its parameters a function is sure to force. In
//!
//! ```r
//! report <- function(ok, text) { if (!ok) cat("failed: "); cat(text) }
//! check <- function(ok, why) if (!ok) report(ok, why)
//! ```
//!
//! `report` forces `ok` before it has any effect, and `text` always but later. `check` may never force
//! `why`. An argument is forced only if its callee forces it, so the answers are found in rounds.

use super::effects::{Effects, GUARDING, Id, fails, id};
use super::survey::{Survey, any, calls_of, mentions, takers};
use crate::rbasic::ast::*;
use std::collections::HashMap;

/// How a function uses its parameters.
#[derive(PartialEq)]
pub struct Uses<'s> {
    /// Forced before any effect, in this order.
    pub first: Vec<&'s str>,
    /// Forced sooner or later.
    pub always: Vec<&'s str>,
    /// Forced where an error might be caught.
    pub guarded: Vec<&'s str>,
}

/// The uses in each function of a program.
pub fn uses<'a, 's>(survey: &Survey<'a, 's>, effects: &Effects<'a, 's>) -> HashMap<Id, Uses<'s>> {
    /// An argument that is handed on more often than this is taken to be forced.
    const MOST_ROUNDS: usize = 6;
    let mut known = HashMap::new();
    for _ in 0..MOST_ROUNDS {
        let walk = |at_any_time| Walk { survey, effects, known: &known, at_any_time };
        let uses_of = |&it: &&'a Function<'s>| {
            let (first, always) = (walk(false).forced(it), walk(true).forced(it));
            (id(it), Uses { first, always, guarded: walk(true).guarded(it) })
        };
        let found: HashMap<_, _> = survey.functions.iter().map(uses_of).collect();
        if found == known {
            break;
        }
        known = found;
    }
    known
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

impl<'s> Forced<'s> {
    fn add(&mut self, name: &'s str) {
        if !self.names.contains(&name) && !self.is_closed {
            self.names.push(name)
        }
    }

    fn meet(&mut self, other: Self) {
        if self.has_failed {
            *self = other;
        } else if !other.has_failed {
            self.names.retain(|name| other.names.contains(name));
            self.is_closed |= other.is_closed;
        }
    }
}

struct Walk<'w, 'a, 's> {
    survey: &'w Survey<'a, 's>,
    effects: &'w Effects<'a, 's>,
    /// What the last round found.
    known: &'w HashMap<Id, Uses<'s>>,
    /// Whether it goes on after an effect.
    at_any_time: bool,
}

impl<'a, 's> Walk<'_, 'a, 's> {
    fn forced(&self, function: &'a Function<'s>) -> Vec<&'s str> {
        let mut forced = Forced::default();
        self.follow(&function.body, &mut forced);
        let params = function.params.iter().map(|param| param.name.text);
        let calls = |name| !calls_of(function, name).is_empty();
        if calls("NextMethod") || calls("UseMethod") && self.at_any_time {
            forced.names.extend(params.clone());
        } else if calls("UseMethod") {
            params.clone().take(1).for_each(|object| forced.add(object));
        }
        forced.names.retain(|&name| params.clone().any(|it| it == name));
        forced.names
    }

    fn guarded(&self, function: &'a Function<'s>) -> Vec<&'s str> {
        let mut guarded: Vec<&'a Expr<'s>> = Vec::new();
        any(&function.body, false, &mut |it| {
            if it.as_call().is_some_and(|it| GUARDING.contains(&it.0)) {
                guarded.push(it);
            } else if let Some((uses, given)) = self.given(it) {
                let is_guarded =
                    |it: &(_, Option<&str>)| it.1.is_some_and(|it| uses.guarded.contains(&it));
                guarded.extend(given.into_iter().filter(is_guarded).map(|it| it.0));
            }
            false
        });
        let params = function.params.iter().map(|param| param.name.text);
        params.filter(|name| guarded.iter().any(|it| mentions(it, name))).collect()
    }

    /// For a call of a function that the last round saw, its uses and each argument's parameter.
    fn given(&self, call: &'a Expr<'s>) -> Option<(&Uses<'s>, Given<'a, 's>)> {
        let Kind::Call(callee, arguments) = &call.kind else { return None };
        let function = self.survey.known(callee)?;
        let values = arguments.iter().map(|it| &it.value);
        Some((self.known.get(&id(function))?, values.zip(takers(function, arguments)).collect()))
    }

    fn perhaps(&self, expr: &'a Expr<'s>, forced: &mut Forced<'s>) {
        let mut inside = forced.clone();
        self.follow(expr, &mut inside);
        forced.is_closed |= inside.is_closed && !inside.has_failed;
    }

    fn follow(&self, expr: &'a Expr<'s>, forced: &mut Forced<'s>) {
        /// So many names are followed, which keeps a long function from taking quadratic time.
        const MOST_NAMES: usize = 64;
        if forced.is_closed || forced.names.len() > MOST_NAMES {
            return;
        }
        match &expr.kind {
            Kind::Variable(name) => forced.add(name),
            Kind::Call(callee, _) if self.survey.library_name(callee) == Some("substitute") => {
                forced.is_closed = true
            }
            Kind::If(arms, otherwise) => {
                let mut ends = Vec::new();
                for arm in arms {
                    self.follow(&arm.condition, forced);
                    ends.push(forced.clone());
                    ends.last_mut().into_iter().for_each(|end| self.follow(&arm.body, end));
                }
                otherwise.iter().for_each(|it| self.follow(it, forced));
                ends.into_iter().for_each(|end| forced.meet(end));
            }
            Kind::For(each) => {
                self.follow(&each.sequence, forced);
                self.perhaps(&each.body, forced);
            }
            Kind::While(arm) => {
                self.follow(&arm.condition, forced);
                self.perhaps(&arm.body, forced);
            }
            Kind::Binary(chain) => {
                self.follow(&chain.first, forced);
                for link in &chain.links {
                    match link.operator {
                        Operator::ShortCircuit(_) => self.perhaps(&link.operand, forced),
                        _ => self.follow(&link.operand, forced),
                    }
                }
            }
            Kind::Call(..)
                if let Some((name, arguments)) = expr.as_call()
                    && (GUARDING.contains(&name)
                        || matches!(name, "switch" | "ifelse" | "missing" | "on.exit")) =>
            {
                let certain = usize::from(matches!(name, "switch" | "ifelse")).min(arguments.len());
                arguments[..certain].iter().for_each(|it| self.follow(&it.value, forced));
                arguments[certain..].iter().for_each(|it| self.perhaps(&it.value, forced));
            }
            _ => {
                self.parts(expr, forced);
                if let Kind::Assign(assign) = &expr.kind
                    && !assign.is_whole()
                {
                    forced.add(assign.target.text);
                }
                forced.has_failed |= fails(expr) && !forced.is_closed;
                forced.is_closed |= forced.has_failed
                    || matches!(expr.kind, Kind::Return(_) | Kind::Break | Kind::Next)
                    || !self.at_any_time && self.effects.acts(expr);
            }
        }
    }

    fn parts(&self, expr: &'a Expr<'s>, forced: &mut Forced<'s>) {
        let Some((uses, given)) = self.given(expr) else {
            return expr.for_each_part(&mut |part| self.follow(part, forced));
        };
        let certain = if self.at_any_time { &uses.always } else { &uses.first };
        for (value, taker) in given {
            match taker.is_some_and(|it| certain.contains(&it)) {
                true => self.follow(value, forced),
                false => self.perhaps(value, forced),
            }
        }
    }
}

/// Arguments, each with the parameter that takes it if that is sure.
type Given<'a, 's> = Vec<(&'a Expr<'s>, Option<&'s str>)>;
