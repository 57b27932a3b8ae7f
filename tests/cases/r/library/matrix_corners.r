#!/usr/bin/env Rscript
m <- matrix(1:24, 2); tail(m, c(1, 4)); tail(t(m), c(-9, NA)); tail(rbind(a = c(x = 1, y = 2), b = 3:4), c(1, 1))
ftable(matrix(1:4, 2, dimnames = list(from = c("a", "b"), to = c("x", "y")))); ftable(diag(2))
