//! The other ways in which a token is written.

use crate::Language;
use crate::syntax::{self, Escapes};
use poliz_ir::{Constant, Span};

/// Words of all languages, in any letter case, and our tokens for them.
const COMMON: &[(&str, &str)] = &[
    ("<>", "!="),
    ("%%", "%"),
    ("mod", "%"),
    ("%/%", "div"),
    ("**", "^"),
    ("&", "and"),
    ("|", "or"),
    ("@", "neg"),
    ("~", "neg"),
    ("jmp", "!"),
    ("jz", "!F"),
    ("!f", "!F"),
    ("jnz", "!T"),
    ("!t", "!T"),
];

/// BASIC's keywords. These keep their case, since `READ` is not `read`.
const BASIC: &[(&str, &str)] =
    &[("INPUT", "read"), ("READ", "read-data"), ("STOP", "end"), ("CHR", "CHR$"), ("STR", "STR$")];

const DL: &[(&str, &str)] = &[("add", "+"), ("at", "[]")];

pub fn is_basic(language: Language) -> bool {
    matches!(language, Language::Basic | Language::ClassicBasic)
}

/// Our token for a word that stands for an operation, or else the word.
pub fn operation(language: Language, word: &str) -> &str {
    let own = match language {
        Language::Dl => DL,
        _ if is_basic(language) => BASIC,
        _ => &[],
    };
    let common = || COMMON.iter().find(|(other, _)| other.eq_ignore_ascii_case(word));
    own.iter().find(|(other, _)| *other == word).or_else(common).map_or(word, |(_, ours)| ours)
}

/// Whether two spellings are one name.
pub fn same_name(language: Language, one: &str, other: &str) -> bool {
    one == other || language == Language::ClassicBasic && one.eq_ignore_ascii_case(other)
}

/// Whether a word can be a variable's name.
pub fn is_name(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_alphabetic() || "_.".contains(it))
        && word.chars().all(|it| it.is_ascii_alphanumeric() || "_.$%#".contains(it))
}

/// `f/2` as its name and its count.
pub fn counted(word: &str) -> Option<(&str, usize)> {
    let (name, count) = word.rsplit_once('/')?;
    let is_count = !name.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
    Some((name, count.parse().ok().filter(|_| is_count)?))
}

/// How many subscripts `[]` or `[,]` at the start of a word stand for, and the rest of the word.
pub fn subscripts(word: &str) -> (usize, &str) {
    match word.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((inside, rest)) if inside.chars().all(|it| ", ".contains(it)) => {
            (inside.matches(',').count() + 1, rest)
        }
        _ => (0, word),
    }
}

/// How an assignment is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Assignment {
    /// `:=`, `<-` or `=`
    Plain,
    /// `:=^`
    Kept,
    /// `<<-`, which stands for `:=` with `&^` on its variable.
    Outer,
}

/// The assignment that a word can be, and how many subscripts it has.
pub fn assignment(word: &str) -> Option<(Assignment, usize)> {
    let (count, sign) = subscripts(word);
    let kind = match sign {
        ":=" | "<-" | "=" => Assignment::Plain,
        ":=^" | "<-^" | "=^" => Assignment::Kept,
        "<<-" => Assignment::Outer,
        _ => return None,
    };
    Some((kind, count))
}

/// The constant that a word is in a language.
pub fn constant(language: Language, word: &str) -> Option<Constant> {
    if word.len() >= 2 && word.starts_with(['"', '\'']) {
        // BASIC has no escapes, so a backslash may have been copied as it stood.
        let text = syntax::unescape(word, Span::default(), Escapes::C);
        let text = text.unwrap_or_else(|_| word[1..word.len() - 1].to_owned());
        return Some(Constant::Text(text.into()));
    }
    let has_vectors = !is_basic(language) && !has_only_integers(language);
    match word {
        "TRUE" | "FALSE" if has_vectors => return Some(Constant::Logical(word == "TRUE")),
        "NULL" if has_vectors => return Some(Constant::Null),
        _ => {}
    }
    let word = word.strip_suffix('L').filter(|_| has_vectors).unwrap_or(word);
    let unsigned = word.strip_prefix(['-', '+']).unwrap_or(word);
    if !unsigned.strip_prefix('.').unwrap_or(unsigned).starts_with(|it: char| it.is_ascii_digit()) {
        return None;
    }
    let is_whole = unsigned.bytes().all(|byte| byte.is_ascii_digit());
    match language {
        Language::Expr if word.starts_with('-') => None,
        Language::Expr | Language::Dl => is_whole.then(|| syntax::integer(word)),
        Language::Vec => word.parse().ok().map(Constant::Integer),
        Language::Basic => {
            word.parse().map(Constant::Integer).or_else(|_| word.parse().map(Constant::Real)).ok()
        }
        _ => word.parse().ok().map(Constant::Number),
    }
}

fn has_only_integers(language: Language) -> bool {
    matches!(language, Language::Vec | Language::Expr | Language::Dl)
}

/// Why a word can be no token in any language, if its characters show that.
pub fn flaw(word: &str) -> Option<String> {
    if word.starts_with(['"', '\'']) {
        return None;
    }
    if let Some(at) = word.find(|it: char| !it.is_ascii_graphic() && it != ' ') {
        return Some(syntax::stray_character(word, at).message);
    }
    if word.contains(['(', ')', '{', '}']) {
        return Some("a POLIZ has no brackets: the order of its tokens does their work".into());
    }
    let bare = counted(word).map_or(word, |(name, _)| name).trim_start_matches(['&', '^', '@']);
    let bare = bare.strip_suffix(['=', '?']).unwrap_or(bare);
    let is_sign = |it: char| "+*/<>=!:[]^".contains(it);
    let is_glued = bare.contains(is_sign)
        && bare.contains(|it: char| it.is_ascii_alphanumeric())
        && bare.parse::<f64>().is_err()
        && !["!F", "!T"].iter().any(|jump| jump.eq_ignore_ascii_case(word));
    is_glued.then(|| "put a blank or a comma between tokens".into())
}

/// A word in quotes for a message, however long it is and whatever it holds.
pub fn quoted(word: &str) -> String {
    const MOST: usize = 40;
    let shown = |it: char| if it.is_control() { char::REPLACEMENT_CHARACTER } else { it };
    let start: String = word.chars().take(MOST).map(shown).collect();
    format!("'{start}{}'", if word.chars().nth(MOST).is_some() { "..." } else { "" })
}

/// `1 value`, `2 values` or `nothing`.
pub fn values(count: usize) -> String {
    match count {
        0 => "nothing".into(),
        1 => "1 value".into(),
        _ => format!("{count} values"),
    }
}
