//! Writing by `[`, `[[` and `$`, and through several of them at once.
//!
//! In `a$b[[i]] <- v`, `b` is written where it lies in `a`, so nothing is copied unless it is shared.
//! Only where a method or a missing element is in the way is a part read, changed and put back.

use super::calling::Actuals;
use super::operators::retyped;
use super::subscripts::{self, Selection};
use super::{dispatch, extraction, scope};
use crate::library::r::model::{Item, MISSING, Str, Type, list, named_list, with_type};
use crate::library::r::{fail, texts, warn};
use crate::operators::quick;
use crate::{List, Result, Value, Vm, scalar};
use poliz_ir::Indexing;
use smallvec::{SmallVec, smallvec};

/// One indexing of a path, with its subscripts.
type Step<'a> = (Indexing, &'a [Value]);

#[inline]
fn steps(indexing: Indexing, subscripts: &[Value]) -> SmallVec<[Step<'_>; 4]> {
    let (Indexing::Path, [Value::Text(spelt), rest @ ..]) = (indexing, subscripts) else {
        return smallvec![(indexing, subscripts)];
    };
    let mut rest = rest;
    let step = |(indexing, count)| (indexing, rest.split_off(..count).unwrap_or(&[]));
    Indexing::steps(spelt).map(step).collect()
}

