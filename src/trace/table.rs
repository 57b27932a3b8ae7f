//! A trace as text: a row for each step, written as soon as the step is complete.

use super::{Step, Trace};
use poliz_ir::Constant;
use poliz_ir::poliz::{Listing, Section};
use std::io::{self, Write};

const HEADINGS: [&str; 4] = ["address", "token", "stack", "effect"];
/// The room for a token at most, and for the stack. What is longer pushes the rest of its row along.
const TOKEN_WIDTH: usize = 16;
const STACK_WIDTH: usize = 24;
/// How many entries are shown of a deep stack.
const ENTRIES: usize = 16;

/// The widths of the columns.
pub(super) struct Table {
    address: usize,
    token: usize,
}

/// A function's addresses have its title before them.
fn address(listing: &Listing, section: &Section, position: usize) -> String {
    let colon = if section.title.is_empty() { "" } else { ":" };
    format!("{}{colon}{}", section.title, listing.first_address + position)
}

impl Table {
    pub(super) fn new(listing: &Listing) -> Table {
        let addresses =
            listing.sections.iter().map(|it| address(listing, it, it.tokens.len()).len());
        let tokens =
            listing.sections.iter().flat_map(|it| &it.tokens).map(|it| it.text.chars().count());
        Table {
            address: addresses.fold(HEADINGS[0].len(), usize::max),
            token: tokens.filter(|&width| width <= TOKEN_WIDTH).fold(HEADINGS[1].len(), usize::max),
        }
    }

    fn write(
        &self,
        [address, token, stack, effect]: [&str; 4],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let Table { address: address_width, token: token_width } = *self;
        let row = format!(
            "{address:address_width$}  {token:token_width$}  {stack:STACK_WIDTH$}  {effect}"
        );
        out.write_all((row.trim_end().to_owned() + "\n").as_bytes()).and_then(|()| out.flush())
    }

    /// Writes the row of the last step.
    pub(super) fn write_last(&self, trace: &Trace, out: &mut dyn Write) -> io::Result<()> {
        let [earlier @ .., step] = &trace.steps[..] else { return Ok(()) };
        if earlier.is_empty() {
            self.write(HEADINGS, out)?;
        }
        let listing = &trace.listing;
        let section = &listing.sections[trace.calls[step.call].section];
        let token = section.tokens[step.token].spelt(Some(listing.first_address));
        let mut stack: Vec<&str> =
            trace.stack(step.top).take(ENTRIES + 1).map(|it| &*it.text).collect();
        stack.get_mut(ENTRIES).into_iter().for_each(|deepest| *deepest = "...");
        stack.reverse();
        self.write(
            [&address(listing, section, step.token), &token, &stack.join(" "), &effect(step)],
            out,
        )
    }

    /// Says that the recording has stopped.
    pub(super) fn write_end(&self, trace: &Trace, out: &mut dyn Write) -> io::Result<()> {
        let steps = if trace.steps.len() == 1 {
            "1 step".into()
        } else {
            format!("{} steps", trace.steps.len())
        };
        writeln!(out, "The trace stopped after {steps}; the program runs on.")
            .and_then(|()| out.flush())
    }
}

fn effect(step: &Step) -> String {
    let mut effects: Vec<String> = step.assignments.iter().map(|it| it.note.clone()).collect();
    match step.printed.strip_suffix('\n') {
        _ if step.printed.is_empty() => {}
        Some(line)
            if !line.is_empty() && line.trim() == line && !line.contains(char::is_control) =>
        {
            effects.push(format!("prints {line}"));
        }
        _ => effects.push(format!("prints {}", Constant::Text(step.printed.as_str().into()))),
    }
    effects.extend(step.error.as_ref().map(|_| "fails".to_owned()));
    effects.join(", ")
}
