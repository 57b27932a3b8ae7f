//! Sorting.

use super::toolkit::*;
use crate::library::r::language::extraction;
use std::cmp::Ordering;

pub static BUILTINS: &[Declaration] = &[
    builtin!("order", ["...", "na.last", "decreasing", "method"], |vm, call| {
        let [missing, decreasing, method] = call.named();
        let decreasing = decreasing.option(|it| Truth::of(vm, it.value()?))?.unwrap_or_default();
        let order = order(
            vm,
            call.rest()?.0,
            &decreasing,
            place(missing, Truth::True),
            method.text_or("")? == "radix",
        )?;
        Ok(integers(order.into_iter().map(|at| at + 1)))
    }),
    builtin!(".intervals", ["x", "vec", "left.open"], |vm, call| {
        let [x, ends, is_open] = call.named();
        let (x, ends, is_open) = (x.numbers(vm)?, ends.numbers(vm)?, is_open.flag()?);
        let place = |&x: &f64| {
            if x.is_nan() {
                MISSING
            } else {
                ends.partition_point(|&end| end < x || end == x && !is_open)
            }
        };
        Ok(integers(x.iter().map(place)))
    }),
    builtin!("sort", ["x", "decreasing", "na.last", "method"], sort),
];

/// Whether NAs go last, first or, for NA, away.
fn place(argument: Argument, default: Truth) -> Truth {
    argument.given().map_or(default, |_| argument.flag().map_or(Truth::Null, Truth::from))
}

fn sort(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, decreasing, missing, method] = call.named();
    let (x, decreasing, missing) = (x.value()?, decreasing.flag()?, place(missing, Truth::Null));
    if let (Value::Numbers(all) | Value::Integers(all), Truth::Null) = (x, missing) {
        let mut sorted = memory::collect(all.iter().copied())?;
        sorted.retain(|it| !it.is_nan());
        sorted.sort_unstable_by(f64::total_cmp);
        if decreasing {
            sorted.reverse();
        }
        return Ok(Value::vector(sorted).typed(x.type_of()));
    }
    if x.type_of() >= Type::List {
        return Err(fail("'x' must be atomic"));
    }
    let order = order(
        vm,
        std::slice::from_ref(x),
        &[decreasing.into()],
        missing,
        method.text_or("")? == "radix",
    )?;
    extraction::index(
        vm,
        poliz_ir::Indexing::Vector,
        x,
        &[integers(order.into_iter().map(|at| at + 1))],
    )
}

/// Numbers that are in the order of a vector's elements, and NaN for NA.
fn ranks(vm: &mut Vm, key: &Value, by_code_point: bool) -> Result<Vec<f64>> {
    if key.type_of() >= Type::List {
        return Err(fail("unimplemented type 'list' in 'orderVector1'"));
    }
    let Some(texts) = Str::borrowed(key) else { return memory::owned(f64::of(vm, key)?) };
    let mut sorted: Vec<(&Text, usize)> =
        texts.iter().enumerate().filter_map(|(at, it)| Some((it.as_ref()?, at))).collect();
    sorted.sort_unstable_by(|one, other| {
        if by_code_point { one.0.cmp(other.0) } else { collate(one.0, other.0) }
    });
    let mut ranks = memory::filled(NA, texts.len())?;
    for (rank, same) in sorted.chunk_by(|one, other| one.0 == other.0).enumerate() {
        same.iter().for_each(|&(_, at)| ranks[at] = rank as f64);
    }
    Ok(ranks)
}

/// The positions from 0 in the order of the keys. Ties stay as they were.
fn order(
    vm: &mut Vm,
    keys: &[Value],
    decreasing: &[Truth],
    missing: Truth,
    by_code_point: bool,
) -> Result<Vec<usize>> {
    let length = keys.first().map_or(0, Value::size);
    if keys.iter().any(|key| key.size() != length) {
        return Err(fail("argument lengths differ"));
    }
    let mut keys =
        keys.iter().map(|key| ranks(vm, key, by_code_point)).collect::<Result<Vec<_>>>()?;
    for (key, _) in keys.iter_mut().zip(decreasing.iter().cycle()).filter(|it| *it.1 == Truth::True)
    {
        key.iter_mut().for_each(|it| *it = -*it);
    }
    let mut order = memory::collect(0..length)?;
    order.retain(|&at| missing != Truth::Null || keys.iter().all(|key| !key[at].is_nan()));
    let compare = |one: f64, other: f64| {
        one.partial_cmp(&other).unwrap_or_else(|| {
            let last = one.is_nan().cmp(&other.is_nan());
            if missing == Truth::False { last.reverse() } else { last }
        })
    };
    order.sort_by(|&one, &other| {
        keys.iter()
            .map(|key| compare(key[one], key[other]))
            .find(|it| it.is_ne())
            .unwrap_or(Ordering::Equal)
    });
    vm.poll().map(|()| order)
}
