//! Programs that ask for more memory than there is.

use crate::process::{Finished, Poliz, finish};
use crate::{TIERS, assert_failed, depth, fails, prints};
use poliz::{Engine, ErrorKind, Jit, Language, Limit, Limits, Program};
use std::os::unix::process::CommandExt;

/// Programs that take ever more, each with what it prints.
const GREEDY: &[(&str, &str, &str)] = &[
    ("rbasic", "7\nx <- 1\nrepeat x <- c(x, x)", "7\n"),
    ("rbasic", "7\nx <- 1\nrepeat x[length(x) + 1e3] <- 1", "7\n"),
    ("rbasic", "7\ns <- 'ab'\nrepeat s <- paste(s, s)", "7\n"),
    ("rbasic", "7\nf <- function(x) f(x + 1)\nf(numeric(1e5))", "7\n"),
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
        engine.run(&Program::new(Language::RBasic, "f <- function(x) 1 + f(x + 1)")).unwrap();
        for _ in 0..3 {
            let error = engine.run(&Program::new(Language::RBasic, "f(numeric(1e4))")).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Limit(Limit::Memory));
            engine.run(&Program::new(Language::RBasic, "length(numeric(1e6))")).unwrap();
            assert_eq!(engine.take_output(), "1000000\n");
        }
    }
}

fn in_two_gigabytes(language: &str, source: &str, tier: &str) -> Finished {
    in_address_space(2 << 20, language, source, tier)
}

/// Runs a program as under `ulimit -v KILOBYTES`.
fn in_address_space(kilobytes: libc::rlim_t, language: &str, source: &str, tier: &str) -> Finished {
    let poliz = Poliz::new(language, source);
    let mut command = poliz.command(&format!("{tier} --stats"));
    let limit = libc::rlimit { rlim_cur: kilobytes << 10, rlim_max: kilobytes << 10 };
    // SAFETY: `setrlimit` may be called between `fork` and `exec`, and reads only `limit`.
    unsafe {
        command.pre_exec(move || match libc::setrlimit(libc::RLIMIT_AS, &limit) {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error()),
        });
    }
    finish(command.spawn().unwrap())
}

#[test]
#[cfg(target_os = "linux")]
fn programs_run_in_two_gigabytes_of_address_space() {
    for tier in TIERS {
        for (language, source, output) in depth::nested_calls(100_000) {
            let run = in_two_gigabytes(language, &source, tier);
            assert_eq!((run.output, run.errors), (output, String::new()), "{tier}: {source}");
        }
        let run = in_two_gigabytes("rbasic", "x <- (1:1e7) / 2; sum(x + x > 4)", tier);
        assert_eq!(run.output, "9999996\n", "{tier}: {}", run.errors);
        assert_eq!(run.count("fused kernels") > 0, tier != "--jit off");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_address_space_is_an_error() {
    for (language, source, _) in GREEDY.iter().chain(depth::RUNAWAY) {
        assert_failed(&in_two_gigabytes(language, source, "--jit auto"), "limit exceeded", source);
    }
}

/// The megabytes of address space in which poliz must work. A test build is larger than a release.
#[cfg(target_os = "linux")]
fn least_address_space() -> libc::rlim_t {
    44 + (std::fs::metadata(env!("CARGO_BIN_EXE_poliz")).unwrap().len() >> 20)
}

/// An allocator reserves much if it can, so more address space can leave less for the rest.
#[test]
#[cfg(target_os = "linux")]
fn a_small_program_runs_under_every_bound_on_address_space() {
    let source = "f <- function(n) if (n) 1 + f(n - 1) else 0\nf(200) + sum(numeric(2e5) + 1)";
    let bounds = (least_address_space()..300)
        .step_by(4)
        .chain((300..1300).step_by(10))
        .chain((4100..5400).step_by(25));
    for megabytes in bounds {
        let run = in_address_space(megabytes << 10, "rbasic", source, "--jit always --timeout 80");
        assert_eq!((&*run.output, &*run.errors), ("200200\n", ""), "in {megabytes} MB");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn running_out_of_a_small_address_space_is_an_error() {
    for megabytes in [0, 16, 64, 128].map(|more| least_address_space() + more) {
        for (language, source, _) in GREEDY.iter().chain(depth::RUNAWAY) {
            let run = in_address_space(megabytes << 10, language, source, "--timeout 80");
            assert_failed(&run, "limit exceeded", &format!("in {megabytes} MB: {source}"));
        }
    }
}
