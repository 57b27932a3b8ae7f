//! Judges whether an answer is a right POLIZ for a program, and says why not.
//!
//! The answer is right if it does the program's operations in the program's order on every path.
//! [`walk`] decides that, by following both at once. Only if they part is anything guessed: the
//! other modules look for the slip that explains it best.

mod expressions;
mod matching;
mod misjumps;
mod reasons;
mod walk;

use super::jumps::{Flow, Numbering};
use super::passage::{self, Passage};
use super::spelling::{self, quoted};
use crate::{Colour, Diagnostic, Language, Place, Report};
use matching::Expected;
use poliz_ir::poliz::{Listing, Role, Section, Token};
use poliz_ir::{Module, Source, Span};
use std::{collections::HashMap, sync::Arc};
use walk::Walk;

/// What the judge says of an answer.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// Whether the answer is right.
    pub is_right: bool,
    /// Why, with the answer and the source marked. It has no final line end.
    pub explanation: String,
}

/// The first thing that is wrong with an answer.
struct Fault {
    /// What goes astray, and where in the answer.
    what: Diagnostic,
    /// Why that is wrong, and the part of the source that shows it.
    why: Option<(String, Span)>,
}

impl From<Diagnostic> for Fault {
    fn from(what: Diagnostic) -> Fault {
        Fault { what, why: None }
    }
}

/// Judges `answer` against the program of `module`. Its addresses count from `first_address`, or
/// else from 0 or 1, whichever fits.
pub fn judge(
    language: Language,
    module: &Module,
    answer: &Arc<Source>,
    first_address: Option<usize>,
) -> Verdict {
    let source = &module.functions[Module::MAIN].source;
    match examine(language, &Listing::of(module), source, answer.text(), first_address) {
        Ok(explanation) => Verdict { is_right: true, explanation },
        Err(fault) => Verdict { is_right: false, explanation: fault.render(answer, source) },
    }
}

/// What to say of a right answer.
fn examine(
    language: Language,
    listing: &Listing,
    source: &Source,
    answer: &str,
    first_address: Option<usize>,
) -> Result<String, Box<Fault>> {
    let passages =
        passage::split(answer, &phrases(listing)).map_err(|error| Fault::from(*error))?;
    let pairs = pair(language, listing, &passages).map_err(|error| Fault::from(*error))?;
    let expected: Vec<_> = pairs.iter().map(|it| Expected::new(language, it.0, source)).collect();
    let mut best: Option<(Numbering, Vec<(Flow, Walk)>)> = None;
    for numbering in numberings(first_address) {
        let walked = expected.iter().zip(&pairs).map(|(expected, (_, passage))| {
            let flow = Flow::new(language, passage, numbering);
            let walk = walk::walk(expected, &flow);
            (flow, walk)
        });
        let walked: Vec<_> = walked.collect();
        let is_right = distance(&walked).0 == 0;
        // The rare numberings are tried in case they are right, but would explain a fault badly.
        let is_usual = numbering.first.is_some() && numbering.counts_semicolons;
        let is_closer = best.as_ref().is_none_or(|(_, best)| distance(&walked) < distance(best));
        if is_right || is_usual && is_closer {
            best = Some((numbering, walked));
        }
        if is_right {
            break;
        }
    }
    let (numbering, walked) = best.expect("there is a numbering");
    for (expected, (flow, walk)) in expected.iter().zip(&walked) {
        if let Some(fault) = reasons::first_fault(expected, flow, walk) {
            return Err(fault.into());
        }
    }
    Ok(praise(numbering, &walked))
}

/// The program's tokens that would not be read as one word, the longest first.
fn phrases(listing: &Listing) -> Vec<&str> {
    let tokens = listing.sections.iter().flat_map(|section| &section.tokens);
    let is_phrase = |Token { text, role, .. }: &&Token| match role {
        Role::Name => text.len() > 1 && !spelling::is_name(&text[..text.len() - 1]),
        _ => passage::is_several_words(text),
    };
    let mut phrases: Vec<&str> = tokens.filter(is_phrase).map(|it| &*it.text).collect();
    phrases.sort_unstable_by_key(|&phrase| (std::cmp::Reverse(phrase.len()), phrase));
    phrases.dedup();
    phrases
}

fn numberings(first_address: Option<usize>) -> Vec<Numbering> {
    let firsts = first_address.map_or(vec![1, 0], |first| vec![first]);
    let with = |counts_semicolons| {
        firsts.iter().map(move |&first| Numbering { first: Some(first), counts_semicolons })
    };
    let labels_only = Numbering { first: None, counts_semicolons: true };
    with(true).chain(with(false)).chain([labels_only]).collect()
}

