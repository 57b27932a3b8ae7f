//! BASIC's syntax tree. Statements do not nest: an IF governs the rest of its line.

pub use super::functions::{Function, Parameter};

use super::defaults::Letters;
use crate::{Diagnostic, syntax::Chain};
use poliz_ir::{Arith, Compare, Constant, Logic, Span, Unary};
use std::borrow::Cow;

pub struct Line<'s> {
    /// Only a line typed at the prompt lacks one.
    pub number: Option<LineNumber>,
    pub statements: Vec<Statement<'s>>,
    /// Every use of a variable, an array or a function of the program.
    pub mentions: Vec<Mention<'s>>,
    /// The earliest BASIC that has all of it.
    pub era: Era,
    /// What is legal in it and looks like a slip.
    pub warnings: Vec<Diagnostic>,
}

/// The BASICs that `classic-basic` covers, oldest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Era {
    /// ECMA-55.
    Minimal,
    /// Microsoft's 8K BASIC, which joins statements with a colon and may omit LET.
    EightK,
    /// GW-BASIC, which has the words of [`super::later`].
    Gw,
}

pub struct Mention<'s> {
    pub name: Name<'s>,
    /// How many expressions are in the brackets after it, if there are any.
    pub rank: Option<usize>,
    pub role: Role,
}

/// What a [`Mention`] does with its name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Read,
    /// It is the argument of a function such as RND, for which any value will do.
    Dummy,
    /// It is assigned, or it is a parameter.
    Written,
    Dimensioned,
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
    /// `MID$(target, counts) = value`
    Overwrite(Box<Overwrite<'s>>),
    Swap(Box<[Reference<'s>; 2]>),
    Dim(Vec<Reference<'s>>),
    Erase(Vec<Name<'s>>),
    Clear,
    /// DEFINT and its like.
    Default(Letters, Suffix),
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
    While(Expr<'s>),
    Wend,
    /// Starts again from the first line.
    Restart,
    End,
    /// `ON ERROR GOTO`
    Trap(LineNumber),
    Resume(Resumption),
    Error(Expr<'s>),
    Print(Vec<PrintItem<'s>>),
    /// PRINT USING: the format and then the values, and whether the line ends.
    Format(Vec<Expr<'s>>, bool),
    Write(Vec<Expr<'s>>),
    ClearScreen,
    Input(Option<Prompt<'s>>, Vec<Reference<'s>>),
    LineInput(Option<Prompt<'s>>, Reference<'s>),
    Data(Vec<Datum<'s>>),
    Read(Vec<Reference<'s>>),
    Restore(Option<LineNumber>),
    Randomize(Option<Expr<'s>>),
    /// A bare expression in a fragment. The POLIZ leaves its value on the stack; a run prints it.
    Value(Expr<'s>),
    /// A setting of a screen that has no bearing on plain text.
    Nothing,
    /// Text that does not parse.
    Invalid(Box<Diagnostic>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Transfer {
    Goto,
    Gosub,
}

/// Where RESUME goes on.
#[derive(Clone, Copy)]
pub enum Resumption {
    /// At the statement that failed.
    Again,
    Next,
    At(LineNumber),
}

pub struct Overwrite<'s> {
    pub target: Reference<'s>,
    /// The position, and perhaps the length.
    pub counts: Vec<Expr<'s>>,
    pub value: Expr<'s>,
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
    /// In capitals, if the dialect ignores case. It ends in its [`Suffix`], written or implied.
    pub text: Cow<'s, str>,
    pub span: Span,
}

/// The last character of a name, which tells what it holds. Every number is a double, so `Single`
/// and `Double` only tell variables apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Suffix {
    /// `!`, which a [`Name`] leaves out.
    #[default]
    Single,
    /// `#`
    Double,
    /// `%`
    Integer,
    /// `$`
    Text,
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
    /// ERL.
    ErrorLine,
    Unary(Unary, Span, Box<Expr<'s>>),
    Binary(Box<Chain<Expr<'s>, Operator>>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Arith(Arith),
    Compare(Compare),
    Logic(Logic),
    /// `\`
    Quotient,
    Mod,
    Xor,
    Eqv,
    Imp,
}

/// What the text shows of a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Number,
    Text,
}

impl Name<'_> {
    pub fn value_type(&self) -> Type {
        if self.text.ends_with('$') { Type::Text } else { Type::Number }
    }

    /// Whether it rounds what it is given.
    pub fn is_integer(&self) -> bool {
        self.text.ends_with('%')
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
            Kind::Reference(_) | Kind::Builtin(..) | Kind::ErrorLine => false,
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

impl<'s> Line<'s> {
    pub fn actions(&self) -> impl Iterator<Item = &Action<'s>> {
        self.statements.iter().map(|statement| &statement.action)
    }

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
