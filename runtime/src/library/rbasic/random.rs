//! Random numbers.

use super::call::{Argument, Call, builtin};
use super::vectors::pick;
use crate::vector::sorting::sort_part;
use crate::vector::{paced, recycled};
use crate::{Builtin, Result, Value, Vm, elementary, memory};
use fastrand::Rng;
use rustc_hash::FxHashMap;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("set.seed", ["seed"], |vm, call| {
        vm.random.seed(call.first().number()? as i64 as u64);
        Ok(Value::Null)
    })
    .invisible(),
    builtin!("runif", ["n", "min", "max"], |vm, call| {
        draw(vm, call, |random, min, max| min + spread(max - min) * uniform(random))
    }),
    builtin!("rnorm", ["n", "mean", "sd"], |vm, call| {
        draw(vm, call, |random, mean, sd| mean + spread(sd) * normal(random))
    }),
    builtin!("sample", ["x", "size", "replace", "prob"], sample),
];

/// Evenly between 0 and 1, and neither of them.
#[inline]
fn uniform(random: &mut Rng) -> f64 {
    ((random.u64(..) >> 12) as i64 as f64 + 0.5) * f64::EPSILON
}

/// By Marsaglia's polar method.
fn normal(random: &mut Rng) -> f64 {
    loop {
        let (x, y) = (2.0 * uniform(random) - 1.0, 2.0 * uniform(random) - 1.0);
        let square = x * x + y * y;
        if square < 1.0 {
            return x * (-2.0 * elementary::log(square) / square).sqrt();
        }
    }
}

/// A width, which is NULL if it is negative.
fn spread(width: f64) -> f64 {
    if width < 0.0 { f64::NAN } else { width }
}

/// Lends the generator to work that needs the machine too.
fn with_random<T>(vm: &mut Vm, work: impl FnOnce(&mut Vm, &mut Rng) -> T) -> T {
    let mut random = Rng::with_seed(vm.random.get_seed());
    let outcome = work(vm, &mut random);
    vm.random = random;
    outcome
}

/// Numbers from a distribution of two parameters, which are recycled, and usually 0 and 1.
#[inline]
fn draw(vm: &mut Vm, call: Call, number: impl Fn(&mut Rng, f64, f64) -> f64) -> Result<Value> {
    let [n, first, second] = call.named();
    if let (Some(Value::Number(1.0)), None, None) = (n.given(), first.given(), second.given()) {
        return Ok(Value::Number(number(&mut vm.random, 0.0, 1.0)));
    }
    let count = if n.value()?.length() == 1 { n.count()? } else { n.value()?.length() };
    let first = first.given().map_or(Ok([0.0][..].into()), |_| first.numbers(vm))?;
    let second = second.given().map_or(Ok([1.0][..].into()), |_| second.numbers(vm))?;
    with_random(vm, |vm, random| match (count, &*first, &*second) {
        (1, &[first], &[second]) => Ok(Value::Number(number(random, first, second))),
        (_, &[first], &[second]) => {
            paced::tabulate(vm, count, |_| number(random, first, second)).map(Value::vector)
        }
        _ => {
            let element = |at| number(random, recycled(&first, at), recycled(&second, at));
            paced::tabulate(vm, count, element).map(Value::vector)
        }
    })
}

fn sample(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, size, replace, weights] = call.named();
    let counted = matches!(x.value()?, Value::Number(1.0..));
    let population = if counted { x.count()? } else { x.value()?.length() };
    let (size, replace) = (size.option(Argument::count)?.unwrap_or(population), replace.flag()?);
    let weights = weights.option(|it| checked_weights(vm, it, population))?;
    let possible =
        weights.as_ref().map_or(population, |it| it.iter().filter(|&&it| it > 0.0).count());
    if size > possible && (!replace || possible == 0) {
        return Err(call
            .refuse(&format!("cannot take {size} of {possible} elements"))
            .with_hint("with replace = TRUE, an element can be taken again"));
    }
    let positions = with_random(vm, |vm, random| match (weights, replace) {
        (None, true) => paced::tabulate(vm, size, |_| random.u64(..population as u64) as usize),
        (None, false) => shuffled(vm, random, population, size),
        (Some(weights), true) => weighted(vm, random, weights, size),
        (Some(weights), false) => weighted_once_each(vm, random, &weights, size),
    })?;
    if counted {
        return paced::map(vm, &positions, |&position| position as f64 + 1.0).map(Value::vector);
    }
    pick(vm, x.value()?, size, |at| positions[at])
}

/// One weight for each element, scaled so that none is above 1.
fn checked_weights(vm: &mut Vm, weights: Argument, population: usize) -> Result<Vec<f64>> {
    let all = weights.numbers(vm)?;
    if all.len() != population || !all.iter().all(|&it| it >= 0.0 && it.is_finite()) {
        return Err(weights.invalid("must have a finite weight, not negative, for each element"));
    }
    let greatest = all.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    paced::map(vm, &all, |weight| weight / greatest)
}

/// The first `size` steps of a Fisher-Yates shuffle.
fn shuffled(vm: &mut Vm, random: &mut Rng, population: usize, size: usize) -> Result<Vec<usize>> {
    /// From a population so many times the sample, only the positions that moved are kept.
    const SPARSE: usize = 16;
    let mut other = |at: usize| random.u64(at as u64..population as u64) as usize;
    if population / SPARSE > size {
        memory::ensure(size.saturating_mul(5 * size_of::<usize>()))?;
        let mut moved = FxHashMap::default();
        moved.try_reserve(size).map_err(|_| memory::exhausted())?;
        return paced::tabulate(vm, size, |at| {
            let (own, other) = (moved.get(&at).copied().unwrap_or(at), other(at));
            moved.insert(other, own).unwrap_or(other)
        });
    }
    let mut all = paced::tabulate(vm, population, |position| position)?;
    paced::blocks(vm, size, |block| block.for_each(|at| all.swap(at, other(at))))?;
    all.truncate(size);
    Ok(all)
}

fn weighted(
    vm: &mut Vm,
    random: &mut Rng,
    mut weights: Vec<f64>,
    size: usize,
) -> Result<Vec<usize>> {
    let mut total = 0.0;
    for weight in &mut weights {
        total += *weight;
        *weight = total;
    }
    paced::tabulate(vm, size, |_| {
        let point = uniform(random) * total;
        weights.partition_point(|&reached| reached < point)
    })
}

/// Each element waits an exponential time at the rate of its weight, and the first to come are taken.
fn weighted_once_each(
    vm: &mut Vm,
    random: &mut Rng,
    weights: &[f64],
    size: usize,
) -> Result<Vec<usize>> {
    let mut arrivals = paced::tabulate(vm, weights.len(), |at| {
        (-elementary::log(uniform(random)) / weights[at].abs(), at)
    })?;
    sort_part(vm, &mut arrivals, 0..size)?;
    paced::map(vm, &arrivals[..size], |&(_, position)| position)
}
