//! Names, numbers and comments that several languages write alike.

use logos::{Lexer, Logos};
use poliz_ir::{Constant, Span};

/// A name as it stands in the text.
#[derive(Clone, Copy, Debug)]
pub struct Name<'s> {
    /// How it is spelt.
    pub text: &'s str,
    /// Where it is.
    pub span: Span,
}

/// The integer that decimal digits stand for, after an optional sign.
pub fn integer(text: &str) -> Constant {
    text.parse().map(Constant::Integer).unwrap_or_else(|_| {
        let sign = if text.starts_with('-') { "-" } else { "" };
        Constant::Long(format!("{sign}{}", text.trim_start_matches(['+', '-', '0'])).into())
    })
}

/// Passes the rest of a comment after its `/*`, and tells whether it is closed.
pub fn block_comment<'s, T: Logos<'s, Source = str>>(lexer: &mut Lexer<'s, T>) -> bool {
    let end = lexer.remainder().find("*/");
    lexer.bump(end.map_or(lexer.remainder().len(), |end| end + 2));
    end.is_some()
}
