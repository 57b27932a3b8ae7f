//! Settles what a word leaves open, from what the words after it want of the stack.
//!
//! In `x 1 2 c <-`, the `<-` will want the `x` under the result of `c`, so `c` takes the other two.
//! In `a b 1 <- <-`, the second assignment would find too little, so the first keeps its value. A
//! POLIZ that we have dumped leaves nothing open, and comes through as it is.

use super::meaning::{Callee, Context, Meaning};
use super::stack::successors;
use crate::Language;
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::spelling::{self, Assignment};
use crate::poliz::vocabulary::{self, Counts, MANY};
use poliz_ir::{Compare, Op, Service};
use std::collections::{BTreeMap, HashSet};

/// How many words are looked at after a call without its count, and after an assignment.
const FAR: usize = 400;
const NEAR: usize = 40;

/// Replaces each [`Meaning::Uncounted`], and whatever else its neighbours show to mean otherwise.
///
/// The words are taken in the order of a run, since the text may have them in any.
pub fn settle<'s>(context: &Context<'_, 's>, flow: &Flow<'_, 's>, meanings: &mut [Meaning<'s>]) {
    let (words, has_lines) = (&flow.passage.words, flow.passage.has_lines());
    let (is_settled, variables) = (vec![false; words.len()], HashSet::new());
    let mut reader = Reader { context, flow, meanings, is_settled, depth: 0, floor: 0, variables };
    // The depth and the floor before each word that a settled one leads to.
    let mut pending = BTreeMap::new();
    let mut in_text = 0..words.len();
    while let Some((position, stack)) = (pending.pop_first())
        .or_else(|| in_text.find(|&it| !reader.is_settled[it]).map(|it| (it, (0, 0))))
    {
        (reader.depth, reader.floor) = stack;
        if has_lines && words[position].starts_line || flow.controls[position] == Control::Semicolon
        {
            reader.floor = reader.depth;
        }
        reader.is_settled[position] = true;
        if let Some(meaning) = reader.settled(position) {
            reader.meanings[position] = meaning;
        }
        let (takes, gives) = reader.meanings[position].effect(flow.controls[position]);
        let left = reader.depth.saturating_sub(takes);
        let stack = (left + usize::from(gives), reader.floor.min(left));
        let (targets, goes_on) = successors(flow, reader.meanings, position);
        for next in targets.into_iter().chain(goes_on.then_some(position + 1)) {
            if reader.is_settled.get(next) == Some(&false) {
                pending.entry(next).and_modify(|it| *it = stack.min(*it)).or_insert(stack);
            }
        }
    }
}

struct Reader<'a, 's> {
    context: &'a Context<'a, 's>,
    flow: &'a Flow<'a, 's>,
    meanings: &'a mut [Meaning<'s>],
    is_settled: Vec<bool>,
    depth: usize,
    /// How many entries earlier statements have left, to be printed.
    floor: usize,
    /// The names that have turned out to be variables, though a function or an operator has them.
    variables: HashSet<&'s str>,
}

