//! The options of `poliz test`, and their help.

use crate::cli::arguments::{JitParser, LimitOptions, MEGABYTE};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use poliz_golden::{Comparison, Course, ShellCommand};
use std::{num::NonZeroUsize, path::Path, path::PathBuf};

pub const EXAMPLES: &str = "\
A case is a program, NAME.rbs for instance, with these beside it:
  NAME.out     its exact output; absent means none
  NAME.in      its input
  NAME.err     lines that occur in its stderr; the run must then exit with 1
  NAME.args    options for poliz
  NAME.about   its feature and its passage of the course

A case may take 10 seconds and write 64 MB, unless the limits say otherwise.

Examples:
  poliz test --course rbasic --variants if,for --with './mine {}'
  poliz test --course dl --with ./mine --input-file input.txt --output-file output.txt
  poliz test --course vec --class class --with '{student}/run {}' --csv marks.csv
  poliz test cases --bless

Exit status: 0; 1 if a case failed; 2 if the cases or the command could not be run.";

#[derive(Args)]
pub struct Test {
    /// Programs, or folders to search for them
    #[arg(value_name = "PATH", required_unless_present = "course", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Run only the cases that have TEXT in their path
    #[arg(long, value_name = "TEXT")]
    pub filter: Option<String>,
    /// Skip the cases that use an extension to the course language
    #[arg(long)]
    pub strict: bool,
    /// Loose forgives format, and what the course leaves open [default: exact; loose for --course]
    #[arg(long, value_name = "HOW", value_parser = comparison())]
    compare: Option<Comparison>,
    /// Write the expected files from what the cases do
    #[arg(long, conflicts_with_all = ["course", "class", "compare"])]
    pub bless: bool,
    /// Run N cases at a time
    #[arg(long, short, value_name = "N", default_value = "1")]
    #[arg(value_parser = |text: &str| text.parse::<NonZeroUsize>().or(Err("expected a whole number from 1 up")))]
    pub jobs: NonZeroUsize,
    /// When to compile to machine code
    #[arg(long, value_name = "WHEN", value_parser = JitParser::MODES)]
    jit: Option<String>,
    #[command(flatten, next_help_heading = "Course suites")]
    pub suite: Suite,
    #[command(flatten, next_help_heading = "Another interpreter")]
    pub other: OtherInterpreter,
    #[command(flatten, next_help_heading = "Reports")]
    pub reports: Reports,
    #[command(flatten, next_help_heading = "Limits")]
    pub limits: LimitOptions,
}

#[derive(Args)]
pub struct Suite {
    /// Run the built-in cases of a course
    #[arg(long, value_name = "NAME", value_parser = course(), ignore_case = true, conflicts_with = "paths")]
    pub course: Option<Course>,
    /// Its optional parts, with commas between them; or none
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "all",
        conflicts_with = "paths"
    )]
    pub variants: Vec<String>,
    /// Show its features and cases; run nothing
    #[arg(long, requires = "course", conflicts_with_all = ["paths", "export"])]
    pub list: bool,
    /// Write its cases into DIR; run nothing
    #[arg(long, value_name = "DIR", conflicts_with = "paths", value_hint = ValueHint::DirPath)]
    pub export: Option<PathBuf>,
}

#[derive(Args)]
pub struct OtherInterpreter {
    /// Run each case with this shell command, where {} is the program; skip cases that have .args
    #[arg(long, value_name = "COMMAND", value_parser = command, conflicts_with_all = ["jit", "max_depth"])]
    with: Option<String>,
    /// Run each case in a fresh folder that holds its program under this name
    #[arg(long, value_name = "NAME", value_parser = file_name, requires = "with")]
    input_file: Option<PathBuf>,
    /// Run each case in a fresh folder, and read its output from this file there
    #[arg(long, value_name = "NAME", value_parser = file_name, requires = "with")]
    output_file: Option<PathBuf>,
    /// Run the command for each folder in DIR, which is put in for {student}
    #[arg(long, value_name = "DIR", requires = "with", value_hint = ValueHint::DirPath)]
    pub class: Option<PathBuf>,
}

#[derive(Args)]
pub struct Reports {
    /// Write a row of marks for each student
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub csv: Option<PathBuf>,
    /// Write a page of students by features, with their failures
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub html: Option<PathBuf>,
    /// Write Gradescope's results.json, for one student
    #[arg(long, value_name = "FILE", conflicts_with = "class", value_hint = ValueHint::FilePath)]
    pub gradescope: Option<PathBuf>,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub junit: Option<PathBuf>,
}

impl Test {
    pub fn comparison(&self) -> Comparison {
        let usual = if self.suite.course.is_some() { Comparison::Loose } else { Comparison::Exact };
        self.compare.unwrap_or(usual)
    }

    /// The options that are handed on to `poliz`.
    pub fn for_each_run(&self) -> Vec<String> {
        let jit = self.jit.as_ref().map(|when| format!("--jit={when}"));
        let memory =
            self.limits.max_memory.map(|it| format!("--max-memory={}", it as f64 / MEGABYTE));
        let depth = self.limits.max_depth.map(|calls| format!("--max-depth={calls}"));
        // A case that is to succeed must leave stderr empty.
        [Some("--no-warn".into()), jit, memory, depth].into_iter().flatten().collect()
    }
}

impl OtherInterpreter {
    pub fn shell(&self) -> Option<ShellCommand> {
        Some(ShellCommand {
            template: self.with.clone()?,
            student: None,
            input_file: self.input_file.clone(),
            output_file: self.output_file.clone(),
        })
    }
}

fn course() -> impl TypedValueParser<Value = Course> {
    PossibleValuesParser::new(Course::ALL.map(Course::name)).try_map(|name| {
        let is_named = |course: &Course| course.name().eq_ignore_ascii_case(&name);
        Course::ALL.into_iter().find(is_named).ok_or("no such course")
    })
}

fn comparison() -> impl TypedValueParser<Value = Comparison> {
    PossibleValuesParser::new(["exact", "loose"])
        .map(|name| if name == "exact" { Comparison::Exact } else { Comparison::Loose })
}

fn command(text: &str) -> Result<String, &'static str> {
    (!text.trim().is_empty()).then(|| text.to_owned()).ok_or("expected a command")
}

fn file_name(text: &str) -> Result<PathBuf, &'static str> {
    let path = Path::new(text).strip_prefix(".").unwrap_or(Path::new(text));
    let name = path.file_name().filter(|name| Path::new(name) == path);
    name.map(PathBuf::from).ok_or("expected a name without a folder, such as input.txt")
}
