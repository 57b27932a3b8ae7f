//! Integers that do not fit 64 bits. Only this file knows the crate behind them.

use super::{Shared, Value};
use crate::{Error, Result, Vm, memory};
use dashu_int::{IBig, Sign, ops::BitTest};
use poliz_ir::Arith;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

/// Up to this many bytes, multiplying, dividing or converting takes a fraction of a second.
const QUICK_BYTES: usize = 250_000;
/// How many times the size of its operands such an operation may need while it works.
const WORKING_SPACE: usize = 8;

/// An integer outside the range of `i64`.
#[derive(Debug)]
pub struct Long(IBig);

impl Long {
    /// The integer that decimal digits after an optional sign spell: an `Int` if it fits one.
    pub fn parse(digits: &str) -> Option<Value> {
        match digits.parse() {
            Ok(small) => Some(Value::Int(small)),
            Err(_) => digits.parse().ok().map(Long::value),
        }
    }

    /// As [`Long::parse`], for input, whose length the program's text does not bound.
    pub fn read(vm: &mut Vm, digits: String) -> Result<Option<Value>> {
        if digits.len() <= QUICK_BYTES {
            return Ok(Long::parse(&digits));
        }
        let parsed = interruptibly(vm, digits.len() / 2, move || digits.parse())?;
        Ok(parsed.ok().map(Long::value))
    }

    /// The decimal digits of an integer of any size, after a minus if it is negative.
    pub fn decimal(vm: &mut Vm, integer: &Value) -> Result<String> {
        let long = match integer {
            Value::Int(small) => return Ok(small.to_string()),
            Value::Long(long) => long,
            _ => return Err(Error::types("print")),
        };
        vm.poll()?;
        let bytes = size(&long.0);
        if bytes <= QUICK_BYTES {
            return memory::ensure(bytes * 3).map(|()| long.0.to_string());
        }
        let integer = long.0.clone();
        interruptibly(vm, bytes, move || integer.to_string())
    }

    /// Whether it is below zero.
    pub fn is_negative(&self) -> bool {
        self.0.sign() == Sign::Negative
    }

    /// `+ - * / %` on two integers of any size. Division truncates.
    pub(crate) fn arith(vm: &mut Vm, op: Arith, left: &Value, right: &Value) -> Result<Value> {
        let (Some(left), Some(right)) = (widen(left), widen(right)) else {
            return Err(Error::types(op.token()));
        };
        let operate: fn(&IBig, &IBig) -> IBig = match op {
            Arith::Add => |left, right| left + right,
            Arith::Sub => |left, right| left - right,
            Arith::Mul => |left, right| left * right,
            Arith::Div | Arith::Rem if right.is_zero() => return Err(Error::division_by_zero()),
            Arith::Div => |left, right| left / right,
            Arith::Rem => |left, right| left % right,
            Arith::Pow | Arith::FloorDiv => return Err(Error::types(op.token())),
        };
        vm.poll()?;
        let (bytes, least) = (size(&left) + size(&right), size(&left).min(size(&right)));
        let is_linear = matches!(op, Arith::Add | Arith::Sub) || least <= size_of::<i128>();
        if is_linear || bytes <= QUICK_BYTES {
            return memory::ensure(bytes).map(|()| Long::value(operate(&left, &right)));
        }
        memory::ensure(bytes)?;
        let (left, right) = (left.into_owned(), right.into_owned());
        interruptibly(vm, bytes, move || operate(&left, &right)).map(Long::value)
    }

    /// The order of two integers of any size.
    pub(crate) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
        Some(widen(left)?.cmp(&widen(right)?))
    }

    fn value(integer: IBig) -> Value {
        i64::try_from(&integer).map(Value::Int).unwrap_or_else(|_| {
            memory::charge(size(&integer));
            Value::Long(Shared::new(Long(integer)))
        })
    }
}

impl Drop for Long {
    fn drop(&mut self) {
        memory::refund(size(&self.0));
    }
}

/// Does `work` on operands of this many `bytes`, and answers the alarm meanwhile.
///
/// The crate's routines cannot be stopped, so they get a thread. One that is given up on finishes
/// its operation alone, and holds nothing of the engine's.
fn interruptibly<T: Send + 'static>(
    vm: &mut Vm,
    bytes: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T> {
    // The crate cannot report that it is out of memory, so find out first.
    drop(memory::with_capacity::<u8>(bytes.saturating_mul(WORKING_SPACE))?);
    let (sender, outcome) = channel();
    let worker = std::thread::Builder::new().spawn(move || _ = sender.send(work()));
    worker.map_err(|_| memory::exhausted())?;
    loop {
        match outcome.recv_timeout(Duration::from_millis(10)) {
            Ok(result) => return Ok(result),
            Err(RecvTimeoutError::Timeout) => vm.poll()?,
            Err(RecvTimeoutError::Disconnected) => return Err(memory::exhausted()),
        }
    }
}

fn size(integer: &IBig) -> usize {
    integer.bit_len() / 8
}

fn widen(value: &Value) -> Option<Cow<'_, IBig>> {
    match value {
        Value::Int(small) => Some(Cow::Owned(IBig::from(*small))),
        Value::Long(long) => Some(Cow::Borrowed(&long.0)),
        _ => None,
    }
}
