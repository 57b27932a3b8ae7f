//! Hints for the mistakes of beginners, and of people who know another language.

use super::{Parser, Token};
use crate::Diagnostic;
use crate::basic::{keywords, later};

type Advice = &'static [(&'static [&'static str], &'static str)];

/// Statements of other languages, and what to write for them.
const STATEMENTS: Advice = &[
    (&["ENDIF", "ELSEIF", "ELIF", "BEGIN"], "an IF ends with its line"),
    (&["SUB", "FUNCTION", "PROCEDURE", "CALL"], "use GOSUB and RETURN, or DEF FN"),
    (&["SELECT", "CASE", "SWITCH"], "use ON ... GOTO"),
    (&["GO"], "GOTO and GOSUB are one word each"),
    (&["BREAK", "CONTINUE", "EXIT"], "leave a loop with GOTO, and the program with END"),
    (&["WRITELN", "PRINTF", "PRINTLN", "PUTS", "ECHO", "COUT"], "output is PRINT"),
    (&["READLN", "SCANF", "CIN"], "input is INPUT"),
    (&["VAR", "CONST", "FLOAT", "DOUBLE", "INTEGER"], "a variable needs no declaration: LET X = 1"),
    (&["MAT"], "arrays are handled an element at a time, in FOR loops"),
    (&["LIST", "NEW"], "at the prompt, RUN, LIST and NEW stand alone on a line"),
];

/// Statements that only `classic-basic` has, and what the course's dialect does without them.
const CLASSIC_STATEMENTS: Advice = &[
    (&["WHILE", "WEND"], "only FOR loops exist; make others of IF and GOTO"),
    (&["CLS", "HOME"], "there is no screen to control: output is plain text"),
    (&["CLEAR", "WIDTH"], "strings and lines have no fixed length, so leave it out"),
    (&["RUN"], "at the prompt, RUN, LIST and NEW stand alone on a line"),
    (&["WRITE"], "output is PRINT"),
];

/// Functions of other languages.
const FUNCTIONS: Advice = &[
    (&["SQRT"], "the square root is SQR"),
    (&["POW"], "a power is written with '^'"),
    (&["LN"], "the natural logarithm is LOG"),
    (&["FLOOR", "TRUNC"], "INT rounds down"),
    (&["ROUND"], "INT(X + 0.5) rounds to the nearest"),
    (&["ATAN", "ARCTAN"], "the arc tangent is ATN"),
    (&["RAND", "RANDOM"], "RND(1) is a random number below 1"),
    (&["STRLEN", "LENGTH"], "a string's length is LEN"),
    (&["MIN", "MAX"], "compare with IF"),
    (&["UCASE$", "LCASE$", "LTRIM$", "RTRIM$"], "build the string with MID$, ASC and CHR$"),
];

fn look_up(advice: Advice, word: &str) -> Option<String> {
    advice.iter().find(|(words, _)| words.contains(&word)).map(|(_, it)| (*it).to_owned())
}

/// The hint for a statement that starts with `word`, given in capitals.
pub fn for_statement(word: &str, is_classic: bool) -> Option<String> {
    if matches!(word, "DO" | "LOOP" | "REPEAT" | "UNTIL") {
        let loops = "the loops are FOR ... NEXT and WHILE ... WEND".to_owned();
        return if is_classic { Some(loops) } else { look_up(CLASSIC_STATEMENTS, "WHILE") };
    }
    let lacking = || match later::exactly(word)?.token {
        Token::Lacking(device) => Some(device.advice().to_owned()),
        _ => None,
    };
    let later = later::spellings(|it| is_classic && super::starts_statement(it));
    (look_up(STATEMENTS, word).or_else(|| look_up(CLASSIC_STATEMENTS, word)).or_else(lacking))
        .or_else(|| respelt(word, keywords::spellings(super::starts_statement).chain(later)))
}

/// The hint for a call of `name`, if another language has such a function.
pub fn for_function(name: &str) -> Option<String> {
    look_up(FUNCTIONS, &name.to_ascii_uppercase())
}

fn respelt<'a>(word: &str, among: impl Iterator<Item = &'a str>) -> Option<String> {
    crate::closest(word, among).map(|meant| format!("did you mean '{meant}'?"))
}

impl Parser<'_, '_> {
    /// The error for an operator of another BASIC or of Pascal, where the next word is one that the
    /// program does not assign.
    #[cold]
    pub(super) fn missing_operator(&self) -> Option<Box<Diagnostic>> {
        let word = self.cursor.text().to_ascii_uppercase();
        let hint = match &*word {
            "MOD" => "write A - B * INT(A / B) for A MOD B",
            "DIV" if self.is_classic() => "a whole quotient is written A \\ B",
            "DIV" => "'/' gives a whole quotient of two Ints",
            "XOR" => "write (A OR B) AND NOT (A AND B) for A XOR B",
            "EQV" => "write (NOT A) = (NOT B) for A EQV B",
            "IMP" => "write NOT A OR B for A IMP B",
            _ => return None,
        };
        let assigned = &self.context.names.assigned;
        let is_name =
            assigned.contains(if self.is_classic() { &*word } else { self.cursor.text() });
        let error = Diagnostic::syntax(format!("there is no operator {word}"), self.cursor.span());
        (self.cursor.at(Token::Name) && !is_name).then(|| error.with_hint(hint).into())
    }

