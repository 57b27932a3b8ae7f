//! A few vectors of numbers that native code has finished with, kept for its next ones.
//!
//! A loop that makes a vector in each round also lets one go. Using that again saves two calls of the
//! allocator each way. Spares count against the limit on memory, so none outlives a run.

use crate::{Result, Shape, Value, Vector};
use std::cell::Cell;
use std::mem::ManuallyDrop;

/// The most elements that a spare may have room for.
const ROOMIEST: usize = 1024;
/// Room is made in steps of this many elements, so that a spare also suits a slightly longer vector.
const STEP: usize = 8;

thread_local! {
    static SPARES: [Cell<Option<ManuallyDrop<Vector<f64>>>>; 4] = const { [const { Cell::new(None) }; 4] };
}

/// Drops a value, or keeps it in the place of the oldest spare.
#[inline]
pub(super) fn let_go(value: Value) {
    let (Value::Numbers(mut vector) | Value::Integers(mut vector)) = value else { return };
    if vector.get_mut().is_some_and(|it| it.capacity() <= ROOMIEST) {
        let mut moving = Some(ManuallyDrop::new(vector));
        SPARES.with(|spares| {
            _ = spares.iter().try_for_each(|spare| {
                moving = spare.replace(moving.take());
                moving.as_ref().map(drop)
            })
        });
        drop(moving.map(ManuallyDrop::into_inner));
    }
}

/// A vector whose elements are still to come.
///
/// # Safety
/// Each must be written before it is read.
#[inline]
pub(super) unsafe fn unfilled(length: usize, shape: Option<Shape>) -> Result<Vector<f64>> {
    let suits = |spare: &Cell<Option<ManuallyDrop<Vector<f64>>>>| {
        let mut vector = spare.take()?;
        if vector.get_mut().is_some_and(|it| (length..=2 * length + STEP).contains(&it.capacity()))
        {
            return Some(ManuallyDrop::into_inner(vector));
        }
        spare.set(Some(vector));
        None
    };
    let mut vector = match SPARES.with(|spares| spares.iter().find_map(suits)) {
        Some(spare) => spare,
        None => Vector::with_room(if length < ROOMIEST {
            length.next_multiple_of(STEP)
        } else {
            length
        })?,
    };
    // SAFETY: it is not shared, it has the room, and the caller fills it.
    unsafe { vector.set_extent(length, shape) };
    Ok(vector)
}

/// Frees them all.
pub(crate) fn release() {
    SPARES.with(|spares| {
        spares.iter().for_each(|spare| drop(spare.take().map(ManuallyDrop::into_inner)))
    });
}
