//! A program as the tree of choices that a grammar was asked for.

use crate::grammar::{Alternative, Grammar, Piece, Use};
use fastrand::Rng;
use std::collections::HashMap;

/// A rule within itself this many times takes its simplest alternative.
const DEEPEST: usize = 3;

/// The renamings in force, outermost first.
type Renames<'g> = Vec<&'g (String, String)>;

#[derive(Clone)]
pub struct Derivation<'g> {
    pub rule: &'g str,
    alternative: &'g Alternative,
    renames: Renames<'g>,
    /// What each use in the alternative became.
    pub uses: Vec<Vec<Derivation<'g>>>,
}

impl<'g> Derivation<'g> {
    pub fn random(grammar: &'g Grammar, rule: &'g str, seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let share = [0.3, 0.5, 0.8][rng.usize(..3)];
        let mut chooser = Random { rng, share, weights: HashMap::new(), open: Vec::new() };
        derive(grammar, rule, Vec::new(), &mut chooser)
    }

    /// The simplest derivation that could stand in this one's place.
    pub fn simplest(&self, grammar: &'g Grammar) -> Self {
        derive(grammar, self.rule, self.renames.clone(), &mut Simplest)
    }

    pub fn children(&self) -> impl Iterator<Item = &Derivation<'g>> {
        self.uses.iter().flatten()
    }

    pub fn text(&self) -> String {
        self.write(&mut 0)
    }

    fn write(&self, numbers: &mut u32) -> String {
        let (mut text, mut written, mut unique) = (String::new(), Vec::<String>::new(), None);
        for piece in &self.alternative.pieces {
            match piece {
                Piece::Text(literal) => text += literal,
                Piece::Again(earlier) => text += &written[*earlier],
                Piece::Unique => {
                    let number = unique.get_or_insert_with(|| {
                        *numbers += 1;
                        numbers.to_string()
                    });
                    text += number;
                }
                Piece::Use(_) => {
                    let lines = self.uses[written.len()].iter().map(|line| line.write(numbers));
                    written.push(lines.collect::<Vec<_>>().join("\n"));
                    text += &written[written.len() - 1];
                }
            }
        }
        text
    }
}

trait Chooser<'g> {
    fn enter(&mut self, rule: &'g str, alternatives: &[Alternative]) -> usize;
    fn leave(&mut self);
    fn count(&mut self, most: usize) -> usize;
}

fn derive<'g>(
    grammar: &'g Grammar,
    rule: &'g str,
    renames: Renames<'g>,
    chooser: &mut impl Chooser<'g>,
) -> Derivation<'g> {
    let alternatives = grammar.rule(rule);
    let alternative = &alternatives[chooser.enter(rule, alternatives)];
    let expand = |used: &'g Use| {
        let renamed = renames.iter().rfind(|(old, _)| *old == used.rule);
        let rule = renamed.map_or(&used.rule, |(_, new)| new);
        let inner: Renames = renames.iter().copied().chain(&used.renames).collect();
        let count = chooser.count(used.most);
        (0..count).map(|_| derive(grammar, rule, inner.clone(), chooser)).collect()
    };
    let uses = alternative.uses().map(expand).collect();
    chooser.leave();
    Derivation { rule, alternative, renames, uses }
}

struct Simplest;

impl Chooser<'_> for Simplest {
    fn enter(&mut self, _: &str, _: &[Alternative]) -> usize {
        0
    }

    fn leave(&mut self) {}

    fn count(&mut self, _: usize) -> usize {
        1
    }
}

/// Gives each program its own random part of the grammar. A fast path is taken only where nothing
/// spoils it, and a program that drew on everything would nearly always hold something that does.
struct Random<'g> {
    rng: Rng,
    share: f64,
    weights: HashMap<&'g str, Vec<u32>>,
    open: Vec<&'g str>,
}

impl<'g> Chooser<'g> for Random<'g> {
    fn enter(&mut self, rule: &'g str, alternatives: &[Alternative]) -> usize {
        let nesting = self.open.iter().filter(|&&open| open == rule).count();
        self.open.push(rule);
        if self.rng.usize(..DEEPEST) < nesting {
            return 0;
        }
        let weights = self.weights.entry(rule).or_insert_with(|| {
            let kept = |it: &Alternative| it.weight * u32::from(self.rng.f64() < self.share);
            let weights: Vec<u32> = alternatives.iter().map(kept).collect();
            let any = weights.iter().any(|&weight| weight > 0);
            if any { weights } else { alternatives.iter().map(|it| it.weight).collect() }
        });
        let mut ticket = self.rng.u32(..weights.iter().sum::<u32>());
        let wins = |&weight: &u32| ticket.checked_sub(weight).map(|rest| ticket = rest).is_none();
        weights.iter().position(wins).expect("the ticket is below the sum")
    }

    fn leave(&mut self) {
        self.open.pop();
    }

    fn count(&mut self, most: usize) -> usize {
        self.rng.usize(1..=most)
    }
}
