//! Hints for what people write who are used to other languages.

use super::lexer::Token;
use crate::syntax::{Cursor, Habit, REMOVE_THE_PROMPT};

/// Each keyword, with the shape of its form.
pub const FORMS: [(&str, &str); 12] = [
    ("val", "the form is (val INTEGER)"),
    ("var", "the form is (var NAME)"),
    ("add", "the form is (add EXPRESSION EXPRESSION)"),
    ("if", "the form is (if EXPRESSION EXPRESSION then EXPRESSION else EXPRESSION)"),
    ("let", "the form is (let NAME = EXPRESSION in EXPRESSION)"),
    ("function", "the form is (function NAME EXPRESSION), with one parameter"),
    ("call", "the form is (call EXPRESSION EXPRESSION), with one argument"),
    ("set", "the form is (set NAME EXPRESSION)"),
    ("block", "the form is (block EXPRESSION ...), with at least one"),
    ("arr", "the form is (arr EXPRESSION ...)"),
    ("gen", "the form is (gen LENGTH FUNCTION)"),
    ("at", "the form is (at ARRAY INDEX)"),
];

pub const SUM: &str = "a sum is written (add EXPRESSION EXPRESSION)";
pub const NO_COMMENTS: &str = "there are no comments";

fn shape(keyword: &str) -> Option<&'static str> {
    FORMS.iter().find(|form| form.0 == keyword).map(|form| form.1)
}

/// What was probably meant, where `wanted` was expected within the form of the keyword `open`.
pub fn meant(cursor: &Cursor<'_, Token>, wanted: &str, open: Option<&str>) -> Option<&'static str> {
    let is_operand = wanted == "an expression";
    Some(match (cursor.peek(), cursor.text()) {
        (Token::End, _) => return None,
        _ if Habit::at(cursor) == Some(Habit::Prompt) && open.is_none() => REMOVE_THE_PROMPT,
        (Token::Unknown, ";" | "#" | "/") => NO_COMMENTS,
        (Token::Unknown, ".") => "there are only whole numbers",
        (Token::Unknown, ",") => "only blanks come between the parts of a form",
        (Token::Unknown, "\"" | "'") => "there are no strings",
        (Token::Unknown, "[") => "an array is written (arr (val 1) (val 2))",
        (Token::Unknown, "{") => return shape("block"),
        (Token::Unknown, "-") if open == Some("val") => "no blank follows a number's sign",
        (Token::Unknown, "+") => SUM,
        (Token::Unknown, "<" | ">") if open == Some("if") => {
            "(if A B then C else D) itself asks whether A is greater than B"
        }
        (Token::Unknown, ":") => return shape(open?),
        (Token::Unknown, _) => return None,
        (Token::Integer, _) if is_operand => "a number is written (val 1)",
        (Token::Word, word) if is_operand && shape(word).is_some() => {
            "a form starts with an opening parenthesis, before its keyword"
        }
        (Token::Word, _) if open == Some("function") && cursor.lexeme(1).token == Token::Open => {
            return shape("function");
        }
        (Token::Word, word) if is_operand && !matches!(word, "then" | "else" | "in") => {
            "a variable is written (var x)"
        }
        _ => return shape(open?),
    })
}

/// What was probably meant by what follows an opening parenthesis and is no keyword.
pub fn for_keyword(cursor: &Cursor<'_, Token>) -> Option<&'static str> {
    Some(match (cursor.peek(), cursor.text()) {
        (Token::Open, _) => "parentheses do not group: each pair holds one form",
        (Token::Integer, _) => "a number is written (val 1)",
        (_, "+" | "plus" | "sum") => SUM,
        (_, "-" | "sub" | "*" | "mul" | "/" | "div" | "mod") => {
            "the only arithmetic is 'add'; a number may be negative, and a function may call itself"
        }
        (_, "lambda" | "fn" | "fun") => return shape("function"),
        (_, "define" | "def") => return shape("let"),
        (_, "begin" | "progn") => return shape("block"),
        (_, "list" | "array" | "vector") => return shape("arr"),
        (_, "print" | "display" | "write") => "a program prints the value of its one expression",
        (_, "while" | "for" | "loop") => "the only loop is a function that calls itself",
        _ => return None,
    })
}
