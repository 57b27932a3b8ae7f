//! Warnings as the host sees them.

use crate::{Language, wording};
use poliz_frontend::{Colour, Diagnostic, Place, Report, Severity};
use poliz_ir::{Position, Source};
use std::{fmt, sync::Arc};

/// Something in a program that is legal, and almost surely not what was meant.
///
/// It is displayed as its first line. [`Warning::report`] has the rest.
#[derive(Clone, Debug)]
pub struct Warning {
    position: Position,
    report: Report,
}

impl Warning {
    pub(crate) fn new(language: Language, source: &Arc<Source>, found: Diagnostic) -> Warning {
        let place = Place { source: source.clone(), span: found.span };
        let position = place.position();
        let at = match language {
            Language::Basic | Language::ClassicBasic => wording::in_line(Some(&place)),
            _ => wording::at(Some(&place)),
        };
        let report = Report {
            severity: Severity::Warning,
            headline: format!("Warning{at}: {}", found.message),
            place: Some(place),
            notes: found.notes,
            hints: found.hint.into_iter().collect(),
            ..Report::default()
        };
        Warning { position, report }
    }

    /// The line of the text where it is, from 1.
    pub fn line(&self) -> u32 {
        self.position.line
    }

    /// The character of that line where it is, from 1.
    pub fn column(&self) -> u32 {
        self.position.column
    }

    /// The first line, the place, the marked source and the hint.
    pub fn report(&self) -> String {
        self.report.render(Colour::Off)
    }

    /// [`Warning::report`], with a terminal's colours.
    pub fn coloured_report(&self) -> String {
        self.report.render(Colour::On)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.report.headline)
    }
}
