//! Where a word ends, and whether it is a keyword or a name.
//!
//! A classic listing needs no blanks: `FORI=1TO9` is a FOR. So a keyword counts wherever it stands,
//! and a name ends where one starts. Two things soften that, both from what the program assigns
//! (see [`Names`]): `TOTAL` may be a name although it holds `TO`, and `MOD` is an operator in
//! `AMODB` but not in `MODE`.

use super::{Lexer, Token, skip_blanks};
use crate::basic::keywords;
use crate::basic::later::{self, Position};
use std::collections::HashSet;

/// What a program's text shows to be names, in capitals if the dialect ignores case.
#[derive(Clone, Default)]
pub struct Names {
    /// Those that are, or hold, keywords, and are names all the same.
    pub whole: HashSet<String>,
    /// All that it assigns, dimensions or defines, without a numeric suffix.
    pub assigned: HashSet<String>,
    /// Those of them that have brackets.
    pub arrays: HashSet<String>,
    /// Whether it assigns any name that ends in `!`.
    pub has_single_suffix: bool,
}

impl Names {
    fn assigns(&self, written: &str) -> bool {
        self.assigned.contains(&Names::key(written))
    }

    /// How a classic name is kept.
    pub fn key(written: &str) -> String {
        written.trim_end_matches(['%', '!', '#']).to_ascii_uppercase()
    }
}

/// How letters are cut into keywords and names.
#[derive(Clone, Copy)]
pub enum Words<'a> {
    /// As the course does: a word ends at a blank or a sign.
    Course,
    /// The same in a classic listing, to find its names that hold keywords.
    Spaced,
    /// As the 8K BASIC does, with none of the later words, to find a listing's other names.
    Plain,
    /// As a classic listing is read in the end.
    Crunched(&'a Names),
}

/// A longer name is not searched for an operator.
const MAX_NAME: usize = 40;

