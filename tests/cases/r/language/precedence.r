#!/usr/bin/env Rscript
if (TRUE) "a" else "b"
x <- if (FALSE) 1
x
-2^2
-1:2
!TRUE & FALSE
2**3
1:3^2
TRUE | TRUE & FALSE
5 %% 3 * 2
-5 %/% 2
a = b = 3
a
!1 %in% 2
2^-1
1 - - 1
{1;2}
(function(x) -x)(1)
1 -> a -> b
b
1e-2
.5
5.
100 %in% c(100)
"%+%" <- function(a,b) paste(a,b)
"a" %+% "b"
`second<-` <- function(x,value) {x[2] <- value; x}
x <- 1:3
second(x) <- 9L
x
5 -> y
y
1:3 |> rev()
(\(x) x+1)(1)
0xFF
1e3L
r"(a\b)"
'\u00e9'
"\x41\101"
"\U{1F600}"
