//! EXPR: natural numbers of any size, and functions of one variable.

mod ast;
pub(crate) mod habits;
mod lexer;
mod lower;
mod parser;

pub(crate) use lower::vocabulary;

use crate::{Compiled, Diagnostic, Options, session::Frontend};
use poliz_ir::Source;
use std::sync::Arc;

const KEYWORDS: &str = "and do done else if or print read then while";

/// The EXPR compiler. Names are looked up as the program runs, so it remembers nothing.
pub(crate) struct Compiler;

impl Frontend for Compiler {
    fn warnings(&self, text: &str, _: &Options) -> Vec<Diagnostic> {
        habits::quotients(text)
    }

    fn words(&self) -> Vec<String> {
        KEYWORDS.split(' ').map(str::to_owned).collect()
    }

    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let (program, diagnostics) = parser::parse(source.text(), options);
        if diagnostics.iter().any(|error| error.is_fatal(options.entry)) {
            return Compiled::refused(diagnostics);
        }
        Compiled::runnable(lower::lower(source.clone(), &program, &diagnostics), diagnostics)
    }
}
