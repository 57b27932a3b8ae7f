//! Random numbers and samples.

use super::toolkit::*;
use crate::library::r::language::extraction;
use crate::library::r::random::Twister;
use crate::vector::recycled;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

pub static BUILTINS: &[Declaration] = &[
    builtin!(invisible "RNGkind", ["kind", "normal.kind", "sample.kind"], |vm, call| {
    let rounded = vm.state::<Twister>().rounds_samples;
    if call.named::<3>().iter().all(|it| it.present().is_none()) { return Err(refuse("'RNGkind' without arguments")); }
    if call.first().present().is_some() { *vm.state::<Twister>() = Twister::default(); }
    vm.state::<Twister>().rounds_samples = rounds_samples(call.named())?.unwrap_or(rounded);
    Ok(strings(["Mersenne-Twister", "Inversion", if rounded { "Rounding" } else { "Rejection" }]))
    }),
    builtin!(invisible "set.seed", ["seed", "kind", "normal.kind", "sample.kind"], |vm, call| {
    let [_, kinds @ ..] = call.named::<4>();
    let rounds = rounds_samples(kinds)?.unwrap_or(vm.state::<Twister>().rounds_samples);
            let seed = call.first().option(Argument::number)?;
            if seed.is_some_and(|it| it.abs() > f64::from(i32::MAX)) {
                return Err(fail("supplied seed is not a valid integer"));
            }
            *vm.state::<Twister>() = seed.map_or_else(Twister::default, |it| Twister::seeded(it as i32 as u32));
    vm.state::<Twister>().rounds_samples = rounds;
            Ok(Value::Nil)
        }),
    builtin!("runif", ["n", "min", "max"], |vm, call| draw(
        vm,
        call,
        [0.0, 1.0],
        |random, min, max| match max - min {
            0.0 => min,
            width @ 0.0..f64::INFINITY => min + width * random.uniform(),
            _ => f64::NAN,
        }
    )),
    builtin!("rnorm", ["n", "mean", "sd"], |vm, call| draw(
        vm,
        call,
        [0.0, 1.0],
        |random, mean, sd| match sd {
            0.0 => mean,
            0.0..f64::INFINITY => mean + sd * random.normal(),
            _ => f64::NAN,
        }
    )),
    builtin!("rexp", ["n", "rate"], |vm, call| draw(vm, call, [1.0, 0.0], |random, rate, _| {
        if rate > 0.0 { rate.recip() * random.exponential() } else { f64::NAN }
    })),
    builtin!(".rgamma", ["n", "shape", "scale"], |vm, call| draw(
        vm,
        call,
        [NA, 1.0],
        |random, shape, scale| match shape {
            0.0 => 0.0,
            0.0..f64::INFINITY if scale >= 0.0 => scale * random.gamma(shape),
            _ => f64::NAN,
        }
    )),
    builtin!("rbinom", ["n", "size", "prob"], |vm, call| counts(
        vm,
        call,
        |random, size, chance| {
            let is_valid = size.fract() == 0.0
                && (0.0..f64::from(i32::MAX)).contains(&size)
                && (0.0..=1.0).contains(&chance);
            if is_valid { random.binomial(size, chance) } else { NA }
        }
    )),
    builtin!("rpois", ["n", "lambda"], |vm, call| counts(vm, call, |random, mean, _| {
        if (0.0..1e9).contains(&mean) { random.poisson(mean) } else { NA }
    })),
    builtin!("rgeom", ["n", "prob"], |vm, call| counts(vm, call, |random, chance, _| {
        let mean = (1e-9..=1.0)
            .contains(&chance)
            .then(|| random.exponential() * ((1.0 - chance) / chance));
        mean.map_or(NA, |mean| random.poisson(mean))
    })),
    builtin!("sample.int", ["n", "size", "replace", "prob"], |vm, call| {
        positions(vm, call, call.first().count()?).map(numbered)
    }),
    builtin!("sample", ["x", "size", "replace", "prob"], |vm, call| match (
        call.x()?,
        &*f64::own(call.x()?)
    ) {
        (x, &[count @ 1.0..f64::INFINITY]) if !x.is_factor() =>
            positions(vm, call, count as usize).map(numbered),
        (x, _) if x.has_class() => {
            let population = super::attributes::length(vm, x)?;
            let taken = numbered(positions(vm, call, population)?);
            extraction::index(vm, poliz_ir::Indexing::Vector, x, &[taken])
        }
        (x, _) => x.select(&positions(vm, call, x.size())?),
    }),
];

