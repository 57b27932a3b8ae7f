//! The statements that only `classic-basic` has.

use super::{Parser, Token};
use crate::basic::ast::*;
use crate::basic::defaults::Letters;
use crate::basic::later::{self, Command};
use crate::{Diagnostic, syntax::Parse};
use poliz_ir::Span;

impl<'s> Parser<'_, 's> {
    /// What follows the word at `span`.
    pub(super) fn command(&mut self, command: Command, span: Span) -> Parse<Action<'s>> {
        Ok(match command {
            Command::Clear => self.settings().map(|()| Action::Clear)?,
            Command::Cls => self.settings().map(|()| Action::ClearScreen)?,
            Command::KeyOff | Command::Width => self.settings().map(|()| Action::Nothing)?,
            Command::Default(suffix) => {
                let letters = self.list(Self::letters)?.into_iter().fold(0, |all, it| all | it);
                self.defaults.set(letters, suffix);
                Action::Default(letters, suffix)
            }
            Command::Erase => Action::Erase(self.list(|parser| parser.name("an array"))?),
            Command::Error => Action::Error(self.expression()?),
            Command::LineInput => self.line_input()?,
            Command::Resume => Action::Resume(self.resumption()?),
            Command::Run if self.at_statement_end() => {
                self.push(Action::Clear, span);
                Action::Restart
            }
            Command::Run if self.cursor.at(Token::Number) => {
                self.push(Action::Clear, span);
                Action::Jump(Transfer::Goto, self.primary()?)
            }
            Command::Run => return Err(refusal("RUN with a file", later::Device::Files, span)),
            Command::Swap => {
                let first = self.target()?;
                self.cursor.expect(Token::Comma, "','")?;
                Action::Swap([first, self.target()?].into())
            }
            Command::Wend => Action::Wend,
            Command::While => {
                let condition = self.expression()?;
                self.doubt_condition(&condition);
                Action::While(condition)
            }
            Command::Write if self.at_statement_end() => Action::Write(Vec::new()),
            Command::Write => Action::Write(self.list(Self::expression)?),
        })
    }

    /// Passes sizes of memory or of the screen, which mean nothing here.
    fn settings(&mut self) -> Parse<()> {
        while !self.at_statement_end() {
            if self.cursor.eat(Token::Comma).is_none() {
                self.expression()?;
            }
        }
        Ok(())
    }

    /// `A` or `I-N`.
    fn letters(&mut self) -> Parse<Letters> {
        let (start, first) = (self.cursor.span(), self.letter()?);
        let last = if self.cursor.eat(Token::Minus).is_some() { self.letter()? } else { first };
        if last < first {
            let span = start.to(self.cursor.previous().span);
            return Err(Diagnostic::syntax("this range of letters is backwards", span).into());
        }
        Ok((2 << last) - (1 << first))
    }

    fn letter(&mut self) -> Parse<u8> {
        match (self.cursor.peek(), self.cursor.text().as_bytes()) {
            (Token::Name, &[letter]) => {
                self.cursor.bump();
                Ok(letter.to_ascii_uppercase() - b'A')
            }
            _ => Err(self.cursor.expected("a letter")),
        }
    }

    /// What follows `ON ERROR`.
    pub(super) fn trap(&mut self) -> Parse<Action<'s>> {
        self.cursor.expect(Token::Goto, "GOTO")?;
        self.line_number().map(Action::Trap)
    }

    fn resumption(&mut self) -> Parse<Resumption> {
        if self.cursor.eat(Token::Next).is_some() {
            return Ok(Resumption::Next);
        }
        let line = (!self.at_statement_end()).then(|| self.line_number()).transpose()?;
        Ok(line.filter(|line| line.value != 0).map_or(Resumption::Again, Resumption::At))
    }

    /// `MID$(S$, P, N) = T$`
    pub(super) fn overwrite(&mut self) -> Parse<Action<'s>> {
        self.needs(Era::Gw);
        self.keyword();
        let open = self.cursor.expect(Token::OpenParen, "'('")?;
        let target = self.target()?;
        self.cursor.expect(Token::Comma, "','")?;
        let mut counts = vec![self.expression()?];
        if self.cursor.eat(Token::Comma).is_some() {
            counts.push(self.expression()?);
        }
        self.cursor.close(Token::CloseParen, "')'", open)?;
        self.cursor.expect(Token::Eq, "'='")?;
        Ok(Action::Overwrite(Overwrite { target, counts, value: self.expression()? }.into()))
    }

    /// The refusal of the next token, if it is a word of the hardware.
    #[cold]
    pub(super) fn lacking(&self) -> Option<Box<Diagnostic>> {
        let Token::Lacking(device) = self.cursor.peek() else { return None };
        let word = later::exactly(self.cursor.text())?;
        let kind =
            if word.position == later::Position::Statement { "statement" } else { "function" };
        Some(refusal(&format!("the {kind} {}", word.text), device, self.cursor.span()))
    }
}

fn refusal(what: &str, device: later::Device, span: Span) -> Box<Diagnostic> {
    Diagnostic::unsupported(what, span).with_hint(device.advice()).into()
}
