//! The languages and their names.

/// A language that `poliz` runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// A small R: vectors, matrices and closures.
    RBasic,
    /// Base R, as GNU R has it.
    R,
    /// The course's line-numbered BASIC.
    Basic,
    /// The BASIC of the 1970s: ECMA-55 and Microsoft's 8K.
    ClassicBasic,
    /// Integers and vectors of two or three, passed by reference.
    Vec,
    /// Natural numbers of any size, and functions of one variable.
    Expr,
    /// A functional language of parenthesised forms.
    Dl,
}

impl Language {
    /// What to write in place of a name that a run of `text` finds undefined, if the name is
    /// another language's.
    pub fn advice_for_name(self, name: &str, text: &str) -> Option<String> {
        match self {
            Self::Basic => crate::basic::undefined::advice(name, text),
            Self::Expr => crate::expr::habits::for_name(name).map(str::to_owned),
            Self::ClassicBasic | Self::Vec | Self::Dl => None,
            _ => crate::rbasic::habits::for_name(name).map(str::to_owned),
        }
    }

    /// Its name for `--lang`.
    pub fn name(self) -> &'static str {
        match self {
            Self::RBasic => "rbasic",
            Self::R => "r",
            Self::Basic => "basic",
            Self::ClassicBasic => "classic-basic",
            Self::Vec => "vec",
            Self::Expr => "expr",
            Self::Dl => "dl",
        }
    }
}
