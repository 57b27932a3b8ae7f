//! From a text to its lines in the order in which they run.
//!
//! A line is parsed alone, but what its words mean depends on the rest: on which names the program
//! assigns, and on its DEFINTs. So a text may be read more than once.

use super::assigned;
use super::ast::{Action, Line, Role};
use super::defaults::Defaults;
use super::dialect::{CLASSIC, Dialect, Moment, Numbering, Spelling, TRY_CLASSIC};
use super::keywords;
use super::lexer::{self, Names, Token, Words};
use super::parser::{self, Context};
use crate::{Diagnostic, DiagnosticKind, Entry, Options};
use poliz_ir::Span;
use std::collections::{BTreeMap, HashSet};

/// How many times one line is read again in search of its names.
const MAX_TRIALS: usize = 32;

/// A parsed text.
#[derive(Default)]
pub struct Listing<'s> {
    pub lines: Vec<Line<'s>>,
    /// The errors that keep all of it from running.
    pub refusals: Vec<Diagnostic>,
    /// The number of each line that a later one replaces, and that one's.
    pub replaced: Vec<(Span, Span)>,
}

/// What earlier texts have shown of the words.
#[derive(Clone, Default)]
pub struct Vocabulary {
    pub names: Names,
    pub defaults: Defaults,
}

