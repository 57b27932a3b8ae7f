//! Conditions and their handlers.
//!
//! Signalling walks the open handlers. One that exits is noted in the session, and an error then
//! unwinds to its `tryCatch`. An error of the runtime becomes a condition at the first `tryCatch` that
//! it reaches. A refusal never does, since a program must not go on with another answer. Nor does a
//! limit, except that of the depth of calls, which R has too.

use super::blame::{Blame, call_object, try_text, with_call};
use super::calling::{Actuals, call};
use crate::library::r::declaration::{Call, Declaration, builtin};
use crate::library::r::model::{Item, Str, Type, record, strings};
use crate::library::r::{Session, fail, refuse, texts};
use crate::{Error, ErrorKind, Result, Text, Truth, Value, Vm};

pub static BUILTINS: &[Declaration] = &[
    builtin!("stop", ["...", "call.", "domain"], stop),
    builtin!(invisible "warning", ["...", "call.", "immediate.", "domain"], |vm, call| {
        let condition = given(vm, call, "Warning", "", call.first().flag_or(true)?)?;
        warning(vm, &condition, Blame::Raiser).map(|()| message_of(&condition).into())
    }),
    builtin!(invisible "message", ["...", "appendLF", "domain"], |vm, call| {
            let condition = given(vm, call, "Message", if call.first().flag_or(true)? { "\n" } else { "" }, true)?;
            vm.state::<Session>().blame = Blame::Callee;
    announce(vm, &condition, "muffleMessage", "", "").map(|()| Value::Nil)
        }),
    builtin!(invisible "warnings", [], |vm, _| if vm.state::<Session>().has_warned {
        Err(refuse("'warnings' after a warning, which shows its call,"))
    } else {
        Ok(Value::Nil)
    }),
    builtin!("signalCondition", ["cond", "call"], |vm, call| signal(vm, call.x()?)
        .map(|()| Value::Nil)),
    builtin!(transparent "tryCatch", ["expr", "...", "finally"], |vm, call| {
        let [body, last] = call.named();
        let outcome = handling(vm, body.given(), call, true);
        last.given().into_iter().try_for_each(|last| finish(vm, last, &outcome)).and(outcome)
    }),
    builtin!(transparent "withCallingHandlers", ["expr", "..."], |vm, call| handling(vm, call.first().given(), call, false)),
    builtin!("invokeRestart", ["r", "..."], |vm, call| {
        let (name, (values, labels)) = (call.first().text()?, call.rest()?);
        if !vm.state::<Session>().restarts.iter().any(|it| &**it == name) {
            return Err(if name == "abort" {
                refuse("restart 'abort'")
            } else {
                fail(format!("no 'restart' '{name}' found"))
            });
        }
        Err(unwind(vm, Unwinding::Restart(name.into(), Actuals::of(values, labels).into())))
    }),
    builtin!(transparent "withRestarts", ["expr", "..."], |vm, given| {
    let (functions, names) = given.rest()?;
    match with_restarts(vm, names, |vm| call(vm, given.x()?, []))? {
    Ok(value) => Ok(value),
    Err((at, actuals)) => actuals.call(vm, &functions[at]),
    }
    }),
    builtin!("conditionMessage", ["c"], |vm, call| super::extraction::field(
        vm,
        call.x()?,
        "message"
    )),
    builtin!("withVisible", ["x"], |vm, given| {
        let body = Some(given.x()?)
            .filter(|it| it.is_function())
            .ok_or_else(|| refuse("'withVisible' as a value"))?;
        let value = call(vm, body, [])?;
        Ok(record([("value", value), ("visible", vm.visible.into())]))
    }),
    builtin!("return", ["value"], |_, _| Err(refuse("'return' as a value"))),
    builtin!(".try.text", ["condition", "call"], try_text),
    builtin!("conditionCall", ["c"], |vm, call| super::extraction::field(vm, call.x()?, "call")),
];

/// A function for a class of conditions.
#[derive(Clone)]
pub struct Handler {
    class: Str,
    function: Value,
    /// If it exits, how many handlers were open outside its `tryCatch`.
    exit: Option<usize>,
}

/// Why an error of kind `Control` is on its way.
pub enum Unwinding {
    /// To the `tryCatch` above so many handlers, for this function and this condition.
    Exit(usize, Value, Value),
    /// To the innermost restart of this name, with arguments.
    Restart(Text, Box<Actuals>),
}

