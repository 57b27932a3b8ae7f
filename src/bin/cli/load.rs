//! Finds the program that a command names.

use super::{Refusal, arguments::Run};
use poliz::{Language, Program};
use std::{io::Read, path::Path};

/// The program, unless the command has none. `language` is the one that was asked for.
pub fn program(run: &Run, language: Option<Language>) -> Result<Option<Program>, Refusal> {
    if !run.code.is_empty() {
        let code = &run.code.join("\n");
        return Ok(Some(Program::new(language.unwrap_or(Language::RBasic), code).named("<code>")));
    }
    let Some(path) = &run.file else { return Ok(None) };
    let (name, bytes) = read(path);
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    let text = poliz::decode(&bytes, run.encoding.as_deref())
        .map_err(|error| format!("cannot read {name}: {error}"))?;
    let language = language
        .or_else(|| Language::of_extension(path).or_else(|| Language::of_text(&text)))
        .ok_or_else(|| {
            let names: Vec<_> = Language::ALL.iter().map(|it| it.name()).collect();
            format!("cannot tell the language of {name}; name it with --lang: {}", names.join(", "))
        })?;
    Ok(Some(Program::new(language, &text).named(name)))
}

/// What messages call a file, and its bytes.
fn read(path: &Path) -> (String, std::io::Result<Vec<u8>>) {
    if path != "-" {
        return (path.display().to_string(), std::fs::read(path));
    }
    let mut bytes = Vec::new();
    ("<stdin>".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
}
