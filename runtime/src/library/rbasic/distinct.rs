//! The distinct elements of a vector, in the order in which they first occur.
//!
//! On a long vector, a general hash set spends its time waiting for memory, one element after
//! another, and moving its keys as it doubles. Small whole numbers need only a bit each. Anything
//! else goes into a table that grows seldom, and whose slots are fetched a batch at a time.

use super::sets::Keyed;
use crate::vector::paced;
use crate::{Elements, Result, Value, Vm, memory, with_elements};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// How many elements are taken at a time.
const BATCH: usize = 32;

/// The plain vector of the distinct elements of `x`.
pub(crate) fn distinct(vm: &mut Vm, x: &Value) -> Result<Value> {
    if let Elements::Numbers(all) = x.elements()
        && let Some(kept) = by_bits(vm, all)?
    {
        return Ok(Value::vector(kept));
    }
    with_elements!(x.elements(), |all| by_hashing(vm, all).map(Value::vector))
}

/// Those of numbers that are whole, and close enough to have a bit for each value.
fn by_bits(vm: &mut Vm, all: &[f64]) -> Result<Option<Vec<f64>>> {
    let (mut low, mut high) = (i32::MAX, i32::MIN);
    for batch in all.chunks(BATCH) {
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

fn by_hashing<T: Keyed>(vm: &mut Vm, all: &[T]) -> Result<Vec<T>> {
    let (mut table, mut kept) = (Table(Vec::new()), Vec::new());
    for batch in all.chunks(BATCH) {
        vm.poll()?;
        if (kept.len() + batch.len()) * 3 > table.0.len() * 2 {
            // Room for all, unless that is far more than has been needed.
            let room = all.len().min(1024.max(16 * kept.len()));
            let more = room - kept.len();
            memory::reserve(&mut kept, more)?;
            table.0 = Vec::new();
            table.0 = memory::filled(0, room * 3 / 2 + 1)?;
            for (first, batch) in (0..).step_by(BATCH).zip(kept.chunks(BATCH)) {
                vm.poll()?;
                for (position, hash) in (first..first + batch.len()).zip(table.fetch(batch)) {
                    table.insert(hash, position, |_| false);
                }
            }
        }
        for (element, hash) in batch.iter().zip(table.fetch(batch)) {
            if table.insert(hash, kept.len(), |known| T::key(&kept[known]) == element.key()) {
                kept.push(element.clone());
            }
        }
    }
    kept.shrink_to(2 * kept.len());
    Ok(kept)
}

/// Open addressing. A slot is 0, or has a position plus 1 in its low bits and a hash above them.
struct Table(Vec<u64>);

impl Table {
    const POSITION_BITS: u32 = 40;

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash) * self.0.len() as u128) >> 64) as usize
    }

    /// The hashes of a batch. Reading their slots together has the waits for memory overlap.
    #[inline]
    fn fetch<T: Keyed>(&self, batch: &[T]) -> [u64; BATCH] {
        let mut hashes = [0; BATCH];
        for (hash, element) in hashes.iter_mut().zip(batch) {
            *hash = FxBuildHasher.hash_one(element.key()).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        std::hint::black_box(hashes.iter().fold(0, |any, &hash| any | self.0[self.home(hash)]));
        hashes
    }

    /// Adds a position, unless one is there that `is_same`. Tells whether it has.
    #[inline]
    fn insert(&mut self, hash: u64, position: usize, is_same: impl Fn(usize) -> bool) -> bool {
        let (mut at, tag) = (self.home(hash), hash << Table::POSITION_BITS);
        while self.0[at] != 0 {
            let known = self.0[at] ^ tag;
            if known >> Table::POSITION_BITS == 0 && is_same(known as usize - 1) {
                return false;
            }
            at = if at + 1 == self.0.len() { 0 } else { at + 1 };
        }
        self.0[at] = tag | (position as u64 + 1);
        true
    }
}
