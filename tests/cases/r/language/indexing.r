#!/usr/bin/env Rscript
x <- c(a = 10, b = 20, c = 30)
x[2]; x[["b"]]; x[-1]; x[c(TRUE, FALSE)]; x[c("c", "z")]; x[0]; x[5]
m <- matrix(1:9, 3); m[2, ]; m[, 2, drop = FALSE]; m[m > 6]; m[cbind(1:3, 3:1)]; m[-1, -1]
a <- list(b = list(1, list(c = 2)))
a$b[[2]]$c <- 5; a$d$e <- "new"; str(a)
a$b <- NULL; names(a)
names(x)[2] <- "B"; x["d"] <- 40; x
diag(m) <- 0; m[1, ] <- c(7, 8, 9); m
`second<-` <- function(x, value) { x[2] <- value; x }
second(x) <- -1; x
v <- 1:3; v[6] <- 9L; v; v[2] <- "two"; v
copy <- a; copy$d$e <- "changed"; a$d$e
l <- list(); l[[3]] <- 1; length(l); list(alpha = 1)$al
