# Strings.

toString <- function(x, ...) UseMethod("toString")
toString.default <- function(x, width = NULL, collapse = ", ", ...) {
  text <- paste(x, collapse = collapse)
  if (!is.null(width) && width > 0 && nchar(text, "width") > width) paste0(strtrim(text, max(width, 6) - 4), "....") else text
}
casefold <- function(x, upper = FALSE) if (upper) toupper(x) else tolower(x)
trimws <- function(x, which = c("both", "left", "right"), whitespace = "[ \t\r\n]") {
  which <- match.arg(which)
  if (which != "right") x <- sub(paste0("^", whitespace, "+"), "", x, perl = TRUE)
  if (which != "left") x <- sub(paste0(whitespace, "+\\z"), "", x, perl = TRUE)
  x
}
noquote <- function(obj, right = FALSE) {
  if (right) .refuse("argument 'right' of 'noquote'")
  if (inherits(obj, "noquote")) obj else structure(obj, class = c(oldClass(obj), "noquote"))
}
`[.noquote` <- function(x, ...) noquote(unclass(x)[...])
.quoted <- function(x, is_fancy, fancy, plain) {
  if (!is.logical(is_fancy)) .refuse("quotation marks of this kind")
  marks <- if (is_fancy) fancy else c(plain, plain)
  paste0(marks[1], x, marks[2], recycle0 = TRUE)
}
sQuote <- function(x, q = getOption("useFancyQuotes")) .quoted(x, q, c("‘", "’"), "'")
dQuote <- function(x, q = getOption("useFancyQuotes")) .quoted(x, q, c("“", "”"), "\"")
shQuote <- function(string, type = "sh") {
  if (type == "csh") .refuse("'shQuote' for csh")
  if (type != "sh") return(paste0("\"", gsub("\"", "\\\"", string, fixed = TRUE), "\""))
  if (!any(grepl("'", string))) paste0("'", string, "'") else paste0("\"", gsub("([\"$`\\\\])", "\\\\\\1", string), "\"")
}
encodeString <- function(x, width = 0L, quote = "", na.encode = TRUE, justify = "left") {
  x[] <- as.character(x)
  text <- .escape(x, quote)
  if (na.encode) text[is.na(x)] <- if (quote == "") "<NA>" else "NA"
  if (is.na(width)) width <- max(0, nchar(text, "width"))
  text[] <- vapply(text, format, "", width = width, justify = justify, na.encode = FALSE)
  text
}
prettyNum <- function(x, big.mark = "", drop0trailing = FALSE, decimal.mark = ".", zero.print = NULL, preserve.width = "none", ...) {
  is_aligned <- is.character(x) && length(unique(nchar(x))) == 1
  x[] <- if (is.character(x)) x else vapply(x, format, "", ...)
  marked <- .mark(x, big.mark, drop0trailing, decimal.mark, zero.print)
  if (is_aligned && nzchar(big.mark)) format(marked, justify = "right") else marked
}
strwrap <- function(x, width = 0.9 * getOption("width"), indent = 0, exdent = 0, prefix = "", simplify = TRUE,
                    initial = prefix) {
  fill <- function(paragraph, first) {
    words <- strsplit(trimws(paragraph), "[ \t\n]+")[[1]]
    if (length(words) == 0) return("")
    # Two blanks after the end of a sentence are kept.
    gaps <- regmatches(trimws(paragraph), gregexpr("[ \t\n]+", trimws(paragraph)))[[1]]
    gaps <- ifelse(nchar(gaps) > 1 & grepl("[.?!][)\"']?$", words[-length(words)]), "  ", " ")
    lines <- paste0(strrep(" ", indent), words[1])
    for (at in seq_along(gaps)) {
      longer <- paste0(lines[length(lines)], gaps[at], words[at + 1])
      if (nchar(longer, "width") + nchar(if (length(lines) == 1) first else prefix) < width) lines[length(lines)] <- longer
      else lines <- c(lines, paste0(strrep(" ", exdent), words[at + 1]))
    }
    lines
  }
  wrap <- function(text) {
    lines <- unlist(lapply(strsplit(text, "\n[ \t\n]*\n")[[1]], function(it) c("", fill(it, initial))))[-1]
    paste0(prefix, if (length(lines) == 0) "" else lines)
  }
  all <- lapply(unname(as.character(x)), wrap)
  if (length(all) > 0) all[[1]][1] <- paste0(initial, substring(all[[1]][1], nchar(prefix) + 1))
  if (simplify) as.character(unlist(all)) else all
}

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
`regmatches<-` <- function(x, m, value) {
  kept <- regmatches(x, m, invert = TRUE)
  if (!is.list(m)) value <- replace(vector("list", length(x)), which(m > 0), as.list(value))
  join <- function(parts, new) paste0(parts, c(rep_len(as.character(new), length(parts) - 1), ""), collapse = "")
  x[!is.na(x)] <- unlist(Map(join, kept, as.list(value)))[!is.na(x)]
  x
}
charmatch <- function(x, table, nomatch = NA_integer_) {
  one <- function(start) {
    found <- if (start %in% table) which(table == start) else which(startsWith(table, start))
    if (length(found) == 1) found else if (length(found) > 1) 0L else as.integer(nomatch)
  }
  vapply(as.character(x), one, 0L, USE.NAMES = FALSE)
}
pmatch <- function(x, table, nomatch = NA_integer_, duplicates.ok = FALSE) {
  x <- as.character(x)
  table <- as.character(table)
  result <- rep(NA_integer_, length(x))
  for (is_exact in c(TRUE, FALSE)) for (at in which(is.na(result) & nzchar(x))) {
    found <- which(if (is_exact) table == x[at] else startsWith(table, x[at]))
    if (!duplicates.ok) found <- setdiff(found, result)
    if (length(found) == 1 || is_exact) result[at] <- found[1]
  }
  replace(result, is.na(result), as.integer(nomatch))
}
make.unique <- function(names, sep = ".") {
  for (at in which(duplicated(names))) {
    number <- 1
    while (paste0(names[at], sep, number) %in% names) number <- number + 1
    names[at] <- paste0(names[at], sep, number)
  }
  names
}
make.names <- function(names, unique = FALSE) {
  names <- paste(names)
  names <- gsub("[^[:alnum:]._]", ".", ifelse(grepl("^([[:alpha:]]|[.]($|[^0-9]))", names), names, paste0("X", names)))
  reserved <- c("if", "else", "repeat", "while", "function", "for", "in", "next", "break", "TRUE", "FALSE", "NULL", "Inf", "NaN", "NA")
  names <- paste0(names, ifelse(names %in% reserved, ".", ""))
  if (unique) make.unique(names) else names
}
adist <- function(x, y = x) {
  distance <- function(from, to) {
    to <- utf8ToInt(to)
    row <- as.numeric(0:length(to))
    for (letter in utf8ToInt(from)) {
      best <- c(row[1] + 1, pmin(row[-1] + 1, row[-length(row)] + (to != letter)))
      row <- cummin(best - seq_along(best)) + seq_along(best)
    }
    row[length(row)]
  }
  outer(x, y, function(from, to) mapply(distance, from, to))
}
file.path <- function(..., fsep = "/") if (any(lengths(list(...)) == 0)) character() else paste(..., sep = fsep)
basename <- function(path) sub(".*/", "", sub("/+$", "", path))
dirname <- function(path) {
  path <- sub("(.)/+$", "\\1", path)
  ifelse(grepl("/", path), sub("^$", "/", sub("/+[^/]*$", "", path)), ifelse(path == "", "", "."))
}
enc2utf8 <- function(x) x
enc2native <- function(x) x
validUTF8 <- function(x) rep(TRUE, length(x))
Encoding <- function(x) ifelse(grepl("[^\001-\177]", x), "UTF-8", "unknown")
`Encoding<-` <- function(x, value) if (all(value == "UTF-8")) x else .refuse("encodings other than UTF-8")
iconv <- function(x, from = "", to = "") if (any(Encoding(x) != "unknown") || grepl("16|32", to)) .refuse("'iconv' of what is not ASCII") else x
deparse1 <- function(expr, collapse = " ", width.cutoff = 500L) paste(deparse(expr, width.cutoff), collapse = collapse)
# The bytes of a code point in UTF-8.
.bytes <- function(code) {
  more <- sum(code >= c(128, 2048, 65536))
  if (more == 0) code else code %/% 64^(more:0) %% 64 + c(c(192, 224, 240)[more], rep(128, more))
}
URLencode <- function(URL, reserved = FALSE, repeated = FALSE) {
  kept <- c(letters, LETTERS, 0:9, strsplit(paste0("._~-", if (!reserved) "][!$&'()*+,;=:/?@#"), "")[[1]])
  escape <- function(letter) if (letter %in% kept) letter else paste(sprintf("%%%02X", .bytes(utf8ToInt(letter))), collapse = "")
  one <- function(text) {
    if (!repeated && grepl("%[[:xdigit:]]{2}", text)) text else paste(vapply(strsplit(text, "")[[1]], escape, ""), collapse = "")
  }
  vapply(URL, one, "", USE.NAMES = FALSE)
}
URLdecode <- function(URL) {
  decode <- function(run) {
    bytes <- strtoi(strsplit(run, "%")[[1]][-1], 16L)
    code <- function(own) sum(c(own[1] %% c(128, 32, 16, 8)[length(own)], own[-1] %% 64) * 64^(rev(seq_along(own)) - 1))
    intToUtf8(vapply(split(bytes, cumsum(bytes %/% 64 != 2)), code, 0))
  }
  runs <- gregexpr("(%[[:xdigit:]]{2})+", URL)
  regmatches(URL, runs) <- lapply(regmatches(URL, runs), vapply, decode, "")
  URL
}
type.convert <- function(x, as.is = TRUE, na.strings = "NA") {
  if (is.list(x)) return(lapply(x, type.convert, as.is, na.strings))
  if (is.factor(x)) x <- as.character(x)
  x[] <- as.character(x)
  x[x %in% na.strings] <- NA
  known <- trimws(x[!is.na(x) & nzchar(x)])
  numbers <- suppressWarnings(as.numeric(known))
  if (all(known %in% c("T", "F", "TRUE", "FALSE", "true", "false"))) storage.mode(x) <- "logical"
  else if (all(grepl("^[-+]?[0-9]+$", known)) && all(abs(numbers) < 2^31)) storage.mode(x) <- "integer"
  else if (!anyNA(numbers)) storage.mode(x) <- "double"
  else if (!as.is) x <- factor(x)
  x
}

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
