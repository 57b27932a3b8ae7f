# Roots, minima and interpolation. R's results are only as exact as their tolerance, so each method
# here is the one that R's help page cites, and takes the same steps.

# Brent's ZEROIN, from "Algorithms for Minimization without Derivatives" (1973).
uniroot <- function(f, interval, ..., lower = min(interval), upper = max(interval), tol = .Machine$double.eps^0.25,
                    maxiter = 1000) {
  f <- match.fun(f)
  .refuse.among(list(...), c("f.lower", "f.upper", "extendInt", "check.conv", "trace"), "uniroot")
  if (!missing(interval) && length(interval) != 2) stop("'interval' must be a vector of length 2")
  if (!isTRUE(lower < upper)) stop("lower < upper  is not fulfilled")
  point <- function(x) c(x, .clamped(f(x, ...)))
  # Each point is a place and its value. The root lies between `best` and `other`.
  other <- before <- c(lower, f(lower, ...))
  best <- c(upper, f(upper, ...))
  if (is.na(other[2])) stop("f.lower = f(lower) is NA")
  if (is.na(best[2])) stop("f.upper = f(upper) is NA")
  if (sign(other[2]) * sign(best[2]) > 0) stop("f() values at end points not of opposite sign")
  result <- function(root, steps, width) {
    list(root = root, f.root = f(root, ...), iter = as.integer(steps), init.it = NA_integer_, estim.prec = width)
  }
  if (other[2] == 0 || best[2] == 0) return(result(as.numeric(if (other[2] == 0) lower else upper), 0, 0))
  for (steps in 0:maxiter) {
    last_step <- best[1] - before[1]
    if (abs(other[2]) < abs(best[2])) {
      before <- best
      best <- other
      other <- before
    }
    least <- 2 * .Machine$double.eps * abs(best[1]) + tol / 2
    width <- other[1] - best[1]
    step <- width / 2
    if (abs(step) <= least || best[2] == 0) return(result(best[1], steps, abs(width)))
    if (abs(last_step) >= least && abs(before[2]) > abs(best[2])) {
      s <- best[2] / before[2]
      q <- before[2] / other[2]
      r <- best[2] / other[2]
      is_linear <- before[1] == other[1]
      p <- if (is_linear) width * s else s * (width * q * (q - r) - (best[1] - before[1]) * (r - 1))
      q <- (if (is_linear) 1 - s else (q - 1) * (r - 1) * (s - 1)) * if (isTRUE(p > 0)) -1 else 1
      if (isTRUE(abs(p) < 0.75 * width * q - abs(least * q) / 2 && abs(p) < abs(last_step * q / 2))) step <- abs(p) / q
    }
    before <- best
    best <- point(best[1] + if (abs(step) >= least) step else if (step > 0) least else -least)
    if (sign(best[2]) * sign(other[2]) > 0) other <- before
  }
  warning("_NOT_ converged in ", maxiter, " iterations")
  result(best[1], maxiter, NA_real_)
}
# Parameters that R has and we lack must not go on to the program's function.
.refuse.among <- function(given, lacking, caller) {
  for (name in intersect(names(given), lacking)) .refuse(paste0("argument '", name, "' of '", caller, "'"))
}
.clamped <- function(value) {
  if (!is.numeric(value) || length(value) != 1) stop("invalid function value")
  if (is.finite(value)) return(as.vector(value))
  warning("NA/Inf replaced by maximum positive value")
  if (isTRUE(value < 0)) -.Machine$double.xmax else .Machine$double.xmax
}

