//! Finds the jumps of a passage, and where they go.
//!
//! A word is a target because a jump follows it, whatever it looks like. It is then a label if one
//! of that name is placed, and otherwise an address.

use super::passage::Passage;
use super::spelling::{self, quoted};
use crate::{Diagnostic, Language};

/// How a POLIZ counts its tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Numbering {
    /// The address of the first token, or `None` if no number is an address.
    pub first: Option<usize>,
    /// Whether a `;` has an address, or is punctuation.
    pub counts_semicolons: bool,
}

/// What a word has to do with the flow of control.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Control {
    /// Nothing that depends on its neighbours.
    Operation,
    /// `;`
    Semicolon,
    /// An operand of a jump: the position of a word, or the passage's length for its end.
    Target(usize),
    /// An operand of a jump that leads nowhere.
    Lost,
    /// `!`
    Jump,
    /// `!F`, or with `true` a jump if true.
    Branch(bool),
}

/// A passage whose jumps are known.
#[derive(Clone)]
pub struct Flow<'p, 's> {
    pub passage: &'p Passage<'s>,
    /// For each word.
    pub controls: Vec<Control>,
    /// For each word, our token for it if it is an operation.
    pub operations: Vec<&'s str>,
    /// The address of each word and of the end. Some may share one with the next.
    pub addresses: Vec<usize>,
}

impl<'p, 's> Flow<'p, 's> {
    pub fn new(language: Language, passage: &'p Passage<'s>, numbering: Numbering) -> Self {
        let words = &passage.words;
        let mut flow = Flow {
            passage,
            controls: vec![Control::Operation; words.len()],
            operations: words.iter().map(|it| spelling::operation(language, it.text)).collect(),
            addresses: addresses(passage, numbering),
        };
        let takes_addresses = numbering.first.is_some() || !passage.rows.is_empty();
        for position in 0..words.len() {
            let count = flow.classify(language, position, takes_addresses);
            let first = position.saturating_sub(count);
            for (target, word) in (first..).zip(&words[first..position]) {
                flow.controls[target] = flow.target(word.text, takes_addresses);
            }
        }
        flow
    }

    /// Notes what the word at `position` is, and tells how many targets stand before it.
    fn classify(&mut self, language: Language, position: usize, takes_addresses: bool) -> usize {
        let Passage { words, labels, .. } = self.passage;
        let (written, is_basic) = (words[position].text, spelling::is_basic(language));
        let is_label = |before: &&str| labels.contains_key(*before);
        let follows_target = position.checked_sub(1).is_some_and(|before| {
            let before = words[before].text;
            let is_numbered = |digits: &str| digits.parse::<usize>().is_ok();
            is_label(&before)
                || is_numbered(before) && (takes_addresses || is_basic)
                || before.strip_prefix(['L', 'M']).is_some_and(is_numbered)
        });
        let operation = &mut self.operations[position];
        let (name, count) = spelling::counted(operation).unzip();
        let is = |keyword: &str| is_basic && name.unwrap_or(written).eq_ignore_ascii_case(keyword);
        // `JZ` and `JMP` could be variables.
        let is_jump = follows_target || !spelling::is_name(written);
        let (control, count) = match *operation {
            ";" => (Control::Semicolon, 0),
            // Most of the languages spell `not` so.
            "!" if !follows_target && written == "!" && !is_basic => {
                *operation = "not";
                (Control::Operation, 0)
            }
            "!" if is_jump => (Control::Jump, 1),
            "!F" if is_jump => (Control::Branch(false), 1),
            "!T" if is_jump => (Control::Branch(true), 1),
            _ if is("goto") && follows_target => (Control::Jump, 1),
            _ if (is("goto") || is("gosub")) && !follows_target => {
                *operation = if is("goto") { "line-goto" } else { "line-gosub" };
                (Control::Operation, 0)
            }
            _ if is("gosub") || is("for") => (Control::Operation, 1),
            _ if is("on-goto") || is("on-gosub") => {
                let before = words[..position].iter().rev().map(|word| word.text);
                (Control::Operation, count.unwrap_or_else(|| before.take_while(is_label).count()))
            }
            _ => (Control::Operation, 0),
        };
        self.controls[position] = control;
        // A count that is too great must not turn other jumps into targets.
        let before = self.controls[..position].iter().rev().take(count);
        before.take_while(|it| **it == Control::Operation).count()
    }

