//! RBasic, a small R; and `r`, the dialect that is R itself.

mod ast;
pub(crate) mod habits;
mod lexer;
mod lower;
mod missing;
mod parser;
mod r;
mod variables;
mod warnings;

use crate::{Compiled, Diagnostic, DiagnosticKind, Options, session::Frontend};
use lexer::Token;
use lower::{Facts, Unit};
use poliz_ir::{Builder, OnError, Source};
use r::{laziness::Laziness, prelude, survey::Survey};
use std::{collections::HashMap, sync::Arc};
use variables::Holds;

/// Which of the two languages a text is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Course,
    R,
}

/// The compiler of both.
pub(crate) struct Compiler {
    dialect: Dialect,
    /// The globals that earlier texts assign. They hide the predefined names.
    assigned: HashMap<String, Holds>,
}

impl Compiler {
    pub(crate) fn new(dialect: Dialect) -> Compiler {
        Compiler { dialect, assigned: HashMap::new() }
    }

    /// Adds a text's code to a module, and gives its errors and the globals that it assigns.
    fn add(
        &self,
        builder: &mut Builder,
        text: &str,
        options: &Options,
        is_library: bool,
    ) -> (Vec<Diagnostic>, Vec<(String, Holds)>) {
        let nothing = HashMap::new();
        let earlier = if is_library { &nothing } else { &self.assigned };
        let (program, errors) =
            parser::parse(text, self.dialect, options, |name| earlier.contains_key(name));
        let survey = (self.dialect == Dialect::R).then(|| Survey::of(&program));
        let variables = variables::analyse(&program, survey.as_ref());
        let is_predefined =
            |name: &str| is_r_name(name.rsplit("::").next().unwrap_or(name), options);
        let laziness = survey
            .as_ref()
            .filter(|_| !is_library)
            .map(|it| Laziness::of(it, &is_predefined))
            .unwrap_or_default();
        let r = survey.as_ref().map(|survey| Facts::new(survey, &laziness, text, is_library));
        let mut diagnostics = lower::lower(
            builder,
            Unit { program: &program, variables: &variables, earlier, options, r },
        );
        diagnostics.extend(errors);
        (
            diagnostics,
            variables.globals.iter().map(|(&name, &holds)| (name.to_owned(), holds)).collect(),
        )
    }
}

impl Frontend for Compiler {
    fn warnings(&self, text: &str, _: &Options) -> Vec<crate::Diagnostic> {
        warnings::of(text)
    }

    fn words(&self) -> Vec<String> {
        let keywords = "break else for function if in next repeat return while";
        keywords.split(' ').map(str::to_owned).collect()
    }

    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let mut builder = Builder::new(source.clone(), OnError::Stop);
        let options = &match self.dialect {
            Dialect::Course => options.clone(),
            Dialect::R => Options { strict: false, ..options.clone() },
        };
        if self.dialect == Dialect::R {
            let own = Options { is_r_builtin: options.is_r_builtin, ..Options::default() };
            builder.hidden(|builder| {
                for text in prelude::needed_by(source.text()) {
                    builder.replace_source(Arc::new(Source::new("<library>", text)));
                    let (faults, _) = self.add(builder, text, &own, true);
                    debug_assert!(faults.is_empty(), "{text}: {faults:?}");
                }
            });
            builder.replace_source(source.clone());
        }
        let (diagnostics, globals) = self.add(&mut builder, source.text(), options, false);
        if diagnostics.iter().any(|error| error.is_fatal(options.entry)) {
            return Compiled::refused(diagnostics);
        }
        for (name, holds) in globals {
            let known = self.assigned.entry(name).or_insert(holds);
            *known = holds.max(*known);
        }
        Compiled::runnable(builder.finish(), diagnostics)
    }
}

fn is_r_name(name: &str, options: &Options) -> bool {
    (options.is_r_builtin)(name) || prelude::defines(name) || lower::is_special(name)
}

