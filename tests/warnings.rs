//! Warnings: each slip has its own, and correct programs have none.

use poliz::Language::{self, Basic, ClassicBasic, Expr, RBasic};
use poliz::{Engine, Program};

fn reports(language: Language, text: &str) -> Vec<String> {
    Engine::new().warnings(&Program::new(language, text)).iter().map(|it| it.report()).collect()
}

/// A program, and words of its one warning.
const SLIPS: &[(Language, &str, &str)] = &[
    (ClassicBasic, "10 PRINT PI;PI", "Warning in line 10: 'PI' is never assigned, so it is 0"),
    (Basic, "10 IF 0 THEN PRINT PI", "LET PI = 4 * ATN(1)"),
    (ClassicBasic, "10 COUNT=1:PRINT COUTN", "did you mean 'COUNT'?"),
    (ClassicBasic, "10 N$=\"A\":PRINT N", "did you mean 'N$'?"),
    (ClassicBasic, "10 DIM A(3):PRINT A", "the array A() is another variable"),
    (ClassicBasic, "10 PRINT F(2)", "'F()' is never assigned"),
    (ClassicBasic, "10 A=7:PRINT A%2", "a remainder is A MOD B"),
    (ClassicBasic, "10 A=B=0", "assign one variable at a time"),
    (ClassicBasic, "10 REMAIN=4", "'REMAIN' starts with REM"),
    (ClassicBasic, "10 PRINT 2(3)", "a product needs a '*'"),
    (Basic, "10 X = 1\n20 PRINT 2X", "a product needs a '*'"),
    (Basic, "10 FOR I = 1 TO 3\n20 PRINT I", "Warning in line 10: this FOR has no NEXT"),
    (ClassicBasic, "10 FOR I=1 TO 3:FOR J=1 TO 3:NEXT", "end the loop with NEXT I"),
    (ClassicBasic, "10 WHILE 1", "this WHILE has no WEND"),
    (Basic, "10 IF 0 THEN GOTO 25", "line 25 does not exist"),
    (ClassicBasic, "10 ON 1 GOTO 20,30\n20 END", "line 30 does not exist"),
    (ClassicBasic, "10 PRINT 1\n10 PRINT 2", "this line replaces an earlier one"),
    (ClassicBasic, "10 PRINT 'hi'", "a string is written in double quotes"),
    (ClassicBasic, "10 A=1:IF A!=2 THEN END", "'not equal' is written '<>'"),
    (ClassicBasic, "10 GOSUB 20 PRINT 1\n20 END", "put a ':' between statements"),
    (Basic, "10 X = 5\n20 IF 1 < X < 3 THEN END", "this compares the result of a comparison"),
    (RBasic, "total <- 1\nif (total < 0) print(totl)", "Warning at line 2: 'totl' is never"),
    (RBasic, "f <- function(x) lenght(x)", "did you mean 'length'?"),
    (RBasic, "x <- 3\nif (x<-1) x", "Warning at line 2: this assigns, and does not compare"),
    (RBasic, "x <- 3; while (x > 0 && (x<-2.5)) break", "write '< -2.5'"),
    (RBasic, "x <- 1:3; x[x<-1]", "write '< -1'"),
    (RBasic, "x <- 1:3; x[0] <- 5", "the first element is x[1]"),
    (RBasic, "x <- 1:3; print(x[0])", "the subscript 0 selects nothing"),
    (RBasic, "for (i in range(5)) print(i)", "range() gives two numbers"),
    (RBasic, "return <- function(x) x", "takes the place of the keyword 'return'"),
    (RBasic, "return <- abs; f <- function(x) return(x)", "takes the place of the keyword"),
    (RBasic, "next <- 1; for (i in 1:3) y <- if (i > 1) next else 0", "reads the variable 'next'"),
    (RBasic, "for (i in 1:3) if (i > 5) continue", "'next' goes on"),
    (Expr, "F[x] = x + y", "'y' is never assigned"),
    (Expr, "print 7//2", "'/' gives the whole quotient"),
];

#[test]
fn each_slip_has_its_warning() {
    for (language, text, words) in SLIPS {
        let found = reports(*language, text);
        assert!(matches!(&*found, [only] if only.contains(words)), "{text}: {found:#?}");
    }
}

#[test]
fn what_only_looks_like_a_slip_has_none() {
    let programs = [
        (ClassicBasic, "10 S=S+1:PRINT RND(X);POS(Y);S\"A\"S:REM X=4\n20 REMARK\n30 REM====="),
        (ClassicBasic, "10 GOTO 30\n20 NEXT:END\n30 FOR I=1 TO 2:GOTO 20"),
        (ClassicBasic, "10 A!=1:IF A!=1 THEN GOSUB 20 INITIALISE\n20 PRINT 'A BLANK LINE"),
        (ClassicBasic, "10 DEF FNA(X)=X:READ A(1):INPUT B$:PRINT FNA(A(1))B$:DATA 1"),
        (RBasic, "f <- function(n) { m <<- n; for (i in 1:n) k <- i; k + m + pi }"),
        (RBasic, "x<-1; if (x < -1) x<-2 else if ((x <- 3) > 2) { x<-4 }; if (any(x<-1)) x[0]"),
        (Expr, "F[x] = x + y\nread y\nprint F[1] // 2\nprint y//the input"),
    ];
    for (language, text) in programs {
        assert_eq!(reports(language, text), [""; 0], "{text}");
    }
}

#[test]
fn the_examples_have_none() {
    for language in Language::ALL {
        let Ok(folder) = std::fs::read_dir(format!("examples/{language}")) else { continue };
        let paths = folder.map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| Language::of_extension(path).is_some()) {
            let text = std::fs::read_to_string(&path).unwrap();
            assert_eq!(reports(*language, &text), [""; 0], "{}", path.display());
        }
    }
}

#[test]
fn the_hosts_names_count_as_assigned() {
    let mut engine = Engine::new();
    engine.set_global(ClassicBasic, "rate", 2.0).unwrap();
    assert!(engine.warnings(&Program::new(ClassicBasic, "10 PRINT RATE")).is_empty());
}
