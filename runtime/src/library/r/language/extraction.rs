//! Reading by `[`, `[[` and `$`.

use super::subscripts::{self, Selection, out_of_bounds};
use super::{dispatch, scope};
use crate::library::r::fail;
use crate::library::r::model::{Item, MISSING, Str, Type, list};
use crate::{Result, Value, Vm, vector};
use poliz_ir::Indexing;
use smallvec::SmallVec;

/// The operator as a function's name.
pub fn spelling(indexing: Indexing) -> &'static str {
    match indexing {
        Indexing::Element => "[[",
        Indexing::Field => "$",
        _ => "[",
    }
}

pub fn index(
    vm: &mut Vm,
    indexing: Indexing,
    object: &Value,
    subscripts: &[Value],
) -> Result<Value> {
    if dispatch::method(vm, spelling(indexing), object).is_some() {
        let all: SmallVec<[Value; 4]> = [object].into_iter().chain(subscripts).cloned().collect();
        if let Some(result) = dispatch::internal(vm, spelling(indexing), &all, &[])? {
            return Ok(result);
        }
    }
    match indexing {
        Indexing::Vector if let Some(part) = shortcut(object, subscripts) => part,
        Indexing::Element => element(vm, object, subscripts),
        Indexing::Field => field(vm, object, subscripts[0].as_str().unwrap_or("")),
        _ => of_plain(vm, object, subscripts).map_or_else(|| subset(object, subscripts, true), Ok),
    }
}

/// One element of a named vector, one cell that gets no name, and a list without its first item.
fn shortcut(object: &Value, subscripts: &[Value]) -> Option<Result<Value>> {
    match (object, subscripts) {
        (Value::List(all), [Value::Number(-1.0) | Value::Int(-1)]) if !object.has_attributes() => {
            Some(crate::memory::collect(all.items().iter().skip(1).cloned()).map(list))
        }
        (Value::Object(named), [_]) if named.is_only_named() && named.data.shape().is_none() => {
            let (at, names) = (subscripts::within_bounds(object, subscripts)?, object.names()?);
            let name = crate::Vector::tabulate(1, None, |_| names[at].clone());
            Some(name.map(|name| crate::Object::named(object.item(at), Value::Texts(name))))
        }
        (Value::Object(_), [_, _, ..]) if !object.has_class() => {
            let named = (0..subscripts.len()).filter(|&at| object.dimnames(at).is_some()).count();
            subscripts::within_bounds(object, subscripts)
                .filter(|_| named != 1)
                .map(|at| Ok(object.item(at)))
        }
        _ => None,
    }
}

/// Where R and RBasic select alike, RBasic's way is taken, since it builds no list of positions and
/// leaves a row in its matrix. If it fails, R's own error is wanted.
fn of_plain(vm: &mut Vm, object: &Value, subscripts: &[Value]) -> Option<Value> {
    let is_plain = |it: &Value| !it.has_attributes() && it.type_of().is_numeric() || it.is_unset();
    let is_vector = matches!(
        object,
        Value::Numbers(_) | Value::Integers(_) | Value::Logicals(_) | Value::Texts(_)
    );
    if !is_vector || !(1..=2).contains(&subscripts.len()) || !subscripts.iter().all(is_plain) {
        return None;
    }
    let widened: SmallVec<[Value; 2]> = subscripts.iter().map(Value::widened).collect();
    let result =
        vector::index(vm, &object.widened(), &widened.iter().collect::<SmallVec<[_; 2]>>()).ok()?;
    Some(if let Value::Integers(_) = object {
        result.detached().ok()?.typed(Type::Integer)
    } else {
        result
    })
}

fn not_subsettable(object: &Value) -> crate::Error {
    let of = if let Value::Builtin(_) = object { "builtin" } else { object.type_of().name() };
    fail(format!("object of type '{of}' is not subsettable"))
}

