//! What R says of the place of an error. The runtime knows only a span: an operator, a bracket, a
//! condition or a call. R names the whole expression, as in `Error in x + 1`.

use super::deparse::{deparse, deparse_chain};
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

/// The text of the expression that failed at `span`. With `is_test`, a condition stands for its
/// `if` or `while`.
pub fn call_at(program: &Program<'_>, text: &str, span: Span, is_test: bool) -> Option<String> {
    find(program, |expr| {
        let is_blamed = match &expr.kind {
            Kind::If(arms, _) if is_test => arms[0].condition.span == span,
            Kind::While(arm) if is_test => arm.condition.span == span,
            _ if is_test => false,
            Kind::Binary(chain) => {
                let at = chain.links.iter().position(|link| link.span == span)?;
                return Some(deparse_chain(&chain.first, &chain.links[..=at], text));
            }
            Kind::Unary(_, token, _) => *token == span,
            Kind::Index(_, subscripts) => subscripts.span == span,
            Kind::Assign(assign) => assign.operator == span,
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
