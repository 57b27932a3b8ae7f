//! Follows the stack along every path, to find which word takes the result of which.
//!
//! The IR keeps a value on its own stack only where the layout is that of a structured program. A
//! POLIZ may be laid out in any way, so a value that waits across a jump or a label is *parked* in a
//! local instead, and loaded again by the word that takes it. Values that meet at a label, as both
//! arms of `c L1 !F 1 L2 ! L1: 2 L2: print` do, form one *class* and share that local.

use super::meaning::{Callee, Meaning};
use crate::poliz::jumps::{Control, Flow};
use crate::poliz::spelling::{quoted, values};
use crate::poliz::vocabulary;
use crate::{Diagnostic, syntax::Parse};
use std::collections::BTreeSet;

/// What becomes of a word's result.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    /// A later word of the same block takes it.
    Direct,
    /// It waits in the local of its class.
    Parked,
    /// No word takes it.
    Unused,
}

/// How the words of a passage hand on their results. All is indexed by position.
pub struct Shape {
    /// How many entries that will be used lie on the stack before each word that a run can reach.
    pub depths: Vec<Option<usize>>,
    /// Whether a jump goes to it. The last is for the end.
    pub is_target: Vec<bool>,
    /// The words whose results it takes.
    pub operands: Vec<Vec<usize>>,
    /// The first word of its class.
    pub classes: Vec<usize>,
    /// A word that takes its result.
    pub takers: Vec<Option<usize>>,
    pub fates: Vec<Fate>,
}

/// An entry of the stack. Stacks share what lies under their tops.
#[derive(Clone, Copy)]
struct Entry {
    word: usize,
    below: Stack,
    depth: usize,
    crosses: bool,
}

type Stack = Option<usize>;

struct Follower<'a, 's> {
    flow: &'a Flow<'a, 's>,
    meanings: &'a [Meaning<'s>],
    /// Whether a jump out of a loop's body may abandon entries, as `break` does.
    abandons: bool,
    entries: Vec<Entry>,
    /// The stack before each word, by the first way that came to it.
    stacks: Vec<Option<Stack>>,
    pending: BTreeSet<usize>,
    /// How many entries the code from each word on pops.
    needs: Vec<usize>,
    shape: Shape,
}

pub fn follow(flow: &Flow, meanings: &[Meaning], abandons: bool) -> Parse<Shape> {
    let count = meanings.len();
    let shape = Shape {
        depths: Vec::new(),
        is_target: vec![false; count + 1],
        operands: vec![Vec::new(); count],
        classes: (0..count).collect(),
        takers: vec![None; count],
        fates: vec![Fate::Unused; count],
    };
    let (entries, stacks, needs) = (Vec::new(), vec![None; count + 1], vec![0; count + 1]);
    let mut follower = Follower {
        flow,
        meanings,
        abandons,
        entries,
        stacks,
        pending: BTreeSet::new(),
        needs,
        shape,
    };
    follower.find_targets()?;
    follower.find_needs();
    follower.arrive(0, 0, None)?;
    while let Some(position) = follower.pending.pop_first() {
        follower.word(position)?;
    }
    Ok(follower.finish())
}

/// Where a run goes from a word: the targets of its jump, and whether it may go on.
pub fn successors(flow: &Flow, meanings: &[Meaning], position: usize) -> (Vec<usize>, bool) {
    let target =
        |control: &Control| if let Control::Target(to) = *control { Some(to) } else { None };
    let before = || {
        let mut targets: Vec<usize> =
            flow.controls[..position].iter().rev().map_while(target).collect();
        targets.reverse();
        targets
    };
    match (&meanings[position], flow.controls[position]) {
        (_, Control::Jump) => (before(), false),
        (_, Control::Branch(_)) | (Meaning::Gosub | Meaning::For | Meaning::On(_), _) => {
            (before(), true)
        }
        (Meaning::Line(is_call), _) => {
            (flow.passage.numbered_labels().map(|it| it.1).collect(), *is_call)
        }
        (Meaning::Return | Meaning::Resume | Meaning::End, _) => (Vec::new(), false),
        _ => (Vec::new(), true),
    }
}

