//! Finds the bytes whose reading can change what a program does, in any of the languages.
//!
//! Those are in strings and in BASIC's `DATA`. In a comment any reading will do, and anywhere else
//! a character beyond ASCII is a blank or an error that names it.

use std::ops::Range;

/// The strings and `DATA` of a text in an encoding that extends ASCII. In doubt, it takes more.
pub(super) fn literals(bytes: &[u8]) -> Vec<Range<usize>> {
    let (mut literals, mut at) = (Vec::new(), 0);
    while at < bytes.len() {
        let rest = &bytes[at..];
        let line = || rest.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(rest.len());
        let is_word =
            |word: &[u8]| rest.get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
        let (length, is_literal) = match rest {
            [b'"' | b'\'', ..] => (string(rest), true),
            [b'#', ..] | [b'/', b'/', ..] => (line(), false),
            [b'/', b'*', ..] => {
                (rest.windows(2).position(|it| it == b"*/").unwrap_or(rest.len()), false)
            }
            _ if is_word(b"REM") && starts_statement(&bytes[..at]) => (line(), false),
            _ if is_word(b"DATA") && starts_statement(&bytes[..at]) => (line(), true),
            _ => (1, false),
        };
        // BASIC has no escapes, so its strings may seem to end elsewhere: take the whole line.
        let length =
            if is_literal && rest[..length].contains(&b'\\') { length.max(line()) } else { length };
        if is_literal {
            literals.push(at..at + length);
        }
        at += length;
    }
    literals
}

/// The length of the string that starts `text`, or of all the text if it is not closed.
fn string(text: &[u8]) -> usize {
    let mut escaped = true;
    let closes = |&byte: &u8| {
        let closes = !escaped && byte == text[0];
        escaped = !escaped && byte == b'\\';
        closes
    };
    text.iter().position(closes).map_or(text.len(), |last| last + 1)
}

/// Whether a BASIC statement may start after `before`.
fn starts_statement(before: &[u8]) -> bool {
    let last = before.iter().rfind(|byte| !b" \t\xA0".contains(byte));
    last.is_some_and(|&byte| byte == b':' || byte.is_ascii_digit())
}
