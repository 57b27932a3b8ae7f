//! Describes the results of operations without computing them.

use super::stream::{Count, Stream};
use super::{Step, evaluate};
use crate::{Result, Shape, Shared, Value, Vm, scalar};
use poliz_ir::Arith;
use smallvec::SmallVec;

/// An operand of this many steps is evaluated by itself, which bounds the size of a kernel.
const MOST_STEPS: usize = 40;
/// And one with this many streams, since each takes a register.
const MOST_STREAMS: usize = 8;

/// What a [`Deferred`]'s steps leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Yield {
    Numbers,
    Logicals,
    /// The two operands of a [`super::Sink::Filter`].
    Filtered,
}

/// A vector expression that has not been evaluated.
#[derive(Debug)]
pub struct Deferred {
    pub(super) steps: SmallVec<[Step; 32]>,
    pub(super) streams: SmallVec<[Stream; 4]>,
    pub(super) scalars: SmallVec<[u64; 4]>,
    /// How many times the steps run.
    pub(super) length: usize,
    pub(super) shape: Option<Shape>,
    pub(super) yields: Yield,
}

impl Deferred {
    fn empty(length: usize) -> Shared<Deferred> {
        Shared::new_with(|| Deferred {
            steps: SmallVec::new(),
            streams: SmallVec::new(),
            scalars: SmallVec::new(),
            length,
            shape: None,
            yields: Yield::Numbers,
        })
    }

    /// Its one stream, if it is no more than that.
    pub(super) fn as_stream(&self) -> Option<&Stream> {
        self.streams.first().filter(|_| self.steps.len() == 1 && self.yields == Yield::Numbers)
    }

    /// The range that it is, if it is one.
    pub(crate) fn as_count(&self) -> Option<Count> {
        let stream = self.as_stream().filter(|stream| stream.source.is_unset())?;
        Some(Count { first: stream.first, step: stream.step, length: self.length })
    }

    #[inline(always)]
    fn push_stream(&mut self, stream: Stream) {
        let at = self.add_stream(stream);
        self.steps.push(Step::Stream(at));
    }

    #[inline(always)]
    fn add_stream(&mut self, stream: Stream) -> u8 {
        self.streams.iter().position(|known| known.is_same(&stream)).unwrap_or_else(|| {
            self.streams.push(stream);
            self.streams.len() - 1
        }) as u8
    }

    #[inline(always)]
    fn add_scalar(&mut self, bits: u64) -> u8 {
        self.scalars.push(bits);
        self.scalars.len() as u8 - 1
    }

    /// Appends the steps that give an operand, for which [`describe`] holds. It may take it.
    #[inline(always)]
    fn push(&mut self, operand: &mut Value) {
        let number = match operand {
            Value::Unset => return,
            Value::Number(number) => *number,
            Value::Logical(truth) => truth.number(),
            Value::Deferred(other) => {
                return Shared::get_mut(other).into_iter().for_each(|it| self.merge(it));
            }
            Value::View(view) => {
                let (source, first, step) = view.source();
                let (first, step, period) = (first as i64, step as i64, view.length());
                return self.push_stream(Stream { source: source.clone(), first, step, period });
            }
            _ => {
                let period = operand.length();
                return self.push_stream(Stream {
                    source: operand.take(),
                    first: 0,
                    step: 1,
                    period,
                });
            }
        };
        let at = self.add_scalar(number.to_bits());
        self.steps.push(Step::Scalar(at));
    }

    fn merge(&mut self, other: &mut Deferred) {
        let mut streams = [0; MOST_STREAMS];
        while let Some(stream) = other.streams.pop() {
            streams[other.streams.len()] = self.add_stream(stream);
        }
        for &step in &other.steps {
            let step = match step {
                Step::Stream(at) => Step::Stream(streams[usize::from(at)]),
                Step::Scalar(at) => Step::Scalar(self.add_scalar(other.scalars[usize::from(at)])),
                Step::Call(at) => Step::Call(self.add_scalar(other.scalars[usize::from(at)])),
                step => step,
            };
            self.steps.push(step);
        }
    }
}