impl Follower<'_, '_> {
    /// As [`Meaning::effect`], but a `;` discards the result before it at once.
    fn effect(&self, position: usize) -> (usize, bool) {
        let (takes, gives) = self.meanings[position].effect(self.flow.controls[position]);
        (
            takes,
            gives
                && self.flow.controls.get(self.flow.landing(position + 1))
                    != Some(&Control::Semicolon),
        )
    }

    fn find_targets(&mut self) -> Parse<()> {
        for (position, word) in self.flow.passage.words.iter().enumerate() {
            let (targets, _) = successors(self.flow, self.meanings, position);
            if targets.is_empty()
                && matches!(self.meanings[position], Meaning::Gosub | Meaning::For | Meaning::On(_))
            {
                let message = format!("{} has no target", quoted(word.text));
                return Err(Diagnostic::invalid(message, word.span).into());
            }
            targets.into_iter().for_each(|to| self.shape.is_target[to] = true);
        }
        Ok(())
    }

    fn next_words(&self, position: usize) -> impl Iterator<Item = usize> + use<> {
        let (targets, goes_on) = successors(self.flow, self.meanings, position);
        targets.into_iter().chain(goes_on.then_some(position + 1))
    }

    /// The words that a run can reach, each after those that it leads to, loops aside.
    fn postorder(&self) -> Vec<usize> {
        let (mut order, mut is_seen) = (Vec::new(), vec![false; self.meanings.len()]);
        let mut pending = vec![(0, false)];
        while let Some((position, is_done)) = pending.pop() {
            if is_done {
                order.push(position);
            } else if is_seen.get(position) == Some(&false) {
                is_seen[position] = true;
                pending.push((position, true));
                pending.extend(self.next_words(position).map(|it| (it, false)));
            }
        }
        order
    }

    /// Twice, so that a jump back to a loop's head sees the need there.
    fn find_needs(&mut self) {
        let order = self.postorder();
        for &position in order.iter().chain(&order) {
            let next = self.next_words(position);
            let later = next.map(|it| self.needs[it]).max().unwrap_or(0);
            let (takes, gives) = self.effect(position);
            self.needs[position] = takes + later.saturating_sub(usize::from(gives));
        }
    }

    fn depth(&self, stack: Stack) -> usize {
        stack.map_or(0, |top| self.entries[top].depth)
    }

    fn word(&mut self, position: usize) -> Parse<()> {
        let (Some(mut stack), true) = (self.stacks[position], position < self.meanings.len())
        else {
            return Ok(());
        };
        let (takes, gives) = self.effect(position);
        if takes > self.depth(stack) {
            return Err(self.dry(position, takes, self.depth(stack)).into());
        }
        for _ in 0..takes {
            let Some(Entry { word, below, .. }) = stack.map(|top| self.entries[top]) else { break };
            self.shape.operands[position].push(word);
            stack = below;
        }
        self.shape.operands[position].reverse();
        if gives {
            self.entries.push(Entry {
                word: position,
                below: stack,
                depth: self.depth(stack) + 1,
                crosses: false,
            });
            stack = Some(self.entries.len() - 1);
        }
        let (targets, goes_on) = successors(self.flow, self.meanings, position);
        let ends_block = matches!(
            self.meanings[position],
            Meaning::Apply(Callee::NextLoop, _) | Meaning::Line(_)
        );
        if !targets.is_empty() || ends_block || self.shape.is_target[position + 1] {
            self.cross(stack);
        }
        let mut next = targets.into_iter().chain(goes_on.then_some(position + 1));
        next.try_for_each(|to| self.arrive(position, to, stack))
    }

