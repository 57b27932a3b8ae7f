#!/usr/bin/env Rscript
main <- function() {
  area <- function(shape) UseMethod("area")
  area.default <- function(shape) 0
  area.square <- function(shape) shape$side^2
  print.square <- function(x, ...) cat("a square of", area(x), "\n")
  print(structure(list(side = 3), class = "square"))
  print(area(1))
  twice <- function(x) 2 * x
  print(c(do.call("twice", list(1)), sapply(2:3, "twice")))
  outside <- "seen"
  inner <- new.env()
  print(get("outside", envir = inner))
  print(exists("outside", envir = inner, inherits = FALSE))
}
main()
