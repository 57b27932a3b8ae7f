//! DATA, READ and RESTORE.

use super::{Dialect, TRY_CLASSIC, count, quoted};
use crate::{Buffer, Error, ErrorKind, Result, Text, Value, Vm};

#[derive(Clone)]
struct Datum {
    value: Value,
    /// How a number was written, if READ may take it as a string.
    spelling: Option<Text>,
}

/// Every item so far, for RESTORE may want any again.
pub struct Data {
    items: Buffer<Datum>,
    next: usize,
}

impl Default for Data {
    fn default() -> Data {
        Data { items: Buffer::new(Vec::new()), next: 0 }
    }
}

pub fn append(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let spelling = operands.get(1).map(super::text).transpose()?.cloned();
    let items = &mut vm.state::<Data>().items;
    items.grow(items.len() + 1, Datum { value: operands[0].take(), spelling })?;
    Ok(Value::Unset)
}

pub fn restore(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    vm.state::<Data>().next = operands.first().map_or(Ok(0), count)? as usize;
    Ok(Value::Unset)
}

fn take<D: Dialect>(vm: &mut Vm) -> Result<&Datum> {
    let Data { items, next } = vm.state();
    let datum = items.get(*next).ok_or_else(used_up::<D>)?;
    *next += 1;
    Ok(datum)
}

pub fn number<D: Dialect>(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    match &take::<D>(vm)?.value {
        Value::Text(text) => Err(mismatch("a number", &format!("the string {}", quoted(text)))),
        number => Ok(number.clone()),
    }
}

pub fn text<D: Dialect>(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    match take::<D>(vm)? {
        Datum { value: Value::Text(text), .. } | Datum { spelling: Some(text), .. } => {
            Ok(Value::Text(text.clone()))
        }
        _ => Err(mismatch("a string", "a number").with_hint(TRY_CLASSIC)),
    }
}

#[cold]
fn used_up<D: Dialect>() -> Error {
    let error = Error::new(ErrorKind::Input, "out of DATA");
    if D::EXECUTES_DATA {
        return error.with_hint(format!("a DATA must run before its READ; or, {TRY_CLASSIC}"));
    }
    error
}

#[cold]
fn mismatch(wanted: &str, found: &str) -> Error {
    Error::new(ErrorKind::Input, format!("type mismatch: READ expected {wanted}, found {found}"))
}
