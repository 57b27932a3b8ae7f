#!/usr/bin/env Rscript
block <- array(1:24 / 2, c(2, 3, 4)); before <- block
counts <- c(a = 0, b = 0)
tally <- new.env(); tally$n <- 0
note <- function(key) { tally$n <- tally$n + 1; tally[[key]] <- TRUE }
p <- structure(list(x = 1), class = "point")
for (t in 1:30) {
  j <- t %% 3 + 1
  block[2, j, 4] <- block[1, j, j] + block[[2, j, 4]]
  key <- c("a", "b")[t %% 2 + 1]
  counts[key] <- counts[[key]] + t
  note(key)
  p$x <- p$x + 1
  if (t == 20) "$.point" <- function(x, name) 100
}
print(block[2, , 4]); print(before[2, , 4]); print(counts); print(counts["b"] / counts["a"])
cat(tally$n, sort(ls(tally)), unclass(p)$x, "\n")
for (t in 1:3) {
  squares <- lapply(1:3, function(i) if (i == t) NULL else i * i)
  cat(vapply(squares, function(v) length(v), integer(1)), unlist(Map(function(a, b) c(a, b), squares, 3:1)), "\n")
}