    fn dry(&self, position: usize, takes: usize, depth: usize) -> Diagnostic {
        let word = self.flow.passage.words[position];
        let message = format!(
            "the stack runs dry: {} takes {}, and it holds {}",
            quoted(word.text),
            values(takes),
            values(depth)
        );
        let error = Diagnostic::invalid(message, word.span);
        let jump = self.flow.targets().find(|&target| self.flow.is_address(target));
        jump.into_iter().fold(error, |error, target| self.flow.about_addresses(error, target))
    }

    fn cross(&mut self, mut stack: Stack) {
        while let Some(entry) = stack.map(|top| &mut self.entries[top]).filter(|it| !it.crosses) {
            (entry.crosses, stack) = (true, entry.below);
        }
    }

    fn arrive(&mut self, from: usize, to: usize, mut stack: Stack) -> Parse<()> {
        let Some(mut first) = self.stacks[to] else {
            self.stacks[to] = Some(stack);
            self.pending.insert(to);
            return Ok(());
        };
        let depths = [self.depth(first), self.depth(stack)];
        let follows_loop = || matches!(self.flow.controls[..to], [.., Control::Target(back), Control::Jump] if back < to);
        let leaves_body = self.abandons && depths[1] > depths[0] && (to <= from || follows_loop());
        if self.needs[to] == 0 {
            return Ok(());
        }
        if depths[0] != depths[1] && !leaves_body {
            let [one, other] = depths.map(values);
            let message = format!("the stack holds {one} on one way here, and {other} on another");
            let error = Diagnostic::invalid(message, self.flow.passage.span(to));
            return Err(error.with_note(self.flow.passage.span(from), "the other way").into());
        }
        for _ in depths[0]..depths[1] {
            stack = stack.and_then(|top| self.entries[top].below);
        }
        while let Some((one, other)) = first.zip(stack).filter(|(one, other)| one != other) {
            let (one, other) = (self.entries[one], self.entries[other]);
            let [one_class, other_class] = [one.word, other.word].map(|word| self.class(word));
            self.shape.classes[one_class.max(other_class)] = one_class.min(other_class);
            (first, stack) = (one.below, other.below);
        }
        Ok(())
    }

    fn class(&mut self, mut word: usize) -> usize {
        let classes = &mut self.shape.classes;
        while classes[word] != word {
            classes[word] = classes[classes[word]];
            word = classes[word];
        }
        word
    }

    fn finish(mut self) -> Shape {
        let count = self.meanings.len();
        (0..count).for_each(|word| self.shape.classes[word] = self.class(word));
        let Follower { mut shape, entries, stacks, meanings, .. } = self;
        let mut is_parked = vec![false; count];
        entries
            .iter()
            .filter(|it| it.crosses)
            .for_each(|it| is_parked[shape.classes[it.word]] = true);
        for (taker, operands) in shape.operands.iter().enumerate() {
            let classes = || operands.iter().map(|&operand| shape.classes[operand]);
            // These have bookkeeping before their operands, or take none from the IR's stack.
            let reloads = match meanings[taker] {
                Meaning::Apply(Callee::Service(service), _) => vocabulary::name(service) == "dim",
                Meaning::Apply(Callee::NextLoop, _) => true,
                _ => false,
            };
            let reloads = reloads || classes().any(|class| is_parked[class]);
            for class in classes() {
                (is_parked[class], shape.takers[class]) = (reloads, Some(taker));
            }
        }
        for word in 0..count {
            let class = shape.classes[word];
            shape.takers[word] = shape.takers[class];
            if shape.takers[word].is_some() {
                shape.fates[word] = if is_parked[class] { Fate::Parked } else { Fate::Direct };
            }
        }
        let mut used: Vec<usize> = Vec::new();
        for Entry { word, below, .. } in entries {
            used.push(
                below.map_or(0, |it| used[it]) + usize::from(shape.fates[word] != Fate::Unused),
            );
        }
        shape.depths =
            stacks.into_iter().map(|it| it.map(|stack| stack.map_or(0, |top| used[top]))).collect();
        shape
    }
}
