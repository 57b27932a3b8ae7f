//! The program's input and output, which the host supplies.

use crate::{Alarm, Error, ErrorKind, Limit, Result, memory};
use std::io::{self, BufRead, Write};
use std::sync::Arc;

/// When printed text is handed to the host, apart from before input and at the end of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flushing {
    /// When much has gathered.
    Blocks,
    /// At once, for a terminal.
    Immediate,
}

/// What a program reads and writes. At first it has no input, and its output goes nowhere.
pub struct Console {
    /// Standard output.
    pub output: Box<dyn Write>,
    /// When `output` gets what was printed.
    pub flushing: Flushing,
    /// Standard error, for the program's own messages.
    pub messages: Box<dyn Write>,
    /// Standard input. A read that fails with `Interrupted` is tried again unless the alarm is up.
    pub input: Box<dyn BufRead>,
    /// Whether a person types the input, and so sees it without an echo.
    pub input_is_terminal: bool,
    /// Whether `output` is a terminal, whose screen a program may clear.
    pub output_is_terminal: bool,
    /// The program's command-line arguments.
    pub arguments: Vec<String>,
    pending: Vec<u8>,
    /// How many more bytes may be printed.
    allowance: usize,
    pub(crate) has_read: bool,
    alarm: Arc<Alarm>,
}

impl Console {
    const BLOCK: usize = 16 << 10;

    pub(crate) fn new(alarm: Arc<Alarm>) -> Console {
        Console {
            output: Box::new(io::sink()),
            flushing: Flushing::Blocks,
            messages: Box::new(io::sink()),
            input: Box::new(io::empty()),
            input_is_terminal: false,
            output_is_terminal: false,
            arguments: Vec::new(),
            pending: Vec::new(),
            allowance: usize::MAX,
            has_read: false,
            alarm,
        }
    }

    pub(crate) fn allow(&mut self, bytes: Option<usize>) {
        self.allowance = bytes.unwrap_or(usize::MAX);
    }

    /// Prints as much of `text` as the limit allows.
    #[inline]
    pub fn print(&mut self, text: &str) -> Result<()> {
        let (allowed, outcome) = self.admit(text);
        if self.pending.len() + allowed.len() > Self::BLOCK || self.flushing == Flushing::Immediate
        {
            self.flush()?;
            deliver(&mut self.output, allowed)?;
        } else {
            self.pending.extend_from_slice(allowed);
        }
        outcome
    }

    /// Writes a message of the program, after all that it has printed.
    pub fn message(&mut self, text: &str) -> Result<()> {
        self.flush()?;
        let (allowed, outcome) = self.admit(text);
        deliver(&mut self.messages, allowed).and(outcome)
    }

    #[inline]
    fn admit<'a>(&mut self, text: &'a str) -> (&'a [u8], Result<()>) {
        if let Some(left) = self.allowance.checked_sub(text.len()) {
            self.allowance = left;
            return (text.as_bytes(), Ok(()));
        }
        let end = text.floor_char_boundary(std::mem::take(&mut self.allowance));
        (&text.as_bytes()[..end], Err(Error::limit(Limit::Output)))
    }

    /// Hands the host all that has been printed.
    pub fn flush(&mut self) -> Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let outcome = deliver(&mut self.output, &self.pending);
        self.pending.clear();
        outcome
    }

    /// The next line of input without its line end, or `None` at the end or if the alarm is up.
    pub(crate) fn read_line(&mut self) -> Result<Option<String>> {
        self.flush()?;
        let mut line = Vec::new();
        while !line.ends_with(b"\n") && !self.alarm.is_raised() {
            let available = match self.input.fill_buf() {
                Ok([]) => break,
                Ok(available) => available,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    return Err(Error::new(
                        ErrorKind::Input,
                        format!("cannot read input: {error}"),
                    ));
                }
            };
            let end = available.iter().position(|&byte| byte == b'\n');
            let end = end.map_or(available.len(), |at| at + 1);
            memory::reserve(&mut line, end)?;
            memory::ensure(line.len())?;
            line.extend_from_slice(&available[..end]);
            self.input.consume(end);
        }
        let Ok(text) = str::from_utf8(&line) else {
            let error = Error::new(ErrorKind::Input, "the input is not in UTF-8");
            return Err(error.with_hint("it may be in a Windows code page; save it as UTF-8"));
        };
        let first = !std::mem::replace(&mut self.has_read, true);
        let text = text.strip_prefix('\u{feff}').filter(|_| first).unwrap_or(text);
        Ok((!text.is_empty()).then(|| text.trim_end_matches(['\r', '\n']).to_owned()))
    }
}

fn deliver(sink: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    sink.write_all(bytes).and_then(|()| sink.flush()).map_err(|error| {
        Error::new(ErrorKind::Output(error.kind()), format!("cannot write output: {error}"))
    })
}
