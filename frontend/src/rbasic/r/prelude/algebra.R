# Linear algebra. `.solve` and `.pivots` are RBasic's elimination.

solve <- function(a, b, ...) UseMethod("solve")
solve.default <- function(a, b, tol = .Machine$double.eps) {
  a <- as.matrix(a)
  if (!is.numeric(a) && !is.logical(a)) stop("'a' must be a numeric matrix")
  if (nrow(a) != ncol(a)) stop("'a' (", nrow(a), " x ", ncol(a), ") must be square")
  if (missing(b)) b <- structure(diag(nrow(a)), dimnames = list(NULL, rownames(a)))
  if (NROW(b) != nrow(a)) stop("'b' (", NROW(b), " x ", NCOL(b), ") must be compatible with 'a' (", nrow(a), " x ", ncol(a), ")")
  x <- .solve(a, b, tol)
  if (is.null(x)) {
    zero <- which(.pivots(a) == 0)[1]
    if (is.na(zero)) stop("system is computationally singular")
    stop("Lapack routine dgesv: system is exactly singular: U[", zero, ",", zero, "] = 0")
  }
  if (is.matrix(b)) structure(x, dimnames = list(colnames(a), colnames(b))) else setNames(as.vector(x), colnames(a))
}
determinant <- function(x, logarithm = TRUE) {
  if (!is.matrix(x) || nrow(x) != ncol(x)) stop("'x' must be a square matrix")
  pivots <- .pivots(x)
  modulus <- if (logarithm) Reduce(`+`, log(abs(pivots)), 0) else Reduce(`*`, abs(pivots), 1)
  sign <- if (sum(pivots < 0, na.rm = TRUE) %% 2 == 1 && !(0 %in% pivots)) -1L else 1L
  structure(list(modulus = structure(modulus, logarithm = logarithm), sign = sign), class = "det")
}
# R's determinant goes by way of its logarithm, and has the rounding of that.
det <- function(x) {
  parts <- determinant(x)
  parts$sign * exp(as.vector(parts$modulus))
}
chol <- function(x) {
  x <- as.matrix(x) + 0
  if (nrow(x) != ncol(x)) stop("'a' must be a square matrix")
  x[lower.tri(x)] <- 0
  for (step in seq_len(nrow(x))) {
    done <- seq_len(step - 1)
    rest <- step:ncol(x)
    row <- x[step, rest] - colSums(x[done, step] * x[done, rest, drop = FALSE])
    if (!isTRUE(row[1] > 0)) stop("the leading minor of order ", step, " is not positive definite")
    x[step, rest] <- c(sqrt(row[1]), row[-1] / sqrt(row[1]))
  }
  x
}
chol2inv <- function(x) tcrossprod(backsolve(x, diag(NCOL(x))))
backsolve <- function(r, x, k = NCOL(r), upper.tri = TRUE, transpose = FALSE) {
  if (k != NCOL(r)) .refuse("argument 'k' of 'backsolve'")
  r <- as.matrix(r)
  if (transpose) r <- t(r)
  solution <- unname(as.matrix(x)) + 0
  done <- integer()
  for (row in if (upper.tri != transpose) ncol(r):1 else seq_len(ncol(r))) {
    if (r[row, row] == 0) stop("singular matrix in 'backsolve'. First zero in diagonal [", which(diag(r) == 0)[1], "]")
    solution[row, ] <- (solution[row, ] - colSums(r[row, done] * solution[done, , drop = FALSE])) / r[row, row]
    done <- c(done, row)
  }
  if (is.matrix(x)) solution else as.vector(solution)
}
forwardsolve <- function(l, x, k = NCOL(l), upper.tri = FALSE, transpose = FALSE) backsolve(l, x, k, upper.tri, transpose)
