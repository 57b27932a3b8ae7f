//! R's types, and the ways to make a vector of each and to take its elements.
//!
//! An integer vector is stored as doubles, so the code for doubles serves both, and
//! [`Value::typed`] then gives the result its tag.

use super::{Item, with_type};
use crate::{Attributes, List, Result, Text, Value, Vector, memory, scalar};

/// A string or NA.
pub type Str = Option<Text>;

/// The position of an element that is not there, and so reads as NA.
pub const MISSING: usize = usize::MAX;

/// What `typeof` tells apart. Up to `List`, each can hold those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    Null,
    Logical,
    Integer,
    Double,
    Character,
    List,
    Function,
    Environment,
}

impl Type {
    pub fn name(self) -> &'static str {
        ["NULL", "logical", "integer", "double", "character", "list", "closure", "environment"]
            [self as usize]
    }

    /// Its name as a class.
    pub fn class(self) -> &'static str {
        match self {
            Type::Double => "numeric",
            Type::Function => "function",
            other => other.name(),
        }
    }

    pub fn is_atomic(self) -> bool {
        (Type::Logical..=Type::Character).contains(&self)
    }

    /// Whether arithmetic takes it.
    pub fn is_numeric(self) -> bool {
        (Type::Logical..=Type::Double).contains(&self)
    }

    /// The type of a vector that can hold both.
    pub fn join(self, other: Type) -> Type {
        self.max(other).min(Type::List)
    }
}

/// Whether a double is NA and not just NaN.
pub fn is_na(number: f64) -> bool {
    number.is_nan() && number.to_bits() as u32 == scalar::NA.to_bits() as u32
}

/// An integer vector.
pub fn integers(all: impl IntoIterator<Item = usize>) -> Value {
    let number = |it| if it == MISSING { scalar::NA } else { it as f64 };
    Value::vector(all.into_iter().map(number).collect()).typed(Type::Integer)
}

/// A character vector without NAs.
pub fn strings<S: AsRef<str>>(all: impl IntoIterator<Item = S>) -> Value {
    Value::vector(all.into_iter().map(|it| Some(Text::from(it.as_ref()))).collect())
}

/// A list without names.
pub fn list(items: Vec<Value>) -> Value {
    List::value(items, Attributes::default())
}

/// A list with a name for each item, or with none.
pub fn named_list(items: Vec<Value>, names: &[Str]) -> Value {
    match names {
        [] => list(items),
        _ => List::value(items, Attributes::named(Value::Texts(Vector::new(names.to_vec(), None)))),
    }
}

/// A list of these fields.
pub fn record<const N: usize>(fields: [(&str, Value); N]) -> Value {
    let names = fields.each_ref().map(|(name, _)| Some(Text::from(*name)));
    named_list(fields.into_iter().map(|(_, value)| value).collect(), &names)
}

impl Value {
    #[inline]
    pub(crate) fn type_of(&self) -> Type {
        match self.data() {
            Value::Logical(_) | Value::Logicals(_) => Type::Logical,
            Value::Int(_) | Value::Integers(_) => Type::Integer,
            Value::Number(_) | Value::Numbers(_) => Type::Double,
            Value::Text(_) | Value::Texts(_) => Type::Character,
            Value::List(_) => Type::List,
            Value::Environment(_) => Type::Environment,
            other if other.is_function() => Type::Function,
            _ => Type::Null,
        }
    }

    /// Its length in R, without dispatch.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        match self.data() {
            Value::Int(_) => 1,
            Value::List(list) => list.items().len(),
            Value::Environment(environment) => environment.count(),
            other => other.length(),
        }
    }

    /// The element at a position from 0, without attributes; past the end, NA or `NULL`.
    #[inline]
    pub(crate) fn item(&self, position: usize) -> Value {
        match self.data() {
            Value::Int(_) if position != 0 => Value::integer(scalar::NA),
            Value::Nil => Value::Nil,
            data @ Value::Int(_) => data.clone(),
            _ if self.type_of() > Type::List => self.clone(),
            data => data.element(position),
        }
    }

    /// The elements at these positions from 0, without attributes.
    pub(crate) fn pick(&self, positions: &[usize]) -> Result<Value> {
        let of = self.type_of();
        if of == Type::Null {
            return Ok(Value::Nil);
        }
        with_type!(of, |T| {
            let all = T::own(self);
            let picked = positions.iter().map(|&at| all.get(at).cloned().unwrap_or(T::NA));
            Ok(T::plain(memory::collect(picked)?).typed(of))
        })
    }

    /// As [`Value::pick`], with the names and the levels that go with the elements.
    pub(crate) fn select(&self, positions: &[usize]) -> Result<Value> {
        let mut picked = self.pick(positions)?;
        if let Some(names) = self.names() {
            let name = |&at: &usize| names.get(at).cloned().flatten();
            picked.set_names(memory::collect(positions.iter().map(name))?)?;
        }
        if self.is_factor() {
            for name in ["levels", "class"] {
                picked.set_attribute(name, self.attribute(name))?;
            }
        }
        Ok(picked)
    }

    /// Plain doubles as integers if `of` says so. They must then be whole and fit, or be NaN.
    #[inline]
    #[must_use]
    pub(crate) fn typed(self, of: Type) -> Value {
        match (self, of) {
            (Value::Number(number), Type::Integer) => Value::integer(number),
            (Value::Numbers(all), Type::Integer) => Value::Integers(all),
            (other, _) => other,
        }
    }

    /// Plain integers as doubles, at no cost. Anything else stays as it is.
    #[inline]
    pub(crate) fn widened(&self) -> Value {
        match self {
            Value::Int(integer) => Value::Number(*integer as f64),
            Value::Integers(all) => all.clone().into_value(),
            other => other.clone(),
        }
    }

    /// Its one string, if that is all it has.
    pub(crate) fn as_str(&self) -> Option<&str> {
        match Str::borrowed(self)? {
            [Some(text)] => Some(text),
            _ => None,
        }
    }
}
