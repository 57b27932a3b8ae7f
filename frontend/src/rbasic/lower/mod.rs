//! Lowers RBasic to the IR.

mod control;
mod defaults;
mod logic;
mod names;
mod r;

pub use r::{Facts, SPECIAL, is_special};

use super::ast::*;
use super::variables::{Holds, Variables};
use crate::syntax::Scopes;
use crate::{Diagnostic, Options};
use names::Binding;
use poliz_ir::{
    Access, Assigned, Builder, Call, Callee, Constant, Domain, Label, Local, Notation, Op, Service,
    Span, Terminator, Visibility,
};
use std::collections::HashMap;

static SHOW: Service =
    Service { name: "vector.show", notation: Notation::Word("print"), yields: false };
static SHOW_VISIBLE: Service =
    Service { name: "vector.show_visible", notation: Notation::Word("print"), yields: false };

/// A parsed text, with all that is known of it.
pub struct Unit<'a, 's> {
    pub program: &'a Program<'s>,
    pub variables: &'a Variables<'s>,
    /// The globals that earlier texts assign.
    pub earlier: &'a HashMap<String, Holds>,
    pub options: &'a Options,
    /// What the `r` dialect needs, if the text is in that.
    pub r: Option<Facts<'a, 's>>,
}

/// Adds a text's statements to the top-level code, and gives the errors that they raise. The
/// program's syntax error is numbered after them.
pub fn lower<'a>(
    builder: &'a mut Builder,
    Unit { program, variables, earlier, options, r }: Unit<'a, '_>,
) -> Vec<Diagnostic> {
    let mut lowering = Lowering {
        builder,
        options,
        variables,
        earlier,
        r,
        scopes: Scopes::default(),
        frame: Frame::default(),
        is_loose: false,
        anonymous: 0,
        diagnostics: Vec::new(),
    };
    if r.is_some() {
        lowering.open_globals();
    }
    for statement in &program.statements {
        if r.is_none_or(|it| !it.is_library) {
            lowering.builder.statement();
        }
        lowering.expr(statement, Context::Print);
    }
    let Lowering { builder, diagnostics, .. } = lowering;
    if let Some(span) = program.error {
        builder.statement();
        builder.op(Op::Raise(diagnostics.len() as u32), span);
    }
    diagnostics
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// Nothing.
    Effect,
    /// It is left as the latest result.
    Value,
    /// It prints, if it is visible.
    Print,
    /// The function returns it.
    Tail,
}

/// Where `next` and `break` go.
#[derive(Clone, Copy)]
struct Loop {
    again: Label,
    done: Label,
}

/// The state of the function being lowered.
#[derive(Default)]
struct Frame<'s> {
    /// How many open functions enclose the one whose variables it uses. A thunk lies deeper.
    level: usize,
    hidden: Vec<(r::Hidden<'s>, Local)>,
    escape: Option<r::Escape>,
    innermost_loop: Option<Loop>,
    /// Locals for `&&` and `||` that no open operator is using.
    spare_truths: Vec<Local>,
}

struct Lowering<'a, 's> {
    builder: &'a mut Builder,
    options: &'a Options,
    variables: &'a Variables<'s>,
    earlier: &'a HashMap<String, Holds>,
    r: Option<Facts<'a, 's>>,
    /// Whether the next expression may be a double where R has an integer.
    is_loose: bool,
    scopes: Scopes<'s, Binding>,
    frame: Frame<'s>,
    /// How many functions have had no name.
    anonymous: usize,
    diagnostics: Vec<Diagnostic>,
}

