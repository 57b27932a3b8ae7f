//! From Rust's values to a program's.

use super::{Digits, whole};
use crate::{Language, language::Values};
use poliz_runtime::{Array, Element, List, Long, Shared, Truth, Tuple, Value};

pub(crate) use sealed::Datum;

/// A Rust type that can become a program's value, if its language has such a value.
///
/// | type | RBasic | BASIC | Vec | EXPR | DL |
/// | --- | --- | --- | --- | --- | --- |
/// | `i64`, `i32`, `u64`, `u32`, `usize`, [`Digits`] | number | number | 64 bits | not negative | any |
/// | `f64` | number | finite | whole | whole, not negative | whole |
/// | `bool` | logical | 0 or its true | 0 or 1 | 0 or 1 | 0 or 1 |
/// | `String`, `&str` | string | string | | | |
/// | `None` | NULL | | | | |
/// | `Vec<T>`, `&[T]` | vector | | 2 or 3 integers | | array |
/// | `()` | NULL | 0 | 0 | 0 | 0 |
///
/// R is as RBasic, but `None` in a vector is NA, and a `Vec` of `Vec`s is a list.
pub trait IntoValue: sealed::Export {}

mod sealed {
    /// A Rust value of no particular type, and no language yet.
    pub enum Datum {
        Nothing,
        Null,
        Truth(bool),
        Integer(i64),
        Digits(String),
        Number(f64),
        Text(String),
        /// Apart from `List`, so that a large vector moves without a copy.
        Numbers(Vec<f64>),
        /// The elements, and one of their type, which an empty list has no other way to tell.
        List(Vec<Datum>, fn() -> Datum),
    }

    pub trait Export: Sized {
        fn into_datum(self) -> Datum;

        fn sample() -> Datum {
            Datum::Null
        }

        fn list(elements: Vec<Self>) -> Datum {
            Datum::List(elements.into_iter().map(Self::into_datum).collect(), Self::sample)
        }
    }
}

use sealed::Export;

/// `value` as `language` has it, or why it has no such value.
pub(crate) fn export(value: impl IntoValue, language: Language) -> Result<Value, String> {
    value.into_datum().into_value(language)
}

/// What a call that has no result gives.
pub(crate) fn nothing(language: Language) -> Value {
    match language.profile().values {
        Values::Vectors => Value::Null,
        Values::Lists => Value::Nil,
        Values::Reals => Value::Number(0.0),
        _ => Value::Int(0),
    }
}

impl Datum {
    pub(crate) fn into_value(self, language: Language) -> Result<Value, String> {
        use Values::*;
        let lacks = |what: &str| format!("the language {language} has no {what}");
        match (self, language.profile().values) {
            (Datum::Nothing, _) | (Datum::Null, Vectors | Lists) => Ok(nothing(language)),
            (Datum::Null, _) => Err(lacks("NULL")),

            (Datum::Truth(holds), Vectors | Lists) => Ok(holds.into()),
            (Datum::Truth(holds), Reals) => Ok(Value::Number(if holds { -1.0 } else { 0.0 })),
            (Datum::Truth(holds), _) => Ok(Value::Int(holds.into())),

            (Datum::Integer(integer), Vectors | Lists | Reals) => Ok(Value::Number(integer as f64)),
            (Datum::Integer(..0), Naturals) => Err(lacks("negative numbers")),
            (Datum::Integer(integer), _) => Ok(Value::Int(integer)),

            (Datum::Digits(digits), values) => match (integer(&digits)?, values) {
                (Value::Int(small), _) => Datum::Integer(small).into_value(language),
                (Value::Long(long), Naturals) if long.is_negative() => {
                    Err(lacks("negative numbers"))
                }
                (long, Naturals | Terms) => Ok(long),
                (_, Tuples) => Err(lacks("integers of more than 64 bits")),
                _ => Datum::Number(digits.parse().unwrap_or(f64::NAN)).into_value(language),
            },

            (Datum::Number(number), Vectors | Lists) => Ok(Value::Number(number)),
            (Datum::Number(number), IntsAndReals | Reals) if number.is_finite() => {
                Ok(Value::Number(number))
            }
            (Datum::Number(number), _) => match whole(number) {
                Some(integer) => Datum::Integer(integer).into_value(language),
                None => Err(lacks(&format!("number {number}"))),
            },

            (Datum::Text(text), Vectors | Lists | IntsAndReals | Reals) => Ok(text.into()),
            (Datum::Text(_), _) => Err(lacks("strings")),

            (Datum::Numbers(numbers), Vectors | Lists) => Ok(Value::vector(numbers)),
            (Datum::Numbers(numbers), _) => {
                Datum::List(numbers.into_iter().map(Datum::Number).collect(), f64::sample)
                    .into_value(language)
            }
            (Datum::List(elements, sample), values) => {
                let elements = elements.into_iter().map(|element| element.into_value(language));
                let elements = elements.collect::<Result<Vec<_>, _>>()?;
                match values {
                    Vectors => {
                        vector(elements, &sample()).ok_or_else(|| lacks("vectors of vectors"))
                    }
                    Tuples => {
                        tuple(&elements).ok_or_else(|| lacks("vectors but of 2 or 3 integers"))
                    }
                    Lists => Ok(vector(elements.clone(), &sample())
                        .filter(|_| !matches!(sample(), Datum::Null))
                        .unwrap_or_else(|| List::of(elements))),
                    Terms => Ok(Array::list(elements)),
                    IntsAndReals | Reals | Naturals => Err(lacks("vectors")),
                }
            }
        }
    }
}

