//! Vectors of numbers that native code has finished with, kept for its next ones.
//!
//! A loop that makes a vector in each round also lets one go. Using that again saves two calls of the
//! allocator each way. Spares are kept by *size class*: room comes in steps, so that a spare also
//! suits a slightly longer vector. They count against the limit on memory, so none outlives a run.

use crate::{Result, Shape, Value, Vector};
use std::cell::Cell;
use std::mem::ManuallyDrop;

/// Up to `KNEE` elements room comes in fine steps, and from there to `ROOMIEST` in coarse ones.
const FINE: usize = 8;
const KNEE: usize = 128;
const COARSE: usize = 128;
pub(super) const ROOMIEST: usize = 1024;
const CLASSES: usize = class_for(ROOMIEST) + 1;

/// The spares of one size class.
type Shelf = [Cell<Option<ManuallyDrop<Vector<f64>>>>; PLACES];
const PLACES: usize = 3;

thread_local! {
    static SHELVES: [Shelf; CLASSES] = const { [const { [const { Cell::new(None) }; _] }; _] };
}

/// The least class with room for so many elements.
const fn class_for(length: usize) -> usize {
    match length.saturating_sub(1) {
        last @ ..KNEE => last / FINE,
        last => KNEE / FINE + (last - KNEE) / COARSE,
    }
}

const fn room_of(class: usize) -> usize {
    match (class + 1).checked_sub(KNEE / FINE) {
        Some(beyond) => KNEE + beyond * COARSE,
        None => (class + 1) * FINE,
    }
}

/// Drops a value, or keeps it as a spare.
#[inline(always)]
pub(super) fn let_go(value: Value) {
    let (Value::Numbers(mut vector) | Value::Integers(mut vector)) = value else { return };
    let Some(room @ FINE..=ROOMIEST) = vector.get_mut().map(|it| it.capacity()) else { return };
    let mut moving = Some(ManuallyDrop::new(vector));
    for at in 0..PLACES {
        moving = SHELVES.with(|shelves| shelves[class_for(room + 1) - 1][at].replace(moving));
        if moving.is_none() {
            return;
        }
    }
    drop(moving.map(ManuallyDrop::into_inner));
}

/// A vector whose elements are still to come.
///
/// # Safety
/// Each must be written before it is read.
#[inline(always)]
pub(super) unsafe fn unfilled(length: usize, shape: Option<Shape>) -> Result<Vector<f64>> {
    let class = class_for(length);
    let spare = SHELVES.with(|shelves| shelves.get(class)?.iter().find_map(Cell::take));
    let mut vector = match spare {
        Some(spare) => ManuallyDrop::into_inner(spare),
        None => Vector::with_room(if class < CLASSES { room_of(class) } else { length })?,
    };
    // SAFETY: it is not shared, it has the room, and the caller fills it.
    unsafe { vector.set_extent(length, shape) };
    Ok(vector)
}

/// A new vector of these numbers.
#[inline]
pub(super) fn copy_of(numbers: &[f64], shape: Option<Shape>) -> Result<Vector<f64>> {
    // SAFETY: it is new, as long as they are, and filled at once.
    unsafe {
        let copy = unfilled(numbers.len(), shape)?;
        copy.address().copy_from_nonoverlapping(numbers.as_ptr(), numbers.len());
        Ok(copy)
    }
}

/// Frees them all.
pub(crate) fn release() {
    SHELVES.with(|shelves| {
        shelves.iter().flatten().for_each(|it| drop(it.take().map(ManuallyDrop::into_inner)))
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spare_has_room_for_every_length_of_its_class() {
        for length in 0..=ROOMIEST {
            let class = class_for(length);
            assert!(room_of(class) >= length && (class == 0 || room_of(class - 1) < length));
        }
        for room in FINE..=ROOMIEST {
            assert!(room_of(class_for(room + 1) - 1) <= room);
        }
    }
}
