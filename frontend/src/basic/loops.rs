//! Where a FOR with an empty range skips to, and a WHILE whose condition is false.
//!
//! Loops need not nest in the text, so this is the only place where a FOR is paired with a NEXT. It
//! is the first that follows and names its counter, or names none and closes no other loop. A NEXT
//! under an IF usually starts the next round early, so it counts only if no other comes before the
//! counter's next FOR.

use super::ast::{Action, Line, Next};
use poliz_ir::Span;
use std::collections::HashMap;

/// The [`Next::span`] for each FOR that has one, by the span of its statement.
pub fn pair(lines: &[Line<'_>]) -> HashMap<Span, Span> {
    let mut pairing = Pairing::default();
    for line in lines {
        let mut guard = None;
        for statement in &line.statements {
            match &statement.action {
                Action::If(_) => guard = Some(statement.span),
                Action::For(each) => pairing.open(&each.counter.text, statement.span, guard),
                Action::Next(ends) => ends.iter().for_each(|end| pairing.close(end, guard)),
                _ => {}
            }
        }
    }
    pairing.pairs
}

/// The WEND of each WHILE that has one, by the spans of their statements. These nest in the text.
pub fn pair_whiles(lines: &[Line<'_>]) -> HashMap<Span, Span> {
    let (mut pairs, mut open) = (HashMap::new(), Vec::new());
    for statement in lines.iter().flat_map(|line| &line.statements) {
        match statement.action {
            Action::While(_) => open.push(statement.span),
            Action::Wend => pairs.extend(open.pop().map(|start| (start, statement.span))),
            _ => {}
        }
    }
    pairs
}

/// The FORs of one counter that wait for the same NEXT.
#[derive(Default)]
struct Waiting {
    statements: Vec<Span>,
    /// The IF that governs the last of them.
    guard: Option<Span>,
    /// Whether a NEXT under another IF has been paired with them, for want of a better.
    has_fallback: bool,
    /// Their place in [`Pairing::nesting`].
    depth: usize,
}

#[derive(Default)]
struct Pairing<'a> {
    pairs: HashMap<Span, Span>,
    waiting: HashMap<&'a str, Waiting>,
    /// The counters of the loops that are open in the text, outermost first.
    nesting: Vec<&'a str>,
}

impl<'a> Pairing<'a> {
    fn open(&mut self, counter: &'a str, statement: Span, guard: Option<Span>) {
        let mut statements = Vec::new();
        if let Some(earlier) = self.take(counter).filter(|it| !it.has_fallback) {
            statements = earlier.statements;
        }
        statements.push(statement);
        let depth = self.nesting.len();
        self.waiting.insert(counter, Waiting { statements, guard, has_fallback: false, depth });
        self.nesting.push(counter);
    }

    fn close(&mut self, end: &'a Next<'_>, guard: Option<Span>) {
        let named = end.counter.as_ref().map(|name| &*name.text);
        let Some(counter) = named.or(self.nesting.last().copied()) else { return };
        let Some(waiting) = self.waiting.get_mut(counter) else { return };
        let is_final = guard.is_none() || guard == waiting.guard;
        if is_final || !waiting.has_fallback {
            self.pairs.extend(waiting.statements.iter().map(|&statement| (statement, end.span)));
        }
        let had_fallback = std::mem::replace(&mut waiting.has_fallback, true);
        if !is_final {
            return;
        }
        self.take(counter);
        // If the NEXT under an IF has ended that loop, a bare one here is for the loop outside.
        if had_fallback
            && named.is_none()
            && let Some(outer) = self.nesting.last().and_then(|it| self.waiting.get(it))
        {
            outer.statements.iter().for_each(|&it| _ = self.pairs.entry(it).or_insert(end.span));
        }
    }

    /// Ends a counter's loop, and takes those inside it out of the reach of a bare NEXT.
    fn take(&mut self, counter: &str) -> Option<Waiting> {
        let waiting = self.waiting.remove(counter)?;
        if self.nesting.get(waiting.depth) == Some(&counter) {
            self.nesting.truncate(waiting.depth);
        }
        Some(waiting)
    }
}
