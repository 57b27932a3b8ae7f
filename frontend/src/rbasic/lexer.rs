//! RBasic's tokens.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[\p{Zs}\t\r\f]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Token {
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?[Li]?", priority = 5)]
    #[regex(r"0[xX][0-9a-fA-F]+L?")]
    Number,
    #[regex(r#""([^"\\]|\\(.|\n))*""#)]
    #[regex(r"'([^'\\]|\\(.|\n))*'")]
    Text,
    #[regex(r"[A-Za-z_.][A-Za-z0-9_.]*", priority = 1)]
    Name,

    #[token("TRUE")]
    True,
    #[token("FALSE")]
    False,
    #[token("NULL")]
    Null,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("for")]
    For,
    #[token("in")]
    In,
    #[token("while")]
    While,
    #[token("repeat")]
    Repeat,
    #[token("break")]
    Break,
    #[token("function")]
    Function,

    #[token("<-")]
    Arrow,
    #[token("<<-")]
    OuterArrow,
    #[token("=")]
    Equals,
    #[token("||")]
    OrElse,
    #[token("&&")]
    AndThen,
    #[token("|")]
    Or,
    #[token("&")]
    And,
    #[token("!")]
    Not,
    #[token("==")]
    Eq,
    #[token("!=")]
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
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%*%")]
    Product,
    #[token("%%")]
    Modulo,
    #[token("%/%")]
    Quotient,
    #[token("%in%")]
    Member,
    #[token(":")]
    Colon,
    #[token("^")]
    #[token("**")]
    Caret,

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
    #[token("\n")]
    Newline,

    /// Syntax of R that RBasic lacks.
    #[regex(r"[$@~?\\]|\[\[|:::?|->>?|\|>|\.\.\.|`[^`\n]*`")]
    #[regex(r"%[A-Za-z.+<>|$-]+%", priority = 1)]
    Foreign,
    /// The patterns are of strings that never close.
    #[regex(r#""([^"\\]|\\(.|\n))*"#)]
    #[regex(r"'([^'\\]|\\(.|\n))*")]
    Unknown,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
    const MULTILINE_STRINGS: bool = true;
}
