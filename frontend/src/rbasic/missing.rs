//! The features of R that RBasic lacks, so that each is refused by name.

use crate::Diagnostic;
use poliz_ir::Span;

/// Common functions of R that stand for no one feature.
const FUNCTIONS: &str = "NCOL NROW Recall Vectorize all.equal anyNA as.double as.matrix bitwShiftL \
    bitwShiftR chartr chol combn cor cov crossprod cut dbinom dnorm duplicated eigen formatC grepl \
    gsub integrate intToUtf8 intersect is.double is.element is.integer is.nan isFALSE lm lower.tri \
    match noquote optim optimize pbinom pnorm proc.time qnorm quantile rank rbinom readline rep_len \
    replace replicate rexp rpois setdiff strrep strtoi substring summary sweep system.time \
    tabulate toString trimws typeof union uniroot upper.tri utf8ToInt vapply";

/// The refusal of the feature of R that `name` describes.
pub fn feature(name: &str, span: Span) -> Diagnostic {
    Diagnostic::unsupported(&format!("R's {name}"), span)
}

/// The refusal of a read of `name`, if it is one of R's predefined variables.
pub fn variable(name: &str, span: Span) -> Option<Diagnostic> {
    let hint = match name {
        "letters" | "LETTERS" | "month.name" | "month.abb" => "write the strings out with 'c(...)'",
        "NA_real_" | "NA_integer_" | "NA_character_" => "write 'NA'",
        _ => return None,
    };
    Some(feature(&format!("variable '{name}'"), span).with_hint(hint))
}

/// The refusal of a `Token::Foreign`.
pub fn syntax(token: &str, span: Span) -> Diagnostic {
    let (name, hint) = match token {
        "[[" => ("list indexing with '[['", "there are no lists; index a vector with '[ ]'"),
        "$" => ("list access with '$'", "there are no lists; keep each field in a vector"),
        "@" => ("slot access with '@'", "there are no classes"),
        "..." => ("'...' (variable arguments)", "pass the values as one vector"),
        "::" | ":::" => ("package access with '::'", "there are no packages; use the name alone"),
        "~" => ("formula syntax with '~'", "pass a function instead"),
        "?" => {
            ("help operator '?'", "the manual lists the built-ins; a choice is 'if (a) b else c'")
        }
        "->" | "->>" => ("rightward assignment with '->'", "write 'name <- value'"),
        "|>" | "%>%" => ("pipe operator", "write 'f(x)'"),
        "\\" => ("function shorthand '\\(x)'", "write 'function(x)'"),
        _ if token.starts_with('`') => ("quoting of names with backticks", "use a plain name"),
        _ => {
            let error = feature(&format!("operator '{token}'"), span);
            return error.with_hint("the '%' operators are %%, %/%, %*% and %in%");
        }
    };
    feature(name, span).with_hint(hint)
}

/// The refusal of a call of `name`, if it is a function of R that we lack.
pub fn function(name: &str, span: Span) -> Option<Diagnostic> {
    let area = match name {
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
            let error = feature(&format!("function '{name}'"), span);
            return Some(error.with_hint("Ctrl+D leaves the prompt, and stop() ends a script"));
        }
        _ if FUNCTIONS.split(' ').any(|missing| missing == name) => {
            let error = feature(&format!("function '{name}'"), span);
            return Some(
                error.with_hint("the manual lists the built-ins; define this one yourself"),
            );
        }
        _ => return None,
    };
    Some(feature(&format!("function '{name}' ({area})"), span))
}
