bisect <- function(f, low, high, tol = 1e-10) {
  if (sign(f(low)) == sign(f(high))) stop("no change of sign")
  while (high - low > tol) {
    middle <- (low + high) / 2
    if (f(low) * f(middle) <= 0) high <- middle else low <- middle
  }
  (low + high) / 2
}
newton <- function(f, x, h = 1e-6) {
  for (i in 1:4) {
    x <- x - f(x) * 2 * h / (f(x + h) - f(x - h))
    cat(sprintf("%2d  %.8f\n", i, x))
  }
  invisible(x)
}
bisect(function(x) x^3 - x - 2, 1, 2)
newton(function(x) cos(x) - x, 1)
