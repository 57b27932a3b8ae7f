//! Judges a finished run against its case, and explains a failure.
//!
//! There are two standards. The exact one (`exact.rs`) suits our own regression tests. The loose one
//! suits somebody else's interpreter: it forgives the format of the output (`loose.rs`), and asks of
//! an error only what the course does (`ending.rs`).

mod ending;
pub(crate) mod exact;
pub(crate) mod excerpt;
mod loose;
mod number;
mod token;

use crate::{Exercise, Failure, Finished};

/// How closely a run must match its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Byte for byte.
    Exact,
    /// Up to format, and to what the course leaves open.
    Loose,
}

/// All that is wrong with a run, or nothing if it passes.
pub(crate) fn faults(exercise: &Exercise, run: &Finished, by: Comparison) -> Option<Failure> {
    let is_same_output = run.stdout == exercise.output;
    let exact_ending = exact::ending_fault(exercise, run);
    // An empty `.err` takes any message exactly, where a course may ask for a certain kind.
    let course_asks_more = by == Comparison::Loose && exercise.errors.as_deref() == Some("");
    if is_same_output && exact_ending.is_none() && !course_asks_more {
        return None;
    }
    let reading = loose::read(exercise, &run.stdout);
    let loose_ending = ending::fault(exercise, run, reading.has_message);
    let passes_loosely = reading.difference.is_none() && loose_ending.is_none();

    let (difference, ending) = match by {
        Comparison::Loose if passes_loosely => return None,
        Comparison::Loose => (reading.difference, loose_ending),
        Comparison::Exact if is_same_output => (None, exact_ending),
        Comparison::Exact => {
            // In a diff, lines that differ only in format would bury the one that matters.
            let real = reading.difference.filter(|_| loose::has_noise(exercise, &run.stdout));
            let real = real.map(|it| it + "\nOther differences are of format.");
            (real.or_else(|| Some(exact::diff(&exercise.output, &run.stdout))), exact_ending)
        }
    };
    let faults = [difference.as_ref().map(|_| "wrong output".to_owned()), ending];
    let note = if passes_loosely { " (format only)" } else { "" };
    let details = [difference, stderr_details(&run.stderr)];
    Some(Failure { summary: join(faults, "; ") + note, details: join(details, "\n") })
}

/// Puts before a failure's details what the case asked: its passage, program and input.
pub(crate) fn introduce(exercise: &Exercise, failure: Failure) -> Failure {
    let parts = [
        exercise.about.passage.as_ref().map(|passage| format!("passage: {passage}")),
        Some(excerpt::section("program", &exercise.program)),
        exercise.input.as_ref().map(|input| excerpt::section("input", input)),
        Some(failure.details).filter(|details| !details.is_empty()),
    ];
    Failure { summary: failure.summary, details: join(parts, "\n") }
}

pub(crate) fn stderr_details(stderr: &[u8]) -> Option<String> {
    (!stderr.is_empty()).then(|| format!("stderr:\n{}", excerpt::sample(stderr)))
}

fn join(parts: impl IntoIterator<Item = Option<String>>, separator: &str) -> String {
    parts.into_iter().flatten().collect::<Vec<_>>().join(separator)
}
