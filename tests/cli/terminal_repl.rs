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

#[test]
fn a_pasted_tab_is_kept() {
    let folder = Folder::new();
    start(&folder, "RBasic").press("x\t<- nchar(\"a\tb\")\r\tx * 111\r").until("333\r\n");
    start(&folder, "poliz --lang basic").press("10\tPRINT\t6 * 7\rRUN\r").until("42\r\n");
}

#[test]
fn a_pasted_answer_goes_to_the_program() {
    for end in ["\r", "\n", "\r\n"] {
        let folder = Folder::new();
        let mut terminal = start(&folder, "poliz --lang classic-basic");
        let lines = ["10 INPUT A", "20 PRINT A*2", "RUN", "10", "PRINT A*9", ""];
        terminal.press(lines.join(end)).until("? 10\r\n 20 \r\n");
        terminal.until(" 90 \r\n");
        terminal.prompt("> ");
        assert_eq!(terminal.enter("LIST", "> "), "10 INPUT A\n20 PRINT A*2\n");
    }
}

#[test]
fn a_paste_may_be_longer_than_the_terminals_buffer() {
    let folder = Folder::new();
    let lines: String = (1..=600).map(|it| format!("{it}\tS=S+LEN(\"я\tя\")\r")).collect();
    let mut terminal = start(&folder, "poliz --lang classic-basic");
    terminal.press(lines + "700 INPUT A:PRINT S+A\rRUN\r5\r").until(" 1805 \r\n");
}

#[test]
fn ctrl_c_drops_the_rest_of_a_paste() {
    let folder = Folder::new();
    let mut terminal = start(&folder, "RBasic");
    terminal.press("x <- 1; 6 * 9; repeat {}\rx <- 2\r").until("54");
    terminal.press(CTRL_C).prompt("> ");
    assert_eq!(terminal.enter("x", "> "), "1\n");
}

#[test]
fn a_byte_that_is_not_utf_8_loses_nothing() {
    let folder = Folder::new();
    let mut terminal = start(&folder, "RBasic");
    terminal.enter("x <- 5", "> ");
    terminal.press(b"x <- \"\xFF\"\r").until("--encoding");
    terminal.prompt("> ");
    assert_eq!(terminal.enter("x", "> "), "5\n");
    let mut terminal = start(&folder, "RBasic --encoding windows-1251");
    terminal.press(b"toupper(\"\xFF\xFE\")\r").until("\"ЯЮ\"\r\n");
}

#[test]
fn tab_completes_keywords_built_ins_and_variables() {
    let sessions = [
        ("poliz", "velocity <- 7", "velo", "city", "", "7\n"),
        ("poliz", "", "toup", "per", "('a')", "\"A\"\n"),
        ("poliz --lang basic", "LET Total = 7", "pri", "PRINT", " Total", "7\n"),
        ("poliz --lang classic-basic", "SPEED=7", "? spee", "SPEED", "", " 7 \n"),
        ("poliz --lang vec", "fun seven() { return 7; }", "sev", "en", "()", "7\n"),
        ("poliz --lang expr", "SEVEN[x] = 7", "SEV", "EN", "[0]", "7\n"),
        ("poliz --lang dl", "", "(bl", "ock", " (val 7))", "(val 7)\n"),
    ];
    for (command, first, start_of_word, completed, rest, output) in sessions {
        let folder = Folder::new();
        let mut terminal = start(&folder, command);
        terminal.enter(first, "> ");
        terminal.press(format!("{start_of_word}\t")).until(completed);
        assert_eq!(terminal.enter(rest, "> "), output, "{command}");
    }
}

#[test]
fn only_poliz_has_a_banner() {
    let folder = Folder::new();
    let banner = Terminal::start(&folder, "poliz --lang vec").prompt("> ");
    assert!(banner.starts_with("poliz ") && banner.lines().count() == 1, "{banner}");
    let mut terminal = Terminal::start(&folder, "RBasic");
    assert_eq!(terminal.prompt("> "), "");
    assert!(terminal.enter("help", "> ").contains(":poliz"));
    assert_eq!(terminal.press("quit\r").status(), Some(0));
}

#[test]
fn a_terminal_that_cannot_edit_still_has_prompts() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "env TERM=dumb poliz --lang classic-basic");
    terminal.until("> ");
    terminal.press("10\tINPUT A:PRINT A*2\rRUN\r21\r").until(" 42 \r\n> ");
    assert_eq!(terminal.press(CTRL_D).status(), Some(0));
}
