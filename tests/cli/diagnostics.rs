//! The whole text of errors.

use crate::sandbox::Folder;

/// Checks the stderr of a program in each tier. `expected` starts with a line end, for layout.
#[track_caller]
fn check(name: &str, text: &str, expected: &str) {
    let folder = Folder::new().with(name, text);
    for mode in ["off", "always"] {
        folder.run(&format!("poliz --jit {mode} {name} > /dev/null")).is(1, "", &expected[1..]);
    }
}

#[test]
fn the_marker_is_right_under_tabs_and_wide_characters() {
    check(
        "a.rbs",
        "\tc(\"я日本\",\t\"é\" * 2)",
        r#"
2 Wrong types of args of operation '*'
 --> a.rbs:1:15
  |
1 |     c("я日本",    "é" * 2)
  |                       ^ '*' cannot take the modes character and numeric
"#,
    );
}

#[test]
fn the_unclosed_bracket_is_shown_however_far_back() {
    check(
        "a.rbs",
        &format!("f <- function() {{\n{}  1", "  0\n".repeat(10)),
        "
3 Syntax error: expected '}', found the end of the input
  --> a.rbs:12:4
   |
 1 | f <- function() {
   |                 - this '{' is not closed
...
12 |   1
   |    ^
",
    );
}

#[test]
fn a_long_line_is_cut_around_its_markers() {
    let (ones, shown) = ("1+".repeat(5000), "1+".repeat(30));
    let indent = " ".repeat(64);
    check(
        "a.expr",
        &format!("print {ones}1/0+{ones}1"),
        &format!(
            "
Division by zero at line 1
 --> a.expr:1:10008
  |
1 | ...{shown}1/0+{}...
  | {indent}^
",
            &shown[2..]
        ),
    );
}

#[test]
fn the_chain_of_calls_folds_repeats() {
    check(
        "a.rbs",
        "f <- function(n) if (n) f(n - 1) else lenght(n)\ng <- function() f(3)\ng()",
        "
1 Variable not defined
 --> a.rbs:1:39
  |
1 | f <- function(n) if (n) f(n - 1) else lenght(n)
  |                                       ^^^^^^ function 'lenght' is not defined
  |
  = note: in f, called at a.rbs:1:25 (3 times)
  = note: in f, called at a.rbs:2:17
  = note: in g, called at a.rbs:3:1
  = help: did you mean 'length'?
",
    );
}

#[test]
fn a_long_chain_counts_what_it_leaves_out() {
    check(
        "a.expr",
        "F[n] = 1 + F[n - 1]\nprint F[99]",
        "
Negative result at line 2
 --> a.expr:1:16
  |
1 | F[n] = 1 + F[n - 1]
  |                ^
  |
  = note: in F, called at a.expr:1:12 (15 times)
  = note: in 85 more calls, the first at a.expr:2:7
",
    );
}

#[test]
fn nobody_calls_main() {
    check(
        "a.vec",
        "fun f(a) { return 1 / a; }\nfun main() { f(0); }",
        "
Error at line 1: division by zero
 --> a.vec:1:21
  |
1 | fun f(a) { return 1 / a; }
  |                     ^
  |
  = note: in f, called at a.vec:2:14
",
    );
}

#[test]
fn basic_gives_its_own_line_number_and_a_hint() {
    check(
        "a.bas",
        "#!/usr/bin/env poliz\n10 LET TOTAL = 1\n20 PRINT TOTL",
        "
Error in line 20: variable 'TOTL' is not defined
 --> a.bas:3:10
  |
3 | 20 PRINT TOTL
  |          ^^^^
  |
  = help: did you mean 'TOTAL'?
",
    );
}

#[test]
fn a_line_of_source_cannot_command_the_terminal() {
    let ran = Folder::new().with("a.rbs", "\"\u{1b}[2J\" * 2").run("poliz a.rbs");
    assert!(ran.err.contains("[2J") && !ran.err.contains('\u{1b}'), "{ran:?}");
}
