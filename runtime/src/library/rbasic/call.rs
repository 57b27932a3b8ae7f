//! How a built-in is declared, and how it reads its arguments.

use crate::vector::{self, Mode};
use crate::{Builtin, Element, Elements, Error, Result, Shape, Text, Truth, Value, Vm};
use std::borrow::Cow;

/// Declares a built-in by its name, its parameters, and a function of a [`Vm`] and a [`Call`].
macro_rules! builtin {
    ($name:literal, [$($param:literal),*], $body:expr) => {
        $crate::Builtin::new($name, &[$($param),*], |vm, values| {
            let body: fn(&mut $crate::Vm, Call) -> $crate::Result<$crate::Value> = $body;
            body(vm, Call { name: $name, params: &[$($param),*], values })
        })
    };
}
pub(super) use builtin;

/// The arguments of a call of a built-in.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) name: &'static str,
    pub(super) params: &'static [&'static str],
    pub(super) values: &'a [Value],
}

impl<'a> Call<'a> {
    #[inline]
    fn named_params(self) -> impl Iterator<Item = &'static str> {
        self.params.iter().copied().filter(|&param| param != Builtin::REST)
    }

    /// The arguments of the first `N` parameters other than `...`.
    #[inline]
    pub(super) fn named<const N: usize>(self) -> [Argument<'a>; N] {
        std::array::from_fn(|position| Argument { call: self, position })
    }

    /// The argument of the first parameter other than `...`.
    #[inline]
    pub(super) fn first(self) -> Argument<'a> {
        Argument { call: self, position: 0 }
    }

    /// The arguments that `...` takes.
    #[inline]
    pub(super) fn rest(self) -> &'a [Value] {
        &self.values[self.params.len() - 1..]
    }

    /// The argument of [`Builtin::REST_NAMES`].
    pub(super) fn rest_names(self) -> &'a Value {
        &self.values[self.params.len() - 2]
    }

    /// The error for arguments of the wrong mode.
    pub(super) fn types(self) -> Error {
        Error::types(self.name)
    }

    /// The error for arguments that do not go together.
    #[cold]
    pub(super) fn refuse(self, reason: &str) -> Error {
        Error::argument(format!("'{}' {reason}", self.name))
    }
}

/// What a call gives one parameter, which may be nothing.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    call: Call<'a>,
    position: usize,
}

impl<'a> Argument<'a> {
    /// The error for a value that is not allowed.
    #[cold]
    pub(super) fn invalid(self, fault: &str) -> Error {
        let name = self.call.named_params().nth(self.position).unwrap_or(Builtin::REST);
        Error::argument(format!("argument '{name}' of '{}' {fault}", self.call.name))
    }

    /// The value, if the call has one.
    #[inline]
    pub(super) fn given(self) -> Option<&'a Value> {
        Some(&self.call.values[self.position]).filter(|value| !value.is_unset())
    }

    /// What `read` makes of an option, unless it is left out or `NULL`.
    #[inline]
    pub(super) fn option<T>(self, read: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        self.given().filter(|value| !matches!(value, Value::Null)).map(|_| read(self)).transpose()
    }

    #[inline]
    pub(super) fn value(self) -> Result<&'a Value> {
        self.given().ok_or_else(|| self.invalid("is missing"))
    }

    /// Anything but functions.
    pub(super) fn atomic(self) -> Result<&'a Value> {
        let value = self.value()?;
        if Mode::of(value) == Mode::Function { Err(self.call.types()) } else { Ok(value) }
    }

    #[inline]
    pub(super) fn numbers(self, vm: &mut Vm) -> Result<Cow<'a, [f64]>> {
        vector::numbers(vm, self.value()?, self.call.name)
    }

    pub(super) fn truths(self, vm: &mut Vm) -> Result<Cow<'a, [Truth]>> {
        vector::truths(vm, self.value()?, self.call.name)
    }

    pub(super) fn texts(self, vm: &mut Vm) -> Result<Cow<'a, [Option<Text>]>> {
        vector::coerce(vm, self.atomic()?)
    }

    /// A matrix and its shape.
    pub(super) fn matrix(self) -> Result<(&'a Value, Shape)> {
        let value = self.value()?;
        Ok((value, value.shape().ok_or_else(|| self.invalid("must be a matrix"))?))
    }

    /// One number that is not NULL.
    #[inline]
    pub(super) fn number(self) -> Result<f64> {
        match self.value()?.elements() {
            Elements::Numbers(&[number]) if !number.is_null() => Ok(number),
            Elements::Logicals(&[truth]) if !truth.is_null() => Ok(truth.number()),
            Elements::Texts(_) | Elements::Functions(_) => Err(self.call.types()),
            _ => Err(self.invalid("must be one number")),
        }
    }

    /// One number that is not negative, without its fraction.
    #[inline]
    pub(super) fn count(self) -> Result<usize> {
        self.to_count(self.number()?)
    }

    /// One of its elements as a count.
    #[inline]
    pub(super) fn to_count(self, number: f64) -> Result<usize> {
        if number > -1.0 && number.is_finite() {
            Ok(number as usize)
        } else {
            Err(self.invalid("must be finite and not negative"))
        }
    }

    /// A switch that is `default` unless it is given.
    #[inline]
    pub(super) fn flag_or(self, default: bool) -> Result<bool> {
        match self.given().map(|_| self.number()) {
            None => Ok(default),
            Some(Ok(number)) => Ok(number != 0.0),
            Some(Err(_)) => Err(self.invalid("must be TRUE or FALSE")),
        }
    }

    /// A switch that is off unless it is given.
    #[inline]
    pub(super) fn flag(self) -> Result<bool> {
        self.flag_or(false)
    }

    /// One string.
    pub(super) fn text(self) -> Result<&'a str> {
        match self.value()?.elements() {
            Elements::Texts([Some(text)]) => Ok(text),
            _ => Err(self.invalid("must be one string")),
        }
    }
}
