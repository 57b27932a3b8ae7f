//! `poliz test`, on our interpreter and on ones that misbehave.

use crate::sandbox::{Folder, Ran};

fn cases() -> Folder {
    Folder::new()
        .with("cases/sum.rbs", "1 + 2")
        .with("cases/sum.out", "3\n")
        .with("cases/deep/read.expr", "read a\nprint a / 0")
        .with("cases/deep/read.in", "1\n")
        .with("cases/deep/read.err", "Division by zero\r\n")
}

impl Ran {
    #[track_caller]
    fn ends(&self, status: i32, report: &[&str]) {
        let is_whole = report.iter().all(|part| self.out.contains(part))
            && self.out.ends_with(report[report.len() - 1]);
        assert!(self.status == status && is_whole, "{}\n{self:?}", self.out);
    }
}

#[test]
fn cases_are_found_in_folders_and_by_name() {
    let folder = cases();
    folder.run("poliz test cases cases/sum.rbs").prints("2 passed, 0 failed\n");
    folder.run("poliz test cases/*").prints("2 passed, 0 failed\n");
    folder.run("poliz test cases --filter deep").prints("1 passed, 0 failed\n");
}

#[test]
fn running_no_case_is_no_success() {
    let folder = cases().with("empty/notes.txt", "");
    folder.run("poliz test empty").is_refused("no cases");
    folder.run("poliz test absent").is_refused("absent");
    folder.run("poliz test cases --filter zzz").is_refused("zzz");
}

#[test]
fn each_kind_of_difference_fails() {
    let report = "FAIL cases/sum.rbs: wrong output\n    --- expected\n    +++ actual\n    @@ line 1 @@\n    -4\n    +3\n";
    cases().with("cases/sum.out", "4\n").run("poliz test cases").is(
        1,
        &format!("{report}1 passed, 1 failed\n"),
        "",
    );
    for (file, contents, fault) in [
        ("cases/sum.err", "", "exit status 0, expected 1"),
        ("cases/sum.rbs", "3; x", "exit status 1, expected 0"),
        ("cases/sum.rbs", "3; message(1)", "stderr is not empty"),
        ("cases/sum.args", "--strict 'oops", "a quote is not closed"),
        ("cases/deep/read.err", "Overflow", "stderr lacks \"Overflow\""),
    ] {
        cases()
            .with(file, contents)
            .run("poliz test cases")
            .ends(1, &[fault, "1 passed, 1 failed\n"]);
    }
}

#[test]
fn bless_writes_what_happens_and_removes_what_does_not() {
    let folder = cases().with("cases/sum.rbs", "x").with("cases/deep/read.expr", "read a\nprint a");
    folder
        .run("poliz test cases --bless")
        .ends(0, &["BLESSED cases/sum.rbs", "2 passed, 0 failed\n"]);
    let files = ["sum.out", "sum.err", "deep/read.out", "deep/read.err"]
        .map(|it| folder.read(&format!("cases/{it}")));
    assert_eq!(
        files.each_ref().map(Option::as_deref),
        [None, Some("1 Variable not defined\n"), Some("1\n"), None]
    );
    folder.run("poliz test cases").prints("2 passed, 0 failed\n");
}

#[test]
fn two_programs_are_not_blessed_into_one_file() {
    let folder = Folder::new().with("a.rbs", "1").with("a.expr", "print 2");
    folder.run("poliz test . --bless").is_refused("a.expr");
    assert_eq!(folder.read("a.out"), None);
}

#[test]
fn a_hang_is_not_blessed_and_does_not_pass_for_an_error() {
    let folder = Folder::new().with("a.rbs", "repeat {}").with("a.err", "").with("a.out", "old");
    folder
        .run("poliz test . --timeout 0.2 --bless")
        .ends(1, &["timed out", "0 passed, 1 failed\n"]);
    assert_eq!(folder.read("a.out").unwrap(), "old");
}

#[test]
fn limits_reach_our_own_interpreter() {
    let folder = Folder::new().with("a.rbs", "x <- numeric(1e6)");
    folder.run("poliz test .").prints("1 passed, 0 failed\n");
    folder.run("poliz test . --max-memory 1").ends(1, &["memory limit", "0 passed, 1 failed\n"]);
}

