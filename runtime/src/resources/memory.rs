//! Counts the bytes that values hold, against the running engine's limit.
//!
//! Values do not know their engine, so the count is the thread's, and an engine installs its own
//! `Meter` while it works. Anything whose size the program chooses is checked before it is
//! allocated. Small allocations are only counted, and passing the limit raises the alarm.

use crate::alarm::{Alarm, Cause};
use crate::{Error, Limit, Result};
use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::sync::Arc;

thread_local! {
    /// How many more bytes may be held. Negative once the limit is passed.
    static HEADROOM: Cell<isize> = const { Cell::new(UNLIMITED) };
    static ALARM: RefCell<Option<Arc<Alarm>>> = const { RefCell::new(None) };
}

/// A limit that is never reached, and leaves room to count without overflow.
const UNLIMITED: isize = isize::MAX / 2;

/// The bytes that one engine holds.
#[derive(Default)]
pub(crate) struct Meter {
    used: isize,
}

/// A [`Meter`] that is counting, and the count that it set aside.
pub(crate) struct Installed {
    limit: isize,
    outer: (isize, Option<Arc<Alarm>>),
}

impl Meter {
    /// Counts for this engine from now on.
    pub(crate) fn install(&self, limit: Option<usize>, alarm: &Arc<Alarm>) -> Installed {
        let limit = limit.map_or(UNLIMITED, |bytes| bytes.min(UNLIMITED as usize) as isize);
        let outer = (HEADROOM.replace(limit - self.used), ALARM.replace(Some(alarm.clone())));
        Installed { limit, outer }
    }

    /// Goes back to the count that `installed` set aside.
    pub(crate) fn remove(&mut self, installed: Installed) {
        self.used = installed.limit - HEADROOM.replace(installed.outer.0);
        ALARM.set(installed.outer.1);
    }
}

#[inline]
pub(crate) fn charge(bytes: usize) {
    let headroom = HEADROOM.get().wrapping_sub_unsigned(bytes);
    HEADROOM.set(headroom);
    if headroom < 0 {
        raise_alarm();
    }
}

#[cold]
fn raise_alarm() {
    ALARM.with_borrow(|alarm| alarm.iter().for_each(|alarm| alarm.raise(Cause::Memory)));
}

#[inline]
pub(crate) fn refund(bytes: usize) {
    HEADROOM.set(HEADROOM.get().wrapping_add_unsigned(bytes));
}

/// How many more bytes may be held.
pub(crate) fn headroom() -> isize {
    HEADROOM.get()
}

/// Fails unless `bytes` more would fit the limit.
#[inline]
pub fn ensure(bytes: usize) -> Result<()> {
    match isize::try_from(bytes) {
        Ok(bytes) if bytes <= HEADROOM.get() => Ok(()),
        _ => Err(exhausted()),
    }
}

/// The error for memory that is not to be had.
#[cold]
pub fn exhausted() -> Error {
    Error::limit(Limit::Memory)
}

/// An empty vector with room for `capacity` elements.
#[inline]
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    ensure(capacity.saturating_mul(size_of::<T>().max(1)))?;
    let mut elements = Vec::new();
    elements.try_reserve_exact(capacity).map_err(|_| exhausted())?;
    prefer_huge_pages(&mut elements);
    Ok(elements)
}

/// Faults on small pages would cost several times the arithmetic that fills a long vector.
#[inline]
fn prefer_huge_pages<T>(elements: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let room = elements.spare_capacity_mut().as_mut_ptr_range();
    let (start, end) = ((room.start as usize).next_multiple_of(HUGE_PAGE), room.end as usize);
    if start + HUGE_PAGE <= end {
        #[cfg(target_os = "linux")]
        // SAFETY: the pages are the vector's, and this advice does not change what they hold.
        unsafe {
            libc::madvise(start as *mut _, (end - start) & !(HUGE_PAGE - 1), libc::MADV_HUGEPAGE)
        };
    }
}

/// `count` copies of `element`.
pub fn filled<T: Clone>(element: T, count: usize) -> Result<Vec<T>> {
    let mut elements = with_capacity(count)?;
    elements.resize(count, element);
    Ok(elements)
}

/// The items of an iterator.
#[inline]
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut elements = with_capacity(items.len())?;
    elements.extend(items);
    Ok(elements)
}

/// The elements, copied if they are borrowed.
pub fn owned<T: Clone>(elements: Cow<[T]>) -> Result<Vec<T>> {
    match elements {
        Cow::Borrowed(elements) => collect(elements.iter().cloned()),
        Cow::Owned(elements) => Ok(elements),
    }
}

/// Makes room for `more` elements, in amortised constant time each.
pub fn reserve<T>(elements: &mut Vec<T>, more: usize) -> Result<()> {
    let needed = elements.len().saturating_add(more);
    if needed <= elements.capacity() {
        return Ok(());
    }
    let size = size_of::<T>().max(1);
    let ample = needed.max(elements.capacity().saturating_mul(2));
    let fits = |capacity: usize| ensure((capacity - elements.capacity()).saturating_mul(size));
    let capacity = fits(ample).map(|()| ample).or_else(|_| fits(needed).map(|()| needed))?;
    elements.try_reserve_exact(capacity - elements.len()).map_err(|_| exhausted())?;
    prefer_huge_pages(elements);
    Ok(())
}
