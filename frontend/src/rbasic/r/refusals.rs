//! The parts of R that the dialect leaves out, so that each is refused by name.

use crate::Diagnostic;
use crate::rbasic::missing::feature;
use poliz_ir::Span;
use std::{collections::HashMap, sync::LazyLock};

const AREAS: &[(&str, &str)] = &[
    (
        "data frames",
        "data.frame as.data.frame read.csv read.table merge aggregate expand.grid transform within stack mtcars iris",
    ),
    ("formulas and models", "~ lm glm nls loess anova aov predict t.test chisq.test xtabs"),
    ("complex numbers", "complex as.complex Re Im Mod Arg Conj polyroot fft"),
    ("raw vectors", "raw as.raw charToRaw rawToChar intToBits packBits rawToBits readBin writeBin"),
    (
        "dates",
        "as.Date Sys.Date date ISOdate strftime strptime as.POSIXct as.POSIXlt weekdays months",
    ),
    (
        "computing on the language",
        "eval evalq quote bquote substitute parse expression call as.call as.name as.symbol body formals \
      alist sys.call match.call sys.function delayedAssign D deriv",
    ),
    (
        "S4 and reference classes",
        "@ @<- setClass setGeneric setMethod setRefClass setValidity new slot isVirtualClass",
    ),
    ("packages", "install.packages source"),
    (
        "graphics",
        "plot hist barplot lines points image curve par png pdf dev.off legend abline pie persp",
    ),
    ("files", "sink readRDS saveRDS file.exists list.files tempfile setwd getwd unlink system"),
];

/// The packages whose names may be qualified, as in `stats::sd`.
pub const PACKAGES: [&str; 6] = ["base", "stats", "utils", "methods", "compiler", "tools"];

/// The package of each name that GNU R has at its start. Any other name is undefined in R too.
static ATTACHED: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    let lines = include_str!("attached.txt").lines().skip(1).filter_map(|it| it.split_once(' '));
    lines.flat_map(|(package, names)| names.split(' ').map(move |it| (it, package))).collect()
});

pub fn is_attached(name: &str) -> bool {
    ATTACHED.contains_key(name)
}

/// The part of R that a name belongs to, if that is left out as a whole.
pub fn area(name: &str) -> Option<&'static str> {
    AREAS.iter().find(|(_, names)| names.split_whitespace().any(|it| it == name)).map(|it| it.0)
}

/// The refusal of a name that neither the program nor the library defines, if R has it.
pub fn of(name: &str, span: Span) -> Option<Diagnostic> {
    let what = match (name.split_once("::"), area(name).or_else(|| ATTACHED.get(name).copied())) {
        (Some((package, _)), _) if !PACKAGES.contains(&package) => format!("package '{package}'"),
        (Some(_), _) | (_, Some("base" | "stats" | "utils")) => format!("'{name}'"),
        (_, area) => format!("'{name}' ({})", area?),
    };
    Some(feature(&what, span))
}
