//! The names of what the operators do. Operands are given in brackets.

use crate::Builtin;
use poliz_ir::{Arith, Compare, Domain, Indexing, Logic, Unary};

/// A result that depends on operands, and touches no variable. Most are those of [`poliz_ir::Op`].
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    /// \[left, right\]
    Arith(Arith, Domain),
    /// \[left, right\]
    Compare(Compare, Domain),
    /// \[left, right\]
    Logic(Logic, Domain),
    /// \[operand\]
    Unary(Unary, Domain),
    /// \[operand of `&&` or `||`\] Its truth, as one logical.
    Truth(Logic),
    /// \[logical\] "Not FALSE" for `and`, and "is TRUE" for `or`.
    Leans(Logic),
    /// \[from, to\]
    Range,
    /// \[object, subscripts\]
    Index(Indexing),
    /// \[integers\]
    Tuple,
    /// \[result of a call\]
    Require,
    /// \[any\] Unset if it has no result.
    Service(&'static Builtin),
}

/// What a branch asks.
#[derive(Clone, Copy, Debug)]
pub enum Test {
    /// \[condition\]
    Condition(Domain),
    /// \[left, right\]
    Compare(Compare, Domain),
}
