//! Lowers DL to the IR.

mod calls;
mod names;

use super::{ast::*, variables::Variables};
use crate::poliz::vocabulary::{MANY, Vocabulary};
use crate::syntax::Parse;
use crate::{Diagnostic, Entry, Options};
pub use calls::CallNames;
use names::Home;
use poliz_ir::{
    Access, Arith, Assigned, Builder, Compare, Constant, Domain, Indexing, Local, Module, Notation,
    OnError, Op, Service, Source, Span, Terminator, Visibility,
};
use std::{collections::HashMap, sync::Arc};

static PRINT: Service =
    Service { name: "term.print", notation: Notation::Word("print"), yields: false };
static ARRAY: Service =
    Service { name: "term.array", notation: Notation::Call("arr"), yields: true };

/// How much text the values of `set`s may add up to. Nested ones each repeat those inside them.
const MAX_QUOTED_BYTES: usize = 500_000_000;

/// What the words of its POLIZ mean.
pub fn vocabulary() -> Vocabulary {
    let mut vocabulary = Vocabulary::new(Domain::Integer, Some(Indexing::Array), &PRINT);
    vocabulary.services.extend([(&ARRAY, 0..=MANY), (&calls::ALLOCATE, 1..=1)]);
    let library = "gen(n, f): &a n allocate := &i 0 := \
        L1: i n < L2 !F &a i f i call/1 []:= &i i 1 + := L1 ! L2: a return";
    Vocabulary { library: library.to_owned(), ..vocabulary }
}

pub fn lower<'s>(
    source: Arc<Source>,
    program: Option<&Expr<'s>>,
    variables: &Variables<'s>,
    call_names: &mut CallNames,
    options: &Options,
) -> Parse<Module> {
    call_names.matter |= options.entry == Entry::Interactive || variables.names_matter();
    let mut lowering = Lowering {
        builder: Builder::new(source.clone(), OnError::Stop),
        source: &source,
        options,
        variables,
        call_names,
        homes: vec![Home::Global; variables.all.len()],
        own_names: HashMap::new(),
        anonymous: 0,
        quoted: 0,
    };
    if let Some(program) = program {
        lowering.builder.statement();
        lowering.value(program);
        lowering.builder.op(Op::Service(&PRINT, 1), program.span);
        if lowering.quoted > MAX_QUOTED_BYTES {
            let what = "bytes in the values of its 'set's";
            return Err(Diagnostic::limit(what, MAX_QUOTED_BYTES, program.token).into());
        }
    }
    Ok(lowering.builder.finish())
}

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    /// Nothing.
    Effect,
    /// It is left as the latest result.
    Value,
    /// The function returns it.
    Tail,
}

struct Lowering<'a, 's> {
    builder: Builder,
    source: &'a Source,
    options: &'a Options,
    variables: &'a Variables<'s>,
    call_names: &'a mut CallNames,
    /// Where each variable lives.
    homes: Vec<Home>,
    /// The locals that hold the function being lowered if it was called by their names.
    own_names: HashMap<&'s str, Local>,
    /// How many functions have had no name.
    anonymous: usize,
    /// The length of the `set`s whose values are used.
    quoted: usize,
}

impl<'s> Lowering<'_, 's> {
    fn value(&mut self, expr: &Expr<'s>) {
        self.expr(expr, Context::Value);
    }

    fn expr(&mut self, expr: &Expr<'s>, context: Context) {
        let token = expr.token;
        match &expr.kind {
            Kind::If(parts) => return self.conditional(parts, token, context),
            Kind::Call(pair) => return self.call(pair, token, context),
            Kind::Let(bindings, body) => {
                bindings.iter().for_each(|binding| self.bind(binding));
                return self.expr(body, context);
            }
            Kind::Block(parts) => {
                for (count, part) in (1..).zip(parts) {
                    self.expr(part, if count == parts.len() { context } else { Context::Effect });
                }
                return;
            }
            Kind::Set(name, value) => {
                self.set(*name, value, token);
                if context == Context::Effect {
                    return;
                }
                self.quote(expr.span);
            }
            Kind::Val(constant) => self.builder.op(Op::Const(constant.clone()), token),
            Kind::Var(name) => self.load(*name),
            Kind::Function(parameter, body) => self.function(None, *parameter, body, expr.span),
            Kind::Gen(pair) => self.generate(pair, token),
            Kind::Add(_) => self.apply(Op::Arith(Arith::Add, Domain::Integer), expr),
            Kind::At(_) => self.apply(Op::Index(Indexing::Array, 1), expr),
            Kind::Arr(parts) => self.apply(Op::Service(&ARRAY, parts.len() as u32), expr),
        }
        self.deliver(context, token);
    }

    fn apply(&mut self, op: Op, expr: &Expr<'s>) {
        expr.operands().iter().for_each(|operand| self.value(operand));
        self.builder.op(op, expr.token);
    }

    /// Does with the latest result what the context asks.
    fn deliver(&mut self, context: Context, span: Span) {
        match context {
            Context::Effect => self.builder.op(Op::Discard, span),
            Context::Value => {}
            Context::Tail => {
                self.builder.terminate(Terminator::Return(Visibility::Unchanged), span)
            }
        }
    }

    fn conditional(&mut self, parts: &[Expr<'s>; 4], span: Span, context: Context) {
        let ([left, right, then, otherwise], fails) = (parts, self.builder.label());
        let end = match context {
            Context::Value => self.builder.value_label(),
            _ => self.builder.label(),
        };
        self.value(left);
        self.value(right);
        self.builder.op(Op::Compare(Compare::Gt, Domain::Integer), span);
        self.builder.terminate(Terminator::BranchUnless(Domain::Integer, fails), span);
        self.expr(then, context);
        if context != Context::Tail {
            self.builder.terminate(Terminator::Jump(end), span);
        }
        self.builder.bind(fails);
        self.expr(otherwise, context);
        self.builder.bind(end);
    }

    fn set(&mut self, name: Name<'s>, value: &Expr<'s>, span: Span) {
        let var = self.variable(name);
        self.builder.op(Op::Address(var, Access::Own), name.span);
        self.named_value(name, value);
        self.builder.op(Op::Assign(Assigned::Dropped), span);
    }

    /// The text at `span` as a value. All that a program can do with it is to print it.
    #[inline(never)]
    fn quote(&mut self, span: Span) {
        self.quoted += span.range().len();
        let text = if self.quoted > MAX_QUOTED_BYTES { "" } else { self.source.slice(span) };
        let words: Vec<&str> = text.split_whitespace().collect();
        self.builder.op(Op::Const(Constant::Text(words.join(" ").into())), span);
    }
}

/// Assigns to `place` what `value` emits.
fn assign(builder: &mut Builder, place: Op, span: Span, value: impl FnOnce(&mut Builder)) {
    builder.op(place, span);
    value(builder);
    builder.op(Op::Assign(Assigned::Dropped), span);
}
