//! `poliz test`: runs golden cases or a course's suite, and reports on them.

pub mod arguments;
mod cases;
mod reports;

use super::{Refusal, Status, deliver, errors};
use arguments::Test;
use indicatif::{ProgressBar, ProgressStyle};
use poliz_golden::{Bounds, Exercise, Interpreter, Runner, Student, Supervisor, report};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

pub fn test(options: &Test) -> Result<Status, Refusal> {
    let suite = &options.suite;
    let selection = suite.course.map(|course| course.select(&suite.variants)).transpose()?;
    if let Some(selection) = selection.as_ref().filter(|_| suite.list) {
        return say(&selection.listing());
    }
    let exercises = cases::gather(options, selection.as_ref())?;
    if let Some(note) = selection.and_then(|it| it.note()) {
        say(&format!("{note}\n"))?;
    }
    let Some(folder) = &suite.export else { return run(options, exercises) };
    Exercise::export(&exercises, folder).map_err(|error| format!("cannot write {error}"))?;
    say(&format!("{} cases are in {}\n", exercises.len(), folder.display()))
}

fn run(options: &Test, mut exercises: Vec<Exercise>) -> Result<Status, Refusal> {
    options.reports.check_folders()?;
    let poliz = std::env::current_exe().map_err(|error| format!("cannot find itself: {error}"))?;
    let supervisor = Supervisor::install();
    let runner = runner(options, &poliz, &supervisor);
    let students = students(options, &runner)?;
    for exercise in exercises.iter_mut().filter(|_| options.strict && !supervisor.is_cancelled()) {
        runner.restrict(&poliz, exercise);
    }

    let (progress, failed) = (progress_bar(exercises.len() * students.len()), AtomicUsize::new(0));
    let marks = poliz_golden::mark(exercises, &students, options.jobs, |runner, exercise| {
        let attempt = match options.bless {
            true => runner.rewrite(exercise),
            false => runner.attempt(exercise, options.comparison()),
        };
        if attempt.verdict.failure().is_some() {
            progress.set_message(format!(", {} failed", failed.fetch_add(1, Relaxed) + 1));
        }
        progress.inc(1);
        attempt
    });
    progress.finish_and_clear();
    let marks = marks?;

    let is_class = options.other.class.is_some();
    say(&if is_class { report::for_class(&marks) } else { report::for_student(&marks) })?;
    let is_whole = !supervisor.is_cancelled();
    if !is_whole && options.reports.holds_marks() {
        errors::print("poliz: interrupted, so no file of marks is written");
    }
    options.reports.write(&marks, is_whole)?;
    Ok(if is_whole && marks.are_full() { Status::Success } else { Status::Failure })
}

/// Time and output are bounded from outside, so that reaching them never passes for an error that
/// a case expects.
fn runner<'a>(options: &Test, poliz: &Path, supervisor: &'a Supervisor) -> Runner<'a> {
    let (limits, usual, shell) = (&options.limits, Bounds::default(), options.other.shell());
    let bounds = Bounds {
        time: limits.timeout.unwrap_or(usual.time),
        output: limits.max_output.unwrap_or(usual.output),
        memory: shell.as_ref().and_then(|_| limits.limits().memory_bound()),
    };
    let own = || Interpreter::Poliz(poliz.to_owned(), options.for_each_run());
    let interpreter = shell.map_or_else(own, Interpreter::Shell);
    Runner { interpreter, bounds, supervisor: Some(supervisor) }
}

fn students<'a>(options: &Test, runner: &Runner<'a>) -> Result<Vec<Student<'a>>, Refusal> {
    let alone = |name: &str| Ok(vec![Student { name: name.to_owned(), runner: runner.clone() }]);
    let Interpreter::Shell(shell) = &runner.interpreter else { return alone("poliz") };
    match (&options.other.class, shell.names_student()) {
        (None, false) => alone(&shell.template),
        (None, true) => Err("{student} in the command needs --class".into()),
        (Some(_), false) => {
            Err("--class needs {student} in the command, as in --with '{student}/run {}'".into())
        }
        (Some(class), true) => match Student::class(class, shell, runner) {
            Ok(none) if none.is_empty() => {
                Err(format!("{} has no folder of a student in it", class.display()))
            }
            students => students.map_err(|error| format!("cannot read {error}")),
        },
    }
}

/// It draws on stderr, and only if that is a terminal.
fn progress_bar(runs: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("[{bar:30}] {pos}/{len}{msg}");
    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
    let bar = ProgressBar::new(runs as u64).with_style(style);
    bar.tick();
    bar
}

fn say(text: &str) -> Result<Status, Refusal> {
    deliver(&mut std::io::stdout(), text.as_bytes())
}
