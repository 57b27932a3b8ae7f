#!/usr/bin/env Rscript
with(rle(c(1,1,2)), paste(lengths, values))
l <- list(a=1)
b <- 5
with(l, { c <- a+b; c*2 })
f <- function(p, z) with(p, a+z)
f(l, 2)
with(l, sapply(1:2, function(i) i+a))
with(l, pi)
with(l, sum(a, length(letters)))
modifyList(l, list(b=2))
