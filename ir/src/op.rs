//! The operations. The runtime defines what they mean; this is what they take and give.

use crate::{FuncId, Iteration, Local, Name, Var};
use std::rc::Rc;

/// A value written in the program.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// `NULL`.
    Null,
    /// `TRUE` or `FALSE`.
    Logical(bool),
    /// A 64-bit integer.
    Integer(i64),
    /// An integer of any size, as decimal digits after an optional minus.
    Long(Rc<str>),
    /// A double.
    Number(f64),
    /// A double in a language that has integers too. It is never written as one of those.
    Real(f64),
    /// A string.
    Text(Rc<str>),
    /// The names of the arguments before it in a call, empty for one that has none.
    Labels(Rc<[Name]>),
}

/// The rules that an operator follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Domain {
    /// Vectors of doubles, logicals and strings, with recycling, coercion and NULL. `%` and `div`
    /// round down, and comparisons give logicals.
    Vector,
    /// 64-bit integers whose overflow is an error, doubles, and tuples of integers. `/` and `%`
    /// truncate integers, `+` joins strings, and division by zero is an error. True is the integer
    /// 1, and logic is logical.
    Checked,
    /// As `Checked` on doubles and strings, but true is the double -1, and logic is bitwise.
    Real,
    /// Integers of any size, where a negative result is an error. True is 1.
    Natural,
    /// Integers of any size. True is 1.
    Integer,
}

macro_rules! operators {
    ($($(#[$doc:meta])* $name:ident { $($variant:ident $token:literal,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $(#[doc = concat!("`", $token, "`")] $variant,)*
        }

        impl $name {
            /// Each of them.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its token in the POLIZ.
            pub fn token(self) -> &'static str {
                match self {
                    $(Self::$variant => $token,)*
                }
            }
        }
    )*};
}

operators! {
    /// An arithmetic operator.
    Arith { Add "+", Sub "-", Mul "*", Div "/", Rem "%", Pow "^", FloorDiv "div", }
    /// A comparison.
    Compare { Eq "==", Ne "!=", Lt "<", Le "<=", Gt ">", Ge ">=", }
    /// A logical operator that evaluates both sides.
    Logic { And "and", Or "or", }
    /// A prefix operator.
    Unary { Neg "neg", Plus "pos", Not "not", }
}

/// How subscripts select.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indexing {
    /// From 1, by vectors of numbers or logicals. One subscript reads past the end and grows the
    /// vector; two address a matrix.
    Vector,
    /// From 0, by one integer, in a tuple.
    Tuple,
    /// By one number for each dimension of an array, within its bounds. Fractions truncate.
    Array,
    /// R's `[[`: one element of a vector or a list, which must exist to be read.
    Element,
    /// R's `$`: the element of a list, or the variable of an environment, that one string names.
    Field,
    /// An assignment through several of R's indexings, as in `a$b[[i]][j, k] <- v`. The first
    /// subscript is a string that spells them, here `$1@1[2`, and the others are theirs in order.
    Path,
}

impl Indexing {
    /// Each indexing that the string of an [`Indexing::Path`] spells, and how many subscripts it has.
    #[inline]
    pub fn steps(spelt: &str) -> impl Iterator<Item = (Indexing, usize)> {
        spelt.as_bytes().as_chunks().0.iter().map(|&[sign, count]| {
            let indexing = match sign {
                b'$' => Indexing::Field,
                b'@' => Indexing::Element,
                _ => Indexing::Vector,
            };
            (indexing, usize::from(count - b'0'))
        })
    }
}

/// What an [`Op::Address`] is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// To assign the variable itself.
    Own,
    /// To assign the first variable that is set along its chain of fallbacks, or else the last.
    Nearest,
    /// To give a variable its only value, before any closure captures it.
    Initialise,
    /// To read the variable as late as possible: as an argument, when the call is made.
    In,
    /// As `In`, for a [`crate::Param::InOut`]: the variable gets the parameter's last value.
    InOut,
}

/// What becomes of an assigned value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assigned {
    /// The assignment has no result.
    Dropped,
    /// It is the assignment's result.
    Kept,
}

/// What a call calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// The first function along the variable's chain of fallbacks, looked up after the arguments.
    Named(Var),
    /// The operand before the arguments.
    Value,
}

/// A call.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Call {
    /// What it calls.
    pub callee: Callee,
    /// How many arguments it has.
    pub count: u32,
}

impl Call {
    /// How many operands it takes.
    pub fn arity(self) -> usize {
        self.count as usize + usize::from(self.callee == Callee::Value)
    }
}

