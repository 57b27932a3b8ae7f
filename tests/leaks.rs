//! Memory comes back: from cycles of closures, from failed runs, and from dropped engines.
//!
//! The measure is this process's resident memory, so the tests take turns.

#![cfg(target_os = "linux")]

use poliz::{Engine, Jit, Language, Program};
use std::sync::{Mutex, MutexGuard, PoisonError};

fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A figure of `/proc/self/status`, in megabytes.
fn megabytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix(field)).unwrap();
    line.split_whitespace().nth(1).unwrap().parse::<f64>().unwrap() * 1024.0 / 1e6
}

#[track_caller]
fn stays_under_100_megabytes(language: Language, source: &str, output: &str) {
    let _turn = take_turn();
    for jit in [Jit::Off, Jit::Auto] {
        let mut engine = Engine::builder().jit(jit).build();
        engine.run(&Program::new(language, source)).unwrap();
        assert_eq!(engine.take_output(), output);
        let peak = megabytes("VmHWM");
        assert!(peak < 100.0, "{peak} MB with {jit:?}");
    }
}

#[test]
fn ten_million_self_referring_closures_in_rbasic() {
    let source = "make <- function(n) { me <- NULL; me <- function(k) if (k) me(0) else n; me }
                  for (i in 1:1e7) f <- make(i)
                  f(1)";
    stays_under_100_megabytes(Language::RBasic, source, "10000000\n");
}

#[test]
fn ten_million_self_referring_closures_in_dl() {
    let source = "
        (let make = (function n (block (set me (function k (arr (var me) (var n)))) (var me))) in
        (let loop = (function n (let f = (call (var make) (var n)) in
          (if (var n) (val 1) then (call (var loop) (add (var n) (val -1)))
                              else (at (call (var f) (val 0)) (val 1))))) in
        (call (var loop) (val 10000000))))";
    stays_under_100_megabytes(Language::Dl, source, "(val 1)\n");
}

#[test]
fn few_cycles_that_hold_much() {
    let source =
        "make <- function(n) { v <- rep(n, 1e5); both <- c(function() both, function() v) }
                  for (i in 1:2000) f <- make(i)
                  sum(f[2]())";
    stays_under_100_megabytes(Language::RBasic, source, "200000000\n");
}

#[test]
fn cycles_through_environments_lists_attributes_and_promises() {
    let cycles = [
        "e$me <- e",
        "e$all <- list(a = list(1)); e$all$a[[1]] <- e",
        "attr(e, 'me') <- structure(1, owner = e)",
        "e$child <- new.env(parent = e)",
        "e$get <- (function(lazy) function() lazy)({ cat(''); e })",
        "e$frame <- environment()",
    ];
    for cycle in cycles {
        let source = format!(
            "make <- function(n) {{ e <- new.env(); e$load <- rep(n, 1e5); {cycle}; e }}
             for (i in 1:400) last <- make(i)
             cat(sum(last$load))"
        );
        stays_under_100_megabytes(Language::R, &source, "40000000");
    }
}

/// Asserts that `rounds` of `work` take no more memory than the first tenth of them.
#[track_caller]
fn stays_flat(rounds: usize, mut work: impl FnMut()) {
    let _turn = take_turn();
    (0..rounds / 10).for_each(|_| work());
    let before = ["VmRSS", "VmSize"].map(megabytes);
    (rounds / 10..rounds).for_each(|_| work());
    let [resident, mapped] = ["VmRSS", "VmSize"].map(megabytes);
    assert!(resident - before[0] < 2.0, "resident: from {} MB to {resident}", before[0]);
    // Another test's thread may start meanwhile, and map an arena for its allocations.
    assert!(mapped - before[1] < 1000.0, "mapped: from {} MB to {mapped}", before[1]);
}

#[test]
fn ten_thousand_engines_that_compile() {
    let source = "f <- function(n) n + 1; g <- (function() me <- function() me)(); f(1)";
    let program = Program::new(Language::RBasic, source);
    stays_flat(10_000, || {
        let mut engine = Engine::builder().jit(Jit::Always).build();
        engine.run(&program).unwrap();
        assert!(engine.stats().compiled_functions > 0);
    });
}

#[test]
fn errors_in_native_code_free_its_values() {
    let mut engine = Engine::builder().jit(Jit::Always).build();
    let definition = "f <- function(n) { v <- rep(n, 1e4); if (n) v[1] + f(n - 1) else v + 'a' }";
    engine.run(&Program::new(Language::RBasic, definition)).unwrap();
    let call = Program::new(Language::RBasic, "f(5)");
    stays_flat(500, || assert!(engine.run(&call).is_err()));
}

#[test]
fn a_hot_function_that_is_redefined_ten_thousand_times_stays_native() {
    let (mut engine, mut number) = (Engine::builder().jit(Jit::After(2)).build(), 0);
    stays_flat(10_000, || {
        number += 1;
        let source = format!("f <- function(n) n + {number}; f(f(f(f(0)))) == 4 * {number}");
        engine.run(&Program::new(Language::RBasic, &source)).unwrap();
        assert_eq!(engine.take_output(), "TRUE\n");
        assert_eq!(engine.stats().compiled_functions, number);
    });
}
