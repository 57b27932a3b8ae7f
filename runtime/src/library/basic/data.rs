//! DATA, READ and RESTORE.

use super::{TRY_CLASSIC, count, quoted};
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

fn take(vm: &mut Vm) -> Result<&Datum> {
    let Data { items, next } = vm.state();
    let datum = items.get(*next).ok_or_else(|| Error::new(ErrorKind::Input, "out of DATA"))?;
    *next += 1;
    Ok(datum)
}

pub fn number(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    match &take(vm)?.value {
        Value::Text(text) => Err(mismatch("a number", &format!("the string {}", quoted(text)))),
        number => Ok(number.clone()),
    }
}

pub fn text(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    match take(vm)? {
        Datum { value: Value::Text(text), .. } | Datum { spelling: Some(text), .. } => {
            Ok(Value::Text(text.clone()))
        }
        _ => Err(mismatch("a string", "a number").with_hint(TRY_CLASSIC)),
    }
}

#[cold]
fn mismatch(wanted: &str, found: &str) -> Error {
    Error::new(ErrorKind::Input, format!("type mismatch: READ expected {wanted}, found {found}"))
}