pub fn in_place(
    vm: &mut Vm,
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<bool> {
    match indexing {
        Indexing::Path => along(vm, target, &steps(indexing, subscripts), value),
        _ => along(vm, target, &[(indexing, subscripts)], value),
    }
}

/// Assigns at the end of a path, unless that needs program code to run, or a part to be made.
fn along(vm: &mut Vm, target: &mut Value, path: &[Step], value: &Value) -> Result<bool> {
    let [(indexing, subscripts), rest @ ..] = path else { return Ok(false) };
    if target.has_class()
        && (target.is_factor() || has_method(vm, target, *indexing, !rest.is_empty()))
    {
        return Ok(false);
    }
    match (&mut *target, subscripts) {
        (_, _) if rest.is_empty() => attempt(vm, (*indexing, subscripts), target, value, false),
        _ if *indexing == Indexing::Vector => Ok(false),
        (Value::List(all), [subscript]) => {
            let position = match subscript {
                Value::Text(name) => all.position_of(name),
                Value::Int(_) | Value::Number(_) => {
                    subscripts::single(subscript, all.items().len(), None).ok()
                }
                _ => None,
            };
            let Some(position) =
                position.filter(|&at| all.items().get(at).is_some_and(|it| !it.is_nil()))
            else {
                return Ok(false);
            };
            along(vm, &mut List::make_mut(all)?.items[position], rest, value)
        }
        (Value::Environment(environment), [Value::Text(name)]) => {
            let Some(cell) = environment.cell(name).filter(|_| !environment.is_constant(name))
            else {
                return Ok(false);
            };
            let mut part = cell.take();
            let is_there = part.type_of() != Type::Null;
            let outcome = if is_there { along(vm, &mut part, rest, value) } else { Ok(false) };
            super::calling::store(vm, &cell, part);
            outcome
        }
        _ => Ok(false),
    }
}

fn has_method(vm: &mut Vm, target: &Value, indexing: Indexing, is_read: bool) -> bool {
    dispatch::method(vm, replacer(indexing), target).is_some()
        || is_read && dispatch::method(vm, extraction::spelling(indexing), target).is_some()
}

/// The assignments that loops are made of: one element of its own type, and the end of a list.
#[inline]
fn shortcut(
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<bool> {
    let (position, is_bare) =
        (subscripts::within_bounds(target, subscripts), !target.has_attributes());
    let is_factor = target.is_factor();
    match (&mut *target, position) {
        (Value::List(_), _) if indexing == Indexing::Vector => return Ok(false),
        (Value::List(all), Some(at)) if !value.is_nil() => {
            List::make_mut(all)?.items[at].set(value.clone())
        }
        (Value::List(all), Some(at)) if is_bare && at + 1 == all.items().len() => {
            List::make_mut(all)?.items.truncate(at)
        }
        (Value::List(all), None)
            if let [subscript] = subscripts
                && is_bare
                && !value.is_nil()
                && quick::item_position(all, subscript) == Some(all.items().len()) =>
        {
            List::make_mut(all)?.items.push(value.clone())?
        }
        (_, Some(at)) if indexing != Indexing::Field && !is_factor => {
            match (target.data_mut()?, value) {
                (Value::Texts(all), Value::Text(text)) if !all.is_lent() => {
                    all.make_mut()?[at] = Some(text.clone())
                }
                (data, _) => {
                    return Ok(quick::assign(data, &Value::Int(at as i64 + 1), None, value.data())
                        .is_some());
                }
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

fn replacer(indexing: Indexing) -> &'static str {
    match indexing {
        Indexing::Element => "[[<-",
        Indexing::Field => "$<-",
        _ => "[<-",
    }
}

pub fn with_methods(
    vm: &mut Vm,
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<bool> {
    by_parts(vm, target, &steps(indexing, subscripts), value).map(|()| true)
}

fn by_parts(vm: &mut Vm, target: &mut Value, path: &[Step], value: &Value) -> Result<()> {
    let [(indexing, subscripts), rest @ ..] = path else { return Ok(()) };
    let mut part = value.clone();
    if !rest.is_empty() {
        part = extraction::index(vm, *indexing, target, subscripts)?.detached()?;
        by_parts(vm, &mut part, rest, value)?;
    }
    if target.has_class() {
        let mut actuals = Actuals::of(std::slice::from_ref(target), &[]);
        actuals.extend(subscripts, &[]);
        actuals.push(Some("value"), part.clone());
        if let Some(result) =
            dispatch::internal(vm, replacer(*indexing), &actuals.values, &actuals.labels)?
        {
            *target = result;
            return Ok(());
        }
    }
    replace(vm, *indexing, target, subscripts, &part)
}

/// One assignment, without methods.
pub fn replace(
    vm: &mut Vm,
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<()> {
    attempt(vm, (indexing, subscripts), target, value, true).map(drop)
}

/// Does that and says so, unless it would warn and may not: a warning runs the program's handlers.
fn attempt(
    vm: &mut Vm,
    (indexing, subscripts): Step,
    target: &mut Value,
    value: &Value,
    may_warn: bool,
) -> Result<bool> {
    if let (Value::Environment(environment), [name], false) =
        (&*target, subscripts, indexing == Indexing::Vector)
    {
        let name = name.as_str().ok_or_else(|| fail("wrong args for environment subassignment"))?;
        return scope::assign(vm, environment, name, value.clone()).map(|()| true);
    }
    if shortcut(indexing, target, subscripts, value)? {
        return Ok(true);
    }
    if target.type_of() > Type::List {
        return Err(fail(format!(
            "object of type '{}' is not subsettable",
            target.type_of().name()
        )));
    }
    if indexing == Indexing::Field && target.type_of().is_atomic() {
        *target = named_list(Value::of(vm, target)?.into_owned(), target.names().unwrap_or(&[]));
    }
    let value = &if target.is_factor() { codes(vm, target, value)? } else { value.clone() };
    if indexing == Indexing::Vector {
        elements(vm, target, subscripts, value, may_warn)
    } else {
        element(vm, indexing, target, subscripts, value).map(|()| true)
    }
}

/// The codes of `value`'s labels in a factor.
fn codes(vm: &mut Vm, factor: &Value, value: &Value) -> Result<Value> {
    let (levels, labels) = (factor.attribute("levels"), texts(vm, value)?);
    let code = |label: &Str| {
        Str::own(&levels).iter().position(|it| it == label).map_or(scalar::NA, |at| at as f64 + 1.0)
    };
    let codes: Vec<f64> = labels.iter().map(code).collect();
    if codes.iter().zip(labels.iter()).any(|(code, label)| code.is_nan() && label.is_some()) {
        warn(vm, "invalid factor level, NA generated")?;
    }
    Ok(Value::vector(codes).typed(Type::Integer))
}

/// `target[subscripts] <- value`
fn elements(
    vm: &mut Vm,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
    may_warn: bool,
) -> Result<bool> {
    const UNEVEN: &str = "number of items to replace is not a multiple of replacement length";
    if super::lent::write(vm, target, subscripts, value)? {
        return Ok(true);
    }
    let selection = match subscripts {
        [] => Selection::of_elements(target, &Value::Unset)?,
        [subscript] => Selection::of_elements(target, subscript)?,
        _ if target.dim().is_none_or(|dim| dim.len() != subscripts.len()) => {
            return Err(fail("incorrect number of subscripts on matrix"));
        }
        _ => Selection {
            positions: subscripts::of_cells(target, subscripts)?.1,
            ..Selection::default()
        },
    };
    let (count, given) =
        (selection.positions.len(), if value.type_of() > Type::List { 1 } else { value.size() });
    match given {
        0 if target.is_nil() => Ok(()),
        0 if value.is_nil() && target.type_of() == Type::List && subscripts.len() < 2 => {
            remove(target, &selection)
        }
        0 if count != 0 => Err(fail("replacement has length zero")),
        2.. if selection.positions.contains(&MISSING) => {
            Err(fail("NAs are not allowed in subscripted assignments"))
        }
        2.. if count % given != 0 && subscripts.len() > 1 => Err(fail(UNEVEN)),
        2.. if count % given != 0 && !may_warn => return Ok(false),
        2.. if count % given != 0 => {
            warn(vm, UNEVEN).and_then(|()| write(vm, target, selection, value))
        }
        _ => write(vm, target, selection, value),
    }
    .map(|()| true)
}

/// `target[[subscripts]] <- value` and `target$name <- value`
fn element(
    vm: &mut Vm,
    indexing: Indexing,
    target: &mut Value,
    subscripts: &[Value],
    value: &Value,
) -> Result<()> {
    let position = match subscripts {
        [path] if path.size() > 1 && target.type_of() == Type::List => {
            let subscripts: Vec<Value> = (0..path.size()).map(|at| path.item(at)).collect();
            return by_parts(
                vm,
                target,
                &subscripts.chunks(1).map(|it| (indexing, it)).collect::<Vec<_>>(),
                value,
            );
        }
        [subscript] => subscripts::single(subscript, target.size(), target.names())?,
        _ => subscripts::single_cell(target, subscripts)?,
    };
    let new_names =
        if position >= target.size() { Str::own(&subscripts[0]).to_vec() } else { Vec::new() };
    let selection = Selection { positions: vec![position], new_names, least_length: 0 };
    let is_list = matches!(target.type_of(), Type::Null | Type::List);
    match value.size() {
        _ if position == MISSING => Err(fail("[[ ]] with missing subscript")),
        _ if value.is_nil() && target.is_nil() => Ok(()),
        _ if value.is_nil() && is_list => remove(target, &selection),
        _ if is_list || value.type_of() > Type::List => {
            write(vm, target, selection, &list(vec![value.clone()]))
        }
        0 => Err(fail("replacement has length zero")),
        1 if value.type_of() == Type::List => {
            write(vm, target, selection, &list(vec![value.clone()]))
        }
        1 => write(vm, target, selection, value),
        _ => Err(fail("more elements supplied than there are to replace")),
    }
}

fn remove(target: &mut Value, selection: &Selection) -> Result<()> {
    let mut is_kept = vec![true; target.size()];
    selection
        .positions
        .iter()
        .for_each(|&at| is_kept.get_mut(at).into_iter().for_each(|it| *it = false));
    let kept: Vec<usize> = (0..is_kept.len()).filter(|&at| is_kept[at]).collect();
    let mut rest = target.select(&kept)?;
    for (name, value) in target.all_attributes() {
        if !matches!(&*name, "names" | "dim" | "dimnames") {
            rest.set_attribute(&name, value)?;
        }
    }
    if kept.len() < is_kept.len() {
        *target = rest;
    }
    Ok(())
}

/// Writes the elements of `value` over and over, in a type and a length that can hold them.
fn write(vm: &mut Vm, target: &mut Value, selection: Selection, value: &Value) -> Result<()> {
    let of = target.type_of().join(value.type_of());
    if of != target.type_of() {
        *target = retyped(vm, target, of)?;
    }
    let (length, reached) =
        (target.size(), selection.positions.iter().map(|at| at.wrapping_add(1)));
    let end = reached.fold(length.max(selection.least_length), usize::max);
    if end > length && target.dim().is_some() {
        let names = target.attribute("names");
        *target = target
            .clone()
            .with("dimnames", Value::Nil)?
            .with("dim", Value::Nil)?
            .with("names", names)?;
    }
    with_type!(of, |T| {
        let values = T::of(vm, value)?;
        let all = T::buffer(target.data_mut()?)?;
        if end > length {
            all.grow(end, T::NA)?;
        }
        for (&at, value) in selection.positions.iter().zip(values.iter().cycle()) {
            all.get_mut(at).into_iter().for_each(|it| it.clone_from(value));
        }
    });
    if end == 1 && of != Type::List && target.dim().is_none() {
        *target.data_mut()? = target.item(0);
    }
    if end > length && (target.names().is_some() || !selection.new_names.is_empty()) {
        let mut outcome = Ok(());
        target.edit_attributes(|attributes| {
            outcome = extend_names(&mut attributes.names, end, selection.new_names)
        })?;
        return outcome;
    }
    Ok(())
}

fn extend_names(names: &mut Value, length: usize, last: Vec<Str>) -> Result<()> {
    if names.is_nil() {
        *names = Value::vector::<Str>(Vec::new());
    }
    let all = Str::buffer(names)?;
    all.grow(length - last.len(), Some("".into()))?;
    last.into_iter().try_for_each(|name| all.push(name))
}
