//! How the two dialects differ. What their services do differently is in the runtime.

use super::services::{self, Library};
use poliz_ir::Domain;

/// The hint for an error that only the course's dialect raises.
pub const TRY_CLASSIC: &str = "if this is a classic listing, run it with --lang classic-basic";

/// The rules of one dialect.
pub struct Dialect {
    pub numbering: Numbering,
    pub spelling: Spelling,
    /// What the operators do. Only `Checked` has integers.
    pub domain: Domain,
    /// When a syntax error is reported.
    pub syntax_errors: Moment,
    /// When DATA, and DIM with constant bounds, take effect.
    pub declarations: Moment,
    pub undeclared: Undeclared,
    pub fractions: Fractions,
    pub input: Input,
    /// Whether a PRINT whose last item is TAB or SPC ends the line.
    pub ends_line_after_tab: bool,
    /// The routines behind PRINT, INPUT and the functions.
    pub library: &'static Library,
}

/// `basic`: the course's language.
pub static COURSE: Dialect = Dialect {
    numbering: Numbering::ByTens,
    spelling: Spelling::Course,
    domain: Domain::Checked,
    syntax_errors: Moment::BeforeRunning,
    declarations: Moment::WhenReached,
    undeclared: Undeclared::Error,
    fractions: Fractions::Truncated,
    input: Input::Stream,
    ends_line_after_tab: true,
    library: &services::COURSE,
};

/// `classic-basic`: ECMA-55, Microsoft's 8K BASIC and the text-only part of its successors.
pub static CLASSIC: Dialect = Dialect {
    numbering: Numbering::Free,
    spelling: Spelling::Crunched,
    domain: Domain::Real,
    syntax_errors: Moment::WhenReached,
    declarations: Moment::BeforeRunning,
    undeclared: Undeclared::Implicit,
    fractions: Fractions::ByEra,
    input: Input::Dialogue,
    ends_line_after_tab: false,
    library: &services::CLASSIC,
};

impl Dialect {
    pub fn is_classic(&self) -> bool {
        self.spelling == Spelling::Crunched
    }
}

/// Which line numbers a program may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Numbering {
    /// Exactly 10, 20, 30 and so on.
    ByTens,
    /// Any, in any order. A repeated number replaces the line.
    Free,
}

/// How text is cut into tokens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    /// Keywords are whole words, the extensions' are names too, and case tells names apart.
    Course,
    /// Keywords need no blanks around them, case is ignored, a string may run to the end of its
    /// line, DATA holds bare text, and the words of [`super::later`] count.
    Crunched,
}

/// When something takes effect.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Moment {
    BeforeRunning,
    WhenReached,
}

/// What a variable is before its first assignment, and an array before its DIM.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Undeclared {
    Error,
    /// Zero or empty; an array has the bound [`IMPLICIT_BOUND`].
    Implicit,
}

pub const IMPLICIT_BOUND: i64 = 10;

/// What becomes of the fraction of a subscript, of ON's selector and of TAB's column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fractions {
    Truncated,
    /// ECMA-55 rounds, the 8K BASIC truncates and GW-BASIC rounds again, and programs rely on each.
    /// A program follows the latest [`super::ast::Era`] of its lines.
    ByEra,
}

/// How INPUT gets its items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    /// One at a time, with no prompt of its own.
    Stream,
    /// All of a statement's at once, asking until they are right.
    Dialogue,
}
