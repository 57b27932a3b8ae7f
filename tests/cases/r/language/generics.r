#!/usr/bin/env Rscript
toString.p <- function(x, ...) "P"
format.p <- function(x, ...) "<p>"
as.character.p <- function(x, ...) "chr"
length.p <- function(x) 9L
p <- structure(list(1), class="p")
toString(p)
format(p)
paste(p)
length(p)
cat(format(p), "\n")
print(unclass(p))
seq_along(p)
"[.v" <- function(x,i) structure(unclass(x)[i], class="v")
v <- structure(c(3,1,2), class="v")
v[1:2]
rev(v)
sort(v)
head(v,1)
"==.v" <- function(a,b) TRUE
v==1
"$.r" <- function(x,n) paste("f",n)
structure(list(),class="r")$abc
"[<-.v" <- function(x,i,value) {cat("set\n"); NextMethod()}
v[1] <- 5
v
print.v <- function(x,...) {cat("V:"); print(unclass(x),...)}
print(v,digits=2)
summary.v <- function(object,...) "S"
summary(v)
mean.v <- function(x,...) 0
mean(v)
c.v <- function(...) "C"
c(v,1)
Math.v <- function(x,...) .Generic
sqrt(v)
Summary.v <- function(...,na.rm) .Generic
max(v)
area <- function(s) UseMethod("area")
area.numeric <- function(s) "num"
area.matrix <- function(s) "mat"
area.function <- function(s) "fun"
area.list <- function(s) "l"
area(1L)
area(diag(2))
area(sum)
area(list())
sapply(list(1,list()), area)
plot.v <- function(x,...) cat("plot\n")
plot(v)
update.v <- function(object,...) "u"
update(v)
g <- function() { m <- function(x) UseMethod("m"); m.default <- function(x) "local"; m(1) }
print.numeric <- function(x,...) cat("N\n")
print(1)
print.list <- function(x) cat("L\n")
print(list(1))
toString.integer <- function(x,...) "I"
toString(1L)
rev.character <- function(x) "R"
rev("a")
