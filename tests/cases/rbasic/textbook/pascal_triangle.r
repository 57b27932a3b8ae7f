row <- 1
for (n in 0:7) {
  cat(rep(" ", 2 * (7 - n)), sprintf("%4d", row), "\n", sep = "")
  stopifnot(all(row == choose(n, 0:n)))
  row <- c(0, row) + c(row, 0)
}
