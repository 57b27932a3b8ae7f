#!/usr/bin/env Rscript
f <- function(x, flags) { n <- length(x); for (i in 1:20) { if (flags[i]) { if (x[2] == "abc") n <- n + 1L } }; n }
on <- rep(c(TRUE, FALSE), 10); off <- rep(FALSE, 20)
for (k in 1:30) r <- f(c("a", "abc", "c"), on)
print(r)
for (k in 1:30) r <- f(c("a", NA, "c"), off)
print(r)
