//! Writing by subscripts.

use super::elementwise::next;
use super::selection::Selection;
use super::{Coerce, Mode, coerce, convert, with_mode};
use crate::{Element, Error, Result, Shape, Truth, Value, Vector, Vm, memory};
use std::hint::select_unpredictable;

/// The elements that an assignment writes.
enum Place<'a> {
    Elements(Selection<'a>),
    Cells(Selection<'a>, Selection<'a>, Shape),
}

/// `target[subscripts] <- value`: in place unless it is shared. A failure leaves it as it was.
pub(crate) fn assign(
    vm: &mut Vm,
    target: &mut Value,
    subscripts: &[&Value],
    value: &Value,
) -> Result<()> {
    let blank = Value::Unset;
    let place = match subscripts {
        [] => Place::Elements(Selection::of_elements(vm, target, &blank)?),
        [subscript] => Place::Elements(Selection::of_elements(vm, target, subscript)?),
        _ => {
            let (rows, columns, shape) = Selection::of_cells(vm, target, subscripts)?;
            Place::Cells(rows, columns, shape)
        }
    };
    let mode = match (Mode::of(target), Mode::of(value)) {
        (Mode::Logical, Mode::Numeric) => Mode::Logical,
        (own, new) => own.join(new).ok_or_else(|| Error::types("[<-"))?,
    };
    with_mode!(mode, |T| assign_as::<T>(vm, target, &place, value))
}

fn assign_as<T: Coerce>(
    vm: &mut Vm,
    target: &mut Value,
    place: &Place,
    value: &Value,
) -> Result<()> {
    let values = coerce::<T>(vm, value)?;
    if let Some(vector) = T::vector_mut(target) {
        place.write(vector, &values)?;
        if let ([only], None) = (&**vector, vector.shape()) {
            *target = only.clone().into_scalar();
        }
    } else {
        let mut vector = Vector::new(convert(vm, target)?, target.shape());
        place.write(&mut vector, &values)?;
        *target = vector.into_value();
    }
    Ok(())
}

impl Place<'_> {
    fn write<T: Element>(&self, vector: &mut Vector<T>, values: &[T]) -> Result<()> {
        match self {
            Place::Elements(Selection { count: 0, end, .. }) if *end <= vector.len() => {}
            Place::Elements(Selection { count: 0, end, .. }) => {
                vector.make_mut()?.grow(*end, T::NULL)?
            }
            Place::Cells(Selection { count: 0, .. }, ..)
            | Place::Cells(_, Selection { count: 0, .. }, _) => {}
            _ if values.is_empty() => return Err(Error::argument("the assigned value is empty")),
            Place::Elements(selection) => {
                let all = vector.make_mut_at(selection.count, |note| selection.for_each(note))?;
                if selection.end > all.len() {
                    // NULLs of mode NULL take no room, but their number is bounded all the same.
                    memory::ensure(selection.end - all.len())?;
                    all.grow(selection.end, T::NULL)?;
                }
                scatter(selection, all, values, &mut 0);
            }
            Place::Cells(rows, columns, shape) => {
                let cells = |note: &mut dyn FnMut(usize)| {
                    columns.for_each(|column| {
                        let top = column.saturating_mul(shape.rows);
                        rows.for_each(|row| note(top.saturating_add(row)));
                    });
                };
                let all = vector.make_mut_at(rows.count.saturating_mul(columns.count), cells)?;
                let mut at_value = 0;
                columns.for_each(|column| {
                    if column < shape.columns {
                        let column = &mut all[column * shape.rows..][..shape.rows];
                        scatter(rows, column, values, &mut at_value);
                    } else {
                        at_value = (at_value + rows.count) % values.len();
                    }
                });
            }
        }
        Ok(())
    }
}

/// Writes `values`, recycled from `at_value` on. A NULL subscript passes over its value, so that
/// `x[i] <- x[i]` changes nothing.
#[inline]
fn scatter<T: Clone>(selection: &Selection, all: &mut [T], values: &[T], at_value: &mut usize) {
    match (selection.as_run(), values) {
        (Some(run), [only]) => all[run].fill(only.clone()),
        (Some(run), _) if run.len() > 1 && *at_value + run.len() <= values.len() => {
            let end = *at_value + run.len();
            all[run].clone_from_slice(&values[*at_value..end]);
            *at_value = if end == values.len() { 0 } else { end };
        }
        // A branch on a mask would often be mispredicted.
        (_, [only]) if let Some(mask) = selection.as_mask() => {
            for (slot, &truth) in all.iter_mut().zip(mask) {
                *slot = select_unpredictable(truth == Truth::True, only.clone(), slot.clone());
            }
        }
        _ if let Some(mask) = selection.as_mask() => {
            for (slot, &truth) in all.iter_mut().zip(mask) {
                *slot =
                    select_unpredictable(truth == Truth::True, &values[*at_value], slot).clone();
                *at_value += usize::from(truth != Truth::False);
                *at_value = if *at_value == values.len() { 0 } else { *at_value };
            }
        }
        _ => selection.for_each(|position| {
            let value = next(values, at_value);
            if let Some(slot) = all.get_mut(position) {
                slot.clone_from(value);
            }
        }),
    }
}
