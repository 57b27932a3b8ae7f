//! Every case under `tests/cases` and `examples`, in every JIT mode.
//!
//! With `BLESS=1`, the interpreter's results become what the cases expect.

#[path = "support/modes.rs"]
mod modes;

use libtest_mimic::{Arguments, Trial};
use poliz::Language;
use poliz_golden::Verdict;
use std::process::ExitCode;

fn main() -> std::io::Result<ExitCode> {
    let bless = std::env::var_os("BLESS").is_some_and(|value| value == "1");
    let folders = ["tests/cases".into(), "examples".into()];
    let cases = poliz_golden::find(&folders, |path| Language::of_extension(path).is_some())?;
    let trials = cases.into_iter().map(|case| {
        Trial::test(case.name(), move || {
            if bless && let Verdict::Failed(failure) = modes::interpreting().bless(&case) {
                return Err(failure.into());
            }
            modes::check(&case)
        })
    });
    Ok(libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit_code())
}
