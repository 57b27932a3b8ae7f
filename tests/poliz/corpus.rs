//! The golden cases, as programs whose POLIZ can be tried.

use poliz::{Answer, Dump, Engine, Jit, Language, Limits, Program};
use poliz_frontend::{Options, Session};
use poliz_ir::{Module, Source};
use std::{fs, io::Cursor, sync::Arc, time::Duration};

/// The languages whose POLIZ can be run, as the API and as the frontend name them.
const LANGUAGES: [(Language, poliz_frontend::Language); 6] = [
    (Language::RBasic, poliz_frontend::Language::RBasic),
    (Language::Basic, poliz_frontend::Language::Basic),
    (Language::ClassicBasic, poliz_frontend::Language::ClassicBasic),
    (Language::Vec, poliz_frontend::Language::Vec),
    (Language::Expr, poliz_frontend::Language::Expr),
    (Language::Dl, poliz_frontend::Language::Dl),
];

/// A whole program without errors in its text.
pub struct Case {
    pub name: String,
    pub language: Language,
    pub text: String,
    pub input: Vec<u8>,
}

/// What a run printed, and whether it failed.
pub type Outcome = (String, bool);

/// Each case whose POLIZ can be run, with what it is to print.
pub fn golden() -> Vec<(Case, Outcome)> {
    golden_in(|language| LANGUAGES.iter().any(|it| it.0 == language))
}

/// Each case of some languages that needs no option but its language.
pub fn golden_in(is_wanted: fn(Language) -> bool) -> Vec<(Case, Outcome)> {
    let folders = ["tests/cases".into(), "examples".into()];
    let found =
        poliz_golden::find(&folders, |path| Language::of_extension(path).is_some()).unwrap();
    let load = |case: poliz_golden::Case| {
        let beside = |extension| fs::read(case.program.with_extension(extension)).ok();
        let options = String::from_utf8(beside("args").unwrap_or_default()).ok()?;
        let text = poliz::decode(&fs::read(&case.program).ok()?, None).ok()?;
        let language = match options.split_whitespace().collect::<Vec<_>>()[..] {
            [] if Language::is_r_script(&case.program, &text) => Language::R,
            [] => Language::of_extension(&case.program)?,
            ["--lang", name] => name.parse().ok()?,
            _ => return None,
        };
        let expected =
            (String::from_utf8(beside("out").unwrap_or_default()).ok()?, beside("err").is_some());
        let case =
            Case { name: case.name(), language, text, input: beside("in").unwrap_or_default() };
        (is_wanted(language) && Engine::new().check(&case.program()).is_empty())
            .then_some((case, expected))
    };
    found.into_iter().filter_map(load).collect()
}

impl Case {
    pub fn new(language: Language, text: &str) -> Case {
        Case { name: text.to_owned(), language, text: text.to_owned(), input: Vec::new() }
    }

    pub fn program(&self) -> Program {
        Program::new(self.language, &self.text)
    }

    pub fn dump(&self, form: Dump) -> String {
        Engine::new().dump(&self.program(), form).unwrap()
    }

    pub fn module(&self) -> Module {
        let language = LANGUAGES.iter().find(|it| it.0 == self.language).unwrap().1;
        let source = Arc::new(Source::new("case", poliz_frontend::normalise(&self.text)));
        let compile = || Session::new(language).compile(source, &Options::default()).module;
        poliz_runtime::on_large_stack(compile).unwrap().unwrap()
    }

    pub fn verdict(&self, answer: &str) -> poliz::Verdict {
        Engine::new().judge(&self.program(), &Answer::new(self.language, answer)).unwrap()
    }

    /// Has `run` use an engine that reads the case's input. Messages are no part of the outcome.
    pub fn outcome(
        &self,
        jit: Jit,
        run: impl FnOnce(&mut Engine, &mut dyn FnMut(poliz::Error)),
    ) -> Outcome {
        let (mut engine, mut failed) = (Engine::builder().jit(jit).seed(1).build(), false);
        engine.set_input(Cursor::new(self.input.clone()));
        engine.set_messages(std::io::sink());
        // The bounds only end a hang.
        engine.set_limits(Limits::default().time(Duration::from_secs(120)).output(4 << 20));
        run(&mut engine, &mut |_| failed = true);
        (engine.take_output(), failed)
    }

    pub fn run(&self) -> Outcome {
        self.outcome(Jit::Auto, |engine, report| engine.run_reporting(&self.program(), report))
    }

    pub fn run_answer(&self, answer: &str, first_address: usize, jit: Jit) -> Outcome {
        let answer = Answer::new(self.language, answer).first_address(first_address);
        self.outcome(jit, |engine, report| engine.run_answer(&answer, report))
    }
}
