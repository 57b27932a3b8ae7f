//! What a long string has beyond its header: bytes that it can share, and an index of characters.
//!
//! Positions count characters, but UTF-8 gives those different widths. So a string that is not ASCII
//! notes where every sixteenth character starts, as far as it has been asked about, and finds any
//! other in a few steps from there.

use crate::Buffer;
use std::cell::{Cell, RefCell};

/// How many characters lie between two marks.
const STRIDE: usize = 16;

pub(super) struct Long {
    pub(super) bytes: Buffer<u8>,
    pub(super) characters: usize,
    /// The offsets of characters 0, `STRIDE` and so on.
    marks: RefCell<Buffer<usize>>,
    /// The latest position that was asked about, and its offset.
    cursor: Cell<(usize, usize)>,
}

impl Long {
    pub(super) fn new(bytes: Buffer<u8>, characters: usize) -> Long {
        Long { bytes, characters, marks: Buffer::empty().into(), cursor: Cell::default() }
    }

    /// Takes over the index of a string that this one starts with, and is likely to replace.
    pub(super) fn inherit_marks(&self, start: &Long) {
        self.marks.swap(&start.marks);
    }

    /// Where the character at `position`, from 0, starts, or else the end.
    pub(super) fn offset(&self, position: usize) -> usize {
        let (bytes, (known, offset)) = (&*self.bytes, self.cursor.get());
        let offset = match self.characters.saturating_sub(position) {
            0 => return bytes.len(),
            _ if position.wrapping_sub(known) < STRIDE => advance(bytes, offset, position - known),
            // A string that grows or shrinks is mostly asked about its ends, and needs no index.
            rest @ ..STRIDE => {
                let starts = (0..bytes.len()).rev().filter(|&at| bytes[at] & 0xC0 != 0x80);
                starts.take(rest).last().unwrap_or(0)
            }
            _ => {
                let (known, offset) = self.mark_before(position);
                advance(bytes, offset, position - known)
            }
        };
        self.cursor.set((position, offset));
        offset
    }

    /// The position and the offset of the last mark up to `position` that there is memory for.
    fn mark_before(&self, position: usize) -> (usize, usize) {
        let (mut marks, wanted) = (self.marks.borrow_mut(), position / STRIDE);
        while marks.len() <= wanted {
            let next = marks.last().map_or(0, |&last| advance(&self.bytes, last, STRIDE));
            if marks.push(next).is_err() {
                return (marks.len() * STRIDE, next);
            }
        }
        (wanted * STRIDE, marks[wanted])
    }
}

/// The offset `count` characters after `offset`, or else the end.
#[inline]
pub(super) fn advance(bytes: &[u8], mut offset: usize, count: usize) -> usize {
    #[cfg(test)]
    tests::STEPS.set(tests::STEPS.get() + count);
    for _ in 0..count {
        let Some(first) = bytes.get(offset) else { break };
        offset += first.leading_ones().max(1) as usize;
    }
    offset
}

#[cfg(test)]
mod tests {
    use crate::Text;
    use std::cell::Cell;

    thread_local! {
        /// How many characters have been stepped over.
        pub(super) static STEPS: Cell<usize> = const { Cell::new(0) };
    }

    #[test]
    fn any_character_of_a_growing_string_is_found_in_a_few_steps() {
        let (mut random, mut model) = (fastrand::Rng::with_seed(1), "я".repeat(200));
        let mut offsets: Vec<usize> = model.char_indices().map(|(offset, _)| offset).collect();
        let mut text = Text::from(&*model);
        const ROUNDS: usize = 20_000;
        for _ in 0..ROUNDS {
            let letter = ["a", "я", "語", "🙂"][random.usize(..4)];
            offsets.push(model.len());
            model.push_str(letter);
            text = text.joined(&letter.into(), 0).unwrap();
            let count = offsets.len();
            for position in [random.usize(..count), count - random.usize(1..40), count, usize::MAX]
            {
                assert_eq!(text.offset(position), *offsets.get(position).unwrap_or(&model.len()));
            }
            assert_eq!(text.characters(), count);
        }
        assert_eq!(*text, model);
        assert!(STEPS.get() < 40 * ROUNDS, "{} steps", STEPS.get());
    }
}
