//! The cases of the operations that cannot fail, allocate or take long: scalars, and elements within
//! bounds. Each gives `None` for the rest. Native code inlines about the same cases.

use super::checked::{self, boolean, double};
use super::{Operation, Test};
use crate::{Array, Form, List, Shape, Shared, Truth, Value, scalar};
use poliz_ir::{Arith, Compare, Domain, Indexing, Logic, Unary};

/// An operation on up to three operands. Those that it does not have are not looked at.
#[inline(always)]
pub(crate) fn compute(operation: Operation, count: usize, operands: [&Value; 3]) -> Option<Value> {
    let [first, second, third] = operands;
    match operation {
        Operation::Arith(op, domain) => arith(op, domain, first, second),
        Operation::Compare(op, domain) => compare(op, first, second).map(|it| boolean(domain, it)),
        Operation::Logic(op, domain) => logic(op, domain, first, second),
        Operation::Unary(Unary::Not, Domain::Vector) => Some(Value::Logical(!truth(first)?)),
        Operation::Unary(Unary::Neg, _) if let Value::Number(number) = first => {
            Some(Value::Number(-number))
        }
        Operation::Truth(_) => truth(first).map(Value::Logical),
        Operation::Leans(op) => leans(op, first),
        Operation::Index(Indexing::Element | Indexing::Field)
            if let (Value::List(list), 2) = (first, count) =>
        {
            list.items().get(item_position(list, second)?).cloned()
        }
        Operation::Index(_) if count == 2 => index(first, second),
        Operation::Index(_) if count == 3 => index_2d(first, second, third),
        Operation::Service(service) if count == 1 && service.form == Form::FloorToInt => {
            let Value::Number(number) = *first else { return None };
            scalar::whole(number).map(Value::Int)
        }
        Operation::Require if !first.is_unset() => Some(first.clone()),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn arith(op: Arith, domain: Domain, left: &Value, right: &Value) -> Option<Value> {
    match (left, right) {
        (&Value::Number(left), &Value::Number(right)) => {
            on_numbers(op, domain, left, right).map(Value::Number)
        }
        (&Value::Int(left), &Value::Int(right)) => match (domain, op) {
            (Domain::Vector, Arith::Div | Arith::Pow) => {
                Some(Value::Number(scalar::arith(op, left as f64, right as f64)))
            }
            _ => on_integers(op, domain, left, right).map(Value::Int),
        },
        _ if domain == Domain::Vector => {
            Some(Value::Number(scalar::arith(op, double(left)?, double(right)?)))
        }
        _ => checked::on_doubles(op, double(left)?, double(right)?).ok().map(Value::Number),
    }
}

#[inline(always)]
pub(crate) fn on_numbers(op: Arith, domain: Domain, left: f64, right: f64) -> Option<f64> {
    if domain == Domain::Vector || matches!(op, Arith::Add | Arith::Sub | Arith::Mul) {
        Some(scalar::arith(op, left, right))
    } else {
        checked::on_doubles(op, left, right).ok()
    }
}

#[inline(always)]
pub(crate) fn on_integers(op: Arith, domain: Domain, left: i64, right: i64) -> Option<i64> {
    if domain == Domain::Vector {
        return on_small_integers(op, left, right);
    }
    checked::on_integers(op, left, right).ok().filter(|&it| it >= 0 || domain != Domain::Natural)
}

/// Arithmetic on R's integers, if it gives one that is not NA.
#[inline(always)]
fn on_small_integers(op: Arith, left: i64, right: i64) -> Option<i64> {
    let result = match op {
        Arith::Add => left + right,
        Arith::Sub => left - right,
        Arith::Mul => left * right,
        Arith::Rem if right > 0 => left.rem_euclid(right),
        Arith::FloorDiv if right > 0 => left.div_euclid(right),
        _ => return None,
    };
    (result.abs() <= scalar::MAX_INTEGER).then_some(result)
}

#[inline(always)]
pub(crate) fn logic(op: Logic, domain: Domain, left: &Value, right: &Value) -> Option<Value> {
    match (domain, left, right) {
        (Domain::Vector, ..) => Some(Value::Logical(truth(left)?.join(op, truth(right)?))),
        (Domain::Checked | Domain::Natural, &Value::Int(left), &Value::Int(right)) => Some(
            boolean(domain, Truth::from(left != 0).join(op, (right != 0).into()) == Truth::True),
        ),
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn leans(op: Logic, value: &Value) -> Option<Value> {
    Some(super::leans(op, truth(value)?).into())
}

#[inline(always)]
pub(crate) fn compare(op: Compare, left: &Value, right: &Value) -> Option<bool> {
    order(left, right).map(|order| order & orders(op) != 0)
}

/// What a built-in of this form gives, for the usual arguments. It may warn of a NaN.
#[inline]
pub(crate) fn form<'a>(
    form: Form,
    mut arguments: impl ExactSizeIterator<Item = &'a Value>,
) -> Option<f64> {
    let number = |value: &Value| if let Value::Number(it) = *value { Some(it) } else { None };
    let first = arguments.next()?;
    match (form, first, arguments.len()) {
        (Form::Map(math), &Value::Number(x), 0) => Some(math.apply(x)).filter(|it| !it.is_nan()),
        (Form::Length, Value::Numbers(all) | Value::Integers(all), 0) => Some(all.len() as f64),
        (Form::Least, &Value::Number(x), _) => {
            arguments.try_fold(x, |least, it| Some(scalar::least(least, number(it)?)))
        }
        (Form::Greatest, &Value::Number(x), _) => {
            arguments.try_fold(x, |greatest, it| Some(scalar::greatest(greatest, number(it)?)))
        }
        _ => None,
    }
}

/// One bit for how two numbers are ordered, unless one is NaN.
#[inline(always)]
pub(crate) fn order(left: &Value, right: &Value) -> Option<u8> {
    #[inline(always)]
    fn bit<T: PartialOrd>(left: T, right: T) -> u8 {
        1 + u8::from(left >= right) + 2 * u8::from(left > right)
    }
    let (left, right) = match (left, right) {
        (&Value::Number(left), &Value::Number(right)) => (left, right),
        (&Value::Int(left), &Value::Int(right)) => return Some(bit(left, right)),
        _ => (double(left)?, double(right)?),
    };
    (!left.is_nan() && !right.is_nan()).then(|| bit(left, right))
}

/// The bits of [`order`] for which a comparison holds.
#[inline(always)]
pub(crate) fn orders(op: Compare) -> u8 {
    let holds = |left: u8| u8::from(scalar::holds(op, &left, &1)) << left;
    holds(0) | holds(1) | holds(2)
}

#[inline(always)]
pub(crate) fn test(test: Test, first: &Value, second: &Value) -> Option<bool> {
    match test {
        Test::Compare(op, _) => compare(op, first, second),
        Test::Condition(_) => condition(first),
    }
}

#[inline(always)]
pub(crate) fn condition(value: &Value) -> Option<bool> {
    match value {
        Value::Int(integer) => Some(*integer != 0),
        _ => truth(value).filter(|&it| it != Truth::Null).map(|it| it == Truth::True),
    }
}

#[inline(always)]
pub(crate) fn truth(value: &Value) -> Option<Truth> {
    match *value {
        Value::Logical(truth) => Some(truth),
        Value::Number(number) => Some(Truth::of_number(number)),
        Value::Int(integer) => Some(Truth::from(integer != 0)),
        _ => None,
    }
}

/// The position from 0 that a subscript from 1 selects. It is huge for any below 1.
#[inline(always)]
fn position(subscript: &Value) -> Option<usize> {
    match *subscript {
        Value::Number(number) => Some(((number as i64).wrapping_sub(1)) as usize),
        Value::Int(integer) => Some(integer.wrapping_sub(1) as usize),
        _ => None,
    }
}

#[inline(always)]
fn position_2d(shape: Option<Shape>, row: &Value, column: &Value) -> Option<usize> {
    let (shape, row, column) = (shape?, position(row)?, position(column)?);
    (row < shape.rows && column < shape.columns).then(|| column * shape.rows + row)
}

#[inline(always)]
fn array_position(array: &Array, first: &Value, second: Option<&Value>) -> Option<usize> {
    match (array.bounds(), second) {
        ([only], None) => only.offset(first),
        ([rows, columns], Some(second)) => {
            Some(rows.offset(first)? * columns.extent + columns.offset(second)?)
        }
        _ => None,
    }
}

#[inline(always)]
fn part_position(subscript: &Value) -> Option<usize> {
    if let Value::Int(at) = *subscript { usize::try_from(at).ok() } else { None }
}

#[inline(always)]
pub(crate) fn index(object: &Value, subscript: &Value) -> Option<Value> {
    match object {
        Value::Numbers(vector) => vector.get(position(subscript)?).copied().map(Value::Number),
        Value::Logicals(vector) => vector.get(position(subscript)?).copied().map(Value::Logical),
        Value::Array(array) => Some(array.get(array_position(array, subscript, None)?)),
        Value::Tuple(tuple) => {
            tuple.parts().get(part_position(subscript)?).copied().map(Value::Int)
        }
        Value::Texts(vector) => vector.get(position(subscript)?)?.clone().map(Value::Text),
        Value::Functions(all) => {
            all.get(position(subscript)?).filter(|it| it.is_function()).cloned()
        }
        Value::Integers(vector) => integer(*vector.get(position(subscript)?)?),
        Value::View(view) if !view.is_snapshot() => {
            position(subscript).filter(|&at| at < view.length()).map(|at| view.element(at))
        }
        _ => None,
    }
}

#[inline(always)]
pub(crate) fn index_2d(object: &Value, first: &Value, second: &Value) -> Option<Value> {
    match object {
        Value::Numbers(it) => {
            it.get(position_2d(it.shape(), first, second)?).copied().map(Value::Number)
        }
        Value::Logicals(it) => {
            it.get(position_2d(it.shape(), first, second)?).copied().map(Value::Logical)
        }
        Value::Array(array) => Some(array.get(array_position(array, first, Some(second))?)),
        Value::Integers(it) => integer(*it.get(position_2d(it.shape(), first, second)?)?),
        _ => None,
    }
}

/// Assigns an element of an object that is not shared, by one subscript or two.
#[inline(always)]
pub(crate) fn assign(
    target: &mut Value,
    first: &Value,
    second: Option<&Value>,
    value: &Value,
) -> Option<()> {
    let at = |shape| second.map_or_else(|| position(first), |it| position_2d(shape, first, it));
    match (target, value) {
        (Value::Numbers(vector), Value::Number(number)) => {
            let at = at(vector.shape())?;
            *vector.get_mut()?.get_mut(at)? = *number;
        }
        (Value::Logicals(vector), Value::Logical(truth)) => {
            let at = at(vector.shape())?;
            *vector.get_mut()?.get_mut(at)? = *truth;
        }
        (Value::Numbers(vector) | Value::Integers(vector), &Value::Int(integer)) => {
            let at = at(vector.shape())?;
            *vector.get_mut()?.get_mut(at)? = integer as f64;
        }
        (Value::Array(array), _) if !value.is_unset() => {
            let at = array_position(array, first, second)?;
            Shared::get_mut(array)?.try_set(at, value)?;
        }
        (Value::Tuple(tuple), Value::Int(part)) if second.is_none() => {
            *Shared::get_mut(tuple)?.parts_mut().get_mut(part_position(first)?)? = *part;
        }
        _ => return None,
    }
    Some(())
}

#[inline(always)]
fn integer(element: f64) -> Option<Value> {
    (!element.is_nan()).then_some(Value::Int(element as i64))
}

/// The position from 0 that a number or a name selects in a list that has no class.
#[inline(always)]
pub(crate) fn item_position(list: &List, subscript: &Value) -> Option<usize> {
    match subscript {
        _ if !list.is_plain() => None,
        Value::Text(name) => list.position_of(name),
        _ => position(subscript),
    }
}
