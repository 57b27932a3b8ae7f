//! Strings.

use super::Value;
use crate::{Result, memory};
use std::alloc::{self, Layout};
use std::{cell::Cell, mem::offset_of, ptr::NonNull};
use std::{cmp::Ordering, fmt, hash::Hash, hash::Hasher, ops::Deref};

/// The start of a string's one allocation. Its bytes follow it.
#[repr(C)]
struct Header {
    count: Cell<usize>,
    length: usize,
    capacity: usize,
    ascii: bool,
}

/// A shared string. Strings compare by code point.
#[repr(transparent)]
pub struct Text(NonNull<Header>);

impl Text {
    /// Where native code finds how many bytes it has.
    pub const LENGTH: usize = offset_of!(Header, length);
    /// Where it finds [`Text::is_ascii`].
    pub const ASCII: usize = offset_of!(Header, ascii);
    /// Where it finds the first byte.
    pub const BYTES: usize = size_of::<Header>();

    /// The room that a string is left with if more is likely to be added.
    pub(crate) const LEAST_SPARE: usize = 16;

    /// An empty string with room for `capacity` bytes, unless the system has none.
    #[inline]
    fn with_capacity(capacity: usize) -> Option<Text> {
        let size = Text::BYTES.checked_add(capacity)?;
        let layout = Layout::from_size_align(size, align_of::<Header>()).ok()?;
        // SAFETY: the layout is not empty.
        let header = NonNull::new(unsafe { alloc::alloc(layout) })?.cast::<Header>();
        memory::charge(size);
        // SAFETY: it starts with room for a header.
        unsafe { header.write(Header { count: Cell::new(1), length: 0, capacity, ascii: true }) };
        Some(Text(header))
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: the allocation lives as long as any reference to it.
        unsafe { self.0.as_ref() }
    }

    /// Adds `tail`, which is ASCII or not, if the string is not shared and has room.
    #[inline]
    fn try_push(&mut self, tail: &str, ascii: bool) -> bool {
        let &Header { length, capacity, .. } = self.header();
        let fits = !self.is_shared() && tail.len() <= capacity - length;
        if fits {
            // SAFETY: nothing else refers to it, and the bytes go into room that is not in use.
            unsafe {
                let end = self.0.add(1).cast::<u8>().add(length).as_ptr();
                end.copy_from_nonoverlapping(tail.as_ptr(), tail.len());
                let header = self.0.as_mut();
                (header.length, header.ascii) = (length + tail.len(), header.ascii & ascii);
            }
        }
        fits
    }

    /// Whether each character is one byte, so that positions need no search.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.header().ascii
    }

    /// How many characters it has.
    #[inline]
    pub fn characters(&self) -> usize {
        if self.is_ascii() { self.len() } else { self.chars().count() }
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        self.header().count.get() != 1
    }

    /// A new string of it and `tail`, with room for `spare` more bytes.
    #[inline]
    pub(crate) fn joined(&self, tail: &Text, spare: usize) -> Result<Text> {
        let capacity = self.len() + tail.len() + spare;
        memory::ensure(capacity)?;
        let mut joined = Text::with_capacity(capacity).ok_or_else(memory::exhausted)?;
        for part in [self, tail] {
            joined.try_push(part, part.is_ascii());
        }
        Ok(joined)
    }

    /// Adds to its end, unless it is shared or full. Then it gives a new string instead, with room
    /// to grow if this one was full.
    #[inline]
    pub(crate) fn append(&mut self, tail: &Text) -> Result<Option<Text>> {
        if self.try_push(tail, tail.is_ascii()) {
            return Ok(None);
        }
        let spare = if self.is_shared() { 0 } else { self.len() / 2 };
        self.joined(tail, spare.max(Text::LEAST_SPARE)).map(Some)
    }

    #[inline(never)]
    fn free(&mut self) {
        let size = Text::BYTES + self.header().capacity;
        memory::refund(size);
        // SAFETY: this is the last reference, and that is the layout that it was made with.
        unsafe {
            let layout = Layout::from_size_align_unchecked(size, align_of::<Header>());
            alloc::dealloc(self.0.as_ptr().cast(), layout);
        }
    }
}

/// The strings of one ASCII character, so that walking through a string allocates nothing. Each
/// is made when it is first needed, and lives as long as its machine.
#[repr(transparent)]
pub struct Letters([Option<Text>; 128]);

impl Letters {
    pub(crate) fn new() -> Letters {
        Letters([const { None }; 128])
    }

    /// `text` as a value.
    #[inline]
    pub(crate) fn value(&mut self, text: &str) -> Value {
        match text.as_bytes() {
            &[code] => {
                Value::Text(self.0[usize::from(code)].get_or_insert_with(|| text.into()).clone())
            }
            _ => text.into(),
        }
    }
}

impl Clone for Text {
    #[inline]
    fn clone(&self) -> Text {
        self.header().count.update(|count| count + 1);
        Text(self.0)
    }
}

impl Drop for Text {
    #[inline]
    fn drop(&mut self) {
        if self.is_shared() { self.header().count.update(|count| count - 1) } else { self.free() }
    }
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Text {
        let Some(mut copy) = Text::with_capacity(text.len()) else {
            alloc::handle_alloc_error(Layout::for_value(text))
        };
        copy.try_push(text, text.is_ascii());
        copy
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text::from(&*text)
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        // SAFETY: that many bytes have been written after the header, all from strings.
        unsafe {
            let bytes = self.0.add(1).cast::<u8>().as_ptr();
            str::from_utf8_unchecked(std::slice::from_raw_parts(bytes, self.header().length))
        }
    }
}

impl PartialEq for Text {
    #[inline]
    fn eq(&self, other: &Text) -> bool {
        **self == **other
    }
}

impl Eq for Text {}

impl PartialOrd for Text {
    fn partial_cmp(&self, other: &Text) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Text {
    #[inline]
    fn cmp(&self, other: &Text) -> Ordering {
        str::cmp(self, other)
    }
}

impl std::borrow::Borrow<str> for Text {
    fn borrow(&self) -> &str {
        self
    }
}

impl Hash for Text {
    fn hash<H: Hasher>(&self, state: &mut H) {
        str::hash(self, state);
    }
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&**self, f)
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
