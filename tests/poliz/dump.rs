//! The POLIZ dump is the program: run on a machine that knows only `docs/poliz.md`, it prints what
//! the engine prints, and fails where the engine fails.

use crate::{machine, programs};
use poliz::{Dump, Engine, Language, Program};
use proptest::prelude::*;

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_dump_runs_as_the_program_does(
        text in programs::program(),
        input in prop::collection::vec(0..100_u128, 0..6),
    ) {
        let (program, mut engine) = (Program::new(Language::Expr, &text), Engine::new());
        let dump = engine.dump(&program, Dump::Poliz).unwrap();
        let verbose = engine.dump(&program, Dump::VerbosePoliz).unwrap();
        let words: Vec<String> = input.iter().map(u128::to_string).collect();
        engine.set_input(std::io::Cursor::new(words.join(" ")));
        let mut errors = Vec::new();
        engine.run_reporting(&program, |error| errors.push(error.to_string()));

        let (output, failures) = machine::run(&dump, &verbose, &input);
        prop_assert_eq!(engine.take_output(), output, "\n{}", dump);
        let kinds: Vec<&str> = errors.iter().filter_map(|it| it.split(" at line").next()).collect();
        prop_assert_eq!(kinds, failures, "\n{}", dump);
    }
}
