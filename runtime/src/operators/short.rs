//! The usual operations on short vectors of numbers.
//!
//! On three elements, the general operators spend ten times as long on modes, recycling, pacing and
//! moving their operands as on the arithmetic. These shortcuts borrow their operands, take only the
//! cases that need none of that, and allocate at most once. Each gives `None` for the rest, having
//! changed nothing. They are right in every dialect.

use super::Operation;
use crate::{Element, Form, Truth, Value, Vector, scalar, specialised, sum};
use arrayvec::ArrayVec;
use poliz_ir::{Arith, Compare, Domain, Indexing, Unary};

/// The most elements of a short vector.
const LONGEST: usize = 63;

/// The numbers of a short vector, unless it is one that a fused loop takes from `fused` elements on.
#[inline(always)]
fn numbers(value: &Value, fused: usize) -> Option<&Vector<f64>> {
    let Value::Numbers(all) = value else { return None };
    (2..fused.min(LONGEST + 1)).contains(&all.len()).then_some(all)
}

/// Whether an operation on these operands may have a shortcut here.
#[inline(always)]
pub(crate) fn concerns(operands: [&Value; 2], fused: usize) -> bool {
    operands.iter().any(|operand| numbers(operand, fused).is_some())
}

#[inline(always)]
fn tabulate<T: Element>(like: &Vector<f64>, element: impl FnMut(usize) -> T) -> Option<Value> {
    Vector::tabulate(like.len(), like.shape(), element).ok().map(T::wrap)
}

#[inline(always)]
fn are_alike(left: &Vector<f64>, right: &Vector<f64>) -> bool {
    left.len() == right.len() && left.shape() == right.shape()
}

#[inline(always)]
fn zip<T: Element>(left: &Value, right: &Value, function: impl Fn(f64, f64) -> T) -> Option<Value> {
    match (left, right) {
        (Value::Numbers(a), &Value::Number(b)) => tabulate(a, |at| function(a[at], b)),
        (&Value::Number(a), Value::Numbers(b)) => tabulate(b, |at| function(a, b[at])),
        (Value::Numbers(a), Value::Numbers(b)) if are_alike(a, b) => {
            tabulate(a, |at| function(a[at], b[at]))
        }
        _ => None,
    }
}

/// An operation that [`concerns`] this module. With one operand, that is given twice.
#[inline]
pub(crate) fn compute(operation: Operation, left: &Value, right: &Value) -> Option<Value> {
    match (operation, left, right) {
        (Operation::Arith(op, Domain::Vector), ..) => {
            specialised!(op, Arith: Add Sub Mul Div Rem Pow FloorDiv, |OP| {
                zip(left, right, |a, b| scalar::arith(OP, a, b))
            })
        }
        (Operation::Compare(op, Domain::Vector), ..) => {
            specialised!(op, Compare: Eq Ne Lt Le Gt Ge, |OP| {
                zip::<Truth>(left, right, |a, b| scalar::compare(OP, a, b))
            })
        }
        (Operation::Unary(Unary::Neg, Domain::Vector), Value::Numbers(all), _) => {
            tabulate(all, |at| -all[at])
        }
        (Operation::Index(Indexing::Vector), Value::Numbers(all), Value::Numbers(subscripts)) => {
            selects(subscripts, all.len()).then_some(())?;
            tabulate(subscripts, |at| all[subscripts[at] as usize - 1])
        }
        _ => None,
    }
}

/// Whether these are a few plain subscripts, all within `length`.
#[inline(always)]
fn selects(subscripts: &Vector<f64>, length: usize) -> bool {
    (2..=LONGEST).contains(&subscripts.len())
        && subscripts.shape().is_none()
        && subscripts.iter().all(|&subscript| subscript >= 1.0 && subscript <= length as f64)
}

/// `target[subscripts] <- values`, with a value for each subscript.
#[inline]
pub(crate) fn assign(target: &mut Value, subscripts: &Value, values: &Value) -> Option<()> {
    let (Value::Numbers(target), Value::Numbers(subscripts), Value::Numbers(values)) =
        (target, subscripts, values)
    else {
        return None;
    };
    (subscripts.len() == values.len() && selects(subscripts, target.len())).then_some(())?;
    let all = target.get_mut()?;
    subscripts.iter().zip(values.iter()).for_each(|(&at, &value)| all[at as usize - 1] = value);
    Some(())
}

/// What a built-in of this form gives.
#[inline]
pub(crate) fn form<'a>(
    form: Form,
    mut arguments: impl ExactSizeIterator<Item = &'a Value>,
    fused: usize,
) -> Option<Value> {
    if form == Form::Extension {
        return combine(arguments);
    }
    let all = numbers(arguments.next()?, fused).filter(|_| arguments.len() == 0)?;
    match form {
        // The built-in may warn of a NaN.
        Form::Map(math) => tabulate(all, |at| math.apply(all[at]))
            .filter(|it| !matches!(it, Value::Numbers(all) if all.iter().any(|it| it.is_nan()))),
        Form::Sum => Some(Value::Number(sum(all))),
        Form::Least => all.iter().copied().reduce(scalar::least).map(Value::Number),
        Form::Greatest => all.iter().copied().reduce(scalar::greatest).map(Value::Number),
        _ => None,
    }
}

/// `c(...)`
#[inline]
fn combine<'a>(arguments: impl Iterator<Item = &'a Value>) -> Option<Value> {
    let mut all = ArrayVec::<f64, 16>::new();
    for argument in arguments {
        match argument {
            Value::Number(number) => all.try_push(*number).ok()?,
            Value::Numbers(numbers) => numbers.iter().try_for_each(|&it| all.try_push(it).ok())?,
            _ => return None,
        }
    }
    (all.len() > 1).then_some(())?;
    Vector::tabulate(all.len(), None, |at| all[at]).ok().map(Value::Numbers)
}
