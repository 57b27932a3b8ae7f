//! EXPR's syntax tree.

pub use crate::syntax::Name;
use crate::syntax::{Chain, Operator};
use poliz_ir::{Constant, Span};

/// A top-level statement.
pub enum Item<'s> {
    Valid(Statement<'s>),
    /// One with this many syntax errors, which are the next in the list. None of it runs.
    Invalid(usize),
}

pub enum Statement<'s> {
    Assign {
        target: Name<'s>,
        operator: Span,
        value: Expr<'s>,
    },
    Define(Box<Definition<'s>>),
    Print(Span, Expr<'s>),
    /// A bare expression in a fragment. The POLIZ leaves its value on the stack; a run prints it.
    Value(Span, Expr<'s>),
    Read(Span, Name<'s>),
    If(Box<Guarded<'s>>, Vec<Statement<'s>>),
    While(Box<Guarded<'s>>),
}

pub struct Definition<'s> {
    pub name: Name<'s>,
    pub parameter: Name<'s>,
    pub operator: Span,
    pub body: Expr<'s>,
    /// Its whole text.
    pub span: Span,
}

pub struct Guarded<'s> {
    pub keyword: Span,
    pub condition: Expr<'s>,
    pub body: Vec<Statement<'s>>,
}

pub enum Expr<'s> {
    Number(Constant, Span),
    Variable(Name<'s>),
    /// Only a host's function has any number of arguments but one.
    Call(Name<'s>, Vec<Expr<'s>>),
    Not(Span, Box<Expr<'s>>),
    Binary(Box<Chain<Expr<'s>, Operator>>),
    Choice(Box<Choice<'s>>),
}

/// `if c then a else b`, or `c ? a : b`.
pub struct Choice<'s> {
    pub keyword: Span,
    pub condition: Expr<'s>,
    pub then: Expr<'s>,
    pub otherwise: Expr<'s>,
}
