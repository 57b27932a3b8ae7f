//! Runs a case, and judges or blesses what came out.

use crate::process::{self, Bounds, Finished, Supervisor};
use crate::{Case, compare};
use std::process::{Command, Stdio};
use std::{fmt, io, path::Path, path::PathBuf};

/// How `poliz --strict` ends each refusal.
const REFUSAL: &str = "which --strict refuses";

/// What runs the programs.
#[derive(Clone, Debug)]
pub enum Interpreter {
    /// A `poliz` binary, with options that come before a case's own.
    Poliz(PathBuf, Vec<String>),
    /// A shell command, in which `{}` stands for the program. Without one, the program comes last.
    Shell(String),
}

/// How a case went.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// As expected.
    Passed,
    /// What it expects has been rewritten.
    Blessed,
    /// It was not run, for this reason.
    Skipped(&'static str),
    /// Not as expected.
    Failed(Failure),
}

/// What is wrong with a case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    /// In one line.
    pub summary: String,
    /// The diff and the start of stderr, if they help.
    pub details: String,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure { summary: error.to_string(), details: String::new() }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.summary)?;
        self.details.lines().try_for_each(|line| write!(f, "\n    {line}"))
    }
}

/// Runs cases on one interpreter.
#[derive(Clone, Debug)]
pub struct Runner<'a> {
    /// The interpreter.
    pub interpreter: Interpreter,
    /// What each run may take.
    pub bounds: Bounds,
    /// With one, cases must be run one at a time.
    pub supervisor: Option<&'a Supervisor>,
}

impl Runner<'_> {
    /// Runs a case, and compares the result with its files.
    pub fn check(&self, case: &Case) -> Verdict {
        self.judge(case, |run| Ok(faults(case, run)?.map_or(Verdict::Passed, Verdict::Failed)))
    }

    /// Runs a case, and makes its files expect the result. One that passes is left alone.
    pub fn bless(&self, case: &Case) -> Verdict {
        self.judge(case, |run| {
            let Some(failure) = faults(case, run)? else { return Ok(Verdict::Passed) };
            let errors = match run.status {
                0 if run.stderr.is_empty() => None,
                1 if !run.stderr.is_empty() => {
                    let kept = case
                        .errors()?
                        .filter(|it| compare::missing_line(it, &run.stderr).is_none());
                    Some(kept.unwrap_or_else(|| compare::headlines(&run.stderr)))
                }
                status => {
                    let why = if status == 0 {
                        "it exits 0, yet writes to stderr"
                    } else {
                        &failure.summary
                    };
                    return Err(Failure {
                        summary: format!("cannot be blessed: {why}"),
                        ..failure
                    });
                }
            };
            case.write("out", Some(&*run.stdout).filter(|output| !output.is_empty()))?;
            case.write("err", errors.as_deref().map(str::as_bytes))?;
            Ok(Verdict::Blessed)
        })
    }

    /// Whether `poliz`, a binary, refuses the case under `--strict`.
    pub fn uses_extension(&self, poliz: &Path, case: &Case) -> bool {
        let interpreter = Interpreter::Poliz(poliz.to_owned(), vec!["--strict".to_owned()]);
        let run = Runner { interpreter, ..*self }.run(case);
        run.is_ok_and(|run| String::from_utf8_lossy(&run.stderr).contains(REFUSAL))
    }

    /// Runs a case to its end.
    pub fn run(&self, case: &Case) -> Result<Finished, Failure> {
        let mut command = match &self.interpreter {
            Interpreter::Poliz(binary, options) => {
                let own = case.options()?.unwrap_or_default();
                let mut command = Command::new(binary);
                // The case's options may end in `-- ARGS`, so the program comes before them.
                command.args(options).arg(as_operand(&case.program)).args(own);
                command
            }
            Interpreter::Shell(template) => shell(template, &as_operand(&case.program)),
        };
        command.stdin(case.input()?.map_or_else(Stdio::null, Stdio::from));
        process::run(command, self.bounds, self.supervisor)
    }

    fn judge(&self, case: &Case, judge: impl Fn(&Finished) -> Result<Verdict, Failure>) -> Verdict {
        if matches!((&self.interpreter, case.options()), (Interpreter::Shell(_), Ok(Some(_)))) {
            return Verdict::Skipped("has options for poliz");
        }
        self.run(case).and_then(|run| judge(&run)).unwrap_or_else(Verdict::Failed)
    }
}

/// All that differs between a run and what the case expects.
fn faults(case: &Case, run: &Finished) -> io::Result<Option<Failure>> {
    let (output, errors) = (case.output()?, case.errors()?);
    let (mut faults, mut details) = (Vec::new(), Vec::new());
    if run.stdout != output {
        faults.push("wrong output".to_owned());
        details.push(compare::diff(&output, &run.stdout));
    }
    let status = i32::from(errors.is_some());
    if run.status != status {
        faults.push(format!("exit status {}, expected {status}", run.status));
    } else if let Some(line) = errors.as_ref().and_then(|it| compare::missing_line(it, &run.stderr))
    {
        faults.push(format!("stderr lacks \"{line}\""));
    } else if run.stderr.is_empty() == errors.is_some() {
        let fault = if errors.is_some() { "no message on stderr" } else { "stderr is not empty" };
        faults.push(fault.to_owned());
    }
    details.extend(process::stderr_details(&run.stderr));
    Ok((!faults.is_empty())
        .then(|| Failure { summary: faults.join("; "), details: details.join("\n") }))
}

/// A path that no command takes for an option or a subcommand.
fn as_operand(path: &Path) -> PathBuf {
    let is_safe =
        path.extension().is_some() && !path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_safe { path.to_owned() } else { Path::new(".").join(path) }
}

/// The path reaches the shell as a variable, so that nothing in it is ever read as a command.
fn shell(template: &str, program: &Path) -> Command {
    let (shell, flag, path) = match cfg!(windows) {
        true => ("cmd", "/C", "\"%POLIZ_CASE%\""),
        false => ("sh", "-c", "\"$POLIZ_CASE\""),
    };
    let line = match template.contains("{}") {
        true => template.replace("'{}'", "{}").replace("\"{}\"", "{}").replace("{}", path),
        false => format!("{template} {path}"),
    };
    let mut command = Command::new(shell);
    command.env("POLIZ_CASE", program).arg(flag);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::raw_arg(&mut command, format!("\"{line}\""));
    #[cfg(not(windows))]
    command.arg(line);
    command
}
