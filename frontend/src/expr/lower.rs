//! Lowers EXPR to the IR. Functions live in globals, which is how they come to be redefinable.

use super::ast::*;
use crate::Diagnostic;
use crate::poliz::vocabulary::Vocabulary;
use crate::syntax::{Chain, Conditions, Operator};
use poliz_ir::{
    Access, Assigned, Builder, Call, Callee, Domain, Local, Module, Notation, OnError, Op, Origin,
    Param, Service, Source, Span, Terminator, Unary, Var, Visibility,
};
use std::sync::Arc;

static PRINT: Service =
    Service { name: "natural.print", notation: Notation::Word("print"), yields: false };
static READ: Service =
    Service { name: "natural.read", notation: Notation::Word("read"), yields: true };

/// What the words of its POLIZ mean.
pub fn vocabulary() -> Vocabulary {
    let mut vocabulary = Vocabulary::new(Domain::Natural, None, &PRINT);
    vocabulary.services.push((&READ, 0..=0));
    Vocabulary { on_error: OnError::Resume, inputs: vec![[&READ; 2]], ..vocabulary }
}

/// The module of a program whose invalid statements raise `errors` in turn.
pub fn lower(source: Arc<Source>, program: &[Item<'_>], errors: &[Diagnostic]) -> Module {
    let mut lowering = Lowering { builder: Builder::new(source, OnError::Resume), parameter: None };
    let mut errors = (0..).zip(errors);
    for item in program {
        match item {
            Item::Valid(statement) => {
                lowering.builder.statement();
                lowering.statement(statement);
            }
            Item::Invalid(count) => {
                for (index, error) in errors.by_ref().take(*count) {
                    lowering.builder.statement();
                    lowering.builder.op(Op::Raise(index), error.span);
                }
            }
        }
    }
    lowering.builder.finish()
}

struct Lowering<'s> {
    builder: Builder,
    /// That of the function being lowered.
    parameter: Option<(&'s str, Local)>,
}

impl<'s> Lowering<'s> {
    fn variable(&mut self, name: &str) -> Var {
        match self.parameter {
            Some((parameter, local)) if parameter == name => Var::Local(local),
            _ => Var::Global(self.builder.global(name)),
        }
    }

    fn address(&mut self, name: Name<'s>) {
        let var = self.variable(name.text);
        self.builder.op(Op::Address(var, Access::Own), name.span);
    }

    fn block(&mut self, statements: &[Statement<'s>]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &Statement<'s>) {
        match statement {
            Statement::Assign { target, operator, value } => {
                self.address(*target);
                self.value(value);
                self.builder.op(Op::Assign(Assigned::Dropped), *operator);
            }
            Statement::Define(definition) => self.define(definition),
            Statement::Print(keyword, value) => {
                self.value(value);
                self.builder.op(Op::Service(&PRINT, 1), *keyword);
            }
            Statement::Value(span, value) => {
                self.value(value);
                self.builder.hidden(|builder| builder.op(Op::Service(&PRINT, 1), *span));
            }
            Statement::Read(keyword, target) => {
                self.address(*target);
                self.builder.op(Op::Service(&READ, 0), *keyword);
                self.builder.hidden(|it| it.op(Op::Assign(Assigned::Dropped), *keyword));
            }
            Statement::If(arm, otherwise) => {
                let (fails, end) = (self.builder.label(), self.builder.label());
                self.branch_unless(&arm.condition, fails, arm.keyword);
                self.block(&arm.body);
                if !otherwise.is_empty() {
                    self.builder.terminate(Terminator::Jump(end), arm.keyword);
                }
                self.builder.bind(fails);
                self.block(otherwise);
                self.builder.bind(end);
            }
            Statement::While(arm) => {
                self.repeat_while(&arm.condition, arm.keyword, |it| it.block(&arm.body));
            }
        }
    }

    fn define(&mut self, definition: &Definition<'s>) {
        let Definition { name, parameter, operator, body, span } = definition;
        self.address(*name);
        self.builder.begin_function(name.text, Origin::Program, *span);
        let local = self.builder.param(parameter.text, Param::Required);
        self.parameter = Some((parameter.text, local));
        self.result(body, *operator);
        self.parameter = None;
        let function = self.builder.end_function();
        self.builder.op(Op::Closure(function), name.span);
        self.builder.op(Op::Assign(Assigned::Dropped), *operator);
    }

    /// Returns a value. No call is a tail call, so that endless recursion meets the depth limit.
    fn result(&mut self, expr: &Expr<'s>, span: Span) {
        if let Expr::Choice(choice) = expr {
            let fails = self.builder.label();
            self.branch_unless(&choice.condition, fails, choice.keyword);
            self.result(&choice.then, choice.keyword);
            self.builder.bind(fails);
            return self.result(&choice.otherwise, choice.keyword);
        }
        self.value(expr);
        self.builder.terminate(Terminator::Return(Visibility::Unchanged), span);
    }
}

impl<'s> Conditions for Lowering<'s> {
    type Expr = Expr<'s>;
    const DOMAIN: Domain = Domain::Natural;

    fn builder(&mut self) -> &mut Builder {
        &mut self.builder
    }

    fn value(&mut self, expr: &Expr<'s>) {
        match expr {
            Expr::Number(constant, span) => self.builder.op(Op::Const(constant.clone()), *span),
            Expr::Variable(name) => {
                let var = self.variable(name.text);
                self.builder.op(Op::Load(var), name.span);
            }
            Expr::Call(name, arguments) => {
                arguments.iter().for_each(|argument| self.value(argument));
                let callee = Callee::Named(Var::Global(self.builder.global(name.text)));
                let call = Call { callee, count: arguments.len() as u32 };
                self.builder.op(Op::Call(call), name.span);
            }
            Expr::Not(token, operand) => {
                self.value(operand);
                self.builder.op(Op::Unary(Unary::Not, Self::DOMAIN), *token);
            }
            Expr::Binary(chain) => self.chain(&chain.first, &chain.links),
            Expr::Choice(choice) => {
                let (fails, end) = (self.builder.label(), self.builder.value_label());
                self.branch_unless(&choice.condition, fails, choice.keyword);
                self.value(&choice.then);
                self.builder.terminate(Terminator::Jump(end), choice.keyword);
                self.builder.bind(fails);
                self.value(&choice.otherwise);
                self.builder.bind(end);
            }
        }
    }

    fn as_chain<'e>(expr: &'e Expr<'s>) -> Option<&'e Chain<Expr<'s>, Operator>> {
        if let Expr::Binary(chain) = expr { Some(chain) } else { None }
    }
}
