//! The warnings that need the whole program. The parser finds those that one line shows.

use super::ast::*;
use super::declarations::{Declarations, Shape};
use super::dialect::{Dialect, Undeclared};
use super::{listing::Listing, loops, parser};
use crate::{Diagnostic, Entry, Options};
use poliz_ir::Span;
use std::collections::HashSet;

/// The warnings of a text, whose own declarations are among `declarations`.
pub fn of(
    text: &str,
    listing: &Listing<'_>,
    declarations: &Declarations,
    dialect: &Dialect,
    options: &Options,
) -> Vec<Diagnostic> {
    let lines = &listing.lines;
    let mut found: Vec<_> = lines.iter().flat_map(|line| &line.warnings).cloned().collect();
    // What a line with an error would assign or close is not known.
    if lines.iter().all(Line::is_valid) && options.entry != Entry::Fragment {
        found.extend(Names { text, declarations, dialect, options }.unassigned(lines));
        found.extend(unclosed_loops(lines));
    }
    if options.entry == Entry::Script {
        found.extend(missing_lines(lines));
    }
    found.extend(listing.replaced.iter().map(|&(earlier, later)| {
        Diagnostic::invalid("this line replaces an earlier one of its number", later)
            .with_note(earlier, "this one never runs")
    }));
    found
}

struct Names<'a> {
    text: &'a str,
    declarations: &'a Declarations,
    dialect: &'a Dialect,
    options: &'a Options,
}

impl Names<'_> {
    /// The first read of each variable that nothing assigns.
    fn unassigned(&self, lines: &[Line<'_>]) -> Vec<Diagnostic> {
        let mut seen = HashSet::new();
        let reads = lines.iter().flat_map(|line| &line.mentions).filter(|it| it.role == Role::Read);
        let first = reads.filter(|it| !self.is_given(it) && seen.insert(it.variable()));
        let warning = |mention: &Mention<'_>| {
            let name = &mention.name;
            let brackets = if mention.rank.is_some() { "()" } else { "" };
            let outcome = match (self.dialect.undeclared, name.value_type()) {
                (Undeclared::Error, _) => "",
                (_, Type::Number) => ", so it is 0",
                (_, Type::Text) => ", so it is empty",
            };
            let written = &self.text[name.span.range()];
            let message = format!("'{written}{brackets}' is never assigned{outcome}");
            Diagnostic { hint: self.hint(mention), ..Diagnostic::invalid(message, name.span) }
        };
        first.map(warning).collect()
    }

    /// Whether the name has a value, or its lack is an error that shows in the text.
    fn is_given(&self, mention: &Mention<'_>) -> bool {
        let name = &mention.name;
        let hosts = self.options.host_functions.iter().map(|it| &it.name);
        let is_error = name.suits_function() || self.dialect.undeclared == Undeclared::Error;
        self.declarations.variables.contains_key(&mention.variable())
            || self.declarations.functions.contains_key(&*name.text)
            || hosts.chain(&self.options.host_globals).any(|it| it.eq_ignore_ascii_case(&name.text))
            || mention.rank.is_some() && is_error
            // At the prompt, the error itself comes at once.
            || self.options.entry == Entry::Interactive && self.dialect.undeclared == Undeclared::Error
    }

    fn hint(&self, mention: &Mention<'_>) -> Option<String> {
        let Name { text: name, span } = &mention.name;
        let (written, after) = (&self.text[span.range()], &self.text[span.end as usize..]);
        let stem = name.trim_end_matches(['$', '%', '#']);
        let before = self.text[..span.start as usize].trim_end().as_bytes();
        let follows_goto =
            before.last_chunk::<4>().is_some_and(|it| it.eq_ignore_ascii_case(b"GOTO"));
        let variables = &self.declarations.variables;
        let has = |name: &str| variables.contains_key(&(name.to_owned(), mention.variable().1));
        if mention.rank.is_some()
            && let Some(hint) = parser::for_function(name)
        {
            return Some(hint);
        }
        let hint = match &*stem.to_ascii_uppercase() {
            _ if let Some(hint) = for_constant(stem) => hint,
            _ if follows_goto => "there are no labels: GOTO takes a line number",
            _ if name.ends_with('$')
                && mention.rank.is_some()
                && variables.contains_key(&(name.to_string(), Shape::Scalar)) =>
            {
                "a string's Nth character is MID$(S$, N, 1)"
            }
            "TI" => "the clock is TIMER",
            _ if written.ends_with('%') && after.starts_with(char::is_alphanumeric) => {
                "a remainder is A MOD B"
            }
            _ if self.text[..span.start as usize].trim_end().ends_with('=')
                && after.trim_start_matches(' ').starts_with('=') =>
            {
                "the second '=' compares; assign one variable at a time"
            }
            _ => {
                let mut twins = ["", "$", "%", "#"].map(|it| format!("{stem}{it}")).into_iter();
                let known = variables.keys().filter(|it| it.1 == mention.variable().1);
                let near = || crate::closest(name, known.map(|it| &*it.0)).map(str::to_owned);
                let meant = twins.find(|it| has(it)).or_else(near);
                let array = (name.to_string(), Shape::Array);
                let is_array = mention.rank.is_none() && variables.contains_key(&array);
                let hint = is_array.then(|| format!("the array {name}() is another variable"));
                return meant.map(|meant| format!("did you mean '{meant}'?")).or(hint);
            }
        };
        Some(hint.to_owned())
    }
}

