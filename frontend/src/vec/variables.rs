//! Checks names and calls, and finds which parameters each function may write.

use super::{Definition, Known, ast::*, habits};
use crate::syntax::{Habit, Scopes};
use crate::{Diagnostic, Entry, Options};
use poliz_ir::{Origin, Span};
use std::{borrow::Cow, collections::HashMap, rc::Rc};

/// A function that may be called.
pub struct Callee<'s> {
    pub function: Rc<Function<'s>>,
    /// Where it comes from, if not from the text being compiled.
    pub definition: Option<&'s Definition>,
    /// For each parameter, whether a call may change it.
    pub writes: Vec<bool>,
    /// Whether it has a `return` with a value.
    pub returns_value: bool,
}

/// The functions that a text defines or reaches, its own first.
#[derive(Default)]
pub struct Callees<'s> {
    pub all: Vec<Callee<'s>>,
    pub by_name: HashMap<&'s str, usize>,
}

impl<'s> Callees<'s> {
    fn add(&mut self, function: Rc<Function<'s>>, definition: Option<&'s Definition>) -> usize {
        self.by_name.insert(function.name.text, self.all.len());
        let writes = vec![false; function.params.len()];
        self.all.push(Callee { function, definition, writes, returns_value: false });
        self.all.len() - 1
    }
}

/// A parameter: the index of its function, and its position.
type Parameter = (usize, usize);

#[derive(Clone, Copy)]
struct Binding {
    declared: Span,
    parameter: Option<Parameter>,
}

pub fn analyse<'s>(
    program: &Program<'s>,
    known: &'s Known,
    options: &Options,
) -> Result<Callees<'s>, Vec<Diagnostic>> {
    let mut analysis = Analysis {
        known,
        options,
        callees: Callees::default(),
        scopes: Scopes::default(),
        current: None,
        needed_at: HashMap::new(),
        pending: Vec::new(),
        written: Vec::new(),
        passed_as: HashMap::new(),
        errors: Vec::new(),
    };
    program.functions.iter().for_each(|function| analysis.define(function));
    if options.entry == Entry::Script {
        analysis.check_main();
    }
    if options.entry != Entry::Interactive {
        (0..analysis.callees.all.len()).for_each(|index| analysis.need(index, Span::default()));
    }
    program.statements.iter().for_each(|statement| analysis.statement(statement));
    while let Some(index) = analysis.pending.pop() {
        analysis.function(index);
    }
    for index in 0..program.functions.len() {
        if !analysis.needed_at.contains_key(&index) {
            analysis.function(index);
        }
    }
    analysis.spread_writes();
    if analysis.errors.is_empty() { Ok(analysis.callees) } else { Err(analysis.errors) }
}

struct Analysis<'a, 's> {
    known: &'s Known,
    options: &'a Options,
    callees: Callees<'s>,
    scopes: Scopes<'s, Binding>,
    /// The function being checked.
    current: Option<usize>,
    /// The functions that may run, each with the call in the text that leads to it. At the prompt,
    /// the others may still call what is not defined yet.
    needed_at: HashMap<usize, Span>,
    /// Those of them that are still to be checked.
    pending: Vec<usize>,
    /// Parameters that are assigned.
    written: Vec<Parameter>,
    /// For each parameter, those that are passed to it by reference.
    passed_as: HashMap<Parameter, Vec<Parameter>>,
    errors: Vec<Diagnostic>,
}

