//! The REPL with no terminal.

use crate::sandbox::{Folder, Ran};

fn repl(language: &str, input: impl AsRef<[u8]>) -> Ran {
    Folder::new().feed(&format!("poliz --lang {language}"), input)
}

#[test]
fn entries_span_lines_and_build_on_each_other() {
    repl("rbasic", "f <- function(x) {\n\nx +\n1 }\n# note\nf(1)\n\"a\nb\"")
        .prints("2\n\"a\\nb\"\n");
    repl("vec", "var a = 2;\nfun f(x) {\nreturn x * 2;\n}\nf(a)\n").prints("4\n");
    repl("expr", "i = 0\nwhile i < 3 do\ni = i + 1\ndone\nprint i\n").prints("3\n");
    repl("dl", "(set a\n(val 1))\n(var a)\n").prints("(set a (val 1))\n(val 1)\n");
}

#[test]
fn an_error_loses_nothing_and_sets_the_status() {
    repl("rbasic", "x <- 1\nx <- y\nx <- )\nx\n").fails("1\n", "<stdin>:3:6");
    repl("dl", "(var a)\n(val 1)\n").fails("ERROR\n(val 1)\n", "Error at line 1");
}

#[test]
fn an_entry_left_unfinished_is_an_error() {
    repl("rbasic", "1\nc(2,\n").fails("1\n", "this '(' is not closed");
}

#[test]
fn a_program_reads_the_lines_that_follow_it() {
    repl("expr", "read a\n41\nprint a + 1\nprint b\n")
        .fails("42\n", "Undefined variable 'b' at line 4");
}

#[test]
fn an_error_in_an_earlier_entry_shows_that_entry() {
    repl("rbasic", "\nf <- function() y\n1\nf()\n").fails("1\n", "2 | f <- function() y");
}

#[test]
fn basic_stores_numbered_lines() {
    let session = "20 PRINT A\n10 A = 1\n30 PRINT 0\n30\n10 A = 2\nlist\nRUN\nPRINT A + 1\nNEW\nLIST\nPRINT A\n";
    repl("basic", session).fails("10 A = 2\n20 PRINT A\n2\n3\n", "'A' is not defined");
}

#[test]
fn list_takes_a_range_of_lines() {
    let listed = |request: &str| repl("basic", format!("10 END\n20 POP\n30 REM\n{request}\n"));
    listed("LIST 20").prints("20 POP\n");
    listed("list 15 - 30").prints("20 POP\n30 REM\n");
    listed("LIST -20\nLIST 30-").prints("10 END\n20 POP\n30 REM\n");
    listed("LIST 30-10\nLIST = 4\nPRINT LIST").prints("4\n");
}

#[test]
fn run_starts_afresh() {
    repl("classic-basic", "10 DIM B(2): A = A + 1: PRINT A\nRUN\nRUN\n").prints(" 1 \n 1 \n");
}

#[test]
fn a_file_from_windows_is_taken() {
    repl("rbasic", "\u{feff}1 +\r\n2\r\n\u{1a}").prints("3\n");
    repl("basic", "\u{feff}10 PRINT 1\r\nRUN\r\n").prints("1\n");
    repl("rbasic", b"\"\xD4\"\n\"\xCF\xF0\xE8\xE2\xE5\xF2\"\n")
        .fails("\"Привет\"\n", "encoding is unclear");
}

#[test]
fn each_entry_has_the_whole_time_limit() {
    Folder::new().feed("poliz --timeout 0.5", "x <- 1\nrepeat {}\nx\n").fails("1\n", "time limit");
}

#[test]
fn the_body_of_a_broken_function_is_not_run() {
    repl("rbasic", "f <- function() {\n1 2\n\"ran\"\n}\n3\n").fails("3\n", "<stdin>:2:3");
}

#[test]
fn run_may_name_its_first_line() {
    let run = |request: &str| {
        repl("classic-basic", format!("10 PRINT 1:DATA 7\n20 READ A:PRINT A\n{request}\n"))
    };
    run("RUN 20\nrun10").prints(" 7 \n 1 \n 7 \n");
    run("RUN 15").fails("", "line 15 does not exist");
    repl("basic", "10 PRINT 1\n20 PRINT 2\nRUN 20\n").prints("2\n");
}

#[test]
fn a_stored_line_is_checked_for_its_syntax_alone() {
    for language in ["basic", "classic-basic"] {
        let ran = repl(language, "20 PRINT (1\n10 PRINT FNA(B(1))\n30 GOTO 90\nLIST 20\n");
        assert_eq!((ran.status, &*ran.out), (0, "20 PRINT (1\n"));
        assert!(ran.err.starts_with("Error in line 20: expected"), "{ran:?}");
        assert_eq!(ran.err.matches("Error").count(), 1, "{ran:?}");
    }
    repl("classic-basic", "10 TOTAL=4\n20 PRINT TOTAL\nRUN\n").prints(" 4 \n");
}

#[test]
fn vec_keeps_what_a_failed_call_wrote_through_a_reference() {
    let functions = "fun g(p, q) { p = p + 1; q[0] = p; p = 1 / 0; }\nfun f(x, y) { g(x, y); }\n\
        fun twice(p, q) { p = p + 1; q = q * 10; return p / 0; }\n";
    let entries = "var a = 1;\nvar v = vec(0, 0);\nf(a, v);\na\nv\ntwice(a, a)\na\n";
    for jit in ["off", "always"] {
        repl(&format!("vec --jit {jit}"), format!("{functions}{entries}"))
            .fails("2\nvec(2, 0)\n30\n", "division by zero");
    }
}

#[test]
fn an_entry_of_several_lines_is_warned_of_once() {
    let ran = repl("rbasic --warn", "x <- 5\nif (x<-1) {\n2\n}\n");
    assert_eq!((ran.status, &*ran.out, ran.err.matches("Warning").count()), (0, "2\n", 1));
}

#[test]
fn quit_and_help_yield_to_variables() {
    for language in ["rbasic", "basic", "classic-basic", "vec", "expr", "dl"] {
        let ran = repl(language, "help\nQUIT\n)\n");
        assert!(ran.status == 0 && ran.out.contains(":poliz ENTRY"), "{ran:?}");
    }
    repl("rbasic", "quit <- 3\nquit\nq()\n4\n").prints("3\n");
    repl("expr", "help = 3\nhelp\n:quit\n4\n").prints("3\n");
    Folder::new().feed("RBasic", "quit\n1\n").fails("1\n", "1 Variable not defined");
}

#[test]
fn the_poliz_of_an_entry_is_shown_and_not_run() {
    let dump = |language: &str, text: &str| {
        Folder::new().run(&format!("poliz --lang {language} --dump-poliz -e '{text}'")).out
    };
    let entries = [("rbasic", "a + 1"), ("basic", "PRINT A"), ("vec", "a * 2"), ("dl", "(var a)")];
    for (language, text) in entries {
        repl(language, format!(":poliz {text}\n")).prints(&dump(language, text));
    }
    repl("expr", "a = 1 + 2\n:poliz\n").prints(&dump("expr", "a = 1 + 2"));
    repl("basic", "10 PRINT 1\n:poliz\n").prints(&dump("basic", "10 PRINT 1"));
    repl("expr", ":poliz\n").fails("", "Nothing has been entered");
}
