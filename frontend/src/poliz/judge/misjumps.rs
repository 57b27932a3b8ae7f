//! Explains a stray that a jump is to blame for.
//!
//! A jump that lands in the wrong place shows only later, as a token that does not fit. So each of
//! the latest jumps is mended in every way, and the answer followed again: if that removes the
//! stray, the jump was at fault, and the mend says what it should have been.

use super::Fault;
use super::matching::Expected;
use super::walk::{self, Point};
use crate::Diagnostic;
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::spelling::quoted;

/// How many words the trials may go over in all.
const BUDGET: usize = 2_000_000;

/// A change to one word.
type Mend = (usize, Control);

/// The fault of a jump, if mending one leaves fewer than `strays` strays.
pub fn explain(expected: &Expected, flow: &Flow, point: &Point, strays: usize) -> Option<Fault> {
    let mut trial = flow.clone();
    let mut best: Option<(usize, Mend)> = None;
    let trials = BUDGET / (flow.controls.len() + expected.tokens.len() + 1);
    for (position, control) in mends(flow, point).take(trials.max(4)) {
        trial.controls[position] = control;
        let left = walk::walk(expected, &trial).strays;
        trial.controls[position] = flow.controls[position];
        let is_mended =
            left.iter().all(|it| (it.0.ours, it.0.theirs) != (point.ours, point.theirs));
        if is_mended && left.len() < best.map_or(strays, |best| best.0) {
            best = Some((left.len(), (position, control)));
        }
        if best.is_some_and(|best| best.0 == 0) {
            break;
        }
    }
    match best?.1 {
        (target, Control::Target(landing)) => Some(misses(expected, flow, point, target, landing)),
        (jump, _) if flow.controls[jump] == Control::Jump => {
            Some(unconditional(expected, flow, point, jump))
        }
        _ => inverted(expected, flow, point),
    }
}

/// The mends to try, the slightest first.
fn mends<'f>(flow: &'f Flow, point: &Point) -> impl Iterator<Item = Mend> + 'f {
    let inversion = point
        .fork
        .map(|(_, jump, _)| (jump, Control::Branch(flow.controls[jump] == Control::Branch(false))));
    let jumps = point.their_jumps.into_iter().flatten().map(|target| target + 1);
    let plain = jumps.filter(|&jump| flow.controls[jump] == Control::Jump);
    let conditions = plain.map(|jump| (jump, Control::Branch(false)));
    let lost =
        (point.theirs..flow.controls.len()).take(2).find(|&it| flow.controls[it] == Control::Lost);
    let mut targets: Vec<usize> =
        lost.into_iter().chain(point.their_jumps.into_iter().flatten()).collect();
    targets.dedup();
    let end = flow.controls.len();
    let landings = (0..=end).flat_map(move |distance| {
        let around = targets.iter().flat_map(|&target| {
            let landing = landing(flow, target).unwrap_or(end);
            let both = [landing.checked_sub(distance), Some(landing + distance)];
            both.into_iter()
                .flatten()
                .filter(|&to| to <= end)
                .map(move |to| (target, Control::Target(to)))
        });
        around.filter(|&(target, control)| flow.controls[target] != control).collect::<Vec<_>>()
    });
    inversion.into_iter().chain(conditions).chain(landings)
}

fn landing(flow: &Flow, target: usize) -> Option<usize> {
    if let Control::Target(to) = flow.controls[target] { Some(to) } else { None }
}

/// The jump whose target is at `target` should go to `right`.
fn misses(expected: &Expected, flow: &Flow, point: &Point, target: usize, right: usize) -> Fault {
    let (words, passage) = (&flow.passage.words, flow.passage);
    let place =
        |position: usize| words.get(position).map_or("the end".into(), |it| quoted(it.text));
    let is_address = flow.is_address(target);
    let label = passage.labels.iter().filter(|(_, it)| it.0 == right).map(|it| *it.0).min();
    let wanted = match label {
        _ if is_address => format!("expected {}", flow.addresses[right]),
        Some(label) => format!("expected {}", quoted(label)),
        None if right == words.len() => "its label belongs at the end".to_owned(),
        None => format!("its label belongs before {}", place(right)),
    };
    let span = words[target].span;
    let mut what = match landing(flow, target) {
        _ if right == target + 2 && flow.controls[target + 1] == Control::Jump => {
            Diagnostic::invalid("this jump should not be here", span.to(words[target + 1].span))
        }
        Some(wrong) => {
            let side = if wrong < right { "early" } else { "late" };
            let by = match wrong.abs_diff(right) {
                1 => format!("one off, a token too {side}"),
                count => format!("{count} tokens too {side}"),
            };
            Diagnostic::invalid(format!("this jump lands {by}: {wanted}"), span)
                .with_note(passage.span(wrong), "it lands here")
        }
        None if is_address => {
            let address = words[target].text.parse::<usize>().unwrap_or(0);
            let by = if address.abs_diff(flow.addresses[right]) == 1 { "one off, " } else { "" };
            Diagnostic::invalid(format!("this jump lands {by}outside the POLIZ: {wanted}"), span)
        }
        None => {
            let label = quoted(words[target].text);
            Diagnostic::invalid(
                format!("this jump goes to {label}, which is not placed: {wanted}"),
                span,
            )
        }
    };
    what = what.with_note(passage.span(right), "it should land here");
    if is_address {
        let (first, end) = (flow.addresses[0], flow.addresses[words.len()]);
        what = what.with_hint(format!(
            "counted from {first}, the end is at {end}; every token has an address, a jump's target too"
        ));
    }
    let is_lost = landing(flow, target).is_none();
    let why = match expected.tokens.get(point.ours) {
        Some(token) if is_lost => {
            ("the jump comes from this part of the program".into(), token.span)
        }
        Some(token) => (
            format!("after the jump, the program goes on with {}", quoted(&token.text)),
            token.span,
        ),
        None => ("after the jump, the program ends".into(), expected.span(point.ours)),
    };
    Fault { what, why: Some(why) }
}

/// The plain jump at `jump` should be a conditional one.
fn unconditional(expected: &Expected, flow: &Flow, point: &Point, jump: usize) -> Fault {
    let jump = flow.passage.words[jump];
    let found = quoted(jump.text);
    let why = format!("{found} always jumps, and leaves the condition on the stack: '!F' tests it");
    Fault {
        what: Diagnostic::invalid(format!("expected '!F', found {found}"), jump.span),
        why: Some((why, expected.span(point.ours))),
    }
}

fn inverted(expected: &Expected, flow: &Flow, point: &Point) -> Option<Fault> {
    let (ours, theirs, has_as_many_nots) = point.fork?;
    let jump = flow.passage.words[theirs];
    let message = format!(
        "{} jumps when it should go on, and goes on when it should jump",
        quoted(jump.text)
    );
    let why = if has_as_many_nots {
        "the branches are swapped: '!F' jumps if the condition is false, so what follows it is for when it is true"
    } else {
        "the condition is inverted: a 'not' is missing or spare, or the branches under it are not swapped"
    };
    Some(Fault {
        what: Diagnostic::invalid(message, jump.span),
        why: Some((why.into(), expected.span(ours))),
    })
}
