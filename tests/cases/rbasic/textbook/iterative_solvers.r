a <- diag(4, 5) - (abs(outer(1:5, 1:5, "-")) == 1); b <- 1:5
x <- numeric(5)
for (sweep in 1:40) for (i in 1:5) x[i] <- (b[i] - a[i, -i] %*% x[-i]) / a[i, i]
x
x <- numeric(5); r <- b; p <- r
while (sum(r^2) > 1e-20) {
  ap <- as.numeric(a %*% p)
  step <- sum(r^2) / sum(p * ap)
  x <- x + step * p
  fresh <- r - step * ap
  p <- fresh + sum(fresh^2) / sum(r^2) * p
  r <- fresh
}
x; solve(a, b)
