//! What a whole program does with each name. Scopes are ignored, so a name that means two things
//! is simply not known.

use crate::rbasic::ast::*;
use std::collections::{BTreeSet, HashMap, HashSet};

/// A call, and the function whose text it is in.
pub struct Site<'a, 's> {
    pub callee: &'a Expr<'s>,
    pub arguments: &'a [Argument<'s>],
    pub within: Option<&'a Function<'s>>,
    /// Whether its result may outlast the round of a loop: it is in none, or what it gives is collected.
    pub is_kept: bool,
}

#[derive(Default)]
pub struct Survey<'a, 's> {
    /// How many assignments, loops and parameters bind each name.
    pub bindings: HashMap<&'s str, usize>,
    /// The names that are assigned a `function`, with the last of those.
    pub definitions: HashMap<&'s str, &'a Function<'s>>,
    /// The names that are used other than to be called.
    pub read: HashSet<&'s str>,
    /// The names that assignments bind.
    assigned: HashSet<&'s str>,
    /// The variables of loops, and those that are assigned in more than one place.
    pub changing: HashSet<&'s str>,
    /// The names that `<<-` assigns.
    pub changed_from_afar: HashSet<&'s str>,
    pub functions: Vec<&'a Function<'s>>,
    pub sites: Vec<Site<'a, 's>>,
    /// Whether it calls `parent.frame`.
    pub asks_for_callers: bool,
    /// Whether it has NA or NaN as a word.
    pub mentions_missing: bool,
    /// Where the variable of each `for` is written that is read after its loop.
    pub outlasted: HashSet<u32>,
    /// The variables that a `for` of this function has set last, with where it names them.
    left_by_loops: HashMap<&'s str, u32>,
    /// Whether the expression being visited is in a loop that collects nothing from it.
    is_fleeting: bool,
}

impl<'a, 's> Survey<'a, 's> {
    pub fn of(program: &'a Program<'s>) -> Self {
        let mut survey = Survey::default();
        program.statements.iter().for_each(|statement| survey.visit(statement, None));
        survey
    }

    /// The function that a callee certainly is.
    pub fn known(&self, callee: &'a Expr<'s>) -> Option<&'a Function<'s>> {
        match &callee.kind {
            Kind::Variable(name) => {
                self.definitions.get(name).copied().filter(|_| self.bindings[name] == 1)
            }
            Kind::Function(function) => Some(function),
            Kind::Parenthesised(inner) => self.known(inner),
            _ => None,
        }
    }

