//! Interpreters with fixed file names, commands that cannot be run, and cases side by side.

use crate::sandbox::{Folder, run};
use std::{fs::File, io::Read, os::fd::FromRawFd, ptr::null_mut};

const FILES: &str = "--input-file input.txt --output-file output.txt";

fn two_cases() -> Folder {
    Folder::new()
        .with("cases/a.dl", "(val 1)")
        .with("cases/a.out", "(val 1)\n")
        .with("cases/b.dl", "(add (val 0) (val 1))")
        .with("cases/b.out", "(val 1)\n")
}

#[test]
fn a_relative_command_is_found_from_a_fresh_folder() {
    let script = "[ $# = 0 ] && [ \"$(ls)\" = input.txt ] && poliz input.txt -o output.txt";
    let folder = ["mine", "my build/run", "class/ann/run"]
        .into_iter()
        .fold(two_cases(), |folder, name| folder.with_script(name, script))
        .with("input.txt", "(val 2)")
        .with("dl/a folder that is also a word", "");
    for command in [
        "./mine",
        "'sh mine'",
        "'true && \"my build/run\"'",
        "'poliz --lang dl input.txt > ./output.txt'",
        "'poliz {} -o output.txt'",
        "'{student}/run' --class class",
        "\"'{student}/run'\" --class class",
    ] {
        folder.run(&format!("poliz test cases {FILES} --with {command}")).has_full_marks();
    }
    assert_eq!(folder.read("output.txt"), None);
}

#[test]
fn no_case_passes_on_a_stale_file() {
    let script = "grep -q add input.txt || poliz input.txt -o output.txt";
    let folder = two_cases().with_script("mine", script).with("output.txt", "(val 1)\n");
    let ran = folder.run(&format!("poliz test cases {FILES} --with ./mine"));
    assert!(ran.out.starts_with("FAIL cases/b.dl: output.txt was not written"), "{ran:?}");
    assert!(ran.out.ends_with("1 passed, 1 failed\n"), "{ran:?}");
}

#[test]
fn an_output_file_can_neither_flood_nor_block() {
    for (script, fault) in
        [("yes > output.txt", "more than 1 MB"), ("mkfifo output.txt", "not written")]
    {
        let folder = two_cases().with_script("mine", script);
        let ran =
            folder.run(&format!("poliz test cases/a.dl {FILES} --max-output 1 --with ./mine"));
        assert!(ran.status == 1 && ran.out.contains(fault), "{ran:?}");
    }
}

#[test]
fn a_command_that_cannot_be_run_marks_nobody_down() {
    let folder = two_cases().with("unexecutable", "").with_script("inner", "./absent");
    for (command, reason) in [
        ("./absent {}", "./absent"),
        ("absent < {} | cat", "absent"),
        ("./absent {} 2> /dev/null", "exit status 127"),
        ("cp {} input.txt; ./absent; cat output.txt", "./absent"),
        ("./unexecutable", "Permission denied"),
        ("./inner", "./absent"),
        ("sh absent.sh {}", "absent.sh"),
        ("poliz {} |", "yntax error"),
    ] {
        folder
            .run(&format!("poliz test cases --csv marks.csv --with '{command}'"))
            .is_refused(reason);
    }
    assert_eq!(folder.read("marks.csv"), None);
    // An error is what these cases ask for, and the shell's is not it.
    run("poliz test --course vec --filter errors/ --with ./absent").is_refused("./absent");
}

#[test]
fn a_run_with_no_case_left_is_refused() {
    let folder = Folder::new().with("a.rbs", "2^3").with("b.rbs", "").with("b.args", "--check");
    let ran = folder.run("poliz test . --strict --with poliz");
    ran.is_refused("no case is left to run: each uses an extension or has options for poliz");
}

#[test]
fn a_class_and_its_place_in_the_command_go_together() {
    let folder = two_cases().with("class/notes.txt", "");
    folder.run("poliz test cases --with '{student}/run'").is_refused("needs --class");
    folder.run("poliz test cases --class class --with poliz").is_refused("needs {student}");
    folder.run("poliz test cases --class class --with '{student}/run'").is_refused("no folder");
    folder.run("poliz test cases --class cases/.. --with '{student}/run'").is_refused("/run");
}

#[test]
fn jobs_run_side_by_side_and_outlive_each_others_clean_up() {
    // Neither case can end before the other has started; `a` then leaves a stray to be swept.
    let script = r#"touch "$1.started"
        until [ -e cases/a.dl.started ] && [ -e cases/b.dl.started ]; do sleep 0.01; done
        case $1 in *a.dl) sleep 600 & ;; *) sleep 0.3;; esac
        poliz "$1""#;
    let folder = two_cases().with_script("mine", script);
    folder
        .run("poliz test cases --jobs 2 --timeout 60 --with ./mine")
        .prints("2 passed, 0 failed\n");
}

#[test]
fn progress_shows_on_a_terminal() {
    let (mut master, mut slave) = (0, 0);
    // SAFETY: null asks for the defaults, and both descriptors are new, so they are ours to own.
    let (mut screen, terminal) = unsafe {
        assert_eq!(libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()), 0);
        (File::from_raw_fd(master), File::from_raw_fd(slave))
    };
    let folder = two_cases();
    let mut command = folder.command("poliz test cases");
    let output = command.stderr(terminal).output().unwrap();
    let mut shown = [0; 4096];
    let count = screen.read(&mut shown).unwrap();
    assert!(String::from_utf8_lossy(&shown[..count]).contains("] 0/2"));
    assert_eq!(output.stdout, b"2 passed, 0 failed\n");
}
