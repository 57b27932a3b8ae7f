//! The part of R's library that is written in R. A program gets just the definitions that its words
//! may name, and those that theirs may, so it pays nothing for the rest.
//!
//! A definition starts at the margin with `name <- `, and lasts until the next. Its free names mean
//! the library's own functions, whatever the program assigns.

use std::collections::{BTreeMap, HashSet};
use std::sync::LazyLock;

const FILES: &[&str] = &[
    include_str!("prelude/algebra.R"),
    include_str!("prelude/arrays.R"),
    include_str!("prelude/conditions.R"),
    include_str!("prelude/decompositions.R"),
    include_str!("prelude/distances.R"),
    include_str!("prelude/distributions.R"),
    include_str!("prelude/equality.R"),
    include_str!("prelude/factors.R"),
    include_str!("prelude/functionals.R"),
    include_str!("prelude/listings.R"),
    include_str!("prelude/minimisation.R"),
    include_str!("prelude/numerals.R"),
    include_str!("prelude/numerics.R"),
    include_str!("prelude/patterns.R"),
    include_str!("prelude/quadrature.R"),
    include_str!("prelude/reports.R"),
    include_str!("prelude/scripts.R"),
    include_str!("prelude/series.R"),
    include_str!("prelude/statistics.R"),
    include_str!("prelude/tables.R"),
    include_str!("prelude/text.R"),
    include_str!("prelude/variates.R"),
    include_str!("prelude/vectors.R"),
];

/// How the names of the methods for the prelude's own classes start.
const METHODS: &[&str] = &[
    "print.",
    "format.",
    "as.character.",
    "as.numeric.",
    "as.double.",
    "as.matrix.",
    "close.",
    "str.",
    "cbind.",
    "solve.",
    "[.",
    "[[.",
    "$.",
    "-.",
    "Ops.",
    "Summary.",
];

/// The built-in generics whose default method is written here.
const PARTLY_BUILT_IN: [&str; 3] = ["head", "tail", "diff"];

/// The text of each definition, by its name.
static DEFINITIONS: LazyLock<BTreeMap<&str, &str>> = LazyLock::new(|| {
    let mut definitions = BTreeMap::new();
    for file in FILES {
        let mut end = file.len();
        for (newline, _) in file.rmatch_indices('\n') {
            let text = &file[newline + 1..end];
            if !text.starts_with([' ', '#', '}', '\n'])
                && let Some((name, _)) = text.split_once(" <- ")
            {
                let other = definitions.insert(name.trim_matches('`'), text);
                debug_assert!(other.is_none(), "{name} is defined twice");
                end = newline;
            }
        }
    }
    definitions
});

pub fn defines(name: &str) -> bool {
    DEFINITIONS.contains_key(name)
}

/// Each name, with its definition.
pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    DEFINITIONS.iter().map(|(&name, &text)| (name, text))
}

/// The definitions that a text may need. A word brings in its function, its replacement function,
/// its default method, its `.word.general` and the methods of its class.
pub fn needed_by(text: &str) -> Vec<&'static str> {
    let (mut words, mut waiting, mut needed) =
        (HashSet::new(), all().collect::<Vec<_>>(), Vec::new());
    let mut unread = vec![text];
    while !unread.is_empty() {
        let is_break = |c: char| !c.is_alphanumeric() && c != '.' && c != '_';
        words.extend(unread.drain(..).flat_map(|text| {
            text.split(is_break).chain(text.split('%').filter(|it| it.len() < 3))
        }));
        let is_named = |(name, _): &mut (&str, &str)| {
            let word = name.trim_end_matches("<-").trim_matches('%');
            let class = METHODS.iter().find_map(|generic| word.strip_prefix(generic));
            words.contains(word)
                || word.strip_suffix(".default").is_some_and(|it| {
                    words.contains(it) && (defines(it) || PARTLY_BUILT_IN.contains(&it))
                })
                || word.strip_suffix(".general").is_some_and(|it| words.contains(&it[1..]))
                || class.is_some_and(|it| !matches!(it, "default" | "table") && words.contains(it))
        };
        for (_, text) in waiting.extract_if(.., is_named) {
            unread.push(text);
            needed.push(text);
        }
    }
    needed
}
