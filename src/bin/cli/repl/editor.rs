//! The line editor, with its history.

use super::{completion::Names, reader::Line};
use crate::cli::keys::{Keys, UNREADABLE};
use poliz::Language;
use rustyline::{CompletionType, Config, error::ReadlineError, history::DefaultHistory};
use std::{io, path::PathBuf};

const HISTORY_LINES: usize = 1000;

pub struct Editor {
    editor: rustyline::Editor<Names, DefaultHistory>,
    #[cfg(unix)]
    relay: super::relay::Relay,
    ignores_case: bool,
    /// Where the history is kept. A REPL works as well where that cannot be read or written.
    history: Option<PathBuf>,
    lines: u32,
}

impl Editor {
    /// `None` where lines cannot be edited. What is typed is UTF-8, or else in `encoding`.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn new(language: Language, encoding: Option<String>) -> Option<Editor> {
        let kind = std::env::var("TERM").unwrap_or_default().to_ascii_lowercase();
        if matches!(&*kind, "dumb" | "cons25" | "emacs") {
            return None;
        }
        // A pasted block is taken a line at a time, as if it were typed.
        let config = Config::builder().auto_add_history(true).bracketed_paste(false);
        let config = config.completion_type(CompletionType::List).max_history_size(HISTORY_LINES);
        let mut editor = rustyline::Editor::with_config(config.ok()?.build()).ok()?;
        // The relay suspends the process, and passes the key on once that is over.
        #[cfg(unix)]
        editor.bind_sequence(rustyline::KeyEvent::ctrl('Z'), rustyline::Cmd::Repaint);
        let history = history_file(language);
        let _ = history.as_ref().map(|history| editor.load_history(history));
        Some(Editor {
            editor,
            #[cfg(unix)]
            relay: super::relay::Relay::new(encoding).ok()?,
            ignores_case: matches!(language, Language::Basic | Language::ClassicBasic),
            history,
            lines: 0,
        })
    }

    /// How many lines it has read.
    pub fn lines(&self) -> u32 {
        self.lines
    }

    /// Reads a line from `keys` and then from the terminal, and leaves in `keys` what follows it.
    #[cfg_attr(not(unix), expect(unused_variables))]
    pub fn read(&mut self, prompt: &str, names: Vec<String>, keys: &mut Keys) -> io::Result<Line> {
        self.editor.set_helper(Some(Names { all: names, ignores_case: self.ignores_case }));
        #[cfg(unix)]
        let line = self.relay.feed(keys, || self.editor.readline(prompt))?;
        #[cfg(windows)]
        let line = {
            crate::cli::system::release_terminal();
            self.editor.readline(prompt)
        };
        self.lines += u32::from(line.is_ok());
        match line {
            Ok(line) if line.contains(UNREADABLE) => Ok(Line::Unreadable(
                "This line is not UTF-8, and was not run; name the terminal's encoding with --encoding"
                    .to_owned(),
            )),
            Ok(line) => Ok(Line::Text(line)),
            Err(ReadlineError::Interrupted) => Ok(Line::Cancelled),
            Err(ReadlineError::Eof) => Ok(Line::End),
            Err(error) => Err(io::Error::other(error)),
        }
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        if let Some(history) = &self.history {
            let _ = history.parent().map(std::fs::create_dir_all);
            let _ = self.editor.append_history(history);
        }
    }
}

fn history_file(language: Language) -> Option<PathBuf> {
    let folder = |name| std::env::var_os(name).filter(|it| !it.is_empty()).map(PathBuf::from);
    let named = folder(if cfg!(windows) { "LOCALAPPDATA" } else { "XDG_STATE_HOME" });
    // Not `home_dir`, whose look-up of the user loads libraries that a static binary may not match.
    let state = named.or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    Some(state.join("poliz").join(format!("{language}.history")))
}
