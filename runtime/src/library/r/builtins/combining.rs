//! `c`, `list` and `unlist`.

use super::toolkit::*;
use crate::library::r::language::matching::label;
use crate::{Buffer, Builtin, Element, Vector};

const JOIN: Declaration = builtin!("c", ["...", "recursive", "use.names"], |vm, call| {
    let ([recursive, keeps_names], (values, labels)) = (call.named(), call.rest()?);
    combine(vm, values, labels, recursive.flag()?, keeps_names.flag_or(true)?)
});

pub static BUILTINS: &[Declaration] = &[
    Declaration { builtin: Builtin { run: join, ..JOIN.builtin }, ..JOIN }.form(Form::Extension),
    builtin!("list", ["..."], |_, call| call
        .rest()
        .map(|(values, labels)| named_list(values.to_vec(), labels))),
    builtin!("unlist", ["x", "recursive", "use.names"], |vm, call| match call.named() {
        [_, recursive, keeps_names] if let x @ Value::List(items) = call.x()? => {
            combine(
                vm,
                items.items(),
                x.names().unwrap_or(&[]),
                recursive.flag_or(true)?,
                keeps_names.flag_or(true)?,
            )
        }
        _ => call.x().cloned(),
    }),
];

/// `c`, which grows its first argument in place if nothing else holds that.
fn join(vm: &mut Vm, values: &mut [Value]) -> Result<Value> {
    fn extend<T: Item>(vm: &mut Vm, first: &mut Value, rest: &[Value]) -> Result<Value> {
        let (length, more) = (first.size(), rest.iter().map(Value::size).sum::<usize>());
        let all = T::buffer(first)?;
        all.grow(length + more, T::NA)?;
        let mut room = &mut all[length..];
        for value in rest {
            room.split_off_mut(..value.size())
                .unwrap_or_default()
                .clone_from_slice(&T::of(vm, value)?);
        }
        Ok(first.take())
    }
    vm.visible = true;
    if values.iter().any(|it| {
        it.has_attributes()
            || matches!(it, Value::Labels(_) | Value::Unset)
            || it.type_of() > Type::List
    }) {
        return (JOIN.builtin.run)(vm, values);
    }
    let of = values.iter().map(Value::type_of).fold(Type::Null, Type::join);
    match values {
        [first, rest @ ..]
            if first.type_of() == of
                && first.size() > 1
                && first.count().is_some_and(|it| it.get() == 1) =>
        {
            with_type!(of, |T| extend::<T>(vm, first, rest))
        }
        _ => around_longest(vm, values, of)?.map_or_else(|| items_as(vm, values, of), Ok),
    }
}

/// If one of `values` is most of the result and has its type, the others are put around it.
fn around_longest(vm: &mut Vm, values: &[Value], of: Type) -> Result<Option<Value>> {
    fn around<T: Item + Element>(
        vm: &mut Vm,
        middle: &Vector<T>,
        sides: [&[Value]; 2],
        of: Type,
    ) -> Result<Option<Value>> {
        if middle.len() < Buffer::<T>::FEWEST_SHARED {
            return Ok(None);
        }
        let (head, tail) = (items_as(vm, sides[0], of)?, items_as(vm, sides[1], of)?);
        let joined = middle.surrounded(&T::of(vm, &head)?, &T::of(vm, &tail)?)?;
        Ok(Some(T::wrap(joined).typed(of)))
    }
    let length = values.iter().map(Value::size).fold(0, usize::saturating_add);
    let is_most = |it: &Value| it.size() >= length - length / 4 && it.type_of() == of;
    let Some(at) = values.iter().position(is_most) else { return Ok(None) };
    let sides = [&values[..at], &values[at + 1..]];
    match &values[at] {
        Value::Numbers(middle) | Value::Integers(middle) => around(vm, middle, sides, of),
        Value::Logicals(middle) => around(vm, middle, sides, of),
        Value::Texts(middle) => around(vm, middle, sides, of),
        _ => Ok(None),
    }
}

