//! The numeric functions.

use super::number;
use crate::operators::checked::bits;
use crate::{Error, Math, Result, Value, Vm};

#[inline]
pub fn real(math: Math, operand: &Value, problem: &str) -> Result<Value> {
    let result = math.apply(number(operand)?);
    if result.is_finite() { Ok(Value::Number(result)) } else { Err(Error::argument(problem)) }
}

pub fn abs(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    match &operands[0] {
        Value::Int(integer) => integer.checked_abs().map(Value::Int).ok_or_else(Error::overflow),
        other => Ok(Value::Number(number(other)?.abs())),
    }
}

pub fn int(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    const INTS: std::ops::Range<f64> = i64::MIN as f64..-(i64::MIN as f64);
    match &operands[0] {
        Value::Int(integer) => Ok(Value::Int(*integer)),
        other => match number(other)?.floor() {
            floor if INTS.contains(&floor) => Ok(Value::Int(floor as i64)),
            _ => Err(Error::overflow()),
        },
    }
}

#[inline]
pub fn sign(x: f64) -> i64 {
    i64::from(x > 0.0) - i64::from(x < 0.0)
}

pub fn sgn(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    number(&operands[0]).map(sign).map(Value::Int)
}

pub fn xor(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    Ok(Value::Number((bits("XOR", &operands[0])? ^ bits("XOR", &operands[1])?) as f64))
}

pub fn cint(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    real(crate::math!(|x| x.round()), &operands[0], "overflow")
}
