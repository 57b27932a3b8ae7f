//! The commands that check, run and trace a POLIZ.

use super::errors::{self, Reporter};
use super::{Refusal, Status, arguments::Run, deliver, output::Output};
use clap::builder::TypedValueParser as _;
use clap::{ArgGroup, Args, ValueHint, builder::PossibleValuesParser};
use poliz::{Answer, Engine, Language, Program, Trace, Tracing};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// No more of an answer is read: it may be a device without an end.
const MAX_ANSWER_MB: u64 = 64;

#[derive(Args)]
#[command(group = ArgGroup::new("tracing").multiple(true).args(["trace", "trace_html"]).conflicts_with("Inspection"))]
#[command(group = ArgGroup::new("addressed").multiple(true)
    .args(["check_poliz", "run_poliz", "trace", "trace_html", "dump_poliz", "dump_polizv"]))]
pub struct Notation {
    /// Say whether ANSWER is a right POLIZ for the program, and if not, why. It may be -
    #[arg(long, value_name = "ANSWER", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["Inspection", "run_poliz", "tracing"])]
    pub check_poliz: Option<PathBuf>,
    /// Take FILE or CODE as a POLIZ, and run it with the operations of --lang
    #[arg(long, conflicts_with_all = ["Inspection", "include"])]
    pub run_poliz: bool,
    /// Jumps go to addresses, counted from N
    #[arg(long, value_name = "N", requires = "addressed")]
    #[arg(value_parser = PossibleValuesParser::new(["0", "1"]).map(|first| usize::from(first == "1")))]
    pub addresses: Option<usize>,
    /// Run, and print each token with the stack after it
    #[arg(long)]
    trace: bool,
    /// Run, and write PAGE, on which to step through the tokens in a browser
    #[arg(long, value_name = "PAGE", value_hint = ValueHint::FilePath)]
    trace_html: Option<PathBuf>,
    /// Stop recording after N tokens
    #[arg(long, value_name = "N", default_value_t = Tracing::STEPS, requires = "tracing")]
    trace_steps: usize,
}

impl Notation {
    /// Whether it asks for something that takes a program.
    pub fn is_asked(&self) -> bool {
        self.check_poliz.is_some() || self.run_poliz || self.is_tracing()
    }

    fn is_tracing(&self) -> bool {
        self.trace || self.trace_html.is_some()
    }
}

/// Refuses a command that would read standard input twice.
pub fn check_input(options: &Run) -> Result<(), Refusal> {
    let paths = [&options.notation.check_poliz, &options.file];
    match paths.iter().all(|path| path.as_ref().is_some_and(|it| it == "-")) {
        true => Err("standard input cannot hold both the answer and the program".into()),
        false => Ok(()),
    }
}

/// The POLIZ that `--check-poliz` or `--run-poliz` names, if one does.
pub fn answer(options: &Run, language: Option<Language>) -> Result<Option<Answer>, Refusal> {
    let Notation { check_poliz, run_poliz, addresses, .. } = &options.notation;
    let (name, text) = match (check_poliz, &options.file) {
        (Some(path), _) => read(path, options)?,
        (None, _) if !run_poliz => return Ok(None),
        (None, Some(path)) => read(path, options)?,
        (None, None) if options.code.is_empty() => {
            return Err("name a POLIZ, as in: poliz --lang expr --run-poliz FILE".into());
        }
        (None, None) => ("<code>".to_owned(), options.code.join("\n")),
    };
    let language = language.or((!options.code.is_empty()).then_some(Language::RBasic));
    let language = language.ok_or("say with --lang whose operations the POLIZ has")?;
    let answer = Answer::new(language, &text).named(name);
    Ok(Some(addresses.iter().copied().fold(answer, Answer::first_address)))
}

