//! RBasic: a small R.

mod ast;
pub(crate) mod habits;
mod lexer;
mod lower;
mod missing;
mod parser;
mod variables;
mod warnings;

use crate::{Compiled, Options, session::Frontend};
use poliz_ir::Source;
use std::{collections::HashMap, sync::Arc};
use variables::Holds;

/// The RBasic compiler.
#[derive(Default)]
pub(crate) struct Compiler {
    /// The globals that earlier texts assign. They hide the predefined names.
    assigned: HashMap<String, Holds>,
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
        let (program, errors) =
            parser::parse(source.text(), options, |name| self.assigned.contains_key(name));
        let variables = variables::analyse(&program);
        let earlier = &self.assigned;
        let (module, mut diagnostics) =
            lower::lower(source.clone(), &program, &variables, earlier, options);
        diagnostics.extend(errors);
        if diagnostics.iter().any(|error| error.is_fatal(options.entry)) {
            return Compiled::refused(diagnostics);
        }
        for (&name, &holds) in &variables.globals {
            let known = self.assigned.entry(name.to_owned()).or_insert(holds);
            *known = holds.max(*known);
        }
        Compiled::runnable(module, diagnostics)
    }
}
