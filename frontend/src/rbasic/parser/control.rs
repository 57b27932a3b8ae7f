//! Blocks, conditionals, loops and functions.

use super::{Inside, Parser, Token};
use crate::rbasic::ast::*;
use crate::syntax::{Parse, Parser as _};
use crate::{Diagnostic, Entry};
use poliz_ir::Span;
use std::collections::HashSet;

impl<'s> Parser<'s> {
    #[inline(never)]
    pub(super) fn block(&mut self) -> Parse<Expr<'s>> {
        let open = self.cursor.bump();
        let statements = self.within(Inside::Braces, Self::statements);
        self.close(Token::CloseBrace, "'}'", open)?;
        Ok(self.since(open, Kind::Block(statements)))
    }

    #[inline(never)]
    pub(super) fn conditional(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.span();
        let mut arms = Vec::new();
        loop {
            let arm = self.guarded()?;
            let span = start.to(arm.body.span);
            arms.push(arm);
            if !self.eat_else() {
                return Ok(Expr { kind: Kind::If(arms, None), span });
            }
            self.cursor.skip_all(Token::Newline);
            if !self.cursor.at(Token::If) {
                let otherwise = self.expression()?;
                let span = span.to(otherwise.span);
                return Ok(Expr { kind: Kind::If(arms, Some(otherwise.into())), span });
            }
        }
    }

    fn eat_else(&mut self) -> bool {
        let position = self.cursor.position();
        if self.entry != Entry::Interactive || self.inside != Inside::Nothing {
            self.cursor.skip_all(Token::Newline);
        }
        let found = self.cursor.eat(Token::Else).is_some();
        if !found {
            self.cursor.rewind(position);
        }
        found
    }

    /// Passes a keyword and the parenthesis after it.
    fn open_head(&mut self) -> Parse<Span> {
        self.cursor.bump();
        self.cursor.skip_all(Token::Newline);
        self.expect(Token::OpenParen, "'('")
    }

    /// `if` or `while`, a condition and a body.
    fn guarded(&mut self) -> Parse<Guarded<'s>> {
        let open = self.open_head()?;
        let condition = self.within(Inside::Brackets, Self::argument)?;
        self.close(Token::CloseParen, "')'", open)?;
        Ok(Guarded { condition, body: self.expression()? })
    }

    #[inline(never)]
    pub(super) fn while_loop(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.span();
        let mut arm = self.guarded()?;
        self.find_next(&mut arm.body);
        Ok(Expr { span: start.to(arm.body.span), kind: Kind::While(arm.into()) })
    }

    #[inline(never)]
    pub(super) fn repeat_loop(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.bump();
        let mut body = self.expression()?;
        self.find_next(&mut body);
        Ok(Expr { span: start.to(body.span), kind: Kind::Repeat(body.into()) })
    }

    #[inline(never)]
    pub(super) fn for_loop(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.span();
        let open = self.open_head()?;
        let (variable, sequence) = self.within(Inside::Brackets, |parser| -> Parse<_> {
            let variable = parser.name("the loop's variable")?;
            parser.eat(Token::In).ok_or_else(|| parser.refusal("'in'"))?;
            Ok((variable, parser.argument()?))
        })?;
        self.close(Token::CloseParen, "')'", open)?;
        let mut body = self.expression()?;
        self.find_next(&mut body);
        let span = start.to(body.span);
        Ok(Expr { kind: Kind::For(For { variable, sequence, body }.into()), span })
    }

    /// Where a variable is called `next`, the word is still the keyword as a whole statement of a
    /// loop's body: reading a variable there would do nothing.
    fn find_next(&mut self, body: &mut Expr<'s>) {
        let mut statements = if self.next_is_reserved { Vec::new() } else { vec![body] };
        while let Some(Expr { kind, span }) = statements.pop() {
            match kind {
                Kind::Variable("next") => {
                    self.cursor.extension("'next'", *span);
                    *kind = Kind::Next;
                }
                Kind::Block(inner) => statements.extend(inner),
                Kind::Binary(chain) => {
                    let last = chain.links.last_mut();
                    let guarded =
                        last.filter(|it| matches!(it.operator, Operator::ShortCircuit(_)));
                    statements.extend(guarded.map(|it| &mut it.operand));
                }
                Kind::If(arms, otherwise) => {
                    statements.extend(arms.iter_mut().map(|arm| &mut arm.body));
                    statements.extend(otherwise.as_deref_mut());
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, wanted: &str) -> Parse<Name<'s>> {
        let span = self.eat(Token::Name).ok_or_else(|| self.refusal(wanted))?;
        Ok(Name { text: super::sugar::unquoted(self.cursor.slice(span)), span })
    }

    #[inline(never)]
    pub(super) fn function(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.bump();
        self.cursor.skip_all(Token::Newline);
        let mut seen = HashSet::new();
        let params = match self.cursor.peek() {
            Token::OpenBrace => Vec::new(),
            Token::OpenParen => self.list(Token::CloseParen, |it| it.parameter(&mut seen))?,
            _ => return Err(self.refusal("'(' and the parameters")),
        };
        let body = self.expression()?;
        let span = start.to(body.span);
        Ok(Expr { kind: Kind::Function(Function { params, body }.into()), span })
    }

    fn parameter(&mut self, seen: &mut HashSet<&'s str>) -> Parse<Parameter<'s>> {
        let name = self.name("a parameter's name")?;
        if !seen.insert(name.text) {
            let message = format!("the parameter '{}' is repeated", name.text);
            return Err(Diagnostic::syntax(message, name.span).into());
        }
        let default = self.eat(Token::Equals).map(|_| self.argument()).transpose()?;
        if let Some(default) = default.as_ref().filter(|default| !default.is_constant()) {
            self.cursor.extension("a default that is not a constant", default.span);
        }
        Ok(Parameter { name, default })
    }

    /// Whether the word `return`, which is next, is the keyword. A call passes over a variable that
    /// holds no function, so `return(return)` works as in R.
    pub(super) fn at_return(&self) -> bool {
        let is_called = self.cursor.lexeme(1).token == Token::OpenParen;
        self.return_is_reserved && (is_called || !self.is_r) || self.return_holds_data && is_called
    }

    /// `return(...)`
    #[inline(never)]
    pub(super) fn leave(&mut self) -> Parse<Expr<'s>> {
        let start = self.cursor.bump();
        self.cursor.extension("'return'", start);
        if self.peek() != Token::OpenParen {
            let error = self.cursor.expected("'(' after 'return'");
            return Err(error.with_hint("write 'return(value)'").into());
        }
        let mut values = self.list(Token::CloseParen, Self::argument)?;
        if let Some(spare) = values.get(1) {
            let error = Diagnostic::syntax("'return' takes one value", spare.span);
            return Err(error.with_hint("join several with 'c(...)'").into());
        }
        Ok(self.since(start, Kind::Return(values.pop().map(Box::new))))
    }
}
