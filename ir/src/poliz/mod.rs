//! The POLIZ dumps: the IR in layout order, which is reverse Polish order already.

mod tokens;

use crate::{Block, Function, Module, Origin};
use std::collections::{HashMap, HashSet};
use std::fmt::Write;
use tokens::{Item, Titles, Word};

/// The POLIZ of a module: a line for each statement, top-level code first.
pub fn poliz(module: &Module) -> String {
    dump(module, |_, items, out| {
        let mentioned: HashSet<Block> = items.iter().filter_map(Item::target).collect();
        let mut numbers = HashMap::new();
        let mut label = |block| {
            let next = numbers.len() + 1;
            format!("L{}", numbers.entry(block).or_insert(next))
        };
        for statement in items.split(|item| matches!(item, Item::Statement)) {
            let words: Vec<String> = statement
                .iter()
                .filter_map(|item| match item {
                    Item::Label(block) if mentioned.contains(block) => Some(label(*block) + ":"),
                    Item::Token { word: Word::Target(block), .. } => Some(label(*block)),
                    Item::Token { word: Word::Text(text), .. } => Some(text.clone()),
                    _ => None,
                })
                .collect();
            if !words.is_empty() {
                *out += &(words.join(" ") + "\n");
            }
        }
    })
}

/// The verbose POLIZ: a row for each token, with its address, stack depth and source position.
pub fn poliz_verbose(module: &Module) -> String {
    let rows = dump(module, |function, items, out| {
        let mut addresses = HashMap::new();
        let mut tokens = Vec::new();
        for item in items {
            match item {
                Item::Label(block) => _ = addresses.insert(*block, tokens.len() + 1),
                Item::Token { word, span, depth } => {
                    let at = function.source.position(span.start);
                    tokens.push((word, format!("{}:{}", at.line, at.column), *depth));
                }
                Item::Statement => {}
            }
        }
        let address_width = tokens.len().to_string().len();
        let depth_width = tokens.iter().map(|token| token.2).max().unwrap_or(0).to_string().len();
        let at_width = tokens.iter().map(|token| token.1.len()).fold(4, usize::max);
        for (address, (word, at, depth)) in (1..).zip(tokens) {
            _ = write!(out, "{address:<address_width$}  {depth:<depth_width$}  {at:<at_width$}  ");
            _ = match word {
                Word::Text(text) => writeln!(out, "{text}"),
                Word::Target(block) => writeln!(out, "{}", addresses[block]),
            };
        }
    });
    format!("# address depth source token\n{rows}")
}

fn dump(module: &Module, body: impl Fn(&Function, &[Item], &mut String)) -> String {
    let (mut out, titles) = (String::new(), titles(module));
    for (id, function) in module.functions.iter().filter(|(_, f)| f.origin == Origin::Program) {
        if id != Module::MAIN {
            let params = function.locals.values().take(function.params.len());
            let names: Vec<&str> = params.map(|local| &*local.name).collect();
            _ = writeln!(out, "{}({}):", titles[id], names.join(", "));
        }
        body(function, &tokens::items(module, &titles, function), &mut out);
    }
    out
}

/// What the dump calls each function: the second of one name is `name#2`.
fn titles(module: &Module) -> Titles {
    let mut counts = HashMap::new();
    let title = |function: &'_ Function| {
        let count = counts.entry(function.name.clone()).or_insert(0);
        *count += usize::from(function.origin == Origin::Program);
        if *count > 1 { format!("{}#{count}", function.name) } else { function.name.to_string() }
    };
    module.functions.values().map(title).collect()
}
