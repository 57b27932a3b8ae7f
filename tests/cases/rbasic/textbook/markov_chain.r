p <- matrix(c(0.9, 0.075, 0.025, 0.15, 0.8, 0.05, 0.25, 0.25, 0.5), nrow = 3, byrow = TRUE)
rowSums(p)
power <- function(m, n) if (n == 0) diag(nrow(m)) else if (n %% 2 == 1) m %*% power(m, n - 1) else power(m %*% m, n / 2)
round(c(1, 0, 0) %*% power(p, 100), 6)
