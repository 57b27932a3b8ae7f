#!/usr/bin/env Rscript
area <- function(shape, ...) UseMethod("area")
area.default <- function(shape, ...) NA
area.square <- function(shape, ...) shape$side^2
area.cube <- function(shape, ...) 6 * NextMethod()
cube <- structure(list(side = 2), class = c("cube", "square"))
area(cube); area(1); inherits(cube, "square"); unclass(cube)
money <- function(x) structure(x, class = "money")
format.money <- function(x, ...) sprintf("$%.2f", unclass(x))
print.money <- function(x, ...) cat(format(x), "\n")
toString.money <- function(x, ...) "some money"
`[.money` <- function(x, i) money(unclass(x)[i])
`+.money` <- function(e1, e2) money(unclass(e1) + unclass(e2))
m <- money(c(1, 2.5)); m; m[2]; m + m; toString(m); list(m)
length.stack <- function(x) 99L; length(structure(list(), class = "stack"))
Ops.rank <- function(e1, e2) get(.Generic)(e1$n, e2$n)
r <- function(n) structure(list(n = n), class = "rank"); r(1) < r(2); r(3) * r(4)
structure(1:2, class = "plain")