/// The hint for a constant that other languages have.
pub fn for_constant(name: &str) -> Option<&'static str> {
    match &*name.to_ascii_uppercase() {
        "PI" => Some("PI is not built in: LET PI = 4 * ATN(1)"),
        "TRUE" | "FALSE" => Some("there are no such constants: any number but 0 is true"),
        _ => None,
    }
}

/// Each FOR that no NEXT can step, and each WHILE without its WEND.
fn unclosed_loops(lines: &[Line<'_>]) -> Vec<Diagnostic> {
    let (fors, whiles) = (loops::pair(lines), loops::pair_whiles(lines));
    let paired: HashSet<Span> = fors.values().copied().collect();
    let ends = lines.iter().flat_map(Line::actions).flat_map(|action| match action {
        Action::Next(ends) => ends.as_slice(),
        _ => &[],
    });
    // A jump may lead to a NEXT that stands before its FOR.
    let spare: HashSet<Option<&str>> = ends
        .filter(|end| end.counter.is_some() || !paired.contains(&end.span))
        .map(|end| end.counter.as_ref().map(|name| &*name.text))
        .collect();
    let statements = lines.iter().flat_map(|line| &line.statements);
    let warning = |&Statement { ref action, span }: &Statement<'_>| match action {
        Action::For(each) if !fors.contains_key(&span) && !spare.contains(&None) => {
            let counter = &*each.counter.text;
            let warning = Diagnostic::invalid("this FOR has no NEXT, so it never repeats", span);
            (!spare.contains(&Some(counter)))
                .then(|| warning.with_hint(format!("end the loop with NEXT {counter}")))
        }
        Action::While(_) if !whiles.contains_key(&span) => {
            Some(Diagnostic::invalid("this WHILE has no WEND", span))
        }
        _ => None,
    };
    statements.filter_map(warning).collect()
}

/// Each line number that a statement names and no line has.
fn missing_lines(lines: &[Line<'_>]) -> Vec<Diagnostic> {
    let numbers: HashSet<i64> = lines.iter().filter_map(|it| Some(it.number?.value)).collect();
    let named = lines.iter().flat_map(Line::actions).flat_map(|action| match action {
        Action::Jump(_, line) => {
            Vec::from_iter(line.whole_literal().map(|value| LineNumber { value, span: line.span }))
        }
        Action::On(_, _, lines) => lines.clone(),
        Action::Trap(line) if line.value != 0 => vec![*line],
        Action::Restore(Some(line)) | Action::Resume(Resumption::At(line)) => vec![*line],
        _ => Vec::new(),
    });
    let missing = named.filter(|line| !numbers.contains(&line.value));
    missing
        .map(|it| Diagnostic::invalid(format!("line {} does not exist", it.value), it.span))
        .collect()
}
