//! Finds each function's variables, and which of them can be read before they are set.
//!
//! In R, reading a local that is not set yet reads the enclosing function's variable of that name.
//! Allowing for that makes every use of the local slower, and may make the outer variable shared, so
//! it is done only for locals that this conservative analysis cannot prove to be set.

use super::ast::*;
use super::r::{
    environments::gains_variables,
    survey::{Survey, reads},
};
use crate::syntax::Scopes;
use poliz_ir::Constant;
use std::collections::{HashMap, HashSet};

/// What the assignments to a variable put in it. It holds the greatest of what they give.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Holds {
    /// No function of the program's own making.
    Data,
    Anything,
}

impl Holds {
    fn of(assign: &Assign<'_>) -> Holds {
        match &assign.value.kind {
            _ if !assign.is_whole() => Holds::Data,
            Kind::Constant(_) | Kind::Unary(..) | Kind::Binary(_) => Holds::Data,
            // `sum <- sum(x)` does not define the function that it calls.
            Kind::Call(callee, _) if is_variable(callee, assign.target.text) => Holds::Data,
            _ => Holds::Anything,
        }
    }
}

fn is_variable(expr: &Expr<'_>, name: &str) -> bool {
    matches!(expr.kind, Kind::Variable(text) if text == name)
}

/// Why a look-up may pass over a variable. Each reason covers those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Passed {
    Never,
    Unset,
    UnsetOrNoFunction,
}

/// A parameter, or a variable that a function assigns.
pub struct Variable<'s> {
    pub name: &'s str,
    pub holds: Holds,
    passed: Passed,
    /// Whether it is certainly set at the point that the analysis has reached.
    set: bool,
}

impl Variable<'_> {
    /// Whether a look-up can go on past it to the enclosing function.
    pub fn needs_fallback(&self) -> bool {
        self.passed != Passed::Never
    }
}

/// The variables of a program.
#[derive(Default)]
pub struct Variables<'s> {
    /// The globals that it may assign.
    pub globals: HashMap<&'s str, Holds>,
    locals: Vec<Variable<'s>>,
    /// Each function's part of `locals`, by the offset at which it starts.
    functions: HashMap<u32, std::ops::Range<usize>>,
}

impl<'s> Variables<'s> {
    /// The variables of a function expression, parameters first.
    pub fn of(&self, function: &Expr<'s>) -> &[Variable<'s>] {
        &self.locals[self.functions[&function.span.start].clone()]
    }

    fn assign_global(&mut self, name: &'s str, holds: Holds) {
        self.globals.entry(name).and_modify(|known| *known = holds.max(*known)).or_insert(holds);
    }
}

/// Only a program of the `r` dialect has a `survey`.
pub fn analyse<'a, 's>(program: &Program<'s>, survey: Option<&Survey<'a, 's>>) -> Variables<'s> {
    let open = survey
        .iter()
        .flat_map(|survey| survey.functions.iter().filter(|it| gains_variables(survey, it)));
    let open = open.map(|it| it.body.span.start).collect();
    let mut flow = Flow { is_lazy: survey.is_some(), open, ..Flow::default() };
    for statement in &program.statements {
        assignments(statement, &mut |name, holds| flow.found.assign_global(name, holds));
        flow.visit(statement);
    }
    flow.found
}

/// Visits the assignments that `expr` makes to variables of its own function.
fn assignments<'s>(expr: &Expr<'s>, found: &mut dyn FnMut(&'s str, Holds)) {
    match &expr.kind {
        Kind::Assign(it) if it.reach == Reach::Own => found(it.target.text, Holds::of(it)),
        Kind::For(each) => found(each.variable.text, Holds::Anything),
        _ => {}
    }
    expr.for_each_part(&mut |part| assignments(part, found));
}

/// Follows the program in the order of evaluation. A function's body is followed where the
/// function is made: what is set by then is set whenever it runs.
#[derive(Default)]
struct Flow<'s> {
    found: Variables<'s>,
    /// Whether an argument may not be evaluated.
    is_lazy: bool,
    /// Where the body starts of each function in which any name that is read may come to be a local.
    open: HashSet<u32>,
    scopes: Scopes<'s, usize>,
    /// The locals that are certainly set, in the order in which they became so.
    set: Vec<usize>,
    /// Whether control cannot get here: it has left by `return`, `break` or `next`.
    has_left: bool,
    /// The end of the innermost loop.
    loop_end: Option<Join>,
}

