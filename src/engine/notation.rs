//! What an engine does with a POLIZ, besides dumping it: judging one, running one, and tracing.

use super::Engine;
use crate::trace::{Recorder, Tap};
use crate::{Answer, Error, ErrorKind, Language, Program, Trace, Tracing, Verdict, explain};
use poliz_frontend::{Diagnostic, Entry, Options, Place, Report, poliz};
use poliz_ir::poliz::{Listing, instrument};
use poliz_ir::{Module, Source};
use poliz_runtime::library::{rbasic, trace};
use poliz_runtime::{self as runtime, Builtin, Value};
use std::{cell::RefCell, io, rc::Rc, sync::Arc};

/// Takes each error of a run.
type Reporting<'a> = &'a mut dyn FnMut(Error);

/// Code that is ready to run, with its POLIZ.
struct Listed {
    language: Language,
    /// The language whose wording its errors have.
    wording: Language,
    module: Module,
    listing: Listing,
}

impl Engine {
    /// Judges whether an answer is a right POLIZ for a program, which may be a fragment.
    ///
    /// ```
    /// # use poliz::{Answer, Engine, Language, Program};
    /// let exercise = Program::new(Language::Expr, "x = a + b * c");
    /// let judge = |text| Engine::new().judge(&exercise, &Answer::new(Language::Expr, text));
    /// assert!(judge("x, a, b, c, *, +, =")?.is_right());
    /// assert!(judge("x a b + c * =")?.to_string().contains("precedence"));
    /// # Ok::<(), poliz::Error>(())
    /// ```
    ///
    /// # Errors
    /// The program's first error. Whatever is amiss with the answer makes it wrong.
    pub fn judge(&self, program: &Program, answer: &Answer) -> Result<Verdict, Error> {
        let (language, written) = (program.language().profile().frontend, answer.text.source()?);
        let judge = |module: &Module| {
            Verdict(poliz::judge(language, module, &written, answer.first_address))
        };
        let fragment = Options { entry: Entry::Fragment, ..self.options(program) };
        let verdict = self.inspect(program, &self.options(program), judge);
        verdict
            .or_else(|_| self.inspect(program, &fragment, judge))
            .map_err(|mut errors| errors.swap_remove(0))
    }

    /// Runs a POLIZ as [`Engine::run_reporting`] runs a program. A value that it leaves on the
    /// stack is printed.
    pub fn run_answer(&mut self, answer: &Answer, report: impl FnMut(Error)) {
        self.attempt(&answer.text, report, |engine, report| {
            if let Some(Listed { language, wording, module, .. }) = read(answer, report) {
                let index = engine.machine_index(language);
                engine.machines[index].run(module, wording, &mut engine.streams, report);
            }
            Ok(())
        });
    }

    /// Runs a program or a fragment as [`Engine::run_reporting`] does, and records each token of its
    /// POLIZ that is carried out. There is no trace if nothing could run.
    ///
    /// ```
    /// # use poliz::{Engine, Language, Program, Tracing};
    /// let mut engine = Engine::new();
    /// let program = Program::new(Language::Expr, "x = 1 + 2");
    /// engine.trace(&program, &Tracing::default().table(true), |error| panic!("{error}"));
    /// assert!(engine.take_output().ends_with("x = 3\n"));
    /// ```
    pub fn trace(
        &mut self,
        program: &Program,
        tracing: &Tracing,
        report: impl FnMut(Error),
    ) -> Option<Trace> {
        let (language, options) = (program.language(), self.exercise_options(program));
        self.record(program, tracing, report, |engine, report| {
            let index = engine.machine_index(language);
            let source = program.source().map_err(|error| vec![error]);
            let module =
                source.and_then(|source| engine.machines[index].compile(&source, &options));
            let module = module.map_err(|errors| errors.into_iter().for_each(report)).ok()?;
            let mut listing = Listing::of(&module);
            listing.first_address = tracing.first_address.unwrap_or(listing.first_address);
            Some(Listed { language, wording: language, module, listing })
        })
    }