/// `object[subscripts]`. With `drops`, dimensions of one element go.
pub fn subset(object: &Value, subscripts: &[Value], drops: bool) -> Result<Value> {
    let is_line = object.dim().is_some_and(|dim| dim.len() == 1);
    match subscripts {
        _ if object.is_nil() => Ok(Value::Nil),
        _ if object.type_of() > Type::List => Err(not_subsettable(object)),
        [] | [Value::Unset] => Ok(object.clone()),
        [subscript] => {
            let positions = Selection::of_elements(object, subscript)?.positions;
            let picked = object.select(&positions)?;
            if is_line && (positions.len() > 1 || !drops) {
                let names = list(vec![picked.attribute("names")])
                    .with("names", object.attribute("dimnames").attribute("names"))?;
                let line = picked.bare()?.into_array(&[positions.len()], Vec::new())?;
                let line =
                    if object.names().is_some() { line.with("dimnames", names)? } else { line };
                return line.with("class", object.attribute("class"));
            }
            Ok(picked)
        }
        _ => {
            let (along, cells) = subscripts::of_cells(object, subscripts)?;
            let dimnames = object.attribute("dimnames");
            let names = along.iter().enumerate().map(|(at, it)| {
                if it.is_empty() { Ok(Value::Nil) } else { dimnames.item(at).pick(it) }
            });
            let mut block = object.pick(&cells)?;
            block.set_dim(Some(&along.iter().map(Vec::len).collect::<Vec<_>>()))?;
            if !dimnames.is_nil() {
                block.set_attribute(
                    "dimnames",
                    list(names.collect::<Result<_>>()?)
                        .with("names", dimnames.attribute("names"))?,
                )?;
            }
            let block = if drops { dropped(block)? } else { block };
            if block.dim().is_some() && object.inherits("table") {
                block.with("class", object.attribute("class"))
            } else {
                Ok(block)
            }
        }
    }
}

/// An array without its dimensions of one element.
pub fn dropped(array: Value) -> Result<Value> {
    let Some(dim) = array.dim().filter(|dim| dim.contains(&1)) else { return Ok(array) };
    let kept: Vec<usize> = (0..dim.len()).filter(|&at| dim[at] != 1).collect();
    let dimnames = array.attribute("dimnames");
    let rest = array.with("dimnames", Value::Nil)?.with("dim", Value::Nil)?;
    match kept[..] {
        [only] => rest.with("names", dimnames.item(only)),
        [] => {
            match Value::own(&dimnames).iter().filter(|it| !it.is_nil()).collect::<Vec<_>>()[..] {
                [only] => rest.with("names", only.clone()),
                _ => Ok(rest),
            }
        }
        _ => {
            let dimnames = Some(dimnames.select(&kept)?)
                .filter(|it| !Value::own(it).iter().all(Value::is_nil));
            rest.into_array(&kept.iter().map(|&at| dim[at]).collect::<Vec<_>>(), Vec::new())?
                .with("dimnames", dimnames.unwrap_or(Value::Nil))
        }
    }
}

/// `object[[subscripts]]`
pub fn element(vm: &mut Vm, object: &Value, subscripts: &[Value]) -> Result<Value> {
    let position = match (object, subscripts) {
        (Value::Nil, _) => return Ok(Value::Nil),
        (Value::Environment(_), [name]) => {
            return field(
                vm,
                object,
                name.as_str()
                    .ok_or_else(|| fail("wrong arguments for subsetting an environment"))?,
            );
        }
        _ if object.type_of() > Type::List => return Err(not_subsettable(object)),
        _ if let Some(position) = subscripts::within_bounds(object, subscripts) => position,
        (Value::List(_), [path]) if path.size() > 1 => {
            return (0..path.size()).try_fold(object.clone(), |inner, at| match inner {
                Value::Nil => Err(fail(format!("no such index at level {at}"))),
                _ => element(vm, &inner, &[path.item(at)]),
            });
        }
        (_, [subscript]) => subscripts::single(subscript, object.size(), object.names())?,
        _ => subscripts::single_cell(object, subscripts)?,
    };
    let may_be_absent = object.type_of() == Type::List
        && (position == MISSING || subscripts[0].type_of() == Type::Character);
    if position >= object.size() && !may_be_absent {
        return Err(out_of_bounds());
    }
    if object.is_factor() {
        object.select(&[position])?.with("names", Value::Nil)
    } else {
        Ok(object.item(position))
    }
}

/// `object$name`, where the beginning of just one name will do.
pub fn field(vm: &mut Vm, object: &Value, name: &str) -> Result<Value> {
    match object {
        Value::Nil => Ok(Value::Nil),
        Value::Environment(environment) => {
            Ok(scope::own_variable(vm, environment, name)?.unwrap_or(Value::Nil))
        }
        Value::List(all) => {
            let position = all.position_of(name).or_else(|| {
                let begins =
                    |it: &(usize, &Str)| it.1.as_ref().is_some_and(|it| it.starts_with(name));
                let mut meant = object.names()?.iter().enumerate().filter(begins);
                meant.next().filter(|_| meant.next().is_none()).map(|it| it.0)
            });
            Ok(object.item(position.unwrap_or(MISSING)))
        }
        _ if object.is_function() => Err(not_subsettable(object)),
        _ => Err(fail("$ operator is invalid for atomic vectors")),
    }
}
