//! Each program in `tests/passes/PASS` has beside it, as `.mir`, its MIR after that pass.
//!
//! Switching the pass off must change that MIR, or the program would not show what the pass does,
//! and must not change the output. With `BLESS=1`, the MIR is written instead of compared.

#[path = "support/process.rs"]
mod process;

use libtest_mimic::{Arguments, Failed, Trial};
use poliz::{Builder, Language};
use process::Poliz;
use std::path::Path;
use std::process::ExitCode;

fn main() -> std::io::Result<ExitCode> {
    let mut trials = Vec::new();
    for pass in Builder::passes() {
        for entry in Path::new("tests/passes").join(pass).read_dir()? {
            let path = entry?.path();
            if let Some(language) = Language::of_extension(&path) {
                let name = path.display().to_string();
                trials.push(Trial::test(name, move || check(pass, language, &path)));
            }
        }
    }
    Ok(libtest_mimic::run(&Arguments::from_args(), trials).exit_code())
}

fn check(pass: &str, language: Language, path: &Path) -> Result<(), Failed> {
    let poliz = Poliz::new(language.name(), &std::fs::read_to_string(path)?);
    let options = format!("--jit after-20 --dump-mir={pass}");
    let (with, without) =
        (poliz.run(&options), poliz.run(&format!("{options} --disable-pass {pass}")));
    let output = poliz.run("--jit off").output;
    assert!(with.status.success() && !output.is_empty(), "{}", with.errors);
    assert_eq!([&with.output, &without.output], [&output; 2]);
    assert!(pass == "build" || with.errors != without.errors, "{pass} changes nothing here");

    let expected = path.with_extension("mir");
    if std::env::var_os("BLESS").is_some_and(|value| value == "1") {
        std::fs::write(&expected, &with.errors)?;
    }
    if std::fs::read_to_string(&expected)? != with.errors {
        return Err(format!("{} differs from:\n{}", expected.display(), with.errors).into());
    }
    Ok(())
}
