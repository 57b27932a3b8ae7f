//! BASIC's tokens. Where a word ends depends on the dialect, so `logos` finds its first letter and
//! [`Words`] decides the rest.

mod numbers;
mod words;

pub use numbers::classic_value;
pub use words::{Names, Words};

use super::ast::Function;
use super::later::{Command, Device};
use crate::syntax::{Lexeme, meant_by};
use logos::Logos;
use poliz_ir::Span;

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

    // The words of [`super::later`].
    Command(Command),
    Lacking(Device),
    Eqv,
    /// ERL.
    ErrorLine,
    Imp,
    Mod,
    OnError,
    Using,
    Xor,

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
    #[token("\\")]
    Backslash,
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

/// The tokens of one line of `text`.
pub fn tokenize(text: &str, line: Span, words: Words<'_>) -> Vec<Lexeme<Token>> {
    let text = &text[..line.end as usize];
    let (position, lexemes) = (line.start as usize, Vec::new());
    let mut lexer = Lexer { text, position, words, lexemes, is_in_print: false };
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
    is_in_print: bool,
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
        if matches!(token, Token::Print | Token::Question | Token::Colon | Token::Else) {
            self.is_in_print = matches!(token, Token::Print | Token::Question);
        }
    }

    /// Takes the next token, if there is one.
    fn token(&mut self) -> bool {
        let Some((token, range)) = Token::lexer(self.rest()).spanned().next() else { return false };
        self.position += range.start;
        let (token, length) = match token.unwrap_or(Token::Unknown) {
            Token::Name => self.word(),
            // In `10D1=5` the line's number has no exponent.
            Token::Number if self.lexemes.is_empty() && self.is_classic() => {
                let is_digit = |c: &u8| c.is_ascii_digit() || *c == b'.';
                (Token::Number, self.rest().bytes().take_while(is_digit).count())
            }
            Token::Number | Token::Unknown
                if let Some(length) =
                    numbers::length(self.rest()).filter(|_| self.is_classic()) =>
            {
                (Token::Number, length)
            }
            Token::Unknown if self.is_classic() && self.rest().starts_with('\'') => (Token::Rem, 1),
            Token::Unknown if self.is_classic() && self.rest().starts_with('↑') => {
                (Token::Caret, '↑'.len_utf8())
            }
            Token::OpenText | Token::Question | Token::Backslash if !self.is_classic() => {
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
