//! The advice for a variable that the course's dialect finds unset as it runs.

use super::dialect::TRY_CLASSIC;
use super::lexer::{self, Token, Words};
use super::{assigned, later, warnings};
use poliz_ir::Span;

/// `classic-basic` is suggested only where it would give the name a meaning: for one of its own
/// words, and for a variable that the text goes on to assign, as a sum is that starts from 0.
pub fn advice(name: &str, text: &str) -> Option<String> {
    match later::exactly(name).map(|word| word.token) {
        Some(Token::Lacking(device)) => return Some(device.advice().to_owned()),
        Some(Token::Function(function)) if function.parameters(0).is_some() => {
            return Some(TRY_CLASSIC.to_owned());
        }
        _ => {}
    }
    let mut start = 0;
    let assignment = text.split_inclusive('\n').find_map(|line| {
        start += line.len();
        let lexemes = lexer::tokenize(text, Span::from(start - line.len()..start), Words::Course);
        assigned::names(text, &lexemes).into_iter().find(|it| &text[it.range()] == name)
    });
    if let Some(target) = assignment {
        let is_array = text[target.end as usize..].trim_start().starts_with('(');
        let remedy =
            if is_array { String::new() } else { format!("give {name} a value first; or, ") };
        return Some(remedy + TRY_CLASSIC);
    }
    warnings::for_constant(name).map(str::to_owned)
}
