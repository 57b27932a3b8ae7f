#!/usr/bin/env Rscript
cat("before\n")
check <- function(x) if (x < 0) stop("negative: ", x)
check(-1)
cat("after\n")
