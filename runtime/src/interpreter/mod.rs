//! The interpreter.

use crate::{Error, ErrorKind, Result, Value, Vm};

pub(crate) fn run_module(_: &mut Vm, _: poliz_ir::Module, _: &mut dyn FnMut(Error)) -> Result<()> {
    Err(Error::new(ErrorKind::Internal, "the interpreter is not written yet"))
}

pub(crate) fn call_back(_: &mut Vm, _: &Value, _: &mut [Value]) -> Result<Value> {
    Err(Error::new(ErrorKind::Internal, "the interpreter is not written yet"))
}
