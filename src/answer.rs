//! A POLIZ that somebody has written, and what is said of it.

use crate::{Language, Program};
use std::fmt;

/// A written POLIZ, to be judged or run. It may be in our notation or in a student's.
#[derive(Clone, Debug)]
pub struct Answer {
    /// Its language, its name and its text.
    pub(crate) text: Program,
    pub(crate) first_address: Option<usize>,
}

impl Answer {
    /// A POLIZ whose operations mean what they do in `language`.
    pub fn new(language: Language, text: &str) -> Answer {
        Answer { text: Program::new(language, text).named("<answer>"), first_address: None }
    }

    /// Sets the file name that messages give.
    #[must_use]
    pub fn named(self, name: impl Into<String>) -> Answer {
        Answer { text: self.text.named(name), ..self }
    }

    /// Says what the address of its first token is. Otherwise the judge takes 0 or 1, whichever
    /// fits, and a run takes 1.
    #[must_use]
    pub fn first_address(self, first: usize) -> Answer {
        Answer { first_address: Some(first), ..self }
    }
}

/// Whether an [`Answer`] is a right POLIZ for a program.
///
/// It is displayed as `right` or `wrong` on a line, and then the reason.
#[derive(Clone, Debug)]
pub struct Verdict(pub(crate) poliz_frontend::poliz::Verdict);

impl Verdict {
    /// Whether the answer is right.
    pub fn is_right(&self) -> bool {
        self.0.is_right
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", if self.is_right() { "right" } else { "wrong" }, self.0.explanation)
    }
}
