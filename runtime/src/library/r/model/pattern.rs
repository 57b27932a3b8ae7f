//! Patterns: fixed strings, and POSIX's and Perl's regular expressions.
//!
//! Both kinds of expression are rewritten for the `fancy-regex` crate. They differ from its syntax
//! mostly within brackets, and from each other in that POSIX takes the longest of two alternatives.

use crate::library::r::{fail, refuse};
use crate::{Result, Vm};
use fancy_regex::{Regex, RegexBuilder};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::ops::Range;
use std::rc::Rc;

/// How a pattern is read.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Syntax {
    Fixed,
    Posix,
    Perl,
}

#[derive(Clone)]
pub enum Pattern {
    Fixed(Rc<str>),
    Regular(Rc<Regex>),
    /// One of POSIX's that starts at the edge of a word. R searches on after a match as if the text
    /// began there, so `\b\w` finds every letter.
    Forgetful(Rc<Regex>),
}

/// The bytes of a match, and then of each group that took part.
pub type Groups = SmallVec<[Option<Range<usize>>; 4]>;

/// The patterns that have been compiled, since a loop asks for the same ones again.
#[derive(Default)]
struct Cache(FxHashMap<(Syntax, bool), FxHashMap<Box<str>, Pattern>>);

impl Pattern {
    pub fn new(vm: &mut Vm, text: &str, syntax: Syntax, ignores_case: bool) -> Result<Pattern> {
        const MOST_CACHED: usize = 256;
        let is_plain = !ignores_case && !text.contains(|it| "\\^$.|?*+()[]{}".contains(it));
        if syntax == Syntax::Fixed || is_plain {
            return Ok(Pattern::Fixed(text.into()));
        }
        let cache = vm.state::<Cache>().0.entry((syntax, ignores_case)).or_default();
        if let Some(pattern) = cache.get(text) {
            return Ok(pattern.clone());
        }
        let is_posix = syntax == Syntax::Posix;
        let built = RegexBuilder::new(&rewritten(text, is_posix)?)
            .case_insensitive(ignores_case)
            .dot_matches_new_line(is_posix)
            .leftmost_longest(
                is_posix && text.contains('|') && !["*?", "+?"].iter().any(|it| text.contains(it)),
            )
            .build();
        let regex = Rc::new(built.map_err(|_| invalid(text))?);
        let is_forgetful = is_posix
            && ["\\b", "\\<"].iter().any(|it| text.trim_start_matches('(').starts_with(it))
            && !text.replace("[^", "").contains('^');
        let pattern =
            if is_forgetful { Pattern::Forgetful(regex) } else { Pattern::Regular(regex) };
        if cache.len() >= MOST_CACHED {
            cache.clear();
        }
        cache.insert(text.into(), pattern.clone());
        Ok(pattern)
    }

    /// The first match at or after a byte.
    pub fn find(&self, text: &str, from: usize) -> Result<Option<Range<usize>>> {
        match self {
            Pattern::Fixed(part) => {
                Ok(text[from..].find(&**part).map(|at| from + at..from + at + part.len()))
            }
            Pattern::Forgetful(regex) => Ok(regex
                .find(&text[from..])
                .map_err(gave_up)?
                .map(|it| from + it.start()..from + it.end())),
            Pattern::Regular(regex) => {
                Ok(regex.find_from_pos(text, from).map_err(gave_up)?.map(|it| it.range()))
            }
        }
    }

    /// As [`Pattern::find`], with the groups.
    pub fn groups(&self, text: &str, from: usize) -> Result<Option<Groups>> {
        match self {
            Pattern::Regular(regex) if regex.captures_len() > 1 => {
                let found = regex.captures_from_pos(text, from).map_err(gave_up)?;
                Ok(found
                    .map(|all| (0..all.len()).map(|at| all.get(at).map(|it| it.range())).collect()))
            }
            Pattern::Forgetful(regex) => {
                let found = Pattern::Regular(regex.clone()).groups(&text[from..], 0)?;
                Ok(found.map(|all| {
                    all.into_iter().map(|it| it.map(|it| from + it.start..from + it.end)).collect()
                }))
            }
            _ => Ok(self.find(text, from)?.map(|whole| smallvec![Some(whole)])),
        }
    }

    /// The name of each group, empty if it has none.
    pub fn group_names(&self) -> Vec<&str> {
        match self {
            Pattern::Fixed(_) => Vec::new(),
            Pattern::Regular(regex) | Pattern::Forgetful(regex) => {
                regex.capture_names().skip(1).map(Option::unwrap_or_default).collect()
            }
        }
    }
}

