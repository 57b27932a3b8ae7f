//! Cuts output into numbers, words and signs. What lay between two of them is kept only as a kind of
//! gap, so runs of blanks, blanks at a line's ends, empty lines and CR are gone.

use super::number;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    Word,
    /// Any other single character.
    Sign,
}

/// What comes before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    None,
    Blank,
    LineEnd,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) gap: Gap,
    pub(super) line: Line<'a>,
    /// Its byte offset in the line.
    pub(super) offset: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) text: &'a str,
}

impl Token<'_> {
    /// Whether `actual` says what this token does, wherever it stands.
    pub(super) fn is_met_by(&self, actual: &Token) -> bool {
        let are_numbers = self.kind == Kind::Number && actual.kind == Kind::Number;
        self.text == actual.text || are_numbers && number::agree(self.text, actual.text)
    }
}

pub(super) fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = text.trim_start_matches('\u{feff}').lines();
    (1..).zip(lines).map(|(number, text)| Line { number, text: text.trim_end() })
}

pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    lines(text).flat_map(Line::tokens)
}

impl<'a> Line<'a> {
    pub(super) fn tokens(self) -> impl Iterator<Item = Token<'a>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let rest = self.text[end..].trim_start();
            let offset = self.text.len() - rest.len();
            let gap = match end {
                0 => Gap::LineEnd,
                _ if offset > end => Gap::Blank,
                _ => Gap::None,
            };
            let (kind, length) = first_token(rest)?;
            end = offset + length;
            Some(Token { kind, text: &rest[..length], gap, line: self, offset })
        })
    }
}

fn first_token(text: &str) -> Option<(Kind, usize)> {
    let first = text.chars().next()?;
    let is_in_word = |character: char| character.is_alphanumeric() || character == '_';
    Some(match number::length(text) {
        Some(length) => (Kind::Number, length),
        None if is_in_word(first) => {
            (Kind::Word, text.find(|it| !is_in_word(it)).unwrap_or(text.len()))
        }
        None => (Kind::Sign, first.len_utf8()),
    })
}
