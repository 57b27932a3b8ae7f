//! Runs a vector expression as one loop, with no temporaries.
//!
//! An element-wise operation on long vectors does no work. It checks its operands and gives a
//! [`Deferred`] that describes the result, which the next operation extends. Whatever needs the
//! elements evaluates the whole description, with a [`Kernel`] from the compiler once that pays.
//! Since this happens as the program runs, a redefined function or a side effect in the middle of an
//! expression needs no analysis. Anything that could fail is left to the eager operators.

mod build;
mod compress;
mod driver;
mod evaluate;
mod portable;
mod reader;
mod recipe;
mod run;
mod scratch;
mod slices;

pub use crate::deferred::{Count, Deferred, Step};
pub(crate) use evaluate::{assign_slice, evaluate_over};
pub(crate) use recipe::KernelSource;
pub use recipe::{Fold, Kernel, KernelCompiler, Recipe, Sink};
pub(crate) use run::describe_run;

use crate::code::Operation;
use crate::operators::checked::double;
use crate::{Buffer, Form, Result, Value, Vm, scalar};
use poliz_ir::Indexing;

/// Evaluates `value` if it is deferred.
#[inline]
pub(crate) fn evaluate(vm: &mut Vm, value: &mut Value) -> Result<()> {
    if let Value::Deferred(_) = value {
        *value = evaluate_over(vm, value.take(), &mut Value::Unset)?;
    }
    Ok(())
}

/// Makes `value` an ordinary one, if it is deferred or a view.
#[inline(always)]
pub(crate) fn settle(vm: &mut Vm, value: &mut Value) -> Result<()> {
    if matches!(value, Value::View(_) | Value::Deferred(_)) { detach(vm, value) } else { Ok(()) }
}

#[inline(never)]
fn detach(vm: &mut Vm, value: &mut Value) -> Result<()> {
    match value {
        Value::View(view) => view.detach().map(|own| *value = own),
        _ => evaluate(vm, value),
    }
}

#[inline]
pub(crate) fn settle_all(vm: &mut Vm, values: &mut [Value]) -> Result<()> {
    for value in values {
        settle(vm, value)?;
    }
    Ok(())
}

/// Whether an operation needs more than the eager operators, or may gain by it.
#[inline]
pub(crate) fn concerns(vm: &Vm, operation: Operation, operands: &[Value]) -> bool {
    match (operation, operands) {
        // Even with no compiler, `q[2:n]` must not take time for each element.
        (Operation::Range, [from, to]) => {
            let span = double(from).zip(double(to)).map_or(0.0, |(from, to)| (to - from).abs());
            vm.profiles || span >= Buffer::<f64>::FEWEST_SHARED as f64
        }
        _ => is_worthwhile(vm, operands),
    }
}

#[inline]
fn is_worthwhile(vm: &Vm, operands: &[Value]) -> bool {
    operands.iter().any(|operand| match operand {
        Value::Numbers(numbers) => numbers.len() >= vm.thresholds.length,
        Value::Logicals(truths) => truths.len() >= vm.thresholds.length,
        other => matches!(other, Value::Deferred(_) | Value::View(_)),
    })
}

/// Leaves the deferred result of an operation in the place of its first operand, and says whether
/// it could. If not, the operands still stand for what they did.
#[inline(always)]
pub(crate) fn defer(vm: &mut Vm, operation: Operation, operands: &mut [Value]) -> Result<bool> {
    match (operation, Step::of(operation), operands) {
        (_, Some(step), operands @ [_]) => build::element_wise::<1>(vm, step, None, operands),
        (_, Some(step), operands) => build::element_wise::<2>(vm, step, None, operands),
        (Operation::Range, _, operands @ [_, _]) => {
            let ends = double(&operands[0]).zip(double(&operands[1]));
            let count =
                ends.and_then(|(from, to)| Count::between(from, to)).filter(|it| it.length > 1);
            Ok(count.map(|it| operands[0].set(it.value())).is_some())
        }
        (Operation::Index(Indexing::Vector), _, operands) => match operands.as_mut_array() {
            Some(operands) => slices::select(vm, operands),
            None => Ok(operands.as_mut_array().is_some_and(|it| slices::select_block(vm, it))),
        },
        _ => Ok(false),
    }
}

/// As [`defer`] for a built-in of this form, whose result need not be deferred.
#[inline]
pub(crate) fn apply(vm: &mut Vm, form: Form, arguments: &mut [Value]) -> Result<bool> {
    let from_one = |length| Count { first: 1, step: 1, length }.value();
    let result = match (form, &*arguments) {
        (Form::Opaque | Form::Extension | Form::Vector(_) | Form::Typed(_), _) => None,
        (Form::Count, [last]) => double(last)
            .and_then(scalar::whole)
            .and_then(|last| usize::try_from(last).ok())
            .map(from_one),
        (Form::Steps, &[Value::Number(from), Value::Number(to)]) => {
            Count::between(from, to).map(Count::value)
        }
        (Form::Steps, &[Value::Number(from), Value::Number(to), Value::Number(by)]) => {
            Count::stepping(from, to, by).map(Count::value)
        }
        // The length of a list is the built-in's to say.
        (Form::Positions | Form::Length, [vector])
            if vm.dialect.is_some() && build::describe(vector).is_none() =>
        {
            None
        }
        (Form::Positions, [vector]) => build::known_length(vector).map(from_one),
        (Form::Length, [vector]) => build::known_length(vector).map(|it| Value::Number(it as f64)),
        _ if !is_worthwhile(vm, arguments) => None,
        (Form::Sum | Form::Mean | Form::Least | Form::Greatest, [_]) => {
            evaluate::summary(vm, form, &mut arguments[0])?.map(Value::Number)
        }
        _ => return map(vm, form, arguments),
    };
    Ok(result.map(|result| arguments[0].set(result)).is_some())
}

/// As [`apply`], for the forms that are element-wise.
fn map(vm: &mut Vm, form: Form, arguments: &mut [Value]) -> Result<bool> {
    match form {
        Form::Map(math) => {
            let (step, function) = Step::of_math(math);
            build::element_wise::<1>(vm, step, function, arguments)
        }
        Form::IsNull => build::element_wise::<1>(vm, Step::IsNull, None, arguments),
        Form::EachLeast => build::element_wise::<2>(vm, Step::Least, None, arguments),
        Form::EachGreatest => build::element_wise::<2>(vm, Step::Greatest, None, arguments),
        Form::Choice => build::element_wise::<3>(vm, Step::Choice, None, arguments),
        _ => Ok(false),
    }
}
