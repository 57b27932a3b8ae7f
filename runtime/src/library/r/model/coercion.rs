//! The elements of a vector as those of another type.

use super::{Str, Type, is_na, list, numerals};
use crate::library::r::{Session, fail, printing::deparse, warn};
use crate::{Buffer, Elements, List, Result, Text, Truth, Value, Vector, Vm, memory, scalar};
use std::borrow::Cow;

/// How the elements of a type are stored. Integers are doubles.
pub trait Item: Clone + 'static {
    /// NA, or in a list `NULL`.
    const NA: Self;
    /// The elements of a value that stores them so.
    fn borrowed(value: &Value) -> Option<&[Self]>;
    /// The elements of a value of this type; of another, none.
    fn own(value: &Value) -> Cow<'_, [Self]> {
        Cow::Borrowed(Self::borrowed(value).unwrap_or(&[]))
    }
    /// The elements of any vector, converted. A factor gives its codes.
    fn of<'a>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [Self]>>;
    /// A plain vector.
    fn plain(all: Vec<Self>) -> Value;
    /// The elements of plain data of this type, to write. A scalar is put on the heap.
    fn buffer(data: &mut Value) -> Result<&mut Buffer<Self>>;
}

/// Evaluates `$body` with `$item` as the [`Item`] of a [`Type`].
macro_rules! with_type {
    ($of:expr, |$item:ident| $body:expr) => {
        match $of {
            Type::Null | Type::Logical => {
                type $item = $crate::Truth;
                $body
            }
            Type::Integer | Type::Double => {
                type $item = f64;
                $body
            }
            Type::Character => {
                type $item = Option<$crate::Text>;
                $body
            }
            _ => {
                type $item = $crate::Value;
                $body
            }
        }
    };
}
pub(crate) use with_type;

fn mapped<S, T: Clone>(all: &[S], convert: impl FnMut(&S) -> T) -> Result<Cow<'static, [T]>> {
    memory::collect(all.iter().map(convert)).map(Cow::Owned)
}

/// The elements of what is not atomic: a list of single elements, or `NULL`.
fn of_other<T: Item>(vm: &mut Vm, value: &Value, to: Type) -> Result<Cow<'static, [T]>> {
    let items = Value::own(value);
    if value.type_of() > Type::List {
        let (from, to) = (value.type_of().name(), to.name());
        return Err(fail(format!("cannot coerce type '{from}' to vector of type '{to}'")));
    }
    let mut all = memory::with_capacity(items.len())?;
    for item in items.iter() {
        if item.size() != 1 || !item.type_of().is_atomic() {
            return Err(fail(format!("'list' object cannot be coerced to type '{}'", to.name())));
        }
        all.extend_from_slice(&T::of(vm, item)?);
    }
    Ok(Cow::Owned(all))
}

fn wrong_type() -> crate::Error {
    crate::Error::new(crate::ErrorKind::Internal, "a vector is not of its type")
}

impl Item for Truth {
    const NA: Truth = Truth::Null;

    fn borrowed(value: &Value) -> Option<&[Truth]> {
        if let Elements::Logicals(all) = value.data().elements() { Some(all) } else { None }
    }

    fn of<'a>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [Truth]>> {
        match value.type_of() {
            Type::Logical => Ok(Truth::own(value)),
            Type::Integer | Type::Double => mapped(&f64::own(value), |&it| Truth::of_number(it)),
            Type::Character => mapped(&Str::own(value), |text| match text.as_deref() {
                Some("TRUE" | "true" | "T" | "True") => Truth::True,
                Some("FALSE" | "false" | "F" | "False") => Truth::False,
                _ => Truth::Null,
            }),
            _ => of_other(vm, value, Type::Logical),
        }
    }

    fn plain(all: Vec<Truth>) -> Value {
        Value::vector(all)
    }

    fn buffer(data: &mut Value) -> Result<&mut Buffer<Truth>> {
        if let Value::Logical(only) = *data {
            *data = Value::Logicals(Vector::new(vec![only], None));
        }
        if let Value::Logicals(all) = data { all.make_mut() } else { Err(wrong_type()) }
    }
}

