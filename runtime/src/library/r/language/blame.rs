//! The call that a condition names, as in `Error in f(1)`.
//!
//! No stack of calls is kept. An error collects the places that it unwinds through, and the call is
//! read from the program's text at those once the error is caught.

use super::conditions::message_of;
use crate::library::r::Session;
use crate::library::r::declaration::{Argument, Call};
use crate::library::r::model::{Item, Str, Type, list};
use crate::library::r::printing::deparse::is_syntactic;
use crate::{Error, Result, Text, Value, Vm};

/// Which call a condition names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Blame {
    /// That of the function in which it arose.
    Caller,
    /// The same for a `stop` or a `warning` of the program, and the library's function for one of its own.
    Raiser,
    /// As `Caller`, but none at the top level.
    Asserter,
    /// That of the built-in or the operator which gave it.
    Callee,
    /// The `if` or the `while` whose condition gave it.
    Test,
}

/// A call as a condition holds it: its text, or NA until that is known.
pub fn call_object(text: Option<String>) -> Result<Value> {
    Value::vector(vec![text.map(Text::from)]).with("class", "call".into())
}

/// Fills in the call of a condition from the way that it has unwound.
pub fn with_call(vm: &mut Vm, mut condition: Value, error: &Error) -> Result<Value> {
    let is_open =
        Str::borrowed(&condition.item(1)) == Some(&[None]) && condition.item(1).inherits("call");
    if !is_open || condition.type_of() != Type::List {
        return Ok(condition);
    }
    let &mut Session { blame, syntax, .. } = vm.state::<Session>();
    let locations = &error.0.trace.locations;
    let text_at = |at: usize| {
        locations
            .get(at)
            .and_then(|it| (syntax.call_at)(it.source.text(), it.span, blame == Blame::Test))
    };
    let is_thunk = |at: usize| {
        locations.get(at).is_some_and(|it| it.function.as_deref() == Some("<argument>"))
    };
    // The body of a function with `on.exit` is a thunk that no call enters.
    let inner = usize::from(is_thunk(0) && locations.len() > 1 && text_at(1).is_none());
    let is_guard = |call: String| call.starts_with("tryCatch(") || call.starts_with("try(");
    let made_by = match blame {
        Blame::Test => call_object(text_at(0))?,
        Blame::Callee => call_object(text_at(0).and_then(as_library_makes))?,
        Blame::Raiser if let Some(written) = text_at(0).filter(|it| !raises(it)) => {
            call_object(as_library_makes(written))?
        }
        Blame::Asserter if is_thunk(inner) => Value::Nil,
        _ if is_thunk(inner) => {
            call_object(text_at(inner + 1).is_none_or(is_guard).then(|| GUARDED.to_owned()))?
        }
        _ => {
            let dispatches = text_at(inner + 1).is_some_and(|it| callee_of(&it) == "UseMethod");
            let entered = locations.get(inner).and_then(|it| it.function.as_deref()).unwrap_or("");
            let written = text_at(inner + 1 + usize::from(dispatches));
            call_object(written.and_then(|it| as_made(it, entered, syntax.is_attached)))?
        }
    };
    let indexing = poliz_ir::Indexing::Vector;
    super::replacement::replace(
        vm,
        indexing,
        &mut condition,
        &[Value::Int(2)],
        &list(vec![made_by]),
    )?;
    Ok(condition)
}

/// The call in which R evaluates the expression of a `tryCatch`.
const GUARDED: &str = "doTryCatch(return(expr), name, parentenv, handler)";

fn callee_of(call: &str) -> &str {
    call.split('(').next().unwrap_or(call)
}

fn raises(call: &str) -> bool {
    matches!(callee_of(call).trim_start_matches("base::"), "stop" | "warning")
}

/// The call that `entered` a function of the program, from the one that the program wrote.
fn as_made(written: String, entered: &str, is_library: fn(&str) -> bool) -> Option<String> {
    let is_operator_method = !is_syntactic(entered) && entered.contains('.');
    match callee_of(&written) {
        name if name == entered => Some(written),
        name if entered.strip_prefix(name).is_some_and(|class| class.starts_with('.')) => {
            Some(written.replacen(name, entered, 1))
        }
        "lapply" | "sapply" | "vapply" | "Filter" | "tapply" => Some("FUN(X[[i]], ...)".into()),
        "apply" => Some("FUN(newX[, i], ...)".into()),
        "tryCatch" => Some("value[[3L]](cond)".into()),
        name if is_library(name) || is_operator_method || entered.starts_with("Ops.") => None,
        _ => Some(written),
    }
}

/// The call that fails inside R's library, from the one that the program wrote.
fn as_library_makes(written: String) -> Option<String> {
    match callee_of(&written) {
        name @ ("mean" | "median" | "seq" | "solve" | "chol" | "cut" | "scale" | "t") => {
            Some(written.replacen(name, &format!("{name}.default"), 1))
        }
        "factorial" => Some("gamma(x + 1)".into()),
        "sample" | "det" | "do.call" => None,
        _ => Some(written),
    }
}

/// The text of `try`'s result. `call` is that of `try` itself.
pub fn try_text(vm: &mut Vm, call: Call) -> Result<Value> {
    /// A call and a first line that are longer than this together go on two lines.
    const LONGEST: usize = 61;
    let (message, made_by) =
        (message_of(call.x()?), super::extraction::field(vm, call.x()?, "call")?);
    let own = call.named::<2>()[1].option(Argument::text)?;
    Ok(
        match made_by
            .as_str()
            .map(|it| if it == GUARDED { own } else { Some(it) })
            .map(|it| it?.lines().next())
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
            _ => format!("Error : {message}\n").into(),
        },
    )
}
