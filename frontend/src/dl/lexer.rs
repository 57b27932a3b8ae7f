//! DL's tokens. A keyword is a word in a keyword's place.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{Zs}\t\r\n\f]+")]
pub enum Token {
    #[regex("[+-]?[0-9]+")]
    Integer,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Word,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("=")]
    Equals,
    Unknown,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
}
