//! Lines, conditions, jumps and loops.

use super::{Lowering, Rounding};
use crate::basic::{ast::*, loops};
use poliz_ir::{Access, Builder, JumpTable, Label, Op, Span, Terminator, Var};
use std::collections::HashMap;

/// Where control can go.
pub struct Labels {
    /// The start of each line, and then the end of the program.
    starts: Vec<Label>,
    numbered: HashMap<i64, Label>,
    /// `numbered` as a table, once a computed jump needs it.
    every_line: Option<JumpTable>,
    /// The NEXT of each FOR; see [`loops::pair`].
    pairs: HashMap<Span, Span>,
    /// The place after each NEXT that a FOR skips to.
    after_next: HashMap<Span, Label>,
    /// The WEND of each WHILE.
    wends: HashMap<Span, Span>,
    /// The test of each WHILE whose WEND is still to come, and the place after that WEND.
    open_whiles: Vec<(Label, Label)>,
    /// Labels that only lead to an error, placed after the program.
    dead_ends: Vec<(Label, DeadEnd)>,
    next_line: Label,
    /// For each IF of the line that is still to come, whether it has an ELSE; the last first.
    has_else: Vec<bool>,
    /// The ELSEs of the line that are still to come, the nearest last.
    elses: Vec<Label>,
}

enum DeadEnd {
    MissingLine(LineNumber),
    MissingNext(Span),
}

impl Labels {
    pub fn new(builder: &mut Builder, lines: &[Line<'_>]) -> Labels {
        let starts: Vec<Label> = (0..=lines.len()).map(|_| builder.label()).collect();
        let numbered = lines.iter().zip(&starts);
        Labels {
            numbered: numbered.filter_map(|(line, &at)| Some((line.number?.value, at))).collect(),
            every_line: None,
            pairs: loops::pair(lines),
            after_next: HashMap::new(),
            wends: loops::pair_whiles(lines),
            open_whiles: Vec::new(),
            dead_ends: Vec::new(),
            next_line: starts[0],
            has_else: Vec::new(),
            elses: Vec::new(),
            starts,
        }
    }

    pub fn next_line(&self) -> Label {
        self.next_line
    }

    pub fn of_line(&self, line: LineNumber) -> Option<Label> {
        self.numbered.get(&line.value).copied()
    }
}

impl Lowering<'_> {
    pub(super) fn begin_line(&mut self, index: usize, line: &Line<'_>) {
        self.builder.statement();
        self.builder.bind(self.labels.starts[index]);
        self.labels.next_line = self.labels.starts[index + 1];
        let mut unclaimed = 0_usize;
        for statement in line.statements.iter().rev() {
            match statement.action {
                Action::Else => unclaimed += 1,
                Action::If(_) => {
                    self.labels.has_else.push(unclaimed > 0);
                    unclaimed = unclaimed.saturating_sub(1);
                }
                _ => {}
            }
        }
    }

    pub(super) fn epilogue(&mut self) {
        self.builder.bind(self.labels.next_line);
        for (label, dead_end) in std::mem::take(&mut self.labels.dead_ends) {
            let (DeadEnd::MissingLine(LineNumber { span, .. }) | DeadEnd::MissingNext(span)) =
                dead_end;
            self.builder.terminate(Terminator::Leave, span);
            self.builder.statement();
            self.builder.bind(label);
            match dead_end {
                DeadEnd::MissingLine(line) => self.missing_line(line, Transfer::Goto),
                DeadEnd::MissingNext(_) => self.fail("FOR without NEXT", None, span),
            }
        }
    }

    fn dead_end(&mut self, dead_end: DeadEnd) -> Label {
        let label = self.builder.label();
        self.labels.dead_ends.push((label, dead_end));
        label
    }

    pub(super) fn condition(&mut self, condition: &Expr<'_>, span: Span) {
        let mut skip = self.labels.next_line;
        if self.labels.has_else.pop() == Some(true) {
            skip = self.builder.label();
            self.labels.elses.push(skip);
        }
        self.typed(condition, Type::Number);
        self.builder.terminate(Terminator::BranchUnless(self.dialect.domain, skip), span);
    }

    pub(super) fn otherwise(&mut self, span: Span) {
        self.builder.terminate(Terminator::Jump(self.labels.next_line), span);
        if let Some(label) = self.labels.elses.pop() {
            self.builder.bind(label);
        }
    }

