//! Ctrl+C, closed pipes and blocked input.

use crate::sandbox::{Folder, Ran, run};
use std::io::Read;
use std::process::Child;

pub fn interrupt(child: &Child) {
    // SAFETY: `kill` has no preconditions.
    assert_eq!(unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGINT) }, 0);
}

/// Runs RBasic that writes one byte to stderr when it is to be interrupted. Its input stays open.
fn interrupted(code: &str) -> Ran {
    let mut child = Folder::new()
        .command(&format!("exec RBasicScript -e '{code}'"))
        .current_dir("/")
        .spawn()
        .unwrap();
    let _input = child.stdin.take();
    child.stderr.as_mut().unwrap().read_exact(&mut [0]).unwrap();
    interrupt(&child);
    child.wait_with_output().unwrap().into()
}

#[test]
fn ctrl_c_ends_a_loop_and_keeps_the_output() {
    interrupted(r#"cat("kept"); message(""); repeat {}"#).is(1, "kept", "15 Interrupted\n");
}

#[test]
fn ctrl_c_ends_a_wait_for_input() {
    interrupted(r#"message(""); readLines()"#).is(1, "", "15 Interrupted\n");
}

#[test]
fn the_time_limit_ends_a_wait_for_input() {
    let folder = Folder::new();
    let mut child = folder.command("poliz --timeout 0.2 --lang expr -e 'read a'").spawn().unwrap();
    let _input = child.stdin.take();
    Ran::from(child.wait_with_output().unwrap()).fails("", "time limit");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    run("{ poliz -e 'repeat print(1)'; echo $? >&2; } | head -n 1").is(0, "1\n", "0\n");
    run("{ yes 1 2> /dev/null | poliz; echo $? >&2; } | head -n 1").is(0, "1\n", "0\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    run("poliz -e 1 > /dev/full").fails("", "cannot write output");
}
