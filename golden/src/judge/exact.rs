//! Exact comparison: the output byte for byte, and the exit status and stderr as `.err` says.

use super::excerpt::{first_of, lines, printable, window};
use crate::{Exercise, Finished};
use similar::{ChangeTag, TextDiff};
use std::time::Duration;

/// How many lines are compared from the first that differs, so that a flood costs little.
const COMPARED_LINES: usize = 2000;
const CONTEXT: usize = 2;

/// What is wrong with the way in which a run ended.
pub(super) fn ending_fault(exercise: &Exercise, run: &Finished) -> Option<String> {
    let errors = exercise.errors.as_deref();
    let status = i32::from(errors.is_some());
    if run.status != status {
        return Some(format!("exit status {}, expected {status}", run.status));
    }
    if let Some(line) = errors.and_then(|it| missing_line(it, &run.stderr)) {
        return Some(format!("stderr lacks \"{line}\""));
    }
    let fault = if errors.is_some() { "no message on stderr" } else { "stderr is not empty" };
    (run.stderr.is_empty() == errors.is_some()).then(|| fault.to_owned())
}

/// A unified diff of two outputs that differ.
pub(super) fn diff(expected: &[u8], actual: &[u8]) -> String {
    let same = lines(expected).zip(lines(actual)).take_while(|(a, b)| a == b).count();
    let skipped = same.saturating_sub(CONTEXT);
    let [old, new] = [expected, actual]
        .map(|text| lines(text).skip(skipped).take(COMPARED_LINES).collect::<Vec<_>>());
    // A long line is shown from near its first difference.
    let at = |side: &[&[u8]]| side.get(same - skipped).map_or(Vec::new(), |line| line.to_vec());
    let common = at(&old).iter().zip(at(&new)).take_while(|(a, b)| **a == *b).count();
    let from = window(common);

    let [old, new] =
        [old, new].map(|side| side.into_iter().map(String::from_utf8_lossy).collect::<Vec<_>>());
    let [old, new] =
        [&old, &new].map(|side| side.iter().map(|line| &**line).collect::<Vec<&str>>());
    let diff = TextDiff::configure().timeout(Duration::from_secs(1)).diff_slices(&old, &new);
    let mut shown = vec!["--- expected".to_owned(), "+++ actual".to_owned()];
    for group in diff.grouped_ops(CONTEXT) {
        shown.push(format!("@@ line {} @@", skipped + group[0].old_range().start + 1));
        for change in group.iter().flat_map(|op| diff.iter_changes(op)) {
            let (sign, line) = (change.tag(), change.value());
            let text = line.strip_suffix('\n').unwrap_or(line);
            shown.push(match sign {
                ChangeTag::Equal => format!(" {}", printable(text, 0)),
                _ if text == line => format!("{sign}{} [no line end]", printable(text, from)),
                _ if text.ends_with(' ') => format!("{sign}{}[line end]", printable(text, from)),
                _ => format!("{sign}{}", printable(text, from)),
            });
        }
    }
    first_of(shown.into_iter())
}

/// The first of `expected`'s lines that does not occur in `stderr` after those before it.
pub(crate) fn missing_line<'a>(expected: &'a str, stderr: &[u8]) -> Option<&'a str> {
    let stderr = String::from_utf8_lossy(stderr);
    let mut rest = &*stderr;
    expected.lines().find(|line| rest.split_once(line).map(|(_, after)| rest = after).is_none())
}

/// The first line of each error. The rest holds paths, and no other interpreter prints it.
pub(crate) fn headlines(stderr: &[u8]) -> String {
    let is_detail = |line: &&str| {
        let after_gutter = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        line.is_empty() || ["|", "--", "= ", "..."].iter().any(|it| after_gutter.starts_with(it))
    };
    let stderr = String::from_utf8_lossy(stderr);
    stderr.lines().filter(|line| !is_detail(line)).flat_map(|line| [line, "\n"]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_diff_shows_what_the_eye_would_miss() {
        let shown = diff(b"1\n2\n3\n4\n5\n6\n", b"1\n2\n3\n4\r\n5 \n6");
        let expected = "@@ line 2 @@\n 2\n 3\n-4\n-5\n-6\n+4\\r\n+5 [line end]\n+6 [no line end]";
        assert_eq!(shown, format!("--- expected\n+++ actual\n{expected}"));
    }

    #[test]
    fn a_long_line_is_shown_where_it_differs() {
        let [old, new] = ["old", "new"].map(|word| format!("{0}{word}{0}\n", "я".repeat(5000)));
        let shown = diff(old.as_bytes(), new.as_bytes());
        assert!(
            shown.contains("яoldя") && shown.contains("яnewя") && shown.len() < 1000,
            "{shown}"
        );
    }

    #[test]
    fn error_lines_must_come_in_order() {
        assert_eq!(missing_line("a\n\nb\n", b"x a y b"), None);
        assert_eq!(missing_line("b\na\n", b"x a y b"), Some("a"));
    }

    #[test]
    fn only_first_lines_are_blessed() {
        let stderr = b"1 Bad\n --> a:1:1\n  |\n1 | x\n  | ^\n...\n  = help: y\n2 Worse\n";
        assert_eq!(headlines(stderr), "1 Bad\n2 Worse\n");
    }
}
