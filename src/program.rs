//! Texts to run.

use crate::{Error, ErrorKind, Language};
use poliz_frontend::Entry;
use poliz_ir::Source;
use std::sync::Arc;

/// A text in a known language.
#[derive(Clone, Debug)]
pub struct Program {
    language: Language,
    name: String,
    text: String,
    /// For an entry at a prompt, how many lines were typed before it.
    lines_before: Option<u32>,
}

impl Program {
    /// A whole program. Its lines may end in LF, CRLF or CR.
    pub fn new(language: Language, text: &str) -> Program {
        let text = poliz_frontend::normalise(text);
        Program { language, name: "<program>".to_owned(), text, lines_before: None }
    }

    /// Sets the file name that errors give.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Program {
        Program { name: name.into(), ..self }
    }

    /// Makes it an entry typed at a prompt, whose first line has this number.
    ///
    /// An entry may be less than a program: a BASIC statement without a number, or a Vec statement
    /// outside `main`. If it stops short, none of it runs, and the error is
    /// [`ErrorKind::Unfinished`].
    #[must_use]
    pub fn typed_at(self, line: u32) -> Program {
        Program { lines_before: Some(line.saturating_sub(1)), ..self }
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.language
    }

    pub(crate) fn entry(&self) -> Entry {
        if self.lines_before.is_some() { Entry::Interactive } else { Entry::Script }
    }

    pub(crate) fn source(&self) -> Result<Arc<Source>, Error> {
        if self.text.len() > Source::MAX_BYTES {
            let message = format!("the program exceeds the limit of {} bytes", Source::MAX_BYTES);
            return Err(Error::plain(ErrorKind::Invalid, message));
        }
        let source = Source::new(&self.name, &self.text);
        Ok(Arc::new(source.after_lines(self.lines_before.unwrap_or(0))))
    }
}

/// The text of a source file, in the encoding of that name or else the one that it shows.
///
/// UTF-8, UTF-16 and the usual Cyrillic and Central European code pages are recognised.
///
/// # Errors
/// [`ErrorKind::Encoding`], if the bytes are not text or could be read in more than one way.
pub fn decode(bytes: &[u8], encoding: Option<&str>) -> Result<String, Error> {
    poliz_frontend::decode(bytes, encoding)
        .map_err(|error| Error::plain(ErrorKind::Encoding, error.to_string()))
}
