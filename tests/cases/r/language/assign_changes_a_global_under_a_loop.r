#!/usr/bin/env Rscript
k <- 1; v <- c(1, 2, 3)
change <- function(i) if (i == 20) { do.call(assign, list("k", 4, inherits = TRUE)); assign("v", 4:6, 1) }
f <- function() { s <- 0; for (i in 1:40) { change(i); s <- s + k * v[2] }; s }
print(f())
step <- function(x) x + 1
swap <- function(i) if (i == 30) assign("step", function(x) x + 2, envir = globalenv())
s <- 0
for (i in 1:50) { swap(i); s <- step(s) }
print(s)
