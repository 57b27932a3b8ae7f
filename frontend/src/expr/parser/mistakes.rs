//! Errors with hints for what people write who are used to other languages.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::expr::habits::instead_of;
use crate::syntax::{Habit, Name, Parser as _};

const NAMES: &str = "variables are lower-case letters only, and functions upper-case letters only";

impl<'s> Parser<'s, '_> {
    /// What was probably meant, where `wanted` was expected.
    pub(super) fn meant(&self, wanted: &str) -> Option<&'static str> {
        let previous = self.cursor.previous().token;
        let last = self.cursor.slice(self.cursor.previous().span);
        let is_loud = |word: &str| {
            let lower = word.to_ascii_lowercase();
            word != lower && crate::expr::KEYWORDS.split(' ').any(|keyword| keyword == lower)
        };
        Some(match (self.cursor.peek(), self.cursor.text()) {
            (token, word) if is_loud(word) || is_loud(last) && token != Token::OpenBracket => {
                "keywords are written in lower case"
            }
            (_, "then" | "do") if wanted == "an expression" => return None,
            _ if let Some(hint) = Habit::at(&self.cursor).and_then(instead_of) => hint,
            (Token::OpenParen, _) if let Some(hint) = Habit::of_word(last).and_then(instead_of) => {
                hint
            }
            (_, "\"" | "'") => "there are no strings: a program prints only numbers",
            (Token::Variable | Token::OpenParen, _)
                if previous == Token::Number
                    && self.cursor.previous().span.end == self.cursor.span().start =>
            {
                "to multiply, write '*'"
            }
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
            (_, "==" | ":") if wanted == "'='" => return instead_of(Habit::Assignment),
            (Token::Comma, _) => "a function, 'print' and 'read' each take one operand",
            (_, "-") => "there are no negative numbers",
            (_, ".") => "there are only whole numbers",
            (_, "&") => "write 'and'",
            (_, "|") => "write 'or'",
            (_, ";") => "write one statement on each line, with nothing after it",
            (_, "#") => "a comment starts with '//'",
            (_, "{" | "}") => return instead_of(Habit::Block),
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
            word if let Some(hint) = Habit::of_word(word).and_then(instead_of) => {
                error.with_hint(hint)
            }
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
