//! A trace shows each token that is carried out, and changes nothing.

use crate::corpus::{Case, golden_in};
use crate::programs;
use poliz::Language::{self, *};
use poliz::{Answer, Dump, ErrorKind, Jit, Tracing};
use proptest::prelude::*;
use std::io::Cursor;

/// The rows under the headings, with single blanks.
fn rows(table: &str) -> std::vec::Vec<String> {
    table
        .lines()
        .skip(1)
        .map(|row| row.split_whitespace().collect::<std::vec::Vec<_>>().join(" "))
        .collect()
}

fn table(case: &Case, jit: Jit) -> String {
    let tracing = Tracing::default().steps(2_000).table(true);
    case.outcome(jit, |engine, report| _ = engine.trace(&case.program(), &tracing, report)).0
}

#[track_caller]
fn check(language: Language, program: &str, expected: &str) {
    for jit in [Jit::Off, Jit::Always] {
        assert_eq!(rows(&table(&Case::new(language, program), jit)).join(" | "), expected);
    }
}

#[test]
fn a_row_has_the_address_the_token_the_stack_and_the_effect() {
    check(
        Expr,
        "x = 1 + 2\nprint x",
        "1 &x &x | 2 1 &x 1 | 3 2 &x 1 2 | 4 + &x 3 | 5 := x = 3 | 6 x 3 | 7 print prints 3",
    );
    check(Basic, "2 * 3", "1 2 2 | 2 3 2 3 | 3 * 6 prints 6");
    check(
        RBasic,
        "v <- 1:2; v[2] <- 5",
        "1 &v &v | 2 1 &v 1 | 3 2 &v 1 2 | 4 : &v c(1,2) | 5 := v = c(1,2) | 6 &v &v | 7 2 &v 2 | 8 5 &v 2 5 | 9 []:= v[2] = 5",
    );
}

#[test]
fn loops_show_their_counters() {
    check(
        RBasic,
        "for (i in 7) {}",
        "1 7 7 | 2 each | 3 &i &i | 4 next TRUE i = 7 | 5 9 TRUE 9 | 6 !F | 7 3 3 | 8 ! | 3 &i &i | 4 next FALSE | 5 9 FALSE 9 | 6 !F",
    );
    check(
        Basic,
        "10 FOR I = 1 TO 2\n20 NEXT",
        "1 &I &I | 2 1 &I 1 | 3 2 &I 1 2 | 4 1 &I 1 2 1 | 5 8 &I 1 2 1 8 | 6 for I = 1 | 7 next/0 I = 2 | 7 next/0 I = 3",
    );
}

#[test]
fn a_call_runs_on_top_of_its_callers_stack() {
    check(
        Expr,
        "F[n] = n\nprint 1 + F[2]",
        "1 &F &F | 2 @F &F @F | 3 := F = @F | 4 1 1 | 5 2 1 2 | 6 F/1 1 n = 2 | F:1 n 1 2 | F:2 return 1 2 | 7 + 3 | 8 print prints 3",
    );
}

#[test]
fn a_token_that_fails_has_a_row() {
    check(
        Expr,
        "print 5 + 1 / 0\nx = 1",
        "1 5 5 | 2 1 5 1 | 3 0 5 1 0 | 4 / 5 fails | 7 &x &x | 8 1 &x 1 | 9 := x = 1",
    );
}

#[test]
fn recording_stops_and_the_program_goes_on() {
    let case = Case::new(Expr, "print 1\nprint 2");
    for (steps, last) in [
        (3, "The trace stopped after 3 steps; the program runs on. | 2"),
        (4, "3 2 2 | 4 print prints 2"),
    ] {
        let (table, _) = case.outcome(Jit::Auto, |engine, report| {
            let trace =
                engine.trace(&case.program(), &Tracing::default().steps(steps).table(true), report);
            assert_eq!(trace.unwrap().is_cut_short(), steps == 3);
        });
        assert!(rows(&table).join(" | ").ends_with(last), "{table}");
    }
}

/// Whether a run has few steps. A long one is ended by its table's running out of room.
fn is_short(case: &Case) -> bool {
    let (tracing, mut is_short) = (Tracing::default().steps(usize::MAX).table(true), true);
    case.outcome(Jit::Off, |engine, _| {
        engine.set_output(Cursor::new(vec![0; 100_000].into_boxed_slice()));
        engine.trace(&case.program(), &tracing, |error| {
            is_short &= !matches!(error.kind(), ErrorKind::Output(_));
        });
    });
    is_short
}

/// Probes slow a long run down, and it would show no more than a short one.
#[test]
fn a_traced_golden_case_prints_the_same() {
    let (short, long): (std::vec::Vec<_>, std::vec::Vec<_>) =
        golden_in(|_| true).into_iter().partition(|(case, _)| is_short(case));
    assert!(short.len() > 3 * long.len(), "{} are short, and {} long", short.len(), long.len());
    for (case, expected) in short {
        let outcome = case.outcome(Jit::Off, |engine, report| {
            let trace = engine.trace(&case.program(), &Tracing::default(), report);
            assert!(trace.unwrap().page().ends_with("</html>\n"));
        });
        assert_eq!(outcome, expected, "{}", case.name);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, cases: 64, ..ProptestConfig::default() })]

    #[test]
    fn a_program_and_its_dump_have_one_trace(text in programs::program()) {
        let case = Case::new(Expr, &text);
        let (answer, tracing) = (Answer::new(Expr, &case.dump(Dump::Poliz)), Tracing::default().steps(2_000).table(true));
        let (traced, _) = case.outcome(Jit::Off, |engine, report| _ = engine.trace_answer(&answer, &tracing, report));
        prop_assert_eq!(rows(&traced), rows(&table(&case, Jit::Off)));
    }
}
