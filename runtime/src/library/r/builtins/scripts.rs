//! What a script has outside itself: its arguments, its input, the clock and its end.

use super::toolkit::*;
use crate::{Error, ErrorKind};
use std::time::{Duration, Instant, SystemTime};

/// The variable in which a text connection keeps the lines that are left, from the last.
const UNREAD: &str = "unread";

/// The rest of a line of standard input, of which `scan` has taken a part.
#[derive(Default)]
struct PushedBack(Str);

pub static BUILTINS: &[Declaration] = &[
    builtin!("commandArgs", ["trailingOnly"], |vm, call| {
        let own = ["R", "--no-echo", "--no-restore", "--file=script", "--args"];
        let count = if call.first().flag()? {
            0
        } else {
            own.len() - usize::from(vm.console.arguments.is_empty())
        };
        Ok(strings(
            own[..count].iter().copied().chain(vm.console.arguments.iter().map(String::as_str)),
        ))
    }),
    builtin!("stdin", [], |_, _| connection(0)),
    builtin!("stdout", [], |_, _| connection(1)),
    builtin!("stderr", [], |_, _| connection(2)),
    builtin!("textConnection", ["object", "open"], |_, call| {
        let [text, mode] = call.named();
        if !matches!(mode.text_or("r")?, "r" | "rt") {
            return Err(mode.unsupported());
        }
        let all = Str::borrowed(text.value()?).ok_or_else(|| fail("invalid 'text' argument"))?;
        let mut lines: Vec<&str> =
            all.iter().flat_map(|it| it.as_deref().unwrap_or("NA").split('\n')).collect();
        lines.reverse();
        let state = crate::Environment::new(Value::Nil, crate::Layout::Frame);
        state.insert(
            UNREAD.into(),
            crate::Cell::holding(Value::Texts(crate::Vector::new(
                lines.into_iter().map(|it| Some(it.into())).collect(),
                None,
            ))),
        );
        Value::Environment(state).with("class", strings(["textConnection", "connection"]))
    }),
    builtin!("file", ["description", "open", "blocking", "encoding"], |_, call| input(
        call.first()
    )
    .and_then(|()| connection(0))),
    builtin!(invisible "open", ["con", "open", "blocking"], |_, call| input(call.first()).map(|()| Value::Nil)),
    builtin!(invisible "close", ["con"], |_, call| input(call.first()).map(|()| Value::Nil)),
    builtin!(invisible "flush", ["con"], flush),
    builtin!(invisible "flush.console", [], flush),
    builtin!("readLines", ["con", "n", "ok", "warn", "encoding"], |vm, call| {
        let [source, most] = call.named();
        input(source)?;
        let (most, mut lines) = (
            most.option(Argument::number)?
                .filter(|&it| it >= 0.0)
                .map_or(usize::MAX, |it| it as usize),
            Vec::new(),
        );
        if let Some(Value::Environment(state)) = source.given()
            && let Some(cell) = state.cell(UNREAD)
        {
            let unread = cell.get();
            let all = Str::own(&unread);
            let (left, read) = all.split_at(all.len().saturating_sub(most));
            cell.set(Value::vector(left.to_vec()));
            return Ok(Value::vector(read.iter().rev().cloned().collect()));
        }
        lines.extend(vm.state::<PushedBack>().0.take_if(|_| most > 0).map(Some));
        while lines.len() < most
            && let Some(line) = vm.read_line()?
        {
            memory::reserve(&mut lines, 1)?;
            lines.push(Some(Text::from(line)));
        }
        Ok(Value::vector(lines))
    }),
    builtin!(".push.back", ["con", "line"], |vm, call| {
        let line = Some(Text::from(call.named::<2>()[1].text()?));
        match call.x()? {
            Value::Environment(state) if let Some(cell) = state.cell(UNREAD) => {
                cell.set(Value::vector([&Str::own(&cell.get())[..], &[line]].concat()))
            }
            // Given by its name, the input is opened anew each time.
            source if source.inherits("connection") => vm.state::<PushedBack>().0 = line,
            _ => {}
        }
        Ok(Value::Nil)
    }),
    builtin!(".refuse", ["what"], |_, call| Err(refuse(call.first().text()?))),
    builtin!(".is.inherited", ["name"], |_, call| {
        let name = call.first().text()?;
        Ok(std::env::vars_os().any(|it| it.0 == name).into())
    }),
    builtin!("interactive", [], |_, _| Ok(false.into())),
    builtin!(invisible "library", ["package", "quietly", "warn.conflicts"], |_, call| package(call).map(|()| Value::Nil)),
    builtin!(invisible "require", ["package", "quietly", "warn.conflicts"], |_, call| package(call).map(|()| true.into())),
    builtin!(".clock", [], |_, _| Ok(Value::Number(
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs_f64()
    ))),
    builtin!(invisible "Sys.sleep", ["time"], |vm, call| {
        let (start, seconds) = (Instant::now(), call.first().number()?);
        vm.console.flush()?;
        while start.elapsed().as_secs_f64() < seconds {
            std::thread::sleep(Duration::from_millis(2));
            vm.poll()?;
        }
        Ok(Value::Nil)
    }),
    builtin!("quit", ["save", "status"], quit),
    builtin!("q", ["save", "status"], quit),
];

fn connection(number: i64) -> Result<Value> {
    Value::Int(number).with("class", strings(["terminal", "connection"]))
}

/// Checks that an argument stands for standard input.
fn input(source: Argument) -> Result<()> {
    match source.given() {
        Some(given)
            if !given.inherits("connection")
                && !matches!(given.as_str(), Some("stdin" | "/dev/stdin")) =>
        {
            Err(refuse("reading of files")
                .with_hint("redirect the file to standard input, and read \"stdin\""))
        }
        _ => Ok(()),
    }
}

fn flush(vm: &mut Vm, _: Call) -> Result<Value> {
    vm.console.flush().map(|()| Value::Nil)
}

fn package(call: Call) -> Result<()> {
    call.in_order_up_to(1)?;
    match call.first().text()? {
        "base" | "stats" | "utils" | "methods" | "compiler" | "tools" => Ok(()),
        name => Err(refuse(format!("package '{name}'"))),
    }
}

fn quit(_: &mut Vm, call: Call) -> Result<Value> {
    let status = call.named::<2>()[1].option(Argument::number)?.unwrap_or(0.0) as i32;
    Err(Error::new(ErrorKind::Quit(status), format!("the program quit with status {status}")))
}
