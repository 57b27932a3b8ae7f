# Listings: of items of text, of variables and of truths.

formatUL <- function(items, label = "*", offset = 0, width = 0.9 * getOption("width")) {
  labels <- paste0(strrep(" ", offset), format(rep_len(label, length(items)), justify = "right"), " ")
  one <- function(item, label) strwrap(item, width, initial = label, prefix = strrep(" ", nchar(label, "width")))
  as.character(unlist(Map(one, as.character(items), labels[seq_along(items)]), use.names = FALSE))
}
formatOL <- function(items, type = "arabic", offset = 0, start = 1, width = 0.9 * getOption("width")) {
  numbers <- seq.int(start, length.out = length(items))
  type <- match.arg(type, c("arabic", "1", "A", "a", "I", "i"))
  if (type %in% c("A", "a") && any(numbers > 26)) stop("too many list items (at most up to 26)")
  labels <- switch(type, A = LETTERS[numbers], a = letters[numbers], I = , i = as.character(as.roman(numbers)), numbers)
  formatUL(items, paste0(if (type == "i") tolower(labels) else labels, "."), offset, width)
}
formatDL <- function(x, y, style = c("table", "list"), width = 0.9 * getOption("width"), indent = NULL) {
  if (missing(y)) .refuse("'formatDL' without 'y'")
  if (length(x) != length(y)) stop("'x' and 'y' must have the same length")
  is_table <- match.arg(style) == "table"
  if (is.null(indent)) indent <- max(width / if (is_table) 3 else 9, 3)
  if (indent > width / 2) stop("incorrect values of 'indent' and 'width'")
  margin <- paste0("\n", strrep(" ", indent))
  one <- function(term, text) {
    if (!is_table) return(paste(strwrap(paste0(term, ": ", text), width, exdent = indent), collapse = "\n"))
    head <- if (nchar(term, "width") > indent - 3) paste0(term, margin) else format(term, width = indent)
    paste0(head, paste(strwrap(text, width - indent), collapse = margin))
  }
  as.character(Map(one, as.character(x), as.character(y)))
}

ls.str <- function(pos, envir = pos, all.names = FALSE, pattern = "") {
  if (missing(pos) && missing(envir)) .refuse("'ls.str' without an environment")
  structure(ls(envir, all.names = all.names, pattern = pattern), envir = envir, mode = "any", class = "ls_str")
}
print.ls_str <- function(x) {
  for (name in unclass(x)) {
    cat(name, ": ")
    str(get(name, envir = attr(x, "envir")), max.level = 1, give.attr = FALSE)
  }
  invisible(x)
}
show <- function(object) {
  print(object)
  invisible(NULL)
}
symnum <- function(x, symbols = c(".", "|"), na = "?") {
  if (!is.logical(x) || !is.null(dimnames(x))) .refuse("'symnum' of what is not logical, or has dimnames,")
  x[] <- ifelse(is.na(x), na, symbols[x + 1])
  if (is.matrix(x)) colnames(x) <- character(ncol(x))
  noquote(x)
}
