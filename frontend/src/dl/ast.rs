//! DL's syntax tree.

pub use crate::syntax::Name;
use poliz_ir::{Constant, Span};

pub struct Expr<'s> {
    pub kind: Kind<'s>,
    /// Its keyword, or for `val` and `var` what follows that.
    pub token: Span,
    /// Its whole text.
    pub span: Span,
}

pub enum Kind<'s> {
    Val(Constant),
    Var(Name<'s>),
    Add(Box<[Expr<'s>; 2]>),
    /// The two numbers, and the two branches.
    If(Box<[Expr<'s>; 4]>),
    /// A `let` with all those that are directly its body, so that a long program does not nest.
    Let(Vec<Binding<'s>>, Box<Expr<'s>>),
    Function(Name<'s>, Box<Expr<'s>>),
    Call(Box<[Expr<'s>; 2]>),
    Set(Name<'s>, Box<Expr<'s>>),
    Block(Vec<Expr<'s>>),
    Arr(Vec<Expr<'s>>),
    Gen(Box<[Expr<'s>; 2]>),
    At(Box<[Expr<'s>; 2]>),
}

pub struct Binding<'s> {
    pub name: Name<'s>,
    pub operator: Span,
    pub value: Expr<'s>,
}

impl<'s> Expr<'s> {
    /// Its operands, if it binds no name.
    pub fn operands(&self) -> &[Expr<'s>] {
        match &self.kind {
            Kind::Val(_) | Kind::Var(_) | Kind::Let(..) | Kind::Function(..) => &[],
            Kind::Add(pair) | Kind::Call(pair) | Kind::Gen(pair) | Kind::At(pair) => &**pair,
            Kind::If(parts) => &**parts,
            Kind::Set(_, value) => std::slice::from_ref(value),
            Kind::Block(parts) | Kind::Arr(parts) => parts,
        }
    }

    /// The name, if it is a `var`.
    pub fn name(&self) -> Option<&'s str> {
        if let Kind::Var(name) = self.kind { Some(name.text) } else { None }
    }
}
