#!/usr/bin/env Rscript
f <- function() { on.exit(cat("bye\n")); cat("hi\n"); invisible(1) }
f()
(f())
x <- y <- 2
(x <- 3)
f <- function() x <- 5
f()
print(f())
if (FALSE) 1
NULL
invisible(2)+1
print.money <- function(x, ...) cat("$", format(unclass(x), nsmall=2), "\n")
m <- structure(5, class="money")
m
print(m)
list(m)
m+1
format(m)
toString(m)
"+.money" <- function(a,b) structure(unclass(a)+unclass(b)+100, class="money")
m+m
unclass(m)
str(m)
cat(m,"\n")
