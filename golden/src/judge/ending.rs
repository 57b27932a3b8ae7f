//! What each course asks of the way in which a run ends, and no more.
//!
//! | course | after an error | otherwise |
//! | --- | --- | --- |
//! | RBasic | exit status 1, and `CODE MESSAGE` on stderr; it words codes 1 and 2 itself | status 0 |
//! | BASIC | any message, or any status but 0 | |
//! | Vec | a message on stderr | |
//! | EXPR | a message, on either stream | |
//! | DL | nothing: `ERROR` is its output | |

use super::token::{Kind, tokens};
use crate::{Course, Exercise, Finished};

/// How Python, Java, .NET and Rust open the report of a failure that the program did not handle.
const UNHANDLED: [&str; 4] = [
    "Traceback (most recent call last)",
    "Exception in thread ",
    "Unhandled exception",
    "panicked",
];

/// What the course would hold against the run. `has_message` says that its output holds one.
pub(super) fn fault(exercise: &Exercise, run: &Finished, has_message: bool) -> Option<String> {
    let stderr = String::from_utf8_lossy(&run.stderr);
    let complains = !stderr.trim().is_empty();
    let unless = |is_met: bool, fault: &str| (!is_met).then(|| fault.to_owned());
    let has_message = has_message || complains || !run.console.trim_ascii().is_empty();
    let status = run.status;
    match (exercise.course(), &exercise.errors) {
        (Some(Course::RBasic), None) => {
            unless(status == 0, &format!("exit status {status}, expected 0"))
        }
        (_, None) => unless(status == 0 || !complains, "an error in a correct program"),
        (Some(Course::RBasic), Some(expected)) => coded_fault(expected, &stderr)
            .or_else(|| unless(status == 1, &format!("exit status {status}, expected 1"))),
        (Some(Course::Vec), Some(_)) => unless(complains, "no error message on stderr"),
        (Some(Course::Expr), Some(_)) => unless(has_message, "no error message").or_else(|| {
            let has_crashed = status != 0 && UNHANDLED.iter().any(|it| stderr.contains(it));
            unless(!has_crashed, "an unhandled exception in place of a message")
        }),
        (Some(Course::Dl), Some(_)) => None,
        (Some(Course::Basic) | None, Some(_)) => {
            unless(has_message || status != 0, "no error was reported")
        }
    }
}

/// RBasic's format of errors. Quotes and the case of letters are not held against a message, and
/// nor is what it adds, such as the variable's name.
fn coded_fault(expected: &str, stderr: &str) -> Option<String> {
    let words = |line: &str| -> Vec<String> {
        let tokens = tokens(line).filter(|it| !["'", "\"", "`", ":"].contains(&it.text));
        tokens.map(|it| it.text.to_lowercase()).collect()
    };
    let mut errors = stderr.lines().filter(|line| code(line).is_some()).peekable();
    if errors.peek().is_none() {
        return Some("no error of the form \"CODE MESSAGE\" on stderr".to_owned());
    }
    let predefined = expected.lines().find(|line| matches!(code(line), Some(1 | 2)))?;
    let wanted = words(predefined);
    let is_met = |line: &str| {
        let mut said = words(line).into_iter();
        code(line) == code(predefined) && wanted.iter().all(|word| said.any(|it| it == *word))
    };
    (!errors.any(is_met)).then(|| format!("stderr lacks \"{predefined}\""))
}

/// The positive code with which a line starts, if a message follows it.
fn code(line: &str) -> Option<u64> {
    let mut tokens = tokens(line);
    let code = tokens.next()?.text.parse().ok().filter(|code| *code > 0)?;
    tokens.any(|token| token.kind == Kind::Word).then_some(code)
}

#[cfg(test)]
mod tests {
    use crate::judge::{Comparison, faults};
    use crate::{Exercise, Finished};

    /// Whether a run passes a case that prints `output` and then fails with `errors`.
    fn passes(case: (&str, &str, &str), (status, stdout, stderr): (i32, &str, &str)) -> bool {
        let (path, output, errors) = (case.0.into(), case.1.into(), Some(case.2.to_owned()));
        let exercise = Exercise { path, output, errors, ..Exercise::default() };
        let (stdout, stderr) = (stdout.into(), stderr.into());
        let run = Finished { status, stdout, stderr, ..Finished::default() };
        faults(&exercise, &run, Comparison::Loose).is_none()
    }

    #[test]
    fn rbasic_asks_for_a_code_and_words_two_errors_itself() {
        let (own, fixed) =
            (("a.rbs", "", "3 Syntax error"), ("a.rbs", "", "1 Variable not defined"));
        assert!(passes(own, (1, "", "17 unexpected ')'\n")));
        assert!(!passes(own, (1, "", "unexpected ')'\n")));
        assert!(!passes(own, (0, "", "17 unexpected ')'\n")));
        assert!(passes(fixed, (1, "", "1 Variable 'x' not defined\n")));
        assert!(!passes(fixed, (1, "", "7 Variable not defined\n")));
        assert!(!passes(fixed, (1, "", "1 No such thing\n")));
    }

    #[test]
    fn basic_and_expr_take_a_message_on_either_stream() {
        for case in [("a.bas", "5\n", "Error"), ("a.expr", "5\n", "Division")] {
            assert!(passes(case, (0, "5\n20: chyba\n", "")));
            assert!(passes(case, (3, "5\n", "oops")));
            assert!(!passes(case, (0, "5\n", "")));
            assert!(!passes(case, (0, "5\ninf\n", "")));
            assert!(!passes(case, (0, "5\noops\n0\n", "")));
            assert!(!passes(case, (1, "oops\n", "")));
        }
        let traceback = (1, "", "Traceback (most recent call last):\nZeroDivisionError");
        assert!(!passes(("a.expr", "", ""), traceback));
    }

    #[test]
    fn vec_asks_for_stderr_and_dl_for_its_word() {
        assert!(passes(("a.vec", "", "Error at line 1"), (0, "", "no")));
        assert!(!passes(("a.vec", "", ""), (1, "no", "")));
        assert!(passes(("a.dl", "ERROR\n", "unbound"), (0, "ERROR", "")));
        assert!(!passes(("a.dl", "ERROR\n", ""), (1, "", "ERROR")));
    }
}
