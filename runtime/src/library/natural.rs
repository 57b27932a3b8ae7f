//! EXPR's input and output.

use crate::{Builtin, Error, ErrorKind, Long, Result, Value, Vm};

pub(super) static SERVICES: &[Builtin] =
    &[Builtin::service("natural.print", print), Builtin::service("natural.read", read)];

fn print(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let mut line = Long::decimal(vm, &operands[0])?;
    line.push('\n');
    vm.console.print(&line).map(|()| Value::Unset)
}

/// The latest line of input, and how much of it `read` has taken.
#[derive(Default)]
struct Input {
    line: String,
    taken: usize,
}

pub(crate) fn forget_input(vm: &mut Vm) {
    *vm.state() = Input::default();
}

/// The next blank-separated word of input. A word that is no natural number is used up too.
fn read(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    // A file from DOS may end with Ctrl-Z.
    let is_blank = |character: char| character.is_whitespace() || character == '\x1A';
    let word = loop {
        let Input { line, taken } = vm.state();
        let rest = line[*taken..].trim_start_matches(is_blank);
        let word = rest.split(is_blank).next().unwrap_or(rest);
        *taken = line.len() - rest.len() + word.len();
        if !word.is_empty() {
            break word.to_owned();
        }
        let ended = || Error::new(ErrorKind::Input, "the input has ended");
        *vm.state() = Input { line: vm.read_line()?.ok_or_else(ended)?, taken: 0 };
    };
    let start: String = word.chars().take(30).collect();
    let is_natural = word.bytes().all(|byte| byte.is_ascii_digit());
    let number = if is_natural { Long::read(vm, word)? } else { None };
    number.ok_or_else(|| Error::new(ErrorKind::Input, format!("'{start}' is not a natural number")))
}
