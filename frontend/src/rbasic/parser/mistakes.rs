//! Hints for what people write who are used to other languages.

use super::{Inside, Parser, Token};
use crate::rbasic::habits::instead_of;
use crate::{Entry, syntax::Habit};

/// What is expected after a complete statement.
pub const AN_END: &str = "an operator or the end of the statement";

impl Parser<'_> {
    /// What was probably meant, where `wanted` was expected.
    pub(super) fn meant(&self, wanted: &str) -> Option<&'static str> {
        use Token::*;
        let previous = self.cursor.previous().token;
        let at_prompt = self.entry == Entry::Interactive && self.inside == Inside::Nothing;
        Some(match (self.cursor.peek(), self.cursor.text()) {
            (Unknown, "%") => return instead_of(Habit::Remainder),
            _ if wanted == "'in'" || previous == For => return instead_of(Habit::For),
            _ if let Some(hint) = Habit::at(&self.cursor).and_then(instead_of) => hint,
            (Unknown | End | Newline, _) => return None,
            _ if matches!(previous, If | While) => "the condition is in parentheses",
            _ if previous == Function => return instead_of(Habit::Definition),
            (Else, _) if at_prompt => {
                "at the prompt, 'else' must be on the line where its 'if' ends"
            }
            (Else, _) => "this 'else' has no 'if'; put a body of several statements in braces",
            (Equals, _) if previous == Slash => return instead_of(Habit::Update),
            (Equals, _) => "to compare, write '=='",
            (Gt | Lt, _) if matches!(previous, Equals | Lt) => return instead_of(Habit::NotEqual),
            (Slash, _) => "a comment starts with '#', and whole division is '%/%'",
            (OpenBracket, _) if self.cursor.halves().1.starts_with("[1] ") => {
                "this is R's output; remove the line"
            }
            (OpenBracket, _) => "a vector is written 'c(1, 2)'",
            (Name, "and" | "or" | "AND" | "OR") => return instead_of(Habit::Not),
            (CloseBracket, _) if previous == Colon => "a range has both ends: 'x[2:length(x)]'",
            (Comma, _) if wanted == AN_END && previous == Number => {
                "a fraction follows a '.', and a vector is written 'c(1, 2)'"
            }
            (Comma, _) if wanted == AN_END => "assign one variable at a time",
            (Name, _)
                if previous == Number
                    && self.cursor.previous().span.end == self.cursor.span().start =>
            {
                "to multiply, write '*'"
            }
            (CloseParen | CloseBracket, _) if previous == Comma => "remove the last comma",
            (CloseParen | CloseBracket | CloseBrace, _) if wanted == AN_END => "it closes nothing",
            (Text | Number, _) if previous == Name => "a call needs parentheses: 'f(x)'",
            _ => return None,
        })
    }
}
