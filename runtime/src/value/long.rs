//! Integers that do not fit 64 bits. Only this file knows the crate behind them.

use super::{Shared, Value};
use crate::{Error, Result, Vm, memory};
use dashu_int::{IBig, Sign, ops::BitTest};
use poliz_ir::Arith;
use std::borrow::Cow;
use std::cmp::Ordering;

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

    /// The decimal digits of an integer of any size, after a minus if it is negative.
    pub fn decimal(vm: &mut Vm, integer: &Value) -> Result<String> {
        let long = match integer {
            Value::Int(small) => return Ok(small.to_string()),
            Value::Long(long) => long,
            _ => return Err(Error::types("print")),
        };
        vm.poll()?;
        memory::ensure(size(&long.0) * 3)?;
        Ok(long.0.to_string())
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
        let (left, right) = (&*left, &*right);
        vm.poll()?;
        memory::ensure(size(left) + size(right))?;
        Ok(Long::value(match op {
            Arith::Add => left + right,
            Arith::Sub => left - right,
            Arith::Mul => left * right,
            Arith::Div | Arith::Rem if right.is_zero() => return Err(Error::division_by_zero()),
            Arith::Div => left / right,
            Arith::Rem => left % right,
            Arith::Pow | Arith::FloorDiv => return Err(Error::types(op.token())),
        }))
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
