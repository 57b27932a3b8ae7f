//! Reading and writing attributes, wherever a value keeps them.
//!
//! Each value has one form: an atomic matrix has its `dim` as a [`Shape`], and an atomic vector that
//! has nothing else is no [`Object`]. Nothing here checks that an attribute suits its value.

use super::{Item, Str, Type, integers, list, strings};
use crate::{Attributes, Object, Result, Shape, Shared, Text, Value, Vector};
use smallvec::{SmallVec, smallvec};

/// The extent of each dimension.
pub type Extents = SmallVec<[usize; 3]>;

impl Value {
    #[inline]
    fn attributes(&self) -> Option<&Attributes> {
        match self {
            Value::List(list) => Some(&list.attributes),
            Value::Object(object) | Value::Wrapped(object) => Some(&object.attributes),
            _ => None,
        }
    }

    /// An attribute, or `NULL`.
    pub(crate) fn attribute(&self, name: &str) -> Value {
        match (self, self.attributes().and_then(|it| it.get(name))) {
            (_, Some(Value::Texts(all))) => all.clone().into_value(),
            (_, Some(value)) => value.clone(),
            (Value::Environment(environment), _) => environment.attributes.get().attribute(name),
            _ if name == "dim" => self.dim().map_or(Value::Nil, integers),
            _ if name == "names" => {
                self.names().map_or(Value::Nil, |it| Value::vector(it.to_vec()))
            }
            _ => Value::Nil,
        }
    }

    /// Every attribute, in the order in which R lists them.
    pub(crate) fn all_attributes(&self) -> Vec<(Text, Value)> {
        if let Value::Environment(environment) = self {
            return environment.attributes.get().all_attributes();
        }
        let own = self.attributes();
        let names = own.and_then(|it| it.get("names")).map(|_| "names");
        let first = names.into_iter().chain(self.data().shape().map(|_| "dim"));
        let others = own.map_or(&[][..], Attributes::others).iter().cloned();
        first.map(|name| (name.into(), self.attribute(name))).chain(others).collect()
    }

    /// Whether it has any attribute, even just a shape.
    #[inline]
    pub(crate) fn has_attributes(&self) -> bool {
        self.attributes().map_or_else(|| self.shape().is_some(), |it| !it.is_empty())
    }

    /// The names of its elements, which a table of one dimension has in its `dimnames`.
    #[inline]
    pub(crate) fn names(&self) -> Option<&[Str]> {
        let attributes = self.attributes()?;
        match (&attributes.names, attributes.others().is_empty()) {
            (Value::Texts(names), _) => Some(names),
            (_, true) => None,
            _ => self.dimnames(0).filter(|_| self.dim().is_some_and(|dim| dim.len() == 1)),
        }
    }

    /// The names along one dimension.
    pub(crate) fn dimnames(&self, dimension: usize) -> Option<&[Str]> {
        Str::borrowed(Value::borrowed(self.attributes()?.get("dimnames")?)?.get(dimension)?)
    }

    /// The names of the dimensions themselves.
    pub(crate) fn dimension_titles(&self) -> Option<&[Str]> {
        self.attributes()?.get("dimnames")?.names()
    }

    #[inline]
    pub(crate) fn dim(&self) -> Option<Extents> {
        match self.data().shape() {
            Some(Shape { rows, columns }) => Some(smallvec![rows, columns]),
            None => Some(
                f64::own(self.attributes()?.get("dim")?).iter().map(|&it| it as usize).collect(),
            ),
        }
    }

    /// Whether it has a `class` attribute, so that methods may apply.
    #[inline]
    pub(crate) fn has_class(&self) -> bool {
        match self {
            Value::Environment(environment) => environment.attributes.get().has_class(),
            _ => self.attributes().is_some_and(Attributes::has_class),
        }
    }

    /// What `class` gives.
    pub(crate) fn class(&self) -> Value {
        match self.dim() {
            _ if self.has_class() => self.attribute("class"),
            Some(dim) if dim.len() == 2 => strings(["matrix", "array"]),
            Some(_) => "array".into(),
            None => self.type_of().class().into(),
        }
    }

    /// Whether its `class` attribute has this one.
    pub(crate) fn inherits(&self, class: &str) -> bool {
        self.has_class()
            && Str::own(&self.attribute("class")).iter().any(|it| it.as_deref() == Some(class))
    }

    #[inline]
    pub(crate) fn is_factor(&self) -> bool {
        matches!(self, Value::Object(_)) && self.inherits("factor")
    }

    /// Gives it an attribute, or for `NULL` takes that away.
    pub(crate) fn set_attribute(&mut self, name: &str, value: Value) -> Result<()> {
        match (name, value) {
            ("dim", Value::Nil) => self.set_dim(None),
            ("dim", dim) => self
                .set_dim(Some(&f64::own(&dim).iter().map(|&it| it as usize).collect::<Extents>())),
            ("names", Value::Text(name)) => self.set_names(vec![Some(name)]),
            (_, Value::Nil) if self.attribute(name).is_nil() => Ok(()),
            (_, value) => self.edit_attributes(|it| it.set(name, value)),
        }
    }

