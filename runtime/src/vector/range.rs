//! The operator `:`.

use super::{numbers, paced};
use crate::{Error, Result, Value, Vm};

/// How many numbers `from:to` has, if neither is NULL or infinite. As in R, a bound that rounding
/// has left just short of a step still counts.
#[inline]
pub(crate) fn range_length(from: f64, to: f64) -> Option<usize> {
    let length = (to - from).abs() + 1.0 + crate::fusion::Count::SLACK;
    length.is_finite().then_some(length as usize)
}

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
    paced::tabulate(vm, length, |at| from + step * at as i64 as f64).map(Value::vector)
}
