//! The operations that a description is made of.

use super::Yield;
use crate::Math;
use poliz_ir::{Arith, Compare, Logic};

/// A step of a postfix program on one element. A logical counts as 0, 1 or NaN wherever a number is
/// needed, and a number as its truth wherever a logical is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// The element of this stream.
    Stream(u8),
    /// This scalar.
    Scalar(u8),
    /// Exchanges the last two results.
    Swap,
    /// As [`crate::scalar::arith`].
    Arith(Arith),
    /// As [`crate::scalar::compare`].
    Compare(Compare),
    /// As [`crate::Truth::join`].
    Logic(Logic),
    /// The negative.
    Neg,
    /// The opposite truth.
    Not,
    /// To the power 2.
    Square,
    /// To the power 3.
    Cube,
    /// [`Math::Sqrt`].
    Sqrt,
    /// [`Math::Abs`].
    Abs,
    /// [`Math::Floor`].
    Floor,
    /// [`Math::Ceiling`].
    Ceiling,
    /// [`Math::Trunc`].
    Trunc,
    /// [`Math::Round`].
    Round,
    /// [`Math::Call`] of the function whose address is this scalar.
    Call(u8),
    /// Whether it is NULL.
    IsNull,
    /// As [`crate::scalar::least`].
    Least,
    /// As [`crate::scalar::greatest`].
    Greatest,
    /// The second operand if the first is TRUE, the third if it is FALSE, and else NULL.
    Choice,
}

impl Step {
    /// If it is a power, the step on its base alone that does as well for this exponent.
    #[inline(always)]
    pub(crate) fn power(self, exponent: f64) -> Option<Step> {
        match (self, exponent) {
            (Step::Arith(Arith::Pow), 2.0) => Some(Step::Square),
            (Step::Arith(Arith::Pow), 3.0) => Some(Step::Cube),
            _ => None,
        }
    }

    /// The step for `math`, and the address that it needs as a scalar.
    pub(crate) fn of_math(math: Math) -> (Step, Option<u64>) {
        let step = match math {
            Math::Sqrt => Step::Sqrt,
            Math::Abs => Step::Abs,
            Math::Floor => Step::Floor,
            Math::Ceiling => Step::Ceiling,
            Math::Trunc => Step::Trunc,
            Math::Round => Step::Round,
            Math::Call(function) => return (Step::Call(0), Some(function as usize as u64)),
        };
        (step, None)
    }

    /// The function that it is, if that needs no call.
    pub fn math(self) -> Option<Math> {
        Some(match self {
            Step::Sqrt => Math::Sqrt,
            Step::Abs => Math::Abs,
            Step::Floor => Math::Floor,
            Step::Ceiling => Math::Ceiling,
            Step::Trunc => Math::Trunc,
            Step::Round => Math::Round,
            _ => return None,
        })
    }

    #[inline(always)]
    pub(crate) fn yields(self) -> Yield {
        match self {
            Step::Compare(_) | Step::Logic(_) | Step::Not | Step::IsNull => Yield::Logicals,
            _ => Yield::Numbers,
        }
    }

    /// About how long it takes, in additions.
    #[inline]
    pub(crate) fn cost(self) -> usize {
        match self {
            Step::Call(_) | Step::Arith(Arith::Pow) => 40,
            Step::Arith(Arith::Rem | Arith::FloorDiv) => 40,
            Step::Arith(Arith::Div) | Step::Sqrt => 10,
            _ => 1,
        }
    }
}
