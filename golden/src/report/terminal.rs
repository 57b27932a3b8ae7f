//! The report on standard output. It ends with `N passed, N failed`, for scripts to read.

use crate::judge::excerpt::printable;
use crate::marking::{Marks, Score};
use crate::{Attempt, Verdict};
use std::collections::BTreeMap;

/// One interpreter's failures, and then its score for each feature if the cases name theirs.
pub fn for_student(marks: &Marks) -> String {
    let mut lines = Vec::new();
    for attempts in marks.sheets.iter().flat_map(|sheet| &sheet.attempts) {
        for (exercise, attempt) in marks.exercises.iter().zip(attempts) {
            match &attempt.verdict {
                Verdict::Passed | Verdict::Skipped(_) => {}
                Verdict::Blessed => lines.push(format!("BLESSED {}", exercise.name())),
                Verdict::Failed(failure) => {
                    lines.push(format!("FAIL {}: {failure}", exercise.name()));
                }
            }
        }
        if marks.exercises.iter().any(|exercise| exercise.about.feature.is_some()) {
            lines.extend((!lines.is_empty()).then(String::new));
            let rows = marks.features.iter().map(|feature| {
                let score = feature.score(attempts);
                let lost = format!("  {} failed", score.of - score.passed);
                (&*feature.name, format!("{score:>7}{}", if score.is_full() { "" } else { &lost }))
            });
            lines.extend(table(rows.collect()));
        }
    }
    finish(lines, marks)
}

/// A line for each student: their total, and the features in which they lost marks.
pub fn for_class(marks: &Marks) -> String {
    let summary = |attempts: &[Attempt]| {
        let scores = marks.features.iter().map(|it| (&it.name, it.score(attempts)));
        let lost = scores.filter(|(_, score)| !score.is_full());
        let lost: Vec<_> = lost.map(|(name, score)| format!("{name} {score}")).collect();
        format!("{:>7}  {}", Score::of(attempts), lost.join(", ")).trim_end().to_owned()
    };
    let rows = marks.sheets.iter().map(|sheet| match &sheet.attempts {
        Ok(attempts) => (&*sheet.student, summary(attempts)),
        Err(why) => (&*sheet.student, format!("missing  {why}")),
    });
    finish(table(rows.collect()), marks)
}

fn table(rows: Vec<(&str, String)>) -> Vec<String> {
    let rows: Vec<_> = rows.into_iter().map(|(name, rest)| (printable(name, 0), rest)).collect();
    let width = rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    rows.iter().map(|(name, rest)| format!("{name:width$}  {rest}")).collect()
}

fn finish(mut lines: Vec<String>, marks: &Marks) -> String {
    let attempts = || marks.sheets.iter().flat_map(|sheet| &sheet.attempts).flatten();
    let mut skipped = BTreeMap::new();
    for attempt in attempts() {
        if let Verdict::Skipped(why) = attempt.verdict {
            *skipped.entry(why).or_insert(0) += 1;
        }
    }
    lines.extend(skipped.iter().map(|(why, count)| format!("{count} skipped: {why}")));
    let Score { passed, of } = Score::of(attempts());
    lines.push(format!("{passed} passed, {} failed\n", of - passed));
    lines.join("\n")
}
