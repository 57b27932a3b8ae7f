//! What the Tab key does.

use rustyline::{Context, Helper, completion::Completer};
use rustyline::{highlight::Highlighter, hint::Hinter, validate::Validator};

/// The words that a beginning may be completed to.
#[derive(Default)]
pub struct Names {
    pub all: Vec<String>,
    /// Whether a word in capitals may be typed in any case, as BASIC's keywords may.
    pub ignores_case: bool,
}

impl Completer for Names {
    type Candidate = String;

    /// Completes the word before the cursor. In a string, or after no word, Tab is a tab.
    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let before = &line[..cursor];
        let rest = before.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || "._".contains(c));
        let word = before[rest.len()..].trim_start_matches(|c: char| c.is_ascii_digit());
        if word.is_empty() || before.matches('"').count() % 2 == 1 {
            return Ok((cursor, vec!["\t".to_owned()]));
        }
        let capitals = word.to_ascii_uppercase();
        let fits = |name: &&String| {
            name.starts_with(word) || self.ignores_case && name.starts_with(&capitals)
        };
        Ok((cursor - word.len(), self.all.iter().filter(fits).cloned().collect()))
    }
}

impl Hinter for Names {
    type Hint = String;
}

impl Highlighter for Names {}
impl Validator for Names {}
impl Helper for Names {}
