//! Conditions and their handlers.
//!
//! Signalling walks the open handlers. One that exits is noted in the session, and an error then
//! unwinds to its `tryCatch`. An error of the runtime becomes a condition at the first `tryCatch` that
//! it reaches. A refusal or a limit never does: a program must not go on with another answer.

use super::calling::call;
use crate::library::r::declaration::{Call, Declaration, builtin};
use crate::library::r::model::{Item, Str, Type, record, strings};
use crate::library::r::{Session, fail, refuse, texts};
use crate::{Error, ErrorKind, Result, Text, Truth, Value, Vm};

pub static BUILTINS: &[Declaration] = &[
    builtin!("stop", ["...", "call.", "domain"], stop),
    builtin!(invisible "warning", ["...", "call.", "immediate.", "domain"], |vm, call| {
        let condition = given(vm, call, "Warning", "", call.first().flag_or(true)?)?;
        announce(vm, &condition, "muffleWarning", "Warning message:\n", "\n").map(|()| message_of(&condition).into())
    }),
    builtin!(invisible "message", ["...", "appendLF", "domain"], |vm, call| {
        let condition = given(vm, call, "Message", if call.first().flag_or(true)? { "\n" } else { "" }, true)?;
        announce(vm, &condition, "muffleMessage", "", "").map(|()| Value::Nil)
    }),
    builtin!("signalCondition", ["cond", "call"], |vm, call| signal(vm, call.x()?)
        .map(|()| Value::Nil)),
    builtin!(transparent "tryCatch", ["expr", "...", "finally"], |vm, call| {
        let [body, last] = call.named();
        let outcome = handling(vm, body.given(), call, true);
        last.given().into_iter().try_for_each(|last| finish(vm, last, &outcome)).and(outcome)
    }),
    builtin!(transparent "withCallingHandlers", ["expr", "..."], |vm, call| handling(vm, call.first().given(), call, false)),
    builtin!("invokeRestart", ["r"], |vm, call| match call.first().text()? {
        name @ ("muffleWarning" | "muffleMessage") =>
            Err(unwind(vm, Unwinding::Restart(name.into()))),
        name => Err(refuse(format!("restart '{name}'"))),
    }),
    builtin!("conditionMessage", ["c"], |vm, call| super::extraction::field(
        vm,
        call.x()?,
        "message"
    )),
    builtin!(".try.text", ["condition"], try_text),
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
    Restart(Text),
}

fn unwind(vm: &mut Vm, reason: Unwinding) -> Error {
    vm.state::<Session>().unwinding = Some(reason);
    Error::new(ErrorKind::Control, "no such restart is open")
}

