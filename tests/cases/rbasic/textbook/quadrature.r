trapezoid <- function(f, a, b, n = 100) {
  y <- f(seq(a, b, length.out = n + 1))
  (b - a) / n * (sum(y) - (y[1] + y[n + 1]) / 2)
}
simpson <- function(f, a, b, n = 100) {
  weights <- c(1, rep(c(4, 2), length.out = n - 1), 1)
  (b - a) / (3 * n) * sum(weights * f(a + (0:n) * (b - a) / n))
}
trapezoid(sin, 0, pi); simpson(sin, 0, pi); simpson(function(x) exp(-x^2 / 2) / sqrt(2 * pi), -1.96, 1.96, n = 1000)
