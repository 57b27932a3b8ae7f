//! Tells a program's language from its file name or its text.

use crate::{Language, Options, Session};
use poliz_ir::Source;
use std::{path::Path, sync::Arc};

/// What gives a language away.
struct Signs {
    language: Language,
    extensions: &'static [&'static str],
    /// Whether a text has something that only this language has, even if it has errors too.
    marks: fn(&str) -> bool,
}

/// A BASIC's dialect is never guessed, since both accept most programs and differ in results.
const SIGNS: &[Signs] = &[
    Signs { language: Language::RBasic, extensions: &["rbs", "r"], marks: has_arrow },
    Signs { language: Language::Basic, extensions: &["bas"], marks: has_line_numbers },
    Signs { language: Language::Vec, extensions: &["vec", "vecc"], marks: has_fun },
    Signs { language: Language::Expr, extensions: &["expr"], marks: has_bare_command },
    Signs { language: Language::Dl, extensions: &["dl"], marks: has_forms },
];

/// The language that a file's extension stands for, in any letter case.
pub fn by_extension(path: &Path) -> Option<Language> {
    let extension = path.extension()?;
    let named =
        |signs: &&Signs| signs.extensions.iter().any(|it| extension.eq_ignore_ascii_case(it));
    SIGNS.iter().find(named).map(|signs| signs.language)
}

/// The language of a normalised text, or `None` if that is not sure. It parses the text.
pub fn by_text(text: &str) -> Option<Language> {
    let all = || SIGNS.iter();
    let marked: Vec<_> = all().filter(|signs| (signs.marks)(text)).map(|it| it.language).collect();
    let source = Arc::new(Source::new("", text));
    let accepts = |language: &Language| {
        Session::new(*language).compile(source.clone(), &Options::default()).diagnostics.is_empty()
    };
    let accepting: Vec<_> = all().map(|signs| signs.language).filter(accepts).collect();
    let both: Vec<_> = marked.iter().copied().filter(|it| accepting.contains(it)).collect();
    match (&*both, &*marked, &*accepting) {
        (&[language], _, _) | (_, &[language], []) | (_, [], &[language]) => Some(language),
        // `(val)` is a call in RBasic too, but was meant as DL.
        (_, &[Language::Dl], _) => Some(Language::Dl),
        ([], _, &[language]) => Some(language),
        // DL must answer even a text whose first word is wrong.
        (_, [], []) if text.trim_start().starts_with('(') => Some(Language::Dl),
        _ => None,
    }
}

/// The lines that hold code, trimmed and cut at any language's comment or string.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    let cut = text.lines().filter_map(|line| line.split(['#', '"']).next()?.split("//").next());
    cut.map(str::trim).filter(|line| !line.is_empty())
}

/// What follows `word` and a blank at the start of `text`.
fn after_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    Some(text.strip_prefix(word)?.strip_prefix(char::is_whitespace)?.trim_start())
}

fn has_arrow(text: &str) -> bool {
    code_lines(text).filter_map(|line| line.split_once("<-")).any(|(target, _)| {
        target.starts_with(char::is_alphabetic) && !target.trim_end().contains([' ', '(', '='])
    })
}

fn has_line_numbers(text: &str) -> bool {
    code_lines(text).next().is_some_and(|line| {
        let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
        let word = rest.trim_start();
        let letters = word.chars().take_while(char::is_ascii_alphabetic).count();
        // `1e5` and `1L` are numbers.
        rest.len() < line.len() && letters > usize::from(word.len() == rest.len())
    })
}

fn has_fun(text: &str) -> bool {
    code_lines(text)
        .filter_map(|line| after_word(line, "fun"))
        .any(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '_') && rest.contains('('))
}

fn has_bare_command(text: &str) -> bool {
    code_lines(text)
        .filter_map(|line| after_word(line, "print").or_else(|| after_word(line, "read")))
        .any(|operand| operand.starts_with(char::is_alphanumeric) && !operand.ends_with(';'))
}

fn has_forms(text: &str) -> bool {
    const FIRST: [&str; 10] =
        ["val", "var", "add", "let", "call", "set", "block", "arr", "gen", "at"];
    let mut forms = text.split('(').map(str::trim_start);
    let (Some(""), Some(first)) = (forms.next(), forms.next()) else { return false };
    let keyword = first.split(|c: char| c.is_whitespace() || c == ')').next().unwrap_or(first);
    let is_leaf = |form| after_word(form, "val").or_else(|| after_word(form, "var")).is_some();
    FIRST.contains(&keyword) && !has_arrow(text) || forms.any(is_leaf)
}
