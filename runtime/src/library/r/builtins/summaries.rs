//! Sums, extremes, and running and parallel forms of them.
//!
//! R adds and multiplies with more precision than a double has, and so does this.

use super::toolkit::*;
use crate::scalar::{self, MAX_INTEGER};
use crate::summation::Precise;
pub use crate::summation::precise_mean as mean;
use crate::vector::recycled;
use std::borrow::Cow;
use std::cmp::Ordering;

pub static BUILTINS: &[Declaration] = &[
    builtin!("sum", ["...", "na.rm"], |vm, call| {
        let all = gathered(vm, call, false)?;
        let sum = total(&kept(f64::of(vm, &all)?, call.first().flag()?));
        if sum.abs() > MAX_INTEGER as f64 {
            return Ok(Value::Number(sum));
        }
        Ok(Value::Number(sum).typed(all.type_of().max(Type::Integer)))
    })
    .form(Form::Typed(TypedForm::Sum)),
    builtin!("prod", ["...", "na.rm"], |vm, call| {
        let all = gathered(vm, call, false)?;
        Ok(Value::Number(
            kept(f64::of(vm, &all)?, call.first().flag()?)
                .iter()
                .fold(ONE, |product, &it| times(product, it))
                .total(),
        ))
    }),
    builtin!("mean", ["x", "trim", "na.rm", "..."], |vm, call| {
        let [x, trim, skips] = call.named();
        if !x.value()?.type_of().is_numeric() || x.value()?.is_factor() {
            return warn(vm, "argument is not numeric or logical: returning NA")
                .map(|()| Value::Number(NA));
        }
        let mut all = kept(x.numbers(vm)?, skips.flag()?);
        if let Some(trim) = trim
            .option(Argument::number)?
            .filter(|&it| it > 0.0 && !all.iter().any(|it| it.is_nan()) && !all.is_empty())
        {
            all.to_mut().sort_by(f64::total_cmp);
            let cut = ((all.len() as f64 * trim) as usize).min((all.len() - 1) / 2);
            all = Cow::Owned(all[cut..all.len() - cut].to_vec());
        }
        Ok(Value::Number(mean(&all)))
    })
    .form(Form::Typed(TypedForm::Mean)),
    builtin!("min", ["...", "na.rm"], |vm, call| extreme(vm, call, Ordering::Less))
        .form(Form::Least),
    builtin!("max", ["...", "na.rm"], |vm, call| extreme(vm, call, Ordering::Greater))
        .form(Form::Greatest),
    builtin!("range", ["...", "na.rm", "finite"], |vm, call| {
        if call.named::<2>()[1].flag()? {
            let all = gathered(vm, call, false)?;
            let finite = f64::of(vm, &all)?.iter().copied().filter(|it| it.is_finite()).collect();
            let range = crate::library::r::predefined("range").unwrap_or(Value::Nil);
            return calling::call(vm, &range, [Value::vector(finite).typed(all.type_of())]);
        }
        let ends = [extreme(vm, call, Ordering::Less)?, extreme(vm, call, Ordering::Greater)?];
        super::combining::combine(vm, &ends, &[], false, false)
    })
    .form(Form::Vector(VectorForm::Extremes)),
    builtin!("any", ["...", "na.rm"], |vm, call| quantified(vm, call, Truth::True))
        .form(Form::Vector(VectorForm::Quantifier(poliz_ir::Logic::Or))),
    builtin!("all", ["...", "na.rm"], |vm, call| quantified(vm, call, Truth::False))
        .form(Form::Vector(VectorForm::Quantifier(poliz_ir::Logic::And))),
    builtin!("cumsum", ["x"], |vm, call| running(
        vm,
        call,
        Precise::default(),
        Precise::plus,
        true
    ))
    .form(Form::Vector(VectorForm::RunningSums)),
    builtin!("cumprod", ["x"], |vm, call| running(vm, call, ONE, times, false)),
    builtin!("cummin", ["x"], |vm, call| running(
        vm,
        call,
        exactly(f64::INFINITY),
        |it, x| exactly(scalar::least(it.rounded, x)),
        true
    )),
    builtin!("cummax", ["x"], |vm, call| running(
        vm,
        call,
        exactly(-f64::INFINITY),
        |it, x| exactly(scalar::greatest(it.rounded, x)),
        true
    )),
    builtin!("pmin", ["...", "na.rm"], |vm, call| parallel(vm, call, scalar::least))
        .form(Form::EachLeast),
    builtin!("pmax", ["...", "na.rm"], |vm, call| parallel(vm, call, scalar::greatest))
        .form(Form::EachGreatest),
    builtin!("which.min", ["x"], |vm, call| place_of(vm, call, Ordering::Less))
        .form(Form::Vector(VectorForm::WhichLeast)),
    builtin!("which.max", ["x"], |vm, call| place_of(vm, call, Ordering::Greater))
        .form(Form::Vector(VectorForm::WhichGreatest)),
    builtin!("rowSums", ["x", "na.rm", "dims"], |vm, call| marginal(vm, call, 0, total))
        .form(Form::Vector(VectorForm::LineSums(crate::Lines::Rows))),
    builtin!("colSums", ["x", "na.rm", "dims"], |vm, call| marginal(vm, call, 1, total))
        .form(Form::Vector(VectorForm::LineSums(crate::Lines::Columns))),
    builtin!("rowMeans", ["x", "na.rm", "dims"], |vm, call| marginal(vm, call, 0, mean))
        .form(Form::Vector(VectorForm::LineMeans(crate::Lines::Rows))),
    builtin!("colMeans", ["x", "na.rm", "dims"], |vm, call| marginal(vm, call, 1, mean))
        .form(Form::Vector(VectorForm::LineMeans(crate::Lines::Columns))),
];

