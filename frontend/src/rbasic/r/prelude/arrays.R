# Matrices and arrays.

NROW <- function(x) if (is.null(dim(x))) length(x) else dim(x)[1]
NCOL <- function(x) if (length(dim(x)) > 1) dim(x)[2] else 1L
rownames <- function(x, do.NULL = TRUE, prefix = "row") {
  if (do.NULL || !is.null(dimnames(x)[[1]])) dimnames(x)[[1]] else sprintf("%s%d", prefix, seq_len(NROW(x)))
}
row.names <- function(x) rownames(x)
colnames <- function(x, do.NULL = TRUE, prefix = "col") {
  own <- if (length(dimnames(x)) > 1) dimnames(x)[[2]]
  if (do.NULL || !is.null(own)) own else sprintf("%s%d", prefix, seq_len(NCOL(x)))
}
mat.or.vec <- function(nr, nc) if (nc == 1) numeric(nr) else matrix(0, nr, nc)
data.matrix <- function(frame) as.matrix(frame)
.with.dimnames <- function(x, at, value) {
  if (length(dim(x)) < at) {
    if (is.null(value)) return(x)
    stop("attempt to set '", c("rownames' on an object with no", "colnames' on an object with less than two")[at], " dimensions")
  }
  all <- if (is.null(dimnames(x))) vector("list", length(dim(x))) else dimnames(x)
  all[at] <- list(value)
  dimnames(x) <- all
  x
}
`rownames<-` <- function(x, value) .with.dimnames(x, 1, value)
`row.names<-` <- function(x, value) .with.dimnames(x, 1, value)
`colnames<-` <- function(x, value) .with.dimnames(x, 2, value)
as.matrix <- function(x, ...) UseMethod("as.matrix")
as.matrix.default <- function(x, ...) if (is.matrix(x)) x else matrix(x, dimnames = list(names(x), NULL))
as.array <- function(x) if (is.array(x)) x else array(x, length(x), list(names(x)))
slice.index <- function(x, MARGIN) {
  extents <- if (is.null(dim(x))) length(x) else dim(x)
  cells <- 0L
  for (at in rev(MARGIN)) cells <- cells * extents[at] + array(rep(seq_len(extents[at]) - 1L, each = prod(extents[seq_len(at - 1)])), extents)
  cells + 1L
}
row <- function(x) if (is.matrix(x)) matrix(seq_len(nrow(x)), nrow(x), ncol(x)) else stop("a matrix-like object is required as argument to 'row'/'col'")
col <- function(x) if (is.matrix(x)) t(matrix(seq_len(ncol(x)), ncol(x), nrow(x))) else stop("a matrix-like object is required as argument to 'row'/'col'")
# In each column, the first so many cells are `top`.
.split.columns <- function(x, counts, top) {
  counts <- pmin(counts, NROW(x))
  matrix(rep(rep(c(top, !top), length(counts)), rbind(counts, NROW(x) - counts)), NROW(x), NCOL(x))
}
upper.tri <- function(x, diag = FALSE) .split.columns(x, seq_len(NCOL(x)) - !diag, TRUE)
lower.tri <- function(x, diag = FALSE) .split.columns(x, seq_len(NCOL(x)) - diag, FALSE)
arrayInd <- function(ind, .dim) {
  strides <- cumprod(c(1, .dim))[seq_along(.dim)]
  matrix(as.integer(outer(ind - 1, strides, "%/%") %% rep(.dim, each = length(ind)) + 1), length(ind), length(.dim))
}
.diagonal <- function(rows, columns) (seq_len(min(rows, columns)) - 1) * (rows + 1) + 1
diag <- function(x = 1, nrow, ncol, names = TRUE) {
  if (is.matrix(x)) {
    places <- seq_len(min(dim(x)))
    labels <- rownames(x)[places]
    is_named <- names && identical(labels, colnames(x)[places])
    return(setNames(as.vector(x)[.diagonal(dim(x)[1], dim(x)[2])], if (is_named) labels))
  }
  if (!is.logical(x) && !is.integer(x)) x <- as.numeric(x)
  is_order <- length(x) == 1 && missing(nrow) && missing(ncol)
  rows <- as.integer(if (is_order) x else if (missing(nrow)) length(x) else nrow[1])
  columns <- if (missing(ncol)) rows else as.integer(ncol[1])
  if (is_order) x <- 1
  result <- matrix(vector(typeof(x), 1), rows, columns)
  result[.diagonal(rows, columns)] <- rep_len(x, min(rows, columns))
  result
}
`diag<-` <- function(x, value) {
  if (!is.matrix(x)) stop("only matrix diagonals can be replaced")
  if (length(value) != 1 && length(value) != min(dim(x))) stop("replacement diagonal has wrong length")
  x[.diagonal(nrow(x), ncol(x))] <- value
  x
}
toeplitz <- function(x) matrix(x[abs(outer(seq_along(x), seq_along(x), "-")) + 1], length(x))
isSymmetric <- function(object, tol = 2.2e-14) {
  is.matrix(object) && nrow(object) == ncol(object) && isTRUE(all.equal(object, t(object), tol))
}
max.col <- function(m, ties.method = "random") {
  pick <- function(row) {
    best <- which(row == max(row))
    if (length(best) > 1 && ties.method == "random") .refuse("breaking of ties at random in 'max.col'")
    if (ties.method == "last") max(best) else best[1]
  }
  unname(apply(m, 1, pick))
}

