//! What R says of the place of an error. The runtime knows only a span: an operator, a bracket, a
//! condition or a call. R names the whole expression, as in `Error in x + 1`.

use super::deparse::{deparse, deparse_chain, deparse_conditional};
use super::survey::any;
use crate::rbasic::ast::*;
use poliz_ir::Span;

fn find<'s, T>(program: &Program<'s>, mut test: impl FnMut(&Expr<'s>) -> Option<T>) -> Option<T> {
    let mut found = None;
    program.statements.iter().any(|statement| {
        any(statement, true, &mut |it| {
            found = test(it);
            found.is_some()
        })
    });
    found
}

/// Whether the branch on a condition has this span. One that also compares has its operator's.
fn is_tested_at(condition: &Expr<'_>, span: Span) -> bool {
    condition.span == span
        || match &condition.kind {
            Kind::Parenthesised(inner) => is_tested_at(inner, span),
            Kind::Binary(chain) => chain
                .links
                .last()
                .is_some_and(|it| it.span == span && matches!(it.operator, Operator::Compare(_))),
            _ => false,
        }
}

/// The text of the expression that failed at `span`. With `is_test`, a condition stands for its
/// `if` or `while`.
pub fn call_at(program: &Program<'_>, text: &str, span: Span, is_test: bool) -> Option<String> {
    find(program, |expr| {
        let is_blamed = match &expr.kind {
            Kind::If(arms, otherwise) if is_test => {
                let at = arms.iter().position(|arm| is_tested_at(&arm.condition, span))?;
                return Some(deparse_conditional(&arms[at..], otherwise.as_deref(), text));
            }
            Kind::While(arm) if is_test => is_tested_at(&arm.condition, span),
            _ if is_test => false,
            Kind::Binary(chain) => {
                let at = chain.links.iter().position(|link| link.span == span)?;
                return Some(deparse_chain(&chain.first, &chain.links[..=at], text));
            }
            Kind::Unary(_, token, _) => *token == span,
            Kind::Index(_, subscripts) => subscripts.span == span,
            Kind::Assign(assign) => {
                let is_replacement =
                    |it: &Expr<'_>| matches!(it.kind, Kind::Call(..)) && it.span == span;
                assign.operator == span || assign.path.as_deref().is_some_and(is_replacement)
            }
            Kind::Call(..) => expr.span == span,
            _ => false,
        };
        is_blamed.then(|| deparse(expr, text))
    })
}

/// Whether `name` is a parameter of a function around `span`.
pub fn is_parameter(program: &Program<'_>, name: &str, span: Span) -> bool {
    let encloses = |expr: &Expr<'_>| {
        let Kind::Function(function) = &expr.kind else { return None };
        let is_around = expr.span.start <= span.start && span.end <= expr.span.end;
        (is_around && function.params.iter().any(|it| it.name.text == name)).then_some(())
    };
    find(program, encloses).is_some()
}
