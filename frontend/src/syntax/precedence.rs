//! Precedence climbing.

use super::{Parse, Parser};
use crate::Diagnostic;
use poliz_ir::Span;

/// How operators of one level combine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// `(a - b) - c`
    Left,
    /// `a ^ (b ^ c)`
    Right,
    /// They do not: `a < b < c` is an error.
    None,
}

/// A binary operator.
#[derive(Clone, Copy, Debug)]
pub struct Infix<O> {
    /// What it does.
    pub operator: O,
    /// Higher levels bind tighter.
    pub level: u8,
    /// How it combines with its own level.
    pub grouping: Grouping,
}

/// An operand, and the operators applied to it in turn: `a * b + c` is `a`, then `* b`, then `+ c`.
///
/// Being flat, a sum of any length needs no recursion to lower or to drop. Levels never rise along
/// the links.
#[derive(Debug)]
pub struct Chain<E, O> {
    /// The leftmost operand.
    pub first: E,
    /// The operators; at least one.
    pub links: Vec<Link<E, O>>,
}

impl<E, O: PartialEq> Link<E, O> {
    /// Splits off the links at the end that all have the last one's operator.
    pub fn last_run(links: &[Self]) -> (&[Self], &[Self]) {
        let last = links.last().map(|link| &link.operator);
        let other = links.iter().rposition(|link| Some(&link.operator) != last);
        links.split_at(other.map_or(0, |index| index + 1))
    }
}

/// An operator with its right operand.
#[derive(Debug)]
pub struct Link<E, O> {
    /// What it does.
    pub operator: O,
    /// Its token.
    pub span: Span,
    /// Its right operand.
    pub operand: E,
}

/// A parser of expressions with binary operators.
pub trait Operators<'s>: Parser<'s> {
    /// An expression.
    type Expr;
    /// A binary operator.
    type Operator: Copy;

    /// The operator that comes next, if one does.
    fn infix(&mut self) -> Option<Infix<Self::Operator>>;

    /// Passes that operator.
    fn pass_infix(&mut self) -> Span {
        self.cursor().bump()
    }

    /// Parses an operand, with any prefix operator, for operators of `level` or tighter.
    fn operand(&mut self, level: u8) -> Parse<Self::Expr>;

    /// Makes an expression of a chain.
    fn chain(chain: Chain<Self::Expr, Self::Operator>) -> Self::Expr;

    /// Parses an expression whose operators are of `level` or tighter.
    fn climb(&mut self, level: u8) -> Parse<Self::Expr> {
        let first = self.operand(level)?;
        let mut links = Vec::new();
        let mut last_level = None;
        while let Some(infix) = self.infix().filter(|infix| infix.level >= level) {
            if infix.grouping == Grouping::None && last_level == Some(infix.level) {
                return Err(chained_comparison(self.cursor().span()));
            }
            last_level = Some(infix.level);
            let span = self.pass_infix();
            let operand = match infix.grouping {
                Grouping::Right => self.nested(|parser| parser.climb(infix.level))?,
                Grouping::Left | Grouping::None => self.climb(infix.level + 1)?,
            };
            links.push(Link { operator: infix.operator, span, operand });
        }
        Ok(if links.is_empty() { first } else { Self::chain(Chain { first, links }) })
    }
}

#[cold]
fn chained_comparison(span: Span) -> Box<Diagnostic> {
    let error = Diagnostic::syntax("comparisons do not chain", span);
    error.with_hint("compare twice and join the results, or use parentheses").into()
}