/// A point where paths meet.
struct Join {
    /// How many locals were set where the paths parted.
    before: usize,
    /// Those set since then on every path that has arrived, if one has.
    common: Option<Vec<usize>>,
}

impl Join {
    /// How many locals are followed through one, so that many paths among many stay linear.
    const WIDTH: usize = 100;
}

impl<'s> Flow<'s> {
    fn visit(&mut self, expr: &Expr<'s>) {
        match &expr.kind {
            Kind::Variable(name) => self.look_up(name, 0, Passed::Unset),
            Kind::Call(callee, arguments) if let Kind::Variable(name) = callee.kind => {
                for Argument { value, .. } in arguments {
                    if self.is_lazy {
                        self.perhaps(|flow| flow.visit(value))
                    } else {
                        self.visit(value)
                    }
                }
                self.look_up(name, 0, Passed::UnsetOrNoFunction);
            }
            Kind::Assign(assign) => self.assign(expr, assign),
            Kind::Function(function) => self.function(expr, function),
            Kind::Binary(chain) => {
                self.visit(&chain.first);
                for link in &chain.links {
                    self.perhaps(|flow| flow.visit(&link.operand));
                }
            }
            Kind::If(arms, otherwise) => self.conditional(arms, otherwise.as_deref()),
            Kind::For(each) => {
                self.visit(&each.sequence);
                self.looping(|flow| {
                    flow.set(each.variable.text);
                    flow.visit(&each.body);
                });
            }
            Kind::While(arm)
                if !matches!(arm.condition.kind, Kind::Constant(Constant::Logical(true))) =>
            {
                self.looping(|flow| expr.for_each_part(&mut |part| flow.visit(part)));
            }
            Kind::While(_) | Kind::Repeat(_) => {
                let end = self.looping(|flow| expr.for_each_part(&mut |part| flow.visit(part)));
                self.go_on_from(end);
            }
            Kind::Break => {
                self.loop_end = self.loop_end.take().map(|end| self.arrive(end));
                self.has_left = true;
            }
            _ => {
                expr.for_each_part(&mut |part| self.visit(part));
                self.has_left |= matches!(expr.kind, Kind::Return(_) | Kind::Next);
            }
        }
    }

    /// Follows code that may not run, or not to its end.
    fn perhaps<T>(&mut self, visit: impl FnOnce(&mut Self) -> T) -> T {
        let (before, had_left) = (self.set.len(), self.has_left);
        let result = visit(self);
        for index in self.set.drain(before..) {
            self.found.locals[index].set = false;
        }
        self.has_left = had_left;
        result
    }

    fn join(&self) -> Join {
        Join { before: self.set.len(), common: None }
    }

    /// Adds the path that leads here.
    fn arrive(&self, mut join: Join) -> Join {
        if !self.has_left {
            let since = || self.set[join.before..].iter().copied().take(Join::WIDTH).collect();
            join.common.get_or_insert_with(since).retain(|&index| self.found.locals[index].set);
        }
        join
    }

    fn go_on_from(&mut self, join: Join) {
        self.has_left = join.common.is_none();
        for index in join.common.into_iter().flatten() {
            self.found.locals[index].set = true;
            self.set.push(index);
        }
    }

