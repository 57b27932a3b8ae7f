//! Runs a case, and judges or blesses what came out.

use crate::case::{naming, unless_absent};
use crate::judge::{self, Comparison, exact};
use crate::process::{self, Bounds, Finished, Supervisor};
use crate::{Attempt, Case, Exercise, Failure, ShellCommand, Verdict};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fs, time::Instant};

/// How `poliz --strict` ends each refusal.
const REFUSAL: &str = "which --strict refuses";

/// What runs the programs.
#[derive(Clone, Debug)]
pub enum Interpreter {
    /// A `poliz` binary, with options that come before a case's own.
    Poliz(PathBuf, Vec<String>),
    /// Somebody else's.
    Shell(ShellCommand),
}

/// Runs cases on one interpreter.
#[derive(Clone, Debug)]
pub struct Runner<'a> {
    /// The interpreter.
    pub interpreter: Interpreter,
    /// What each run may take.
    pub bounds: Bounds,
    /// With one, every child of this process must be started by a runner that has it.
    pub supervisor: Option<&'a Supervisor>,
}

impl Runner<'_> {
    /// Runs a case, and compares the result with its files exactly.
    pub fn check(&self, case: &Case) -> Verdict {
        verdict_on(case, |exercise| self.attempt(exercise, Comparison::Exact))
    }

    /// Runs a case, and makes its files expect the result. One that passes is left alone.
    pub fn bless(&self, case: &Case) -> Verdict {
        verdict_on(case, |exercise| self.rewrite(exercise))
    }

    /// Runs a case to its end.
    pub fn run(&self, case: &Case) -> Result<Finished, Failure> {
        self.execute(&case.load()?)
    }

    /// Runs an exercise, and judges the result.
    pub fn attempt(&self, exercise: &Exercise, by: Comparison) -> Attempt {
        let mut attempt = self.judge(exercise, |run| {
            judge::faults(exercise, run, by).map_or(Ok(Verdict::Passed), Err)
        });
        // Whoever runs their own cases on poliz has the program at hand, and a bare diff serves best.
        let is_coursework =
            self.shell().is_some() || by == Comparison::Loose || exercise.about.passage.is_some();
        if is_coursework && let Verdict::Failed(failure) = attempt.verdict {
            attempt.verdict = Verdict::Failed(judge::introduce(exercise, failure));
        }
        attempt
    }

    /// Blesses an exercise that was read from files.
    pub fn rewrite(&self, exercise: &Exercise) -> Attempt {
        self.judge(exercise, |run| {
            let Some(failure) = judge::faults(exercise, run, Comparison::Exact) else {
                return Ok(Verdict::Passed);
            };
            let refuse = |why: &str| Failure {
                summary: format!("cannot be blessed: {why}"),
                details: failure.details.clone(),
            };
            if let Some(why) = self.shell().and_then(|shell| shell.false_start(run)) {
                return Err(refuse(&why));
            }
            let errors = match (run.status, run.stderr.is_empty()) {
                (0, true) => None,
                (0, false) => return Err(refuse("it exits 0, yet writes to stderr")),
                (1, false) => {
                    let still_holds = |it: &String| exact::missing_line(it, &run.stderr).is_none();
                    let kept = exercise.errors.clone().filter(still_holds);
                    Some(kept.unwrap_or_else(|| exact::headlines(&run.stderr)))
                }
                _ => return Err(refuse(&failure.summary)),
            };
            let case = Case { program: exercise.path.clone() };
            case.write("out", Some(&*run.stdout).filter(|output| !output.is_empty()))?;
            case.write("err", errors.as_deref().map(str::as_bytes))?;
            Ok(Verdict::Blessed)
        })
    }

    /// Cuts an exercise down to the course language, asking `poliz`, a binary. It is to be skipped
    /// if it needs an extension. Another interpreter is spared the hints under our error messages.
    pub fn restrict(&self, poliz: &Path, exercise: &mut Exercise) {
        let run = |options: &[&str]| {
            let options = options.iter().map(|it| it.to_string()).collect();
            Runner { interpreter: Interpreter::Poliz(poliz.to_owned(), options), ..*self }
                .execute(exercise)
        };
        let passes = |run: &Finished| judge::faults(exercise, run, Comparison::Exact).is_none();
        let Ok(strict) = run(&["--strict"]) else { return };
        let stderr = String::from_utf8_lossy(&strict.stderr);
        if stderr.contains(REFUSAL) || !passes(&strict) && run(&[]).is_ok_and(|it| passes(&it)) {
            exercise.skip = Some("uses an extension");
        } else if let (Some(_), Some(errors)) = (self.shell(), &mut exercise.errors) {
            let headlines = exact::headlines(&strict.stderr);
            let is_hint = |line: &str| stderr.contains(line) && !headlines.contains(line);
            *errors = errors.lines().filter(|it| !is_hint(it)).flat_map(|it| [it, "\n"]).collect();
        }
    }

    /// Why this runner will not run an exercise.
    pub(crate) fn reason_to_skip(&self, exercise: &Exercise) -> Option<&'static str> {
        let is_ours_only = self.shell().is_some() && exercise.options.is_some();
        exercise.skip.or(is_ours_only.then_some("has options for poliz"))
    }

    fn shell(&self) -> Option<&ShellCommand> {
        match &self.interpreter {
            Interpreter::Shell(shell) => Some(shell),
            Interpreter::Poliz(..) => None,
        }
    }

    fn judge(
        &self,
        exercise: &Exercise,
        judge: impl FnOnce(&Finished) -> Result<Verdict, Failure>,
    ) -> Attempt {
        if let Some(why) = self.reason_to_skip(exercise) {
            return Attempt::skipped(why);
        }
        if let Some(why) = self.shell().and_then(|shell| shell.obstacle(&exercise.path)) {
            return Attempt::unstarted(why);
        }
        let start = Instant::now();
        let run = self.execute(exercise);
        let time = start.elapsed();
        let false_start =
            self.shell().zip(run.as_ref().ok()).and_then(|(shell, run)| shell.false_start(run));
        let verdict = run.and_then(|run| {
            judge(&run).map_err(|failure| match &run.unwritten {
                Some(file) => {
                    let summary =
                        format!("{} was not written; {}", file.display(), failure.summary);
                    Failure { summary, ..failure }
                }
                None => failure,
            })
        });
        Attempt { verdict: verdict.unwrap_or_else(Verdict::Failed), time, false_start }
    }

    fn execute(&self, exercise: &Exercise) -> Result<Finished, Failure> {
        let fixed = self.shell().filter(|shell| shell.has_fixed_names());
        if fixed.is_none() && exercise.is_on_disk {
            let command = self.command(exercise, &as_operand(&exercise.path))?;
            return process::run(command, self.bounds, None, self.supervisor);
        }
        let folder = tempfile::Builder::new().prefix("poliz-").tempdir()?;
        let own_name = Path::new(exercise.path.file_name().unwrap_or_default());
        let name = fixed.and_then(|it| it.input_file.as_deref()).unwrap_or(own_name);
        let program = folder.path().join(name);
        fs::write(&program, &exercise.program).map_err(naming(&program))?;
        let mut command = self.command(exercise, &program)?;
        if fixed.is_some() {
            command.current_dir(&folder);
        }
        let output_name = fixed.and_then(|it| it.output_file.as_ref());
        let output = output_name.map(|name| folder.path().join(name));
        let mut run = process::run(command, self.bounds, output.as_deref(), self.supervisor)?;
        if let Some(output) = output {
            let written = read_output(&output, self.bounds.output)?;
            run.unwritten = output_name.filter(|_| written.is_none()).cloned();
            run.console = std::mem::replace(&mut run.stdout, written.unwrap_or_default());
        }
        Ok(run)
    }

    fn command(&self, exercise: &Exercise, program: &Path) -> io::Result<Command> {
        let mut command = match &self.interpreter {
            Interpreter::Poliz(binary, options) => {
                let own = shlex::split(exercise.options.as_deref().unwrap_or_default());
                let own = own.ok_or_else(|| io::Error::other("a quote is not closed"));
                let own = own.map_err(naming(&exercise.path.with_extension("args")))?;
                let mut command = Command::new(binary);
                // The case's options may end in `-- ARGS`, so the program comes before them.
                command.args(options).arg(program).args(own);
                command
            }
            Interpreter::Shell(shell) => shell.command(program)?,
        };
        command.stdin(exercise.input.as_deref().map_or(Ok(Stdio::null()), readable)?);
        Ok(command)
    }
}

fn verdict_on(case: &Case, attempt: impl FnOnce(&Exercise) -> Attempt) -> Verdict {
    case.load().map_or_else(|error| Verdict::Failed(error.into()), |it| attempt(&it).verdict)
}

/// A standard input that holds `bytes`. Unlike a pipe, a file needs nobody to feed it.
fn readable(bytes: &[u8]) -> io::Result<Stdio> {
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    file.rewind()?;
    Ok(file.into())
}

/// The file that an interpreter was to write, if it did. A named pipe in its place is not opened.
fn read_output(path: &Path, bound: usize) -> io::Result<Option<Vec<u8>>> {
    if !unless_absent(fs::metadata(path), path)?.is_some_and(|it| it.is_file()) {
        return Ok(None);
    }
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(bound as u64).read_to_end(&mut bytes)?;
    Ok(Some(bytes))
}

/// A path that no command takes for an option or a subcommand.
fn as_operand(path: &Path) -> PathBuf {
    let is_safe =
        path.extension().is_some() && !path.as_os_str().as_encoded_bytes().starts_with(b"-");
    if is_safe { path.to_owned() } else { Path::new(".").join(path) }
}
