//! Reads and runs one entry after another.

mod listing;
mod reader;

use super::{Refusal, Status, deliver, errors::Reporter, input::Input, interrupt};
use listing::{Listing, Request};
use poliz::{Engine, Error, ErrorKind, Language, Program};
use reader::{Line, Reader};

const PROMPT: &str = "> ";
const CONTINUATION: &str = "+ ";

/// Runs entries until the input ends.
pub fn run(
    engine: &mut Engine,
    language: Language,
    input: &Input,
    reporter: Reporter,
) -> Result<Status, Refusal> {
    let mut reader = Reader::new(input, language)?;
    let listing =
        matches!(language, Language::Basic | Language::ClassicBasic).then(Listing::default);
    let mut repl = Repl { engine, language, reporter, listing, lines: 0, unfinished: None };
    while !repl.reporter.output_is_gone() {
        match reader.read(if repl.unfinished.is_some() { CONTINUATION } else { PROMPT })? {
            Line::Text(line) => repl.take(&line)?,
            Line::Cancelled if repl.unfinished.take().is_some() => {}
            Line::Cancelled | Line::End => break,
        }
        // Nobody is there to type something else.
        if interrupt::take() && !reader.is_terminal() {
            return Ok(Status::Failure);
        }
    }
    if let Some(Unfinished { error, .. }) = &repl.unfinished {
        repl.reporter.report(error);
    }
    Ok(if reader.is_terminal() { Status::Success } else { repl.reporter.status() })
}

struct Repl<'a> {
    engine: &'a mut Engine,
    language: Language,
    reporter: Reporter,
    /// The stored program, in a language of numbered lines.
    listing: Option<Listing>,
    /// How many lines have been read.
    lines: u32,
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
    fn take(&mut self, line: &str) -> Result<(), Refusal> {
        self.lines = self.lines.saturating_add(1);
        match self.listing.as_mut().zip(Request::of(line)) {
            Some((listing, Request::Store(number, line))) => listing.store(number, line),
            Some((listing, Request::Delete(number))) => listing.delete(number),
            Some((listing, Request::List)) => {
                _ = deliver(&mut std::io::stdout(), listing.text().as_bytes())?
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
            None => self.enter(line),
        }
        Ok(())
    }

    /// Adds a line to the entry, and runs the entry if that finishes it.
    fn enter(&mut self, line: &str) {
        let (text, first_line) = match self.unfinished.take() {
            Some(Unfinished { text, first_line, .. }) => (text + line + "\n", first_line),
            None if line.trim().is_empty() => return,
            None => (format!("{line}\n"), self.lines),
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
