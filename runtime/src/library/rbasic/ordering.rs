//! Sorting.

use super::call::{Argument, Call, builtin};
use super::summaries::without_nulls;
use super::vectors::pick;
use crate::vector::{self, Extent, paced};
use crate::{Builtin, Element, Elements, Result, Text, Value, Vm, memory, threads};
use std::cmp::Ordering;
use std::ops::Range;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("sort", ["x", "decreasing", "na.last"], sort),
    builtin!("order", ["...", "na.last", "decreasing"], order),
];

/// Puts in the positions `wanted` what sorting would. No item may be NaN.
///
/// The library's sort cannot be interrupted, and uses one thread. So a long slice is first
/// partitioned into pieces that it sorts in a moment, and threads share a few of those at a time.
pub(super) fn sort_part<T: PartialOrd + Copy + Send>(
    vm: &mut Vm,
    all: &mut [T],
    wanted: Range<usize>,
) -> Result<()> {
    const SAMPLES: usize = 31;
    /// From this many items on, threads pay.
    const MANY: usize = 1 << 16;
    const PIECES_AT_ONCE: usize = 16;
    let by_value = |a: &T, b: &T| a.partial_cmp(b).unwrap_or(Ordering::Equal);
    let is_whole = wanted.len() == all.len();
    if all.len() <= if is_whole { MANY } else { 1 << 10 } {
        all.sort_unstable_by(by_value);
        return vm.poll();
    }
    let longest = if is_whole { (all.len() / 3).min(1 << 19) } else { 1 << 10 };
    let (mut pending, mut pieces) = (vec![(0, all)], Vec::new());
    while let Some((start, items)) = pending.pop() {
        vm.poll()?;
        if start + items.len() <= wanted.start || wanted.end <= start || items.is_sorted() {
        } else if items.len() > longest {
            let mut samples: [T; SAMPLES] =
                std::array::from_fn(|at| items[at * (items.len() / SAMPLES)]);
            let pivot = *samples.select_nth_unstable_by(SAMPLES / 2, by_value).1;
            let below = partition(vm, items, |item| item < pivot)?;
            // With nothing below the pivot, its copies go first, and are then in place.
            let settled =
                if below == 0 { partition(vm, items, |item| item <= pivot)? } else { below };
            let (front, back) = items.split_at_mut(settled);
            pending.extend([(start + settled, back), (start, &mut front[..below])]);
        } else if is_whole {
            pieces.push(items);
        } else {
            items.sort_unstable_by(by_value);
        }
        if pieces.len() == PIECES_AT_ONCE || pending.is_empty() && !pieces.is_empty() {
            threads::each(&mut pieces, |piece| piece.sort_unstable_by(by_value));
            pieces.clear();
        }
    }
    Ok(())
}

/// Moves the items that go `first` to the front, without a branch on them, and counts them.
fn partition<T: Copy>(vm: &mut Vm, items: &mut [T], first: impl Fn(T) -> bool) -> Result<usize> {
    let mut count = 0;
    paced::blocks(vm, items.len(), |block| {
        count = block.fold(count, |count, at| {
            let goes_first = first(items[at]);
            items.swap(at, count);
            count + usize::from(goes_first)
        });
    })?;
    Ok(count)
}

pub(super) fn sort_all<T: PartialOrd + Copy + Send>(vm: &mut Vm, all: &mut [T]) -> Result<()> {
    sort_part(vm, all, 0..all.len())
}

/// What becomes of NULLs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Nulls {
    First,
    Last,
    Dropped,
}

impl Nulls {
    fn of(na_last: Argument, usual: Nulls) -> Result<Nulls> {
        Ok(match na_last.given() {
            None => usual,
            Some(Value::Null) => Nulls::Dropped,
            Some(_) if na_last.flag()? => Nulls::Last,
            Some(_) => Nulls::First,
        })
    }

    /// The rank of a NULL, which no other element has.
    fn rank(self) -> u64 {
        if self == Nulls::First { u64::MIN } else { u64::MAX }
    }
}

