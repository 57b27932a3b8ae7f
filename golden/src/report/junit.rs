//! Results in the JUnit format that continuous integration reads: a test suite for each student.

use crate::marking::{Marks, Sheet};
use crate::{Attempt, Exercise, Verdict};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use std::{io, time::Duration};

/// The XML document of a run.
pub fn junit(marks: &Marks) -> io::Result<Vec<u8>> {
    let mut report = Report::new("poliz");
    report.add_test_suites(marks.sheets.iter().map(|sheet| suite(marks, sheet)));
    report.set_time(report.test_suites.iter().filter_map(|suite| suite.time).sum());
    let mut document = Vec::new();
    report.serialize(&mut document).map_err(io::Error::other)?;
    Ok(document)
}

fn suite(marks: &Marks, sheet: &Sheet) -> TestSuite {
    let mut suite = TestSuite::new(legal(&sheet.student));
    match &sheet.attempts {
        Ok(attempts) => {
            suite.add_test_cases(marks.exercises.iter().zip(attempts).map(case));
            suite.set_time(attempts.iter().map(|it| it.time).sum::<Duration>());
        }
        Err(why) => {
            let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
            status.set_message(legal(why));
            suite.add_test_case(TestCase::new("the command is missing", status));
        }
    }
    suite
}

fn case((exercise, attempt): (&Exercise, &Attempt)) -> TestCase {
    let mut status = match attempt.verdict {
        Verdict::Passed | Verdict::Blessed => TestCaseStatus::success(),
        Verdict::Skipped(_) => TestCaseStatus::skipped(),
        Verdict::Failed(_) => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    if let Verdict::Skipped(why) = attempt.verdict {
        status.set_message(why);
    } else if let Verdict::Failed(failure) = &attempt.verdict {
        status.set_message(legal(&failure.summary)).set_description(legal(&failure.details));
    }
    let [folder, file] = [exercise.path.parent().map(AsRef::as_ref), exercise.path.file_name()]
        .map(|part| legal(&part.unwrap_or_default().to_string_lossy()));
    let mut case = TestCase::new(file, status);
    case.set_classname(folder).set_time(attempt.time);
    case
}

/// XML has no way to write these two characters. The crate takes out the other such.
fn legal(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
