//! Calls that the interpreter cannot make by itself: those with `...` or promises on either side.
//!
//! A parameter `...` holds a list of its arguments. A promise is forced on its way into any
//! parameter that is not [`Param::Lazy`], which `...` may be too, so only functions that ask for one
//! ever see one.

use super::matching::{self, label};
use crate::calls::{self, Arguments};
use crate::library::r::model::{Item, Str, named_list};
use crate::library::r::{fail, printing::deparse};
use crate::{Cell, Closure, Error, Promise, Result, Shared, Text, Value, Vector, Vm};
use poliz_ir::{Name, Origin, Param};
use smallvec::SmallVec;

/// Arguments on their way to a call.
#[derive(Default, Clone)]
pub struct Actuals {
    pub values: SmallVec<[Value; 6]>,
    /// None, or one for each value.
    pub labels: Vec<Str>,
}

impl Actuals {
    pub fn push(&mut self, label: Option<&str>, value: Value) {
        if label.is_some() || !self.labels.is_empty() {
            self.labels.resize(self.values.len(), Some("".into()));
            self.labels.push(Some(label.unwrap_or("").into()));
        }
        self.values.push(value);
    }

    /// Adds arguments, and for one named `...` the items of its list.
    pub fn extend(&mut self, values: &[Value], labels: &[Str]) {
        for (at, value) in values.iter().enumerate() {
            match label(labels, at) {
                Some("...") => self.extend(&Value::own(value), value.names().unwrap_or(&[])),
                name => self.push(name, value.clone()),
            }
        }
    }

    pub fn of(values: &[Value], labels: &[Str]) -> Actuals {
        let mut actuals = Actuals::default();
        actuals.extend(values, labels);
        actuals
    }

    pub fn call(mut self, vm: &mut Vm, function: &Value) -> Result<Value> {
        apply(vm, function, &mut self.values, &self.labels)
    }
}

/// Calls any function, taking the arguments.
pub fn apply(vm: &mut Vm, function: &Value, values: &mut [Value], labels: &[Str]) -> Result<Value> {
    if let Value::Closure(closure) = function.data() {
        let (depth, mut arguments) = (vm.depth, bound(vm, closure, values, labels)?);
        let result = calls::invoke(vm, closure, &mut arguments, depth - 1);
        vm.depth = depth;
        return result?.detached();
    }
    if !function.is_function() {
        return Err(fail("attempt to apply non-function"));
    }
    values.iter_mut().try_for_each(|value| force_in_place(vm, value))?;
    if labels.is_empty() {
        return vm.call(function.data(), &[], values);
    }
    if let Value::Host(host) = function.data() {
        return Err(fail(format!("'{}' takes no named arguments", host.name)));
    }
    let labels = Value::Labels(Vector::new(labels.to_vec(), None));
    let mut all: SmallVec<[Value; 8]> =
        values.iter_mut().map(Value::take).chain([labels]).collect();
    vm.call(function.data(), &[], &mut all)
}

/// Calls a function on unnamed arguments.
pub fn call<const N: usize>(
    vm: &mut Vm,
    function: &Value,
    mut values: [Value; N],
) -> Result<Value> {
    apply(vm, function, &mut values, &[])
}

pub(super) fn call_by_names(
    vm: &mut Vm,
    function: &Value,
    names: &[Option<Name>],
    values: &mut [Value],
) -> Result<Value> {
    apply(vm, function, values, &labels_of(names))
}

pub(super) fn labels_of(names: &[Option<Name>]) -> Vec<Str> {
    names.iter().map(|name| Some(Text::from(name.as_deref().unwrap_or("")))).collect()
}

/// The error for an argument that no parameter takes. If the function is the library's, R's own may.
#[cold]
pub(super) fn mismatch(vm: &mut Vm, closure: &Closure, labels: &[Str], values: &[Value]) -> Error {
    let prototype = closure.prototype();
    let names: Vec<&str> = prototype.params.iter().map(|param| &*param.name).collect();
    let at = matching::bind(&names, labels, values.len()).err().unwrap_or(0);
    if prototype.origin == Origin::Library {
        return matching::refusal(&prototype.name, labels, at);
    }
    let name = label(labels, at).map_or_else(String::new, |name| format!("{name} = "));
    let text = values.get(at).and_then(|value| deparse::simply(vm, value).ok());
    fail(format!("unused argument ({name}{})", text.unwrap_or_default()))
}

fn bound(
    vm: &mut Vm,
    closure: &Closure,
    values: &mut [Value],
    labels: &[Str],
) -> Result<Arguments> {
    let params = &closure.prototype().params;
    let names: SmallVec<[&str; 8]> = params.iter().map(|param| &*param.name).collect();
    let is_plain = |value: &Value| !matches!(value, Value::Promise(_));
    if labels.is_empty()
        && values.len() == names.len()
        && !names.contains(&"...")
        && values.iter().all(is_plain)
    {
        return Ok(values.iter_mut().map(|value| value.take().into()).collect());
    }
    let binding = matching::bind(&names, labels, values.len())
        .map_err(|_| mismatch(vm, closure, labels, values))?;
    let dots = names.iter().position(|&it| it == "...");
    for (at, value) in values.iter_mut().enumerate().filter(|it| !is_plain(it.1)) {
        let taker = binding.params.iter().position(|&it| it == Some(at)).or(dots);
        if taker.is_none_or(|taker| params[taker].kind != Param::Lazy) {
            force_in_place(vm, value)?;
        }
    }
    let argument = |(name, at): (&&str, &Option<usize>)| match at {
        _ if *name == "..." => named_list(
            binding.rest.iter().map(|&at| values[at].take()).collect(),
            &binding.rest_labels(labels),
        ),
        Some(at) => values[*at].take(),
        None => Value::Unset,
    };
    Ok(names.iter().zip(&binding.params).map(argument).map(Into::into).collect())
}

/// The promise of what a closure without parameters gives.
pub fn promise(thunk: Value) -> Value {
    Value::Promise(Shared::new(Promise { state: Cell::holding(thunk), is_forced: false.into() }))
}

/// Replaces a promise by its value.
pub fn force_in_place(vm: &mut Vm, value: &mut Value) -> Result<()> {
    let Value::Promise(promise) = value else { return Ok(()) };
    if !promise.is_forced.get() {
        let result = call(vm, &promise.state.get(), [])?;
        promise.is_forced.set(true);
        store(vm, &promise.state, result);
    }
    *value = promise.state.get();
    Ok(())
}

/// Assigns a cell, and tells the collector if that may close a cycle.
pub fn store(vm: &mut Vm, cell: &Shared<Cell>, value: Value) {
    let is_container = value.is_container();
    cell.set(value);
    if is_container {
        vm.collector.track(cell);
    }
}
