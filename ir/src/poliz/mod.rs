//! The POLIZ: the IR in layout order, which is reverse Polish order already.
//!
//! [`Listing::of`] turns a module into tokens, and this file prints them in the three forms.
//! [`instrument`] makes a run report each token that it carries out.

mod listing;
mod probes;
mod tokens;

pub use listing::{Listing, Mark, Role, Section, Site, Token};
pub use probes::{Probe, instrument};

use crate::Module;
use std::fmt::Write;

/// The POLIZ of a module: a line for each statement, top-level code first. Jumps go to labels or,
/// given the address of the first token, to addresses.
pub fn poliz(module: &Module, first_address: Option<usize>) -> String {
    dump(module, |section, out| {
        let mut marks = section.marks.iter().peekable();
        let mut line = Vec::new();
        let mut end_line = |line: &mut Vec<String>| {
            if !line.is_empty() {
                *out += &(std::mem::take(line).join(" ") + "\n");
            }
        };
        for position in 0..=section.tokens.len() {
            while let Some((_, mark)) = marks.next_if(|(before, _)| *before == position) {
                match mark {
                    Mark::Statement => end_line(&mut line),
                    Mark::Label(name) if first_address.is_none() => line.push(format!("{name}:")),
                    Mark::Label(_) => {}
                }
            }
            line.extend(section.tokens.get(position).map(|token| token.spelt(first_address)));
        }
        end_line(&mut line);
    })
}

/// The verbose POLIZ: a row for each token, with its address, stack depth and source position.
pub fn poliz_verbose(module: &Module, first_address: usize) -> String {
    let rows = dump(module, |Section { function, tokens, .. }, out| {
        let source = &module.functions[*function].source;
        let positions = tokens.iter().map(|token| source.position(token.span.start));
        let positions: Vec<_> = positions.map(|at| format!("{}:{}", at.line, at.column)).collect();
        let address_width = tokens.len().to_string().len();
        let depth_width = tokens.iter().map(|it| it.depth).max().unwrap_or(0).to_string().len();
        let at_width = positions.iter().map(String::len).fold(4, usize::max);
        for ((address, token), at) in (first_address..).zip(tokens).zip(positions) {
            let (depth, text) = (token.depth, token.spelt(Some(first_address)));
            _ = write!(out, "{address:<address_width$}  {depth:<depth_width$}  {at:<at_width$}  ");
            _ = writeln!(out, "{text}");
        }
    });
    format!("# address depth source token\n{rows}")
}

fn dump(module: &Module, body: impl Fn(&Section, &mut String)) -> String {
    let mut out = String::new();
    for section in &Listing::of(module).sections {
        out.extend(section.heading().map(|heading| heading + "\n"));
        body(section, &mut out);
    }
    out
}

impl Token {
    /// Its text; for a target, the address, if they are counted from a first one.
    pub fn spelt(&self, first_address: Option<usize>) -> String {
        match (&self.role, first_address) {
            (Role::Target(position), Some(first)) => (first + position).to_string(),
            _ => self.text.clone(),
        }
    }
}
