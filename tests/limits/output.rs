//! Programs that print without end.

use crate::process::{Poliz, finish};
use crate::{TIERS, assert_failed};

/// Programs that print the same thing again and again, and that thing.
const FLOODS: &[(&str, &str, &str)] = &[
    ("rbasic", "repeat print(123)", "123\n"),
    ("rbasic", "rep(123, 1e6)", "123 "),
    ("basic", "10 PRINT 123\n20 GOTO 10", "123\n"),
    ("classic-basic", "1 PRINT \"AB\";:GOTO 1", "AB"),
    ("vec", "fun main() { while (1) { print(123); } }", "123\n"),
    ("expr", "while 1 do\nprint 123\ndone\nprint 8", "123\n"),
];

#[test]
fn output_is_kept_up_to_its_limit() {
    for (language, source, unit) in FLOODS {
        for tier in TIERS {
            let run = Poliz::new(language, source).run(&format!("{tier} --max-output 1"));
            assert_failed(&run, "output limit", source);
            assert!((1_000_000..=1 << 20).contains(&run.output.len()), "{}", run.output.len());
            assert!(unit.repeat(1 << 19).starts_with(&run.output), "{tier}: {source}");
        }
    }
}

#[test]
fn messages_count_as_output() {
    let run = Poliz::new("rbasic", "repeat message('flood')").run("--max-output 1");
    assert_failed(&run, "output limit", "messages");
}

#[test]
fn a_small_value_that_prints_at_great_length_meets_the_limits() {
    let doubling = "(set x (arr (var x) (var x)))".repeat(60);
    let poliz = Poliz::new("dl", &format!("(block (set x (val 1)) {doubling} (var x))"));
    assert_failed(&poliz.run("--max-output 1 --max-memory 100"), "limit exceeded", "output");
    assert_failed(&poliz.run("--timeout 0.2 -o /dev/null"), "limit exceeded", "time");
}

#[test]
fn a_closed_pipe_ends_a_flood_quietly() {
    for (language, source, _) in FLOODS {
        for tier in TIERS {
            let poliz = Poliz::new(language, source);
            let mut child = poliz.command(tier).spawn().unwrap();
            drop(child.stdout.take());
            let run = finish(child);
            assert!(!run.crashed() && run.errors.is_empty(), "{tier}: {source}\n{run:?}");
        }
    }
}