/// Whether the kinds of generator that a call names sample as R did before 3.6, if they say.
fn rounds_samples([uniform, normal, sample]: [Argument; 3]) -> Result<Option<bool>> {
    for (kind, ours) in [(uniform, "Mersenne-Twister"), (normal, "Inversion")] {
        let name = kind.text_or("default")?;
        if name != "default" && !ours.starts_with(name) {
            return Err(kind.unsupported());
        }
    }
    sample.option(|it| match it.text()? {
        "Rounding" => Ok(true),
        "Rejection" | "default" => Ok(false),
        _ => Err(it.unsupported()),
    })
}

fn numbered(positions: Vec<usize>) -> Value {
    let is_large = positions.iter().any(|&at| at >= i32::MAX as usize);
    Value::vector(positions.into_iter().map(|at| (at + 1) as f64).collect()).typed(if is_large {
        Type::Double
    } else {
        Type::Integer
    })
}

/// So many results of `next`, in stretches between which a limit can stop the work.
fn drawn<T>(
    vm: &mut Vm,
    count: usize,
    mut next: impl FnMut(&mut Twister, usize) -> T,
) -> Result<Vec<T>> {
    const STRETCH: usize = 256;
    let mut all = memory::with_capacity(count)?;
    while all.len() < count {
        vm.poll()?;
        let random = vm.state::<Twister>();
        all.extend((all.len()..count.min(all.len() + STRETCH)).map(|at| next(random, at)));
    }
    Ok(all)
}

/// Numbers from a distribution of two parameters, which are recycled.
fn draw(
    vm: &mut Vm,
    call: Call,
    defaults: [f64; 2],
    number: impl Fn(&mut Twister, f64, f64) -> f64,
) -> Result<Value> {
    let [n, first, second] = call.named();
    let count = if n.value()?.size() == 1 {
        n.count().map_err(|_| fail("invalid arguments"))?
    } else {
        n.value()?.size()
    };
    let first = first.given().map_or(Ok(Cow::Borrowed(&defaults[..1])), |_| first.numbers(vm))?;
    let second =
        second.given().map_or(Ok(Cow::Borrowed(&defaults[1..])), |_| second.numbers(vm))?;
    let all = match (count, &*first, &*second) {
        (1, &[first], &[second]) => Value::Number(number(vm.state::<Twister>(), first, second)),
        _ => Value::vector(drawn(vm, count, |random, at| {
            number(random, recycled(&first, at), recycled(&second, at))
        })?),
    };
    if f64::own(&all).iter().any(|it| it.is_nan()) {
        warn(vm, "NAs produced")?;
    }
    Ok(all)
}

fn counts(
    vm: &mut Vm,
    call: Call,
    number: impl Fn(&mut Twister, f64, f64) -> f64,
) -> Result<Value> {
    call.named::<2>()[1].value()?;
    let all = draw(vm, call, [NA, NA], number)?;
    convert(vm, &all, Type::Integer)
}

/// The positions from 0 that a call of `sample` takes.
fn positions(vm: &mut Vm, call: Call, population: usize) -> Result<Vec<usize>> {
    /// From more than this, R draws again after a repeat, and does not shuffle.
    const HUGE: usize = 10_000_000;
    let [_, size, replace, weights] = call.named();
    let (size, replace) = (size.option(Argument::count)?.unwrap_or(population), replace.flag()?);
    if population == 0 && size > 0 || population >= 1 << 52 {
        return Err(fail("invalid first argument"));
    }
    if size > population && !replace {
        return Err(fail("cannot take a sample larger than the population when 'replace = FALSE'"));
    }
    if let Some(weights) = weights.option(|it| it.numbers(vm))? {
        return weighted(vm, &weights, population, size, replace);
    }
    if replace || size < 2 {
        return drawn(vm, size, |random, _| random.below(population));
    }
    memory::ensure(size.saturating_mul(5 * size_of::<usize>()))?;
    if population > HUGE && size <= population / 2 {
        let mut seen = FxHashSet::default();
        return drawn(vm, size, |random, _| {
            std::iter::repeat_with(|| random.below(population))
                .find(|&it| seen.insert(it))
                .unwrap_or(0)
        });
    }
    if population / 16 > size {
        let mut moved = FxHashMap::default();
        return drawn(vm, size, |random, at| {
            let (taken, last) = (random.below(population - at), population - at - 1);
            moved.insert(taken, moved.get(&last).copied().unwrap_or(last)).unwrap_or(taken)
        });
    }
    let mut left = memory::collect(0..population)?;
    drawn(vm, size, |random, _| left.swap_remove(random.below(left.len())))
}

