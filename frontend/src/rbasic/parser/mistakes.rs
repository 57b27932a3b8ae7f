//! Hints for what people write who are used to other languages.

use super::{Inside, Parser, Token};
use crate::Entry;

/// What is expected after a complete statement.
pub const AN_END: &str = "an operator or the end of the statement";

impl Parser<'_> {
    /// What was probably meant, where `wanted` was expected.
    pub(super) fn meant(&self, wanted: &str) -> Option<&'static str> {
        use Token::*;
        let previous = self.cursor.previous().token;
        let at_prompt = self.entry == Entry::Interactive && self.inside == Inside::Nothing;
        Some(match (self.cursor.peek(), self.cursor.text()) {
            (Unknown, "%") => "the remainder is '%%'",
            (Unknown | End | Newline, _) => return None,
            _ if wanted == "'in'" || previous == For => "write 'for (i in 1:n)'",
            _ if matches!(previous, If | While) => "the condition is in parentheses",
            _ if previous == Function => "write 'name <- function(x) ...'",
            (Else, _) if at_prompt => {
                "at the prompt, 'else' must be on the line where its 'if' ends"
            }
            (Else, _) => "this 'else' has no 'if'; put a body of several statements in braces",
            (Equals, _) if matches!(previous, Plus | Minus | Star | Slash) => {
                "there is no compound assignment; write 'x <- x + 1'"
            }
            (Equals, _) => "to compare, write '=='",
            (Gt | Lt, _) if matches!(previous, Equals | Lt) => {
                "the comparisons are ==, !=, <, <=, > and >="
            }
            (Slash, _) => "a comment starts with '#', and whole division is '%/%'",
            (OpenBracket, _) => "a vector is written 'c(1, 2)'",
            (Name, "and" | "or" | "AND" | "OR") => "the logical operators are &, | and !",
            (Name, "elif" | "elseif" | "elsif") => "write 'else if'",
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
