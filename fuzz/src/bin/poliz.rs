#![no_main]

//! The text is an answer. If it has a form feed, what comes before that is the exercise.

use poliz_frontend::Language;

/// Each language, with the exercise for a text that brings none.
const EXERCISES: [(Language, &str); 6] = [
    (Language::RBasic, "f <- function(x, n = 2) for (i in x) if (i && n) m[i, ] <<- -i\nf(1:3)"),
    (Language::Basic, "10 FOR I = 1 TO 3\n20 ON I GOSUB 10, 30\n30 IF A(I) THEN PRINT I\n40 NEXT"),
    (Language::ClassicBasic, "10 INPUT A$\n20 IF NOT A THEN 10\n30 GOTO A"),
    (Language::Vec, "while (a or b) { v[0] = f(a, 1 + 2 * b); }"),
    (Language::Expr, "if a < b then x = 1 else x = 2 * (a - b)"),
    (Language::Dl, "(let f = (function n (add (var n) (val 1))) in (gen (val 2) (var f)))"),
];

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (language, exercise) in EXERCISES {
        let (exercise, answer) = text.split_once('\x0c').unwrap_or((exercise, text));
        poliz_fuzz::read_poliz(language, answer);
        poliz_fuzz::judge(language, exercise, answer);
    }
});
