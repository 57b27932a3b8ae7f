//! Vectors as sets.

use super::call::{Call, builtin};
use super::distinct::distinct;
use super::vectors::pick_cells;
use crate::vector::index_set::{Double, IndexSet};
use crate::vector::{self, Coerce, Mode, paced, with_mode};
use crate::{
    Builtin, Element, Result, Shape, Shared, Text, Truth, Value, Vm, memory, with_elements,
};
use std::hash::Hash;

pub(super) static BUILTINS: &[Builtin] = &[builtin!("unique", ["x"], unique)];

/// An element that can be told from others. Here, unlike under `==`, NULL equals NULL.
pub(super) trait Keyed: Element {
    type Key<'a>: Copy + Eq + Hash;

    fn key(&self) -> Self::Key<'_>;
}

impl Keyed for () {
    type Key<'a> = ();

    fn key(&self) {}
}

impl Keyed for Truth {
    type Key<'a> = Truth;

    fn key(&self) -> Truth {
        *self
    }
}

impl Keyed for f64 {
    type Key<'a> = u64;

    #[inline]
    fn key(&self) -> u64 {
        Double(*self).bits()
    }
}

impl Keyed for Option<Text> {
    type Key<'a> = Option<&'a Text>;

    fn key(&self) -> Option<&Text> {
        self.as_ref()
    }
}

impl Keyed for Value {
    type Key<'a> = usize;

    fn key(&self) -> usize {
        match self {
            Value::Closure(closure) => closure.address(),
            Value::Builtin(builtin) => std::ptr::from_ref(*builtin).addr(),
            Value::Host(function) => Shared::address(function),
            _ => 0,
        }
    }
}

/// `x %in% table`
pub(super) fn member(vm: &mut Vm, x: &Value, table: &Value) -> Result<Value> {
    with_mode!(Mode::common([x, table], "%in%")?, |T| members::<T>(vm, x, table))
}

fn members<T: Coerce + Keyed>(vm: &mut Vm, x: &Value, table: &Value) -> Result<Value> {
    /// With this few on either side, searching costs less than hashing.
    const FEW: usize = 8;
    let (x, table) = (vector::coerce::<T>(vm, x)?, vector::coerce::<T>(vm, table)?);
    let search = |wanted: &T| table.iter().any(|it| it.key() == wanted.key());
    if let [only] = &*x {
        return Ok(search(only).into());
    }
    if x.len().min(table.len()) <= FEW {
        return paced::try_tabulate(vm, x.len(), |at| Ok(Truth::from(search(&x[at]))))
            .map(Value::vector);
    }
    let set = IndexSet::of(vm, table.len(), |at| table[at].key(), |_| Ok(()))?;
    set.look_up(vm, x.len(), |at| x[at].key(), |found| Truth::from(found.is_some()))
        .map(Value::vector)
}

fn unique(vm: &mut Vm, call: Call) -> Result<Value> {
    let x = call.first().value()?;
    let Some(shape) = x.shape() else { return distinct(vm, x) };
    let rows = with_elements!(x.elements(), |all| distinct_rows(vm, all, shape))?;
    pick_cells(vm, x, Shape { rows: rows.len(), ..shape }, |row, column| {
        rows[row] + column * shape.rows
    })
}

/// The rows that repeat no earlier one.
fn distinct_rows<T: Keyed>(vm: &mut Vm, all: &[T], shape: Shape) -> Result<Vec<usize>> {
    let by_rows = Shape { rows: shape.columns, columns: shape.rows };
    let keys = paced::cells(vm, by_rows, |column, row| all[row + column * shape.rows].key())?;
    let mut kept = memory::with_capacity(shape.rows)?;
    let (count, width) = (if keys.is_empty() { 0 } else { shape.rows }, shape.columns);
    let keep = |row| {
        kept.push(row);
        Ok(())
    };
    IndexSet::of(vm, count, |row| &keys[row * width..][..width], keep)?;
    Ok(kept)
}
