//! Standard input, the command line and the clock.

use super::call::{Argument, Call, builtin};
use crate::vector::{Coerce, Mode, notation};
use crate::{Builtin, Element, Error, ErrorKind, Result, Text, Truth, Value, Vm, memory};
use std::time::SystemTime;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("scan", ["file", "what", "nmax", "n", "sep", "nlines", "quiet"], scan),
    builtin!("readLines", ["con", "n", "warn"], read_lines),
    builtin!("stdin", [], |_, _| Ok(STANDARD_INPUT.into())),
    builtin!("file", ["description", "open"], connection),
    builtin!("close", ["con"], |vm, call| connection(vm, call).map(|_| Value::Null)).invisible(),
    builtin!("commandArgs", ["trailingOnly"], |vm, _| {
        let arguments = vm.console.arguments.iter().map(|it| Some(Text::from(it.as_str())));
        Ok(Value::vector(arguments.collect()))
    }),
    builtin!("Sys.time", [], |_, _| {
        let elapsed = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Ok(Value::Number(elapsed.as_secs_f64()))
    }),
];

/// The one connection.
const STANDARD_INPUT: &str = "stdin";

/// A line that `scan` has begun, and how many of its bytes it has used.
#[derive(Default)]
struct Unfinished(Option<(String, usize)>);

fn next_line(vm: &mut Vm) -> Result<Option<(String, usize)>> {
    match vm.state::<Unfinished>().0.take() {
        None => Ok(vm.read_line()?.map(|line| (line, 0))),
        unfinished => Ok(unfinished),
    }
}

/// The name of the input that a call asks for, which is empty for the console.
fn source<'a>(call: Call<'a>) -> Result<&'a str> {
    match call.first().option(Argument::text)?.unwrap_or("") {
        name @ ("" | STANDARD_INPUT | "/dev/stdin") => Ok(name),
        _ => Err(Error::new(ErrorKind::Unsupported, "RBasic does not support files")
            .with_hint("redirect the file to standard input, and read \"stdin\"")),
    }
}

fn connection(_: &mut Vm, call: Call) -> Result<Value> {
    source(call).map(|_| STANDARD_INPUT.into())
}

/// A bound on how much is read, of which a negative one is none.
fn bound(argument: Argument) -> Result<usize> {
    Ok(argument
        .option(Argument::number)?
        .filter(|&it| it >= 0.0)
        .map_or(usize::MAX, |it| it as usize))
}

fn read_lines(vm: &mut Vm, call: Call) -> Result<Value> {
    let [_, most] = call.named();
    let (_, most, mut lines) = (source(call)?, bound(most)?, Vec::new());
    while lines.len() < most
        && let Some((line, used)) = next_line(vm)?
    {
        memory::reserve(&mut lines, 1)?;
        lines.push(Some(Text::from(&line[used..])));
    }
    Ok(Value::vector(lines))
}

fn scan(vm: &mut Vm, call: Call) -> Result<Value> {
    let [_, what] = call.named();
    match what.given().map_or(Mode::Numeric, Mode::of) {
        Mode::Character => scan_items(vm, call, "a string", |item| Some(Some(Text::from(item)))),
        Mode::Numeric => scan_items(vm, call, "a number", notation::parse),
        Mode::Logical => scan_items(vm, call, "a logical", |item| {
            Some(Truth::from_text(item.trim())).filter(|truth| !truth.is_null())
        }),
        Mode::Null | Mode::Function => Err(call.types()),
    }
}

fn scan_items<T: Element>(
    vm: &mut Vm,
    call: Call,
    kind: &str,
    parse: fn(&str) -> Option<T>,
) -> Result<Value> {
    let [_, _, nmax, n, separator, lines] = call.named();
    let positive = |argument| bound(argument).map(|it| if it == 0 { usize::MAX } else { it });
    let most = positive(nmax)?.min(positive(n)?);
    let separator = separator.option(Argument::text)?.unwrap_or("");
    let (from_console, mut items) = (source(call)?.is_empty(), Vec::new());
    for _ in 0..positive(lines)? {
        let Some((line, used)) = next_line(vm)? else { break };
        let mut rest = line[used..].trim_end();
        if rest.is_empty() && from_console {
            break;
        }
        while !rest.is_empty() && items.len() < most {
            vm.poll()?;
            let item = split_item(&mut rest, separator);
            let missing = matches!(item.trim(), "NA" | notation::NULL).then_some(T::NULL);
            let blank = || item.trim().is_empty().then_some(T::NULL);
            let wrong = || {
                Error::new(ErrorKind::Input, format!("'scan' expected {kind}, but read '{item}'"))
            };
            memory::reserve(&mut items, 1)?;
            items.push(missing.or_else(|| parse(item)).or_else(blank).ok_or_else(wrong)?);
        }
        if items.len() == most {
            let used =
                (!rest.is_empty()).then(|| used + line[used..].trim_end().len() - rest.len());
            vm.state::<Unfinished>().0 = used.map(|used| (line, used));
            break;
        }
    }
    Ok(Value::vector(items))
}

/// Takes an item from the front: up to the separator or, if that is empty, a word or a quoted string.
fn split_item<'a>(rest: &mut &'a str, separator: &str) -> &'a str {
    let text = if separator.is_empty() { rest.trim_start() } else { *rest };
    let parts = match (separator, text.chars().next()) {
        ("", Some(quote @ ('"' | '\''))) => text[1..].split_once(quote),
        ("", _) => text.split_once(char::is_whitespace),
        _ => text.split_once(separator),
    };
    let (item, after) = parts.unwrap_or((text, ""));
    *rest = after;
    item
}