    /// The hint for what stands in place of the `=` after `target`.
    pub(super) fn assignment_slip(&self, target: &str) -> Option<String> {
        use Token::*;
        match (self.cursor.peek(), self.cursor.lexeme(1).token) {
            (Colon, Eq) | (Lt, Minus) => Some("an assignment is written with '='".to_owned()),
            (Plus, Plus) | (Minus, Minus) => {
                Some(format!("write {target} = {target} {} 1", self.cursor.text()))
            }
            (Plus | Minus | Star | Slash, Eq) => {
                Some(format!("write {target} = {target} {} ...", self.cursor.text()))
            }
            _ => None,
        }
    }

    /// The hint for an error at the next token, in the statement that began with `first`.
    pub(super) fn advice(&self, error: &Diagnostic, first: Token) -> Option<String> {
        use Token::*;
        if error.span.start != self.cursor.span().start {
            return None;
        }
        let (previous, next) = (self.cursor.previous(), self.cursor.lexeme(1));
        let is_first = self.cursor.peek() == first && first != Name;
        let is_adjacent = previous.span.end == error.span.start;
        let text = self.cursor.text().to_ascii_uppercase();
        let hint = match (previous.token, self.cursor.peek(), &*text) {
            (_, Gt, _) if self.cursor.position() == 0 => crate::syntax::REMOVE_THE_PROMPT,
            (Eq, Input, _) => "INPUT is a statement: INPUT \"prompt\"; X",
            (Function(_), Name, "T")
                if self.cursor.slice(previous.span).eq_ignore_ascii_case("SQR") =>
            {
                "the square root is SQR"
            }
            (_, Unknown, "'" | "#") | (_, Slash, _) if is_first => "a comment starts with REM",
            (_, Unknown, "#") | (Slash, Slash | Star, _) if !is_adjacent || text != "#" => {
                "a comment is written ':REM', and a quotient with a single '/'"
            }
            (_, Unknown, "'") => "a string is written in double quotes, and a comment as ':REM'",
            (Eq | Ne | Plus, Rem, _) if text.starts_with('\'') => {
                "a string is written in double quotes"
            }
            (Name, Unknown, "%") if is_adjacent && next.token != Number => {
                "a name takes no '%', since any variable can hold a whole number"
            }
            (_, Unknown, "!") if next.token == Eq => "'not equal' is written '<>'",
            (_, Unknown, "!" | "&" | "|") => "logic is written NOT, AND and OR; '+' joins strings",
            (_, Unknown, "{") if first == If || first == For => {
                "there are no blocks: an IF ends with its line, and a FOR with NEXT"
            }
            (_, Unknown, "[" | "{") => "subscripts and groups go in round brackets",
            (_, Unknown, "_") => "a name has only letters and digits",
            (_, Unknown, "\\") => "'/' gives a whole quotient of two Ints",
            (Number | Name | CloseParen, _, "%") if self.is_classic() => "a remainder is A MOD B",
            (Name, Number | Name, _) if self.cursor.slice(previous.span).ends_with('%') => {
                "a remainder is A MOD B"
            }
            (Number | Name | CloseParen, _, "%") => "write A - B * INT(A / B) for a remainder",
            (Eq, Eq, _) => "compare with a single '='",
            (Eq, Lt, _) => "write '<='",
            (Eq, Gt, _) => "write '>='",
            (Star, Star, _) => "a power is written with '^'",
            (_, Colon, _) if next.token == Eq => "an assignment is written with '='",
            (_, Colon, _) if first == If => "a condition is followed by THEN",
            (_, Semicolon, _) if first != For => "statements are separated by ':', and need no ';'",
            (_, _, "DOWNTO" | "DOWN") => "count down with TO and STEP -1",
            (_, _, "DO") if first == For => "the body follows on the next line, up to NEXT",
            (For, OpenParen, _) | (_, _, "IN") if first == For => "write FOR I = 1 TO 10",
            (_, Comma, _) if first == For => "write FOR I = 1 TO 10",
            (Number, Comma, _) if next.token == Number && next.span.start == error.span.end => {
                "a fraction follows a '.'"
            }
            (_, Comma, _) if first == Print => "the items of PRINT need no brackets around them",
            (Number | CloseParen, OpenParen, _) => "a product needs a '*'",
            (Number, Name, _) if is_adjacent && text.len() == 1 => "a product needs a '*'",
            (Stop, If, _) | (Then | Else, Newline | End, _) => "all of an IF is on one line",
            (_, Else, _) => "ELSE belongs on the line of its IF",
            (_, Then, _) if first != If => "a condition starts with IF",
            (_, Function(crate::basic::ast::Function::Int), _) if is_first => {
                "a variable needs no declaration: LET X = 1"
            }
            (_, _, "AS") if first == Dim => "a name's type shows in its end: '$' for a string",
            (_, Rem, _) => "put a ':' before REM",
            (_, Name, word) => {
                return respelt(
                    word,
                    keywords::spellings(|it| matches!(it, Then | Else | Step | And)),
                );
            }
            _ => return None,
        };
        Some(hint.to_owned())
    }
}
