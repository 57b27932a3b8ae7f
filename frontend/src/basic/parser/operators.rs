//! Binary and prefix operators.

use super::{Parser, Token};
use crate::basic::ast::{Era, Expr, Kind, Operator};
use crate::syntax::{Chain, Grouping, Infix, Operators, Parse, Parser as _};
use poliz_ir::{Arith, Compare, Logic, Span, Unary};

const IMP: u8 = 1;
const EQV: u8 = 2;
const XOR: u8 = 3;
const OR: u8 = 4;
const AND: u8 = 5;
const COMPARISON: u8 = 6;
const SUM: u8 = 7;
const MOD: u8 = 8;
const QUOTIENT: u8 = 9;
const PRODUCT: u8 = 10;
const POWER: u8 = 11;

impl<'s> Parser<'_, 's> {
    pub(super) fn expression(&mut self) -> Parse<Expr<'s>> {
        self.nested(|parser| parser.climb(IMP))
    }
}

impl<'s> Operators<'s> for Parser<'_, 's> {
    type Expr = Expr<'s>;
    type Operator = Operator;

    fn infix(&mut self) -> Option<Infix<Operator>> {
        let (operator, level) = match self.cursor.peek() {
            Token::Imp => (Operator::Imp, IMP),
            Token::Eqv => (Operator::Eqv, EQV),
            Token::Xor => (Operator::Xor, XOR),
            Token::Mod => (Operator::Mod, MOD),
            Token::Backslash => (Operator::Quotient, QUOTIENT),
            Token::Or => (Operator::Logic(Logic::Or), OR),
            Token::And => (Operator::Logic(Logic::And), AND),
            Token::Eq => (Operator::Compare(Compare::Eq), COMPARISON),
            Token::Ne => (Operator::Compare(Compare::Ne), COMPARISON),
            Token::Lt => (Operator::Compare(Compare::Lt), COMPARISON),
            Token::Le => (Operator::Compare(Compare::Le), COMPARISON),
            Token::Gt => (Operator::Compare(Compare::Gt), COMPARISON),
            Token::Ge => (Operator::Compare(Compare::Ge), COMPARISON),
            Token::Plus => (Operator::Arith(Arith::Add), SUM),
            Token::Minus => (Operator::Arith(Arith::Sub), SUM),
            Token::Star => (Operator::Arith(Arith::Mul), PRODUCT),
            Token::Slash => (Operator::Arith(Arith::Div), PRODUCT),
            Token::Caret => (Operator::Arith(Arith::Pow), POWER),
            _ => return None,
        };
        if level <= AND {
            self.needs(Era::EightK);
        }
        Some(Infix { operator, level, grouping: Grouping::Left })
    }

    fn pass_infix(&mut self) -> Span {
        use Token::*;
        match self.cursor.peek() {
            Imp | Eqv | Xor | Mod | Backslash => self.later_word(),
            _ => self.cursor.bump(),
        }
    }

    fn operand(&mut self, _level: u8) -> Parse<Expr<'s>> {
        let (operator, inner, extension) = match self.cursor.peek() {
            Token::Not => (Unary::Not, COMPARISON, None),
            Token::Tilde => (Unary::Neg, POWER, None),
            Token::Minus => (Unary::Neg, POWER, Some("unary '-' (the course writes '~')")),
            Token::Plus => (Unary::Plus, POWER, Some("unary '+'")),
            _ => return self.primary(),
        };
        let token = self.cursor.bump();
        if let Some(name) = extension {
            self.cursor.extension(name, token);
        }
        let operand = self.nested(|parser| parser.climb(inner))?;
        let span = token.to(operand.span);
        Ok(Expr { kind: Kind::Unary(operator, token, operand.into()), span })
    }

    fn chain(chain: Chain<Expr<'s>, Operator>) -> Expr<'s> {
        let last = chain.links.last().map_or(&chain.first, |link| &link.operand);
        Expr { span: chain.first.span.to(last.span), kind: Kind::Binary(chain.into()) }
    }
}