/// An operand that a fused loop can read.
#[derive(Clone, Copy)]
pub(super) struct Description {
    pub(super) length: usize,
    shape: Option<Shape>,
    pub(super) yields: Yield,
}

#[inline(always)]
pub(super) fn describe(operand: &Value) -> Option<Description> {
    let (length, shape, yields) = match operand {
        Value::Number(_) => (1, None, Yield::Numbers),
        Value::Logical(_) => (1, None, Yield::Logicals),
        Value::Numbers(numbers) => (numbers.len(), numbers.shape(), Yield::Numbers),
        Value::Logicals(truths) => (truths.len(), truths.shape(), Yield::Logicals),
        Value::Deferred(it) if Shared::count(it) == 1 => (it.length, it.shape, it.yields),
        Value::View(view) => (view.length(), None, yield_of(&view.source().0)?),
        _ => return None,
    };
    Some(Description { length, shape, yields })
}

fn yield_of(matrix: &Value) -> Option<Yield> {
    describe(matrix).map(|it| it.yields)
}

/// How many elements a vector has, unless only evaluating it would tell.
#[inline(always)]
pub(super) fn known_length(vector: &Value) -> Option<usize> {
    match vector {
        Value::Deferred(it) => (it.yields != Yield::Filtered).then_some(it.length),
        Value::View(view) => Some(view.length()),
        Value::Numbers(numbers) => Some(numbers.len()),
        Value::Number(_) => Some(1),
        _ => Some(vector.length()),
    }
}

#[inline]
pub(super) fn counting(Count { first, step, length }: Count) -> Value {
    let mut deferred = Deferred::empty(length);
    if let Some(deferred) = Shared::get_mut(&mut deferred) {
        deferred.push_stream(Stream { source: Value::Unset, first, step, period: length });
    }
    Value::Deferred(deferred)
}

/// Evaluates the operands that cannot be part of a loop over the longest, and gives its length.
#[inline(always)]
fn prepare<const N: usize>(vm: &mut Vm, operands: &mut [Value; N]) -> Result<usize> {
    let mut longest = 0;
    for operand in operands.iter_mut() {
        if let Value::Deferred(it) = operand
            && (it.yields == Yield::Filtered
                || it.steps.len() >= MOST_STEPS
                || it.streams.len() >= MOST_STREAMS)
        {
            evaluate(vm, operand)?;
        }
        longest = longest.max(known_length(operand).unwrap_or(0));
    }
    for operand in operands {
        if matches!(operand, Value::Deferred(it) if it.length < longest) {
            evaluate(vm, operand)?;
        }
    }
    Ok(longest)
}

/// Joins operands, reusing the first if that is deferred.
#[inline(always)]
pub(super) fn join(
    operands: &mut [Value],
    length: usize,
    finish: impl FnOnce(&mut Deferred),
) -> Shared<Deferred> {
    let mut joined = match &mut operands[0] {
        Value::Deferred(first) => {
            let joined = first.clone();
            operands[0].set(Value::Unset);
            joined
        }
        _ => Deferred::empty(length),
    };
    if let Some(deferred) = Shared::get_mut(&mut joined) {
        for operand in operands {
            deferred.push(operand);
            operand.set(Value::Unset);
        }
        finish(deferred);
    }
    joined
}

