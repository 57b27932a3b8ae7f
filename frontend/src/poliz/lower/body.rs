//! A passage that has been understood, and the checks that it can be run.

use super::meaning::{Callee, Context, Meaning};
use super::stack::{self, Fate, Shape};
use crate::poliz::jumps::{Control, Flow, Numbering};
use crate::poliz::passage::Passage;
use crate::poliz::spelling::{self, Assignment, quoted};
use crate::{Diagnostic, Language, syntax::Parse};
use poliz_ir::Op;

/// A passage with the meaning of its words.
pub struct Body<'p, 's> {
    pub flow: Flow<'p, 's>,
    /// A name that stands for the variable itself is a [`Meaning::Place`] here.
    pub meanings: Vec<Meaning<'s>>,
    pub shape: Shape,
    /// For each class, whether all of it are calls.
    all_calls: Vec<bool>,
    /// For each position, whether a jump goes over it, and whether it is in a loop.
    spanned: Vec<(bool, bool)>,
}

/// What is done with a value that no word takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Leftover {
    Printed,
    Dropped,
}

impl<'p, 's> Body<'p, 's> {
    pub fn new(
        context: &Context<'_, 's>,
        passage: &'p Passage<'s>,
        numbering: Numbering,
    ) -> Parse<Self> {
        let flow = Flow::new(context.language, passage, numbering);
        let meanings = (0..passage.words.len()).map(|position| context.meaning(&flow, position));
        let mut meanings = meanings.collect::<Parse<Vec<_>>>()?;
        check_computed_jumps(passage, &meanings)?;
        super::counts::settle(context, &flow, &mut meanings);
        let shape = stack::follow(&flow, &meanings, context.language == Language::RBasic)?;
        let (mut all_calls, mut sizes) = (vec![true; meanings.len()], vec![0; meanings.len()]);
        for (meaning, &class) in meanings.iter().zip(&shape.classes) {
            all_calls[class] &= meaning.is_call();
            sizes[class] += 1;
        }
        let mut body = Body { spanned: spanned(&flow), flow, meanings, shape, all_calls };
        for position in 0..body.meanings.len() {
            body.check_operands(context, position, &sizes)?;
        }
        // Only a value can wait in a local.
        let is_merged = |&it: &usize| sizes[body.shape.classes[it]] > 1 && !body.is_value(it);
        match (0..sizes.len()).filter(|&it| body.shape.takers[it].is_some()).find(is_merged) {
            Some(position) => {
                Err(body.error(position, "meets something else on the stack where two ways join"))
            }
            None => Ok(body),
        }
    }

    /// An error that says something of the word at `position`.
    pub fn error(&self, position: usize, predicate: &str) -> Box<Diagnostic> {
        let word = self.flow.passage.words[position];
        Diagnostic::invalid(format!("{} {predicate}", quoted(word.text)), word.span).into()
    }

    pub fn is_value(&self, position: usize) -> bool {
        !matches!(
            self.meanings[position],
            Meaning::Place(..) | Meaning::Blank | Meaning::Argument(_)
        )
    }

    /// Whether the result of a word is that of a call, by whichever way it comes.
    pub fn is_from_call(&self, position: usize) -> bool {
        self.all_calls[self.shape.classes[position]]
    }

    /// Makes places of the names that a word wants as such, and refuses operands that it cannot take.
    fn check_operands(&mut self, context: &Context, taker: usize, sizes: &[usize]) -> Parse<()> {
        let meaning = self.meanings[taker].clone();
        let count = self.shape.operands[taker].len();
        let takes_place = matches!(
            meaning,
            Meaning::Assign(..)
                | Meaning::Store(..)
                | Meaning::Next
                | Meaning::For
                | Meaning::Op(Op::IsUnset)
                | Meaning::Apply(Callee::NextLoop, _)
        );
        let is_outer = spelling::assignment(self.flow.operations[taker])
            .is_some_and(|it| it.0 == Assignment::Outer);
        let by_reference = context.language == Language::Vec && meaning.is_call();
        let subscripts = match meaning {
            Meaning::Op(Op::Index(..)) => 1..count,
            Meaning::Assign(..) => 1..count.saturating_sub(1),
            _ => 0..0,
        };
        for index in 0..count {
            let operand = self.shape.operands[taker][index];
            let wants_place = takes_place && index == 0;
            let is_alone = sizes[self.shape.classes[operand]] == 1;
            let fits = match self.meanings[operand] {
                Meaning::Name(name)
                    if is_alone && (wants_place || by_reference && !context.has_places) =>
                {
                    self.meanings[operand] = Meaning::Place(name, is_outer);
                    true
                }
                Meaning::Place(name, marked) => {
                    self.meanings[operand] = Meaning::Place(name, marked || is_outer);
                    wants_place && (!marked || matches!(meaning, Meaning::Assign(..)))
                        || by_reference
                }
                Meaning::Blank => subscripts.contains(&index),
                Meaning::Argument(_) => match meaning {
                    Meaning::Apply(Callee::Value, _) => index > 0,
                    _ => meaning.is_call(),
                },
                _ => !wants_place,
            };
            if !fits {
                return Err(self.misfit(taker, operand, wants_place));
            }
        }
        Ok(())
    }

