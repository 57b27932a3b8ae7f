//! Shows text that a stranger's program wrote: briefly, and with nothing that a terminal would obey.

const SHOWN_LINES: usize = 40;
const SHOWN_CHARACTERS: usize = 200;

/// The start of a stream.
pub(super) fn sample(bytes: &[u8]) -> String {
    first_of(lines(bytes).map(|line| printable(String::from_utf8_lossy(line).trim_end(), 0)))
}

/// The start of a text, indented under a heading.
pub(super) fn section(heading: &str, bytes: &[u8]) -> String {
    sample(bytes).lines().fold(format!("{heading}:"), |shown, line| shown + "\n    " + line)
}

/// Where to start showing a line so that the byte at `offset` is seen.
pub(super) fn window(offset: usize) -> usize {
    if offset > SHOWN_CHARACTERS / 2 { offset - SHOWN_CHARACTERS / 4 } else { 0 }
}

pub(super) fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

pub(super) fn first_of(mut lines: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = lines.by_ref().take(SHOWN_LINES).collect();
    shown.extend(lines.next().map(|_| "...".to_owned()));
    shown.join("\n")
}

/// A line from about the byte at `from`, cut short, with what a terminal would obey or hide escaped.
pub(crate) fn printable(line: &str, from: usize) -> String {
    let from = if from < line.len() { line.floor_char_boundary(from) } else { 0 };
    let mut characters = line[from..].chars();
    let mut shown = String::from(if from > 0 { "..." } else { "" });
    for character in characters.by_ref().take(SHOWN_CHARACTERS) {
        if character.is_control() || matches!(character, '\u{a0}' | '\u{feff}') {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown + characters.next().map_or("", |_| "...")
}
