#!/usr/bin/env Rscript
f <- function(x, ...) UseMethod("f"); f.a <- function(x) { x$v <- 9; NextMethod() }; f.b <- function(x) x$v; o <- structure(list(v=1), class=c("a","b")); f(o)
f.a <- function(x) { x <- list(v=5); NextMethod() }; f(o)
g <- function(x, ...) { x$v <- 7; UseMethod("f") }; f.a <- function(x) x$v; g(o)
print.k <- function(x, ...) { x <- unclass(x); NextMethod() }; structure(1:2, class="k")
"[<-.k" <- function(x, i, value) { value <- value * 2; NextMethod() }; k <- structure(1:2, class="k"); k[1] <- 5; unclass(k)
