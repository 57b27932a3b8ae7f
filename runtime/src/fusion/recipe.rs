//! A fused loop without its data: what the compiler makes a kernel from.

use super::Step;
use crate::code::Operation;
use crate::scalar;
use poliz_ir::{Arith, Domain, Unary};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};

impl Step {
    /// The step for an operation, if that is element-wise.
    #[inline(always)]
    pub(super) fn of(operation: Operation) -> Option<Step> {
        Some(match operation {
            Operation::Arith(op, Domain::Vector) => Step::Arith(op),
            Operation::Compare(op, Domain::Vector) => Step::Compare(op),
            Operation::Logic(op, Domain::Vector) => Step::Logic(op),
            Operation::Unary(Unary::Neg, Domain::Vector) => Step::Neg,
            Operation::Unary(Unary::Not, Domain::Vector) => Step::Not,
            _ => return None,
        })
    }
}

/// A way to make one number of many.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    /// In the order of [`crate::summation`].
    Sum,
    /// By [`scalar::least`].
    Least,
    /// By [`scalar::greatest`].
    Greatest,
}

impl Fold {
    /// The result for no numbers.
    pub fn identity(self) -> f64 {
        match self {
            Fold::Sum => 0.0,
            Fold::Least => f64::INFINITY,
            Fold::Greatest => f64::NEG_INFINITY,
        }
    }

    #[inline]
    pub(super) fn join(self, left: f64, right: f64) -> f64 {
        match self {
            Fold::Sum => left + right,
            Fold::Least => scalar::least(left, right),
            Fold::Greatest => scalar::greatest(left, right),
        }
    }

    pub(super) fn of_block(self, block: &[f64]) -> f64 {
        match self {
            Fold::Sum => crate::summation::block_sum(block),
            _ => block.iter().fold(self.identity(), |result, &it| self.join(result, it)),
        }
    }
}

/// What becomes of the results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sink {
    /// They are stored as doubles.
    Numbers,
    /// They are stored as [`crate::Truth`]s.
    Logicals,
    /// They are folded, and the bits of that number are returned.
    Fold(Fold),
    /// Each is a number and then a logical. The number is stored, or NULL if the logical is NULL.
    /// A byte from [`Sink::MARKS`] on is set to zero if the logical is FALSE, and else to all ones.
    Filter,
}

impl Sink {
    /// How many bytes after its first number a filter's marks start.
    pub const MARKS: usize = crate::summation::BLOCK * size_of::<f64>();
}

/// A fused loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Recipe<'a> {
    /// What it does for each element.
    pub steps: Cow<'a, [Step]>,
    /// What becomes of the results.
    pub sink: Sink,
    /// A bit for each stream that repeats within [`crate::summation::LANES`] elements. A kernel is
    /// given just those, for any position.
    pub cyclic: u32,
}

/// A recipe is looked up each time that it runs, and its ends tell most apart.
impl Hash for Recipe<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.steps.len(), self.steps.get(2), self.steps.last_chunk::<2>()).hash(state);
    }
}

impl Recipe<'_> {
    /// A copy that borrows nothing.
    pub fn kept(&self) -> Recipe<'static> {
        Recipe { steps: self.steps.to_vec().into(), ..*self }
    }

    /// Whether it has a step that a kernel would make a call for, element by element.
    pub(super) fn has_calls(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Call(_) | Step::Arith(Arith::Pow)))
    }

    /// About how long an element takes, in additions.
    pub(super) fn cost(&self) -> usize {
        self.steps.iter().map(|step| step.cost()).sum()
    }
}

/// A compiled [`Recipe`], for at most a [`crate::summation::BLOCK`] of elements.
///
/// It gets the address of each stream's doubles, the bits of each scalar, room for as many results
/// as there are elements, and how many there are. The room may be exactly where a stream is.
pub type Kernel = unsafe extern "C" fn(*const *const f64, *const u64, *mut u8, usize) -> u64;

/// What makes kernels. It may always decline.
pub trait KernelCompiler {
    /// Code for an expression that is about to be evaluated on `length` elements.
    fn kernel(&self, recipe: &Recipe, length: usize) -> Option<Kernel>;
}

/// A machine's [`KernelCompiler`], if it has one.
#[derive(Default)]
pub(crate) struct KernelSource(pub(crate) Option<std::rc::Rc<dyn KernelCompiler>>);
