//! A shortcut: describes a run of instructions on plain numbers at once, with no values between
//! them. On a thousand elements, doing them one by one takes longer than the loop.

use super::{Count, Deferred, Step};
use crate::code::{Action, Inst, Operation, Slot};
use crate::deferred::Stream;
use crate::deferred::Yield;
use crate::{Shared, Value, Vm, scalar};
use arrayvec::ArrayVec;
use poliz_ir::Unary;

/// An operand or a result.
#[derive(Clone, Copy)]
enum Term<'a> {
    Scalar(f64),
    /// The numbers themselves.
    Count(Count),
    /// The elements of a vector at these positions from 0.
    Slice(&'a Value, Count),
    /// What the latest steps give, and for how many elements.
    Steps(Yield, usize),
}

impl Term<'_> {
    #[inline(always)]
    fn of(value: &Value) -> Option<Term<'_>> {
        let length = match value {
            Value::Number(number) => return Some(Term::Scalar(*number)),
            Value::Numbers(all) if all.shape().is_none() => all.len(),
            Value::Logicals(all) if all.shape().is_none() => all.len(),
            _ => return None,
        };
        (length != 0).then_some(Term::Slice(value, Count { first: 0, step: 1, length }))
    }

    #[inline(always)]
    fn length(self) -> usize {
        match self {
            Term::Scalar(_) => 1,
            Term::Count(count) | Term::Slice(_, count) => count.length,
            Term::Steps(_, length) => length,
        }
    }

    #[inline(always)]
    fn yields(self) -> Yield {
        match self {
            Term::Slice(Value::Logicals(_), _) => Yield::Logicals,
            Term::Steps(yields, _) => yields,
            _ => Yield::Numbers,
        }
    }
}

/// The deferred result of the last of `run`, whose other results only feed one another. It changes
/// nothing, and declines unless the temporaries that it is given are scalars.
pub(crate) fn describe_run<'a>(
    vm: &Vm,
    run: &[Inst],
    read: impl Fn(Slot) -> &'a Value,
) -> Option<Value> {
    let mut steps = Steps {
        description: None,
        fewest: vm.thresholds.length,
        has_integers: vm.dialect.is_some(),
    };
    let mut results = ArrayVec::<Term, 16>::new();
    for inst in run {
        let mut operand = |slot: Slot| match slot.is_temporary() {
            true => results
                .pop()
                .or_else(|| Term::of(read(slot)).filter(|it| matches!(it, Term::Scalar(_)))),
            false => Term::of(read(slot)),
        };
        let result = match (&inst.action, inst.operands()) {
            (&Action::Compute(operation), &[left, right]) => {
                let right = operand(right)?;
                steps.binary(operation, operand(left)?, right)?
            }
            (&Action::Compute(operation), &[only]) => steps.unary(operation, operand(only)?)?,
            _ => return None,
        };
        // The first shows whether there is anything to gain.
        if results.is_empty() && steps.description.is_none() && matches!(result, Term::Scalar(_)) {
            return None;
        }
        results.try_push(result).ok()?;
    }
    match results.pop()? {
        Term::Scalar(_) => None,
        Term::Count(count) => Some(count.value()),
        Term::Slice(vector, at) => Some(Deferred::of(Stream::at(vector.clone(), at), None)),
        Term::Steps(yields, length) => {
            let mut description = steps.description?;
            let deferred = Deferred::sole(&mut description);
            (deferred.yields, deferred.length) = (yields, length);
            Some(Value::Deferred(description))
        }
    }
}

struct Steps {
    description: Option<Shared<Deferred>>,
    /// How many elements are worth a loop.
    fewest: usize,
    /// Whether arithmetic on logicals may give integers.
    has_integers: bool,
}

