//! Where a REPL's lines come from: a line editor on a terminal, and otherwise plain input.

use crate::cli::{Refusal, input::Input, interrupt, output};
use poliz::Language;
use rustyline::{Config, DefaultEditor, error::ReadlineError};
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const HISTORY_LINES: usize = 1000;

pub enum Line {
    /// A line, without its end.
    Text(String),
    /// A line that cannot be decoded.
    Unreadable(poliz::Error),
    /// Ctrl+C.
    Cancelled,
    /// Ctrl+D, or the end of the input.
    End,
}

pub struct Reader {
    input: Input,
    encoding: Option<String>,
    terminal: Option<Terminal>,
}

impl Reader {
    pub fn new(
        input: Input,
        language: Language,
        encoding: Option<String>,
    ) -> Result<Reader, Refusal> {
        poliz::decode(b"", encoding.as_deref()).map_err(|error| error.to_string())?;
        let terminal = io::stdin().is_terminal().then(|| Terminal::new(language)).transpose();
        let terminal = terminal.map_err(|error| format!("cannot use the terminal: {error}"))?;
        Ok(Reader { input, encoding, terminal })
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal.is_some()
    }

    /// The number of the next line, counting those that programs have read.
    pub fn next_number(&self) -> u32 {
        let edited = self.terminal.as_ref().map_or(0, |terminal| terminal.lines);
        self.input.lines_taken().saturating_add(edited + 1)
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line, Refusal> {
        let line = match &mut self.terminal {
            Some(terminal) => terminal.read(prompt),
            None => self.read_plain(),
        };
        line.map_err(|error| format!("cannot read input: {error}"))
    }

    fn read_plain(&self) -> io::Result<Line> {
        let (mut input, mut line) = (self.input.lines(), Vec::new());
        while !line.ends_with(b"\n") {
            let start = line.len();
            match input.fill_buf() {
                Ok([]) if line.is_empty() => return Ok(Line::End),
                Ok([]) => break,
                Ok(part) => line.extend_from_slice(part),
                Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
                Err(_) if interrupt::take() => return Ok(Line::End),
                Err(_) => {}
            }
            input.consume(line.len() - start);
        }
        Ok(match poliz::decode(&line, self.encoding.as_deref()) {
            Ok(text) => Line::Text(text.trim_end_matches(['\r', '\n']).to_owned()),
            Err(error) => Line::Unreadable(error),
        })
    }
}

struct Terminal {
    editor: DefaultEditor,
    /// Where the history is kept. A REPL works as well where that cannot be read or written.
    history: Option<PathBuf>,
    lines: u32,
}

impl Terminal {
    fn new(language: Language) -> rustyline::Result<Terminal> {
        // A pasted block is taken a line at a time, as if it were typed.
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        let mut editor =
            DefaultEditor::with_config(config.max_history_size(HISTORY_LINES)?.build())?;
        let history = history_file(language);
        let _ = history.as_ref().map(|history| editor.load_history(history));
        Ok(Terminal { editor, history, lines: 0 })
    }

    fn read(&mut self, prompt: &str) -> io::Result<Line> {
        output::finish_line();
        match self.editor.readline(prompt) {
            Ok(line) => {
                self.lines += 1;
                Ok(Line::Text(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Some(history) = &self.history {
            let _ = history.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(history);
        }
    }
}

fn history_file(language: Language) -> Option<PathBuf> {
    let named = std::env::var_os("XDG_STATE_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    let state = named.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("poliz").join(format!("{language}.history")))
}
