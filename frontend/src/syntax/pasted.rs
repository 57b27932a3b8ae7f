//! Characters that arrive with text pasted from a document, or typed in the wrong layout.

use crate::Diagnostic;
use poliz_ir::Span;

const CYRILLIC: &str = "аеорсухіјѕкАВЕКМНОРСТХУІЈЅ";
const LATIN: &str = "aeopcyxijskABEKMHOPCTXYIJS";

/// The error for the character at `offset`, which no token starts with.
pub fn stray_character(text: &str, offset: usize) -> Diagnostic {
    let c = text[offset..].chars().next().unwrap_or(char::REPLACEMENT_CHARACTER);
    let span = Span::from(offset..(offset + c.len_utf8()).min(text.len()));
    let (code, shown) = (c as u32, c.escape_debug());
    let rest = &text[span.end as usize..];
    // No one letter of a word in another alphabet is a slip.
    let mut word =
        rest.chars().take_while(|_| c.is_alphabetic()).take_while(|it| it.is_alphabetic());
    let is_foreign = word.any(|it| !it.is_ascii() && look_alike(it).is_none());
    let message = match look_alike(c).filter(|_| !is_foreign) {
        Some((name, "")) => format!("unexpected {name} (U+{code:04X}); delete it"),
        Some((name, meant)) => {
            format!("unexpected {name} {c} (U+{code:04X}); type {meant} instead")
        }
        None if c == '"' && !rest.lines().take(1).any(|line| line.contains('"')) => {
            "this string is not closed".to_owned()
        }
        None if c == '\x1b' && rest.starts_with('[') => {
            "unexpected colour code of a terminal (U+001B); delete it".to_owned()
        }
        None if c.is_ascii_graphic() => format!("unexpected character '{c}'"),
        None => format!("unexpected character '{shown}' (U+{code:04X})"),
    };
    let error = Diagnostic::syntax(message, span);
    if c.is_alphabetic() && !c.is_ascii() {
        return error.with_hint("names are written in Latin letters without accents");
    }
    error
}

/// What was meant by a character that only looks like it.
pub fn meant_by(c: char) -> Option<&'static str> {
    look_alike(c).map(|(_, meant)| meant)
}

/// What a character is called, and what was meant by it.
fn look_alike(c: char) -> Option<(&'static str, &'static str)> {
    if let Some(index) = CYRILLIC.chars().position(|letter| letter == c) {
        return Some(("Cyrillic letter", &LATIN[index..=index]));
    }
    Some(match c {
        '“' | '”' | '„' | '‟' | '″' => ("curly quote", "\""),
        '«' | '»' => ("angle quote", "\""),
        '‘' | '’' | '‚' | '′' => ("curly quote", "'"),
        '–' | '—' | '―' => ("long dash", "-"),
        '‐' | '‑' | '‒' | '−' => ("typographic minus", "-"),
        '×' | '∗' | '·' => ("multiplication sign", "*"),
        '÷' | '∕' => ("division sign", "/"),
        '≤' => ("sign", "<="),
        '≥' => ("sign", ">="),
        '←' => ("arrow", "<-"),
        '…' => ("ellipsis", "..."),
        'ˆ' => ("circumflex", "^"),
        '˜' | '∼' => ("typographic tilde", "~"),
        'ﬁ' => ("ligature", "fi"),
        'ﬂ' => ("ligature", "fl"),
        '\u{37E}' => ("Greek question mark", ";"),
        '\u{AD}' => ("soft hyphen", ""),
        '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' => ("invisible character", ""),
        _ => return None,
    })
}
