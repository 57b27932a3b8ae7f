//! Expressions, and the check that strings and numbers are kept apart.

use super::Lowering;
use crate::basic::known::Known;
use crate::basic::{ast::*, services};
use crate::{Diagnostic, syntax::Chain};
use poliz_ir::{Arith, Logic, Op, Span, Unary};

impl Lowering<'_> {
    /// Leaves the expression's value.
    pub(super) fn value(&mut self, expr: &Expr<'_>) -> Known {
        match &expr.kind {
            Kind::Constant(constant) => {
                self.builder.op(Op::Const(constant.clone()), expr.span);
                Known::of_constant(constant)
            }
            Kind::Reference(reference) => self.reference(reference),
            Kind::Builtin(function, span, arguments) => self.builtin(*function, arguments, *span),
            Kind::ErrorLine => self.error_line(expr.span),
            Kind::Unary(operator, span, operand) => {
                let found = self.typed(operand, Type::Number);
                if *operator == Unary::Not {
                    self.round_if_gw(found, operand.span);
                }
                self.builder.op(Op::Unary(*operator, self.dialect.domain), *span);
                Known::of_prefix(*operator, found)
            }
            Kind::Binary(chain) => self.chain(chain),
        }
    }

    /// Leaves the value of an expression that must be of one type.
    pub(super) fn typed(&mut self, expr: &Expr<'_>, wanted: Type) -> Known {
        let found = self.value(expr);
        self.require(found, wanted, expr.span)
    }

    /// Checks the type of the latest result.
    pub(super) fn require(&mut self, found: Known, wanted: Type, span: Span) -> Known {
        match (found.value_type(), wanted) {
            (Some(shown), _) if shown == wanted => return found,
            (Some(_), _) => self.raise(mismatch(wanted, span)),
            (None, Type::Number) => self.hidden(|this| this.service(&services::AS_NUMBER, 1, span)),
            (None, Type::Text) => self.hidden(|this| this.service(&services::AS_TEXT, 1, span)),
        }
        wanted.into()
    }

    #[inline(never)]
    fn builtin(&mut self, function: Function, arguments: &[Expr<'_>], span: Span) -> Known {
        let mut last = Known::Nothing;
        for (argument, wanted) in
            arguments.iter().zip(function.parameters(arguments.len()).unwrap_or_default())
        {
            last = match wanted {
                Parameter::Number => self.typed(argument, Type::Number),
                Parameter::Count => self.count(argument),
                Parameter::Text => self.typed(argument, Type::Text),
                Parameter::Character => self.value(argument),
            };
            if *wanted == Parameter::Character && last == Known::Number {
                self.round_if_gw(last, argument.span);
            }
        }
        self.function(function, arguments.len(), span);
        let keeps_whole = matches!(function, Function::Abs | Function::Convert);
        let is_whole = function.is_whole() || keeps_whole && last == Known::Whole;
        if is_whole { Known::Whole } else { function.result().into() }
    }

    fn chain(&mut self, chain: &Chain<Expr<'_>, Operator>) -> Known {
        let (mut left, mut span) = (self.value(&chain.first), chain.first.span);
        for link in &chain.links {
            let operator = link.operator;
            if !matches!(operator, Operator::Arith(Arith::Add) | Operator::Compare(_)) {
                left = self.require(left, Type::Number, span);
            }
            self.operand(operator, left, span);
            if operator == Operator::Imp {
                self.builder.op(Op::Unary(Unary::Not, self.dialect.domain), link.span);
            }
            let right = match left.value_type() {
                Some(wanted) => self.typed(&link.operand, wanted),
                None => self.value(&link.operand),
            };
            self.operand(operator, right, link.operand.span);
            self.operator(operator, link.span);
            (left, span) = (Known::of_operator(operator, left, right), span.to(link.operand.span));
        }
        left
    }

    /// Rounds the latest result, if `operator` works on integers.
    fn operand(&mut self, operator: Operator, found: Known, span: Span) {
        if !matches!(operator, Operator::Arith(_) | Operator::Compare(_)) {
            self.round_if_gw(found, span);
        }
    }

    /// `A \ B` is `FIX(A / B)`, `A EQV B` is `NOT (A XOR B)`, and `A IMP B` is `(NOT A) OR B`.
    #[inline(never)]
    fn operator(&mut self, operator: Operator, span: Span) {
        let domain = self.dialect.domain;
        let op = match operator {
            Operator::Arith(operator) => Op::Arith(operator, domain),
            Operator::Compare(operator) => Op::Compare(operator, domain),
            Operator::Logic(operator) => Op::Logic(operator, domain),
            Operator::Quotient => Op::Arith(Arith::Div, domain),
            Operator::Mod => Op::Arith(Arith::Rem, domain),
            Operator::Xor | Operator::Eqv => Op::Service(&services::XOR, 2),
            Operator::Imp => Op::Logic(Logic::Or, domain),
        };
        self.builder.op(op, span);
        match operator {
            Operator::Quotient => self.function(Function::Fix, 1, span),
            Operator::Eqv => self.builder.op(Op::Unary(Unary::Not, domain), span),
            _ => {}
        }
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