/// A call as a condition holds it: its text, or NA until that is known.
fn call_object(text: Str) -> Result<Value> {
    Value::vector(vec![text]).with("class", "call".into())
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

fn message_of(condition: &Value) -> String {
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
    match signal(vm, condition) {
        Ok(()) => vm.console.message(&format!("{before}{}{after}", message_of(condition))),
        Err(error) => {
            let is_muffled =
                |it: &mut Unwinding| matches!(it, Unwinding::Restart(name) if &**name == restart);
            vm.state::<Session>().unwinding.take_if(is_muffled).map(drop).ok_or(error)
        }
    }
}

/// Gives a warning of the library's own.
#[cold]
pub fn warn(vm: &mut Vm, message: &str) -> Result<()> {
    let condition = simple("Warning", message, true)?;
    vm.state::<Session>().blames_callee = true;
    announce(vm, &condition, "muffleWarning", "Warning message:\n", "\n")?;
    vm.state::<Session>().blames_callee = false;
    Ok(())
}

fn stop(vm: &mut Vm, call: Call) -> Result<Value> {
    let condition = given(vm, call, "Error", "", call.first().flag_or(true)?)?;
    signal(vm, &condition)?;
    Err(Error::new(ErrorKind::Stopped, message_of(&condition)))
}

/// Whether the program may see an error, and run its clean-up for it.
fn is_catchable(error: &Error) -> bool {
    use ErrorKind::*;
    !error.is_fatal()
        && !matches!(error.kind(), Unsupported | UndefinedFunction(_) | Raised(_) | Quit(_))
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
    let blames_callee = std::mem::take(&mut session.blames_callee);
    let condition = with_call(vm, condition, &error, blames_callee)?;
    call(vm, &function, [condition])
}

/// Offers an error of the runtime to the handlers, once.
fn signalled(vm: &mut Vm, mut error: Error) -> Error {
    let message = match error.kind() {
        ErrorKind::Stopped | ErrorKind::Control => return error,
        _ if !is_catchable(&error) => return error,
        ErrorKind::UndefinedVariable(name) => format!("object '{name}' not found"),
        ErrorKind::NotCallable => "attempt to apply non-function".to_owned(),
        _ => error.0.message.clone(),
    };
    vm.state::<Session>().blames_callee = !matches!(error.kind(), ErrorKind::UndefinedVariable(_));
    match simple("Error", &message, true).and_then(|condition| signal(vm, &condition)) {
        Ok(()) => error.0.kind = ErrorKind::Stopped,
        Err(other) if *other.kind() == ErrorKind::Control => error.0.kind = ErrorKind::Control,
        Err(other) => return other,
    }
    error
}

/// Fills in the call of a condition from the way that it has unwound.
fn with_call(
    vm: &mut Vm,
    mut condition: Value,
    error: &Error,
    blames_callee: bool,
) -> Result<Value> {
    let is_open =
        Str::borrowed(&condition.item(1)) == Some(&[None]) && condition.item(1).inherits("call");
    let locations = &error.0.trace.locations;
    let is_thunk = locations.first().is_some_and(|it| it.function.as_deref() == Some("<argument>"));
    let text = match locations.get(usize::from(!blames_callee)) {
        _ if is_thunk && !blames_callee => (locations.len() == 1)
            .then(|| "doTryCatch(return(expr), name, parentenv, handler)".to_owned()),
        location => {
            location.and_then(|it| (vm.state::<Session>().deparse)(it.source.slice(it.span)))
        }
    };
    if is_open && condition.type_of() == Type::List {
        super::replacement::replace(
            vm,
            poliz_ir::Indexing::Element,
            &mut condition,
            &[Value::Int(2)],
            &call_object(text.map(Text::from))?,
        )?;
    }
    Ok(condition)
}

/// `stopifnot`, for one value and its text or its message.
pub fn check(value: &Value, text: &str, is_message: bool) -> Result<()> {
    let truths = Truth::own(value);
    match text {
        _ if value.type_of() == Type::Logical && truths.iter().all(|&it| it == Truth::True)
            || value.is_nil() =>
        {
            Ok(())
        }
        _ if is_message => Err(fail(text)),
        _ => Err(fail(format!(
            "{text} {} TRUE",
            if truths.len() > 1 { "are not all" } else { "is not" }
        ))),
    }
}

/// The text of `try`'s result, which is NA if the text of the call is not known.
fn try_text(vm: &mut Vm, call: Call) -> Result<Value> {
    /// A call and a first line that are longer than this together go on two lines.
    const LONGEST: usize = 61;
    let (message, made_by) =
        (message_of(call.x()?), super::extraction::field(vm, call.x()?, "call")?);
    Ok(
        match made_by.as_str().map(|it| if it.starts_with("doTryCatch(") { None } else { Some(it) })
        {
            _ if made_by.is_nil() => format!("Error : {message}\n").into(),
            Some(Some(text)) => {
                let gap = if text.len() + message.lines().next().map_or(0, str::len) > LONGEST {
                    "\n  "
                } else {
                    ""
                };
                format!("Error in {text} : {gap}{message}\n").into()
            }
            _ => Value::vector::<Str>(vec![None]),
        },
    )
}