/// The values joined in one vector. With `recursive`, lists among them are taken apart.
pub fn combine(
    vm: &mut Vm,
    values: &[Value],
    labels: &[Str],
    recursive: bool,
    keeps_names: bool,
) -> Result<Value> {
    if labels.is_empty() && values.iter().all(|it| it.type_of().is_atomic() && !it.has_attributes())
    {
        return items_as(
            vm,
            values,
            values.iter().map(Value::type_of).fold(Type::Null, Type::join),
        );
    }
    let (mut leaves, mut has_names) = (Vec::new(), !labels.is_empty());
    gather(vm, values, recursive, &mut leaves, &mut has_names)?;
    let mut joined = match leaves.first() {
        Some(_) if leaves.iter().all(Value::is_factor) => factors(vm, &leaves)?,
        _ => items_as(vm, &leaves, leaves.iter().map(Value::type_of).fold(Type::Null, Type::join))?,
    };
    if has_names && keeps_names && joined.size() > 0 {
        let mut names = Vec::new();
        for (at, value) in values.iter().enumerate() {
            Naming { names: &mut names, recursive }.name(value, "", label(labels, at), &mut (0, 0));
        }
        joined.set_names(names)?;
    }
    Ok(joined)
}

fn gather(
    vm: &mut Vm,
    values: &[Value],
    recursive: bool,
    leaves: &mut Vec<Value>,
    has_names: &mut bool,
) -> Result<()> {
    vm.poll()?;
    memory::ensure((leaves.len() + values.len()) * size_of::<Value>())?;
    for value in values {
        *has_names |= value.names().is_some();
        match value {
            Value::List(inner) if recursive => gather(vm, inner.items(), true, leaves, has_names)?,
            _ => leaves.push(value.clone()),
        }
    }
    Ok(())
}

/// One factor with the levels of all.
fn factors(vm: &mut Vm, all: &[Value]) -> Result<Value> {
    let levels = items_as(
        vm,
        &all.iter().map(|it| it.attribute("levels")).collect::<Vec<_>>(),
        Type::Character,
    )?;
    let levels = super::sets::unique(vm, &levels)?;
    let labels =
        all.iter().map(|it| Ok(it.labelled()?.into_owned())).collect::<Result<Vec<_>>>()?;
    let labels = items_as(vm, &labels, Type::Character)?;
    let codes =
        super::sets::positions(vm, &labels, &levels)?.into_iter().map(|at| at.saturating_add(1));
    let is_alike = all
        .iter()
        .all(|it| it.inherits("ordered") && it.attribute("levels").size() == levels.size());
    integers(codes)
        .with("levels", levels)?
        .with("class", if is_alike { all[0].class() } else { "factor".into() })
}

/// Names the elements after the way to each: `a`, `a1`, `a.b`.
struct Naming<'a> {
    names: &'a mut Vec<Str>,
    recursive: bool,
}

impl Naming<'_> {
    /// How many elements a value gives that no name inside a list tells apart.
    fn count(&self, value: &Value) -> usize {
        match value {
            Value::List(inner) if self.recursive => {
                let unnamed = inner
                    .items()
                    .iter()
                    .enumerate()
                    .filter(|it| label(value.names().unwrap_or(&[]), it.0).is_none());
                unnamed.map(|it| self.count(it.1)).sum()
            }
            _ if value.type_of() > Type::List => 1,
            _ => value.size(),
        }
    }

    /// `numbering` is how many elements share the prefix, and how many have had it so far.
    fn name(
        &mut self,
        value: &Value,
        prefix: &str,
        tag: Option<&str>,
        numbering: &mut (usize, usize),
    ) {
        let joined =
            |tag: &str| if prefix.is_empty() { tag.to_owned() } else { format!("{prefix}.{tag}") };
        if let Some(tag) = tag {
            let before = self.names.len();
            self.name(value, &joined(tag), None, &mut (self.count(value), 0));
            numbering.1 += self.names.len() - before;
            return;
        }
        let own = value.names().unwrap_or(&[]);
        if let (Value::List(inner), true) = (value, self.recursive) {
            return inner
                .items()
                .iter()
                .enumerate()
                .for_each(|(at, item)| self.name(item, prefix, label(own, at), numbering));
        }
        for at in 0..self.count(value) {
            numbering.1 += 1;
            self.names.push(match label(own, at) {
                _ if prefix.is_empty() => own.get(at).cloned().unwrap_or_else(|| Some("".into())),
                Some(tag) => Some(joined(tag).into()),
                None if numbering.0 == 1 => Some(prefix.into()),
                None => Some(format!("{prefix}{}", numbering.1).into()),
            });
        }
    }
}
