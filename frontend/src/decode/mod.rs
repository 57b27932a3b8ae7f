//! From the bytes of a file to text. What could be read in two ways is refused, never guessed.

mod charset;
mod code_page;
mod likelihood;
mod quoted;

use charset::Charset;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use std::fmt;

/// Why bytes are not a program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError(String);

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The text of a file, in the encoding of that name or else the one that it shows. A byte-order
/// mark outranks a name.
pub fn decode(bytes: &[u8], name: Option<&str>) -> Result<String, DecodeError> {
    let named = name.map(Charset::named).transpose()?;
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(DecodeError("it is UTF-32; save it as UTF-8".into()));
    }
    if let Some((encoding, mark)) = Encoding::for_bom(bytes) {
        return Charset::Web(encoding).read(&bytes[mark..]);
    }
    if let Some(charset) = named.or_else(|| unmarked_utf_16(bytes).map(Charset::Web)) {
        return charset.read(bytes);
    }
    match std::str::from_utf8(bytes) {
        Ok(text) if !is_utf_8_by_chance(text) => Ok(text.to_owned()),
        Err(_) if bytes.contains(&0) => Err(DecodeError("it is not a text file".into())),
        Err(_) if is_mostly_utf_8(bytes) => Charset::Web(UTF_8).read(bytes),
        _ => code_page::decode(bytes),
    }
}

/// The text as the frontends take it: lines end in LF, and there is no byte-order mark, no final
/// Ctrl-Z and nothing on a `#!` line.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let body = text.trim_end_matches(['\u{1a}', '\r', '\n']);
    let mut text = text[body.len()..].find('\u{1a}').map_or(text, |at| &text[..body.len() + at]);
    if text.starts_with("#!") {
        text = text.trim_start_matches(|c| c != '\r' && c != '\n');
    }
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// The number of the line that goes on after `before`.
fn line_after(before: &[u8]) -> usize {
    let count = |end| before.iter().filter(|&&byte| byte == end).count();
    count(b'\n').max(count(b'\r')) + 1
}

/// Programs are mostly ASCII, which in UTF-16 has a zero in every other byte.
fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = &bytes.as_chunks::<2>().0[..(bytes.len() / 2).min(256)];
    let zeros = |side: usize| units.iter().filter(|unit| unit[side] == 0).count();
    let has =
        |high, low| bytes.len().is_multiple_of(2) && zeros(high) > units.len() / 8 + 8 * zeros(low);
    [(UTF_16LE, 1, 0), (UTF_16BE, 0, 1)]
        .into_iter()
        .find_map(|(encoding, high, low)| has(high, low).then_some(encoding))
}

/// Whether some line is UTF-8 beyond doubt, so that no code page can be right for the whole.
fn is_mostly_utf_8(bytes: &[u8]) -> bool {
    let is_sound = |line: &[u8]| {
        let (mut sequences, mut strays) = (0, 0);
        for chunk in line.utf8_chunks() {
            sequences += chunk.valid().chars().filter(|&c| is_everyday(c)).count();
            strays += chunk.invalid().len();
        }
        sequences > 3 * strays
    };
    bytes.split(|byte| b"\r\n".contains(byte)).any(is_sound)
}

/// Accented Latin and Russian letters, and typographic signs.
fn is_everyday(character: char) -> bool {
    matches!(character, '\u{a0}'..='\u{17f}' | 'А'..='я' | '\u{2010}'..='\u{2027}')
}

/// Two accented capitals in Windows-1250, as in `RÓŻNICA` or `MŮŽE`, are valid UTF-8 for a
/// character that no text has beside a Latin capital.
fn is_utf_8_by_chance(text: &str) -> bool {
    let capitals = |(at, character): (usize, &str)| {
        let (before, after) =
            (text[..at].chars().next_back(), text[at + character.len()..].chars().next());
        let is_decomposed_ring =
            character == "\u{30a}" && matches!(before, Some('A' | 'U' | 'a' | 'u'));
        matches!(
            character.as_bytes(),
            [
                0xCA | 0xCC | 0xCD | 0xD3 | 0xD8 | 0xD9 | 0xDA | 0xDD,
                0x8A | 0x8C..=0x8F | 0x9A | 0x9E | 0xA3 | 0xAF
            ]
        ) && [before, after].iter().flatten().any(char::is_ascii_alphabetic)
            && !is_decomposed_ring
    };
    !text.is_ascii() && text.match_indices(|c: char| !c.is_ascii()).all(capitals)
}

#[cfg(test)]
mod tests;
