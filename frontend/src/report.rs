//! An error as its reader sees it: a headline, the marked source line, hints and calls.

use crate::Note;
use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use poliz_ir::{Position, Source, Span};
use std::{fmt, ops::Range, sync::Arc};

/// How many characters of a long line are shown on each side of a marker, and under it.
const CONTEXT: usize = 60;
const CUT: &str = "...";

/// A token in a text.
#[derive(Clone)]
pub struct Place {
    /// The text.
    pub source: Arc<Source>,
    /// The token.
    pub span: Span,
}

impl Place {
    /// Where it starts.
    pub fn position(&self) -> Position {
        self.source.position(self.span.start)
    }

    /// The line that it starts on.
    pub fn line(&self) -> &str {
        self.source.slice(self.source.line_at(self.span.start))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.position();
        write!(f, "{}:{line}:{column}", self.source.name())
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A link in the chain of calls that led to an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    /// Calls in a row of one function from one place.
    Made {
        /// The function's name.
        function: String,
        /// The place, as `FILE:LINE:COLUMN`.
        from: String,
        /// How many.
        times: usize,
    },
    /// The outermost calls of a long chain, which are not listed.
    Omitted {
        /// How many.
        count: usize,
        /// The place of the first of them.
        from: String,
    },
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Call::Made { function, from, times: 1 } => write!(f, "in {function}, called at {from}"),
            Call::Made { function, from, times } => {
                write!(f, "in {function}, called at {from} ({times} times)")
            }
            Call::Omitted { count, from } => {
                write!(f, "in {count} more calls, the first at {from}")
            }
        }
    }
}

/// Whether text is styled for a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Colour {
    /// Plain text.
    Off,
    /// With ANSI escapes.
    On,
}

/// All that is said of one error.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The first line, in the language's own format.
    pub headline: String,
    /// Where the error is.
    pub place: Option<Place>,
    /// What to write beside the marker.
    pub label: Option<String>,
    /// Other places in the same text.
    pub notes: Vec<Note>,
    /// What to do about it.
    pub hints: Vec<String>,
    /// The calls that led to it, innermost first.
    pub calls: Vec<Call>,
}

impl Report {
    /// The whole text, without a final line end.
    pub fn render(&self, colour: Colour) -> String {
        let (renderer, headline) = match colour {
            Colour::Off => (Renderer::plain(), self.headline.clone()),
            Colour::On => {
                let style = annotate_snippets::renderer::DEFAULT_ERROR_STYLE;
                (Renderer::styled(), format!("{style}{}{style:#}", self.headline))
            }
        };
        let calls = self.calls.iter().map(|call| Level::NOTE.message(call.to_string()));
        let hints = self.hints.iter().map(|hint| Level::HELP.message(hint));
        let mut group = Group::with_level(Level::ERROR);
        if let Some(place) = &self.place {
            let Position { line, column } = place.position();
            let origin = Origin::path(place.source.name()).line(line as usize);
            group = group.element(origin.char_column(column as usize));
            group = group.elements(self.excerpts(place).into_iter().map(Excerpt::snippet));
        }
        group = group.elements(calls).elements(hints);
        if group.is_empty() {
            return headline;
        }
        // Long lines are cut already, so the renderer has the room never to cut one again.
        format!("{headline}\n{}", renderer.term_width(1 << 12).render(&[group]))
    }

    /// The marked pieces of source, in order. Markers that are near each other share one.
    fn excerpts<'a>(&'a self, place: &'a Place) -> Vec<Excerpt<'a>> {
        let primary = (AnnotationKind::Primary, place.span, self.label.as_deref());
        let notes =
            self.notes.iter().map(|it| (AnnotationKind::Context, it.span, Some(&*it.message)));
        let mut marks: Vec<_> = notes.chain([primary]).collect();
        marks.sort_by_key(|(_, span, _)| span.start);

        let mut excerpts: Vec<Excerpt> = Vec::new();
        for (kind, span, label) in marks {
            let next = Excerpt::new(&place.source, kind, span, label);
            match excerpts.last_mut() {
                Some(last) if last.line == next.line && next.shown.start <= last.shown.end => {
                    last.shown.end = last.shown.end.max(next.shown.end);
                    last.markers.extend(next.markers);
                }
                _ => excerpts.push(next),
            }
        }
        excerpts
    }
}

/// A line, or a part of a long one, with its markers. All ranges are of the whole text.
struct Excerpt<'a> {
    source: &'a Source,
    line: Range<usize>,
    shown: Range<usize>,
    markers: Vec<(AnnotationKind, Range<usize>, Option<&'a str>)>,
}

impl<'a> Excerpt<'a> {
    fn new(source: &'a Source, kind: AnnotationKind, span: Span, label: Option<&'a str>) -> Self {
        let text = source.text();
        let start = text.floor_char_boundary(span.start as usize);
        let line = source.line_at(start as u32).range();
        let forward = |from: usize| {
            let stop = text[from..line.end].char_indices().nth(CONTEXT);
            stop.map_or(line.end, |(at, _)| from + at)
        };
        let end = text.floor_char_boundary(span.end as usize).clamp(start, forward(start));
        let shown = if text[line.clone()].chars().nth(2 * CONTEXT).is_none() {
            line.clone()
        } else {
            let stop = text[line.start..start].char_indices().nth_back(CONTEXT);
            stop.map_or(line.start, |(at, _)| line.start + at)..forward(end)
        };
        Excerpt { source, line, shown, markers: vec![(kind, start..end, label)] }
    }

    fn snippet(self) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let before = if self.shown.start > self.line.start { CUT } else { "" };
        let after = if self.shown.end < self.line.end { CUT } else { "" };
        let text = format!("{before}{}{after}\n", &self.source.text()[self.shown.clone()]);
        let moved = |offset: usize| offset - self.shown.start + before.len();
        let markers = self.markers.into_iter().map(|(kind, range, label)| {
            kind.span(moved(range.start)..moved(range.end)).label(label)
        });
        let number = self.source.position(self.line.start as u32).line;
        Snippet::source(text).line_start(number as usize).annotations(markers)
    }
}
