# Integers that print in another notation.

as.hexmode <- function(x) structure(if (is.character(x)) strtoi(x, 16L) else as.integer(x), class = "hexmode")
format.hexmode <- function(x, width = NULL, upper.case = FALSE) .in.base(x, if (upper.case) "X" else "x", width)
as.character.hexmode <- function(x, ...) vapply(unclass(x), .in.base, "", "x", NULL)
print.hexmode <- function(x, ...) .print.formatted(x, format(x), TRUE)
Ops.hexmode <- function(e1, e2) .bitwise(.Generic, as.hexmode, e1, e2)
`[.hexmode` <- function(x, ...) as.hexmode(unclass(x)[...])
as.octmode <- function(x) structure(if (is.character(x)) strtoi(x, 8L) else as.integer(x), class = "octmode")
format.octmode <- function(x, width = NULL) .in.base(x, "o", width)
as.character.octmode <- function(x, ...) vapply(unclass(x), .in.base, "", "o", NULL)
print.octmode <- function(x, ...) .print.formatted(x, format(x), TRUE)
Ops.octmode <- function(e1, e2) .bitwise(.Generic, as.octmode, e1, e2)
.bitwise <- function(operator, convert, e1, e2) {
  plain <- function(x) unclass(if (is.character(x)) convert(x) else x)
  operation <- switch(operator, "&" = bitwAnd, "|" = bitwOr, "!" = bitwNot, match.fun(operator))
  result <- if (missing(e2)) operation(plain(e1)) else operation(plain(e1), plain(e2))
  if (is.logical(result)) result else structure(result, class = class(convert(0)))
}
`[.octmode` <- function(x, ...) as.octmode(unclass(x)[...])
.in.base <- function(x, letter, width) {
  digits <- sprintf(paste0("%", letter), unclass(x))
  replace(paste0(strrep("0", pmax(0, max(width, nchar(digits[!is.na(x)]), 0) - nchar(digits))), digits), is.na(x), NA)
}
.print.formatted <- function(x, text, quote) {
  print(text, quote = quote)
  invisible(x)
}
.roman.values <- c(M = 1000, CM = 900, D = 500, CD = 400, C = 100, XC = 90, L = 50, XL = 40, X = 10, IX = 9, V = 5, IV = 4, I = 1)
as.roman <- function(x) {
  read <- function(text) {
    if (grepl("^[0-9]+$", text)) return(as.numeric(text))
    if (grepl("I{6}", toupper(text))) return(NA_real_)
    values <- .roman.values[strsplit(toupper(text), "")[[1]]]
    sum(ifelse(values < c(values[-1], 0), -values, values))
  }
  x <- as.integer(if (is.character(x)) vapply(x, read, 0) else x)
  structure(replace(x, x < 1 | x > 3899, NA), class = "roman")
}
as.character.roman <- function(x, ...) {
  write <- function(number) {
    if (is.na(number)) return(NA_character_)
    text <- ""
    for (sign in names(.roman.values)) {
      text <- paste0(text, strrep(sign, number %/% .roman.values[[sign]]))
      number <- number %% .roman.values[[sign]]
    }
    text
  }
  vapply(unclass(x), write, "")
}
format.roman <- function(x, ...) format(as.character(x), justify = "right")
print.roman <- function(x, ...) .print.formatted(x, as.character(x), FALSE)
Summary.roman <- function(..., na.rm = FALSE) as.roman(match.fun(.Generic)(as.integer(c(...)), na.rm = na.rm))
`[.roman` <- function(x, ...) as.roman(unclass(x)[...])
Ops.roman <- function(e1, e2) {
  plain <- function(x) as.integer(if (is.character(x)) as.roman(x) else x)
  result <- match.fun(.Generic)(plain(e1), plain(e2))
  if (is.logical(result)) result else as.roman(result)
}
