lower <- function(n, lo = mid - 1, mid = n / 2) lo
lower(10)
weighted <- function(x, w = rep(1, n)) {
  n <- length(x)
  sum(x * w)
}
weighted(1:3)
n <- 1
s <- 1
average <- function(x, m = s / n) {
  n <- length(x)
  s <- sum(x)
  m
}
average(1:3)
unused <- function(a, b = stop("b is needed")) a
unused(1)
captured <- function(a, b = a * 2) function() b
captured(4)()
hidden <- function(x, n = length(x)) {
  square <- function(n) n * n
  x <- x[x > 1]
  square(n)
}
hidden(1:3)
outside <- function(n = k) {
  k <- 1
  n <<- 5
  k <- 2
  n
}
outside()