# Brent's FMIN, from the same book: parabolas, and golden sections where those fail.
optimize <- function(f, interval, ..., lower = min(interval), upper = max(interval), maximum = FALSE,
                     tol = .Machine$double.eps^0.25) {
  f <- match.fun(f)
  if (!isTRUE(lower < upper)) stop("'xmin' not less than 'xmax'")
  point <- function(x) {
    value <- .clamped(if (maximum) -f(x, ...) else f(x, ...))
    c(x, if (value == -.Machine$double.xmax) -value else value)
  }
  golden <- (3 - sqrt(5)) / 2
  best <- second <- third <- point(lower + golden * (upper - lower))
  step <- earlier <- 0
  repeat {
    x <- best[1]
    middle <- (lower + upper) / 2
    least <- sqrt(.Machine$double.eps) * abs(x) + tol / 3
    if (abs(x - middle) <= 2 * least - (upper - lower) / 2) break
    p <- q <- limit <- 0
    if (abs(earlier) > least) {
      r <- (x - second[1]) * (best[2] - third[2])
      q <- (x - third[1]) * (best[2] - second[2])
      p <- ((x - third[1]) * q - (x - second[1]) * r) * if (isTRUE(q > r)) -1 else 1
      q <- abs(2 * (q - r))
      limit <- earlier
      earlier <- step
    }
    if (isTRUE(abs(p) < abs(q * limit / 2) && p > q * (lower - x) && p < q * (upper - x))) {
      step <- p / q
      if (min(x + step - lower, upper - (x + step)) < 2 * least) step <- if (x < middle) least else -least
    } else {
      earlier <- (if (x < middle) upper else lower) - x
      step <- golden * earlier
    }
    tried <- point(x + if (abs(step) >= least) step else if (step > 0) least else -least)
    is_better <- tried[2] <= best[2]
    bound <- if (is_better) x else tried[1]
    if ((tried[1] < x) == is_better) upper <- bound else lower <- bound
    if (is_better || tried[2] <= second[2] || second[1] == x) {
      third <- second
      second <- if (is_better) best else tried
      if (is_better) best <- tried
    } else if (tried[2] <= third[2] || third[1] == x || third[1] == second[1]) {
      third <- tried
    }
  }
  setNames(list(x, f(x, ...)), c(if (maximum) "maximum" else "minimum", "objective"))
}
optimise <- function(f, interval, ...) optimize(f, interval, ...)

