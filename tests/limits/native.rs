//! Hot code really runs as machine code. The limits mean little in a tier that is never reached.

use crate::process::Poliz;

/// A hot program, what it prints, and the statistic that shows it compiled.
pub struct Hot {
    pub language: &'static str,
    pub source: &'static str,
    pub output: &'static str,
    pub compiled: &'static str,
}

const LOOPS: &str = "compiled loops";
const FUNCTIONS: &str = "compiled functions";

pub const HOT: &[Hot] = &[
    Hot {
        language: "rbasic",
        source: "s <- 0\nfor (i in 1:1e6) s <- s + i %% 7\ns",
        output: "2999998\n",
        compiled: LOOPS,
    },
    Hot {
        language: "rbasic",
        source: "f <- function(n) if (n < 2) n else f(n - 1) + f(n - 2)\nf(27)",
        output: "196418\n",
        compiled: FUNCTIONS,
    },
    Hot {
        language: "rbasic",
        source: "x <- 1:1e6\nfor (i in 1:9) s <- sum((x - i) * 2 + 1)\ns",
        output: "999984000000\n",
        compiled: "fused kernels",
    },
    Hot {
        language: "basic",
        source: "10 LET S = 0\n20 GOSUB 50\n30 IF S < 2000000 THEN GOTO 20\n40 PRINT S : END\n\
                 50 LET S = S + 3 : RETURN",
        output: "2000001\n",
        compiled: LOOPS,
    },
    Hot {
        language: "classic-basic",
        source: "1 FOR I=1 TO 1E6:S=S+(I AND 3):NEXT:PRINT S",
        output: " 1500000 \n",
        compiled: LOOPS,
    },
    Hot {
        language: "vec",
        source: "fun push(v) { v = v + vec(1, 2); }\n\
                 fun main() { var v = vec(0, 0); while (v[0] < 1000000) { push(v); } print(v); }",
        output: "vec(1000000, 2000000)\n",
        compiled: LOOPS,
    },
    Hot {
        language: "expr",
        source: "i = 0\nwhile i < 2000000 do\ni = i + 3\ndone\nprint i",
        output: "2000001\n",
        compiled: LOOPS,
    },
    Hot {
        language: "expr",
        source: "F[n] = n < 2 ? n : F[n - 1] + F[n - 2]\nprint F[27]",
        output: "196418\n",
        compiled: FUNCTIONS,
    },
    Hot {
        language: "dl",
        source: "(let f = (function n (if (var n) (val 1) then (add
                   (call (var f) (add (var n) (val -1))) (call (var f) (add (var n) (val -2))))
                   else (var n))) in (call (var f) (val 27)))",
        output: "(val 196418)\n",
        compiled: FUNCTIONS,
    },
];

#[test]
fn hot_code_is_compiled_and_stays_native() {
    for Hot { language, source, output, compiled } in HOT {
        let run = Poliz::new(language, source).run("--stats");
        assert_eq!(run.output, *output, "{source}\n{}", run.errors);
        assert!(run.count(compiled) > 0, "{source}\n{run:?}");
        assert!(run.count("guard exits") < 20, "{source}\n{run:?}");
    }
}

#[test]
fn with_the_jit_off_nothing_is_compiled() {
    for Hot { language, source, output, compiled } in HOT {
        let run = Poliz::new(language, source).run("--stats --jit off");
        assert_eq!((run.output.as_str(), run.count(compiled)), (*output, 0), "{source}");
    }
}

/// Only machine code can take a guard's exit, so this shows that it ran, beyond being compiled.
#[test]
fn a_late_change_leaves_native_code() {
    let programs = [
        ("rbasic", "x <- 1:1e6\nx[999999] <- NULL\ni <- 1\nwhile (x[i] > 0) i <- i + 1"),
        ("basic", "10 LET S = 1000000\n20 LET S = S - 1 + 0 / S\n30 GOTO 20"),
        ("classic-basic", "1 DIM A(1E6)\n2 A(I)=I:I=I+1:GOTO 2"),
        ("vec", "fun main() { var a = 0; while (1) { a = a + 9000000000000; } }"),
        ("expr", "i = 1000000\nwhile 1 do\ni = i - 1\ndone"),
        (
            "dl",
            "(let a = (gen (val 1000000) (function i (var i))) in
             (let f = (function i (call (var f) (add (at (var a) (var i)) (val 1)))) in
             (call (var f) (val 0))))",
        ),
    ];
    for (language, source) in programs {
        let poliz = Poliz::new(language, source);
        let (native, interpreted) = (poliz.run("--stats"), poliz.run("--jit off"));
        assert!(native.count("guard exits") > 0, "{source}\n{native:?}");
        assert!(!native.status.success() && native.errors == interpreted.errors, "{native:?}");
    }
}

/// What `--stats` lists of a loop that has a statement for its body.
fn left_to_the_interpreter(language: &str, before: &str, statement: &str) -> Vec<String> {
    let source = format!("{before}\nfor (t in 1:400) {{ i <- t %% 3 + 1\n{statement} }}");
    let run = Poliz::new(language, &source).run("--stats --jit after-20");
    assert!(run.status.success() && run.count("compiled loops") > 0, "{source}\n{run:?}");
    run.statistic("left to the interpreter").map(String::from).collect()
}

#[test]
fn the_statistics_give_the_line_of_what_is_interpreted() {
    let left = left_to_the_interpreter("rbasic", "w <- c('a', 'b')", "u <- w < 'b'");
    assert_eq!(left, ["program:3: <"]);
}

#[test]
fn ordinary_statements_stay_in_native_code() {
    let vectors = "x <- c(1, 2, 3); m <- matrix(1:9 / 2, 3); w <- c('a', 'b', 'c')";
    let objects = "a <- array(0, c(3, 3, 3)); v <- c(p = 1, q = 2); e <- new.env(); e$n <- 0
                   s <- structure(list(n = 0), class = 'box')";
    let in_both = [
        "x <- x + m[i, ] / sum(x^2); x[c(1, i)] <- x[c(i, 1)]",
        "m[-i, 2:3] <- m[1:2, 1:2] * max(x[x > 1])",
        "w[c(1, i)] <- w[c(i, 1)]; k <- which(rev(w) == 'a') + (w[i] %in% c('b', 'c'))",
    ];
    let in_r = [
        "a[i, 2, 3] <- a[1, i, 2] + 1; a[, i, 1] <- a[i, , 3]",
        "v[['q']] <- v[['p']] + i; e$n <- e$n + 1; s$n <- s$n + 1",
    ];
    let both = ["rbasic", "r"].into_iter().flat_map(|it| in_both.map(|text| (it, vectors, text)));
    for (language, before, statement) in both.chain(in_r.map(|text| ("r", objects, text))) {
        let left = left_to_the_interpreter(language, before, statement);
        assert!(left.is_empty(), "{language}: {statement}: {left:?}");
    }
}
