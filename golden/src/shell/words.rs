//! Finds the words of a shell command, so that each can be rewritten while the rest stays as typed.
//!
//! This is no parser: it knows quotes, and the characters after which a new command starts.

use std::ops::Range;

#[derive(Debug)]
pub(super) struct Word<'a> {
    /// As typed, with its quotes.
    pub(super) text: &'a str,
    pub(super) span: Range<usize>,
    /// Whether it names the program to run.
    pub(super) is_command: bool,
}

/// `cmd` has no single quotes, and a backslash is part of a path there.
const IS_POSIX: bool = !cfg!(windows);

/// Follows the quotes through a text, a character at a time.
#[derive(Default)]
pub(super) struct Quoting {
    pub(super) open: Option<char>,
    is_escaped: bool,
}

impl Quoting {
    /// Says whether the character has its meaning to the shell, being neither quoted nor a quote.
    pub(super) fn step(&mut self, character: char) -> bool {
        match (character, self.open) {
            _ if self.is_escaped => self.is_escaped = false,
            ('\\', None | Some('"')) if IS_POSIX => self.is_escaped = true,
            (_, Some(quote)) if quote == character => self.open = None,
            ('"', None) => self.open = Some('"'),
            ('\'', None) if IS_POSIX => self.open = Some('\''),
            (_, open) => return open.is_none(),
        }
        false
    }
}

pub(super) fn words(line: &str) -> Vec<Word<'_>> {
    let (mut words, mut quoting) = (Vec::new(), Quoting::default());
    let (mut start, mut awaits_command, mut is_redirected) = (0, true, false);
    for (at, character) in line.char_indices().chain([(line.len(), ' ')]) {
        if !(quoting.step(character) && " \t\n;&|()<>".contains(character)) {
            continue;
        }
        if start < at {
            let text = &line[start..at];
            let is_command = awaits_command && !is_redirected && !is_assignment(text);
            words.push(Word { text, span: start..at, is_command });
            (awaits_command, is_redirected) = (awaits_command && !is_command, false);
        }
        is_redirected |= "<>".contains(character);
        awaits_command |= !is_redirected && "\n;&|(".contains(character);
        start = at + 1;
    }
    words
}

fn is_assignment(word: &str) -> bool {
    let is_name = |name: &str| name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    word.split_once('=').is_some_and(|(name, _)| is_name(name))
}

impl Word<'_> {
    /// Its text without quotes, unless the shell has to compute that.
    pub(super) fn literal(&self) -> Option<String> {
        match IS_POSIX {
            true if self.text.contains(['$', '`', '*']) || self.text.starts_with('~') => None,
            true => shlex::split(self.text)?.pop(),
            false => (!self.text.contains('%')).then(|| self.text.replace('"', "")),
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn commands_are_told_from_arguments() {
        let words = super::words("A=1 ./a 'b; c' x\\ y 2>&1 <in|t \"q'\";(u)");
        let shown: Vec<_> = words.iter().map(|it| (it.literal().unwrap(), it.is_command)).collect();
        let commands: Vec<_> = shown.iter().filter(|it| it.1).map(|it| &it.0).collect();
        let all: Vec<_> = shown.iter().map(|it| &it.0).collect();
        assert_eq!(commands, ["./a", "t", "u"]);
        assert_eq!(all, ["A=1", "./a", "b; c", "x y", "2", "1", "in", "t", "q'", "u"]);
    }
}