    fn misfit(&self, taker: usize, operand: usize, wants_place: bool) -> Box<Diagnostic> {
        let (words, span) = (&self.flow.passage.words, self.flow.passage.span(operand));
        let found = quoted(words[operand].text);
        if !wants_place {
            return self
                .error(taker, &format!("takes a value, and finds {found}"))
                .with_note(span, "not a value")
                .into();
        }
        let error =
            self.error(taker, &format!("takes a variable first, and finds the value of {found}"));
        let hint = match &self.meanings[operand] {
            Meaning::Op(Op::Index(..)) => "an element is assigned by one token: '&x I VALUE []:='",
            _ if words[taker].text == "=" => {
                "'=' assigns unless ':=' or '<-' occurs; '==' always compares"
            }
            _ => "the variable comes before its value, as in '&x 1 :='",
        };
        error.with_note(span, "not a variable").with_hint(hint).into()
    }

    /// Whether a statement of the top-level code can start at a word: nothing is under way there.
    pub fn starts_statement(&self, position: usize) -> bool {
        self.shape.depths[position] == Some(0)
            && !self.spanned[position].0
            && (position == 0 || !matches!(self.flow.controls[position - 1], Control::Target(_)))
            && self.flow.controls[position] != Control::Semicolon
    }

    /// What becomes of the result of a word whose fate is [`Fate::Unused`].
    pub fn leftover(&self, context: &Context, position: usize) -> Parse<Leftover> {
        debug_assert!(self.shape.fates[position] == Fate::Unused);
        let (controls, language) = (&self.flow.controls, context.language);
        let is_top_level = self.flow.passage.heading.is_none();
        let mut next = self.flow.landing(position + 1);
        let is_ended = controls.get(next) == Some(&Control::Semicolon);
        next = self.flow.landing(next + usize::from(is_ended));
        let (is_last, meaning) = (next == controls.len(), &self.meanings[position]);
        let returns_nothing = match meaning {
            Meaning::Apply(Callee::Function(name), _) => {
                language == Language::Vec && !context.returns_value(name)
            }
            _ => false,
        };
        let is_shown = match language {
            _ if !is_top_level || returns_nothing || !self.is_value(position) => false,
            Language::RBasic => {
                let is_silent =
                    matches!(meaning, Meaning::Assign(..)) || is_ended && context.has_print;
                !self.spanned[position].1 && !is_silent
            }
            Language::Vec => is_last && !(is_ended && meaning.is_call()),
            _ => is_last,
        };
        let needs_return = !is_top_level && is_last && language != Language::Vec;
        let may_drop = language == Language::RBasic
            || self.is_value(position)
                && (is_ended || language == Language::Vec && meaning.is_call());
        match (is_shown, needs_return) {
            (true, _) => Ok(Leftover::Printed),
            (_, false) if may_drop => Ok(Leftover::Dropped),
            _ => {
                let hint = if needs_return {
                    "a function ends with 'return'"
                } else {
                    "an operator is missing, or a 'drop'"
                };
                Err(self
                    .error(position, "is left over on the stack: nothing takes its value")
                    .with_hint(hint)
                    .into())
            }
        }
    }

    /// The variable that a word's result ends up in, as that of `read` or `dim` does.
    pub fn destination(&self, position: usize) -> Option<&'s str> {
        let chain = std::iter::successors(Some(position), |&it| self.shape.takers[it]);
        chain.take(3).find_map(|word| match self.meanings[*self.shape.operands[word].first()?] {
            Meaning::Place(name, _) => Some(name),
            _ => None,
        })
    }
}

/// Each computed jump may go to each numbered line, and every such way has to be followed.
fn check_computed_jumps(passage: &Passage, meanings: &[Meaning]) -> Parse<()> {
    const MOST_WAYS: usize = 2_000_000;
    let lines = passage.numbered_labels().count();
    let most = MOST_WAYS / lines.max(1);
    let mut jumps = (0..meanings.len()).filter(|&it| matches!(meanings[it], Meaning::Line(_)));
    jumps.nth(most).map_or(Ok(()), |position| {
        let message = format!("with {lines} numbered lines, at most {most} jumps may be computed");
        Err(Diagnostic::invalid(message, passage.span(position)).into())
    })
}

/// For each position, whether a jump goes over it, and whether one goes backwards over it.
fn spanned(flow: &Flow) -> Vec<(bool, bool)> {
    let mut changes = vec![(0_isize, 0_isize); flow.controls.len() + 3];
    for (position, control) in flow.controls.iter().enumerate() {
        let Control::Target(to) = *control else { continue };
        let (start, end) = if to > position { (position + 1, to) } else { (to + 1, position + 2) };
        changes[start].0 += 1;
        changes[end].0 -= 1;
        if to <= position {
            changes[to].1 += 1;
            changes[end].1 -= 1;
        }
    }
    let running = changes.into_iter().scan((0, 0), |open, change| {
        *open = (open.0 + change.0, open.1 + change.1);
        Some((open.0 > 0, open.1 > 0))
    });
    running.collect()
}
