//! Sorting.

use super::toolkit::*;
use crate::library::r::language::{dispatch, extraction, operators};
use crate::vector::ranks::{Missing, Ranks};
use crate::vector::sorting::{sort_all, sort_part};
use poliz_ir::{Compare, Indexing};
use std::cmp::Ordering;

pub static BUILTINS: &[Declaration] = &[
    builtin!("order", ["...", "na.last", "decreasing", "method"], |vm, call| {
        let [missing, decreasing, method] = call.named();
        let decreasing = decreasing.option(|it| Truth::of(vm, it.value()?))?.unwrap_or_default();
        let order = order(
            vm,
            call.rest()?.0,
            &decreasing,
            place(missing, Missing::Last),
            method.text_or("")? == "radix",
        )?;
        Ok(integers(order.into_iter().map(|at| at + 1)))
    }),
    // The one or two numbers that would be in the middle if they were sorted.
    builtin!(".middle", ["x"], |vm, call| {
        let mut all = memory::owned(call.first().numbers(vm)?)?;
        all.retain(|it| !it.is_nan());
        let middle = all.len().saturating_sub(1) / 2..all.len().min(all.len() / 2 + 1);
        sort_part(vm, &mut all, middle.clone())?;
        Ok(Value::vector(all[middle].to_vec()).typed(call.x()?.type_of()))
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
    builtin!(
        "sort",
        ["x", "decreasing", "na.last", "method", "index.return", "partial"],
        |vm, call| {
            let [x, decreasing, _, method, wants_order, partial] = call.named();
            call.in_order_up_to(3)?;
            if let Some(places) = partial.option(|it| it.numbers(vm))? {
                return partly_sorted(vm, x, &places)
                    .and_then(|it| it.ok_or_else(|| partial.unsupported()));
            }
            let sorted = sort(vm, call)?;
            if !wants_order.flag()? {
                return Ok(sorted);
            }
            if method.text_or("")? == "quick" {
                return Err(method.unsupported());
            }
            let keys = std::slice::from_ref(x.value()?);
            let order = order(
                vm,
                keys,
                &[decreasing.flag()?.into()],
                Missing::Dropped,
                method.text_or("")? == "radix",
            )?;
            Ok(record([("x", sorted), ("ix", integers(order.into_iter().map(|at| at + 1)))]))
        }
    ),
];

/// What `na.last` asks for.
fn place(argument: Argument, default: Missing) -> Missing {
    argument.given().map_or(default, |_| match argument.flag() {
        Ok(true) => Missing::Last,
        Ok(false) => Missing::First,
        Err(_) => Missing::Dropped,
    })
}

/// Numbers with one of them in its sorted place, by Hoare's FIND (1961).
fn partly_sorted(vm: &mut Vm, x: Argument, places: &[f64]) -> Result<Option<Value>> {
    let (&[place], of @ (Type::Integer | Type::Double)) = (places, x.value()?.type_of()) else {
        return Ok(None);
    };
    let mut all = memory::owned(x.numbers(vm)?)?;
    all.retain(|it| !it.is_nan());
    if !(1.0..all.len() as f64 + 1.0).contains(&place) {
        return Err(fail(format!("index {place} outside bounds")));
    }
    let (place, mut low, mut high) = (place as isize - 1, 0, all.len() as isize - 1);
    while low < high {
        vm.poll()?;
        let (pivot, mut left, mut right) = (all[place as usize], low, high);
        while left <= right {
            while all[left as usize] < pivot {
                left += 1;
            }
            while pivot < all[right as usize] {
                right -= 1;
            }
            if left <= right {
                all.swap(left as usize, right as usize);
                (left, right) = (left + 1, right - 1);
            }
        }
        (low, high) =
            (if right < place { left } else { low }, if place < left { right } else { high });
    }
    Ok(Some(Value::vector(all).typed(of)))
}

fn sort(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, decreasing, missing, method] = call.named();
    let (x, decreasing, missing) =
        (x.value()?, decreasing.flag()?, place(missing, Missing::Dropped));
    if let (Value::Numbers(all) | Value::Integers(all), Missing::Dropped) = (x, missing) {
        let mut sorted = memory::collect(all.iter().copied())?;
        sorted.retain(|it| !it.is_nan());
        sort_all(vm, &mut sorted)?;
        if decreasing {
            sorted.reverse();
        }
        return Ok(Value::vector(sorted).typed(x.type_of()));
    }
    if x.type_of() >= Type::List && !x.has_class() {
        return Err(fail("'x' must be atomic"));
    }
    let order = order(
        vm,
        std::slice::from_ref(x),
        &[decreasing.into()],
        missing,
        method.text_or("")? == "radix",
    )?;
    extraction::index(vm, Indexing::Vector, x, &[integers(order.into_iter().map(|at| at + 1))])
}

/// A string that compares as in a dictionary.
#[derive(Clone, Copy, PartialEq)]
struct Collated<'a>(&'a str);

impl PartialOrd for Collated<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(collate(self.0, other.0))
    }
}

/// What is sorted in place of a value whose class has its own order: by `xtfrm`, or else by `>`.
fn sort_key(vm: &mut Vm, x: &Value) -> Result<Value> {
    if let Some(method) = dispatch::method(vm, "xtfrm", x) {
        return calling::call(vm, &method, [x.clone()]);
    }
    if x.type_of().is_numeric() || dispatch::method(vm, ">", x).is_none() {
        return Ok(x.clone());
    }
    let numbers = 1..=super::attributes::length(vm, x)?;
    let parts = numbers
        .map(|at| extraction::index(vm, Indexing::Vector, x, &[integers([at])]))
        .collect::<Result<Vec<_>>>()?;
    let mut beaten = vec![0; parts.len()];
    for (one, other) in (0..parts.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        vm.poll()?;
        let mut holds =
            |op| operators::condition(&operators::compare(vm, op, &parts[one], &parts[other])?);
        if !holds(Compare::Eq)? {
            beaten[if holds(Compare::Gt)? { one } else { other }] += 1;
        }
    }
    Ok(integers(beaten))
}

fn ranks(vm: &mut Vm, key: &Value, by_code_point: bool) -> Result<Ranks> {
    if key.type_of() >= Type::List {
        return Err(fail("unimplemented type 'list' in 'orderVector1'"));
    }
    match Str::borrowed(key) {
        Some(texts) if by_code_point => Ranks::of_texts(vm, texts),
        Some(texts) => Ranks::of_texts_by(vm, texts, Collated),
        None => f64::of(vm, key).and_then(|numbers| Ranks::of_numbers(vm, &numbers)),
    }
}

/// The positions from 0 in the order of the keys. Ties stay as they were.
fn order(
    vm: &mut Vm,
    keys: &[Value],
    decreasing: &[Truth],
    missing: Missing,
    by_code_point: bool,
) -> Result<Vec<usize>> {
    let keys =
        keys.iter().map(|key| sort_key(vm, key)).collect::<Result<smallvec::SmallVec<[_; 2]>>>()?;
    let length = keys.first().map_or(0, Value::size);
    if keys.iter().any(|key| key.size() != length) {
        return Err(fail("argument lengths differ"));
    }
    let mut order = None;
    for (place, key) in keys.iter().enumerate().rev() {
        let decreasing = decreasing.iter().cycle().nth(place) == Some(&Truth::True);
        order = Some(ranks(vm, key, by_code_point)?.order(vm, order, decreasing, missing)?);
    }
    Ok(order.unwrap_or_default())
}
