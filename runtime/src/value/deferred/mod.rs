//! The description of a vector expression, and how operands are added to it.

mod count;
mod step;
mod stream;

pub use count::Count;
pub(crate) use count::range_length;
pub use step::Step;
pub(crate) use stream::Stream;

use crate::{Shape, Shared, Value};
use arrayvec::ArrayVec;

/// The most steps of one loop. With the next two, it keeps a description a small allocation.
pub(crate) const MOST_STEPS: usize = 64;
/// The most streams, each of which takes a register.
pub(crate) const MOST_STREAMS: usize = 10;
const MOST_SCALARS: usize = 32;

/// What a [`Deferred`]'s steps leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Yield {
    Numbers,
    Logicals,
    /// The two operands of a filter.
    Filtered,
}

/// A vector expression that has not been evaluated.
#[derive(Debug)]
pub struct Deferred {
    pub(crate) steps: ArrayVec<Step, MOST_STEPS>,
    pub(crate) streams: ArrayVec<Stream, MOST_STREAMS>,
    pub(crate) scalars: ArrayVec<u64, MOST_SCALARS>,
    /// How many times the steps run.
    pub(crate) length: usize,
    pub(crate) shape: Option<Shape>,
    pub(crate) yields: Yield,
}

impl Deferred {
    #[inline(always)]
    pub(crate) fn empty(length: usize) -> Shared<Deferred> {
        Shared::new_with(|| Deferred {
            steps: ArrayVec::new(),
            streams: ArrayVec::new(),
            scalars: ArrayVec::new(),
            length,
            shape: None,
            yields: Yield::Numbers,
        })
    }

    /// A description that is to be extended.
    #[inline(always)]
    pub(crate) fn sole(shared: &mut Shared<Deferred>) -> &mut Deferred {
        Shared::get_mut(shared).expect("only one temporary holds a deferred vector")
    }

    /// The numbers of one stream.
    #[inline(always)]
    pub(crate) fn of(stream: Stream, shape: Option<Shape>) -> Value {
        let mut new = Deferred::empty(stream.period);
        let deferred = Deferred::sole(&mut new);
        deferred.push_stream(stream);
        deferred.shape = shape;
        Value::Deferred(new)
    }

    /// Whether two more streams or scalars would fit, and two steps on them.
    #[inline(always)]
    pub(crate) fn has_room(&self) -> bool {
        self.steps.remaining_capacity() >= 4
            && self.streams.remaining_capacity() >= 2
            && self.scalars.remaining_capacity() >= 2
    }

    /// Whether one description has room for all these operands, and for a step on them.
    #[inline(always)]
    pub(crate) fn can_join(operands: &[Value]) -> bool {
        let (mut steps, mut streams, mut scalars) = (1, 0, 1);
        for operand in operands {
            let sizes = match operand {
                Value::Deferred(it) => (it.steps.len(), it.streams.len(), it.scalars.len()),
                _ => (1, 1, 1),
            };
            (steps, streams, scalars) = (steps + sizes.0, streams + sizes.1, scalars + sizes.2);
        }
        steps <= MOST_STEPS && streams <= MOST_STREAMS && scalars <= MOST_SCALARS
    }

    /// Takes operands that a loop can read and that have room, and leaves their
    /// description in the place of the first.
    #[inline(always)]
    pub(crate) fn join(operands: &mut [Value], length: usize) -> &mut Deferred {
        let (first, others) = operands.split_first_mut().expect("an operation has operands");
        if !matches!(first, Value::Deferred(_)) {
            let mut new = Deferred::empty(length);
            Deferred::sole(&mut new).push(first);
            first.set(Value::Deferred(new));
        }
        let Value::Deferred(joined) = first else { unreachable!("it has just been made one") };
        let joined = Deferred::sole(joined);
        for operand in others {
            joined.push(operand);
            operand.set(Value::Unset);
        }
        joined
    }

    /// Its one stream, if it is no more than that.
    #[inline]
    pub(crate) fn as_stream(&self) -> Option<&Stream> {
        self.streams.first().filter(|_| self.steps.len() == 1 && self.yields == Yield::Numbers)
    }

    /// The range that it is, if it is one.
    #[inline]
    pub(crate) fn as_count(&self) -> Option<Count> {
        let stream = self.as_stream().filter(|stream| stream.source.is_unset())?;
        Some(Count { first: stream.first, step: stream.step, length: self.length })
    }

    #[inline(always)]
    pub(crate) fn push_scalar(&mut self, number: f64) {
        let at = self.add_scalar(number.to_bits());
        self.steps.push(Step::Scalar(at));
    }

    #[inline(always)]
    pub(crate) fn push_stream(&mut self, stream: Stream) {
        let at = self.add_stream(stream);
        self.steps.push(Step::Stream(at));
    }

    #[inline(always)]
    fn add_stream(&mut self, stream: Stream) -> u8 {
        match self.streams.iter().position(|known| known.is_same(&stream)) {
            Some(at) => {
                stream.source.discard();
                at as u8
            }
            None => {
                self.streams.push(stream);
                self.streams.len() as u8 - 1
            }
        }
    }

    #[inline(always)]
    pub(crate) fn add_scalar(&mut self, bits: u64) -> u8 {
        self.scalars.push(bits);
        self.scalars.len() as u8 - 1
    }

    /// Appends the steps that give an operand, and may take it.
    #[inline(always)]
    fn push(&mut self, operand: &mut Value) {
        match operand {
            Value::Number(number) => self.push_scalar(*number),
            Value::Logical(truth) => self.push_scalar(truth.number()),
            Value::Numbers(numbers) => {
                let length = numbers.len();
                self.push_stream(Stream::whole(operand.take(), length));
            }
            Value::Deferred(other) => self.merge(Deferred::sole(other)),
            _ => self.push_rare(operand),
        }
    }

    #[inline(never)]
    fn push_rare(&mut self, operand: &Value) {
        self.push_stream(match operand {
            Value::View(view) => {
                let (source, first, step) = view.source();
                let (first, step) = (first as i64, step as i64);
                Stream { first, step, ..Stream::whole(source.clone(), view.length()) }
            }
            _ => Stream::whole(operand.clone(), operand.length()),
        });
    }

    #[inline(never)]
    fn merge(&mut self, other: &mut Deferred) {
        let (mut streams, first_scalar) = ([0; MOST_STREAMS], self.scalars.len() as u8);
        for (at, stream) in streams.iter_mut().zip(&mut other.streams) {
            *at = self.add_stream(Stream { source: stream.source.take(), ..*stream });
        }
        other.scalars.iter().for_each(|&bits| self.scalars.push(bits));
        for &step in &other.steps {
            self.steps.push(match step {
                Step::Stream(at) => Step::Stream(streams[usize::from(at)]),
                Step::Scalar(at) => Step::Scalar(first_scalar + at),
                Step::Call(at) => Step::Call(first_scalar + at),
                step => step,
            });
        }
    }
}

impl Drop for Deferred {
    #[inline]
    fn drop(&mut self) {
        while let Some(stream) = self.streams.pop() {
            stream.source.discard();
        }
    }
}
