//! BASIC, in two dialects.

mod ast;
mod declarations;
mod dialect;
mod keywords;
mod lexer;
mod listing;
mod loops;
mod lower;
mod parser;
mod services;

pub(crate) use dialect::{CLASSIC, COURSE};

use crate::{Compiled, Entry, Options, session::Frontend};
use declarations::Declarations;
use dialect::Dialect;
use poliz_ir::Source;
use std::{collections::HashSet, sync::Arc};

/// The compiler of one dialect.
pub(crate) struct Compiler {
    dialect: &'static Dialect,
    /// The words that earlier texts use as names although they are, or hold, keywords.
    names: HashSet<String>,
    declarations: Declarations,
}

impl Compiler {
    pub fn new(dialect: &'static Dialect) -> Compiler {
        Compiler { dialect, names: HashSet::new(), declarations: Declarations::default() }
    }
}

impl Frontend for Compiler {
    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let mut names = self.names.clone();
        let listing = listing::parse(source.text(), self.dialect, options, &mut names);
        if !listing.refusals.is_empty() {
            return Compiled::refused(listing.refusals);
        }
        self.names = names;
        if options.entry == Entry::Script {
            self.declarations.base = 0;
        }
        self.declarations.add(source.text(), &listing.lines);
        let (module, diagnostics) =
            lower::lower(source.clone(), &listing.lines, &self.declarations, self.dialect, options);
        Compiled::runnable(module, diagnostics)
    }
}
