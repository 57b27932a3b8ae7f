//! Arithmetic, comparisons, logic and conditions.

use super::elementwise::next;
use super::{Extent, Mode, coerce, numbers, paced, truths, zip};
use crate::{Elements, Error, ErrorKind, Result, Text, Truth, Value, Vm, scalar, specialised};
use arrayvec::ArrayVec;
use poliz_ir::{Arith, Compare, Logic, Unary};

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
    if op == Arith::Pow && a.len().max(b.len()) >= POWERS_AT_ONCE && !matches!(*b, [2.0 | 3.0]) {
        return Ok(Value::shaped(powers(vm, &a, &b)?, shape));
    }
    let results = specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| {
        zip(vm, &a, &b, |a, b| scalar::arith(OP, a, b))
    });
    Ok(Value::shaped(results?, shape))
}

/// How many powers are computed together.
const POWERS_AT_ONCE: usize = 128;

fn powers(vm: &mut Vm, bases: &[f64], exponents: &[f64]) -> Result<Vec<f64>> {
    let (mut all, mut at_exponent) = (zip(vm, bases, exponents, |base, _| base)?, 0);
    for part in all.chunks_mut(POWERS_AT_ONCE) {
        vm.poll()?;
        let own: ArrayVec<f64, POWERS_AT_ONCE> =
            part.iter().map(|_| *next(exponents, &mut at_exponent)).collect();
        scalar::power_all(part, &own);
    }
    Ok(all)
}

/// As [`arith`] for a vector of numbers with a number or its like, in the place of `own` if nothing
/// else holds that. `own` is the left operand unless they are `exchanged`.
#[inline]
pub(crate) fn update(op: Arith, own: &mut Value, other: &Value, exchanged: bool) -> Option<()> {
    #[inline(always)]
    fn zip(own: &mut [f64], other: &[f64], function: impl Fn(f64, f64) -> f64) {
        match *other {
            [other] => own.iter_mut().for_each(|it| *it = function(*it, other)),
            _ => own.iter_mut().zip(other).for_each(|(it, &other)| *it = function(*it, other)),
        }
    }
    let Value::Numbers(own) = own else { return None };
    let other = match other {
        Value::Number(number) => std::slice::from_ref(number),
        Value::Numbers(all) if (all.len(), all.shape()) == (own.len(), own.shape()) => all,
        _ => return None,
    };
    let longest = if op == Arith::Pow { POWERS_AT_ONCE } else { 1 << 10 };
    let own = own.get_mut().filter(|all| (2..longest).contains(&all.len()))?;
    specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| match exchanged {
        false => zip(own, other, |own, other| scalar::arith(OP, own, other)),
        true => zip(own, other, |own, other| scalar::arith(OP, other, own)),
    });
    Some(())
}

/// As [`update`], in the place of either operand. It takes that one.
pub(crate) fn arith_in_place(op: Arith, left: &mut Value, right: &mut Value) -> Option<Value> {
    match update(op, left, right, false) {
        Some(()) => Some(left.take()),
        None => update(op, right, left, true).map(|()| right.take()),
    }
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
