//! The operator `:`.

use super::{numbers, paced};
use crate::deferred::range_length;
use crate::{Error, Result, Value, Vector, Vm};

/// `from:to`, whose element `n` from 0 is `from + n`, or `from - n` if `to` is below it.
pub(crate) fn range(vm: &mut Vm, from: &Value, to: &Value) -> Result<Value> {
    let (from, to) = (numbers(vm, from, ":")?, numbers(vm, to, ":")?);
    let (Some(&from), Some(&to)) = (from.first(), to.first()) else {
        return Ok(Value::vector::<f64>(Vec::new()));
    };
    if from.is_nan() || to.is_nan() {
        return Ok(Value::Number(f64::NAN));
    }
    let length =
        range_length(from, to).ok_or_else(|| Error::argument("a range must have finite bounds"))?;
    let step = if to < from { -1.0 } else { 1.0 };
    let element = |at| from + step * at as i64 as f64;
    match length {
        ..64 => Vector::tabulate(length, None, element).map(Vector::into_value),
        _ => paced::tabulate(vm, length, element).map(Value::vector),
    }
}
