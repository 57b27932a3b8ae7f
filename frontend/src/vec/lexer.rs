//! Vec's tokens.

use crate::syntax::block_comment;
use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{Zs}\t\r\n\f]+")]
pub enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\.)*""#)]
    Text,
    #[regex("[A-Za-z][A-Za-z0-9_]*")]
    Name,

    #[token("fun")]
    Fun,
    #[token("var")]
    Var,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("return")]
    Return,
    #[token("print")]
    Print,
    #[token("vec")]
    Vec,

    #[token("=")]
    Equals,
    #[token("!")]
    Not,
    #[token("-")]
    Minus,
    /// Any other binary operator.
    #[regex(r"and|or|&&|\|\||==|!=|<=?|>=?|[+*/%]", priority = 9)]
    Operator,

    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,

    #[regex(r"//[^\n]*", allow_greedy = true)]
    #[token("/*", block_comment)]
    Comment,
    /// The pattern is of a string that never closes.
    #[regex(r#""([^"\\\n]|\\.)*"#)]
    Unknown,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
}
