//! How surprising a text is in a human language, in bits.
//!
//! Each line of a table in `pairs/` is a cost, and the pairs of letters in which the second costs
//! that much after the first. `_` is the edge of a word. The costs were counted in translated
//! program messages. Pairs of ASCII are left out: every code page reads them alike.

use std::collections::{HashMap, HashSet};

pub(super) const CYRILLIC: &str = include_str!("pairs/cyrillic.txt");
pub(super) const POLISH: &str = include_str!("pairs/polish.txt");
pub(super) const CZECH: &str = include_str!("pairs/czech.txt");
pub(super) const HUNGARIAN: &str = include_str!("pairs/hungarian.txt");
pub(super) const WESTERN: &str = include_str!("pairs/western.txt");

const EDGE: char = '_';
/// A letter alone may be an initial or a unit, so it says nothing of its language.
const LONE_LETTER: u64 = 9;
const PUNCTUATED_WORD: u64 = 3;
const RARE_PAIR: u64 = 10;
const FOREIGN_PAIR: u64 = 15;
const ODD_CAPITAL: u64 = 10;
const PUNCTUATION: &str = "\u{a0}«»„“”‘’–—…°¿¡";
/// Usual too, but not against a letter.
const SYMBOLS: &str = "№§±×÷·•©€";
/// The pieces of a frame that go on to the right, and those that they can join. Single lines first.
const FRAMES: [(&str, &str); 2] = [("─┌└├┬┴┼╟", "─┐┘┤┬┴┼╢"), ("═╔╚╠╦╩╬╤╧", "═╗╝╣╦╩╬╤╧")];
const USUAL_SIGN: u64 = 8;
const RARE_SIGN: u64 = 20;
const CONTROL: u64 = 60;

/// The costs of one language.
pub(super) struct Model {
    pairs: HashMap<(char, char), u64>,
    /// Its letters beyond ASCII.
    alphabet: HashSet<char>,
}

impl Model {
    pub(super) fn new(table: &str) -> Model {
        let rows = table.lines().filter_map(|line| line.split_once(' '));
        let entries = rows.flat_map(|(cost, pairs)| {
            pairs.split(' ').filter_map(move |pair| {
                let mut letters = pair.chars();
                Some(((letters.next()?, letters.next()?), cost.parse().ok()?))
            })
        });
        let alphabet = table.chars().filter(|letter| !letter.is_ascii()).collect();
        Model { pairs: entries.collect(), alphabet }
    }

    /// The cost of all that is not ASCII in `text`.
    pub(super) fn cost(&self, text: &str) -> u64 {
        let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic() && c != '\\');
        // The letter of `\n` is not part of a word.
        let words = words.flat_map(|word| {
            word.split('\\')
                .enumerate()
                .map(|(at, it)| it.strip_prefix(['n', 't']).filter(|_| at > 0).unwrap_or(it))
        });
        words.filter(|word| !word.is_ascii()).map(|word| self.word(word)).sum()
    }

    fn word(&self, word: &str) -> u64 {
        let mut characters = word.chars().map(letter);
        if characters.next().is_some_and(|it| self.alphabet.contains(&it))
            && characters.next().is_none()
        {
            return LONE_LETTER;
        }
        let (mut cost, mut earlier, mut last) = (0, ' ', ' ');
        for next in word.chars().chain([' ']) {
            if !(last.is_ascii() && next.is_ascii()) {
                cost += self.pair(last, next)
                    + capitals(earlier, last, next)
                    + sign(earlier, last, next);
            }
            (earlier, last) = (last, next);
        }
        cost
    }

    fn pair(&self, last: char, next: char) -> u64 {
        let is_own = |letter| letter == EDGE || self.alphabet.contains(&letter);
        match (letter(last), letter(next)) {
            (EDGE, EDGE) => 0,
            _ if SYMBOLS.contains(last) || SYMBOLS.contains(next) => FOREIGN_PAIR,
            (last, next) if last.is_ascii() && next.is_ascii() => PUNCTUATED_WORD,
            (last, next) => match self.pairs.get(&(last, next)) {
                Some(&cost) => cost,
                None if is_own(last) && is_own(next) => RARE_PAIR,
                None => FOREIGN_PAIR,
            },
        }
    }
}

/// What the tables have for a character.
fn letter(character: char) -> char {
    character.to_lowercase().next().filter(|it| it.is_alphabetic()).unwrap_or(EDGE)
}

/// A word is in lower case, capitalised, or in capitals.
fn capitals(earlier: char, last: char, next: char) -> u64 {
    let is_odd = last.is_lowercase() && next.is_uppercase()
        || earlier.is_uppercase() && last.is_uppercase() && next.is_lowercase();
    if is_odd { ODD_CAPITAL } else { u64::from(next.is_uppercase() && !earlier.is_alphabetic()) }
}

fn sign(earlier: char, last: char, next: char) -> u64 {
    let splits_a_word = earlier.is_alphabetic() && !last.is_alphabetic() && next.is_alphabetic();
    match next {
        _ if splits_a_word && !matches!(last, '\u{a0}' | '’') => FOREIGN_PAIR,
        _ if next.is_ascii() || next.is_alphabetic() => 0,
        _ if next.is_control() => CONTROL,
        // Rules and frames repeat one sign.
        _ if next == last => 1,
        _ if FRAMES.iter().any(|(left, right)| left.contains(last) && right.contains(next)) => 1,
        _ if PUNCTUATION.contains(next) || SYMBOLS.contains(next) => USUAL_SIGN,
        _ => RARE_SIGN,
    }
}
