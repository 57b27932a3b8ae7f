//! The parts of R that the dialect leaves out, so that each is refused by name.

use crate::Diagnostic;
use crate::rbasic::missing::feature;
use poliz_ir::Span;

const AREAS: &[(&str, &str)] = &[
    (
        "data frames",
        "data.frame as.data.frame read.csv read.table merge aggregate expand.grid transform with within stack mtcars iris",
    ),
    ("formulas and models", "lm glm nls loess anova aov predict t.test chisq.test xtabs"),
    ("complex numbers", "complex as.complex Re Im Mod Arg Conj polyroot fft"),
    ("raw vectors", "raw as.raw charToRaw rawToChar intToBits packBits rawToBits readBin writeBin"),
    (
        "dates",
        "as.Date Sys.Date date ISOdate strftime strptime as.POSIXct as.POSIXlt weekdays months",
    ),
    (
        "computing on the language",
        "eval evalq quote bquote substitute parse expression call as.call as.name as.symbol body formals \
      alist sys.call match.call sys.function parent.frame delayedAssign D deriv",
    ),
    (
        "S4 and reference classes",
        "setClass setGeneric setMethod setRefClass setValidity new slot isVirtualClass",
    ),
    ("packages", "install.packages source"),
    (
        "graphics",
        "plot hist barplot lines points image curve par png pdf dev.off legend abline pie persp",
    ),
    ("files", "sink readRDS saveRDS file.exists list.files tempfile setwd getwd unlink system"),
];

/// The refusal of a name, if it belongs to such a part.
pub fn of(name: &str, span: Span) -> Option<Diagnostic> {
    let (area, _) =
        AREAS.iter().find(|(_, names)| names.split_whitespace().any(|it| it == name))?;
    Some(feature(&format!("'{name}' ({area})"), span))
}
