//! Strings.
//!
//! A short string is one allocation: a header, and then its bytes. A long one keeps its bytes in a
//! [`Buffer`], which it shares with the strings that are made by adding to it or cutting it. So
//! building a string, or consuming it from either end, takes constant time a step.

mod long;

use super::{Buffer, Value};
use crate::{Result, memory};
use long::{Long, advance};
use std::alloc::{self, Layout};
use std::{cell::Cell, mem::offset_of, ptr::NonNull};
use std::{cmp::Ordering, fmt, hash::Hash, hash::Hasher, ops::Deref};

/// The start of a string's allocation. Its bytes follow it, or a [`Long`].
#[repr(C)]
struct Header {
    count: Cell<usize>,
    length: usize,
    address: NonNull<u8>,
    /// How many bytes follow the header.
    size: u32,
    ascii: bool,
    is_long: bool,
}

/// A shared string. Strings compare by code point.
#[repr(transparent)]
pub struct Text(NonNull<Header>);

impl Text {
    /// Where native code finds how many bytes it has.
    pub const LENGTH: usize = offset_of!(Header, length);
    /// Where it finds [`Text::is_ascii`].
    pub const ASCII: usize = offset_of!(Header, ascii);
    /// Where it finds the address of the first byte.
    pub const ADDRESS: usize = offset_of!(Header, address);

    /// The room that a string is left with if more is likely to be added.
    pub(crate) const LEAST_SPARE: usize = 16;
    /// From this many bytes on, a string is long.
    pub(crate) const LONG: usize = 256;

    #[inline]
    fn layout(size: u32) -> Layout {
        Layout::array::<u8>(size_of::<Header>() + size as usize)
            .and_then(|bytes| bytes.align_to(align_of::<Header>()))
            .expect("a header and what follows it are small")
    }

    /// An empty string with room for a few bytes.
    #[inline]
    fn short(capacity: usize) -> Text {
        let (size, layout) = (capacity as u32, Text::layout(capacity as u32));
        // SAFETY: the layout is not empty.
        let header = NonNull::new(unsafe { alloc::alloc(layout) });
        let header = header.unwrap_or_else(|| alloc::handle_alloc_error(layout)).cast::<Header>();
        memory::charge(layout.size());
        // SAFETY: it starts with room for a header.
        unsafe {
            let (count, address) = (Cell::new(1), header.add(1).cast());
            header.write(Header { count, length: 0, address, size, ascii: true, is_long: false });
        }
        Text(header)
    }

    /// The string of these bytes, which are so many whole characters.
    fn long(bytes: Buffer<u8>, characters: usize) -> Text {
        let mut text = Text::short(size_of::<Long>());
        // SAFETY: nothing else refers to it, and there is room after its header.
        unsafe {
            text.0.add(1).cast().write(Long::new(bytes, characters));
            text.0.as_mut().is_long = true;
            text.describe_long();
        }
        text
    }

    /// Has the header of a long string say what its [`Long`] holds.
    ///
    /// # Safety
    /// It must be long, and not shared.
    unsafe fn describe_long(&mut self) {
        // SAFETY: the caller vouches for it.
        let (long, header) = unsafe { (self.0.add(1).cast::<Long>().as_ref(), self.0.as_mut()) };
        header.address = NonNull::from(&*long.bytes).cast();
        (header.length, header.ascii) = (long.bytes.len(), long.bytes.len() == long.characters);
    }

    #[inline]
    fn header(&self) -> &Header {
        // SAFETY: the allocation lives as long as any reference to it.
        unsafe { self.0.as_ref() }
    }

    #[inline]
    fn as_long(&self) -> Option<&Long> {
        // SAFETY: that is what follows the header of a long string.
        self.header().is_long.then(|| unsafe { self.0.add(1).cast().as_ref() })
    }

    /// Puts `part`, which is ASCII or not, before its last `kept` bytes, which are all or none. Says
    /// whether it could: the string must be short, not shared, and have room.
    #[inline(always)]
    fn try_insert(&mut self, part: &str, ascii: bool, kept: usize) -> bool {
        let &Header { length, address, size, is_long, .. } = self.header();
        let fits = !is_long && !self.is_shared() && part.len() <= size as usize - length;
        if fits {
            // SAFETY: nothing else refers to it, and all the bytes stay within its room.
            unsafe {
                let gap = address.add(length - kept).as_ptr();
                if kept != 0 {
                    gap.add(part.len()).copy_from(gap, kept);
                }
                match *part.as_bytes() {
                    [letter] => gap.write(letter),
                    _ => gap.copy_from_nonoverlapping(part.as_ptr(), part.len()),
                }
                let header = self.0.as_mut();
                (header.length, header.ascii) = (length + part.len(), header.ascii & ascii);
            }
        }
        fits
    }

