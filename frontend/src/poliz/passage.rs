//! Cuts a written POLIZ into passages, one for each function, and those into words and labels.
//!
//! Blanks, line ends and commas all part words. Nothing here knows what a word means.

use crate::Diagnostic;
use crate::syntax::Parse;
use poliz_ir::Span;
use std::collections::HashMap;

/// The longest text that is read. The verbose dump of 100,000 lines fits.
const MAX_BYTES: usize = 64 << 20;

/// A token as it is written.
#[derive(Clone, Copy)]
pub struct Word<'s> {
    pub text: &'s str,
    pub span: Span,
    pub starts_line: bool,
}

/// `name(a, b):`
pub struct Heading<'s> {
    pub title: &'s str,
    pub params: Vec<&'s str>,
    pub span: Span,
}

/// The top-level code, or the code of one function.
#[derive(Default)]
pub struct Passage<'s> {
    pub heading: Option<Heading<'s>>,
    pub words: Vec<Word<'s>>,
    /// The position of the word after each label, and where the label is written.
    pub labels: HashMap<&'s str, (usize, Span)>,
    /// In the verbose form, the address that each row states, and the position of its word.
    pub rows: Vec<(usize, usize)>,
    /// The empty span after all of it.
    pub end: Span,
}

impl Passage<'_> {
    /// The labels that are numbers, such as BASIC's lines, with their positions.
    pub fn numbered_labels(&self) -> impl Iterator<Item = (i64, usize)> {
        let is_plain = |name: &str, number: &i64| number.to_string() == name;
        let labels = self.labels.iter();
        labels.filter_map(move |(name, it)| {
            Some((name.parse().ok().filter(|it| is_plain(name, it))?, it.0))
        })
    }

    /// Whether its line ends say something. They do not if each word has a line.
    pub fn has_lines(&self) -> bool {
        self.rows.is_empty() && self.words.iter().any(|word| !word.starts_line)
    }

    /// Where the word at `position` is, or else the end.
    pub fn span(&self, position: usize) -> Span {
        self.words.get(position).map_or(self.end, |word| word.span)
    }
}

/// The passages of a text. The first is the top-level code, and only that has no heading.
///
/// Each of `phrases` is one word, whatever it holds: an argument's name may have blanks in it.
pub fn split<'s>(text: &'s str, phrases: &[&str]) -> Parse<Vec<Passage<'s>>> {
    if text.len() > MAX_BYTES {
        let message = format!("a POLIZ may have at most {} MB", MAX_BYTES >> 20);
        return Err(Diagnostic::invalid(message, Span::default()).into());
    }
    let (mut passages, mut passage) = (Vec::new(), Passage::default());
    let (mut at, mut starts_line) = (0, true);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let span = |length: usize| Span::from(at..at + length);
        if let Some(phrase) = phrases.iter().find(|it| rest.starts_with(**it)) {
            let length = phrase.len();
            passage.words.push(Word { text: &rest[..length], span: span(length), starts_line });
            (at, starts_line) = (at + length, false);
            passage.end = Span::from(at..at);
            continue;
        }
        if is_separator(first) {
            starts_line |= first == '\n';
            at += first.len_utf8();
            continue;
        }
        if first == '#' {
            at += rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        if starts_line && let Some((address, length)) = row(rest) {
            passage.rows.push((address, passage.words.len()));
            (at, starts_line) = (at + length, false);
            continue;
        }
        if let Some((title, params, length)) = heading(rest) {
            let heading = Some(Heading { title, params, span: span(length) });
            passages
                .push(std::mem::replace(&mut passage, Passage { heading, ..Passage::default() }));
            at += length;
        } else {
            let unclosed = || Diagnostic::syntax("this string is not closed", span(1));
            let word = &rest[..word_length(rest).ok_or_else(unclosed)?];
            passage.add(Word { text: word, span: span(word.len()), starts_line })?;
            starts_line &= label(word).is_some();
            at += word.len();
        }
        passage.end = Span::from(at..at);
    }
    passages.push(passage);
    Ok(passages)
}

impl<'s> Passage<'s> {
    fn add(&mut self, word: Word<'s>) -> Parse<()> {
        let Some(name) = label(word.text) else {
            self.words.push(word);
            return Ok(());
        };
        match self.labels.insert(name, (self.words.len(), word.span)) {
            None => Ok(()),
            Some((_, first)) => {
                let message =
                    format!("the label {} marks two places", super::spelling::quoted(name));
                Err(Diagnostic::invalid(message, word.span).with_note(first, "the first").into())
            }
        }
    }
}

/// Whether [`split`] would cut a text that is no phrase in two.
pub fn is_several_words(text: &str) -> bool {
    word_length(text).is_some_and(|length| length < text.len())
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "_.$%#".contains(character)
}

fn label(word: &str) -> Option<&str> {
    let is_name = |name: &&str| name.chars().all(|it| is_in_name(it) || "-'@".contains(it));
    word.strip_suffix(':').filter(|name| !name.is_empty()).filter(is_name)
}

/// The address that a row of the verbose form starts with, and the length of its first three columns.
fn row(line: &str) -> Option<(usize, usize)> {
    fn digits(text: &str) -> Option<(&str, &str)> {
        let end = text.find(|it: char| !it.is_ascii_digit())?;
        (end > 0).then(|| text.split_at(end))
    }
    fn column(text: &str) -> Option<(&str, &str)> {
        let (number, rest) = digits(text)?;
        rest.starts_with([' ', '\t']).then(|| (number, rest.trim_start_matches([' ', '\t'])))
    }
    let (address, rest) = column(line)?;
    let (_line, rest) = digits(column(rest)?.1)?;
    let (_column, rest) = column(rest.strip_prefix(':')?)?;
    Some((address.parse().ok()?, line.len() - rest.len()))
}

/// The title, the parameters and the length of the heading that `text` starts with. R has titles
/// such as `[.money` and `%+%`.
fn heading(text: &str) -> Option<(&str, Vec<&str>, usize)> {
    let (title, rest) = text.split_at(text.find(|it| is_separator(it) || "(;\"'".contains(it))?);
    let rest = rest.strip_prefix('(').filter(|_| !title.is_empty())?;
    let (params, rest) = rest.split_at(rest.find(|it| !is_in_name(it) && !is_separator(it))?);
    let rest = rest.strip_prefix("):")?;
    let params = params.split(is_separator).filter(|name| !name.is_empty()).collect();
    Some((title, params, text.len() - rest.len()))
}

/// The length of the word that `text` starts with, unless that is a string without an end.
fn word_length(text: &str) -> Option<usize> {
    if let Some(quote) = text.chars().next().filter(|it| ['"', '\''].contains(it)) {
        let mut escaped = false;
        let line = text.char_indices().skip(1).take_while(|&(_, it)| it != '\n');
        return line.into_iter().find_map(|(at, character)| {
            let closes = character == quote && !escaped;
            escaped = character == '\\' && !escaped;
            closes.then_some(at + 1)
        });
    }
    if text.starts_with(';') {
        return Some(1);
    }
    // The commas of `[,]` part nothing.
    let inside = text.strip_prefix('[').map(|rest| rest.trim_start_matches([',', ' ']));
    let rest = inside.filter(|rest| rest.starts_with(']')).unwrap_or(text);
    let length = rest.find(|it| is_separator(it) || it == ';').unwrap_or(rest.len());
    Some(text.len() - rest.len() + length)
}