/// Parses a text, and adds what it shows to `vocabulary`.
pub fn parse<'s>(
    text: &'s str,
    dialect: &'static Dialect,
    options: &Options,
    vocabulary: &mut Vocabulary,
) -> Listing<'s> {
    let reader = Reader { text, dialect, options, spans: written_lines(text) };
    if options.entry == Entry::Script {
        vocabulary.defaults = Defaults::default();
    }
    let mut listing = match dialect.spelling {
        Spelling::Course => reader.course(&mut vocabulary.names),
        Spelling::Crunched => reader.crunched(&mut vocabulary.names, vocabulary.defaults),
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
    let spans = reader.put_in_order(&mut listing);
    if listing.lines.iter().flat_map(Line::actions).any(|it| matches!(it, Action::Default(..))) {
        let starts = vocabulary.defaults.follow(&listing.lines);
        for ((line, span), defaults) in listing.lines.iter_mut().zip(spans).zip(starts) {
            *line = reader.line(span, &vocabulary.names, defaults).0;
        }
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
    /// A line, and the extensions in it that `--strict` refuses.
    fn line(&self, span: Span, names: &Names, defaults: Defaults) -> (Line<'s>, Vec<Diagnostic>) {
        let words = if self.dialect.is_classic() { Words::Crunched(names) } else { Words::Course };
        let context = Context { dialect: self.dialect, options: self.options, names };
        parser::parse(self.text, lexer::tokenize(self.text, span, words), context, defaults)
    }

    fn all(&self, names: &Names, defaults: Defaults) -> Listing<'s> {
        let mut all = Listing::default();
        for &span in &self.spans {
            let (line, refusals) = self.line(span, names, defaults);
            all.lines.push(line);
            all.refusals.extend(refusals);
        }
        all
    }

    /// The names that the text assigns when its words are cut in this way.
    fn assigned(&self, words: Words<'_>) -> impl Iterator<Item = Span> {
        let lines = self.spans.iter().map(move |&span| lexer::tokenize(self.text, span, words));
        lines.flat_map(|it| assigned::names(self.text, &it))
    }

    fn host_names(&self) -> impl Iterator<Item = &String> {
        self.options.host_functions.iter().map(|it| &it.name).chain(&self.options.host_globals)
    }

    /// `TAN(1)` is an element wherever a DIM makes TAN an array, so such a DIM means parsing again.
    fn course(&self, names: &mut Names) -> Listing<'s> {
        names
            .assigned
            .extend(self.assigned(Words::Course).map(|it| self.text[it.range()].to_owned()));
        names.assigned.extend(self.host_names().cloned());
        let mut listing = self.all(names, Defaults::default());
        let known = names.whole.len();
        let mentions = listing.lines.iter().flat_map(|it| &it.mentions);
        let arrays = mentions.filter(|it| it.role == Role::Dimensioned).map(|it| &*it.name.text);
        names.whole.extend(arrays.filter(|it| keywords::exactly(it).is_some()).map(str::to_owned));
        if names.whole.len() > known {
            listing = self.all(names, Defaults::default());
        }
        if !listing.lines.iter().all(Line::is_valid) {
            self.suggest_classic(&mut listing.lines);
        }
        listing
    }

    /// Hints at the other dialect in each line that only it can read, and has no doubt about.
    fn suggest_classic(&self, lines: &mut [Line<'s>]) {
        let classic = Reader { dialect: &CLASSIC, spans: self.spans.clone(), ..*self };
        let readings = classic.crunched(&mut Names::default(), Defaults::default()).lines;
        let is_sound = |line: &Line<'_>| line.is_valid() && line.warnings.is_empty();
        let helped = lines.iter_mut().zip(&readings).filter(|(_, reading)| is_sound(reading));
        for statement in helped.flat_map(|(line, _)| &mut line.statements) {
            if let Action::Invalid(error) = &mut statement.action {
                error.hint = Some(match error.hint.take() {
                    Some(hint) => format!("{hint}; or, {TRY_CLASSIC}"),
                    None => TRY_CLASSIC.to_owned(),
                });
            }
        }
    }

    /// Crunching cuts `TOTAL` into `TO TAL`. Such a word is a name all through the program if the
    /// program assigns it, and some line parses further with that word kept whole.
    fn crunched(&self, names: &mut Names, defaults: Defaults) -> Listing<'s> {
        let key = |written: &str| Names::key(&written.split_whitespace().collect::<String>());
        let hosts = || self.host_names().map(|it| key(it));
        let key_at = |span: Span| key(&self.text[span.range()]);
        let spaced: HashSet<String> = self.assigned(Words::Spaced).map(key_at).collect();
        names.whole.extend(hosts());
        for span in self.assigned(Words::Plain) {
            names.has_single_suffix |= self.text[span.range()].ends_with('!');
            if self.text[span.end as usize..].trim_start_matches(' ').starts_with('(') {
                names.arrays.insert(key_at(span));
            }
            names.assigned.insert(key_at(span));
        }
        for word in &spaced {
            // `FORI=1TO9` assigns no FORI.
            let lexemes = lexer::tokenize(word, Span::from(0..word.len()), Words::Plain);
            let starts_statement = parser::starts_statement(lexemes[0].token);
            let is_cut = lexemes.len() > 1 || lexemes[0].token != Token::Name;
            if is_cut && !starts_statement {
                names.whole.insert(word.clone());
            }
        }
        names.assigned.extend(names.whole.iter().cloned());
        let listing = self.all(names, defaults);
        let known = names.whole.len();
        for (_, &span) in listing.lines.iter().zip(&self.spans).filter(|it| !it.0.is_valid()) {
            let lexemes = lexer::tokenize(self.text, span, Words::Spaced).into_iter();
            let words = lexemes.map(|it| key_at(it.span));
            self.try_as_names(span, words.filter(|it| spaced.contains(it)).collect(), names);
        }
        if names.whole.len() == known {
            return listing;
        }
        names.assigned.extend(names.whole.iter().cloned());
        self.all(names, defaults)
    }

    /// Makes a name of each of `words` that moves the first error of a line further on.
    fn try_as_names(&self, line: Span, mut words: Vec<String>, names: &mut Names) {
        let progress = |names: &Names| {
            let (line, _) = self.line(line, names, Defaults::default());
            line.errors().next().map_or(u32::MAX, |error| error.span.start)
        };
        words.retain(|word| !names.whole.contains(word) && !names.assigned.contains(word));
        let mut best = progress(names);
        // A word may help only once another has, so each is tried twice.
        for word in words.iter().chain(&words).take(MAX_TRIALS) {
            if best < u32::MAX && names.whole.insert(word.clone()) {
                match progress(names) {
                    further if further > best => best = further,
                    _ => _ = names.whole.remove(word),
                }
            }
        }
    }

    /// Sorts freely numbered lines, and gives the text of each line that is kept.
    fn put_in_order(&self, listing: &mut Listing<'s>) -> Vec<Span> {
        let numbers: Option<Vec<_>> = listing.lines.iter().map(|it| it.number).collect();
        let Some(numbers) = numbers.filter(|_| self.dialect.numbering == Numbering::Free) else {
            return self.spans.clone();
        };
        let mut sorted = BTreeMap::new();
        for ((number, line), &span) in numbers.iter().zip(listing.lines.drain(..)).zip(&self.spans)
        {
            if let Some((earlier, ..)) = sorted.insert(number.value, (number.span, line, span)) {
                listing.replaced.push((earlier, number.span));
            }
        }
        let spans;
        (listing.lines, spans) = sorted.into_values().map(|(_, line, span)| (line, span)).unzip();
        spans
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
                Some(if &self.text[first.range()] == ">" {
                    error.with_hint(crate::syntax::REMOVE_THE_PROMPT)
                } else if by_tens {
                    error.with_hint(format!("start it with {wanted}"))
                } else {
                    error
                })
            }
        })
    }
}
