//! The operators of every [`Domain`] but `Vector`: no recycling and no NULL, and so more errors.

use crate::{Error, ErrorKind, Long, Result, Tuple, Value, Vm, scalar};
use poliz_ir::{Arith, Compare, Domain, Logic, Unary};

/// Why arithmetic on machine numbers has no result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Overflow,
    DivisionByZero,
    Root,
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Error {
        match fault {
            Fault::Overflow => Error::overflow(),
            Fault::DivisionByZero => Error::division_by_zero(),
            Fault::Root => Error::argument("a negative number has no fractional power"),
        }
    }
}

#[inline(always)]
pub(crate) fn on_integers(op: Arith, left: i64, right: i64) -> Result<i64, Fault> {
    match op {
        Arith::Add => left.checked_add(right),
        Arith::Sub => left.checked_sub(right),
        Arith::Mul => left.checked_mul(right),
        Arith::Div | Arith::Rem | Arith::FloorDiv if right == 0 => {
            return Err(Fault::DivisionByZero);
        }
        Arith::Div | Arith::FloorDiv => left.checked_div(right),
        Arith::Rem => Some(left.wrapping_rem(right)),
        Arith::Pow => return integer_power(left, right),
    }
    .ok_or(Fault::Overflow)
}

fn integer_power(base: i64, exponent: i64) -> Result<i64, Fault> {
    match (base, exponent) {
        (0, ..0) => Err(Fault::DivisionByZero),
        (_, 0) => Ok(1),
        (-1, _) => Ok(if exponent % 2 == 0 { 1 } else { -1 }),
        (0 | 1, _) => Ok(base),
        (_, ..0) => Ok(0),
        _ => {
            u32::try_from(exponent).ok().and_then(|it| base.checked_pow(it)).ok_or(Fault::Overflow)
        }
    }
}

#[inline(always)]
pub(crate) fn on_doubles(op: Arith, left: f64, right: f64) -> Result<f64, Fault> {
    match op {
        Arith::Div | Arith::Rem | Arith::FloorDiv if right == 0.0 => Err(Fault::DivisionByZero),
        Arith::Pow if left == 0.0 && right < 0.0 => Err(Fault::DivisionByZero),
        Arith::Pow if left < 0.0 && right.trunc() != right => Err(Fault::Root),
        Arith::Rem => Ok(left % right),
        _ => Ok(scalar::arith(op, left, right)),
    }
}

/// An `Int` or a `Number`, as a double.
#[inline(always)]
pub(crate) fn double(value: &Value) -> Option<f64> {
    match *value {
        Value::Number(number) => Some(number),
        Value::Int(integer) => Some(integer as f64),
        _ => None,
    }
}

pub(crate) fn arith(
    vm: &mut Vm,
    op: Arith,
    domain: Domain,
    left: &Value,
    right: &Value,
) -> Result<Value> {
    if matches!(domain, Domain::Natural | Domain::Integer) {
        return unbounded(vm, op, domain, left, right);
    }
    match (left, right, op) {
        (&Value::Int(left), &Value::Int(right), _) => Ok(Value::Int(on_integers(op, left, right)?)),
        (Value::Text(head), Value::Text(tail), Arith::Add) => head.joined(tail, 0).map(Value::Text),
        (Value::Tuple(left), Value::Tuple(right), Arith::Add | Arith::Sub) => {
            same_size(left, right)?;
            each(left, |at, part| on_integers(op, part, right.parts()[at]))
        }
        (Value::Tuple(tuple), &Value::Int(by), Arith::Mul | Arith::Div | Arith::Rem)
        | (&Value::Int(by), Value::Tuple(tuple), Arith::Mul) => {
            each(tuple, |_, part| on_integers(op, part, by))
        }
        _ => match (double(left), double(right)) {
            (Some(left), Some(right)) => Ok(Value::Number(on_doubles(op, left, right)?)),
            _ => Err(mismatch(op.token(), &[left, right])),
        },
    }
}

fn unbounded(vm: &mut Vm, op: Arith, domain: Domain, left: &Value, right: &Value) -> Result<Value> {
    let result = match (left, right) {
        (&Value::Int(left), &Value::Int(right)) if let Ok(fits) = on_integers(op, left, right) => {
            Value::Int(fits)
        }
        (Value::Int(_) | Value::Long(_), Value::Int(_) | Value::Long(_)) => {
            Long::arith(vm, op, left, right)?
        }
        _ => return Err(mismatch(op.token(), &[left, right])),
    };
    let negative = match &result {
        Value::Long(long) => long.is_negative(),
        other => matches!(other, Value::Int(..0)),
    };
    if negative && domain == Domain::Natural {
        return Err(Error::new(ErrorKind::Negative, "negative result"));
    }
    Ok(result)
}

fn each(tuple: &Tuple, mut map: impl FnMut(usize, i64) -> Result<i64, Fault>) -> Result<Value> {
    let mut result = *tuple;
    for (at, part) in result.parts_mut().iter_mut().enumerate() {
        *part = map(at, *part)?;
    }
    Ok(result.into())
}

