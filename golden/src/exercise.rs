//! A case in memory, whether it came from files or from a course suite. A run cannot change it, so
//! every student is judged against the same text.

use crate::{Course, about::About};
use std::path::{Path, PathBuf};

/// A program, and all that is expected of it.
#[derive(Clone, Debug, Default)]
pub struct Exercise {
    /// The program's file; for a suite's case, `FEATURE/NAME.EXT`.
    pub(crate) path: PathBuf,
    pub(crate) is_on_disk: bool,
    pub(crate) program: Vec<u8>,
    pub(crate) input: Option<Vec<u8>>,
    /// Options for `poliz`, quoted as in a shell.
    pub(crate) options: Option<String>,
    pub(crate) output: Vec<u8>,
    /// The lines that its stderr has, if it is to fail.
    pub(crate) errors: Option<String>,
    pub(crate) about: About,
    /// Why it is not to be run.
    pub(crate) skip: Option<&'static str>,
}

impl Exercise {
    /// What reports call it.
    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// The program's file, which for a suite's case does not exist.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The feature that it counts for: the one that it names, or else its folder.
    pub(crate) fn feature(&self) -> String {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        let folder = || folder.unwrap_or(Path::new(".")).display().to_string();
        self.about.feature.clone().unwrap_or_else(folder)
    }

    /// The course whose language it is in.
    pub(crate) fn course(&self) -> Option<Course> {
        Course::of_extension(self.path.extension()?.to_str()?)
    }

    /// The files that make it an ordinary case.
    pub(crate) fn files(&self) -> Vec<(PathBuf, Vec<u8>)> {
        let companions = [
            ("in", self.input.clone()),
            ("out", Some(self.output.clone()).filter(|output| !output.is_empty())),
            ("err", self.errors.clone().map(String::into_bytes)),
            ("about", Some(self.about.text().into_bytes())),
        ];
        let companions = companions
            .into_iter()
            .filter_map(|(extension, text)| Some((self.path.with_extension(extension), text?)));
        [(self.path.clone(), self.program.clone())].into_iter().chain(companions).collect()
    }
}
