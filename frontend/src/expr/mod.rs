//! EXPR: natural numbers of any size, and functions of one variable.

mod ast;
mod lexer;
mod lower;
mod parser;

use crate::{Compiled, Options, session::Frontend};
use poliz_ir::Source;
use std::sync::Arc;

/// The EXPR compiler. Names are looked up as the program runs, so it remembers nothing.
pub(crate) struct Compiler;

impl Frontend for Compiler {
    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let (program, diagnostics) = parser::parse(source.text(), options);
        if diagnostics.iter().any(|error| error.is_fatal(options.entry)) {
            return Compiled::refused(diagnostics);
        }
        Compiled::runnable(lower::lower(source.clone(), &program, &diagnostics), diagnostics)
    }
}
