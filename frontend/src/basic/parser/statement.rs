//! Which statement comes next; assignment and declarations.

use super::{Parser, Token, mistakes};
use crate::basic::{ast::*, dialect::Undeclared};
use crate::{Diagnostic, syntax::Parse};
use std::collections::HashSet;

pub fn starts_statement(token: Token) -> bool {
    use Token::*;
    matches!(token, Data | Def | Dim | For | Gosub | Goto | If | Input | Let | Next | On | Option)
        || matches!(token, Pop | Print | Randomize | Read | Rem | Restore | Return | Stop)
        || matches!(token, Command(_) | OnError)
}

impl<'s> Parser<'_, 's> {
    pub(super) fn statement(&mut self) -> Parse<Action<'s>> {
        let token = self.cursor.peek();
        if self.at_assignment() {
            return self.bare_assignment();
        }
        if token == Token::Function(Function::Mid) && self.is_classic() {
            return self.overwrite();
        }
        if token == Token::Question {
            self.cursor.extension("'?' for PRINT", self.cursor.span());
        } else if !starts_statement(token) {
            return Err(self.expected_name("a statement"));
        }
        let span = self.keyword();
        Ok(match token {
            Token::Let => self.target().and_then(|target| self.assignment(target))?,
            Token::Dim => self.dim()?,
            Token::Option => self.option_base()?,
            Token::Def => self.definition()?,
            Token::Goto => Action::Jump(Transfer::Goto, self.destination()?),
            Token::Gosub => Action::Jump(Transfer::Gosub, self.destination()?),
            Token::On => self.on()?,
            Token::Return => self.subroutine_end(span)?,
            Token::OnError => self.trap()?,
            Token::Command(command) => self.command(command, span)?,
            Token::Pop => Action::Pop,
            Token::For => self.for_loop()?,
            Token::Next => self.next(span)?,
            Token::Print | Token::Question => self.print(span)?,
            Token::Input => self.input()?,
            Token::Data => Action::Data(self.list(Self::datum)?),
            Token::Read => Action::Read(self.list(Self::target)?),
            Token::Restore => self.restore()?,
            Token::Randomize if self.at_statement_end() => Action::Randomize(None),
            // The engine's own seed serves as well as the clock, and `--seed` can fix it.
            Token::Randomize => Action::Randomize(
                Some(self.expression()?)
                    .filter(|seed| !matches!(seed.kind, Kind::Builtin(Function::Timer, ..))),
            ),
            _ => Action::End,
        })
    }

    fn at_assignment(&self) -> bool {
        let assigns = match self.cursor.lexeme(1).token {
            Token::OpenParen => !self.at_call(),
            token => token == Token::Eq,
        };
        self.cursor.at(Token::Name) || assigns && self.at_name()
    }

    fn bare_assignment(&mut self) -> Parse<Action<'s>> {
        let start = self.cursor.span();
        let target = self.target()?;
        if !self.cursor.at(Token::Eq) {
            return Err(self.unknown_statement(&target.name));
        }
        self.cursor.extension("assignment without LET", start);
        self.needs(Era::EightK);
        self.assignment(target)
    }

    /// The error for a statement that starts with a name and is no assignment.
    #[cold]
    fn unknown_statement(&self, name: &Name<'_>) -> Box<Diagnostic> {
        let written = self.cursor.slice(name.span);
        if let Some(hint) = self.assignment_slip(written) {
            return self.cursor.expected_with("'='", Some(&hint));
        }
        // Crunching may have cut the word short.
        let rest = self.cursor.slice(name.span.to(self.cursor.lexeme(3).span));
        let word = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap_or(written);
        let written = if word.len() > written.len() && word.is_ascii() { word } else { written };
        let hint = mistakes::for_statement(&written.to_ascii_uppercase(), self.is_classic());
        let is_cut_short =
            self.cursor.at(Token::Unknown) && self.cursor.span().start == name.span.end;
        if is_cut_short || hint.is_none() && written.len() <= 2 {
            return self.cursor.expected("'='");
        }
        let message = format!("unknown statement '{written}'");
        Diagnostic { hint, ..Diagnostic::syntax(message, name.span) }.into()
    }

    fn assignment(&mut self, target: Reference<'s>) -> Parse<Action<'s>> {
        let operator = self.cursor.expect(Token::Eq, "'='")?;
        Ok(Action::Let(target, operator, self.expression()?))
    }

    /// A variable or an element to assign.
    pub(super) fn target(&mut self) -> Parse<Reference<'s>> {
        self.place(Role::Written)
    }

    fn place(&mut self, role: Role) -> Parse<Reference<'s>> {
        let target = self.reference("a variable", role)?;
        if target.arguments.as_ref().is_some_and(Vec::is_empty) {
            let close = self.cursor.previous().span;
            return Err(Diagnostic::syntax("expected a subscript, found ')'", close).into());
        }
        Ok(target)
    }

    fn dim(&mut self) -> Parse<Action<'s>> {
        let takes_scalars = self.context.dialect.undeclared == Undeclared::Implicit;
        let mut arrays = self.list(|parser| match parser.place(Role::Dimensioned)? {
            Reference { arguments: None, .. } if !takes_scalars => {
                Err(parser.cursor.expected("'(' and a bound"))
            }
            array => Ok(array),
        })?;
        arrays.retain(|array| array.arguments.is_some());
        if let Some(second) = arrays.get(1) {
            self.cursor.extension("a DIM of several arrays", second.name.span);
        }
        Ok(Action::Dim(arrays))
    }

    fn option_base(&mut self) -> Parse<Action<'s>> {
        self.cursor.expect(Token::Base, "BASE")?;
        let base = self.cursor.text().parse().ok().filter(|base| matches!(base, 0 | 1));
        let base = base.ok_or_else(|| self.cursor.expected("0 or 1"))?;
        self.cursor.bump();
        Ok(Action::OptionBase(base))
    }

    fn definition(&mut self) -> Parse<Action<'s>> {
        let name = self.name("a function's name")?;
        if !name.suits_function() {
            let error = Diagnostic::syntax("a function's name is FN and a name", name.span);
            return Err(error.with_hint(format!("call it FN{}", name.text)).into());
        }
        let mut params = Vec::new();
        if let Some(open) = self.cursor.eat(Token::OpenParen) {
            params = self.list(|parser| parser.variable("a parameter", Role::Written))?;
            self.cursor.close(Token::CloseParen, "',' or ')'", open)?;
        }
        let mut seen = HashSet::new();
        if let Some(again) = params.iter().find(|param| !seen.insert(&param.text)) {
            let message = format!("there are two parameters named '{}'", again.text);
            return Err(Diagnostic::invalid(message, again.span).into());
        }
        self.cursor.expect(Token::Eq, "'='")?;
        Ok(Action::Def(Definition { name, params, body: self.expression()? }.into()))
    }
}
