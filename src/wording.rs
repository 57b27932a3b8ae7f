//! The first line of an error, as each language's course words it.

use poliz_frontend::{DiagnosticKind, Place};
use poliz_runtime::ErrorKind;

/// Which stage found an error, and what it found.
#[derive(Clone, Copy)]
pub(crate) enum Cause<'a> {
    Text(DiagnosticKind),
    Run(&'a ErrorKind),
}

/// What a first line is made from.
pub(crate) struct Fault<'a> {
    pub(crate) cause: Cause<'a>,
    /// What is wrong, in no language's format.
    pub(crate) message: &'a str,
    pub(crate) place: Option<&'a Place>,
    /// Where top-level code was.
    pub(crate) statement: Option<&'a Place>,
}

/// A language's format.
pub(crate) type Headline = fn(&Fault) -> String;

/// `2 Wrong types of args of operation '*'`. The course fixes the first two codes.
pub(crate) fn coded(fault: &Fault) -> String {
    use {Cause::*, ErrorKind::*};
    let (code, title) = match fault.cause {
        Run(UndefinedVariable(_) | UndefinedFunction(_)) => return "1 Variable not defined".into(),
        Run(Types(operation)) => {
            return format!("2 Wrong types of args of operation '{operation}'");
        }
        Text(DiagnosticKind::Syntax | DiagnosticKind::Static) => (3, "Syntax error"),
        Text(DiagnosticKind::Extension) | Run(Extension) => (4, "Not in the course language"),
        Text(DiagnosticKind::Unsupported) | Run(Unsupported) => (5, "Missing feature"),
        Run(Subscript) => (6, "Bad subscript"),
        Run(Shape) => (7, "Bad dimensions"),
        Run(Condition) => (8, "Bad condition"),
        Run(Argument) => (9, "Bad argument"),
        Run(NotCallable) => (10, "Bad call"),
        Run(Stopped) => (11, "Stopped"),
        Run(Input) => (12, "Bad input"),
        Run(Host) => (13, "Host function failed"),
        Text(DiagnosticKind::Limit) | Run(Limit(_)) => (14, "Limit reached"),
        Run(Interrupted) => return "15 Interrupted".into(),
        Run(Output(_)) => (16, "Output failed"),
        Run(_) => (17, "Error"),
    };
    format!("{code} {title}: {}", fault.message)
}

/// `Error in line 30: division by zero`, with the number that the line starts with.
pub(crate) fn in_numbered_line(fault: &Fault) -> String {
    format!("Error{}: {}", in_line(fault.place), fault.message)
}

/// `Error at line 3: division by zero`.
pub(crate) fn at_line(fault: &Fault) -> String {
    format!("Error{}: {}", at(fault.place), fault.message)
}

/// `Division by zero at line 3`, with the line of the statement that was being run.
pub(crate) fn at_statement(fault: &Fault) -> String {
    use {Cause::*, ErrorKind::*};
    let (at, message) = (at(fault.statement), fault.message);
    match fault.cause {
        Text(_) => format!("Syntax Error{at}: {message}"),
        Run(DivisionByZero) => format!("Division by zero{at}"),
        Run(Negative) => format!("Negative result{at}"),
        Run(UndefinedVariable(name)) => format!("Undefined variable '{name}'{at}"),
        Run(UndefinedFunction(name)) => format!("Undefined function '{name}'{at}"),
        Run(Input) => format!("Invalid input{at}"),
        Run(_) => format!("Error{at}: {message}"),
    }
}

/// Classic BASIC has no integers to overflow.
pub(crate) fn try_classic(kind: &ErrorKind) -> Option<&'static str> {
    matches!(kind, ErrorKind::Overflow).then_some(poliz_runtime::library::basic::TRY_CLASSIC)
}

/// `+` on a string is how other languages join strings.
pub(crate) fn try_paste(kind: &ErrorKind) -> Option<&'static str> {
    matches!(kind, ErrorKind::Types(operation) if &**operation == "+")
        .then_some("'+' is for numbers; paste0(a, b) joins strings")
}

/// DL has no signs: the runtime's `+` is its `add`, and `>` its `if`.
pub(crate) fn with_keywords(kind: &ErrorKind, message: &str) -> String {
    match kind {
        ErrorKind::Types(_) => message.replacen("'+'", "'add'", 1).replacen("'>'", "'if'", 1),
        _ => message.to_owned(),
    }
}

/// ` in line 30`, if the line starts with a number.
pub(crate) fn in_line(place: Option<&Place>) -> String {
    let line = place.map_or("", Place::line).trim_start();
    let digits = line.split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
    digits.parse::<u64>().map_or_else(|_| String::new(), |number| format!(" in line {number}"))
}

/// ` at line 3`.
pub(crate) fn at(place: Option<&Place>) -> String {
    place.map_or_else(String::new, |place| format!(" at line {}", place.position().line))
}
