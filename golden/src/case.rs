//! A case: a program, and the files beside it.

use crate::{Exercise, about::About};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

/// A program with its `.in`, `.args`, `.out`, `.err` and `.about`, any of which may be absent.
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
        if !seen.insert(path.canonicalize().map_err(naming(&path))?) {
            continue;
        }
        if !path.is_dir() {
            cases.push(Case { program: path });
            continue;
        }
        let entries = fs::read_dir(&path).map_err(naming(&path))?.map(|entry| Ok(entry?.path()));
        let mut entries = entries.collect::<io::Result<Vec<_>>>().map_err(naming(&path))?;
        entries.retain(|entry| !is_hidden(entry) && (entry.is_dir() || is_program(entry)));
        entries.sort();
        pending.extend(entries.into_iter().rev());
    }
    Ok(cases)
}

pub(crate) fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Makes an error name its file.
pub(crate) fn naming(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

pub(crate) fn unless_absent<T>(outcome: io::Result<T>, path: &Path) -> io::Result<Option<T>> {
    match outcome {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        outcome => outcome.map(Some).map_err(naming(path)),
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
        ["in", "args", "out", "err", "about"].iter().any(|companion| extension == *companion)
    }

    /// Reads its files.
    pub fn load(&self) -> io::Result<Exercise> {
        let malformed = |why| naming(&self.program.with_extension("about"))(io::Error::other(why));
        Ok(Exercise {
            path: self.program.clone(),
            is_on_disk: true,
            program: fs::read(&self.program).map_err(naming(&self.program))?,
            input: self.bytes("in")?,
            options: self.text("args")?,
            output: self.bytes("out")?.unwrap_or_default(),
            errors: self.text("err")?,
            about: About::parse(&self.text("about")?.unwrap_or_default()).map_err(malformed)?,
            skip: None,
        })
    }

    /// Writes a file beside the program, or with no contents sees that there is none.
    pub(crate) fn write(&self, extension: &str, contents: Option<&[u8]>) -> io::Result<()> {
        let path = self.program.with_extension(extension);
        match contents {
            Some(contents) => fs::write(&path, contents).map_err(naming(&path)),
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
