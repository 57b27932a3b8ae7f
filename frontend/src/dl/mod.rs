//! DL: a functional language of parenthesised forms.

mod ast;
mod lexer;
mod lower;
mod mistakes;
mod parser;
mod variables;

pub(crate) use lower::vocabulary;

use crate::{Compiled, Options, session::Frontend};
use lower::CallNames;
use poliz_ir::Source;
use std::{collections::HashSet, sync::Arc};

/// The DL compiler.
#[derive(Default)]
pub(crate) struct Compiler {
    /// The variables that earlier texts `set` at top level, which are globals.
    globals: HashSet<String>,
    call_names: CallNames,
}

impl Frontend for Compiler {
    fn words(&self) -> Vec<String> {
        let keywords = mistakes::FORMS.iter().map(|form| form.0).chain(["then", "else", "in"]);
        keywords.map(str::to_owned).collect()
    }

    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let program = match parser::parse(source.text(), options) {
            Ok(program) => program,
            Err(errors) => return Compiled::refused(errors),
        };
        let is_global = |name: &str| self.globals.contains(name) || options.host_defines(name);
        let variables = variables::analyse(program.as_ref(), &is_global);
        match lower::lower(
            source.clone(),
            program.as_ref(),
            &variables,
            &mut self.call_names,
            options,
        ) {
            Ok(module) => {
                self.globals.extend(variables.globals().map(str::to_owned));
                Compiled::runnable(module, Vec::new())
            }
            Err(error) => Compiled::refused(vec![*error]),
        }
    }
}
