//! What a program in RBasic, Vec, EXPR or DL gets from the host, and from the entries before it.

use poliz::{Engine, ErrorKind, Language, Program};

fn hosting() -> Engine {
    let mut engine = Engine::new();
    engine.register("three", || 3_i64);
    engine.register("twice", |n: i64| 2 * n);
    engine.register("minus", |a: i64, b: i64| a - b);
    engine
}

fn output(engine: &mut Engine, language: Language, text: &str) -> String {
    engine.run(&Program::new(language, text)).unwrap();
    engine.take_output()
}

/// Types each entry in turn, and compares what it prints, or its error.
fn converse(language: Language, entries: &[(&str, &str)]) {
    let mut engine = Engine::new();
    for (entry, expected) in entries {
        let answer = match engine.run(&Program::new(language, entry).typed_at(1)) {
            Ok(()) => engine.take_output(),
            Err(error) if error.kind() == ErrorKind::Unfinished => "...".to_owned(),
            Err(error) => engine.take_output() + &error.to_string(),
        };
        assert_eq!(answer.trim_end(), *expected, "after {entry}");
    }
}

#[test]
fn every_language_calls_the_host() {
    let mut engine = hosting();
    let programs = [
        (Language::RBasic, "minus(twice(given), three())", "7\n"),
        (Language::Vec, "fun main() { print(minus(twice(given), three())); }", "7\n"),
        (Language::Expr, "print minus[twice[given], three[]]", "7\n"),
        (
            Language::Dl,
            "(call (call (var minus) (call (var twice) (var given))) (call (var three) (val 0)))",
            "(val 7)\n",
        ),
    ];
    for (language, text, expected) in programs {
        engine.set_global(language, "given", 5_i64).unwrap();
        assert_eq!(output(&mut engine, language, text), expected);
    }
}

#[test]
fn a_host_function_is_a_value_in_dl() {
    let text =
        "(arr (gen (val 2) (var twice)) (gen (val 2) (call (var minus) (val 9))) (var minus))";
    let expected = "(arr (arr (val 0) (val 2)) (arr (val 9) (val 8)) (var minus))\n";
    assert_eq!(output(&mut hosting(), Language::Dl, text), expected);
}

#[test]
fn a_vec_program_hides_a_host_function_only_for_itself() {
    let mut engine = hosting();
    let own = "fun twice(n) { return 0; } fun main() { print(twice(4)); }";
    assert_eq!(output(&mut engine, Language::Vec, own), "0\n");
    assert_eq!(output(&mut engine, Language::Vec, "fun main() { print(twice(4)); }"), "8\n");
}

#[test]
fn rbasic_at_the_prompt() {
    converse(
        Language::RBasic,
        &[
            ("x <- 1; y <-", "..."),
            ("x", "1 Variable not defined"),
            ("f <- function() { x <- x + 1; x }", ""),
            ("x <- 'two\n", "..."),
            ("x <- 5; f(); x", "6\n5"),
        ],
    );
}

#[test]
fn vec_at_the_prompt() {
    converse(
        Language::Vec,
        &[
            ("var v = vec(1, 2)", ""),
            ("fun relay(a) { change(a);", "..."),
            ("fun relay(a) { change(a); }", ""),
            (
                "relay(v)",
                "Error at line 1: the function 'change' is not defined, in the function 'relay'",
            ),
            ("fun change(a) { print(a); }", ""),
            ("relay(v)", "vec(1, 2)"),
            ("fun change(a) { a = -a; }", ""),
            ("relay(v); v", "vec(-1, -2)"),
            ("var v = scalar2(v, v); v + 1", "6"),
        ],
    );
}

#[test]
fn expr_at_the_prompt() {
    converse(
        Language::Expr,
        &[
            ("F[x] = x * a", ""),
            ("a = 2", ""),
            ("F[3] + 1", "7"),
            ("while a do\n", "..."),
            ("while a do\nprint a\na = a - 1\ndone", "2\n1"),
            ("1 +", "Syntax Error at line 1: expected an expression, found the end of the input"),
        ],
    );
}

#[test]
fn dl_at_the_prompt() {
    converse(
        Language::Dl,
        &[
            ("(block (set f (function n (var later))) (val 0))", "(val 0)"),
            ("(let later = (var f) in (call (var later) (val 0)))", "(function n (var later))"),
            ("(set later (val 1)", "..."),
            ("(set later (val 1))", "(set later (val 1))"),
            ("(call (var f) (val 0))", "(val 1)"),
        ],
    );
}
