//! What is legal, and almost surely not what was meant. A few tokens in a row show each slip.

use super::lexer::Token::{self, *};
use crate::Diagnostic;
use crate::syntax::{Lexeme, tokenize};
use poliz_ir::Span;

pub fn of(text: &str) -> Vec<Diagnostic> {
    let lexemes = tokenize::<Token>(text, Span::from(0..text.len()));
    let word = |at: usize| lexemes.get(at).map_or("", |it| &text[it.span.range()]);
    let token = |at: usize| lexemes.get(at).map_or(End, |it| it.token);
    let assigns = |name| {
        (0..lexemes.len()).any(|at| word(at) == name && matches!(token(at + 1), Arrow | Equals))
    };
    let ends = |at| matches!(token(at), Newline | Semicolon | CloseBrace | End);
    let (has_range, has_next, mut found) = (assigns("range"), assigns("next"), Vec::new());
    let calls_return =
        (0..lexemes.len()).any(|at| word(at) == "return" && token(at + 1) == OpenParen);
    // Whether a loop has started, and whether the statement assigns the value of an `if`.
    let (mut follows_loop, mut assigns_choice) = (false, false);
    // For each open bracket, whether what it holds is a condition or a subscript.
    let mut tests = Vec::new();
    for (at, &Lexeme { span, .. }) in lexemes.iter().enumerate() {
        let mut warn = |message: &str, span, hint: &str| {
            found.push(Diagnostic::invalid(message, span).with_hint(hint));
        };
        let (before, is_test) = (at.checked_sub(1).map_or(End, token), tests.last() == Some(&true));
        follows_loop |= matches!(before, For | While | Repeat);
        assigns_choice = !ends(at) && (assigns_choice || before == Arrow && token(at) == If);
        match (token(at), token(at + 1)) {
            (OpenParen, _) => tests.push(
                matches!(before, If | While) || is_test && !matches!(before, Name | Function),
            ),
            (OpenBrace, _) => tests.push(false),
            (CloseParen | CloseBracket | CloseBrace, _) => _ = tests.pop(),
            (Foreign, _) if word(at) == "[[" => tests.extend([false; 2]),
            (OpenBracket, _) => {
                tests.push(true);
                let is_used = matches!(
                    token(at + 3),
                    Arrow | Equals | Plus | Minus | Star | Slash | Eq | Ne | Lt | Le | Gt | Ge
                ) || at >= 3 && matches!(word(at - 3), "print" | "cat");
                if word(at + 1) == "0" && token(at + 2) == CloseBracket && is_used {
                    let span = span.to(lexemes[at + 2].span);
                    warn("the subscript 0 selects nothing", span, "the first element is x[1]");
                }
            }
            (Arrow, Number) if is_test && lexemes[at + 1].span.start == span.end => {
                let hint = format!("to compare with -{0}, write '< -{0}'", word(at + 1));
                warn("this assigns, and does not compare", span, &hint);
            }
            (Name, OpenParen)
                if before == In
                    && word(at) == "range"
                    && !has_range
                    && token(at + 3) == CloseParen =>
            {
                let message = "range() gives two numbers: the least and the greatest";
                warn(message, span, "to count from 1 to n, write 'for (i in 1:n)'");
            }
            (Name, after)
                if word(at) == "next"
                    && has_next
                    && follows_loop
                    && assigns_choice
                    && matches!(before, CloseParen | Else)
                    && (after == Else || ends(at + 1)) =>
            {
                let message = "this reads the variable 'next', and does not go on to the next turn";
                warn(message, span, "give the variable another name");
            }
            (Name, Arrow | Equals)
                if word(at) == "return"
                    && (token(at + 2) == Function
                        || calls_return && token(at + 2) == Name && ends(at + 3)) =>
            {
                let message = "this variable takes the place of the keyword 'return'";
                warn(message, span, "give it another name");
            }
            _ => {}
        }
    }
    found
}
