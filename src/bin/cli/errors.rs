//! Errors on their way to stderr.

use super::{Binary, Status, arguments::Run, output};
use poliz::{Engine, Error, ErrorKind, Limit, Program};
use std::io::{self, IsTerminal, Write};

/// More would push the program's own output off the screen.
const MAX_WARNINGS: usize = 20;

/// Prints a line to stderr. If that fails, there is nowhere left to say so.
pub fn print(text: &str) {
    output::finish_line();
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

#[derive(Clone, Copy, PartialEq)]
enum Style {
    FirstLine,
    Plain,
    Coloured,
}

/// Prints a program's errors, and remembers what they mean for the exit status.
pub struct Reporter {
    style: Style,
    warns: bool,
    /// Whether the language was only guessed, and warnings are not turned off.
    doubts_language: bool,
    status: Status,
    output_is_gone: bool,
}

impl Reporter {
    pub fn new(binary: &Binary, options: &Run) -> Reporter {
        let is = |name, test: fn(&str) -> bool| std::env::var(name).is_ok_and(|value| test(&value));
        let style = if binary.language.is_some() {
            Style::FirstLine
        } else if !io::stderr().is_terminal()
            || is("NO_COLOR", |it| !it.is_empty())
            || is("TERM", |it| it == "dumb")
            || !super::system::enable_colours()
        {
            Style::Plain
        } else {
            Style::Coloured
        };
        let warns = options.warn || !options.no_warn && io::stderr().is_terminal();
        let doubts_language =
            !options.no_warn && options.lang.is_none() && binary.language.is_none();
        Reporter { style, warns, doubts_language, status: Status::Success, output_is_gone: false }
    }

    /// Prints the warnings of a program that is yet to run, if they are wanted.
    pub fn warn(&self, engine: &Engine, program: &Program) {
        self.warn_from(1, engine, program);
    }

    /// As [`Reporter::warn`], from a line on.
    pub fn warn_from(&self, line: u32, engine: &Engine, program: &Program) {
        let mut warnings = match (self.warns, self.doubts_language) {
            (true, _) => engine.warnings(program),
            (_, true) => engine.dialect_warning(program).into_iter().collect(),
            _ => Vec::new(),
        };
        warnings.retain(|warning| warning.line() >= line);
        for warning in warnings.iter().take(MAX_WARNINGS) {
            print(&match self.style {
                Style::FirstLine => warning.to_string(),
                Style::Plain => warning.report(),
                Style::Coloured => warning.coloured_report(),
            });
        }
        if warnings.len() > MAX_WARNINGS {
            print(&format!("Warnings not shown: {}", warnings.len() - MAX_WARNINGS));
        }
    }

    pub fn report(&mut self, error: &Error) {
        if let ErrorKind::Quit(status) = error.kind() {
            self.status = Status::Quit(status);
            return;
        }
        self.output_is_gone |= matches!(error.kind(), ErrorKind::Output(_));
        if error.kind() == ErrorKind::Output(io::ErrorKind::BrokenPipe) {
            return;
        }
        self.status = Status::Failure;
        if error.kind() == ErrorKind::Interrupted {
            output::note_interrupt();
        }
        self.mention(error);
    }

    /// Prints an error that no run has met yet, and that so leaves the exit status alone.
    pub fn mention(&self, error: &Error) {
        let text = match self.style {
            Style::FirstLine => return print(&error.to_string()),
            Style::Plain => error.report(),
            Style::Coloured => error.coloured_report(),
        };
        match option_of(error.kind()) {
            Some(option) => print(&format!("{text}\n{option} sets this limit.")),
            None => print(&text),
        }
    }

    /// Prints an error that is no program's.
    pub fn complain(&mut self, message: &str) {
        self.status = Status::Failure;
        print(message);
    }

    /// Whether nothing more can be printed.
    pub fn output_is_gone(&self) -> bool {
        self.output_is_gone
    }

    pub fn status(&self) -> Status {
        self.status
    }
}

fn option_of(kind: ErrorKind) -> Option<&'static str> {
    match kind {
        ErrorKind::Limit(Limit::Time) => Some("--timeout"),
        ErrorKind::Limit(Limit::Memory) => Some("--max-memory"),
        ErrorKind::Limit(Limit::Depth) => Some("--max-depth"),
        ErrorKind::Limit(Limit::Output) => Some("--max-output"),
        _ => None,
    }
}
