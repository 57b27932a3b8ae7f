//! Evenly spaced whole numbers, which loops and subscripts use without building them.

use super::stream::Stream;
use super::{Deferred, Step};
use crate::{Value, scalar};
use poliz_ir::Arith;

/// Whole numbers a step apart. They and the one after them are exact as doubles.
#[derive(Clone, Copy, Debug)]
pub struct Count {
    pub(crate) first: i64,
    /// Not zero.
    pub(crate) step: i64,
    pub(crate) length: usize,
}

impl Count {
    /// How far from zero the ends of a range may be, for it to be counted.
    pub const FARTHEST: i64 = scalar::MAX_EXACT / 4;
    /// How far short of a step the end of a range may fall, and still reach it.
    pub const SLACK: f64 = f32::EPSILON as f64;

    /// `from:to`, if it can be counted.
    #[inline(always)]
    pub(crate) fn between(from: f64, to: f64) -> Option<Count> {
        let first = modest(from, Count::FARTHEST)?;
        let length = match modest(to, Count::FARTHEST) {
            Some(last) => last.abs_diff(first) as usize + 1,
            None if to.abs() <= Count::FARTHEST as f64 => range_length(from, to)?,
            None => return None,
        };
        Some(Count { first, step: if to < from { -1 } else { 1 }, length })
    }

    /// The numbers from `from` that do not pass `to`, if there are any. The bounds keep the last
    /// step from falling short by so little that it would be taken for rounding.
    pub(crate) fn stepping(from: f64, to: f64, by: f64) -> Option<Count> {
        let (first, last, step) =
            (modest(from, 1 << 40)?, modest(to, 1 << 40)?, modest(by, 1 << 30)?);
        let steps =
            (last - first).checked_div(step).filter(|_| (last - first) * step.signum() >= 0)?;
        Some(Count { first, step, length: steps as usize + 1 })
    }

    /// What a subscript counts, if it is a range, or a vector of at least `fewest` evenly spaced
    /// numbers, perhaps plus or minus one more.
    #[inline(always)]
    pub(crate) fn of_subscript(subscript: &Value, fewest: usize) -> Option<Count> {
        match subscript {
            Value::Deferred(it) => it.as_count().or_else(|| Count::of_shifted(it)),
            Value::Numbers(all) if all.len() >= fewest && all.shape().is_none() => Count::of(all),
            _ => None,
        }
    }

    fn of_shifted(sum: &Deferred) -> Option<Count> {
        let (&[Step::Stream(_), Step::Scalar(_), Step::Arith(op)], [stream], None) =
            (&sum.steps[..], &sum.streams[..], sum.shape)
        else {
            return None;
        };
        let Value::Numbers(all) = &stream.source else { return None };
        let is_whole = (stream.first, stream.step, stream.period) == (0, 1, all.len());
        is_whole.then(|| Count::of(all)?.shifted(op, f64::from_bits(sum.scalars[0])))?
    }

    /// Other vectors show within a few elements that they are not evenly spaced.
    fn of(numbers: &[f64]) -> Option<Count> {
        const GROUP: usize = 256;
        let &[first, second, .., last] = numbers else { return None };
        let [first, second, last] = [first, second, last].map(|it| modest(it, Count::FARTHEST));
        let (first, step) = (first?, second? - first?);
        let span = step.checked_mul(numbers.len() as i64 - 1).filter(|_| step != 0)?;
        let is_even = |(group, nexts): (&[f64], &[f64])| {
            let steps = group.iter().zip(nexts).map(|(one, next)| one + step as f64 == *next);
            steps.fold(true, |all, holds| all & holds)
        };
        (last? - first == span
            && numbers.chunks(GROUP).zip(numbers[1..].chunks(GROUP)).all(is_even))
        .then_some(Count { first, step, length: numbers.len() })
    }

    /// Each of its numbers plus or minus a whole one.
    #[inline]
    pub(crate) fn shifted(self, op: Arith, by: f64) -> Option<Count> {
        let by = match op {
            Arith::Add => modest(by, Count::FARTHEST)?,
            Arith::Sub => -modest(by, Count::FARTHEST)?,
            _ => return None,
        };
        let shifted = Count { first: self.first + by, ..self };
        (shifted.first.abs().max(shifted.last().abs()) <= Count::FARTHEST).then_some(shifted)
    }

    #[inline]
    pub(crate) fn last(self) -> i64 {
        self.first + self.step * (self.length as i64 - 1)
    }

    /// As subscripts, the position from 0 of the first, if all of them are within `length`.
    #[inline]
    pub(crate) fn within(self, length: usize) -> Option<usize> {
        let holds = |subscript| (1..=length as i64).contains(&subscript);
        (self.length != 0 && holds(self.first) && holds(self.last()))
            .then(|| self.first as usize - 1)
    }

    /// Its numbers, deferred.
    #[inline]
    pub(crate) fn value(self) -> Value {
        Deferred::of(Stream::at(Value::Unset, self), None)
    }
}

/// A whole number other than minus zero, no further from zero than `bound`.
#[inline(always)]
fn modest(number: f64, bound: i64) -> Option<i64> {
    let whole = number as i64;
    ((whole as f64).to_bits() == number.to_bits() && (-bound..=bound).contains(&whole))
        .then_some(whole)
}

/// How many numbers `from:to` has, if neither is NULL or infinite. As in R, a bound that rounding
/// has left just short of a step still counts.
#[inline]
pub(crate) fn range_length(from: f64, to: f64) -> Option<usize> {
    let length = (to - from).abs() + 1.0 + Count::SLACK;
    length.is_finite().then_some(length as usize)
}