    /// The name of a callee that the program leaves to the library.
    pub fn library_name(&self, callee: &Expr<'s>) -> Option<&'s str> {
        callee.name().filter(|name| !self.definitions.contains_key(name))
    }

    fn bind(&mut self, name: &'s str) {
        *self.bindings.entry(name).or_default() += 1;
    }

    fn visit(&mut self, expr: &'a Expr<'s>, within: Option<&'a Function<'s>>) {
        match &expr.kind {
            Kind::Variable(name) => {
                self.read.insert(name);
                self.outlasted.extend(self.left_by_loops.get(name));
            }
            Kind::Reserved(word) => {
                self.mentions_missing |= word.starts_with("NA") || *word == "NaN"
            }
            Kind::Call(callee, arguments) => {
                self.asks_for_callers |= callee.name() == Some("parent.frame");
                self.sites.push(Site { callee, arguments, within, is_kept: !self.is_fleeting });
                if callee.name().is_some() {
                    return arguments.iter().for_each(|it| self.visit(&it.value, within));
                }
            }
            Kind::Assign(assign) => {
                self.bind(assign.target.text);
                if !self.assigned.insert(assign.target.text) {
                    self.changing.insert(assign.target.text);
                }
                if let (Kind::Function(function), true) = (&assign.value.kind, assign.is_whole()) {
                    self.definitions.insert(assign.target.text, function);
                }
                if assign.reach == Reach::Enclosing {
                    self.changed_from_afar.insert(assign.target.text);
                }
            }
            Kind::For(each) => {
                self.bind(each.variable.text);
                self.changing.insert(each.variable.text);
                self.left_by_loops.remove(each.variable.text);
            }
            Kind::Function(function) => {
                self.functions.push(function);
                function.params.iter().for_each(|param| self.bind(param.name.text));
                let outer = std::mem::take(&mut self.left_by_loops);
                function.parts().for_each(|part| self.visit(part, Some(function)));
                self.left_by_loops = outer;
            }
            _ => {}
        }
        let is_fleeting = match &expr.kind {
            Kind::For(_) | Kind::While(_) | Kind::Repeat(_) => true,
            Kind::Assign(it) => {
                self.is_fleeting
                    && it.is_whole()
                    && !any(&it.value, false, &mut |part| part.name() == Some(it.target.text))
            }
            _ => self.is_fleeting,
        };
        let outer = std::mem::replace(&mut self.is_fleeting, is_fleeting);
        expr.for_each_part(&mut |part| self.visit(part, within));
        self.is_fleeting = outer;
        match &expr.kind {
            Kind::For(each) => {
                _ = self.left_by_loops.insert(each.variable.text, each.variable.span.start)
            }
            Kind::Assign(assign) => _ = self.left_by_loops.remove(assign.target.text),
            _ => {}
        }
    }
}

/// Whether `test` holds of an expression or of any part. `is_deep` includes inner functions.
pub fn any<'a, 's>(
    expr: &'a Expr<'s>,
    is_deep: bool,
    test: &mut dyn FnMut(&'a Expr<'s>) -> bool,
) -> bool {
    let mut found = test(expr);
    if let (Kind::Function(function), true) = (&expr.kind, is_deep) {
        found = found || function.parts().any(|part| any(part, true, test));
    }
    expr.for_each_part(&mut |part| found = found || any(part, is_deep, test));
    found
}

/// Whether a name is in it, or in a function within it.
pub fn mentions(expr: &Expr<'_>, name: &str) -> bool {
    any(expr, true, &mut |it| it.name() == Some(name))
}

/// The ordinary names that it, or a function within it, uses other than to call them.
pub fn reads<'s>(expr: &Expr<'s>) -> BTreeSet<&'s str> {
    let (mut read, mut called) = (BTreeSet::new(), HashSet::new());
    let is_ordinary = |name: &&str| {
        !name.starts_with("..")
            && !name.contains("::")
            && !matches!(*name, ".Generic" | ".GlobalEnv")
    };
    any(expr, true, &mut |it| {
        if let Kind::Call(callee, _) = &it.kind {
            called.insert(callee.span.start);
        }
        read.extend(it.name().filter(is_ordinary).filter(|_| !called.contains(&it.span.start)));
        false
    });
    read
}

/// Whether a `return`, `break` or `next` is in it.
pub fn jumps(expr: &Expr<'_>) -> bool {
    any(expr, false, &mut |it| matches!(it.kind, Kind::Return(_) | Kind::Break | Kind::Next))
}

/// The arguments of each call of `name` in a function's own text.
pub fn calls_of<'a, 's>(function: &'a Function<'s>, name: &str) -> Vec<&'a [Argument<'s>]> {
    let mut found = Vec::new();
    for part in function.parts() {
        any(part, false, &mut |it| {
            found.extend(it.as_call().filter(|call| call.0 == name).map(|call| call.1));
            false
        });
    }
    found
}

/// The position of the parameter that each argument goes to, unless that is `...` or not sure.
pub fn match_arguments(params: &[&str], arguments: &[Argument<'_>]) -> Vec<Option<usize>> {
    let leading = params.iter().position(|&it| it == "...").unwrap_or(params.len());
    let by_name = |argument: &Argument<'_>| {
        let name = argument.name?.text;
        params
            .iter()
            .position(|&it| it == name)
            .or_else(|| params[..leading].iter().position(|it| it.starts_with(name)))
    };
    let named: Vec<Option<usize>> = arguments.iter().map(by_name).collect();
    let (mut free, mut is_sure) = ((0..leading).filter(|at| !named.contains(&Some(*at))), true);
    let position = |(argument, &named): (&Argument<'_>, &Option<usize>)| {
        is_sure &= argument.value.name() != Some("...");
        if argument.name.is_some() { named } else { free.next().filter(|_| is_sure) }
    };
    arguments.iter().zip(&named).map(position).collect()
}

/// The parameter that takes each argument, if that is sure.
pub fn takers<'s>(function: &Function<'s>, arguments: &[Argument<'_>]) -> Vec<Option<&'s str>> {
    let names: Vec<&'s str> = function.params.iter().map(|param| param.name.text).collect();
    let hands_on = arguments.iter().any(|it| it.value.name() == Some("..."));
    let rest = (names.contains(&"...") && (!hands_on || names.len() == 1)).then_some("...");
    match_arguments(&names, arguments)
        .into_iter()
        .map(|at| at.map(|at| names[at]).or(rest))
        .collect()
}