/// How far a reading of the answer is from right: where it goes astray, and what it leaves unmatched.
fn distance(walked: &[(Flow, Walk)]) -> (usize, usize) {
    let strays = walked.iter().map(|(_, walk)| walk.strays.len()).sum();
    (strays, walked.iter().map(|(flow, walk)| walk.unmatched(flow).count()).sum())
}

fn praise(numbering: Numbering, walked: &[(Flow, Walk)]) -> String {
    let mut text =
        "The answer does the same operations in the same order on every path.".to_owned();
    let has_addresses = |flow: &Flow| {
        flow.passage.rows.is_empty() && flow.targets().any(|target| flow.is_address(target))
    };
    if let Some(first) = numbering.first.filter(|_| walked.iter().any(|it| has_addresses(&it.0))) {
        let semicolons = if numbering.counts_semicolons { "" } else { ", and ';' has none" };
        text += &format!("\nIts addresses count from {first}{semicolons}.");
    }
    match distance(walked).1 {
        0 => {}
        1 => text += "\nNo path reaches 1 of its tokens, which was not compared.",
        count => {
            text += &format!("\nNo path reaches {count} of its tokens, which were not compared.")
        }
    }
    text
}

/// The passage of the answer for each section of the program.
fn pair<'l, 'p, 's>(
    language: Language,
    listing: &'l Listing,
    passages: &'p [Passage<'s>],
) -> Result<Vec<(&'l Section, &'p Passage<'s>)>, Box<Diagnostic>> {
    let (top, functions) = (&listing.sections[0], &listing.sections[1..]);
    // Vec's top-level code is only the call of `main`, which goes without saying.
    let texts = top.tokens.iter().map(|token| &*token.text);
    let is_implied = language == Language::Vec && texts.eq(["main/0", "drop"]);
    if let ([only], [body]) = (functions, passages)
        && (is_implied || top.tokens.is_empty())
        && body.words.first().is_none_or(|word| !word.text.starts_with("main"))
    {
        return Ok(vec![(only, body)]);
    }
    let mut pairs = Vec::new();
    if !(is_implied && passages[0].words.is_empty()) {
        pairs.push((top, &passages[0]));
    }
    let key = |title: &str| match language {
        Language::ClassicBasic => title.to_ascii_uppercase(),
        _ => title.to_owned(),
    };
    let mut missing: HashMap<_, _> =
        functions.iter().map(|section| (key(&section.title), section)).collect();
    for (passage, heading) in passages.iter().filter_map(|it| Some((it, it.heading.as_ref()?))) {
        let refuse = |message: String| Err(Diagnostic::invalid(message, heading.span).into());
        let Some(section) = missing.remove(&key(heading.title)) else {
            let is_known = functions.iter().any(|it| key(&it.title) == key(heading.title));
            let problem = if is_known { "is written twice" } else { "is not in the program" };
            return refuse(format!("the function {} {problem}", quoted(heading.title)));
        };
        let mut params = section.params.iter().zip(&heading.params);
        if section.params.len() != heading.params.len()
            || !params.all(|(ours, theirs)| spelling::same_name(language, ours, theirs))
        {
            return refuse(format!("expected '{}'", section.heading().unwrap_or_default()));
        }
        pairs.push((section, passage));
    }
    match functions.iter().find(|section| missing.contains_key(&key(&section.title))) {
        None => Ok(pairs),
        Some(section) => {
            let message = format!("the code of the function '{}' is missing", section.title);
            let hint = format!(
                "it follows the top-level code, under the line '{}'",
                section.heading().unwrap_or_default()
            );
            let end = passages.last().map_or(Span::default(), |last| last.end);
            Err(Diagnostic::invalid(message, end).with_hint(hint).into())
        }
    }
}

impl Fault {
    fn render(self, answer: &Arc<Source>, source: &Arc<Source>) -> String {
        let place = |source: &Arc<Source>, span| Some(Place { source: source.clone(), span });
        let Diagnostic { message, span, notes, hint, .. } = self.what;
        let (headline, hints) = (message, hint.into_iter().collect());
        let what =
            Report { headline, place: place(answer, span), notes, hints, ..Report::default() };
        let why = self.why.map(|(headline, span)| Report {
            headline,
            place: place(source, span),
            ..Report::default()
        });
        let reports = [what].into_iter().chain(why).map(|report| report.render(Colour::Off));
        reports.collect::<Vec<_>>().join("\n")
    }
}
