//! Subscripts of arrays and tuples.

use super::checked::kind;
use crate::{Array, Bounds, Error, ErrorKind, Result, Shared, Value};
use poliz_ir::Indexing;

pub(super) fn index(indexing: Indexing, object: &Value, subscripts: &[Value]) -> Result<Value> {
    match (indexing, object) {
        (Indexing::Array, Value::Array(array)) => {
            Ok(array.get(position(array.bounds(), subscripts)?))
        }
        (Indexing::Tuple, Value::Tuple(tuple)) => {
            Ok(Value::Int(tuple.parts()[position_in(tuple.parts(), subscripts)?]))
        }
        _ => Err(not_indexed(object)),
    }
}

pub(super) fn assign(
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<()> {
    match (indexing, target) {
        (Indexing::Array, Value::Array(array)) => {
            let position = position(array.bounds(), subscripts)?;
            Array::set(array, position, value)?;
        }
        (Indexing::Tuple, Value::Tuple(tuple)) => {
            let (position, part) = (position_in(tuple.parts(), subscripts)?, part(value)?);
            Shared::make_mut(tuple, |tuple| Ok::<_, Error>(*tuple))?.parts_mut()[position] = part;
        }
        (_, target) => return Err(not_indexed(target)),
    }
    Ok(())
}

/// An element of a tuple.
pub(super) fn part(value: &Value) -> Result<i64> {
    match *value {
        Value::Int(part) => Ok(part),
        _ => {
            Err(wrong_type(format!("an element of a vector must be a number, not {}", kind(value))))
        }
    }
}

impl Bounds {
    /// How far into the dimension a subscript lies, if it lies in it.
    #[inline(always)]
    pub(crate) fn offset(self, subscript: &Value) -> Option<usize> {
        let subscript = match *subscript {
            Value::Int(integer) => integer,
            Value::Number(number) if !number.is_nan() => number as i64,
            _ => return None,
        };
        let offset = subscript.wrapping_sub(self.lower) as u64;
        (offset < self.extent as u64).then_some(offset as usize)
    }
}

fn position_in(parts: &[i64], subscripts: &[Value]) -> Result<usize> {
    position(&[Bounds { lower: 0, extent: parts.len() }], subscripts)
}

fn position(bounds: &[Bounds], subscripts: &[Value]) -> Result<usize> {
    if bounds.len() != subscripts.len() {
        let (rank, given) = (bounds.len(), subscripts.len());
        let message = format!("wrong number of subscripts: the array takes {rank}, not {given}");
        return Err(Error::new(ErrorKind::Subscript, message));
    }
    bounds.iter().zip(subscripts).try_fold(0, |position, (bounds, subscript)| {
        let offset = bounds.offset(subscript).ok_or_else(|| outside(*bounds, subscript))?;
        Ok(position * bounds.extent + offset)
    })
}

#[cold]
fn outside(bounds: Bounds, subscript: &Value) -> Error {
    let shown = match subscript {
        Value::Int(integer) => format!(" {integer}"),
        Value::Number(number) if number.abs() < 1e15 => format!(" {number}"),
        Value::Number(_) | Value::Long(_) => String::new(),
        _ => return wrong_type(format!("a subscript must be a number, not {}", kind(subscript))),
    };
    let allowed = match bounds.extent as i64 {
        0 => "there are no elements".to_owned(),
        extent => format!("the range is {} to {}", bounds.lower, bounds.lower + extent - 1),
    };
    Error::new(ErrorKind::Subscript, format!("subscript{shown} out of range: {allowed}"))
}

fn not_indexed(object: &Value) -> Error {
    wrong_type(format!("{} has no elements to index", kind(object)))
}

fn wrong_type(message: String) -> Error {
    Error::new(ErrorKind::Types("[]".into()), message)
}
