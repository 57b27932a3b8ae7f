//! Finds the names that a line assigns, from its tokens alone.
//!
//! Which words are names has to be known before a line can be parsed, so this looks only at the
//! shape of each statement: a name before `=`, or in the list of a DIM, READ or INPUT.

use super::lexer::Token;
use crate::syntax::Lexeme;
use poliz_ir::Span;

/// The names that the statements of a line give a value or a meaning.
pub fn names(text: &str, lexemes: &[Lexeme<Token>]) -> Vec<Span> {
    use Token::*;
    let is_numbered = lexemes.first().is_some_and(|it| it.token == Number);
    let statements = lexemes[usize::from(is_numbered)..]
        .split(|it| matches!(it.token, Colon | Then | Else | Newline));
    let spells = |it: &Lexeme<Token>, word: &str| text[it.span.range()].eq_ignore_ascii_case(word);
    let mut names = Vec::new();
    for statement in statements {
        let outer = outside_brackets(statement);
        let found = match outer.as_slice() {
            [first, rest @ ..] if matches!(first.token, Dim | Read | Input) => rest,
            [first, rest @ ..] if spells(first, "SWAP") && !is_assignment(&outer) => rest,
            [first, second, rest @ ..] if spells(first, "LINE") && second.token == Input => rest,
            [first, rest @ ..] if matches!(first.token, Let | For) && is_assignment(rest) => {
                &rest[..1]
            }
            [first, ..] if first.token == Def => statement
                .iter()
                .position(|it| it.token == Eq)
                .map_or(&[][..], |at| &statement[..at]),
            all if is_assignment(all) => &all[..1],
            _ => &[],
        };
        names.extend(found.iter().filter(|it| it.token == Name).map(|it| it.span));
    }
    names
}

fn is_assignment(outer: &[Lexeme<Token>]) -> bool {
    matches!(outer, [target, sign, ..] if (target.token, sign.token) == (Token::Name, Token::Eq))
}

/// The tokens without brackets and what they hold.
fn outside_brackets(statement: &[Lexeme<Token>]) -> Vec<Lexeme<Token>> {
    let mut depth = 0_usize;
    let is_outside = |it: &Lexeme<Token>| {
        let before = depth;
        match it.token {
            Token::OpenParen => depth += 1,
            Token::CloseParen => depth = depth.saturating_sub(1),
            _ => {}
        }
        before == 0 && depth == 0
    };
    statement.iter().copied().filter(is_outside).collect()
}
