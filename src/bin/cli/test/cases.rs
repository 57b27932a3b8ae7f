//! Which cases a command line asks for.

use super::{Refusal, arguments::Test};
use poliz::Language;
use poliz_golden::{Exercise, Selection};
use std::{collections::HashMap, path::PathBuf};

/// The cases of the course's suite, or else those under the paths, that pass the filter.
pub fn gather(options: &Test, suite: Option<&Selection>) -> Result<Vec<Exercise>, Refusal> {
    let is_wanted = |name: String| options.filter.as_ref().is_none_or(|it| name.contains(it));
    let exercises: Vec<_> = match suite {
        Some(suite) => suite.exercises().into_iter().filter(|it| is_wanted(it.name())).collect(),
        None => {
            let wanted = find(&options.paths)?.into_iter().filter(|it| is_wanted(it.name()));
            let loaded = wanted.map(|case| case.load()).collect::<Result<_, _>>();
            loaded.map_err(|error| format!("cannot read {error}"))?
        }
    };
    if let Some(filter) = options.filter.as_ref().filter(|_| exercises.is_empty()) {
        return Err(format!("no case has '{filter}' in its path"));
    }
    let mut by_output = HashMap::new();
    for exercise in exercises.iter().filter(|_| options.bless) {
        if let Some(other) = by_output.insert(exercise.path().with_extension("out"), exercise) {
            let (one, other) = (other.name(), exercise.name());
            return Err(format!("{one} and {other} would be blessed into one file; rename one"));
        }
    }
    Ok(exercises)
}

fn find(paths: &[PathBuf]) -> Result<Vec<poliz_golden::Case>, Refusal> {
    let found = poliz_golden::find(paths, |path| Language::of_extension(path).is_some());
    let mut cases = found.map_err(|error| format!("cannot read {error}"))?;
    // A shell's `*` names a case's other files too.
    cases.retain(|case| !case.is_companion());
    if cases.is_empty() {
        return Err(
            "no cases found: a case is a program with its language's extension, such as *.rbs"
                .into(),
        );
    }
    Ok(cases)
}
