//! BASIC's types are checked in the text, except where a value comes from the host.

use poliz::{Engine, Language, Program};

fn engine() -> Engine {
    let mut engine = Engine::new();
    engine.register("total", |a: f64, b: f64| a + b);
    engine.register("greeting", |name: String| format!("hi {name}"));
    engine.register("three", || 3_i64);
    engine.register("even", |n: i64| n % 2 == 0);
    engine
}

/// The output, and then the error if there is one.
fn run(engine: &mut Engine, language: Language, text: &str) -> String {
    let outcome = engine.run(&Program::new(language, text));
    engine.take_output() + &outcome.err().map(|error| error.to_string()).unwrap_or_default()
}

#[test]
fn results_become_the_dialects_values() {
    let text = "10 LET A = three(): LET G$ = greeting(\"x\") + \"!\"\n\
                20 PRINT A / 2; G$; total(A, 0.5); even(4); even(3) + 1; three() / three() / 2";
    assert_eq!(run(&mut engine(), Language::Basic, text), "1hi x!3.5110\n");
    assert_eq!(run(&mut engine(), Language::ClassicBasic, text), " 1.5 hi x! 3.5 -1  1  .5 \n");
}

#[test]
fn a_result_of_the_wrong_type_is_an_error() {
    let mut engine = engine();
    let found = run(&mut engine, Language::Basic, "10 LET A = greeting(\"x\")");
    assert_eq!(found, "Error in line 10: type mismatch: expected a number, found a string");
    let found = run(&mut engine, Language::Basic, "10 LET A$ = three()");
    assert_eq!(found, "Error in line 10: type mismatch: expected a string, found a number");
    let found = run(&mut engine, Language::Basic, "10 PRINT total(1)");
    assert_eq!(found, "Error in line 10: total takes 2 arguments, not 1");
}

#[test]
fn a_classic_listing_finds_the_hosts_globals_in_any_case() {
    let mut engine = engine();
    engine.set_global(Language::ClassicBasic, "score", 7.0).unwrap();
    assert_eq!(run(&mut engine, Language::ClassicBasic, "1 PRINT SCORE"), " 7 \n");
}

#[test]
fn a_program_can_run_twice() {
    let text = "10 LET N = 1: DIM A(N): DATA 5, 6\n20 READ X: PRINT X + A(1);: LET A(1) = 1";
    for (language, output) in [(Language::Basic, "5"), (Language::ClassicBasic, " 5 ")] {
        let mut engine = engine();
        assert_eq!(run(&mut engine, language, text), output);
        assert_eq!(run(&mut engine, language, text), output);
    }
}
