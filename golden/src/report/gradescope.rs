//! Marks as the `results.json` that a Gradescope autograder leaves. Each case is worth one point.

use crate::marking::{Marks, Score};
use serde_json::json;
use std::{io, time::Duration};

/// The results of a run that marked one student.
pub fn gradescope(marks: &Marks) -> io::Result<Vec<u8>> {
    let attempts = marks.sheets.iter().flat_map(|sheet| &sheet.attempts).flatten();
    let run = marks.exercises.iter().zip(attempts.clone()).filter(|(_, it)| it.was_run());
    let tests = run.map(|(exercise, attempt)| {
        let failure = attempt.verdict.failure();
        json!({
            "name": exercise.name(),
            "score": u8::from(failure.is_none()),
            "max_score": 1,
            "status": if failure.is_none() { "passed" } else { "failed" },
            "output": failure.map(ToString::to_string).unwrap_or_default(),
            "tags": [exercise.feature()],
        })
    });
    let score = Score::of(attempts.clone());
    let results = json!({
        "score": score.passed,
        "output": format!("{} of {} cases passed", score.passed, score.of),
        "execution_time": attempts.map(|it| it.time).sum::<Duration>().as_secs(),
        "test_output_format": "text",
        "tests": tests.collect::<Vec<_>>(),
    });
    Ok(serde_json::to_vec_pretty(&results)?)
}