impl Item for f64 {
    const NA: f64 = scalar::NA;

    #[inline]
    fn borrowed(value: &Value) -> Option<&[f64]> {
        if let Elements::Numbers(all) = value.data().elements() { Some(all) } else { None }
    }

    #[inline]
    fn own(value: &Value) -> Cow<'_, [f64]> {
        match value.data() {
            Value::Int(integer) => Cow::Owned(vec![*integer as f64]),
            _ => Cow::Borrowed(f64::borrowed(value).unwrap_or(&[])),
        }
    }

    #[inline]
    fn of<'a>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [f64]>> {
        match value.type_of() {
            Type::Integer | Type::Double => Ok(f64::own(value)),
            Type::Logical => mapped(&Truth::own(value), |it| it.number()),
            Type::Character => {
                let mut has_failed = false;
                let all = mapped(&Str::own(value), |text| {
                    let text =
                        text.as_deref().map(str::trim).filter(|it| !matches!(*it, "" | "NA"));
                    let number = text.map_or(Some(scalar::NA), parse_number);
                    has_failed |= number.is_none();
                    number.unwrap_or(scalar::NA)
                });
                if has_failed {
                    warn(vm, "NAs introduced by coercion")?;
                }
                all
            }
            _ => of_other(vm, value, Type::Double),
        }
    }

    fn plain(all: Vec<f64>) -> Value {
        Value::vector(all)
    }

    fn buffer(data: &mut Value) -> Result<&mut Buffer<f64>> {
        match *data {
            Value::Number(only) => *data = Value::Numbers(Vector::new(vec![only], None)),
            Value::Int(only) => *data = Value::Integers(Vector::new(vec![only as f64], None)),
            _ => {}
        }
        if let Value::Numbers(all) | Value::Integers(all) = data {
            all.make_mut()
        } else {
            Err(wrong_type())
        }
    }
}

impl Item for Str {
    const NA: Str = None;

    #[inline]
    fn borrowed(value: &Value) -> Option<&[Str]> {
        if let Elements::Texts(all) = value.data().elements() { Some(all) } else { None }
    }

    fn of<'a>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [Str]>> {
        match value.type_of() {
            Type::Character => Ok(Str::own(value)),
            Type::Logical => mapped(&Truth::own(value), |&it| {
                (it != Truth::Null).then(|| numerals::truth(it).into())
            }),
            Type::Integer => mapped(&f64::own(value), |&it| {
                (!it.is_nan()).then(|| Text::from(&*numerals::integer(it)))
            }),
            Type::Double => {
                let scipen = vm.state::<Session>().scipen;
                mapped(&f64::own(value), |&it| {
                    (!is_na(it)).then(|| Text::from(&*numerals::double(it, 15, scipen)))
                })
            }
            Type::List => {
                let mut all = memory::with_capacity(value.size())?;
                for item in Value::own(value).iter() {
                    all.push(match Str::borrowed(item) {
                        Some([only]) => only.clone(),
                        _ => Some(deparse::simply(vm, item)?.into()),
                    });
                }
                Ok(Cow::Owned(all))
            }
            _ => of_other(vm, value, Type::Character),
        }
    }

    fn plain(all: Vec<Str>) -> Value {
        Value::vector(all)
    }

    fn buffer(data: &mut Value) -> Result<&mut Buffer<Str>> {
        if let Value::Text(only) = data {
            *data = Value::Texts(Vector::new(vec![Some(only.clone())], None));
        }
        if let Value::Texts(all) = data { all.make_mut() } else { Err(wrong_type()) }
    }
}

impl Item for Value {
    const NA: Value = Value::Nil;

    #[inline]
    fn borrowed(value: &Value) -> Option<&[Value]> {
        if let Value::List(list) = value { Some(list.items()) } else { None }
    }

