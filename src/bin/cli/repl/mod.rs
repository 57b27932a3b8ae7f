//! Reads and runs one entry after another.

mod listing;
mod reader;

use super::{Refusal, Status, deliver, errors::Reporter, interrupt, load::File, output::Output};
use listing::{Listing, Request};
use poliz::{Engine, Error, ErrorKind, Language, Program};
use reader::Line;
pub use reader::Reader;

const PROMPT: &str = "> ";
const CONTINUATION: &str = "+ ";

pub struct Repl<'a> {
    engine: &'a mut Engine,
    language: Language,
    output: Output,
    reporter: Reporter,
    /// The stored program, in a language of numbered lines.
    listing: Option<Listing>,
    unfinished: Option<Unfinished>,
}

/// An entry that stops short.
struct Unfinished {
    text: String,
    first_line: u32,
    /// What to say if no more comes.
    error: Error,
}

impl Repl<'_> {
    pub fn new(
        engine: &mut Engine,
        language: Language,
        output: Output,
        reporter: Reporter,
    ) -> Repl<'_> {
        let is_numbered = matches!(language, Language::Basic | Language::ClassicBasic);
        let listing = is_numbered.then(Listing::default);
        Repl { engine, language, output, reporter, listing, unfinished: None }
    }

    /// Stores a library's numbered lines, or else runs it as an entry.
    pub fn include(&mut self, library: &File) {
        let Some(listing) = &mut self.listing else {
            let entry = Program::new(self.language, &library.text).named(&library.name).typed_at(1);
            return self.engine.run_reporting(&entry, |error| self.reporter.report(&error));
        };
        for line in library.text.lines() {
            if let Some(Request::Store(number, line)) = Request::of(line) {
                listing.store(number, line);
            }
        }
    }

    /// Runs entries until the input ends.
    pub fn run(mut self, mut reader: Reader, _: &super::Binary) -> Result<Status, Refusal> {
        while !self.reporter.output_is_gone() {
            let number = reader.next_number();
            match reader.read(if self.unfinished.is_some() { CONTINUATION } else { PROMPT })? {
                Line::Text(line) => self.take(&line, number)?,
                Line::Unreadable(error) => {
                    self.unfinished = None;
                    self.reporter.report(&error);
                }
                Line::Cancelled if self.unfinished.take().is_some() => {}
                Line::Cancelled | Line::End => break,
            }
            // With no terminal, nobody is there to type something else.
            if interrupt::take() && !reader.is_terminal() {
                return Ok(Status::Failure);
            }
        }
        if let Some(Unfinished { error, .. }) = &self.unfinished {
            self.reporter.report(error);
        }
        Ok(if reader.is_terminal() { Status::Success } else { self.reporter.status() })
    }

    fn take(&mut self, line: &str, number: u32) -> Result<(), Refusal> {
        match self.listing.as_mut().zip(Request::of(line)) {
            Some((listing, Request::Store(number, line))) => listing.store(number, line),
            Some((listing, Request::Delete(number))) => listing.delete(number),
            Some((listing, Request::List(numbers))) => {
                _ = deliver(&mut self.output, listing.excerpt(numbers).as_bytes())?
            }
            Some((listing, Request::New)) => {
                *listing = Listing::default();
                self.engine.reset();
            }
            Some((listing, Request::Run)) => {
                let program = Program::new(self.language, &listing.text()).named("<listing>");
                self.engine.reset();
                self.engine.run_reporting(&program, |error| self.reporter.report(&error));
            }
            None => self.enter(line, number),
        }
        Ok(())
    }

    /// Adds a line to the entry, and runs the entry if that finishes it.
    fn enter(&mut self, line: &str, number: u32) {
        let (text, first_line) = match self.unfinished.take() {
            Some(Unfinished { text, first_line, .. }) => (text + line + "\n", first_line),
            None if line.trim().is_empty() => return,
            None => (format!("{line}\n"), number),
        };
        let entry = Program::new(self.language, &text).named("<stdin>").typed_at(first_line);
        let mut stopped_short = None;
        self.engine.run_reporting(&entry, |error| match error.kind() {
            ErrorKind::Unfinished => _ = stopped_short.get_or_insert(error),
            _ => self.reporter.report(&error),
        });
        self.unfinished = stopped_short.map(|error| Unfinished { text, first_line, error });
    }
}
