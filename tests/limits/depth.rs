//! Deep recursion, and deep values.

use crate::{fails, prints};

const MILLION: usize = 1_000_000;

/// Recursion without end, each with what it prints.
pub const RUNAWAY: &[(&str, &str, &str)] = &[
    ("rbasic", "7\nf <- function(n) 1 + f(n + 1)\nf(0)", "7\n"),
    ("rbasic", "7\nf <- function(n) f(n)\nf(0)", "7\n"),
    ("rbasic", "7\nf <- function(n) sapply(n, f)\nf(0)", "7\n"),
    ("rbasic", "7\nf <- function(n = f()) n\nf()", "7\n"),
    ("basic", "10 PRINT 7\n20 GOSUB 20", "7\n"),
    ("classic-basic", "1 PRINT 7\n2 FOR I=1 TO 2:GOSUB 2", " 7 \n"),
    ("classic-basic", "1 PRINT 7\n2 DEF FNA(X)=1+FNA(X)\n3 PRINT FNA(1)", " 7 \n"),
    ("vec", "fun f(v) { f(v); } fun main() { print(7); f(vec(1, 2)); }", "7\n"),
    ("expr", "print 7\nF[n] = 1 + F[n]\nprint F[0]\nprint 8", "7\n"),
    (
        "dl",
        "(let f = (function x (add (val 1) (call (var f) (var x)))) in (call (var f) (val 0)))",
        "ERROR\n",
    ),
];

/// In each language, a program that has `depth` calls open at once, and what it prints.
pub fn nested_calls(depth: usize) -> [(&'static str, String, String); 6] {
    let n = depth - 1;
    let basic = format!(
        "10 LET N = {n} : LET S = 0 : GOSUB 30 : PRINT S\n20 END\n\
         30 IF N > 0 THEN LET N = N - 1 : GOSUB 30 : LET S = S + 1\n40 RETURN"
    );
    let vec = format!(
        "fun f(n) {{ if (n == 0) {{ return 0; }} return 1 + f(n - 1); }}\n\
         fun main() {{ print(1 + f({n} - 1)); }}"
    );
    let dl = format!(
        "(let f = (function n (if (var n) (val 0)
           then (add (val 1) (call (var f) (add (var n) (val -1)))) else (val 0))) in
         (add (val 0) (call (var f) (val {n}))))"
    );
    let plain = format!("{n}\n");
    [
        ("rbasic", format!("f <- function(n) if (n) 1 + f(n - 1) else 0\nf({n})"), plain.clone()),
        ("basic", basic.clone(), plain.clone()),
        ("classic-basic", basic, format!(" {n} \n")),
        ("vec", vec, plain.clone()),
        ("expr", format!("F[n] = n ? 1 + F[n - 1] : 0\nprint F[{n}]"), plain),
        ("dl", dl, format!("(val {n})\n")),
    ]
}

#[test]
fn a_million_calls_nest() {
    for (language, source, output) in nested_calls(MILLION) {
        prints(language, &source, "", &output);
    }
}

#[test]
fn endless_recursion_is_an_error() {
    for (language, source, output) in RUNAWAY {
        fails(language, source, "--max-depth 20000", "depth limit", output);
    }
    let (language, source, output) = RUNAWAY[0];
    fails(language, source, "", "depth limit", output);
}

#[test]
fn the_depth_limit_is_exact() {
    for (language, source, output) in nested_calls(5000) {
        prints(language, &source, "--max-depth 5000", &output);
        let failure = if language == "dl" { "ERROR\n" } else { "" };
        fails(language, &source, "--max-depth 4999", "depth limit", failure);
    }
}

/// A DL program that wraps `(val 0)` a million times, and then evaluates `result`.
fn wrapped(wrapper: &str, result: &str) -> String {
    format!(
        "(let wrap = (function n (function x (if (var n) (val 0)
           then (call (call (var wrap) (add (var n) (val -1))) {wrapper}) else (var x)))) in
         (let deep = (call (call (var wrap) (val {MILLION})) (val 0)) in {result}))"
    )
}

#[test]
fn a_value_a_million_deep_is_printed() {
    let printed = format!("{}(val 0){}\n", "(arr ".repeat(MILLION), ")".repeat(MILLION));
    prints("dl", &wrapped("(arr (var x))", "(var deep)"), "", &printed);
}

#[test]
fn a_value_a_million_deep_is_freed() {
    for wrapper in ["(arr (var x))", "(function y (var x))", "(function y (set x (var y)))"] {
        let source = wrapped(wrapper, "(block (set deep (val 1)) (var deep))");
        prints("dl", &source, "", "(val 1)\n");
    }
    for wrapper in ["function() g", "c(function() g, NULL)", "{ me <- function() c(me, g); me }"] {
        let source = format!(
            "wrap <- function(g) {wrapper}\nf <- 0\nfor (i in 1:1e6) f <- wrap(f)\nf <- 1\nf"
        );
        prints("rbasic", &source, "", "1\n");
    }
}
