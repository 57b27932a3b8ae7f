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
        self.doubt_condition(&condition);
        if self.cursor.at(Token::Goto) {
            self.cursor.extension("IF ... GOTO without THEN", self.cursor.span());
        } else if self.is_classic() && self.at_statement_after_condition() {
            self.cursor.extension("IF without THEN", self.cursor.span());
        } else {
            if self.is_classic() && self.cursor.lexeme(1).token == Token::Then {
                self.cursor.eat(Token::Comma);
            }
            self.cursor.expect(Token::Then, "THEN")?;
        }
        self.push(Action::If(condition), span);
        self.open_ifs += 1;
        self.branch()
    }

    /// The TRS-80 needs no THEN before a statement that starts with a keyword.
    fn at_statement_after_condition(&self) -> bool {
        super::starts_statement(self.cursor.peek()) && !self.cursor.at(Token::Rem)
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
        if !self.cursor.at(Token::Number) {
            self.needs(Era::EightK);
        }
        match self.cursor.peek() {
            Token::Number => {
                self.cursor.extension("a line number after THEN or ELSE", span);
                let line = self.destination()?;
                self.push(Action::Jump(Transfer::Goto, line), span);
                self.statement_end()
            }
            Token::Newline | Token::End if !self.is_classic() => {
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
        if !self.is_classic() || !self.cursor.at(Token::Number) {
            return self.expression();
        }
        // Text after a line's number is ignored, unless all of it is an expression.
        let (start, mentions) = (self.cursor.position(), self.line.mentions.len());
        if let Ok(computed) = self.expression()
            && self.at_statement_end()
        {
            return Ok(computed);
        }
        self.cursor.rewind(start);
        self.line.mentions.truncate(mentions);
        let line = self.primary()?;
        self.ignored_text();
        Ok(line)
    }

    /// A classic RETURN may name the line to go on at.
    pub(super) fn subroutine_end(&mut self, span: Span) -> Parse<Action<'s>> {
        if !self.is_classic() || !self.cursor.at(Token::Number) {
            return Ok(Action::Return);
        }
        self.cursor.extension("a line number after RETURN", self.cursor.span());
        self.push(Action::Pop, span);
        Ok(Action::Jump(Transfer::Goto, self.primary()?))
    }

    pub(super) fn on(&mut self) -> Parse<Action<'s>> {
        let selector = self.expression()?;
        let transfer = match self.cursor.peek() {
            Token::Goto => Transfer::Goto,
            Token::Gosub => Transfer::Gosub,
            _ => return Err(self.cursor.expected("GOTO or GOSUB")),
        };
        self.cursor.bump();
        if matches!(transfer, Transfer::Gosub) {
            self.needs(Era::EightK);
        }
        Ok(Action::On(selector, transfer, self.list(Self::line_number)?))
    }

    pub(super) fn for_loop(&mut self) -> Parse<Action<'s>> {
        let counter = self.counter(Role::Written)?;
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
            self.needs(Era::EightK);
            return Ok(Action::Next(vec![Next { counter: None, span }]));
        }
        let counters = self.list(|parser| parser.counter(Role::Dummy))?;
        if let Some(second) = counters.get(1) {
            self.cursor.extension("a NEXT with several counters", second.span);
        }
        let ends = counters.into_iter().map(|it| Next { span: it.span, counter: Some(it) });
        Ok(Action::Next(ends.collect()))
    }

    fn counter(&mut self, role: Role) -> Parse<Name<'s>> {
        let counter = self.variable("the loop's counter", role)?;
        if counter.value_type() == Type::Text {
            let message = "a loop's counter must be a numeric variable";
            return Err(Diagnostic::invalid(message, counter.span).into());
        }
        Ok(counter)
    }
}
