#!/usr/bin/env Rscript
-2^2; -1:2; !TRUE == FALSE; 2^3^2; 1:3 * 2; 7 %/% 2 * 2
`my var` <- 3; `my var` + 1
`%+%` <- function(a, b) paste(a, b); "a" %+% "b" %+% "c"
5 -> y; y
(\(x) x + 1)(2)
c(1, 4, 9) |> sqrt() |> sum()
0xFF; 0x10L; 1e3L
r"(a\b)"; cat(r"---(say "hi")---", "\n")
sapply(1:3, `-`); Reduce("+", 1:4); `[`(letters, 2); sapply(list(1:2, 3:4), "[[", 2)
if (FALSE) 1
z <- if (FALSE) 1; z
{ 1; 2 }
(w <- 4)
