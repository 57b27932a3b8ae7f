//! The keys that have come from a terminal, decoded, and waiting for their reader.
//!
//! A paste is many lines at once. Each goes to whoever reads next: the line editor at a prompt, or a
//! program that asks for input.

use std::collections::VecDeque;

/// What a byte that is no character becomes.
pub const UNREADABLE: char = char::REPLACEMENT_CHARACTER;

/// One key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// A character as it stands: a tab is part of a pasted text, and every line end is LF.
    Character(char),
    /// The Tab key, pressed by hand.
    Complete,
}

#[derive(Default)]
pub struct Keys {
    queue: VecDeque<Key>,
    follows_cr: bool,
}

impl Keys {
    /// Adds the bytes that came together. What is not UTF-8 is taken to be in `encoding`.
    #[cfg_attr(not(unix), expect(dead_code))]
    pub fn add(&mut self, burst: &[u8], encoding: Option<&str>) {
        // Nothing follows a key that was pressed by hand, until the next one is.
        let is_paste = burst.iter().any(|byte| b"\r\n".contains(byte));
        let tabs = burst.iter().rev().take_while(|&&byte| byte == b'\t' && !is_paste).count();
        for line in burst[..burst.len() - tabs].split_inclusive(|byte| b"\r\n".contains(byte)) {
            for character in decode(line, encoding).chars() {
                let follows_cr = std::mem::replace(&mut self.follows_cr, character == '\r');
                match character {
                    '\n' if follows_cr => {}
                    '\r' => self.queue.push_back(Key::Character('\n')),
                    _ => self.queue.push_back(Key::Character(character)),
                }
            }
        }
        self.queue.extend(std::iter::repeat_n(Key::Complete, tabs));
    }

    #[cfg_attr(not(unix), expect(dead_code))]
    pub fn take(&mut self) -> Option<Key> {
        self.queue.pop_front()
    }

    /// The text up to the first line end, or all of it.
    pub fn take_line(&mut self) -> Option<String> {
        let end = self.queue.iter().position(|&key| key == Key::Character('\n'));
        let keys = self.queue.drain(..end.map_or(self.queue.len(), |at| at + 1));
        let line: String =
            keys.map(|key| if let Key::Character(it) = key { it } else { '\t' }).collect();
        (!line.is_empty()).then_some(line)
    }

    pub fn clear(&mut self) {
        self.queue.clear();
    }
}

fn decode(line: &[u8], encoding: Option<&str>) -> String {
    let named = encoding.filter(|_| str::from_utf8(line).is_err());
    // After a blank, no letters pass for a byte-order mark.
    let decoded = named.and_then(|it| poliz::decode(&[b" ", line].concat(), Some(it)).ok());
    let text = decoded.as_ref().and_then(|text| text.strip_prefix(' '));
    text.map_or_else(|| String::from_utf8_lossy(line).into_owned(), str::to_owned)
}
