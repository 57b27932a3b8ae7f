//! The languages, and all that the host's side needs to know of each.

use crate::wording::{self, Headline};
use crate::{Error, ErrorKind};
use poliz_frontend as frontend;
use poliz_runtime::library::{r, rbasic};
use poliz_runtime::{Predefined, Vm};
use std::{fmt, path::Path, str::FromStr};

/// A language that an [`Engine`](crate::Engine) runs.
///
/// It is parsed from, and displayed as, its name for `--lang`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// `rbasic`: a small R, with vectors, matrices and closures.
    RBasic,
    /// `basic`: the course's line-numbered BASIC.
    Basic,
    /// `classic-basic`: the BASIC of the 1970s.
    ClassicBasic,
    /// `vec`: integers, and vectors of two or three.
    Vec,
    /// `expr`: natural numbers of any size.
    Expr,
    /// `dl`: a functional language of parenthesised forms.
    Dl,
    /// `r`: base R, as GNU R has it.
    R,
}

/// The values that a language has, which decides what the host's values become in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Values {
    /// Vectors of logicals, doubles and strings, and NULL.
    Vectors,
    /// R's vectors, lists and `NULL`.
    Lists,
    /// Integers of 64 bits, doubles and strings.
    IntsAndReals,
    /// Doubles and strings. True is -1.
    Reals,
    /// Integers of 64 bits, alone or two or three together.
    Tuples,
    /// Natural numbers of any size.
    Naturals,
    /// Integers of any size, and arrays.
    Terms,
}

/// What sets a language apart once it is compiled.
pub(crate) struct Profile {
    pub(crate) frontend: frontend::Language,
    pub(crate) values: Values,
    pub(crate) headline: Headline,
    /// What a new machine needs to run it.
    pub(crate) prepare: fn(&mut Vm),
    /// With or without `--strict`.
    pub(crate) predefined: fn(bool) -> Predefined,
    /// The predefined names, for "did you mean".
    pub(crate) predefined_names: fn() -> Vec<&'static str>,
    /// Advice for an error that another language would not raise.
    pub(crate) advice: fn(&poliz_runtime::ErrorKind) -> Option<&'static str>,
    /// A message of the runtime, with the language's own names for its operations.
    pub(crate) respelt: fn(&poliz_runtime::ErrorKind, &str) -> String,
    /// The function that a program starts in, whose first call is not the program's own.
    pub(crate) entry_point: Option<&'static str>,
    /// What a program that fails prints.
    pub(crate) failure_output: &'static str,
}

impl Language {
    /// Every language.
    pub const ALL: &[Language] =
        &[Self::RBasic, Self::Basic, Self::ClassicBasic, Self::Vec, Self::Expr, Self::Dl, Self::R];

    /// Its name for `--lang`.
    pub fn name(self) -> &'static str {
        self.profile().frontend.name()
    }

    /// The language that a file's extension stands for, in any letter case.
    pub fn of_extension(path: impl AsRef<Path>) -> Option<Language> {
        frontend::detect::by_extension(path.as_ref()).and_then(Language::of_frontend)
    }

    /// The language that a text is in, unless that is not sure.
    ///
    /// ```
    /// # use poliz::Language;
    /// assert_eq!(Language::of_text("10 PRINT 1"), Some(Language::Basic));
    /// assert_eq!(Language::of_text("x = 1"), None);
    /// ```
    pub fn of_text(text: &str) -> Option<Language> {
        let detect = || frontend::detect::by_text(&frontend::normalise(text));
        poliz_runtime::on_large_stack(detect).ok()?.and_then(Language::of_frontend)
    }

    /// Whether a script is in R and not in RBasic: its `#!` line names `Rscript`, or its name ends
    /// in `.r` and its text uses syntax or a function that only R has.
    ///
    /// ```
    /// # use poliz::Language;
    /// assert!(Language::is_r_script("a.r", "x <- list(1)"));
    /// assert!(!Language::is_r_script("a.r", "x <- c(1)"));
    /// ```
    pub fn is_r_script(path: impl AsRef<Path>, text: &str) -> bool {
        let first = text.lines().next().unwrap_or("");
        let options = frontend::Options { is_r_builtin: r::is_predefined, ..Default::default() };
        let is_rbasic = |name: &str| rbasic::predefined(name).is_some();
        let needs_r = || frontend::needs_r(&frontend::normalise(text), &options, is_rbasic);
        first.starts_with("#!") && first.contains("Rscript")
            || has_r_extension(path.as_ref())
                && poliz_runtime::on_large_stack(needs_r).unwrap_or(false)
    }

    fn of_frontend(language: frontend::Language) -> Option<Language> {
        Language::ALL.iter().copied().find(|it| it.profile().frontend == language)
    }

    pub(crate) fn profile(self) -> Profile {
        use frontend::Language as Frontend;
        let plain = |frontend, values, headline| Profile {
            frontend,
            values,
            headline,
            prepare: |_| {},
            predefined: |_| |_| None,
            predefined_names: Vec::new,
            advice: |_| None,
            respelt: |_, message| message.to_owned(),
            entry_point: None,
            failure_output: "",
        };
        match self {
            Self::RBasic => Profile {
                predefined: |strict| if strict { rbasic::in_course } else { rbasic::predefined },
                predefined_names: || {
                    rbasic::names().into_iter().chain(["TRUE", "FALSE", "NULL"]).collect()
                },
                advice: wording::try_paste,
                ..plain(Frontend::RBasic, Values::Vectors, wording::coded)
            },
            Self::R => Profile {
                prepare: |vm| {
                    let (deparse, call_at) = (frontend::r_deparse, frontend::r_call_at);
                    r::install(
                        vm,
                        r::Syntax {
                            deparse,
                            call_at,
                            is_parameter: frontend::r_is_parameter,
                            is_attached: frontend::r_attaches,
                        },
                    )
                },
                predefined: |_| r::predefined,
                predefined_names: || {
                    r::names()
                        .into_iter()
                        .chain(frontend::r_functions().map(|it| it.0))
                        .filter(|it| !it.starts_with('.'))
                        .collect()
                },
                ..plain(Frontend::R, Values::Lists, wording::at_line)
            },
            Self::Basic => Profile {
                advice: wording::try_classic,
                ..plain(Frontend::Basic, Values::IntsAndReals, wording::in_numbered_line)
            },
            Self::ClassicBasic => {
                plain(Frontend::ClassicBasic, Values::Reals, wording::in_numbered_line)
            }
            Self::Vec => Profile {
                entry_point: Some("main"),
                ..plain(Frontend::Vec, Values::Tuples, wording::at_line)
            },
            Self::Expr => plain(Frontend::Expr, Values::Naturals, wording::at_statement),
            Self::Dl => Profile {
                prepare: |vm| vm.compares_functions = false,
                failure_output: "ERROR\n",
                respelt: wording::with_keywords,
                ..plain(Frontend::Dl, Values::Terms, wording::at_line)
            },
        }
    }
}

pub(crate) fn has_r_extension(path: &Path) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case("r"))
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Language, Error> {
        let found = Language::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(name));
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Language::ALL.iter().map(|it| it.name()).collect();
            let message =
                format!("unknown language '{name}'; the languages are {}", names.join(", "));
            Error::plain(ErrorKind::Usage, message)
        })
    }
}
