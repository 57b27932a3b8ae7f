//! Runs a golden case in every JIT mode, or in those that `POLIZ_MODES` lists with blanks between.
//! `POLIZ_BINARY` names another build to test.

use libtest_mimic::Failed;
use poliz_golden::{Bounds, Case, Interpreter, Runner, Verdict};
use std::time::Duration;

/// The last enters and leaves machine code in the middle of short loops.
const MODES: [&str; 4] = ["off", "auto", "always", "after-2"];

/// A runner that only interprets, whose results are the ones to expect.
pub fn interpreting() -> Runner<'static> {
    runner(MODES[0])
}

/// Fails unless the case passes in each mode.
pub fn check(case: &Case) -> Result<(), Failed> {
    let modes = std::env::var("POLIZ_MODES").unwrap_or_else(|_| MODES.join(" "));
    modes.split(' ').try_for_each(|mode| match runner(mode).check(case) {
        Verdict::Failed(failure) => Err(format!("with --jit {mode}: {failure}").into()),
        _ => Ok(()),
    })
}

fn runner(mode: &str) -> Runner<'static> {
    let options = vec!["--jit".to_owned(), mode.to_owned()];
    let binary = std::env::var_os("POLIZ_BINARY").unwrap_or(env!("CARGO_BIN_EXE_poliz").into());
    let interpreter = Interpreter::Poliz(binary.into(), options);
    // The bound only ends a hang: a busy machine must not fail a case.
    let bounds = Bounds { time: Duration::from_secs(120), ..Bounds::default() };
    Runner { interpreter, bounds, supervisor: None }
}
