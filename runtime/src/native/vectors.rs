//! The routines that make and change vectors for native code. One that finds no memory changes
//! nothing, and leaves the error to the interpreter.
//!
//! # Safety
//! Each trusts its arguments to be what its description says.

#![expect(clippy::missing_safety_doc, reason = "the module states it for all")]

use super::Raw;
use super::spares;
use crate::deferred::Count;
use crate::summation::{self, Precise};
use crate::{Buffer, Element, Result, Shape, Tag, Truth, Value, Vector, memory};
use std::mem::ManuallyDrop;

/// What native code reads in place of a vector, for a scalar: a length of 1, and no shape.
pub static SCALAR_HEADER: [usize; 16] = {
    let mut words = [usize::MAX; 16];
    words[(Vector::<f64>::BUFFER + Buffer::<f64>::LENGTH) / size_of::<usize>()] = 1;
    words
};

fn raw(result: Result<Value>) -> Raw {
    result.map_or(Raw::UNSET, Raw::from)
}

pub(super) unsafe fn borrowed(tag: u64, payload: u64) -> ManuallyDrop<Value> {
    // SAFETY: see the module.
    ManuallyDrop::new(unsafe { Raw { tag, payload }.into_value() })
}

/// So few elements are only counted against the limit on memory, and always made.
const FEW: usize = 16;

/// As [`Vector::tabulate`]. If it is to be made `anyway`, passing the limit only raises the alarm.
#[inline(always)]
fn tabulate<T: Element>(
    length: usize,
    shape: Option<Shape>,
    anyway: bool,
    element: impl Fn(usize) -> T,
) -> Result<Vector<T>> {
    Vector::tabulate(length, shape, &element).or_else(|error| match anyway {
        true => Ok(Vector::new((0..length).map(element).collect(), shape)),
        false => Err(error),
    })
}

/// The payload of a vector of zeros, FALSE or NULL strings, or 0. It is a matrix unless `rows` is -1.
pub extern "C" fn new_vector(tag: u64, length: usize, rows: usize, columns: usize) -> u64 {
    let (shape, anyway) = (shape_of(rows, columns), length <= FEW);
    raw(if tag == Tag::Logicals as u64 {
        tabulate(length, shape, anyway, |_| Truth::False).map(Value::Logicals)
    } else if tag == Tag::Texts as u64 {
        tabulate(length, shape, anyway, |_| None).map(Value::Texts)
    } else {
        // SAFETY: it is new, that long, and filled at once.
        unsafe { unfilled(length, shape).inspect(|it| it.address().write_bytes(0, length)) }
            .map(Value::Numbers)
    })
    .payload
}

/// As [`new_vector`], of numbers that the caller writes before anything reads them.
pub unsafe extern "C" fn new_numbers(length: usize, rows: usize, columns: usize) -> u64 {
    // SAFETY: see the module.
    raw(unsafe { unfilled(length, shape_of(rows, columns)) }.map(Value::Numbers)).payload
}

fn shape_of(rows: usize, columns: usize) -> Option<Shape> {
    (rows != usize::MAX).then_some(Shape { rows, columns })
}

/// As [`spares::unfilled`], except that a few numbers are always made.
#[inline(always)]
unsafe fn unfilled(length: usize, shape: Option<Shape>) -> Result<Vector<f64>> {
    // SAFETY: the caller vouches for it.
    unsafe { spares::unfilled(length, shape) }.or_else(|error| {
        if length <= FEW { Ok(Vector::new(vec![0.0; length], shape)) } else { Err(error) }
    })
}

/// The payload of a list of so many `Nil`s, or 0.
pub extern "C" fn new_list(length: usize) -> u64 {
    raw(memory::filled(Value::Nil, length).map(crate::List::of)).payload
}

/// 1 if a borrowed vector is a plain one of a modest length that counts up by ones, and else 0.
pub extern "C" fn counts_up(vector: ManuallyDrop<Vector<f64>>) -> u64 {
    first_of_range(&vector).is_some().into()
}

/// Where such a vector starts.
pub fn first_of_range(vector: &Vector<f64>) -> Option<i32> {
    let first = *vector.first()? as i32;
    let counts =
        |(number, at): (&f64, i64)| number.to_bits() == ((i64::from(first) + at) as f64).to_bits();
    let is_modest = vector.shape().is_none() && (2..summation::BLOCK).contains(&vector.len());
    (is_modest && vector.iter().zip(0..).all(counts)).then_some(first)
}

