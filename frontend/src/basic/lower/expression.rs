//! Expressions, and the check that strings and numbers are kept apart.

use super::Lowering;
use crate::basic::{ast::*, services};
use crate::{Diagnostic, syntax::Chain};
use poliz_ir::{Arith, Constant, Op, Span};

impl Lowering<'_> {
    /// Leaves the expression's value, and gives its type unless only the host knows it.
    pub(super) fn value(&mut self, expr: &Expr<'_>) -> Option<Type> {
        match &expr.kind {
            Kind::Constant(constant) => {
                self.builder.op(Op::Const(constant.clone()), expr.span);
                Some(if matches!(constant, Constant::Text(_)) { Type::Text } else { Type::Number })
            }
            Kind::Reference(reference) => self.reference(reference),
            Kind::Builtin(function, span, arguments) => {
                let (params, result) = function.signature();
                arguments.iter().zip(params).for_each(|(it, &wanted)| self.typed(it, wanted));
                self.service(self.dialect.library.function(*function), arguments.len(), *span);
                Some(result)
            }
            Kind::Unary(operator, span, operand) => {
                self.typed(operand, Type::Number);
                self.builder.op(Op::Unary(*operator, self.dialect.domain), *span);
                Some(Type::Number)
            }
            Kind::Binary(chain) => self.chain(chain),
        }
    }

    /// Leaves the value of an expression that must be of one type.
    pub(super) fn typed(&mut self, expr: &Expr<'_>, wanted: Type) {
        let found = self.value(expr);
        self.require(found, wanted, expr.span);
    }

    /// Leaves a number that counts something: a subscript, a choice or a column.
    pub(super) fn ordinal(&mut self, expr: &Expr<'_>) {
        self.typed(expr, Type::Number);
        if self.rounds && expr.whole_literal().is_none() {
            self.hidden(|this| {
                this.builder.op(Op::Const(Constant::Number(0.5)), expr.span);
                this.builder.op(Op::Arith(Arith::Add, this.dialect.domain), expr.span);
            });
            self.round_down(expr.span);
        }
    }

    pub(super) fn round_down(&mut self, span: Span) {
        self.hidden(|this| this.service(this.dialect.library.function(Function::Int), 1, span));
    }

    /// Checks the type of the latest result.
    fn require(&mut self, found: Option<Type>, wanted: Type, span: Span) {
        let check = match (found, wanted) {
            (Some(found), _) if found == wanted => return,
            (Some(_), _) => return self.raise(mismatch(wanted, span)),
            (None, Type::Number) => &services::AS_NUMBER,
            (None, Type::Text) => &services::AS_TEXT,
        };
        self.hidden(|this| this.service(check, 1, span));
    }

    fn chain(&mut self, chain: &Chain<Expr<'_>, Operator>) -> Option<Type> {
        let domain = self.dialect.domain;
        let (mut left, mut span) = (self.value(&chain.first), chain.first.span);
        for link in &chain.links {
            let (op, takes_strings) = match link.operator {
                Operator::Arith(operator) => (Op::Arith(operator, domain), operator == Arith::Add),
                Operator::Compare(operator) => (Op::Compare(operator, domain), true),
                Operator::Logic(operator) => (Op::Logic(operator, domain), false),
            };
            if !takes_strings {
                self.require(left, Type::Number, span);
                left = Some(Type::Number);
            }
            match left {
                Some(wanted) => self.typed(&link.operand, wanted),
                None => left = self.value(&link.operand),
            }
            if matches!(op, Op::Compare(..)) {
                left = Some(Type::Number);
            }
            self.builder.op(op, link.span);
            span = span.to(link.operand.span);
        }
        left
    }
}

#[cold]
fn mismatch(wanted: Type, span: Span) -> Diagnostic {
    let (message, hint) = match wanted {
        Type::Number => (
            "type mismatch: expected a number, found a string",
            "a string variable's name ends in '$', and VAL turns a string into a number",
        ),
        Type::Text => (
            "type mismatch: expected a string, found a number",
            "STR$ turns a number into a string",
        ),
    };
    Diagnostic::invalid(message, span).with_hint(hint)
}
