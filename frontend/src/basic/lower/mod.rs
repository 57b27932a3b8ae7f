//! Lowers BASIC to the IR. The program is the top-level code, and its variables are globals.

mod arrays;
mod assignment;
mod control;
mod expression;
mod input_output;
mod names;
mod rounding;
mod trapping;

use super::ast::*;
use super::declarations::Declarations;
use super::dialect::{Dialect, Moment};
use super::services;
use crate::{Diagnostic, Entry, Options};
use control::Labels;
use poliz_ir::{
    Builder, Constant, Domain, Label, Local, Module, OnError, Op, Service, Source, Span, Terminator,
};
use rounding::Rounding;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use trapping::Trapping;

/// The module, and the errors that it raises.
pub fn lower(
    source: Arc<Source>,
    lines: &[Line<'_>],
    declarations: &Declarations,
    dialect: &'static Dialect,
    options: &Options,
) -> (Module, Vec<Diagnostic>) {
    let trapping = Trapping::of(lines);
    let on_error = if trapping.is_some() { OnError::Trap } else { OnError::Stop };
    let mut builder = Builder::new(source, on_error);
    let mut lowering = Lowering {
        labels: Labels::new(&mut builder, lines),
        builder,
        dialect,
        options,
        declarations,
        rounding: Rounding::of(lines, dialect, options),
        trapping,
        clearing: None,
        params: HashMap::new(),
        data_lines: Vec::new(),
        diagnostics: Vec::new(),
    };
    lowering.prologue(lines);
    for (index, line) in lines.iter().enumerate() {
        lowering.line(index, line);
    }
    lowering.epilogue();
    lowering.clearing_routine(lines);
    lowering.trap_routine();
    (lowering.builder.finish(), lowering.diagnostics)
}

struct Lowering<'a> {
    builder: Builder,
    dialect: &'static Dialect,
    options: &'a Options,
    declarations: &'a Declarations,
    labels: Labels,
    rounding: Rounding,
    /// What ON ERROR needs, if the program has one.
    trapping: Option<Trapping>,
    /// The subroutine that does a CLEAR's work, and the first CLEAR.
    clearing: Option<(Label, Span)>,
    /// The parameters of the DEF being lowered.
    params: HashMap<String, Local>,
    /// The line of each item of the declared data.
    data_lines: Vec<i64>,
    diagnostics: Vec<Diagnostic>,
}

