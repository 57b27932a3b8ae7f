//! From a program's values to Rust's.

use super::{Digits, whole};
use poliz_runtime::{Element, Long, Truth, Value, Vm, with_elements};

/// A Rust type that a program's value can be read as.
///
/// | type | takes |
/// | --- | --- |
/// | `f64` | a number, an integer or a logical; RBasic's NULL is NaN |
/// | `i64`, `i32`, `u64`, `u32`, `usize` | a whole number that fits, or a logical |
/// | [`Digits`] | a whole number of any size |
/// | `bool` | a logical, or whether a number is not zero |
/// | `String` | a string |
/// | `Option<T>` | a `T`, or RBasic's NULL |
/// | `Vec<T>` | the elements of a vector, an array, or a matrix by columns; a scalar is one element |
///
/// In R, `Option` takes NA and `NULL`, and `Vec` takes a list too. Attributes are left behind.
pub trait FromValue: sealed::Import {}

mod sealed {
    use super::{Value, Vm};

    pub trait Import: Sized {
        /// What it takes, for messages.
        fn expected() -> String;

        fn import(vm: &mut Vm, value: &Value) -> Option<Self>;
    }
}

/// `value` as a `T`, or why it is none.
pub(crate) fn import<T: FromValue>(vm: &mut Vm, value: &Value) -> Result<T, String> {
    T::import(vm, value.data()).ok_or_else(|| format!("expected {}", T::expected()))
}

fn number(value: &Value) -> Option<f64> {
    match *value {
        Value::Number(number) => Some(number),
        Value::Int(integer) => Some(integer as f64),
        Value::Logical(truth) => Some(truth.number()),
        Value::Null => Some(f64::NAN),
        _ => None,
    }
}

fn digits(vm: &mut Vm, value: &Value) -> Option<String> {
    match value {
        Value::Int(_) | Value::Long(_) => Long::decimal(vm, value).ok(),
        _ => number(value).filter(|it| it.fract() == 0.0).map(|it| format!("{:.0}", it + 0.0)),
    }
}

fn integer<T: TryFrom<i64> + std::str::FromStr>(vm: &mut Vm, value: &Value) -> Option<T> {
    let small =
        if let Value::Int(small) = *value { Some(small) } else { number(value).and_then(whole) };
    small.map_or_else(|| digits(vm, value)?.parse().ok(), |small| small.try_into().ok())
}

macro_rules! imports {
    ($($type:ty: $expected:expr, $import:expr;)*) => {$(
        impl FromValue for $type {}

        impl sealed::Import for $type {
            fn expected() -> String {
                $expected.into()
            }

            fn import(vm: &mut Vm, value: &Value) -> Option<Self> {
                let import: fn(&mut Vm, &Value) -> Option<Self> = $import;
                import(vm, value)
            }
        }
    )*};
}

imports! {
    f64: "a number", |vm, value| number(value).or_else(|| digits(vm, value)?.parse().ok());
    i64: "a whole number of 64 bits", integer;
    i32: "a whole number of 32 bits", integer;
    u64: "a natural number of 64 bits", integer;
    u32: "a natural number of 32 bits", integer;
    usize: format!("a natural number of {} bits", usize::BITS), integer;
    Digits: "a whole number", |vm, value| digits(vm, value).map(Digits);
    bool: "true or false", |_, value| match number(value).map(Truth::of_number) {
        Some(Truth::Null) => None,
        Some(truth) => Some(truth == Truth::True),
        None => matches!(value, Value::Long(_)).then_some(true),
    };
    String: "a string", |_, value| match value {
        Value::Text(text) => Some(text.to_string()),
        _ => None,
    };
}

impl<T: FromValue> FromValue for Option<T> {}

impl<T: FromValue> sealed::Import for Option<T> {
    fn expected() -> String {
        format!("{} or NULL", T::expected())
    }

    fn import(vm: &mut Vm, value: &Value) -> Option<Self> {
        let is_null =
            with_elements!(value.elements(), |all| matches!(all, [only] if only.is_null()));
        if is_null || value.is_nil() { Some(None) } else { T::import(vm, value).map(Some) }
    }
}

impl<T: FromValue> FromValue for Vec<T> {}

impl<T: FromValue> sealed::Import for Vec<T> {
    fn expected() -> String {
        format!("a vector, each element {}", T::expected())
    }

    fn import(vm: &mut Vm, value: &Value) -> Option<Self> {
        match value {
            Value::Array(array) => array.elements().map(|it| T::import(vm, &it)).collect(),
            Value::List(list) => list.items().iter().map(|it| T::import(vm, it.data())).collect(),
            Value::Environment(_) => None,
            Value::Tuple(tuple) => {
                tuple.parts().iter().map(|&it| T::import(vm, &Value::Int(it))).collect()
            }
            Value::Int(_) | Value::Long(_) => Some(vec![T::import(vm, value)?]),
            Value::Unset => None,
            _ => (0..value.length()).map(|at| T::import(vm, &value.element(at))).collect(),
        }
    }
}
