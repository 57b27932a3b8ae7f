//! How a built-in of R is declared, and how it reads its arguments.
//!
//! To the rest of the runtime each takes just `...`, with the names in a last [`Value::Labels`] if
//! there are any. It matches them to its parameters itself, after a method has had its chance.

use super::language::{dispatch, matching, scope};
use super::model::{Item, Str, Type};
use super::{fail, refuse};
use crate::{Builtin, Error, Form, Result, Text, Truth, Value, Vm};
use smallvec::SmallVec;
use std::borrow::Cow;

/// A built-in, with the parameters that programs see.
pub struct Declaration {
    pub(super) builtin: Builtin,
    pub(super) params: &'static [&'static str],
}

impl Declaration {
    pub(super) const fn form(mut self, form: Form) -> Declaration {
        self.builtin.form = form;
        self
    }
}

/// Declares a built-in by its name, its parameters, and a function of a [`Vm`] and a [`Call`].
/// After `invisible` its result does not print; after `transparent`, as its last call left that.
macro_rules! builtin {
    (invisible $($rest:tt)*) => { builtin!(@ Some(false), $($rest)*) };
    (transparent $($rest:tt)*) => { builtin!(@ None, $($rest)*) };
    (@ $visible:expr, $name:literal, $params:expr, $body:expr) => {
        $crate::library::r::declaration::Declaration {
            params: &$params,
            builtin: $crate::Builtin {
                sets_visibility: true,
                ..$crate::Builtin::new($name, &["..."], |vm, values| {
                    $crate::library::r::declaration::run(vm, values, ($name, &$params), $visible, $body)
                })
            },
        }
    };
    ($name:literal, $($rest:tt)*) => { builtin!(@ Some(true), $name, $($rest)*) };
}
pub(super) use builtin;

/// The arguments of a call, and their names or none.
#[inline]
pub(super) fn split_labels(values: &[Value]) -> (&[Value], &[Str]) {
    match values {
        [values @ .., Value::Labels(labels)] => (values, labels),
        _ => (values, &[]),
    }
}

pub(super) fn run(
    vm: &mut Vm,
    values: &[Value],
    (name, params): (&'static str, &'static [&'static str]),
    visible: Option<bool>,
    body: fn(&mut Vm, Call) -> Result<Value>,
) -> Result<Value> {
    let (values, labels) = split_labels(values);
    if values.first().is_some_and(Value::has_class)
        && let Some(result) = dispatch::internal(vm, name, values, labels)?
    {
        return Ok(result);
    }
    let dots = params.iter().position(|it| it.len() == 3 && *it == "...");
    let result = if labels.is_empty() && (dots.is_some() || values.len() <= params.len()) {
        let (named, rest) = values.split_at(dots.map_or(values.len(), |at| at.min(values.len())));
        body(vm, Call { name, params, named, rest, labels, reach: named.len() })
    } else {
        let binding = matching::bind(params, labels, values.len())
            .map_err(|unmatched| matching::refusal(name, labels, unmatched))?;
        let own = binding.params.iter().zip(params).filter(|(_, param)| **param != "...");
        let named: SmallVec<[Value; 8]> =
            own.map(|(at, _)| at.map_or(Value::Unset, |at| values[at].clone())).collect();
        let rest: SmallVec<[Value; 8]> =
            binding.rest.iter().map(|&at| values[at].clone()).collect();
        body(
            vm,
            Call {
                name,
                params,
                named: &named,
                rest: &rest,
                labels: &binding.rest_labels(labels),
                reach: binding.reach,
            },
        )
    };
    vm.visible = visible.unwrap_or(vm.visible);
    result
}

/// The arguments of a call of a built-in.
#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    pub(super) name: &'static str,
    params: &'static [&'static str],
    /// Those of the first parameters other than `...`.
    named: &'a [Value],
    rest: &'a [Value],
    labels: &'a [Str],
    /// How many parameters there are up to the last that has an argument without a name.
    reach: usize,
}

impl<'a> Call<'a> {
    /// The arguments of the first `N` parameters other than `...`.
    #[inline]
    pub(super) fn named<const N: usize>(&'a self) -> [Argument<'a>; N] {
        std::array::from_fn(|position| Argument { call: self, position })
    }

