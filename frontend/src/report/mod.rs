//! An error as its reader sees it: a headline, the marked source line, hints and calls.

mod excerpt;

use crate::Note;
use annotate_snippets::renderer::{
    DEFAULT_ERROR_STYLE, DEFAULT_LINE_NUM_STYLE, DEFAULT_WARNING_STYLE, Style,
};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer};
use excerpt::{Excerpt, Marker};
use poliz_ir::{Position, Source, Span};
use std::{fmt, sync::Arc};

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
        write!(f, "{}:{line}:{column}", self.source.name_at(self.span.start))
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

/// Whether a report is of a fault, or of what only looks like one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Severity {
    /// The program fails.
    #[default]
    Error,
    /// The program is legal, and almost surely not what was meant.
    Warning,
}

/// All that is said of one error or warning.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// Which of the two it is.
    pub severity: Severity,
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
        let (level, style) = match self.severity {
            Severity::Error => (Level::ERROR, DEFAULT_ERROR_STYLE),
            Severity::Warning => (Level::WARNING, DEFAULT_WARNING_STYLE),
        };
        let (renderer, style, gutter) = match colour {
            Colour::Off => (Renderer::plain(), Style::new(), Style::new()),
            Colour::On => (Renderer::styled(), style, DEFAULT_LINE_NUM_STYLE),
        };
        let mut text = format!("{style}{}{style:#}", self.headline);
        let mut body = Group::with_level(level);
        if let Some(place) = &self.place {
            let excerpt = Excerpt::new(&place.source, self.markers(place));
            // The renderer would count the column in the excerpt, which may start mid-line.
            let indent = excerpt.last_line().to_string().len();
            text += &format!("\n{:indent$}{gutter}-->{gutter:#} {place}", "");
            body = body.element(excerpt.into_snippet());
        }
        body = body.elements(self.calls.iter().map(|call| Level::NOTE.message(call.to_string())));
        body = body.elements(self.hints.iter().map(|hint| Level::HELP.message(hint)));
        if body.is_empty() {
            return text;
        }
        // Long lines are cut already, so the renderer gets the room never to cut one again.
        text + "\n" + &renderer.term_width(1 << 12).render(&[body])
    }

    fn markers<'a>(&'a self, place: &Place) -> Vec<Marker<'a>> {
        let marker = |kind, span, label| Marker { kind, span, label };
        let notes = self
            .notes
            .iter()
            .filter(|it| place.source.is_one_file(it.span.start, place.span.start))
            .map(|it| marker(AnnotationKind::Context, it.span, Some(&*it.message)));
        notes.chain([marker(AnnotationKind::Primary, place.span, self.label.as_deref())]).collect()
    }
}
