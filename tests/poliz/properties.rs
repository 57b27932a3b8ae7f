//! Any spelling or layout of a dump is right, and no mutation that changes what it does is.

use crate::constructs::prints_a_function;
use crate::corpus::{Case, golden};
use crate::programs;
use crate::rewriting::{Poliz, Style};
use fastrand::Rng;
use poliz::{Dump, Jit, Language};
use proptest::prelude::*;

/// The golden cases whose POLIZ is short, each with a seed that no other case affects.
fn cases() -> impl Iterator<Item = (Case, Poliz, Rng)> {
    let offset = std::env::var("POLIZ_SEED").map_or(0, |seed| seed.parse::<u64>().unwrap());
    let short = golden().into_iter().map(|it| it.0).filter(|case| case.text.len() < 3_000);
    short.filter_map(move |case| {
        let poliz = Poliz::of(&case).filter(|it| (2..400).contains(&it.len()))?;
        let seed = case.text.bytes().fold(offset, |seed, it| seed.wrapping_mul(31) ^ u64::from(it));
        Some((case, poliz, Rng::with_seed(seed)))
    })
}

/// An answer without what a student may leave out. A run has to guess those parts.
fn essentials(answer: &str) -> Vec<&str> {
    let words = answer.split(' ').map(|word| word.trim_start_matches('&'));
    words.filter(|word| *word != "print" && !word.starts_with("print/")).collect()
}

#[test]
fn any_spelling_of_any_layout_is_right() {
    for (case, poliz, mut random) in cases() {
        for round in 0..6 {
            let mut poliz = poliz.clone();
            if round % 2 == 1 && !poliz.is_rigid() {
                poliz.lay_out(&mut random);
            }
            let answer = poliz.write(&Style::any(&mut random), &mut random);
            let verdict = case.verdict(&answer);
            assert!(verdict.is_right(), "{}:\n{answer}\n{verdict}", case.name);
        }
    }
}

#[test]
fn no_mutation_that_changes_a_golden_case_is_right() {
    let (mut right, mut wrong) = (0, 0);
    for (case, poliz, mut random) in cases() {
        let mut before = None;
        for _ in 0..8 {
            let mut mutant = poliz.clone();
            mutant.mutate(&mut random);
            let answer = mutant.write(&Style::PLAIN, &mut random);
            if !case.verdict(&answer).is_right() {
                wrong += 1;
                continue;
            }
            right += 1;
            let original = poliz.write(&Style::PLAIN, &mut random);
            // A function that is printed shows even the code that never runs.
            if essentials(&answer) != essentials(&original) && !prints_a_function(&case) {
                let before = before.get_or_insert_with(|| case.run_answer(&original, 1, Jit::Auto));
                assert_eq!(
                    case.run_answer(&answer, 1, Jit::Auto),
                    *before,
                    "{}:\n{answer}",
                    case.name
                );
            }
        }
    }
    assert!(wrong > 4 * right, "{wrong} mutants are wrong, and {right} right");
}

fn generated(text: &str) -> Case {
    Case { input: b"3 1 4 1 5 9 2 6".to_vec(), ..Case::new(Language::Expr, text) }
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    /// Where EXPR goes on after an error is a matter of layout, so only runs without one compare.
    #[test]
    fn a_layout_of_a_generated_program_is_right_and_runs_alike(text in programs::program(), seed: u64) {
        let (case, random) = (generated(&text), &mut Rng::with_seed(seed));
        let (mut poliz, style, expected) = (Poliz::of(&case).unwrap(), Style::any(random), case.run());
        prop_assert_eq!(&case.run_answer(&case.dump(Dump::Poliz), 1, Jit::Off), &expected);
        poliz.lay_out(random);
        let answer = poliz.write(&style, random);
        prop_assert!(case.verdict(&answer).is_right(), "{answer}\n{}", case.verdict(&answer));
        let jit = if seed % 8 == 0 { Jit::Always } else { Jit::Off };
        if !expected.1 {
            prop_assert_eq!(case.run_answer(&answer, style.first_address.unwrap_or(1), jit), expected, "\n{}", answer);
        }
    }

    #[test]
    fn no_mutation_that_changes_a_generated_program_is_right(text in programs::program(), seed: u64) {
        let (case, random) = (generated(&text), &mut Rng::with_seed(seed));
        let (mut poliz, expected) = (Poliz::of(&case).unwrap(), case.run());
        if seed % 2 == 0 {
            poliz.lay_out(random);
        }
        for _ in 0..4 {
            let mut mutant = poliz.clone();
            mutant.mutate(random);
            let answer = mutant.write(&Style::PLAIN, random);
            if case.verdict(&answer).is_right() && !expected.1 {
                prop_assert_eq!(&case.run_answer(&answer, 1, Jit::Off), &expected, "\n{}", answer);
            }
        }
    }
}

/// Whatever the words, there is a verdict, and a run or an error that can be shown.
#[test]
fn a_jumble_of_words_never_panics() {
    for (case, poliz, mut random) in cases() {
        let mut mutant = poliz.clone();
        (0..random.u8(1..4)).for_each(|_| mutant.mutate(&mut random));
        let answer = mutant.write(&Style::any(&mut random), &mut random);
        assert!(case.verdict(&answer).to_string().lines().count() > 1);
        let answer = poliz::Answer::new(case.language, &answer);
        let mut engine = poliz::Engine::new();
        let limits = poliz::Limits::default().time(std::time::Duration::from_millis(20));
        engine.set_limits(limits.depth(1_000).memory(64 << 20).output(1 << 20));
        engine.trace_answer(&answer, &poliz::Tracing::default().steps(200).table(true), |error| {
            assert!(!error.report().contains("invalid IR"), "{answer:?}\n{error}");
        });
    }
}
