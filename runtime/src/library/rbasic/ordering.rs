//! `sort` and `order`.

use super::call::{Argument, Call, builtin};
use super::summaries::without_nulls;
use super::vectors::pick;
use crate::vector::ranks::{Missing, Ranks};
use crate::vector::{self, Extent, paced, sorting::sort_all};
use crate::{Builtin, Elements, Result, Value, Vm};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("sort", ["x", "decreasing", "na.last"], sort),
    builtin!("order", ["...", "na.last", "decreasing"], order),
];

fn missing(na_last: Argument, usual: Missing) -> Result<Missing> {
    Ok(match na_last.given() {
        None => usual,
        Some(Value::Null) => Missing::Dropped,
        Some(_) if na_last.flag()? => Missing::Last,
        Some(_) => Missing::First,
    })
}

fn sort(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, decreasing, na_last] = call.named();
    let (x, decreasing, nulls) =
        (x.atomic()?, decreasing.flag()?, missing(na_last, Missing::Dropped)?);
    let (Elements::Numbers(all), Missing::Dropped) = (x.elements(), nulls) else {
        let order = permutation(vm, call, std::slice::from_ref(x), |_| decreasing, nulls)?;
        return pick(vm, x, order.len(), |at| order[at]);
    };
    let mut numbers = without_nulls(all)?;
    sort_all(vm, &mut numbers)?;
    if decreasing {
        numbers.reverse();
    }
    Ok(Value::vector(numbers))
}

fn order(vm: &mut Vm, call: Call) -> Result<Value> {
    let [na_last, decreasing] = call.named();
    let directions = decreasing.option(|it| it.truths(vm))?.unwrap_or_default();
    let decreasing = |key| vector::recycled(&directions, key) == true.into();
    let order = permutation(vm, call, call.rest(), decreasing, missing(na_last, Missing::Last)?)?;
    paced::map(vm, &order, |&position| (position as i64 + 1) as f64).map(Value::vector)
}

/// The positions from 0 that put `keys` in order: by the first, on a tie by the next, and so on,
/// and at last as they stand.
fn permutation(
    vm: &mut Vm,
    call: Call,
    keys: &[Value],
    decreasing: impl Fn(usize) -> bool,
    nulls: Missing,
) -> Result<Vec<usize>> {
    let mut order = None;
    for (place, key) in keys.iter().enumerate().rev() {
        if key.length() != keys[0].length() {
            return Err(Extent::of(&keys[0]).mismatch(Extent::of(key)));
        }
        let ranks = match key.elements() {
            Elements::Texts(all) => Ranks::of_texts(vm, all)?,
            _ => vector::numbers(vm, key, call.name).and_then(|it| Ranks::of_numbers(vm, &it))?,
        };
        order = Some(ranks.order(vm, order, decreasing(place), nulls)?);
    }
    Ok(order.unwrap_or_default())
}
