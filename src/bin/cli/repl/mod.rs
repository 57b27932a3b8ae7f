//! Reads and runs one entry after another.

mod command;
mod completion;
mod editor;
mod listing;
mod reader;
#[cfg(unix)]
mod relay;

use super::errors::{self, Reporter};
use super::{Binary, Refusal, Status, deliver, interrupt, load::File, output::Output};
use command::Command;
use listing::{Listing, Request};
use poliz::{Dump, Engine, Error, ErrorKind, Language, Program};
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
    /// The latest entry, unless the stored program was changed or run after it.
    latest: Option<String>,
    /// Whether this is a course's own command, whose output checkers compare.
    is_of_course: bool,
}

/// An entry that stops short.
struct Unfinished {
    text: String,
    first_line: u32,
    /// What to say if no more comes.
    error: Error,
}

impl<'a> Repl<'a> {
    pub fn new(
        binary: &Binary,
        engine: &'a mut Engine,
        language: Language,
        output: Output,
        reporter: Reporter,
    ) -> Repl<'a> {
        let is_numbered = matches!(language, Language::Basic | Language::ClassicBasic);
        let listing = is_numbered.then(Listing::default);
        let (unfinished, latest, is_of_course) = (None, None, binary.language.is_some());
        Repl { engine, language, output, reporter, listing, unfinished, latest, is_of_course }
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
    pub fn run(mut self, mut reader: Reader) -> Result<Status, Refusal> {
        if reader.is_terminal() && !self.is_of_course {
            errors::print(&command::banner(self.language));
        }
        while !self.reporter.output_is_gone() {
            let number = reader.next_number();
            let prompt = if self.unfinished.is_some() { CONTINUATION } else { PROMPT };
            match reader.read(prompt, || self.engine.names(self.language))? {
                Line::Text(line) => match self.command(&line, reader.is_terminal()) {
                    Some(Command::Quit) => break,
                    Some(Command::Help) => self.show(&command::help(self.language))?,
                    Some(Command::Dump(form, text)) => self.dump(form, text)?,
                    None => self.take(&line, number)?,
                },
                Line::Unreadable(why) => {
                    self.unfinished = None;
                    self.reporter.complain(&why);
                }
                Line::Cancelled if self.unfinished.take().is_some() => {}
                Line::Cancelled | Line::End => break,
            }
            if let quit @ Status::Quit(_) = self.reporter.status() {
                return Ok(quit);
            }
            if interrupt::take() {
                // With no terminal, nobody is there to type something else.
                if !reader.is_terminal() {
                    return Ok(Status::Failure);
                }
                reader.drop_typed_ahead();
            }
        }
        if let Some(Unfinished { error, .. }) = &self.unfinished {
            self.reporter.report(error);
        }
        Ok(if reader.is_terminal() { Status::Success } else { self.reporter.status() })
    }

    /// The command that a line is, unless it means something in the language.
    fn command<'l>(&self, line: &'l str, is_typed: bool) -> Option<Command<'l>> {
        if self.unfinished.is_some() || self.is_of_course && !is_typed {
            return None;
        }
        Command::of(line, |word| {
            let is_word = |name: &String| match self.language {
                Language::ClassicBasic => name.eq_ignore_ascii_case(word),
                _ => name == word,
            };
            self.engine.names(self.language).iter().any(is_word)
        })
    }

    fn show(&mut self, text: &str) -> Result<(), Refusal> {
        deliver(&mut self.output, text.as_bytes()).map(drop)
    }

    /// Shows the POLIZ of a text, or else of what ran last.
    fn dump(&mut self, form: Dump, text: Option<&str>) -> Result<(), Refusal> {
        let stored = || self.listing.as_ref().map(Listing::text).filter(|it| !it.is_empty());
        let Some(text) = text.map(str::to_owned).or_else(|| self.latest.clone()).or_else(stored)
        else {
            self.reporter.complain("Nothing has been entered yet; write :poliz and then an entry");
            return Ok(());
        };
        match self.engine.dump(&Program::new(self.language, &text).named("<stdin>"), form) {
            Ok(dump) => self.show(&dump)?,
            Err(error) => self.reporter.report(&error),
        }
        Ok(())
    }

    fn take(&mut self, line: &str, number: u32) -> Result<(), Refusal> {
        let Some((listing, request)) = self.listing.as_mut().zip(Request::of(line)) else {
            self.enter(line, number);
            return Ok(());
        };
        if !matches!(request, Request::List(_)) {
            self.latest = None;
        }
        match request {
            Request::Store(number, line) => {
                listing.store(number, line);
                self.check_stored(number, line);
            }
            Request::Delete(number) => listing.delete(number),
            Request::List(numbers) => {
                let lines = listing.excerpt(numbers);
                self.show(&lines)?;
            }
            Request::New => {
                *listing = Listing::default();
                self.engine.reset();
            }
            Request::Run(Some(start)) if listing.row(start).is_none() => {
                self.reporter.complain(&format!("Error: line {start} does not exist"));
            }
            Request::Run(start) => {
                let program = Program::new(self.language, &listing.text()).named("<listing>");
                let program = start.into_iter().fold(program, Program::starting_at);
                self.engine.reset();
                self.reporter.warn(self.engine, &program);
                self.engine.run_reporting(&program, |error| self.reporter.report(&error));
            }
        }
        Ok(())
    }

    /// Tells of a syntax error in a line that has just been stored.
    fn check_stored(&self, number: u64, line: &str) {
        let errors_of = |text: &str| {
            let entry = Program::new(self.language, text).named("<listing>").typed_at(1);
            self.engine.check_syntax(&entry)
        };
        // The other lines are read only if need be: one may make a name of `TOTAL`.
        let Some(listing) = self.listing.as_ref().filter(|_| !errors_of(line).is_empty()) else {
            return;
        };
        let (errors, row) = (errors_of(&listing.text()), listing.row(number));
        errors.iter().filter(|it| it.line() == row).for_each(|it| self.reporter.mention(it));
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
        // Those of its earlier lines have been given.
        self.reporter.warn_from(number, self.engine, &entry);
        self.engine.run_reporting(&entry, |error| match error.kind() {
            ErrorKind::Unfinished => _ = stopped_short.get_or_insert(error),
            _ => self.reporter.report(&error),
        });
        match stopped_short {
            Some(error) => self.unfinished = Some(Unfinished { text, first_line, error }),
            None => self.latest = Some(text),
        }
    }
}