/// The first `length` elements of a new plain vector, which it takes: a scalar if that is one.
pub unsafe extern "C" fn shorten(tag: u64, payload: u64, length: usize) -> Raw {
    fn truncate<T: Element>(vector: &mut Vector<T>, length: usize) {
        let Some(all) = vector.get_mut() else { return };
        all.truncate(length);
        if all.capacity() / 4 > length.max(64)
            && let Ok(fitting) = memory::owned(all[..].into())
        {
            *vector = Vector::new(fitting, None);
        }
    }
    // SAFETY: see the module.
    let mut value = unsafe { Raw { tag, payload }.into_value() };
    match &mut value {
        Value::Numbers(all) if length == 1 => {
            let only = all[0];
            spares::let_go(value);
            return Value::Number(only).into();
        }
        _ if length == 1 => return value.element(0).into(),
        Value::Numbers(all) | Value::Integers(all) => truncate(all, length),
        Value::Logicals(all) => truncate(all, length),
        Value::Texts(all) => truncate(all, length),
        _ => {}
    }
    value.into()
}

/// How [`new_range`] goes about it.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u64)]
pub enum Building {
    /// It gives no value if there is no room.
    IfRoom,
    /// It always gives one, for a caller that cannot leave to the interpreter.
    Anyway,
    /// It may give a deferred one.
    Deferred,
}

/// Whole numbers a step apart.
pub extern "C" fn new_range(
    tag: u64,
    first: i64,
    step: i64,
    length: usize,
    building: Building,
) -> Raw {
    if building == Building::Deferred && length > 1 {
        return Count { first, step, length }.value().into();
    }
    let all = tabulate(length, None, building != Building::IfRoom, |at| {
        (first + step * at as i64) as f64
    });
    raw(all.map(|all| match tag == Tag::Integers as u64 {
        true if length == 1 => Value::Int(first),
        true => Value::Integers(all),
        false => all.into_value(),
    }))
}

/// Some elements of a borrowed vector, which they may share, or no value.
pub unsafe extern "C" fn slice(tag: u64, payload: u64, start: usize, length: usize) -> Raw {
    // SAFETY: see the module.
    let whole = unsafe { borrowed(tag, payload) };
    if let Value::Numbers(all) | Value::Integers(all) = &*whole
        && (2..=spares::ROOMIEST).contains(&length)
        && !Buffer::<f64>::is_worth_sharing(length, all.len())
        && let Ok(part) = spares::copy_of(&all[start..][..length], None)
    {
        return Raw { tag, ..Value::Numbers(part).into() };
    }
    raw(crate::vector::slice(&whole, start..start + length))
}

/// The element at `position` of a borrowed vector.
pub unsafe extern "C" fn element(tag: u64, payload: u64, position: usize) -> Raw {
    // SAFETY: see the module.
    unsafe { borrowed(tag, payload) }.element(position).into()
}

/// Adds a number to a plain vector that is not shared. Gives 0 if it could not.
pub extern "C" fn push_number(mut vector: ManuallyDrop<Vector<f64>>, bits: u64) -> u64 {
    let is_plain = vector.shape().is_none() && vector.len() > 1;
    (is_plain && vector.growable().is_some_and(|it| it.push(f64::from_bits(bits)).is_ok())).into()
}

/// Gives a variable a vector or a list of its own, if it shares one and there is room.
pub extern "C" fn unshare_variable(variable: &mut Value) {
    match variable {
        Value::List(list) => _ = crate::List::make_mut(list),
        Value::Numbers(all) | Value::Integers(all)
            if all.len() < Buffer::<f64>::FEWEST_SHARED && !all.has_views() =>
        {
            if all.get_mut().is_none() {
                _ = spares::copy_of(all, all.shape()).map(|copy| *all = copy);
            }
        }
        _ => crate::with_vector!(variable, |vector| vector.unshare(), ()),
    }
}

/// As [`unshare_variable`], for a value that it takes.
pub unsafe extern "C" fn unshare(tag: u64, payload: u64) -> Raw {
    // SAFETY: see the module.
    let mut value = unsafe { Raw { tag, payload }.into_value() };
    unshare_variable(&mut value);
    value.into()
}

/// The bits of the [`summation::sum`] of some numbers.
pub unsafe extern "C" fn sum(first: *const f64, length: usize) -> u64 {
    // SAFETY: see the module.
    summation::sum(unsafe { std::slice::from_raw_parts(first, length) }).to_bits()
}

/// The bits of their [`summation::mean`].
pub unsafe extern "C" fn mean(first: *const f64, length: usize) -> u64 {
    // SAFETY: see the module.
    summation::mean(unsafe { std::slice::from_raw_parts(first, length) }).to_bits()
}

/// As [`mean`] of a few numbers, from the bits of their running sum and of what that has lost.
pub extern "C" fn corrected_mean(rounded: u64, lost: u64, length: usize) -> u64 {
    let sum = Precise { rounded: f64::from_bits(rounded), lost: f64::from_bits(lost) };
    sum.corrected(sum.total() / length as f64, length).to_bits()
}

/// As [`corrected_mean`], for a [`summation::precise_mean`].
pub extern "C" fn precise_mean(rounded: u64, lost: u64, length: usize) -> u64 {
    Precise { rounded: f64::from_bits(rounded), lost: f64::from_bits(lost) }.mean(length).to_bits()
}

/// How far short of a step the end of a range may fall, and still reach it.
pub const RANGE_SLACK: f64 = Count::SLACK;