/// `step` on each element of the operands. `function` is the address that a call needs.
pub(super) fn element_wise<const N: usize>(
    vm: &mut Vm,
    step: Step,
    function: Option<u64>,
    operands: &mut [Value],
) -> Result<Option<Value>> {
    let Some(operands) = operands.as_mut_array::<N>() else { return Ok(None) };
    if let Some(shifted) = shifted_count(step, operands) {
        return Ok(Some(counting(shifted)));
    }
    let length = prepare(vm, operands)?;
    let mut described = [Description { length, shape: None, yields: Yield::Numbers }; N];
    for (description, operand) in described.iter_mut().zip(&*operands) {
        let Some(found) = describe(operand).filter(|_| length >= vm.patience.length) else {
            return Ok(None);
        };
        *description = found;
    }
    let shape = described.iter().find_map(|operand| operand.shape);
    let fits = |it: &Description| match shape {
        Some(_) => it.shape == shape || (it.shape.is_none() && it.length == 1),
        None => it.length != 0,
    };
    let numbers_from =
        |first: usize| described[first..].iter().all(|it| it.yields == Yield::Numbers);
    let keeps_promise = match step {
        Step::Least | Step::Greatest => numbers_from(0) && shape.is_none(),
        Step::Choice => {
            let test = described[0];
            (test.yields, test.length, test.shape) == (Yield::Logicals, length, shape)
                && numbers_from(1)
        }
        _ => true,
    };
    if !keeps_promise || !described.iter().all(fits) {
        return Ok(None);
    }
    let (step, operands) = match (step, &mut operands[..]) {
        (Step::Arith(Arith::Pow), [base, Value::Number(2.0)]) => {
            (Step::Square, std::slice::from_mut(base))
        }
        (Step::Arith(Arith::Pow), [base, Value::Number(3.0)]) => {
            (Step::Cube, std::slice::from_mut(base))
        }
        other => other,
    };
    Ok(Some(Value::Deferred(join(operands, length, |deferred| {
        let step = function.map_or(step, |address| Step::Call(deferred.add_scalar(address)));
        deferred.steps.push(step);
        deferred.shape = shape;
        deferred.yields = if step.gives_logicals() { Yield::Logicals } else { Yield::Numbers };
    }))))
}

/// A range plus or minus a whole number is still a range, and so still a slice.
#[inline(always)]
fn shifted_count(step: Step, operands: &[Value]) -> Option<Count> {
    let (range, shift) = match (step, operands) {
        (Step::Arith(Arith::Add), [Value::Deferred(range), Value::Number(by)]) => (range, *by),
        (Step::Arith(Arith::Add), [Value::Number(by), Value::Deferred(range)]) => (range, *by),
        (Step::Arith(Arith::Sub), [Value::Deferred(range), Value::Number(by)]) => (range, -*by),
        _ => return None,
    };
    let count = range.as_count()?;
    let first = count.first + scalar::whole(shift)?;
    (first.abs() + count.length as i64 <= scalar::MAX_EXACT / 2).then_some(Count { first, ..count })
}

/// The position from 0 of the first subscript of a range, if all of them are within `length`.
pub(super) fn within(count: Count, length: usize) -> Option<usize> {
    let last = count.first + count.step * (count.length as i64 - 1);
    let holds = |subscript| (1..=length as i64).contains(&subscript);
    (count.length != 0 && holds(count.first) && holds(last)).then(|| count.first as usize - 1)
}

/// `object[subscript]`, if it is a slice or a filter of numbers.
pub(super) fn select(
    vm: &mut Vm,
    object: &mut Value,
    subscript: &mut Value,
) -> Result<Option<Value>> {
    // Without its first or its last element, a vector is a slice.
    if let (Value::Numbers(all), &mut Value::Number(excluded)) = (&*object, &mut *subscript)
        && (excluded == -1.0 || excluded == -(all.len() as f64))
        && all.len() > vm.patience.length
        && !vm.strict
    {
        let first = if excluded == -1.0 { 2 } else { 1 };
        *subscript = counting(Count { first, step: 1, length: all.len() - 1 });
    }
    if let Value::Deferred(range) = subscript
        && let Some(count) = range.as_count()
    {
        super::settle(vm, object)?;
        let first = within(count, object.length()).filter(|_| matches!(object, Value::Numbers(_)));
        let Some((first, range)) = first.zip(Shared::get_mut(range)) else { return Ok(None) };
        range.streams[0].source.set(object.take());
        range.streams[0].first = first as i64;
        return Ok(Some(subscript.take()));
    }
    let is = |operand: &Value, yields| describe(operand).is_some_and(|it| it.yields == yields);
    if !is(object, Yield::Numbers) || !is(subscript, Yield::Logicals) {
        return Ok(None);
    }
    let mut operands = [object.take(), subscript.take()];
    let length = prepare(vm, &mut operands)?;
    if length < vm.patience.length || operands.iter().any(|it| known_length(it) != Some(length)) {
        [*object, *subscript] = operands;
        return Ok(None);
    }
    Ok(Some(Value::Deferred(join(&mut operands, length, |deferred| {
        (deferred.shape, deferred.yields) = (None, Yield::Filtered);
    }))))
}
