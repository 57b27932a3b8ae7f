#!/usr/bin/env Rscript
# Flips the pancakes of every permutation of n.

flips_of <- function(pile) {
  flips <- 0L
  while ((top <- pile[[1L]]) != 1L) {
    pile[1:top] <- pile[top:1]
    flips <- flips + 1L
  }
  flips
}

fannkuch <- function(n) {
  pile <- seq_len(n)
  turns <- integer(n)
  checksum <- 0L
  most <- 0L
  sign <- 1L
  repeat {
    flips <- flips_of(pile)
    most <- max(most, flips)
    checksum <- checksum + sign * flips
    sign <- -sign
    for (k in 2:n) {
      first <- pile[[1L]]
      for (i in seq_len(k - 1L)) pile[[i]] <- pile[[i + 1L]]
      pile[[k]] <- first
      turns[[k]] <- turns[[k]] + 1L
      if (turns[[k]] < k) break
      if (k == n) return(list(checksum = checksum, most = most))
      turns[[k]] <- 0L
    }
  }
}

n <- 9L
result <- fannkuch(n)
cat(result$checksum, "\nPfannkuchen(", n, ") = ", result$most, "\n", sep = "")