    fn target(&self, word: &str, takes_addresses: bool) -> Control {
        let label = self.passage.labels.get(word).map(|&(position, _)| position);
        let address = || {
            let address: usize = word.parse().ok().filter(|_| takes_addresses)?;
            let position = self.addresses.partition_point(|&it| it <= address).checked_sub(1)?;
            (self.addresses[position] == address).then_some(position)
        };
        label.or_else(address).map_or(Control::Lost, Control::Target)
    }

    /// Where a run that comes to `position` is after the plain jumps there, if those are few.
    pub fn landing(&self, mut position: usize) -> usize {
        const MOST: usize = 2 * crate::MAX_NESTING;
        for _ in 0..MOST.min(self.controls.len()) {
            let [Control::Target(to), Control::Jump, ..] = self.controls[position..] else { break };
            position = to;
        }
        position
    }

    /// The positions of the words that are operands of jumps.
    pub fn targets(&self) -> impl Iterator<Item = usize> {
        let is_target =
            |at: &usize| matches!(self.controls[*at], Control::Target(_) | Control::Lost);
        (0..self.controls.len()).filter(is_target)
    }

    /// Whether the target at `position` is written as an address.
    pub fn is_address(&self, position: usize) -> bool {
        let word = self.passage.words[position].text;
        !self.passage.labels.contains_key(word) && word.parse::<usize>().is_ok()
    }

    /// Adds how addresses are counted, if the target at `position` is one.
    pub fn about_addresses(&self, error: Diagnostic, position: usize) -> Diagnostic {
        if !self.is_address(position) || !self.passage.rows.is_empty() {
            return error;
        }
        let first = self.addresses[0];
        error.with_hint(format!("addresses are counted from {first} here; --addresses sets that"))
    }

    /// What is wrong with the word at `position`, if it is half of a jump that cannot be made.
    pub fn fault(&self, position: usize) -> Option<Diagnostic> {
        let word = self.passage.words[position];
        let has_target = position.checked_sub(1).is_some_and(|before| {
            matches!(self.controls[before], Control::Target(_) | Control::Lost)
        });
        let error = |message: String| Diagnostic::invalid(message, word.span);
        let order = "a jump comes after its target, as in 'L1 !F' or '12 !'";
        Some(match self.controls[position] {
            Control::Lost if self.is_address(position) => {
                let (first, end) = (self.addresses[0], self.addresses[self.controls.len()]);
                error(format!("there is no address {}", word.text))
                    .with_hint(format!("addresses go from {first} to {end}, which is the end"))
            }
            Control::Lost if word.text.starts_with(|it: char| it.is_alphabetic()) => {
                let error = error(format!("the label {} is not placed", quoted(word.text)));
                let mut labels: Vec<&str> = self.passage.labels.keys().copied().collect();
                labels.sort_unstable();
                let hint = format!("{order}, and 'L1:' places the label");
                error.with_hint(hint).suggesting(word.text, labels.into_iter().take(1000))
            }
            Control::Lost => {
                error(format!("{} is no label or address", quoted(word.text))).with_hint(order)
            }
            Control::Target(to @ 1..) if matches!(self.controls[to - 1], Control::Target(_)) => {
                let error = error("this jump lands between a target and its jump".into());
                self.about_addresses(
                    error.with_note(self.passage.span(to), "it lands here"),
                    position,
                )
            }
            Control::Jump | Control::Branch(_) if !has_target => {
                error(format!("{} has no target", quoted(word.text))).with_hint(order)
            }
            _ => return None,
        })
    }
}

/// Rows of the verbose form state their addresses. These only rise, so that they can be searched.
fn addresses(passage: &Passage<'_>, numbering: Numbering) -> Vec<usize> {
    let mut next = passage.rows.first().map(|row| row.0).or(numbering.first).unwrap_or(1);
    let mut rows = passage.rows.iter().peekable();
    let mut addresses = Vec::new();
    for (position, word) in passage.words.iter().enumerate() {
        while let Some(&(stated, _)) = rows.next_if(|row| row.1 <= position) {
            next = next.max(stated);
        }
        addresses.push(next);
        next = next.saturating_add(usize::from(numbering.counts_semicolons || word.text != ";"));
    }
    addresses.push(next);
    addresses
}
