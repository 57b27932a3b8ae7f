//! A case: a program, and the files beside it.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A program with its `.in`, `.args`, `.out` and `.err`, any of which may be absent.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    /// The program's file.
    pub program: PathBuf,
}

/// Every case at or under `paths`, each path's in order of name. A file that a path names is a
/// case; in a folder, those are that `is_program` picks.
pub fn find(paths: &[PathBuf], is_program: impl Fn(&Path) -> bool) -> io::Result<Vec<Case>> {
    let (mut cases, mut seen) = (Vec::new(), HashSet::new());
    let mut pending: Vec<PathBuf> = paths.iter().rev().cloned().collect();
    while let Some(path) = pending.pop() {
        // A link may lead back to a folder above it.
        if !seen.insert(path.canonicalize().map_err(about(&path))?) {
            continue;
        }
        if !path.is_dir() {
            cases.push(Case { program: path });
            continue;
        }
        let entries = fs::read_dir(&path).map_err(about(&path))?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>().map_err(about(&path))?;
        entries.retain(|entry| !is_hidden(entry) && (entry.is_dir() || is_program(entry)));
        entries.sort();
        pending.extend(entries.into_iter().rev());
    }
    Ok(cases)
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Makes an error name its file.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

fn unless_absent<T>(outcome: io::Result<T>, path: &Path) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).map_err(about(path)),
    }
}

impl Case {
    /// What reports call it.
    pub fn name(&self) -> String {
        self.program.display().to_string()
    }

    /// Whether its "program" is really a file that belongs beside one.
    pub fn is_companion(&self) -> bool {
        let extension = self.program.extension().unwrap_or_default();
        ["in", "args", "out", "err"].iter().any(|companion| extension == *companion)
    }

    /// Its standard input.
    pub(crate) fn input(&self) -> io::Result<Option<fs::File>> {
        let path = self.program.with_extension("in");
        unless_absent(fs::File::open(&path), &path)
    }

    /// Its options for `poliz`, if it has a file of them.
    pub(crate) fn options(&self) -> io::Result<Option<Vec<String>>> {
        let unclosed = || {
            about(&self.program.with_extension("args"))(io::Error::other("a quote is not closed"))
        };
        self.text("args")?.map(|text| shlex::split(&text).ok_or_else(unclosed)).transpose()
    }

    /// Its exact output.
    pub(crate) fn output(&self) -> io::Result<Vec<u8>> {
        Ok(self.bytes("out")?.unwrap_or_default())
    }

    /// The lines that its stderr has, if it is to fail.
    pub(crate) fn errors(&self) -> io::Result<Option<String>> {
        self.text("err")
    }

    /// Writes a file beside the program, or with no contents sees that there is none.
    pub(crate) fn write(&self, extension: &str, contents: Option<&[u8]>) -> io::Result<()> {
        let path = self.program.with_extension(extension);
        match contents {
            Some(contents) => fs::write(&path, contents).map_err(about(&path)),
            None => unless_absent(fs::remove_file(&path), &path).map(drop),
        }
    }

    fn bytes(&self, extension: &str) -> io::Result<Option<Vec<u8>>> {
        let path = self.program.with_extension(extension);
        unless_absent(fs::read(&path), &path)
    }

    fn text(&self, extension: &str) -> io::Result<Option<String>> {
        let text = |bytes: Vec<u8>| {
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{feff}').replace("\r\n", "\n")
        };
        Ok(self.bytes(extension)?.map(text))
    }
}
