#!/usr/bin/env Rscript
assign("x[1]", 2)
`x[1]`
x <- y <- z <- 0
c(x,y,z)
x[3] <- 1
x
l <- list()
l$a$b$c <- 1
l[["d"]][2] <- 5
str(l)
m <- diag(2)
m[m==0] <- NA
m
dim(m) <- NULL
m
s <- "abc"
substring(s,2) <- "XY"
s
levels(x) <- "a"
x
x <- 1:6
dim(x) <- 2:3
x[,2] <- 0L
x
x[x>4] <- c(7L,8L)
x
is.na(x) <- 1
x
mode(x) <- "character"
x
v <- 1:3
v[[2]] <- 2.5
v
v[c(TRUE,FALSE)] <- 0
v
v[-1] <- 9
v
v[] <- 1
v
v[0] <- 5
v["k"] <- 2
v
l <- as.list(1:3)
l[2:3] <- NULL
l
l[[3]] <- 1
l
l[] <- 0
l
names(l)[2] <- "b"
l
l[c("p","q")] <- list(1,2)
length(l)
l[sapply(l,is.null)] <- NULL
attr(l,"a")$b <- 1
attributes(l)
a <- array(0,c(2,2,2))
a[1,2,2] <- 1
a[,,2]
a[cbind(1,1,1)] <- 3
sum(a)
e <- new.env()
e$v[2] <- 1
e$v
e$l$a <- 1
e$l
f <- function() e
names(e$v) <- c("a","b")
e$v
diag(m <- diag(2))
regmatches(s, regexpr("X", s)) <- "_"
s
strsplit(s,"")[[1]][2]
lst <- vector("list",2)
lst[[1]] <- c(lst[[1]], 1)
lst
lst[[2]][["k"]] <- 1
lst
ch <- character()
ch["a"] <- "b"
ch
n <- NULL
n[[1]] <- "a"
n
n <- NULL
n["a"] <- list(1)
n
n <- c()
n[[2]] <- 1:2
n
