//! The five course suites.
//!
//! Each is one text in `golden/courses`, built into the binary and read only when it is asked for,
//! so an ordinary run of `poliz` pays nothing for it. A suite is divided into features. Those of the
//! base are always run; the optional ones are the course's variants.

mod suite;

use crate::Exercise;
use crate::case::{naming, unless_absent};
use std::{fs, io, path::Path};
use suite::{Feature, Part};

/// A course whose assignment is an interpreter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is named for its language")]
pub enum Course {
    RBasic,
    Basic,
    Vec,
    Expr,
    Dl,
}

/// A course's suite, with the variants that were chosen.
#[derive(Debug)]
pub struct Selection {
    chosen: Vec<Feature>,
    /// Parts that were left out only because nobody named them.
    unnamed: Vec<Feature>,
}

impl Course {
    /// All of them.
    pub const ALL: [Course; 5] =
        [Course::RBasic, Course::Basic, Course::Vec, Course::Expr, Course::Dl];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Course::RBasic => "rbasic",
            Course::Basic => "basic",
            Course::Vec => "vec",
            Course::Expr => "expr",
            Course::Dl => "dl",
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Course::RBasic => "rbs",
            Course::Basic => "bas",
            other => other.name(),
        }
    }

    pub(crate) fn of_extension(extension: &str) -> Option<Course> {
        match &*extension.to_ascii_lowercase() {
            "r" => Some(Course::RBasic),
            "vecc" => Some(Course::Vec),
            extension => Course::ALL.into_iter().find(|it| it.extension() == extension),
        }
    }

    fn features(self) -> Result<Vec<Feature>, String> {
        let text = match self {
            Course::RBasic => include_str!("../../courses/rbasic.suite"),
            Course::Basic => include_str!("../../courses/basic.suite"),
            Course::Vec => include_str!("../../courses/vec.suite"),
            Course::Expr => include_str!("../../courses/expr.suite"),
            Course::Dl => include_str!("../../courses/dl.suite"),
        };
        suite::parse(text, self.extension()).map_err(|why| format!("{}.suite: {why}", self.name()))
    }

    /// The base, and the variants with these names and what they need. `all` and `none` are names too.
    pub fn select(self, variants: &[String]) -> Result<Selection, String> {
        let features = self.features()?;
        let optional = || features.iter().filter(|feature| feature.part != Part::Base);
        let mut names = Vec::new();
        for variant in variants.iter().map(|it| it.trim().to_lowercase()) {
            match (&*variant, optional().find(|feature| feature.name == variant)) {
                (_, Some(feature)) => names.extend(feature.needs.iter().chain([&feature.name])),
                ("all", _) => {
                    names
                        .extend(optional().filter(|it| it.part == Part::Variant).map(|it| it.name));
                }
                ("none", _) => {}
                _ => return Err(self.unknown(&variant, optional().map(|it| it.name).collect())),
            }
        }
        let (chosen, mut unnamed): (Vec<_>, Vec<_>) =
            features.into_iter().partition(|it| it.part == Part::Base || names.contains(&it.name));
        unnamed.retain(|_| variants.iter().any(|it| it == "all"));
        Ok(Selection { chosen, unnamed })
    }

    fn unknown(self, variant: &str, known: Vec<&str>) -> String {
        let course = self.name();
        let known = match known.is_empty() {
            true => "it has no optional parts".to_owned(),
            false => format!("it has {}; or say all or none", known.join(", ")),
        };
        format!("unknown variant '{variant}' of the course {course}: {known}")
    }
}

impl Selection {
    /// Its cases, feature by feature.
    pub fn exercises(&self) -> Vec<Exercise> {
        self.chosen.iter().flat_map(|feature| feature.exercises.clone()).collect()
    }

    /// What to tell the user, if `all` did not mean every part.
    pub fn note(&self) -> Option<String> {
        let names: Vec<_> = self.unnamed.iter().map(|feature| feature.name).collect();
        let names = names.join(",");
        (!names.is_empty()).then(|| {
            format!(
                "The course gives some parts no syntax. --variants all,{names} runs them in ours."
            )
        })
    }

    /// Its features, each with its cases and their passages.
    pub fn listing(&self) -> String {
        let mut listing = String::new();
        for feature in self.chosen.iter().chain(&self.unnamed) {
            let mut kind = String::from(match feature.part {
                Part::Base => "base",
                Part::Variant => "optional",
                Part::OwnSyntax => "optional, in poliz's syntax, run only if named",
            });
            if !feature.needs.is_empty() {
                kind += &format!(", needs {}", feature.needs.join(" and "));
            }
            listing += &format!("{} ({kind}): {} cases\n", feature.name, feature.exercises.len());
            for exercise in &feature.exercises {
                let passage = exercise.about.passage.as_deref().unwrap_or_default();
                listing += &format!("    {}  {passage}\n", exercise.name());
            }
        }
        listing
    }
}

impl Exercise {
    /// Writes a suite's exercises under `folder` as ordinary cases. If that would change a file,
    /// which may hold a teacher's edits, it writes nothing.
    pub fn export(exercises: &[Exercise], folder: &Path) -> io::Result<()> {
        let files = exercises.iter().flat_map(Exercise::files);
        let files: Vec<_> = files.map(|(path, contents)| (folder.join(path), contents)).collect();
        for (path, contents) in &files {
            if unless_absent(fs::read(path), path)?.is_some_and(|old| old != *contents) {
                return Err(naming(path)(io::Error::other("it exists, with other contents")));
            }
        }
        files.iter().try_for_each(|(path, contents)| {
            let made = fs::create_dir_all(path.parent().unwrap_or(folder));
            made.and_then(|()| fs::write(path, contents)).map_err(naming(path))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashSet;

    #[test]
    fn each_case_has_a_name_of_its_own_and_something_to_expect() {
        for course in Course::ALL {
            let mut names = HashSet::new();
            for feature in course.features().unwrap() {
                let least = if feature.part == Part::Base { 2 } else { 5 };
                assert!(feature.exercises.len() >= least, "{}", feature.name);
                for it in feature.exercises {
                    let expects = !it.output.is_empty() || it.errors.is_some();
                    assert!(expects && names.insert(it.name()), "{}", it.name());
                }
            }
        }
    }
}
