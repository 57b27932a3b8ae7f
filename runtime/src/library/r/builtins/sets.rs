//! Finding and counting equal elements.

use super::toolkit::*;
use crate::library::rbasic::distinct::distinct;
use crate::vector::index_set::{Double, IndexSet, Word};
use std::hash::Hash;

const DISTINCT: [&str; 4] = ["x", "incomparables", "fromLast", "MARGIN"];

pub static BUILTINS: &[Declaration] = &[
    builtin!("match", ["x", "table", "nomatch"], |vm, call| {
        let [x, table, absent] = call.named();
        let absent = absent.number().map_or(NA, f64::trunc);
        let found = positions(vm, x.value()?, table.value()?)?;
        Ok(Value::vector(memory::collect(
            found.iter().map(|&at| if at == MISSING { absent } else { (at + 1) as f64 }),
        )?)
        .typed(Type::Integer))
    }),
    builtin!("unique", DISTINCT, |vm, call| {
        if call.x()?.dim().is_none() && call.named::<4>()[1..].iter().all(|it| it.given().is_none())
        {
            return unique(vm, call.x()?);
        }
        let (x, (repeats, margin)) = (call.x()?, repeats_asked(vm, call)?);
        if x.dim().is_none_or(|dim| dim.len() != 2) {
            return without(x, &repeats);
        }
        let mut subscripts = [Value::Unset, Value::Unset];
        subscripts[margin] = Value::vector(repeats.iter().map(|&it| !it).collect());
        crate::library::r::language::extraction::subset(x, &subscripts, false)
    }),
    builtin!("duplicated", DISTINCT, |vm, call| {
        let (x, (repeats, margin)) = (call.x()?, repeats_asked(vm, call)?);
        let Some(names) = x.dimnames(margin).filter(|_| x.names().is_none()) else {
            return Ok(Value::vector(repeats));
        };
        let titles = x.dimension_titles().map_or(&[][..], |it| &it[margin..=margin]);
        Value::vector(repeats)
            .into_array(&[names.len()], Vec::new())?
            .with("dimnames", named_list(vec![Value::vector(names.to_vec())], titles))
    }),
    builtin!(".combinations", ["n", "m"], combinations),
    builtin!(".split", ["x", "f"], |vm, call| {
        let (x, groups) = (call.x()?, call.named::<2>()[1].value()?);
        let (levels, codes) = (groups.attribute("levels"), f64::of(vm, groups)?);
        let mut members = vec![Vec::new(); levels.size()];
        for (at, &code) in (0..x.size()).zip(codes.iter().cycle()) {
            members.get_mut((code as usize).wrapping_sub(1)).into_iter().for_each(|it| it.push(at));
        }
        list(members.iter().map(|it| x.select(it)).collect::<Result<_>>()?).with("names", levels)
    }),
];

/// For each element of `x` where it first is in `table`, or [`MISSING`].
pub fn positions(vm: &mut Vm, x: &Value, table: &Value) -> Result<Vec<usize>> {
    /// With no more elements than this on one side, searching costs less than hashing.
    const FEW: usize = 16;
    let (x, table) = (x.labelled()?, table.labelled()?);
    let of = x.type_of().max(table.type_of());
    match (of, &*f64::own(&x), f64::borrowed(&table), Str::borrowed(&x), Str::borrowed(&table)) {
        (Type::Function | Type::Environment, ..) => {
            return Err(fail("'match' requires vector arguments"));
        }
        (_, &[only], Some(all), ..) if !only.is_nan() => {
            return Ok(vec![all.iter().position(|&it| it == only).unwrap_or(MISSING)]);
        }
        (_, wanted @ [_, _, ..], Some(all), ..)
            if wanted.len().min(all.len()) <= FEW && !wanted.iter().any(|it| it.is_nan()) =>
        {
            return memory::collect(
                wanted.iter().map(|one| all.iter().position(|it| it == one).unwrap_or(MISSING)),
            );
        }
        (.., Some([only]), Some(all)) => {
            return Ok(vec![all.iter().position(|it| it == only).unwrap_or(MISSING)]);
        }
        _ => {}
    }
    let of = of.min(Type::Character);
    if of == Type::Character {
        let (x, table) = (Str::of(vm, &x)?, Str::of(vm, &table)?);
        return firsts(vm, &x, &table, |it| Word::of(it.as_ref()));
    }
    let (numbers, known) = (f64::of(vm, &x)?, f64::of(vm, &table)?);
    if let Some(found) = by_value(&numbers, &known)? {
        return Ok(found);
    }
    // A `Double` does not tell NA from NaN.
    if !numbers.iter().any(|it| it.is_nan()) {
        return firsts(vm, &numbers, &known, |&it| Double(it));
    }
    let (x, table) = (keys(vm, &x, of)?, keys(vm, &table, of)?);
    firsts(vm, &x, &table, |it| it)
}

