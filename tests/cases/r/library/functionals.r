#!/usr/bin/env Rscript
lapply(c(a = 1, b = 2), function(x) x * 2); sapply(1:3, function(i) c(i, i^2)); sapply(c("a", "b"), toupper)
vapply(1:3, function(i) i / 2, numeric(1)); mapply(function(a, b) a + b, 1:3, 4:6); Map(`*`, 1:2, 3:4)
Filter(function(x) x %% 2 == 0, 1:10); Reduce(`+`, 1:5, accumulate = TRUE); Position(is.na, c(1, NA))
m <- matrix(1:6, 2); apply(m, 1, sum); apply(m, c(1, 2), function(x) x * 2); sweep(m, 2, colSums(m), "/")
tapply(1:6, c("a", "b", "a", "b", "a", "b"), mean); outer(1:2, 1:3); replicate(3, "x")
split(1:6, c(1, 2)); unlist(list(a = 1, b = list(c = 2, d = 3:4)))
Vectorize(function(a, b) max(a, b))(1:3, 2)
