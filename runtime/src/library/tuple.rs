//! Vec's output.

use crate::{Builtin, Error, Result, Value, Vm};
use std::fmt::Write;

pub(super) static SERVICES: &[Builtin] = &[Builtin::service("tuple.print", print)];

/// Prints its operands with nothing between them, and ends the line.
fn print(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let mut line = String::new();
    for operand in operands {
        _ = match operand {
            Value::Text(text) => line.write_str(text),
            Value::Int(integer) => write!(line, "{integer}"),
            Value::Tuple(tuple) => match tuple.parts() {
                [x, y, z] => write!(line, "vec({x}, {y}, {z})"),
                parts => write!(line, "vec({}, {})", parts[0], parts[1]),
            },
            _ => return Err(Error::types("print")),
        };
    }
    line.push('\n');
    vm.console.print(&line).map(|()| Value::Unset)
}
