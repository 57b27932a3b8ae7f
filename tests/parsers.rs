//! Whatever the text, a parser gives a program or a diagnostic, and never panics.
//!
//! `PROPTEST_CASES` sets how many texts each property tries.

use poliz::{Dump, Engine, ErrorKind, Jit, Language, Limits, Program};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::path::Path;
use std::sync::LazyLock;
use std::time::Duration;

/// The golden cases' programs, each cut into words, numbers and single characters.
static SAMPLES: LazyLock<Vec<(Language, Vec<String>)>> = LazyLock::new(|| {
    let mut samples = Vec::new();
    for &language in Language::ALL {
        let cases = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
        let mut paths = vec![cases.join(language.name())];
        while let Some(path) = paths.pop() {
            if let Ok(entries) = path.read_dir() {
                paths.extend(entries.map(|entry| entry.unwrap().path()));
            } else if Language::of_extension(&path).is_some() {
                let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
                samples.push((language, pieces(&text)));
            }
        }
    }
    samples
});

fn pieces(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let runs = characters.chunk_by(|a, b| a.is_alphanumeric() && b.is_alphanumeric());
    runs.map(String::from_iter).collect()
}

#[derive(Clone, Debug)]
enum Mutation {
    Delete(Index),
    Truncate(Index),
    Swap(Index, Index),
    Copy(Index, Index),
    Insert(Index, String),
}

fn mutation() -> impl Strategy<Value = Mutation> {
    let at = any::<Index>;
    let awkward = "[-(){}\\[\\]\"'\\\\,;:=<$#%.\n\r\t\0\u{a0}\u{feff}“х]|9{19,400}|1e999|\\PC";
    prop_oneof![
        3 => at().prop_map(Mutation::Delete),
        1 => at().prop_map(Mutation::Truncate),
        3 => (at(), at()).prop_map(|(a, b)| Mutation::Swap(a, b)),
        3 => (at(), at()).prop_map(|(from, to)| Mutation::Copy(from, to)),
        3 => (at(), awkward).prop_map(|(to, text)| Mutation::Insert(to, text)),
    ]
}

fn mutate(mut pieces: Vec<String>, mutations: Vec<Mutation>) -> String {
    for mutation in mutations {
        pieces.push(String::new());
        let count = pieces.len();
        match mutation {
            Mutation::Delete(at) => drop(pieces.remove(at.index(count))),
            Mutation::Truncate(at) => pieces.truncate(at.index(count)),
            Mutation::Swap(a, b) => pieces.swap(a.index(count), b.index(count)),
            Mutation::Copy(from, to) => pieces[to.index(count)] = from.get(&pieces).clone(),
            Mutation::Insert(at, text) => pieces.insert(at.index(count), text),
        }
    }
    pieces.concat()
}

fn mutant() -> impl Strategy<Value = (Language, String)> {
    let mutations = prop::collection::vec(mutation(), 1..4);
    (select(&SAMPLES[..]), mutations)
        .prop_map(|((language, pieces), mutations)| (language, mutate(pieces, mutations)))
}

/// The pieces of one program, in any order.
fn soup() -> impl Strategy<Value = (Language, String)> {
    let picks = prop::collection::vec(any::<Index>(), 0..40);
    (select(&SAMPLES[..]), picks).prop_map(|((language, mut pieces), picks)| {
        pieces.push(" ".into());
        (language, picks.iter().map(|pick| pick.get(&pieces).as_str()).collect())
    })
}

fn is_read_or_refused(language: Language, text: &str) {
    let program = Program::new(language, text);
    let lines = text.matches(['\n', '\r']).count() as u32 + 1;
    for strict in [false, true] {
        let engine = Engine::builder().strict(strict).build();
        let errors = engine.check(&program);
        for error in &errors {
            assert!(error.report().starts_with(&error.to_string()));
            assert!(error.line().is_some_and(|line| (1..=lines).contains(&line)), "{error}");
        }
        assert_eq!(engine.dump(&program, Dump::Ir).is_ok(), errors.is_empty());
        // A fragment has a POLIZ too.
        for form in [Dump::Poliz, Dump::VerbosePoliz] {
            assert!(engine.dump(&program, form).is_ok() || !errors.is_empty());
        }
    }
}

/// What a run printed and reported, unless it met a limit that depends on the tier.
fn outcome(program: &Program, jit: Jit) -> Option<(String, Vec<String>)> {
    let mut engine = Engine::builder().jit(jit).seed(1).build();
    let limits = Limits::default().time(Duration::from_millis(200)).memory(20_000_000);
    engine.set_limits(limits.depth(100).output(10_000));
    let mut errors = Vec::new();
    engine.run_reporting(program, |error| errors.push(error));
    let cut_short = [poliz::Limit::Time, poliz::Limit::Memory].map(ErrorKind::Limit);
    let finished = !errors.iter().any(|error| cut_short.contains(&error.kind()));
    finished.then(|| (engine.take_output(), errors.iter().map(poliz::Error::report).collect()))
}

fn config() -> ProptestConfig {
    // The usual run is the same each time, so that it fails only for a change.
    let (cases, rng_seed) = match std::env::var("PROPTEST_CASES") {
        Ok(cases) => (cases.parse().unwrap(), RngSeed::Random),
        Err(_) => (2000, RngSeed::Fixed(1)),
    };
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn mutated_programs_are_read_or_refused((language, text) in mutant()) {
        is_read_or_refused(language, &text);
    }

    #[test]
    fn shuffled_programs_are_read_or_refused((language, text) in soup()) {
        is_read_or_refused(language, &text);
    }

    #[test]
    fn random_text_is_read_or_refused(language in select(Language::ALL), text in "(?s).{0,30}|[ -~\n]{0,60}") {
        is_read_or_refused(language, &text);
    }

    #[test]
    fn mutated_programs_run_alike_in_both_tiers((language, text) in mutant()) {
        let program = Program::new(language, &text);
        let outcomes = outcome(&program, Jit::Off).zip(outcome(&program, Jit::Always));
        if let Some((interpreted, native)) = outcomes.filter(|(one, other)| one != other) {
            // A program may print the time, or the address of an environment.
            let varies = outcome(&program, Jit::Off).as_ref() != Some(&interpreted)
                || interpreted.0.contains("<environment: 0x");
            prop_assert!(varies, "interpreted: {interpreted:?}\nnative: {native:?}");
        }
    }

    #[test]
    fn random_bytes_are_decoded_or_refused(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        match poliz::decode(&bytes, None) {
            Ok(text) => Language::ALL.iter().for_each(|&language| is_read_or_refused(language, &text)),
            Err(error) => prop_assert_eq!(error.kind(), ErrorKind::Encoding),
        }
    }
}