    /// The argument of the first parameter other than `...`.
    #[inline]
    pub(super) fn first(&'a self) -> Argument<'a> {
        Argument { call: self, position: 0 }
    }

    /// The value of that, which must be given.
    #[inline]
    pub(super) fn x(&'a self) -> Result<&'a Value> {
        self.first().value()
    }

    /// The arguments that `...` takes, and their names: none, or one each, which may be empty.
    #[inline]
    pub(super) fn rest(&self) -> Result<(&'a [Value], &'a [Str])> {
        match self.rest.iter().position(Value::is_unset) {
            Some(at) => Err(fail(format!("argument {} is empty", at + 1))),
            None => Ok((self.rest, self.labels)),
        }
    }

    /// Refuses those of these arguments that `...` has taken. R has them and we do not; any other it
    /// passes over too.
    pub(super) fn lacks(&self, names: &[&str]) -> Result<()> {
        let is_meant =
            |label: &Text| !label.is_empty() && names.iter().any(|it| it.starts_with(&**label));
        match self.labels.iter().position(|label| label.as_ref().is_some_and(is_meant)) {
            Some(at) => Err(matching::refusal(self.name, self.labels, at)),
            None => Ok(()),
        }
    }

    /// Refuses an argument without a name after so many parameters, where R has others than we do.
    pub(super) fn in_order_up_to(&self, count: usize) -> Result<()> {
        if self.reach > count { Err(matching::refusal(self.name, &[], count)) } else { Ok(()) }
    }

    /// As `rest`, where an empty argument means something.
    pub(super) fn rest_with_blanks(&self) -> (&'a [Value], &'a [Str]) {
        (self.rest, self.labels)
    }
}

/// What a call gives one parameter, which may be nothing.
#[derive(Clone, Copy)]
pub(super) struct Argument<'a> {
    call: &'a Call<'a>,
    position: usize,
}

impl<'a> Argument<'a> {
    fn name(self) -> &'static str {
        self.call
            .params
            .iter()
            .copied()
            .filter(|&it| it != "...")
            .nth(self.position)
            .unwrap_or("...")
    }

    /// The error for a value that R does not allow.
    #[cold]
    pub(super) fn invalid(self) -> Error {
        fail(format!("invalid '{}' argument", self.name()))
    }

    /// The error for a value that R allows and we do not.
    #[cold]
    pub(super) fn unsupported(self) -> Error {
        refuse(format!("argument '{}' of '{}' with such a value", self.name(), self.call.name))
    }

    /// The value, if the call has one.
    #[inline]
    pub(super) fn given(self) -> Option<&'a Value> {
        self.call.named.get(self.position).filter(|it| !it.is_unset())
    }

    /// The value, unless it is left out or `NULL`.
    #[inline]
    pub(super) fn present(self) -> Option<&'a Value> {
        self.given().filter(|it| !it.is_nil())
    }

    /// What `read` makes of it, unless it is left out or `NULL`.
    #[inline]
    pub(super) fn option<T>(self, read: impl FnOnce(Self) -> Result<T>) -> Result<Option<T>> {
        self.present().map(|_| read(self)).transpose()
    }

    #[inline]
    pub(super) fn value(self) -> Result<&'a Value> {
        self.given().ok_or_else(|| {
            fail(format!("argument \"{}\" is missing, with no default", self.name()))
        })
    }

    /// Logicals, integers or doubles, as doubles. `NULL` has none.
    #[inline]
    pub(super) fn numbers(self, vm: &mut Vm) -> Result<Cow<'a, [f64]>> {
        let value = self.value()?;
        if value.type_of() > Type::Double || value.is_factor() {
            return Err(fail("non-numeric argument to mathematical function"));
        }
        f64::of(vm, value)
    }

    /// Any vector as strings, and a factor as its labels.
    #[inline]
    pub(super) fn texts(self, vm: &mut Vm) -> Result<Cow<'a, [Str]>> {
        super::texts(vm, self.value()?)
    }

    /// The first element as a number, which must not be NA.
    #[inline]
    pub(super) fn number(self) -> Result<f64> {
        let number = match self.value()?.item(0) {
            Value::Number(number) => Some(number),
            Value::Int(integer) => Some(integer as f64),
            Value::Logical(truth) => Some(truth.number()),
            Value::Text(text) => super::model::parse_number(text.trim()),
            _ => None,
        };
        number.filter(|it| !it.is_nan()).ok_or_else(|| self.invalid())
    }

    /// A number that is not negative, without its fraction.
    #[inline]
    pub(super) fn count(self) -> Result<usize> {
        let number = self.number()?;
        if number > -1.0 && number.is_finite() { Ok(number as usize) } else { Err(self.invalid()) }
    }

    /// A switch that is `default` unless it is given.
    #[inline]
    pub(super) fn flag_or(self, default: bool) -> Result<bool> {
        match self.given() {
            None => Ok(default),
            Some(Value::Logical(Truth::True)) => Ok(true),
            Some(_) => self.number().map(|it| it != 0.0),
        }
    }

    /// A switch that is off unless it is given.
    #[inline]
    pub(super) fn flag(self) -> Result<bool> {
        self.flag_or(false)
    }

    /// The first string of a character vector.
    pub(super) fn text(self) -> Result<&'a str> {
        let first = Str::borrowed(self.value()?).and_then(|all| all.first()?.as_deref());
        first.ok_or_else(|| self.invalid())
    }

    /// As `text`, with a default.
    pub(super) fn text_or(self, default: &'a str) -> Result<&'a str> {
        Ok(self.option(Argument::text)?.unwrap_or(default))
    }

    /// A function, or the global one that a string names.
    pub(super) fn function(self, vm: &mut Vm) -> Result<Value> {
        scope::function_of(vm, self.value()?)
    }
}
