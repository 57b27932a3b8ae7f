# What patterns have matched.

grep <- function(pattern, x, ignore.case = FALSE, perl = FALSE, value = FALSE, fixed = FALSE, useBytes = FALSE,
                 invert = FALSE) {
  found <- which(grepl(pattern, x, ignore.case, perl, fixed) != invert & !is.na(as.character(x)))
  if (value) setNames(as.character(x), names(x))[found] else found
}
.matched <- function(text, places, invert) {
  if (is.na(places[1])) return(if (isFALSE(invert)) character() else NA_character_)
  if (places[1] < 0) return(if (isFALSE(invert)) character() else text)
  starts <- as.vector(places)
  ends <- starts + attr(places, "match.length")
  if (isFALSE(invert)) return(substring(text, starts, ends - 1))
  cuts <- c(1, rbind(starts, ends), nchar(text) + 1)
  parts <- substring(text, cuts[-length(cuts)], cuts[-1] - 1)
  if (is.na(invert)) parts else parts[c(TRUE, FALSE)]
}
.each.match <- function(m) Map(function(start, size) structure(start, match.length = size), as.vector(m), attr(m, "match.length"))
regmatches <- function(x, m, invert = FALSE) {
  if (length(x) != length(m)) stop("'x' and 'm' must have the same length")
  if (is.list(m) || !isFALSE(invert)) {
    parts <- Map(.matched, as.character(x), if (is.list(m)) m else .each.match(m), invert)
    return(setNames(parts, names(x)))
  }
  found <- which(m > 0)
  substring(x[found], m[found], m[found] + attr(m, "match.length")[found] - 1)
}
`regmatches<-` <- function(x, m, invert = FALSE, value) {
  if (invert) .refuse("argument 'invert' of 'regmatches<-'")
  kept <- regmatches(x, m, invert = TRUE)
  if (!is.list(m)) value <- replace(vector("list", length(x)), which(m > 0), as.list(value))
  join <- function(parts, new) paste0(parts, c(rep_len(as.character(new), length(parts) - 1), ""), collapse = "")
  x[!is.na(x)] <- unlist(Map(join, kept, as.list(value)))[!is.na(x)]
  x
}
glob2rx <- function(pattern) {
  escaped <- gsub("([.([{])", "\\\\\\1", pattern)
  sub("[.][*][$]$", "", paste0("^", gsub("*", ".*", chartr("?", ".", escaped), fixed = TRUE), "$"))
}
