//! No program takes the engine down: each limit holds in both tiers, and ends in an error.
//!
//! Nothing here asserts on speed. A run that a limit does not end goes on for ever, and is killed.

#![cfg(unix)]

#[cfg(target_os = "linux")]
mod address_space;
mod depth;
#[cfg(target_os = "linux")]
mod fallback;
mod lists;
mod memory;
mod native;
mod output;
#[path = "../support/process.rs"]
mod process;
mod size;
mod time;

use process::{Finished, Poliz};

const TIERS: [&str; 3] = ["--jit off", "--jit auto", "--jit always"];

/// Asserts that the run ended in an error of the program that says `message`.
#[track_caller]
fn assert_failed(run: &Finished, message: &str, what: &str) {
    let said = run.errors.to_lowercase().contains(message);
    let ended = run.status.code() == Some(1) && !run.crashed();
    assert!(
        ended && said,
        "{what:.400}\n{}, without `{message}`:\n{:.800}",
        run.status,
        run.errors
    );
}

/// Asserts that in every tier the program fails with `message`, having printed `output`.
#[track_caller]
fn fails(language: &str, source: &str, options: &str, message: &str, output: &str) {
    let poliz = Poliz::new(language, source);
    for tier in TIERS {
        let (run, what) = (poliz.run(&format!("{tier} {options}")), format!("{tier}: {source}"));
        assert_failed(&run, message, &what);
        assert_eq!(run.output, output, "{what:.400}");
    }
}

/// Asserts that in every tier the program ends well, having printed `output`.
#[track_caller]
fn prints(language: &str, source: &str, options: &str, output: &str) {
    let poliz = Poliz::new(language, source);
    for tier in TIERS {
        let run = poliz.run(&format!("{tier} {options}"));
        assert!(run.status.success(), "{tier}: {source:.400}\n{}\n{:.800}", run.status, run.errors);
        assert!(run.output == output, "{tier}: {source:.400}\nprinted {:.400}", run.output);
    }
}
