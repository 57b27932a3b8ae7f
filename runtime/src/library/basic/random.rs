//! RND and RANDOMIZE.

use super::number;
use crate::{Result, Value, Vm};
use fastrand::Rng;

#[derive(Default)]
struct Sequence {
    /// The generator that the program has seeded. Without one, numbers come from the machine's,
    /// which the host may have seeded.
    seeded: Option<Rng>,
    last: Option<f64>,
}

#[inline]
pub fn next(vm: &mut Vm, _: &mut [Value]) -> Result<Value> {
    let unseeded = vm.random.f64();
    let Sequence { seeded, last } = vm.state();
    Ok(Value::Number(*last.insert(seeded.as_mut().map_or(unseeded, Rng::f64))))
}

/// Microsoft's RND: 0 repeats the last number, and a negative argument is a seed.
pub fn steered(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let argument = operands.first().map_or(Ok(1.0), number)?;
    if argument < 0.0 {
        randomize(vm, operands)?;
    } else if argument == 0.0
        && let Some(last) = vm.state::<Sequence>().last
    {
        return Ok(Value::Number(last));
    }
    next(vm, operands)
}

pub fn randomize(vm: &mut Vm, operands: &mut [Value]) -> Result<Value> {
    let seed = operands.first().map(number).transpose()?;
    vm.state::<Sequence>().seeded = seed.map(|seed| Rng::with_seed(seed.to_bits()));
    Ok(Value::Unset)
}
