//! BASIC's syntax tree. Statements do not nest: an IF governs the rest of its line.

use crate::{Diagnostic, syntax::Chain};
use poliz_ir::{Arith, Compare, Constant, Logic, Span, Unary};
use std::borrow::Cow;

pub struct Line<'s> {
    /// Only a line typed at the prompt lacks one.
    pub number: Option<LineNumber>,
    pub statements: Vec<Statement<'s>>,
    /// Each name that has brackets after it, with the number of expressions in them.
    pub bracketed: Vec<(Name<'s>, usize)>,
    /// Whether it joins statements with a colon, omits LET or gives RND an argument.
    pub is_microsoft: bool,
}

#[derive(Clone, Copy)]
pub struct LineNumber {
    pub value: i64,
    pub span: Span,
}

pub struct Statement<'s> {
    pub action: Action<'s>,
    /// Its first token.
    pub span: Span,
}

pub enum Action<'s> {
    /// The span is the `=`.
    Let(Reference<'s>, Span, Expr<'s>),
    Dim(Vec<Reference<'s>>),
    OptionBase(i64),
    Def(Box<Definition<'s>>),
    /// If false, skips to its `Else`, or else to the next line.
    If(Expr<'s>),
    Else,
    Jump(Transfer, Expr<'s>),
    On(Expr<'s>, Transfer, Vec<LineNumber>),
    Return,
    Pop,
    For(Box<For<'s>>),
    Next(Vec<Next<'s>>),
    End,
    Print(Vec<PrintItem<'s>>),
    Input(Option<Prompt<'s>>, Vec<Reference<'s>>),
    Data(Vec<Datum<'s>>),
    Read(Vec<Reference<'s>>),
    Restore(Option<LineNumber>),
    Randomize(Option<Expr<'s>>),
    /// A bare expression in a fragment. The POLIZ leaves its value on the stack; a run prints it.
    Value(Expr<'s>),
    /// Text that does not parse.
    Invalid(Box<Diagnostic>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transfer {
    Goto,
    Gosub,
}

pub struct Definition<'s> {
    pub name: Name<'s>,
    pub params: Vec<Name<'s>>,
    pub body: Expr<'s>,
}

pub struct For<'s> {
    pub counter: Name<'s>,
    pub start: Expr<'s>,
    pub limit: Expr<'s>,
    pub step: Option<Expr<'s>>,
}

/// The end of one loop; `NEXT J, I` has two.
pub struct Next<'s> {
    pub counter: Option<Name<'s>>,
    pub span: Span,
}

pub enum PrintItem<'s> {
    Value(Expr<'s>),
    Tab(Span, Expr<'s>),
    Spc(Span, Expr<'s>),
    Comma(Span),
    Semicolon,
}

pub struct Prompt<'s> {
    pub text: &'s str,
    pub span: Span,
    /// Whether a semicolon follows it, and not a comma.
    pub is_question: bool,
}

pub enum Datum<'s> {
    Value(Expr<'s>),
    /// A number without quotes, which READ may also take as the string that spells it.
    Spelt(f64, &'s str, Span),
}

#[derive(Clone)]
pub struct Name<'s> {
    /// In capitals, if the dialect ignores case.
    pub text: Cow<'s, str>,
    pub span: Span,
}

/// A variable, an element of an array, or a call of a function of the program or the host.
pub struct Reference<'s> {
    pub name: Name<'s>,
    pub arguments: Option<Vec<Expr<'s>>>,
}

pub struct Expr<'s> {
    pub kind: Kind<'s>,
    /// Its whole text.
    pub span: Span,
}

pub enum Kind<'s> {
    Constant(Constant),
    Reference(Box<Reference<'s>>),
    /// The span is the function's name.
    Builtin(Function, Span, Vec<Expr<'s>>),
    Unary(Unary, Span, Box<Expr<'s>>),
    Binary(Box<Chain<Expr<'s>, Operator>>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Arith(Arith),
    Compare(Compare),
    Logic(Logic),
}

/// What the text shows of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Text,
}

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Abs,
    Asc,
    Atn,
    Chr,
    Clog,
    Cos,
    Exp,
    Int,
    Left,
    Len,
    Log,
    Mid,
    Right,
    Rnd,
    Sgn,
    Sin,
    Sqr,
    Str,
    Tan,
    Val,
}

impl Function {
    /// The types of its parameters, and of its result. MID$ can do without its last.
    pub fn signature(self) -> (&'static [Type], Type) {
        use {Function::*, Type::*};
        match self {
            Abs | Atn | Clog | Cos | Exp | Int | Log | Rnd | Sgn | Sin | Sqr | Tan => {
                (&[Number], Number)
            }
            Asc | Len | Val => (&[Text], Number),
            Chr | Str => (&[Number], Text),
            Left | Right => (&[Text, Number], Text),
            Mid => (&[Text, Number, Number], Text),
        }
    }
}

impl Name<'_> {
    pub fn value_type(&self) -> Type {
        if self.text.ends_with('$') { Type::Text } else { Type::Number }
    }

    /// Whether DEF may give it to a function.
    pub fn suits_function(&self) -> bool {
        let rest = self.text.split_at_checked(2).filter(|it| it.0.eq_ignore_ascii_case("FN"));
        rest.is_some_and(|(_, rest)| rest.starts_with(|c: char| c.is_ascii_alphabetic()))
    }
}

impl Expr<'_> {
    /// Whether it is made of literals and operators alone.
    pub fn is_constant(&self) -> bool {
        match &self.kind {
            Kind::Constant(_) => true,
            Kind::Reference(_) | Kind::Builtin(..) => false,
            Kind::Unary(_, _, operand) => operand.is_constant(),
            Kind::Binary(chain) => {
                chain.first.is_constant() && chain.links.iter().all(|it| it.operand.is_constant())
            }
        }
    }

    /// Its value, if it is a whole number written out.
    pub fn whole_literal(&self) -> Option<i64> {
        match self.kind {
            Kind::Constant(Constant::Integer(value)) => Some(value),
            Kind::Constant(Constant::Number(value) | Constant::Real(value))
                if value as i64 as f64 == value =>
            {
                Some(value as i64)
            }
            _ => None,
        }
    }
}

impl Line<'_> {
    /// Its syntax errors.
    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.statements.iter().filter_map(|statement| match &statement.action {
            Action::Invalid(error) => Some(&**error),
            _ => None,
        })
    }

    pub fn is_valid(&self) -> bool {
        self.errors().next().is_none()
    }
}

impl<'s> Action<'s> {
    /// The names that it gives a value or a meaning.
    pub fn defined_names(&self) -> Vec<&Name<'s>> {
        match self {
            Action::Let(target, ..) => vec![&target.name],
            Action::For(each) => vec![&each.counter],
            Action::Def(it) => std::iter::once(&it.name).chain(&it.params).collect(),
            Action::Dim(targets) | Action::Read(targets) | Action::Input(_, targets) => {
                targets.iter().map(|target| &target.name).collect()
            }
            _ => Vec::new(),
        }
    }
}
