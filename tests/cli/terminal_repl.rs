//! The REPL on a terminal.

use crate::sandbox::Folder;
use crate::terminal::{CTRL_C, CTRL_D, LEFT, Terminal, UP};

fn start(folder: &Folder, line: &str) -> Terminal {
    let mut terminal = Terminal::start(folder, line);
    terminal.prompt("> ");
    terminal
}

#[test]
fn every_language_has_prompts() {
    type Exchanges<'a> = &'a [(&'a str, &'a str)];
    let sessions: [(&str, Exchanges, &str, &str); 7] = [
        ("RBasic", &[("x <- c(1,", "+ "), ("2)", "> ")], "x", "1 2\n"),
        ("poliz", &[("x <-", "+ "), ("", "+ "), ("2", "> ")], "x", "2\n"),
        ("poliz --lang basic", &[("10 PRINT 7 / 2", "> ")], "RUN", "3\n"),
        ("poliz --lang classic-basic", &[("A=7/2", "> ")], "PRINT A", " 3.5 \n"),
        ("poliz --lang vec", &[("fun f() {", "+ "), ("return 1; }", "> ")], "print(f());", "1\n"),
        (
            "poliz --lang expr",
            &[("if 1 then", "+ "), ("a = 5", "+ "), ("done", "> ")],
            "print a",
            "5\n",
        ),
        ("poliz --lang dl", &[("(add (val 1)", "+ ")], "(val 2))", "(val 3)\n"),
    ];
    for (command, silent, last, output) in sessions {
        let folder = Folder::new();
        let mut terminal = start(&folder, command);
        silent
            .iter()
            .for_each(|(line, prompt)| assert_eq!(terminal.enter(line, prompt), "", "{command}"));
        assert_eq!(terminal.enter(last, "> "), output);
        assert_eq!(terminal.press(CTRL_D).status(), Some(0));
    }
}

#[test]
fn ctrl_c_stops_a_run_then_an_entry_then_the_repl() {
    let folder = Folder::new();
    let mut terminal = start(&folder, "RBasic");
    terminal.press("x <- 42; 6 * 9; repeat {}\r").until("54");
    assert!(terminal.press(CTRL_C).prompt("> ").ends_with("\n15 Interrupted\n"));
    terminal.enter("x <- (", "+ ");
    terminal.press(CTRL_C).prompt("> ");
    assert_eq!(terminal.enter("x", "> "), "42\n");
    assert_eq!(terminal.press(CTRL_C).status(), Some(0));
}

#[test]
fn lines_are_edited_and_recalled_also_in_the_next_session() {
    let folder = Folder::new();
    let mut terminal = start(&folder, "RBasic");
    assert_eq!(terminal.enter(&format!("13{LEFT}2"), "> "), "123\n");
    assert_eq!(terminal.enter(&format!("{UP} * 2"), "> "), "246\n");
    terminal.press(CTRL_D).status();
    assert_eq!(start(&folder, "RBasic").enter(UP, "> "), "246\n");
}

#[test]
fn pasted_lines_all_run() {
    let folder = Folder::new();
    start(&folder, "RBasic")
        .press("a <- 6\rf <- function(x) {\rx * 7\r}\rf(a) + 1\r")
        .until("43\r\n");
}

#[test]
fn a_prompt_does_not_erase_an_unended_line() {
    let folder = Folder::new();
    assert_eq!(start(&folder, "RBasic").enter("cat(12)", "> "), "12\n");
}

#[test]
fn a_question_is_shown_before_its_answer_is_read() {
    let folder = Folder::new();
    let mut terminal = start(&folder, "poliz --lang classic-basic");
    terminal.press("INPUT \"AGE\"; A\r").until("AGE? ");
    assert_eq!(terminal.press("7\r").prompt("> "), "7\n");
    assert_eq!(terminal.enter("PRINT A", "> "), " 7 \n");
}

#[test]
fn errors_have_colour_unless_it_is_declined() {
    let folder = Folder::new();
    let error = |command| Terminal::start(&folder, command).until("not defined");
    assert!(error("poliz -e x").contains("\x1b["));
    assert_eq!(error("env NO_COLOR=1 poliz -e x"), "1 Variable ");
    assert_eq!(error("RBasicScript -e x"), "1 Variable ");
}

#[test]
fn warnings_are_for_a_terminal_unless_asked_for() {
    let (folder, run) = (Folder::new(), "poliz --lang classic-basic -e '10 PRINT 7+PI'");
    let shown = |line: &str| Terminal::start(&folder, line).until(" 7 \r\n");
    assert!(shown(run).contains("Warning in line 10: 'PI' is never assigned"));
    assert_eq!(shown(&format!("{run} --no-warn")), "");
    folder.run(run).prints(" 7 \n");
    let ran = folder.run(&format!("{run} --warn"));
    assert!((ran.status, &*ran.out) == (0, " 7 \n") && ran.err.starts_with("Warning"), "{ran:?}");
}

#[test]
fn cls_clears_only_a_terminal() {
    let (folder, run) = (Folder::new(), "poliz --lang classic-basic -e '10 CLS:PRINT 7'");
    assert_eq!(Terminal::start(&folder, run).until(" 7"), "\x1b[H\x1b[2J");
    folder.run(run).prints(" 7 \n");
}