impl Lowering<'_> {
    /// What holds before the first line runs.
    fn prologue(&mut self, lines: &[Line<'_>]) {
        if self.options.entry == Entry::Script {
            self.hidden(|this| this.service(&services::START, 0, Span::default()));
        }
        // In ECMA-55 such a loop is endless.
        if self.dialect.is_classic() && self.rounding != Rounding::HalfUp {
            self.hidden(|this| this.service(&services::ZERO_STEP_ENDS, 0, Span::default()));
        }
        let mut dimensioned = HashSet::new();
        for line in lines {
            for Statement { action, span } in &line.statements {
                match action {
                    Action::Def(definition) if self.is_fixed_function(definition) => {
                        self.builder.statement();
                        self.define(definition, *span);
                    }
                    Action::Data(items) if self.dialect.declarations == Moment::BeforeRunning => {
                        self.builder.statement();
                        self.data(items);
                        let number = line.number.map_or(0, |number| number.value);
                        self.data_lines.extend(items.iter().map(|_| number));
                    }
                    Action::Dim(arrays) => {
                        let first = arrays.iter().filter(|it| dimensioned.insert(&it.name.text));
                        first.for_each(|array| self.declare_array(array));
                    }
                    _ => {}
                }
            }
        }
        self.implicit_arrays(lines);
        if let Some(line) = self.options.start_line {
            let (value, span) = (line.try_into().unwrap_or(i64::MAX), Span::default());
            self.hidden(|this| this.jump_to(Transfer::Goto, LineNumber { value, span }, span));
        }
    }

    fn line(&mut self, index: usize, line: &Line<'_>) {
        self.begin_line(index, line);
        let mut starts_row = false;
        for (place, statement) in line.statements.iter().enumerate() {
            if starts_row && !matches!(statement.action, Action::Else) {
                self.builder.statement();
            }
            starts_row = !matches!(statement.action, Action::If(_) | Action::Else);
            self.mark_statement(line, place, statement);
            self.statement(statement);
            self.mark_statement_end(statement);
        }
    }

    fn statement(&mut self, &Statement { ref action, span }: &Statement<'_>) {
        match action {
            Action::Let(target, operator, value) => {
                self.place(target);
                self.converted(value, &target.name);
                self.store(target, *operator);
            }
            Action::Overwrite(overwrite) => self.overwrite(overwrite, span),
            Action::Swap(both) => self.swap(both, span),
            Action::Erase(names) => names.iter().for_each(|name| self.erase(name)),
            Action::Clear => self.clear(span),
            Action::Dim(arrays) => arrays.iter().for_each(|array| self.dim(array)),
            Action::OptionBase(base) if *base != self.declarations.base => {
                self.raise(Diagnostic::invalid("a program has only one OPTION BASE", span));
            }
            Action::Def(definition) if !self.is_fixed_function(definition) => {
                self.define(definition, span);
            }
            Action::Data(items) if self.dialect.declarations == Moment::WhenReached => {
                self.data(items);
            }
            Action::OptionBase(_) | Action::Def(_) | Action::Data(_) => {}
            Action::Default(..) | Action::Nothing => {}
            Action::If(condition) => self.condition(condition, span),
            Action::Else => self.otherwise(span),
            Action::Jump(transfer, line) => self.jump(*transfer, line, span),
            Action::On(selector, transfer, lines) => self.on(selector, *transfer, lines, span),
            Action::Return => self.builder.terminate(Terminator::Resume, span),
            Action::Pop => self.service(&services::POP, 0, span),
            Action::For(each) => self.open_loop(each, span),
            Action::Next(ends) => ends.iter().for_each(|end| self.next(end)),
            Action::While(condition) => self.open_while(condition, span),
            Action::Wend => self.close_while(span),
            Action::Restart => self.restart(span),
            Action::Trap(line) => self.trap(*line, span),
            Action::Resume(resumption) => self.resume(*resumption, span),
            Action::Error(code) => {
                self.count(code);
                self.service(&services::ERROR, 1, span);
            }
            Action::End => self.builder.terminate(Terminator::Leave, span),
            Action::Print(items) => self.print(items, span),
            Action::Input(prompt, targets) => self.input(prompt.as_ref(), targets, span),
            Action::Format(operands, ends_line) => self.format(operands, *ends_line, span),
            Action::Write(values) => {
                values.iter().for_each(|value| _ = self.value(value));
                self.service(&services::RECORD, values.len(), span);
            }
            Action::ClearScreen => self.service(&services::CLS, 0, span),
            Action::LineInput(prompt, target) => self.line_input(prompt.as_ref(), target, span),
            Action::Read(targets) => {
                let library = self.dialect.library;
                self.receive(targets, &library.read_number, &library.read_text);
            }
            Action::Restore(line) => self.restore(*line, span),
            Action::Randomize(seed) => {
                seed.iter().for_each(|seed| _ = self.typed(seed, Type::Number));
                self.service(&services::RANDOMIZE, seed.iter().len(), span);
            }
            Action::Value(value) => {
                self.value(value);
                self.hidden(|this| this.service(&this.dialect.library.print, 1, span));
            }
            Action::Invalid(error) => self.raise((**error).clone()),
        }
    }

    /// Emits bookkeeping, which the POLIZ leaves out.
    fn hidden(&mut self, emit: impl FnOnce(&mut Self)) {
        let shown = self.builder.replace_shown(false);
        emit(self);
        self.builder.replace_shown(shown);
    }

    fn service(&mut self, service: &'static Service, operands: usize, span: Span) {
        self.builder.op(Op::Service(service, operands as u32), span);
    }

    fn function(&mut self, function: Function, arguments: usize, span: Span) {
        if let Some(service) = self.dialect.library.function(function) {
            self.service(service, arguments, span);
        }
    }

    fn raise(&mut self, error: Diagnostic) {
        self.announce_diagnostic(&error);
        self.builder.op(Op::Raise(self.diagnostics.len() as u32), error.span);
        self.diagnostics.push(error);
    }

    /// Fails as the program runs. Unlike [`Self::raise`], it is no fault of the text.
    fn fail(&mut self, message: &str, hint: Option<&str>, span: Span) {
        self.hidden(|this| [message].iter().chain(&hint).for_each(|it| this.push_text(it, span)));
        self.service(&services::FAIL, 1 + hint.iter().len(), span);
    }

    /// A whole number as the dialect holds it.
    fn whole(&self, value: i64) -> Constant {
        match self.dialect.domain {
            Domain::Checked => Constant::Integer(value),
            _ => Constant::Number(value as f64),
        }
    }

    fn push_whole(&mut self, value: i64, span: Span) {
        self.builder.op(Op::Const(self.whole(value)), span);
    }

    fn push_text(&mut self, text: &str, span: Span) {
        self.builder.op(Op::Const(Constant::Text(text.into())), span);
    }
}
