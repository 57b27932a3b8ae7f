//! How a case went.

use std::{fmt, io, time::Duration};

/// The judgement of one run.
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
    /// What helps to see why: the program, the difference, the start of stderr.
    pub details: String,
}

/// One interpreter's try at one case.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// How it went.
    pub verdict: Verdict,
    /// How long it took.
    pub time: Duration,
    /// Why it looks as if the command never reached an interpreter, if it does.
    pub(crate) false_start: Option<String>,
}

impl Verdict {
    /// What is wrong, if it failed.
    pub fn failure(&self) -> Option<&Failure> {
        match self {
            Verdict::Failed(failure) => Some(failure),
            _ => None,
        }
    }
}

impl Attempt {
    pub(crate) fn skipped(why: &'static str) -> Attempt {
        Attempt { verdict: Verdict::Skipped(why), time: Duration::ZERO, false_start: None }
    }

    pub(crate) fn unstarted(why: String) -> Attempt {
        let verdict = Verdict::Failed(Failure { summary: why.clone(), details: String::new() });
        Attempt { verdict, time: Duration::ZERO, false_start: Some(why) }
    }

    pub(crate) fn was_run(&self) -> bool {
        !matches!(self.verdict, Verdict::Skipped(_))
    }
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
