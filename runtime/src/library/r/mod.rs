//! The `r` dialect: base R, with GNU R's results and output.
//!
//! `model` says what its values are, `language` what its syntax means, and `printing` how values
//! look. `builtins` has a file for each group of functions, which opens with their declarations.

mod builtins;
mod declaration;
mod language;
mod model;
mod printing;
mod random;

pub(super) use language::services::SERVICES;

use crate::{Error, ErrorKind, Result, Text, Value, Vm};
use declaration::Declaration;
use language::blame::Blame;
use language::conditions::{self, warn};
use model::{Item, Str};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::LazyLock;

/// What a running program of R keeps outside its variables.
struct Session {
    digits: usize,
    scipen: i32,
    /// How many columns a line of output has.
    width: usize,
    /// How many elements `print` shows.
    most_printed: usize,
    /// The other options.
    options: FxHashMap<Text, Value>,
    /// The text of each open `capture.output`.
    captures: Vec<String>,
    handlers: Vec<conditions::Handler>,
    unwinding: Option<conditions::Unwinding>,
    /// Which call the condition on its way names.
    blame: Blame,
    /// The names of the open restarts.
    restarts: Vec<Text>,
    /// Whether `options(warn = 2)` makes each warning an error.
    stops_at_warnings: bool,
    /// Whether a warning has been written.
    has_warned: bool,
    /// The generic that dispatched last.
    generic: Option<Text>,
    skips_dispatch: bool,
    globals: Option<Value>,
    /// The environment of the call that is starting, if its function asks for that.
    caller: Option<Value>,
    syntax: Syntax,
}

impl Default for Session {
    fn default() -> Session {
        Session {
            digits: 7,
            scipen: 0,
            width: 80,
            most_printed: 99_999,
            options: FxHashMap::default(),
            captures: Vec::new(),
            handlers: Vec::new(),
            unwinding: None,
            blame: Blame::Caller,
            restarts: Vec::new(),
            stops_at_warnings: false,
            has_warned: false,
            generic: None,
            skips_dispatch: false,
            globals: None,
            caller: None,
            syntax: Syntax {
                deparse: |_| None,
                call_at: |_, _, _| None,
                is_parameter: |_, _, _| false,
                is_attached: |_| false,
            },
        }
    }
}

/// What R tells of a program's text. That takes a parser, which the runtime lacks.
#[derive(Clone, Copy)]
pub struct Syntax {
    /// Lays out the text of an expression as R does.
    pub deparse: fn(&str) -> Option<String>,
    /// The expression that failed at a place in a text, or if the flag is set the `if` or `while`.
    pub call_at: fn(&str, poliz_ir::Span, bool) -> Option<String>,
    /// Whether, in a text, a name is a parameter at a place.
    pub is_parameter: fn(&str, &str, poliz_ir::Span) -> bool,
    /// Whether GNU R has a name at its start.
    pub is_attached: fn(&str) -> bool,
}

/// Makes a machine one that runs R.
pub fn install(vm: &mut Vm, syntax: Syntax) {
    vm.dialect = Some(&language::DIALECT);
    vm.state::<Session>().syntax = syntax;
}

/// An error that R raises too, in R's words, since a program can read them.
#[cold]
fn fail(message: impl Into<String>) -> Error {
    Error::argument(message)
}

/// The error for something that R does and we do not. No program can catch it.
#[cold]
fn refuse(what: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Unsupported, format!("R's {what} is not supported"))
}

/// Any vector as strings, and a factor as its labels.
#[inline]
fn texts<'a>(vm: &mut Vm, value: &'a Value) -> Result<Cow<'a, [Str]>> {
    if value.has_class()
        && let Some(method) = language::dispatch::method(vm, "as.character", value)
    {
        let converted = language::calling::call(vm, &method, [value.clone()])?;
        return Ok(Cow::Owned(Str::of(vm, &converted)?.into_owned()));
    }
    if value.inherits("condition") {
        return Ok(Cow::Owned(vec![Some(printing::deparse::condition(value, false)?.into())]));
    }
    match value.labelled()? {
        Cow::Borrowed(value) => Str::of(vm, value),
        Cow::Owned(labels) => Ok(Cow::Owned(Str::of(vm, &labels)?.into_owned())),
    }
}

static BY_NAME: LazyLock<FxHashMap<&str, &Declaration>> =
    LazyLock::new(|| builtins::all().map(|it| (it.builtin.name, it)).collect());

/// What a name of R means before the program assigns it.
pub fn predefined(key: &str) -> Option<Value> {
    let name = key.strip_suffix(language::scope::BASE).unwrap_or(key);
    BY_NAME
        .get(name)
        .map(|it| Value::Builtin(&it.builtin))
        .or_else(|| builtins::constants::named(name))
}

/// Whether [`predefined`] has a value for a name.
pub fn is_predefined(name: &str) -> bool {
    BY_NAME.contains_key(name) || builtins::constants::names().any(|it| it == name)
}

/// Each built-in function, with its parameters.
pub fn functions() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    builtins::all().map(|it| (it.builtin.name, it.params))
}

/// Every predefined name.
pub fn names() -> Vec<&'static str> {
    functions().map(|it| it.0).chain(builtins::constants::names()).collect()
}
