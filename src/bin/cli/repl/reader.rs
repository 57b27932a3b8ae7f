//! Where a REPL's lines come from: a line editor on a terminal, and otherwise plain input.

use super::editor::Editor;
use crate::cli::{Refusal, input::Input, interrupt, output};
use poliz::Language;
use std::io::{self, BufRead, IsTerminal};

pub enum Line {
    /// A line, without its end.
    Text(String),
    /// A line that cannot be decoded, and why.
    Unreadable(String),
    /// Ctrl+C.
    Cancelled,
    /// Ctrl+D, or the end of the input.
    End,
}

pub struct Reader {
    input: Input,
    encoding: Option<String>,
    is_terminal: bool,
    /// Absent also on a terminal that cannot move its cursor.
    editor: Option<Editor>,
}

impl Reader {
    pub fn new(
        input: Input,
        language: Language,
        encoding: Option<String>,
    ) -> Result<Reader, Refusal> {
        poliz::decode(b"", encoding.as_deref()).map_err(|error| error.to_string())?;
        let is_terminal = io::stdin().is_terminal();
        let editor = is_terminal.then(|| Editor::new(language, encoding.clone())).flatten();
        Ok(Reader { input, encoding, is_terminal, editor })
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// The number of the next line, counting those that programs have read.
    pub fn next_number(&self) -> u32 {
        let edited = self.editor.as_ref().map_or(0, Editor::lines);
        self.input.lines_taken().saturating_add(edited + 1)
    }

    /// Forgets the rest of a paste.
    pub fn drop_typed_ahead(&self) {
        self.input.with_typed_ahead(|keys| keys.clear());
    }

    /// Reads a line. `names` gives the words that Tab may complete.
    pub fn read(
        &mut self,
        prompt: &str,
        names: impl FnOnce() -> Vec<String>,
    ) -> Result<Line, Refusal> {
        if self.is_terminal {
            output::finish_line();
        }
        let line = match &mut self.editor {
            Some(editor) => self.input.with_typed_ahead(|keys| editor.read(prompt, names(), keys)),
            None => {
                if self.is_terminal {
                    output::echo(prompt);
                }
                self.read_plain()
            }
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
                Err(_) if interrupt::take() => {
                    return Ok(if self.is_terminal { Line::Cancelled } else { Line::End });
                }
                Err(_) => {}
            }
            input.consume(line.len() - start);
        }
        Ok(match poliz::decode(&line, self.encoding.as_deref()) {
            Ok(text) => Line::Text(text.trim_end_matches(['\r', '\n']).to_owned()),
            Err(error) => Line::Unreadable(error.to_string()),
        })
    }
}
