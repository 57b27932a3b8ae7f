//! EXPR's tokens. The words of our extensions are variables until the parser decides otherwise.

use crate::syntax::block_comment;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{Zs}\t\r\f]+")]
pub enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex("[a-z]+", priority = 3)]
    Variable,
    #[regex("[A-Z]+", priority = 3)]
    Function,
    /// A word that can name neither a variable nor a function.
    #[regex("[A-Za-z_][A-Za-z0-9_]*", priority = 1)]
    Word,

    #[token("print")]
    Print,
    #[token("read")]
    Read,

    #[token("=")]
    Equals,
    #[token("?")]
    Question,
    #[token(":")]
    Colon,
    #[token("!")]
    Not,
    #[regex("==|!=|<=?|>=?")]
    Comparison,
    #[regex("[-+*/%]")]
    Arithmetic,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token("\n")]
    Newline,

    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[token("/*", block_comment)]
    Comment,
    Unknown,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
}