/// Runs `body` with restarts open. If one of them is invoked, gives its position and its arguments.
fn with_restarts<T>(
    vm: &mut Vm,
    names: &[Str],
    body: impl FnOnce(&mut Vm) -> Result<T>,
) -> Result<Result<T, (usize, Box<Actuals>)>> {
    let open = &mut vm.state::<Session>().restarts;
    let level = open.len();
    open.extend(names.iter().flatten().cloned());
    let outcome = body(vm).map_err(|error| signalled(vm, error));
    let session = vm.state::<Session>();
    session.restarts.truncate(level);
    match (outcome, session.unwinding.take()) {
        (Err(_), Some(Unwinding::Restart(name, actuals)))
            if let Some(at) = names.iter().position(|it| it.as_ref() == Some(&name)) =>
        {
            Ok(Err((at, actuals)))
        }
        (outcome, unwinding) => {
            session.unwinding = unwinding;
            outcome.map(Ok)
        }
    }
}

fn unwind(vm: &mut Vm, reason: Unwinding) -> Error {
    vm.state::<Session>().unwinding = Some(reason);
    Error::new(ErrorKind::Control, "no such restart is open")
}

/// A `simpleError`, `simpleWarning` or `simpleMessage`.
fn simple(kind: &str, message: &str, has_call: bool) -> Result<Value> {
    let call = if has_call { call_object(None)? } else { Value::Nil };
    let class = strings([&*format!("simple{kind}"), &kind.to_lowercase(), "condition"]);
    record([("message", message.into()), ("call", call)]).with("class", class)
}

/// The condition that a call gives, or one made of its strings.
fn given(vm: &mut Vm, call: Call, kind: &str, end: &str, has_call: bool) -> Result<Value> {
    let mut message = String::new();
    for part in call.rest()?.0 {
        if part.inherits("condition") {
            return Ok(part.clone());
        }
        message.extend(texts(vm, part)?.iter().map(|it| it.as_deref().unwrap_or("NA")));
    }
    simple(kind, &(message + end), has_call)
}

pub fn message_of(condition: &Value) -> String {
    let position =
        if let Value::List(fields) = condition { fields.position_of("message") } else { None };
    position.and_then(|at| condition.item(at).as_str().map(str::to_owned)).unwrap_or_default()
}

fn signal(vm: &mut Vm, condition: &Value) -> Result<()> {
    for at in (0..vm.state::<Session>().handlers.len()).rev() {
        let Handler { class, function, exit } = vm.state::<Session>().handlers[at].clone();
        if !class.is_some_and(|class| condition.inherits(&class)) {
            continue;
        }
        if let Some(level) = exit {
            return Err(unwind(vm, Unwinding::Exit(level, function, condition.clone())));
        }
        let hidden = vm.state::<Session>().handlers.split_off(at);
        let outcome = call(vm, &function, [condition.clone()]);
        vm.state::<Session>().handlers.extend(hidden);
        outcome?;
    }
    Ok(())
}

/// Signals a condition, and writes its message unless a handler muffles it.
fn announce(
    vm: &mut Vm,
    condition: &Value,
    restart: &str,
    before: &str,
    after: &str,
) -> Result<()> {
    if with_restarts(vm, &[Some(restart.into())], |vm| signal(vm, condition))?.is_err() {
        return Ok(());
    }
    let message = message_of(condition);
    if restart == "muffleWarning" && vm.state::<Session>().stops_at_warnings {
        return Err(fail(format!("(converted from warning) {message}")));
    }
    vm.state::<Session>().has_warned |= restart == "muffleWarning";
    vm.console.message(&format!("{before}{message}{after}"))
}

fn warning(vm: &mut Vm, condition: &Value, blame: Blame) -> Result<()> {
    vm.state::<Session>().blame = blame;
    announce(vm, condition, "muffleWarning", "Warning message:\n", "\n")
}

/// Gives a warning of the library's own.
#[cold]
pub fn warn(vm: &mut Vm, message: &str) -> Result<()> {
    let blame = if message.starts_with("NAs introduced by coercion") {
        Blame::Caller
    } else {
        Blame::Callee
    };
    warning(vm, &simple("Warning", message, true)?, blame)
}

fn stop(vm: &mut Vm, call: Call) -> Result<Value> {
    let condition = given(vm, call, "Error", "", call.first().flag_or(true)?)?;
    vm.state::<Session>().blame = Blame::Raiser;
    signal(vm, &condition)?;
    Err(Error::new(ErrorKind::Stopped, message_of(&condition)))
}

/// Whether the program may see an error, and run its clean-up for it.
fn is_catchable(error: &Error) -> bool {
    use ErrorKind::*;
    is_overflow(error)
        || !error.is_fatal() && !matches!(error.kind(), Unsupported | Raised(_) | Quit(_))
}

fn is_overflow(error: &Error) -> bool {
    *error.kind() == ErrorKind::Limit(crate::Limit::Depth)
}