const ONE: Precise = exactly(1.0);

const fn exactly(rounded: f64) -> Precise {
    Precise { rounded, lost: 0.0 }
}

fn times(product: Precise, factor: f64) -> Precise {
    let rounded = product.rounded * factor;
    Precise { rounded, lost: product.rounded.mul_add(factor, -rounded) + product.lost * factor }
}

pub fn total(numbers: &[f64]) -> f64 {
    Precise::of(numbers).total()
}

fn kept(numbers: Cow<[f64]>, skips_missing: bool) -> Cow<[f64]> {
    if skips_missing {
        numbers.iter().copied().filter(|it| !it.is_nan()).collect()
    } else {
        numbers
    }
}

/// All the arguments in one vector.
fn gathered(vm: &mut Vm, call: Call, takes_text: bool) -> Result<Value> {
    let values = call.rest()?.0;
    let of = values.iter().map(Value::type_of).fold(Type::Null, Type::max);
    if values.iter().any(|it| it.is_factor() && !(takes_text && it.inherits("ordered"))) {
        return Err(fail(format!("‘{}’ not meaningful for factors", call.name)));
    }
    match values {
        _ if of == Type::List && call.name == "range" => {
            super::combining::combine(vm, values, &[], true, false)
        }
        _ if of > if takes_text { Type::Character } else { Type::Double } => {
            Err(fail(format!("invalid 'type' ({}) of argument", of.name())))
        }
        [only] => Ok(only.clone()),
        _ if values.iter().any(Value::is_factor) => {
            match super::combining::combine(vm, values, &[], false, false)? {
                all if all.inherits("ordered") => Ok(all),
                _ => Err(fail(format!(
                    "'{}' is only meaningful for ordered factors if all arguments have the same level sets",
                    call.name
                ))),
            }
        }
        _ => items_as(vm, values, of),
    }
}

fn extreme(vm: &mut Vm, call: Call, wanted: Ordering) -> Result<Value> {
    if let [Value::Int(one), Value::Int(other)] = call.rest()?.0 {
        return Ok(Value::Int(if other.cmp(one) == wanted { *other } else { *one }));
    }
    let (all, skips, is_least) =
        (gathered(vm, call, true)?, call.first().flag()?, wanted == Ordering::Less);
    if let Some(texts) = Str::borrowed(&all) {
        let best = texts
            .iter()
            .flatten()
            .reduce(|best, it| if collate(it, best) == wanted { it } else { best });
        return Ok(Value::vector(vec![best.cloned().filter(|_| skips || !texts.contains(&None))]));
    }
    let numbers = kept(f64::of(vm, &all)?, skips);
    match numbers.iter().copied().reduce(if is_least { scalar::least } else { scalar::greatest }) {
        Some(best) if all.is_factor() => {
            Value::integer(best).with("levels", all.attribute("levels"))?.with("class", all.class())
        }
        Some(best) => Ok(Value::Number(best).typed(all.type_of().max(Type::Integer))),
        None => {
            let (name, bound) =
                if is_least { ("min", f64::INFINITY) } else { ("max", -f64::INFINITY) };
            warn(
                vm,
                &format!(
                    "no non-missing arguments to {name}; returning {}",
                    numerals::double(bound, 7, 0)
                ),
            )
            .map(|()| Value::Number(bound))
        }
    }
}

fn quantified(vm: &mut Vm, call: Call, decisive: Truth) -> Result<Value> {
    let mut result = !decisive;
    for value in call.rest()?.0 {
        if value.type_of() == Type::Character && value.size() > 0 {
            return Err(fail("invalid 'type' (character) of argument"));
        }
        let truths = Truth::of(vm, value)?;
        if truths.contains(&decisive) {
            return Ok(Value::Logical(decisive));
        }
        if truths.contains(&Truth::Null) && !call.first().flag()? {
            result = Truth::Null;
        }
    }
    Ok(Value::Logical(result))
}

