//! Lowers Vec to the IR.

mod calls;

use super::{ast::*, variables::Callees};
use crate::poliz::vocabulary::{MANY, Vocabulary};
use crate::syntax::{Chain, Conditions, Operator, Scopes};
use crate::{Diagnostic, Entry};
use calls::Instances;
use poliz_ir::{
    Access, Assigned, Builder, Domain, Indexing, Module, Notation, OnError, Op, Service, Source,
    Span, Terminator, Var, Visibility,
};
use std::sync::Arc;

static PRINT: Service =
    Service { name: "tuple.print", notation: Notation::Word("print"), yields: false };
static PRINT_SEVERAL: Service =
    Service { name: "tuple.print", notation: Notation::Call("print"), yields: false };

/// What the words of its POLIZ mean, given that of the predefined functions.
pub fn vocabulary(library: String) -> Vocabulary {
    let vocabulary = Vocabulary::new(Domain::Checked, Some(Indexing::Tuple), &PRINT);
    Vocabulary { services: vec![(&PRINT_SEVERAL, 1..=MANY)], library, ..vocabulary }
}

pub fn lower<'s>(
    source: Arc<Source>,
    program: &Program<'s>,
    callees: &Callees<'s>,
    entry: Entry,
) -> Result<Module, Vec<Diagnostic>> {
    let builder = Builder::new(source, OnError::Stop);
    let mut lowering = Lowering {
        builder,
        entry,
        callees,
        scopes: Scopes::default(),
        instances: Instances::default(),
    };
    // The statements decide which functions are needed, so the code that defines those comes last
    // and runs first.
    let (start, definitions) = (lowering.builder.label(), lowering.builder.label());
    lowering.builder.hidden(|it| it.terminate(Terminator::Jump(definitions), Span::default()));
    lowering.builder.bind(start);
    if entry != Entry::Interactive {
        lowering.request_functions(program);
    }
    lowering.typed_statements(&program.statements, entry);
    if entry != Entry::Interactive && program.statements.is_empty() {
        lowering.call_main();
    }
    lowering.builder.hidden(|builder| builder.terminate(Terminator::Leave, Span::default()));
    lowering.builder.bind(definitions);
    lowering.define_instances().map_err(|error| vec![*error])?;
    lowering.builder.hidden(|it| it.terminate(Terminator::Jump(start), Span::default()));
    Ok(lowering.builder.finish())
}

struct Lowering<'a, 's> {
    builder: Builder,
    entry: Entry,
    callees: &'a Callees<'s>,
    scopes: Scopes<'s, Var>,
    instances: Instances,
}