fn same_size(left: &Tuple, right: &Tuple) -> Result<()> {
    let sizes = (left.parts().len(), right.parts().len());
    if sizes.0 == sizes.1 {
        return Ok(());
    }
    let message = format!("the vectors differ in size: {} and {}", sizes.0, sizes.1);
    Err(Error::new(ErrorKind::Shape, message))
}

pub(crate) fn compare(op: Compare, domain: Domain, left: &Value, right: &Value) -> Result<bool> {
    match (left, right) {
        (Value::Int(left), Value::Int(right)) => Ok(scalar::holds(op, left, right)),
        (Value::Text(left), Value::Text(right))
            if matches!(domain, Domain::Checked | Domain::Real) =>
        {
            Ok(scalar::holds(op, left, right))
        }
        (Value::Tuple(left), Value::Tuple(right)) if matches!(op, Compare::Eq | Compare::Ne) => {
            same_size(left, right).map(|()| scalar::holds(op, left.parts(), right.parts()))
        }
        _ => match (double(left), double(right), Long::compare(left, right)) {
            (Some(left), Some(right), _) => Ok(scalar::holds(op, &left, &right)),
            (_, _, Some(order)) => Ok(scalar::holds(op, &order, &std::cmp::Ordering::Equal)),
            _ => Err(mismatch(op.token(), &[left, right])),
        },
    }
}

/// True or false, as `domain` has them.
#[inline(always)]
pub(crate) fn boolean(domain: Domain, holds: bool) -> Value {
    match domain {
        Domain::Vector => holds.into(),
        Domain::Real => Value::Number(f64::from(-i8::from(holds))),
        _ => Value::Int(holds.into()),
    }
}

pub(crate) fn condition(value: &Value) -> Result<bool> {
    match value {
        Value::Int(integer) => Ok(*integer != 0),
        Value::Number(number) => Ok(*number != 0.0),
        Value::Long(_) => Ok(true),
        Value::Tuple(tuple) => Ok(tuple.parts().iter().any(|&part| part != 0)),
        _ => Err(Error::new(ErrorKind::Condition, format!("{} is not a condition", kind(value)))),
    }
}

pub(crate) fn logic(op: Logic, domain: Domain, left: &Value, right: &Value) -> Result<Value> {
    if domain == Domain::Real {
        let (left, right) = (bits(op.token(), left)?, bits(op.token(), right)?);
        return Ok(
            Value::Number(if op == Logic::And { left & right } else { left | right } as f64),
        );
    }
    let (left, right) = (condition(left)?, condition(right)?);
    Ok(boolean(domain, if op == Logic::And { left && right } else { left || right }))
}

pub(crate) fn unary(vm: &mut Vm, op: Unary, domain: Domain, operand: &Value) -> Result<Value> {
    match (op, operand) {
        (Unary::Not, _) if domain == Domain::Real => {
            Ok(Value::Number(!bits(op.token(), operand)? as f64))
        }
        (Unary::Not, _) => Ok(boolean(domain, !condition(operand)?)),
        (Unary::Plus, Value::Int(_) | Value::Number(_) | Value::Long(_)) => Ok(operand.clone()),
        (Unary::Neg, Value::Number(number)) => Ok(Value::Number(-number)),
        (Unary::Neg, Value::Int(_) | Value::Long(_)) => {
            arith(vm, Arith::Sub, domain, &Value::Int(0), operand)
        }
        (Unary::Neg, Value::Tuple(tuple)) => {
            each(tuple, |_, part| on_integers(Arith::Sub, 0, part))
        }
        _ => Err(mismatch(if op == Unary::Neg { "-" } else { "+" }, &[operand])),
    }
}

/// An operand of a bitwise operator, rounded down.
pub(crate) fn bits(operation: &str, operand: &Value) -> Result<i64> {
    let number = double(operand).ok_or_else(|| mismatch(operation, &[operand]))?;
    let fits = |bits: &i64| (-scalar::MAX_EXACT..scalar::MAX_EXACT).contains(bits);
    scalar::whole(number.floor()).filter(fits).ok_or_else(Error::overflow)
}

/// What messages call such a value.
pub(crate) fn kind(value: &Value) -> &'static str {
    match value {
        Value::Int(_) | Value::Long(_) | Value::Number(_) => "a number",
        Value::Logical(_) => "a logical",
        Value::Null => "NULL",
        Value::Text(_) => "a string",
        Value::Array(_) => "an array",
        Value::Unset => "nothing",
        _ if value.is_function() => "a function",
        _ => "a vector",
    }
}

#[cold]
pub(crate) fn mismatch(operation: &str, operands: &[&Value]) -> Error {
    let kinds: Vec<_> = operands.iter().map(|operand| kind(operand)).collect();
    let message = format!("'{operation}' cannot take {}", kinds.join(" and "));
    Error::new(ErrorKind::Types(operation.into()), message)
}
