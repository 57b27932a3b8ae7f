//! PRINT, INPUT and the DATA statements.

use super::Lowering;
use crate::basic::{ast::*, dialect::Input, known::Known, services};
use poliz_ir::{Constant, Op, Service, Span};

impl Lowering<'_> {
    pub(super) fn print(&mut self, items: &[PrintItem<'_>], span: Span) {
        let library = self.dialect.library;
        for (index, item) in items.iter().enumerate() {
            match item {
                PrintItem::Value(value) => {
                    self.value(value);
                    let is_last = index + 1 == items.len();
                    self.service(if is_last { &library.print } else { &library.write }, 1, span);
                }
                PrintItem::Tab(span, column) => {
                    self.ordinal(column);
                    self.service(&services::TAB, 1, *span);
                }
                PrintItem::Spc(span, count) => {
                    self.ordinal(count);
                    self.service(&services::SPC, 1, *span);
                }
                PrintItem::Comma(span) => self.service(&library.comma, 0, *span),
                PrintItem::Semicolon => {}
            }
        }
        let ends_in_tab = matches!(items.last(), Some(PrintItem::Tab(..) | PrintItem::Spc(..)));
        if items.is_empty() || ends_in_tab && self.dialect.ends_line_after_tab {
            self.service(&services::NEWLINE, 0, span);
        }
    }

    /// PRINT USING.
    pub(super) fn format(&mut self, operands: &[Expr<'_>], ends_line: bool, span: Span) {
        self.typed(&operands[0], Type::Text);
        operands[1..].iter().for_each(|value| _ = self.value(value));
        self.service(&services::USING, operands.len(), span);
        if ends_line {
            self.service(&services::NEWLINE, 0, span);
        }
    }

    pub(super) fn line_input(
        &mut self,
        prompt: Option<&Prompt<'_>>,
        into: &Reference<'_>,
        span: Span,
    ) {
        self.require(Known::of_name(&into.name), Type::Text, into.name.span);
        self.place(into);
        self.push_text(prompt.map_or("", |it| it.text), prompt.map_or(span, |it| it.span));
        self.service(&services::INPUT_LINE, 1, span);
        self.store(into, span);
    }

    pub(super) fn input(
        &mut self,
        prompt: Option<&Prompt<'_>>,
        into: &[Reference<'_>],
        span: Span,
    ) {
        let library = self.dialect.library;
        match (self.dialect.input, prompt) {
            (Input::Stream, None) => {}
            (Input::Stream, Some(prompt)) => {
                self.push_text(prompt.text, prompt.span);
                self.service(&library.write, 1, span);
            }
            (Input::Dialogue, _) => {
                let text = prompt.map_or("", |it| it.text);
                let mark = if prompt.is_none_or(|it| it.is_question) { "? " } else { "" };
                self.push_text(&format!("{text}{mark}"), prompt.map_or(span, |it| it.span));
                let kinds = into.iter().map(|target| match target.name.value_type() {
                    Type::Number => '#',
                    Type::Text => '$',
                });
                self.hidden(|this| this.push_text(&kinds.collect::<String>(), span));
                self.service(&services::ASK, 2, span);
            }
        }
        self.receive(into, &library.input_number, &library.input_text);
    }

    /// Assigns each target what the service for its type gives.
    pub(super) fn receive(
        &mut self,
        targets: &[Reference<'_>],
        number: &'static Service,
        text: &'static Service,
    ) {
        for target in targets {
            let (name, span) = (&target.name, target.name.span);
            self.place(target);
            self.service(if name.value_type() == Type::Number { number } else { text }, 0, span);
            if name.is_integer() {
                self.round(Known::Number, span);
            }
            match target.arguments {
                Some(_) => self.store(target, span),
                None => self.hidden(|this| this.store(target, span)),
            }
        }
    }

    pub(super) fn data(&mut self, items: &[Datum<'_>]) {
        for item in items {
            match *item {
                Datum::Value(ref value) => {
                    self.value(value);
                    self.service(&services::DATA, 1, value.span);
                }
                Datum::Spelt(number, spelling, span) => {
                    self.builder.op(Op::Const(Constant::Number(number)), span);
                    self.hidden(|this| this.push_text(spelling, span));
                    self.service(&services::DATA, 2, span);
                }
            }
        }
    }

    pub(super) fn restore(&mut self, line: Option<LineNumber>, span: Span) {
        match line {
            None => self.service(&services::RESTORE, 0, span),
            Some(line) if self.labels.of_line(line).is_some() => {
                let before = self.data_lines.partition_point(|&number| number < line.value);
                self.push_whole(before as i64, line.span);
                self.service(&services::RESTORE_AT, 1, span);
            }
            Some(line) => self.missing_line(line, Transfer::Goto),
        }
    }
}
