//! BASIC's tokens. Where a word ends depends on the dialect, so `logos` finds its first letter and
//! [`Words`] decides the rest.

use super::{ast::Function, keywords};
use crate::syntax::{Lexeme, meant_by};
use logos::Logos;
use poliz_ir::Span;
use std::collections::HashSet;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{Zs}\t\r\f]+")]
pub enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""[^"\n]*""#)]
    Text,
    /// A string that the end of its line cuts short.
    #[regex(r#""[^"\n]*"#, allow_greedy = true)]
    OpenText,
    #[regex("[A-Za-z]")]
    Name,
    /// An item of DATA without quotes.
    Bare,

    Function(Function),
    And,
    Base,
    Data,
    Def,
    Dim,
    Else,
    For,
    Gosub,
    Goto,
    If,
    Input,
    Let,
    Next,
    Not,
    On,
    Option,
    Or,
    Pop,
    Print,
    Randomize,
    Read,
    /// With the rest of its line.
    Rem,
    Restore,
    Return,
    Spc,
    Step,
    /// END or STOP.
    Stop,
    Tab,
    Then,
    To,

    #[token("?")]
    Question,
    #[token("=")]
    Eq,
    #[token("<>")]
    Ne,
    #[token("<")]
    Lt,
    #[token("<=")]
    Le,
    #[token(">")]
    Gt,
    #[token(">=")]
    Ge,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("~")]
    Tilde,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("^")]
    Caret,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("\n")]
    Newline,

    Unknown,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
}

/// How letters are cut into keywords and names.
#[derive(Clone, Copy)]
pub enum Words<'a> {
    /// As the course does: a word ends at a blank or a sign.
    Course,
    /// The same in a classic listing, to find its names that hold keywords.
    Spaced,
    /// A keyword counts wherever it stands, except in one of these names, given in capitals.
    Crunched(&'a HashSet<String>),
}

/// The tokens of one line of `text`.
pub fn tokenize(text: &str, line: Span, words: Words<'_>) -> Vec<Lexeme<Token>> {
    let text = &text[..line.end as usize];
    let mut lexer = Lexer { text, position: line.start as usize, words, lexemes: Vec::new() };
    while lexer.token() {}
    lexer.expose_pasted();
    lexer.lexemes
}

struct Lexer<'a> {
    /// It ends where the line does.
    text: &'a str,
    position: usize,
    words: Words<'a>,
    lexemes: Vec<Lexeme<Token>>,
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.position..]
    }

    fn is_classic(&self) -> bool {
        !matches!(self.words, Words::Course)
    }

    fn push(&mut self, token: Token, length: usize) {
        let span = Span::from(self.position..self.position + length);
        self.lexemes.push(Lexeme { token, span });
        self.position += length;
    }

    /// Takes the next token, if there is one.
    fn token(&mut self) -> bool {
        let Some((token, range)) = Token::lexer(self.rest()).spanned().next() else { return false };
        self.position += range.start;
        let (token, length) = match token.unwrap_or(Token::Unknown) {
            Token::Name => self.word(),
            Token::OpenText | Token::Question if !self.is_classic() => {
                (Token::Unknown, range.len())
            }
            Token::Eq | Token::Lt | Token::Gt
                if let Some(pair) = relation_pair(self.rest()).filter(|_| self.is_classic()) =>
            {
                pair
            }
            token => (token, range.len()),
        };
        match token {
            Token::Rem => self.push(token, self.rest().trim_end_matches('\n').len()),
            _ => self.push(token, length),
        }
        if token == Token::Data && self.is_classic() {
            self.data();
        }
        true
    }

    fn word(&self) -> (Token, usize) {
        let rest = self.rest();
        if let Some(transfer) = spaced_transfer(rest).filter(|_| self.is_classic()) {
            return transfer;
        }
        let follows_option = self.lexemes.last().is_some_and(|it| it.token == Token::Option);
        let word = match self.words {
            Words::Crunched(names) if !self.at_one_of(names) => crunched_word(rest),
            _ => whole_word(rest),
        };
        match word {
            (Token::Base, _) if !follows_option => (Token::Name, name_length(rest)),
            word => word,
        }
    }

    /// Open strings and bare DATA take any text, and so would hide the quotes and the minus signs
    /// of a word processor. Each of those becomes an unknown token.
    fn expose_pasted(&mut self) {
        let is_open = self.lexemes.iter().any(|it| it.token == Token::OpenText);
        let stands_for = |sign| move |c| meant_by(c) == Some(sign);
        let is_digit = |c: char| c.is_ascii_digit() || c == '.';
        for Lexeme { token, span } in &mut self.lexemes {
            let (start, end) = (span.start as usize, span.end as usize);
            let text = &self.text[start..end];
            let is_number =
                || text.strip_prefix(stands_for("-")).is_some_and(|it| it.starts_with(is_digit));
            let pasted = match token {
                Token::Text | Token::OpenText if is_open => text.find(stands_for("\"")),
                Token::Bare if text.starts_with(stands_for("\"")) || is_number() => Some(0),
                _ => None,
            };
            if let Some(at) = pasted {
                (*token, *span) = (Token::Unknown, Span::from(start + at..end));
            }
        }
    }

    fn at_one_of(&self, names: &HashSet<String>) -> bool {
        let before = &self.text[..self.position];
        !names.is_empty()
            && !before.ends_with(|c: char| c.is_ascii_alphanumeric())
            && names.contains(&self.rest()[..name_length(self.rest())].to_ascii_uppercase())
    }

    /// The items of a classic DATA, up to what ends them.
    fn data(&mut self) {
        loop {
            self.position = self.text.len() - skip_blanks(self.rest()).len();
            let rest = self.rest();
            if rest.starts_with('"') {
                self.token();
            } else {
                let item = rest.split([',', ':', '\n']).next().unwrap_or(rest);
                self.push(Token::Bare, item.trim_end().len());
            }
            if !skip_blanks(self.rest()).starts_with(',') {
                return;
            }
            self.token();
        }
    }
}

