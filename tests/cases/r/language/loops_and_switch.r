#!/usr/bin/env Rscript
i <- 0
repeat { i <- i+1; if (i %% 2) next; if (i>4) break; print(i) }
for (i in seq(10,1,-4)) cat(i,"")
for (i in c()) print(1)
for (m in matrix(1:2)) print(m)
for (f in factor(c("u","v"))) print(f)
for (i in 1:3) { i <- i*2; cat(i,"") }
i
x <- 1:3
for (v in x) { x[2] <- 9L; cat(v,"") }
while ({i <- i-1; i>3}) cat(i,"")
while ((i <- i-1) > 0) cat(i,"")
for (i in 1:0) cat(i,"")
for (i in 1.5:3) cat(i,"")
for (i in seq_along(NULL)) 1
f <- function() { for (i in 1:2) for (j in 1:2) if (j==2) return(c(i,j)) }
f()
print(for (i in 1) 1)
z <- while (FALSE) 1
z
switch(3,1,2)
switch("z")
switch(2, a="x", b={cat("b\n"); 5})
switch(as.character(1), "1"="one", `2`="two")
switch(TRUE, "t")
switch(2.9, 1, 2, 3)
switch(NA_character_, a=1, 2)
switch(factor("b"), a=1, b=2)
for (k in 1:3) switch(k, next, cat("two"), break)
sapply(1:2, function(i) switch(i, "a", NULL))