fn integer(digits: &str) -> Result<Value, String> {
    let is_decimal =
        digits.strip_prefix('-').unwrap_or(digits).bytes().all(|it| it.is_ascii_digit());
    let parsed = is_decimal.then(|| Long::parse(digits)).flatten();
    parsed.ok_or_else(|| format!("'{digits}' is not an integer"))
}

/// The vector of scalars that are each like `sample`, or NULL.
fn vector(scalars: Vec<Value>, sample: &Datum) -> Option<Value> {
    fn gather<T: Element>(scalars: Vec<Value>, element: fn(Value) -> Option<T>) -> Option<Value> {
        let element =
            |it| if matches!(it, Value::Null | Value::Nil) { Some(T::NULL) } else { element(it) };
        scalars.into_iter().map(element).collect::<Option<Vec<T>>>().map(Value::vector)
    }
    match sample {
        Datum::Truth(_) => {
            gather::<Truth>(scalars, |it| if let Value::Logical(it) = it { Some(it) } else { None })
        }
        Datum::Text(_) => {
            gather(scalars, |it| if let Value::Text(it) = it { Some(Some(it)) } else { None })
        }
        Datum::Number(_) => {
            gather(scalars, |it| if let Value::Number(it) = it { Some(it) } else { None })
        }
        _ => gather::<()>(scalars, |_| None),
    }
}

fn tuple(elements: &[Value]) -> Option<Value> {
    let parts =
        elements.iter().map(|it| if let Value::Int(part) = it { Some(*part) } else { None });
    Some(Value::Tuple(Shared::new(Tuple::new(&parts.collect::<Option<Vec<_>>>()?).ok()?)))
}

macro_rules! exports {
    ($($($type:ty),*: $sample:expr, |$it:pat_param| $datum:expr;)*) => {$($(
        impl IntoValue for $type {}

        impl Export for $type {
            fn into_datum(self) -> Datum {
                let $it = self;
                $datum
            }

            fn sample() -> Datum {
                $sample
            }
        }
    )*)*};
}

exports! {
    (): Datum::Null, |()| Datum::Nothing;
    bool: Datum::Truth(false), |it| Datum::Truth(it);
    i64: f64::sample(), |it| Datum::Integer(it);
    i32, u32: f64::sample(), |it| Datum::Integer(it.into());
    u64, usize: f64::sample(), |it| i64::try_from(it).map_or_else(|_| Datum::Digits(it.to_string()), Datum::Integer);
    Digits: f64::sample(), |it| Datum::Digits(it.0);
    String: Datum::Text(String::new()), |it| Datum::Text(it);
    &str: String::sample(), |it| Datum::Text(it.to_owned());
}

impl IntoValue for f64 {}

impl Export for f64 {
    fn into_datum(self) -> Datum {
        Datum::Number(self)
    }

    fn sample() -> Datum {
        Datum::Number(0.0)
    }

    fn list(elements: Vec<f64>) -> Datum {
        Datum::Numbers(elements)
    }
}

impl<T: IntoValue> IntoValue for Option<T> {}

impl<T: IntoValue> Export for Option<T> {
    fn into_datum(self) -> Datum {
        self.map_or(Datum::Null, T::into_datum)
    }

    fn sample() -> Datum {
        T::sample()
    }
}

impl<T: IntoValue> IntoValue for Vec<T> {}

impl<T: IntoValue> Export for Vec<T> {
    fn into_datum(self) -> Datum {
        T::list(self)
    }
}

impl<T: IntoValue + Clone> IntoValue for &[T] {}

impl<T: IntoValue + Clone> Export for &[T] {
    fn into_datum(self) -> Datum {
        T::list(self.to_vec())
    }
}
