#!/usr/bin/env Rscript
# Builds and walks many small trees of lists, beside one that lives long.

tree <- function(depth) {
  if (depth == 0) list(left = NULL, right = NULL)
  else list(left = tree(depth - 1), right = tree(depth - 1))
}

count <- function(node) {
  if (is.null(node$left)) 1L else 1L + count(node$left) + count(node$right)
}

max_depth <- 15
cat(sprintf("stretch tree of depth %d\t check: %d\n", max_depth + 1, count(tree(max_depth + 1))))
long_lived <- tree(max_depth)
for (depth in seq(4, max_depth, by = 4)) {
  rounds <- 2^(max_depth - depth + 4)
  total <- sum(sapply(seq_len(rounds), function(round) count(tree(depth))))
  cat(sprintf("%d\t trees of depth %d\t check: %d\n", rounds, depth, total))
}
cat(sprintf("long lived tree of depth %d\t check: %d\n", max_depth, count(long_lived)))
