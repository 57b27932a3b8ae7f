//! Writes into the argument of `x <- f(x)` without copying it.
//!
//! During that call, `x` holds a snapshot of its vector (see [`crate::View`]), which is content with
//! a note of the elements that are overwritten. This takes the assignments that say plainly which
//! those are. Any other makes the copy, as it would for every shared vector.

use crate::library::r::model::{Item, Type};
use crate::{Element, Result, Value, Vector, Vm};
use smallvec::SmallVec;

/// Does `target[subscripts] <- value` if it is such a one, and tells whether it was.
pub fn write(vm: &mut Vm, target: &mut Value, subscripts: &[Value], value: &Value) -> Result<bool> {
    let (own, new) = (target.type_of(), value.type_of());
    if value.has_attributes() || new != own && (own, new) != (Type::Double, Type::Integer) {
        return Ok(false);
    }
    match target {
        Value::Numbers(all) | Value::Integers(all) => write_as(vm, all, subscripts, value),
        Value::Logicals(all) => write_as(vm, all, subscripts, value),
        Value::Texts(all) => write_as(vm, all, subscripts, value),
        _ => Ok(false),
    }
}

fn write_as<T: Item + Element>(
    vm: &mut Vm,
    vector: &mut Vector<T>,
    subscripts: &[Value],
    value: &Value,
) -> Result<bool> {
    let Some(positions) = vector.is_lent().then(|| positions(vector, subscripts)).flatten() else {
        return Ok(false);
    };
    let values = T::of(vm, value)?;
    if values.len() != 1 && values.len() != positions.len() {
        return Ok(false);
    }
    let all =
        vector.make_mut_at(positions.len(), |note| positions.iter().copied().for_each(note))?;
    positions.iter().zip(values.iter().cycle()).for_each(|(&at, new)| all[at] = new.clone());
    Ok(true)
}

/// The positions from 0 that a few positive numbers select within `vector`.
fn positions<T: Element>(vector: &Vector<T>, subscripts: &[Value]) -> Option<SmallVec<[usize; 4]>> {
    const MOST: usize = 64;
    let within = |subscript: &Value, extent: usize| -> Option<SmallVec<[usize; 4]>> {
        let is_plain = matches!(
            subscript,
            Value::Number(_) | Value::Int(_) | Value::Numbers(_) | Value::Integers(_)
        );
        if !is_plain || subscript.has_attributes() || subscript.size() > MOST {
            return None;
        }
        let position = |&number: &f64| (number as usize).checked_sub(1).filter(|&at| at < extent);
        f64::own(subscript).iter().map(position).collect()
    };
    match (subscripts, vector.shape()) {
        ([only], _) => within(only, vector.len()),
        ([rows, columns], Some(shape)) => {
            let (rows, columns) = (within(rows, shape.rows)?, within(columns, shape.columns)?);
            Some(
                columns.iter().flat_map(|j| rows.iter().map(move |i| j * shape.rows + i)).collect(),
            )
        }
        _ => None,
    }
}
