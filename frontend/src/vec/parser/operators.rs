//! Expressions.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::syntax::{Chain, Infix, Operator, Operators, Parse, Parser as _};
use crate::vec::ast::*;
use poliz_ir::{Constant, Unary};

impl<'s> Parser<'s> {
    pub(super) fn expression(&mut self) -> Parse<Expr<'s>> {
        self.nested(|parser| parser.climb(0))
    }

    /// An expression where the course language has only digits.
    fn component(&mut self, extension: &str) -> Parse<Expr<'s>> {
        let (first, position) = (self.cursor.lexeme(0), self.cursor.position());
        let component = self.expression()?;
        if first.token != Token::Number || self.cursor.position() != position + 1 {
            self.cursor.extension(extension, first.span.to(self.cursor.previous().span));
        }
        Ok(component)
    }

    pub(super) fn place(&mut self) -> Parse<Place<'s>> {
        let name = self.cursor.bump_name();
        let Some(open) = self.cursor.eat(Token::OpenBracket) else {
            return Ok(Place { name, index: None });
        };
        let index = self.component("an index that is not a plain number")?;
        self.close(Token::CloseBracket, "']'", open)?;
        Ok(Place { name, index: Some(Box::new((open, index))) })
    }

    pub(super) fn call(&mut self) -> Parse<Call<'s>> {
        Ok(Call { name: self.cursor.bump_name(), arguments: self.list(Self::expression)? })
    }

    #[inline(never)]
    fn vector(&mut self) -> Parse<Expr<'s>> {
        let keyword = self.cursor.bump();
        let elements = self.list(|it| it.component("an element that is not a plain number"))?;
        if !matches!(elements.len(), 2 | 3) {
            let message = format!("a vector has 2 or 3 elements, not {}", elements.len());
            return Err(Diagnostic::syntax(message, keyword.to(self.cursor.previous().span)).into());
        }
        Ok(Expr::Vector(keyword, elements))
    }

    fn primary(&mut self) -> Parse<Expr<'s>> {
        match self.cursor.peek() {
            Token::Number => match self.cursor.text().parse() {
                Ok(number) => Ok(Expr::Constant(Constant::Integer(number), self.cursor.bump())),
                Err(_) => {
                    let message = "this number does not fit in 64 bits";
                    Err(Diagnostic::syntax(message, self.cursor.span()).into())
                }
            },
            Token::Vec => self.vector(),
            Token::Name if self.cursor.lexeme(1).token == Token::OpenParen => {
                Ok(Expr::Call(self.call()?.into()))
            }
            Token::Name => self.place().map(Expr::Place),
            Token::OpenParen => {
                let open = self.cursor.bump();
                let inner = self.expression()?;
                self.close(Token::CloseParen, "')'", open)?;
                Ok(Expr::Parenthesised(inner.into()))
            }
            _ => Err(self.refusal("an expression")),
        }
    }
}

impl<'s> Operators<'s> for Parser<'s> {
    type Expr = Expr<'s>;
    type Operator = Operator;

    fn infix(&mut self) -> Option<Infix<Operator>> {
        Operator::spelt(self.cursor.text())
    }

    fn operand(&mut self, level: u8) -> Parse<Expr<'s>> {
        let is_repeated = self.cursor.previous().token == Token::Not && self.cursor.position() > 0;
        if self.cursor.at(Token::Not) && level <= Operator::SUM_LEVEL && !is_repeated {
            let token = self.cursor.bump();
            return Ok(Expr::Unary(Unary::Not, token, self.climb(Operator::SUM_LEVEL)?.into()));
        }
        let Some(token) = self.cursor.eat(Token::Minus) else { return self.primary() };
        // The least integer is the only one whose digits alone do not fit.
        if self.cursor.text().parse() == Ok(i64::MIN.unsigned_abs()) {
            return Ok(Expr::Constant(Constant::Integer(i64::MIN), token.to(self.cursor.bump())));
        }
        Ok(Expr::Unary(Unary::Neg, token, self.primary()?.into()))
    }

    fn chain(chain: Chain<Expr<'s>, Operator>) -> Expr<'s> {
        Expr::Binary(chain.into())
    }
}
