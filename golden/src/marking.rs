//! Runs every exercise for every student, on several threads, and adds up the marks.

use crate::case::{is_hidden, naming};
use crate::{Attempt, Exercise, Failure, Interpreter, Runner, ShellCommand, Supervisor, Verdict};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{fmt, fs, io, num::NonZeroUsize, path::Path};

/// Somebody whose interpreter is marked.
#[derive(Debug)]
pub struct Student<'a> {
    /// What reports call them.
    pub name: String,
    /// Their interpreter.
    pub runner: Runner<'a>,
}

impl<'a> Student<'a> {
    /// One for each folder in `class`, in order of name. Each is run by `shell`, within the bounds
    /// of `model`.
    pub fn class(class: &Path, shell: &ShellCommand, model: &Runner<'a>) -> io::Result<Vec<Self>> {
        let entries = fs::read_dir(class).map_err(naming(class))?.map(|entry| Ok(entry?.path()));
        let mut folders = entries.collect::<io::Result<Vec<_>>>().map_err(naming(class))?;
        folders.retain(|folder| folder.is_dir() && !is_hidden(folder));
        folders.sort();
        let student = |folder: &Path| {
            let shell = ShellCommand { student: Some(folder.to_owned()), ..shell.clone() };
            Student {
                name: folder.file_name().unwrap_or_default().to_string_lossy().into_owned(),
                runner: Runner { interpreter: Interpreter::Shell(shell), ..*model },
            }
        };
        Ok(folders.iter().map(|folder| student(folder)).collect())
    }
}

/// How everybody did.
#[derive(Debug)]
pub struct Marks {
    pub(crate) exercises: Vec<Exercise>,
    /// The features that have a case to run, in the order of their first.
    pub(crate) features: Vec<Feature>,
    pub(crate) sheets: Vec<Sheet>,
}

#[derive(Debug)]
pub(crate) struct Feature {
    pub(crate) name: String,
    /// The indices of its exercises.
    members: Vec<usize>,
}

/// How one student did.
#[derive(Debug)]
pub(crate) struct Sheet {
    pub(crate) student: String,
    /// One for each exercise, or why the student's command could not be run at all.
    pub(crate) attempts: Result<Vec<Attempt>, String>,
}

/// Cases passed, of those that were run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Score {
    pub(crate) passed: usize,
    pub(crate) of: usize,
}

/// Has `attempt` try each exercise for each student, `jobs` at a time. It refuses if all the
/// exercises would be skipped, or if nobody's command can be run.
pub fn mark(
    exercises: Vec<Exercise>,
    students: &[Student],
    jobs: NonZeroUsize,
    attempt: impl Fn(&Runner, &Exercise) -> Attempt + Sync,
) -> Result<Marks, String> {
    let runner = &students.first().ok_or("there is nobody to mark")?.runner;
    let features = features(&exercises, runner)?;

    // Neighbouring jobs belong to different students, whose scratch files cannot clash.
    let results: Vec<_> = (0..exercises.len() * students.len()).map(|_| OnceLock::new()).collect();
    let next = AtomicUsize::new(0);
    let work = || {
        while !runner.supervisor.is_some_and(Supervisor::is_cancelled) {
            let job = next.fetch_add(1, Relaxed);
            let Some(result) = results.get(job) else { break };
            let (exercise, student) = (job / students.len(), job % students.len());
            result.get_or_init(|| attempt(&students[student].runner, &exercises[exercise]));
        }
    };
    std::thread::scope(|scope| {
        for _ in 1..jobs.get().min(results.len()) {
            // If the system has no more threads to give, those that started share the work.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });

    let mut attempts = vec![Vec::new(); students.len()];
    for (job, result) in results.into_iter().enumerate() {
        let attempt = result.into_inner().unwrap_or_else(|| Attempt::skipped("not reached"));
        attempts[job % students.len()].push(attempt);
    }
    let sheets: Vec<_> = students.iter().zip(attempts).map(Sheet::new).collect();
    match &sheets[0].attempts {
        Err(why) if sheets.iter().all(|sheet| sheet.attempts.is_err()) => {
            Err(format!("cannot run the command: {why}"))
        }
        _ => Ok(Marks { exercises, features, sheets }),
    }
}

fn features(exercises: &[Exercise], runner: &Runner) -> Result<Vec<Feature>, String> {
    let (mut features, mut reasons) = (Vec::<Feature>::new(), Vec::new());
    for (index, exercise) in exercises.iter().enumerate() {
        let name = exercise.feature();
        match (runner.reason_to_skip(exercise), features.iter_mut().find(|it| it.name == name)) {
            (Some(why), _) => reasons.extend(Some(why).filter(|why| !reasons.contains(why))),
            (None, Some(feature)) => feature.members.push(index),
            (None, None) => features.push(Feature { name, members: vec![index] }),
        }
    }
    match features.is_empty() {
        true => Err(format!("no case is left to run: each {}", reasons.join(" or "))),
        false => Ok(features),
    }
}

impl Sheet {
    fn new((student, attempts): (&Student, Vec<Attempt>)) -> Sheet {
        let run = attempts.iter().filter(|attempt| attempt.was_run());
        let false_starts: Option<Vec<_>> = run.map(|it| it.false_start.as_ref()).collect();
        let missing = false_starts.and_then(|all| all.first().copied()).cloned();
        Sheet { student: student.name.clone(), attempts: missing.map_or(Ok(attempts), Err) }
    }
}

impl Marks {
    /// Whether everybody was run, and failed nothing.
    pub fn are_full(&self) -> bool {
        let is_full = |attempts: &Vec<Attempt>| Score::of(attempts).is_full();
        self.sheets.iter().all(|sheet| sheet.attempts.as_ref().is_ok_and(is_full))
    }

    /// The exercises of a feature that one student failed.
    pub(crate) fn failures<'a>(
        &'a self,
        feature: &'a Feature,
        attempts: &'a [Attempt],
    ) -> impl Iterator<Item = (&'a Exercise, &'a Failure)> {
        let failure = |&at: &usize| Some((&self.exercises[at], attempts[at].verdict.failure()?));
        feature.members.iter().filter_map(failure)
    }
}

impl Feature {
    pub(crate) fn score(&self, attempts: &[Attempt]) -> Score {
        Score::of(self.members.iter().map(|&index| &attempts[index]))
    }
}

impl Score {
    pub(crate) fn of<'a>(attempts: impl IntoIterator<Item = &'a Attempt>) -> Score {
        let run = attempts.into_iter().filter(|attempt| attempt.was_run());
        run.fold(Score::default(), |Score { passed, of }, attempt| {
            let has_passed = !matches!(attempt.verdict, Verdict::Failed(_));
            Score { passed: passed + usize::from(has_passed), of: of + 1 }
        })
    }

    pub(crate) fn is_full(self) -> bool {
        self.passed == self.of
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{}/{}", self.passed, self.of))
    }
}
