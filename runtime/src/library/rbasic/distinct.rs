//! The distinct elements of a vector, in the order in which they first occur.
//! Small whole numbers need only a bit each, and anything else is hashed.

use super::sets::Keyed;
use crate::vector::index_set::{Double, IndexSet, Word};
use crate::vector::paced;
use crate::{Elements, Result, Value, Vm, memory, with_elements};

/// The plain vector of the distinct elements of `x`.
pub(crate) fn distinct(vm: &mut Vm, x: &Value) -> Result<Value> {
    match x.elements() {
        Elements::Numbers(all) => Ok(Value::vector(match by_bits(vm, all)? {
            Some(kept) => kept,
            None => {
                let set = IndexSet::of(vm, all.len(), |at| Double(all[at]), |_| Ok(()))?;
                set.into_keys().into_iter().map(|it| it.0).collect()
            }
        })),
        Elements::Texts(all) => by_hashing(vm, all, |it| Word::of(it.as_ref())).map(Value::vector),
        other => with_elements!(other, |all| by_hashing(vm, all, Keyed::key).map(Value::vector)),
    }
}

fn by_hashing<'a, T: Clone, K: Copy + Eq + std::hash::Hash>(
    vm: &mut Vm,
    all: &'a [T],
    key: impl Fn(&'a T) -> K,
) -> Result<Vec<T>> {
    let mut kept = Vec::new();
    let keep = |at: usize| memory::reserve(&mut kept, 1).map(|()| kept.push(all[at].clone()));
    IndexSet::of(vm, all.len(), |at| key(&all[at]), keep)?;
    Ok(kept)
}

/// Those of numbers that are whole, and close enough to have a bit for each value.
fn by_bits(vm: &mut Vm, all: &[f64]) -> Result<Option<Vec<f64>>> {
    let (mut low, mut high) = (i32::MAX, i32::MIN);
    for batch in all.chunks(32) {
        vm.poll()?;
        for &number in batch {
            let whole = number as i32;
            if f64::from(whole) != number {
                return Ok(None);
            }
            (low, high) = (low.min(whole), high.max(whole));
        }
    }
    let span = high.abs_diff(low) as usize;
    if span / 64 >= all.len() {
        return Ok(None);
    }
    let mut seen = memory::filled(0_u64, span / 64 + 1)?;
    let mut kept = memory::with_capacity(all.len().min(span + 1))?;
    paced::blocks(vm, all.len(), |block| {
        kept.extend(all[block].iter().filter(|&&number| {
            let at = (number as i32).abs_diff(low) as usize;
            let (word, bit) = (&mut seen[at / 64], 1 << (at % 64));
            std::mem::replace(word, *word | bit) & bit == 0
        }));
    })?;
    Ok(Some(kept))
}
