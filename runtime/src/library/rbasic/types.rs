//! Asking what a value is, and converting it.

use super::call::{Call, builtin};
use super::sets::Keyed;
use super::vectors::combine;
use crate::vector::{self, Coerce, Extent, Mode, paced, with_mode};
use crate::{
    Builtin, Element, Elements, Form, Result, Text, Truth, Value, Vm, math, with_elements,
};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("mode", ["x"], |_, call| Ok(Mode::of(call.first().value()?).name().into())),
    builtin!("is.vector", ["x"], |_, call| Ok(call.first().value()?.shape().is_none().into())),
    builtin!("is.matrix", ["x"], |_, call| Ok(call.first().value()?.shape().is_some().into())),
    builtin!("is.null", ["x"], |_, call| has_mode(call, Mode::Null)),
    builtin!("is.logical", ["x"], |_, call| has_mode(call, Mode::Logical)),
    builtin!("is.numeric", ["x"], |_, call| has_mode(call, Mode::Numeric)),
    builtin!("is.character", ["x"], |_, call| has_mode(call, Mode::Character)),
    builtin!("is.function", ["x"], |_, call| has_mode(call, Mode::Function)),
    builtin!("is.na", ["x"], mark_nulls).form(Form::IsNull),
    builtin!("as.logical", ["x"], convert::<Truth>),
    builtin!("as.numeric", ["x"], convert::<f64>).form(Form::Double),
    builtin!("as.integer", ["x"], integers).form(Form::Real(math!(|x| integer(x)))),
    builtin!("as.character", ["x"], convert::<Option<Text>>),
    builtin!("identical", ["x", "y"], identical),
    builtin!("as.vector", ["x"], |vm, call| combine(
        vm,
        std::slice::from_ref(call.first().value()?),
        call.name
    ))
    .form(Form::Vector(crate::VectorForm::Flattened)),
    builtin!("isTRUE", ["x"], |_, call| {
        Ok(matches!(call.first().value()?.elements(), Elements::Logicals([Truth::True])).into())
    }),
];

fn has_mode(call: Call, mode: Mode) -> Result<Value> {
    Ok((Mode::of(call.first().value()?) == mode).into())
}

fn mark_nulls(vm: &mut Vm, call: Call) -> Result<Value> {
    let x = call.first().value()?;
    let marks =
        with_elements!(x.elements(), |all| paced::map(vm, all, |it| Truth::from(it.is_null())));
    Ok(Value::shaped(marks?, x.shape()))
}

fn convert<T: Coerce>(vm: &mut Vm, call: Call) -> Result<Value> {
    let x = call.first().atomic()?;
    match T::own(x.elements()) {
        Some(_) if x.shape().is_none() => Ok(x.clone()),
        _ => vector::convert::<T>(vm, x).map(Value::vector),
    }
}

/// The whole part, if R's 32-bit integers hold it.
pub(super) fn integer(number: f64) -> f64 {
    if number.abs() < f64::from(i32::MAX) + 1.0 { f64::from(number as i32) } else { f64::NAN }
}

fn integers(vm: &mut Vm, call: Call) -> Result<Value> {
    let numbers = vector::coerce(vm, call.first().atomic()?)?;
    paced::map(vm, &numbers, |&number| integer(number)).map(Value::vector)
}

fn identical(vm: &mut Vm, call: Call) -> Result<Value> {
    fn same<T: Coerce + Keyed>(vm: &mut Vm, x: &Value, y: &Value) -> Result<bool> {
        let (Some(x), Some(y)) = (T::own(x.elements()), T::own(y.elements())) else {
            return Ok(false);
        };
        for (x, y) in x.iter().zip(y) {
            vm.poll()?;
            if x.key() != y.key() {
                return Ok(false);
            }
        }
        Ok(true)
    }
    let [x, y] = call.named();
    let (x, y) = (x.value()?, y.value()?);
    Ok((Extent::of(x) == Extent::of(y) && with_mode!(Mode::of(x), |T| same::<T>(vm, x, y))?).into())
}
