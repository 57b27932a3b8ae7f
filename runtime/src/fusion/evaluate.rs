//! Gives deferred vectors their elements: in a new vector, a dead one, a slice or a summary.

use super::build::describe;
use super::driver::Driver;
use super::scratch::Scratch;
use super::{Count, Deferred, Fold, Sink};
use crate::deferred::Stream;
use crate::deferred::Yield;
use crate::summation::{BLOCK, SHORT};
use crate::{Element, Form, Result, Value, Vector, Vm, memory};

/// Evaluates `value` if it is deferred. `doomed` is about to be overwritten with the result, which
/// may take its buffer. A failure leaves it as it was.
pub(crate) fn evaluate_over(vm: &mut Vm, value: Value, doomed: &mut Value) -> Result<Value> {
    let Value::Deferred(deferred) = &value else { return Ok(value) };
    if let Some(stream @ Stream { source: Value::Numbers(all), step: 1, .. }) = deferred.as_stream()
        && deferred.shape.is_none()
        && stream.period == deferred.length
        && (deferred.length <= BLOCK || deferred.length >= all.len() / 2)
    {
        let first = stream.first as usize;
        return all.slice(first..first + deferred.length).map(Vector::into_value);
    }
    if let Some(stream) = deferred.as_stream().filter(|_| deferred.length <= BLOCK) {
        let mut numbers = memory::with_capacity(deferred.length)?;
        stream.reader().append(0, deferred.length, &mut numbers);
        return Ok(Value::shaped(numbers, deferred.shape));
    }
    match deferred.yields {
        Yield::Filtered => filtered(vm, deferred, doomed),
        Yield::Logicals => {
            fresh::<crate::Truth>(vm, deferred, &Driver::new(vm, deferred, Sink::Logicals))
        }
        Yield::Numbers => {
            let driver = Driver::new(vm, deferred, Sink::Numbers);
            let sources = deferred.streams.iter().map(|stream| (&stream.source, 0));
            let mut buffers = std::iter::once((&*doomed, 1)).chain(sources);
            let reusable = buffers.find_map(|(buffer, held)| match buffer {
                Value::Numbers(numbers) if numbers.len() == deferred.length => {
                    readers(deferred, numbers, held, |stream| stream.first == 0)
                        .map(|_| numbers.clone())
                }
                _ => None,
            });
            let Some(mut numbers) = reusable.filter(|_| driver.is_brief()) else {
                return fresh::<f64>(vm, deferred, &driver);
            };
            // SAFETY: it is as long as the loop, and only the loop will read it again, in step.
            unsafe { driver.store(vm, numbers.address())? };
            let shape = deferred.shape;
            drop(driver);
            drop((value, doomed.take()));
            numbers.reshape(shape).map(|()| Value::Numbers(numbers))
        }
    }
}

fn fresh<T: Element>(vm: &mut Vm, deferred: &Deferred, driver: &Driver) -> Result<Value> {
    let mut elements = memory::with_capacity::<T>(deferred.length)?;
    // SAFETY: the room is new, and a store that succeeds fills it with the sink's type.
    unsafe {
        driver.store(vm, elements.as_mut_ptr())?;
        elements.set_len(deferred.length);
    }
    Ok(Value::shaped(elements, deferred.shape))
}

/// How many streams read `numbers`, if all do so in order, once, and as `allows`; and if there are
/// only `held` other references to it.
fn readers(
    deferred: &Deferred,
    numbers: &Vector<f64>,
    held: usize,
    allows: impl Fn(&Stream) -> bool,
) -> Option<usize> {
    let reads = |it: &&Stream| matches!(&it.source, Value::Numbers(it) if it.address() == numbers.address());
    let mut count = 0;
    for stream in deferred.streams.iter().filter(reads) {
        (stream.step == 1 && stream.period == deferred.length && allows(stream)).then_some(())?;
        count += 1;
    }
    (numbers.references() == held + count).then_some(count)
}

