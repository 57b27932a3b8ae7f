//! A set that numbers its keys in the order in which they first come.
//!
//! On a long vector, a general hash set spends its time waiting for memory, one element after
//! another, and moving its keys as it doubles. This table grows seldom, and its slots are fetched a
//! batch at a time.

use crate::{Result, Text, Vm, memory};
use rustc_hash::FxBuildHasher;
use std::hash::{BuildHasher, Hash, Hasher};
use std::ops::Range;

/// How many keys are taken at a time.
const BATCH: usize = 32;
const NUMBER_BITS: u32 = 40;

pub(crate) struct IndexSet<K> {
    /// Open addressing. A slot is 0, or has a key's number plus 1 in its low bits and a hash above them.
    slots: Vec<u64>,
    keys: Vec<K>,
}

fn batches(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BATCH).map(move |start| start..count.min(start + BATCH))
}

/// The keys of a batch, in a buffer that serves for the next one too.
#[inline]
fn gather<K>(buffer: &mut Vec<K>, batch: Range<usize>, key: impl Fn(usize) -> K) -> &[K] {
    buffer.clear();
    buffer.extend(batch.map(key));
    buffer
}

impl<K: Copy + Eq + Hash> IndexSet<K> {
    /// The set of the keys of the positions below `count`. Each that has a new key is told to `is_new`.
    pub(crate) fn of(
        vm: &mut Vm,
        count: usize,
        key: impl Fn(usize) -> K,
        mut is_new: impl FnMut(usize) -> Result<()>,
    ) -> Result<Self> {
        let mut set = IndexSet { slots: vec![0], keys: Vec::new() };
        let mut keys = Vec::new();
        for batch in batches(count) {
            vm.poll()?;
            if (set.keys.len() + batch.len()) * 3 > set.slots.len() * 2 {
                // Room for all, unless that is far more than has been needed.
                let room = 1024.max(16 * set.keys.len());
                set.make_room(vm, if room > count / 2 { count } else { room })?;
            }
            let keys = gather(&mut keys, batch.clone(), &key);
            for ((at, &key), hash) in batch.zip(keys).zip(set.fetch(keys)) {
                if let Err(free) = set.probe(hash, |known| *known == key) {
                    set.keys.push(key);
                    set.slots[free] = hash << NUMBER_BITS | set.keys.len() as u64;
                    is_new(at)?;
                }
            }
        }
        Ok(set)
    }

    /// For each position below `count`, what `result` makes of its key's number if the set has that.
    pub(crate) fn look_up<T>(
        &self,
        vm: &mut Vm,
        count: usize,
        key: impl Fn(usize) -> K,
        result: impl Fn(Option<usize>) -> T,
    ) -> Result<Vec<T>> {
        let (mut results, mut keys) = (memory::with_capacity(count)?, Vec::new());
        for batch in batches(count) {
            vm.poll()?;
            let keys = gather(&mut keys, batch, &key);
            let found = keys.iter().zip(self.fetch(keys));
            results.extend(found.map(|(key, hash)| result(self.probe(hash, |it| it == key).ok())));
        }
        Ok(results)
    }

    pub(crate) fn into_keys(mut self) -> Vec<K> {
        self.keys.shrink_to(2 * self.keys.len());
        self.keys
    }

    fn make_room(&mut self, vm: &mut Vm, room: usize) -> Result<()> {
        let more = room - self.keys.len();
        memory::reserve(&mut self.keys, more)?;
        self.slots = Vec::new();
        self.slots = memory::filled(0, room * 3 / 2 + 1)?;
        for batch in batches(self.keys.len()) {
            vm.poll()?;
            for (number, hash) in batch.clone().zip(self.fetch(&self.keys[batch])) {
                let (Ok(free) | Err(free)) = self.probe(hash, |_| false);
                self.slots[free] = hash << NUMBER_BITS | (number as u64 + 1);
            }
        }
        Ok(())
    }

    #[inline]
    fn home(&self, hash: u64) -> usize {
        ((u128::from(hash) * self.slots.len() as u128) >> 64) as usize
    }

    /// The hashes of a batch. Reading their slots together has the waits for memory overlap.
    #[inline]
    fn fetch(&self, batch: &[K]) -> [u64; BATCH] {
        let mut hashes = [0; BATCH];
        for (hash, key) in hashes.iter_mut().zip(batch) {
            *hash = FxBuildHasher.hash_one(key).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        }
        std::hint::black_box(hashes.iter().fold(0, |any, &hash| any | self.slots[self.home(hash)]));
        hashes
    }

    /// The number of the key of this hash that `is_same`, or else the free slot for one.
    #[inline]
    fn probe(&self, hash: u64, is_same: impl Fn(&K) -> bool) -> Result<usize, usize> {
        let mut at = self.home(hash);
        while self.slots[at] != 0 {
            let known = self.slots[at] ^ hash << NUMBER_BITS;
            if known >> NUMBER_BITS == 0 && is_same(&self.keys[known as usize - 1]) {
                return Ok(known as usize - 1);
            }
            at = if at + 1 == self.slots.len() { 0 } else { at + 1 };
        }
        Err(at)
    }
}

/// A double as a key. The two zeros are one, and so are all NaNs.
#[derive(Clone, Copy)]
pub(crate) struct Double(pub(crate) f64);

impl Double {
    #[inline]
    pub(crate) fn bits(self) -> u64 {
        let bits = if self.0.is_nan() { u64::MAX } else { (self.0 + 0.0).to_bits() };
        // Whole numbers differ only in their high bits, which a multiplying hash spreads badly.
        bits ^ bits >> 32
    }
}

impl PartialEq for Double {
    #[inline]
    fn eq(&self, other: &Double) -> bool {
        self.bits() == other.bits()
    }
}

impl Eq for Double {}

impl Hash for Double {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.bits());
    }
}

/// A string or NA as a key. Most are short enough to be held in it, and so compare without a visit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Word<'a> {
    /// Up to 15 bytes below their count, or the hash of more.
    bits: [u64; 2],
    long: Option<&'a Text>,
}

impl<'a> Word<'a> {
    #[inline]
    pub(crate) fn of(text: Option<&'a Text>) -> Word<'a> {
        let Some(bytes) = text.map(|it| it.as_bytes()) else {
            return Word { bits: [u64::MAX; 2], long: None };
        };
        let length = bytes.len();
        let [low, high] = if length > 15 {
            return Word { bits: [FxBuildHasher.hash_one(bytes), 0], long: text };
        } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            [u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8 >> (8 * (15 - length))]
        } else if let Some((&first, &last)) = bytes.first_chunk().zip(bytes.last_chunk()) {
            [u32::from_le_bytes(first), u32::from_le_bytes(last)].map(u64::from)
        } else {
            [bytes.iter().fold(0, |rest, &byte| rest << 8 | u64::from(byte)), 0]
        };
        Word { bits: [low, high | (length as u64) << 56], long: None }
    }
}

impl Hash for Word<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.bits.into_iter().for_each(|it| state.write_u64(it ^ it >> 32));
    }
}
