//! DL's arrays, and its values as they print.

use crate::{Array, Builtin, Console, Error, Long, Result, Value, Vm, memory};

pub(super) static SERVICES: &[Builtin] = &[
    Builtin::service("term.array", array),
    Builtin::service("term.allocate", allocate),
    Builtin::service("term.print", print),
];

/// The array of its operands.
fn array(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    memory::collect(operands.iter_mut().map(Value::take)).map(Array::list)
}

/// An array of the given length, for `gen` to fill.
fn allocate(_: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let extent = match &operands[0] {
        &Value::Int(length @ 0..) => usize::try_from(length).unwrap_or(usize::MAX),
        Value::Long(length) if !length.is_negative() => usize::MAX,
        Value::Int(_) | Value::Long(_) => {
            return Err(Error::argument("the length of an array cannot be negative"));
        }
        _ => return Err(Error::types("gen")),
    };
    memory::filled(Value::Int(0), extent).map(Array::list)
}

/// Prints a value on a line. Arrays nest to any depth, so the open ones are kept on the heap.
fn print(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let (mut open, mut rest) = (Vec::new(), operands.iter());
    loop {
        let Some(value) = rest.next() else {
            let Some(outer) = open.pop() else { break };
            vm.console.print(")")?;
            rest = outer;
            continue;
        };
        vm.poll()?;
        vm.console.print(if open.is_empty() { "" } else { " " })?;
        match value {
            Value::Array(array) => {
                vm.console.print("(arr")?;
                memory::reserve(&mut open, 1)?;
                open.push(std::mem::replace(&mut rest, array.unpacked().iter()));
            }
            Value::Closure(function) if function.text().starts_with('(') => {
                form(&mut vm.console, function.text())?;
            }
            Value::Text(set) => form(&mut vm.console, set)?,
            // The host's functions have no text but their names.
            Value::Closure(host) => vm.console.print(&format!("(var {})", host.text()))?,
            Value::Host(host) => vm.console.print(&format!("(var {})", host.name))?,
            _ => {
                let digits = Long::decimal(vm, value)?;
                ["(val ", &digits, ")"].into_iter().try_for_each(|it| vm.console.print(it))?;
            }
        }
    }
    vm.console.print("\n").map(|()| Value::Unset)
}

/// Prints source text with one space between its tokens, and none inside a parenthesis.
fn form(console: &mut Console, text: &str) -> Result<()> {
    let is_word = |character: char| character.is_alphanumeric() || character == '_';
    let mut spaced = String::new();
    let mut previous = '(';
    for character in text.chars() {
        let continues = is_word(character) && (is_word(previous) || matches!(previous, '+' | '-'));
        if !character.is_whitespace() {
            if !continues && character != ')' && !spaced.is_empty() && !spaced.ends_with('(') {
                spaced.push(' ');
            }
            spaced.push(character);
        }
        previous = character;
    }
    console.print(&spaced)
}
