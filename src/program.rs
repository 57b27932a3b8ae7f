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
    /// The names and the texts of the files that come before it.
    libraries: Vec<(String, String)>,
    /// For an entry at a prompt, how many lines were typed before it.
    lines_before: Option<u32>,
    pub(crate) start_line: Option<u64>,
}

impl Program {
    /// A whole program. Its lines may end in LF, CRLF or CR.
    pub fn new(language: Language, text: &str) -> Program {
        let text = poliz_frontend::normalise(text);
        let name = "<program>".to_owned();
        Program {
            language,
            name,
            text,
            libraries: Vec::new(),
            lines_before: None,
            start_line: None,
        }
    }

    /// Sets the file name that errors give.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Program {
        Program { name: name.into(), ..self }
    }

    /// Puts a library before it, after any earlier ones. All are read as one text, and each error
    /// names its own file and line.
    #[must_use]
    pub fn including(mut self, name: impl Into<String>, text: &str) -> Program {
        let mut text = poliz_frontend::normalise(text);
        if !text.ends_with('\n') {
            text.push('\n');
        }
        self.libraries.push((name.into(), text));
        self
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

    /// Makes a BASIC program start at the line of this number, as `RUN 100` does. The other
    /// languages have no line numbers, and ignore it.
    #[must_use]
    pub fn starting_at(self, line: u64) -> Program {
        Program { start_line: Some(line), ..self }
    }

    /// Its language.
    pub fn language(&self) -> Language {
        self.language
    }

    pub(crate) fn has_r_extension(&self) -> bool {
        crate::language::has_r_extension(self.name.as_ref())
    }

    pub(crate) fn entry(&self) -> Entry {
        if self.lines_before.is_some() { Entry::Interactive } else { Entry::Script }
    }

    pub(crate) fn source(&self) -> Result<Arc<Source>, Error> {
        let libraries = self.libraries.iter().map(|(name, text)| (name, &**text));
        let files: Vec<_> = libraries.chain([(&self.name, &*self.text)]).collect();
        let text: String = files.iter().map(|file| file.1).collect();
        if text.len() > Source::MAX_BYTES {
            let message = format!("the program exceeds the limit of {} bytes", Source::MAX_BYTES);
            return Err(Error::plain(ErrorKind::Invalid, message));
        }
        let (mut source, mut start) = (Source::new(files[0].0, text), 0);
        for (before, (name, _)) in files.iter().zip(&files[1..]) {
            start += before.1.len() as u32;
            source = source.with_file(*name, start);
        }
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
