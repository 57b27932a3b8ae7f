//! From the bytes of a file to text.

use encoding_rs::{Encoding, UTF_8};
use std::fmt;

/// Why bytes are not a program's text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError(String);

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The text of a file, in the encoding of that name or else the one that it shows.
pub fn decode(bytes: &[u8], name: Option<&str>) -> Result<String, DecodeError> {
    let named = name.map(|name| {
        Encoding::for_label(name.as_bytes())
            .ok_or_else(|| DecodeError(format!("unknown encoding '{name}'")))
    });
    match named.transpose()?.unwrap_or(UTF_8).decode(bytes) {
        (text, _, false) => Ok(text.into_owned()),
        (_, encoding, true) => Err(DecodeError(format!("the text is not {}", encoding.name()))),
    }
}

/// The text as the frontends take it: lines end in LF, and there is no byte-order mark, no final
/// Ctrl-Z and nothing on a `#!` line.
pub fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let body = text.trim_end_matches(['\u{1a}', '\r', '\n']);
    let text = text[body.len()..].find('\u{1a}').map_or(text, |at| &text[..body.len() + at]);
    let text = match text.starts_with("#!") {
        true => text.trim_start_matches(|c| c != '\r' && c != '\n'),
        false => text,
    };
    if !text.contains('\r') {
        return text.to_owned();
    }
    text.replace("\r\n", "\n").replace('\r', "\n")
}
