//! Exact and loose comparison, and what a failure shows.

use crate::sandbox::{Folder, run};

fn printing(output: &str) -> Folder {
    let folder = Folder::new().with("a.rbs", "1:2\n2.5\n3").with("a.out", "1 2\n2.5\n3\n");
    folder.with("printed", output).with_script("mine", "cat printed")
}

#[test]
fn a_difference_of_format_says_so_and_passes_loosely() {
    let folder = printing("1  2 \r\n\r\n2.500000\r\n3");
    let exact = folder.run("poliz test . --with ./mine");
    assert!(exact.out.starts_with("FAIL ./a.rbs: wrong output (format only)\n"), "{exact:?}");
    folder.run("poliz test . --with ./mine --compare loose").prints("1 passed, 0 failed\n");
}

#[test]
fn format_does_not_bury_the_real_difference() {
    let report = "\
FAIL ./a.rbs: wrong output
    program:
        1:2
        2.5
        3
    first difference, in line 3:
        expected: 3
        actual:   4
                  ^
    Other differences are of format.
0 passed, 1 failed
";
    printing("1 2 \n2.5 \n4 \n").run("poliz test . --with ./mine").is(1, report, "");
}

#[test]
fn a_failure_of_a_suite_cites_its_passage_and_shows_its_input() {
    let ran = run("poliz test --course expr --variants none --filter two_values --with 'echo 6 #'");
    for part in ["passage: Statements. read gives", "    print a - b\n", "input:\n        9\n"] {
        assert!(ran.out.contains(part), "{}", ran.out);
    }
}

#[test]
fn a_malformed_about_file_is_the_checkers_error() {
    let folder = printing("").with("a.about", "open: everything");
    folder.run("poliz test .").is_refused("'everything' cannot be left open");
}

#[test]
fn strict_asks_another_interpreter_for_none_of_our_hints() {
    let folder = Folder::new()
        .with("hint.rbs", "lenght(1)")
        .with("hint.err", "1 Variable not defined\ndid you mean 'length'?")
        .with("ours.rbs", "library(1)")
        .with("ours.err", "5 Missing feature");
    let ran = folder.run("poliz test . --strict --with 'RBasicScript --strict {}'");
    ran.prints("1 skipped: uses an extension\n1 passed, 0 failed\n");
}
