//! The commands that check, run and trace a POLIZ.

use crate::sandbox::{Folder, run};

#[test]
fn every_command_prints_what_the_manual_says() {
    crate::transcript::follow(include_str!("../../docs/poliz.md"), &Folder::new());
}

#[test]
fn the_verdict_is_the_first_word_and_the_status() {
    let folder = Folder::new().with("sum.expr", "a + b");
    for (answer, status, verdict) in
        [("a b +", 0, "right"), ("b a +", 1, "wrong"), ("", 1, "wrong")]
    {
        let ran = folder.feed("poliz --check-poliz - sum.expr", answer);
        assert_eq!((ran.status, ran.out.lines().next(), &*ran.err), (status, Some(verdict), ""));
    }
}

#[test]
fn addresses_may_be_held_to_one_start() {
    let folder = Folder::new().with("if.expr", "if a then print 1\nprint 2");
    let status = |option| {
        folder
            .feed(&format!("poliz --check-poliz - if.expr {option}"), "a 5 !F 1 print 2 print")
            .status
    };
    assert_eq!(["", "--addresses 0", "--addresses 1"].map(status), [0, 0, 1]);
    run("poliz --lang expr --run-poliz --addresses 0 -e '0 5 !F 1 print 2 print'").prints("2\n");
}

#[test]
fn what_is_no_fault_of_the_answer_gets_no_verdict() {
    let folder = Folder::new().with("answer", "a b +").with("binary", b"\x7fELF\x02\0\0\0\xff\xfe");
    folder.run("poliz --check-poliz answer -e 'a +* b'").is_refused("no answer can be judged");
    folder.run("poliz --check-poliz missing -e a").is_refused("cannot read missing");
    folder.run("poliz --check-poliz binary -e a").is_refused("cannot read binary");
    folder.run("poliz --check-poliz /dev/zero -e a").is_refused("at most 64 MB");
    folder.run("poliz --check-poliz - -").is_refused("both the answer and the program");
    folder.run("poliz --check-poliz answer").is_refused("name a program");
    folder.run("poliz --run-poliz answer").is_refused("--lang");
}

#[test]
fn an_answer_may_come_from_any_editor() {
    let utf16: Vec<u8> =
        "\u{feff}x \"да\"\r\n<-\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let ran =
        Folder::new().with("answer", utf16).run("poliz --check-poliz answer -e 'x <- \"да\"'");
    assert_eq!(ran.status, 0, "{ran:?}");
}

#[test]
fn a_poliz_reads_input_and_obeys_limits() {
    let folder = Folder::new().with("square", "x read x x * print").with("endless", "1 !");
    folder.feed("poliz --lang expr --run-poliz square", "12").prints("144\n");
    folder.run("poliz --lang expr --run-poliz endless --timeout 0.05").fails("", "time limit");
}

#[test]
fn a_page_is_written_even_if_the_program_fails() {
    let folder = Folder::new();
    folder.run("poliz --trace-html page.html -e '1; y'").fails("1\n", "Variable not defined");
    assert!(folder.read("page.html").unwrap().contains("Variable not defined"));
}

#[test]
fn a_page_never_replaces_the_program() {
    let folder = Folder::new().with("a.rbs", "1");
    folder.run("poliz --trace-html a.rbs a.rbs").is_refused("would overwrite");
    folder.run("poliz --trace-html no/page.html a.rbs").is_refused("cannot write");
    assert_eq!(folder.read("a.rbs").as_deref(), Some("1"));
}
