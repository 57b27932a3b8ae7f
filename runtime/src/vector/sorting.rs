//! A sort that can be interrupted, and that threads share.

use super::paced;
use crate::{Result, Vm, threads};
use std::cmp::Ordering;
use std::ops::Range;

/// Puts in the positions `wanted` what sorting would. No item may be NaN.
///
/// The library's sort cannot be interrupted, and uses one thread. So a long slice is first
/// partitioned into pieces that it sorts in a moment, and threads share a few of those at a time.
pub(crate) fn sort_part<T: PartialOrd + Copy + Send>(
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

pub(crate) fn sort_all<T: PartialOrd + Copy + Send>(vm: &mut Vm, all: &mut [T]) -> Result<()> {
    sort_part(vm, all, 0..all.len())
}
