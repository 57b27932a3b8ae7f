//! Follows the program and the answer together along every path.
//!
//! Both are graphs whose nodes are operations. A plain jump is only an edge, and a conditional one,
//! with any `not`s before it, is a fork. The answer is right if the graphs are bisimilar: from each
//! pair of positions that a run can reach, both do the same operation and go on to such a pair, or
//! both fork, or both end. So these are one:
//!
//! ```text
//! L1: n L2 !F BODY L1 ! L2:              the loop tested at its head
//! L2 ! L1: BODY L2: n not L1 !F          and at its foot
//! ```

use super::matching::Expected;
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::spelling::{self, Assignment};
use poliz_ir::poliz::Role;
use std::collections::HashSet;

/// The position of a run that jumps in a circle for ever.
const ENDLESS: usize = usize::MAX;

/// A pair of positions, and how a run came to it.
#[derive(Clone, Copy, Default)]
pub struct Point {
    /// Among the program's tokens.
    pub ours: usize,
    /// Among the answer's words.
    pub theirs: usize,
    /// How many values the answer has on the stack.
    pub depth: usize,
    /// The program's token that was matched last.
    pub previous: Option<usize>,
    /// The program's plain jump, if it has made one since.
    pub our_jump: Option<usize>,
    /// The targets of the latest jumps that the answer made, the last first.
    pub their_jumps: [Option<usize>; 4],
    /// The latest fork: the program's `!F`, the answer's, and whether their `not`s are as many.
    pub fork: Option<(usize, usize, bool)>,
}

impl Point {
    fn jump(&mut self, target: usize, to: usize) {
        self.their_jumps.rotate_right(1);
        (self.their_jumps[0], self.theirs) = (Some(target), to);
    }
}

/// How the answer goes astray.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Slip {
    /// It does something else.
    Differs,
    /// It jumps in a circle.
    Endless,
    /// It swaps branches under a `not` that is bitwise.
    Bitwise,
    /// It has a plain assignment for `<<-`.
    NotOuter,
}

/// What following an answer has found.
pub struct Walk {
    /// Where the answer parts from the program. If nowhere, it is right.
    pub strays: Vec<(Point, Slip)>,
    /// For each word, the token that it was taken for.
    readings: Vec<Option<usize>>,
}

impl Walk {
    /// The positions of the answer's operations that were not matched.
    pub fn unmatched(&self, flow: &Flow) -> impl Iterator<Item = usize> {
        let is_compared = |at: usize| {
            flow.controls[at] == Control::Operation
                && !["not", "end"].contains(&flow.operations[at])
        };
        (0..self.readings.len()).filter(move |&at| self.readings[at].is_none() && is_compared(at))
    }
}

pub fn walk(expected: &Expected, flow: &Flow) -> Walk {
    let mut walker = Walker {
        expected,
        flow,
        walk: Walk { strays: Vec::new(), readings: vec![None; flow.controls.len()] },
        pending: vec![Point::default()],
        seen: HashSet::new(),
        unmarked: HashSet::new(),
        plain: Vec::new(),
    };
    while let Some(mut point) = walker.pending.pop() {
        if let Err(slip) = walker.step(&mut point) {
            walker.walk.strays.push((point, slip));
        }
    }
    let Walker { mut walk, plain, unmarked, .. } = walker;
    let not_outer = plain.into_iter().filter(|(place, _)| unmarked.contains(place));
    walk.strays.extend(not_outer.map(|(_, point)| (point, Slip::NotOuter)));
    walk
}

struct Walker<'a> {
    expected: &'a Expected<'a>,
    flow: &'a Flow<'a, 'a>,
    walk: Walk,
    pending: Vec<Point>,
    seen: HashSet<(usize, usize)>,
    /// Each `&^x` of the program that the answer writes without its `^`.
    unmarked: HashSet<usize>,
    /// Each assignment to a `&^x` that the answer does not write as `<<-`, with that place.
    plain: Vec<(usize, Point)>,
}

/// A conditional jump.
struct Fork {
    /// The position of its target. The jump itself is next.
    target: usize,
    /// How many `not`s come before it.
    nots: usize,
    /// The truth, before the `not`s, on which it jumps.
    jumps_on: bool,
}

