//! Errors as the host sees them.

use crate::Limit;
use poliz_frontend::{Colour, Place, Report};
use std::fmt;

/// What sort of error an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the grammar or another rule of its language.
    Invalid,
    /// An entry at a prompt stops short, and more lines may mend it.
    Unfinished,
    /// The text uses an extension, and the engine is strict.
    Extension,
    /// The program failed as it ran.
    Runtime,
    /// A host function returned an error, or panicked.
    Host,
    /// The program reached one of its [`Limits`](crate::Limits).
    Limit(Limit),
    /// An [`Interrupter`](crate::Interrupter) stopped the run.
    Interrupted,
    /// Output could not be written.
    Output(std::io::ErrorKind),
    /// Bytes could not be decoded.
    Encoding,
    /// The host asked for what cannot be, such as an unset global or a value of another type.
    Usage,
    /// A program in R called `quit` with this status. For 0, only an entry at a prompt reports it.
    Quit(i32),
}

/// An error of a program, or of its host's request.
///
/// It is displayed as its first line, which is in the language's own format. [`Error::report`]
/// has the rest.
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    report: Report,
    is_of_syntax: bool,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, report: Report) -> Error {
        Error(Box::new(Details { kind, report, is_of_syntax: false }))
    }

    /// An error that has no place in a program.
    pub(crate) fn plain(kind: ErrorKind, headline: String) -> Error {
        Error::new(kind, Report { headline, ..Report::default() })
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Error {
        self.0.kind = kind;
        self
    }

    pub(crate) fn of_syntax(mut self, is_of_syntax: bool) -> Error {
        self.0.is_of_syntax = is_of_syntax;
        self
    }

    pub(crate) fn is_of_syntax(&self) -> bool {
        self.0.is_of_syntax
    }

    /// What sort of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line of the text where it is, from 1.
    pub fn line(&self) -> Option<u32> {
        self.place().map(|place| place.position().line)
    }

    /// The character of that line where it is, from 1.
    pub fn column(&self) -> Option<u32> {
        self.place().map(|place| place.position().column)
    }

    /// The first line, the place, the marked source, the chain of calls and the hints.
    pub fn report(&self) -> String {
        self.0.report.render(Colour::Off)
    }

    /// [`Error::report`], with a terminal's colours.
    pub fn coloured_report(&self) -> String {
        self.0.report.render(Colour::On)
    }

    fn place(&self) -> Option<&Place> {
        self.0.report.place.as_ref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.report.headline)
    }
}

impl std::error::Error for Error {}
