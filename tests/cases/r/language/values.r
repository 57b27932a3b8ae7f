#!/usr/bin/env Rscript
x <- NULL; for (i in 1:3) x <- c(x, i^2); cat(x, "\n")
TRUE | TRUE & FALSE
c(1L, NA); c(1.5, NA, NaN, Inf); c("a", NA); c(TRUE, NA); NULL
c(typeof(1L), typeof(1), typeof(1:2 / 2), typeof(5L %/% 2L), typeof(NULL), typeof(sum), typeof(function() 1))
is.na(c(NA, NaN, 1)); is.nan(c(NA, NaN, 1))
suppressWarnings(.Machine$integer.max + 1L)
list(1, a = "b", list(2, c = NULL))
100000; 123456.789; 1e-5; 0.1 + 0.2; 1 / 3; 1e15; 100000L
-7 %% 3; -7 %/% 3; 5 %% -2; 1 / 0
counter <- function() { n <- 0; function() { n <<- n + 1; n } }
tick <- counter(); tick(); tick()
e <- new.env(); assign("a", 1, envir = e); e$b <- 2; e[["c"]] <- 3
ls(e); get("b", e); exists("zz", envir = e, inherits = FALSE); mget(c("a", "c"), envir = e)
bump <- function(place) place$a <- place$a + 1
bump(e); e$a
local({ hidden <- 5; hidden * 2 }); exists("hidden")
