//! Finds the variable that each name means.
//!
//! A `set` of a name that nothing binds makes a variable for the whole of its function, the text
//! before it and the functions inside it included. So each body is searched for those first.

use super::ast::*;
use crate::syntax::Scopes;
use std::collections::{HashMap, HashSet};

/// The index of a [`Variable`].
pub type Id = usize;

pub struct Variable<'s> {
    pub name: &'s str,
    /// How many functions enclose it.
    level: usize,
    /// Whether any `set` changes it.
    pub is_set: bool,
    /// Whether its `let` gives it a function, and a function inside that one uses it.
    pub is_used_within: bool,
    /// Whether the analysis is inside the function that its `let` gives it.
    is_being_defined: bool,
}

/// What a function, or the top level, has apart from its parameter and its `let`s.
#[derive(Default)]
pub struct Body<'s> {
    /// The variables that its `set`s make.
    pub made: Vec<Id>,
    /// The names that it uses and nothing binds. Each may be the name that it was called by.
    pub free: Vec<&'s str>,
}

/// The variables of a program.
#[derive(Default)]
pub struct Variables<'s> {
    pub all: Vec<Variable<'s>>,
    pub top_level: Body<'s>,
    /// The names that stand for the function of a `call` or a `gen`.
    called: HashSet<&'s str>,
    /// By the offset of the parameter.
    functions: HashMap<u32, Body<'s>>,
    /// By the offset of the name.
    meanings: HashMap<u32, Id>,
}

impl<'s> Variables<'s> {
    /// The variable that a name declares or means, unless it is free or a global from outside.
    pub fn meaning(&self, name: Name<'s>) -> Option<Id> {
        self.meanings.get(&name.span.start).copied()
    }

    /// The body of the function that has this parameter.
    pub fn body(&self, parameter: Name<'s>) -> &Body<'s> {
        &self.functions[&parameter.span.start]
    }

    /// The names of the variables that `set` makes at top level.
    pub fn globals(&self) -> impl Iterator<Item = &'s str> {
        self.top_level.made.iter().map(|&id| self.all[id].name)
    }

    /// Whether a function may find itself under the name that it was called by.
    pub fn names_matter(&self) -> bool {
        self.functions.values().flat_map(|body| &body.free).any(|name| self.called.contains(name))
    }
}

/// `is_global` tells the names that the host or an earlier text has bound.
pub fn analyse<'s>(program: Option<&Expr<'s>>, is_global: &dyn Fn(&str) -> bool) -> Variables<'s> {
    let found = Variables::default();
    let mut analysis =
        Analysis { found, scopes: Scopes::default(), level: 0, free: Vec::new(), is_global };
    analysis.found.top_level = program.map(|program| analysis.body(program)).unwrap_or_default();
    analysis.found
}

struct Analysis<'a, 's> {
    found: Variables<'s>,
    scopes: Scopes<'s, Id>,
    level: usize,
    /// Those of the body being analysed.
    free: Vec<&'s str>,
    is_global: &'a dyn Fn(&str) -> bool,
}

/// Visits the names that `expr` sets in its own function and does not bind itself.
fn loose_sets<'s>(expr: &Expr<'s>, bound: &mut Scopes<'s, ()>, found: &mut dyn FnMut(&'s str)) {
    match &expr.kind {
        Kind::Set(name, _) if bound.get(name.text).is_none() => found(name.text),
        Kind::Let(bindings, body) => {
            bound.enter();
            for binding in bindings {
                loose_sets(&binding.value, bound, found);
                bound.declare(binding.name.text, ());
            }
            loose_sets(body, bound, found);
            bound.leave();
        }
        _ => {}
    }
    expr.operands().iter().for_each(|operand| loose_sets(operand, bound, found));
}

impl<'s> Analysis<'_, 's> {
    fn declare(&mut self, name: &'s str) -> Id {
        let (id, level) = (self.found.all.len(), self.level);
        let (is_set, is_used_within, is_being_defined) = (false, false, false);
        self.found.all.push(Variable { name, level, is_set, is_used_within, is_being_defined });
        self.scopes.declare(name, id);
        id
    }

    fn bind(&mut self, name: Name<'s>) -> Id {
        let id = self.declare(name.text);
        self.found.meanings.insert(name.span.start, id);
        id
    }

    fn is_free(&self, name: &str) -> bool {
        self.scopes.get(name).is_none() && !(self.is_global)(name)
    }

    fn body(&mut self, body: &Expr<'s>) -> Body<'s> {
        let mut made = Vec::new();
        loose_sets(body, &mut Scopes::default(), &mut |name| {
            if self.is_free(name) {
                made.push(self.declare(name));
            }
        });
        let outer = std::mem::take(&mut self.free);
        self.visit(body);
        let mut free = std::mem::replace(&mut self.free, outer);
        free.sort_unstable();
        free.dedup();
        Body { made, free }
    }

    fn resolve(&mut self, name: Name<'s>) -> Option<&mut Variable<'s>> {
        if self.is_free(name.text) {
            self.free.push(name.text);
        }
        let id = self.scopes.get(name.text)?;
        self.found.meanings.insert(name.span.start, id);
        let variable = &mut self.found.all[id];
        variable.is_used_within |= variable.is_being_defined && self.level > variable.level + 1;
        Some(variable)
    }

    fn visit(&mut self, expr: &Expr<'s>) {
        match &expr.kind {
            Kind::Var(name) => _ = self.resolve(*name),
            Kind::Set(name, _) => self.resolve(*name).into_iter().for_each(|it| it.is_set = true),
            Kind::Call(pair) => self.found.called.extend(pair[0].name()),
            Kind::Gen(pair) => self.found.called.extend(pair[1].name()),
            Kind::Let(bindings, body) => {
                self.scopes.enter();
                bindings.iter().for_each(|binding| self.binding(binding));
                self.visit(body);
                self.scopes.leave();
            }
            Kind::Function(parameter, body) => self.function(*parameter, body),
            _ => {}
        }
        expr.operands().iter().for_each(|operand| self.visit(operand));
    }

    fn binding(&mut self, Binding { name, value, .. }: &Binding<'s>) {
        if let Kind::Function(..) = value.kind {
            let id = self.bind(*name);
            self.found.all[id].is_being_defined = true;
            self.visit(value);
            self.found.all[id].is_being_defined = false;
        } else {
            self.visit(value);
            self.bind(*name);
        }
    }

    #[inline(never)]
    fn function(&mut self, parameter: Name<'s>, body: &Expr<'s>) {
        self.level += 1;
        self.scopes.enter();
        self.bind(parameter);
        let body = self.body(body);
        self.found.functions.insert(parameter.span.start, body);
        self.scopes.leave();
        self.level -= 1;
    }
}
