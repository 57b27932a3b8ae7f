#!/usr/bin/env Rscript
f <- function(x) { if (x > 0) return("pos"); "neg" }
sapply(c(1,-1), f)
g <- function() { lapply(1:3, function(i) return(i)); 5 }
g()
h <- function() { for (i in 1:3) tryCatch({ if (i==2) next; cat(i,"\n") }, error=function(e) 0); tryCatch(return(1), finally=cat("fin\n")); 2 }
h()
k <- function(x) x || return("r")
k(FALSE)
m <- function() { identity(return(3)); 4 }
m()
withRestarts(invokeRestart("r", 3), r=function(x) x*2)
callCC(function(k) { for (i in 1:5) if (i==3) k(i); 0 })
