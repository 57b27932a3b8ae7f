//! Source text, and places in it.

use std::ops::Range;

/// A range of bytes in a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The first byte.
    pub start: u32,
    /// One past the last byte.
    pub end: u32,
}

impl Span {
    /// The smallest span that covers both.
    #[must_use]
    pub fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// The span as a range of byte offsets.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span { start: range.start as u32, end: range.end as u32 }
    }
}

/// A line and a column, both from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The line.
    pub line: u32,
    /// The column.
    pub column: u32,
}

/// Where a file starts in a [`Source`].
#[derive(Debug)]
struct File {
    name: String,
    start: u32,
}

/// A decoded program text, whose lines end in LF. It may be several files, one after another.
#[derive(Debug)]
pub struct Source {
    files: Vec<File>,
    text: String,
    lines_before: u32,
    line_starts: Vec<u32>,
    /// The number of characters before each multiple of [`Source::STRIDE`] bytes, so that a column
    /// on a very long line costs no more than on a short one.
    characters_before: Vec<u32>,
}

impl Source {
    /// The longest text whose offsets fit a [`Span`].
    pub const MAX_BYTES: usize = u32::MAX as usize;
    const STRIDE: usize = 256;

    /// Indexes `text`, which must not exceed [`Source::MAX_BYTES`].
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Source {
        let text = text.into();
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        let mut characters_before = vec![0];
        let mut total = 0;
        for chunk in text.as_bytes().chunks(Self::STRIDE) {
            total += count_characters(chunk);
            characters_before.push(total);
        }
        let files = vec![File { name: name.into(), start: 0 }];
        Source { files, text, lines_before: 0, line_starts, characters_before }
    }

    /// Says that another file starts at `offset`, which starts a line after those of earlier calls.
    #[must_use]
    pub fn with_file(mut self, name: impl Into<String>, offset: u32) -> Source {
        self.files.push(File { name: name.into(), start: offset });
        self
    }

    /// Numbers its lines as if `lines` came before it, as earlier entries do at a prompt.
    #[must_use]
    pub fn after_lines(self, lines: u32) -> Source {
        Source { lines_before: lines, ..self }
    }

    /// The name that messages give the file that holds the byte at `offset`.
    pub fn name_at(&self, offset: u32) -> &str {
        &self.file_at(offset).name
    }

    /// Whether two bytes are in one file.
    pub fn is_one_file(&self, first: u32, second: u32) -> bool {
        self.file_at(first).start == self.file_at(second).start
    }

    fn file_at(&self, offset: u32) -> &File {
        &self.files[self.files.partition_point(|file| file.start <= offset) - 1]
    }

    /// The whole text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text of a span, or nothing if the span is not of this source.
    pub fn slice(&self, span: Span) -> &str {
        self.text.get(span.range()).unwrap_or("")
    }

    /// Where the byte at `offset` stands in its file.
    pub fn position(&self, offset: u32) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let column = self.characters_to(offset) - self.characters_to(self.line_starts[line - 1]);
        let file = self.file_at(offset).start;
        let line = line - self.line_starts.partition_point(|&start| start < file);
        Position { line: self.lines_before.saturating_add(line as u32), column: column + 1 }
    }

    /// The line that holds the byte at `offset`, without its line end.
    pub fn line_at(&self, offset: u32) -> Span {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let end = self.line_starts.get(line).map_or(self.text.len() as u32, |next| next - 1);
        Span { start: self.line_starts[line - 1], end }
    }

    fn characters_to(&self, offset: u32) -> u32 {
        let offset = (offset as usize).min(self.text.len());
        let stride = offset / Self::STRIDE;
        let rest = &self.text.as_bytes()[stride * Self::STRIDE..offset];
        self.characters_before[stride] + count_characters(rest)
    }
}

fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| byte & 0xC0 != 0x80).count() as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = Source::new("t", format!("a\n{}x", "я".repeat(300)));
        assert_eq!(source.position(602), Position { line: 2, column: 301 });
        assert_eq!(source.slice(source.line_at(0)), "a");
    }
}
