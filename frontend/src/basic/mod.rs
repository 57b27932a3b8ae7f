//! BASIC, in two dialects.

mod assigned;
mod ast;
mod declarations;
mod defaults;
mod dialect;
mod functions;
mod keywords;
mod known;
mod later;
mod lexer;
mod listing;
mod loops;
mod lower;
mod notation;
mod parser;
mod services;
pub(crate) mod undefined;
mod warnings;

pub(crate) use dialect::{CLASSIC, COURSE, IMPLICIT_BOUND};
pub(crate) use notation::vocabulary;

use crate::{Compiled, Diagnostic, Entry, Options, session::Frontend};
use declarations::Declarations;
use dialect::Dialect;
use listing::Vocabulary;
use poliz_ir::Source;
use std::sync::Arc;

/// The compiler of one dialect.
pub(crate) struct Compiler {
    dialect: &'static Dialect,
    vocabulary: Vocabulary,
    declarations: Declarations,
}

impl Compiler {
    pub fn new(dialect: &'static Dialect) -> Compiler {
        let (vocabulary, declarations) = Default::default();
        Compiler { dialect, vocabulary, declarations }
    }
}

impl Frontend for Compiler {
    fn compile(&mut self, source: Arc<Source>, options: &Options) -> Compiled {
        let mut vocabulary = self.vocabulary.clone();
        let listing = listing::parse(source.text(), self.dialect, options, &mut vocabulary);
        if !listing.refusals.is_empty() {
            return Compiled::refused(listing.refusals);
        }
        self.vocabulary = vocabulary;
        if options.entry == Entry::Script {
            self.declarations.base = 0;
        }
        self.declarations.add(source.text(), &listing.lines);
        let (module, diagnostics) =
            lower::lower(source.clone(), &listing.lines, &self.declarations, self.dialect, options);
        Compiled::runnable(module, diagnostics)
    }

    fn warnings(&self, text: &str, options: &Options) -> Vec<Diagnostic> {
        let listing = listing::parse(text, self.dialect, options, &mut self.vocabulary.clone());
        if !listing.refusals.is_empty() {
            return Vec::new();
        }
        let mut declarations = self.declarations.clone();
        declarations.add(text, &listing.lines);
        warnings::of(text, &listing, &declarations, self.dialect, options)
    }

    fn words(&self) -> Vec<String> {
        let later = later::spellings(|_| self.dialect.is_classic());
        keywords::spellings(|_| true).chain(later).map(str::to_owned).collect()
    }
}