# The points to interpolate, in order, with one `y` for each `x`.
.knots <- function(x, y, ties) {
  if (is.null(y) && (is.list(x) || is.matrix(x))) return(if (is.list(x)) .knots(x$x, x$y, ties) else .knots(x[, 1], x[, 2], ties))
  if (is.null(y)) return(.knots(seq_along(x), x, ties))
  if (is.list(ties)) .refuse("argument 'ties' as a list")
  if (length(x) != length(y)) stop("'x' and 'y' lengths differ")
  kept <- which(!is.na(x) & !is.na(y))
  if (!identical(ties, "ordered")) kept <- kept[order(x[kept])]
  x <- as.numeric(x[kept])
  y <- as.numeric(y[kept])
  if (identical(ties, "ordered") || !anyDuplicated(x)) return(list(x = x, y = y))
  if (is.null(ties)) warning("collapsing to unique 'x' values")
  list(x = unique(x), y = as.vector(tapply(y, match(x, x), if (is.null(ties)) mean else ties)))
}
approxfun <- function(x, y = NULL, method = "linear", yleft = NULL, yright = NULL, rule = 1, f = 0, ties = NULL) {
  is_linear <- match.arg(method, c("linear", "constant")) == "linear"
  knots <- .knots(x, y, ties)
  x <- knots$x
  y <- knots$y
  last <- length(x)
  if (last < 1 + is_linear) stop(if (is_linear) "need at least two non-NA values to interpolate" else "zero non-NA points")
  if (is.null(yleft)) yleft <- if (rule[1] == 2) y[1] else NA
  if (is.null(yright)) yright <- if (rule[length(rule)] == 2) y[last] else NA
  function(v) {
    v <- as.numeric(v)
    low <- pmax(findInterval(v, x), 1)
    between <- if (is_linear) y[low] + (y[low + 1] - y[low]) * ((v - x[low]) / (x[low + 1] - x[low]))
               else (if (f == 1) 0 else y[low] * (1 - f)) + if (f == 0) 0 else y[low + 1] * f
    as.numeric(ifelse(v < x[1], yleft, ifelse(v > x[last], yright, ifelse(v == x[low], y[low], between))))
  }
}
approx <- function(x, y = NULL, xout, method = "linear", n = 50, yleft = NULL, yright = NULL, rule = 1, f = 0, ties = NULL) {
  knots <- .knots(x, y, ties)
  if (missing(xout)) xout <- seq(min(knots$x), max(knots$x), length.out = n)
  list(x = xout, y = approxfun(knots, NULL, method, yleft, yright, rule, f, "ordered")(xout))
}
# A cubic spline. Forsythe, Malcolm and Moler's ends as the cubics through its first and last four points.
splinefun <- function(x, y = NULL, method = "fmm", ties = NULL) {
  if (!(method %in% c("fmm", "natural"))) .refuse(paste0("spline method '", method, "'"))
  knots <- .knots(x, y, ties)
  places <- knots$x
  y <- knots$y
  last <- length(y)
  if (last < 2) .refuse("spline of fewer than two points")
  widths <- diff(places)
  slopes <- diff(y) / widths
  # The equations for a sixth of the second derivative at each point are tridiagonal.
  own <- c(1, 2 * (widths[-1] + widths[-length(widths)]), 1)
  wanted <- c(0, diff(slopes), 0)
  beside <- widths
  if (method == "natural" || last == 2) beside[c(1, last - 1)] <- 0 else own[c(1, last)] <- -widths[c(1, last - 1)]
  if (method == "fmm" && last > 3) {
    third <- diff(diff(slopes) / diff(places, 2)) / diff(places, 3)
    wanted[c(1, last)] <- c(third[1] * widths[1]^2, -third[last - 3] * widths[last - 1]^2)
  }
  for (at in 2:last) {
    share <- beside[at - 1] / own[at - 1]
    own[at] <- own[at] - share * beside[at - 1]
    wanted[at] <- wanted[at] - share * wanted[at - 1]
  }
  bends <- wanted / own
  for (at in (last - 1):1) bends[at] <- (wanted[at] - beside[at] * bends[at + 1]) / own[at]
  linear <- c(slopes - widths * (bends[-1] + 2 * bends[-last]), slopes[last - 1] + widths[last - 1] * (bends[last - 1] + 2 * bends[last]))
  cubic <- diff(bends) / widths
  cubic <- c(cubic, if (method == "fmm") cubic[last - 1] else 0)
  function(x, deriv = 0) {
    if (!(deriv %in% 0:3)) stop("'deriv' must be between 0 and 3")
    at <- pmax(findInterval(x, places), 1)
    dx <- as.numeric(x) - places[at]
    d <- cubic[at] * (method == "fmm" | dx >= 0)
    switch(deriv + 1,
      y[at] + dx * (linear[at] + dx * (3 * bends[at] + dx * d)),
      linear[at] + dx * (6 * bends[at] + dx * 3 * d),
      6 * bends[at] + dx * 6 * d,
      6 * d)
  }
}
spline <- function(x, y = NULL, n, method = "fmm", xmin, xmax, xout, ties = NULL) {
  knots <- .knots(x, y, ties)
  if (missing(xout)) {
    if (missing(n)) n <- 3 * length(knots$x)
    xout <- seq(if (missing(xmin)) min(knots$x) else xmin, if (missing(xmax)) max(knots$x) else xmax, length.out = n)
  }
  list(x = xout, y = splinefun(knots, NULL, method, "ordered")(xout))
}

# R goes by way of the Fourier transform, and so has rounding errors where these sums have none.
convolve <- function(x, y, conj = TRUE, type = c("circular", "open", "filter")) {
  type <- match.arg(type)
  size <- length(x)
  width <- length(y)
  if (type == "circular" && size != width) stop("length mismatch in convolution")
  if (type != "circular") x <- c(rep(0, width - 1), x)
  lags <- (seq_len(width) - 1) * if (conj) 1 else -1
  sums <- vapply(seq_along(x) - 1, function(at) sum(x[(at + lags) %% length(x) + 1] * as.numeric(y)), 0)
  if (type == "filter") sums[width - 1 + seq_len(max(size - width + 1, 0))] else sums
}
