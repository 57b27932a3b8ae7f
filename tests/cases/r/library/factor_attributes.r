#!/usr/bin/env Rscript
reorder(factor(c("a", "b", "a")), c(3, 1, 2)); structure(factor(1:2, ordered = TRUE), k = "z", names = c("a", "b"))