fn sort(vm: &mut Vm, call: Call) -> Result<Value> {
    let [x, decreasing, na_last] = call.named();
    let (x, decreasing, nulls) =
        (x.atomic()?, decreasing.flag()?, Nulls::of(na_last, Nulls::Dropped)?);
    let (Elements::Numbers(all), Nulls::Dropped) = (x.elements(), nulls) else {
        let order = permutation(vm, call, std::slice::from_ref(x), |_| decreasing, nulls)?;
        return pick(vm, x, order.len(), |at| order[at]);
    };
    let mut numbers = without_nulls(all)?;
    sort_all(vm, &mut numbers)?;
    if decreasing {
        numbers.reverse();
    }
    Ok(Value::vector(numbers))
}

fn order(vm: &mut Vm, call: Call) -> Result<Value> {
    let [na_last, decreasing] = call.named();
    let directions = decreasing.option(|it| it.truths(vm))?.unwrap_or_default();
    let decreasing = |key| vector::recycled(&directions, key) == true.into();
    let order = permutation(vm, call, call.rest(), decreasing, Nulls::of(na_last, Nulls::Last)?)?;
    paced::map(vm, &order, |&position| (position as i64 + 1) as f64).map(Value::vector)
}

/// The positions from 0 that put `keys` in order: by the first, on a tie by the next, and so on,
/// and at last as they stand.
fn permutation(
    vm: &mut Vm,
    call: Call,
    keys: &[Value],
    decreasing: impl Fn(usize) -> bool,
    nulls: Nulls,
) -> Result<Vec<usize>> {
    let length = keys.first().map_or(0, Value::length);
    // The positions in order of the keys so far, unless they still stand as they did.
    let mut order: Option<Vec<usize>> = None;
    for (place, key) in keys.iter().enumerate().rev() {
        if key.length() != length {
            return Err(Extent::of(&keys[0]).mismatch(Extent::of(key)));
        }
        let flip = if decreasing(place) { u64::MAX } else { 0 };
        let ranks = ranks(vm, call, key)?;
        let rank = |position: usize| ranks[position].map_or(nulls.rank(), |rank| rank.get() ^ flip);
        let mut positions = match order {
            None => stable_order(vm, length, rank)?,
            Some(order) => {
                let places = stable_order(vm, order.len(), |at| rank(order[at]))?;
                paced::map(vm, &places, |&place| order[place])?
            }
        };
        if nulls == Nulls::Dropped {
            positions.retain(|&position| ranks[position].is_some());
        }
        order = Some(positions);
    }
    Ok(order.unwrap_or_default())
}

/// The positions below `length` in the order of their ranks, and on a tie as they stand.
///
/// Single words sort fastest. So each has a position in its low bits, and above that as much of the
/// rank as fits. The few that tie in that are sorted again, by the rest of their ranks.
fn stable_order(vm: &mut Vm, length: usize, rank: impl Fn(usize) -> u64) -> Result<Vec<usize>> {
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

/// An integer that compares as its element does, or nothing for NULL.
type Rank = Option<std::num::NonZeroU64>;

fn ranks(vm: &mut Vm, call: Call, key: &Value) -> Result<Vec<Rank>> {
    if let Elements::Texts(all) = key.elements() {
        return text_ranks(vm, all);
    }
    let numbers = vector::numbers(vm, key, call.name)?;
    paced::map(vm, &numbers, |number| {
        let bits = (number + 0.0).to_bits();
        let rank = if *number < 0.0 { !bits } else { bits | 1 << 63 };
        rank.try_into().ok().filter(|_| !number.is_null())
    })
}

fn text_ranks(vm: &mut Vm, all: &[Option<Text>]) -> Result<Vec<Rank>> {
    // The first bytes settle most comparisons without a visit to the strings.
    let prefix = |text: &str| {
        u64::from_be_bytes(std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(0)))
    };
    let mut sorted = memory::with_capacity(all.len())?;
    paced::blocks(vm, all.len(), |block| {
        sorted
            .extend(block.filter_map(|at| all[at].as_deref().map(|text| (prefix(text), text, at))));
    })?;
    sort_all(vm, &mut sorted)?;
    let (mut ranks, mut rank) = (memory::filled(None, all.len())?, 0_u64);
    for equals in sorted.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
        vm.poll()?;
        rank += 1;
        equals.iter().for_each(|&(.., at)| ranks[at] = rank.try_into().ok());
    }
    Ok(ranks)
}