/// As [`firsts`], if `table` has whole numbers that are close enough to have a slot for each value.
fn by_value(wanted: &[f64], table: &[f64]) -> Result<Option<Vec<usize>>> {
    let whole = |number: f64| Some(number as i32).filter(|&it| f64::from(it) == number);
    let widen =
        |(low, high): (i32, i32), &it: &f64| whole(it).map(|it| (low.min(it), high.max(it)));
    let ends = table.iter().try_fold((i32::MAX, i32::MIN), widen).filter(|(low, high)| {
        high.abs_diff(*low) as usize / 4 < table.len() && u32::try_from(table.len()).is_ok()
    });
    let Some((low, high)) = ends else { return Ok(None) };
    let slot = |number| whole(number).map_or(MISSING, |it| it.wrapping_sub(low) as u32 as usize);
    // Each has a position plus 1, or 0.
    let mut slots = memory::filled(0_u32, high.abs_diff(low) as usize + 1)?;
    table.iter().enumerate().rev().for_each(|(at, &it)| slots[slot(it)] = at as u32 + 1);
    let position =
        |&it: &f64| slots.get(slot(it)).map_or(MISSING, |&it| (it as usize).wrapping_sub(1));
    memory::collect(wanted.iter().map(position)).map(Some)
}

/// Where each of `wanted` first is in `table`, by their keys.
fn firsts<'a, T, K: Copy + Eq + Hash>(
    vm: &mut Vm,
    wanted: &'a [T],
    table: &'a [T],
    key: impl Fn(&'a T) -> K,
) -> Result<Vec<usize>> {
    let mut places = Vec::new();
    let note = |at| memory::reserve(&mut places, 1).map(|()| places.push(at));
    let set = IndexSet::of(vm, table.len(), |at| key(&table[at]), note)?;
    set.look_up(
        vm,
        wanted.len(),
        |at| key(&wanted[at]),
        |found| found.map_or(MISSING, |it| places[it]),
    )
}

/// `x %in% table`
pub fn member(vm: &mut Vm, x: &Value, table: &Value) -> Result<Value> {
    match (x.widened(), table) {
        (Value::Number(only), Value::Numbers(all) | Value::Integers(all)) if !only.is_nan() => {
            return Ok(all.contains(&only).into());
        }
        (Value::Text(only), Value::Texts(all)) => return Ok(all.contains(&Some(only)).into()),
        _ => {}
    }
    Ok(Value::vector(
        positions(vm, x, table)?.into_iter().map(|at| Truth::from(at != MISSING)).collect(),
    ))
}

/// The `repeats` that a call asks for, and the dimension from 0 that they lie along.
fn repeats_asked(vm: &mut Vm, call: Call) -> Result<(Vec<Truth>, usize)> {
    let [x, incomparables, from_last, given] = call.named();
    call.in_order_up_to(if x.value()?.dim().is_some() { 2 } else { 3 })?;
    let margin = given.option(Argument::count)?.unwrap_or(1).wrapping_sub(1);
    match x.value()?.dim() {
        _ if incomparables.flag().unwrap_or(true) => Err(incomparables.unsupported()),
        _ if margin > 1 => Err(given.unsupported()),
        Some(dim) if dim.len() > 2 => Err(x.unsupported()),
        _ => Ok((repeats(vm, x.value()?, from_last.flag()?, margin)?, margin)),
    }
}