    pub(super) fn jump(&mut self, transfer: Transfer, line: &Expr<'_>, span: Span) {
        let Some(value) = line.whole_literal() else {
            self.typed(line, Type::Number);
            let cases = self.labels.numbered.iter().map(|(&number, &label)| (number, label));
            let table =
                *self.labels.every_line.get_or_insert_with(|| self.builder.table(cases.collect()));
            return self.computed_jump(table, transfer, line.span);
        };
        self.jump_to(transfer, LineNumber { value, span: line.span }, span);
    }

    pub(super) fn jump_to(&mut self, transfer: Transfer, line: LineNumber, span: Span) {
        match (self.labels.numbered.get(&line.value), transfer) {
            (Some(&label), Transfer::Goto) => self.builder.terminate(Terminator::Jump(label), span),
            (Some(&label), Transfer::Gosub) => {
                self.builder.terminate(Terminator::Gosub(label), span)
            }
            (None, _) => self.missing_line(line, transfer),
        }
    }

    fn computed_jump(&mut self, table: JumpTable, transfer: Transfer, span: Span) {
        let subroutine = transfer == Transfer::Gosub;
        self.builder.terminate(Terminator::Switch { table, complete: true, subroutine }, span);
    }

    /// Fails as a computed jump to that line would.
    pub(super) fn missing_line(&mut self, line: LineNumber, transfer: Transfer) {
        self.push_whole(line.value, line.span);
        let nowhere = self.builder.table(Vec::new());
        self.computed_jump(nowhere, transfer, line.span);
    }

    pub(super) fn restart(&mut self, span: Span) {
        self.builder.terminate(Terminator::Jump(self.labels.starts[0]), span);
    }

    pub(super) fn open_while(&mut self, condition: &Expr<'_>, span: Span) {
        if !self.labels.wends.contains_key(&span) {
            return self.fail("WHILE without WEND", None, span);
        }
        let (test, done) = (self.builder.label(), self.builder.label());
        self.builder.bind(test);
        self.store_mark(span);
        self.typed(condition, Type::Number);
        self.builder.terminate(Terminator::BranchUnless(self.dialect.domain, done), span);
        self.labels.open_whiles.push((test, done));
    }

    pub(super) fn close_while(&mut self, span: Span) {
        let Some((test, done)) = self.labels.open_whiles.pop() else {
            return self.fail("WEND without WHILE", None, span);
        };
        self.builder.terminate(Terminator::Jump(test), span);
        self.builder.bind(done);
    }

    pub(super) fn on(&mut self, selector: &Expr<'_>, how: Transfer, to: &[LineNumber], span: Span) {
        self.ordinal(selector);
        if self.rounding == Rounding::Down {
            self.round_down(selector.span);
        }
        let labels = to.iter().map(|&line| match self.labels.numbered.get(&line.value) {
            Some(&label) => label,
            None => self.dead_end(DeadEnd::MissingLine(line)),
        });
        let cases = (1..).zip(labels).collect();
        let (table, subroutine) = (self.builder.table(cases), how == Transfer::Gosub);
        self.builder.terminate(Terminator::Switch { table, complete: false, subroutine }, span);
    }

    pub(super) fn open_loop(&mut self, each: &For<'_>, span: Span) {
        let counter = Var::Global(self.scalar(&each.counter));
        self.builder.op(Op::Address(counter, Access::Own), each.counter.span);
        self.converted(&each.start, &each.counter);
        self.converted(&each.limit, &each.counter);
        match &each.step {
            Some(step) => self.converted(step, &each.counter),
            None => self.push_whole(1, span),
        }
        let skip = match self.labels.pairs.get(&span) {
            Some(&next) => {
                *self.labels.after_next.entry(next).or_insert_with(|| self.builder.label())
            }
            None => self.dead_end(DeadEnd::MissingNext(span)),
        };
        self.builder.terminate(Terminator::OpenLoop(skip), span);
    }

    pub(super) fn next(&mut self, end: &Next<'_>) {
        let counter = end.counter.as_ref().map(|name| self.scalar(name));
        self.builder.terminate(Terminator::NextLoop(counter), end.span);
        if let Some(label) = self.labels.after_next.remove(&end.span) {
            self.builder.bind(label);
        }
    }
}