#[test]
fn another_interpreter_is_spared_options_and_if_strict_extensions() {
    let folder = cases()
        .with("cases/dump.rbs", "")
        .with("cases/dump.args", "--check")
        .with("cases/power.rbs", "x <- 2^3");
    folder
        .run("poliz test cases --with 'poliz {}'")
        .prints("1 skipped: has options for poliz\n3 passed, 0 failed\n");
    folder
        .run("poliz test cases --strict --with 'poliz --strict'")
        .ends(0, &["1 skipped: uses an extension\n2 passed, 0 failed\n"]);
}

#[test]
fn a_file_name_is_never_read_as_a_command() {
    let folder = Folder::new().with("it's $(touch made) \"a\".rbs", "x <- 1");
    for command in ["'poliz {}'", "'poliz \"{}\"'", "\"poliz - < '{}'\""] {
        folder.run(&format!("poliz test . --with {command}")).prints("1 passed, 0 failed\n");
    }
    assert_eq!(folder.read("made"), None);
}

/// Runs a script as the interpreter of two cases. It misbehaves on the first only.
fn misbehaving(script: &str, limits: &str) -> (Folder, Ran) {
    let script = format!("case $1 in *b.rbs) exit;; esac\n{script}");
    let folder = Folder::new().with("a.rbs", "").with("b.rbs", "").with("mine", script);
    let ran = folder.run(&format!("poliz test . {limits} --with 'sh mine {{}}'"));
    (folder, ran)
}

#[cfg(target_os = "linux")]
#[track_caller]
fn assert_gone(folder: &Folder, file: &str) {
    let id = folder.read(file).unwrap().trim().parse().unwrap();
    // SAFETY: signal 0 is not sent: it only asks whether the process exists.
    assert_ne!(unsafe { libc::kill(id, 0) }, 0, "the process in {file} is still there");
}

#[test]
fn an_interpreter_that_misbehaves_fails_only_that_case() {
    for (script, limits, fault) in [
        ("kill -SEGV $$", "", "crashed with signal SIGSEGV"),
        ("kill -TERM 0", "", "crashed with signal 15"),
        ("yes", "--max-output 1", "wrote more than 1 MB"),
        ("yes >&2", "--max-output 1", "wrote more than 1 MB"),
        ("exec > /dev/null 2>&1; sleep 600", "--timeout 2", "timed out after 2 s"),
        ("absent-interpreter", "", "exit status 127"),
    ] {
        let (_, ran) = misbehaving(script, limits);
        ran.ends(1, &[fault, "1 passed, 1 failed\n"]);
        assert!(ran.out.len() < 1000, "{script}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_interpreter_that_takes_too_much_memory_fails() {
    let (_, ran) =
        misbehaving("poliz -e 'x <- runif(2e7); repeat {}'", "--max-memory 100 --timeout 60");
    ran.ends(1, &["more than 100 MB of memory", "1 passed, 1 failed\n"]);
}

#[test]
#[cfg(target_os = "linux")]
fn no_process_is_left_behind() {
    let spawn =
        "trap '' TERM; sleep 600 & echo $! > child; setsid sleep 600 & echo $! > daemon; sleep 0.2";
    for (end, limit, summary) in
        [("exit", 60, "2 passed, 0 failed\n"), ("wait", 2, "1 passed, 1 failed\n")]
    {
        let (folder, ran) = misbehaving(&format!("{spawn}; {end}"), &format!("--timeout {limit}"));
        assert!(ran.out.ends_with(summary), "{ran:?}");
        assert_gone(&folder, "child");
        assert_gone(&folder, "daemon");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_ends_the_interpreter_too() {
    let folder = cases();
    let line = "exec poliz test cases --timeout 600 --with 'echo $$ > id; mv id started; exec sleep 600 # {}'";
    let mut child = folder.command(line).spawn().unwrap();
    while folder.read("started").is_none() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    crate::signals::interrupt(&child);
    Ran::from(child.wait_with_output().unwrap()).ends(1, &["interrupted", "0 passed, 1 failed\n"]);
    assert_gone(&folder, "started");
}
