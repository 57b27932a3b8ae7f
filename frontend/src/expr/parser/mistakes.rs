//! Errors with hints for what people write who are used to other languages.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::syntax::{Name, Parser as _};

const NAMES: &str = "variables are lower-case letters only, and functions upper-case letters only";

impl<'s> Parser<'s, '_> {
    /// What was probably meant, where `wanted` was expected.
    pub(super) fn meant(&self, wanted: &str) -> Option<&'static str> {
        let previous = self.cursor.previous().token;
        Some(match (self.cursor.peek(), self.cursor.text()) {
            (Token::Word, _) => NAMES,
            (Token::Function, _) if wanted.starts_with("a ") => NAMES,
            (Token::OpenBracket, _) if previous == Token::Variable => NAMES,
            (Token::OpenParen, _) if matches!(previous, Token::Function | Token::Variable) => {
                "a function has an upper-case name and square brackets: F[x]"
            }
            _ if previous == Token::Function && wanted == "'['" => NAMES,
            (Token::Equals, _) if matches!(previous, Token::Print | Token::Read) => {
                "'print' and 'read' are reserved"
            }
            (Token::Equals, _) if wanted != "a statement" => "to compare, write '=='",
            (_, "==" | ":") if wanted == "'='" => "to assign, write '='",
            (Token::Comma, _) => "a function, 'print' and 'read' each take one operand",
            (_, "-") => "there are no negative numbers",
            (_, ".") => "there are only whole numbers",
            (_, "&") => "write 'and'",
            (_, "|") => "write 'or'",
            (_, "^") => "there is no power operator; multiply, or write a recursive function",
            (_, ";") => "write one statement on each line, with nothing after it",
            (_, "#") => "a comment starts with '//'",
            (_, "{" | "}") => "a block starts after 'then' or 'do', and ends with a line 'done'",
            (_, "done") => "'done' stands alone on its line",
            _ => return None,
        })
    }

    /// The error for a line that starts with `target` and does not assign to it.
    #[cold]
    pub(super) fn no_equals(&mut self, target: Name<'s>) -> Box<Diagnostic> {
        let error = self.refusal("'='");
        match target.text {
            "end" | "endif" | "endwhile" | "fi" | "od" => {
                error.with_hint("a block ends with 'done'")
            }
            "for" => error.with_hint("the only loop is 'while CONDITION do'"),
            word => error.suggesting(word, ["print", "read", "while", "else", "done"]),
        }
        .into()
    }

    /// The error for an `else` or a `done` that nothing is open for.
    pub(super) fn stray_closer(&self) -> Option<Box<Diagnostic>> {
        let (word, span) = (self.cursor.text(), self.cursor.span());
        let is_closer = self.at_keyword("else") || self.at_keyword("done");
        is_closer.then(|| {
            let error = Diagnostic::syntax(format!("this '{word}' belongs to no block"), span);
            error.with_hint("only a line that ends with 'then' or 'do' opens a block").into()
        })
    }
}
