//! Programs that ask for more memory than there is.

use crate::{fails, prints};
use poliz::{Engine, ErrorKind, Jit, Language, Limit, Limits, Program};

/// Programs that take ever more, each with what it prints.
pub const GREEDY: &[(&str, &str, &str)] = &[
    ("rbasic", "7\nx <- 1\nrepeat x <- c(x, x)", "7\n"),
    ("rbasic", "7\nx <- 1\nrepeat x[length(x) + 1e3] <- 1", "7\n"),
    ("rbasic", "7\ns <- 'ab'\nrepeat s <- paste(s, s)", "7\n"),
    ("rbasic", "7\nf <- function(x) f(x + 1) + x\nf(numeric(1e5))", "7\n"),
    ("rbasic", "7\nwrap <- function(g) function() g\nf <- 0\nrepeat f <- wrap(f)", "7\n"),
    ("basic", "10 PRINT 7\n20 LET A$ = \"ab\"\n30 LET A$ = A$ + A$\n40 GOTO 30", "7\n"),
    ("basic", "10 PRINT 7\n20 DATA 1, 2, 3, 4, 5, 6, 7, 8\n30 GOTO 20", "7\n"),
    (
        "dl",
        "(let f = (function x (call (var f) (arr (var x)))) in (call (var f) (val 0)))",
        "ERROR\n",
    ),
    (
        "dl",
        "(let f = (function x (call (var f) (function y (var x)))) in (call (var f) (val 0)))",
        "ERROR\n",
    ),
];

#[test]
fn a_huge_request_is_an_error() {
    let requests = [
        "x <- 1; x[1e13] <- 1",
        "x <- 1; for (i in c(1:50, 1e13)) x[i] <- 1",
        "x <- 1; x[1e300] <- 1",
        "x <- 1:1e13",
        "x <- (1:1e13) * 2 + 1",
        "x <- numeric(1e13)",
        "x <- rep('a', 1e13)",
        "x <- seq(0, 1, by = 1e-13)",
        "x <- matrix(0, 1e7, 1e7)",
        "x <- matrix(0, 2^32, 2^32)",
        "x <- diag(1e7)",
        "x <- outer(1:1e6, 1:1e6)",
        "x <- matrix(1, 1e6, 1) %*% matrix(1, 1, 1e6)",
        "x <- runif(1e13)",
        "x <- sample(1e13)",
    ];
    for source in requests {
        fails("rbasic", source, "", "memory limit", "");
    }
    for language in ["basic", "classic-basic"] {
        fails(language, "10 DIM A(10000000000000)", "", "memory limit", "");
        fails(language, "10 DIM A$(4294967295, 4294967295, 3)", "", "memory limit", "");
    }
    for length in ["10000000000000", "100000000000000000000000"] {
        let source = format!("(gen (val {length}) (function i (var i)))");
        fails("dl", &source, "", "memory limit", "ERROR\n");
    }
}

#[test]
fn the_limit_ends_gradual_growth() {
    for (language, source, output) in GREEDY {
        fails(language, source, "--max-memory 20", "memory limit", output);
    }
    let squaring = "print 7\na = 3\nwhile 1 do\na = a * a\ndone\nprint 8";
    fails("expr", squaring, "--max-memory 2", "memory limit", "7\n");
}

#[test]
fn what_is_freed_does_not_count() {
    let source = "for (i in 1:100) x <- numeric(5e5) + i\nsum(x)";
    prints("rbasic", source, "--max-memory 20", "50000000\n");
}

#[test]
fn an_engine_is_whole_after_its_memory_limit() {
    for jit in [Jit::Off, Jit::Always] {
        let mut engine = Engine::builder().jit(jit).build();
        engine.set_limits(Limits::default().memory(10_000_000));
        engine.run(&Program::new(Language::RBasic, "f <- function(x) f(x + 1) + x")).unwrap();
        for _ in 0..3 {
            let error = engine.run(&Program::new(Language::RBasic, "f(numeric(1e4))")).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
            engine.run(&Program::new(Language::RBasic, "length(numeric(1e6))")).unwrap();
            assert_eq!(engine.take_output(), "1000000\n");
        }
    }
}
