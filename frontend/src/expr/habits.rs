//! What EXPR has in place of what other languages do.

use super::lexer::Token;
use crate::Diagnostic;
use crate::syntax::{Habit, REMOVE_THE_PROMPT, tokenize};
use poliz_ir::Span;

pub fn instead_of(habit: Habit) -> Option<&'static str> {
    use Habit::*;
    Some(match habit {
        Prompt => REMOVE_THE_PROMPT,
        Assignment => "to assign, write '='",
        Update => "there is no compound assignment; write 'x = x + 1'",
        Remainder => "the remainder is '%'",
        Quotient => "'/' gives the whole quotient",
        Power => "there is no power operator; multiply, or write a recursive function",
        NotEqual => "'not equal' is written '!='",
        Not => "write '!'",
        ElseIf => "put an 'if' block inside the 'else' block, each with its own 'done'",
        Block => "a block starts after 'then' or 'do', and ends with a line 'done'",
        For | Repeat => "the only loop is 'while CONDITION do'",
        Break | Continue => "only its condition ends a loop",
        Return | Definition => "a function is one expression: F[x] = x + 1",
        Declaration => "a variable needs no declaration: x = 5",
        Import => "--include reads another file before the program",
        Print => "write 'print x'",
        Input => "write 'read x'",
        Truth => "truth is a number: 1 or 0",
        Choice | Length | Nothing => return None,
    })
}

/// The advice for a name that is not defined.
pub fn for_name(name: &str) -> Option<&'static str> {
    use Habit::*;
    Habit::of_word(name).filter(|it| matches!(it, Truth | Break | Continue)).and_then(instead_of)
}

/// A warning at each `a//b`, which is Python's quotient and our comment.
pub fn quotients(text: &str) -> Vec<Diagnostic> {
    let lexemes = tokenize::<Token>(text, Span::from(0..text.len()));
    let found = lexemes.windows(2).filter(|pair| {
        let divisor = text[pair[1].span.range()].strip_prefix("//").unwrap_or("").trim_end();
        pair[0].token != Token::Newline
            && pair[0].span.end == pair[1].span.start
            && !divisor.is_empty()
            && (divisor.len() == 1 || divisor.bytes().all(|it| it.is_ascii_digit()))
    });
    let warning = |span| Diagnostic::invalid("this is a comment, so nothing is divided", span);
    found
        .map(|pair| Diagnostic {
            hint: instead_of(Habit::Quotient).map(str::to_owned),
            ..warning(pair[1].span)
        })
        .collect()
}