impl<'s> Reader<'_, 's> {
    /// What is carried out after a word, plain jumps aside.
    fn next(&self, position: usize) -> Option<&Meaning<'s>> {
        self.meanings.get(self.flow.landing(position + 1))
    }

    fn previous(&self, position: usize) -> Option<&Meaning<'s>> {
        self.meanings.get(position.checked_sub(1)?)
    }

    fn settled(&mut self, position: usize) -> Option<Meaning<'s>> {
        let (word, context) = (self.flow.passage.words[position].text, self.context);
        let meaning = self.meanings[position].clone();
        let (takes, _) = meaning.effect(self.flow.controls[position]);
        let is_function = context.function(word).is_some();
        let defines = is_function && matches!(self.next(position), Some(Meaning::Closure(_)));
        // Without `&`, a variable named `c` or `pos` shows by having nothing to apply to.
        let is_bare = !context.has_places && spelling::is_name(word) && word != "print";
        if is_bare
            && takes > 0
            && self.depth == self.floor
            && !is_function
            && self.is_assigned(position)
        {
            self.variables.insert(word);
        }
        if defines || self.variables.contains(word) {
            return Some(Meaning::Name(word));
        }
        match meaning {
            Meaning::Uncounted(Callee::Service(service), counts) => {
                Some(self.service(position, service, counts))
            }
            Meaning::Uncounted(callee, counts) => Some(self.counted(position, callee, counts)),
            Meaning::Assign(_, subscripts)
                if self.may_give(position) && self.is_wanted(position, takes) =>
            {
                Some(match context.language {
                    Language::RBasic => Meaning::Assign(Assignment::Kept, subscripts),
                    _ => Meaning::Op(Op::Compare(Compare::Eq, context.vocabulary.domain)),
                })
            }
            _ => None,
        }
    }

    /// Whether a word is read as an assignment without a result, and could have one: as RBasic's
    /// assignments do, or as the comparison.
    fn may_give(&self, position: usize) -> bool {
        let may_compare = self.flow.operations[position] == "=" && !self.context.has_equality_sign;
        matches!(self.meanings[position], Meaning::Assign(kind, _) if kind != Assignment::Kept)
            && (self.context.language == Language::RBasic || may_compare)
    }

    /// Whether the words after this one want an entry in its place, if it takes nothing.
    fn is_assigned(&self, position: usize) -> bool {
        self.reach(position, FAR) > 0
    }

    /// Whether the stack would run dry unless the word gave a result.
    fn is_wanted(&self, position: usize, takes: usize) -> bool {
        self.depth.checked_sub(takes).is_some_and(|left| self.reach(position, NEAR) > left)
    }

    fn service(
        &mut self,
        position: usize,
        service: &'static Service,
        counts: Counts,
    ) -> Meaning<'s> {
        if self.context.vocabulary.inputs.iter().any(|it| std::ptr::eq(it[0], service)) {
            return self.input(position, service);
        }
        // Only the function `print` has a result, or a named argument.
        if self.context.language == Language::RBasic && !service.yields {
            if matches!(self.previous(position), Some(Meaning::Argument(_))) {
                return self.counted(position, Callee::Function("print"), 1..=MANY);
            } else if self.is_wanted(position, 1) {
                return Meaning::Apply(Callee::Function("print"), 1);
            }
        }
        self.counted(position, Callee::Service(service), counts)
    }

    /// `&x read` assigns by itself, and `&A I read []:=` does not. A conversion may come between.
    fn input(&mut self, position: usize, service: &'static Service) -> Meaning<'s> {
        let conversion = match self.meanings.get(position + 1) {
            Some(&Meaning::Apply(Callee::Service(it), 1)) if vocabulary::name(it) == "CINT" => {
                Some(it)
            }
            _ => None,
        };
        let next = self.next(position + usize::from(conversion.is_some()));
        match conversion {
            _ if matches!(next, Some(Meaning::Assign(..))) => {}
            Some(conversion) => self.meanings[position + 1] = Meaning::Store(conversion, 1),
            None => return Meaning::Store(service, 0),
        }
        Meaning::Apply(Callee::Service(service), 0)
    }

    /// It takes all that it can of what the words after it do not want.
    fn counted(&self, position: usize, callee: Callee<'s>, counts: Counts) -> Meaning<'s> {
        let (least, most) = counts.into_inner();
        let is_value_too =
            self.context.language == Language::RBasic && matches!(callee, Callee::Function(_));
        if least == most && !is_value_too {
            return Meaning::Apply(callee, least);
        }
        let (fixed, gives) = callee.effect(0);
        let reach = self.reach(position, FAR).saturating_sub(usize::from(gives));
        let spare = (self.depth - self.floor.min(self.depth)).saturating_sub(reach + fixed);
        match callee {
            Callee::Function(name)
                if is_value_too && (spare < least || most == 0 && self.context.has_counts) =>
            {
                Meaning::Name(name)
            }
            _ => Meaning::Apply(callee, spare.clamp(least, most)),
        }
    }

    /// How many of the entries that there are after a word the next `words` words will pop.
    fn reach(&self, position: usize, words: usize) -> usize {
        let (mut own, mut reach, mut position) = (0_usize, 0, position + 1);
        // The assignments passed, whose results are taken before anything older.
        let mut offered = 0;
        for _ in 0..words {
            let Some(meaning) = self.meanings.get(position) else { break };
            let (takes, gives) = match (meaning, &self.flow.controls[position..]) {
                (_, &[Control::Target(to), Control::Jump, ..])
                    if self.is_settled.get(to) == Some(&false) =>
                {
                    position = to;
                    continue;
                }
                (_, [Control::Jump | Control::Semicolon, ..]) => break,
                _ if self.variables.contains(self.flow.passage.words[position].text) => (0, true),
                (Meaning::Uncounted(callee, counts), _) => {
                    self.guess(position, *callee, counts, own)
                }
                _ => meaning.effect(self.flow.controls[position]),
            };
            let lacking = takes.saturating_sub(own);
            reach += lacking.saturating_sub(offered);
            offered = offered.saturating_sub(lacking) + usize::from(self.may_give(position));
            own = own.saturating_sub(takes) + usize::from(gives);
            if matches!(meaning, Meaning::Return | Meaning::Resume | Meaning::End) {
                break;
            }
            position += 1;
        }
        reach
    }

    /// The likely effect of a later word without its count, after `own` new entries.
    fn guess(&self, position: usize, callee: Callee, counts: &Counts, own: usize) -> (usize, bool) {
        let next = self.next(position);
        let is_input =
            |service| self.context.vocabulary.inputs.iter().any(|it| std::ptr::eq(it[0], service));
        match callee {
            Callee::Service(service) if is_input(service) => {
                if matches!(next, Some(Meaning::Assign(..) | Meaning::Apply(Callee::Service(_), 1)))
                {
                    (0, true)
                } else {
                    (1, false)
                }
            }
            Callee::Function(_) if matches!(next, Some(Meaning::Closure(_))) => (0, true),
            // A statement may start with a variable that is named as a function: `c 3 <-`.
            Callee::Function(_)
                if self.context.language == Language::RBasic
                    && own == 0
                    && matches!(self.previous(position), Some(Meaning::Assign(..))) =>
            {
                (0, true)
            }
            // Where calls have their counts, a function without one is mostly a value.
            Callee::Function(_)
                if self.context.language == Language::RBasic && self.context.has_counts =>
            {
                (0, true)
            }
            _ => callee.effect(
                own.saturating_sub(callee.effect(0).0).clamp(*counts.start(), *counts.end()),
            ),
        }
    }
}
