steps <- function(n) {
  count <- 0L
  while (n != 1) {
    n <- if (n %% 2 == 0) n / 2 else 3 * n + 1
    count <- count + 1L
  }
  count
}
lengths <- sapply(1:1000, steps)
cat(sprintf("%d takes %d steps; the mean is %.2f\n", which.max(lengths), max(lengths), mean(lengths)))
