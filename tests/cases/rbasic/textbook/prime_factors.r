factorise <- function(n) {
  factors <- c()
  d <- 2
  while (d * d <= n) {
    while (n %% d == 0) {
      factors <- c(factors, d)
      n <- n / d
    }
    d <- d + 1
  }
  if (n > 1) factors <- append(factors, n)
  factors
}
for (n in c(360, 9973, 600851475143)) cat(n, "=", paste(factorise(n), collapse = " * "), "\n")
totient <- function(n) n * prod(1 - 1 / unique(factorise(n)))
sapply(2:12, totient)
