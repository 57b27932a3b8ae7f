//! Finds the program that a command names, and its libraries.

use super::{Refusal, arguments::Run};
use poliz::{Language, Program};
use std::{io::Read, path::Path};

/// A decoded file.
pub struct File {
    /// What messages call it.
    pub name: String,
    pub text: String,
}

/// The program, unless the command has none. `language` is the one that was asked for.
pub fn program(run: &Run, language: Option<Language>) -> Result<Option<Program>, Refusal> {
    let (File { name, text }, language) = match &run.file {
        Some(path) => {
            let file = read(path, run)?;
            let language = language.map_or_else(|| language_of(path, &file, run.strict), Ok)?;
            (file, language)
        }
        None if run.code.is_empty() => return Ok(None),
        None => {
            let code = File { name: "<code>".to_owned(), text: run.code.join("\n") };
            (code, language.unwrap_or(Language::RBasic))
        }
    };
    let program = Program::new(language, &text).named(name);
    let include = |program: Program, it: File| program.including(it.name, &it.text);
    Ok(Some(libraries(run, language)?.into_iter().fold(program, include)))
}

/// The language that the extension of the first library stands for.
pub fn language_of_libraries(run: &Run) -> Option<Language> {
    Language::of_extension(run.include.first()?).filter(|_| run.file.is_none())
}

/// The files of `--include`.
pub fn libraries(run: &Run, language: Language) -> Result<Vec<File>, Refusal> {
    if language == Language::Dl && !run.include.is_empty() {
        return Err("--include is not for DL, where a program is one expression".to_owned());
    }
    run.include.iter().map(|path| read(path, run)).collect()
}

fn language_of(path: &Path, file: &File, is_strict: bool) -> Result<Language, Refusal> {
    if !is_strict && Language::is_r_script(path, &file.text) {
        return Ok(Language::R);
    }
    Language::of_extension(path).or_else(|| Language::of_text(&file.text)).ok_or_else(|| {
        let names: Vec<_> = Language::ALL.iter().map(|it| it.name()).collect();
        let (name, names) = (&file.name, names.join(", "));
        format!("cannot tell the language of {name}; name it with --lang: {names}")
    })
}

fn read(path: &Path, run: &Run) -> Result<File, Refusal> {
    let (name, bytes) = if path == "-" {
        let mut bytes = Vec::new();
        ("<stdin>".to_owned(), std::io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (path.display().to_string(), std::fs::read(path))
    };
    let bytes = bytes.map_err(|error| format!("cannot read {name}: {error}"))?;
    let text = poliz::decode(&bytes, run.encoding.as_deref())
        .map_err(|error| format!("cannot read {name}: {error}"))?;
    Ok(File { name, text })
}
