//! The operators of [`poliz_ir::Domain::Vector`] and [`poliz_ir::Indexing::Vector`], in general.
//! No operand is deferred or a view.

use crate::{Error, Result, Truth, Value, Vm};
use poliz_ir::{Arith, Compare, Logic, Unary};

pub(crate) fn arith(_: &mut Vm, op: Arith, _left: &Value, _right: &Value) -> Result<Value> {
    Err(Error::types(op.token()))
}

pub(crate) fn compare(_: &mut Vm, op: Compare, _left: &Value, _right: &Value) -> Result<Value> {
    Err(Error::types(op.token()))
}

pub(crate) fn logic(_: &mut Vm, op: Logic, _left: &Value, _right: &Value) -> Result<Value> {
    Err(Error::types(op.token()))
}

pub(crate) fn unary(_: &mut Vm, op: Unary, _operand: &Value) -> Result<Value> {
    Err(Error::types(op.token()))
}

/// `from:to`
pub(crate) fn range(_: &mut Vm, _from: &Value, _to: &Value) -> Result<Value> {
    Err(Error::types(":"))
}

/// The condition of an `if` or a loop.
pub(crate) fn condition(_value: &Value) -> Result<bool> {
    Err(Error::types("if"))
}

/// An operand of `&&` or `||`.
pub(crate) fn truth(op: Logic, _operand: &Value) -> Result<Truth> {
    Err(Error::types(op.token()))
}

/// `object[subscripts]`, where an empty subscript is unset.
pub(crate) fn index(_: &mut Vm, _object: &Value, _subscripts: &[&Value]) -> Result<Value> {
    Err(Error::types("["))
}

/// `target[subscripts] <- value`: in place unless it is shared. A failure leaves it as it was.
pub(crate) fn assign(
    _: &mut Vm,
    _target: &mut Value,
    _subscripts: &[&Value],
    _value: &Value,
) -> Result<()> {
    Err(Error::types("["))
}

pub(crate) fn range_length(from: f64, to: f64) -> Option<usize> {
    Some((to - from).abs() as usize + 1)
}