    #[inline(always)]
    fn try_push(&mut self, tail: &str, ascii: bool) -> bool {
        self.try_insert(tail, ascii, 0)
    }

    /// Adds to its start, unless it is shared or full. Then it gives a new string instead.
    #[inline]
    pub(crate) fn prepend(&mut self, head: &Text) -> Result<Option<Text>> {
        match self.try_insert(head, head.is_ascii(), self.len()) {
            true => Ok(None),
            false => head.joined(self, Text::LEAST_SPARE).map(Some),
        }
    }

    /// Whether each character is one byte, so that positions need no search.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.header().ascii
    }

    /// How many characters it has.
    #[inline]
    pub fn characters(&self) -> usize {
        match self.as_long() {
            _ if self.is_ascii() => self.len(),
            Some(long) => long.characters,
            None => self.chars().count(),
        }
    }

    /// Where the character after the first `count` starts, or else the end.
    #[inline]
    pub(crate) fn offset(&self, count: usize) -> usize {
        match self.as_long() {
            _ if self.is_ascii() => count.min(self.len()),
            Some(long) => long.offset(count),
            None => advance(self.as_bytes(), 0, count),
        }
    }

    /// Up to `count` characters, after the first `skipped`.
    #[inline]
    pub(crate) fn part(&self, skipped: usize, count: usize, letters: &mut Letters) -> Result<Text> {
        let bytes = self.offset(skipped)..self.offset(skipped.saturating_add(count));
        if bytes.len() == self.len() {
            return Ok(self.clone());
        }
        if bytes.len() >= Text::LONG
            && let Some(long) = self.as_long()
            && let Some(window) = long.bytes.window(bytes.clone())
        {
            return Ok(Text::long(window, count.min(long.characters - skipped)));
        }
        memory::ensure(bytes.len())?;
        Ok(letters.text(&self[bytes]))
    }

    #[inline]
    pub(crate) fn is_shared(&self) -> bool {
        self.header().count.get() != 1
    }

    /// It between `head` and `tail`. If it is long, the time depends only on those, amortised.
    pub(crate) fn surrounded(&self, head: &str, tail: &str) -> Result<Text> {
        let characters = head.chars().count() + self.characters() + tail.chars().count();
        let Some(long) = self.as_long() else {
            let mut bytes = memory::with_capacity(head.len() + self.len() + tail.len())?;
            [head, self, tail].iter().for_each(|part| bytes.extend_from_slice(part.as_bytes()));
            return Ok(Text::long(Buffer::new(bytes), characters));
        };
        let text = Text::long(long.bytes.surrounded(head.as_bytes(), tail.as_bytes())?, characters);
        text.as_long().filter(|_| head.is_empty()).inspect(|new| new.inherit_marks(long));
        Ok(text)
    }

    /// A new string of it and `tail`. A short one has room for `spare` more bytes.
    #[inline]
    pub(crate) fn joined(&self, tail: &Text, spare: usize) -> Result<Text> {
        let length = self.len() + tail.len();
        if length >= Text::LONG {
            return match self.len() < tail.len() {
                true => tail.surrounded(self, ""),
                false => self.surrounded("", tail),
            };
        }
        let mut joined = Text::short(length + spare);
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
        if !self.is_shared() && self.as_long().is_some_and(|long| long.bytes.reclaim()) {
            // SAFETY: it is long, and nothing else refers to it or to its bytes.
            unsafe {
                let long = self.0.add(1).cast::<Long>().as_mut();
                let outcome = long.bytes.extend(tail.as_bytes());
                long.characters += if outcome.is_ok() { tail.characters() } else { 0 };
                self.describe_long();
                return outcome.map(|()| None);
            }
        }
        let spare = if self.is_shared() { 0 } else { self.len() / 2 };
        self.joined(tail, spare.max(Text::LEAST_SPARE)).map(Some)
    }

    #[inline(never)]
    fn free(&mut self) {
        let layout = Text::layout(self.header().size);
        memory::refund(layout.size());
        // SAFETY: this is the last reference, and that is the layout that it was made with.
        unsafe {
            if self.header().is_long {
                self.0.add(1).cast::<Long>().drop_in_place();
            }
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

    /// `text` as a string.
    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> Text {
        match text.as_bytes() {
            &[code] => self.0[usize::from(code)].get_or_insert_with(|| text.into()).clone(),
            _ => text.into(),
        }
    }

    /// `text` as a value.
    #[inline]
    pub(crate) fn value(&mut self, text: &str) -> Value {
        Value::Text(self.text(text))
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
        if text.len() >= Text::LONG {
            return Text::long(Buffer::new(text.into()), text.chars().count());
        }
        let mut copy = Text::short(text.len());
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
        let &Header { address, length, .. } = self.header();
        // SAFETY: that many bytes lie there, all from strings.
        unsafe { str::from_utf8_unchecked(std::slice::from_raw_parts(address.as_ptr(), length)) }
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
