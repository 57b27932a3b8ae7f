# Strings.

toString <- function(x, ...) UseMethod("toString")
toString.default <- function(x, width = NULL, ...) {
  text <- paste(x, collapse = ", ")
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
  x <- if (is.array(x)) array(as.character(x), dim(x), dimnames(x)) else setNames(as.character(x), names(x))
  text <- .escape(x, quote)
  if (na.encode) text[is.na(x)] <- if (quote == "") "<NA>" else "NA"
  if (is.na(width)) width <- max(0, nchar(text, "width"))
  text[] <- vapply(text, format, "", width = width, justify = justify, na.encode = FALSE)
  text
}
prettyNum <- function(x, big.mark = "", big.interval = 3L, ..., drop0trailing = FALSE, decimal.mark = ".", zero.print = NULL,
                      preserve.width = "none") {
  if (big.interval != 3 || sum(nzchar(...names())) < ...length()) .refuse("'prettyNum' with such arguments")
  if (preserve.width != "none" || is.character(x) && decimal.mark != ".") .refuse("'prettyNum' with such arguments")
  is_aligned <- is.character(x)
  if (!is.character(x)) x <- setNames(vapply(x, format, "", ...), names(x))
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
  taken <- list2env(setNames(as.list(numeric(length(names))), paste0("=", names, recycle0 = TRUE)))
  for (at in which(duplicated(names))) {
    key <- paste0("=", names[at])
    repeat {
      taken[[key]] <- taken[[key]] + 1
      name <- paste0(names[at], sep, as.integer(taken[[key]]))
      if (is.null(taken[[paste0("=", name)]])) break
    }
    taken[[paste0("=", name)]] <- 0
    names[at] <- name
  }
  names
}
make.names <- function(names, unique = FALSE) {
  names <- given <- paste(names)
  names <- gsub("[^[:alnum:]._]", ".", ifelse(grepl("^([[:alpha:]]|[.]($|[^0-9]))", names), names, paste0("X", names)))
  reserved <- c("if", "else", "repeat", "while", "function", "for", "in", "next", "break", "TRUE", "FALSE", "NULL", "Inf", "NaN", "NA")
  names <- paste0(names, ifelse(names %in% reserved, ".", ""))
  # Those that were good already keep their spelling.
  if (unique) names[order(names != given)] <- make.unique(names[order(names != given)])
  names
}
adist <- function(x, y = x) outer(x, y, .edits)
file.path <- function(..., fsep = "/") if (any(lengths(list(...)) == 0)) character() else paste(..., sep = fsep)
file_ext <- function(x) ifelse(grepl("[.][[:alnum:]]+$", x), sub(".*[.]", "", x), "")
file_path_sans_ext <- function(x) sub("([^.])[.][[:alnum:]]+$", "\\1", x)
# The two lists are the words that R was seen to leave in lower case: unless they come first, and always.
toTitleCase <- function(text) {
  minor <- strsplit("an and are as at be but by en for from if in into is nor not of on or so than that the to via vs with", " ")[[1]]
  kept <- strsplit(paste("above after all along also among any both can et few it less log many may more over some their then",
    "this under until using when where which will without yet you your"), " ")[[1]]
  one <- function(line) {
    if (is.na(line) || line == "") return(line)
    if (grepl("^ |[^[:alnum:] ,;.!?'-]| ['-]|^'|\\bvs?[.]", line)) .refuse("'toTitleCase' of text with such punctuation")
    words <- regmatches(line, gregexpr("[^ -]+|[ -]", line))[[1]]
    is_minor <- tolower(words) %in% minor & seq_along(words) > 1
    is_raised <- !is_minor & !(words %in% kept) & nchar(words) > 1 & !grepl("^.+[[:upper:]]", words)
    words[is_minor] <- tolower(words[is_minor])
    words[is_raised] <- paste0(toupper(substr(words[is_raised], 1, 1)), substring(words[is_raised], 2))
    paste(words, collapse = "")
  }
  vapply(text, one, "", USE.NAMES = FALSE)
}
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
iconv <- function(x, from = "", to = "", sub = NA) {
  is_unicode <- toupper(c(from, to)) %in% c("", "UTF-8", "UTF8")
  is_foreign <- !is.na(x) & nchar(x, "bytes") > nchar(x)
  if (all(is_unicode) || !any(is_foreign) && !any(grepl("16|32|UCS", c(from, to)))) return(x)
  if (!is_unicode[1] || toupper(to) != "ASCII" || sub %in% c("Unicode", "c99")) .refuse("'iconv' between such encodings")
  stand_in <- function(code) {
    if (code < 128) intToUtf8(code) else if (sub == "byte") sprintf("<%02x>", .bytes(code)) else rep(sub, length(.bytes(code)))
  }
  replaced <- function(text) if (is.na(sub)) NA_character_ else paste(unlist(lapply(utf8ToInt(text), stand_in)), collapse = "")
  replace(x, is_foreign, vapply(x[is_foreign], replaced, ""))
}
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
type.convert <- function(x, na.strings = "NA", as.is = TRUE) {
  if (is.list(x)) return(lapply(x, type.convert, na.strings, as.is))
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
