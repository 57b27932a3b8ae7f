//! How `print` shows values.

mod arrays;
pub(super) mod cells;
pub(super) mod deparse;
pub(super) mod structure;
mod vectors;

use super::Session;
use super::language::{calling, dispatch};
use super::model::{Item, Str, Type};
use crate::{Result, Value, Vm, memory};
pub(super) use cells::Style;

/// Writes to standard output, or to the innermost `capture.output`.
pub(super) fn write(vm: &mut Vm, text: &str) -> Result<()> {
    match vm.state::<Session>().captures.last_mut() {
        Some(captured) => {
            memory::ensure(captured.len() + text.len()).map(|()| captured.push_str(text))
        }
        None => vm.console.print(text),
    }
}

/// Prints a value as the top level does.
pub(super) fn show(vm: &mut Vm, value: &Value) -> Result<()> {
    let style = Style::of(vm);
    Printer { vm, style }.dispatching(value, "")
}

/// Prints a value without looking for a method of its own.
pub(super) fn print(vm: &mut Vm, value: &Value, style: Style) -> Result<()> {
    Printer { vm, style }.value(value, "")
}

struct Printer<'a> {
    vm: &'a mut Vm,
    style: Style,
}

impl Printer<'_> {
    fn line(&mut self, text: &str) -> Result<()> {
        self.vm.poll()?;
        write(self.vm, text).and_then(|()| write(self.vm, "\n"))
    }

    fn dispatching(&mut self, value: &Value, path: &str) -> Result<()> {
        match dispatch::method(self.vm, "print", value) {
            Some(method) => calling::call(self.vm, &method, [value.clone()]).map(drop),
            None => self.value(value, if value.has_class() { "" } else { path }),
        }
    }

    /// `path` is how the value is reached in the list that is being printed.
    fn value(&mut self, value: &Value, path: &str) -> Result<()> {
        let dim = value.dim();
        match (value.type_of(), dim.as_deref()) {
            (Type::Null, _) => return self.line("NULL"),
            (Type::Function, _) => {
                let text = match deparse::primitive(value) {
                    Some(text) => text,
                    None => deparse::function(self.vm, value)?,
                };
                self.line(&text)?
            }
            (Type::Environment, _) => self.line(&deparse::environment(value))?,
            _ if value.is_factor() => return self.factor(value),
            _ if value.inherits("table") => return self.table(value),
            _ if value.inherits("call") => return self.line(deparse::call(value)?),
            _ if value.inherits("noquote") => return self.unquoted(value),
            (Type::List, _) if value.inherits("condition") => {
                return self.line(&deparse::condition(value, true)?);
            }
            (_, Some(dim @ [_, _, ..])) => self.array(value, dim)?,
            (Type::List, _) => self.list(value, path)?,
            _ => self.vector(value)?,
        }
        for (name, attribute) in value.all_attributes() {
            let is_shown = &*name == "names" && dim.as_ref().is_some_and(|it| it.len() > 1);
            if is_shown
                || !matches!(&*name, "names" | "dim" | "dimnames" | "comment" | ".Environment")
            {
                let path = if path.ends_with(')') { path } else { "" };
                let path = format!("{path}attr(,\"{name}\")");
                self.line(&path)?;
                self.dispatching(&attribute, &path)?;
            }
        }
        Ok(())
    }

    fn unquoted(&mut self, value: &Value) -> Result<()> {
        let others: Vec<Str> = Str::own(&value.class())
            .iter()
            .filter(|it| it.as_deref() != Some("noquote"))
            .cloned()
            .collect();
        let class = if others.is_empty() { Value::Nil } else { Value::vector(others) };
        print(
            self.vm,
            &value.clone().with("class", class)?,
            Style { quotes: false, ..self.style.clone() },
        )
    }

    fn list(&mut self, list: &Value, path: &str) -> Result<()> {
        if list.size() == 0 {
            return self.line(if list.names().is_some() { "named list()" } else { "list()" });
        }
        for (at, item) in Value::own(list).iter().enumerate() {
            let path = match list.names().map(|names| names[at].as_deref()) {
                None | Some(Some("")) => format!("{path}[[{}]]", at + 1),
                Some(None) => format!("{path}$<NA>"),
                Some(Some(name)) => format!("{path}${}", deparse::name(name)),
            };
            self.line(&path)?;
            self.dispatching(item, &path)?;
            self.line("")?;
        }
        Ok(())
    }
}
