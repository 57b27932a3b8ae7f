//! Where a REPL's lines come from: a line editor on a terminal, and otherwise plain input.

use crate::cli::{Refusal, input::Input, interrupt};
use poliz::Language;
use rustyline::{Config, DefaultEditor, error::ReadlineError};
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const HISTORY_LINES: usize = 1000;

pub enum Line {
    /// A line, without its end.
    Text(String),
    /// Ctrl+C.
    Cancelled,
    /// Ctrl+D, or the end of the input.
    End,
}

pub enum Reader {
    Terminal { editor: Box<DefaultEditor>, history: Option<PathBuf> },
    Plain(Box<dyn BufRead>),
}

impl Reader {
    pub fn new(input: &Input, language: Language) -> Result<Reader, Refusal> {
        if !io::stdin().is_terminal() {
            return Ok(Reader::Plain(Box::new(input.lines())));
        }
        // A pasted block is taken a line at a time, as if it were typed.
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        let editor = config
            .max_history_size(HISTORY_LINES)
            .and_then(|it| DefaultEditor::with_config(it.build()));
        let mut editor =
            Box::new(editor.map_err(|error| format!("cannot use the terminal: {error}"))?);
        let history = history_file(language);
        if let Some(history) = &history {
            // There is none the first time.
            let _ = editor.load_history(history);
        }
        Ok(Reader::Terminal { editor, history })
    }

    pub fn is_terminal(&self) -> bool {
        matches!(self, Reader::Terminal { .. })
    }

    pub fn read(&mut self, prompt: &str) -> Result<Line, Refusal> {
        let line = match self {
            Reader::Terminal { editor, .. } => match editor.readline(prompt) {
                Ok(line) => Ok(Line::Text(line)),
                Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
                Err(ReadlineError::Eof) => Ok(Line::End),
                Err(error) => Err(error.to_string()),
            },
            Reader::Plain(input) => read_plain(input),
        };
        line.map_err(|error| format!("cannot read input: {error}"))
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        if let Reader::Terminal { editor, history: Some(history) } = self {
            // A REPL works as well without a place to keep its history.
            let _ = history.parent().map(std::fs::create_dir_all);
            let _ = editor.append_history(history);
        }
    }
}

fn read_plain(input: &mut dyn BufRead) -> Result<Line, String> {
    let mut line = Vec::new();
    while !line.ends_with(b"\n") {
        let count = match input.fill_buf() {
            Ok([]) if line.is_empty() => return Ok(Line::End),
            Ok([]) => break,
            Ok(part) => {
                line.extend_from_slice(part);
                part.len()
            }
            Err(error) if error.kind() != io::ErrorKind::Interrupted => {
                return Err(error.to_string());
            }
            Err(_) if interrupt::take() => return Ok(Line::End),
            Err(_) => 0,
        };
        input.consume(count);
    }
    let text = poliz::decode(&line, None).map_err(|error| error.to_string())?;
    Ok(Line::Text(text.trim_end_matches(['\r', '\n']).to_owned()))
}

fn history_file(language: Language) -> Option<PathBuf> {
    let named = std::env::var_os("XDG_STATE_HOME").filter(|it| !it.is_empty()).map(PathBuf::from);
    let state = named.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("poliz").join(format!("{language}.history")))
}
