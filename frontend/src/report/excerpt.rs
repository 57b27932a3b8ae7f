//! The marked lines of a text, cut so that showing them costs little however long they are.

use annotate_snippets::{Annotation, AnnotationKind, Snippet};
use poliz_ir::{Source, Span};
use std::ops::Range;

/// How many characters of a long line are shown on each side of a marker, and above it.
const CONTEXT: usize = 60;
const CUT: &str = "...";

/// A place to underline.
pub(super) struct Marker<'a> {
    pub(super) kind: AnnotationKind,
    pub(super) span: Span,
    pub(super) label: Option<&'a str>,
}

/// A copy of the marked lines. Those between them are empty, since the renderer folds them away.
pub(super) struct Excerpt<'a> {
    source: &'a Source,
    text: String,
    first_line: u32,
    /// The source's offset up to which `text` has been copied.
    copied: usize,
    annotations: Vec<Annotation<'a>>,
}

impl<'a> Excerpt<'a> {
    pub(super) fn new(source: &'a Source, mut markers: Vec<Marker<'a>>) -> Excerpt<'a> {
        markers.sort_by_key(|marker| marker.span.start);
        let start = markers.first().map_or(0, |first| source.line_at(first.span.start).start);
        let (first_line, copied) = (source.position(start).line, start as usize);
        let mut excerpt =
            Excerpt { source, text: String::new(), first_line, copied, annotations: Vec::new() };
        markers.into_iter().for_each(|marker| excerpt.mark(marker));
        excerpt.end_line();
        excerpt
    }

    pub(super) fn last_line(&self) -> u32 {
        self.source.position(self.copied as u32 - 1).line
    }

    pub(super) fn into_snippet(self) -> Snippet<'a, Annotation<'a>> {
        Snippet::source(self.text)
            .line_start(self.first_line as usize)
            .annotations(self.annotations)
    }

    fn mark(&mut self, marker: Marker<'a>) {
        let (marked, shown) = window(self.source, marker.span);
        let line = self.source.position(marked.start as u32).line;
        let gap = line - self.source.position(self.copied as u32).line;
        if gap > 0 {
            self.end_line();
            // A single line between two marked ones is shown, and not folded.
            if gap == 2 {
                self.copy(window(self.source, Span::from(self.copied..self.copied)).1);
                self.end_line();
            } else {
                self.text += &"\n".repeat(gap as usize - 1);
            }
            self.copied = self.source.line_at(marked.start as u32).start as usize;
        }
        self.copy(shown);
        let in_text = |offset| self.text.len() - (self.copied - offset);
        let range = in_text(marked.start)..in_text(marked.end);
        self.annotations.push(marker.kind.span(range).label(marker.label));
    }

    /// Copies what is new of a part of the current line.
    fn copy(&mut self, part: Range<usize>) {
        if part.start > self.copied {
            self.text += CUT;
        }
        let new = part.start.max(self.copied)..part.end.max(self.copied);
        self.copied = new.end;
        self.text += &self.source.text()[new];
    }

    fn end_line(&mut self) {
        let end = self.source.line_at(self.copied as u32).end as usize;
        self.copy(end..end);
        self.text.push('\n');
        self.copied += 1;
    }
}

/// What is underlined of a span, and what is shown around that. Both are within its first line.
fn window(source: &Source, span: Span) -> (Range<usize>, Range<usize>) {
    let text = source.text();
    let start = text.floor_char_boundary(span.start as usize);
    let line = source.line_at(start as u32).range();
    let forward = |from: usize, count| {
        text[from..line.end].char_indices().nth(count).map_or(line.end, |(at, _)| from + at)
    };
    let end = text.floor_char_boundary(span.end as usize).clamp(start, forward(start, CONTEXT));
    if forward(line.start, 2 * CONTEXT) == line.end {
        return (start..end, line);
    }
    let before = text[line.start..start].char_indices().nth_back(CONTEXT);
    (start..end, before.map_or(line.start, |(at, _)| line.start + at)..forward(end, CONTEXT))
}
