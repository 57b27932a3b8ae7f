//! Blocks, conditionals, loops and the ways out of them.

use super::{Context, Loop, Lowering};
use crate::Diagnostic;
use crate::rbasic::ast::*;
use poliz_ir::{Access, Label, Op, Span, Terminator, Var, Visibility};

impl<'s> Lowering<'_, 's> {
    pub(super) fn block(&mut self, statements: &[Expr<'s>], span: Span, context: Context) {
        let Some((last, before)) = statements.split_last() else {
            return self.null(context, Visibility::Visible, span);
        };
        before.iter().for_each(|statement| self.expr(statement, Context::Effect));
        self.expr(last, context);
    }

    pub(super) fn conditional(
        &mut self,
        arms: &[Guarded<'s>],
        otherwise: Option<&Expr<'s>>,
        span: Span,
        context: Context,
    ) {
        let end = match context {
            Context::Value => self.builder.value_label(),
            _ => self.builder.label(),
        };
        let has_else = otherwise.is_some() || context != Context::Effect;
        for (index, arm) in arms.iter().enumerate() {
            let next = self.builder.label();
            self.branch_unless(&arm.condition, next);
            self.expr(&arm.body, context);
            if context != Context::Tail && (has_else || index + 1 < arms.len()) {
                self.builder.terminate(Terminator::Jump(end), span);
            }
            self.builder.bind(next);
        }
        match otherwise {
            Some(otherwise) => self.expr(otherwise, context),
            None if self.r.is_some() => self.null(context, Visibility::Invisible, span),
            None => self.null(context, Visibility::Visible, span),
        }
        self.builder.bind(end);
    }

    pub(super) fn for_loop(&mut self, each: &For<'s>, span: Span, context: Context) {
        let iteration = self.builder.iteration();
        let counter = if self.r.is_some() {
            self.sequence(&each.sequence)
        } else {
            self.value(&each.sequence);
            None
        };
        self.builder.op(Op::StartIteration(iteration), each.sequence.span);
        let variable = self.variable(each.variable.text);
        self.empty_variable(each);
        let labels = self.open_loop();
        let element = counter.map(|_| self.builder.local("<element>", None));
        self.builder
            .op(Op::Address(element.map_or(variable, Var::Local), Access::Own), each.variable.span);
        self.builder.terminate(Terminator::Iterate(iteration, labels.done), each.variable.span);
        if let Some((element, counter)) = element.zip(counter) {
            self.advance(variable, element, counter, each.variable.span);
        }
        self.loop_body(labels, &each.body, span, context);
    }

    /// `while`, or without a condition `repeat`.
    pub(super) fn repeat(
        &mut self,
        condition: Option<&Expr<'s>>,
        body: &Expr<'s>,
        span: Span,
        context: Context,
    ) {
        let labels = self.open_loop();
        if let Some(condition) = condition {
            let outer = self.frame.innermost_loop.replace(labels);
            self.branch_unless(condition, labels.done);
            self.frame.innermost_loop = outer;
        }
        self.loop_body(labels, body, span, context);
    }

    fn open_loop(&mut self) -> Loop {
        let labels = Loop { again: self.builder.label(), done: self.builder.label() };
        self.builder.bind(labels.again);
        labels
    }

    fn loop_body(&mut self, labels: Loop, body: &Expr<'s>, span: Span, context: Context) {
        let outer = self.frame.innermost_loop.replace(labels);
        self.expr(body, Context::Effect);
        self.frame.innermost_loop = outer;
        self.builder.terminate(Terminator::Jump(labels.again), span);
        self.builder.bind(labels.done);
        self.null(context, Visibility::Invisible, span);
    }

    /// `break` or `next`.
    pub(super) fn jump(&mut self, word: &str, to: fn(Loop) -> Label, span: Span, context: Context) {
        match self.frame.innermost_loop {
            Some(labels) => self.builder.terminate(Terminator::Jump(to(labels)), span),
            None if let Some(escape) = self.frame.escape => {
                self.load_base("NULL", span);
                self.escape(escape, word, Visibility::Invisible, span);
            }
            None => self.raise(Diagnostic::invalid(format!("'{word}' is outside a loop"), span)),
        }
        self.unreachable(context, span);
    }

    /// `return`
    pub(super) fn leave(&mut self, value: Option<&Expr<'s>>, span: Span, context: Context) {
        match value {
            _ if let Some(escape) = self.frame.escape => {
                match value {
                    Some(value) => self.value(value),
                    None => self.load_base("NULL", span),
                }
                let is_call = value.is_some_and(|it| matches!(it.kind, Kind::Call(..)));
                self.escape(
                    escape,
                    "return",
                    if is_call { Visibility::Unchanged } else { Visibility::Visible },
                    span,
                );
            }
            _ if self.frame.level == 0 => {
                self.raise(Diagnostic::invalid("'return' is outside a function", span));
            }
            Some(value) => self.expr(value, Context::Tail),
            None => self.null(Context::Tail, Visibility::Visible, span),
        }
        self.unreachable(context, span);
    }
}