impl<'s> Analysis<'_, 's> {
    fn define(&mut self, function: &Rc<Function<'s>>) {
        let Name { text, span } = function.name;
        if let Some(&first) = self.callees.by_name.get(text) {
            let error =
                Diagnostic::invalid(format!("the function '{text}' is defined twice"), span);
            let first = self.callees.all[first].function.name.span;
            self.errors.push(error.with_note(first, "it is first defined here"));
        }
        self.callees.add(function.clone(), None);
    }

    fn check_main(&mut self) {
        let Some(&main) = self.callees.by_name.get("main") else {
            let error = Diagnostic::invalid("there is no function 'main'", Span::default());
            return self.errors.push(error.with_hint("a program starts in 'fun main() { ... }'"));
        };
        if let Some(param) = self.callees.all[main].function.params.first() {
            self.errors.push(Diagnostic::invalid("'main' takes no parameters", param.span));
        }
    }

    fn need(&mut self, index: usize, call: Span) {
        self.needed_at.entry(index).or_insert_with(|| {
            self.pending.push(index);
            call
        });
    }

    /// The function being checked, with the call that leads to it, if another text defines it.
    fn foreign(&self) -> Option<(&'s str, Span)> {
        let index = self.current?;
        let callee = &self.callees.all[index];
        callee.definition.map(|_| (callee.function.name.text, self.needed_at[&index]))
    }

    fn report(&mut self, mut error: Diagnostic) {
        if let Some((name, call)) = self.foreign() {
            error.message = format!("{}, in the function '{name}'", error.message);
            (error.span, error.notes) = (call, Vec::new());
        }
        self.errors.push(error);
    }

    fn function(&mut self, index: usize) {
        let function = self.callees.all[index].function.clone();
        (self.current, self.scopes) = (Some(index), Scopes::default());
        for (position, &param) in function.params.iter().enumerate() {
            self.declare(param, Some((index, position)));
        }
        function.body.iter().for_each(|statement| self.statement(statement));
    }

    fn declare(&mut self, Name { text, span }: Name<'s>, parameter: Option<Parameter>) {
        if let Some(first) = self.scopes.get_here(text) {
            let error =
                Diagnostic::invalid(format!("'{text}' is declared twice in one block"), span);
            self.report(error.with_note(first.declared, "it is first declared here"));
        }
        self.scopes.declare(text, Binding { declared: span, parameter });
    }

    fn block(&mut self, statements: &[Statement<'s>]) {
        self.scopes.enter();
        statements.iter().for_each(|statement| self.statement(statement));
        self.scopes.leave();
    }

    fn guarded(&mut self, arm: &Guarded<'s>) {
        self.expr(&arm.condition);
        self.block(&arm.body);
    }

    fn statement(&mut self, statement: &Statement<'s>) {
        match statement {
            Statement::Declare(name, _, value) => {
                self.expr(value);
                self.declare(*name, None);
            }
            Statement::Assign(place, _, value) => {
                let parameter = self.place(place);
                self.written.extend(parameter);
                self.expr(value);
            }
            Statement::Call(call) => self.call(call),
            Statement::Print(_, items) => items.iter().for_each(|item| self.expr(item)),
            Statement::Show(_, value) => self.expr(value),
            Statement::Return(keyword, value) => {
                match self.current {
                    Some(index) => self.callees.all[index].returns_value |= value.is_some(),
                    None if self.options.entry == Entry::Fragment => {}
                    None => {
                        self.report(Diagnostic::invalid("'return' is outside a function", *keyword))
                    }
                }
                value.iter().for_each(|value| self.expr(value));
            }
            Statement::If(arms, otherwise) => {
                arms.iter().for_each(|arm| self.guarded(arm));
                self.block(otherwise);
            }
            Statement::While(arm) => self.guarded(arm),
            Statement::Block(statements) => self.block(statements),
        }
    }

    fn expr(&mut self, expr: &Expr<'s>) {
        match expr {
            Expr::Constant(..) => {}
            Expr::Place(place) => _ = self.place(place),
            Expr::Vector(_, elements) => elements.iter().for_each(|element| self.expr(element)),
            Expr::Call(call) => self.call(call),
            Expr::Parenthesised(inner) | Expr::Unary(_, _, inner) => self.expr(inner),
            Expr::Binary(chain) => {
                self.expr(&chain.first);
                chain.links.iter().for_each(|link| self.expr(&link.operand));
            }
        }
    }

    /// Checks a place, and tells the parameter that it is or is part of.
    fn place(&mut self, place: &Place<'s>) -> Option<Parameter> {
        place.index.iter().for_each(|index| self.expr(&index.1));
        let binding = self.scopes.get(place.name.text);
        if binding.is_none() {
            self.check_global(place.name);
        }
        binding?.parameter
    }

    fn check_global(&mut self, Name { text, span }: Name<'s>) {
        let at_prompt = self.known.variables.contains(text);
        if at_prompt && self.current.is_none()
            || self.options.entry == Entry::Fragment
            || self.options.host_globals.iter().any(|it| it == text)
        {
            return;
        }
        let hint: Cow<'_, str> = match text {
            _ if Habit::of_word(text) == Some(Habit::Truth)
                && let Some(hint) = habits::for_word(text) =>
            {
                hint.into()
            }
            _ if at_prompt => {
                "a function sees only its own variables; pass it as an argument".into()
            }
            _ => format!("declare it first: 'var {text};'").into(),
        };
        let error = Diagnostic::invalid(format!("the variable '{text}' is not declared"), span);
        self.report(error.with_hint(hint).suggesting(text, self.candidates(self.scopes.names())));
    }

    fn call(&mut self, call: &Call<'s>) {
        let may_run = self.current.is_none_or(|index| self.needed_at.contains_key(&index));
        let callee = if may_run { self.callee(call) } else { None };
        for (position, argument) in call.arguments.iter().enumerate() {
            self.expr(argument);
            let passed =
                argument.reference().and_then(|name| self.scopes.get(name.text)?.parameter);
            if let Some((callee, passed)) = callee.zip(passed) {
                self.passed_as.entry((callee, position)).or_default().push(passed);
            }
        }
    }

    /// Checks a call, and tells its function unless that is the host's.
    fn callee(&mut self, call: &Call<'s>) -> Option<usize> {
        let Name { text, span } = call.name;
        let host = self.options.host_function(text).map(|function| function.arity);
        let index = self.callees.by_name.get(text).copied().or_else(|| {
            let definition = self.known.functions.get(text)?;
            let is_hidden = host.is_some() && definition.origin == Origin::Library;
            (!is_hidden).then(|| self.callees.add(definition.parse(), Some(definition)))
        });
        let arity = index.map(|index| self.callees.all[index].function.params.len()).or(host);
        match arity {
            None if self.options.entry == Entry::Fragment => {}
            None => self.report(self.unknown_function(call.name)),
            Some(arity) if arity != call.arguments.len() => {
                let (plural, given) = (if arity == 1 { "" } else { "s" }, call.arguments.len());
                let message = format!("'{text}' takes {arity} argument{plural}, not {given}");
                let mut error = Diagnostic::invalid(message, span);
                let callee = index.map(|index| &self.callees.all[index]);
                if let Some(callee) = callee.filter(|callee| callee.definition.is_none()) {
                    error = error.with_note(callee.function.name.span, "it is defined here");
                }
                self.report(error);
            }
            Some(_) => {}
        }
        index.inspect(|&index| self.need(index, self.foreign().map_or(span, |(_, call)| call)))
    }

    fn unknown_function(&self, Name { text, span }: Name<'s>) -> Diagnostic {
        let defined = self.callees.all.iter().map(|callee| callee.function.name.text);
        let hosts = self.options.host_functions.iter().map(|function| &*function.name);
        let known = self.known.functions.keys().map(String::as_str);
        let candidates = ["print", "vec"].into_iter().chain(hosts).chain(defined).chain(known);
        let error = Diagnostic::invalid(format!("the function '{text}' is not defined"), span);
        match habits::for_word(text) {
            _ if self.scopes.get(text).is_some() => {
                error.with_hint(format!("to index the variable, write '{text}[0]'"))
            }
            Some(hint) => error.with_hint(hint),
            None => error.suggesting(text, self.candidates(candidates)),
        }
    }

    /// Those of `names` that are worth comparing with a misspelt one: none in a flood of errors.
    fn candidates<T>(&self, names: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        names.take(if self.errors.len() < 100 { usize::MAX } else { 0 })
    }

    /// A parameter is also written by being passed to one that is.
    fn spread_writes(&mut self) {
        while let Some(parameter @ (index, position)) = self.written.pop() {
            self.callees.all[index].writes[position] = true;
            self.written.extend(self.passed_as.remove(&parameter).into_iter().flatten());
        }
    }
}
