#!/usr/bin/env Rscript
unless <- function(test, action) if (!test) action
unless(TRUE, stop("never")); unless(FALSE, cat("once\n"))
twice <- function(x) { cat("before\n"); x; x }
twice({ cat("forced\n"); 1 })
late <- function(a, b = a * 2) { a <- 10; b }; late(1)
dots <- function(...) c(nargs(), ...length(), ..1); dots(7, 8)
named <- function(...) names(list(...)); named(a = 1, 2)
partial <- function(value, verbose = FALSE) value; partial(verb = TRUE, 3)
given <- function(x) missing(x); given(); given(1)
kind <- function(x) switch(x, a = , b = "early", c = "late", "other"); kind("a"); kind("z"); switch(2, "x", "y")
do.call(paste, list("a", "b", sep = "-"))
(function(n) if (n <= 1) 1 else n * Recall(n - 1))(5)
tidy <- function() { on.exit(cat("one\n")); on.exit(cat("two\n"), add = TRUE); "result" }; tidy()
pick <- function(how = c("mean", "median")) match.arg(how); pick(); pick("med")
gcd <- function(a, b) ifelse(b == 0, a, gcd(b, a %% b)); gcd(84, 36)
quiet <- function() invisible(1); quiet(); (quiet())