    fn conditional(&mut self, arms: &[Guarded<'s>], otherwise: Option<&Expr<'s>>) {
        self.visit(&arms[0].condition);
        let mut end = self.join();
        for (index, arm) in arms.iter().enumerate() {
            end = self.perhaps(|flow| {
                if index > 0 {
                    flow.visit(&arm.condition);
                }
                flow.visit(&arm.body);
                flow.arrive(end)
            });
        }
        end = self.perhaps(|flow| {
            otherwise.into_iter().for_each(|otherwise| flow.visit(otherwise));
            flow.arrive(end)
        });
        self.go_on_from(end);
    }

    /// Follows a loop, and returns where its `break`s meet.
    fn looping(&mut self, visit: impl FnOnce(&mut Self)) -> Join {
        let outer = self.loop_end.replace(self.join());
        self.perhaps(visit);
        std::mem::replace(&mut self.loop_end, outer).expect("the loop is still the innermost")
    }

    fn set(&mut self, name: &str) {
        if let Some(index) = self.scopes.get_here(name)
            && !std::mem::replace(&mut self.found.locals[index].set, true)
        {
            self.set.push(index);
        }
    }

    /// Marks the locals that a look-up may pass over, after the `skipped` innermost.
    fn look_up(&mut self, name: &str, skipped: usize, reason: Passed) {
        for index in self.scopes.all(name).skip(skipped) {
            let local = &mut self.found.locals[index];
            let found = local.set && reason == Passed::Unset;
            // The locals beyond a marked one were marked with it.
            if found || local.passed >= reason {
                return;
            }
            local.passed = reason;
        }
    }

    fn assign(&mut self, expr: &Expr<'s>, assign: &Assign<'s>) {
        let name = assign.target.text;
        expr.for_each_part(&mut |part| self.visit(part));
        if assign.reach == Reach::Enclosing {
            let own = usize::from(self.scopes.get_here(name).is_some());
            self.look_up(name, own, Passed::Unset);
            return self.found.assign_global(name, Holds::of(assign));
        }
        if assign.subscripts.is_some() {
            self.look_up(name, 0, Passed::Unset);
        }
        self.set(name);
    }

    fn function(&mut self, expr: &Expr<'s>, function: &Function<'s>) {
        self.scopes.enter();
        let first = self.found.locals.len();
        for param in &function.params {
            // Even an empty parameter ends a look-up, unless that is for a function.
            self.declare(param.name.text, Holds::Anything);
            self.found.locals.last_mut().into_iter().for_each(|local| local.set = true);
        }

        for part in function.parts() {
            assignments(part, &mut |name, holds| self.declare(name, holds));
        }
        if self.open.contains(&function.body.span.start) {
            reads(&function.body).into_iter().for_each(|name| self.declare(name, Holds::Data));
        }
        self.found.functions.insert(expr.span.start, first..self.found.locals.len());
        let outer = self.loop_end.take();
        for part in function.parts() {
            self.perhaps(|flow| flow.visit(part));
        }
        self.loop_end = outer;
        self.scopes.leave();
    }

    fn declare(&mut self, name: &'s str, holds: Holds) {
        let locals = &mut self.found.locals;
        match self.scopes.get_here(name) {
            Some(index) => locals[index].holds = holds.max(locals[index].holds),
            None => {
                self.scopes.declare(name, locals.len());
                locals.push(Variable { name, holds, passed: Passed::Never, set: false });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Options, rbasic::parser::parse};

    fn falls_back(body: &str) -> bool {
        let text = format!("function(a) {{ {body}; x }}");
        let (program, _) =
            parse(&text, crate::rbasic::Dialect::Course, &Options::default(), |_| false);
        let variables = super::analyse(&program, None);
        variables.of(&program.statements[0]).iter().any(|it| it.name == "x" && it.needs_fallback())
    }

    #[test]
    fn a_local_set_on_every_path_needs_no_fallback() {
        assert!(!falls_back("if (a) x <- 1 else if (!a) return(0) else x <- 2"));
        assert!(!falls_back("repeat { if (a) next; x <- 1; if (a) break }"));
        assert!(!falls_back("while (TRUE) { for (i in a) break; x <- 1; break }"));
    }

    #[test]
    fn a_local_that_a_path_misses_needs_one() {
        assert!(falls_back("if (a) x <- 1 else if (!a) x <- 2"));
        assert!(falls_back("if (a) x <- 1 else a && return(0)"));
        assert!(falls_back("repeat { if (a) break; x <- 1; break }"));
        assert!(falls_back("repeat { for (i in if (a) break) 0; x <- 1; break }"));
        assert!(falls_back("while (a) { x <- 1; break }"));
    }
}