fn weighted(
    vm: &mut Vm,
    weights: &[f64],
    population: usize,
    size: usize,
    replace: bool,
) -> Result<Vec<usize>> {
    /// With more than this many weights that matter, R samples by Walker's aliases.
    const MOST_SEARCHED: usize = 200;
    let (total, positive) =
        (weights.iter().sum::<f64>(), weights.iter().filter(|&&it| it > 0.0).count());
    match () {
        _ if weights.len() != population => return Err(fail("incorrect number of probabilities")),
        _ if !total.is_finite() => return Err(fail("NA in probability vector")),
        _ if weights.iter().any(|&it| it < 0.0) => return Err(fail("negative probability")),
        _ if positive == 0 || !replace && positive < size => {
            return Err(fail("too few positive probabilities"));
        }
        _ => {}
    }
    let mut left = memory::collect(weights.iter().map(|it| it / total).zip(0..population))?;
    if replace && left.iter().filter(|it| it.0 * population as f64 > 0.1).count() > MOST_SEARCHED {
        return by_aliases(vm, left.iter().map(|it| it.0 * population as f64).collect(), size);
    }
    heapsort_downwards(&mut left);
    let mut mass = 1.0;
    drawn(vm, size, |random, _| {
        let (point, mut reached) = (mass * random.uniform(), 0.0);
        let passes = |it: &(f64, usize)| {
            reached += it.0;
            point <= reached
        };
        let at = left.iter().position(passes).unwrap_or(left.len() - 1);
        if replace {
            return left[at].1;
        }
        mass -= left[at].0;
        left.remove(at).1
    })
}

/// Walker's method, for weights whose mean is 1: each cell is filled up from one heavy element.
fn by_aliases(vm: &mut Vm, mut shares: Vec<f64>, size: usize) -> Result<Vec<usize>> {
    let count = shares.len();
    let (mut order, heavy): (Vec<usize>, Vec<usize>) = (0..count).partition(|&at| shares[at] < 1.0);
    let (mut donor, mut aliases) = (order.len(), memory::collect(0..count)?);
    order.extend(heavy.into_iter().rev());
    for next in 0..count - 1 {
        let Some(&alias) = order.get(donor).filter(|_| donor > 0) else { break };
        aliases[order[next]] = alias;
        shares[alias] += shares[order[next]] - 1.0;
        donor += usize::from(shares[alias] < 1.0);
    }
    drawn(vm, size, |random, _| {
        let point = random.rounds_samples.then(|| random.uniform() * count as f64);
        let cell = point.map_or_else(|| random.below(count), |it| it as usize);
        if point.map_or_else(|| random.uniform(), f64::fract) < shares[cell] {
            cell
        } else {
            aliases[cell]
        }
    })
}

/// Equal weights must come in the order that a heapsort leaves them in, since that decides the sample.
fn heapsort_downwards(all: &mut [(f64, usize)]) {
    fn sift(heap: &mut [(f64, usize)], mut at: usize) {
        while let Some(left) = heap.get(2 * at + 1) {
            let child = 2 * at
                + 1
                + usize::from(heap.get(2 * at + 2).is_some_and(|right| right.0 < left.0));
            if heap[at].0 <= heap[child].0 {
                break;
            }
            heap.swap(at, child);
            at = child;
        }
    }
    (0..all.len() / 2).rev().for_each(|at| sift(all, at));
    for end in (1..all.len()).rev() {
        all.swap(0, end);
        sift(&mut all[..end], 0);
    }
}