.axes <- function(x) if (is.null(dim(x))) list(names(x)) else if (is.null(dimnames(x))) vector("list", length(dim(x))) else dimnames(x)
`%o%` <- function(X, Y) outer(X, Y)
kronecker <- function(X, Y, FUN = "*", make.dimnames = FALSE, ...) {
  if (make.dimnames) .refuse("argument 'make.dimnames' of 'kronecker'")
  if (!is.array(X) && !is.array(Y)) return(as.array(as.vector(t(outer(X, Y, FUN, ...)))))
  X <- as.matrix(X)
  Y <- as.matrix(Y)
  matrix(aperm(outer(X, Y, FUN, ...), c(3, 1, 4, 2)), nrow(X) * nrow(Y))
}
`%x%` <- function(X, Y) kronecker(X, Y)
crossprod <- function(x, y = x) t(x) %*% y
tcrossprod <- function(x, y = x) (if (is.matrix(x) || is.matrix(y)) x else matrix(x)) %*% t(if (is.matrix(y)) y else unname(y))
# What the built-in `apply` leaves. `more` are the arguments for `FUN`, whose `results` it may have already.
.apply.general <- function(X, MARGIN, FUN, more, simplify, results) {
  if (is.null(dim(X))) stop("dim(X) must have a positive length")
  if (is.character(MARGIN)) MARGIN <- match(MARGIN, names(dimnames(X)))
  kept <- seq_along(dim(X))[MARGIN]
  if (anyNA(kept)) stop("'MARGIN' does not match dim(X)")
  extents <- dim(X)[kept]
  labels <- dimnames(X)[kept]
  each <- function(slices) do.call(lapply, c(list(X = slices, FUN = FUN), more))
  if (prod(extents) == 0) return(vector(typeof(each(list(vector(typeof(X), prod(dim(X)[-kept]))))[[1]]), 0))
  if (is.null(results)) results <- each(.slices(X, kept))
  first <- results[[1]]
  size <- length(first)
  is_flat <- simplify && !is.recursive(first) && all(lengths(results) == size)
  cells <- if (is_flat) as.vector(unlist(results, recursive = FALSE, use.names = FALSE)) else results
  if (is_flat && size == 0) return(cells)
  if (is_flat && size == 1 && length(kept) == 1 && is.factor(first)) cells <- unlist(results, use.names = FALSE)
  if (!is_flat || size == 1) return(if (length(kept) == 1) setNames(cells, labels[[1]]) else array(cells, extents, labels))
  rows <- list(names(first))
  if (!is.null(rows[[1]]) && !all(vapply(results, function(it) identical(names(it), rows[[1]]), NA))) rows <- list(NULL)
  inner <- dimnames(X)[-kept]
  if (length(inner) == 1 && (!is.null(rows[[1]]) || is.null(inner[[1]])) && dim(X)[-kept] == size) names(rows) <- names(inner)
  array(cells, c(size, extents), c(rows, if (is.null(labels)) vector("list", length(kept)) else labels))
}
asplit <- function(x, MARGIN) array(lapply(.slices(x, MARGIN), as.array), dim(x)[MARGIN], dimnames(x)[MARGIN])
sweep <- function(x, MARGIN, STATS, FUN = "-", check.margin = TRUE, ...) {
  if (is.character(MARGIN)) MARGIN <- match(MARGIN, names(dimnames(x)))
  turned <- c(MARGIN, seq_along(dim(x))[-MARGIN])
  match.fun(FUN)(x, aperm(array(STATS, dim(x)[turned]), order(turned)), ...)
}
scale <- function(x, center = TRUE, scale = TRUE) {
  x <- as.matrix(x)
  if (isTRUE(center)) center <- colMeans(x, na.rm = TRUE)
  if (is.numeric(center)) x <- sweep(x, 2, center)
  if (isTRUE(scale)) scale <- sqrt(colSums(x^2, na.rm = TRUE) / pmax(1, colSums(!is.na(x)) - 1))
  if (is.numeric(scale)) x <- sweep(x, 2, scale, "/")
  structure(x, "scaled:center" = if (is.numeric(center)) center, "scaled:scale" = if (is.numeric(scale)) scale)
}
norm <- function(x, type = "O") {
  if (type == "2" && NCOL(x) == 1) return(sqrt(sum(x^2)))
  if (!is.matrix(x)) stop("'A' must be a numeric matrix")
  signed <- x
  x <- abs(x + 0)
  switch(toupper(substr(type, 1, 1)),
    O = , "1" = max(colSums(x)), I = max(rowSums(x)), M = max(x), F = , E = sqrt(sum(x^2)),
    "2" = svd(signed, 0, 0)$d[1], stop("invalid 'type' of norm"))
}