fn skip_blanks(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_whitespace() && c != '\n')
}

/// The length of the name that has the first `letters` bytes of `text`, and any `$` after them.
fn with_suffix(text: &str, letters: usize) -> usize {
    letters + usize::from(text[letters..].starts_with('$'))
}

fn name_length(text: &str) -> usize {
    with_suffix(text, text.bytes().take_while(u8::is_ascii_alphanumeric).count())
}

/// The name after a prefix `FN`, which may stand apart from it.
fn after_fn(text: &str) -> Option<&str> {
    let name = skip_blanks(keywords::after(text, "FN")?);
    name.starts_with(|c: char| c.is_ascii_alphabetic()).then_some(name)
}

fn whole_word(text: &str) -> (Token, usize) {
    let length = name_length(text);
    if let Some(keyword) = keywords::exactly(&text[..length]) {
        return (keyword.token, length);
    }
    match after_fn(text).map(|name| (name, name_length(name))) {
        Some((name, length)) if keywords::exactly(&name[..length]).is_none() => {
            (Token::Name, text.len() - name.len() + length)
        }
        _ => (Token::Name, length),
    }
}

fn crunched_word(text: &str) -> (Token, usize) {
    if let Some(keyword) = keywords::starting(text) {
        return (keyword.token, keyword.text.len());
    }
    let first = after_fn(text).filter(|name| keywords::starting(name).is_none()).unwrap_or(text);
    let mut end = text.len() - first.len() + 1;
    while text[end..].starts_with(|c: char| c.is_ascii_alphanumeric())
        && keywords::starting(&text[end..]).is_none()
        && spaced_transfer(&text[end..]).is_none()
    {
        end += 1;
    }
    (Token::Name, with_suffix(text, end))
}

/// `GO TO` and `GO SUB`.
fn spaced_transfer(text: &str) -> Option<(Token, usize)> {
    let after_go = keywords::after(text, "GO")?;
    let second = Some(skip_blanks(after_go)).filter(|it| it.len() < after_go.len())?;
    [("TO", Token::Goto), ("SUB", Token::Gosub)].into_iter().find_map(|(word, token)| {
        keywords::after(second, word).map(|rest| (token, text.len() - rest.len()))
    })
}

/// A comparison's two signs, in either order and with any blanks between them.
fn relation_pair(text: &str) -> Option<(Token, usize)> {
    let second = skip_blanks(&text[1..]);
    let token = match (text.bytes().next()?, second.bytes().next()?) {
        (b'<', b'>') | (b'>', b'<') => Token::Ne,
        (b'<', b'=') | (b'=', b'<') => Token::Le,
        (b'>', b'=') | (b'=', b'>') => Token::Ge,
        _ => return None,
    };
    Some((token, text.len() - second.len() + 1))
}