/// Runs a `finally` or an `on.exit`, which leaves the outcome and its visibility alone.
pub fn finish(vm: &mut Vm, thunk: &Value, outcome: &Result<Value>) -> Result<()> {
    if outcome.as_ref().is_err_and(|error| !is_catchable(error)) {
        return Ok(());
    }
    let (visible, unwinding) = (vm.visible, vm.state::<Session>().unwinding.take());
    call(vm, thunk, [])?;
    (vm.visible, vm.state::<Session>().unwinding) = (visible, unwinding);
    Ok(())
}

/// Runs `body` with the handlers that a call names.
fn handling(vm: &mut Vm, body: Option<&Value>, handlers: Call, exits: bool) -> Result<Value> {
    let Some(body) = body else { return Ok(Value::Nil) };
    let (functions, classes) = handlers.rest()?;
    if !body.is_function() {
        return Err(refuse(format!("'{}' as a value", handlers.name)));
    }
    let open = &mut vm.state::<Session>().handlers;
    let level = open.len();
    let handler = |(function, class): (&Value, &Str)| Handler {
        class: class.clone(),
        function: function.clone(),
        exit: exits.then_some(level),
    };
    open.extend(functions.iter().zip(classes).rev().map(handler));
    let outcome = call(vm, body, []).map_err(|error| signalled(vm, error));
    let session = vm.state::<Session>();
    session.handlers.truncate(level);
    let error = match outcome {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let is_mine = |it: &mut Unwinding| {
        matches!(it, Unwinding::Exit(to, ..) if *to == level) && !classes.is_empty()
    };
    let Some(Unwinding::Exit(_, function, condition)) = session.unwinding.take_if(is_mine) else {
        return Err(error);
    };
    let condition = with_call(vm, condition, &error)?;
    call(vm, &function, [condition])
}

/// Offers an error of the runtime to the handlers, once.
fn signalled(vm: &mut Vm, mut error: Error) -> Error {
    let is_parameter = vm.state::<Session>().syntax.is_parameter;
    let place = error.0.trace.locations.first();
    let (message, blame) = match error.kind() {
        ErrorKind::Stopped | ErrorKind::Control => return error,
        _ if !is_catchable(&error) => return error,
        ErrorKind::UndefinedVariable(name)
            if place.is_some_and(|it| is_parameter(it.source.text(), name, it.span)) =>
        {
            (format!("argument \"{name}\" is missing, with no default"), Blame::Caller)
        }
        ErrorKind::UndefinedVariable(name) => (format!("object '{name}' not found"), Blame::Caller),
        ErrorKind::UndefinedFunction(name) => {
            (format!("could not find function \"{name}\""), Blame::Callee)
        }
        ErrorKind::NotCallable => ("attempt to apply non-function".to_owned(), Blame::Caller),
        ErrorKind::Condition => (error.0.message.clone(), Blame::Test),
        _ => (error.0.message.clone(), Blame::Callee),
    };
    vm.state::<Session>().blame = blame;
    let condition = simple("Error", &message, true).and_then(|it| match &*message {
        "subscript out of bounds" => {
            it.with("class", strings(["subscriptOutOfBoundsError", "error", "condition"]))
        }
        text if text.ends_with("is not subsettable") => {
            it.with("class", strings(["notSubsettableError", "error", "condition"]))
        }
        _ if is_overflow(&error) => it.with(
            "class",
            strings(["CStackOverflowError", "stackOverflowError", "error", "condition"]),
        ),
        _ => Ok(it),
    });
    match condition.and_then(|condition| signal(vm, &condition)) {
        Ok(()) if is_overflow(&error) => {}
        Ok(()) => error.0.kind = ErrorKind::Stopped,
        Err(other) if *other.kind() == ErrorKind::Control => error.0.kind = ErrorKind::Control,
        Err(other) => return other,
    }
    error
}

/// `stopifnot`, for one value. By its `wording`, the text is the `message`, the two things that are
/// `unequal`, or the expression that is `untrue`.
pub fn check(vm: &mut Vm, value: &Value, text: &str, wording: &str) -> Result<()> {
    let truths = Truth::own(value);
    let message = match text {
        _ if value.type_of() == Type::Logical && truths.iter().all(|&it| it == Truth::True)
            || value.is_nil() =>
        {
            return Ok(());
        }
        _ if wording == "message" => text.to_owned(),
        _ if wording == "unequal" => {
            let reasons =
                Str::own(value).iter().flatten().fold(String::new(), |all, it| all + "\n  " + it);
            format!("{text} are not equal:{reasons}")
        }
        _ => format!("{text} {} TRUE", if truths.len() > 1 { "are not all" } else { "is not" }),
    };
    vm.state::<Session>().blame = Blame::Asserter;
    signal(vm, &simple("Error", &message, true)?)?;
    Err(Error::new(ErrorKind::Stopped, message))
}
