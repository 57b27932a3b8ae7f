//! Arithmetic, comparisons, logic and conditions.

use super::elementwise::next;
use super::{Extent, Mode, coerce, numbers, paced, truths, zip};
use crate::{Elements, Error, ErrorKind, Result, Text, Truth, Value, Vm, scalar};
use poliz_ir::{Arith, Compare, Logic, Unary};

/// Evaluates `$body` with `$op` as a constant, so that each operator gets a loop of its own.
macro_rules! specialised {
    ($op:expr, $type:ident: $($variant:ident)*, |$constant:ident| $body:expr) => {
        match $op {
            $($type::$variant => {
                const $constant: $type = $type::$variant;
                $body
            })*
        }
    };
}

pub(crate) fn arith(vm: &mut Vm, op: Arith, left: &Value, right: &Value) -> Result<Value> {
    let spelling = match op {
        Arith::Rem => "%%",
        Arith::FloorDiv => "%/%",
        _ => op.token(),
    };
    if Mode::of(left).max(Mode::of(right)) > Mode::Numeric {
        let (left, right) = (Mode::of(left).name(), Mode::of(right).name());
        let message = format!("'{spelling}' cannot take the modes {left} and {right}");
        return Err(Error::new(ErrorKind::Types(spelling.into()), message));
    }
    let (a, b) = (numbers(vm, left, spelling)?, numbers(vm, right, spelling)?);
    let shape = Extent::of(left).join(Extent::of(right))?.shape;
    let results = specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| {
        zip(vm, &a, &b, |a, b| scalar::arith(OP, a, b))
    });
    Ok(Value::shaped(results?, shape))
}

/// As [`arith`] for a short vector of numbers with a number or its like, in the place of an operand
/// that nothing else holds. It takes that operand.
pub(crate) fn arith_in_place(op: Arith, left: &mut Value, right: &mut Value) -> Option<Value> {
    fn update(own: &mut Value, other: &Value, function: impl Fn(f64, f64) -> f64) -> Option<Value> {
        const SHORT: usize = 1 << 10;
        let Value::Numbers(vector) = own else { return None };
        let (length, shape) = (vector.len(), vector.shape());
        let all = vector.get_mut().filter(|_| (2..SHORT).contains(&length))?;
        match other {
            Value::Number(other) => all.iter_mut().for_each(|it| *it = function(*it, *other)),
            Value::Numbers(others) if (others.len(), others.shape()) == (length, shape) => {
                all.iter_mut().zip(&**others).for_each(|(it, other)| *it = function(*it, *other));
            }
            _ => return None,
        }
        Some(own.take())
    }
    specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| {
        update(left, right, |own, other| scalar::arith(OP, own, other))
            .or_else(|| update(right, left, |own, other| scalar::arith(OP, other, own)))
    })
}

pub(crate) fn compare(vm: &mut Vm, op: Compare, left: &Value, right: &Value) -> Result<Value> {
    let mode = Mode::of(left).max(Mode::of(right));
    if mode == Mode::Function {
        return Err(Error::types(op.token()));
    }
    if let (Value::Text(a), Value::Text(b)) = (left, right) {
        return Ok(scalar::holds(op, a, b).into());
    }
    let Extent { length, shape } = Extent::of(left).join(Extent::of(right))?;
    let results = if mode == Mode::Character {
        let (a, b) = (coerce::<Option<Text>>(vm, left)?, coerce::<Option<Text>>(vm, right)?);
        let (mut at_left, mut at_right) = (0, 0);
        paced::try_tabulate(vm, length, |_| {
            let pair = next(&a, &mut at_left).as_ref().zip(next(&b, &mut at_right).as_ref());
            Ok(pair.map_or(Truth::Null, |(a, b)| scalar::holds(op, a, b).into()))
        })
    } else {
        let (a, b) = (coerce(vm, left)?, coerce(vm, right)?);
        specialised!(op, Compare: Eq Ne Lt Le Gt Ge, |OP| {
            zip(vm, &a, &b, |a, b| scalar::compare(OP, a, b))
        })
    };
    Ok(Value::shaped(results?, shape))
}

pub(crate) fn logic(vm: &mut Vm, op: Logic, left: &Value, right: &Value) -> Result<Value> {
    let spelling = if op == Logic::And { "&" } else { "|" };
    let (a, b) = (truths(vm, left, spelling)?, truths(vm, right, spelling)?);
    let shape = Extent::of(left).join(Extent::of(right))?.shape;
    let results = specialised!(op, Logic: And Or, |OP| zip(vm, &a, &b, |a, b| a.join(OP, b)));
    Ok(Value::shaped(results?, shape))
}

pub(crate) fn unary(vm: &mut Vm, op: Unary, operand: &Value) -> Result<Value> {
    let shape = operand.shape();
    Ok(match op {
        Unary::Not => {
            let truths = truths(vm, operand, "!")?;
            Value::shaped(paced::map(vm, &truths, |&it| !it)?, shape)
        }
        Unary::Neg => {
            let numbers = numbers(vm, operand, "-")?;
            Value::shaped(paced::map(vm, &numbers, |&it| -it)?, shape)
        }
        Unary::Plus if Mode::of(operand) == Mode::Numeric => operand.clone(),
        Unary::Plus => Value::shaped(numbers(vm, operand, "+")?.into_owned(), shape),
    })
}

/// The truth of the first element, NULL if there is none, and nothing for strings and functions.
fn first_truth(value: &Value) -> Option<Truth> {
    match value.elements() {
        Elements::Logicals(&[first, ..]) => Some(first),
        Elements::Numbers(&[first, ..]) => Some(Truth::of_number(first)),
        Elements::Texts(_) | Elements::Functions(_) => None,
        _ => Some(Truth::Null),
    }
}

/// The condition of an `if` or a loop.
pub(crate) fn condition(value: &Value) -> Result<bool> {
    let fault = match first_truth(value) {
        Some(Truth::True) => return Ok(true),
        Some(Truth::False) => return Ok(false),
        _ if value.length() == 0 => "empty",
        Some(Truth::Null) => "NULL",
        None if Mode::of(value) == Mode::Character => "a string",
        None => "a function",
    };
    Err(Error::new(ErrorKind::Condition, format!("the condition is {fault}")))
}

/// An operand of `&&` or `||`.
pub(crate) fn truth(op: Logic, operand: &Value) -> Result<Truth> {
    first_truth(operand).ok_or_else(|| Error::types(if op == Logic::And { "&&" } else { "||" }))
}
