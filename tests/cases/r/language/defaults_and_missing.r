#!/usr/bin/env Rscript
f <- function(a, b=a*2) { a <- 10; b }
f(1)
g <- function(x=y, y=2) x
g()
h <- function(n=length(v)) { v <- 1:3; n }
h()
f <- function(a, b) { if (missing(b)) "no" else b }
g <- function(x, y) f(x, y)
g(1,2)
h <- function(verbose=FALSE, value) verbose
h(verb=TRUE)
k <- function(n, ...) sum(..., n)
k(1, 2, na.rm=TRUE)
m <- function(...) { a <- list(...); for (n in names(a)) cat(n, a[[n]], "\n") }
m(a=1, b="x")
p <- function(...) c(...)
p()
p(a=1, 2)
q1 <- function(x, y = x * 2) { x <- 100; y }
q1(1)
q2 <- function(x, y = x * 2) { if (x > 0) { x <- 5; y } }
q2(1)
q3 <- function(x, n = length(x)) { for (i in 1:2) { x <- c(x, 1); print(n) } }
q3(1)
f <- function(...) nargs()
f(1,2,3)
g <- function(...) names(list(...))
g(a=1,2)
h <- function(...) ..2
h(1,2)
(function(...) ...elt(2))(1,5)
(function(...) ...names())(a=1,b=2)
