//! ON ERROR and RESUME.
//!
//! In a program that has an ON ERROR, each statement starts by storing its *mark*: a number made of
//! its line's and of its place in the line. When the runtime traps an error, it runs the module's
//! last statement. That keeps the mark as the failed one, and jumps to the handler. RESUME is then a
//! computed jump on the failed mark, and ERL is that mark's line.

use super::{Lowering, assignment::spare};
use crate::basic::{ast::*, known::Known, services};
use crate::{Diagnostic, DiagnosticKind};
use poliz_ir::{Arith, Label, Op, Span, Terminator};

/// The spare variables.
const CURRENT: &str = "statement";
const FAILED: &str = "failed";
const HANDLER: &str = "handler";

/// Microsoft's codes for the errors that the runtime cannot tell by themselves.
const SYNTAX_ERROR: i64 = 2;
const ILLEGAL_CALL: i64 = 5;
pub const DUPLICATE_DEFINITION: i64 = 10;
const TYPE_MISMATCH: i64 = 13;
const UNDEFINED_FUNCTION: i64 = 18;

#[derive(Default)]
pub struct Trapping {
    /// The first ON ERROR.
    span: Span,
    /// How many marks a line has room for.
    stride: i64,
    /// The mark of the statement being lowered.
    mark: i64,
    /// Where each statement starts, and where control goes after it.
    starts: Vec<(i64, Label)>,
    ends: Vec<(i64, Label)>,
    handlers: Vec<(i64, Label)>,
    /// The jumps of RESUME and of RESUME NEXT, which wait for those tables.
    exits: [Option<Label>; 2],
}

impl Trapping {
    pub fn of(lines: &[Line<'_>]) -> Option<Trapping> {
        let mut statements = lines.iter().flat_map(|line| &line.statements);
        let span = statements.find(|it| matches!(it.action, Action::Trap(_)))?.span;
        let stride = lines.iter().map(|line| line.statements.len() as i64).max()?;
        Some(Trapping { span, stride, ..Trapping::default() })
    }
}

impl Lowering<'_> {
    pub(super) fn mark_statement(
        &mut self,
        line: &Line<'_>,
        place: usize,
        statement: &Statement<'_>,
    ) {
        let Some(trapping) = &mut self.trapping else { return };
        let mark = line.number.map_or(0, |it| it.value) * trapping.stride + place as i64;
        let start = self.builder.label();
        self.builder.bind(start);
        trapping.mark = mark;
        trapping.starts.push((mark, start));
        self.store_mark(statement.span);
    }

    /// Stores the mark of the statement being lowered, if the program needs it.
    pub(super) fn store_mark(&mut self, span: Span) {
        if let Some(mark) = self.trapping.as_ref().map(|it| it.mark) {
            self.hidden(|this| this.set_spare(CURRENT, span, |this| this.push_whole(mark, span)));
        }
    }

    /// What an IF governs does not run if its condition fails.
    pub(super) fn mark_statement_end(&mut self, statement: &Statement<'_>) {
        let Some(trapping) = &mut self.trapping else { return };
        let mut end = self.labels.next_line();
        if !matches!(statement.action, Action::If(_)) {
            end = self.builder.label();
            self.builder.bind(end);
        }
        trapping.ends.push((trapping.mark, end));
    }

    fn set_spare(&mut self, name: &str, span: Span, value: impl FnOnce(&mut Self)) {
        let variable = spare(name, span);
        self.place(&variable);
        value(self);
        self.store(&variable, span);
    }

    pub(super) fn trap(&mut self, line: LineNumber, span: Span) {
        match (self.labels.of_line(line), &mut self.trapping) {
            _ if line.value == 0 => {}
            (Some(label), Some(trapping)) => trapping.handlers.push((line.value, label)),
            _ => return self.missing_line(line, Transfer::Goto),
        }
        self.hidden(|this| this.set_spare(HANDLER, span, |it| it.push_whole(line.value, span)));
        self.push_whole(line.value, line.span);
        self.service(&services::TRAP, 1, span);
    }

    pub(super) fn resume(&mut self, resumption: Resumption, span: Span) {
        self.service(&services::RESUME, 0, span);
        match (resumption, &mut self.trapping) {
            (Resumption::At(line), _) => self.jump_to(Transfer::Goto, line, span),
            (_, Some(trapping)) => {
                let exit = &mut trapping.exits[usize::from(matches!(resumption, Resumption::Next))];
                let exit = *exit.get_or_insert_with(|| self.builder.label());
                self.builder.terminate(Terminator::Jump(exit), span);
            }
            // With no error to end, the service has failed.
            (_, None) => {}
        }
    }

    /// ERL.
    pub(super) fn error_line(&mut self, span: Span) -> Known {
        let Some(stride) = self.trapping.as_ref().map(|it| it.stride) else {
            self.push_whole(0, span);
            return Known::Whole;
        };
        self.reference(&spare(FAILED, span));
        self.push_whole(stride, span);
        self.builder.op(Op::Arith(Arith::Div, self.dialect.domain), span);
        self.function(Function::Int, 1, span);
        Known::Whole
    }

    /// Lets a handler have an error of the text. A word that we lack always ends the program.
    pub(super) fn announce_diagnostic(&mut self, error: &Diagnostic) {
        let code = match error.kind {
            DiagnosticKind::Static if error.message.starts_with("type mismatch") => TYPE_MISMATCH,
            DiagnosticKind::Static if error.message.ends_with("has no DEF") => UNDEFINED_FUNCTION,
            DiagnosticKind::Static if error.message.starts_with("ERASE") => ILLEGAL_CALL,
            DiagnosticKind::Syntax if !error.message.starts_with("unknown") => SYNTAX_ERROR,
            _ => return,
        };
        self.announce(code, error.span);
    }

    /// Gives the next error its code.
    pub(super) fn announce(&mut self, code: i64, span: Span) {
        if self.trapping.is_some() {
            self.hidden(|this| {
                this.push_whole(code, span);
                this.service(&services::ERROR_CODE, 1, span);
            });
        }
    }

    /// The jumps of RESUME, and then the module's last statement, which leads to the handler.
    pub(super) fn trap_routine(&mut self) {
        let Some(Trapping { span, starts, ends, handlers, exits, .. }) = self.trapping.take()
        else {
            return;
        };
        self.builder.terminate(Terminator::Leave, span);
        for (exit, cases) in exits.into_iter().zip([starts, ends]) {
            if let Some(exit) = exit {
                self.builder.statement();
                self.builder.bind(exit);
                self.switch(FAILED, cases, span);
            }
        }
        self.builder.statement();
        self.set_spare(FAILED, span, |this| _ = this.reference(&spare(CURRENT, span)));
        self.switch(HANDLER, handlers, span);
    }

    fn switch(&mut self, variable: &str, mut cases: Vec<(i64, Label)>, span: Span) {
        cases.sort_unstable();
        cases.dedup_by_key(|case| case.0);
        let table = self.builder.table(cases);
        self.reference(&spare(variable, span));
        self.builder
            .terminate(Terminator::Switch { table, complete: true, subroutine: false }, span);
    }
}