/// A routine of the runtime that a statement or an operator stands for. Unlike a built-in held in
/// a variable, a program cannot redefine it.
#[derive(Debug, PartialEq, Eq)]
pub struct Service {
    /// The name that the runtime declares it under.
    pub name: &'static str,
    /// How the POLIZ shows it.
    pub notation: Notation,
    /// Whether it has a result.
    pub yields: bool,
}

/// How the POLIZ shows a [`Service`].
#[derive(Debug, PartialEq, Eq)]
pub enum Notation {
    /// As this word.
    Word(&'static str),
    /// As this name, a slash and the number of operands.
    Call(&'static str),
}

/// An operation. Its operands are given in brackets.
#[derive(Clone, Debug, PartialEq)]
pub enum Op {
    /// A constant.
    Const(Constant),
    /// An empty subscript.
    Blank,
    /// The value of a variable, or of its fallback; an error if there is none.
    Load(Var),
    /// A variable as a place. Only the operations that say so take one.
    Address(Var, Access),
    /// \[place\] Whether the variable itself is unset, as a condition.
    IsUnset,
    /// \[place, value\]
    Assign(Assigned),
    /// \[value\] Drops it.
    Discard,
    /// \[left, right\]
    Arith(Arith, Domain),
    /// \[left, right\]
    Compare(Compare, Domain),
    /// \[left, right\]
    Logic(Logic, Domain),
    /// \[operand\]
    Unary(Unary, Domain),
    /// \[left\] The first half of a three-valued `&&` or `||`. Keeps the operand's truth in the
    /// local, and gives "not FALSE" for `and` and "is TRUE" for `or`, to branch on.
    LeftTruth(Logic, Local),
    /// \[right\] The second half: joins the operand's truth with the one in the local.
    RightTruth(Logic, Local),
    /// \[from, to\] The numbers from one to the other, a step of one apart.
    Range,
    /// \[object, this many subscripts\]
    Index(Indexing, u32),
    /// \[place, this many subscripts, value\]
    AssignIndex(Indexing, u32, Assigned),
    /// \[two or three integers\] A tuple.
    Tuple(u32),
    /// \[value\] Names an argument of the call that takes the result.
    Name(Name),
    /// \[callee if it is a value, arguments\] An argument may be a place; see [`Access::In`].
    Call(Call),
    /// \[result of a call\] The same value; an error if the call returned none.
    Require,
    /// \[this many operands\]
    Service(&'static Service, u32),
    /// A closure of a function that the running one encloses.
    Closure(FuncId),
    /// The running closure.
    Running,
    /// \[vector\] Starts a loop over its elements; see [`crate::Terminator::Iterate`].
    StartIteration(Iteration),
    /// Fails with the frontend's diagnostic of this number.
    Raise(u32),
}

impl Op {
    /// How many operands it takes.
    pub fn arity(&self) -> usize {
        match self {
            Op::Const(_) | Op::Blank | Op::Load(_) | Op::Address(..) => 0,
            Op::Closure(_) | Op::Running | Op::Raise(_) => 0,
            Op::IsUnset | Op::Discard | Op::Unary(..) | Op::Name(_) | Op::Require => 1,
            Op::LeftTruth(..) | Op::RightTruth(..) | Op::StartIteration(_) => 1,
            Op::Assign(_) | Op::Arith(..) | Op::Compare(..) | Op::Logic(..) | Op::Range => 2,
            Op::Index(_, count) => *count as usize + 1,
            Op::AssignIndex(_, count, _) => *count as usize + 2,
            Op::Tuple(count) | Op::Service(_, count) => *count as usize,
            Op::Call(call) => call.arity(),
        }
    }

    /// Whether it has a result.
    pub fn yields(&self) -> bool {
        match self {
            Op::Assign(assigned) | Op::AssignIndex(_, _, assigned) => *assigned == Assigned::Kept,
            Op::Service(service, _) => service.yields,
            Op::Discard | Op::StartIteration(_) | Op::Raise(_) => false,
            _ => true,
        }
    }

    /// Whether its first operand is a place.
    pub fn takes_place(&self) -> bool {
        matches!(self, Op::IsUnset | Op::Assign(_) | Op::AssignIndex(..))
    }
}

/// Whether the result of a function prints when the call is a top-level statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    /// It prints.
    Visible,
    /// It does not.
    Invisible,
    /// As the last call left it. Languages that never ask use this too.
    Unchanged,
}
