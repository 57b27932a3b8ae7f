lagrange <- function(xs, ys, x) {
  sum(sapply(seq_along(xs), function(i) ys[i] * prod((x - xs[-i]) / (xs[i] - xs[-i]))))
}
horner <- function(coefficients, x) {
  total <- 0
  for (a in rev(coefficients)) total <- total * x + a
  total
}
xs <- c(0, 1, 2, 4); ys <- log(1 + xs)
coefficients <- solve(outer(xs, 0:3, "^"), ys)
lagrange(xs, ys, 3); horner(coefficients, c(0.5, 3))
