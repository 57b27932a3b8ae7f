//! When a file runs as the r dialect, and what that refuses.

use crate::sandbox::{Folder, Ran};

/// It prints `TRUE` in R and `FALSE` in RBasic.
const PRECEDENCE: &str = "cat(TRUE | TRUE & FALSE)\n";

fn run(text: &str, line: &str) -> Ran {
    Folder::new().with("a.r", text).run(line)
}

#[test]
fn a_file_is_rbasic_unless_it_says_or_needs_otherwise() {
    run(PRECEDENCE, "poliz a.r").prints("FALSE");
    run(PRECEDENCE, "poliz --lang r a.r").prints("TRUE");
    for opening in
        ["#!/usr/bin/env Rscript", "x <- list(1)", "x <- 1:2; y <- x[[1]]", "f <- function(p) p$x"]
    {
        run(&format!("{opening}\n{PRECEDENCE}"), "poliz a.r").prints("TRUE");
    }
    run(&format!("list <- function() 1; x <- list()\n{PRECEDENCE}"), "poliz a.r").prints("FALSE");
}

#[test]
fn rbasic_can_be_insisted_on() {
    for line in ["poliz --strict a.r", "poliz --lang rbasic a.r", "RBasicScript a.r"] {
        let ran = run("x <- list(1)\n", line);
        assert!(ran.status == 1 && ran.err.contains("list"), "{line}: {ran:#?}");
    }
}

#[test]
fn null_in_a_file_that_runs_as_rbasic_gets_a_warning() {
    let text = "x <- NULL; for (i in 1:3) x <- c(x, i^2); cat(x)\n";
    let ran = run(text, "poliz --warn a.r");
    assert!(ran.status == 0 && ran.out == "NULL 1 4 9" && ran.err.contains("--lang r"), "{ran:#?}");
    run(text, "poliz --lang r a.r").prints("1 4 9");
}

#[test]
fn a_vector_built_from_null_gets_that_warning_unasked() {
    let text = "x <- NULL; for (i in 1:3) x <- c(x, i^2); cat(x)\n";
    assert!(run(text, "poliz a.r").err.contains("--lang r"));
    for line in ["poliz --no-warn a.r", "poliz --lang rbasic a.r", "RBasicScript a.r"] {
        run(text, line).prints("NULL 1 4 9");
    }
    // A golden case fails if it writes to stderr, so a harmless NULL stays silent.
    let harmless = "x <- NULL; y <- c(1, 2); cat(is.null(x), y)\n";
    run(harmless, "poliz a.r").prints("TRUE 1 2");
    assert!(run(harmless, "poliz --warn a.r").err.contains("--lang r"));
}

#[test]
fn that_warning_fails_no_golden_case() {
    let folder =
        Folder::new().with("a.r", "x <- NULL; x <- c(x, 1); x\n").with("a.out", "NULL 1\n");
    assert!(folder.run("poliz test a.r").out.contains("1 passed, 0 failed"));
}

#[test]
fn what_is_left_out_is_refused_by_name_where_it_is_used_and_cannot_be_caught() {
    let refusals = [
        ("data.frame(a = 1)", "'data.frame' (data frames)"),
        ("y ~ x", "'~' (formulas and models)"),
        ("2i", "(complex numbers)"),
        ("charToRaw('a')", "'charToRaw' (raw vectors)"),
        ("Sys.Date()", "'Sys.Date' (dates)"),
        ("quote(x)", "'quote' (computing on the language)"),
        ("object@slot", "'@' (S4 and reference classes)"),
        ("library(gmp)", "package 'gmp'"),
        ("gmp::as.bigz(1)", "package 'gmp'"),
        ("plot(1)", "'plot' (graphics)"),
        ("readLines('a.r')", "reading of files"),
        ("cat(1, file = 'b.txt')", "writing of files"),
        ("rivers", "'rivers' (datasets)"),
        ("makeActiveBinding('a', c, globalenv())", "'makeActiveBinding'"),
        ("get('lm')", "'lm'"),
        ("getOption('editor')", "option 'editor'"),
        ("Sys.getenv('R_HOME')", "inherited variable 'R_HOME'"),
        ("'\\xfa'", "string that is not UTF-8"),
        ("str(1, 1, 1)", "argument number 3 of 'str'"),
        ("sapply(1, function(x) parent.frame())", "'parent.frame' in a function"),
        ("g <- function(x, y) if (x) y; g(FALSE, return(1))", "may not be evaluated"),
        ("format(1, small.mark = ' ')", "argument 'small.mark' of 'format'"),
        ("make.names('a', allow_ = FALSE)", "argument 'allow_' of 'make.names'"),
        ("with(new.env(), x <- 1)", "assignment in 'with'"),
        ("regexpr('a', 'é', useBytes = TRUE)", "argument 'useBytes' of 'regexpr'"),
        ("gsub('.', '-', 'é', useBytes = TRUE)", "argument 'useBytes' of 'gsub'"),
        ("pt(1, 2, 3)", "argument 'ncp' of 'pt'"),
    ];
    for (code, message) in refusals {
        let text =
            format!("f <- function() {{ {code} }}\ncat(1)\ntry(f(), silent = TRUE)\ncat(2)\n");
        run(&text, "poliz --lang r a.r").fails("1", message);
    }
}

#[test]
fn a_script_has_its_arguments_and_its_status() {
    let text = "cat(commandArgs(trailingOnly = TRUE)); quit(status = 3)\n";
    run(text, "poliz a.r -- one 2").is(3, "one 2", "");
}
