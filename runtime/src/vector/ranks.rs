//! The order of a vector's elements, as `order` gives it.
//!
//! Each element first gets a *rank*: an integer that compares as it does. So one method serves
//! numbers and strings, and strings are compared only once. Ranks that lie close together, as those
//! of strings and of most whole numbers do, are then counted instead of sorted.

use super::paced;
use super::sorting::sort_all;
use crate::{Result, Text, Vm, memory};
use std::num::NonZeroU64;

/// What becomes of missing elements.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Missing {
    First,
    Last,
    Dropped,
}

/// The rank of each element, or nothing for a missing one.
pub(crate) struct Ranks {
    all: Vec<Option<NonZeroU64>>,
    /// More than any of them.
    bound: u64,
}

impl Ranks {
    /// A NaN is missing.
    pub(crate) fn of_numbers(vm: &mut Vm, numbers: &[f64]) -> Result<Ranks> {
        let (mut low, mut high, mut are_whole) = (i32::MAX, i32::MIN, true);
        paced::blocks(vm, numbers.len(), |block| {
            are_whole = are_whole
                && numbers[block].iter().filter(|it| !it.is_nan()).all(|&number| {
                    (low, high) = (low.min(number as i32), high.max(number as i32));
                    f64::from(number as i32) == number
                });
        })?;
        let all = paced::map(vm, numbers, |&number| {
            let bits = (number + 0.0).to_bits();
            let rank = match number {
                _ if are_whole => u64::from((number as i32).abs_diff(low)) + 1,
                ..0.0 => !bits,
                _ => bits | 1 << 63,
            };
            NonZeroU64::new(rank).filter(|_| !number.is_nan())
        })?;
        Ok(Ranks {
            all,
            bound: if are_whole { u64::from(high.abs_diff(low)) + 2 } else { u64::MAX },
        })
    }

    /// In the order of the code points.
    pub(crate) fn of_texts(vm: &mut Vm, texts: &[Option<Text>]) -> Result<Ranks> {
        // The first bytes settle most comparisons without a visit to the strings.
        let prefix = |text: &str| {
            u64::from_be_bytes(std::array::from_fn(|at| {
                text.as_bytes().get(at).copied().unwrap_or(0)
            }))
        };
        Ranks::of_texts_by(vm, texts, |text| (prefix(text), text))
    }

    /// In the order of their keys.
    pub(crate) fn of_texts_by<'a, K: PartialOrd + Copy + Send>(
        vm: &mut Vm,
        texts: &'a [Option<Text>],
        key: impl Fn(&'a str) -> K,
    ) -> Result<Ranks> {
        let mut sorted = memory::with_capacity(texts.len())?;
        paced::blocks(vm, texts.len(), |block| {
            sorted.extend(block.filter_map(|at| Some((key(texts[at].as_deref()?), at))));
        })?;
        sort_all(vm, &mut sorted)?;
        let mut ranks = Ranks { all: memory::filled(None, texts.len())?, bound: 1 };
        for equals in sorted.chunk_by(|one, other| one.0 == other.0) {
            vm.poll()?;
            equals.iter().for_each(|&(_, at)| ranks.all[at] = NonZeroU64::new(ranks.bound));
            ranks.bound += 1;
        }
        Ok(ranks)
    }

    /// The positions from 0 in the order of the ranks. A tie is in the order of `earlier`, which is
    /// the result for the keys that count less, or else as it stands.
    pub(crate) fn order(
        &self,
        vm: &mut Vm,
        earlier: Option<Vec<usize>>,
        decreasing: bool,
        missing: Missing,
    ) -> Result<Vec<usize>> {
        let rank = |position: usize| match self.all[position] {
            None if missing == Missing::First => 0,
            None => self.bound,
            Some(rank) if decreasing => self.bound - rank.get(),
            Some(rank) => rank.get(),
        };
        let mut positions = match earlier {
            None => stable_order(vm, self.all.len(), self.bound, rank)?,
            Some(order) => {
                let places = stable_order(vm, order.len(), self.bound, |at| rank(order[at]))?;
                paced::map(vm, &places, |&place| order[place])?
            }
        };
        if missing == Missing::Dropped {
            positions.retain(|&position| self.all[position].is_some());
        }
        Ok(positions)
    }
}

/// The positions below `length` in the order of their ranks, and on a tie as they stand.
fn stable_order(
    vm: &mut Vm,
    length: usize,
    highest: u64,
    rank: impl Fn(usize) -> u64,
) -> Result<Vec<usize>> {
    if highest <= length as u64 {
        return by_counting(vm, length, highest as usize, |at| rank(at) as usize);
    }
    by_sorting(vm, length, |at| rank(at) << highest.leading_zeros())
}

fn by_counting(
    vm: &mut Vm,
    length: usize,
    highest: usize,
    rank: impl Fn(usize) -> usize,
) -> Result<Vec<usize>> {
    // For each rank its count, and then where its next position goes.
    let (mut places, mut start) = (memory::filled(0, highest + 1)?, 0);
    paced::blocks(vm, length, |block| block.for_each(|at| places[rank(at)] += 1))?;
    for place in &mut places {
        start += std::mem::replace(place, start);
    }
    let mut order = memory::filled(0, length)?;
    paced::blocks(vm, length, |block| {
        for at in block {
            let place = &mut places[rank(at)];
            order[*place] = at;
            *place += 1;
        }
    })?;
    Ok(order)
}

/// Single words sort fastest. So each has a position in its low bits, and above that as much of the
/// rank as fits. The few that tie in that are sorted again, by the rest of their ranks.
fn by_sorting(vm: &mut Vm, length: usize, rank: impl Fn(usize) -> u64) -> Result<Vec<usize>> {
    fn refine(
        vm: &mut Vm,
        words: &mut [u64],
        bits: (u32, u32),
        rank: &impl Fn(usize) -> u64,
    ) -> Result<()> {
        let (used, low) = bits;
        let mask = (1 << low) - 1;
        paced::blocks(vm, words.len(), |block| {
            for word in &mut words[block] {
                *word = (rank((*word & mask) as usize) << used) & !mask | *word & mask;
            }
        })?;
        sort_all(vm, words)?;
        let used = used + u64::BITS - low;
        if used >= u64::BITS {
            return Ok(());
        }
        let mut ties = words.chunk_by_mut(|a, b| a ^ b <= mask).filter(|it| it.len() > 1);
        ties.try_for_each(|ties| refine(vm, ties, (used, low), rank))
    }
    let low = usize::BITS - length.leading_zeros();
    let mut words = paced::tabulate(vm, length, |position| position as u64)?;
    refine(vm, &mut words, (0, low), &rank)?;
    Ok(words.into_iter().map(|word| (word & ((1 << low) - 1)) as usize).collect())
}