fn invalid(text: &str) -> crate::Error {
    if ["(*", "(?", "\\g", "\\p"].iter().any(|it| text.contains(it)) {
        refuse(format!("regular expression '{text}'"))
    } else {
        fail(format!("invalid regular expression '{text}'"))
    }
}

fn gave_up(_: fancy_regex::Error) -> crate::Error {
    refuse("matching of a regular expression that backtracks so much")
}

/// The members of a named class. POSIX's take in all of Unicode.
fn class(name: &str, is_posix: bool) -> String {
    match name {
        "alpha" if is_posix => r"\p{Alphabetic}".into(),
        "alnum" if is_posix => r"\p{Alphabetic}0-9".into(),
        "upper" if is_posix => r"\p{Uppercase}".into(),
        "lower" if is_posix => r"\p{Lowercase}".into(),
        "punct" if is_posix => r"\p{P}\p{S}".into(),
        _ => format!("[:{name}:]"),
    }
}

/// The members of a class of Perl's that the crate lacks, or in which it has all of Unicode.
fn perl_class(letter: char) -> Option<&'static str> {
    Some(match letter {
        'd' => "0-9",
        'D' => "[:^digit:]",
        'w' => "[:word:]",
        'W' => "[:^word:]",
        'h' => r"\t\p{Zs}",
        'v' => r"\n-\r\x{85}\x{2028}\x{2029}",
        _ => return None,
    })
}

fn literal(character: char) -> String {
    if character.is_ascii_punctuation() {
        format!("\\x{:02x}", character as u32)
    } else {
        character.into()
    }
}

fn rewritten(text: &str, is_posix: bool) -> Result<String> {
    let (mut written, mut rest) = (String::new(), text);
    while let Some(character) = take(&mut rest) {
        match character {
            '[' => written += &bracket(&mut rest, is_posix).ok_or_else(|| invalid(text))?,
            '\\' => match take(&mut rest).ok_or_else(|| invalid(text))? {
                '<' if is_posix => written += r"\b(?=\w)",
                '>' if is_posix => written += r"\b(?<=\w)",
                'Q' => {
                    let (quoted, after) = rest.split_once("\\E").unwrap_or((rest, ""));
                    written.extend(quoted.chars().map(literal));
                    rest = after;
                }
                letter if !is_posix && let Some(members) = perl_class(letter) => {
                    written += &format!("[{members}]")
                }
                letter if letter.is_ascii_alphanumeric() => written.extend(['\\', letter]),
                other => written += &literal(other),
            },
            '(' if !is_posix
                && let Some((group, after)) =
                    rest.strip_prefix('?').and_then(|it| it.split_once(')'))
                && (group == "R" || group.parse::<u32>().is_ok()) =>
            {
                written += &format!("\\g<{}>", group.replace('R', "0"));
                rest = after;
            }
            '*' | '+' | '?' if is_posix && written.is_empty() => {}
            '{' if rest.starts_with(',') && is_posix => written += "{0",
            '$' if !is_posix && !text.contains("(?m") && rest.is_empty() => written += r"(?=\n?\z)",
            other => written.push(other),
        }
    }
    Ok(written)
}

fn take(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

/// Rewrites what follows a `[`, unless it is not closed.
fn bracket(rest: &mut &str, is_posix: bool) -> Option<String> {
    let mut written = String::from("[");
    if rest.starts_with('^') {
        written.extend(take(rest));
    }
    let (start, mut may_range) = (written.len(), false);
    loop {
        let (character, is_first) = (take(rest)?, written.len() == start);
        let opens_range = std::mem::take(&mut may_range);
        match character {
            ']' if !is_first => return Some(written + "]"),
            '[' if let Some((name, after)) =
                rest.strip_prefix(':').and_then(|it| it.split_once(":]")) =>
            {
                written += &class(name, is_posix);
                *rest = after;
            }
            '-' if opens_range && !rest.starts_with(']') => written.push('-'),
            '\\' if !is_posix => match take(rest)? {
                letter if let Some(members) = perl_class(letter) => written += members,
                letter if letter.is_ascii_alphanumeric() => written.extend(['\\', letter]),
                other => (written, may_range) = (written + &literal(other), true),
            },
            other => {
                may_range = !written.ends_with('-');
                written += &literal(other);
            }
        }
    }
}
