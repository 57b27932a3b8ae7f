#!/usr/bin/env Rscript
f <- function(n) if (n != 1) 2; cat(try(f(NA), silent = TRUE)); cat(try(f(NULL), silent = TRUE)); cat(try(f(1:2), silent = TRUE))
f <- function(n) { while (n != 1) { n <- NA } }; r <- try(f(2), silent = TRUE); cat(r); attr(r, "condition"); as.character(attr(r, "condition"))
f <- function(n) if (is.null(n)) 1 else if ((n %% 2 == 0)) 2 else 3; tryCatch(f(NA), error = print)
f <- function(n) if ((n)) 1; tryCatch(f("a"), error = print)
f <- function(x) stop("fail ", x); tryCatch(f(1), error = function(e) sprintf("Caught: %s", e))
