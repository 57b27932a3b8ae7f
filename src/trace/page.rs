//! A trace as one page of HTML: the template, its style, its script, and the trace as JSON.
//!
//! The program's text reaches the page only in the JSON, and the script only ever puts it in text
//! nodes. No `<` is left in the JSON, so nothing in it can end the element that holds it.

use super::{Step, Trace};
use poliz_ir::poliz::{Mark, Role, Section, Token};
use serde_json::{Value, json};
use std::{ffi::OsStr, path::Path};

/// How many characters are kept of what one step prints.
const MOST_PRINTED: usize = 4_000;

pub(super) fn of(trace: &Trace) -> String {
    let offsets = Offsets::new(trace.source.text());
    let (listing, entries, calls) = (&trace.listing, trace.entries.iter(), trace.calls.iter());
    let name: &str = trace.source.name_at(trace.source.text().len() as u32);
    let data = json!({
        "name": Path::new(name).file_name().map_or(name.into(), OsStr::to_string_lossy),
        "language": trace.language.name(),
        "source": trace.source.text(),
        "firstAddress": listing.first_address,
        "isCutShort": trace.is_cut_short,
        "sections": listing.sections.iter().map(|it| section(it, listing.first_address, &offsets)).collect::<Value>(),
        "entries": entries.map(|it| json!([it.text, it.below, it.depth])).collect::<Value>(),
        "calls": calls.map(|it| json!([it.section, it.caller])).collect::<Value>(),
        "steps": trace.steps.iter().map(step).collect::<Value>(),
    });
    include_str!("page/page.html")
        .replacen("/* style */", include_str!("page/page.css"), 1)
        .replacen("/* script */", include_str!("page/page.js"), 1)
        .replacen("\"trace as JSON\"", &data.to_string().replace('<', "\\u003c"), 1)
}

fn section(section: &Section, first_address: usize, offsets: &Offsets) -> Value {
    let tokens = section.tokens.iter().map(|token| {
        let (kind, target) = match token.role {
            Role::Constant(_) | Role::Blank => ("constant", None),
            Role::Variable => ("variable", None),
            Role::Place => ("place", None),
            Role::Target(position) => ("target", Some(position)),
            Role::Name | Role::Call | Role::Operator | Role::Iterate => ("operator", None),
            Role::JumpUnless => ("branch", None),
            Role::Jump | Role::Transfer | Role::ComputedJump | Role::Return | Role::End => {
                ("jump", None)
            }
        };
        let span = [token.span.start, token.span.end].map(|offset| offsets.in_script(offset));
        let text = token.spelt(Some(first_address));
        json!({ "text": text, "kind": kind, "span": span, "target": target, "gives": token.gives })
    });
    json!({
        "title": section.title,
        "heading": section.heading(),
        "tokens": tokens.collect::<Value>(),
        "statements": statements(section),
    })
}

/// Where a line of the page starts: at each statement, also one inside a loop or a branch.
fn statements(section: &Section) -> Vec<usize> {
    let marked = section.marks.iter().filter(|it| it.1 == Mark::Statement).map(|it| it.0);
    // A plain jump ends the line of the statement before it.
    let is_jump = |at: usize| section.tokens.get(at + 1).is_some_and(|it| it.role == Role::Jump);
    // The items of BASIC's PRINT leave the stack empty, and are still one statement.
    let is_item = |token: &Token| ["write", "space", "zone", "tab", "spc"].contains(&&*token.text);
    let tokens = (1..).zip(&section.tokens);
    let ends =
        tokens.filter(|&(next, token)| token.depth == 0 && !is_jump(next) && !is_item(token));
    marked.chain(ends.map(|(next, _)| next)).collect()
}

fn step(step: &Step) -> Value {
    let assignments =
        step.assignments.iter().map(|it| json!([it.call, it.name, it.value, it.note]));
    let printed = match step.printed.char_indices().nth(MOST_PRINTED) {
        Some((end, _)) => format!("{}...\n", &step.printed[..end]),
        None => step.printed.clone(),
    };
    json!([
        step.call,
        step.token,
        step.top,
        step.operands,
        assignments.collect::<Value>(),
        printed,
        step.error
    ])
}

/// JavaScript counts a text in UTF-16. This has each character that is longer in UTF-8: its
/// offset, and by how much all such characters up to it are.
struct Offsets(Vec<(usize, usize)>);

impl Offsets {
    fn new(text: &str) -> Offsets {
        let wide = text.char_indices().filter(|(_, character)| !character.is_ascii());
        let excesses = wide.scan(0, |excess, (offset, character)| {
            *excess += character.len_utf8() - character.len_utf16();
            Some((offset, *excess))
        });
        Offsets(excesses.collect())
    }

    fn in_script(&self, offset: u32) -> usize {
        let before = &self.0[..self.0.partition_point(|it| it.0 < offset as usize)];
        (offset as usize).saturating_sub(before.last().map_or(0, |it| it.1))
    }
}
