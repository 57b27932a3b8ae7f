# Tables of counts.

table <- function(..., useNA = c("no", "ifany", "always"), dnn = NULL, exclude = NA, deparse.level = 1) {
  if (deparse.level == 2) .refuse("argument 'deparse.level' of 'table' with such a value")
  useNA <- if (!missing(exclude) && missing(useNA) && !anyNA(exclude)) "ifany" else match.arg(useNA)
  given <- list(...)
  if (length(given) == 1 && is.list(given[[1]])) {
    prefix <- if (is.null(names(given))) "" else names(given)
    given <- given[[1]]
    if (is.null(names(given))) names(given) <- if (length(given) == 1) prefix else paste(prefix, seq_along(given), sep = ".")
  }
  if (length(given) == 0) stop("nothing to tabulate")
  if (any(lengths(given) != length(given[[1]]))) stop("all arguments must have the same length")
  has_exclusions <- !missing(exclude)
  classify <- function(x) {
    is_excluded <- if (all(is.na(exclude))) FALSE else x %in% exclude[!is.na(exclude)]
    if (anyNA(levels(x)) && (anyNA(x) || has_exclusions)) .refuse("'table' of a factor that has NA as a level, with such arguments")
    if (!is.factor(x)) x <- factor(x, exclude = c(exclude, NA, if (useNA == "no" && is.double(x)) NaN))
    else if (any(levels(x) %in% exclude[!is.na(exclude)])) x <- factor(x, levels(x), exclude = exclude)
    if (useNA == "always" || useNA == "ifany" && anyNA(x[!is_excluded])) x <- addNA(x)
    if (any(is_excluded)) structure(replace(as.integer(x), is_excluded, NA), levels = levels(x), class = "factor") else x
  }
  factors <- lapply(given, classify)
  labels <- lapply(factors, levels)
  names(labels) <- if (!is.null(dnn)) dnn else if (is.null(names(given))) character(length(given)) else names(given)
  extents <- lengths(labels, use.names = FALSE)
  structure(array(tabulate(.cells(factors), prod(extents)), extents, labels), class = "table")
}
is.table <- function(x) inherits(x, "table")
as.table <- function(x) {
  x <- as.array(x)
  label <- function(at) if (is.null(dimnames(x)[[at]])) LETTERS[seq_len(dim(x)[at])] else dimnames(x)[[at]]
  structure(x, dimnames = setNames(lapply(seq_along(dim(x)), label), names(dimnames(x))), class = "table")
}
print.table <- function(x, ...) invisible(.default("print", structure(x, class = "table"), ...))
marginSums <- function(x, margin = NULL) {
  if (length(margin) == 0) return(sum(x))
  if (is.character(margin)) margin <- match(margin, names(dimnames(x)))
  structure(array(apply(x, margin, sum), dim(x)[margin], dimnames(x)[margin]), class = oldClass(x))
}
margin.table <- function(x, margin = NULL) marginSums(x, margin)
proportions <- function(x, margin = NULL) if (length(margin) == 0) x / sum(x) else sweep(x, margin, marginSums(x, margin), "/")
prop.table <- function(x, margin = NULL) proportions(x, margin)
addmargins <- function(A, margin = seq_along(dim(A))) {
  if (length(dim(A)) > 2) .refuse("'addmargins' of more than two dimensions")
  titles <- names(dimnames(A))
  sums <- unclass(A) + 0
  if (length(dim(A)) == 1) sums <- as.array(c(sums, Sum = sum(sums)))
  if (is.matrix(A) && 1 %in% margin) sums <- rbind(sums, Sum = colSums(sums))
  if (is.matrix(A) && 2 %in% margin) sums <- cbind(sums, Sum = rowSums(sums))
  names(dimnames(sums)) <- titles
  structure(sums, class = if (is.table(A)) c("table", class(sums)))
}
ftable <- function(..., row.vars = NULL, col.vars = NULL) {
  x <- if (is.table(..1)) ..1 else if (length(dim(..1)) > 1) as.table(..1) else table(...)
  labels <- dimnames(x)
  if (length(labels) < 2) .refuse("'ftable' of one variable")
  if (is.null(names(labels))) names(labels) <- character(length(labels))
  places <- function(vars) if (is.character(vars)) match(vars, names(labels)) else vars
  rows <- if (!is.null(row.vars)) places(row.vars) else seq_along(labels)[-if (is.null(col.vars)) length(labels) else places(col.vars)]
  columns <- if (is.null(col.vars)) seq_along(labels)[-rows] else places(col.vars)
  if (length(rows) * length(columns) == 0 || length(c(rows, columns)) != length(labels)) .refuse("'ftable' with such variables")
  cells <- matrix(aperm(unclass(x), c(rev(rows), rev(columns))), prod(dim(x)[rows]))
  structure(cells, row.vars = labels[rows], col.vars = labels[columns], class = "ftable")
}
print.ftable <- function(x) {
  rows <- attr(x, "row.vars")
  columns <- attr(x, "col.vars")
  # A level stands only at the first of the lines that it covers.
  spread <- function(vars) {
    covered <- prod(lengths(vars)) / cumprod(lengths(vars))
    one <- function(own, size) rep_len(rbind(own, matrix("", size - 1, length(own))), prod(lengths(vars)))
    matrix(unlist(Map(one, vars, covered)), ncol = length(vars))
  }
  left <- cbind(rbind(matrix("", length(columns), length(rows)), names(rows), spread(rows)), c(names(columns), character(nrow(x) + 1)))
  right <- rbind(t(spread(columns)), "", format(matrix(x, nrow(x))))
  writeLines(apply(cbind(apply(left, 2, format), apply(right, 2, format, justify = "right")), 1, paste, collapse = " "))
  invisible(x)
}