    /// As [`Engine::trace`], for [`Engine::run_answer`]. The tokens are those of the answer.
    pub fn trace_answer(
        &mut self,
        answer: &Answer,
        tracing: &Tracing,
        report: impl FnMut(Error),
    ) -> Option<Trace> {
        self.record(&answer.text, tracing, report, |_, report| read(answer, report))
    }

    fn record(
        &mut self,
        program: &Program,
        tracing: &Tracing,
        report: impl FnMut(Error),
        compile: impl FnOnce(&mut Engine, Reporting) -> Option<Listed>,
    ) -> Option<Trace> {
        let mut trace = None;
        self.attempt(program, report, |engine, report| {
            trace = compile(engine, report).map(|code| engine.run_recorded(code, tracing, report));
            Ok(())
        });
        trace
    }

    fn run_recorded(&mut self, code: Listed, tracing: &Tracing, report: Reporting) -> Trace {
        let Listed { language, wording, mut module, listing } = code;
        let (probes, source) =
            (instrument(&mut module, &listing), module.functions[Module::MAIN].source.clone());
        let output = std::mem::replace(&mut self.streams.output, Box::new(io::sink()));
        let recorder = Rc::new(RefCell::new(Recorder::new(
            (language, source),
            (listing, probes),
            tracing,
            output,
        )));
        self.streams.output = Box::new(Tap(recorder.clone()));
        let (index, observer) = (self.machine_index(language), recorder.clone());
        let machine = &mut self.machines[index];
        trace::observe(
            &mut machine.vm,
            Some(Box::new(move |it| observer.borrow_mut().pass(it).map_err(unwritten))),
        );

        let mut written = Ok(());
        machine.run(module, wording, &mut self.streams, &mut |error| {
            written = recorder.borrow_mut().end_step(Some(&error));
            report(error);
        });
        if let (Ok(()), Err(error)) = (written, recorder.borrow_mut().end_step(None)) {
            report(explain::failure(wording, &unwritten(error)));
        }

        trace::observe(&mut machine.vm, None);
        self.streams.output = Box::new(io::sink());
        let recorder = Rc::into_inner(recorder).expect("the observer and the tap are gone");
        let (trace, output) = recorder.into_inner().finish();
        self.streams.output = output;
        trace
    }
}

fn read(answer: &Answer, report: Reporting) -> Option<Listed> {
    let (language, first) = (answer.text.language(), answer.first_address.unwrap_or(1));
    let read = answer.text.source().and_then(|source| {
        let read = poliz::read(language.profile().frontend, &source, first, most_arguments);
        read.map_err(|found| unreadable(&source, *found))
    });
    let (module, listing) = read.map_err(report).ok()?;
    // BASIC's errors name the number that a line starts with, which in a POLIZ is an operand.
    let is_numbered = matches!(language, Language::Basic | Language::ClassicBasic);
    Some(Listed {
        language,
        wording: if is_numbered { Language::Vec } else { language },
        module,
        listing,
    })
}

fn most_arguments(name: &str) -> Option<usize> {
    let Value::Builtin(builtin) = rbasic::predefined(name)? else { return None };
    Some(if builtin.params.contains(&Builtin::REST) { usize::MAX } else { builtin.params.len() })
}

fn unreadable(source: &Arc<Source>, found: Diagnostic) -> Error {
    let report = Report {
        headline: format!("Error in the POLIZ: {}", found.message),
        place: Some(Place { source: source.clone(), span: found.span }),
        notes: found.notes,
        hints: found.hint.into_iter().collect(),
        ..Report::default()
    };
    Error::new(ErrorKind::Invalid, report)
}

fn unwritten(error: io::Error) -> runtime::Error {
    runtime::Error::new(
        runtime::ErrorKind::Output(error.kind()),
        format!("cannot write output: {error}"),
    )
}
