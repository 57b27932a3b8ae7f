//! R's lists, and its values with attributes.
//!
//! A plain vector or matrix has nowhere to keep an attribute, so that code on numbers never has to
//! look for one. Given names or a class, it goes unchanged into an [`Object`], whose tag every fast
//! path declines. A [`List`] has its attributes in itself, since most lists have names.

use super::{Buffer, Shared, Text, Value, release};
use crate::Result;
use std::mem::offset_of;

/// The attributes of a value.
#[derive(Clone, Debug)]
#[repr(C)]
pub struct Attributes {
    /// `Nil`, or a `Texts` with a name for each element. Records made alike share it.
    pub(crate) names: Value,
    /// One word, which native code tests for zero.
    others: Option<Box<Others>>,
}

/// The attributes besides the names, in the order in which they were given.
#[derive(Clone, Debug, Default)]
#[repr(C)]
struct Others {
    /// The `dim` again if it is the only one, where native code can find it.
    extents: Option<super::Vector<f64>>,
    /// Whether one is the `class`.
    has_class: bool,
    all: Vec<(Text, Value)>,
}

impl Default for Attributes {
    fn default() -> Attributes {
        Attributes::named(Value::Nil)
    }
}

impl Attributes {
    /// Just these names, if they are not `Nil`.
    #[inline]
    pub(crate) fn named(names: Value) -> Attributes {
        Attributes { names, others: None }
    }

    /// Those other than the names, in the order in which they were given.
    #[inline]
    pub(crate) fn others(&self) -> &[(Text, Value)] {
        self.others.as_deref().map_or(&[], |it| &it.all)
    }

    #[inline]
    pub(crate) fn has_class(&self) -> bool {
        self.others.as_ref().is_some_and(|it| it.has_class)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.names.is_nil() && self.others.is_none()
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<&Value> {
        match name {
            "names" => Some(&self.names).filter(|names| !names.is_nil()),
            _ => self.others().iter().find(|(key, _)| &**key == name).map(|(_, value)| value),
        }
    }

    /// Gives it an attribute, or for `Nil` takes that away.
    pub(crate) fn set(&mut self, name: &str, value: Value) {
        if name == "names" {
            return self.names.set(value);
        }
        let mut boxed = self.others.take().unwrap_or_default();
        let others = &mut boxed.all;
        match (others.iter().position(|(key, _)| &**key == name), value) {
            (Some(at), Value::Nil) => _ = others.remove(at),
            (Some(at), value) => others[at].1 = value,
            (None, Value::Nil) => {}
            (None, value) => others.push((name.into(), value)),
        }
        boxed.extents = match &others[..] {
            [(name, Value::Integers(extents))] if &**name == "dim" => Some(extents.clone()),
            _ => None,
        };
        boxed.has_class = boxed.all.iter().any(|(name, _)| &**name == "class");
        self.others = (!boxed.all.is_empty()).then_some(boxed);
    }

    /// Where the first element of this name is.
    #[inline]
    pub(crate) fn position_of(&self, name: &str) -> Option<usize> {
        let Value::Texts(names) = &self.names else { return None };
        name.as_bytes().first()?;
        // Names are short, and a call of `memcmp` would cost more than comparing them.
        let is_it =
            |it: &Text| it.len() == name.len() && it.bytes().zip(name.bytes()).all(|(a, b)| a == b);
        names.iter().position(|it| it.as_ref().is_some_and(is_it))
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.others().iter().map(|(_, value)| value)
    }
}

impl Drop for Attributes {
    #[inline]
    fn drop(&mut self) {
        if let Some(others) = self.others.take() {
            release::all(others.all.into_iter().map(|(_, value)| value));
        }
    }
}

/// A vector of any values. It is copied when it is written while shared.
#[derive(Debug)]
#[repr(C)]
pub struct List {
    pub(crate) items: Buffer<Value>,
    pub(crate) attributes: Attributes,
}

impl List {
    const ATTRIBUTES: usize = Shared::<List>::CONTENTS + offset_of!(List, attributes);
    /// Where native code finds the [`Buffer`] of items.
    pub const ITEMS: usize = Shared::<List>::CONTENTS + offset_of!(List, items);
    /// Where it finds the [`Attributes`], which start with the names as a value.
    pub const NAMES: usize = List::ATTRIBUTES + offset_of!(Attributes, names);
    /// Where it finds a word that is zero unless the list has other attributes.
    pub const OTHERS: usize = List::ATTRIBUTES + offset_of!(Attributes, others);

