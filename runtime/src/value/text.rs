//! Strings.

use super::Shared;
use crate::{Result, memory};
use compact_str::CompactString;
use std::{cmp::Ordering, fmt, hash::Hash, hash::Hasher, ops::Deref};

struct Characters {
    text: CompactString,
    ascii: bool,
}

impl Characters {
    #[inline]
    fn new(text: CompactString) -> Characters {
        let characters = Characters { ascii: text.is_ascii(), text };
        memory::charge(characters.heap_size());
        characters
    }

    #[inline]
    fn heap_size(&self) -> usize {
        if self.text.is_heap_allocated() { self.text.capacity() } else { 0 }
    }
}

impl Drop for Characters {
    #[inline]
    fn drop(&mut self) {
        memory::refund(self.heap_size());
    }
}

/// A shared string. Strings compare by code point.
#[derive(Clone)]
#[repr(transparent)]
pub struct Text(Shared<Characters>);

impl Text {
    /// Whether each character is one byte, so that positions need no search.
    #[inline]
    pub fn is_ascii(&self) -> bool {
        self.0.ascii
    }

    /// How many characters it has.
    #[inline]
    pub fn characters(&self) -> usize {
        if self.is_ascii() { self.len() } else { self.chars().count() }
    }

    /// Adds to its end: in place, unless it is shared. A failure leaves it as it was.
    pub fn append(&mut self, tail: &Text) -> Result<()> {
        let length = self.len() + tail.len();
        let characters = Shared::make_mut(&mut self.0, |head| {
            memory::ensure(length)?;
            let mut text = CompactString::try_with_capacity(length).map_err(refused)?;
            text.push_str(&head.text);
            Ok::<_, crate::Error>(Characters::new(text))
        })?;
        if length > characters.text.capacity() {
            let before = characters.heap_size();
            memory::ensure(length + length / 2 - before)?;
            characters.text.try_reserve(tail.len() + length / 2).map_err(refused)?;
            memory::charge(characters.heap_size() - before);
        }
        characters.text.push_str(tail);
        characters.ascii &= tail.is_ascii();
        Ok(())
    }
}

fn refused(_: compact_str::ReserveError) -> crate::Error {
    memory::exhausted()
}

impl From<&str> for Text {
    #[inline]
    fn from(text: &str) -> Text {
        Text(Shared::new(Characters::new(text.into())))
    }
}

impl From<String> for Text {
    fn from(text: String) -> Text {
        Text(Shared::new(Characters::new(text.into())))
    }
}

impl Deref for Text {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        &self.0.text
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