impl<'s> Lowering<'_, 's> {
    /// What no block declares is the host's, or was declared at the prompt.
    fn variable(&mut self, name: &str) -> Var {
        self.scopes.get(name).unwrap_or_else(|| Var::Global(self.builder.global(name)))
    }

    fn typed_statements(&mut self, statements: &[Statement<'s>], entry: Entry) {
        for statement in statements {
            self.builder.statement();
            match statement {
                Statement::Declare(name, operator, value) => {
                    self.assign(&Place { name: *name, index: None }, *operator, value);
                }
                Statement::Show(span, value) if entry == Entry::Fragment => {
                    self.fragment_value(value, *span);
                }
                _ => self.statement(statement),
            }
        }
    }

    /// The POLIZ leaves the value on the stack, and a run prints it.
    fn fragment_value(&mut self, value: &Expr<'s>, span: Span) {
        if let Expr::Call(call) = value
            && !self.returns_value(call)
        {
            return self.call_for_effect(call);
        }
        self.value(value);
        self.builder.hidden(|builder| builder.op(Op::Service(&PRINT, 1), span));
    }

    fn block(&mut self, statements: &[Statement<'s>]) {
        self.scopes.enter();
        statements.iter().for_each(|statement| self.statement(statement));
        self.scopes.leave();
    }

    fn statement(&mut self, statement: &Statement<'s>) {
        match statement {
            Statement::Declare(name, operator, value) => {
                let var = Var::Local(self.builder.local(name.text, None));
                self.builder.op(Op::Address(var, Access::Own), name.span);
                self.value(value);
                self.builder.op(Op::Assign(Assigned::Dropped), *operator);
                self.scopes.declare(name.text, var);
            }
            Statement::Assign(place, operator, value) => self.assign(place, *operator, value),
            Statement::Call(call) => self.call_for_effect(call),
            Statement::Print(keyword, items) => self.print(items, *keyword),
            Statement::Show(_, Expr::Call(call)) if !self.returns_value(call) => {
                self.call_for_effect(call);
            }
            Statement::Show(span, value) => self.print(std::slice::from_ref(value), *span),
            Statement::Return(keyword, Some(value)) => {
                self.value(value);
                self.builder.terminate(Terminator::Return(Visibility::Unchanged), *keyword);
            }
            Statement::Return(keyword, None) => self.builder.terminate(Terminator::Leave, *keyword),
            Statement::If(arms, otherwise) => self.conditional(arms, otherwise),
            Statement::While(arm) => {
                self.repeat_while(&arm.condition, arm.keyword, |it| it.block(&arm.body));
            }
            Statement::Block(statements) => self.block(statements),
        }
    }

    fn assign(&mut self, place: &Place<'s>, operator: Span, value: &Expr<'s>) {
        let var = self.variable(place.name.text);
        self.builder.op(Op::Address(var, Access::Own), place.name.span);
        place.index.iter().for_each(|index| self.value(&index.1));
        self.value(value);
        let op = match place.index {
            Some(_) => Op::AssignIndex(Indexing::Tuple, 1, Assigned::Dropped),
            None => Op::Assign(Assigned::Dropped),
        };
        self.builder.op(op, operator);
    }

    fn print(&mut self, items: &[Expr<'s>], span: Span) {
        items.iter().for_each(|item| self.value(item));
        let service = if items.len() == 1 { &PRINT } else { &PRINT_SEVERAL };
        self.builder.op(Op::Service(service, items.len() as u32), span);
    }

    fn conditional(&mut self, arms: &[Guarded<'s>], otherwise: &[Statement<'s>]) {
        let end = self.builder.label();
        for (index, arm) in arms.iter().enumerate() {
            let fails = self.builder.label();
            self.branch_unless(&arm.condition, fails, arm.keyword);
            self.block(&arm.body);
            if index + 1 < arms.len() || !otherwise.is_empty() {
                self.builder.terminate(Terminator::Jump(end), arm.keyword);
            }
            self.builder.bind(fails);
        }
        self.block(otherwise);
        self.builder.bind(end);
    }
}

impl<'s> Conditions for Lowering<'_, 's> {
    type Expr = Expr<'s>;
    const DOMAIN: Domain = Domain::Checked;

    fn builder(&mut self) -> &mut Builder {
        &mut self.builder
    }

    fn value(&mut self, expr: &Expr<'s>) {
        match expr {
            Expr::Constant(constant, span) => self.builder.op(Op::Const(constant.clone()), *span),
            Expr::Place(Place { name, index }) => {
                let var = self.variable(name.text);
                self.builder.op(Op::Load(var), name.span);
                if let Some((bracket, index)) = index.as_deref() {
                    self.value(index);
                    self.builder.op(Op::Index(Indexing::Tuple, 1), *bracket);
                }
            }
            Expr::Vector(keyword, elements) => {
                elements.iter().for_each(|element| self.value(element));
                self.builder.op(Op::Tuple(elements.len() as u32), *keyword);
            }
            Expr::Call(call) => {
                self.call(call);
                self.builder.op(Op::Require, call.name.span);
            }
            Expr::Parenthesised(inner) => self.value(inner),
            Expr::Unary(operator, token, operand) => {
                self.value(operand);
                self.builder.op(Op::Unary(*operator, Self::DOMAIN), *token);
            }
            Expr::Binary(chain) => self.chain(&chain.first, &chain.links),
        }
    }

    fn as_chain<'e>(expr: &'e Expr<'s>) -> Option<&'e Chain<Expr<'s>, Operator>> {
        match expr {
            Expr::Parenthesised(inner) => Self::as_chain(inner),
            Expr::Binary(chain) => Some(chain),
            _ => None,
        }
    }
}
