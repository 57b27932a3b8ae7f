//! The options, and their help.

use super::{Binary, notation::Notation, test};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, Command, FromArgMatches, Subcommand as _, ValueHint};
use poliz::{Dump, Jit, Language, Limits};
use std::{ffi::OsStr, path::PathBuf, time::Duration};

const EXAMPLES: &str = "\
Examples:
  poliz sieve.rbs                        Run a program
  poliz -e 'sum(1:100)'                  Run a line of RBasic
  poliz --lang basic                     Start a REPL
  poliz --lang classic-basic game.bas    Run a listing from the 1970s
  poliz input.txt -o output.txt          Tell the language from the text, and write to a file
  poliz --dump-poliz -e 'x <- 1 + 2'     Print the POLIZ
  poliz --check-poliz answer.txt ex.vec  Say whether a POLIZ is right, and why not
  poliz --trace-html run.html ex.vec     Make a page that steps through the POLIZ
  poliz --check --strict homework.vec    Look for errors and extensions
  poliz test --course dl --with ./mine   Mark your own interpreter

Exit status: 0; 1 for an error of the program or a limit; 2 for wrong usage or an unreadable file.";

/// A whole command line.
pub struct Arguments {
    pub run: Run,
    pub subcommand: Option<Subcommand>,
}

impl Arguments {
    /// This process's arguments. It exits if they are wrong, or ask for help.
    pub fn of(binary: &Binary) -> Arguments {
        let matches = Arguments::command_of(binary).get_matches();
        let subcommand = matches.subcommand().map(|_| Subcommand::from_arg_matches(&matches));
        Arguments {
            run: Run::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()),
            subcommand: subcommand.transpose().unwrap_or_else(|error| error.exit()),
        }
    }

    pub fn command_of(binary: &Binary) -> Command {
        let command = Run::augment_args(Command::new(binary.name));
        let command = match binary.language {
            None => Subcommand::augment_subcommands(command).after_help(EXAMPLES),
            Some(_) => command.mut_arg("lang", |lang| lang.hide(true)),
        };
        let command = command.args_conflicts_with_subcommands(true).disable_help_subcommand(true);
        command.about(binary.about).version(env!("CARGO_PKG_VERSION")).args_override_self(true)
    }
}

#[derive(clap::Subcommand)]
pub enum Subcommand {
    /// Run a course's suite or your own cases, on poliz or on another interpreter
    #[command(after_help = test::arguments::EXAMPLES)]
    Test(Box<test::arguments::Test>),
    /// Print a shell's completion script
    #[command(
        after_help = "Example:\n  poliz completions bash > ~/.local/share/bash-completion/completions/poliz"
    )]
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Run {
    /// The program, or - for standard input. With no program, a REPL starts
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: Option<PathBuf>,
    /// Arguments for the program
    #[arg(last = true)]
    pub args: Vec<String>,
    /// Run CODE, which is RBasic unless --lang is given. Several are lines of one program
    #[arg(short = 'e', value_name = "CODE", conflicts_with = "file", allow_hyphen_values = true)]
    pub code: Vec<String>,
    /// The language, where the extension and the text do not tell
    #[arg(long, value_name = "L", value_parser = language(), ignore_case = true)]
    pub lang: Option<Language>,
    /// Read FILE before the program, as a library. It may be given several times
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub include: Vec<PathBuf>,
    /// Warn of what is legal but looks like a slip, also when stderr is not a terminal
    #[arg(long, overrides_with = "no_warn")]
    pub warn: bool,
    /// Give no warnings
    #[arg(long, overrides_with = "warn")]
    pub no_warn: bool,
    /// Refuse every extension to the course language
    #[arg(long)]
    pub strict: bool,
    /// Write the program's output to FILE
    #[arg(short = 'o', value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub output: Option<PathBuf>,
    /// Make random numbers repeatable
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The source's encoding, such as windows-1251, instead of detecting it
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
    #[command(flatten, next_help_heading = "Instead of running")]
    pub inspection: Inspection,
    #[command(flatten, next_help_heading = "POLIZ")]
    pub notation: Notation,
    /// When to compile to machine code
    #[arg(long, value_name = "WHEN", value_parser = JitParser, default_value = "auto", help_heading = "Compiler")]
    pub jit: Jit,
    /// Afterwards, print to stderr what was compiled
    #[arg(long, help_heading = "Compiler")]
    pub stats: bool,
    /// Print to stderr the Cranelift IR of all that gets compiled
    #[arg(long, help_heading = "Compiler")]
    pub dump_clif: bool,
    /// Print to stderr the MIR of all that gets compiled, after PASS or else after the last pass
    #[arg(long, value_name = "PASS", num_args = 0..=1, require_equals = true, value_parser = passes(), hide_possible_values = true, help_heading = "Compiler")]
    pub dump_mir: Option<Option<String>>,
    /// Switch off passes of the compiler, to find the one behind a fault
    #[arg(long, value_name = "PASS", value_delimiter = ',', value_parser = passes(), hide_possible_values = true, help_heading = "Compiler")]
    pub disable_pass: Vec<String>,
    #[command(flatten, next_help_heading = "Limits")]
    pub limits: LimitOptions,
}

