#!/usr/bin/env Rscript
endless <- function(n) endless(n + 1) + 1
tryCatch(endless(1), stackOverflowError = function(e) "too deep")
x <- 1:3
tryCatch(x[1:2] <- 1:3, warning = conditionMessage); x
suppressWarnings(x[1:3] <- 8:9); x
tryCatch(stopifnot(all.equal(1, 1.1)), error = conditionMessage)
tryCatch(seq_len(-1), error = conditionMessage)
tryCatch(sprintf("%d%d", 1:2, 1:3), error = conditionMessage)
tidy <- function() { on.exit(NULL); stop("failed") }
cat(try(tidy(), silent = TRUE))
nested <- function() tryCatch(stop("inner"), other = identity)
cat(try(nested(), silent = TRUE))
