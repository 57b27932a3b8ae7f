a <- matrix(c(25, 15, -5, 15, 18, 0, -5, 0, 11), 3, byrow = TRUE)
l <- matrix(0, 3, 3)
for (i in 1:3) for (j in 1:i) {
  s <- sum(l[i, seq_len(j - 1)] * l[j, seq_len(j - 1)])
  l[i, j] <- if (i == j) sqrt(a[i, i] - s) else (a[i, j] - s) / l[j, j]
}
l; all(l %*% t(l) == a); prod(diag(l))^2
