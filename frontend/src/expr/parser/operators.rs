//! Expressions.

use super::{Parser, Token, ends_line};
use crate::Diagnostic;
use crate::expr::ast::{Choice, Expr};
use crate::syntax::{Chain, Infix, Operator, Operators, Parse, Parser as _, integer};
use poliz_ir::Span;

fn starts_operand(token: Token) -> bool {
    use Token::*;
    matches!(token, Number | Variable | Function | Word | OpenParen | Not)
}

impl<'s> Parser<'s, '_> {
    pub(super) fn expression(&mut self) -> Parse<Expr<'s>> {
        self.nested(|parser| {
            if parser.at_choice() {
                let keyword = parser.cursor.bump();
                parser.cursor.extension("the 'if' expression", keyword);
                let condition = parser.expression()?;
                parser.expect_word("then")?;
                return parser.choice(keyword, condition, "else");
            }
            let first = parser.climb(0)?;
            let Some(keyword) = parser.cursor.eat(Token::Question) else { return Ok(first) };
            parser.cursor.extension("the operator '?:'", keyword);
            parser.choice(keyword, first, ":")
        })
    }

    /// Whether an `if` is next that cannot be a variable, because an operand follows it.
    fn at_choice(&self) -> bool {
        let (next, after) = (self.cursor.lexeme(1), self.cursor.lexeme(2));
        let next_is_keyword = || {
            matches!(self.cursor.slice(next.span), "then" | "else" | "do" | "and" | "or")
                && self.cursor.slice(after.span) != "then"
                && (starts_operand(after.token)
                    || ends_line(after.token)
                    || matches!(after.token, Token::Print | Token::Read))
        };
        self.cursor.text() == "if" && starts_operand(next.token) && !next_is_keyword()
    }

    #[inline(never)]
    fn choice(&mut self, keyword: Span, condition: Expr<'s>, separator: &str) -> Parse<Expr<'s>> {
        let then = self.expression()?;
        self.expect_word(separator)?;
        let otherwise = self.expression()?;
        Ok(Expr::Choice(Choice { keyword, condition, then, otherwise }.into()))
    }

    #[inline(never)]
    fn call(&mut self) -> Parse<Expr<'s>> {
        let name = self.cursor.bump_name();
        let open = self.expect(Token::OpenBracket, "'['")?;
        let arity = self.options.host_function(name.text).map_or(1, |function| function.arity);
        let mut arguments = Vec::with_capacity(arity);
        for index in 0..arity {
            if index > 0 {
                self.expect(Token::Comma, "',' and another argument")?;
            }
            arguments.push(self.expression()?);
        }
        self.close(Token::CloseBracket, "']'", open)?;
        Ok(Expr::Call(name, arguments))
    }

    fn at_host_call(&self) -> bool {
        self.cursor.lexeme(1).token == Token::OpenBracket
            && self.options.host_function(self.cursor.text()).is_some()
    }

    #[cold]
    fn binds_too_loosely(&self) -> Box<Diagnostic> {
        let message =
            format!("'{}' binds more loosely than the operator before it", self.cursor.text());
        Diagnostic::syntax(message, self.cursor.span()).with_hint("put it in parentheses").into()
    }
}

impl<'s> Operators<'s> for Parser<'s, '_> {
    type Expr = Expr<'s>;
    type Operator = Operator;

    fn infix(&mut self) -> Option<Infix<Operator>> {
        Operator::spelt(self.cursor.text())
    }

    fn pass_infix(&mut self) -> Span {
        if !self.cursor.at(Token::Arithmetic) {
            self.cursor.extended_operator();
        }
        self.cursor.bump()
    }

    fn operand(&mut self, level: u8) -> Parse<Expr<'s>> {
        match self.cursor.peek() {
            Token::Number => Ok(Expr::Number(integer(self.cursor.text()), self.cursor.bump())),
            Token::Function => self.call(),
            _ if self.at_host_call() => self.call(),
            _ if self.at_choice() => Err(self.binds_too_loosely()),
            Token::Variable => Ok(Expr::Variable(self.cursor.bump_name())),
            Token::Not if level > Operator::COMPARISON_LEVEL => Err(self.binds_too_loosely()),
            Token::Not => {
                let token = self.pass_infix();
                let operand = self.nested(|parser| parser.climb(Operator::COMPARISON_LEVEL))?;
                Ok(Expr::Not(token, operand.into()))
            }
            Token::OpenParen => {
                let open = self.cursor.bump();
                let inner = self.expression()?;
                self.close(Token::CloseParen, "')'", open)?;
                Ok(inner)
            }
            _ => Err(self.refusal("an expression")),
        }
    }

    fn chain(chain: Chain<Expr<'s>, Operator>) -> Expr<'s> {
        Expr::Binary(chain.into())
    }
}
