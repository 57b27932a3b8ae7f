//! Errors with hints for what people write who are used to other languages.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::syntax::{Habit, Name, Parse, Parser as _};
use crate::vec::habits::{for_word, instead_of};
use poliz_ir::Span;

/// What is expected outside functions.
pub const A_FUNCTION: &str = "'fun' and a function";

const NO_TYPES: &str = "a variable or a parameter is declared with no type";

impl<'s> Parser<'s> {
    /// Passes the end of a statement. Where a line just lacks it, parsing goes on with the next.
    pub(super) fn semicolon(&mut self) -> Parse<()> {
        use Token::*;
        if self.cursor.eat(Semicolon).is_some() || self.at_prompt && self.cursor.at(End) {
            return Ok(());
        }
        let mut error = self.refusal("';'");
        let starts_statement =
            matches!(self.cursor.peek(), Name | Var | If | While | Return | Print);
        if !(self.cursor.at(CloseBrace) || starts_statement && self.at_line_start()) {
            return Err(error);
        }
        let end = self.cursor.previous().span.end;
        error.span = Span { start: end, end };
        self.cursor.report(error.with_hint("every statement but a block ends with ';'"));
        Ok(())
    }

    /// The error for a statement that starts with `target` and does not assign to it.
    #[cold]
    pub(super) fn no_equals(&mut self, target: Name<'s>) -> Box<Diagnostic> {
        let error = self.refusal("'='");
        match (target.text, self.cursor.text()) {
            (name, operator @ ("+" | "-" | "*" | "/" | "%")) => {
                error.with_hint(format!("write '{name} = {name} {operator} ...;'"))
            }
            (word, _) if let Some(hint) = for_word(word) => error.with_hint(hint),
            (word, _) => error.suggesting(word, ["var", "return", "else"]),
        }
        .into()
    }

    /// Refuses what starts like a call, and is a statement of another language.
    pub(super) fn refuse_foreign_statement(&self) -> Parse<()> {
        let mut rest = (2..).map(|ahead| self.cursor.lexeme(ahead).token);
        let is_loop = self.cursor.text() == "for"
            && rest.find(|token| !matches!(token, Token::Name)).is_some_and(|token| {
                matches!(token, Token::Var | Token::Equals | Token::Semicolon)
            });
        let habit = Habit::of_word(self.cursor.text());
        let is_formatted =
            habit == Some(Habit::Print) && self.cursor.lexeme(2).token == Token::Text;
        if is_formatted {
            let message = format!("there is no statement '{}'", self.cursor.text());
            let hint = instead_of(Habit::Print).map(str::to_owned);
            return Err(
                Diagnostic { hint, ..Diagnostic::syntax(message, self.cursor.span()) }.into()
            );
        }
        if is_loop {
            let error = Diagnostic::syntax("there is no 'for' loop", self.cursor.span());
            return Err(error.with_hint("write 'while (CONDITION) { ... }'").into());
        }
        Ok(())
    }

    /// What was probably meant, where `wanted` was expected.
    pub(super) fn meant(&self, wanted: &str) -> Option<&'static str> {
        use Token::*;
        let (cursor, previous) = (&self.cursor, self.cursor.previous().token);
        let (habit, last) = (Habit::at(cursor), cursor.slice(cursor.previous().span));
        Some(match (cursor.peek(), cursor.text()) {
            (Name, _) if wanted == "',' or ')'" && habit == Some(Habit::Declaration) => NO_TYPES,
            (Name, word)
                if wanted == A_FUNCTION
                    && cursor.lexeme(2).token == OpenParen
                    && for_word(word).is_some() =>
            {
                return instead_of(Habit::Definition);
            }
            _ if last != "var"
                && let Some(hint) = habit.and_then(instead_of) =>
            {
                hint
            }
            (Unknown, ":") if previous == Name => NO_TYPES,
            (OpenBrace, _) if previous == CloseParen && wanted == "';'" => {
                "only 'if', 'else if', 'else', 'while' and 'fun' take a block"
            }
            (OpenBrace, _) if previous == Name && wanted == "'('" => "write 'fun main() { ... }'",
            (Semicolon, _) if previous == CloseBrace => "no ';' follows a block",
            (Comma, _) if wanted == "')'" => "a vector is written 'vec(1, 2)'",
            (Var, _) if wanted == A_FUNCTION => {
                "all code is inside functions, and so is every variable"
            }
            (_, "#") => "a comment starts with '//'",
            (Unknown, ".") if previous == Name => {
                "the elements of a vector are v[0], v[1] and v[2]"
            }
            (Unknown, ".") => "there are only whole numbers",
            (Unknown, "&") => "write 'and' or '&&'",
            (Unknown, "|") => "write 'or' or '||'",
            (Unknown, "'") => "a string has double quotes",
            (Unknown, "_") => "a name starts with a letter",
            (Unknown | End, _) => return None,
            (CloseBrace, _) if wanted == A_FUNCTION => "this brace closes nothing",
            _ if wanted == A_FUNCTION => {
                "all code is inside functions, and starts in 'fun main() { ... }'"
            }
            _ if matches!(previous, If | While | Print) => "the parentheses cannot be left out",
            _ if wanted == "'{'" => return instead_of(Habit::Block),
            (Fun, _) if wanted == "'}'" => "functions do not nest",
            (Fun | Var | If | Else | While | Return | Print | Vec, _)
                if wanted.ends_with("name") =>
            {
                "that word is reserved"
            }
            (Fun, _) => "'fun' only starts a definition; call a function by its name",
            (Else, _) if self.at_prompt => {
                "at the prompt, 'else' must be on the line of the '}' before it"
            }
            (Equals, _) if previous != Equals => "to compare, write '=='",
            (Text, _) if wanted == "an expression" => "a string can only be an argument of 'print'",
            (Operator, _) if previous == Text => "separate what 'print' prints with commas",
            (Comma, _) if wanted == "';'" => {
                "a statement ends with ';', and 'var' declares one name"
            }
            (OpenBracket, _) if wanted == "an expression" => "a vector is written 'vec(1, 2)'",
            (OpenBracket, _) => "only a variable can be indexed, and only once",
            (Not | Minus, _) if wanted == "an expression" => "put it in parentheses",
            _ => return None,
        })
    }
}
