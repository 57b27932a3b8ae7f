//! Text under construction.

use crate::vector::notation;
use crate::{Elements, Result, Text, Value, memory};
use compact_str::{CompactString, format_compact};
use std::ops::Deref;

/// Where a string lies in a wider field.
#[derive(Clone, Copy)]
pub(crate) enum Alignment {
    Left,
    Centre,
    Right,
}

/// A string that grows within the memory limit.
#[derive(Default)]
pub(crate) struct Draft(String);

impl Draft {
    #[inline]
    fn reserve(&mut self, more: usize) -> Result<()> {
        const LEAST: usize = 64;
        if more > self.0.capacity() - self.0.len() {
            memory::ensure(self.0.len().saturating_add(more).saturating_mul(2))?;
            self.0.try_reserve(more.max(LEAST)).map_err(|_| memory::exhausted())?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> Result<()> {
        self.reserve(text.len())?;
        self.0.push_str(text);
        Ok(())
    }

    /// Appends an ASCII character so many times.
    pub(crate) fn repeat(&mut self, character: char, count: usize) -> Result<()> {
        self.reserve(count)?;
        self.0.extend(std::iter::repeat_n(character, count));
        Ok(())
    }

    /// Appends a string, with spaces that make it `width` characters if it has fewer.
    pub(crate) fn padded(&mut self, text: &str, width: usize, alignment: Alignment) -> Result<()> {
        let spaces = width.saturating_sub(text.chars().count());
        let before = match alignment {
            Alignment::Left => 0,
            Alignment::Centre => spaces / 2,
            Alignment::Right => spaces,
        };
        self.repeat(' ', before)?;
        self.push(text)?;
        self.repeat(' ', spaces - before)
    }

    /// Appends an element without quotes, and a number with so many significant digits.
    pub(crate) fn element(&mut self, all: Elements, position: usize, digits: usize) -> Result<()> {
        match all {
            Elements::Nulls(_) => self.push(notation::NULL),
            Elements::Logicals(all) => self.push(notation::truth(all[position])),
            Elements::Numbers(all) => self.push(&notation::number(all[position], digits)),
            Elements::Texts(all) => self.push(all[position].as_deref().unwrap_or(notation::NULL)),
            Elements::Functions(all) => match &all[position] {
                Value::Closure(closure) => self.push(closure.text()),
                Value::Builtin(it) => self.push(&format!("<built-in function {}>", it.name)),
                Value::Host(it) => self.push(&format!("<host function {}>", it.name)),
                _ => self.push(notation::NULL),
            },
        }
    }

    /// Appends a string as a program would write it.
    pub(crate) fn quoted(&mut self, text: &str) -> Result<()> {
        self.push("\"")?;
        let mut plain = 0;
        for (at, special) in text.match_indices(|it: char| it.is_control() || "\"\\".contains(it)) {
            self.push(&text[plain..at])?;
            special.chars().try_for_each(|character| self.push(&escape(character)))?;
            plain = at + special.len();
        }
        self.push(&text[plain..])?;
        self.push("\"")
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    /// The text so far. The draft starts again.
    pub(crate) fn finish(&mut self) -> Text {
        let text = self.0.as_str().into();
        self.clear();
        text
    }
}

impl Deref for Draft {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

fn escape(character: char) -> CompactString {
    let letter = match character {
        '\x07'..='\r' => b"abtnvfr"[character as usize - 7].into(),
        '"' | '\\' => character,
        _ if character.is_ascii() => return format_compact!("\\{:03o}", character as u32),
        _ => return format_compact!("\\u{:04x}", character as u32),
    };
    format_compact!("\\{letter}")
}
