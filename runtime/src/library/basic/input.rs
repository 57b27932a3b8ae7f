//! INPUT: a stream of items in the course's dialect, and a dialogue in the classic one.

use super::{TRY_CLASSIC, numerals, print, quoted};
use crate::{Error, ErrorKind, Result, Value, Vm};
use std::collections::VecDeque;

/// What has been read and not yet assigned.
#[derive(Default)]
pub struct Input {
    /// The stream's current line.
    line: String,
    /// Where its next item starts, if it has another.
    next: Option<usize>,
    /// The answers in a dialogue.
    answers: VecDeque<Value>,
}

fn read_line(vm: &mut Vm) -> Result<String> {
    let line = vm.read_line()?;
    if vm.console.input_is_terminal {
        print::note_line_end(vm);
    }
    line.ok_or_else(|| Error::new(ErrorKind::Input, "INPUT has reached the end of the input"))
}

/// Takes the stream's next item, which ends at a character that `ends` accepts or with its line.
fn item(vm: &mut Vm, ends: impl Fn(char) -> bool) -> Result<&str> {
    if vm.state::<Input>().next.is_none() {
        let line = read_line(vm)?;
        *vm.state() = Input { line, ..Input::default() };
    }
    let Input { line, next, .. } = vm.state();
    let rest = line[next.unwrap_or(0)..].trim_start();
    let (item, rest) = rest.split_at(rest.find(ends).unwrap_or(rest.len()));
    let rest = rest.trim_start();
    let rest = rest.strip_prefix(',').unwrap_or(rest).trim_start();
    *next = (!rest.is_empty()).then(|| line.len() - rest.len());
    Ok(item.trim_end())
}

pub fn text(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    item(vm, |c| c == ',').map(Value::from)
}

pub fn number(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    loop {
        let item = item(vm, |c| c == ',' || c.is_whitespace())?;
        if !item.is_empty() {
            return numerals::parse_exact(item)?.ok_or_else(|| {
                let message = format!("INPUT expected a number, found {}", quoted(item));
                Error::new(ErrorKind::Input, message).with_hint(TRY_CLASSIC)
            });
        }
    }
}

/// Prompts, and reads a line. It is echoed where no terminal has shown it.
fn reply(vm: &mut Vm, prompt: &str) -> Result<String> {
    print::text(vm, prompt)?;
    let line = read_line(vm)?;
    if !vm.console.input_is_terminal {
        print::text(vm, &line)?;
        print::text(vm, "\n")?;
    }
    Ok(line)
}

/// LINE INPUT: the reply as it was typed.
pub fn whole_line(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    reply(vm, super::text(&operands[0])?).map(|line| Value::from(&*line))
}

/// Asks until it has an answer for each `#` and `$` of the second operand.
pub fn ask(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (prompt, kinds) = (super::text(&operands[0])?, super::text(&operands[1])?.as_bytes());
    let mut answers = VecDeque::new();
    while answers.len() < kinds.len() {
        let line = reply(vm, if answers.is_empty() { prompt } else { "?? " })?;
        for item in split(&line) {
            let answer = match kinds.get(answers.len()) {
                Some(b'$') => Some(unquoted(item).into()),
                Some(_) => numerals::parse_real(item).map(Value::Number),
                None => {
                    print::text(vm, "?EXTRA IGNORED\n")?;
                    break;
                }
            };
            let Some(answer) = answer else {
                print::text(vm, "?REDO FROM START\n")?;
                answers.clear();
                break;
            };
            answers.push_back(answer);
        }
    }
    vm.state::<Input>().answers = answers;
    Ok(Value::Unset)
}

/// The next of the answers that [`ask`] got.
pub fn answer(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let answer = vm.state::<Input>().answers.pop_front();
    answer.ok_or_else(|| Error::new(ErrorKind::Internal, "INPUT has not asked for this item"))
}

/// The items of a reply. One that starts with a quote may hold commas.
fn split(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let text = rest?.trim_start();
        let quoted =
            text.strip_prefix('"').map_or(0, |it| it.find('"').map_or(text.len(), |at| at + 2));
        let end = text[quoted..].find(',').map(|at| quoted + at);
        rest = end.map(|end| &text[end + 1..]);
        Some(text[..end.unwrap_or(text.len())].trim_end())
    })
}

fn unquoted(item: &str) -> &str {
    item.strip_prefix('"').map_or(item, |inner| inner.strip_suffix('"').unwrap_or(inner))
}
