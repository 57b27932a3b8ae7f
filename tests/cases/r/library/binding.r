#!/usr/bin/env Rscript
m <- matrix(0,2,2)
m[5] <- 1
m
m <- matrix(1:4,2)
m[,1] <- c("a","b")
m
m <- matrix(list(),2,2)
m[[1,2]] <- 1:3
m
m[[1,2]]
m <- NULL
m <- rbind(m,1:2)
m <- rbind(m,c(a=3,b=4))
m
m <- c()
for (i in 1:2) m <- cbind(m,i)
m
r <- 1:2
rbind(r,r*2)
cbind(1:2,c("a","b"))
cbind(list(1,"a"),2)
do.call(cbind,list(a=1:2,b=3:4))
rbind(matrix(0,0,2),1:2)
cbind(integer(0))
rbind(r,r,deparse.level=0)
rbind(r,k=r,deparse.level=0)
f <- function(...) cbind(...)
Reduce(rbind,list(1:2,3:4,5:6))
Reduce(cbind,list(1:2,3:4))
sapply(1:2,function(i) rbind(i,2))
mapply(cbind,1:2,3:4)
cbind(T,pi)
cbind(factor(c("x","y")),1)
cbind(table(c(1,1,2)))
rbind(table(c(1,1,2)),3)
