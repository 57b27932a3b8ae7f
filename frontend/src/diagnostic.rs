//! Errors found before a program runs, as data.

use crate::Entry;
use poliz_ir::Span;

/// What sort of error a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DiagnosticKind {
    /// The text does not follow the grammar.
    Syntax,
    /// It uses an extension, under `--strict`.
    Extension,
    /// It uses a feature of R that RBasic lacks.
    Unsupported,
    /// It follows the grammar but breaks a rule, as an undeclared name does.
    Static,
    /// It exceeds a limit of the frontend.
    Limit,
}

/// Another place that bears on an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The place.
    pub span: Span,
    /// What it has to do with the error.
    pub message: String,
}

/// An error in a text. Its spans are of the source that was compiled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What sort of error it is.
    pub kind: DiagnosticKind,
    /// What is wrong: one line, in lower case, without the language's own prefix.
    pub message: String,
    /// Where.
    pub span: Span,
    /// Other places, such as the bracket that was never closed.
    pub notes: Vec<Note>,
    /// What to do about it.
    pub hint: Option<String>,
    /// Whether more text could mend it.
    pub unfinished: bool,
}

impl Diagnostic {
    fn new(kind: DiagnosticKind, message: String, span: Span) -> Diagnostic {
        Diagnostic { kind, message, span, notes: Vec::new(), hint: None, unfinished: false }
    }

    /// A syntax error.
    pub fn syntax(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Syntax, message.into(), span)
    }

    /// The refusal of the extension that `name` describes.
    pub fn extension(name: &str, span: Span) -> Diagnostic {
        let message = format!("{name} is an extension, which --strict refuses");
        Diagnostic::new(DiagnosticKind::Extension, message, span)
    }

    /// The refusal of the feature of a parent language that `name` describes.
    pub fn unsupported(name: &str, span: Span) -> Diagnostic {
        let message = format!("{name} is not supported");
        Diagnostic::new(DiagnosticKind::Unsupported, message, span)
    }

    /// A broken rule other than the grammar.
    pub fn invalid(message: impl Into<String>, span: Span) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Static, message.into(), span)
    }

    /// More than `limit` of `what`, a plural.
    pub fn limit(what: &str, limit: usize, span: Span) -> Diagnostic {
        let message = format!("the program exceeds the limit of {limit} {what}");
        Diagnostic::new(DiagnosticKind::Limit, message, span)
    }

    /// Adds another place.
    #[must_use]
    pub fn with_note(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        self.notes.push(Note { span, message: message.into() });
        self
    }

    /// Sets the hint.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hint = Some(hint.into());
        self
    }

    /// Hints at the candidate that `name` is probably a misspelling of, if there is one.
    #[must_use]
    pub fn suggesting<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match crate::closest(name, candidates) {
            Some(meant) => self.with_hint(format!("did you mean '{meant}'?")),
            None => self,
        }
    }

    /// Whether it keeps the whole text from running, even in a language that runs up to an error.
    pub(crate) fn is_fatal(&self, entry: Entry) -> bool {
        matches!(self.kind, DiagnosticKind::Extension | DiagnosticKind::Limit)
            || self.unfinished && entry == Entry::Interactive
    }
}
