//! Vec's syntax tree.

pub use crate::syntax::Name;
use crate::syntax::{Chain, Operator};
use poliz_ir::{Constant, Span, Unary};
use std::rc::Rc;

#[derive(Default)]
pub struct Program<'s> {
    pub functions: Vec<Rc<Function<'s>>>,
    /// What was typed at a prompt outside any function.
    pub statements: Vec<Statement<'s>>,
}

pub struct Function<'s> {
    pub name: Name<'s>,
    pub params: Vec<Name<'s>>,
    pub body: Vec<Statement<'s>>,
    /// Its whole text.
    pub span: Span,
}

pub enum Statement<'s> {
    /// The span is of the `=`, or of the name if there is none.
    Declare(Name<'s>, Span, Expr<'s>),
    Assign(Place<'s>, Span, Expr<'s>),
    Call(Call<'s>),
    Print(Span, Vec<Expr<'s>>),
    /// An expression at the prompt, which prints its value if it has one.
    Show(Span, Expr<'s>),
    Return(Span, Option<Expr<'s>>),
    /// An `if` with all its `else if`s, and its last `else`.
    If(Vec<Guarded<'s>>, Vec<Statement<'s>>),
    While(Box<Guarded<'s>>),
    Block(Vec<Statement<'s>>),
}

pub struct Guarded<'s> {
    pub keyword: Span,
    pub condition: Expr<'s>,
    pub body: Vec<Statement<'s>>,
}

/// A variable, or an element of one with the span of its bracket.
pub struct Place<'s> {
    pub name: Name<'s>,
    pub index: Option<Box<(Span, Expr<'s>)>>,
}

pub struct Call<'s> {
    pub name: Name<'s>,
    pub arguments: Vec<Expr<'s>>,
}

pub enum Expr<'s> {
    /// A number or, in `print`, a string.
    Constant(Constant, Span),
    Place(Place<'s>),
    Vector(Span, Vec<Expr<'s>>),
    Call(Box<Call<'s>>),
    /// Parentheses make a variable a temporary.
    Parenthesised(Box<Expr<'s>>),
    Unary(Unary, Span, Box<Expr<'s>>),
    Binary(Box<Chain<Expr<'s>, Operator>>),
}

impl<'s> Expr<'s> {
    /// The variable that it is, if as an argument it is passed by reference.
    pub fn reference(&self) -> Option<Name<'s>> {
        match self {
            Expr::Place(Place { name, index: None }) => Some(*name),
            _ => None,
        }
    }
}
