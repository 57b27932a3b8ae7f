//! From a text to its lines in the order in which they run.

use super::ast::{Action, Line};
use super::dialect::{CLASSIC, Dialect, Moment, Numbering, Spelling, TRY_CLASSIC};
use super::lexer::{self, Token, Words};
use super::parser::{self, Context};
use crate::{Diagnostic, DiagnosticKind, Entry, Options};
use poliz_ir::Span;
use std::collections::{BTreeMap, HashSet};

/// A parsed text.
pub struct Listing<'s> {
    pub lines: Vec<Line<'s>>,
    /// The errors that keep all of it from running.
    pub refusals: Vec<Diagnostic>,
}

/// Parses a text. `names` are the words known to be names although they are, or hold, keywords;
/// those that the text shows to be are added.
pub fn parse<'s>(
    text: &'s str,
    dialect: &'static Dialect,
    options: &Options,
    names: &mut HashSet<String>,
) -> Listing<'s> {
    let reader = Reader { text, dialect, options, spans: written_lines(text) };
    let mut listing = match dialect.spelling {
        Spelling::Course => reader.course(names),
        Spelling::Crunched => reader.crunched(names),
    };
    let is_whole = match options.entry {
        Entry::Fragment => {
            let mut numbers = listing.lines.iter().map(|line| line.number.map(|it| it.value));
            numbers.next() == Some(Some(10)) && numbers.all(|number| number.is_some())
        }
        entry => entry == Entry::Script,
    };
    if is_whole {
        listing.refusals.extend(reader.numbering_error(&listing.lines));
    }
    if dialect.numbering == Numbering::Free && listing.lines.iter().all(|it| it.number.is_some()) {
        let numbered = listing.lines.drain(..).map(|line| (line.number.map(|it| it.value), line));
        listing.lines = BTreeMap::from_iter(numbered).into_values().collect();
    }
    let errors = || listing.lines.iter().flat_map(Line::errors);
    if dialect.syntax_errors == Moment::BeforeRunning
        || !listing.refusals.is_empty()
        || errors().any(|error| error.kind == DiagnosticKind::Limit)
    {
        listing.refusals.extend(errors().cloned());
    }
    listing
}

/// The lines that are not blank, each with its line end.
fn written_lines(text: &str) -> Vec<Span> {
    let mut start = 0;
    let spans = text.split_inclusive('\n').map(|line| {
        start += line.len();
        Span::from(start - line.len()..start)
    });
    spans.filter(|span| !text[span.range()].trim().is_empty()).collect()
}

struct Reader<'a, 's> {
    text: &'s str,
    dialect: &'static Dialect,
    options: &'a Options,
    spans: Vec<Span>,
}

impl<'s> Reader<'_, 's> {
    fn line(&self, span: Span, words: Words<'_>, context: Context<'_>) -> Listing<'s> {
        let lexemes = lexer::tokenize(self.text, span, words);
        let (line, refusals) = parser::parse(self.text, lexemes, context);
        Listing { lines: vec![line], refusals }
    }

    fn all(&self, words: Words<'_>, arrays: &HashSet<String>) -> Listing<'s> {
        let context = Context { dialect: self.dialect, options: self.options, arrays };
        let mut all = Listing { lines: Vec::new(), refusals: Vec::new() };
        for &span in &self.spans {
            let Listing { lines, refusals } = self.line(span, words, context);
            all.lines.extend(lines);
            all.refusals.extend(refusals);
        }
        all
    }

    /// `TAN(1)` is an element wherever a DIM makes TAN an array, so such a DIM means parsing again.
    fn course(&self, arrays: &mut HashSet<String>) -> Listing<'s> {
        let mut listing = self.all(Words::Course, arrays);
        let known = arrays.len();
        let actions = listing.lines.iter().flat_map(|it| &it.statements).map(|it| &it.action);
        let dimensioned = actions.filter(|it| matches!(it, Action::Dim(_)));
        let names = dimensioned.flat_map(Action::defined_names).map(|name| &*name.text);
        arrays.extend(names.filter(|it| super::keywords::exactly(it).is_some()).map(str::to_owned));
        if arrays.len() > known {
            listing = self.all(Words::Course, arrays);
        }
        for (line, &span) in listing.lines.iter_mut().zip(&self.spans) {
            if !line.is_valid() && self.is_classic(span) {
                for statement in &mut line.statements {
                    if let Action::Invalid(error) = &mut statement.action {
                        error.hint = Some(match error.hint.take() {
                            Some(hint) => format!("{hint}; or, {TRY_CLASSIC}"),
                            None => TRY_CLASSIC.to_owned(),
                        });
                    }
                }
            }
        }
        listing
    }

    fn is_classic(&self, line: Span) -> bool {
        let none = HashSet::new();
        let context = Context { dialect: &CLASSIC, options: self.options, arrays: &none };
        self.line(line, Words::Crunched(&none), context).lines.iter().all(Line::is_valid)
    }

    /// Crunching cuts `TOTAL` into `TO TAL`. Such a word is a name all through the program if the
    /// program assigns it, and some line parses only with its words kept whole.
    fn crunched(&self, names: &mut HashSet<String>) -> Listing<'s> {
        let hosts = self.options.host_functions.iter().map(|function| &function.name);
        names.extend(hosts.chain(&self.options.host_globals).map(|it| it.to_ascii_uppercase()));
        let no_arrays = HashSet::new();
        let crunched = self.all(Words::Crunched(names), &no_arrays);
        if crunched.lines.iter().all(Line::is_valid) {
            return crunched;
        }
        let spaced = self.all(Words::Spaced, &no_arrays).lines;
        let statements = spaced.iter().filter(|it| it.is_valid()).flat_map(|it| &it.statements);
        let defined = statements.flat_map(|statement| statement.action.defined_names());
        let defined: HashSet<&str> = defined.map(|name| &*name.text).collect();
        for ((crunched, spaced), &span) in crunched.lines.iter().zip(&spaced).zip(&self.spans) {
            if !crunched.is_valid() && spaced.is_valid() {
                let lexemes = lexer::tokenize(self.text, span, Words::Spaced).into_iter();
                let words = lexemes.filter(|it| it.token == Token::Name);
                let words = words.map(|it| self.text[it.span.range()].to_ascii_uppercase());
                names.extend(words.filter(|word| defined.contains(&**word)));
            }
        }
        self.all(Words::Crunched(names), &no_arrays)
    }

    /// The first line that is not numbered as it must be. Later ones mostly follow from it.
    fn numbering_error(&self, lines: &[Line<'_>]) -> Option<Diagnostic> {
        let by_tens = self.dialect.numbering == Numbering::ByTens;
        let mut lines = lines.iter().zip(&self.spans).zip((10..).step_by(10));
        lines.find_map(|((line, &span), wanted)| match line.number {
            Some(number) if by_tens && number.value != wanted => {
                let message =
                    format!("lines are numbered 10, 20, 30 and so on, so this must be {wanted}");
                Some(Diagnostic::invalid(message, number.span).with_hint(TRY_CLASSIC))
            }
            Some(_) => None,
            None => {
                let first = lexer::tokenize(self.text, span, Words::Course).first()?.span;
                let error = Diagnostic::syntax("this line has no line number", first);
                Some(if by_tens {
                    error.with_hint(format!("start it with {wanted}"))
                } else {
                    error
                })
            }
        })
    }
}
