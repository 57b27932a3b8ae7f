//! Long programs, long expressions and deep nesting.

use crate::{fails, prints};

const LONG: usize = 100_000;

#[test]
fn a_hundred_thousand_lines_run() {
    let (lines, sum) = (|line: &str| format!("{line}\n").repeat(LONG), format!("{LONG}\n"));
    prints("rbasic", &format!("x <- 0\n{}x", lines("x <- x + 1")), "", &sum);
    prints("vec", &format!("fun main() {{ var x;\n{}print(x); }}", lines("x = x + 1;")), "", &sum);
    prints("expr", &format!("x = 0\n{}print x", lines("x = x + 1")), "", &sum);
    let sets = lines("(set x (add (var x) (val 1)))");
    prints(
        "dl",
        &format!("(block (set x (val 0))\n{sets}(var x))"),
        "",
        &format!("(val {LONG})\n"),
    );

    let basic = format!("LET X = 0\n{}PRINT X", lines("IF X >= 0 THEN LET X = X + 1"));
    let numbered = basic.lines().zip(1..).map(|(line, number)| format!("{number}0 {line}\n"));
    let basic: String = numbered.collect();
    prints("basic", &basic, "", &sum);
    prints("classic-basic", &basic, "", &format!(" {LONG} \n"));
}

/// In each language with infix operators, a program that prints `expression` with 1 for `x`, and
/// what it prints if that comes to `value`.
fn printing(expression: &str, value: usize) -> [(&'static str, String, String); 5] {
    let (basic, plain) = (format!("10 LET x = 1\n20 PRINT {expression}"), format!("{value}\n"));
    [
        ("rbasic", format!("f <- function(x) {expression}\nf(1)"), plain.clone()),
        ("basic", basic.clone(), plain.clone()),
        ("classic-basic", basic, format!(" {value} \n")),
        ("vec", format!("fun main() {{ var x = 1; print({expression}); }}"), plain.clone()),
        ("expr", format!("F[x] = {expression}\nprint F[1]"), plain),
    ]
}

#[test]
fn a_hundred_thousand_terms_are_summed() {
    for (language, source, output) in printing(&vec!["x"; LONG].join(" + "), LONG) {
        prints(language, &source, "", &output);
    }
    prints(
        "rbasic",
        &format!("x <- rep(1, 64)\nsum({})", vec!["x"; LONG].join("+")),
        "",
        "6400000\n",
    );
}

/// In each language, a program that nests `depth` additions, and what it prints.
fn nested(depth: usize) -> impl Iterator<Item = (&'static str, String, String)> {
    let closing = ")".repeat(depth);
    let dl = format!("{}(val 0){closing}", "(add (val 1) ".repeat(depth));
    let infix = printing(&format!("{}0{closing}", "(x + ".repeat(depth)), depth);
    infix.into_iter().chain([("dl", dl, format!("(val {depth})\n"))])
}

#[test]
fn five_thousand_levels_nest() {
    for (language, source, output) in nested(5000) {
        prints(language, &source, "", &output);
    }
    let within = |open: &str, inner: &str, close: &str| {
        format!("{}{inner}{}", open.repeat(5000), close.repeat(5000))
    };
    prints("rbasic", &within("for (i in 1:1) {\n", "print(i)", "}"), "", "1\n");
    prints("rbasic", &within("(function() ", "1", ")()"), "", "1\n");
    let blocks = within("if (1) {", "print(1);", "}");
    prints("vec", &format!("fun main() {{ {blocks} }}"), "", "1\n");
    prints("expr", &within("if 1 then\n", "print 1\n", "done\n"), "", "1\n");
}

#[test]
fn deeper_nesting_is_refused_by_name() {
    for (language, source, _) in nested(2 * LONG) {
        fails(language, &source, "", "nest", if language == "dl" { "ERROR\n" } else { "" });
    }
}