    /// As [`Value::set_attribute`], for a result on its way out.
    pub(crate) fn with(mut self, name: &str, value: Value) -> Result<Value> {
        self.set_attribute(name, value).map(|()| self)
    }

    pub(crate) fn set_names(&mut self, names: Vec<Str>) -> Result<()> {
        self.edit_attributes(|it| it.names = Value::Texts(Vector::new(names, None)))
    }

    /// Makes it an array of these extents, whose product must be its length, or no array.
    pub(crate) fn set_dim(&mut self, dim: Option<&[usize]>) -> Result<()> {
        let shape = match dim {
            Some(&[rows, columns]) if self.type_of().is_atomic() => Some(Shape { rows, columns }),
            _ => None,
        };
        if self.data().shape() != shape {
            let of = self.type_of();
            let data = self.data_mut()?;
            let plain = match data.take() {
                Value::Integers(all) => Value::Numbers(all),
                other => other,
            };
            *data = match plain {
                Value::Int(it) => Value::shaped(vec![it as f64], shape),
                Value::Number(it) => Value::shaped(vec![it], shape),
                Value::Logical(it) => Value::shaped(vec![it], shape),
                Value::Text(it) => Value::shaped(vec![Some(it)], shape),
                Value::Numbers(mut all) => all.reshape(shape).map(|()| all.into_value())?,
                Value::Logicals(mut all) => all.reshape(shape).map(|()| all.into_value())?,
                Value::Texts(mut all) => all.reshape(shape).map(|()| all.into_value())?,
                other => other,
            }
            .typed(of);
        }
        match dim.filter(|_| shape.is_none()) {
            Some(dim) => self.edit_attributes(|it| it.set("dim", integers(dim.iter().copied()))),
            None if self.attributes().is_some_and(|it| it.get("dim").is_some()) => {
                self.edit_attributes(|it| it.set("dim", Value::Nil))
            }
            None => Ok(()),
        }
    }

    /// It as an array, with `dimnames` unless each of those is `NULL`.
    pub(crate) fn into_array(mut self, dim: &[usize], dimnames: Vec<Value>) -> Result<Value> {
        self.set_dim(Some(dim))?;
        let tidy = |names: Value| if names.size() == 0 { Value::Nil } else { names };
        let dimnames: Vec<Value> = dimnames.into_iter().map(tidy).collect();
        if dimnames.iter().all(Value::is_nil) {
            Ok(self)
        } else {
            self.with("dimnames", list(dimnames))
        }
    }

    /// Where its elements are held.
    #[inline]
    pub(crate) fn data_mut(&mut self) -> Result<&mut Value> {
        match self {
            Value::Object(object) => Ok(&mut Object::make_mut(object)?.data),
            plain => Ok(plain),
        }
    }

    /// It with no attributes at all.
    pub(crate) fn bare(&self) -> Result<Value> {
        match self {
            Value::List(all) if self.has_attributes() => {
                Ok(list(crate::memory::collect(all.items().iter().cloned())?))
            }
            _ if !self.type_of().is_atomic() => Ok(self.clone()),
            _ => self.data().clone().with("dim", Value::Nil),
        }
    }

    /// It with every attribute of `other` added.
    pub(crate) fn like(mut self, other: &Value) -> Result<Value> {
        if other.has_attributes() {
            self.set_dim(other.dim().as_deref())?;
            let own = other.attributes();
            let names = own.and_then(|it| it.get("names")).map(|it| ("names", it));
            let others = own.map_or(&[][..], Attributes::others).iter().map(|it| (&*it.0, &it.1));
            for (name, value) in names.into_iter().chain(others) {
                self.edit_attributes(|it| it.set(name, value.clone()))?;
            }
        }
        Ok(self)
    }

    /// It with the names, `dim` and `dimnames` of `other`.
    pub(crate) fn laid_out_as(self, other: &Value) -> Result<Value> {
        match (other.has_attributes(), other.dim()) {
            (false, _) => Ok(self),
            (true, None) => self.with("names", other.attribute("names")),
            (true, Some(dim)) => {
                self.into_array(&dim, Vec::new())?.with("dimnames", other.attribute("dimnames"))
            }
        }
    }

    pub(crate) fn edit_attributes(&mut self, edit: impl FnOnce(&mut Attributes)) -> Result<()> {
        match self {
            Value::List(list) => edit(&mut crate::List::make_mut(list)?.attributes),
            Value::Wrapped(object) => edit(&mut Object::make_mut(object)?.attributes),
            Value::Object(object) => {
                let object = Object::make_mut(object)?;
                edit(&mut object.attributes);
                if object.attributes.is_empty() {
                    *self = object.data.take();
                }
            }
            Value::Environment(environment) => {
                let held = environment.attributes.take();
                let mut carrier =
                    if held.type_of() == Type::List { held } else { list(Vec::new()) };
                carrier.edit_attributes(edit)?;
                environment.attributes.set(carrier);
            }
            Value::Nil => {}
            plain => {
                let mut attributes = Attributes::default();
                edit(&mut attributes);
                let wrap = if plain.is_function() { Value::Wrapped } else { Value::Object };
                if !attributes.is_empty() {
                    *plain = wrap(Shared::new(Object { data: plain.take(), attributes }));
                }
            }
        }
        Ok(())
    }
}