fn running(
    vm: &mut Vm,
    call: Call,
    mut state: Precise,
    step: fn(Precise, f64) -> Precise,
    keeps_integers: bool,
) -> Result<Value> {
    let x = call.x()?;
    let results = Value::vector(memory::collect(f64::of(vm, x)?.iter().map(|&it| {
        state = step(state, it);
        state.total()
    }))?);
    let is_integer = keeps_integers && matches!(x.type_of(), Type::Logical | Type::Integer);
    if is_integer { convert(vm, &results, Type::Integer)? } else { results }
        .with("names", x.attribute("names"))
}

fn parallel(vm: &mut Vm, call: Call, better: fn(f64, f64) -> f64) -> Result<Value> {
    let (values, skips) = (call.rest()?.0, call.first().flag()?);
    if let Some(first) = values.first()
        && values.iter().map(Value::type_of).max() == Some(Type::Character)
    {
        let all = values.iter().map(|it| texts(vm, it)).collect::<Result<Vec<_>>>()?;
        let length =
            all.iter().map(|it| it.len()).max().filter(|_| all.iter().all(|it| !it.is_empty()));
        let wanted = if call.name == "pmin" { Ordering::Less } else { Ordering::Greater };
        let best = |at| {
            let each = all.iter().map(|it| recycled(it, at)).filter(|it| !skips || it.is_some());
            each.reduce(|best, it| {
                best.zip(it).map(|(best, it)| if collate(&it, &best) == wanted { it } else { best })
            })?
        };
        let result = Value::vector(memory::collect((0..length.unwrap_or(0)).map(best))?);
        return if first.size() == result.size() { result.like(first) } else { Ok(result) };
    }
    let (Some(first), of @ (Type::Null | Type::Logical | Type::Integer | Type::Double)) =
        (values.first(), values.iter().map(Value::type_of).fold(Type::Null, Type::max))
    else {
        return Err(refuse(format!("'{}' of what is not numbers", call.name)));
    };
    let all = values.iter().map(|it| f64::of(vm, it)).collect::<Result<Vec<_>>>()?;
    let length = if all.iter().any(|it| it.is_empty()) {
        0
    } else {
        all.iter().map(|it| it.len()).max().unwrap_or(0)
    };
    let best = |at| {
        all.iter()
            .map(|it| recycled(it, at))
            .filter(|it| !(skips && it.is_nan()))
            .reduce(better)
            .unwrap_or(NA)
    };
    let result =
        Value::vector(memory::collect((0..length).map(best))?).typed(of.max(Type::Integer));
    if first.size() == length { result.like(first) } else { Ok(result) }
}

fn place_of(vm: &mut Vm, call: Call, wanted: Ordering) -> Result<Value> {
    let (x, numbers) = (call.x()?, f64::of(vm, call.x()?)?);
    let present = (0..numbers.len()).filter(|&at| !numbers[at].is_nan());
    let best = present.reduce(|best, at| {
        if numbers[at].partial_cmp(&numbers[best]) == Some(wanted) { at } else { best }
    });
    integers(best.map(|at| at + 1))
        .with("names", best.map_or(Value::Nil, |at| x.attribute("names").item(at)))
}

/// A summary of each row, or of each column.
fn marginal(vm: &mut Vm, call: Call, margin: usize, summary: fn(&[f64]) -> f64) -> Result<Value> {
    let [x, skips, leading] = call.named();
    let dim = x
        .value()?
        .dim()
        .filter(|dim| dim.len() > 1)
        .ok_or_else(|| fail("'x' must be an array of at least two dimensions"))?;
    let (cells, skips) = (x.numbers(vm).map_err(|_| fail("'x' must be numeric"))?, skips.flag()?);
    let split = leading.option(Argument::count)?.unwrap_or(1);
    if !(1..dim.len()).contains(&split) {
        return Err(fail("invalid 'dims'"));
    }
    let [rows, columns] = [&dim[..split], &dim[split..]].map(|it| it.iter().product::<usize>());
    let line = |at: usize| match margin {
        0 => cells.iter().copied().skip(at).step_by(rows).collect(),
        _ => Cow::Borrowed(&cells[at * rows..][..rows]),
    };
    let results = Value::vector(memory::collect(
        (0..[rows, columns][margin]).map(|at| summary(&kept(line(at), skips))),
    )?);
    let dimnames = x.value()?.attribute("dimnames");
    let kept = if margin == 0 { 0..split } else { split..dim.len() };
    if kept.len() == 1 {
        return results.with("names", dimnames.item(kept.start));
    }
    results
        .into_array(&dim[kept.clone()], Vec::new())?
        .with("dimnames", dimnames.select(&kept.collect::<Vec<_>>())?)
}
