# Runs a program on GNU R, and shows its values as RBasic does, so that the outputs can be compared.
# Only the notation is replaced: every value is R's own.
#
#   Rscript scripts/as-rbasic.R FILE
local({
  Sys.setlocale("LC_COLLATE", "C") # RBasic orders strings by code point.

  spell <- function(x, digits = 7, quote = FALSE) {
    text <- if (is.numeric(x)) {
      x <- as.double(x)
      ifelse(x == trunc(x) & abs(x) < 1e15, sprintf("%.0f", x + 0), sprintf("%.*g", digits, x))
    } else if (is.character(x) && quote) {
      encodeString(x, quote = '"')
    } else {
      as.character(x)
    }
    replace(as.character(text), is.na(x), "NULL")
  }

  show <- function(x, digits = 7, quote = TRUE) {
    stopifnot(is.null(x) || is.atomic(x))
    if (length(x) == 0) {
      writeLines(paste0(if (is.numeric(x)) "number" else mode(x), "(0)"))
    } else {
      cells <- matrix(spell(x, digits, quote), nrow = if (is.matrix(x)) nrow(x) else 1)
      writeLines(apply(cells, 1, paste, collapse = " "))
    }
    invisible(x)
  }

  notation <- new.env(parent = globalenv())
  notation$print <- show
  notation$cat <- function(..., sep = " ", fill = FALSE) {
    spelt <- lapply(list(...), function(x) if (!is.null(x)) spell(x))
    do.call(cat, c(spelt, list(sep = sep, fill = fill)))
  }

  program <- new.env(parent = notation)
  for (statement in parse(commandArgs(trailingOnly = TRUE), encoding = "UTF-8")) {
    result <- withVisible(suppressWarnings(eval(statement, program)))
    if (result$visible) show(result$value)
  }
})
