# Text for a reader: delimited tables, progress bars, short names and round numbers.

write.table <- function(x, file = "", append = FALSE, quote = TRUE, sep = " ", eol = "\n", na = "NA", dec = ".",
                        row.names = TRUE, col.names = TRUE, qmethod = c("escape", "double")) {
  if (is.list(x) || length(dim(x)) > 2 || is.object(x) && length(dim(x)) != 2) .refuse("'write.table' of what is no matrix or vector")
  if (!is.logical(quote)) .refuse("argument 'quote' of 'write.table' with such a value")
  inner <- if (match.arg(qmethod) == "escape") "\\\"" else "\"\""
  quoted <- function(text) if (quote) paste0("\"", gsub("\"", inner, text, fixed = TRUE), "\"") else text
  if (!is.matrix(x)) x <- matrix(x, dimnames = list(if (!anyDuplicated(names(x))) names(x), "x"))
  cells <- if (is.character(x)) quoted(x) else chartr(".", dec, as.character(x))
  cells <- matrix(replace(cells, is.na(x), na), nrow(x), ncol(x))
  if (isTRUE(row.names)) row.names <- if (is.null(rownames(x))) as.character(seq_len(nrow(x))) else rownames(x)
  if (is.character(row.names)) {
    if (length(row.names) != nrow(x)) stop("invalid 'row.names' specification")
    cells <- cbind(quoted(row.names), cells)
  }
  if (is.logical(col.names) && !isFALSE(col.names)) {
    if (is.na(col.names) && isFALSE(row.names)) stop("'col.names = NA' makes no sense when 'row.names = FALSE'")
    col.names <- c(if (is.na(col.names)) "", if (is.null(colnames(x))) paste0("V", seq_len(ncol(x))) else colnames(x))
  } else if (is.character(col.names) && length(col.names) != ncol(x)) {
    stop("invalid 'col.names' specification")
  }
  lines <- c(if (is.character(col.names)) paste(quoted(col.names), collapse = sep), apply(cells, 1, paste, collapse = sep))
  cat(sprintf("%s%s", lines, eol), file = file, sep = "")
}
write.csv <- function(x, file = "", quote = TRUE, eol = "\n", na = "NA", row.names = TRUE) {
  write.table(x, file, FALSE, quote, ",", eol, na, ".", row.names, if (isFALSE(row.names)) TRUE else NA, "double")
}
prmatrix <- function(x, rowlab = rownames(x), collab = colnames(x), quote = TRUE, right = FALSE, na.print = NULL) {
  x <- as.matrix(x)
  print(matrix(x, nrow(x), ncol(x), dimnames = list(rowlab, collab)), quote = quote, right = right, na.print = na.print)
  invisible(x)
}

txtProgressBar <- function(min = 0, max = 1, initial = 0, char = "=", width = NA, title, label, style = 1, file = "") {
  if (max <= min) stop("must have 'max' > 'min'")
  if (!(style %in% 2:3)) style <- 1
  if (is.na(width)) width <- (getOption("width") - if (style == 3) 10 else 0) %/% nchar(char, "width")
  blanks <- function(count) strrep(" ", count * nchar(char, "width"))
  show <- function(...) cat(..., sep = "", file = file)
  current <- initial
  drawn <- 0
  percent <- -1
  is_closed <- FALSE
  up <- function(value) {
    if (!is.finite(value) || value < min || value > max) return(NULL)
    current <<- value
    count <- round(width * (value - min) / (max - min))
    share <- round(100 * (value - min) / (max - min))
    if (style == 3) {
      if (count != drawn || share != percent) {
        show("\r  |", blanks(width), strrep(" ", 6), "\r  |", strrep(char, count), blanks(width - count), sprintf("| %3d%%", share))
      }
    } else if (count < drawn) {
      show("\r", blanks(drawn), "\r", strrep(char, count))
    } else {
      show(if (style == 2) "\r", strrep(char, if (style == 2) count else count - drawn))
    }
    drawn <<- count
    percent <<- share
  }
  kill <- function() {
    if (!is_closed) show("\n")
    is_closed <<- TRUE
  }
  up(initial)
  structure(list(getVal = function() current, up = up, kill = kill), class = "txtProgressBar")
}
getTxtProgressBar <- function(pb) pb$getVal()
setTxtProgressBar <- function(pb, value) {
  old <- pb$getVal()
  pb$up(value)
  invisible(old)
}
close.txtProgressBar <- function(con, ...) {
  con$kill()
  invisible(NULL)
}

# Drops lower-case vowels from the right, then lower-case letters, then others, but no word's first.
abbreviate <- function(names.arg, minlength = 4L, use.classes = TRUE, dot = FALSE, strict = FALSE, method = "left.kept", named = TRUE) {
  if (!use.classes || method != "left.kept") .refuse("'abbreviate' by another method")
  full <- trimws(as.character(names.arg), whitespace = " ")
  if (anyNA(full) || any(nchar(full, "bytes") > nchar(full))) .refuse("'abbreviate' of NA or of text beyond ASCII")
  shorten <- function(text, size) {
    chars <- strsplit(text, "")[[1]]
    passes <- list(c("[aeiou]", "end"), c("[aeiou]", "any"), c("[a-z]", "end"), c("[a-z]", "any"), c("[^ ]", "any"))
    for (pass in passes) for (at in rev(seq_along(chars)[-1])) {
      is_due <- chars[at - 1] != " " && grepl(pass[1], chars[at]) && (pass[2] == "any" || chars[at + 1] %in% c(" ", NA))
      if (is_due && sum(chars != " ") > size) chars <- chars[-at]
    }
    for (at in rev(which(chars == " "))) if (length(chars) > size) chars <- chars[-at]
    paste(chars, collapse = "")
  }
  distinct <- short <- unique(full)
  clashes <- rep(TRUE, length(distinct))
  while (any(clashes)) {
    short[clashes] <- vapply(distinct[clashes], shorten, "", minlength)
    clashes <- !strict & short %in% short[duplicated(short)]
    minlength <- minlength + 1
  }
  short <- short[match(full, distinct)]
  setNames(paste0(short, ifelse(dot & short != full, ".", "")), if (named) full)
}

# The step is 1, 2 or 5 times a power of 10, with the bias towards larger steps that R's help page gives.
pretty <- function(x, n = 5) {
  x <- as.numeric(x)[is.finite(x)]
  if (length(x) == 0) return(x)
  if (n < 1 || max(x) - min(x) <= 1e-13 * max(abs(x))) .refuse("'pretty' of a single point")
  cell <- (max(x) - min(x)) / floor(n)
  step <- base <- 10^floor(log10(cell))
  for (larger in c(2, 5, 10)) if (larger * base - cell < (if (larger == 5) 2.75 else 1.5) * (cell - step)) step <- larger * base
  ends <- c(floor(min(x) / step + 1e-10), ceiling(max(x) / step - 1e-10))
  lacking <- max(n %/% 3 - diff(ends), 0)
  ends <- ends + c(-1, 1) * (lacking %/% 2 + lacking %% 2 * if (ends[1] >= 0) 0:1 else 1:0)
  points <- seq(ends[1] * step, ends[2] * step, length.out = diff(ends) + 1)
  replace(points, abs(points) < 1e-14 * step, 0)
}
