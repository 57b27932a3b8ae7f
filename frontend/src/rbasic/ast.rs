//! RBasic's syntax tree. Everything is an expression.

use crate::syntax::Chain;
pub use crate::syntax::Name;
use poliz_ir::{Arith, Compare, Constant, Indexing, Logic, Span, Unary};

/// The statements that run.
pub struct Program<'s> {
    /// Those before the first syntax error.
    pub statements: Vec<Expr<'s>>,
    /// Where that error is, if there is one.
    pub error: Option<Span>,
}

pub struct Expr<'s> {
    pub kind: Kind<'s>,
    /// Its whole text.
    pub span: Span,
}

pub enum Kind<'s> {
    Constant(Constant),
    Variable(&'s str),
    /// One of R's [`RESERVED`] words.
    Reserved(&'s str),
    /// An empty argument.
    Blank,
    Parenthesised(Box<Expr<'s>>),
    Unary(Unary, Span, Box<Expr<'s>>),
    Binary(Box<Chain<Expr<'s>, Operator<'s>>>),
    Index(Box<Expr<'s>>, Box<Subscripts<'s>>),
    Call(Box<Expr<'s>>, Vec<Argument<'s>>),
    Assign(Box<Assign<'s>>),
    Function(Box<Function<'s>>),
    Block(Vec<Expr<'s>>),
    /// An `if` with all its `else if`s, and its last `else`.
    If(Vec<Guarded<'s>>, Option<Box<Expr<'s>>>),
    For(Box<For<'s>>),
    While(Box<Guarded<'s>>),
    Repeat(Box<Expr<'s>>),
    Break,
    Next,
    Return(Option<Box<Expr<'s>>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator<'s> {
    Arith(Arith),
    Compare(Compare),
    Logic(Logic),
    ShortCircuit(Logic),
    Range,
    Product,
    Member,
    /// One that stands for a call of this function. Only the parser sees it.
    Called(&'s str),
}

pub struct Subscripts<'s> {
    /// The opening bracket.
    pub span: Span,
    pub indexing: Indexing,
    /// An empty subscript is `None`.
    pub items: Vec<Option<Expr<'s>>>,
}

pub struct Argument<'s> {
    pub name: Option<Name<'s>>,
    pub value: Expr<'s>,
}

pub struct Assign<'s> {
    pub target: Name<'s>,
    pub subscripts: Option<Box<Subscripts<'s>>>,
    /// The whole left side, if it is more than the target and one indexing.
    pub path: Option<Box<Expr<'s>>>,
    pub reach: Reach,
    pub operator: Span,
    pub value: Expr<'s>,
}

/// Whose variable an assignment changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    /// `<-` and `=`
    Own,
    /// `<<-`
    Enclosing,
}

pub struct Function<'s> {
    pub params: Vec<Parameter<'s>>,
    pub body: Expr<'s>,
}

pub struct Parameter<'s> {
    pub name: Name<'s>,
    pub default: Option<Expr<'s>>,
}

pub struct Guarded<'s> {
    pub condition: Expr<'s>,
    pub body: Expr<'s>,
}

pub struct For<'s> {
    pub variable: Name<'s>,
    pub sequence: Expr<'s>,
    pub body: Expr<'s>,
}

/// R's reserved words for values, which are read as the library's variables.
pub const RESERVED: [&str; 7] =
    ["NULL", "NA", "NA_integer_", "NA_real_", "NA_character_", "Inf", "NaN"];

impl Assign<'_> {
    /// Whether it assigns the variable itself, and not a part.
    pub fn is_whole(&self) -> bool {
        self.subscripts.is_none() && self.path.is_none()
    }
}

impl<'s> Function<'s> {
    /// Its defaults, and then its body.
    pub fn parts(&self) -> impl Iterator<Item = &Expr<'s>> {
        self.params.iter().filter_map(|param| param.default.as_ref()).chain([&self.body])
    }
}

impl<'s> Expr<'s> {
    /// The variable that it is, if it is one.
    pub fn name(&self) -> Option<&'s str> {
        if let Kind::Variable(name) = self.kind { Some(name) } else { None }
    }

    /// The name and the arguments, if it is a call by name.
    pub fn as_call(&self) -> Option<(&'s str, &[Argument<'s>])> {
        if let Kind::Call(callee, arguments) = &self.kind {
            Some((callee.name()?, arguments))
        } else {
            None
        }
    }

    /// Whether it is a literal, with or without a sign.
    pub fn is_constant(&self) -> bool {
        match &self.kind {
            Kind::Unary(_, _, operand) => matches!(operand.kind, Kind::Constant(_)),
            kind => matches!(kind, Kind::Constant(_) | Kind::Reserved(_)),
        }
    }

    /// Visits its parts in the order of evaluation. A function's are not evaluated with it.
    pub fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr<'s>)) {
        match &self.kind {
            Kind::Constant(_) | Kind::Variable(_) | Kind::Function(_) => {}
            Kind::Reserved(_) | Kind::Blank => {}
            Kind::Break | Kind::Next | Kind::Return(None) => {}
            Kind::Parenthesised(part) | Kind::Unary(_, _, part) => visit(part),
            Kind::Repeat(part) | Kind::Return(Some(part)) => visit(part),
            Kind::Binary(chain) => {
                visit(&chain.first);
                chain.links.iter().for_each(|link| visit(&link.operand));
            }
            Kind::Index(object, subscripts) => {
                visit(object);
                subscripts.items.iter().flatten().for_each(visit);
            }
            Kind::Call(callee, arguments) => {
                visit(callee);
                arguments.iter().for_each(|argument| visit(&argument.value));
            }
            Kind::Assign(assign) => {
                assign.subscripts.iter().flat_map(|it| &it.items).flatten().for_each(&mut *visit);
                visit(&assign.value);
                assign.path.as_deref().into_iter().for_each(visit);
            }
            Kind::Block(statements) => statements.iter().for_each(visit),
            Kind::If(arms, otherwise) => {
                arms.iter().flat_map(|arm| [&arm.condition, &arm.body]).for_each(&mut *visit);
                otherwise.as_deref().into_iter().for_each(visit);
            }
            Kind::For(each) => [&each.sequence, &each.body].into_iter().for_each(visit),
            Kind::While(arm) => [&arm.condition, &arm.body].into_iter().for_each(visit),
        }
    }
}
