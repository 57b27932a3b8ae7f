//! PRINT.

use super::{Classic, Dialect, count};
use crate::{Error, Result, Value, Vm};

/// The width of the zones that a comma moves between.
const ZONE: usize = 14;

/// How many characters the current line of output has.
#[derive(Default)]
pub struct Column(usize);

/// Prints, and keeps count of the column.
pub fn text(vm: &mut Vm, text: &str) -> Result<Value> {
    let Column(column) = vm.state();
    for byte in text.bytes() {
        match byte {
            b'\n' | b'\r' => *column = 0,
            // Control characters and UTF-8's continuation bytes take no room.
            ..b' ' | 0x7F..0xC0 => {}
            _ => *column += 1,
        }
    }
    vm.console.print(text).map(|()| Value::Unset)
}

pub fn item<D: Dialect>(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let mut numeral = match &operands[0] {
        Value::Text(string) => return text(vm, string),
        number => D::numeral(number)?,
    };
    numeral.push_str(D::AFTER_NUMBER);
    text(vm, &numeral)
}

pub fn line<D: Dialect>(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    item::<D>(vm, operands)?;
    text(vm, "\n")
}

/// WRITE: the operands with commas between, and strings in quotes.
pub fn record(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    for (index, operand) in operands.iter().enumerate() {
        text(vm, if index == 0 { "" } else { "," })?;
        match operand {
            Value::Text(string) => {
                ["\"", string, "\""].iter().try_for_each(|part| text(vm, part).map(drop))?
            }
            number => _ = text(vm, Classic::numeral(number)?.trim_start())?,
        }
    }
    text(vm, "\n")
}

/// CLS: clears a terminal, and does nothing to other output.
pub fn clear_screen(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    if vm.console.output_is_terminal {
        vm.console.print("\x1b[H\x1b[2J")?;
        note_line_end(vm);
    }
    Ok(Value::Unset)
}

pub fn zone(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let column = vm.state::<Column>().0;
    spaces(vm, ZONE - column % ZONE)
}

/// Moves on to a column, counted from 1, unless the line is that long already.
pub fn tab(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let wanted = count(&operands[0])?.max(1) as usize - 1;
    let column = vm.state::<Column>().0;
    spaces(vm, wanted.saturating_sub(column))
}

pub fn spc(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let wanted = usize::try_from(count(&operands[0])?);
    spaces(vm, wanted.map_err(|_| Error::argument("SPC of a negative number"))?)
}

pub fn pos(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    Ok(Value::Number(vm.state::<Column>().0 as f64))
}

fn spaces(vm: &mut Vm, mut wanted: usize) -> Result<Value> {
    const SPACES: &str = "                                                                ";
    while wanted > SPACES.len() {
        text(vm, SPACES)?;
        vm.poll()?;
        wanted -= SPACES.len();
    }
    text(vm, &SPACES[..wanted])
}

/// Notes that a terminal has shown the line end that a person typed.
pub fn note_line_end(vm: &mut Vm) {
    *vm.state() = Column(0);
}