fn passes() -> clap::builder::PossibleValuesParser {
    poliz::Builder::passes().into()
}

#[derive(Args)]
#[group(multiple = false)]
pub struct Inspection {
    /// Report all syntax errors
    #[arg(long)]
    pub check: bool,
    /// Print the POLIZ, a statement a line
    #[arg(long)]
    dump_poliz: bool,
    /// Print the POLIZ, a token a row, with addresses and stack depths
    #[arg(long)]
    dump_polizv: bool,
    /// Print the intermediate representation
    #[arg(long)]
    dump_ir: bool,
}

impl Inspection {
    pub fn dump(&self, first_address: Option<usize>) -> Option<Dump> {
        let forms = [
            (self.dump_poliz, first_address.map_or(Dump::Poliz, Dump::AddressedPoliz)),
            (
                self.dump_polizv,
                first_address.map_or(Dump::VerbosePoliz, Dump::AddressedVerbosePoliz),
            ),
            (self.dump_ir, Dump::Ir),
        ];
        forms.into_iter().find_map(|(asked, form)| asked.then_some(form))
    }

    pub fn is_asked(&self) -> bool {
        self.check || self.dump(None).is_some()
    }
}

#[derive(Args)]
pub struct LimitOptions {
    /// Stop after this time
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Stop when values hold this much [default: half of the machine's memory]
    #[arg(long, value_name = "MB", value_parser = megabytes, allow_negative_numbers = true)]
    pub max_memory: Option<usize>,
    /// Stop at this many nested calls [default: enough for 1,000,000]
    #[arg(long, value_name = "CALLS")]
    pub max_depth: Option<usize>,
    /// Stop after this much output
    #[arg(long, value_name = "MB", value_parser = megabytes, allow_negative_numbers = true)]
    pub max_output: Option<usize>,
}

impl LimitOptions {
    pub fn limits(&self) -> Limits {
        let limits = Limits::default();
        let limits = self.timeout.into_iter().fold(limits, Limits::time);
        let limits = self.max_memory.into_iter().fold(limits, Limits::memory);
        let limits = self.max_depth.into_iter().fold(limits, Limits::depth);
        self.max_output.into_iter().fold(limits, Limits::output)
    }
}

pub const MEGABYTE: f64 = (1 << 20) as f64;

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or("expected a number above zero, such as 10 or 0.5")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    Duration::try_from_secs_f64(positive(text)?).map_err(|_| "that is too long")
}

fn megabytes(text: &str) -> Result<usize, &'static str> {
    Ok((positive(text)? * MEGABYTE) as usize)
}

fn language() -> impl TypedValueParser<Value = Language> {
    PossibleValuesParser::new(Language::ALL.iter().map(|it| it.name())).try_map(|name| name.parse())
}

/// Parses the modes, and `after-N`, with which tests enter and leave machine code mid-run.
#[derive(Clone)]
pub struct JitParser;

impl JitParser {
    pub const MODES: [&str; 3] = ["auto", "off", "always"];
}

impl TypedValueParser for JitParser {
    type Value = Jit;

    fn parse_ref(
        &self,
        command: &Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Jit, clap::Error> {
        if let Some(count) = value.to_str().and_then(|it| it.strip_prefix("after-")?.parse().ok()) {
            return Ok(Jit::After(count));
        }
        Ok(match &*PossibleValuesParser::new(Self::MODES).parse_ref(command, arg, value)? {
            "off" => Jit::Off,
            "always" => Jit::Always,
            _ => Jit::Auto,
        })
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Self::MODES.into_iter().map(PossibleValue::new)))
    }
}