impl Walker<'_> {
    /// Compares what comes next at a point, and notes the points that follow it.
    fn step(&mut self, point: &mut Point) -> Result<(), Slip> {
        let (expected, flow) = (self.expected, self.flow);
        if !expected.is_rigid {
            self.follow_our_jumps(point);
            match (self.follow_their_jumps(point), point.ours == ENDLESS) {
                (true, true) => return Ok(()),
                (true, false) => return Err(Slip::Endless),
                _ => {}
            }
        }
        if !self.seen.insert((point.ours, point.theirs)) {
            return Ok(());
        }
        let Point { ours, theirs, .. } = *point;
        let control = flow.controls.get(theirs).copied();
        if control == Some(Control::Operation)
            && self.is_read_as(theirs, ours)
            && self.fork(ours).is_none()
        {
            self.advance(*point);
        } else if expected.prints_automatically(ours)
            || expected.is_implied_null(ours) && control != Some(Control::Semicolon)
        {
            let ours = ours + if expected.is_implied_null(ours) { 2 } else { 1 };
            self.pending.push(Point { ours, previous: None, ..*point });
        } else if control == Some(Control::Semicolon) {
            return self.semicolon(*point);
        } else if let Some(fork) = self.fork(ours) {
            return self.branch(*point, &fork);
        } else if ours == expected.tokens.len() {
            let says_end =
                flow.operations.get(theirs).is_some_and(|it| it.eq_ignore_ascii_case("end"));
            let has_end =
                spelling::is_basic(expected.language) || expected.language == crate::Language::Vec;
            return if control.is_none() || says_end && has_end {
                Ok(())
            } else {
                Err(Slip::Differs)
            };
        } else {
            return self.transfer(*point, control);
        }
        Ok(())
    }

    fn follow_our_jumps(&self, point: &mut Point) {
        let end = self.expected.tokens.len();
        for _ in 0..=end {
            match (self.expected.role(point.ours), self.expected.role(point.ours.saturating_add(1)))
            {
                (Some(&Role::Target(to)), Some(Role::Jump)) => {
                    point.our_jump.get_or_insert(point.ours + 1);
                    point.ours = to;
                }
                (Some(Role::End), _) => {
                    point.our_jump.get_or_insert(point.ours);
                    point.ours = end;
                }
                _ => return,
            }
        }
        point.ours = ENDLESS;
    }

    /// Tells whether they go in a circle.
    fn follow_their_jumps(&self, point: &mut Point) -> bool {
        for _ in 0..=self.flow.controls.len() {
            match self.flow.controls[point.theirs..] {
                [Control::Target(to), Control::Jump, ..] => point.jump(point.theirs, to),
                [Control::Semicolon, ..] if point.ours == ENDLESS => point.theirs += 1,
                _ => return false,
            }
        }
        true
    }

    /// Whether a word can be a token. On all paths it has to be the same: `=` is only one thing.
    fn is_read_as(&self, theirs: usize, ours: usize) -> bool {
        let (word, tokens) = (self.flow.passage.words[theirs].text, self.expected.tokens);
        self.expected.matches(ours, word, self.flow.operations[theirs])
            && self.walk.readings[theirs]
                .is_none_or(|earlier| tokens[earlier].text == tokens[ours].text)
    }

    /// Goes past a word that is the program's token.
    fn advance(&mut self, point: Point) {
        let Point { ours, theirs, .. } = point;
        let (token, word) = (&self.expected.tokens[ours], self.flow.passage.words[theirs].text);
        self.walk.readings[theirs] = Some(ours);
        if token.text.starts_with("&^") && word != token.text {
            self.unmarked.insert(ours);
        }
        if let Some(place) = self.expected.outer_place(ours)
            && spelling::assignment(word).is_some_and(|(kind, _)| kind != Assignment::Outer)
        {
            self.plain.push((place, point));
        }
        let stops = token.role == Role::Return || token.text == "line-goto" && !token.gives;
        if !stops || self.expected.is_rigid {
            self.pending.push(self.after(point));
        }
    }

    fn after(&self, point: Point) -> Point {
        let Point { ours, theirs, .. } = point;
        let depth = self.expected.tokens[ours].depth;
        Point {
            ours: ours + 1,
            theirs: theirs + 1,
            depth,
            previous: Some(ours),
            our_jump: None,
            ..point
        }
    }

    /// A `;` is `drop`, or nothing. It cannot stand inside an expression.
    fn semicolon(&mut self, point: Point) -> Result<(), Slip> {
        let tokens = self.expected.tokens;
        let is_inside = point.previous.is_some_and(|previous| tokens[previous].gives)
            && tokens.get(point.ours).is_some_and(|it| it.depth + it.takes > usize::from(it.gives));
        if self.expected.is(point.ours, "drop") {
            self.pending.push(self.after(point));
        } else if is_inside {
            return Err(Slip::Differs);
        } else {
            self.pending.push(Point { theirs: point.theirs + 1, ..point });
        }
        Ok(())
    }

    /// The program's fork that starts at a position, if one does.
    fn fork(&self, ours: usize) -> Option<Fork> {
        let mut point = Point { ours, ..Point::default() };
        let mut nots = 0;
        while !self.expected.is_rigid && self.expected.is(point.ours, "not") {
            (point.ours, nots) = (point.ours + 1, nots + 1);
            self.follow_our_jumps(&mut point);
        }
        let is_fork = self.expected.role(point.ours.checked_add(1)?) == Some(&Role::JumpUnless);
        is_fork.then_some(Fork { target: point.ours, nots, jumps_on: nots % 2 == 1 })
    }

    fn their_fork(&self, point: &mut Point) -> Option<(Fork, usize)> {
        for nots in 0..self.flow.controls.len() {
            match self.flow.controls[point.theirs..] {
                [Control::Target(to), Control::Branch(on), ..] => {
                    return Some((
                        Fork { target: point.theirs, nots, jumps_on: on ^ (nots % 2 == 1) },
                        to,
                    ));
                }
                [Control::Operation, ..]
                    if self.flow.operations[point.theirs].eq_ignore_ascii_case("not") =>
                {
                    point.theirs += 1;
                    self.follow_their_jumps(point);
                }
                _ => break,
            }
        }
        None
    }

    fn branch(&mut self, mut point: Point, ours: &Fork) -> Result<(), Slip> {
        let (start, expected) = (point, self.expected);
        let Some((theirs, their_end)) = self.their_fork(&mut point) else {
            // A `not` that both have is no part of the slip.
            let is_operation = self.flow.controls.get(start.theirs) == Some(&Control::Operation);
            if is_operation && self.is_read_as(start.theirs, start.ours) {
                self.advance(start);
                return Ok(());
            }
            return Err(Slip::Differs);
        };
        if theirs.nots != ours.nots && !start.previous.is_some_and(|it| expected.not_swaps(it)) {
            return Err(Slip::Bitwise);
        }
        if expected.is_rigid && theirs.jumps_on != ours.jumps_on {
            return Err(Slip::Differs);
        }
        let Role::Target(our_end) = expected.tokens[ours.target].role else {
            return Err(Slip::Differs);
        };
        point.fork = Some((ours.target + 1, theirs.target + 1, ours.nots == theirs.nots));
        let onward =
            self.after(Point { ours: ours.target + 1, theirs: theirs.target + 1, ..point });
        for truth in [false, true] {
            let mut next = onward;
            if truth == ours.jumps_on {
                next.ours = our_end;
            }
            if truth == theirs.jumps_on {
                next.jump(theirs.target, their_end);
            }
            self.pending.push(next);
        }
        Ok(())
    }

    /// A jump that is compared as it stands: `gosub`, `for`, and any in a rigid section.
    fn transfer(&mut self, point: Point, control: Option<Control>) -> Result<(), Slip> {
        let Point { ours, theirs, .. } = point;
        match (self.expected.role(ours), control) {
            (Some(&Role::Target(our_end)), Some(Control::Target(their_end))) => {
                let mut there = Point { ours: our_end, depth: 0, previous: None, ..point };
                there.jump(theirs, their_end);
                self.pending.extend([there, self.after(point)]);
            }
            (Some(Role::Jump), Some(Control::Jump)) => self.pending.push(self.after(point)),
            // A fragment may jump to a line that it does not have: `100 !` for `100 line-goto`.
            (Some(Role::Constant(_)), Some(Control::Lost))
                if self.expected.role(ours + 1) == Some(&Role::ComputedJump)
                    && self.expected.tokens[ours].text == self.flow.passage.words[theirs].text =>
            {
                let is_call = self.expected.tokens[ours + 1].text == "line-gosub";
                let fits = match self.flow.controls[theirs + 1] {
                    Control::Jump => !is_call,
                    _ => is_call && self.flow.operations[theirs + 1].eq_ignore_ascii_case("gosub"),
                };
                if !fits {
                    return Err(Slip::Differs);
                }
                self.walk.readings[theirs] = Some(ours);
                self.advance(self.after(point));
            }
            _ => return Err(Slip::Differs),
        }
        Ok(())
    }
}

impl Walk {
    /// Whether the word at `position` was taken for one of the program's tokens.
    pub fn has_read(&self, position: usize) -> bool {
        self.readings[position].is_some()
    }
}