/// Does `target[range] <- value` for operands `[range, value]`, and says whether it could.
pub(crate) fn assign_slice(
    vm: &mut Vm,
    target: &mut Value,
    operands: &mut [Value],
) -> Result<bool> {
    let [range, value] = operands else { return Ok(false) };
    let Some(count) = Count::of_subscript(range, vm.thresholds.length) else { return Ok(false) };
    let Some(first) = count.within(target.length()) else { return Ok(false) };
    let target = match (target, &*value) {
        (Value::Numbers(all), &Value::Number(number)) => return fill(all, count, number),
        (Value::Logicals(all), &Value::Logical(truth)) => return fill(all, count, truth),
        (Value::Numbers(all), _) if count.step == 1 => all,
        _ => return Ok(false),
    };
    if let Value::Deferred(deferred) = value
        && (deferred.yields, deferred.length) == (Yield::Numbers, count.length)
        && readers(deferred, target, 1, |stream| stream.first + BLOCK as i64 >= first as i64)
            .is_some()
        && let driver = Driver::new(vm, deferred, Sink::Numbers)
        && driver.is_brief()
    {
        let within = |reach: usize| {
            readers(deferred, target, 1, |it| it.first.abs_diff(first as i64) <= reach as u64)
                .is_some()
        };
        let (in_step, is_near) = (within(0), within(BLOCK));
        // SAFETY: the slice is within the target, which nothing but the loop shares.
        unsafe {
            let slice = target.address().add(first);
            if in_step {
                driver.store(vm, slice)?
            } else if is_near {
                driver.store_near(slice)
            } else {
                driver.store_late(0..driver.blocks(), slice)
            }
        }
        return Ok(true);
    }
    super::settle(vm, value)?;
    match value {
        Value::Numbers(numbers) if numbers.len() == count.length => {
            target.make_mut()?[first..][..count.length].copy_from_slice(numbers);
            Ok(true)
        }
        _ => Ok(false),
    }
}

/// Gives one value to the elements that `count` selects, which are all within the vector.
fn fill<T: Element + Copy>(vector: &mut Vector<T>, count: Count, element: T) -> Result<bool> {
    let ends = [count.first, count.last()].map(|it| it as usize);
    let span = &mut vector.make_mut()?[ends[0].min(ends[1]) - 1..ends[0].max(ends[1])];
    match count.step.unsigned_abs() {
        1 => span.fill(element),
        step => span.iter_mut().step_by(step as usize).for_each(|it| *it = element),
    }
    Ok(true)
}

/// The sum, mean, least or greatest of `vector`, unless the built-in itself has to say.
pub(super) fn summary(vm: &mut Vm, form: Form, vector: &mut Value) -> Result<Option<f64>> {
    let fold = match form {
        Form::Least => Fold::Least,
        Form::Greatest => Fold::Greatest,
        _ => Fold::Sum,
    };
    let Some(described) = describe(vector).filter(|it| it.length >= vm.thresholds.length) else {
        return Ok(None);
    };
    if described.yields == Yield::Logicals && fold != Fold::Sum {
        return Ok(None);
    }
    // With fewer elements than this, the built-in has to say.
    let fewest = match form {
        Form::Mean => BLOCK,
        Form::Sum if described.yields != Yield::Logicals => SHORT,
        _ => 1,
    };
    if described.length < fewest {
        return Ok(None);
    }
    let mut taken = [vector.take()];
    let deferred = &*Deferred::join(&mut taken, described.length);
    let (result, count) = if deferred.yields == Yield::Filtered {
        let (result, count, rest) = fold_filtered(vm, deferred, fold)?;
        if count + rest.len() < fewest {
            *vector = Value::vector(rest.clone());
            return Ok(None);
        }
        (fold.join(result, fold.of_block(&rest)), count + rest.len())
    } else {
        (Driver::new(vm, deferred, Sink::Fold(fold)).fold(vm, fold)?, deferred.length)
    };
    // A dialect tells one NaN from another.
    if result.is_nan() && vm.dialect.is_some() {
        *vector = taken[0].take();
        return Ok(None);
    }
    Ok(Some(if form == Form::Mean { result / count as f64 } else { result }))
}

/// Folds the whole blocks of what a filter keeps, and gives their length and what follows them.
fn fold_filtered(vm: &mut Vm, deferred: &Deferred, fold: Fold) -> Result<(f64, usize, Scratch)> {
    let (mut result, mut count) = (fold.identity(), 0);
    let mut kept = Scratch::default();
    Driver::new(vm, deferred, Sink::Filter).filter(vm, kept.prepare(2 * BLOCK), |kept| {
        if kept.len() >= BLOCK {
            (result, count) = (fold.join(result, fold.of_block(&kept[..BLOCK])), count + BLOCK);
            kept.drain(..BLOCK);
        }
    })?;
    Ok((result, count, kept))
}

/// What a filter keeps, in the buffer of `doomed` if that has room and nothing else needs it.
fn filtered(vm: &mut Vm, deferred: &Deferred, doomed: &mut Value) -> Result<Value> {
    let driver = Driver::new(vm, deferred, Sink::Filter);
    let spare = match doomed {
        Value::Numbers(numbers) if driver.is_brief() => numbers.get_mut(),
        _ => None,
    };
    let mut kept = match spare.filter(|it| it.capacity() >= deferred.length) {
        Some(buffer) => buffer.take(),
        None => memory::with_capacity(deferred.length)?,
    };
    kept.clear();
    driver.filter(vm, &mut kept, |_| {})?;
    // Room that has never been written costs no memory, and the next round may need it.
    if kept.len() < kept.capacity() / 4 {
        kept.shrink_to_fit();
    }
    Ok(Value::vector(kept))
}
