//! What an engine can tell the writer of a program, apart from its errors: warnings, and the names
//! that there are to use.

use super::Engine;
use crate::{Error, Language, Program, Warning};
use poliz_frontend::{Entry, Session};
use poliz_runtime::on_large_stack;
use std::collections::BTreeSet;

impl Engine {
    /// What is legal in a program and almost surely not what was meant, in order. Ask before the
    /// program runs, which it does in the same way whatever is found.
    ///
    /// ```
    /// # use poliz::{Engine, Language, Program};
    /// let program = Program::new(Language::RBasic, "if (FALSE) print(area)");
    /// let warnings = Engine::new().warnings(&program);
    /// assert_eq!(warnings[0].to_string(), "Warning at line 1: 'area' is never assigned");
    /// ```
    pub fn warnings(&self, program: &Program) -> Vec<Warning> {
        let (language, options) = (program.language(), self.options(program));
        let Ok(source) = program.source() else { return Vec::new() };
        let found = on_large_stack(|| {
            let mut found = self.with_session(language, |it| it.warnings(source.text(), &options));
            if self.may_be_meant_as_r(program) {
                found.extend(poliz_frontend::null_warning(source.text()));
            }
            // At a prompt, a later entry may yet assign a name.
            if options.entry == Entry::Script
                && matches!(language, Language::RBasic | Language::Expr)
                && let Ok(unassigned) = self.inspect(program, &options, |module| {
                    poliz_frontend::unassigned(
                        language.profile().frontend,
                        module,
                        &self.names(language),
                    )
                })
            {
                found.extend(unassigned);
            }
            found
        });
        let mut found = found.unwrap_or_default();
        found.sort_by_key(|it| it.span.start);
        found.into_iter().map(|it| Warning::new(language, &source, it)).collect()
    }

    /// The one of [`Engine::warnings`] that is worth giving unasked: a `.r` file runs as RBasic, and
    /// builds a vector from `NULL`, which gives another result in R.
    ///
    /// ```
    /// # use poliz::{Engine, Language, Program};
    /// let program = Program::new(Language::RBasic, "x <- NULL; x <- c(x, 1)").named("a.r");
    /// assert!(Engine::new().dialect_warning(&program).is_some());
    /// ```
    pub fn dialect_warning(&self, program: &Program) -> Option<Warning> {
        let source = self.may_be_meant_as_r(program).then(|| program.source().ok())??;
        let text = Some(source.text())
            .filter(|it| it.contains("NULL") && poliz_frontend::extends_null(it))?;
        Some(Warning::new(program.language(), &source, poliz_frontend::null_warning(text)?))
    }

    fn may_be_meant_as_r(&self, program: &Program) -> bool {
        program.language() == Language::RBasic
            && program.has_r_extension()
            && !self.options(program).strict
    }

    /// The errors of [`Engine::check`] that break the grammar. No text added later can mend them,
    /// as it can the call of a function that is not defined yet.
    pub fn check_syntax(&self, program: &Program) -> Vec<Error> {
        let mut errors = self.check(program);
        errors.retain(Error::is_of_syntax);
        errors
    }

    /// The keywords and the built-in names of a language, and the names that programs and the host
    /// have defined in it, in order. It is what a prompt completes a word from.
    pub fn names(&self, language: Language) -> Vec<String> {
        let mut names = BTreeSet::from_iter(self.with_session(language, Session::words));
        names.extend((language.profile().predefined_names)().into_iter().map(str::to_owned));
        names.extend(self.hosted.iter().map(|it| it.signature.name.clone()));
        if let Some(machine) = self.machines.iter().find(|it| it.language == language) {
            let globals = machine.vm.global_names();
            names.extend(globals.iter().map(|it| poliz_ir::written_name(it).to_owned()));
        }
        names.retain(|name| !name.is_empty());
        names.into_iter().collect()
    }

    /// Asks the session that would compile a language's next text.
    fn with_session<T>(&self, language: Language, ask: impl FnOnce(&Session) -> T) -> T {
        match self.machines.iter().find(|it| it.language == language) {
            Some(machine) => ask(&machine.session),
            None => ask(&Session::new(language.profile().frontend)),
        }
    }
}
