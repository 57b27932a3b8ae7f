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
