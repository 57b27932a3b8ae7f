//! Counts and ranges, which are integers in R.
//!
//! They are made as RBasic makes them, as doubles, so that loops are counted and slices are fused.
//! They then become integers, unless they are *loose*: used where the type cannot show, as in a
//! subscript, a comparison or a division.

use super::{COUNTED, COUNTS, INTEGER, Lowering};
use crate::rbasic::ast::*;
use crate::syntax::Link;
use poliz_ir::{Arith, Call, Callee, Constant, Local, Op, Span, Var};

/// How the elements of a loop's sequence become its variable's values.
#[derive(Clone, Copy)]
pub enum Counter {
    /// They are made integers.
    Integer,
    /// They are made integers if this local is true.
    IntegerIf(Local),
}

fn is_double(expr: &Expr<'_>) -> bool {
    matches!(expr.kind, Kind::Constant(Constant::Number(_)))
}

impl<'s> Lowering<'_, 's> {
    /// As [`Lowering::value`], where a double will do for an integer.
    pub(in super::super) fn loose(&mut self, expr: &Expr<'s>) {
        self.is_loose = self.r.is_some();
        if self.r.is_some() && expr.name().is_some() {
            self.passed_on(expr)
        } else {
            self.value(expr)
        }
        self.is_loose = false;
    }

    /// For each link of a chain whether its operands are loose, and last whether its result is.
    pub(in super::super) fn looseness(
        first: &Expr<'s>,
        links: &[Link<Expr<'s>, Operator<'s>>],
        is_loose: bool,
    ) -> Vec<bool> {
        let mut loose = vec![is_loose; links.len() + 1];
        for (at, link) in links.iter().enumerate().rev() {
            loose[at] = match link.operator {
                Operator::Arith(op) => {
                    loose[at + 1]
                        || matches!(op, Arith::Div | Arith::Pow)
                        || is_double(&link.operand)
                        || at == 0 && is_double(first)
                }
                Operator::Member => false,
                _ => true,
            };
        }
        loose
    }

    pub(in super::super) fn make_range_integer(&mut self, span: Span) {
        self.service(&COUNTED, 1, span);
    }

    /// Lowers a call if it is one of those that count, and says whether it is.
    pub(super) fn count(
        &mut self,
        callee: &Expr<'s>,
        arguments: &[Argument<'s>],
        span: Span,
        is_loose: bool,
    ) -> bool {
        let (
            Some(name @ ("length" | "nrow" | "ncol" | "seq_len" | "seq_along")),
            [Argument { name: None, value }],
        ) = (self.library_callee(callee), arguments)
        else {
            return false;
        };
        if value.name() == Some("...") {
            return false;
        }
        self.is_loose = name == "seq_len";
        self.value(value);
        let callee = Callee::Named(self.base(&format!(".{name}")));
        self.builder.op(Op::Call(Call { callee, count: 1 }), span);
        if !is_loose {
            self.service(if name.starts_with("seq") { &COUNTED } else { &INTEGER }, 1, span);
        }
        true
    }

    /// Leaves the sequence of a `for`, and says what its elements need.
    pub(in super::super) fn sequence(&mut self, sequence: &Expr<'s>) -> Option<Counter> {
        match &sequence.kind {
            Kind::Parenthesised(inner) => return self.sequence(inner),
            Kind::Binary(chain)
                if let [Link { operator: Operator::Range, span, operand }] = &chain.links[..] =>
            {
                let [from, to] =
                    [&chain.first, operand].map(|end| self.stash(*span, |it| it.loose(end)));
                let ends =
                    |it: &mut Self| [from, to].into_iter().for_each(|end| it.fetch(end, *span));
                let is_small = |end: &Expr<'s>| match &end.kind {
                    Kind::Constant(Constant::Number(it)) => {
                        it.fract() == 0.0 && *it <= f64::from(i32::MAX)
                    }
                    _ => {
                        matches!(end.kind, Kind::Constant(Constant::Integer(_)))
                            || end.as_call().is_some_and(|it| {
                                matches!(it.0, "length" | "nrow" | "ncol" | "nchar")
                            })
                    }
                };
                let test = |it: &mut Self| {
                    ends(it);
                    it.service(&COUNTS, 2, *span);
                };
                let counter = if is_small(&chain.first) && is_small(operand) {
                    Counter::Integer
                } else {
                    Counter::IntegerIf(self.stash(*span, test))
                };
                ends(self);
                self.builder.op(Op::Range, *span);
                return Some(counter);
            }
            Kind::Call(callee, arguments)
                if callee.name().is_some_and(|it| it.starts_with("seq_"))
                    && self.count(callee, arguments, sequence.span, true) =>
            {
                return Some(Counter::Integer);
            }
            _ => self.value(sequence),
        }
        None
    }

    /// A loop over nothing leaves its variable `NULL`, which shows only if that is read afterwards.
    pub(in super::super) fn empty_variable(&mut self, each: &For<'s>) {
        let (Name { text, span }, sequence) = (each.variable, &each.sequence.kind);
        let is_range = matches!(sequence, Kind::Binary(it) if it.links.iter().all(|it| it.operator == Operator::Range));
        if !is_range && self.r.is_some_and(|it| it.survey.outlasted.contains(&span.start)) {
            let variable = self.variable(text);
            self.set(variable, span, |it| it.load_base("NULL", span));
        }
    }

    /// Assigns a loop's variable from the element in `element`.
    pub(in super::super) fn advance(
        &mut self,
        variable: Var,
        element: Local,
        counter: Counter,
        span: Span,
    ) {
        let integer = |it: &mut Self| {
            it.fetch(element, span);
            it.service(&INTEGER, 1, span);
        };
        self.set(variable, span, |it| match counter {
            Counter::Integer => integer(it),
            Counter::IntegerIf(test) => {
                it.fetch(test, span);
                it.choose(span, integer, |it| it.fetch(element, span));
            }
        });
    }
}
