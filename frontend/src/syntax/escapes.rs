//! Backslash escapes in strings.

use super::Parse;
use crate::Diagnostic;
use poliz_ir::Span;
use std::{iter::Peekable, str::CharIndices};

/// The escapes that a language has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escapes {
    /// `\n`, `\t`, `\"` and `\\`.
    Minimal,
    /// Those of C, and `\u` with a code point.
    C,
}

/// The value of the string `literal`, which has its quotes and stands at `span`.
pub fn unescape(literal: &str, span: Span, escapes: Escapes) -> Parse<String> {
    let body = &literal[1..literal.len() - 1];
    let mut value = String::with_capacity(body.len());
    let mut rest = body.char_indices().peekable();
    while let Some((start, c)) = rest.next() {
        let meant = if c == '\\' { escape(&mut rest, escapes) } else { Some(c) };
        let Some(meant) = meant else {
            let end = rest.peek().map_or(body.len(), |&(end, _)| end);
            let message = format!("unknown escape '{}' in a string", body[start..end].trim_end());
            let offset = span.start as usize + 1;
            let error = Diagnostic::syntax(message, Span::from(offset + start..offset + end));
            return Err(error.with_hint(r"write '\\' for a backslash").into());
        };
        value.push(meant);
    }
    Ok(value)
}

fn escape(rest: &mut Peekable<CharIndices<'_>>, escapes: Escapes) -> Option<char> {
    if escapes == Escapes::C && rest.peek()?.1.is_digit(8) {
        return code_point(rest, 8, 3);
    }
    Some(match rest.next()?.1 {
        'n' => '\n',
        't' => '\t',
        c @ ('"' | '\\') => c,
        _ if escapes == Escapes::Minimal => return None,
        c @ ('\'' | '?' | '`' | ' ' | '\n') => c,
        'r' => '\r',
        'a' => '\x07',
        'b' => '\x08',
        'v' => '\x0B',
        'f' => '\x0C',
        'x' => code_point(rest, 16, 2)?,
        'u' | 'U' if rest.next_if(|&(_, c)| c == '{').is_some() => {
            let c = code_point(rest, 16, 8)?;
            rest.next_if(|&(_, c)| c == '}').map(|_| c)?
        }
        'u' => code_point(rest, 16, 4)?,
        'U' => code_point(rest, 16, 8)?,
        _ => return None,
    })
}

fn code_point(rest: &mut Peekable<CharIndices<'_>>, radix: u32, most: usize) -> Option<char> {
    let digit = || rest.next_if(|(_, c)| c.is_digit(radix))?.1.to_digit(radix);
    let code = std::iter::from_fn(digit).take(most).reduce(|code, digit| code * radix + digit)?;
    char::from_u32(code).filter(|&c| c != '\0')
}
