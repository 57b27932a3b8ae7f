#!/usr/bin/env Rscript
x <- 5
x[[1]]
T <- 0
T
c <- 3
c(c,c)
t <- function(x) "mine"
t(1)
sum <- 0
for (i in 1:3) sum <- sum + sum(i)
sum
length <- 3
length(1:2)
max <- max(1,2)
max(max,5)
list <- list(1)
list(list)
rev <- rev(1:2)
rev(rev)
table <- table(1)
table(2)
f <- function(list, length, c) { list(length(list), c(length, c)) }
f(1:3, 2, 1)
g <- function(sum) sum(sum)
g(1:3)
h <- function(f) f(2)
h(sqrt)
k <- function(paste=" ") paste("a","b",sep=paste)
k()
