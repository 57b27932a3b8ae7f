//! Conditions, jumps and loops.

use super::{Parser, Token};
use crate::basic::ast::*;
use crate::{Diagnostic, syntax::Parse};
use poliz_ir::Span;

impl<'s> Parser<'_, 's> {
    /// An IF, up to the statement that it governs.
    pub(super) fn condition(&mut self) -> Parse<()> {
        let span = self.cursor.bump();
        let condition = self.expression()?;
        if self.cursor.at(Token::Goto) {
            self.cursor.extension("IF ... GOTO without THEN", self.cursor.span());
        } else {
            self.cursor.expect(Token::Then, "THEN")?;
        }
        self.push(Action::If(condition), span);
        self.open_ifs += 1;
        self.branch()
    }

    pub(super) fn otherwise(&mut self) -> Parse<()> {
        let span = self.keyword();
        self.push(Action::Else, span);
        self.open_ifs -= 1;
        self.branch()
    }

    /// Checks that something follows THEN or ELSE, and takes it if it is a line number.
    fn branch(&mut self) -> Parse<()> {
        let span = self.cursor.span();
        self.line.is_microsoft |= !self.cursor.at(Token::Number);
        match self.cursor.peek() {
            Token::Number => {
                self.cursor.extension("a line number after THEN or ELSE", span);
                let line = self.destination()?;
                self.push(Action::Jump(Transfer::Goto, line), span);
                self.statement_end()
            }
            Token::Newline | Token::End => {
                Err(self.cursor.expected("a statement or a line number"))
            }
            _ => Ok(()),
        }
    }

    /// What GOTO or GOSUB jumps to.
    pub(super) fn destination(&mut self) -> Parse<Expr<'s>> {
        if self.at_statement_end() {
            return Err(self.cursor.expected("a line number"));
        }
        self.expression()
    }

    pub(super) fn on(&mut self) -> Parse<Action<'s>> {
        let selector = self.expression()?;
        let transfer = match self.cursor.peek() {
            Token::Goto => Transfer::Goto,
            Token::Gosub => Transfer::Gosub,
            _ => return Err(self.cursor.expected("GOTO or GOSUB")),
        };
        self.cursor.bump();
        self.line.is_microsoft |= matches!(transfer, Transfer::Gosub);
        Ok(Action::On(selector, transfer, self.list(Self::line_number)?))
    }

    pub(super) fn for_loop(&mut self) -> Parse<Action<'s>> {
        let counter = self.counter()?;
        self.cursor.expect(Token::Eq, "'='")?;
        let start = self.expression()?;
        self.cursor.expect(Token::To, "TO")?;
        let limit = self.expression()?;
        let mut step = None;
        if self.cursor.at(Token::Step) {
            self.keyword();
            step = Some(self.expression()?);
        }
        Ok(Action::For(For { counter, start, limit, step }.into()))
    }

    pub(super) fn next(&mut self, span: Span) -> Parse<Action<'s>> {
        if self.at_statement_end() {
            self.line.is_microsoft = true;
            return Ok(Action::Next(vec![Next { counter: None, span }]));
        }
        let counters = self.list(Self::counter)?;
        if let Some(second) = counters.get(1) {
            self.cursor.extension("a NEXT with several counters", second.span);
        }
        let ends = counters.into_iter().map(|it| Next { span: it.span, counter: Some(it) });
        Ok(Action::Next(ends.collect()))
    }

    fn counter(&mut self) -> Parse<Name<'s>> {
        let counter = self.name("the loop's counter")?;
        if counter.value_type() == Type::Text {
            let message = "a loop's counter must be a numeric variable";
            return Err(Diagnostic::invalid(message, counter.span).into());
        }
        Ok(counter)
    }
}
