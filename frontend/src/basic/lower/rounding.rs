//! Where a whole number is wanted: subscripts and counts, integer variables, and the operators that
//! work on integers.
//!
//! Every classic number is a double, so each of those places rounds. A value that the text shows
//! to be whole already, such as `I% + 1`, is left alone.

use super::Lowering;
use crate::basic::dialect::{Dialect, Fractions};
use crate::basic::{ast::*, known::Known};
use crate::{Entry, Options};
use poliz_ir::{Arith, Constant, Op, Span};

/// What becomes of the fraction of a number that counts something.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rounding {
    /// It is dropped, which the runtime does by itself.
    Down,
    /// ECMA-55's `INT(X + .5)`, for subscripts, choices and columns.
    HalfUp,
    /// GW-BASIC's CINT, for those, the counts of functions and the operands of logic.
    Nearest,
}

impl Rounding {
    pub fn of(lines: &[Line<'_>], dialect: &Dialect, options: &Options) -> Rounding {
        match lines.iter().map(|line| line.era).max() {
            _ if dialect.fractions == Fractions::Truncated => Rounding::Down,
            Some(Era::Gw) => Rounding::Nearest,
            Some(Era::Minimal) if options.entry == Entry::Script => Rounding::HalfUp,
            _ => Rounding::Down,
        }
    }
}

impl Lowering<'_> {
    /// Leaves a value as the variable or the parameter `name` holds it.
    pub(super) fn converted(&mut self, expr: &Expr<'_>, name: &Name<'_>) {
        self.converted_to(expr, Known::of_name(name));
    }

    pub(super) fn converted_to(&mut self, expr: &Expr<'_>, wanted: Known) {
        let found = self.typed(expr, wanted.value_type().unwrap_or(Type::Number));
        if wanted == Known::Whole {
            self.round(found, expr.span);
        }
    }

    /// Rounds the latest result as CINT does, unless it is whole.
    pub(super) fn round(&mut self, found: Known, span: Span) {
        if found != Known::Whole {
            self.function(Function::Cint, 1, span);
        }
    }

    /// Rounds the latest result where GW-BASIC does and its forerunners do not.
    pub(super) fn round_if_gw(&mut self, found: Known, span: Span) {
        if self.rounding == Rounding::Nearest {
            self.hidden(|this| this.round(found, span));
        }
    }

    /// Leaves a length, a position or a code.
    pub(super) fn count(&mut self, expr: &Expr<'_>) -> Known {
        let found = self.typed(expr, Type::Number);
        self.round_if_gw(found, expr.span);
        found
    }

    /// Leaves a subscript, a choice or a column.
    pub(super) fn ordinal(&mut self, expr: &Expr<'_>) {
        if self.count(expr) != Known::Whole && self.rounding == Rounding::HalfUp {
            self.hidden(|this| {
                this.builder.op(Op::Const(Constant::Number(0.5)), expr.span);
                this.builder.op(Op::Arith(Arith::Add, this.dialect.domain), expr.span);
            });
            self.round_down(expr.span);
        }
    }

    pub(super) fn round_down(&mut self, span: Span) {
        self.hidden(|this| this.function(Function::Int, 1, span));
    }
}
