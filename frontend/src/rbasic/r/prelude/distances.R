# Distances between the rows of a matrix.

dist <- function(x, method = "euclidean", diag = FALSE, upper = FALSE, p = 2) {
  method <- match.arg(method, c("euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"))
  x <- as.matrix(x)
  between <- function(one, other) {
    parts <- abs(x[one, ] - x[other, ])
    if (method == "canberra") parts <- ifelse(parts == Inf, 1, parts / (abs(x[one, ]) + abs(x[other, ])))
    is_known <- if (method == "binary") is.finite(parts) else !is.na(parts)
    parts <- parts[is_known]
    if (length(parts) == 0) return(NA_real_)
    # A sum with gaps is scaled up to the whole row.
    total <- function(terms) Reduce(`+`, terms) / mean(is_known)
    is_set <- cbind(x[one, is_known], x[other, is_known]) != 0
    switch(method,
      euclidean = sqrt(total(parts^2)), maximum = max(parts), manhattan = , canberra = total(parts),
      binary = sum(rowSums(is_set) == 1) / max(sum(rowSums(is_set) > 0), 1), minkowski = total(parts^p)^(1 / p))
  }
  firsts <- seq_len(max(nrow(x) - 1, 0))
  is_plain <- method %in% c("euclidean", "manhattan", "maximum") && length(x) > 0 && all(is.finite(x))
  all <- if (is_plain) .row.distances(x, method) else lapply(firsts, function(one) vapply((one + 1):nrow(x), between, 0, one))
  structure(as.numeric(unlist(all)), Size = nrow(x), Labels = rownames(x), Diag = diag, Upper = upper, method = method, class = "dist")
}
as.dist <- function(m, diag = FALSE, upper = FALSE) {
  m <- as.matrix(m)
  labels <- if (is.null(rownames(m))) colnames(m) else rownames(m)
  structure(m[lower.tri(m)], Labels = labels, Size = nrow(m), class = "dist", Diag = diag, Upper = upper)
}
as.matrix.dist <- function(x, ...) {
  size <- attr(x, "Size")
  labels <- if (is.null(attr(x, "Labels"))) seq_len(size) else attr(x, "Labels")
  square <- matrix(0, size, size, dimnames = list(labels, labels))
  square[lower.tri(square)] <- as.vector(x)
  square + t(square)
}
print.dist <- function(x, diag = attr(x, "Diag"), upper = attr(x, "Upper"), digits = getOption("digits")) {
  if (length(x) == 0) {
    cat("dist(0)\n")
    return(invisible(x))
  }
  cells <- format(as.matrix.dist(x), digits = digits)
  cells[!upper & upper.tri(cells) | !diag & row(cells) == col(cells)] <- ""
  if (!diag && !upper) cells <- cells[-1, -ncol(cells), drop = FALSE]
  print(cells, quote = FALSE, right = TRUE)
  invisible(x)
}
mahalanobis <- function(x, center, cov, inverted = FALSE) {
  x <- if (is.matrix(x)) x else t(x)
  if (!isFALSE(center)) x <- t(t(x) - center)
  setNames(rowSums(x %*% (if (inverted) cov else solve(cov)) * x), rownames(x))
}
