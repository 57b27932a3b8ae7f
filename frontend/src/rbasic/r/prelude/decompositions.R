# The QR, eigenvalue and singular value decompositions, after Golub and Van Loan's "Matrix Computations".
#
# A vector of the last two is as good as its negative, and R prints the one that LAPACK happens to reach.
# So each algorithm here makes LAPACK's choices of reflections, shifts and tests of convergence. Where
# even LAPACK's result depends on rounding, as for a repeated value, the vectors are refused.

.magnitude <- function(x) {
  largest <- max(0, abs(x))
  if (largest > 1e150 || largest > 0 && largest < 1e-150) largest * sqrt(sum((x / largest)^2)) else sqrt(sum(x * x))
}
.sign <- function(x) if (x < 0) -1 else 1
# Householder's reflection of `x` onto its first axis: the `v` of `I - v v'`, which is 0 if `x` is there.
.reflector <- function(x) {
  if (all(x[-1] == 0)) return(0 * x)
  x <- x / .magnitude(x)
  x[1] <- x[1] + .sign(x[1])
  x / sqrt(abs(x[1]))
}
.reflect.rows <- function(a, rows, v) {
  a[rows, ] <- a[rows, , drop = FALSE] - v %*% (v %*% a[rows, , drop = FALSE])
  a
}
.reflect.columns <- function(a, columns, v) {
  a[, columns] <- a[, columns, drop = FALSE] - a[, columns, drop = FALSE] %*% v %*% t(v)
  a
}
# Givens's rotation that turns the row `c(f, g)` onto its first axis, with a cosine that is not negative.
.rotation <- function(f, g) {
  turn <- if (g == 0) c(1, 0) else if (f == 0) c(0, sign(g)) else c(f, g) / (sign(f) * .magnitude(c(f, g)))
  matrix(c(turn, -turn[2], turn[1]), 2)
}
.finite.matrix <- function(x) {
  x <- unname(as.matrix(x))
  if (!is.numeric(x) && !is.logical(x) || !all(is.finite(x))) stop("infinite or missing values in 'x'")
  x + 0
}

# As in LINPACK, a column that depends on those before it moves to the end.
qr <- function(x, tol = 1e-7) {
  labels <- dimnames(as.matrix(x))
  x <- .finite.matrix(x)
  rank <- ncol(x)
  pivot <- seq_len(rank)
  qraux <- apply(x, 2, .magnitude)
  least <- tol * replace(qraux, qraux == 0, 1)
  for (step in seq_len(min(dim(x)))) {
    rows <- step:nrow(x)
    while (step <= rank && qraux[step] < least[pivot[step]]) {
      moved <- c(seq_along(pivot)[-step], step)
      x <- x[, moved, drop = FALSE]
      pivot <- pivot[moved]
      qraux <- qraux[moved]
      rank <- rank - 1L
    }
    size <- .sign(x[step, step]) * .magnitude(x[rows, step])
    if (step == nrow(x) || size == 0) next
    v <- x[rows, step] / size + (rows == step)
    for (column in seq_along(pivot)[-seq_len(step)]) {
      x[rows, column] <- x[rows, column] - sum(v * x[rows, column]) / v[1] * v
      qraux[column] <- .magnitude(x[rows[-1], column])
    }
    qraux[step] <- v[1]
    x[rows, step] <- c(-size, v[-1])
  }
  if (!is.null(labels)) dimnames(x) <- replace(labels, 2, list(labels[[2]][pivot]))
  structure(list(qr = x, rank = min(rank, nrow(x)), qraux = qraux, pivot = pivot), class = "qr")
}
is.qr <- function(x) inherits(x, "qr")
.times.q <- function(qr, y, is_transposed) {
  if (!is.qr(qr)) stop("argument is not a QR decomposition")
  if (NROW(y) != nrow(qr$qr)) stop("'qr' and 'y' must have the same number of rows")
  product <- as.matrix(y) + 0
  steps <- seq_len(min(qr$rank, NROW(y) - 1))
  for (step in if (is_transposed) steps else rev(steps)) {
    rows <- step:NROW(y)
    v <- c(qr$qraux[step], qr$qr[rows[-1], step])
    product[rows, ] <- product[rows, ] - v %o% (colSums(v * product[rows, , drop = FALSE]) / v[1])
  }
  y[] <- product
  y
}
qr.qy <- function(qr, y) .times.q(qr, y, FALSE)
qr.qty <- function(qr, y) .times.q(qr, y, TRUE)
qr.Q <- function(qr, complete = FALSE) qr.qy(qr, diag(1, nrow(qr$qr), if (complete) nrow(qr$qr) else min(dim(qr$qr))))
qr.R <- function(qr, complete = FALSE) {
  r <- replace(qr$qr, lower.tri(qr$qr), 0)
  if (complete) r else r[seq_len(min(dim(r))), , drop = FALSE]
}
qr.fitted <- function(qr, y) qr.qy(qr, qr.qty(qr, y) * (seq_len(NROW(y)) <= qr$rank))
qr.resid <- function(qr, y) qr.qy(qr, qr.qty(qr, y) * (seq_len(NROW(y)) > qr$rank))
qr.coef <- function(qr, y) {
  kept <- seq_len(qr$rank)
  labels <- colnames(qr$qr)[order(qr$pivot)]
  solution <- matrix(NA_real_, ncol(qr$qr), NCOL(y))
  if (qr$rank > 0) {
    solution[qr$pivot[kept], ] <- backsolve(qr$qr[kept, kept], as.matrix(qr.qty(qr, y))[kept, , drop = FALSE])
  }
  if (is.matrix(y)) structure(solution, dimnames = list(labels, colnames(y))) else setNames(as.vector(solution), labels)
}
solve.qr <- function(a, b) if (missing(b)) qr.solve(a) else qr.solve(a, b)
qr.solve <- function(a, b, tol = 1e-7) {
  if (!is.qr(a)) a <- qr(a, tol)
  if (a$rank != min(dim(a$qr))) stop("singular matrix 'a' in solve")
  if (missing(b)) {
    if (nrow(a$qr) != ncol(a$qr)) stop("only square matrices can be inverted")
    b <- structure(diag(nrow(a$qr)), dimnames = list(NULL, rownames(a$qr)))
  }
  solution <- qr.coef(a, b)
  replace(solution, is.na(solution), 0)
}

