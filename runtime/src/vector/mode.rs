//! The modes of vectors, and conversion between them.

use super::{notation, paced};
use crate::{Element, Elements, Error, Result, Text, Truth, Value, Vector, Vm, memory};
use std::borrow::Cow;

/// What a vector is made of, from the lowest to the highest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mode {
    Null,
    Logical,
    Numeric,
    Character,
    Function,
}

impl Mode {
    #[inline]
    pub(crate) fn of(value: &Value) -> Mode {
        match value.elements() {
            Elements::Nulls(_) => Mode::Null,
            Elements::Logicals(_) => Mode::Logical,
            Elements::Numbers(_) => Mode::Numeric,
            Elements::Texts(_) => Mode::Character,
            Elements::Functions(_) => Mode::Function,
        }
    }

    /// The mode that holds both, if there is one: functions mix only with NULL.
    #[inline]
    pub(crate) fn join(self, other: Mode) -> Option<Mode> {
        let (low, high) = (self.min(other), self.max(other));
        (high != Mode::Function || low == Mode::Null || low == high).then_some(high)
    }

    /// The mode that holds all of `values`, or else an error of `operation`.
    #[inline]
    pub(crate) fn common<'a>(
        values: impl IntoIterator<Item = &'a Value>,
        operation: &str,
    ) -> Result<Mode> {
        let mode = values.into_iter().try_fold(Mode::Null, |mode, it| mode.join(Mode::of(it)));
        mode.ok_or_else(|| Error::types(operation))
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Mode::Null => "NULL",
            Mode::Logical => "logical",
            Mode::Numeric => "numeric",
            Mode::Character => "character",
            Mode::Function => "function",
        }
    }
}

/// Evaluates `$body` with `$element` as the type of the elements of a [`Mode`].
macro_rules! with_mode {
    ($mode:expr, |$element:ident| $body:expr) => {
        $crate::vector::with_mode!(@arms $mode, $element, $body,
            Null: (), Logical: $crate::Truth, Numeric: f64,
            Character: Option<$crate::Text>, Function: $crate::Value)
    };
    (@arms $mode:expr, $element:ident, $body:expr, $($variant:ident: $type:ty),*) => {
        match $mode {
            $($crate::vector::Mode::$variant => {
                type $element = $type;
                $body
            })*
        }
    };
}
pub(crate) use with_mode;

/// An element that others convert to. What has no counterpart becomes NULL.
pub(crate) trait Coerce: Element {
    /// The elements, if they are of this type.
    fn own(elements: Elements<'_>) -> Option<&[Self]>;

    /// The vector on the heap, if `value` is one of this type.
    fn vector_mut(value: &mut Value) -> Option<&mut Vector<Self>>;

    fn from_truth(_: Truth) -> Self {
        Self::NULL
    }

    fn from_number(_: f64) -> Self {
        Self::NULL
    }

    fn from_text(_: &str) -> Self {
        Self::NULL
    }
}

macro_rules! held_in {
    ($variant:ident) => {
        #[inline]
        fn own(elements: Elements<'_>) -> Option<&[Self]> {
            if let Elements::$variant(own) = elements { Some(own) } else { None }
        }

        #[inline]
        fn vector_mut(value: &mut Value) -> Option<&mut Vector<Self>> {
            if let Value::$variant(vector) = value { Some(vector) } else { None }
        }
    };
}

impl Coerce for () {
    held_in!(Nulls);
}

impl Coerce for Value {
    held_in!(Functions);
}

impl Coerce for Truth {
    held_in!(Logicals);

    fn from_number(number: f64) -> Truth {
        Truth::of_number(number)
    }

    fn from_text(text: &str) -> Truth {
        match text {
            "TRUE" | "true" | "True" | "T" => Truth::True,
            "FALSE" | "false" | "False" | "F" => Truth::False,
            _ => Truth::Null,
        }
    }
}

impl Coerce for f64 {
    held_in!(Numbers);

    fn from_truth(truth: Truth) -> f64 {
        truth.number()
    }

    fn from_text(text: &str) -> f64 {
        notation::parse(text).unwrap_or(f64::NAN)
    }
}

impl Coerce for Option<Text> {
    held_in!(Texts);

    fn from_truth(truth: Truth) -> Self {
        (!truth.is_null()).then(|| notation::truth(truth).into())
    }

    fn from_number(number: f64) -> Self {
        (!number.is_null()).then(|| notation::number(number, notation::CONVERTED).as_str().into())
    }
}

/// Appends the elements of `value` to `all`, which has room for them.
#[inline]
pub(crate) fn extend<T: Coerce>(vm: &mut Vm, all: &mut Vec<T>, value: &Value) -> Result<()> {
    match T::own(value.elements()) {
        Some([only]) => all.push(only.clone()),
        Some(own) => paced::blocks(vm, own.len(), |block| all.extend_from_slice(&own[block]))?,
        None => extend_converted(vm, all, value)?,
    }
    Ok(())
}

fn extend_converted<T: Coerce>(vm: &mut Vm, all: &mut Vec<T>, value: &Value) -> Result<()> {
    paced::blocks(vm, value.length(), |block| match value.elements() {
        Elements::Logicals(it) => all.extend(it[block].iter().map(|&it| T::from_truth(it))),
        Elements::Numbers(it) => all.extend(it[block].iter().map(|&it| T::from_number(it))),
        Elements::Texts(it) => {
            all.extend(it[block].iter().map(|it| it.as_deref().map_or(T::NULL, T::from_text)));
        }
        Elements::Nulls(_) | Elements::Functions(_) => all.extend(block.map(|_| T::NULL)),
    })
}

/// A copy of the elements of `value`, as `T`.
pub(crate) fn convert<T: Coerce>(vm: &mut Vm, value: &Value) -> Result<Vec<T>> {
    let mut elements = memory::with_capacity(value.length())?;
    extend(vm, &mut elements, value)?;
    Ok(elements)
}

/// The elements of `value` as `T`, copied only if they must be converted.
#[inline]
pub(crate) fn coerce<'a, T: Coerce>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [T]>> {
    match T::own(value.elements()) {
        Some(own) => Ok(Cow::Borrowed(own)),
        None => convert(vm, value).map(Cow::Owned),
    }
}

/// An operand of arithmetic, which no string or function is.
#[inline]
pub(crate) fn numbers<'a>(vm: &mut Vm, value: &'a Value, of: &str) -> Result<Cow<'a, [f64]>> {
    if Mode::of(value) > Mode::Numeric { Err(Error::types(of)) } else { coerce(vm, value) }
}

/// An operand of logic, which no string or function is.
#[inline]
pub(crate) fn truths<'a>(vm: &mut Vm, value: &'a Value, of: &str) -> Result<Cow<'a, [Truth]>> {
    if Mode::of(value) > Mode::Numeric { Err(Error::types(of)) } else { coerce(vm, value) }
}
