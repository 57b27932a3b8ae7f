//! The three commands. One file can be all of them, under three names.

use poliz::Language;
use std::path::Path;

/// What sets one binary apart.
pub struct Binary {
    pub name: &'static str,
    pub about: &'static str,
    /// The language of a course's own command, which has no subcommands and prints only the first
    /// line of an error, because checkers compare it.
    pub language: Option<Language>,
    /// Whether it has no REPL.
    pub needs_program: bool,
}

impl Binary {
    pub const POLIZ: Binary = Binary {
        name: "poliz",
        about: "Runs RBasic, BASIC, Vec, EXPR and DL programs",
        language: None,
        needs_program: false,
    };
    pub const RBASIC: Binary = Binary {
        name: "RBasic",
        about: "Reads and runs RBasic statements, one after another",
        language: Some(Language::RBasic),
        needs_program: false,
    };
    pub const RBASIC_SCRIPT: Binary = Binary {
        name: "RBasicScript",
        about: "Runs an RBasic script",
        language: Some(Language::RBasic),
        needs_program: true,
    };

    /// The one by whose name this process was started, as through a link.
    pub fn called() -> Option<Binary> {
        let command = std::env::args_os().next()?;
        let name = Path::new(&command).file_stem()?;
        let is_called = |binary: &Binary| match cfg!(windows) {
            true => name.eq_ignore_ascii_case(binary.name),
            false => name == binary.name,
        };
        [Binary::POLIZ, Binary::RBASIC, Binary::RBASIC_SCRIPT].into_iter().find(is_called)
    }
}