# Whether `parts`, the values and vectors from `decompose(x)`, survive a nudge of `x` in each direction.
.is.settled <- function(parts, decompose, x) {
  nudge <- 1 + 1e-12 * sin(seq_along(x)^2)
  is_kept <- function(near) isTRUE(all(abs(unlist(decompose(near)[-1]) - unlist(parts[-1])) < 1e-6))
  is_kept(x * nudge) && is_kept(x / nudge)
}
.unsettled <- "vectors that depend on rounding"
# A decomposition whose values can be taken, and nothing else.
.guarded <- function(parts) structure(replace(parts, -1, list(.unsettled)), class = ".unsettled")
`[[..unsettled` <- function(x, i) {
  part <- unclass(x)[[i]]
  if (identical(part, .unsettled)) print..unsettled(x) else part
}
`$..unsettled` <- function(x, name) x[[c(names(x)[startsWith(names(x), name)], name)[1]]]
`[..unsettled` <- function(x, i) sapply(names(unclass(x)[i]), function(name) x[[name]], simplify = FALSE)
print..unsettled <- function(x, ...) .refuse("choice among equally good eigenvectors or singular vectors")

eigen <- function(x, symmetric = isSymmetric(unname(as.matrix(x))), only.values = FALSE) {
  x <- .finite.matrix(x)
  if (length(x) == 0) stop("0 x 0 matrix")
  if (nrow(x) != ncol(x)) stop("non-square matrix in 'eigen'")
  parts <- if (symmetric) .symmetric.eigen(x) else .general.eigen(x)
  if (anyNA(parts$values)) .refuse("'eigen' with complex values, or values of one size,")
  if (only.values) return(list(values = parts$values, vectors = NULL))
  is_settled <- if (symmetric) !is.null(parts$vectors) else nrow(x) <= 75 && .is.settled(parts, .general.eigen, x)
  if (is_settled) structure(parts, class = "eigen") else .guarded(parts)
}
print.eigen <- function(x, ...) {
  cat("eigen() decomposition\n")
  print(unclass(x), ...)
  invisible(x)
}
# From 3 rows on, LAPACK's signs change if the matrix is multiplied by 1 + 1e-14.
.symmetric.eigen <- function(x) {
  if (nrow(x) == 1) return(list(values = x[1], vectors = diag(1)))
  if (nrow(x) == 2) return(.symmetric.pair(x[1, 1], x[2, 1], x[2, 2]))
  x[upper.tri(x)] <- t(x)[upper.tri(x)]
  form <- .schur(.hessenberg(x)$form * (abs(row(x) - col(x)) <= 1), x[0, ], TRUE)$form
  list(values = sort(diag(form), decreasing = TRUE), vectors = NULL)
}
.symmetric.pair <- function(a, b, c) {
  gap <- .magnitude(c(a - c, 2 * b))
  side <- a - c + .sign(a - c) * gap
  v <- if (abs(side) > abs(2 * b)) c(-2 * b / side, 1) else if (b == 0) c(1, 0) else c(1, -side / (2 * b))
  if (.sign(a + c) == .sign(a - c)) v <- c(-v[2], v[1])
  far <- (a + c + .sign(a + c) * gap) / 2
  near <- if (far == 0) 0 else if (abs(a) > abs(c)) a / far * c - b / far * b else c / far * a - b / far * b
  ranked <- if (far < near) 2:1 else 1:2
  list(values = c(far, near)[ranked], vectors = cbind(v, c(-v[2], v[1]), deparse.level = 0)[, ranked] / .magnitude(v))
}
.general.eigen <- function(x) {
  balanced <- .balance(x)
  reduced <- .hessenberg(balanced$form)
  schur <- .schur(reduced$form, reduced$basis, FALSE)
  if (is.null(schur)) return(list(values = NA, vectors = NA))
  values <- diag(schur$form)
  vectors <- diag(nrow(x))
  for (at in seq_along(values)[-1]) {
    above <- seq_len(at - 1)
    shifted <- schur$form[above, above, drop = FALSE]
    least <- max(.Machine$double.eps * abs(values[at]), 1e-100)
    diag(shifted) <- ifelse(abs(values[above] - values[at]) < least, least, values[above] - values[at])
    vectors[above, at] <- backsolve(shifted, -schur$form[above, at])
  }
  vectors[balanced$order, ] <- balanced$scales * schur$basis %*% vectors
  ranked <- order(-abs(values))
  is_tied <- abs(diff(abs(values[ranked]))) < 1e-7 * max(abs(values)) & diff(values[ranked]) != 0
  if (any(is_tied) && nrow(x) > 2) return(list(values = NA, vectors = NA))
  list(values = values[ranked], vectors = matrix(apply(vectors, 2, function(z) z / .magnitude(z))[, ranked], nrow(x)))
}
# Parlett and Reinsch's balancing: values that stand alone move to the ends, and powers of 2 even out the rest.
.balance <- function(x) {
  order <- seq_len(nrow(x))
  inner <- order
  for (is_by_rows in c(TRUE, FALSE)) while (length(inner) > 1) {
    links <- x[order[inner], order[inner]] != 0 & diag(length(inner)) == 0
    alone <- inner[(if (is_by_rows) rowSums(links) else colSums(links)) == 0]
    if (length(alone) == 0) break
    pair <- if (is_by_rows) c(max(alone), max(inner)) else c(min(alone), min(inner))
    order[pair] <- order[rev(pair)]
    inner <- inner[inner != pair[2]]
  }
  x <- x[order, order, drop = FALSE]
  scales <- rep(1, nrow(x))
  repeat {
    before <- scales
    for (at in inner) {
      down <- .magnitude(x[inner, at])
      across <- .magnitude(x[at, inner])
      if (down == 0 || across == 0) next
      by <- 2^floor((log2(across) - log2(down)) / 2 + 0.5)
      if (down * by >= 2 * across / by) by <- by / 2
      if (down * by + across / by >= 0.95 * (down + across)) next
      scales[at] <- scales[at] * by
      x[at, ] <- x[at, ] / by
      x[, at] <- x[, at] * by
    }
    if (identical(scales, before)) return(list(form = x, order = order, scales = scales))
  }
}
# `x` is `basis %*% form %*% t(basis)`, and `form` has zeros below its first subdiagonal.
.hessenberg <- function(x) {
  basis <- diag(nrow(x))
  for (step in seq_len(max(nrow(x) - 2, 0))) {
    rest <- (step + 1):nrow(x)
    v <- .reflector(x[rest, step])
    x <- .reflect.rows(.reflect.columns(x, rest, v), rest, v)
    x[rest[-1], step] <- 0
    basis <- .reflect.columns(basis, rest, v)
  }
  list(form = x, basis = basis)
}
# Makes a Hessenberg form triangular by Francis's double shifts. `NULL` if it has complex eigenvalues.
.schur <- function(h, basis, is_symmetric) {
  last <- nrow(h)
  sweeps <- 0
  while (last > 1) {
    first <- last
    while (first > 1 && !.is.split(h, first, is_symmetric)) first <- first - 1
    if (first > 1) h[first, first - 1] <- 0
    if (first == last - 1) {
      turn <- .triangulating(h[first:last, first:last], is_symmetric)
      if (is.null(turn)) return(NULL)
      h[first:last, ] <- t(turn) %*% h[first:last, ]
      h[, first:last] <- h[, first:last] %*% turn
      h[last, first] <- 0
      basis[, first:last] <- basis[, first:last] %*% turn
    }
    if (first >= last - 1) {
      last <- first - 1
      sweeps <- 0
      next
    }
    sweeps <- sweeps + 1
    if (sweeps > 300) stop("the eigenvalues did not converge")
    bulge <- .francis.bulge(h, first, last, sweeps)
    for (at in bulge$row:(last - 1)) {
      rows <- at:min(at + 2, last)
      v <- .reflector(if (at == bulge$row) bulge$column else h[rows, at - 1])
      h <- .reflect.columns(.reflect.rows(h, rows, v), rows, v)
      if (at > 1) h[rows[-1], at - 1] <- 0
      basis <- .reflect.columns(basis, rows, v)
    }
  }
  list(form = h, basis = basis)
}
# Whether the element to the left of a diagonal one is negligible, by Ahues and Tisseur's test.
.is.split <- function(h, at, is_symmetric) {
  below <- abs(h[at, at - 1])
  beside <- abs(h[at, at]) + abs(h[at - 1, at - 1])
  if (beside == 0 || is_symmetric) beside <- beside + sum(abs(c(0, if (at > 2) h[at - 1, at - 2], if (at < nrow(h)) h[at + 1, at])))
  gap <- abs(h[at, at] * (h[at - 1, at - 1] - h[at, at]))
  below < 1e-290 ||
    below <= .Machine$double.eps * beside && (is_symmetric || below * abs(h[at - 1, at]) <= .Machine$double.eps * gap)
}
# The row at which a sweep starts, and the column that it reflects first. Each tenth sweep has odd shifts.
.francis.bulge <- function(h, first, last, sweeps) {
  corner <- h[last - 1:0, last - 1:0]
  if (sweeps %% 10 == 0) {
    at <- if (sweeps %% 20 == 0) last else first + 2
    size <- abs(h[at, at - 1]) + abs(h[at - 1, at - 2])
    corner <- size * matrix(c(0.75, 1, -0.4375, 0.75), 2) + diag(diag(h)[if (sweeps %% 20 == 0) last else first], 2)
  }
  half <- (corner[1, 1] - corner[2, 2]) / 2
  square <- half^2 + corner[1, 2] * corner[2, 1]
  shift <- corner[2, 2] + half - .sign(half) * sqrt(max(square, 0))
  for (at in (last - 2):first) {
    lead <- h[at, at] - shift
    column <- c(h[at, at + 1] + (lead^2 - min(square, 0)) / h[at + 1, at], lead + h[at + 1, at + 1] - shift, h[at + 2, at + 1])
    if (at == first) break
    if (abs(h[at, at - 1]) * sum(abs(column[-1])) <= .Machine$double.eps * abs(column[1]) * sum(abs(diag(h)[at + -1:1]))) break
  }
  list(row = at, column = column * sign(h[at + 1, at]))
}
# The rotation that makes a 2 by 2 block triangular, if its eigenvalues are real.
.triangulating <- function(block, is_symmetric) {
  if (is_symmetric) block[1, 2] <- block[2, 1]
  if (block[1, 2] == 0) return(matrix(c(0, 1, -1, 0), 2))
  half <- (block[1, 1] - block[2, 2]) / 2
  square <- half^2 + block[1, 2] * block[2, 1]
  if (square < 0) return(NULL)
  turn <- c(half + .sign(half) * sqrt(square), block[2, 1])
  matrix(c(turn, -turn[2], turn[1]), 2) / .magnitude(turn)
}

