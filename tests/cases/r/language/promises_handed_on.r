#!/usr/bin/env Rscript
first <- function(...) ..1
first(1, stop("never"))
count <- function(...) ...length()
count(undefined, stop("never"))
late <- function(...) { cat("body\n"); list(...) }
x <- late(cat("argument\n"))
second <- function(...) ...elt(2)
second(cat("never\n"), 2)
when <- function(test, action) if (test) action
relay <- function(...) when(...)
relay(FALSE, cat("never\n"))
never <- function(action) when(FALSE, action)
never(cat("never\n"))
guard <- function(code) tryCatch(code, error = function(e) "caught")
safely <- function(code) guard(code)
safely(stop("x"))
safely(log("a"))
pick <- function(x, y) UseMethod("pick")
pick.default <- function(x, y) x
pick(1, stop("never"))
depth <- function(l) ifelse(is.list(l), 1L + max(sapply(l, depth)), 0L)
depth(list(1, list(2)))
double <- function(x) ifelse(is.numeric(x), x * 2, x)
double("a")
# A result is as visible as the argument that it is.
same <- function(x) x
same(invisible(1))
same(y <- 2)
same(sqrt(9))
identity(invisible(4))
force(print(5))
withVisible(invisible(6))$visible
# The same in a loop that is compiled.
ticks <- 0
tick <- function() ticks <<- ticks + 1
nth <- function(n, ...) if (n == 0) 0 else ...elt(n)
total <- 0
for (i in 1:30) total <- total + nth(i %% 3, tick(), tick() * 2)
c(total, ticks)
