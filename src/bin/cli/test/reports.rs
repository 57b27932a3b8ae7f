//! The files that a run leaves behind.

use super::{Refusal, arguments::Reports};
use poliz_golden::{Marks, report};
use std::{fs, io, path::Path};

type Format = fn(&Marks) -> io::Result<Vec<u8>>;

impl Reports {
    /// Whether a file is asked for from which somebody would take a grade.
    pub fn holds_marks(&self) -> bool {
        self.csv.is_some() || self.html.is_some() || self.gradescope.is_some()
    }

    /// Finds a mistyped folder before the run, and not after a whole class has been marked.
    pub fn check_folders(&self) -> Result<(), Refusal> {
        let is_absent = |folder: &Path| !folder.as_os_str().is_empty() && !folder.is_dir();
        match self.asked(true).find(|(path, _)| path.parent().is_some_and(is_absent)) {
            Some((path, _)) => Err(format!("cannot write {}: no such folder", path.display())),
            None => Ok(()),
        }
    }

    /// Writes them all, even if one fails. The marks of a run that is not whole would be too low,
    /// so it gets only JUnit's file, which can say what was not reached.
    pub fn write(&self, marks: &Marks, is_whole: bool) -> Result<(), Refusal> {
        let write = |(path, format): (&Path, Format)| {
            let written = format(marks).and_then(|contents| fs::write(path, contents));
            written.map_err(|error| format!("cannot write {}: {error}", path.display()))
        };
        let outcomes: Vec<_> = self.asked(is_whole).map(write).collect();
        outcomes.into_iter().collect()
    }

    fn asked(&self, with_marks: bool) -> impl Iterator<Item = (&Path, Format)> {
        let of_marks: [(_, Format); 3] = [
            (&self.csv, report::csv),
            (&self.html, report::html),
            (&self.gradescope, report::gradescope),
        ];
        let all = of_marks.into_iter().filter(move |_| with_marks);
        let all = all.chain([(&self.junit, report::junit as Format)]);
        all.filter_map(|(path, format)| Some((path.as_deref()?, format)))
    }
}