impl Steps {
    #[inline(always)]
    fn unary<'a>(&mut self, operation: Operation, operand: Term<'a>) -> Option<Term<'a>> {
        match (operation, operand) {
            (Operation::Unary(Unary::Neg, _), Term::Scalar(number)) => Some(Term::Scalar(-number)),
            _ => self.step(Step::of(operation)?, [operand]),
        }
    }

    #[inline(always)]
    fn binary<'a>(
        &mut self,
        operation: Operation,
        left: Term<'a>,
        right: Term<'a>,
    ) -> Option<Term<'a>> {
        match (operation, left, right) {
            (Operation::Arith(op, _), Term::Scalar(left), Term::Scalar(right)) => {
                Some(Term::Scalar(scalar::arith(op, left, right)))
            }
            (Operation::Arith(op, _), Term::Count(count), Term::Scalar(by))
                if let Some(shifted) = count.shifted(op, by) =>
            {
                Some(Term::Count(shifted))
            }
            (Operation::Range, Term::Scalar(from), Term::Scalar(to)) => {
                Count::between(from, to).filter(|it| it.length > 1).map(Term::Count)
            }
            (Operation::Index(_), ..) => self.index(left, right),
            (_, _, Term::Scalar(exponent))
                if let Some(power) = Step::of(operation)?.power(exponent) =>
            {
                self.step(power, [left])
            }
            _ => self.step(Step::of(operation)?, [left, right]),
        }
    }

    #[inline(always)]
    fn index<'a>(&mut self, object: Term<'a>, subscript: Term<'a>) -> Option<Term<'a>> {
        match (object, subscript) {
            (Term::Slice(vector @ Value::Numbers(_), at), Term::Count(count)) if at.step == 1 => {
                let first = at.first + count.within(at.length)? as i64;
                Some(Term::Slice(vector, Count { first, ..count }))
            }
            (Term::Slice(Value::Numbers(all), at), Term::Scalar(number)) if at.step == 1 => {
                let position = usize::try_from(number as i64).ok()?.checked_sub(1)?;
                all[at.first as usize..][..at.length].get(position).copied().map(Term::Scalar)
            }
            _ if (object.yields(), subscript.yields()) == (Yield::Numbers, Yield::Logicals)
                && object.length() == subscript.length() =>
            {
                self.push([object, subscript])
                    .map(|(_, length)| Term::Steps(Yield::Filtered, length))
            }
            _ => None,
        }
    }

    #[inline(always)]
    fn step<'a, const N: usize>(
        &mut self,
        step: Step,
        operands: [Term<'a>; N],
    ) -> Option<Term<'a>> {
        if self.has_integers
            && matches!(step, Step::Arith(_) | Step::Neg)
            && operands.iter().any(|it| it.yields() == Yield::Logicals)
        {
            return None;
        }
        // Such a dialect warns of a length that is no multiple of the other.
        let lengths = [operands[0].length(), operands[N - 1].length()];
        if self.has_integers
            && !lengths[0].max(lengths[1]).is_multiple_of(lengths[0].min(lengths[1]))
        {
            return None;
        }
        let (deferred, length) = self.push(operands)?;
        deferred.steps.push(step);
        Some(Term::Steps(step.yields(), length))
    }

    /// Has the steps leave the operands in order, and gives the length of the longest.
    #[inline(always)]
    fn push<const N: usize>(&mut self, operands: [Term; N]) -> Option<(&mut Deferred, usize)> {
        let length = operands[0].length().max(operands[N - 1].length());
        if length < self.fewest {
            return None;
        }
        let deferred = Deferred::sole(self.description.get_or_insert_with(|| Deferred::empty(0)));
        deferred.has_room().then_some(())?;
        for operand in operands {
            match operand {
                Term::Scalar(number) => deferred.push_scalar(number),
                Term::Count(count) => deferred.push_stream(Stream::at(Value::Unset, count)),
                Term::Slice(vector, at) => deferred.push_stream(Stream::at(vector.clone(), at)),
                Term::Steps(yields, own) if yields == Yield::Filtered || own != length => {
                    return None;
                }
                Term::Steps(..) => {}
            }
        }
        if let [left, Term::Steps(..)] = operands[..]
            && !matches!(left, Term::Steps(..))
        {
            deferred.steps.push(Step::Swap);
        }
        Some((deferred, length))
    }
}
