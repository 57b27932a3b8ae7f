#!/usr/bin/env Rscript
p <- q <- 100
local_sum <- function() { for (name in c("p", "q")) assign(name, 1); p + q }
local_sum()
swap <- function(one, other, envir = parent.frame()) {
  kept <- get(one, envir = envir)
  assign(one, get(other, envir = envir), envir = envir)
  assign(other, kept, envir = envir)
}
x <- 1; y <- 2; swap("x", "y"); c(x, y)
inner <- function() { x <- "a"; y <- "b"; swap("x", "y"); c(x, y) }
inner()
exists("lm"); exists("lm", inherits = FALSE); exists("no.such.name")
i <- 5; for (i in integer(0)) 1; i
max <- 3; median <- 0
apply(matrix(1:4, 2), 1, max); sapply(list(1:3), FUN = median)
counter <- local({ n <- 0; list(step = function() n <<- n + 1, get = function() n) }, new.env())
with(counter, { step(); get() })
unreached <- function(n) { if (n == 0) return; n }
unreached(1)
Sys.setenv(POLIZ_A = "1"); Sys.getenv(c("POLIZ_A", "POLIZ_B")); Sys.unsetenv("POLIZ_A"); Sys.getenv("POLIZ_A", NA)
