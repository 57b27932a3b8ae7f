//! The least and the greatest.

use super::call::{Call, builtin};
use super::summaries::present;
use super::vectors::combine;
use crate::vector::{self, Coerce, Extent, Mode, paced, recycled};
use crate::{Builtin, Element, Form, Result, Text, Value, VectorForm, Vm, memory, scalar};

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("min", ["...", "na.rm"], overall::<Least>).form(Form::Least),
    builtin!("max", ["...", "na.rm"], overall::<Greatest>).form(Form::Greatest),
    builtin!("range", ["...", "na.rm"], range).form(Form::Vector(VectorForm::Extremes)),
    builtin!("pmin", ["...", "na.rm"], parallel::<Least>).form(Form::EachLeast),
    builtin!("pmax", ["...", "na.rm"], parallel::<Greatest>).form(Form::EachGreatest),
    builtin!("which.min", ["x"], position::<Least>).form(Form::Vector(VectorForm::WhichLeast)),
    builtin!("which.max", ["x"], position::<Greatest>)
        .form(Form::Vector(VectorForm::WhichGreatest)),
];

/// One end of the order.
trait End {
    /// The number that any other replaces.
    const START: f64;

    fn number(left: f64, right: f64) -> f64;

    fn beats<T: PartialOrd>(left: &T, right: &T) -> bool;

    fn text(left: Option<Text>, right: Option<Text>) -> Option<Text> {
        left.zip(right).map(|(left, right)| if Self::beats(&right, &left) { right } else { left })
    }
}

struct Least;
struct Greatest;

impl End for Least {
    const START: f64 = f64::INFINITY;

    fn number(left: f64, right: f64) -> f64 {
        scalar::least(left, right)
    }

    fn beats<T: PartialOrd>(left: &T, right: &T) -> bool {
        left < right
    }
}

impl End for Greatest {
    const START: f64 = f64::NEG_INFINITY;

    fn number(left: f64, right: f64) -> f64 {
        scalar::greatest(left, right)
    }

    fn beats<T: PartialOrd>(left: &T, right: &T) -> bool {
        left > right
    }
}

fn has_strings(call: Call) -> Result<bool> {
    match Mode::common(call.rest(), call.name)? {
        Mode::Function => Err(call.types()),
        mode => Ok(mode == Mode::Character),
    }
}

fn overall<E: End>(vm: &mut Vm, call: Call) -> Result<Value> {
    if has_strings(call)? {
        let text = fold(vm, call, None, |best, it: &Option<Text>| {
            Some(best.map_or_else(|| it.clone(), |best| E::text(best, it.clone())))
        });
        return Ok(text?.flatten().into_scalar());
    }
    // Most numbers are plainly beaten, which one comparison tells.
    let step = |best, it: &f64| if E::beats(&best, it) { best } else { E::number(best, *it) };
    fold(vm, call, E::START, step).map(Value::Number)
}

fn fold<T: Coerce, R: Clone>(
    vm: &mut Vm,
    call: Call,
    mut best: R,
    step: impl Fn(R, &T) -> R,
) -> Result<R> {
    for value in call.rest() {
        let all = present(vector::coerce(vm, value)?, call.first())?;
        paced::blocks(vm, all.len(), |block| best = all[block].iter().fold(best.clone(), &step))?;
    }
    Ok(best)
}

fn range(vm: &mut Vm, call: Call) -> Result<Value> {
    let ends = [overall::<Least>(vm, call)?, overall::<Greatest>(vm, call)?];
    combine(vm, &ends, call.name)
}

fn parallel<E: End>(vm: &mut Vm, call: Call) -> Result<Value> {
    if has_strings(call)? { pairwise(vm, call, E::text) } else { pairwise(vm, call, E::number) }
}

fn pairwise<T: Coerce>(vm: &mut Vm, call: Call, better: impl Fn(T, T) -> T) -> Result<Value> {
    let [first, others @ ..] = call.rest() else { return Err(call.refuse("needs an argument")) };
    let skips_nulls = call.first().flag()?;
    let (mut best, mut extent) = (vector::coerce::<T>(vm, first)?, Extent::of(first));
    for other in others {
        extent = extent.join(Extent::of(other))?;
        let other = vector::coerce::<T>(vm, other)?;
        let next = paced::tabulate(vm, extent.length, |at| {
            match (recycled(&best, at), recycled(&other, at)) {
                (null, kept) | (kept, null) if skips_nulls && null.is_null() => kept,
                (left, right) => better(left, right),
            }
        });
        best = next?.into();
    }
    Ok(Value::shaped(memory::owned(best)?, extent.shape))
}

fn position<E: End>(vm: &mut Vm, call: Call) -> Result<Value> {
    let all = call.first().numbers(vm)?;
    let mut present = all.iter().enumerate().skip_while(|(_, it)| it.is_nan());
    let Some(first) = present.next() else { return Ok(Value::vector::<f64>(Vec::new())) };
    let (best, _) = present.fold(first, |best, it| if E::beats(it.1, best.1) { it } else { best });
    Ok(Value::Number((best + 1) as f64))
}
