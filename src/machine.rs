//! One language's part of an engine: the way from a text to its run.

use crate::streams::Streams;
use crate::{Error, ErrorKind, Language, explain};
use poliz_frontend::{Compiled, Diagnostic, Options, Session};
use poliz_ir::{Module, Source};
use poliz_runtime::{self as runtime, Vm};
use std::sync::{Arc, Weak};

/// A frontend and a virtual machine, with what both remember of earlier runs.
pub(crate) struct Machine {
    pub(crate) language: Language,
    pub(crate) vm: Box<Vm>,
    /// The globals that the host has set.
    pub(crate) host_globals: Vec<String>,
    pub(crate) session: Session,
    /// The errors that code raises when it comes to them, for each text whose code is still held.
    raisable: Vec<(Weak<Source>, Vec<Diagnostic>)>,
}

impl Machine {
    pub(crate) fn new(language: Language, vm: Box<Vm>) -> Machine {
        let session = Session::new(language.profile().frontend);
        Machine { language, vm, host_globals: Vec::new(), session, raisable: Vec::new() }
    }

    /// The code of a text, or all that keeps it from running.
    pub(crate) fn compile(
        &mut self,
        source: &Arc<Source>,
        options: &Options,
    ) -> Result<Module, Vec<Error>> {
        let compiled = self.session.compile(source.clone(), options);
        let unfinished =
            options.entry == poliz_frontend::Entry::Interactive && compiled.is_unfinished();
        let Compiled { module, diagnostics } = compiled;
        let Some(module) = module else {
            let errors =
                diagnostics.iter().map(|it| explain::diagnostic(self.language, source, it));
            let marked =
                |it: Error| if unfinished { it.with_kind(ErrorKind::Unfinished) } else { it };
            return Err(errors.map(marked).collect());
        };
        debug_assert!(poliz_ir::verify(&module).is_ok(), "{:?}", poliz_ir::verify(&module).err());
        if !diagnostics.is_empty() {
            self.raisable.retain(|(source, _)| source.strong_count() > 0);
            self.raisable.push((Arc::downgrade(source), diagnostics));
        }
        Ok(module)
    }

    /// Runs code on the host's streams, and reports each error as it happens, in a language's words.
    pub(crate) fn run(
        &mut self,
        module: Module,
        wording: Language,
        streams: &mut Streams,
        report: &mut dyn FnMut(Error),
    ) {
        let mut report = |error: runtime::Error| {
            let raised = raised(&self.raisable, &error);
            report(match raised {
                Some((source, found)) => explain::diagnostic(wording, source, found),
                None => explain::failure(wording, &error),
            });
        };
        streams.exchange(&mut self.vm.console);
        let outcome = self.vm.run(module, &mut report);
        streams.exchange(&mut self.vm.console);
        outcome.unwrap_or_else(report);
    }
}

/// The diagnostic that `error` stands for, if it stands for one.
fn raised<'a>(
    raisable: &'a [(Weak<Source>, Vec<Diagnostic>)],
    error: &'a runtime::Error,
) -> Option<(&'a Arc<Source>, &'a Diagnostic)> {
    let &runtime::ErrorKind::Raised(number) = error.kind() else { return None };
    let source = &error.0.trace.locations.first()?.source;
    let (_, diagnostics) = raisable.iter().rfind(|(it, _)| it.as_ptr() == Arc::as_ptr(source))?;
    Some((source, diagnostics.get(number as usize)?))
}
