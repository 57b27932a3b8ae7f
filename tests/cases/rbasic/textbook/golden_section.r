minimise <- function(f, a, b) {
  ratio <- (sqrt(5) - 1) / 2
  while (abs(b - a) > 1e-7) {
    c <- b - ratio * (b - a); d <- a + ratio * (b - a)
    if (f(c) < f(d)) b <- d else a <- c
  }
  c(a, f(a))
}
round(minimise(function(x) x * log(x), 0.1, 2), 5)