/// What messages call a file, and its text.
fn read(path: &Path, options: &Run) -> Result<(String, String), Refusal> {
    let (name, file): (_, io::Result<Box<dyn Read>>) = match path == "-" {
        true => ("<stdin>".to_owned(), Ok(Box::new(io::stdin()))),
        false => (path.display().to_string(), File::open(path).map(|file| Box::new(file) as _)),
    };
    let refusal = |why: &dyn std::fmt::Display| format!("cannot read {name}: {why}");
    let (mut bytes, most) = (Vec::new(), MAX_ANSWER_MB << 20);
    file.and_then(|file| file.take(most + 1).read_to_end(&mut bytes)).map_err(|it| refusal(&it))?;
    if bytes.len() as u64 > most {
        return Err(refusal(&format!("a POLIZ may have at most {MAX_ANSWER_MB} MB")));
    }
    let text = poliz::decode(&bytes, options.encoding.as_deref()).map_err(|it| refusal(&it))?;
    if text.contains('\0') {
        return Err(refusal(&"it is not a text file"));
    }
    Ok((name, text))
}

/// Prints the verdict. A faulty exercise is no fault of the answer, and so is a refusal.
pub fn check(
    engine: &Engine,
    (program, answer): (&Program, &Answer),
    output: &mut Output,
    reporter: &mut Reporter,
) -> Result<Status, Refusal> {
    let verdict = engine.judge(program, answer).map_err(|error| {
        reporter.report(&error);
        "the program has an error, so no answer can be judged"
    })?;
    deliver(output, format!("{verdict}\n").as_bytes())?;
    Ok(if verdict.is_right() { Status::Success } else { Status::Failure })
}

/// What is run.
pub enum Code {
    Program(Program),
    Answer(Answer),
}

/// Runs code, and traces it if that is asked for.
pub fn run(
    engine: &mut Engine,
    code: &Code,
    options: &Run,
    reporter: &mut Reporter,
) -> Result<(), Refusal> {
    let Notation { addresses, trace, trace_html, trace_steps, .. } = &options.notation;
    trace_html.iter().try_for_each(|page| check_page(page, options))?;
    let tracing = Tracing::default().steps(*trace_steps).table(*trace);
    let tracing = addresses.iter().copied().fold(tracing, Tracing::first_address);
    let report = |error| reporter.report(&error);
    let recorded = match (code, options.notation.is_tracing()) {
        (Code::Program(program), true) => engine.trace(program, &tracing, report),
        (Code::Answer(answer), true) => engine.trace_answer(answer, &tracing, report),
        (Code::Program(program), false) => {
            engine.run_reporting(program, report);
            None
        }
        (Code::Answer(answer), false) => {
            engine.run_answer(answer, report);
            None
        }
    };
    if recorded.as_ref().is_some_and(Trace::is_cut_short) {
        errors::print(&format!(
            "The trace has only the first {trace_steps} steps; --trace-steps sets how many."
        ));
    }
    match recorded.zip(trace_html.as_ref()) {
        Some((trace, page)) if page == "-" => {
            deliver(&mut io::stdout(), trace.page().as_bytes()).map(drop)
        }
        Some((trace, page)) => {
            fs::write(page, trace.page()).map_err(|error| unwritable(page, &error))
        }
        None => Ok(()),
    }
}

/// Refuses, before a long run, a page that could not or must not be written after it.
fn check_page(page: &Path, options: &Run) -> Result<(), Refusal> {
    let Ok(target) = page.canonicalize() else {
        let tried = || File::create_new(page).and_then(|_| fs::remove_file(page));
        return if page == "-" {
            Ok(())
        } else {
            tried().map_err(|error| unwritable(page, &error))
        };
    };
    let mut sources = options.file.iter().chain(&options.include);
    if sources.any(|file| file.canonicalize().is_ok_and(|it| it == target)) {
        return Err(format!("--trace-html {} would overwrite the program", page.display()));
    }
    File::options().append(true).open(page).map(drop).map_err(|error| unwritable(page, &error))
}

fn unwritable(page: &Path, error: &io::Error) -> Refusal {
    format!("cannot write {}: {error}", page.display())
}
