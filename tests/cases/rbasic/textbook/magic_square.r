n <- 5
square <- matrix(0, n, n)
i <- 1; j <- (n + 1) / 2
for (k in 1:n^2) {
  square[i, j] <- k
  if (k %% n == 0) i <- i %% n + 1 else { i <- (i - 2) %% n + 1; j <- j %% n + 1 }
}
square; unique(c(rowSums(square), colSums(square), sum(diag(square)), sum(diag(square[, n:1]))))
