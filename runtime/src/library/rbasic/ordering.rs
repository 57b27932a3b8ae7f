//! Sorting.

use super::call::{Argument, Call, builtin};
use super::summaries::without_nulls;
use super::vectors::pick;
use crate::vector::{self, Extent, paced};
use crate::{Builtin, Element, Elements, Result, Text, Value, Vm, memory};
use std::cmp::Ordering;
use std::ops::Range;

pub(super) static BUILTINS: &[Builtin] = &[
    builtin!("sort", ["x", "decreasing", "na.last"], sort),
    builtin!("order", ["...", "na.last", "decreasing"], order),
];

/// Puts in the positions `wanted` what sorting would. No item may be NaN.
///
/// The library's sort cannot be interrupted, so a long slice is first partitioned into pieces that
/// it sorts in a moment.
pub(super) fn sort_part<T: PartialOrd + Copy>(
    vm: &mut Vm,
    all: &mut [T],
    wanted: Range<usize>,
) -> Result<()> {
    const SAMPLES: usize = 31;
    let longest = if wanted.len() == all.len() { 1 << 19 } else { 1 << 10 };
    let by_value = |a: &T, b: &T| if a < b { Ordering::Less } else { Ordering::Greater };
    let by_value = move |a: &T, b: &T| if a == b { Ordering::Equal } else { by_value(a, b) };
    let mut pending: smallvec::SmallVec<[_; 8]> = smallvec::smallvec![0..all.len()];
    while let Some(part) = pending.pop() {
        vm.poll()?;
        let items = &mut all[part.clone()];
        if part.end <= wanted.start || wanted.end <= part.start || items.is_sorted() {
            continue;
        }
        if items.len() <= longest {
            items.sort_unstable_by(by_value);
            continue;
        }
        let mut samples: [T; SAMPLES] =
            std::array::from_fn(|at| items[at * (items.len() / SAMPLES)]);
        let pivot = *samples.select_nth_unstable_by(SAMPLES / 2, by_value).1;
        let below = partition(vm, items, |item| item < pivot)?;
        // With nothing below the pivot, its copies go first, and are then in place.
        let settled = if below == 0 { partition(vm, items, |item| item <= pivot)? } else { below };
        pending.extend([part.start + settled..part.end, part.start..part.start + below]);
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

pub(super) fn sort_all<T: PartialOrd + Copy>(vm: &mut Vm, all: &mut [T]) -> Result<()> {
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
    let mut order = paced::tabulate(vm, length, |position| position)?;
    for (place, key) in keys.iter().enumerate().rev() {
        if key.length() != length {
            return Err(Extent::of(&keys[0]).mismatch(Extent::of(key)));
        }
        let flip = if decreasing(place) { u64::MAX } else { 0 };
        let ranks = ranks(vm, call, key)?;
        let rank = |position: usize| ranks[position].map_or(nulls.rank(), |rank| rank.get() ^ flip);
        if nulls == Nulls::Dropped {
            order.retain(|&position| ranks[position].is_some());
        }
        // The place so far in the low half makes the sort stable.
        let mut pairs =
            paced::tabulate(vm, order.len(), |at| u128::from(rank(order[at])) << 64 | at as u128)?;
        drop(ranks);
        sort_all(vm, &mut pairs)?;
        order = paced::map(vm, &pairs, |&pair| order[pair as u64 as usize])?;
    }
    Ok(order)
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