/// Whether a text uses syntax or a function that R has and RBasic lacks. `is_rbasic` tells the
/// names that RBasic predefines.
pub fn needs_r(text: &str, options: &Options, is_rbasic: fn(&str) -> bool) -> bool {
    let (program, errors) = parser::parse(text, Dialect::Course, options, |_| false);
    let survey = Survey::of(&program);
    let is_only_r = |name: &str| {
        !is_rbasic(name) && (is_r_name(name, options) || r::refusals::area(name).is_some())
    };
    let names_elements = |site: &r::survey::Site| {
        matches!(survey.library_name(site.callee), Some("c" | "cbind" | "rbind"))
            && site.arguments.iter().any(|it| it.name.is_some())
    };
    errors.iter().any(|error| error.kind == DiagnosticKind::Unsupported)
        || survey.sites.iter().any(|site| {
            names_elements(site)
                || survey
                    .library_name(site.callee)
                    .is_some_and(|it| is_only_r(it) && !survey.bindings.contains_key(it))
        })
        || survey.read.iter().any(|name| !survey.bindings.contains_key(name) && is_only_r(name))
}

/// The warning for a text that runs as RBasic and may be meant as R, if it mentions `NULL`.
pub fn null_warning(text: &str) -> Option<Diagnostic> {
    let null = lexer::tokenize_r(text).into_iter().find(|it| it.token == Token::Null)?;
    let message = "this runs as RBasic, where NULL is an element; for R's NULL, use --lang r";
    Some(
        Diagnostic::invalid(message, null.span)
            .with_hint("R is also chosen by a first line '#!/usr/bin/env Rscript'"),
    )
}

/// Whether a text of RBasic sets a variable to `NULL` and then extends it by `c` or `append`. R's
/// result of that has no `NULL`, and RBasic's has.
pub fn extends_null(text: &str) -> bool {
    let lexemes = lexer::tokenize_r(text);
    let words: Vec<&str> = lexemes.iter().map(|it| &text[it.span.range()]).collect();
    let is_assignment = |word| matches!(word, "<-" | "<<-" | "=");
    let mut emptied = std::collections::HashSet::new();
    (0..words.len()).any(|at| match words[at..] {
        [name, sign, "NULL", ..] if is_assignment(sign) => {
            emptied.insert(name);
            false
        }
        [name, sign, "c" | "append", "(", ref rest @ ..] if is_assignment(sign) => {
            let mut line = rest.windows(2).take_while(|it| !matches!(it[0], "\n" | ";"));
            emptied.contains(name) && line.any(|it| it[0] == name && matches!(it[1], "," | ")"))
        }
        _ => false,
    })
}

/// Whether GNU R has a name at its start.
pub fn r_attaches(name: &str) -> bool {
    r::refusals::is_attached(name)
}

/// Each function of R's library that the frontend supplies, with its parameters.
pub fn r_functions() -> impl Iterator<Item = (&'static str, Vec<&'static str>)> {
    let written = prelude::all().filter_map(|(name, text)| {
        let (program, _) = parser::parse(text, Dialect::R, &Options::default(), |_| false);
        let ast::Kind::Assign(assign) = &program.statements.first()?.kind else { return None };
        let ast::Kind::Function(function) = &assign.value.kind else { return None };
        Some((name, function.params.iter().map(|param| param.name.text).collect()))
    });
    written.chain(lower::SPECIAL.map(|(name, params)| (name, params.to_vec())))
}

/// The text of the expression that failed at a place in a program of R. With `is_test`, a condition
/// stands for its `if` or `while`.
pub fn r_call_at(text: &str, span: poliz_ir::Span, is_test: bool) -> Option<String> {
    let (program, _) = parser::parse(text, Dialect::R, &Options::default(), |_| false);
    r::blame::call_at(&program, text, span, is_test)
}

/// Whether a name is a parameter at a place in a program of R.
pub fn r_is_parameter(text: &str, name: &str, span: poliz_ir::Span) -> bool {
    let (program, _) = parser::parse(text, Dialect::R, &Options::default(), |_| false);
    r::blame::is_parameter(&program, name, span)
}

/// An expression of R as R's own `deparse` lays it out, unless it is not one.
pub fn r_deparse(text: &str) -> Option<String> {
    match parser::parse(text, Dialect::R, &Options::default(), |_| false) {
        (program, errors) if errors.is_empty() => {
            Some(r::deparse::value(program.statements.first()?, text))
        }
        _ => None,
    }
}