impl Lexer<'_> {
    /// The word at the current position, and its length.
    pub(super) fn word(&self) -> (Token, usize) {
        let rest = self.rest();
        if let Some(transfer) = spaced_transfer(rest).filter(|_| self.is_classic()) {
            return transfer;
        }
        let word = match self.words {
            Words::Course | Words::Spaced => self.whole_word(),
            Words::Plain => self.crunched_word(rest),
            Words::Crunched(names) => self.classic_word(names),
        };
        match word {
            (Token::Base, _) if self.previous() != Some(Token::Option) => {
                (Token::Name, self.name_length(rest))
            }
            word => word,
        }
    }

    fn previous(&self) -> Option<Token> {
        self.lexemes.last().map(|it| it.token)
    }

    fn classic_word(&self, names: &Names) -> (Token, usize) {
        let rest = self.rest();
        let is_apart = !self.text[..self.position].ends_with(|c: char| c.is_ascii_alphanumeric());
        if is_apart && !names.whole.is_empty() {
            let (_, length) = self.whole_word();
            let written: String = rest[..length].split_whitespace().collect();
            if names.whole.contains(&Names::key(&written)) {
                return (Token::Name, length);
            }
        }
        let (token, length) = self.crunched_word(rest);
        let is_known = token == Token::Name && names.assigns(&rest[..length]);
        let later = later::starting(rest).find(|&(word, after)| {
            // `CINT` is longer than the name `C`, and `DEFINT` than the keyword `DEF`.
            let is_longer = rest.len() - after.len() > length;
            let is_free = match word.position {
                Position::Call => !names.arrays.contains(word.text),
                _ => !is_known,
            };
            (is_longer || token == Token::Name && is_free) && self.fits(word, after, names)
        });
        if let Some((word, after)) = later {
            return (word.token, rest.len() - after.len());
        }
        let starts_operator = |&at: &usize| {
            let mut words = later::starting(&rest[at..]);
            words.any(|it| it.0.position == Position::Operator && self.starts_word(it.1, names))
                && names.assigns(&rest[..at])
        };
        let is_unknown = token == Token::Name && !is_known;
        let operator = is_unknown.then(|| (1..length.min(MAX_NAME)).find(starts_operator));
        (token, operator.flatten().unwrap_or(length))
    }

    /// Whether a later word counts here, with this text after it.
    fn fits(&self, word: &later::Word, after: &str, names: &Names) -> bool {
        use Token::*;
        match word.position {
            Position::Statement => {
                let starts = match self.lexemes.as_slice() {
                    [] => true,
                    [only] if only.token == Number => true,
                    [.., last] => matches!(last.token, Colon | Then | Else),
                };
                let takes_letters = matches!(word.token, Command(later::Command::Default(_)));
                let is_sign = !word.text.ends_with(char::is_alphabetic);
                starts
                    && (takes_letters || is_sign || self.starts_word(after, names))
                    && (word.text.contains(' ') || !skip_blanks(after).starts_with('='))
            }
            Position::Operator => {
                matches!(
                    self.previous(),
                    Some(Number | Name | CloseParen | Function(_) | ErrorLine)
                ) && self.starts_word(after, names)
            }
            Position::Call => skip_blanks(after).starts_with('('),
            Position::Value => {
                word.text.ends_with('$')
                    || !after.starts_with(|c: char| c.is_ascii_digit() || "$%!#(".contains(c))
                        && self.starts_word(after, &Names::default())
            }
            Position::Format => self.is_in_print && self.starts_word(after, names),
        }
    }

    /// Whether a new token may start here, so that the letters before are no part of a name.
    fn starts_word(&self, text: &str, names: &Names) -> bool {
        if !text.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return !text.starts_with('$');
        }
        let (token, length) = self.crunched_word(text);
        token != Token::Name
            || names.assigns(&text[..length])
            || later::starting(text).next().is_some()
    }

    /// The length of the name that has the first `letters` bytes of `text`, and any suffix.
    fn with_suffix(&self, text: &str, letters: usize) -> usize {
        let suffixes: &[char] = if self.is_classic() { &['$', '%', '!', '#'] } else { &['$'] };
        letters + usize::from(text[letters..].starts_with(suffixes))
    }

    fn name_length(&self, text: &str) -> usize {
        let is_part = |c: &u8| c.is_ascii_alphanumeric() || *c == b'.' && self.is_classic();
        self.with_suffix(text, text.bytes().take_while(is_part).count())
    }

    fn whole_word(&self) -> (Token, usize) {
        let text = self.rest();
        let length = self.name_length(text);
        if let Some(keyword) = keywords::exactly(&text[..length]) {
            let is_free = self.is_classic() && keyword.is_course_only();
            return (if is_free { Token::Name } else { keyword.token }, length);
        }
        match after_fn(text).map(|name| (name, self.name_length(name))) {
            Some((name, length)) if keywords::exactly(&name[..length]).is_none() => {
                (Token::Name, text.len() - name.len() + length)
            }
            _ => (Token::Name, length),
        }
    }

    fn crunched_word(&self, text: &str) -> (Token, usize) {
        if let Some(keyword) = keywords::starting(text) {
            return (keyword.token, keyword.text.len());
        }
        let first = after_fn(text).filter(|it| keywords::starting(it).is_none()).unwrap_or(text);
        let mut end = text.len() - first.len() + 1;
        while text[end..].starts_with(|c: char| c.is_ascii_alphanumeric())
            && keywords::starting(&text[end..]).is_none()
            && spaced_transfer(&text[end..]).is_none()
        {
            end += 1;
        }
        (Token::Name, self.with_suffix(text, end))
    }
}

/// The name after a prefix `FN`, which may stand apart from it.
fn after_fn(text: &str) -> Option<&str> {
    let name = skip_blanks(keywords::after(text, "FN")?);
    name.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(name)
}

/// `GO TO` and `GO SUB`.
fn spaced_transfer(text: &str) -> Option<(Token, usize)> {
    let after_go = keywords::after(text, "GO")?;
    let second = Some(skip_blanks(after_go)).filter(|it| it.len() < after_go.len())?;
    [("TO", Token::Goto), ("SUB", Token::Gosub)].into_iter().find_map(|(word, token)| {
        keywords::after(second, word).map(|rest| (token, text.len() - rest.len()))
    })
}
