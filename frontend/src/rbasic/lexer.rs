//! RBasic's tokens.

use crate::syntax::Lexeme;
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
    // Only [`tokenize_r`] gives these.
    /// `%op%`, `|>`, `~` or `@`.
    Called,
    Dollar,
    OpenElement,
    RightArrow,
    Namespace,
    End,
}

impl crate::syntax::Token for Token {
    const END: Self = Token::End;
    const UNKNOWN: Self = Token::Unknown;
    const MULTILINE_STRINGS: bool = true;
}

/// The tokens of a text in the `r` dialect, which has a use for most [`Token::Foreign`] ones.
pub fn tokenize_r(text: &str) -> Vec<Lexeme<Token>> {
    let (mut lexer, mut lexemes) = (Token::lexer(text), Vec::new());
    while let Some(token) = lexer.next() {
        let (slice, rest) = (lexer.slice(), lexer.remainder());
        let name = || {
            rest.find(|c: char| !c.is_alphanumeric() && c != '.' && c != '_').unwrap_or(rest.len())
        };
        let (token, more) = match (token.unwrap_or(Token::Unknown), slice) {
            (Token::Name, "r" | "R") if let Some(length) = raw_length(rest) => {
                (Token::Text, length)
            }
            (Token::Name, _) | (_, "...") => (Token::Name, name()),
            (Token::Unknown, _) if slice.starts_with(char::is_alphabetic) => (Token::Name, name()),
            (Token::Foreign, _) if slice.starts_with('`') => (Token::Name, 0),
            (Token::Foreign, _) if slice.starts_with('%') => (Token::Called, 0),
            (Token::Unknown, _)
                if slice.starts_with('%')
                    && let Some(end) = rest.lines().next().and_then(|it| it.find('%')) =>
            {
                (Token::Called, end + 1)
            }
            (_, "|>" | "~" | "@") => (Token::Called, 0),
            (Token::Foreign, "\\") => (Token::Function, 0),
            (_, "$") => (Token::Dollar, 0),
            (_, "[[") => (Token::OpenElement, 0),
            (_, "->" | "->>") => (Token::RightArrow, 0),
            (_, "::" | ":::") => (Token::Namespace, 0),
            (token, _) => (token, 0),
        };
        lexer.bump(more);
        lexemes.push(Lexeme { token, span: lexer.span().into() });
    }
    lexemes
}

/// How long a raw string is after its `r`, if one starts `rest`.
fn raw_length(rest: &str) -> Option<usize> {
    let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let inner = rest[1..].trim_start_matches('-');
    let dashes = &rest[1..rest.len() - inner.len()];
    let closer = match inner.chars().next()? {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        _ => return None,
    };
    let end = format!("{closer}{dashes}{quote}");
    Some(rest.find(&end)? + end.len())
}
