#!/usr/bin/env Rscript
Y <- function(f) (function(x) x(x))(function(y) f(function(...) y(y)(...)))
fac <- function(f) function(n) if (n<2) 1 else n*f(n-1)
sapply(1:9, Y(fac))
Y <- function(f) (function(x) f(x(x)))(function(x) f(x(x)))
fac <- function(f) function(n) if (n<2) 1 else n*f(n-1)
Y(fac)(5)
k <- function(a,b) a
k(1, stop("x"))
k(1, undefined_thing)
adders <- list()
for (i in 1:3) adders[[i]] <- (function(n) function(x) x + n)(i)
adders[[1]](1)
mk <- function(n) function() n
a <- 1
f <- mk(a)
a <- 2
f()
mk2 <- function(n) { force(n); function() n }
a <- 1
f <- mk2(a)
a <- 2
f()
cons <- function(h, t) list(h=h, t=function() t)
from <- function(n) cons(n, from(n+1))
from(1)$t()$t()$h
mywhile <- function(c, b) if (c) b
mywhile(FALSE, print(1))
tm <- function(e) { cat("s\n"); e; cat("e\n") }
tm(for (i in 1:2) print(i))
If2 <- function(a,b,x,y) if (a && b) x else y
If2(TRUE,FALSE,print("x"),print("y"))
safe <- function(e) tryCatch(e, error=function(e) "err")
safe(list(1)[[3]])
sapply(list(1,"a"), function(v) safe(v+1))
d <- function(x, def) if (is.null(x)) def else x
d(1, list()[[1]])
`%||%` <- function(a,b) if (is.null(a)) b else a
1 %||% stop("x")
1 %||% list()[[1]]
f <- function(x) { x; cat("in\n"); x }
f({cat("arg\n"); 1})
g <- function(x) { cat("in\n"); x }
g(print("arg"))
invisible(lapply(1:2, function(i) cat(i,"\n")))
