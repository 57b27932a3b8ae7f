//! Runs one program on the interpreter and with the JIT, and says whether they differ.

use crate::labels::number_lines;
use crate::process::{Finished, Poliz};
use std::fmt;

/// What `read` and `INPUT` find.
const INPUT: &str = "3\n1\n4\n15\n9\n26\n5\n35\n8\n97\n9\n32\n3\n84\n6\n26\n4\n33\n8\n32\n7\n9\n";
/// Only the depth is meant to be reached. The others hold a generator's accidents in bounds.
const LIMITS: &str = "--max-depth 200 --max-memory 500 --max-output 20";

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Off,
    Auto,
    Always,
    After(u64),
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Mode::Off => write!(f, "--jit off"),
            Mode::Auto => write!(f, "--jit auto"),
            Mode::Always => write!(f, "--jit always"),
            Mode::After(count) => write!(f, "--jit after-{count}"),
        }
    }
}

/// A generated program, ready to run.
pub struct Program {
    pub source: String,
    poliz: Poliz,
}

impl Program {
    pub fn new(language: &str, text: &str) -> Self {
        let numbered = matches!(language, "basic" | "classic-basic");
        let source = if numbered { number_lines(text) } else { format!("{text}\n") };
        let poliz = Poliz::new(language, &source).input(INPUT);
        Program { source, poliz }
    }

    /// The modes to hold against the interpreter. The seed picks a threshold.
    pub fn modes(seed: u64) -> Vec<Mode> {
        let threshold = [1, 2, 3, 5, 8, 13, 21][(seed % 7) as usize];
        let auto = seed.is_multiple_of(8).then_some(Mode::Auto);
        [Mode::Always, Mode::After(threshold)].into_iter().chain(auto).collect()
    }

    pub fn run(&self, mode: Mode) -> Finished {
        // The interpreter's time is short, so that shrinking soon gives up on an endless loop.
        let seconds = if mode == Mode::Off { 2 } else { 20 };
        let options = format!("{mode} {LIMITS} --timeout {seconds} --seed 1 --stats");
        self.poliz.run(&options)
    }

    /// Why the program is not valid, if it is not.
    pub fn syntax_errors(&self) -> Option<String> {
        let checked = self.poliz.run("--check");
        (!checked.status.success()).then(|| format!("not valid:\n{}", checked.errors))
    }
}

/// Whether a limit cut the run short at a point that another run need not share.
pub fn is_cut_short(run: &Finished) -> bool {
    ["time limit", "memory limit"].iter().any(|limit| run.errors.to_lowercase().contains(limit))
}

/// How `ours` differs from the interpreter's run.
pub fn difference(interpreted: &Finished, ours: &Finished) -> Option<String> {
    let differing_line = |what: &str, expected: &str, found: &str| {
        let lines = |text: &str| -> Vec<String> {
            text.split('\n').chain(["(the end)"]).map(String::from).collect()
        };
        let mut pairs = lines(expected).into_iter().zip(lines(found)).enumerate();
        let (index, (expected, found)) = pairs.find(|(_, (one, other))| one != other)?;
        Some(format!("line {} of {what} is\n  {found:.300}\nand not\n  {expected:.300}", index + 1))
    };
    if ours.crashed() {
        return Some(format!("crashed, {}\n{:.600}", ours.status, ours.errors));
    }
    differing_line("the errors", &interpreted.errors, &ours.errors)
        .or_else(|| differing_line("the output", &interpreted.output, &ours.output))
        .or_else(|| (interpreted.status != ours.status).then(|| ours.status.to_string()))
}