/// A factor with just the levels that occur.
pub fn without_unused_levels(vm: &mut Vm, factor: &Value) -> Result<Value> {
    let (codes, levels) = (factor.bare()?, factor.attribute("levels"));
    let found = positions(vm, &integers(1..=levels.size()), &codes)?;
    let used: Vec<usize> = (0..found.len()).filter(|&at| found[at] != MISSING).collect();
    let codes = positions(vm, &codes, &integers(used.iter().map(|at| at + 1)))?;
    integers(codes.into_iter().map(|at| at.saturating_add(1)))
        .like(factor)?
        .with("levels", levels.pick(&used)?)
}

/// Whether each element, or each row or column of a matrix, has come before.
fn repeats(vm: &mut Vm, x: &Value, from_last: bool, margin: usize) -> Result<Vec<Truth>> {
    match (x.dim(), Str::borrowed(x), f64::borrowed(x)) {
        (None, Some(all), _) => return repeated(vm, all, from_last, |it| Word::of(it.as_ref())),
        (None, _, Some(all)) if !all.iter().any(|it| it.is_nan()) => {
            return repeated(vm, all, from_last, |&it| Double(it));
        }
        _ => {}
    }
    let mut all = keys(vm, x, x.type_of())?;
    if let Some(&[rows, columns]) = x.dim().as_deref() {
        let (count, start, step, length) =
            if margin == 0 { (rows, 1, rows, columns) } else { (columns, rows, 1, rows) };
        let line =
            |at: usize| all.iter().skip(at * start).step_by(step).take(length).cloned().collect();
        all = (0..count).map(|at| Key::Whole(0, line(at))).collect();
    }
    repeated(vm, &all, from_last, |it| it)
}

fn repeated<'a, T, K: Copy + Eq + Hash>(
    vm: &mut Vm,
    all: &'a [T],
    from_last: bool,
    key: impl Fn(&'a T) -> K,
) -> Result<Vec<Truth>> {
    let mut repeats = memory::filled(Truth::True, all.len())?;
    let place = |turn: usize| if from_last { all.len() - 1 - turn } else { turn };
    let is_first = |turn| {
        repeats[place(turn)] = Truth::False;
        Ok(())
    };
    IndexSet::of(vm, all.len(), |turn| key(&all[place(turn)]), is_first)?;
    Ok(repeats)
}

fn without(x: &Value, repeats: &[Truth]) -> Result<Value> {
    x.select(&(0..repeats.len()).filter(|&at| repeats[at] == Truth::False).collect::<Vec<_>>())?
        .with("names", Value::Nil)
}

pub fn unique(vm: &mut Vm, x: &Value) -> Result<Value> {
    match x {
        // RBasic does not tell NA from NaN.
        Value::Numbers(all) | Value::Integers(all)
            if x.dim().is_none() && !all.iter().any(|it| it.is_nan()) =>
        {
            Ok(distinct(vm, &Value::Numbers(all.clone()))?.typed(x.type_of()))
        }
        Value::Texts(_) if x.dim().is_none() => distinct(vm, x),
        _ => without(x, &repeats(vm, x, false, 0)?),
    }
}

/// A column for each way to take `m` of `n` positions, in the order of a dictionary.
fn combinations(vm: &mut Vm, call: Call) -> Result<Value> {
    let [total, size] = call.named();
    let (total, size) = (total.count()?, size.count()?);
    let count = crate::library::rbasic::maths::choose(total as f64, size as f64) as usize;
    let mut all = memory::with_capacity(count.saturating_mul(size))?;
    let mut taken = memory::collect(1..size + 1)?;
    for _ in 0..count {
        vm.poll()?;
        all.extend(taken.iter().map(|&it| it as f64));
        if let Some(at) = (0..size).rfind(|&at| taken[at] + size - at <= total) {
            let next = taken[at] + 1;
            taken[at..].iter_mut().zip(next..).for_each(|(own, new)| *own = new);
        }
    }
    Value::vector(all).typed(Type::Integer).into_array(&[size, count], Vec::new())
}
