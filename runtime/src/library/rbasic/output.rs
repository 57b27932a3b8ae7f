//! Printing, messages and errors.

use super::call::{Argument, Call, builtin};
use super::draft::Draft;
use crate::vector::{Extent, Mode, notation};
use crate::{Builtin, Elements, Error, ErrorKind, Form, Result, Shape, Value, Vm};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("print", ["x", "digits", "quote"], print).invisible(),
    builtin!("cat", ["...", "sep", "fill"], cat).invisible(),
    builtin!("writeLines", ["text", "sep"], write_lines).invisible(),
    builtin!("message", ["...", "appendLF"], message).invisible(),
    builtin!("stop", ["...", "call."], stop),
    builtin!("stopifnot", ["...", "...names"], stop_if_not).invisible(),
    builtin!("invisible", ["x"], |_, call| Ok(call
        .first()
        .given()
        .cloned()
        .unwrap_or(Value::Null)))
    .form(Form::Identity)
    .invisible(),
];

/// Gathers output, so that a short line reaches the console in one piece.
struct Printer<'a> {
    vm: &'a mut Vm,
    pending: Draft,
}

impl Printer<'_> {
    const BLOCK: usize = 4096;

    fn new(vm: &mut Vm) -> Printer<'_> {
        Printer { vm, pending: Draft::default() }
    }

    /// Where the next element goes.
    fn draft(&mut self) -> Result<&mut Draft> {
        if self.pending.len() >= Self::BLOCK {
            self.flush()?;
            self.vm.poll()?;
        }
        Ok(&mut self.pending)
    }

    fn flush(&mut self) -> Result<()> {
        let outcome = self.vm.console.print(&self.pending);
        self.pending.clear();
        outcome
    }
}

/// How the elements of a value print.
#[derive(Clone, Copy)]
struct Style {
    digits: usize,
    quoted: bool,
}

/// Prints a value as a top-level statement does.
pub(super) fn show(vm: &mut Vm, value: &Value) -> Result<()> {
    show_in(vm, value, Style { digits: notation::PRINTED, quoted: true })
}

fn show_in(vm: &mut Vm, value: &Value, style: Style) -> Result<()> {
    if value.length() == 0 {
        let mode = Mode::of(value);
        let name = if mode == Mode::Numeric { "number" } else { mode.name() };
        return vm.console.print(&format!("{name}(0)\n"));
    }
    let Shape { rows, columns } = Extent::of(value).as_row();
    let (mut printer, all) = (Printer::new(vm), value.elements());
    for row in 0..rows {
        for column in 0..columns {
            let (draft, position) = (printer.draft()?, row + column * rows);
            match all {
                Elements::Texts(all)
                    if style.quoted
                        && let Some(text) = &all[position] =>
                {
                    draft.quoted(text)?;
                }
                _ => draft.element(all, position, style.digits)?,
            }
            draft.push(if column + 1 == columns { "\n" } else { " " })?;
        }
    }
    printer.flush()
}

/// A number of significant digits.
pub(super) fn digits(argument: Argument) -> Result<usize> {
    const MOST: usize = 22;
    match argument.option(Argument::count)? {
        None => Ok(notation::PRINTED),
        Some(digits @ ..=MOST) => Ok(digits.max(1)),
        Some(_) => Err(argument.invalid(&format!("must be at most {MOST}"))),
    }
}

fn print(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, significant, quote] = call.named();
    show_in(vm, x.value()?, Style { digits: digits(significant)?, quoted: quote.flag_or(true)? })?;
    x.value().cloned()
}

fn cat(vm: &mut Vm, call: Call) -> Result<Value> {
    let [sep, fill] = call.named();
    let separators = match sep.given().map(Value::elements) {
        None => &[][..],
        Some(Elements::Texts(separators)) if !separators.is_empty() => separators,
        Some(_) => return Err(sep.invalid("must be a string")),
    };
    if call.rest().iter().any(|value| Mode::of(value) == Mode::Function) {
        return Err(call.types());
    }
    let separators = separators.iter().map(|it| it.as_deref().unwrap_or(notation::NULL));
    let ends_line = separators.clone().any(|it| it.contains('\n'));
    let (fill, mut separators) = (fill.flag()?, separators.cycle());
    let mut separate = |draft: &mut Draft| draft.push(separators.next().unwrap_or(" "));
    let mut printer = Printer::new(vm);
    for (place, value) in call.rest().iter().enumerate() {
        // As in R, an empty vector gets its separator too, unless it is `c()`.
        if place > 0 && (value.length() > 0 || Mode::of(value) != Mode::Null) {
            separate(printer.draft()?)?;
        }
        for position in 0..value.length() {
            let draft = printer.draft()?;
            if position > 0 {
                separate(draft)?;
            }
            draft.element(value.elements(), position, notation::PRINTED)?;
        }
    }
    if ends_line || fill {
        printer.pending.push("\n")?;
    }
    printer.flush().map(|()| Value::Null)
}

fn write_lines(vm: &mut Vm, call: Call) -> Result<Value> {
    let [text, sep] = call.named();
    let Elements::Texts(lines) = text.value()?.elements() else { return Err(call.types()) };
    let (end, mut printer) = (sep.option(Argument::text)?.unwrap_or("\n"), Printer::new(vm));
    for line in lines {
        let draft = printer.draft()?;
        draft.push(line.as_deref().unwrap_or(notation::NULL))?;
        draft.push(end)?;
    }
    printer.flush().map(|()| Value::Null)
}

/// All the elements of the remaining arguments, with nothing between them.
fn joined(vm: &mut Vm, call: Call) -> Result<Draft> {
    let mut draft = Draft::default();
    for value in call.rest() {
        for position in 0..value.length() {
            vm.poll()?;
            draft.element(value.elements(), position, notation::CONVERTED)?;
        }
    }
    Ok(draft)
}

fn message(vm: &mut Vm, call: Call) -> Result<Value> {
    let [ends_line] = call.named();
    let mut text = joined(vm, call)?;
    if ends_line.flag_or(true)? {
        text.push("\n")?;
    }
    vm.console.message(&text).map(|()| Value::Null)
}

fn stop(vm: &mut Vm, call: Call) -> Result<Value> {
    Err(Error::new(ErrorKind::Stopped, joined(vm, call)?.trim_end_matches('\n')))
}

fn stop_if_not(_: &mut Vm, call: Call) -> Result<Value> {
    let holds = |value: &Value| match value.elements() {
        Elements::Logicals(all) => all.iter().all(|&truth| truth == true.into()),
        _ => value.length() == 0,
    };
    let Some(failed) = call.rest().iter().position(|value| !holds(value)) else {
        return Ok(Value::Null);
    };
    let from_end = call.rest().len() - 1 - failed;
    let message = match call.rest_names().elements() {
        Elements::Texts(names) if let Some(Some(name)) = names.iter().nth_back(from_end) => {
            name.to_string()
        }
        _ => format!("condition {} of 'stopifnot' is not TRUE", failed + 1),
    };
    Err(Error::new(ErrorKind::Stopped, message))
}
