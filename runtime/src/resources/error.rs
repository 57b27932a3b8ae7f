//! Errors of a running program, as data. Each language's wording is the root crate's business.

use poliz_ir::{Name, Source, Span};
use std::sync::Arc;

/// The outcome of anything that a program can make fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// A resource that the host bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// Running time.
    Time,
    /// The bytes that values hold.
    Memory,
    /// Nested calls and subroutines.
    Depth,
    /// The bytes printed.
    Output,
}

/// What sort of error an [`Error`] is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    /// A variable of this name was read before it was set.
    UndefinedVariable(Name),
    /// No function has this name.
    UndefinedFunction(Name),
    /// The operator or built-in of this name does not take such values.
    Types(Name),
    /// Division by zero.
    DivisionByZero,
    /// A natural number would be negative.
    Negative,
    /// An integer does not fit 64 bits.
    Overflow,
    /// A subscript selects nothing that exists.
    Subscript,
    /// The shapes of the operands do not fit.
    Shape,
    /// A condition is neither true nor false.
    Condition,
    /// The arguments do not match the parameters, or one has a value that is not allowed.
    Argument,
    /// What is called is not a function.
    NotCallable,
    /// A call that returned no value is used as one.
    NoValue,
    /// A jump has nowhere to go.
    Control,
    /// Input or data is wrong or used up.
    Input,
    /// The program stopped itself with a message.
    Stopped,
    /// The program ended itself with this status, which for 0 is no failure.
    Quit(i32),
    /// A feature of R that RBasic lacks.
    Unsupported,
    /// An extension, where only the course language is allowed.
    Extension,
    /// A host function failed.
    Host,
    /// The frontend's diagnostic of this number, for the source of the innermost location.
    Raised(u32),
    /// A limit was reached.
    Limit(Limit),
    /// The host interrupted the run.
    Interrupted,
    /// Output could not be written.
    Output(std::io::ErrorKind),
    /// A frontend broke the IR's contract.
    Internal,
}

/// A place in a running function.
#[derive(Clone, Debug)]
pub struct Location {
    /// The function, or `None` in top-level code.
    pub function: Option<Name>,
    /// Its text.
    pub source: Arc<Source>,
    /// The token that was being run.
    pub span: Span,
}

/// The calls that an error passed through, innermost first, without the library's own.
#[derive(Debug, Default)]
pub struct Trace {
    /// The first [`Trace::KEPT`] locations, and then the outermost.
    pub locations: Vec<Location>,
    /// How many are left out before the last.
    pub omitted: usize,
}

impl Trace {
    /// How many of the innermost locations are kept.
    pub const KEPT: usize = 16;

    pub(crate) fn push(&mut self, location: Location) {
        if self.locations.len() > Self::KEPT {
            self.locations.pop();
            self.omitted += 1;
        }
        self.locations.push(location);
    }
}

/// All that is known of an error.
#[derive(Debug)]
pub struct ErrorData {
    /// What sort it is.
    pub kind: ErrorKind,
    /// What is wrong: one line, in lower case, without the language's own prefix.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// For an undefined name, the names that were defined there.
    pub known_names: Vec<Name>,
    /// Where it happened.
    pub trace: Trace,
    /// The outermost place of that, and then the calls of the subroutines that were open there.
    pub subroutines: Trace,
}

/// An error of a running program. It is one word, so that results stay small.
#[derive(Debug)]
pub struct Error(pub Box<ErrorData>);

impl Error {
    /// An error that has no location yet.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        let (message, (trace, subroutines)) = (message.into(), Default::default());
        Error(Box::new(ErrorData {
            kind,
            message,
            hint: None,
            known_names: Vec::new(),
            trace,
            subroutines,
        }))
    }

    /// `operation` does not take such values.
    #[cold]
    pub fn types(operation: &str) -> Error {
        let message = format!("wrong types of operands for '{operation}'");
        Error::new(ErrorKind::Types(operation.into()), message)
    }

    /// An argument is missing, superfluous or not allowed.
    #[cold]
    pub fn argument(message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Argument, message)
    }

    /// Division by zero.
    #[cold]
    pub fn division_by_zero() -> Error {
        Error::new(ErrorKind::DivisionByZero, "division by zero")
    }

    /// An integer does not fit 64 bits.
    #[cold]
    pub fn overflow() -> Error {
        Error::new(ErrorKind::Overflow, "integer overflow")
    }

    /// A limit was reached.
    #[cold]
    pub fn limit(limit: Limit) -> Error {
        let message = match limit {
            Limit::Time => "time limit exceeded",
            Limit::Memory => "memory limit exceeded",
            Limit::Depth => "call depth limit exceeded",
            Limit::Output => "output limit exceeded",
        };
        Error::new(ErrorKind::Limit(limit), message)
    }

    /// Sets the hint.
    #[must_use]
    pub fn with_hint(mut self, hint: impl Into<String>) -> Error {
        self.0.hint = Some(hint.into());
        self
    }

    /// What sort of error it is.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    /// Whether it ends even a program that goes on after errors.
    pub fn is_fatal(&self) -> bool {
        use ErrorKind::*;
        matches!(self.kind(), Limit(_) | Interrupted | Output(_) | Internal)
    }
}
