//! Hints for the mistakes of beginners, and of people who know another language.

use super::{Parser, Token};
use crate::{Diagnostic, basic::keywords};

/// Statements of other BASICs, and what to write for them.
const FOREIGN: &[(&[&str], &str)] = &[
    (
        &["WHILE", "WEND", "DO", "LOOP", "REPEAT", "UNTIL"],
        "only FOR loops exist; make others of IF and GOTO",
    ),
    (&["ENDIF", "ELSEIF"], "an IF ends with its line"),
    (&["SUB", "FUNCTION", "CALL"], "use GOSUB and RETURN, or DEF FN"),
    (&["SELECT", "CASE"], "use ON ... GOTO"),
    (&["GO"], "GOTO and GOSUB are one word each"),
    (
        &["CLS", "LOCATE", "COLOR", "SCREEN", "BEEP"],
        "there is no screen to control: output is plain text",
    ),
    (&["CLEAR", "WIDTH"], "strings and lines have no fixed length, so leave it out"),
    (&["RUN", "LIST", "NEW"], "at the prompt, RUN, LIST and NEW stand alone on a line"),
    (&["POKE", "OPEN", "CLOSE"], "a program has only its standard input and output"),
];

/// The hint for a statement that starts with `word`, given in capitals.
pub fn for_statement(word: &str) -> Option<String> {
    if let Some((_, advice)) = FOREIGN.iter().find(|(words, _)| words.contains(&word)) {
        return Some((*advice).to_owned());
    }
    respelt(word, super::statement::starts_statement)
}

fn respelt(word: &str, among: impl Fn(Token) -> bool) -> Option<String> {
    crate::closest(word, keywords::spellings(among)).map(|meant| format!("did you mean '{meant}'?"))
}

impl Parser<'_, '_> {
    /// The hint for an error at the next token, in the statement that began with `first`.
    pub(super) fn advice(&self, error: &Diagnostic, first: Token) -> Option<String> {
        use Token::*;
        if error.span.start != self.cursor.span().start {
            return None;
        }
        let (previous, next) = (self.cursor.previous(), self.cursor.lexeme(1));
        let is_first = self.cursor.peek() == first && first != Name;
        let text = self.cursor.text().to_ascii_uppercase();
        let hint = match (previous.token, self.cursor.peek(), &*text) {
            (_, Unknown, "'" | "#") | (_, Slash, _) if is_first => "a comment starts with REM",
            (_, Unknown, "'") => "a string is written in double quotes, and a comment as ':REM'",
            (Name, Unknown, "%")
                if previous.span.end == error.span.start && next.token != Number =>
            {
                "a name takes no '%', since any variable can hold a whole number"
            }
            (_, Unknown, "!") if next.token == Eq => "'not equal' is written '<>'",
            (_, Unknown, "!" | "&" | "|") => "logic is written NOT, AND and OR; '+' joins strings",
            (_, Unknown, "[" | "{") => "subscripts and groups go in round brackets",
            (_, Unknown, "_") => "a name has only letters and digits",
            (Number | Name | CloseParen, _, "%" | "MOD") => "write A - B * INT(A / B) for A MOD B",
            (Eq, Eq, _) => "compare with a single '='",
            (Eq, Lt, _) => "write '<='",
            (Eq, Gt, _) => "write '>='",
            (Star, Star, _) => "a power is written with '^'",
            (Number, Comma, _) if first != For && next.token == Number => {
                "a fraction follows a '.'"
            }
            (Number | CloseParen, OpenParen, _) => "a product needs a '*'",
            (Number, Name, _) if previous.span.end == error.span.start && text.len() == 1 => {
                "a product needs a '*'"
            }
            (Stop, If, _) | (Then | Else, Newline | End, _) => "all of an IF is on one line",
            (_, Else, _) => "ELSE belongs on the line of its IF",
            (_, Then, _) if first != If => "a condition starts with IF",
            (_, Rem, _) => "put a ':' before REM",
            (_, Name, word) => return respelt(word, |it| matches!(it, Then | Else | Step | And)),
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
