#!/usr/bin/env Rscript
x <- 1:3
ifelse(length(x)>5, x[[9]], 0)
ifelse(TRUE, "a", stop("no"))
ifelse(c(a=TRUE,b=NA),1,2)
ifelse(matrix(c(TRUE,FALSE),1),1,2)
ifelse(1,2,3)
ifelse(TRUE,list(1,2),0)
ifelse(NULL,1,2)
ifelse(FALSE, print("a"), print("b"))
ifelse(TRUE, y <- 1, y <- 2)
y
f <- function(n) ifelse(n>0, return("p"), return("n"))
f(1)
ifelse("a",1,2)
ifelse(c(TRUE,FALSE), 1:4, "z")
isTRUE(c(a=TRUE))
if ("TRUE") 1
logical(0) || TRUE
if (matrix(1)) 2
1:2 + matrix(1)
matrix(2) * 1:3
list(1,2) == 1
"1" == 1
TRUE == "TRUE"
"a" < "B"
"10" < 9
NULL == 1