    #[inline]
    pub(crate) fn value(items: Vec<Value>, attributes: Attributes) -> Value {
        Value::List(Shared::new_with(|| List { items: Buffer::new(items), attributes }))
    }

    /// A list without names.
    pub fn of(items: Vec<Value>) -> Value {
        List::value(items, Attributes::default())
    }

    /// Its items.
    #[inline]
    pub fn items(&self) -> &[Value] {
        &self.items
    }

    /// Whether it has no attribute but perhaps names, so that no method can stand in for an operator.
    #[inline]
    pub fn is_plain(&self) -> bool {
        self.attributes.others.is_none()
    }

    /// Where the first item of this name is.
    #[inline]
    pub fn position_of(&self, name: &str) -> Option<usize> {
        self.attributes.position_of(name)
    }

    /// The list, copied first if it is shared.
    #[inline]
    pub(crate) fn make_mut(this: &mut Shared<List>) -> Result<&mut List> {
        Shared::make_mut(this, |it| {
            Ok(List { items: it.items.copy()?, attributes: it.attributes.clone() })
        })
    }
}

impl Drop for List {
    fn drop(&mut self) {
        release::all(self.items.take());
    }
}

/// An atomic vector or a function, with attributes.
#[derive(Clone, Debug)]
pub struct Object {
    /// What it is without them. A matrix keeps its shape here.
    pub(crate) data: Value,
    pub(crate) attributes: Attributes,
}

impl Object {
    /// Where native code finds the vector, as a value.
    pub const DATA: usize = Shared::<Object>::CONTENTS + offset_of!(Object, data);
    /// As [`List::NAMES`].
    pub const NAMES: usize = Shared::<Object>::CONTENTS + offset_of!(Object, attributes);
    /// As [`List::OTHERS`].
    pub const OTHERS: usize = Object::NAMES + offset_of!(Attributes, others);
    /// Where it finds, at the address in that word, the payload of an array's extents or zero.
    pub const EXTENTS: usize = offset_of!(Others, extents);

    /// A scalar that has these names.
    pub(crate) fn named(data: Value, names: Value) -> Value {
        Value::Object(Shared::new_with(|| Object { data, attributes: Attributes::named(names) }))
    }

    /// Whether it has no attribute but names.
    pub(crate) fn is_only_named(&self) -> bool {
        self.attributes.others.is_none()
    }
    /// The object, copied first if it is shared. The copy shares the elements.
    #[inline]
    pub(crate) fn make_mut(this: &mut Shared<Object>) -> Result<&mut Object> {
        Shared::make_mut(this, |it| Ok(it.clone()))
    }
}

impl Value {
    /// Whether it is R's `NULL`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        matches!(self, Value::Nil)
    }

    /// What it is without its attributes, unless it is a list.
    #[inline]
    pub fn data(&self) -> &Value {
        match self {
            Value::Object(object) | Value::Wrapped(object) => &object.data,
            plain => plain,
        }
    }

    /// The integer of R that a double is, which must be whole and fit, or be NaN.
    #[inline]
    pub fn integer(number: f64) -> Value {
        if number.is_nan() {
            Value::Integers(super::Vector::new(vec![super::scalar::NA], None))
        } else {
            Value::Int(number as i64)
        }
    }
}
