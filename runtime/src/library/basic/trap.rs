//! ON ERROR: which errors a program may handle, and Microsoft's codes for them.
//!
//! The interpreter offers each error of a module with [`poliz_ir::OnError::Trap`] to [`catch`], and
//! if that takes it, runs the module's last statement. Finding the handler and the statement to
//! resume is that code's work; only the error itself is kept here.

use super::count;
use crate::{Error, ErrorKind, Result, Value, Vm};

/// Codes, with the message that `ERROR` gives each. An error of ours that starts with the same
/// words has that code.
const CODES: &[(i64, &str)] = &[
    (1, "NEXT without FOR"),
    (2, "syntax error"),
    (3, "RETURN without GOSUB"),
    (3, "POP without GOSUB"),
    (4, "out of DATA"),
    (5, "illegal function call"),
    (6, "overflow"),
    (7, "out of memory"),
    (8, "undefined line number"),
    (9, "subscript out of range"),
    (10, "duplicate definition"),
    (11, "division by zero"),
    (13, "type mismatch"),
    (18, "undefined user function"),
    (20, "RESUME without error"),
    (26, "FOR without NEXT"),
    (29, "WHILE without WEND"),
    (30, "WEND without WHILE"),
];

#[derive(Default)]
pub struct Trap {
    is_armed: bool,
    /// The error being handled, with its code.
    caught: Option<(Error, i64)>,
    /// The code of the error that is about to be raised, where the error itself does not tell.
    announced: Option<i64>,
}

/// Takes an error for the program's handler, or gives back the one that ends the program.
pub(crate) fn catch(vm: &mut Vm, error: Error) -> Result<()> {
    let trap = vm.state::<Trap>();
    let code = trap.announced.take().or_else(|| code_of(&error));
    match (trap.caught.take(), code) {
        (None, Some(code)) if trap.is_armed => {
            trap.caught = Some((error, code));
            Ok(())
        }
        (Some((unhandled, _)), _) if !trap.is_armed => Err(unhandled),
        _ => Err(error),
    }
}

/// The end of the input has no code, or a handler that asks again would never end. Nor has a word
/// that we lack, which a handler would hide.
fn code_of(error: &Error) -> Option<i64> {
    let worded = CODES.iter().find(|(_, words)| error.0.message.starts_with(words));
    match error.kind() {
        ErrorKind::Input if error.0.message.starts_with("type mismatch") => Some(2),
        _ if let Some(&(code, _)) = worded => Some(code),
        ErrorKind::Argument | ErrorKind::Host => Some(5),
        ErrorKind::Overflow => Some(6),
        ErrorKind::Control => Some(8),
        ErrorKind::Subscript => Some(9),
        ErrorKind::Types(_) => Some(13),
        ErrorKind::UndefinedFunction(_) => Some(18),
        _ => None,
    }
}

/// ON ERROR GOTO, with the handler's line. Line 0 ends trapping, and within a handler lets its
/// error end the program after all.
pub fn arm(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let trap = vm.state::<Trap>();
    trap.is_armed = count(&operands[0])? != 0;
    match trap.caught {
        Some((_, code)) if !trap.is_armed => Err(error_of(code)),
        _ => Ok(Value::Unset),
    }
}

/// Ends the handling of an error.
pub fn resume(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let trap = vm.state::<Trap>();
    if trap.caught.take().is_none() {
        trap.is_armed = false;
        return Err(error_of(20));
    }
    Ok(Value::Unset)
}

/// ERR.
pub fn code(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    Ok(Value::Number(vm.state::<Trap>().caught.as_ref().map_or(0, |it| it.1) as f64))
}

/// Gives the next error its code.
pub fn announce(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    vm.state::<Trap>().announced = Some(count(&operands[0])?);
    Ok(Value::Unset)
}

/// ERROR: fails with the error of a code.
pub fn simulate(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let code = count(&operands[0])?;
    if !(1..=255).contains(&code) {
        return Err(Error::argument(format!("ERROR takes a code from 1 to 255, not {code}")));
    }
    vm.state::<Trap>().announced = Some(code);
    Err(error_of(code))
}

fn error_of(code: i64) -> Error {
    let known = CODES.iter().find(|it| it.0 == code);
    Error::new(ErrorKind::Stopped, known.map_or_else(|| format!("error {code}"), |it| it.1.into()))
}
