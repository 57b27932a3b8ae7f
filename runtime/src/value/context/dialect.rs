//! How a dialect's vectors differ from those of [`poliz_ir::Domain::Vector`].

use crate::{Closure, Error, Result, Text, Truth, Value, Vm};
use poliz_ir::{Arith, Compare, Indexing, Logic, Name, Unary};

/// The general case of each operation on vectors. The fast cases are the same in every dialect.
///
/// No operand is deferred or a view. Any of these may call functions of the program.
pub struct Dialect {
    pub(crate) arith: fn(&mut Vm, Arith, &mut Value, &mut Value) -> Result<Value>,
    pub(crate) compare: fn(&mut Vm, Compare, &Value, &Value) -> Result<Value>,
    pub(crate) logic: fn(&mut Vm, Logic, &Value, &Value) -> Result<Value>,
    pub(crate) unary: fn(&mut Vm, Unary, &Value) -> Result<Value>,
    /// An operand of `&&` or `||`.
    pub(crate) truth: fn(&mut Vm, Logic, &Value) -> Result<Truth>,
    pub(crate) condition: fn(&Value) -> Result<bool>,
    pub(crate) range: fn(&mut Vm, &Value, &Value) -> Result<Value>,
    pub(crate) index: fn(&mut Vm, Indexing, &Value, &[Value]) -> Result<Value>,
    /// Assigns in place, and calls nothing: if it would have to, it says `false`.
    pub(crate) assign: Assign,
    /// As `assign`, on a copy of the target. It always does the work.
    pub(crate) assign_with_methods: Assign,
    /// Whether no method stands in for `[[`, `$` or their assignments on a value.
    pub(crate) indexes_plainly: fn(&mut Vm, &Value) -> bool,
    /// What `$` gives for an environment, if that takes no call and no global.
    pub(crate) variable: fn(&mut Vm, &Value, &Text) -> Option<Value>,
    /// Assigns such a variable, or says `false`.
    pub(crate) set_variable: fn(&mut Vm, &Value, &Text, &Value) -> bool,
    /// What a loop over a value takes its elements from, and how many there are.
    pub(crate) sequence: fn(&Value) -> Result<(Value, usize)>,
    /// Calls a function that is neither a plain closure nor a built-in without named arguments.
    pub(crate) call: NamedCall,
    /// The error for arguments that a closure's parameters do not match.
    pub(crate) mismatch: Mismatch,
}

type Assign = fn(&mut Vm, Indexing, &mut Value, &[Value], &Value) -> Result<bool>;
type Mismatch = fn(&mut Vm, &Closure, &[Option<Name>], &[Value]) -> Error;
type NamedCall = fn(&mut Vm, &Value, &[Option<Name>], &mut [Value]) -> Result<Value>;
