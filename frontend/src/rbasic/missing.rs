//! The features of R that RBasic lacks, so that each is refused by name.

use crate::Diagnostic;
use poliz_ir::Span;

/// The refusal of a `Token::Foreign`.
pub fn syntax(token: &str, span: Span) -> Diagnostic {
    let (name, hint) = match token {
        "[[" => ("list indexing with '[['", "there are no lists; index a vector with '[ ]'"),
        "$" => ("list access with '$'", "there are no lists; keep each field in a vector"),
        "@" => ("slot access with '@'", "there are no classes"),
        "..." => ("'...' (variable arguments)", "pass the values as one vector"),
        "::" | ":::" => ("package access with '::'", "there are no packages; use the name alone"),
        "~" => ("formula syntax with '~'", "pass a function instead"),
        "?" => ("help operator '?'", "the manual lists the built-ins"),
        "->" | "->>" => ("rightward assignment with '->'", "write 'name <- value'"),
        "|>" | "%>%" => ("pipe operator", "write 'f(x)'"),
        "\\" => ("function shorthand '\\(x)'", "write 'function(x)'"),
        _ if token.starts_with('`') => ("quoting of names with backticks", "use a plain name"),
        _ => {
            let error = Diagnostic::unsupported(&format!("operator '{token}'"), span);
            return error.with_hint("the '%' operators are %%, %/%, %*% and %in%");
        }
    };
    Diagnostic::unsupported(name, span).with_hint(hint)
}

/// The refusal of a call of `name`, if it is a function of R that stands for a missing feature.
pub fn function(name: &str, span: Span) -> Option<Diagnostic> {
    let feature = match name {
        "list" | "lapply" | "unlist" | "strsplit" | "Map" | "do.call" | "Reduce" | "Filter"
        | "mapply" => "lists",
        "names" | "setNames" | "colnames" | "rownames" | "dimnames" | "table" => "names",
        "library" | "require" | "install.packages" | "source" => "packages",
        "data.frame" | "read.csv" | "read.table" => "data frames",
        "factor" | "levels" => "factors",
        "array" => "arrays of more than two dimensions",
        "attr" | "structure" | "class" | "UseMethod" | "setClass" | "inherits" => "classes",
        "new.env" | "environment" | "assign" | "get" | "local" | "ls" | "rm" | "exists" => {
            "environments"
        }
        "tryCatch" | "try" | "on.exit" | "warning" | "suppressWarnings" => "condition handling",
        "switch" | "quote" | "substitute" | "eval" | "missing" => "lazy arguments",
        "plot" | "hist" | "barplot" => "graphics",
        "options" => "global options",
        "stderr" | "stdout" | "file" | "sink" => "connections",
        "q" | "quit" => {
            let error = Diagnostic::unsupported(&format!("function '{name}'"), span);
            return Some(error.with_hint("Ctrl+D leaves the prompt, and stop() ends a script"));
        }
        _ => return None,
    };
    Some(Diagnostic::unsupported(&format!("function '{name}' ({feature})"), span))
}