svd <- function(x, nu = min(dim(x)), nv = min(dim(x))) {
  x <- .finite.matrix(x)
  if (length(x) == 0) stop("a dimension is zero")
  if (max(nu, nv) > min(dim(x))) .refuse("'svd' with more vectors than values")
  parts <- .singular(x)
  if (nu + nv == 0) return(parts["d"])
  is_settled <- min(dim(x)) <= 25 && min(parts$d) > 1e-12 * max(parts$d) && .is.settled(parts, .singular, x)
  parts$u <- if (nu > 0) parts$u[, seq_len(nu), drop = FALSE]
  parts$v <- if (nv > 0) parts$v[, seq_len(nv), drop = FALSE]
  if (is_settled) parts else .guarded(parts)
}
.singular <- function(x) {
  size <- min(dim(x))
  kept <- seq_len(size)
  # A matrix that is far from square is first made triangular.
  if (max(dim(x)) >= (11 * size) %/% 6 && nrow(x) != ncol(x)) {
    is_wide <- ncol(x) > size
    tall <- .bidiagonal(if (is_wide) t(x) else x, FALSE)
    parts <- .singular(if (is_wide) t(tall$form) else tall$form)
    side <- if (is_wide) "v" else "u"
    return(replace(parts, side, list(tall$u %*% parts[[side]])))
  }
  parts <- if (ncol(x) == size) .bidiagonal(x, TRUE) else .transposed(.bidiagonal(t(x), TRUE))
  if (ncol(x) > size) for (at in kept[-1]) parts <- .turn.rows(parts, at - 1:0, parts$form[at - 1:0, at - 1])
  if (size == 1) return(list(d = abs(parts$form[1]), u = parts$u * .sign(parts$form[1]), v = parts$v))
  parts <- .diagonalise(parts)
  d <- diag(parts$form)
  ranked <- order(-abs(d))
  list(d = abs(d)[ranked], u = parts$u[, ranked, drop = FALSE], v = t(t(parts$v) * ifelse(d < 0, -1, 1))[, ranked, drop = FALSE])
}
# A tall `x` is `u %*% form %*% t(v)`, where `form` is upper bidiagonal, or else only triangular.
.bidiagonal <- function(x, has_two_sides) {
  u <- diag(nrow(x))
  v <- diag(ncol(x))
  kept <- seq_len(ncol(x))
  for (step in kept) {
    rows <- step:nrow(x)
    mirror <- .reflector(x[rows, step])
    x <- .reflect.rows(x, rows, mirror)
    x[rows[-1], step] <- 0
    u <- .reflect.columns(u, rows, mirror)
    if (!has_two_sides || step == ncol(x)) next
    columns <- (step + 1):ncol(x)
    mirror <- .reflector(x[step, columns])
    x <- .reflect.columns(x, columns, mirror)
    x[step, columns[-1]] <- 0
    v <- .reflect.columns(v, columns, mirror)
  }
  list(form = x[kept, , drop = FALSE], u = u[, kept, drop = FALSE], v = v)
}
.transposed <- function(parts) list(form = t(parts$form), u = parts$v, v = parts$u)
.reversed <- function(parts) {
  back <- nrow(parts$form):1
  list(form = t(parts$form)[back, back], u = parts$v[, back], v = parts$u[, back])
}
# Rotates two rows so that the column `along` would lose its second element.
.turn.rows <- function(parts, rows, along) {
  turn <- .rotation(along[1], along[2])
  parts$form[rows, ] <- t(turn) %*% parts$form[rows, ]
  parts$u[, rows] <- parts$u[, rows] %*% turn
  parts
}
# Makes a bidiagonal form diagonal, by Demmel and Kahan's method. A block is swept from its larger end.
.diagonalise <- function(parts) {
  tolerance <- 2^(-53 * 7 / 8)
  last <- nrow(parts$form)
  negligible <- tolerance * min(.estimates(parts$form)) / sqrt(last)
  swept <- 0
  for (sweeps in seq_len(100 * last)) {
    if (last <= 1) return(parts)
    first <- last
    while (first > 1 && abs(parts$form[first - 1, first]) > negligible) first <- first - 1
    if (first > 1) parts$form[first - 1, first] <- 0
    if (first == last - 1) parts <- .singular.pair(parts, first:last)
    if (first >= last - 1) {
      last <- first - 1
      next
    }
    if (first > max(swept) || last < min(swept)) is_down <- abs(parts$form[first, first]) >= abs(parts$form[last, last])
    block <- if (is_down) first:last else nrow(parts$form) + 1 - last:first
    if (!is_down) parts <- .reversed(parts)
    b <- parts$form[block, block]
    small <- abs(diag(b[, -1])) <= tolerance * .estimates(b)[-nrow(b)]
    split <- if (abs(b[nrow(b) - 1, nrow(b)]) <= tolerance * abs(b[nrow(b), nrow(b)])) nrow(b) - 1 else which(small)[1]
    if (is.na(split)) {
      swept <- c(first, last)
      parts <- .sweep.down(parts, block, nrow(parts$form) * tolerance * min(.estimates(b)) / max(abs(b)) > 0.01 * tolerance)
    } else {
      parts$form[block[split], block[split] + 1] <- 0
    }
    if (!is_down) parts <- .reversed(parts)
  }
  stop("the singular values did not converge")
}
# The least of these is near the least singular value of a bidiagonal matrix.
.estimates <- function(b) {
  all <- abs(diag(b))
  for (at in seq_along(all)[-1]) if (all[at - 1] > 0) all[at] <- all[at] * all[at - 1] / (all[at - 1] + abs(b[at - 1, at]))
  all
}
.sweep.down <- function(parts, block, is_shifted) {
  first <- block[1]
  last <- block[length(block)]
  corner <- abs(parts$form[last - 1:0, last - 1:0])
  larger <- (.magnitude(c(sum(diag(corner)), corner[1, 2])) + .magnitude(c(diff(diag(corner)), corner[1, 2]))) / 2
  shift <- if (is_shifted) corner[1, 1] / larger * corner[2, 2] else 0
  if (is_shifted && (shift / parts$form[first, first])^2 < 2^-53) shift <- 0
  for (at in first:(last - 1)) {
    pair <- at + 0:1
    along <- parts$form[max(at - 1, first), pair]
    if (shift == 0 && .magnitude(parts$form[at, pair]) > .magnitude(along)) along <- parts$form[at, pair]
    if (shift > 0 && at == first) along[1] <- (abs(along[1]) - shift) * (sign(along[1]) + shift / along[1])
    parts <- .transposed(.turn.rows(.transposed(parts), pair, along))
    if (at > first) parts$form[at - 1, at + 1] <- 0
    if (shift == 0) parts$form[at, at + 1] <- 0
    parts <- .turn.rows(parts, pair, parts$form[pair, at])
    parts$form[at + 1, at] <- 0
  }
  parts
}
# Diagonalises a 2 by 2 block, with its larger value first.
.singular.pair <- function(parts, pair) {
  b <- parts$form[pair, pair]
  is_swapped <- abs(b[2, 2]) > abs(b[1, 1])
  unit <- (if (is_swapped) t(b)[2:1, 2:1] else b) / max(abs(b))
  angle <- atan2(2 * unit[1, 1] * unit[1, 2], unit[1, 1]^2 - unit[1, 2]^2 - unit[2, 2]^2) / 2
  right <- c(cos(angle), sin(angle))
  left <- unit %*% right
  left <- left / (.sign(left[1]) * .magnitude(left))
  turn <- function(first) matrix(c(first, -first[2], first[1]), 2)
  u <- turn(if (is_swapped) rev(right) else left)
  v <- turn(if (is_swapped) rev(left) else right)
  larger <- sum(u[, 1] * b %*% v[, 1])
  parts$form[pair, pair] <- c(larger, 0, 0, b[1, 1] / larger * b[2, 2])
  parts$u[, pair] <- parts$u[, pair] %*% u
  parts$v[, pair] <- parts$v[, pair] %*% v
  parts
}
