#!/usr/bin/env Rscript
# The greatest singular value of an infinite matrix, by the power method.

entry <- function(i, j) 1 / ((i + j) * (i + j + 1) / 2 + i + 1)

times <- function(v, cell) {
  vapply(seq_along(v) - 1L, function(i) {
    total <- 0
    for (j in seq_along(v)) total <- total + cell(i, j - 1L) * v[[j]]
    total
  }, numeric(1))
}

times_both <- function(v) times(times(v, entry), function(i, j) entry(j, i))

u <- rep(1, 350)
for (round in 1:10) {
  v <- times_both(u)
  u <- times_both(v)
}
cat(sprintf("%.9f\n", sqrt(sum(u * v) / sum(v * v))))
