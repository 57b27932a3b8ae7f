//! Lowers a written POLIZ to the IR, so that it runs as any program does.
//!
//! Each passage is understood first, as a [`Body`]: [`meaning`] reads its words, [`counts`] settles
//! what they leave open, and [`stack`] finds which word takes the result of which. Then [`words`]
//! emits an operation for each word, and [`names`] gives the variables their homes.

mod basic;
mod body;
mod counts;
mod meaning;
mod names;
mod stack;
mod words;

use super::jumps::Numbering;
use super::passage;
use super::vocabulary::Vocabulary;
use crate::syntax::{Parse, Scopes};
use crate::{Diagnostic, Language};
use body::Body;
use meaning::Context;
use poliz_ir::poliz::Listing;
use poliz_ir::{Builder, Local, Module, Op, Source, Span, Terminator};
use std::sync::Arc;

/// The most arguments that a predefined function of RBasic takes, if there is one of this name.
pub type Arities = fn(&str) -> Option<usize>;

/// The code of a POLIZ whose addresses count from `first_address`, and its tokens as written.
///
/// # Errors
/// The first reason that it cannot be run.
pub fn read(
    language: Language,
    source: &Arc<Source>,
    first_address: usize,
    arities: Arities,
) -> Result<(Module, Listing), Box<Diagnostic>> {
    let unsupported = || {
        Diagnostic::unsupported(&format!("running a POLIZ of {}", language.name()), Span::default())
    };
    let vocabulary = Vocabulary::of(language).ok_or_else(unsupported)?;
    let (passages, library) =
        (passage::split(source.text(), &[])?, passage::split(&vocabulary.library, &[])?);
    let numbering = Numbering { first: Some(first_address), counts_semicolons: true };
    let context = Context::new(language, &vocabulary, arities, &passages, &library)?;
    let library_context = Context::new(language, &vocabulary, arities, &library, &[])?;
    let written = passages.iter().map(|passage| Body::new(&context, passage, numbering));
    let predefined = library.iter().map(|passage| Body::new(&library_context, passage, numbering));
    let bodies = written.chain(predefined).collect::<Parse<Vec<_>>>()?;
    let mut lowering = Lowering {
        builder: Builder::new(source.clone(), vocabulary.on_error),
        context: &context,
        bodies: &bodies,
        written: passages.len(),
        scopes: Scopes::default(),
        functions: names::Functions::new(&bodies),
        sections: Vec::new(),
    };
    lowering.top_level()?;
    let listing = names::listing(lowering.sections, first_address);
    Ok((lowering.builder.finish(), listing))
}

struct Lowering<'a, 's> {
    builder: Builder,
    context: &'a Context<'a, 's>,
    /// Those of the text, and then those of the language's library.
    bodies: &'a [Body<'a, 's>],
    /// How many are of the text.
    written: usize,
    /// The locals of the open functions, each with its function's level.
    scopes: Scopes<'s, (usize, Local)>,
    functions: names::Functions<'s>,
    /// The tokens of each function so far, with the number of its passage.
    sections: Vec<(usize, poliz_ir::poliz::Section)>,
}

impl Lowering<'_, '_> {
    /// The words decide which functions and arrays must exist beforehand, so the code that makes
    /// those comes last and runs first.
    fn top_level(&mut self) -> Parse<()> {
        let (start, definitions, nowhere) =
            (self.builder.label(), self.builder.label(), Span::default());
        self.builder.terminate(Terminator::Jump(definitions), nowhere);
        self.builder.bind(start);
        self.call_main()?;
        let section = self.words(0)?;
        self.sections.push((0, section));
        self.builder.terminate(Terminator::Leave, nowhere);
        self.builder.bind(definitions);
        for &prologue in &self.context.vocabulary.prologue {
            self.builder.op(Op::Service(prologue, 0), nowhere);
        }
        self.define_functions()?;
        self.implicit_arrays();
        self.builder.terminate(Terminator::Jump(start), nowhere);
        Ok(())
    }
}