impl<'s> Lowering<'_, 's> {
    fn value(&mut self, expr: &Expr<'s>) {
        self.expr(expr, Context::Value);
    }

    fn expr(&mut self, expr: &Expr<'s>, context: Context) {
        let (span, is_loose) = (expr.span, std::mem::take(&mut self.is_loose));
        if let Kind::Assign(assign) = &expr.kind
            && self.r.is_some_and(|it| it.locks_variables)
        {
            self.check_lock(assign);
        }
        match &expr.kind {
            Kind::Assign(assign) if self.r.is_some() && !assign.is_whole() => {
                return self.assign_part(assign, context);
            }
            Kind::Call(callee, arguments) if self.r.is_some() => {
                return self.call_r(callee, arguments, span, context, is_loose);
            }
            Kind::Assign(assign) => return self.assign(assign, context),
            Kind::Call(callee, arguments) => return self.call(callee, arguments, context),
            Kind::Block(statements) => return self.block(statements, span, context),
            Kind::If(arms, last) => return self.conditional(arms, last.as_deref(), span, context),
            Kind::For(each) => return self.for_loop(each, span, context),
            Kind::While(arm) => return self.repeat(Some(&arm.condition), &arm.body, span, context),
            Kind::Repeat(body) => return self.repeat(None, body, span, context),
            Kind::Break => return self.jump("break", |it| it.done, span, context),
            Kind::Next => return self.jump("next", |it| it.again, span, context),
            Kind::Return(value) => return self.leave(value.as_deref(), span, context),
            Kind::Parenthesised(inner) if context == Context::Effect => {
                return self.expr(inner, context);
            }
            Kind::Parenthesised(inner) if is_loose => self.loose(inner),
            Kind::Parenthesised(inner) => self.value(inner),
            Kind::Blank => self.builder.op(Op::Blank, span),
            Kind::Reserved(word) => self.load_base(word, span),
            Kind::Constant(constant) => self.builder.op(Op::Const(constant.clone()), span),
            Kind::Variable(text) if self.r.is_some() => {
                let visibility = self.load_r(Name { text, span });
                return self.deliver(context, visibility, span);
            }
            Kind::Variable(text) => self.load(Name { text, span }),
            Kind::Unary(operator, token, operand) => {
                self.value(operand);
                self.builder.op(Op::Unary(*operator, Domain::Vector), *token);
            }
            Kind::Binary(chain) => self.chain(&chain.first, &chain.links, is_loose),
            Kind::Index(object, subscripts) => {
                self.value(object);
                let count = self.subscripts(subscripts);
                self.builder.op(Op::Index(subscripts.indexing, count), subscripts.span);
            }
            Kind::Function(function) => self.function(None, expr, function),
        }
        self.deliver(context, Visibility::Visible, span);
    }

    /// Does with the latest result what the context asks.
    fn deliver(&mut self, context: Context, visibility: Visibility, span: Span) {
        let op = match (context, visibility) {
            (Context::Value, _) => return,
            (Context::Tail, _) => {
                return self.builder.terminate(Terminator::Return(visibility), span);
            }
            (Context::Effect, _) | (Context::Print, Visibility::Invisible) => Op::Discard,
            (Context::Print, Visibility::Visible) if self.r.is_some() => Op::Service(&r::SHOW, 1),
            (Context::Print, Visibility::Unchanged) if self.r.is_some() => {
                Op::Service(&r::SHOW_VISIBLE, 1)
            }
            (Context::Print, Visibility::Visible) => Op::Service(&SHOW, 1),
            (Context::Print, Visibility::Unchanged) => Op::Service(&SHOW_VISIBLE, 1),
        };
        self.builder.op(op, span);
    }

    /// The value of something that has none, where the context wants one.
    fn null(&mut self, context: Context, visibility: Visibility, span: Span) {
        let silent = context == Context::Print && visibility == Visibility::Invisible;
        if context != Context::Effect && !silent {
            match self.r {
                Some(_) => self.load_base("NULL", span),
                None => self.builder.op(Op::Const(Constant::Null), span),
            }
            self.deliver(context, visibility, span);
        }
    }

    /// Stands in for the value of code that control never leaves by its end.
    fn unreachable(&mut self, context: Context, span: Span) {
        if context == Context::Value {
            self.builder.hidden(|builder| builder.op(Op::Const(Constant::Null), span));
        }
    }

    fn raise(&mut self, error: Diagnostic) {
        self.builder.op(Op::Raise(self.diagnostics.len() as u32), error.span);
        self.diagnostics.push(error);
    }

    fn subscripts(&mut self, subscripts: &Subscripts<'s>) -> u32 {
        for item in &subscripts.items {
            match item {
                Some(subscript) => self.loose(subscript),
                None => self.builder.op(Op::Blank, subscripts.span),
            }
        }
        subscripts.items.len() as u32
    }

    fn address(&mut self, assign: &Assign<'s>) {
        let target = assign.target;
        let address = match assign.reach {
            Reach::Own => Op::Address(self.variable(target.text), Access::Own),
            Reach::Enclosing => Op::Address(self.enclosing(target.text), Access::Nearest),
        };
        self.builder.op(address, target.span);
    }

    fn assign(&mut self, assign: &Assign<'s>, context: Context) {
        let Assign { target, value, .. } = assign;
        self.address(assign);
        let count = assign.subscripts.as_ref().map(|subscripts| self.subscripts(subscripts));
        match &value.kind {
            Kind::Function(function) => self.function(Some(target.text), value, function),
            _ => self.value(value),
        }
        let assigned = match context {
            Context::Effect | Context::Print => Assigned::Dropped,
            Context::Value | Context::Tail => Assigned::Kept,
        };
        let op = match count {
            Some(count) => Op::AssignIndex(poliz_ir::Indexing::Vector, count, assigned),
            None => Op::Assign(assigned),
        };
        self.builder.op(op, assign.operator);
        if self.r.is_some() && assigned == Assigned::Dropped && assign.reach == Reach::Own {
            self.register_method(assign);
        }
        if assigned == Assigned::Kept {
            self.deliver(context, Visibility::Invisible, assign.operator);
        }
    }

    fn call(&mut self, function: &Expr<'s>, arguments: &[Argument<'s>], context: Context) {
        let span = function.span;
        let callee = if let Kind::Variable(text) = function.kind {
            Callee::Named(self.called(Name { text, span }))
        } else {
            self.value(function);
            Callee::Value
        };
        for Argument { name, value } in arguments {
            self.value(value);
            if let Some(name) = name {
                self.builder.op(Op::Name(name.text.into()), name.span);
            }
        }
        self.builder.op(Op::Call(Call { callee, count: arguments.len() as u32 }), span);
        self.deliver(context, Visibility::Unchanged, span);
    }
}