    fn of<'a>(_: &mut Vm, value: &'a Value) -> Result<Cow<'a, [Value]>> {
        match value.type_of() {
            Type::List => Ok(Value::own(value)),
            Type::Function | Type::Environment => Ok(Cow::Borrowed(std::slice::from_ref(value))),
            _ => memory::collect((0..value.size()).map(|at| value.item(at))).map(Cow::Owned),
        }
    }

    fn plain(all: Vec<Value>) -> Value {
        list(all)
    }

    fn buffer(data: &mut Value) -> Result<&mut Buffer<Value>> {
        if let Value::List(all) = data {
            Ok(&mut List::make_mut(all)?.items)
        } else {
            Err(wrong_type())
        }
    }
}

/// A number as R reads one from a string that has no blanks around it.
pub fn parse_number(text: &str) -> Option<f64> {
    let (sign, digits) = text
        .strip_prefix('-')
        .map_or((1.0, text.strip_prefix('+').unwrap_or(text)), |rest| (-1.0, rest));
    let magnitude = match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some("") => return None,
        Some(digits) => digits
            .chars()
            .try_fold(0.0, |sum, digit| Some(sum * 16.0 + f64::from(digit.to_digit(16)?)))?,
        None if digits.starts_with(['+', '-']) => return None,
        None => digits.parse().ok()?,
    };
    Some(sign * magnitude)
}

/// The elements of `value` as a plain vector of type `to`.
pub fn convert(vm: &mut Vm, value: &Value, to: Type) -> Result<Value> {
    match (value.type_of(), to) {
        (_, Type::Null) => Ok(Value::Nil),
        (from, _) if from == to => value.bare(),
        (Type::Integer, Type::Double) => Ok(value.bare()?.widened()),
        (_, Type::Integer) => {
            let mut overflows = false;
            let all = mapped(&f64::of(vm, value)?, |&it| {
                let fits = it.abs() < scalar::MAX_INTEGER as f64 + 1.0;
                overflows |= !fits && !it.is_nan();
                if fits { it.trunc() + 0.0 } else { scalar::NA }
            })?;
            if overflows {
                warn(vm, "NAs introduced by coercion to integer range")?;
            }
            Ok(Value::vector(all.into_owned()).typed(to))
        }
        _ => with_type!(to, |T| Ok(T::plain(memory::owned(T::of(vm, value)?)?))),
    }
}

/// The elements of all the values in one plain vector, of a type that can hold them.
pub fn items_as(vm: &mut Vm, values: &[Value], of: Type) -> Result<Value> {
    let size = |it: &Value| if it.type_of() > Type::List { 1 } else { it.size() };
    let length = values.iter().map(size).fold(0, usize::saturating_add);
    if of == Type::Null {
        return Ok(Value::Nil);
    }
    if matches!(of, Type::Integer | Type::Double) {
        let mut all = memory::with_capacity(length)?;
        for value in values {
            match *value {
                Value::Int(integer) => all.push(integer as f64),
                Value::Number(number) => all.push(number),
                _ => all.extend_from_slice(&f64::of(vm, value)?),
            }
        }
        return Ok(Value::vector(all).typed(of));
    }
    with_type!(of, |T| {
        let mut all = memory::with_capacity(length)?;
        for value in values {
            all.extend_from_slice(&T::of(vm, value)?);
        }
        Ok(T::plain(all))
    })
}

impl Value {
    /// The labels of a factor's elements, with its names; anything else as it is.
    pub(crate) fn labelled(&self) -> Result<Cow<'_, Value>> {
        if !self.is_factor() {
            return Ok(Cow::Borrowed(self));
        }
        let positions: Vec<usize> =
            f64::own(self).iter().map(|&code| (code as usize).wrapping_sub(1)).collect();
        self.attribute("levels").pick(&positions)?.laid_out_as(self).map(Cow::Owned)
    }
}
