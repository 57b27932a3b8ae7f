//! Binary and prefix operators.

use super::{Parser, Token};
use crate::rbasic::ast::{Expr, Kind, Operator};
use crate::syntax::{Chain, Grouping, Infix, Operators, Parse, Parser as _};
use poliz_ir::{Arith, Compare, Logic, Span, Unary};

const OR_ELSE: u8 = 1;
const AND_THEN: u8 = 2;
const LOGIC: u8 = 3;
const NOT: u8 = 4;
const COMPARISON: u8 = 5;
const SUM: u8 = 6;
const PRODUCT: u8 = 7;
const SPECIAL: u8 = 8;
const RANGE: u8 = 9;
const POWER: u8 = 10;

impl<'s> Operators<'s> for Parser<'s> {
    type Expr = Expr<'s>;
    type Operator = Operator<'s>;

    fn infix(&mut self) -> Option<Infix<Operator<'s>>> {
        let (operator, level) = match self.peek() {
            Token::OrElse => (Operator::ShortCircuit(Logic::Or), OR_ELSE),
            Token::AndThen => (Operator::ShortCircuit(Logic::And), AND_THEN),
            Token::Or if self.is_r => (Operator::Logic(Logic::Or), OR_ELSE),
            Token::And if self.is_r => (Operator::Logic(Logic::And), AND_THEN),
            Token::Called => (Operator::Called(self.cursor.text()), SPECIAL),
            Token::Or => (Operator::Logic(Logic::Or), LOGIC),
            Token::And => (Operator::Logic(Logic::And), LOGIC),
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
            Token::Product => (Operator::Product, SPECIAL),
            Token::Modulo => (Operator::Arith(Arith::Rem), SPECIAL),
            Token::Quotient => (Operator::Arith(Arith::FloorDiv), SPECIAL),
            Token::Member => (Operator::Member, SPECIAL),
            Token::Colon => (Operator::Range, RANGE),
            Token::Caret => (Operator::Arith(Arith::Pow), POWER),
            _ => return None,
        };
        let grouping = match level {
            COMPARISON => Grouping::None,
            POWER => Grouping::Right,
            _ => Grouping::Left,
        };
        let text = self.cursor.text();
        let operator =
            if self.functions.contains(text) { Operator::Called(text) } else { operator };
        Some(Infix { operator, level, grouping })
    }

    fn pass_infix(&mut self) -> Span {
        use Token::*;
        if matches!(self.peek(), OrElse | AndThen | Modulo | Quotient | Member | Caret) {
            self.cursor.extended_operator();
        }
        self.cursor.bump()
    }

    fn operand(&mut self, level: u8) -> Parse<Expr<'s>> {
        self.cursor.skip_all(Token::Newline);
        let (operator, inner, extension) = match self.cursor.peek() {
            Token::Not => (Unary::Not, COMPARISON, (level > NOT).then_some("'!' as an operand")),
            Token::Minus => (Unary::Neg, POWER, Some("unary '-'")),
            Token::Plus => (Unary::Plus, POWER, Some("unary '+'")),
            _ => return self.primary().and_then(|primary| self.suffixes(primary)),
        };
        let token = self.cursor.bump();
        if let Some(name) = extension {
            self.cursor.extension(name, token);
        }
        let operand = self.nested(|parser| parser.climb(inner))?;
        Ok(Expr {
            span: token.to(operand.span),
            kind: Kind::Unary(operator, token, operand.into()),
        })
    }

    fn chain(chain: Chain<Expr<'s>, Operator<'s>>) -> Expr<'s> {
        super::sugar::chain(chain)
    }
}
